"""The search's running score against the problem's, for quotas whose value has prices by month, floors and more."""

from dataclasses import fields, replace

import numpy as np
import pytest
from samples import company_case, odd_case, seeds

from trawlplan.model.problem import Goal, Quotas
from trawlplan.model.problem.quota_value import Tier
from trawlplan.solvers.dp.vessel_by_vessel import paper_dp, paper_limits
from trawlplan.solvers.encoding import Encoding
from trawlplan.solvers.search.annealing import current_pay, move_loop
from trawlplan.solvers.search.packing import empty_state, grid_of, put_plan
from trawlplan.solvers.search.state import MOST_TIERS, ORDERS


def priced_problem_and_plan(seed):
    """The caps and floors lie among the hauls of a hot search, so that both cut off some month's tonnes."""
    case = company_case(seed, 7, flexible=True) if seed % 2 else odd_case(seed, 7, months=12, roads=2, zones=2)
    encoding = Encoding(case)
    problem = encoding.problem
    grid = paper_dp(problem, paper_limits(encoding), problem.empty_grid())
    rng = np.random.default_rng(seed)
    prices = rng.uniform(0.2, 1.0, (12, problem.fishery_count))
    if seed % 3:
        prices = prices[np.sort(rng.integers(12, size=12))]  # some seasons have several months
    cap_t = problem.hauled_t(grid) * rng.uniform(0.3, 1.2, len(problem.quotas))
    floor_t = cap_t * rng.uniform(0.2, 1.0, len(cap_t))
    monthly_price = prices[:, problem.quotas.fishery]
    return problem.with_quotas(monthly_price=monthly_price, cap_t=cap_t, keep_t=cap_t, floor_t=floor_t), grid


def with_more_tiers(problem, count):
    class TieredQuotas(Quotas):
        @property
        def tiers(self):
            landed, within_floor = super().tiers
            extras = [Tier("extra", Goal.VALUE, self.cap_t / (2 + n), landed.pay[::-1]) for n in range(count)]
            return (landed, within_floor, *extras)

    terms = {field.name: getattr(problem.quotas, field.name) for field in fields(Quotas)}
    return replace(problem, quotas=TieredQuotas(**terms))


def state_with(problem, grid, seed):
    state = empty_state(problem, seed)
    put_plan(state, problem, grid)
    state.run["weight"][0, Goal.VALUE] = 1.0
    return state


def assert_a_hot_search_keeps_count(problem, start, seed):
    state = state_with(problem, start, seed)
    for _batch in range(5):
        move_loop(flexible=problem.flexible)(state, 6_000, 200.0)
        grid = grid_of(problem, state.years)
        assert state.run["score"][0, :ORDERS] == pytest.approx(problem.score(grid), abs=1e-6)
    assert (grid != start).any()
    best = grid_of(problem, state.best_years)
    assert state.run["best_score"][0, :ORDERS] == pytest.approx(problem.score(best), abs=1e-3)


@pytest.mark.usefixtures("compiled_search")
@pytest.mark.parametrize("seed", seeds(6))
def test_a_hot_search_counts_prices_by_month_and_floors_as_the_problem_does(seed):
    problem, start = priced_problem_and_plan(seed)
    assert problem.quotas.season_count > 1
    assert problem.quotas.has_floors
    assert_a_hot_search_keeps_count(problem, start, seed)


@pytest.mark.usefixtures("compiled_search")
@pytest.mark.parametrize("seed", seeds(4))
def test_a_hot_search_counts_transfers_and_as_many_tiers_as_it_has_room_for(seed):
    problem, start = priced_problem_and_plan(seed)
    problem = with_more_tiers(problem.with_quotas(keep_t=problem.quotas.cap_t / 4), MOST_TIERS - 2)
    assert_a_hot_search_keeps_count(problem, start, seed)


def test_more_tiers_than_there_is_room_for_are_refused():
    problem, _start = priced_problem_and_plan(0)
    with pytest.raises(ValueError, match="MOST_TIERS"):
        empty_state(with_more_tiers(problem, MOST_TIERS - 1), 0)


@pytest.mark.usefixtures("compiled_search")
@pytest.mark.parametrize("seed", seeds(2))
def test_a_cold_search_never_lowers_the_pay_by_which_lanes_are_compared(seed):
    problem, start = priced_problem_and_plan(seed)
    state = state_with(problem, start, seed)
    state.run["weight"] = 2.0, 1.0, 0.0, 0.5, 0.1
    state.quotas["near_cap_t"] = 100.0
    state.quotas["steering_under_cap"] = -0.2
    state.quotas["steering_over_cap"] = 0.4
    state.quotas["steering_when_full"] = 3.0
    pays = [current_pay(state)]
    for _batch in range(200):
        move_loop(flexible=problem.flexible)(state, 10, 1e-9)
        pays.append(current_pay(state))
    assert np.diff(pays).min() > -1e-6
    assert pays[-1] > pays[0]
