"""The monthly MILP as the methods solve it: with all four goals, a warm start, and perhaps with alike roads pooled.

``monthly.py`` has the model itself. Where several roads are alike in a month, a solver wastes most of its time on plans
that differ in the roads' names alone. So unless a user's constraints speak of those names, the first road of such a
*pool* stands for them all, and its ``level`` counts how many of them are at each level.
"""

from collections import defaultdict
from dataclasses import replace

import numpy as np
from pyomo.core import NonNegativeIntegers, UnitInterval

from ..problem import Grid, Problem
from .formulation import Expression, Formulation, total
from .monthly_data import monthly_model
from .named import grid_of_months

_Pools = dict[tuple[int, int], list[int]]
"""This gives the roads of each pool, by its first road and its month."""


def _pools(problem: Problem) -> _Pools:
    pools = defaultdict(list)
    for month, road in np.ndindex(12, problem.road_count):
        days = problem.days_of(month)
        vessels = np.flatnonzero(problem.open_all_month[:, road, month])
        rate_t = problem.rate_t[vessels, road, month]
        traffic = problem.traffic[road, days]
        pools[month, problem.road_fishery[road], vessels.tobytes(), rate_t.tobytes(), traffic.tobytes()].append(road)
    return {(roads[0], month): roads for (month, *_likeness), roads in pools.items() if len(roads) > 1}


class MonthModel(Formulation):
    def __init__(self, problem: Problem, *, for_user: bool = False) -> None:
        """``for_user`` keeps every road's name and the exact ``catch``, for constraints that are to be added."""
        self._pools = {} if for_user else _pools(problem)
        is_open = problem.open.copy()
        for (_first_road, month), roads in self._pools.items():
            is_open[:, roads[1:], problem.days_of(month)] = False
        super().__init__(problem, monthly_model(replace(problem, open=is_open)))
        self._count_roads_in_pools()
        if for_user:
            self._add_catches()
        else:
            self._add_hauls()
            self.model.x.domain = UnitInterval  # it is a sum of binaries anyway, and HiGHS is quicker without more
        self._add_outlays()
        self._add_month_counts()
        self.add_goals()

    def _count_roads_in_pools(self) -> None:
        model = self.model
        for (road, month), roads in self._pools.items():
            road_month = *self.problem.names.roads[road], month + 1
            if road_month in model.road_months:
                model.one_level[road_month] = model.one_level[road_month].body <= len(roads)
                for level in model.levels_of[road_month]:
                    model.level[*road_month, level].domain = NonNegativeIntegers

    def _add_catches(self) -> None:
        """Pay the goals for ``catch``, so that the LP feels a user's limits on it. There must be one price season."""
        for quota, index in enumerate(self.problem.names.quotas):
            self.add_hauls(quota, 0, [self.model.catch[index]])

    def _add_hauls(self) -> None:
        """Pay the goals for the hauls month by month. They make their own cut-off, so ``catch`` is not needed."""
        model, names = self.model, self.problem.names
        for constraint in (model.hauled, model.within_haul, model.within_cap, model.lands_haul, model.lands_cap):
            constraint.deactivate()
        enterprise_of = {vessel: owner for owner, fleet in model.fleet_of.items() for vessel in fleet}
        quota_number = {index: quota for quota, index in enumerate(names.quotas)}
        for index, is_there in model.at_level.items():
            vessel, fishery, _road, month, _level = index
            self.add_hauls(quota_number[enterprise_of[vessel], fishery], month - 1, [model.haul_t[index] * is_there])

    def _add_outlays(self) -> None:
        model = self.model
        self.costs += [model.cost[stint] / self.problem.unit * model.stint[stint] for stint in model.stints]
        self.days += [days for days in model.ground_days.values() if not days.fixed]
        self.sails += [model.layout[layout] for layout in model.layouts if model.most_voyages[layout] > 0]

    def _add_month_counts(self) -> None:
        """Round each limit on vessel-days down to whole months. This excludes no plan, and shortens the proofs."""
        model = self.model
        months_by_stint: dict[tuple[str, str], list[Expression]] = defaultdict(list)
        for vessel, fishery, first, last in model.stints:
            months_by_stint[vessel, fishery].append((last - first + 1) * model.stint[vessel, fishery, first, last])
        for (vessel, fishery), months in months_by_stint.items():
            lengths = [
                model.days_in[month] for month in model.months if not model.ground_days[vessel, fishery, month].fixed
            ]
            most_months = int((np.cumsum(sorted(lengths)) <= model.vessel_days[vessel, fishery]).sum())
            if most_months < len(lengths):
                self.require("month_count", (vessel, fishery), total(months) <= most_months)

    def start_from(self, grid: Grid) -> None:
        """Give ``stint`` the values of a grid of whole months, as a warm start. The solver chooses the roads anew."""
        problem, names = self.problem, self.problem.names
        made = set()
        for name, row in zip(names.vessels, grid, strict=True):
            for fishery, start, end in problem.stints(row):
                made.add((name, names.fisheries[fishery], problem.month_of[start] + 1, problem.month_of[end - 1] + 1))
        for stint, is_made in self.model.stint.items():
            if not is_made.fixed:
                is_made.value = int(stint in made)

    def grid(self) -> Grid:
        """Give the loaded solution as a grid."""
        problem = self.problem
        chosen = [index for index, is_there in self.model.at_level.items() if is_there.value > 0.5]
        grid = grid_of_months(problem, [(vessel, fishery, road, month) for vessel, fishery, road, month, _k in chosen])
        level_of = {(vessel, month - 1): level for vessel, _fishery, _road, month, level in chosen}
        for (first_road, month), roads in self._pools.items():  # they come in the order of the months
            vessels_at = defaultdict(list)
            for vessel in np.flatnonzero(grid[:, problem.month_starts[month]] == first_road).tolist():
                vessels_at[level_of[problem.names.vessels[vessel], month]].append(vessel)
            self._name_roads(grid, month, roads, vessels_at)
        return grid

    def _name_roads(self, grid: Grid, month: int, roads: list[int], vessels_at: dict[int, list[int]]) -> None:
        """Share out a pool's vessels, level by level. Those that shared a road the month before stay together."""
        road_before = grid[:, self.problem.month_starts[month] - 1].tolist()
        free_roads = list(roads)
        for level, vessels in sorted(vessels_at.items()):
            vessels.sort(key=road_before.__getitem__)
            for first in range(0, len(vessels), level):
                group = vessels[first : first + level]
                road = max(free_roads, key=[road_before[vessel] for vessel in group].count)
                free_roads.remove(road)
                grid[group, self.problem.days_of(month)] = road
