"""The steps that solve the road model: on a part of a plan, or on the whole problem."""

import math
from collections.abc import Collection, Iterator, Mapping

import numpy as np

from ...model.milp.roads import Dates, Freedom, RoadModel, full_freedom
from ...model.problem import AWAY, Goal, Grid, Problem, beats
from ..bounds import Bound, Findings, solver_gap
from ..runtime.budget import Budget, Effort
from ..runtime.workers import Report
from .adapter import Solver

_VESSELS_AT_ONCE = 45
_SECONDS_EACH = 1.5


def _near(problem: Problem, row: Grid, days: int, zones: Collection[int], months: Collection[int] = ()) -> Freedom:
    """Stints in the zones may start and end that many days earlier or later, and take any road in the months."""

    def around(day: int, zone: int) -> list[int]:
        if zone not in zones or not days:
            return [day]
        if problem.whole_months:
            return [first for first in problem.month_starts.tolist() if abs(first - day) <= 31]
        return list(range(max(0, day - days), min(problem.days, day + days) + 1))

    dates = {(j, z): Dates(around(start, z), around(end, z)) for j, (z, start, end) in enumerate(problem.stints(row))}
    roads = enumerate(np.maximum.reduceat(row, problem.month_starts[:-1]).tolist())
    kept = {m: road for m, road in roads if road != AWAY and not (m in months and problem.road_zone[road] in zones)}
    return Freedom(dates, kept)


def _in_zones(problem: Problem, grid: Grid, zones: Collection[int]) -> list[int]:
    """The vessels that fish there, and are not held to their days."""
    roads = [road for zone in zones for road in problem.roads_of[zone]]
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
    model = RoadModel(problem, grid, freedoms)
    model.aim_at(goal, score)
    model.start_from(grid)
    if Solver(model, solver, lambda: report(None)).solve(budget.left, solver_gap(goal)).found:
        found = model.grid()
        if beats(problem.score(found), score):
            return found
    return grid


def _road_months(problem: Problem, grid: Grid) -> Iterator[tuple[int, int, list[int]]]:
    """Each zone and month with a choice of road, the richest first, and the vessels there."""
    for month in np.argsort(-problem.rate_t.sum(axis=(0, 1)), kind="stable").tolist():
        for zone, roads in enumerate(problem.roads_of):
            if len(roads) > 1 and (vessels := _in_zones(problem, grid[:, problem.days_of(month)], [zone])):
                yield zone, month, vessels


def choose_roads(problem: Problem, grid: Grid, solver: str, effort: Effort, report: Report) -> Grid:
    """For fixed dates, the best road for each vessel: one MILP for each zone and month."""
    budget = Budget(effort)
    for zone, month, vessels in _road_months(problem, grid):
        if budget.left.amount <= 0 or not report(None):
            break
        freedoms = {v: _near(problem, grid[v], 0, [zone], [month]) for v in vessels}
        grid = _improve(problem, Goal.VALUE, grid, freedoms, solver, budget.left.at_most(effort.amount / 4), report)
        budget.charge(0.1)
    return grid


def _zone_groups(problem: Problem, grid: Grid) -> list[list[int]]:
    """The fished zones, dealt into groups that the road model can take at once."""
    sizes = {zone: n for zone in range(problem.zones) if (n := len(_in_zones(problem, grid, [zone])))}
    count = min(len(sizes), math.ceil(sum(sizes.values()) / _VESSELS_AT_ONCE))
    groups: list[list[int]] = [[] for _group in range(count)]
    for zone in sorted(sizes, key=sizes.__getitem__, reverse=True):
        min(groups, key=lambda group: sum(sizes[z] for z in group)).append(zone)
    return groups


def polish(
    problem: Problem, goal: Goal, grid: Grid, seed: int, solver: str, effort: Effort, *, report: Report
) -> Findings:
    """Move every start and end in a group of zones at once: by a day, and when that gains nothing by more."""
    budget, chance = Budget(effort), np.random.default_rng(seed)
    groups = _zone_groups(problem, grid)
    reach = [1] * len(groups)
    while budget.left.amount > 0 and groups and min(reach) <= 4:
        for i in chance.permutation(len(groups)).tolist():
            if budget.left.amount <= 0 or not report(None):
                return Findings(grid)
            vessels = _in_zones(problem, grid, groups[i])
            if len(vessels) > 2 * _VESSELS_AT_ONCE:
                vessels = sorted(chance.choice(vessels, 2 * _VESSELS_AT_ONCE, replace=False).tolist())
            months = range(12) if len(vessels) <= 6 else ()
            freedoms = {v: _near(problem, grid[v], reach[i], groups[i], months) for v in vessels}
            found = _improve(problem, goal, grid, freedoms, solver, budget.left.at_most(_SECONDS_EACH), report)
            budget.charge(0.01 * reach[i] * len(vessels) + 0.02)
            if found is grid:
                reach[i] += 1
            else:
                grid = found
                report(Findings(grid))
    return Findings(grid)


def whole_model(problem: Problem, vessels: Collection[int] | None = None) -> RoadModel:
    """The road model with nothing fixed, for all vessels or for some alone."""
    free = range(problem.vessels) if vessels is None else vessels
    return RoadModel(problem, problem.empty_grid(), {v: full_freedom(problem, v) for v in free})


def solve_whole(
    problem: Problem, goal: Goal, best: Grid | None, solver: str, effort: Effort, *, report: Report
) -> Findings:
    """The road model with nothing fixed. Its bound is exact, but only small or monthly problems get far."""
    budget, model = Budget(effort), whole_model(problem)
    score = (-math.inf,) * len(Goal) if best is None else problem.score(best)
    model.aim_at(goal, score)
    if best is not None:
        model.start_from(best)

    def on_solution() -> None:
        report(Findings(model.grid()))

    outcome = Solver(model, solver, lambda: report(None)).solve(budget.left, solver_gap(goal), on_solution)
    bounds = [Bound(goal, outcome.bound, score)] if math.isfinite(outcome.bound) else []
    return Findings(model.grid() if outcome.found else None, bounds)
