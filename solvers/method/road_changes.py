"""Drops the road changes that gain nothing.

Two kinds of move are tried. A vessel stays on its road instead of changing. Or two roads exchange all their vessels for
some months, which saves a change for each vessel that would have gone from one to the other.

This takes a moment and needs no worker, so every plan gets it, however short its time limit was.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ...model.problem import AWAY, Floats, Grid, Problem, beats


class _Move(NamedTuple):
    days: slice
    roads: Grid
    """[vessel, day] what the grid is to hold on those days."""


class _FixedDates:
    """A grid in which only roads change, so that only the hauls need counting again."""

    def __init__(self, problem: Problem, grid: Grid) -> None:
        self.problem = problem
        self.grid = grid.copy()
        self._hauls_t = problem.monthly_hauls_t(grid)

    def drop_changes(self, fishery: int) -> bool:
        """Try every move in the fishery once, and say whether any was made."""
        is_there = self.problem.fishery_of(self.grid) == fishery
        changes_road = (np.diff(self.grid) != 0) & is_there[:, 1:] & is_there[:, :-1]
        vessels = np.flatnonzero(changes_road.any(axis=1)).tolist()
        if not vessels:
            return False
        made = [self._try(fishery, move) for move in self._exchanges_of_roads(fishery)]
        for vessel in vessels:
            made += [self._try(fishery, move) for move in self._ways_to_stay(fishery, vessel)]
        return any(made)

    def _ways_to_stay(self, fishery: int, vessel: int) -> Iterator[_Move]:
        """The vessel keeps its road over the next changes of a stint, or takes the road after them from the start."""
        row = self.grid[vessel]
        for stint in self.problem.stints(row):
            if stint.fishery != fishery:
                continue
            changes = stint.start + 1 + np.flatnonzero(np.diff(row[stint.start : stint.end]))
            edges = [stint.start, *changes.tolist(), stint.end]
            roads = row[edges[:-1]].tolist()
            shortest_first = sorted(combinations(range(len(edges)), 2), key=lambda pair: pair[1] - pair[0])
            for first, end in shortest_first:
                neighbours = {*roads[max(0, first - 1) : first], *roads[end : end + 1]}
                for road in sorted(neighbours - {roads[first], roads[end - 1]}):
                    yield self._onto_road(fishery, vessel, road, slice(edges[first], edges[end]))

    def _onto_road(self, fishery: int, vessel: int, road: int, days: slice) -> _Move:
        problem = self.problem
        if not problem.flexible:  # a vessel has one road a month, so its other stints in these months go with it
            first_month, last_month = problem.month_of[days.start], problem.month_of[days.stop - 1]
            days = slice(int(problem.month_starts[first_month]), int(problem.month_starts[last_month + 1]))
        roads = self.grid[:, days].copy()
        roads[vessel, problem.fishery_of(roads[vessel]) == fishery] = road
        return _Move(days, roads)

    def _exchanges_of_roads(self, fishery: int) -> Iterator[_Move]:
        """Two roads exchange all their vessels from one 1st to another."""
        firsts = self.problem.month_starts.tolist()
        for one, other in combinations(self.problem.roads_of[fishery], 2):
            exchanged = np.append(np.arange(self.problem.road_count), AWAY).astype(np.int16)
            exchanged[[one, other]] = other, one
            on_firsts = self.grid[:, firsts[1:-1]]
            on_eves = self.grid[:, [first - 1 for first in firsts[1:-1]]]
            saved = (exchanged[on_firsts] == on_eves).sum(axis=0) - (on_firsts == on_eves).sum(axis=0)
            saved_on = dict(zip(firsts, [0, *saved.tolist(), 0], strict=True))
            for start, end in combinations(firsts, 2):
                if saved_on[start] + saved_on[end] > 0:
                    yield _Move(slice(start, end), exchanged[self.grid[:, start:end]])

    def _changes_saved(self, move: _Move) -> int:
        first = max(0, move.days.start - 1)
        before = self.grid[:, first : move.days.stop + 1]
        after = before.copy()
        after[:, move.days.start - first : move.days.stop - first] = move.roads
        moved = (before != after).any(axis=1)
        return self.problem.road_changes(before[moved]) - self.problem.road_changes(after[moved])

    def _narrowed(self, move: _Move) -> _Move:
        """Cut off the days at both ends on which the move changes nothing."""
        changed = np.flatnonzero((move.roads != self.grid[:, move.days]).any(axis=0))
        first, end = changed[0], changed[-1] + 1
        return _Move(slice(move.days.start + first, move.days.start + end), move.roads[:, first:end])

    def _hauls_in(self, fishery: int, move: _Move) -> Floats | None:
        """[month, quota] the fishery's hauls on the move's days, or None if a vessel may not be where it is put."""
        problem = self.problem
        vessel, offset = np.nonzero(problem.fishery_of(move.roads) == fishery)
        road = move.roads[vessel, offset].astype(np.int64)
        day = offset + move.days.start
        road_day = (road - problem.roads_of[fishery][0]) * problem.day_count + day
        on_road = np.bincount(road_day)[road_day] + problem.traffic[road, day]
        if on_road.max(initial=0) > problem.capacity or not problem.open[vessel, road, day].all():
            return None
        month = problem.month_of[day]
        tonnes = problem.day_haul_t(vessel, road, month, on_road)
        return problem.add_up_by_month(problem.quota_of[vessel, fishery], month, tonnes)

    def _try(self, fishery: int, move: _Move) -> bool:
        """Make the move if it saves a road change and no goal suffers."""
        saved = self._changes_saved(move)
        if saved <= 0:
            return False
        move = self._narrowed(move)
        new_t = self._hauls_in(fishery, move)
        old_t = self._hauls_in(fishery, _Move(move.days, self.grid[:, move.days]))
        if new_t is None or old_t is None:
            return False
        hauls_t = self._hauls_t + new_t - old_t
        score = self.problem.quotas.score(hauls_t)
        score = score._replace(value=score.value + saved * self.problem.change_cost)
        if beats(self.problem.quotas.score(self._hauls_t), score):
            return False
        self.grid[:, move.days] = move.roads
        self._hauls_t = hauls_t
        return True


def without_needless_road_changes(problem: Problem, grid: Grid) -> Grid:
    plan = _FixedDates(problem, grid)
    fisheries = [fishery for fishery, roads in enumerate(problem.roads_of) if len(roads) > 1]
    while fisheries:
        fisheries = [fishery for fishery in fisheries if plan.drop_changes(fishery)]
    return plan.grid
