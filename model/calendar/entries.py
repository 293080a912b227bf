"""Writes the outline of a year down as a plan's entries, one for every day."""

from ..events import AbsenceKind
from ..plan import Activity, Entry, joined
from .outline import Outline, Voyage
from .past import Past
from .shore import Spell


def entries_of(outline: Outline) -> list[Entry]:
    """Return the vessel's whole year: its past, and then the outline."""
    writer = _YearWriter(outline.past)
    for slot, needs in enumerate(outline.needs):
        start, end = outline.days_of(slot)
        sails = needs.port is not None
        spells = outline.spells_in(slot)
        if not spells:
            # What does not fit is cut off at the year's end. That happens only to a vessel that sails no more.
            spells = outline.past.shore.arrange(start, end if sails else end + needs.days, needs)
        writer.add_time_ashore(spells or [], end, sails=sails)
        if slot < len(outline.voyages):
            writer.add_voyage(outline.voyages[slot])
    return joined(writer.entries)


class _YearWriter:
    """Adds entries to a vessel's past in order of time. ``today`` is the first day that has none yet."""

    def __init__(self, past: Past) -> None:
        self.past = past
        self.case = past.case
        self.entries = list(past.entries)
        self.today = past.first_day

    def add_time_ashore(self, spells: list[Spell], end: int, *, sails: bool) -> None:
        """Add the spells and the fixed days up to ``end``, with idle days between and the port days last."""
        fixed = [spell for spell in self.past.shore.fixed if self.today <= spell.start < end]
        for spell in sorted(spells + fixed):
            self._add_until(spell.start, Activity.IDLE)
            self._add_until(spell.end, spell.activity)
        port_days = self.past.shore.port_days if sails else 0
        if end - self.today >= port_days:  # or else it is in port already, and stays there
            self._add_until(end - port_days, Activity.IDLE)
        self._add_until(end, Activity.PORT)

    def add_voyage(self, voyage: Voyage) -> None:
        past = self.past
        zone = voyage.zone
        arrives = past.afloat.arrives if past.afloat and voyage.under_way else voyage.leaves + past.transit_days(zone)
        self._add_until(min(arrives, voyage.returns), Activity.TRANSIT, zone)
        for stint in voyage.stints:
            self._add_passage(zone, stint.zone, self.case.day_of(stint.start))
            self.entries += stint.entries
            self.today += stint.days
            zone = stint.zone
        if not self.case.flexible_voyages:
            self._fill_at_sea(voyage.returns - past.transit_days(zone), zone)
        self._add_until(voyage.returns, Activity.TRANSIT, zone)

    def _add_passage(self, from_zone: str, to_zone: str, end: int) -> None:
        """Add the transit, and fill the time up to ``end``. A vessel that is stopped waits first, if it can."""
        passage_days = self.case.passage(from_zone, to_zone) or 0
        stopped_days: set[int] = set()
        for stop in self.case.absences_of(self.past.vessel, AbsenceKind.STOPPED):
            stopped_days.update(range(self.case.day_of(stop.start), self.case.day_of(stop.end) + 1))

        def days_sailed_while_stopped(start: int) -> int:
            return len(stopped_days.intersection(range(start, start + passage_days)))

        latest_start = max(self.today, end - passage_days)
        start = min(range(self.today, latest_start + 1), key=days_sailed_while_stopped)
        self._fill_at_sea(start, from_zone)
        self._add_until(start + passage_days, Activity.TRANSIT, to_zone)
        self._fill_at_sea(end, to_zone)

    def _fill_at_sea(self, end: int, zone: str) -> None:
        self._add_until(end, Activity.WAITING if self.case.flexible_voyages else Activity.OTHER_FISHING, zone)

    def _add_until(self, end: int, activity: Activity, zone: str | None = None) -> None:
        """Add one entry for the days from today up to ``end``, if the year has any such days."""
        end = min(end, self.case.year_days)
        if end > self.today:
            first_date = self.case.date_of(self.today)
            last_date = self.case.date_of(end - 1)
            self.entries.append(Entry(self.past.vessel, activity, first_date, last_date, zone))
            self.today = end
