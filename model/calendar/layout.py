"""Lays out each vessel's full year around its squid stints."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ..case import Case
from ..plan import Activity, Block, Entry, Plan, joined, stints
from .past import Ashore, Past


@dataclass(frozen=True)
class _Voyage:
    """At sea on the days ``leaves <= day < returns``."""

    leaves: int
    returns: int
    zone: str
    transit_days: int
    stint: Block | None
    under_way: bool = False

    @property
    def days(self) -> int:
        return self.returns - self.leaves


@dataclass(frozen=True)
class _Layout:
    """The voyages and times ashore that are still to come. A voyage under way has no time ashore before it."""

    past: Past
    trips: list[_Voyage]
    ashore: list[Ashore]

    @property
    def needs(self) -> list[Ashore]:
        return [Ashore(0, 0, 0)] * (len(self.trips) + 1 - len(self.ashore)) + self.ashore

    def spare_days(self) -> list[int]:
        """Before each voyage and after the last; below zero where something does not fit."""
        starts = [self.past.day, *(trip.returns for trip in self.trips)]
        ends = [
            *(max(trip.leaves, self.past.day) if trip.under_way else trip.leaves for trip in self.trips),
            self.past.case.year_days,
        ]
        days = [sum(need) for need in self.needs]
        if len(self.trips) == 2 and not (self.trips[0].transit_days and self.trips[1].transit_days):
            days[1] = max(days[1], 1)  # nothing else would show where one voyage ends
        elif self.trips and not self.trips[0].under_way and self.past.just_home:
            days[0] = max(days[0], 1)
        return [end - start - need for start, end, need in zip(starts, ends, days, strict=True)]

    def stretched(self) -> "_Layout":
        """Voyages filled up to endurance with other fishing. Those for squid go first, outwards first."""
        past, trips, spare = self.past, list(self.trips), self.spare_days()
        endurance = past.case.type_of(past.vessel).endurance_days
        for i in sorted(range(len(trips)), key=lambda i: trips[i].stint is None):
            for slot in (i, i + 1) if (i == 0 and len(trips) == 2) else (i + 1, i):
                trip = trips[i]
                if slot == i:
                    free = trip.leaves - past.free_since(trip.leaves)
                elif trip.under_way and past.afloat and past.afloat.homeward:
                    free = 0
                else:
                    free = past.free_until(trip.leaves) - trip.returns
                days = max(0, min(spare[slot], endurance - trip.days, free))
                if trip.days + days <= 2 * trip.transit_days:
                    continue  # it has turned back before reaching the zone
                spare[slot] -= days
                earlier, later = (days, 0) if slot == i else (0, days)
                trips[i] = replace(trip, leaves=trip.leaves - earlier, returns=trip.returns + later)
        return replace(self, trips=trips)

    def entries(self) -> list[Entry]:
        past, case = self.past, self.past.case
        entries, today = list(past.entries), past.day

        def until(end: int, activity: Activity, zone: str | None = None) -> None:
            nonlocal today
            if (end := min(end, case.year_days)) > today:
                entries.append(Entry(past.vessel, activity, case.date_of(today), case.date_of(end - 1), zone))
                today = end

        for trip, need in zip([*self.trips, None], self.needs, strict=True):
            blocks = [(Activity.REPAIR, need.repair), (Activity.MAINTENANCE, need.maintenance)]
            for activity, days in sorted(blocks, key=lambda block: today > past.day or block[0] != past.doing):
                until(today + days, activity)
            if trip is None:
                until(case.year_days, Activity.IDLE)
                break
            port_days = case.type_of(past.vessel).port_days
            if trip.leaves - today >= port_days:  # or else it is in port already, and stays there
                until(trip.leaves - port_days, Activity.IDLE)
            until(trip.leaves, Activity.PORT)
            until(min(trip.leaves + trip.transit_days, trip.returns), Activity.TRANSIT, trip.zone)
            if trip.stint:
                until(case.day_of(trip.stint.start), Activity.OTHER_FISHING, trip.zone)
                entries.extend(trip.stint.entries)
                today += trip.stint.days
            until(trip.returns - trip.transit_days, Activity.OTHER_FISHING, trip.zone)
            until(trip.returns, Activity.TRANSIT, trip.zone)
        return joined(entries)


def _voyage_for(past: Past, stint: Block) -> _Voyage:
    case = past.case
    transit = case.transit(past.vessel, stint.zone) or 0
    return _Voyage(case.day_of(stint.start) - transit, case.day_of(stint.end) + 1 + transit, stint.zone, transit, stint)


def _voyage_sets(past: Past, own: Sequence[Block]) -> Iterator[list[_Voyage]]:
    """The shortest voyages around the stints. The first stint may belong to a voyage under way."""
    trips = [_voyage_for(past, stint) for stint in own]
    if (afloat := past.afloat) is None:
        yield trips
        return
    if trips and afloat.may_fish_squid and trips[0].zone == afloat.zone:
        first = replace(trips[0], leaves=afloat.leaves, under_way=True)
        unbroken = not afloat.stint_days or past.case.day_of(own[0].start) == past.day
        endurance = past.case.type_of(past.vessel).endurance_days
        if unbroken and first.days <= endurance and first.returns <= past.free_until(past.day):
            yield [first, *trips[1:]]
    yield [_Voyage(afloat.leaves, afloat.earliest_return, afloat.zone, afloat.transit_days, None, True), *trips]


def _layouts(past: Past, trips: list[_Voyage]) -> Iterator[_Layout]:
    return (_Layout(past, trips, ashore) for ashore in past.ways_ashore(sum(not trip.under_way for trip in trips)))


def _with_other_species(past: Past, trips: list[_Voyage]) -> Iterator[_Layout]:
    """With the shortest worthwhile voyage for other species added, as early or as late as it can lie."""
    if not (like := trips[0].zone if trips else next((voyage.zone for voyage in past.voyages), "")):
        return
    transit = past.case.transit(past.vessel, like) or 0
    days = 2 * transit + past.case.min_stint_days
    for ashore in past.ways_ashore(sum(not trip.under_way for trip in trips) + 1):
        late, early = past.case.year_days - sum(ashore[-1]) - days, past.day + sum(ashore[0])
        for leaves in (late, early):
            extra = _Voyage(leaves, leaves + days, like, transit, None)
            if days <= past.case.type_of(past.vessel).endurance_days and past.free_until(leaves) >= extra.returns:
                yield _Layout(past, sorted([*trips, extra], key=lambda trip: trip.leaves), ashore)


def missing_days(case: Case, vessel: str, own: Sequence[Block]) -> list[int]:
    """Days lacking before, between and after one or two stints, in the layout that comes nearest."""
    past = Past(case, vessel)
    layouts = _layouts(past, next(_voyage_sets(past, own)))
    return min(([max(0, -days) for days in layout.spare_days()] for layout in layouts), key=sum)


def vessel_year(past: Past, squid: Sequence[Entry]) -> list[Entry]:
    """The past, and the year with the most fishing around the squid entries after it; those alone if none fits."""
    fitting = [
        layout.stretched()
        for trips in _voyage_sets(past, stints(squid))
        for layout in (*_layouts(past, trips), *_with_other_species(past, trips))
        if min(layout.spare_days()) >= 0 or not (layout.trips or past.voyages)
    ]
    best = max(fitting, key=lambda layout: sum(t.days - 2 * t.transit_days for t in layout.trips), default=None)
    return best.entries() if best else [*past.entries, *squid]


def lay_out(case: Case, plan: Plan, *, vessels: Sequence[str] | None = None) -> Plan:
    """Give a full year to every vessel that has squid entries only, or none."""
    given = plan.by_vessel()
    entries: list[Entry] = []
    for vessel in case.vessels if vessels is None else vessels:
        own = given.get(vessel, [])
        entries += own if any(e.activity != Activity.SQUID for e in own) else vessel_year(Past(case, vessel), own)
    return replace(plan, entries=tuple(entries))
