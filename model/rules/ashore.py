"""Rules on maintenance and repair."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise

from ...language import Message, days_text, msg
from ..case import RepairWhen
from ..events import AbsenceKind
from ..plan import ACTIVITY_LABELS, Activity, Block, Entry, runs
from .year import Violation, Year, broken


def _one_block(
    year: Year, activity: Activity, days: int, after: date, before: date, where: Message, voyage: Block
) -> Iterator[Violation]:
    """The voyage stands for the fault where no block does."""
    blocks = runs(year.entries, activity)
    placed = [block for block in blocks if after < block.start and block.end < before]
    if max((block.days for block in placed), default=0) < days and before > year.since:
        text = msg(
            "It needs one block of {days} for {activity} {where}.",
            days=days_text(days),
            activity=ACTIVITY_LABELS[activity],
            where=where,
        )
        shown = placed or (blocks if len(blocks) == 1 else [])
        yield broken(activity.value, [entry for block in shown for entry in block.entries] or voyage.entries[:1], text)


def maintenance(year: Year) -> Iterator[Violation]:
    """Between each two voyages, and between a voyage and engaged days. With one voyage, anywhere."""
    if len(year.voyages) > year.kind.max_voyages:
        return  # which of them is to go is not known
    days, engaged = year.kind.maintenance_days, year.case.absences_of(year.vessel, AbsenceKind.ENGAGED)
    at_sea = [(v.start, v.end, v) for v in year.voyages] + [(work.start, work.end, None) for work in engaged]
    if len(at_sea) == len(year.voyages) == 1:
        where = msg("in the year")
        yield from _one_block(year, Activity.MAINTENANCE, days, date.min, date.max, where, year.voyages[0])
    for (_start, end, first), (start, _end, second) in pairwise(sorted(at_sea, key=lambda time: time[0])):
        if (voyage := second or first) and end < start:
            where = msg("between {start} and {end}", start=end, end=start)
            yield from _one_block(year, Activity.MAINTENANCE, days, end, start, where, voyage)


def repair(year: Year) -> Iterator[Violation]:
    """Where ``repair_when`` says, unless a dock is booked."""
    own, trips = year.case.vessels[year.vessel], year.voyages
    if not trips or year.case.dock(year.vessel):
        return
    after, before, where = date.min, date.max, msg("in the year")
    if own.repair_when == RepairWhen.BEFORE:
        before, where = trips[0].start, msg("before the first voyage")
    elif own.repair_when == RepairWhen.AFTER:
        after, where = trips[-1].end, msg("after the last voyage")
    elif own.repair_when == RepairWhen.BETWEEN and len(trips) > 1:
        after, before, where = trips[0].end, trips[-1].start, msg("between the voyages")
    yield from _one_block(year, Activity.REPAIR, own.repair_days, after, before, where, trips[0])


def booked_dock(year: Year) -> Iterator[Violation]:
    if dock := year.case.dock(year.vessel):
        booked = Entry(year.vessel, Activity.REPAIR, max(dock.start, year.since), dock.end)
        others = (e for e in year.entries if e.activity != Activity.REPAIR)
        if at_fault := [e for e in others if max(e.start, booked.start) <= min(e.end, booked.end)]:
            text = msg("Its dock is booked from {start} to {end}.", start=dock.start, end=dock.end)
            yield broken("repair", at_fault, text)
