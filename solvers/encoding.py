"""From a case to a problem, and from a grid back to a plan."""

from datetime import date
from itertools import groupby

import numpy as np

from ..model.case import Case
from ..model.plan import Activity, Entry, Plan
from ..model.problem import AWAY, Flags, Grid, Pattern, Problem, Window
from ..model.shore import shore_patterns


def _shore_needs(case: Case, vessel: str, voyages: int) -> list[tuple[int, ...]]:
    return sorted({tuple(pattern.needs(case, vessel)) for pattern in shore_patterns(case, vessel, voyages)})


def _patterns(case: Case, vessel: str, season: Flags) -> tuple[Pattern, ...]:
    """The shapes of the vessel's year. ``season[zone, day]`` says when it could be on the ground at all."""

    def slot(lead_days: int, tail_days: int) -> dict[int, Window]:
        windows = {}
        for z, zone in enumerate(case.zones):
            days = np.flatnonzero(season[z])
            if not len(days):
                continue
            transit, limit = case.transit(vessel, zone) or 0, case.day_limit(vessel, zone)
            start = max(int(days[0]), lead_days + transit)
            end = min(int(days[-1]) + 1, case.year_days - tail_days - transit)
            longest = min(case.type_of(vessel).endurance_days - 2 * transit, end - start, limit or case.year_days)
            if longest >= case.min_stint_days:
                windows[z] = Window(start, end - case.min_stint_days, end, case.min_stint_days, longest)
        return windows

    patterns = [Pattern(())]
    patterns += [Pattern((slot(lead, tail),)) for lead, tail in _shore_needs(case, vessel, 1)]
    patterns += [
        Pattern((slot(lead, tail), slot(lead, tail)), ashore) for lead, ashore, tail in _shore_needs(case, vessel, 2)
    ]
    return without_dominated(patterns)


def without_dominated(patterns: list[Pattern]) -> tuple[Pattern, ...]:
    """Drop the patterns that allow nothing, or nothing that another does not."""

    def within(inner: Window, outer: Window | None) -> bool:
        return outer is not None and (
            inner.first_start >= outer.first_start
            and inner.last_start <= outer.last_start
            and inner.last_end <= outer.last_end
            and inner.shortest >= outer.shortest
            and inner.longest <= outer.longest
        )

    def covers(outer: Pattern, inner: Pattern) -> bool:
        return (
            len(outer.slots) == len(inner.slots)
            and outer.ashore_days <= inner.ashore_days
            and all(
                within(w, wide.get(z))
                for wide, slot in zip(outer.slots, inner.slots, strict=True)
                for z, w in slot.items()
            )
        )

    kept: list[Pattern] = []
    for pattern in patterns:
        if all(pattern.slots) and not any(covers(other, pattern) for other in kept):
            kept = [other for other in kept if not covers(pattern, other)] + [pattern]
    return tuple(kept)


class Encoding:
    """The indices that a problem gives to the names of a case."""

    def __init__(self, case: Case, *, whole_months: bool = False) -> None:
        self.case = case
        self.vessels = list(case.vessels)
        self.zones = list(case.zones)
        self.roads = [(zone.name, road) for zone in case.zones.values() for road in zone.roads]
        fished = [(vessel.enterprise, zone) for vessel in case.vessels.values() for zone in self.zones]
        self.quotas = list(dict.fromkeys([*case.quotas_t, *fished]))
        self.problem = self._problem(whole_months)

    def _limit_days(self, vessel: str, zone: str) -> int:
        if self.case.transit(vessel, zone) is None:
            return 0
        limit = self.case.day_limit(vessel, zone)
        return self.case.year_days if limit is None else min(limit, self.case.year_days)

    def _problem(self, whole_months: bool) -> Problem:
        case = self.case
        shape = (len(self.vessels), len(self.zones))
        month_starts = np.array([*(case.day_of(date(case.year, month, 1)) for month in range(1, 13)), case.year_days])
        road_zone = np.array([self.zones.index(zone) for zone, _road in self.roads], dtype=np.int64)
        quota_index = {key: q for q, key in enumerate(self.quotas)}
        limit_days, transit_days, quota = (np.zeros(shape, dtype=np.int64) for _ in range(3))
        rate_t = np.zeros((*shape, 12))
        for v, vessel in enumerate(self.vessels):
            for z, zone in enumerate(self.zones):
                limit_days[v, z] = self._limit_days(vessel, zone)
                transit_days[v, z] = case.transit(vessel, zone) or 0
                quota[v, z] = quota_index[case.vessels[vessel].enterprise, zone]
                if limit_days[v, z] and case.zones[zone].roads:
                    rate_t[v, z] = [case.ground_rate_t(vessel, zone, month) for month in range(1, 13)]
        season = np.repeat(rate_t > 0, np.diff(month_starts), axis=2)
        cap_t = np.array([case.cap_t(*key) for key in self.quotas], dtype=np.float64)
        return Problem(
            month_starts=month_starts,
            factors=np.array([0.0, *case.factors]),
            road_zone=road_zone,
            rate_t=rate_t[:, road_zone],
            open=season[:, road_zone],
            transit_days=transit_days,
            limit_days=limit_days,
            quota=quota,
            cap_t=cap_t,
            pinned=np.zeros((len(self.vessels), case.year_days), dtype=bool),
            quota_zone=np.array([self.zones.index(zone) for _enterprise, zone in self.quotas], dtype=np.int64),
            floor_t=np.zeros_like(cap_t),
            keep_t=cap_t,
            price=np.ones_like(cap_t),
            day_cost=np.zeros(len(self.vessels)),
            voyage_cost=np.zeros(shape),
            whole_months=whole_months,
            most_vessels=len(self.vessels),
            patterns=tuple(_patterns(case, vessel, season[v]) for v, vessel in enumerate(self.vessels)),
        )

    def plan(self, grid: Grid) -> Plan:
        """The squid entries of a grid."""
        entries = []
        for vessel, row in zip(self.vessels, grid.tolist(), strict=True):
            day = 0
            for road, run in groupby(row):
                days = len(list(run))
                if road != AWAY:
                    dates = self.case.date_of(day), self.case.date_of(day + days - 1)
                    entries.append(Entry(vessel, Activity.SQUID, *dates, *self.roads[road]))
                day += days
        return Plan(tuple(entries))

    def grid(self, plan: Plan) -> Grid:
        grid = self.problem.empty_grid()
        for entry in plan.squid_only().entries:
            days = slice(self.case.day_of(entry.start), self.case.day_of(entry.end) + 1)
            grid[self.vessels.index(entry.vessel), days] = self.roads.index((entry.zone or "", entry.road or ""))
        return grid
