"""Works out the sets and parameters of the monthly MILP from a problem, and makes the model with them."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from pyomo.core import ConcreteModel, Set

from ..calendar.tables import FEWEST_VOYAGES, FIRST_SAILING, LAST_HOME, MOST_VOYAGES, NEVER, REPAIR_BETWEEN
from ..problem import Problem
from .monthly import MONTHLY
from .named import fix_at_zero
from .path import ready_time, sailing_time


class _Voyage(NamedTuple):
    """A stint of whole months, counted from 0, with the days of the voyage that holds it."""

    fishery: int
    first_month: int
    last_month: int
    ground_days: int
    transit_days: int
    sailing_day: int
    home_day: int


def _voyages(problem: Problem, vessel: int) -> Iterator[_Voyage]:
    """Give each stint that keeps the rules by itself."""
    calendar = problem.calendars[vessel]
    month_starts = problem.month_starts.tolist()
    for fishery in problem.fisheries_of[vessel]:
        has_open_road = np.asarray(problem.open_all_month[vessel, problem.roads_of[fishery]].any(axis=0))
        transit_days = int(calendar.transit[fishery])
        for first in range(12):
            sailing_day = month_starts[first] - transit_days
            if sailing_day < 0:
                continue
            latest_home = min(calendar.latest_home[sailing_day], problem.day_count)
            for last in range(first, 12):
                days = month_starts[last + 1] - month_starts[first]
                home_day = month_starts[last + 1] + transit_days
                if not has_open_road[last] or home_day > latest_home or days > problem.limit_days[vessel, fishery]:
                    break
                if days >= calendar.min_stint_days:
                    yield _Voyage(fishery, first, last, days, transit_days, sailing_day, home_day)


def _has_room_for(way: list[int], voyage: _Voyage) -> bool:
    return way[MOST_VOYAGES] > 0 and way[FIRST_SAILING] <= voyage.sailing_day and voyage.home_day <= way[LAST_HOME]


class _Data:
    """Gathers the members of each set, and the entries of each indexed set and parameter, under the model's names."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._names = problem.names
        self._in_a_stint = np.zeros((problem.vessel_count, problem.fishery_count, 12), dtype=bool)
        self.members: dict[str, list[Any]] = defaultdict(list)
        self.entries: dict[str, dict[Any, Any]] = defaultdict(dict)
        self._add_names_and_quotas()
        for vessel in range(problem.vessel_count):
            self._add_year(vessel)
        self._add_roads()

    def _in_money(self, value: float) -> float:
        """Undo the problem's scale, and the rounding in the last digits that came with it."""
        return float(f"{value * self._problem.unit:.14g}")

    def _add_names_and_quotas(self) -> None:
        problem, names, entries = self._problem, self._names, self.entries
        self.members.update(
            vessels=list(names.vessels),
            enterprises=names.enterprises,
            fisheries=list(names.fisheries),
            roads=list(names.roads),
        )
        entries["days_in"] = dict(enumerate(np.diff(problem.month_starts).tolist(), 1))
        for fishery, name in enumerate(names.fisheries):
            entries["roads_of"][name] = [names.roads[road][1] for road in problem.roads_of[fishery]]
            entries["price"][name] = self._in_money(problem.quotas.fishery_price[fishery])
        caps_t = dict(zip(names.quotas, problem.quotas.cap_t.tolist(), strict=True))
        for enterprise in names.enterprises:
            entries["fleet_of"][enterprise] = []
            for name in names.fisheries:
                entries["cap_t"][enterprise, name] = caps_t.get((enterprise, name), 0.0)
                entries["most_haul_t"][enterprise, name] = 0.0
        for vessel, name in enumerate(names.vessels):
            entries["fleet_of"][names.quotas[problem.quota_of[vessel, 0]][0]].append(name)

    def _add_year(self, vessel: int) -> None:
        """Add a vessel's layouts, which are the ways of its calendar, and the stints that some layout has room for."""
        problem, entries = self._problem, self.entries
        name = self._names.vessels[vessel]
        calendar = problem.calendars[vessel]
        voyages = list(_voyages(problem, vessel))
        last_sailing_day = max((voyage.sailing_day for voyage in voyages), default=-1)
        before_repair = [voyage for voyage in voyages if calendar.ready[1, voyage.home_day] <= last_sailing_day]

        ways: dict[tuple[str, int], list[int]] = {}
        for way in calendar.ways.tolist():
            candidates = before_repair if way[REPAIR_BETWEEN] else voyages
            if way[MOST_VOYAGES] == 0 or any(_has_room_for(way, voyage) for voyage in candidates):
                layout = name, len(ways) + 1
                ways[layout] = way
                entries["fewest_voyages"][layout] = way[FEWEST_VOYAGES]
                entries["most_voyages"][layout] = way[MOST_VOYAGES]
                entries["repair_between"][layout] = way[REPAIR_BETWEEN]
        self.members["layouts"] += ways
        entries["layouts_of"][name] = list(ways)

        entries["stints_of"][name] = []
        for fishery_name in self._names.fisheries:
            entries["vessel_days"][name, fishery_name] = 0
        for voyage in voyages:
            layouts = [layout for layout, way in ways.items() if _has_room_for(way, voyage)]
            if layouts:
                repair_may_follow = voyage in before_repair and any(ways[layout][REPAIR_BETWEEN] for layout in layouts)
                self._add_stint(vessel, voyage, layouts, repair_may_follow)
        sailing_days = {entries["sails_on"][stint] for stint in entries["stints_of"][name]}
        self.members["sailing_days"] += [(name, day) for day in sorted(sailing_days)]
        pinned_months = np.unique(problem.month_of[problem.pinned[vessel]]).tolist()
        self.members["pinned_months"] += [(name, month + 1) for month in pinned_months]

    def _add_stint(self, vessel: int, voyage: _Voyage, layouts: list[tuple[str, int]], repair_may_follow: bool) -> None:
        problem, entries = self._problem, self.entries
        vessel_name = self._names.vessels[vessel]
        fishery_name = self._names.fisheries[voyage.fishery]
        stint = vessel_name, fishery_name, voyage.first_month + 1, voyage.last_month + 1
        self._in_a_stint[vessel, voyage.fishery, voyage.first_month : voyage.last_month + 1] = True
        self.members["stints"].append(stint)
        entries["stints_of"][vessel_name].append(stint)
        entries["layouts_with"][stint] = layouts
        entries["vessel_days"][vessel_name, fishery_name] = int(problem.limit_days[vessel, voyage.fishery])
        cost = problem.day_cost[vessel] * voyage.ground_days + problem.transit_cost[vessel] * 2 * voyage.transit_days
        entries["cost"][stint] = self._in_money(cost)

        ready_day, repaired_day = problem.calendars[vessel].ready[:, voyage.home_day].clip(max=NEVER).tolist()
        entries["sails_on"][stint] = sailing_time(voyage.sailing_day, voyage.transit_days)
        entries["ready_on"][stint] = ready_time(ready_day, voyage.home_day, voyage.transit_days)
        if repair_may_follow:
            self.members["stints_before_repair"].append(stint)
            entries["repaired_on"][stint] = ready_time(repaired_day, voyage.home_day, voyage.transit_days)

    def _add_roads(self) -> None:
        """Add each road's months and levels, and what each vessel would haul there."""
        problem, names, entries = self._problem, self._names, self.entries
        best_haul_t = np.zeros(self._in_a_stint.shape)
        for road, month in np.ndindex(problem.road_count, 12):
            fishery = problem.road_fishery[road]
            vessels = np.flatnonzero(problem.open_all_month[:, road, month] & self._in_a_stint[:, fishery, month])
            if not len(vessels):
                continue
            road_month = *names.roads[road], month + 1
            vessel_names = [names.vessels[vessel] for vessel in vessels.tolist()]
            traffic = problem.traffic[road, problem.days_of(month)]
            levels = [1]
            if problem.has_crowding[road]:
                levels = list(range(1, min(len(vessels), problem.capacity - int(traffic.max())) + 1))
                self.members["road_levels"] += [(*road_month, level) for level in levels]
            self.members["road_months"].append(road_month)
            self.members["places"] += [(name, *road_month) for name in vessel_names]
            entries["open_to"][road_month] = vessel_names
            entries["levels_of"][road_month] = levels
            for level in levels:
                hauls_t = problem.day_haul_t(vessels[:, None], road, month, traffic + level).sum(axis=1)
                best_haul_t[vessels, fishery, month] = np.maximum(best_haul_t[vessels, fishery, month], hauls_t)
                for name, haul_t in zip(vessel_names, hauls_t.tolist(), strict=True):
                    entries["haul_t"][name, *road_month, level] = haul_t
        self.members["place_levels"] = list(entries["haul_t"])
        for vessel, fishery in np.ndindex(problem.quota_of.shape):
            quota = names.quotas[int(problem.quota_of[vessel, fishery])]
            entries["most_haul_t"][quota] += float(best_haul_t[vessel, fishery].sum())


def monthly_model(problem: Problem) -> ConcreteModel:
    """Make the monthly MILP of a problem that has no flexible voyages, and no voyage under way."""
    data = _Data(problem)
    sets = {name: {None: members} for name, members in data.members.items()}
    for component in MONTHLY.component_objects(Set):
        if not component.is_indexed():
            sets.setdefault(component.local_name, {None: []})
    model = MONTHLY.create_instance({None: sets | data.entries})

    fished_months = {(vessel, fishery, month) for vessel, fishery, _road, month in model.places}
    fix_at_zero(model.x, but_for=model.places)
    fix_at_zero(model.ground_days, but_for=fished_months)
    can_be_hauled = {quota for quota, most_t in data.entries["most_haul_t"].items() if most_t > 0}
    can_be_landed = {quota for quota in can_be_hauled if model.cap_t[quota] > 0}
    fix_at_zero(model.catch, but_for=can_be_landed)
    return model
