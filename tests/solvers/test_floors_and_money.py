import random
from dataclasses import replace

import numpy as np
import pytest
from enumeration import enumerate_plans
from samples import odd_case, plain_case, seeds, stored

from trawlplan.model import Method, Objective, Options, Status, UsageError
from trawlplan.model.result import Cause
from trawlplan.solvers import solve

pytestmark = pytest.mark.usefixtures("compiled_search")

EXACT = [Options(method=Method.DP_EXACT), Options(whole_months=True, time_limit_s=60)]


def tiny_case(seed):
    return odd_case(seed, vessels=3 + seed % 2, months=2, roads=1, zones=2 - seed % 2)


def with_floors(case, seed):
    chance = random.Random(seed)
    return replace(case, floors={key: chance.choice((0.4, 0.7, 0.9)) for key in case.quotas_t if chance.random() < 0.6})


def with_money(case, seed):
    chance = random.Random(seed)
    return replace(
        case,
        zones={name: replace(zone, price=chance.uniform(60, 140)) for name, zone in case.zones.items()},
        types={
            name: replace(kind, ground_day_cost=chance.uniform(200, 1200), transit_day_cost=chance.uniform(0, 2000))
            for name, kind in case.types.items()
        },
    )


@pytest.mark.parametrize("seed", seeds(16))
def test_floors_agree_with_enumeration(seed):
    case = with_floors(tiny_case(seed), seed)
    plans, floors_t = enumerate_plans(case), np.array([case.floor_t(*key) for key in case.quotas_t])
    met_t, catch_t, minus_days = plans.best(
        np.minimum(plans.landed_t, floors_t).sum(axis=1), plans.landed_t.sum(axis=1), -plans.days
    )
    for options in EXACT:
        result = solve(case, options)
        assert floors_t.sum() - sum(unmet.missing_t for unmet in result.unmet_floors) == pytest.approx(met_t, abs=0.01)
        assert (result.catch_t, result.ground_days) == pytest.approx((catch_t, -minus_days), abs=0.01)
        assert (result.floor_cost or 0) == pytest.approx(plans.catch_and_days()[0] - catch_t, abs=0.01)


@pytest.mark.parametrize("seed", seeds(16))
def test_profit_agrees_with_enumeration(seed):
    case = with_money(tiny_case(seed), seed)
    plans = enumerate_plans(case)
    (margin,) = plans.best(plans.landed_t @ [case.zones[zone].price for _owner, zone in case.quotas_t] - plans.cost)
    for options in EXACT:
        result = solve(case, replace(options, objective=Objective.PROFIT))
        assert result.replay.margin == pytest.approx(margin, abs=0.2)
        assert result.bound_margin >= margin - 1e-6
        assert result.bound_t >= plans.catch_and_days()[0] - 1e-6


def rivals(**changes):
    """One road in June for one vessel at a time: F's catches 10 t a day and E's 20 t."""
    case = plain_case(factors=(1.0,), quotas_t={("E", "South"): 1000.0, ("F", "South"): 200.0})
    june = np.eye(12)[5]
    return replace(
        case,
        types={"T": case.types["T"], "fast": replace(case.types["T"], name="fast")},
        vessels={"A": replace(case.vessels["A"], type="fast"), "B": replace(case.vessels["B"], enterprise="F")},
        rates_t={("South", "T"): tuple(12.5 * june), ("South", "fast"): tuple(25 * june)},
        **changes,
    )


def test_a_floor_is_met_first_and_its_cost_is_reported():
    assert solve(rivals()).catch_t == pytest.approx(600)
    result = solve(rivals(floors={("F", "South"): 0.7}))
    assert [use.catch_t for use in result.replay.quotas] == pytest.approx([16 * 20, 14 * 10])
    assert (result.floor_cost, result.unmet_floors, result.status) == (pytest.approx(140), (), Status.OPTIMAL)
    assert solve(rivals(floors={("F", "South"): 0.7}), Options(method=Method.DP)).catch_t > 0


def test_a_floor_that_cannot_be_met_says_why():
    (unmet,) = solve(rivals(floors={("E", "South"): 0.99})).unmet_floors
    assert unmet.causes_t == pytest.approx({Cause.SEASON: 980 - 600, Cause.TARGET: 10})


def test_floors_of_zero_change_nothing():
    case, options = stored("kuril-8"), Options(work_limit=0.5, time_limit_s=600)
    assert solve(replace(case, floors=dict.fromkeys(case.quotas_t, 0.0)), options).plan == solve(case, options).plan


@pytest.mark.parametrize(("method", "cause"), [(Method.MILP, Cause.COST), (Method.DP, Cause.UNPROVEN)])
def test_no_vessel_sails_for_a_few_tonnes(method, cause):
    case = plain_case("A", quotas_t={("E", "North"): 50.0, ("E", "South"): 1000.0})
    case = replace(
        case,
        zones={name: replace(zone, price=100.0) for name, zone in case.zones.items()},
        types={"T": replace(case.types["T"], ground_day_cost=600.0, transit_day_cost=500.0)},
    )
    options = Options(method=method, work_limit=0.5, time_limit_s=600)
    assert solve(case, options).catch_t == pytest.approx(49 + 980)
    result = solve(case, replace(options, objective=Objective.PROFIT))
    # The 79th day would land only the 5 t that are left, which is worth less than the day costs.
    assert (result.catch_t, result.replay.margin) == pytest.approx((78 * 12.5, 78 * (1250 - 600) - 4 * 500))
    assert list(result.shortfalls[0].causes_t)[-1] == cause
    assert result.shortfalls[0].missing_t == pytest.approx(49)


def test_profit_without_prices_is_refused():
    with pytest.raises(UsageError, match="needs a price"):
        solve(plain_case(), Options(objective=Objective.PROFIT))
