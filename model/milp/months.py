"""The month model: plans of whole months, exactly, in a form that HiGHS proves in seconds.

Each vessel takes one of its listed years, and a crowding level in each month that it fishes. Alike roads have no names
here, only a count at each level, so the solver need not tell apart the plans that differ in names alone.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from pyomo.core import NonNegativeIntegers, value

from ..problem import AWAY, Grid, Problem
from .formulation import Expression, Formulation, total


class _Pool(NamedTuple):
    """Roads that are alike in one month."""

    month: int
    roads: list[int]
    vessels: list[int]
    """Those to which they are open all month."""


def _pools(problem: Problem) -> list[_Pool]:
    alike: dict[object, _Pool] = {}
    for month, road in np.ndindex(12, problem.road_count):
        days = problem.days_of(month)
        vessels = np.flatnonzero(problem.open[:, road, days].all(axis=1))
        tables = problem.rate_t[vessels, road, month], problem.traffic[road, days]
        key = month, problem.road_fishery[road], *(table.tobytes() for table in (vessels, *tables))
        alike.setdefault(key, _Pool(month, [], vessels.tolist())).roads.append(road)
    return [pool for pool in alike.values() if pool.vessels]


class MonthModel(Formulation):
    def __init__(self, problem: Problem, years: Sequence[Sequence[tuple[int, ...]]]) -> None:
        """``years[vessel]`` lists all that it can have, each as a fishery or AWAY for every month."""
        super().__init__(problem, "months")
        self._years, self._pools = years, _pools(problem)
        self._in_year: dict[tuple[int, int, int], list[Expression]] = defaultdict(list)
        self._at_level: dict[tuple[int, int, int], list[Expression]] = defaultdict(list)
        """Both by vessel, fishery and month."""
        for v in range(problem.vessel_count):
            self._add_years(v)
        for p, pool in enumerate(self._pools):
            self._add_levels(p, pool)
        for key, chosen in self._in_year.items():
            self.require("on_a_road", key, total(self._at_level[key]) == total(chosen))
        self.add_goals()

    def _add_years(self, v: int) -> None:
        problem, chosen = self.problem, [self.binary("year", (v, i)) for i in range(len(self._years[v]))]
        first_road = np.array([*(roads[0] for roads in problem.roads_of), AWAY], dtype=np.int16)
        self.require("one_year", v, total(chosen) == 1)
        for year, takes in zip(self._years[v], chosen, strict=True):
            cost, days = problem.outlay(v, first_road[list(year)][problem.month_of])
            self.costs += [cost * takes] * bool(cost)
            self.days.append(days * takes)
            self.sails += [takes] * bool(days)
            for month, fishery in enumerate(year):
                if fishery != AWAY:
                    self._in_year[v, fishery, month].append(takes)

    def _add_levels(self, p: int, pool: _Pool) -> None:
        """A level is a number of the fleet's vessels on one road: a breakpoint of its crowding function."""
        problem, road, month = self.problem, pool.roads[0], pool.month
        fishery, traffic = int(problem.road_fishery[road]), problem.traffic[road, problem.days_of(month)]
        vessels = [v for v in pool.vessels if (v, fishery, month) in self._in_year]
        most = min(len(vessels), problem.capacity - traffic.max() if problem.has_crowding[road] else 1)
        roads = []
        for k in range(1, most + 1):
            there = [self.binary("x", (v, p, k)) for v in vessels]
            hauls_t = problem.day_haul_t(np.array(vessels)[:, None], road, month, traffic + k).sum(axis=1).tolist()
            for v, haul_t, is_there in zip(vessels, hauls_t, there, strict=True):
                self._at_level[v, fishery, month].append(is_there)
                self.hauls[int(problem.quota_of[v, fishery])].append(haul_t * is_there)
            if problem.has_crowding[road]:
                roads.append(self.var("roads_at_level", (p, k), len(pool.roads), NonNegativeIntegers))
                self.require("head_count", (p, k), total(there) == k * roads[-1])
        self.require("roads", p, total(roads) <= len(pool.roads))

    def start_from(self, grid: Grid) -> None:
        """Give the whole numbers the values of a grid of whole months, as a warm start."""
        problem, roads = self.problem, grid[:, self.problem.month_starts[:-1]]
        years = [tuple(year) for year in problem.fishery_of(roads).tolist()]
        own = np.maximum(problem.vessels_on_road(grid) - problem.traffic, ~problem.has_crowding[:, None])[
            :, problem.month_starts[:-1]
        ]
        for (v, i), variable in self.family("year").items():
            variable.value = int(self._years[v][i] == years[v])
        for (v, p, k), variable in self.family("x").items():
            month, alike, _vessels = self._pools[p]
            variable.value = int(roads[v, month] in alike and own[roads[v, month], month] == k)
        for (p, k), variable in self.family("roads_at_level").items():
            variable.value = int((own[self._pools[p].roads, self._pools[p].month] == k).sum())

    def grid(self) -> Grid:
        """The loaded solution. Vessels that shared a road the month before stay together where they can."""
        problem, roads = self.problem, np.full((self.problem.vessel_count, 12), AWAY, dtype=np.int16)
        at_level = defaultdict(list)
        for (v, p, k), variable in self.family("x").items():
            if value(variable) > 0.5:
                at_level[p, k].append(v)
        free = [list(pool.roads) for pool in self._pools]
        for (p, k), vessels in sorted(at_level.items()):
            month, before = self._pools[p].month, roads[:, self._pools[p].month - 1].tolist()
            vessels.sort(key=before.__getitem__)
            size = k if problem.has_crowding[self._pools[p].roads[0]] else len(vessels)
            for first in range(0, len(vessels), size):
                company = vessels[first : first + size]
                roads[company, month] = road = max(free[p], key=[before[v] for v in company].count)
                free[p].remove(road)
        return np.ascontiguousarray(roads[:, problem.month_of])
