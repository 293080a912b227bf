"""The step that solves the whole problem as one MILP."""

import math
from collections.abc import Collection
from itertools import islice
from typing import TYPE_CHECKING

from ...model.milp.freedom import full_freedom
from ...model.problem import Goal, Grid, Problem
from ...model.problem.bounds import UNCONDITIONAL, Bound, solver_gap
from ..runtime.budget import Budget, Effort
from ..runtime.step_result import StepResult
from ..runtime.workers import Report
from ..years.listed import listed_years
from .season_bounds import new_season

if TYPE_CHECKING:  # Pyomo is slow to load and only a worker needs it, so the functions import what uses it
    from ...model.milp.months import MonthModel
    from ...model.milp.roads import RoadModel

_MOST_YEARS = 1500
"""The month model lists no more years than this for one vessel."""
_SEASON_SHARE = 0.3
"""The season LP gets this share of the effort where the month model cannot be used."""


def whole_model(problem: Problem, vessels: Collection[int] | None = None) -> "RoadModel":
    """Build the road model with nothing fixed, for all vessels or for some alone."""
    from ...model.milp.roads import RoadModel

    if vessels is None:
        vessels = range(problem.vessel_count)
    return RoadModel(problem, problem.empty_grid(), {vessel: full_freedom(problem, vessel) for vessel in vessels})


def month_model(problem: Problem) -> "MonthModel | None":
    """Build the month model, or give None if the stints are not whole months or a vessel has too many years to list."""
    from ...model.milp.months import MonthModel

    if not problem.whole_months or problem.vessel_count == 0:
        return None
    years_by_vessel = []
    for vessel in range(problem.vessel_count):
        years = list(islice(listed_years(problem, vessel), _MOST_YEARS + 1))
        if len(years) > _MOST_YEARS:
            return None
        years_by_vessel.append(years)
    return MonthModel(problem, years_by_vessel)


def _season_bound(problem: Problem, start: Grid, effort: Effort, report: Report) -> Bound:
    """Bound the value by the season LP."""
    budget = Budget(effort)
    season = new_season(problem, start)
    season.solve(Goal.VALUE, {}, lambda: report(None) and (effort.counted or budget.left.amount > 0))
    return Bound(Goal.VALUE, season.bound, UNCONDITIONAL)


def solve_whole(
    problem: Problem, goal: Goal, best: Grid | None, solver: str, effort: Effort, *, report: Report
) -> StepResult:
    """Solve for one goal, from the best plan so far. The bound is exact, but only small or monthly problems get far."""
    from .adapter import Solver

    budget = Budget(effort)
    by_months = month_model(problem)
    model = whole_model(problem) if by_months is None else by_months
    bounds = []
    if problem.whole_months and by_months is None and goal == Goal.VALUE and best is not None:
        # The road model's bound is poor, so the season LP gives one.
        bounds.append(_season_bound(problem, best, effort.share(_SEASON_SHARE), report))
        report(StepResult(bounds=bounds))

    score = UNCONDITIONAL if best is None else problem.score(best)
    model.aim_at(goal, score)
    if best is not None:
        model.start_from(best)

    def report_solution() -> None:
        report(StepResult(model.grid()))

    outcome = Solver(model, solver, lambda: report(None)).solve(budget.left, solver_gap(goal), report_solution)
    if math.isfinite(outcome.bound):
        bounds.append(Bound(goal, outcome.bound, score))
    return StepResult(model.grid() if outcome.has_solution else None, bounds)
