"""Works out what each vessel catches each day, with crowding and the quotas' cut-off."""

from collections import Counter, defaultdict
from datetime import date
from functools import cache, cached_property
from math import fsum
from typing import NamedTuple

from ..case import Case
from ..events import AbsenceKind
from ..fishery import Fishery, fishery_name
from ..history.reported import Report, Reported
from .roads import Occupancy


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
    """One vessel's day in a fishery. The two fields below are no part of the tuple, which unpacks as seven values."""

    species: str | None = None
    is_bycatch: bool = False
    """This catch was reported beside that of the fishery to which the day belongs, and is no ground day itself."""

    @cached_property
    def fishery(self) -> str:
        return fishery_name(self.zone, self.species)


_Haul = tuple[str, str | None, int, float]
"""A vessel, its road, the vessels on that road, and its possible tonnes. It is a plain tuple for speed."""


def crowding_factor(case: Case, road: str | None, vessels_on_road: int) -> float:
    """Return what multiplies the catch rate. An overfilled road has the last factor."""
    if road is None:
        return 1.0
    return case.factors[min(vessels_on_road, len(case.factors)) - 1]


def daily_catches(case: Case, occupancy: Occupancy, reported: Reported) -> list[GroundDay]:
    """Return every ground day and all bycatch in order of date.

    On the day a quota fills, its vessels share the rest in proportion. Reported catch is never cut off.
    """
    days = _reported_days(case, occupancy, reported)
    hauled_t: dict[tuple[str, str], float] = defaultdict(float)  # by enterprise and fishery, before the cut-off
    for past in days:
        hauled_t[case.vessels[past.vessel].enterprise, past.fishery] += past.catch_t

    cap_t = cache(case.cap_t)
    for (day, enterprise, name), hauls in sorted(_planned_hauls(case, occupancy, reported.until).items()):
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


def _reported_days(case: Case, occupancy: Occupancy, reported: Reported) -> list[GroundDay]:
    """Return the days that Actuals covers.

    A planned day without a row caught nothing, and a row counts even where the plan has the vessel elsewhere.
    """
    reports: dict[tuple[date, str], Report] = {}
    for (name, road, day), stays in occupancy.items():
        if day < reported.until:
            for stay in stays:
                reports[day, stay.vessel] = Report(day, stay.vessel, name, road, 0.0)
    for report in reported.ground_days:
        reports[report.day, report.vessel] = report

    fleet_on_road = Counter((report.fishery, report.road, report.day) for report in reports.values())
    days = []
    for report in reports.values():
        others = case.others_on(report.fishery, report.road, report.day)
        days.append(_as_reported(case, report, fleet_on_road[report.fishery, report.road, report.day] + others))
    for report in reported.bycatch:
        bycatch = _as_reported(case, report, vessels_on_road=0)
        bycatch.is_bycatch = True
        days.append(bycatch)
    return sorted(days, key=lambda day: (day.day, day.vessel))


def _as_reported(case: Case, report: Report, vessels_on_road: int) -> GroundDay:
    day, vessel, name, road, catch_t = report
    fishery = case.fisheries[name]
    ground_day = GroundDay(day, vessel, fishery.zone, road, vessels_on_road, catch_t, catch_t)
    _set_fishery(ground_day, fishery, name)
    return ground_day


def _planned_hauls(case: Case, occupancy: Occupancy, first_day: date) -> dict[tuple[date, str, str], list[_Haul]]:
    """Return the hauls from that day on, before any cut-off, by day, enterprise and fishery."""
    stops = {vessel: case.absences_of(vessel, AbsenceKind.STOPPED) for vessel in case.vessels}
    ground_rate_t = cache(case.ground_rate_t)
    hauls = defaultdict(list)
    for (fishery, road, day), stays in occupancy.items():
        if day < first_day:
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
