"""A cause is named only for tonnes that are out of reach, however short the run."""

from dataclasses import replace

import numpy as np
import pytest
from enumeration import enumerate_plans, one_stint_years
from samples import CASES, day, odd_case, plain_case, seeds, stored

from trawlplan.data import read_case
from trawlplan.model import Method, Objective, Options, Pin, Traffic
from trawlplan.model.result import Cause
from trawlplan.solvers import solve

pytestmark = pytest.mark.usefixtures("compiled_search")

HASTY = [Options(method=Method.DP), Options(time_limit_s=0.01), Options(work_limit=0.05, time_limit_s=600)]
JUNE = (0, 0, 0, 0, 0, 12.5, 0, 0, 0, 0, 0, 0)


def within_reach_t(case, result):
    """By quota: its catch and its unproven tonnes, or its cap where no cause is given."""
    shortfalls = {(short.enterprise, short.fishery): short for short in result.shortfalls}
    uses = {(use.enterprise, use.fishery): use for use in result.replay.quotas}
    return np.array(
        [
            uses[key].catch_t + shortfalls[key].causes_t.get(Cause.UNPROVEN, 0.0) if key in shortfalls else np.inf
            for key in case.quotas_t
        ]
    )


def tiny_case(seed):
    case = odd_case(seed, vessels=3, months=1, roads=1, min_stint_days=20)
    return replace(
        case,
        vessels={name: replace(vessel, enterprise=name) for name, vessel in case.vessels.items()},
        quotas_t={(name, "Z0"): 700.0 for name in case.vessels},
    )


@pytest.mark.parametrize("seed", seeds(6))
def test_no_plan_takes_a_tonne_with_a_cause_unless_another_quota_loses(seed):
    case = tiny_case(seed)
    landed_t = enumerate_plans(case, one_stint_years).landed_t
    for options in HASTY:
        result = solve(case, options)
        no_losers = (landed_t >= np.array([use.catch_t for use in result.replay.quotas]) - 1e-6).all(axis=1)
        assert (landed_t[no_losers].max(axis=0) <= within_reach_t(case, result) + 2e-3).all()


@pytest.mark.parametrize("seed", seeds(6))
def test_no_plan_takes_a_tonne_that_would_not_pay_and_earns_more(seed):
    case = tiny_case(seed)
    case = replace(
        case,
        zones={name: replace(zone, price=100.0) for name, zone in case.zones.items()},
        types={name: replace(kind, ground_day_cost=800.0, transit_day_cost=900.0) for name, kind in case.types.items()},
    )
    plans = enumerate_plans(case, one_stint_years)
    margins = 100 * plans.landed_t.sum(axis=1) - plans.cost
    for options in HASTY:
        result = solve(case, replace(options, objective=Objective.PROFIT))
        better = margins > result.replay.margin + 0.2
        assert (plans.landed_t[better] <= within_reach_t(case, result) + 2e-3).all()


@pytest.mark.parametrize("options", HASTY)
def test_a_quota_that_a_longer_run_fills_gets_no_cause(options):
    result = solve(replace(read_case(CASES / "one-company-ru.xlsx"), target_low=0.98), options)
    assert all(set(shortfall.causes_t) == {Cause.UNPROVEN} for shortfall in result.shortfalls)
    assert result.shortfalls or result.catch_t == pytest.approx(29_400)


@pytest.mark.slow
def test_in_a_crowded_fishery_all_but_the_gap_has_its_cause():
    result = solve(stored("uneven-12"), Options(work_limit=0.3, time_limit_s=600))
    unproven_t = [shortfall.causes_t.get(Cause.UNPROVEN, 0.0) for shortfall in result.shortfalls]
    assert (
        max(unproven_t) <= result.bound_t - result.catch_t + 1e-6 < max(short.missing_t for short in result.shortfalls)
    )


def test_a_pin_and_other_companies_are_named_for_what_they_cost():
    case = plain_case("A", rates_t={("North", "T"): JUNE, ("South", "T"): JUNE}, quotas_t={("E", "South"): 375 / 0.98})
    others = Traffic(zone="South", road=None, start=day("06-01"), end=day("06-30"), vessels=2)
    (crowded,) = solve(replace(case, traffic=(others,)), HASTY[0]).shortfalls
    assert crowded.causes_t == pytest.approx({Cause.CROWDING: 30 * 2.5})
    pin = Pin(vessel="A", zone="North", road="1", start=day("06-01"), end=day("06-30"))
    (pinned,) = solve(
        replace(case, pins=(pin,), vessel_days={("A", "North"): 30, ("A", "South"): 30}), HASTY[0]
    ).shortfalls
    assert pinned.causes_t == pytest.approx({Cause.PINS: 375})


@pytest.mark.slow
def test_the_baseline_is_the_plan_of_the_dp_method():
    case = read_case(CASES / "one-company-ru.xlsx")
    alone = solve(case, HASTY[0])
    assert [solve(case, options).baseline.plan for options in HASTY[1:]] == [alone.plan] * 2
    assert round(alone.catch_t) == 28_948
