"""The steps that solve the road model: on a part of a plan, or on the whole problem."""

import math
from collections.abc import Collection, Mapping
from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from ...model.milp.freedom import Freedom, freedom_near, full_freedom
from ...model.problem import AWAY, Goal, Grid, Problem, beats
from ...model.problem.bounds import UNCONDITIONAL, Bound, solver_gap
from ..runtime.budget import Budget, Effort
from ..runtime.step_result import StepResult
from ..runtime.workers import Report
from ..years.listed import Months, listed_years

if TYPE_CHECKING:
    from ...model.milp.months import MonthModel
    from ...model.milp.roads import RoadModel
    from .adapter import Solver

_STINTS_AT_ONCE = 90
_FEW_VESSELS = 12
_SECONDS_EACH = 1.5
_CHANGE_T = 0.5
"""What steers the solver to fewer road changes where they cost nothing. It may give up no catch for that."""
_MOST_YEARS = 1500
"""Of one vessel."""


def _model(problem: Problem, grid: Grid, freedoms: Mapping[int, Freedom]) -> "RoadModel":
    """Pyomo is slow to load, and only a worker needs it."""
    from ...model.milp.roads import RoadModel

    return RoadModel(problem, grid, freedoms)


def _solver(model: "RoadModel | MonthModel", name: str, report: Report) -> "Solver":
    from .adapter import Solver

    return Solver(model, name, lambda: report(None))


def _in_fisheries(problem: Problem, grid: Grid, fisheries: Collection[int]) -> list[int]:
    """The vessels that fish there, and are not held to their days."""
    roads = [road for fishery in fisheries for road in problem.roads_of[fishery]]
    undecided = (problem.open[:, roads] & ~problem.pinned[:, None]).any(axis=(1, 2))
    return np.flatnonzero(np.isin(grid, roads).any(axis=1) & undecided).tolist()


def _improve(
    problem: Problem,
    goal: Goal,
    grid: Grid,
    freedoms: Mapping[int, Freedom],
    solver: str,
    effort: Effort,
    report: Report,
) -> Grid:
    budget, score = Budget(effort), problem.score(grid)
    model = _model(problem, grid, freedoms)
    model.aim_at(goal, score)
    model.start_from(grid)
    if _solver(model, solver, report).solve(budget.left, solver_gap(goal)).found:
        found = model.grid()
        if beats(problem.score(found), score):
            return found
    return grid


def _changes(problem: Problem, grid: Grid, fishery: int, months: range) -> int:
    days = slice(max(0, problem.month_starts[months[0]] - 1), problem.month_starts[months[-1] + 1])
    return problem.road_changes(np.where(problem.fishery_of(grid) == fishery, grid, AWAY)[:, days])


def _steadier(
    problem: Problem, grid: Grid, fishery: int, months: range, solver: str, effort: Effort, report: Report
) -> Grid:
    """The best roads in these months that keep every goal, where a change on one of their 1sts costs a little."""
    days = slice(problem.month_starts[months[0]], problem.month_starts[months[-1] + 1])
    vessels, score = _in_fisheries(problem, grid[:, days], [fishery]), problem.score(grid)
    model = _model(problem, grid, {v: freedom_near(problem, grid[v], 0, [fishery], months) for v in vessels})
    changes, given_up = model.road_changes(months), problem.change_cost * _changes(problem, grid, fishery, months)
    kept = problem.with_free_road_changes().score(grid)
    model.aim_at(Goal.DAYS, kept._replace(value=kept.value - given_up))
    model.maximise(model.goals[Goal.VALUE] - max(problem.change_cost, _CHANGE_T) * changes)
    model.start_from(grid)
    found = model.grid() if _solver(model, solver, report).solve(effort, _CHANGE_T / 2).found else grid
    return grid if beats(score, problem.score(found)) else found


def choose_roads(problem: Problem, grid: Grid, solver: str, effort: Effort, *, report: Report) -> StepResult:
    """For fixed dates, fishery by fishery: the whole year at once for a few vessels, and else month after month."""
    budget = Budget(effort)

    for fishery in range(problem.fishery_count):
        few, trial = len(_in_fisheries(problem, grid, [fishery])) <= _FEW_VESSELS, grid
        for months in [range(12)] if few else [range(month, month + 1) for month in range(1, 12)]:
            if _changes(problem, trial, fishery, months) and budget.left.amount > 0 and report(None):
                trial = _steadier(problem, trial, fishery, months, solver, budget.left.share(1 if few else 0.3), report)
                budget.charge(0.05)
            if beats(*((*problem.score(own), -problem.road_changes(own)) for own in (trial, grid))):
                report(StepResult(grid := trial))
    return StepResult(grid)


def _fishery_groups(problem: Problem, grid: Grid) -> list[list[int]]:
    """The fished fisheries, dealt into groups that the road model can take at once. Flexible voyages tie them all."""
    sizes = {f: n for f in range(problem.fishery_count) if (n := len(_in_fisheries(problem, grid, [f])))}
    count = min(len(sizes), 1 if problem.flexible else math.ceil(2 * sum(sizes.values()) / _STINTS_AT_ONCE))
    groups: list[list[int]] = [[] for _group in range(count)]
    for fishery in sorted(sizes, key=sizes.__getitem__, reverse=True):
        min(groups, key=lambda group: sum(sizes[f] for f in group)).append(fishery)
    return groups


def _some_of(problem: Problem, grid: Grid, vessels: list[int], chance: np.random.Generator) -> list[int]:
    """As many as the road model can take, with those that share quotas kept together."""
    order = chance.permutation(len(problem.quotas))[problem.quota_of[vessels, 0]] + chance.random(len(vessels))
    chosen = np.array(vessels, dtype=np.int64)[np.argsort(order)]
    stints = np.cumsum([len(problem.stints(grid[v])) for v in chosen])
    most = _STINTS_AT_ONCE // 2 if problem.flexible else 2 * _STINTS_AT_ONCE
    return sorted(chosen[: max(1, int((stints <= most).sum()))].tolist())


def polish(
    problem: Problem, goal: Goal, grid: Grid, seed: int, solver: str, effort: Effort, *, report: Report
) -> StepResult:
    """Move every start and end in a group of fisheries at once: by a day, and when that gains nothing by more."""
    budget, chance = Budget(effort), np.random.default_rng(seed)
    groups = _fishery_groups(problem, grid)
    reach = [1] * len(groups)
    while budget.left.amount > 0 and groups and min(reach) <= 4:
        for i in chance.permutation(len(groups)).tolist():
            if budget.left.amount <= 0 or not report(None):
                return StepResult(grid)
            vessels = _some_of(problem, grid, _in_fisheries(problem, grid, groups[i]), chance)
            months = range(12) if len(vessels) <= 6 and not problem.flexible else ()
            freedoms = {v: freedom_near(problem, grid[v], reach[i], groups[i], months) for v in vessels}
            found = _improve(problem, goal, grid, freedoms, solver, budget.left.at_most(_SECONDS_EACH), report)
            budget.charge(0.01 * reach[i] * len(vessels) + 0.02)
            if found is grid:
                reach[i] += 1
            else:
                grid = found
                report(StepResult(grid))
    return StepResult(grid)


def whole_model(problem: Problem, vessels: Collection[int] | None = None) -> "RoadModel":
    """The road model with nothing fixed, for all vessels or for some alone."""
    free = range(problem.vessel_count) if vessels is None else vessels
    return _model(problem, problem.empty_grid(), {v: full_freedom(problem, v) for v in free})


def _exact_model(problem: Problem) -> "RoadModel | MonthModel":
    """On whole months, the month model, unless the vessels have too many years to list."""
    from ...model.milp.months import MonthModel

    years: list[list[Months]] = []
    for v in range(problem.vessel_count) if problem.whole_months else ():
        years.append(list(islice(listed_years(problem, v), _MOST_YEARS + 1)))
        if len(years[-1]) > _MOST_YEARS:
            break
    is_listed = years and len(years[-1]) <= _MOST_YEARS
    return MonthModel(problem, years) if is_listed else whole_model(problem)


def solve_whole(
    problem: Problem, goal: Goal, best: Grid | None, solver: str, effort: Effort, *, report: Report
) -> StepResult:
    """The whole problem as one MILP. Its bound is exact, but only small or monthly problems get far."""
    from ...model.milp.months import MonthModel
    from .columns import Season

    budget, model = Budget(effort), _exact_model(problem)
    bounds = []
    if problem.whole_months and goal == Goal.VALUE and best is not None and not isinstance(model, MonthModel):
        wanted = Budget(effort.share(0.3))  # the road model's own bound is poor, so the season LP gives one
        season = Season(problem, best)
        season.solve(goal, {}, lambda: report(None) and (effort.counted or wanted.left.amount > 0))
        report(StepResult(bounds=(bounds := [Bound(goal, season.bound, UNCONDITIONAL)])))
    score = UNCONDITIONAL if best is None else problem.score(best)
    model.aim_at(goal, score)
    if best is not None:
        model.start_from(best)

    def on_solution() -> None:
        report(StepResult(model.grid()))

    outcome = _solver(model, solver, report).solve(budget.left, solver_gap(goal), on_solution)
    bounds += [Bound(goal, outcome.bound, score)] if math.isfinite(outcome.bound) else []
    return StepResult(model.grid() if outcome.found else None, bounds)
