import random
from dataclasses import replace
from datetime import date, timedelta
from math import exp, log1p, sqrt

import numpy as np
import pytest
from samples import CASES, day, plain_case, squid, stored

from trawlplan.data import read_plan
from trawlplan.model import Entry, Fishery, NoPlanError, Plan, replay
from trawlplan.model.events import Actual
from trawlplan.studies.calibration import calibrate
from trawlplan.studies.risk import assess_risk

JUNE = Plan((squid("A", "06-01", "06-30"), squid("B", "06-01", "06-30", "2")))


def test_with_no_randomness_every_draw_is_the_replay():
    case = stored("basin-60")
    plan = read_plan(CASES / "basin-60.plan.json", case)
    study, replayed = assess_risk(case, plan), replay(case, plan)
    assert study.catches_t == pytest.approx([replayed.catch_t] * 1000)
    assert [q.chance_of_target for q in study.quotas] == [use.uptake >= 0.95 for use in replayed.quotas]


def test_storms_replace_their_part_of_the_lost_time_and_hit_the_whole_zone():
    catches_t = np.array(assess_risk(plain_case(storm_days={"North": (3,) * 12}), JUNE, draws=20_000).catches_t)
    calm_day_t = 2 * 12.5 / 0.9
    assert catches_t.mean() == pytest.approx(750, rel=0.003)
    assert catches_t.std() == pytest.approx(calm_day_t * sqrt(30 * 0.1 * 0.9), rel=0.03)
    assert catches_t / calm_day_t == pytest.approx(np.round(catches_t / calm_day_t))


def test_storms_beyond_the_lost_time_cost_catch():
    catches_t = assess_risk(plain_case(storm_days={"North": (15,) * 12}), JUNE, draws=20_000).catches_t
    assert np.mean(catches_t) == pytest.approx(2 * 15 * 12.5 * 1.25, rel=0.005)


def test_percentiles_and_chances_follow_the_lognormal():
    sigma = sqrt(log1p(0.3**2))
    low, middle, high = (750 * exp(z * sigma - sigma**2 / 2) for z in (-1.2816, 0, 1.2816))
    case = plain_case(rate_spreads={"North": (0.3,) * 12})
    assert assess_risk(case, JUNE, draws=40_000).percentiles_t == pytest.approx((low, middle, high), rel=0.01)
    (quota,) = assess_risk(replace(case, quotas_t={("E", "North"): middle / 0.7}), JUNE, draws=40_000).quotas
    assert quota.chance_of_70 == pytest.approx(0.5, abs=0.01)
    assert quota.percentiles_t[2] == pytest.approx(0.98 * middle / 0.7)


def test_a_seed_repeats_and_correlation_widens_the_risk():
    case, plan = plain_case(rate_spreads={"North": (0.3,) * 12}), Plan((squid("A", "06-01", "08-31"),))
    assert assess_risk(case, plan, seed=3) == assess_risk(case, plan, seed=3) != assess_risk(case, plan, seed=4)
    apart, together = (np.std(assess_risk(case, plan, draws=20_000, correlation=c).catches_t) for c in (0, 1))
    assert together / apart == pytest.approx(sqrt(3), rel=0.05)


def test_frozen_days_are_certain_and_a_broken_plan_is_refused():
    case = plain_case(rate_spreads={"North": (0.3,) * 12})
    assert assess_risk(case, replace(JUNE, frozen_before=day("07-01"))).percentiles_t == pytest.approx([750] * 3)
    with pytest.raises(NoPlanError):
        assess_risk(case, Plan((squid("A", "06-01", "06-02"),)))


def test_a_good_month_lifts_no_day_over_the_daily_cap():
    case = plain_case(rate_spreads={"North": (0.3,) * 12})
    case = replace(case, types={"T": replace(case.types["T"], daily_cap_t=12.5 * 1.25)})
    study = assess_risk(case, JUNE)
    assert max(study.catches_t) == pytest.approx(750)
    assert study.percentiles_t[0] < 600


def test_a_zones_storms_and_luck_hit_all_its_fisheries_alike():
    cod = Fishery(zone="North", species="cod")
    case = plain_case(
        other_fisheries=(cod, Fishery(zone="West", species="cod")),
        rates_t={("North", "T"): (10.0,) * 12, (cod.name, "T"): (25.0,) * 12},
        quotas_t={("E", "North"): 1e5, ("E", cod.name): 1e5},
        storm_days={"North": (3,) * 12},
        rate_spreads={"North": (0.3,) * 12},
    )
    plan = Plan((squid("A", "06-01", "06-30"), Entry.stay("B", day("06-01"), day("06-30"), "North", "cod", None)))
    study = assess_risk(case, plan)
    assert [quota.fishery for quota in study.quotas] == ["North", cod.name]
    assert study.percentiles_t[0] < 0.8 * study.percentiles_t[2]
    for quota, part in zip(study.quotas, (1 / 3, 2 / 3), strict=True):
        assert quota.percentiles_t == pytest.approx([part * total_t for total_t in study.percentiles_t])


RATES_T = {"big": {6: 20.0, 7: 42.0, 8: 35.0}, "small": {6: 9.0, 7: 20.0, 8: 18.0}}
FACTORS = (1.3, 1.2, 1.0, 0.85, 0.7)
TYPES = {f"V{n}": "small" if n % 3 else "big" for n in range(15)}


def simulated_log(seed, years, noise=0.25, lost=0.2):
    """Invented. Good years draw larger crowds, which a plain mean by crowd would take for a gain from crowding."""
    chance, log = random.Random(seed), []
    for year in range(2015, 2015 + years):
        luck, crowds = (1.25, (2, 3, 4, 5, 5)) if year % 2 else (0.75, (1, 1, 2, 3, 4))
        for when in (date(year, 6, 1) + timedelta(days=n) for n in range(92)):
            vessels = chance.sample(list(TYPES), 15)
            for road in "123":
                there = [vessels.pop() for _ in range(chance.choice(crowds))]
                for vessel in there:
                    tonnes = luck * RATES_T[TYPES[vessel]][when.month] * FACTORS[len(there) - 1]
                    tonnes *= chance.gammavariate(noise**-2, noise**2) * (chance.random() >= lost)
                    log.append(Actual(day=when, vessel=vessel, zone="Z", road=road, catch_t=tonnes))
    return log


@pytest.mark.parametrize("seed", range(3))
def test_known_rates_factors_and_lost_time_are_recovered(seed):
    log = simulated_log(seed, years=8)
    found = calibrate(log, TYPES)
    assert [factor.value for factor in found.factors] == pytest.approx(FACTORS, rel=0.04)
    for kind, rates_t in RATES_T.items():
        assert [rate.value for rate in found.rates_t["Z", kind]] == pytest.approx(
            [rates_t.get(month, 0) for month in range(1, 13)], rel=0.04
        )
        assert found.time_loss[kind].value == pytest.approx(0.2, abs=0.025)
    assert sum(rate.days for rates in found.rates_t.values() for rate in rates) == sum(row.catch_t > 0 for row in log)
    assert found.warnings == ()


@pytest.mark.parametrize("with_squid", [False, True])
def test_a_species_has_its_own_rates_and_without_roads_no_crowding(with_squid):
    july = day("07-01")
    log = [Actual(day=july, vessel=v, zone="Z", species="cod", road=None, catch_t=30.0) for v in ("V0", "V3")]
    log += [Actual(day=july, vessel="V6", zone="Z", road="1", catch_t=25.0)] * with_squid
    rates_t = {fishery: rates[6].value for (fishery, _kind), rates in calibrate(log, TYPES).rates_t.items()}
    assert rates_t == pytest.approx({"Z · cod": 30} | ({"Z": 20} if with_squid else {}))


def test_a_thin_log_is_said_to_be_thin():
    log = [
        Actual(day=day("07-01") + timedelta(days=n), vessel="V0", zone="Z", road="1", catch_t=25.0) for n in range(9)
    ]
    found = calibrate(log, TYPES)
    assert found.rates_t["Z", "big"][6] == (pytest.approx(25 / 1.25), 9)
    assert found.factors == ((1.25, 0), (1.25, 0), (1.0, 0), (0.9, 0), (0.75, 0))
    warnings = " ".join(map(str, found.warnings))
    assert all(
        words in warnings for words in ("under 30 fishing days in months 7", "follows the paper", "no rows with 0 t")
    )
