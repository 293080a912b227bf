"""A vessel's year as a reader tells its days apart, which is finer than the schedule's activities."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import timedelta
from enum import StrEnum
from itertools import pairwise
from typing import NamedTuple

from ..language import Message, _, msg
from ..model.case import Case
from ..model.events import AbsenceKind, Span
from ..model.plan import ACTIVITY_LABELS, FISHING, Activity, Block, Entry, joined, voyages
from .fisheries import place_title, species_name
from .words import capitalised

_DAY = timedelta(days=1)


class Kind(StrEnum):
    """In the order of a card's lanes, which is that of the paper's figure."""

    PORT = "port"
    TRANSIT = "transit"
    PASSAGE = "passage"
    STINT = "stint"
    OTHER_FISHING = "other_fishing"
    WAITING = "waiting"
    STOPPED = "stopped"
    ENGAGED = "engaged"
    MAINTENANCE = "maintenance"
    REPAIR = "repair"
    IDLE = "idle"


_OWN_LABELS: dict[Kind, Message] = {
    Kind.PASSAGE: msg("Passage"),
    Kind.STOPPED: msg("Stopped at sea"),
    Kind.ENGAGED: msg("Engaged elsewhere"),
}
_ABSENCES = {
    Activity.WAITING: (AbsenceKind.STOPPED, Kind.STOPPED),
    Activity.OTHER_FISHING: (AbsenceKind.ENGAGED, Kind.ENGAGED),
}
"""The rows of Unavailable that explain days of an activity, and what those days are then called."""


class Spell(NamedTuple):
    """Days of one kind, in one place."""

    entry: Entry
    kind: Kind
    name: str
    where: str
    """Its zone, both ends of its way, or the closed place that it waits for."""
    voyage: int | None
    """Counted from 1."""
    destination: str = ""


def kind_name(kind: Kind) -> str:
    """For any kind but a stint, which goes by its species."""
    return capitalised(_OWN_LABELS.get(kind) or ACTIVITY_LABELS[Activity(kind)])


def usual_kinds(case: Case) -> set[Kind]:
    """Those that a legend or a card lists even where the plan has none."""
    always = {Kind.PORT, Kind.TRANSIT, Kind.MAINTENANCE, Kind.REPAIR, Kind.IDLE}
    return always if case.flexible_voyages else always | {Kind.OTHER_FISHING}


def _cut(entry: Entry, spans: Sequence[Span]) -> Iterator[tuple[Entry, bool]]:
    """The entry's parts, each with whether it lies within the spans."""
    edges = {edge for span in spans for edge in (span.start, span.end + _DAY) if entry.start < edge <= entry.end}
    for start, after in pairwise([entry.start, *sorted(edges), entry.end + _DAY]):
        yield replace(entry, start=start, end=after - _DAY), any(span.start <= start <= span.end for span in spans)


def _kinds(case: Case, entry: Entry) -> list[tuple[Entry, Kind]]:
    if entry.in_stint:
        return [(entry, Kind.STINT)]
    if entry.activity not in _ABSENCES:
        return [(entry, Kind(entry.activity))]
    absence, kind = _ABSENCES[entry.activity]
    parts = _cut(entry, case.absences_of(entry.vessel, absence))
    return [(part, kind if absent else Kind(entry.activity)) for part, absent in parts]


def _way(case: Case, entry: Entry, voyage: Block, number: int) -> Spell:
    """The fishing before and after a transit says where it goes, since its own row need name no zone."""
    zones = [(own.start, own.zone or voyage.zone) for own in voyage.entries if own.activity in FISHING]
    before = [zone for start, zone in zones if start < entry.start]
    after = [zone for start, zone in zones if start > entry.start]
    port = case.vessels[entry.vessel].home_port
    if before and after:
        kind, name, ends = Kind.PASSAGE, kind_name(Kind.PASSAGE), (before[-1], after[0])
    elif after:
        kind, name, ends = Kind.TRANSIT, _("Transit out"), (port, after[0])
    elif before:
        kind, name, ends = Kind.TRANSIT, _("Transit home"), (before[-1], port)
    else:  # a voyage that turned back
        return Spell(entry, Kind.TRANSIT, kind_name(Kind.TRANSIT), entry.zone or "", number)
    return Spell(entry, kind, name, " → ".join(ends).strip(), number, ends[1])


def _closure(case: Case, wait: Entry, voyage: Block) -> str:
    """Says so if the place where the vessel fishes next is closed on every day that it waits."""
    stay = next((own for own in voyage.entries if own.in_stint and own.start > wait.end), None)
    if stay is None:
        return ""
    closures = [closure for closure in case.closures if closure.covers(stay.fishery, stay.road)]
    closed = all(within for _part, within in _cut(wait, closures))
    return _("{place}: closed", place=place_title(case, stay.fishery, stay.road)) if closed else ""


def spells(case: Case, entries: Iterable[Entry]) -> list[Spell]:
    """From one vessel's entries in order of time. A stay on one road is one spell, however many rows it has."""
    entries = joined(entries)
    trips, found = voyages(case, entries), []
    for entry, kind in (part for whole in entries for part in _kinds(case, whole)):
        number = next((n for n, trip in enumerate(trips, 1) if trip.start <= entry.start <= trip.end), None)
        if kind == Kind.TRANSIT and number:
            found.append(_way(case, entry, trips[number - 1], number))
        else:
            name = capitalised(species_name(entry.species)) if kind == Kind.STINT else kind_name(kind)
            closure = _closure(case, entry, trips[number - 1]) if kind == Kind.WAITING and number else ""
            found.append(Spell(entry, kind, name, closure or entry.zone or "", number))
    return found
