"""Tiny problems whose prices differ by month. Every plan of whole months is scored, and no model may bound it lower."""

from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pytest
from samples import plain_case, seeds

from trawlplan.model.milp.months import MonthModel
from trawlplan.model.problem import AWAY, Goal
from trawlplan.model.problem.bounds import UNCONDITIONAL
from trawlplan.solvers.encoding import Encoding
from trawlplan.solvers.milp.adapter import Solver
from trawlplan.solvers.milp.columns import ColumnGeneration
from trawlplan.solvers.milp.whole import whole_model
from trawlplan.solvers.runtime.budget import Effort

OPEN_MONTHS = (3, 4, 8)
"""One stint can span two prices, and a second voyage can reach a third."""
QUOTAS = ("ample", "binding", "small", "floors", "transfers")


def tiny_problem(quotas, seed):
    """Two owners' vessels, in two zones of one road each. A vessel hauls about 375 t a month."""
    random = np.random.default_rng(seed)
    case = plain_case("AB")
    rates_t = tuple(12.5 if month in OPEN_MONTHS else 0.0 for month in range(12))
    case = replace(
        case,
        zones={name: replace(zone, roads=("1",)) for name, zone in case.zones.items()},
        vessels={name: replace(vessel, enterprise=name) for name, vessel in case.vessels.items()},
        rates_t=dict.fromkeys(case.rates_t, rates_t),
        quotas_t=dict.fromkeys(product("AB", case.zones), 1e5),
        factors=(1.25, 0.9),
    )
    problem = Encoding(case, whole_months=True).problem
    prices = random.uniform(0.1, 1.0, (12, problem.fishery_count))[:, problem.quotas.fishery]
    least_t, most_t = {"ample": (1e4, 1e5), "small": (150, 600)}.get(quotas, (200, 1100))
    cap_t = random.uniform(least_t, most_t, len(problem.quotas))
    return problem.with_quotas(
        monthly_price=prices,
        cap_t=cap_t,
        floor_t=cap_t * (0.6 if quotas == "floors" else 0.0),
        keep_t=cap_t * (0.0 if quotas == "transfers" else 1.0),
    )


def valid_rows(problem, vessel):
    for roads in product([AWAY, *range(problem.road_count)], repeat=len(OPEN_MONTHS)):
        road_by_month = np.full(12, AWAY, dtype=np.int16)
        road_by_month[list(OPEN_MONTHS)] = roads
        row = road_by_month[problem.month_of]
        if problem.allows(vessel, row):
            yield row


@cache
def problem_and_best(quotas, seed):
    """Give the problem, and for each goal the most that any plan scores on it."""
    problem = tiny_problem(quotas, seed)
    rows = [list(valid_rows(problem, vessel)) for vessel in range(problem.vessel_count)]
    return problem, np.max([problem.score(np.array(grid)) for grid in product(*rows)], axis=0)


def milp_bound(model, goal):
    model.aim_at(goal, UNCONDITIONAL._replace(floors_t=0.0))
    return Solver(model).solve(Effort(60), 1e-6).bound


@pytest.mark.parametrize("seed", seeds(3))
@pytest.mark.parametrize("quotas", QUOTAS)
@pytest.mark.parametrize("build", [MonthModel, whole_model])
def test_the_milps_bound_every_plan_and_are_exact_where_no_cap_binds(build, quotas, seed):
    problem, best = problem_and_best(quotas, seed)
    model = build(problem)
    bound = milp_bound(model, Goal.VALUE)
    assert bound >= best[Goal.VALUE] - 1e-4
    if quotas == "ample":
        assert bound == pytest.approx(best[Goal.VALUE], abs=1e-4)
        assert problem.score(model.grid()).value == pytest.approx(bound, abs=1e-4)
    if quotas == "floors":
        assert milp_bound(model, Goal.FLOORS) == pytest.approx(best[Goal.FLOORS], abs=1e-4)


@pytest.mark.parametrize("seed", seeds(3))
@pytest.mark.parametrize("quotas", QUOTAS)
def test_every_round_of_the_season_lp_bounds_every_plan(quotas, seed):
    problem, best = problem_and_best(quotas, seed)
    season = ColumnGeneration(problem, problem.empty_grid())
    for goal in (Goal.FLOORS, Goal.VALUE) if quotas == "floors" else (Goal.VALUE,):
        season.aim_at(goal, {})
        for value in season.rounds(lambda: True):
            assert season.bound >= max(value, best[goal]) - 1e-4
        assert season.bound >= max(value, best[goal]) - 1e-4
    if quotas == "ample":
        assert season.bound == pytest.approx(value, abs=1e-3)
        assert season.bound < 1.1 * best[Goal.VALUE]


def test_a_stint_over_a_small_quota_lands_its_earliest_tonnes():
    problem = tiny_problem("ample", 0)
    problem = problem.with_quotas(cap_t=np.full(4, 500.0), keep_t=np.full(4, 500.0))
    grid = problem.empty_grid()
    grid[0, problem.month_starts[3] : problem.month_starts[5]] = 0
    season = ColumnGeneration(problem, grid)
    assert next(season.rounds(lambda: True)) == pytest.approx(problem.score(grid).value)
    assert season.hauled_t().sum() == pytest.approx(500.0)


def test_tonnes_on_transferred_quota_are_paid_no_less_than_their_score():
    problem = tiny_problem("ample", 0)
    prices = np.full((12, 4), 0.2)
    prices[0] = 1.0  # in a month when nobody can fish
    cap_t = np.where(np.isin(np.arange(4), problem.quota_of[0]), 100.0, 1e4)
    problem = problem.with_quotas(monthly_price=prices, cap_t=cap_t, keep_t=np.zeros(4))
    rows = [list(valid_rows(problem, vessel)) for vessel in range(problem.vessel_count)]
    best = max(problem.score(np.array(grid)).value for grid in product(*rows))
    assert milp_bound(MonthModel(problem), Goal.VALUE) >= best - 1e-4
