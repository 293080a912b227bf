"""The month model: plans of whole months, exactly, in a form that HiGHS proves in seconds.

Each vessel takes one of its listed years, and a crowding level in each month that it fishes. A *level* is the number of
the fleet's vessels on one road: a breakpoint of its crowding function. Alike roads have no names here, only a count at
each level, so the solver need not tell apart the plans that differ in names alone.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from pyomo.core import NonNegativeIntegers, value

from ..problem import AWAY, Grid, Problem
from .formulation import Expression, Formulation, total


class _Pool(NamedTuple):
    """A pool holds the roads of a fishery that are alike in one month."""

    month: int
    roads: list[int]
    vessels: list[int]
    """The roads are open to these vessels all month."""


def _pools(problem: Problem) -> list[_Pool]:
    pools: dict[object, _Pool] = {}
    for month, road in np.ndindex(12, problem.road_count):
        days = problem.days_of(month)
        vessels = np.flatnonzero(problem.open[:, road, days].all(axis=1))
        rate_t = problem.rate_t[vessels, road, month]
        traffic = problem.traffic[road, days]
        likeness = (month, problem.road_fishery[road], vessels.tobytes(), rate_t.tobytes(), traffic.tobytes())
        if likeness not in pools:
            pools[likeness] = _Pool(month, [], vessels.tolist())
        pools[likeness].roads.append(road)
    return [pool for pool in pools.values() if pool.vessels]


class MonthModel(Formulation):
    """It chooses ``year[vessel, year]``, ``x[vessel, pool, level]`` and ``roads_at_level[pool, level]``."""

    def __init__(self, problem: Problem, years: Sequence[Sequence[tuple[int, ...]]]) -> None:
        """``years[vessel]`` lists all that it can have, each as a fishery or AWAY for every month."""
        super().__init__(problem, "months")
        self._years = years
        self._pools = _pools(problem)
        # By vessel, fishery and month: the binaries of the years that fish there then, and those of the levels.
        self._year_binaries: dict[tuple[int, int, int], list[Expression]] = defaultdict(list)
        self._level_binaries: dict[tuple[int, int, int], list[Expression]] = defaultdict(list)
        for vessel in range(problem.vessel_count):
            self._add_years(vessel)
        for pool_number, pool in enumerate(self._pools):
            self._add_levels(pool_number, pool)
        for key, year_binaries in self._year_binaries.items():
            self.require("on_a_road", key, total(self._level_binaries[key]) == total(year_binaries))
        self.add_goals()

    def _add_years(self, vessel: int) -> None:
        """The vessel takes exactly one of its years, with that year's cost and days."""
        problem = self.problem
        years = self._years[vessel]
        binaries = [self.binary("year", (vessel, number)) for number in range(len(years))]
        self.require("one_year", vessel, total(binaries) == 1)
        first_road = np.array([*(roads[0] for roads in problem.roads_of), AWAY], dtype=np.int16)
        for year, is_chosen in zip(years, binaries, strict=True):
            row = first_road[list(year)][problem.month_of]
            outlay = problem.outlay(vessel, row)
            self.days.append(outlay.days * is_chosen)
            if outlay.cost:
                self.costs.append(outlay.cost * is_chosen)
            if outlay.days:
                self.sails.append(is_chosen)
            for month, fishery in enumerate(year):
                if fishery != AWAY:
                    self._year_binaries[vessel, fishery, month].append(is_chosen)

    def _add_levels(self, pool_number: int, pool: _Pool) -> None:
        """The vessels at a level fill a whole number of the pool's roads, and the pool has only so many."""
        problem = self.problem
        road = pool.roads[0]
        month = pool.month
        fishery = int(problem.road_fishery[road])
        traffic = problem.traffic[road, problem.days_of(month)]
        vessels = [vessel for vessel in pool.vessels if (vessel, fishery, month) in self._year_binaries]
        room = problem.capacity - traffic.max() if problem.has_crowding[road] else 1
        roads_in_use = []
        for level in range(1, min(len(vessels), room) + 1):
            binaries = [self.binary("x", (vessel, pool_number, level)) for vessel in vessels]
            hauls_t = problem.day_haul_t(np.array(vessels)[:, None], road, month, traffic + level).sum(axis=1)
            for vessel, haul_t, is_there in zip(vessels, hauls_t.tolist(), binaries, strict=True):
                self._level_binaries[vessel, fishery, month].append(is_there)
                self.add_hauls(int(problem.quota_of[vessel, fishery]), month, [haul_t * is_there])
            if problem.has_crowding[road]:
                road_count = self.var("roads_at_level", (pool_number, level), len(pool.roads), NonNegativeIntegers)
                self.require("head_count", (pool_number, level), total(binaries) == level * road_count)
                roads_in_use.append(road_count)
        self.require("roads", pool_number, total(roads_in_use) <= len(pool.roads))

    def start_from(self, grid: Grid) -> None:
        """Give the whole numbers the values of a grid of whole months, as a warm start."""
        problem = self.problem
        firsts = problem.month_starts[:-1]
        road_of = grid[:, firsts]  # [vessel, month]
        fleet_on_road = (problem.vessels_on_road(grid) - problem.traffic)[:, firsts]
        level_of = np.where(problem.has_crowding[:, None], fleet_on_road, 1)  # [road, month]
        year_of = [tuple(year) for year in problem.fishery_of(road_of).tolist()]
        for (vessel, number), variable in self.family("year").items():
            variable.value = int(self._years[vessel][number] == year_of[vessel])
        for (vessel, pool_number, level), variable in self.family("x").items():
            pool = self._pools[pool_number]
            road = road_of[vessel, pool.month]
            variable.value = int(road in pool.roads and level_of[road, pool.month] == level)
        for (pool_number, level), variable in self.family("roads_at_level").items():
            pool = self._pools[pool_number]
            variable.value = int((level_of[pool.roads, pool.month] == level).sum())

    def grid(self) -> Grid:
        """Give the loaded solution as a grid. Vessels that shared a road the month before stay together if they can."""
        problem = self.problem
        vessels_at = defaultdict(list)
        for (vessel, pool_number, level), variable in self.family("x").items():
            if value(variable) > 0.5:
                vessels_at[pool_number, level].append(vessel)

        road_of = np.full((problem.vessel_count, 12), AWAY, dtype=np.int16)
        free_roads = [list(pool.roads) for pool in self._pools]
        for (pool_number, level), vessels in sorted(vessels_at.items()):
            pool = self._pools[pool_number]
            road_before = road_of[:, pool.month - 1].tolist()
            vessels.sort(key=road_before.__getitem__)
            group_size = level if problem.has_crowding[pool.roads[0]] else len(vessels)
            for first in range(0, len(vessels), group_size):
                group = vessels[first : first + group_size]
                their_roads_before = [road_before[vessel] for vessel in group]
                road = max(free_roads[pool_number], key=their_roads_before.count)
                free_roads[pool_number].remove(road)
                road_of[group, pool.month] = road
        return np.ascontiguousarray(road_of[:, problem.month_of])
