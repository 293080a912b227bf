"""The steps that solve the season model: bounds, prices, and a first plan from its mix of years."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ...model.problem import AWAY, Floats, Goal, Grid, Problem
from ..bounds import PROOF_T, UNCONDITIONAL, Bound
from ..dp.vessel_by_vessel import offer_of, reserved
from ..encoding import any_problem
from ..explain.worth import appraise as appraisal_of
from ..runtime.budget import Budget, Effort
from ..runtime.workers import Report
from ..step_result import Prices, StepResult
from ..tuning import TUNING
from ..years.best import compile_sweep
from ..years.within import best_within
from .roads import choose_roads

if TYPE_CHECKING:
    from .columns import Season

_LP_WEIGHT = 0.2
"""How strongly a vessel is drawn to the days that the LP gave it, beside the LP's prices."""
_REAL_WEIGHT = 0.05
"""And to the days and roads that are really least crowded."""
_FEW_QUOTAS = 12
_FEW_PLACES = 3000
"""Vessel-road-days. With fewer, the season LP is solved before the compiled sweep would have loaded."""


def _season(problem: Problem, start: Grid) -> "Season":
    from .columns import Season

    return Season(problem, start)


def load(*, compiled: bool = False, report: Report) -> None:
    """The imports, which take as long as the DP does, and perhaps the compiled sweep."""
    from . import columns  # noqa: F401

    if compiled:
        compile_sweep(any_problem())


def _rounded(season: "Season", problem: Problem, wanted: Callable[[], bool]) -> Grid | None:
    """A true year for each vessel, near its mix: the strongest first, each in the room that the others have left."""
    presence, grid = season.presence(), reserved(problem)
    days, top_t = presence.sum(axis=2), problem.rate_t.max(axis=(1, 2))
    for v in np.lexsort((-days.sum(axis=1), -top_t, days.sum(axis=1) < 1, ~problem.obliged)).tolist():
        grid[v] = AWAY
        if not problem.obliged[v] and ((grid != AWAY).any(axis=1) | problem.obliged).sum() >= problem.most_vessels:
            continue
        limits = np.ceil(days[v] - 1e-3).astype(np.int64)
        limits = np.minimum(np.where(limits > 2, limits.clip(problem.calendars[v].shortest), 0), problem.limit_days[v])
        real, terms = offer_of(problem, grid, v, limits), season.terms(v, season.best_quote.prices)
        rest = (
            terms.gain
            + _LP_WEIGHT * top_t[v] * presence[v, problem.road_fishery]
            + _REAL_WEIGHT * (real.haul_t + real.rest)
        )
        nothing = np.zeros(problem.fisheries)
        offer = replace(real, rest=rest, price=nothing, room_t=nothing, floor_t=nothing)
        row = best_within(offer)
        if row is None:
            row = best_within(replace(offer, limit_days=problem.limit_days[v]))
        if row is None or not wanted():
            return None
        grid[v] = row
    return grid


def _days_quota_by_quota(problem: Problem, grid: Grid, wanted: Callable[[], bool]) -> float:
    """Where every quota is filled, each takes a whole number of ground days, and no fewer than it would alone."""
    days = 0
    for q in np.flatnonzero(problem.cap_t > PROOF_T).tolist():
        its_own = (problem.quota == q)[:, problem.road_fishery, None]
        alone = replace(
            problem,
            open=problem.open & its_own,
            pinned=np.zeros_like(problem.pinned),
            cap_t=np.where(np.arange(len(problem.cap_t)) == q, problem.cap_t, 0.0),
            keep_t=problem.cap_t,
            factors=np.maximum.accumulate(problem.factors[::-1])[::-1],  # the others may be good company
        )
        season = _season(alone, np.full_like(grid, AWAY))
        reached = season.solve(Goal.VALUE, {}, wanted)
        season.solve(Goal.DAYS, {Goal.VALUE: min(reached, problem.cap_t[q] - PROOF_T)}, wanted)
        days += math.ceil(-season.bound - 1e-4) if math.isfinite(season.bound) else 0
    return days


def _later_bounds(
    season: "Season", start: Grid, reached: dict[Goal, float], wanted: Callable[[], bool]
) -> Iterator[Bound]:
    """On each goal after the value, given that those before it reach the LP's."""
    problem, all_landed = season.problem, reached[Goal.VALUE] >= season.problem.price @ season.problem.cap_t - PROOF_T
    if not all_landed and problem.vessels > 30:
        return  # no plan of a crowded fleet will reach the LP's value, so these bounds would never apply
    for goal in (goal for goal in problem.goals if goal > Goal.VALUE):
        given = tuple(reached.get(own, -math.inf) for own in Goal)
        reached[goal] = season.solve(goal, {own: value - PROOF_T for own, value in reached.items()}, wanted)
        yield Bound(goal, season.bound, tuple(value - PROOF_T / 2 for value in given), any_dates=True)
    plain = problem.goals == [Goal.VALUE, Goal.DAYS] and (problem.price == 1).all() and not problem.flexible
    if all_landed and plain and 1 < np.count_nonzero(problem.cap_t) <= _FEW_QUOTAS:
        given = (-math.inf, problem.cap_t.sum() - PROOF_T / 2, -math.inf, -math.inf)
        yield Bound(Goal.DAYS, -_days_quota_by_quota(problem, start, wanted), given, any_dates=True)


def _days_a_tonne(problem: Problem) -> Floats:
    """[quota] on the best day of the best vessel."""
    day_t = np.full(len(problem.cap_t), 1e-3)
    for v in range(problem.vessels):
        np.maximum.at(day_t, problem.quota[v, problem.road_fishery], problem.best_day_t(v).max(axis=1))
    return 1 / day_t


def plan_season(
    problem: Problem,
    start: Grid,
    solver: str,
    effort: Effort,
    *,
    appraise: bool = False,
    with_plan: bool = True,
    with_roads: bool = True,
    report: Report,
) -> StepResult:
    """It reports prices and a plan as soon as the LP is near its end, and then goes on to finish the bounds."""
    if effort.amount >= TUNING.compiling_effort and problem.open.sum() > _FEW_PLACES:
        compile_sweep(problem)
    season, found = _season(replace(problem, whole_months=False), start), StepResult()

    def for_a_share(share: float) -> Callable[[], bool]:
        budget = Budget(effort.share(share))
        return lambda: report(None) and (effort.counted or budget.left.amount > 0)

    def add_bound(goal: Goal, floors_t: float = -math.inf) -> None:
        found.bounds.append(Bound(goal, season.bound, (floors_t, *UNCONDITIONAL[1:]), any_dates=True))

    wanted, reached = for_a_share(TUNING.season_share), {}
    if Goal.FLOORS in problem.goals:
        season.solve(Goal.VALUE, {}, wanted, TUNING.season_gap / 30)
        add_bound(Goal.VALUE)
        reached[Goal.FLOORS] = season.solve(Goal.FLOORS, {}, wanted)
        add_bound(Goal.FLOORS)
    floors_t = reached.get(Goal.FLOORS, -math.inf) - PROOF_T / 2
    held = dict.fromkeys(reached, floors_t - PROOF_T / 2)
    value = season.solve(Goal.VALUE, held, wanted, TUNING.season_gap)
    add_bound(Goal.VALUE, floors_t)
    fewest = _days_a_tonne(problem)
    found.prices = Prices(season.tonne_prices(), fewest)
    later, is_easy = None, value >= problem.price @ problem.cap_t - PROOF_T
    if is_easy:  # any prices fill the quotas, so it is those for the fewest days that make a good plan
        found.appraisal = appraisal_of(season, effort.share(0), wanted) if appraise else None
        later = _later_bounds(season, start, reached | {Goal.VALUE: value}, wanted)
        found.bounds += [next(later) for goal in problem.goals if goal > Goal.VALUE]
        found.prices = found.prices._replace(days=np.clip(season.tonne_prices(), fewest, 20 * fewest))
    report(found)

    grid = _rounded(season, problem, lambda: report(None)) if with_plan else None
    if grid is not None and with_roads:
        grid = choose_roads(problem, grid, solver, effort.share(TUNING.road_choice_share), report)
    found.grid = start if grid is None else grid
    report(found)

    wanted = for_a_share(TUNING.season_share)
    if not is_easy:
        reached[Goal.VALUE] = season.solve(Goal.VALUE, held, wanted)
        add_bound(Goal.VALUE, floors_t)
        found.prices = found.prices._replace(value=season.tonne_prices())
        report(found)
        found.appraisal = appraisal_of(season, effort.share(TUNING.worth_share), wanted) if appraise else None
        later = _later_bounds(season, start, reached, wanted)
    found.bounds += later or ()
    if problem.whole_months:
        season = _season(problem, start)
        season.solve(Goal.VALUE, {}, wanted)
        found.bounds.append(Bound(Goal.VALUE, season.bound, UNCONDITIONAL))
    return found


def bound_season(problem: Problem, start: Grid, effort: Effort, *, report: Report) -> StepResult:
    """The bounds alone."""
    return plan_season(problem, start, "", effort, with_plan=False, report=report)


def bound_value(problem: Problem, start: Grid, enough: float, *, report: Report) -> float:
    """Only until it is known on which side of ``enough`` the bound lies."""
    season = _season(problem, start)
    season.aim_at(Goal.VALUE, {})
    for value in season.rounds(lambda: report(None)):
        if not value < enough <= season.bound:
            break
    return season.bound
