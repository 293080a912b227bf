"""Works out what each vessel catches each day, with crowding and the quotas' cut-off."""

from collections import Counter, defaultdict
from datetime import date
from functools import cache, cached_property
from math import fsum
from typing import NamedTuple

from ..case import Case
from ..events import AbsenceKind
from ..fishery import Fishery, fishery_name
from ..plan import Plan
from .roads import Occupancy
from .year import DAY


class _GroundDayFields(NamedTuple):
    day: date
    vessel: str
    zone: str
    road: str | None
    vessels_on_road: int
    """It includes other companies' vessels. Where there are no roads, it counts the plan's vessels in the fishery."""
    possible_t: float
    """The catch before the quota's cut-off."""
    catch_t: float


class GroundDay(_GroundDayFields):
    """One vessel's day in a fishery. The species is no part of the tuple, which programs unpack as seven values."""

    species: str | None = None

    @cached_property
    def fishery(self) -> str:
        return fishery_name(self.zone, self.species)


class _Report(NamedTuple):
    """Where a vessel was on a day that the log covers, and what it caught."""

    fishery: str
    road: str | None
    catch_t: float


_Haul = tuple[str, str | None, int, float]
"""A vessel, its road, the vessels on that road, and its possible tonnes. It is a plain tuple for speed."""


def crowding_factor(case: Case, road: str | None, vessels_on_road: int) -> float:
    """Return what multiplies the catch rate. An overfilled road has the last factor."""
    if road is None:
        return 1.0
    return case.factors[min(vessels_on_road, len(case.factors)) - 1]


def actuals_until(case: Case, plan: Plan) -> date:
    """Return the day before which the real catch replaces the planned one. The log may end before the frozen days."""
    if plan.frozen_before is None:
        return date.min
    logged_days = [actual.day for actual in case.actuals if actual.day < plan.frozen_before]
    return max(logged_days) + DAY if logged_days else date.min


def ground_days(case: Case, occupancy: Occupancy, logged_until: date) -> list[GroundDay]:
    """Return every ground day in order of date. On the day a quota fills, its vessels share the rest in proportion."""
    days = _logged_days(case, occupancy, logged_until)
    hauled_t: dict[tuple[str, str], float] = defaultdict(float)  # by enterprise and fishery, before the cut-off
    for logged in days:
        hauled_t[case.vessels[logged.vessel].enterprise, logged.fishery] += logged.catch_t

    cap_t = cache(case.cap_t)
    for (day, enterprise, name), hauls in sorted(_planned_hauls(case, occupancy, logged_until).items()):
        left_t = max(0.0, cap_t(enterprise, name) - hauled_t[enterprise, name])
        total_t = fsum([possible_t for _vessel, _road, _vessels_on_road, possible_t in hauls])
        share = 1.0 if total_t <= left_t else left_t / total_t
        hauled_t[enterprise, name] += total_t
        fishery = case.fisheries[name]
        for vessel, road, vessels_on_road, possible_t in hauls:
            ground_day = GroundDay(day, vessel, fishery.zone, road, vessels_on_road, possible_t, possible_t * share)
            _set_fishery(ground_day, fishery, name)
            days.append(ground_day)
    return days


def _set_fishery(ground_day: GroundDay, fishery: Fishery, name: str) -> None:
    """Set what is no part of the tuple. The name is set too, since working it out for each day would be slow."""
    ground_day.species = fishery.species
    ground_day.fishery = name


def _logged_days(case: Case, occupancy: Occupancy, logged_until: date) -> list[GroundDay]:
    """Return the ground days that the log covers.

    A planned day without a row caught nothing, and a row counts even where the plan had the vessel elsewhere.
    """
    reports: dict[tuple[date, str], _Report] = {}
    for (name, road, day), stays in occupancy.items():
        if day < logged_until:
            for stay in stays:
                reports[day, stay.vessel] = _Report(name, road, 0.0)
    for actual in case.actuals:
        if actual.day < logged_until:
            reports[actual.day, actual.vessel] = _Report(actual.fishery, actual.road, actual.catch_t)

    fleet_on_road = Counter((report.fishery, report.road, day) for (day, _vessel), report in reports.items())
    days = []
    for (day, vessel), (name, road, catch_t) in sorted(reports.items()):
        fishery = case.fisheries[name]
        vessels_on_road = fleet_on_road[name, road, day] + case.others_on(name, road, day)
        ground_day = GroundDay(day, vessel, fishery.zone, road, vessels_on_road, catch_t, catch_t)
        _set_fishery(ground_day, fishery, name)
        days.append(ground_day)
    return days


def _planned_hauls(case: Case, occupancy: Occupancy, logged_until: date) -> dict[tuple[date, str, str], list[_Haul]]:
    """Return the hauls after the log, before any cut-off, by day, enterprise and fishery."""
    stops = {vessel: case.absences_of(vessel, AbsenceKind.STOPPED) for vessel in case.vessels}
    ground_rate_t = cache(case.ground_rate_t)
    hauls = defaultdict(list)
    for (fishery, road, day), stays in occupancy.items():
        if day < logged_until:
            continue
        vessels_on_road = len(stays) + case.others_on(fishery, road, day)
        factor = crowding_factor(case, road, vessels_on_road)
        for stay in stays:
            vessel = stay.vessel
            if stops[vessel] and any(stop.start <= day <= stop.end for stop in stops[vessel]):
                possible_t = 0.0
            else:
                possible_t = ground_rate_t(vessel, fishery, day.month, road, factor)
            hauls[day, case.vessels[vessel].enterprise, fishery].append((vessel, road, vessels_on_road, possible_t))
    return hauls
