"""The step that solves the whole problem as one MILP."""

import math
from collections.abc import Collection
from typing import TYPE_CHECKING

from ...model.milp.freedom import full_freedom
from ...model.problem import Goal, Grid, Problem
from ...model.problem.bounds import UNCONDITIONAL, Bound, solver_gap
from ..runtime.budget import Budget, Effort
from ..runtime.step_result import StepResult
from ..runtime.workers import Report
from .constraints import Constraints
from .season_bounds import new_season

if TYPE_CHECKING:  # Pyomo is slow to load and only a worker needs it, so the functions import what uses it
    from ...model.milp.months import MonthModel
    from ...model.milp.roads import RoadModel

MOST_MONTHLY_VARIABLES = 1_000_000
"""A larger monthly MILP takes minutes and gigabytes just to build."""
_SEASON_SHARE = 0.3
"""The season LP gets this share of the effort where the monthly MILP cannot be used."""


def monthly_variable_count(problem: Problem) -> int:
    """Count the entries of ``x`` and, at most, those of ``at_level``. They are nearly all of the variables."""
    return int(problem.open_all_month.size + problem.open_all_month.sum() * problem.capacity)


def is_too_large_for_monthly_model(problem: Problem) -> bool:
    return monthly_variable_count(problem) > MOST_MONTHLY_VARIABLES


def fits_monthly_model(problem: Problem) -> bool:
    """The monthly MILP knows no voyage that is under way. For such a year of whole months the road model stands in."""
    is_any_under_way = any(calendar.afloat_until >= 0 for calendar in problem.calendars)
    return problem.whole_months and not is_any_under_way and not is_too_large_for_monthly_model(problem)


def whole_model(problem: Problem, vessels: Collection[int] | None = None) -> "RoadModel":
    """Build the road model with nothing fixed, for all vessels or for some alone."""
    from ...model.milp.roads import RoadModel

    if vessels is None:
        vessels = range(problem.vessel_count)
    return RoadModel(problem, problem.empty_grid(), {vessel: full_freedom(problem, vessel) for vessel in vessels})


def _exact_model(problem: Problem, *, for_user: bool) -> "MonthModel | RoadModel":
    from ...model.milp.months import MonthModel

    return MonthModel(problem, for_user=for_user) if fits_monthly_model(problem) else whole_model(problem)


def _season_bound(problem: Problem, start: Grid, effort: Effort, report: Report) -> Bound:
    """Bound the value by the season LP."""
    budget = Budget(effort)
    season = new_season(problem, start)
    season.solve(Goal.VALUE, {}, lambda: report(None) and (effort.counted or budget.left.amount > 0))
    return Bound(Goal.VALUE, season.bound, UNCONDITIONAL)


def solve_whole(
    problem: Problem,
    goal: Goal,
    best: Grid | None,
    solver: str,
    effort: Effort,
    relative_gap: float = 0.0,
    constraints: Constraints | None = None,
    *,
    report: Report,
) -> StepResult:
    """Solve for one goal, from the best plan so far. The bound is exact, but only small or monthly problems get far."""
    from .adapter import Solver

    budget = Budget(effort)
    model = _exact_model(problem, for_user=constraints is not None)
    if constraints is not None and not constraints.add_to(model):
        return StepResult(has_no_plan=True)
    bounds = []
    if problem.whole_months and not fits_monthly_model(problem) and goal == Goal.VALUE and best is not None:
        # The road model's bound is poor, so the season LP gives one.
        bounds.append(_season_bound(problem, best, effort.share(_SEASON_SHARE), report))
        report(StepResult(bounds=bounds))

    score = UNCONDITIONAL if best is None else problem.score(best)
    model.aim_at(goal, score)
    if best is not None:
        model.start_from(best)

    def report_solution() -> None:
        report(StepResult(model.grid()))

    if goal == Goal.FLOORS:  # for the floors no gap is good enough
        relative_gap = 0.0
    outcome = Solver(model, solver, report).solve(budget.left, solver_gap(goal), report_solution, relative_gap)
    if math.isfinite(outcome.bound):
        bounds.append(Bound(goal, outcome.bound, score))
    return StepResult(model.grid() if outcome.has_solution else None, bounds, has_no_plan=outcome.bound == -math.inf)
