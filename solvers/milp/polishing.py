"""The step that improves a plan's dates with the road model: a large neighbourhood search."""

import math
from collections.abc import Mapping

import numpy as np

from ...model.milp.freedom import Freedom, freedom_near, movable_vessels_in
from ...model.problem import Goal, Grid, Problem, beats
from ...model.problem.bounds import solver_gap
from ..runtime.budget import Budget, Effort
from ..runtime.step_result import StepResult
from ..runtime.workers import Report

_STINTS_AT_ONCE = 90
"""The road model can move the dates of about this many stints at once."""
_FEW_VESSELS = 6
"""With no more vessels than this, it can choose their roads too."""
_MOST_SHIFT_DAYS = 4
"""The step ends once no group gains by a shift of this many days."""
_SECONDS_EACH = 1.5
"""One neighbourhood gets no more effort than this."""


def _fishery_groups(problem: Problem, grid: Grid) -> list[list[int]]:
    """Deal the fished fisheries into groups that the road model can take at once. Flexible voyages tie them all."""
    vessel_counts = {}
    for fishery in range(problem.fishery_count):
        vessels = movable_vessels_in(problem, grid, [fishery])
        if vessels:
            vessel_counts[fishery] = len(vessels)
    likely_stints = 2 * sum(vessel_counts.values())
    group_count = 1 if problem.flexible else math.ceil(likely_stints / _STINTS_AT_ONCE)
    groups: list[list[int]] = [[] for _group in range(min(group_count, len(vessel_counts)))]
    for fishery in sorted(vessel_counts, key=vessel_counts.__getitem__, reverse=True):
        smallest = min(groups, key=lambda group: sum(vessel_counts[member] for member in group))
        smallest.append(fishery)
    return groups


def _draw_vessels(problem: Problem, grid: Grid, vessels: list[int], random: np.random.Generator) -> list[int]:
    """Draw as many of the vessels as the road model can take, with those that share quotas kept together."""
    quota_rank = random.permutation(len(problem.quotas))
    rank = quota_rank[problem.quota_of[vessels, 0]] + random.random(len(vessels))
    in_order = np.array(vessels, dtype=np.int64)[np.argsort(rank)]
    stints_so_far = np.cumsum([len(problem.stints(grid[vessel])) for vessel in in_order])
    most_stints = _STINTS_AT_ONCE // 2 if problem.flexible else 2 * _STINTS_AT_ONCE
    count = max(1, int((stints_so_far <= most_stints).sum()))
    return sorted(in_order[:count].tolist())


def _neighbourhood(
    problem: Problem, grid: Grid, fisheries: list[int], shift_days: int, random: np.random.Generator
) -> dict[int, Freedom]:
    """Free the dates of some vessels in the fisheries, and their roads too if they are few."""
    vessels = _draw_vessels(problem, grid, movable_vessels_in(problem, grid, fisheries), random)
    chooses_roads = len(vessels) <= _FEW_VESSELS and not problem.flexible
    months = range(12) if chooses_roads else ()
    return {vessel: freedom_near(problem, grid[vessel], shift_days, fisheries, months) for vessel in vessels}


def _better_plan(
    problem: Problem,
    goal: Goal,
    grid: Grid,
    freedoms: Mapping[int, Freedom],
    solver: str,
    effort: Effort,
    report: Report,
) -> Grid | None:
    """Look for a plan within the freedoms that beats the grid."""
    # Pyomo is slow to load, and only a worker needs it.
    from ...model.milp.roads import RoadModel
    from .adapter import Solver

    budget = Budget(effort)
    score = problem.score(grid)
    model = RoadModel(problem, grid, freedoms)
    model.aim_at(goal, score)
    model.start_from(grid)
    outcome = Solver(model, solver, lambda: report(None)).solve(budget.left, solver_gap(goal))
    if not outcome.has_solution:
        return None
    new_grid = model.grid()
    return new_grid if beats(problem.score(new_grid), score) else None


def polish(
    problem: Problem, goal: Goal, grid: Grid, seed: int, solver: str, effort: Effort, *, report: Report
) -> StepResult:
    """Move every start and end in a group of fisheries at once: by a day, and when that gains nothing by more."""
    budget = Budget(effort)
    random = np.random.default_rng(seed)
    groups = _fishery_groups(problem, grid)
    shift_days = [1] * len(groups)
    while budget.left.amount > 0 and groups and min(shift_days) <= _MOST_SHIFT_DAYS:
        for group in random.permutation(len(groups)).tolist():
            if budget.left.amount <= 0 or not report(None):
                return StepResult(grid)
            freedoms = _neighbourhood(problem, grid, groups[group], shift_days[group], random)
            better = _better_plan(problem, goal, grid, freedoms, solver, budget.left.at_most(_SECONDS_EACH), report)
            budget.charge(0.01 * shift_days[group] * len(freedoms) + 0.02)
            if better is None:
                shift_days[group] += 1
            else:
                grid = better
                report(StepResult(grid))
    return StepResult(grid)
