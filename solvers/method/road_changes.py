"""Drops each road change that a vessel staying put, or two roads swapping names, would save.

It takes a moment and needs no worker, so every plan gets it, however short its time limit was.
"""

from collections.abc import Iterator
from itertools import chain, combinations

import numpy as np

from ...model.problem import Floats, Grid, Problem, beats

_Move = tuple[slice, Grid]
"""Some days, and the whole grid's roads on them."""


class _Plan:
    """A grid in which only roads change, so that only hauls need counting again."""

    def __init__(self, problem: Problem, grid: Grid) -> None:
        self.problem, self.grid, self._hauled_t = problem, grid.copy(), problem.monthly_hauls_t(grid)

    def _haul_t(self, fishery: int, days: slice, roads: Grid) -> Floats | None:
        """[quota]; None if a vessel may not be where it is."""
        problem = self.problem
        vessel, day = np.nonzero(problem.fishery_of(roads) == fishery)
        road, day = roads[vessel, day].astype(np.int64), day + days.start
        cell = (road - problem.roads_of[fishery][0]) * problem.day_count + day
        load = np.bincount(cell)[cell] + problem.traffic[road, day]
        if load.max(initial=0) > problem.capacity or not problem.open[vessel, road, day].all():
            return None
        day_t = problem.day_haul_t(vessel, road, problem.month_of[day], load)
        return problem.add_up_by_month(problem.quota_of[vessel, fishery], problem.month_of[day], day_t)

    def take(self, fishery: int, days: slice, roads: Grid) -> bool:
        """Make the move if it saves a road change and no goal suffers."""
        problem, before = self.problem, self.grid[:, max(0, days.start - 1) : days.stop + 1]
        after = before.copy()
        after[:, min(1, days.start) :][:, : roads.shape[1]] = roads
        moved = (before != after).any(axis=1)
        if (saved := problem.road_changes(before[moved]) - problem.road_changes(after[moved])) <= 0:
            return False
        changed = np.flatnonzero((roads != self.grid[:, days]).any(axis=0))
        days, roads = (
            slice(days.start + changed[0], days.start + changed[-1] + 1),
            roads[:, changed[0] : changed[-1] + 1],
        )
        new_t, old_t = (self._haul_t(fishery, days, own) for own in (roads, self.grid[:, days]))
        if new_t is None or old_t is None:
            return False
        hauled_t = self._hauled_t + new_t - old_t
        score = problem.quotas.score(hauled_t)
        if beats(problem.quotas.score(self._hauled_t), score._replace(value=score.value + saved * problem.change_cost)):
            return False
        self.grid[:, days], self._hauled_t = roads, hauled_t
        return True

    def stays(self, fishery: int, v: int) -> Iterator[_Move]:
        """The vessel keeps its road over the next changes of a stint, or takes the road after them from the start."""
        problem, row = self.problem, self.grid[v]
        for start, end in (stint[1:] for stint in problem.stints(row) if stint.fishery == fishery):
            edges = [start, *(start + 1 + np.flatnonzero(np.diff(row[start:end]))).tolist(), end]
            now = row[edges[:-1]].tolist()
            for i, j in sorted(combinations(range(len(edges)), 2), key=lambda runs: runs[1] - runs[0]):
                days = slice(edges[i], edges[j])
                if not problem.flexible:  # its other stints in these months go with it
                    days = slice(
                        *problem.month_starts[problem.month_of[[edges[i], edges[j] - 1]] + np.arange(2)].tolist()
                    )
                for road in sorted({*now[max(0, i - 1) : i], *now[j : j + 1]} - {now[i], now[j - 1]}):
                    roads = self.grid[:, days].copy()
                    roads[v, problem.fishery_of(roads[v]) == fishery] = road
                    yield days, roads

    def swaps(self, fishery: int) -> Iterator[_Move]:
        """Two roads exchange all their vessels from one 1st to another."""
        firsts = self.problem.month_starts.tolist()
        for one, other in combinations(self.problem.roads_of[fishery], 2):
            names = np.append(np.arange(self.problem.road_count), -1).astype(np.int16)
            names[[one, other]] = other, one
            pairs = self.grid[:, firsts[1:-1]], self.grid[:, [first - 1 for first in firsts[1:-1]]]
            saved = ((names[pairs[0]] == pairs[1]).sum(axis=0) - (pairs[0] == pairs[1]).sum(axis=0)).tolist()
            for (first, at_first), (last, at_last) in combinations(zip(firsts, [0, *saved, 0], strict=True), 2):
                if at_first + at_last > 0:
                    yield slice(first, last), names[self.grid[:, first:last]]

    def steady(self, fishery: int) -> int:
        """Try every move once. Returns how many were made."""
        there = self.problem.fishery_of(self.grid) == fishery
        changing = np.flatnonzero((np.diff(self.grid).astype(bool) & there[:, 1:] & there[:, :-1]).any(axis=1))
        moves = chain(self.swaps(fishery), *(self.stays(fishery, v) for v in changing.tolist()))
        return sum(self.take(fishery, *move) for move in moves) if len(changing) else 0


def steadied(problem: Problem, grid: Grid) -> Grid:
    plan = _Plan(problem, grid)
    unsettled = [fishery for fishery, roads in enumerate(problem.roads_of) if len(roads) > 1]
    while unsettled:
        unsettled = [fishery for fishery in unsettled if plan.steady(fishery)]
    return plan.grid
