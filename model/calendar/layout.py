"""Lays out each vessel's full year around its stints."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from ..case import Case
from ..events import AbsenceKind
from ..plan import Activity, Block, Entry, Plan, joined, stints
from .past import Past
from .shore import Needs, Spell

if TYPE_CHECKING:
    from .fit import Fit
    from .tables import Calendar


@dataclass(frozen=True)
class _Voyage:
    """At sea on the days ``leaves <= day < returns``."""

    leaves: int
    returns: int
    zone: str
    """The first that it goes to."""
    stints: Sequence[Block] = ()
    under_way: bool = False

    @property
    def days(self) -> int:
        return self.returns - self.leaves


def _transit(past: Past, zone: str) -> int:
    return past.case.transit(past.vessel, zone) or 0


@dataclass(frozen=True)
class _Layout:
    """The voyages that are still to come, and what lies before each and after the last."""

    past: Past
    trips: list[_Voyage]
    needs: list[Needs]

    def slot(self, i: int) -> tuple[int, int]:
        start = self.trips[i - 1].returns if i else self.past.day
        if i == len(self.trips):
            return start, self.past.case.year_days
        return start, start if self.trips[i].under_way else self.trips[i].leaves

    def ashore(self, i: int) -> list[Spell] | None:
        (start, end), past = self.slot(i), self.past
        if start == end and i < len(self.trips) and not self.trips[i].under_way:
            both_transits = i and _transit(past, self.trips[i - 1].zone) and _transit(past, self.trips[i].zone)
            if (past.afloat or not both_transits) if i else past.was_at_sea:
                return None  # nothing would show where one voyage ends
        return past.shore.arrange(start, end, self.needs[i])

    @property
    def fits(self) -> bool:
        return all(self.ashore(i) is not None for i in range(len(self.needs)))

    def _longer(self, i: int, slot: int, days: int) -> "_Layout":
        trip = self.trips[i]
        trip = replace(trip, leaves=trip.leaves - days) if slot == i else replace(trip, returns=trip.returns + days)
        return _Layout(self.past, [*self.trips[:i], trip, *self.trips[i + 1 :]], self.needs)

    def _stretched_into(self, i: int, slot: int) -> "_Layout":
        past, trip, (start, end) = self.past, self.trips[i], self.slot(slot)
        if slot == i:
            free = trip.leaves - past.free_since(trip.leaves)
        elif trip.under_way and past.afloat and past.afloat.homeward:
            free = 0
        else:
            free = past.free_until(trip.leaves) - trip.returns
        days = max(0, min(past.case.type_of(past.vessel).endurance_days - trip.days, free, end - start))
        if past.shore.fixed or not self.needs[slot].days:
            days = bisect_left(range(1, days + 1), True, key=lambda n: self._longer(i, slot, n).ashore(slot) is None)
        else:
            days = min(days, end - start - self.needs[slot].days)
        turned_back = trip.days + days <= 2 * _transit(past, trip.zone)
        return self if turned_back else self._longer(i, slot, days)

    def stretched(self) -> "_Layout":
        """Voyages filled up to endurance with other fishing. Those with a stint go first, outwards first."""
        layout = self
        for i in sorted(range(len(self.trips)), key=lambda i: not self.trips[i].stints):
            for slot in (i, i + 1) if (i == 0 and len(self.trips) > 1) else (i + 1, i):
                layout = layout._stretched_into(i, slot)
        return layout


class _Logbook:
    """Writes a layout down, day after day."""

    def __init__(self, past: Past) -> None:
        self.past, self.case = past, past.case
        self.entries, self.today = list(past.entries), past.day

    def until(self, end: int, activity: Activity, zone: str | None = None) -> None:
        if (end := min(end, self.case.year_days)) > self.today:
            dates = self.case.date_of(self.today), self.case.date_of(end - 1)
            self.entries.append(Entry(self.past.vessel, activity, *dates, zone))
            self.today = end

    def ashore(self, spells: list[Spell], end: int, *, sails: bool) -> None:
        for spell in sorted([*spells, *(fixed for fixed in self.past.shore.fixed if self.today <= fixed.start < end)]):
            self.until(spell.start, Activity.IDLE)
            self.until(spell.end, spell.activity)
        port_days = self.past.shore.port_days * sails
        if end - self.today >= port_days:  # or else it is in port already, and stays there
            self.until(end - port_days, Activity.IDLE)
        self.until(end, Activity.PORT)

    def _pass(self, days: int, end: int, here: str | None, there: str | None) -> None:
        """Transit, then whatever fills the time up to ``end``. A vessel that is stopped waits first, if it can."""
        stops = self.case.absences_of(self.past.vessel, AbsenceKind.STOPPED)
        stopped = {day for s in stops for day in range(self.case.day_of(s.start), self.case.day_of(s.end) + 1)}
        starts = range(self.today, max(self.today, end - days) + 1)
        start = min(starts, key=lambda day: len(stopped.intersection(range(day, day + days))))
        self._fill(start, here)
        self.until(start + days, Activity.TRANSIT, there)
        self._fill(end, there)

    def _fill(self, end: int, zone: str | None) -> None:
        self.until(end, Activity.WAITING if self.case.flexible_voyages else Activity.OTHER_FISHING, zone)

    def voyage(self, trip: _Voyage) -> None:
        past, zone = self.past, trip.zone
        arrives = past.afloat.arrives if past.afloat and trip.under_way else trip.leaves + _transit(past, zone)
        self.until(min(arrives, trip.returns), Activity.TRANSIT, zone)
        for stint in trip.stints:
            self._pass(self.case.passage(zone, stint.zone) or 0, self.case.day_of(stint.start), zone, stint.zone)
            self.entries += stint.entries
            self.today, zone = self.today + stint.days, stint.zone
        if not self.case.flexible_voyages:
            self._fill(trip.returns - _transit(past, zone), zone)
        self.until(trip.returns, Activity.TRANSIT, zone)


def _written(layout: _Layout) -> list[Entry]:
    log = _Logbook(layout.past)
    for i, needs in enumerate(layout.needs):
        start, end = layout.slot(i)
        # What does not fit is cut off at the year's end. That happens only to a vessel that sails no more.
        spells = layout.ashore(i) or layout.past.shore.arrange(start, end + needs.days * (needs.port is None), needs)
        log.ashore(spells or [], end, sails=needs.port is not None)
        if i < len(layout.trips):
            log.voyage(layout.trips[i])
    return joined(log.entries)


def _voyage_for(past: Past, own: Sequence[Block]) -> _Voyage:
    leaves = past.case.day_of(own[0].start) - _transit(past, own[0].zone)
    return _Voyage(leaves, past.case.day_of(own[-1].end) + 1 + _transit(past, own[-1].zone), own[0].zone, own)


def fit_round(past: Past, own: Sequence[Block], calendar: "Calendar | None" = None) -> "Fit | None":
    from .fit import Stint, fitted  # they load NumPy, which reading a case can do without
    from .tables import calendar_of

    case, names = past.case, list(past.case.fisheries)
    days = [Stint(names.index(stint.fishery), case.day_of(stint.start), case.day_of(stint.end) + 1) for stint in own]
    return fitted(calendar or calendar_of(past), days)


def _shortest_voyages(past: Past, own: Sequence[Block], calendar: "Calendar | None") -> list[_Voyage] | None:
    fit = fit_round(past, own, calendar)
    if fit is None:
        return None
    trips = [_voyage_for(past, own[voyage.start : voyage.stop]) for voyage in fit.voyages if voyage]
    if afloat := past.afloat:
        first = trips.pop(0) if fit.voyages[0] else _Voyage(0, afloat.earliest_return, "")
        trips.insert(0, replace(first, leaves=afloat.leaves, zone=afloat.zone, under_way=True))
    return trips


def _layouts(past: Past, trips: list[_Voyage]) -> Iterator[_Layout]:
    """One for each place of the repair and the maintenance, whether it fits or not."""
    for way in dict.fromkeys(past.ways(len(trips))):
        gaps = range(len(trips) - 1)
        for repaired in gaps if way.repair_between else [-1]:
            between = [past.shore.after_voyage(repair=gap == repaired) for gap in gaps]
            yield _Layout(past, trips, [way.first, *between, way.last][: len(trips) + 1])


def _with_other_species(past: Past, trips: list[_Voyage]) -> Iterator[_Layout]:
    """The paper's second voyage: the shortest that is worthwhile, as early or as late as it can lie."""
    if len(past.voyages) + sum(not trip.under_way for trip in trips) != 1:
        return
    like = trips[0].zone if trips else past.voyages[0].zone
    days = 2 * _transit(past, like) + past.case.min_stint_days
    ways = list(past.ways(len(trips) + 1))
    late, early = (past.case.year_days - way.last.days - days for way in ways), (past.day + w.first.days for w in ways)
    for leaves in dict.fromkeys([*late, *early]):
        extra = _Voyage(leaves, leaves + days, like)
        if days <= past.case.type_of(past.vessel).endurance_days and past.free_until(leaves) >= extra.returns:
            yield from _layouts(past, sorted([*trips, extra], key=lambda trip: trip.leaves))


def missing_days(case: Case, vessel: str, own: Sequence[Block]) -> list[int]:
    """With a voyage for each stint, the days lacking before each and after the last, in the nearest layout."""
    past = Past(case, vessel)
    lacking = (
        [max(0, needs.days + layout.slot(i)[0] - layout.slot(i)[1]) for i, needs in enumerate(layout.needs)]
        for layout in _layouts(past, [_voyage_for(past, [stint]) for stint in own])
    )
    return min(lacking, key=sum, default=[])


def vessel_year(past: Past, stays: Sequence[Entry], calendar: "Calendar | None" = None) -> list[Entry] | None:
    """The past and a year around the stints after it, or None if none fits.

    Without flexible voyages it is the year with the most fishing, as the paper fills it.
    """
    trips = _shortest_voyages(past, stints(stays), calendar)
    if trips is None:
        return None
    layouts = sorted(_layouts(past, trips), key=lambda layout: sum(needs.days for needs in layout.needs))
    if past.case.flexible_voyages:
        fitting = [layout for layout in layouts if layout.fits][:1]
    else:
        fitting = [layout.stretched() for layout in (*layouts, *_with_other_species(past, trips)) if layout.fits]
    if not fitting and all(trip.under_way and not trip.stints for trip in trips):
        fitting = layouts[:1]
    best = max(fitting, key=lambda own: sum(t.days - 2 * _transit(past, t.zone) for t in own.trips), default=None)
    return _written(best) if best else None


def lay_out(case: Case, plan: Plan, *, vessels: Sequence[str] | None = None) -> Plan:
    """Give a full year to every vessel that has stints only, or nothing. Stints that no year fits stay as they are."""
    given = plan.by_vessel()
    entries: list[Entry] = []
    for vessel in case.vessels if vessels is None else vessels:
        own = given.get(vessel, [])
        known = all(entry.fishery in case.fisheries and entry.start <= entry.end for entry in own)
        entries += (known and vessel_year(Past(case, vessel), own)) or own
    return replace(plan, entries=tuple(entries))
