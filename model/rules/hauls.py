"""Rules on the roads and the quotas: who is where each day, and what each catches there."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from functools import cache, cached_property
from math import fsum
from typing import NamedTuple

from ...language import msg
from ..case import Case
from ..events import AbsenceKind
from ..fishery import fishery_name
from ..plan import Entry, Plan
from .year import Violation, broken


class _Haul(NamedTuple):
    day: date
    vessel: str
    zone: str
    road: str | None
    vessels_on_road: int
    """Other companies' included. Where there are no roads, the plan's vessels in the fishery."""
    possible_t: float
    """Before the quota's cut-off."""
    catch_t: float


class GroundDay(_Haul):
    """One vessel's day in a fishery. The species is no part of the tuple, which programs unpack as seven values."""

    species: str | None = None

    @cached_property
    def fishery(self) -> str:
        return fishery_name(self.zone, self.species)


Occupancy = dict[tuple[str, str | None, date], list[Entry]]
"""By fishery, road and day."""


def _ground_day(case: Case, day: date, vessel: str, fishery: str, *haul: object) -> GroundDay:
    own = case.fisheries[fishery]
    made = GroundDay._make((day, vessel, own.zone, *haul))
    made.species, made.fishery = own.species, fishery
    return made


def occupancy(entries: Iterable[Entry]) -> Occupancy:
    """A vessel entered twice for a day counts once."""
    on_road = defaultdict(list)
    seen = set()
    for entry in entries:
        if fishery := entry.fishery:
            for day in entry.dates():
                if (entry.vessel, day) not in seen:
                    seen.add((entry.vessel, day))
                    on_road[fishery, entry.road, day].append(entry)
    return on_road


def _overfilled(case: Case, on_road: Occupancy, since: date) -> list[list[tuple[str, str | None, date]]]:
    """Each run of days on which one road holds too many."""
    runs: list[list[tuple[str, str | None, date]]] = []
    for fishery, road, day in sorted(place for place in on_road if place[1] is not None and place[2] >= since):
        if len(on_road[fishery, road, day]) + case.others_on(fishery, road, day) > len(case.factors):
            if not runs or runs[-1][-1] != (fishery, road, day - timedelta(days=1)):
                runs.append([])
            runs[-1].append((fishery, road, day))
    return runs


def capacity(case: Case, on_road: Occupancy, since: date) -> Iterator[Violation]:
    for run in _overfilled(case, on_road, since):
        (fishery, road, day), others = run[0], case.others_on(*run[0])
        count = len(on_road[run[0]]) + others
        values = {"road": road, "zone": fishery, "count": count, "day": day, "most": len(case.factors)}
        if others:
            text = msg(
                "Road {road} of {zone} has {count} vessels from {day}, with {others} of other companies; "
                "it holds {most}.",
                others=others,
                **values,
            )
        else:
            text = msg("Road {road} of {zone} has {count} vessels from {day}; it holds {most}.", **values)
        yield broken("capacity", list(dict.fromkeys(entry for place in run for entry in on_road[place])), text)


def actuals_until(case: Case, plan: Plan) -> date:
    """The day before which the real catch replaces the planned one: the log may end before the frozen days do."""
    logged = [actual.day for actual in case.actuals if plan.frozen_before and actual.day < plan.frozen_before]
    return max(logged) + timedelta(days=1) if logged else date.min


def _logged_days(case: Case, on_road: Occupancy, until: date) -> list[GroundDay]:
    """A planned day without a row caught nothing, and a row counts even where the plan had the vessel elsewhere."""
    where = {(day, e.vessel): (f, road, 0.0) for (f, road, day), there in on_road.items() if day < until for e in there}
    where |= {(a.day, a.vessel): (a.fishery, a.road, a.catch_t) for a in case.actuals if a.day < until}
    count = Counter((day, f, road) for (day, _vessel), (f, road, _t) in where.items())
    return [
        _ground_day(case, day, vessel, f, road, count[day, f, road] + case.others_on(f, road, day), tonnes, tonnes)
        for (day, vessel), (f, road, tonnes) in sorted(where.items())
    ]


def haul(case: Case, on_road: Occupancy, logged_until: date) -> list[GroundDay]:
    """In order of date. On the day a quota fills, its vessels share what is left in proportion."""
    days = _logged_days(case, on_road, logged_until)
    caught_t: dict[tuple[str, str], float] = defaultdict(float)
    for logged in days:
        caught_t[case.vessels[logged.vessel].enterprise, logged.fishery] += logged.catch_t
    stops = {vessel: case.absences_of(vessel, AbsenceKind.STOPPED) for vessel in case.vessels}
    by_day_and_quota, rate_t, cap_t = defaultdict(list), cache(case.ground_rate_t), cache(case.cap_t)
    for (fishery, road, day), there in on_road.items():
        count = len(there) + case.others_on(fishery, road, day)
        factor = 1.0 if road is None else case.factors[min(count, len(case.factors)) - 1]
        for entry in there if day >= logged_until else ():
            vessel = entry.vessel
            is_stopped = stops[vessel] and any(stop.start <= day <= stop.end for stop in stops[vessel])
            possible_t = 0.0 if is_stopped else rate_t(vessel, fishery, day.month, road, factor)
            by_day_and_quota[day, case.vessels[vessel].enterprise, fishery].append((vessel, road, count, possible_t))
    for (day, enterprise, fishery), hauls in sorted(by_day_and_quota.items()):
        left_t = max(0.0, cap_t(enterprise, fishery) - caught_t[enterprise, fishery])
        total_t = fsum([own[-1] for own in hauls])
        share = 1.0 if total_t <= left_t else left_t / total_t
        caught_t[enterprise, fishery] += total_t
        days += [_ground_day(case, day, vessel, fishery, road, n, t, t * share) for vessel, road, n, t in hauls]
    return days
