"""Tells a vessel's voyages from its entries."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import timedelta

from .case import Case
from .events import AbsenceKind
from .plan import AT_SEA, FISHING, Activity, Block, Entry, runs


def _without_engaged_days(case: Case, entry: Entry) -> list[Entry]:
    """Return what is left of an entry without its days of work outside the plan."""
    if entry.activity != Activity.OTHER_FISHING or entry.in_stint:
        return [entry]
    parts = [entry]
    for work in case.absences_of(entry.vessel, AbsenceKind.ENGAGED):
        before = [replace(part, end=min(part.end, work.start - timedelta(days=1))) for part in parts]
        after = [replace(part, start=max(part.start, work.end + timedelta(days=1))) for part in parts]
        parts = [part for part in before + after if part.start <= part.end]
    return parts


def _split_at_turnarounds(run: Block) -> list[Block]:
    """Split a run of days at sea wherever fishing is followed by a transit home, a transit out and more fishing."""
    blocks = []
    first = 0
    for i in range(2, len(run.entries) - 1):
        before, home, out, after = (entry.activity for entry in run.entries[i - 2 : i + 2])
        if before in FISHING and home == out == Activity.TRANSIT and after in FISHING:
            blocks.append(Block(run.entries[first:i]))
            first = i
    blocks.append(Block(run.entries[first:]))
    return blocks


def voyages(case: Case, entries: Iterable[Entry]) -> list[Block]:
    """Return one vessel's voyages. Engaged days are in none.

    Without flexible voyages, a type with no port or maintenance days may sail again on the day after it is home.
    """
    parts = [part for entry in entries for part in _without_engaged_days(case, entry)]
    runs_at_sea = runs(parts, *AT_SEA)
    if case.flexible_voyages:
        return runs_at_sea
    return [voyage for run in runs_at_sea for voyage in _split_at_turnarounds(run)]
