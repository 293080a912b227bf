"""Rules on what happens during the year: closures, unavailable days and pins."""

from collections.abc import Iterator
from datetime import date
from itertools import product

from ...language import msg
from ..events import AbsenceKind
from ..plan import Activity, Entry
from .year import DAY, Violation, Year, broken


def closures(year: Year) -> Iterator[Violation]:
    for stay, closure in product(year.stays, year.case.closures):
        day = closure.first_within(max(year.since, stay.start), stay.end)
        if day and closure.covers(stay.fishery, stay.road):
            if stay.road is None:
                text = msg("{zone} is closed on {day}.", zone=stay.fishery, day=day)
            else:
                text = msg("Road {road} of {zone} is closed on {day}.", road=stay.road, zone=stay.fishery, day=day)
            yield broken("closure", [stay], text)


def _at_sea(year: Year) -> Iterator[tuple[Entry, date, date]]:
    """Each entry at sea with its first and last day there, but for the transits of a voyage that is under way."""
    for voyage in year.voyages if year.is_whole else year.stints:
        transit = DAY * (0 if year.is_whole or year.case.flexible_voyages else year.transit(voyage.zone))
        for entry in voyage.entries:
            if voyage.start - transit >= year.since:
                yield entry, entry.start - transit, entry.end + transit
            elif entry.activity != Activity.TRANSIT:  # a vessel that broke down at sea must still come home
                yield entry, entry.start, entry.end


def held_ashore(year: Year) -> Iterator[Violation]:
    for absence in year.case.held_ashore(year.vessel):
        for entry, start, end in _at_sea(year):
            if day := absence.first_within(max(year.since, start), end):
                yield broken("unavailable", [entry], msg("It is at sea on {day}, when it is unavailable.", day=day))
                break


def stopped(year: Year) -> Iterator[Violation]:
    stops = year.case.absences_of(year.vessel, AbsenceKind.STOPPED) if year.case.flexible_voyages else []
    for stop, stay in product(stops, year.stays):
        if day := stop.first_within(max(year.since, stay.start), stay.end):
            yield broken("unavailable", [stay], msg("It fishes on {day}, when it is stopped.", day=day))


def engaged(year: Year) -> Iterator[Violation]:
    for work in year.case.absences_of(year.vessel, AbsenceKind.ENGAGED):
        for entry in year.entries:
            day = work.first_within(max(year.since, entry.start), entry.end)
            if day and (entry.activity != Activity.OTHER_FISHING or entry.in_stint):
                text = msg("It is engaged elsewhere on {day}, which is other fishing with no species.", day=day)
                yield broken("unavailable", [entry], text)
                break


def pins(year: Year) -> Iterator[Violation]:
    for pin in (pin for pin in year.case.pins if pin.vessel == year.vessel):
        wanted = Entry.stay(year.vessel, max(year.since, pin.start), pin.end, pin.zone, pin.species, pin.road)
        there = {day for e in year.stays if (e.fishery, e.road) == (pin.fishery, pin.road) for day in e.dates()}
        if day := next((day for day in wanted.dates() if day not in there), None):
            if pin.road is None:
                text = msg("It is pinned to {zone} on {day}.", zone=pin.fishery, day=day)
            else:
                text = msg("It is pinned to road {road} of {zone} on {day}.", road=pin.road, zone=pin.fishery, day=day)
            yield broken("pin", year.covering(day) or [wanted], text)
