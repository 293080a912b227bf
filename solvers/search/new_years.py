"""The search's large move: a few vessels start again from their best years at the LP's prices.

Annealing shifts dates well, but hardly ever finds another place for a repair or another order for a whole year. Heat
that would do so undoes everything else as well.
"""

from dataclasses import replace

import numpy as np

from ...model.problem import AWAY, Goal, Grid, Ints, Problem, Score, beats
from ...model.rules.replay import TOLERANCE_T
from ..runtime.budget import MOVES_PER_UNIT, Budget, Effort
from ..runtime.step_result import StepResult
from ..runtime.workers import Report
from ..years.contribution import contribution_of
from ..years.within import best_year_within
from .annealing import Cooling, cool
from .state import can_search, empty_state, fill, grid_of

_NEW_YEARS = 1, 1, 2, 3
"""In one move, by chance."""
_NOISE = 0.06
"""On each price and each month's rate, as a share of it."""
_MOST_ANNEALED = 9
_MOVES_A_VESSEL = 40_000
_HEAT = 0.8, 2.0
"""Of the annealing after the move, by chance, as a multiple of the usual."""
_SLACK = 0.3, 1.2
"""The next move starts from a plan that is about this much worse than the best: in days' catches, and in days."""


def _some_fleet(problem: Problem, grid: Grid, chance: np.random.Generator) -> Ints:
    """Vessels of one enterprise in any order: of one with quota left, if there is one."""
    short = problem.hauled_t(grid) < problem.quotas.cap_t - TOLERANCE_T
    wanting = [v for v in problem.movable if short[problem.quota_of[v, problem.fisheries_of[v]]].any()]
    owner = problem.quota_of[chance.choice(wanting or problem.movable), 0]
    return chance.permutation([v for v in problem.movable if problem.quota_of[v, 0] == owner])[:_MOST_ANNEALED]


def _with_new_years(cooling: Cooling, grid: Grid, vessels: Ints, chance: np.random.Generator) -> Grid:
    problem, for_days, new = cooling.terms, cooling.goal == Goal.DAYS, grid.copy()
    prices = cooling.prices.days if for_days else np.maximum(cooling.prices.value, 0.02 * problem.quotas.best_price)
    for v in vessels.tolist():
        new[v] = AWAY
        real = contribution_of(problem, new, v, problem.limit_days[v])
        price = prices[problem.quota_of[v]] * chance.lognormal(0.0, _NOISE, problem.fishery_count)
        luck = chance.lognormal(0.0, _NOISE, (problem.fishery_count, 12))
        offer = replace(
            real,
            haul_t=real.haul_t * luck[problem.road_fishery][:, problem.month_of],
            day_gain=real.day_gain * (price[problem.road_fishery, None].clip(1e-9) if for_days else 1.0),
            sea_day=-1.0 if for_days else real.sea_day,
            price=price,
            room_t=problem.quotas.cap_t[problem.quota_of[v]],
            floor_t=np.zeros(problem.fishery_count),
        )
        has_place = (grid[v] != AWAY).any() or (new != AWAY).any(axis=1).sum() < problem.most_vessels
        row = best_year_within(offer) if has_place else None
        new[v] = grid[v] if row is None else row
    return new


def _nearly(cooling: Cooling, score: Score, chance: np.random.Generator) -> Score:
    floors_t, value, transfers, days = score
    if cooling.goal == Goal.DAYS:
        return Score(floors_t, value, transfers, days - _SLACK[1] * chance.exponential())
    return Score(floors_t, value - _SLACK[0] * cooling.day_value * chance.exponential(), transfers, days)


def try_new_years(cooling: Cooling, start: Grid, seed: int, effort: Effort, *, report: Report) -> StepResult:
    """Again and again, each time with a short annealing of the vessels' enterprise after it."""
    problem, budget, chance = cooling.terms, Budget(effort), np.random.default_rng(seed)
    state, best, latest, best_score = empty_state(problem, seed), start, start, problem.score(start)
    while budget.left.amount > 0 and problem.movable and report(None):
        fleet = _some_fleet(problem, best, chance)
        trial = _with_new_years(cooling, latest, fleet[: chance.choice(_NEW_YEARS)], chance)
        if not can_search(problem, trial):
            break
        moves = Effort(len(fleet) * _MOVES_A_VESSEL / MOVES_PER_UNIT, counted=True)
        own = replace(cooling, heat=cooling.heat * chance.uniform(*_HEAT))
        cool(
            own, fill(state, problem, trial)._replace(movable=fleet), (0.0, 1.0), moves, lambda: budget.left.amount > 0
        )
        budget.charge(moves.amount)
        score = problem.score(found := grid_of(problem, state.best))
        if beats(score, _nearly(cooling, best_score, chance)):
            latest = found
        if beats(score, best_score):
            best, best_score = found, score
            report(StepResult(best))
    return StepResult(best)
