"""The search's large move, rebuilding years: a few vessels start again from their best years at the LP's prices.

Annealing shifts dates well, but hardly ever finds another place for a repair or another order for a whole year. Heat
that would do so undoes everything else as well.
"""

from dataclasses import replace

import numpy as np

from ...model.problem import AWAY, Goal, Grid, Ints, Problem, Score, beats, sailing_vessels
from ...model.rules.replay import TOLERANCE_T
from ..runtime.budget import MOVES_PER_UNIT, Budget, Effort
from ..runtime.step_result import StepResult
from ..runtime.workers import Report
from ..years.contribution import Contribution, contribution_of
from ..years.within import best_year_within
from .annealing import cool
from .cooling import Cooling
from .packing import can_search, empty_state, grid_of, put_plan

_REBUILT_COUNTS = 1, 1, 2, 3
"""One of these, at random, is how many years a move rebuilds."""
_NOISE = 0.06
"""Each price and each month's rate varies at random by about this share."""
_LEAST_PRICE_SHARE = 0.02
"""A tonne gets this share of its price even where the LP would pay less."""
_MOST_ANNEALED_VESSELS = 9
_MOVES_PER_VESSEL = 40_000
_HEAT_RANGE = 0.8, 2.0
"""The annealing after the move has a random multiple of the usual heat, from this range."""
_SLACK_IN_DAYS_CATCH = 0.3
_SLACK_IN_DAYS = 1.2
"""The next move may start from a plan that is about this much worse than the best."""


def _pick_vessels(problem: Problem, grid: Grid, rng: np.random.Generator) -> Ints:
    """Pick some vessels of one enterprise, in random order. An enterprise with quota left is preferred."""
    is_short = problem.hauled_t(grid) < problem.quotas.cap_t - TOLERANCE_T
    with_quota_left = [
        vessel for vessel in problem.movable if is_short[problem.quota_of[vessel, problem.fisheries_of[vessel]]].any()
    ]
    enterprise_of = problem.quota_of[:, 0]  # the vessels of an enterprise share its quota in every fishery
    enterprise = enterprise_of[rng.choice(with_quota_left or problem.movable)]
    vessels = [vessel for vessel in problem.movable if enterprise_of[vessel] == enterprise]
    return rng.permutation(vessels)[:_MOST_ANNEALED_VESSELS]


def _noisy_contribution(cooling: Cooling, grid: Grid, vessel: int, rng: np.random.Generator) -> Contribution:
    """Give what the vessel would add to a grid that lacks it, at the LP's prices and with noise on prices and rates."""
    problem = cooling.searched_problem
    if cooling.goal == Goal.DAYS:
        lp_prices = cooling.prices.days
    else:
        lp_prices = np.maximum(cooling.prices.value, _LEAST_PRICE_SHARE * problem.quotas.best_price)
    quotas = problem.quota_of[vessel]
    price = lp_prices[quotas] * rng.lognormal(0.0, _NOISE, problem.fishery_count)
    rate_noise = rng.lognormal(0.0, _NOISE, (problem.fishery_count, 12))
    exact = contribution_of(problem, grid, vessel, problem.limit_days[vessel])
    noisy = replace(
        exact,
        haul_t=exact.haul_t * rate_noise[problem.road_fishery][:, problem.month_of],
        price=price,
        room_t=problem.quotas.cap_t[quotas],
        floor_t=np.zeros(problem.fishery_count),
    )
    if cooling.goal == Goal.DAYS:  # everything is then counted in days
        return replace(noisy, day_gain=exact.day_gain * price[problem.road_fishery, None].clip(1e-9), sea_day_gain=-1.0)
    return noisy


def _with_rebuilt_years(cooling: Cooling, grid: Grid, vessels: Ints, rng: np.random.Generator) -> Grid:
    """Give each of the vessels in turn its best year. One that can have no new year keeps its old one."""
    rebuilt = grid.copy()
    for vessel in vessels.tolist():
        rebuilt[vessel] = AWAY
        contribution = _noisy_contribution(cooling, rebuilt, vessel, rng)
        was_sailing = (grid[vessel] != AWAY).any()
        may_sail = was_sailing or sailing_vessels(rebuilt).sum() < cooling.searched_problem.most_vessels
        row = best_year_within(contribution) if may_sail else None
        rebuilt[vessel] = grid[vessel] if row is None else row
    return rebuilt


def _with_random_slack(cooling: Cooling, score: Score, rng: np.random.Generator) -> Score:
    """Lower the score a little, to give the mark that a plan must beat for the next move to start from it."""
    if cooling.goal == Goal.DAYS:
        return score._replace(days=score.days - _SLACK_IN_DAYS * rng.exponential())
    return score._replace(value=score.value - _SLACK_IN_DAYS_CATCH * cooling.day_value * rng.exponential())


def rebuild_years(cooling: Cooling, start: Grid, seed: int, effort: Effort, *, report: Report) -> StepResult:
    """Rebuild a few years and briefly anneal their enterprise, again and again until the effort is spent."""
    problem = cooling.searched_problem
    budget = Budget(effort)
    rng = np.random.default_rng(seed)
    state = empty_state(problem, seed)
    current = best = start
    best_score = problem.score(start)

    def has_effort_left() -> bool:
        return budget.left.amount > 0

    while has_effort_left() and problem.movable and report(None):
        vessels = _pick_vessels(problem, best, rng)
        rebuilt = _with_rebuilt_years(cooling, current, vessels[: rng.choice(_REBUILT_COUNTS)], rng)
        if not can_search(problem, rebuilt):
            break
        put_plan(state, problem, rebuilt)
        annealing_effort = Effort(len(vessels) * _MOVES_PER_VESSEL / MOVES_PER_UNIT, counted=True)
        reheated = replace(cooling, heat=cooling.heat * rng.uniform(*_HEAT_RANGE))
        cool(reheated, state._replace(movable=vessels), (0.0, 1.0), annealing_effort, has_effort_left)
        budget.charge(annealing_effort.amount)

        annealed = grid_of(problem, state.best_years)
        score = problem.score(annealed)
        if beats(score, _with_random_slack(cooling, best_score, rng)):
            current = annealed
        if beats(score, best_score):
            best = annealed
            best_score = score
            report(StepResult(best))
    return StepResult(best)
