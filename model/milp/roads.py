"""The road model: the rules exactly, to the day, with a binary for each vessel, road and month.

It decides whatever a ``Freedom`` leaves open and takes the rest from a grid. With everything open it is the whole
problem; with only the 1st of each month to start and end on, it is the paper's monthly problem.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from pyomo.core import value

from ..calendar.fit import fitted
from ..problem import AWAY, Grid, Problem
from .formulation import Expression, Formulation, total
from .freedom import Freedom, Visit
from .path import Edges, Path


class _Stay(NamedTuple):
    """Days on which a vessel is on a road either all the time or not at all."""

    vessel: int
    start: int
    end: int
    there: Expression


def _is(expression: Expression, number: int) -> bool:
    return isinstance(expression, int) and expression == number


def _changes(table: Any) -> list[int]:
    """The days on which a table, with days as its last axis, differs from the day before."""
    return list((np.flatnonzero(np.diff(np.atleast_2d(table)).any(axis=0)) + 1).tolist())


class RoadModel(Formulation):
    def __init__(self, problem: Problem, grid: Grid, freedoms: Mapping[int, Freedom]) -> None:
        super().__init__(problem, "roads")
        self._grid = grid
        self._freedoms = freedoms
        self._stays: dict[int, list[_Stay]] = defaultdict(list)
        self._choices: dict[tuple[int, int, int], dict[int, Expression]] = defaultdict(dict)
        """By vessel, stint and month, whether it takes each road. The stint is -1 where the vessel keeps one road."""
        for v in range(problem.vessel_count):
            if v in freedoms:
                self._add_free(v)
            else:
                self._add_given(v)
        for key, choices in self._choices.items():
            self.require("one_road", key, total(choices.values()) <= 1)
        for road, stays in self._stays.items():
            self._add_hauls(road, stays)
        self.add_goals()

    def _add_effort(self, vessel: int) -> None:
        """Of a vessel that keeps its dates."""
        cost, days = self.problem.outlay(vessel, self._grid[vessel])
        self.costs.append(cost)
        self.days.append(days)
        self.sails.append(int((self._grid[vessel] != AWAY).any()))

    def _add_given(self, vessel: int) -> None:
        row = self._grid[vessel]
        for _fishery, start, end in self.problem.stints(row):
            for first, last in self.problem.cut_at_months(start, end):
                self._stays[int(row[first])].append(_Stay(vessel, first, last, 1))
        self._add_effort(vessel)

    def _add_edge(self, name: str, index: tuple[int, int], days: Sequence[int], once: bool) -> dict[int, Expression]:
        chosen = {day: 1 if once and len(days) == 1 else self.binary(name, (*index, day)) for day in days}
        if once:
            self.require(f"{name}_once", index, total(chosen.values()) == 1)
        return chosen

    def _add_free(self, v: int) -> None:
        problem, freedom = self.problem, self._freedoms[v]
        edges = [
            Edges(*(self._add_edge(name, (v, j), days, freedom.in_order) for name, days in named))
            for j, visit in enumerate(freedom.visits)
            for named in [(("starts", visit.starts), ("ends", visit.ends))]
        ]
        on_pinned_day: dict[int, list[Expression]] = defaultdict(list)
        ground_days: dict[int, list[Expression]] = defaultdict(list)
        for j, (visit, own) in enumerate(zip(freedom.visits, edges, strict=True)):
            self._add_visit(v, j, visit, own, on_pinned_day)
            for sign, chosen in ((1, own.ends), (-1, own.starts)):
                ground_days[visit.fishery] += (sign * day * happens for day, happens in chosen.items())
        for day in np.flatnonzero(problem.pinned[v]).tolist():
            self.require("pinned", (v, day), total(on_pinned_day[day]) >= 1)
        if not freedom.has_dates:
            self._add_effort(v)
            return
        for fishery, days in ground_days.items():
            self.require("vessel_days", (v, fishery), total(days) <= int(problem.limit_days[v, fishery]))
        path, on_ground = Path(self, v, freedom, edges), total(map(total, ground_days.values()))
        self.days.append(path.sea_days if problem.flexible else on_ground)
        self.sails.append(path.sails)
        if problem.day_cost[v] or problem.transit_cost[v]:
            day_cost, transit_cost = float(problem.day_cost[v]), float(problem.transit_cost[v])
            self.costs.append(day_cost * on_ground + transit_cost * (path.sea_days - on_ground))

    def _choice(self, v: int, j: int, visit: Visit, road: int, day: int) -> Expression:
        """Whether the vessel takes the road. Where flexible stints may lie anywhere, each day has its own binary."""
        problem, month = self.problem, int(self.problem.month_of[day])
        if not problem.has_crowding[road]:
            return 1
        if problem.flexible and not self._freedoms[v].in_order:
            return self.binary("x_day", (v, road, day))
        key = v, j if problem.flexible else -1, month
        is_given = month in visit.roads and self._freedoms[v].in_order
        if road not in self._choices[key] or is_given:
            self._choices[key][road] = 1 if is_given else self.binary("x", (*key, road))
        return self._choices[key][road]

    def _add_visit(self, v: int, j: int, visit: Visit, edges: Edges, on_pinned_day: dict[int, list[Any]]) -> None:
        """The vessel is on one road whenever it is on the ground, and keeps it for the month."""
        problem, in_order = self.problem, self._freedoms[v].in_order
        levels = self.add_queue("on_ground", (v, j), edges.starts.items(), edges.ends.items())
        times = [time for time, _level in levels]
        cuts = {*times, *problem.month_starts.tolist(), *_changes(problem.open[v]), *_changes(problem.pinned[v])}
        before: dict[int, Expression] = {}
        for start, end in pairwise(sorted(int(day) for day in cuts if times[0] <= day <= times[-1])):
            is_certain = in_order and visit.starts[-1] <= start < visit.ends[0]
            on_ground = 1 if is_certain else levels[bisect_right(times, start) - 1][1]
            month, places = int(problem.month_of[start]), {}
            for road in [visit.roads[month]] if month in visit.roads else problem.roads_of[visit.fishery]:
                if problem.open[v, road, start]:
                    there = self._choice(v, j, visit, road, start)
                    if _is(there, 1):
                        there = on_ground
                    elif not is_certain and (in_order or not problem.flexible):
                        chosen, there = there, self.var("there", (v, j, road, start))
                        self.require("on_its_road", (v, j, road, start), there <= chosen)
                    places[road] = there
                    self._stays[road].append(_Stay(v, start, end, there))
            if not (len(places) == 1 and next(iter(places.values())) is on_ground):
                self.require("on_a_road", (v, j, start), total(places.values()) == on_ground)
            for road, was in before.items() if problem.flexible and not in_order else ():
                if start not in problem.month_starts:
                    stays = places.get(road, 0) + edges.ends.get(start, 0) >= was
                    self.require("keeps_its_road", (v, road, start), stays)
            before = places
            for day in range(start, end) if problem.pinned[v, start] else ():
                on_pinned_day[day] += places.values()

    def _add_hauls(self, road: int, stays: list[_Stay]) -> None:
        """Between two arrivals or departures a road is at one level, a breakpoint of its crowding function."""
        problem = self.problem
        quota = problem.quota_of[:, problem.road_fishery[road]].tolist()
        if not problem.has_crowding[road]:
            for v, start, end, there in stays:
                self.hauls[quota[v]].append(
                    (end - start) * float(problem.day_haul_t(v, road, problem.month_of[start], 0)) * there
                )
            return
        cuts = sorted({*(day for stay in stays for day in (stay.start, stay.end)), *_changes(problem.traffic[road])})
        present = defaultdict(list)
        for stay in stays:
            for start in cuts[bisect_right(cuts, stay.start) - 1 : bisect_right(cuts, stay.end) - 1]:
                present[start].append(stay)
        vessels, loads = np.arange(problem.vessel_count)[:, None, None], np.arange(problem.capacity + 1)
        day_t = problem.day_haul_t(vessels, road, np.arange(12)[:, None], loads)
        for start, end in pairwise(cuts):
            certain = [stay.vessel for stay in present[start] if _is(stay.there, 1)]
            possible = defaultdict(list)
            for stay in (stay for stay in present[start] if not _is(stay.there, 1)):
                possible[stay.vessel].append(stay.there)
            least = len(certain) + int(problem.traffic[road, start])
            counts = range(least, min(least + len(possible), problem.capacity) + 1)
            level = {k: self.binary("level", (road, start, k)) if possible else 1 for k in counts}
            self.require("one_level", (road, start), total(level.values()) == 1)
            at_level: list[tuple[int, Mapping[int, Expression]]] = [(v, level) for v in certain]
            for v, there in possible.items():
                own = {k: self.var("share", (v, road, start, k)) for k in counts[1:]}
                self.require("at_a_level", (v, road, start), total(own.values()) == total(there))
                for k, share in own.items():
                    self.require("at_its_level", (v, road, start, k), share <= level[k])
                at_level.append((v, own))
            for k in counts[1:]:
                heads = total(own[k] for _v, own in at_level[len(certain) :])
                self.require("head_count", (road, start, k), heads == (k - least) * level[k])
            for v, shares in at_level:
                tonnes = ((end - start) * day_t[v, problem.month_of[start]]).tolist()
                self.hauls[quota[v]] += (tonnes[k] * share for k, share in shares.items())

    def road_changes(self, firsts: Collection[int]) -> Expression:
        """How often vessels that keep their dates take another road within a stint, on these months' 1sts."""
        changes = []
        for v, freedom in self._freedoms.items():
            for j, visit in enumerate(freedom.visits):
                months = range(self.problem.month_of[visit.starts[0]], self.problem.month_of[visit.ends[0] - 1] + 1)
                taken = [self._choices.get((v, j if self.problem.flexible else -1, month), {}) for month in months]
                for month, (before, after) in zip(months[1:], pairwise(taken), strict=True):
                    if month not in firsts:
                        continue
                    changes.append(self.var("changes_road", (v, j, month)))
                    for road, now in after.items():
                        self.require("stays_put", (v, j, month, road), changes[-1] >= now - before.get(road, 0))
        return total(changes)

    def start_from(self, grid: Grid) -> None:
        """Give the binaries the values of a grid that the freedoms allow, as a warm start."""
        problem, load = self.problem, self.problem.vessels_on_road(grid)
        edges: dict[str, set[tuple[int, ...]]] = defaultdict(set)
        for v, freedom in self._freedoms.items():
            stints, fisheries = problem.stints(grid[v]), [visit.fishery for visit in freedom.visits]
            fit = fitted(problem.calendars[v], stints)
            firsts = {voyage.start for voyage in fit.voyages[problem.calendars[v].afloat_until >= 0 :]} if fit else ()
            for i, (fishery, start, end) in enumerate(stints):
                j = i if freedom.in_order else fisheries.index(fishery)
                edges["starts"].add((v, j, start))
                edges["ends"].add((v, j, end))
                edges["sails"].update([(v, j, start)] * (i in firsts))
                for day, road in enumerate(grid[v, start:end].tolist(), start):
                    edges["x"].add((v, j if problem.flexible else -1, problem.month_of[day], road))
                    edges["x_day"].add((v, road, day))
        for name in ("starts", "ends", "sails", "x", "x_day"):
            for index, variable in self.family(name).items():
                variable.value = int(index in edges[name])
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
