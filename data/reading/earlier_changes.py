"""Recovers what a re-plan of format 1 or 2 changed. Those formats kept no record, but listed it for the reader."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ...model.case import Case
from ...model.plan import Activity, Entry, Plan, joined, within
from ...model.revisions import main_orders
from ..faults import Refusal
from ..formats.grid import Book, shown
from ..schema import SCHEDULE
from ..schema.plan_record import read_entry
from ..tables.labels import CHANGES
from ..tables.values import Date, Hints

_LINE = re.compile(r"(\S+) – (\S+) (.+)")
"""A line of the Changes sheet has a first day, a last day, and a place or an activity."""


def with_changes_from_json(plan: Plan, changes: Any) -> Plan:
    try:
        before = {str(change["vessel"]): [read_entry(entry) for entry in change["before"]] for change in changes}
    except (KeyError, TypeError, ValueError):
        return plan
    return _replacing(plan, before)


def with_changes_from_sheet(plan: Plan, book: Book, case: Case) -> Plan:
    """Each vessel that changed has a row: its name, its enterprise, what was dropped, and what was added."""
    read_grid = next((read for name, read in book.items() if CHANGES.language_of(name)), None)
    if read_grid is None or plan.frozen_before is None:
        return plan
    years = Plan(tuple(within(plan.entries, plan.frozen_before))).by_vessel()
    before = {}
    with suppress(Refusal):
        for cells in read_grid().rows.values():
            vessel = shown(cells.get(1, ""))
            if vessel in years and 4 in cells:
                dropped, added = (list(_entries_in(shown(cells.get(column, "")), vessel, case)) for column in (3, 4))
                before[vessel] = [entry for entry in main_orders(joined(years[vessel])) if entry not in added] + dropped
        return _replacing(plan, before)
    return plan


def _replacing(plan: Plan, before: Mapping[str, list[Entry]]) -> Plan:
    """Give the plan the revision before it. Of the vessels that changed, only the main orders are known."""
    if plan.frozen_before is None:
        return plan
    unchanged = [entry for entry in within(plan.entries, plan.frozen_before) if entry.vessel not in before]
    return replace(plan, replaces=(*unchanged, *(entry for entries in before.values() for entry in entries)))


def _entries_in(text: str, vessel: str, case: Case) -> Iterator[Entry]:
    for line in text.replace("\N{NO-BREAK SPACE}", " ").splitlines():
        match = _LINE.fullmatch(line.strip())
        if not match:
            continue
        start, end = (Date().convert(day, Hints()) for day in match.group(1, 2))
        name = match.group(3)
        fisheries = [fishery for fishery in case.fisheries.values() if name.startswith(fishery.name)]
        if fisheries:
            fishery = max(fisheries, key=lambda fishery: len(fishery.name))
            road = max((road for road in fishery.roads if name.endswith(f" {road}")), key=len, default=None)
            yield Entry.stay(vessel, start, end, fishery.zone, fishery.species, road)
        else:
            yield Entry(vessel, Activity(str(SCHEDULE["activity"].kind.convert(name, Hints()))), start, end)
