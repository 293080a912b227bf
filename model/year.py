"""Lays out each vessel's full year around its squid stints."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from .case import Case
from .plan import Activity, Block, Entry, Plan, stints
from .shore import ShorePattern, shore_patterns


@dataclass(frozen=True)
class _Voyage:
    """At sea on the days ``leaves <= day < returns``."""

    leaves: int
    returns: int
    zone: str
    transit_days: int
    stint: Block | None


def _voyage_for(case: Case, vessel: str, stint: Block) -> _Voyage:
    transit = case.transit(vessel, stint.zone) or 0
    return _Voyage(case.day_of(stint.start) - transit, case.day_of(stint.end) + 1 + transit, stint.zone, transit, stint)


def _slots(case: Case, trips: Sequence[_Voyage]) -> list[tuple[int, int]]:
    """First day and the day after the last of each time ashore."""
    return list(zip([0, *(t.returns for t in trips)], [*(t.leaves for t in trips), case.year_days], strict=True))


def _spare(case: Case, vessel: str, trips: Sequence[_Voyage], pattern: ShorePattern) -> list[int]:
    needs = pattern.needs(case, vessel)
    if len(trips) == 2 and not (trips[0].transit_days and trips[1].transit_days):
        needs[1] = max(needs[1], 1)  # nothing else would show where one voyage ends
    return [end - start - need for (start, end), need in zip(_slots(case, trips), needs, strict=True)]


def missing_days(case: Case, vessel: str, vessel_stints: Sequence[Block]) -> list[int]:
    """Days lacking before, between and after one or two stints, under the pattern that comes nearest."""
    trips = [_voyage_for(case, vessel, stint) for stint in vessel_stints]
    patterns = shore_patterns(case, vessel, len(trips))
    return min(([max(0, -days) for days in _spare(case, vessel, trips, p)] for p in patterns), key=sum)


def _stretched(case: Case, vessel: str, trips: Sequence[_Voyage], spare: list[int]) -> list[_Voyage]:
    """Fill voyages up to endurance with other fishing. Squid voyages go first, and use the outer slots first."""
    endurance = case.type_of(vessel).endurance_days
    trips = list(trips)
    for i in sorted(range(len(trips)), key=lambda i: trips[i].stint is None):
        for slot in (i, i + 1) if (i == 0 and len(trips) == 2) else (i + 1, i):
            trip = trips[i]
            days = max(0, min(spare[slot], endurance - (trip.returns - trip.leaves)))
            spare[slot] -= days
            earlier, later = (days, 0) if slot == i else (0, days)
            trips[i] = replace(trip, leaves=trip.leaves - earlier, returns=trip.returns + later)
    return trips


def _with_second_voyage(case: Case, vessel: str, trip: _Voyage) -> Iterator[tuple[list[_Voyage], ShorePattern]]:
    """The shortest worthwhile voyage for other species, at either end of the year."""
    days = 2 * trip.transit_days + case.min_stint_days
    for pattern in shore_patterns(case, vessel, 2):
        lead, _between, tail = pattern.needs(case, vessel)
        last = case.year_days - tail
        yield [trip, replace(trip, leaves=last - days, returns=last, stint=None)], pattern
        yield [replace(trip, leaves=lead, returns=lead + days, stint=None), trip], pattern


def _best_layout(case: Case, vessel: str, trips: list[_Voyage]) -> tuple[list[_Voyage], ShorePattern] | None:
    """Of the layouts that fit, the one with the most days of fishing."""
    candidates = [(trips, pattern) for pattern in shore_patterns(case, vessel, len(trips))]
    if len(trips) == 1:
        candidates += _with_second_voyage(case, vessel, trips[0])
    fitting = [
        (_stretched(case, vessel, option, spare), pattern)
        for option, pattern in candidates
        if min(spare := _spare(case, vessel, option, pattern)) >= 0
    ]
    return max(fitting, key=lambda fit: sum(t.returns - t.leaves - 2 * t.transit_days for t in fit[0]), default=None)


def _entries(case: Case, vessel: str, trips: Sequence[_Voyage], pattern: ShorePattern) -> list[Entry]:
    kind = case.type_of(vessel)
    entries: list[Entry] = []
    today = 0

    def add(activity: Activity, days: int, zone: str | None = None) -> None:
        nonlocal today
        days = min(days, case.year_days - today)
        if days > 0:
            entries.append(Entry(vessel, activity, case.date_of(today), case.date_of(today + days - 1), zone))
            today += days

    for slot, (_start, end) in enumerate(_slots(case, trips)):
        if slot == pattern.repair_slot:
            add(Activity.REPAIR, case.vessels[vessel].repair_days)
        if slot == pattern.maintenance_slot:
            add(Activity.MAINTENANCE, kind.maintenance_days)
        if slot == len(trips):
            add(Activity.IDLE, end - today)
            break
        trip = trips[slot]
        add(Activity.IDLE, end - today - kind.port_days)
        add(Activity.PORT, kind.port_days)
        add(Activity.TRANSIT, trip.transit_days, trip.zone)
        if trip.stint:
            add(Activity.OTHER_FISHING, case.day_of(trip.stint.start) - today, trip.zone)
            entries.extend(trip.stint.entries)
            today += trip.stint.days
        add(Activity.OTHER_FISHING, trip.returns - trip.transit_days - today, trip.zone)
        add(Activity.TRANSIT, trip.transit_days, trip.zone)
    return entries


def vessel_year(case: Case, vessel: str, squid: Sequence[Entry]) -> list[Entry]:
    """The vessel's whole year around its squid entries; the entries themselves if no year fits them."""
    trips = [_voyage_for(case, vessel, stint) for stint in stints(squid)]
    if not trips:
        return _entries(case, vessel, [], ShorePattern(0, 0, 0))
    layout = _best_layout(case, vessel, trips) if len(trips) <= 2 else None
    return _entries(case, vessel, *layout) if layout else list(squid)


def lay_out(case: Case, plan: Plan) -> Plan:
    """Give a full year to every vessel that has squid entries only, or none."""
    given = plan.by_vessel()
    entries: list[Entry] = []
    for vessel in case.vessels:
        own = given.get(vessel, [])
        entries += own if any(e.activity != Activity.SQUID for e in own) else vessel_year(case, vessel, own)
    return Plan(tuple(entries))
