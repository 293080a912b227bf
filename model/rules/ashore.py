"""These rules judge a vessel's maintenance and repair."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from ...language import Message, days_text, msg
from ..case import RepairWhen
from ..events import AbsenceKind
from ..plan import ACTIVITY_LABELS, Activity, Block, runs, within
from .year import Violation, Year, broken


class _Window(NamedTuple):
    """The days strictly between two dates, and how a message names them."""

    name: Message
    after: date = date.min
    before: date = date.max


class _TimeAtSea(NamedTuple):
    start: date
    end: date
    voyage: Block | None
    """It is None for engaged days."""


def _has_no_room_left(year: Year, activity: Activity, days: int, window: _Window) -> bool:
    """Tell whether the days gone by have left the block no room, though the vessel does not sail again before it."""
    voyages = [voyage for voyage in year.voyages if voyage.start <= window.before]
    if not year.has_history or not all(map(year.only_comes_home, voyages)):
        return False
    to_come = within(year.entries, max(year.frozen_before, window.after), window.before)
    return all(block.days < days for block in runs(to_come, Activity.IDLE, activity))


def _needs_block(year: Year, activity: Activity, days: int, window: _Window, voyage: Block) -> Iterator[Violation]:
    """The window must hold one unbroken block of the activity. Where no block can be blamed, the voyage is."""
    if window.before <= year.frozen_before:
        return
    blocks = runs(year.entries, activity)
    in_window = [block for block in blocks if window.after < block.start and block.end < window.before]
    if max((block.days for block in in_window), default=0) >= days or _has_no_room_left(year, activity, days, window):
        return
    if in_window:  # they are too short
        at_fault = tuple(entry for block in in_window for entry in block.entries)
    elif len(blocks) == 1:  # it is in the wrong place
        at_fault = blocks[0].entries
    else:
        at_fault = voyage.entries[:1]
    if all(entry.end < year.frozen_before for entry in at_fault):  # history is never at fault, but the rest can mend it
        at_fault = tuple(entry for entry in year.entries if entry.end >= year.frozen_before)[:1]
    text = msg(
        "It needs one block of {days} for {activity} {where}.",
        days=days_text(days),
        activity=ACTIVITY_LABELS[activity],
        where=window.name,
    )
    yield broken(activity.value, at_fault, text)


def maintenance(year: Year) -> Iterator[Violation]:
    """Maintenance lies between each two voyages, and between a voyage and engaged days. With one voyage, anywhere."""
    if len(year.voyages) > year.vessel_type.max_voyages:
        return  # which of them is to go is not known
    days = year.vessel_type.maintenance_days
    engaged = year.case.absences_of(year.vessel, AbsenceKind.ENGAGED)
    if len(year.voyages) == 1 and not engaged:
        yield from _needs_block(year, Activity.MAINTENANCE, days, _Window(msg("in the year")), year.voyages[0])

    times_at_sea = [_TimeAtSea(voyage.start, voyage.end, voyage) for voyage in year.voyages]
    times_at_sea += [_TimeAtSea(work.start, work.end, None) for work in engaged]
    times_at_sea.sort(key=lambda time: time.start)
    for earlier, later in pairwise(times_at_sea):
        voyage = later.voyage or earlier.voyage
        if voyage and earlier.end < later.start:
            name = msg("between {start} and {end}", start=earlier.end, end=later.start)
            window = _Window(name, after=earlier.end, before=later.start)
            yield from _needs_block(year, Activity.MAINTENANCE, days, window, voyage)


def _repair_window(when: RepairWhen, voyages: list[Block]) -> _Window:
    if when == RepairWhen.BEFORE:
        return _Window(msg("before the first voyage"), before=voyages[0].start)
    if when == RepairWhen.AFTER:
        return _Window(msg("after the last voyage"), after=voyages[-1].end)
    if when == RepairWhen.BETWEEN and len(voyages) > 1:
        return _Window(msg("between the voyages"), after=voyages[0].end, before=voyages[-1].start)
    return _Window(msg("in the year"))


def repair(year: Year) -> Iterator[Violation]:
    """A vessel that sails has its repair where ``repair_when`` says, unless a dock is booked."""
    if not year.voyages or year.case.dock(year.vessel):
        return
    vessel = year.case.vessels[year.vessel]
    window = _repair_window(vessel.repair_when, year.voyages)
    yield from _needs_block(year, Activity.REPAIR, vessel.repair_days, window, year.voyages[0])


def booked_dock(year: Year) -> Iterator[Violation]:
    """The days of a booked dock hold nothing but repair."""
    dock = year.case.dock(year.vessel)
    if not dock:
        return
    in_dock = [entry for entry in year.entries if year.first_clash(dock, entry.start, entry.end)]
    at_fault = [
        entry for entry in in_dock if entry.activity != Activity.REPAIR and not year.is_transit_under_way(entry)
    ]
    if at_fault:
        text = msg("Its dock is booked from {start} to {end}.", start=dock.start, end=dock.end)
        yield broken("repair", at_fault, text)
