"""These rules judge a year against what happens during it: closures, unavailable days and pins."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import product
from typing import NamedTuple

from ...language import msg
from ..events import AbsenceKind
from ..plan import Activity, Entry
from .year import Violation, Year, broken


def closures(year: Year) -> Iterator[Violation]:
    """No stint lies on a road or in a fishery that is closed to the vessel."""
    for stay, closure in product(year.stays, year.case.closures_for(year.vessel)):
        day = year.first_clash(closure, stay.start, stay.end)
        if day and closure.covers(stay.fishery, stay.road):
            if closure.vessel:
                text = msg("On {day} it fishes where {zone} is closed to it.", zone=stay.fishery, day=day)
            elif stay.road is None:
                text = msg("{zone} is closed on {day}.", zone=stay.fishery, day=day)
            else:
                text = msg("Road {road} of {zone} is closed on {day}.", road=stay.road, zone=stay.fishery, day=day)
            yield broken("closure", [stay], text)


class _AtSea(NamedTuple):
    """An entry, with the first and the last day on which it puts the vessel at sea."""

    entry: Entry
    start: date
    end: date


def _entries_at_sea(year: Year) -> Iterator[_AtSea]:
    """Yield the entries at sea, but for the transits of a voyage that is under way."""
    voyages = year.voyages if year.is_whole else year.stints
    for voyage in voyages:
        unwritten_transit = timedelta()
        if not year.is_whole and not year.case.flexible_voyages:
            unwritten_transit = timedelta(days=year.transit_days(voyage.zone))
        is_under_way = voyage.start - unwritten_transit < year.frozen_before
        for entry in voyage.entries:
            if not is_under_way:
                yield _AtSea(entry, entry.start - unwritten_transit, entry.end + unwritten_transit)
            elif entry.activity != Activity.TRANSIT:  # a vessel that broke down at sea must still come home
                yield _AtSea(entry, entry.start, entry.end)


def held_ashore(year: Year) -> Iterator[Violation]:
    """A vessel is not at sea while an absence keeps it ashore."""
    for absence in year.case.held_ashore(year.vessel):
        for at_sea in _entries_at_sea(year):
            day = year.first_clash(absence, at_sea.start, at_sea.end)
            if day:
                text = msg("It is at sea on {day}, when it is unavailable.", day=day)
                yield broken("unavailable", [at_sea.entry], text)
                break


def stopped(year: Year) -> Iterator[Violation]:
    """With flexible voyages a stopped vessel may stay at sea, but does not fish."""
    if not year.case.flexible_voyages:
        return
    for stop, stay in product(year.case.absences_of(year.vessel, AbsenceKind.STOPPED), year.stays):
        day = year.first_clash(stop, stay.start, stay.end)
        if day:
            yield broken("unavailable", [stay], msg("It fishes on {day}, when it is stopped.", day=day))


def engaged(year: Year) -> Iterator[Violation]:
    """Engaged days are written as other fishing with no species."""
    for work in year.case.absences_of(year.vessel, AbsenceKind.ENGAGED):
        for entry in year.entries:
            day = year.first_clash(work, entry.start, entry.end)
            is_engaged = entry.activity == Activity.OTHER_FISHING and not entry.in_stint
            if day and not is_engaged and not year.is_transit_under_way(entry):
                text = msg("It is engaged elsewhere on {day}, which is other fishing with no species.", day=day)
                yield broken("unavailable", [entry], text)
                break


def pins(year: Year) -> Iterator[Violation]:
    """A vessel is on the pinned road on each day of a pin."""
    for pin in year.case.pins:
        if pin.vessel != year.vessel:
            continue
        pinned = Entry.stay(year.vessel, max(year.frozen_before, pin.start), pin.end, pin.zone, pin.species, pin.road)
        days_there: set[date] = set()
        for stay in year.stays:
            if stay.fishery == pin.fishery and stay.road == pin.road:
                days_there.update(stay.dates())
        day = next((day for day in pinned.dates() if day not in days_there), None)
        if day is None:
            continue
        if pin.road is None:
            text = msg("It is pinned to {zone} on {day}.", zone=pin.fishery, day=day)
        else:
            text = msg("It is pinned to road {road} of {zone} on {day}.", road=pin.road, zone=pin.fishery, day=day)
        elsewhere = [entry for entry in year.entries if entry.start <= day <= entry.end]
        yield broken("pin", elsewhere or [pinned], text)
