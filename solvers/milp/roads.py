"""The step that chooses a plan's roads with the road model, and keeps its dates."""

import numpy as np

from ...model.milp.freedom import freedom_near, movable_vessels_in
from ...model.problem import AWAY, Goal, Grid, Problem, beats
from ..runtime.budget import Budget, Effort
from ..runtime.step_result import StepResult
from ..runtime.workers import Report
from .constraints import Constraints

_FEW_VESSELS = 12
"""With no more vessels than this in a fishery, its roads are chosen for the whole year at once."""
_MONTH_SHARE = 0.3
"""Otherwise each month gets this share of the effort that is left."""
_CHANGE_T = 0.5
"""This charge steers the solver to fewer road changes where they cost nothing. It may give up no catch for that."""


def _road_changes_in(problem: Problem, grid: Grid, fishery: int, months: range) -> int:
    """Count the road changes in the fishery on these months' 1sts."""
    day_before = max(0, problem.month_starts[months.start] - 1)
    in_fishery = np.where(problem.fishery_of(grid) == fishery, grid, AWAY)
    return problem.road_changes(in_fishery[:, day_before : problem.month_starts[months.stop]])


def _with_best_roads(
    problem: Problem,
    grid: Grid,
    fishery: int,
    months: range,
    solver: str,
    effort: Effort,
    constraints: Constraints | None,
    report: Report,
) -> Grid:
    """Choose the best roads in these months that keep every goal, where a change on their 1sts costs a little."""
    # Pyomo is slow to load, and only a worker needs it.
    from ...model.milp.roads import RoadModel
    from .adapter import Solver

    days = slice(problem.month_starts[months.start], problem.month_starts[months.stop])
    vessels = movable_vessels_in(problem, grid[:, days], [fishery])
    freedoms = {vessel: freedom_near(problem, grid[vessel], (), [fishery], months) for vessel in vessels}
    model = RoadModel(problem, grid, freedoms)
    road_changes = model.road_changes(months)
    if constraints is not None and not constraints.add_to(model):
        return grid

    # The model's value leaves out the charge for road changes, so it may fall by as much as fewer changes could save.
    uncharged = problem.with_free_road_changes().score(grid)
    most_saved = problem.change_cost * _road_changes_in(problem, grid, fishery, months)
    model.aim_at(Goal.DAYS, uncharged._replace(value=uncharged.value - most_saved))  # this holds the earlier goals
    model.maximise(model.goals[Goal.VALUE] - max(problem.change_cost, _CHANGE_T) * road_changes)
    model.start_from(grid)
    outcome = Solver(model, solver, report).solve(effort, _CHANGE_T / 2)
    if not outcome.has_solution:
        return grid
    new_grid = model.grid()
    return grid if beats(problem.score(grid), problem.score(new_grid)) else new_grid


def _score_and_steadiness(problem: Problem, grid: Grid) -> tuple[float, ...]:
    return (*problem.score(grid), -problem.road_changes(grid))


def choose_roads(
    problem: Problem, grid: Grid, solver: str, effort: Effort, constraints: Constraints | None = None, *, report: Report
) -> StepResult:
    """Choose the roads fishery by fishery: the whole year at once for a few vessels, and else month after month."""
    budget = Budget(effort)
    start = grid
    for fishery in range(problem.fishery_count):
        if len(movable_vessels_in(problem, grid, [fishery])) <= _FEW_VESSELS:
            month_runs = [range(12)]
            share = 1.0
        else:
            month_runs = [range(month, month + 1) for month in range(1, 12)]
            share = _MONTH_SHARE
        trial = grid
        for months in month_runs:
            if _road_changes_in(problem, trial, fishery, months) and budget.left.amount > 0 and report(None):
                each = budget.left.share(share)
                trial = _with_best_roads(problem, trial, fishery, months, solver, each, constraints, report)
                budget.charge(0.05)
            if beats(_score_and_steadiness(problem, trial), _score_and_steadiness(problem, grid)):
                grid = trial
                report(StepResult(grid))
    return StepResult(None if grid is start else grid)
