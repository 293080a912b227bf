from dataclasses import replace
from math import exp, log1p, sqrt

import numpy as np
import pytest
from samples import CASES, day, plain_case, squid, stored

from trawlplan import studies
from trawlplan.data import read_plan
from trawlplan.model import Entry, Fishery, NoPlanError, Plan, replay

JUNE = Plan((squid("A", "06-01", "06-30"), squid("B", "06-01", "06-30", "2")))


def test_with_no_randomness_every_draw_is_the_replay():
    case = stored("basin-60")
    plan = read_plan(CASES / "basin-60.plan.json", case)
    study, replayed = studies.risk(case, plan), replay(case, plan)
    assert study.catches_t == pytest.approx([replayed.catch_t] * 1000)
    assert [q.chance_of_target for q in study.quotas] == [use.uptake >= 0.95 for use in replayed.quotas]


def test_storms_replace_their_part_of_the_lost_time_and_hit_the_whole_zone():
    catches_t = np.array(studies.risk(plain_case(storm_days={"North": (3,) * 12}), JUNE, draws=20_000).catches_t)
    calm_day_t = 2 * 12.5 / 0.9
    assert catches_t.mean() == pytest.approx(750, rel=0.003)
    assert catches_t.std() == pytest.approx(calm_day_t * sqrt(30 * 0.1 * 0.9), rel=0.03)
    assert catches_t / calm_day_t == pytest.approx(np.round(catches_t / calm_day_t))


def test_storms_beyond_the_lost_time_cost_catch():
    catches_t = studies.risk(plain_case(storm_days={"North": (15,) * 12}), JUNE, draws=20_000).catches_t
    assert np.mean(catches_t) == pytest.approx(2 * 15 * 12.5 * 1.25, rel=0.005)


def test_percentiles_and_chances_follow_the_lognormal():
    sigma = sqrt(log1p(0.3**2))
    low, middle, high = (750 * exp(z * sigma - sigma**2 / 2) for z in (-1.2816, 0, 1.2816))
    case = plain_case(rate_spreads={"North": (0.3,) * 12})
    assert studies.risk(case, JUNE, draws=40_000).percentiles_t == pytest.approx((low, middle, high), rel=0.01)
    (quota,) = studies.risk(replace(case, quotas_t={("E", "North"): middle / 0.7}), JUNE, draws=40_000).quotas
    assert quota.chance_of_70 == pytest.approx(0.5, abs=0.01)
    assert quota.percentiles_t[2] == pytest.approx(0.98 * middle / 0.7)


def test_a_seed_repeats_and_correlation_widens_the_risk():
    case, plan = plain_case(rate_spreads={"North": (0.3,) * 12}), Plan((squid("A", "06-01", "08-31"),))
    assert studies.risk(case, plan, seed=3) == studies.risk(case, plan, seed=3) != studies.risk(case, plan, seed=4)
    apart, together = (np.std(studies.risk(case, plan, draws=20_000, correlation=c).catches_t) for c in (0, 1))
    assert together / apart == pytest.approx(sqrt(3), rel=0.05)


def test_frozen_days_are_certain_and_a_broken_plan_is_refused():
    case = plain_case(rate_spreads={"North": (0.3,) * 12})
    assert studies.risk(case, replace(JUNE, frozen_before=day("07-01"))).percentiles_t == pytest.approx([750] * 3)
    with pytest.raises(NoPlanError):
        studies.risk(case, Plan((squid("A", "06-01", "06-02"),)))


def test_a_good_month_lifts_no_day_over_the_daily_cap():
    case = plain_case(rate_spreads={"North": (0.3,) * 12})
    case = replace(case, types={"T": replace(case.types["T"], daily_cap_t=12.5 * 1.25)})
    study = studies.risk(case, JUNE)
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
    study = studies.risk(case, plan)
    assert [quota.fishery for quota in study.quotas] == ["North", cod.name]
    assert study.percentiles_t[0] < 0.8 * study.percentiles_t[2]
    for quota, part in zip(study.quotas, (1 / 3, 2 / 3), strict=True):
        assert quota.percentiles_t == pytest.approx([part * total_t for total_t in study.percentiles_t])
