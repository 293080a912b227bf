"""The road model: the rules exactly, to the day, with a binary for each vessel, road and month.

It decides whatever a ``Freedom`` leaves open and takes the rest from a grid. With everything open it is the whole
problem; with only the 1st of each month to start and end on, it is the paper's monthly problem.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise, product
from typing import Any, NamedTuple

import numpy as np
from pyomo.core import value

from ..problem import AWAY, Grid, Problem
from .parts import Expression, Formulation, StintTerms, total


class Dates(NamedTuple):
    """The days on which a stint may start and end, in rising order."""

    starts: Sequence[int]
    ends: Sequence[int]
    optional: bool = False


class Freedom(NamedTuple):
    """What the model may choose for one vessel."""

    dates: Mapping[tuple[int, int], Dates]
    """By slot and zone."""
    roads: Mapping[int, int]
    """By month, a road that is not open to choice."""


def full_freedom(problem: Problem, vessel: int) -> Freedom:
    days = problem.month_starts.tolist() if problem.whole_months else range(problem.days + 1)
    dates = {}
    for j, zone in product(range(2), problem.zones_of[vessel]):
        windows = problem.windows(vessel, zone, j)
        starts = [day for day in days if any(w.first_start <= day <= w.last_start for w in windows)]
        ends = [day for day in days if any(w.first_start + w.shortest <= day <= w.last_end for w in windows)]
        if starts and ends:
            dates[j, zone] = Dates(starts, ends, optional=True)
    return Freedom(dates, {})


class _Steps(NamedTuple):
    """Whether something has happened by each of a few days."""

    days: Sequence[int]
    happened: list[Expression]

    def by(self, day: int) -> Expression:
        i = bisect_right(self.days, day)
        return self.happened[i - 1] if i else 0

    def day(self) -> Expression:
        """The day on which it happens, or 0."""
        waits = (later - day for day, later in pairwise(self.days))
        return self.days[-1] * self.happened[-1] - total(n * x for n, x in zip(waits, self.happened, strict=False))


class _Stay(NamedTuple):
    """Days on which a vessel is on a road either all the time or not at all."""

    vessel: int
    start: int
    end: int
    there: Expression


def _is(expression: Expression, number: int) -> bool:
    return isinstance(expression, int) and expression == number


class RoadModel(Formulation):
    def __init__(self, problem: Problem, grid: Grid, freedoms: Mapping[int, Freedom]) -> None:
        super().__init__(problem, "roads")
        self._grid = grid
        self._freedoms = freedoms
        self._stays: dict[int, list[_Stay]] = defaultdict(list)
        self._steps: dict[tuple[int, int, int], tuple[_Steps, _Steps]] = {}
        for v in range(problem.vessels):
            if v in freedoms:
                self._add_choices(v, self._add_dates(v))
            else:
                self._add_given(v)
        for road, stays in self._stays.items():
            self._add_crowding(road, stays)
        self.add_goals()

    def _add_given(self, vessel: int) -> None:
        row, stints = self._grid[vessel], self.problem.stints(self._grid[vessel])
        for zone, start, end in stints:
            self.ground_days[vessel, zone].append(end - start)
            self.voyages[vessel, zone] = self.voyages.get((vessel, zone), 0) + 1
            for first, last in self.problem.by_month(start, end):
                self._stays[int(row[first])].append(_Stay(vessel, first, last, 1))
        self.sails[vessel] = int(bool(stints))

    def _add_steps(self, name: str, index: tuple[int, ...], days: Sequence[int], used: Expression) -> _Steps:
        happened = [*(self.binary(name, (*index, day)) for day in days[:-1]), used]
        for day, (earlier, later) in zip(days, pairwise(happened), strict=False):
            self.require(f"stays_{name}", (*index, day), earlier <= later)
        return _Steps(days, happened)

    def _add_dates(self, v: int) -> dict[int, list[tuple[_Steps, _Steps]]]:
        """Each stint as two rising steps: it has begun, it has ended."""
        by_zone, stints = defaultdict(list), {}
        for (j, zone), dates in self._freedoms[v].dates.items():
            index = (v, j, zone)
            used = self.binary("used", index) if dates.optional else 1
            begun = self._add_steps("begun", index, dates.starts, used)
            ended = self._add_steps("ended", index, dates.ends, used)
            windows = self.problem.windows(v, zone)
            shortest, longest = min(w.shortest for w in windows), max(w.longest for w in windows)
            # The calendar implies both, but not for fractions.
            for day in dates.ends:
                self.require("begins_first", (*index, day), ended.by(day) <= begun.by(day - shortest))
            for day in dates.starts:
                self.require("ends_in_time", (*index, day), begun.by(day) <= ended.by(day + longest))
            self._steps[index] = begun, ended
            by_zone[zone].append((begun, ended))
            stints[j, zone] = StintTerms(used, begun.day(), ended.day())
            self.ground_days[v, zone].append(ended.day() - begun.day())
        self.add_calendar(v, stints)
        return by_zone

    def _add_choices(self, v: int, by_zone: Mapping[int, list[tuple[_Steps, _Steps]]]) -> None:
        """Rule 2: one road a month, and the vessel is on it whenever it is on the ground."""
        problem, given = self.problem, self._freedoms[v].roads
        changes = (np.diff(problem.open[v]).any(axis=0) | np.diff(problem.pinned[v])).nonzero()[0] + 1
        by_month: dict[int, dict[int, Any]] = defaultdict(dict)
        on_pinned_day: dict[int, list[Expression]] = defaultdict(list)
        for zone, steps in by_zone.items():
            cuts = {*problem.month_starts.tolist(), *changes.tolist()}
            cuts.update(day for pair in steps for step in pair for day in step.days)
            for start, end in pairwise(sorted(cuts)):
                on_ground = total(b.by(start) - e.by(start) for b, e in steps if b.days[0] <= start < e.days[-1])
                if _is(on_ground, 0):
                    continue
                month = int(problem.month_of[start])
                roads = [given[month]] if month in given else problem.roads_of[zone]
                places = []
                for road in roads:
                    if problem.road_zone[road] == zone and problem.open[v, road, start]:
                        there = by_month[month][road] = 1 if month in given else self.binary("x", (v, road, month))
                        if not _is(on_ground, 1):
                            chosen, there = there, self.var("there", (v, road, start))
                            self.require("on_its_road", (v, road, start), there <= chosen)
                        places.append(there)
                        self._stays[road].append(_Stay(v, start, end, there))
                self.require("on_a_road", (v, zone, start), total(places) == on_ground)
                for day in range(start, end) if problem.pinned[v, start] else ():
                    on_pinned_day[day] += places
        for month, choices in by_month.items():
            self.require("one_road", (v, month), total(choices.values()) <= 1)
        for day in np.flatnonzero(problem.pinned[v]).tolist():
            self.require("pinned", (v, day), total(on_pinned_day[day]) >= 1)

    def _add_crowding(self, road: int, stays: list[_Stay]) -> None:
        """Rule 5. Between two arrivals or departures a road is at one level, a breakpoint of its crowding function."""
        problem = self.problem
        zone, factors = problem.road_zone[road], problem.factors.tolist()
        cuts = sorted({day for stay in stays for day in (stay.start, stay.end)})
        present = defaultdict(list)
        for stay in stays:
            for start in cuts[bisect_right(cuts, stay.start) - 1 : bisect_right(cuts, stay.end) - 1]:
                present[start].append(stay)
        for start, end in pairwise(cuts):
            certain = [stay.vessel for stay in present[start] if _is(stay.there, 1)]
            possible = [stay for stay in present[start] if not _is(stay.there, 1)]
            counts = range(len(certain), min(len(present[start]), problem.capacity) + 1)
            level = {k: self.binary("level", (road, start, k)) if possible else 1 for k in counts}
            self.require("one_level", (road, start), total(level.values()) == 1)
            factor: dict[int, Expression] = dict.fromkeys(
                certain, total(factors[k] * at_level for k, at_level in level.items())
            )
            shares = defaultdict(list)
            for v, _start, _end, there in possible:
                own = {k: self.var("share", (v, road, start, k)) for k in counts[1:]}
                self.require("at_a_level", (v, road, start), total(own.values()) == there)
                for k, share in own.items():
                    self.require("at_its_level", (v, road, start, k), share <= level[k])
                    shares[k].append(share)
                factor[v] = total(factors[k] * share for k, share in own.items())
            for k, at_level in shares.items():
                self.require("head_count", (road, start, k), total(at_level) == (k - len(certain)) * level[k])
            for v, own_factor in factor.items():
                tonnes = (end - start) * float(problem.rate_t[v, road, problem.month_of[start]])
                self.hauls[int(problem.quota[v, zone])].append(tonnes * own_factor)

    def start_from(self, grid: Grid) -> None:
        """Give the binaries the values of a grid that the freedoms allow, as a warm start."""
        problem, load = self.problem, self.problem.load(grid)
        stints = {v: problem.stints(grid[v]) for v in self._freedoms}
        for name, edge in (("used", 0), ("begun", 1), ("ended", 2)):
            for (v, j, zone, *day), variable in self.family(name).items():
                taken = j < len(stints[v]) and stints[v][j].zone == zone
                variable.value = int(taken and (not day or stints[v][j][edge] <= day[0]))
        for (v, road, month), variable in self.family("x").items():
            variable.value = int(road in grid[v, problem.days_of(month)])
        for (road, start, k), variable in self.family("level").items():
            variable.value = int(load[road, start] == k)

    def grid(self) -> Grid:
        """The loaded solution."""
        grid = self._grid.copy()
        grid[list(self._freedoms)] = AWAY
        for road, stays in self._stays.items():
            for v, start, end, there in stays:
                if v in self._freedoms and value(there) > 0.5:
                    grid[v, start:end] = road
        return grid
