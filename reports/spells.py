"""Cuts a vessel's year into spells: the runs of days that a reader tells apart.

They are finer than the schedule's activities. A transit may be a passage, and waiting may be a breakdown.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import timedelta
from enum import StrEnum
from itertools import pairwise
from typing import NamedTuple

from ..language import Message, _, msg
from ..model.case import Case
from ..model.events import AbsenceKind, Span
from ..model.plan import ACTIVITY_LABELS, FISHING, Activity, Block, Entry, joined
from ..model.voyages import voyages
from .fisheries import place_title, species_name
from .words import capitalised

_DAY = timedelta(days=1)


class Kind(StrEnum):
    """What a vessel does in a spell. A card's lanes come in this order, which is that of the paper's figure."""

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


_KIND_LABELS: dict[Kind, Message] = {
    Kind.PASSAGE: msg("Passage"),
    Kind.STOPPED: msg("Stopped at sea"),
    Kind.ENGAGED: msg("Engaged elsewhere"),
}
"""The names of the kinds that are not activities of the schedule."""
_ABSENCES = {
    Activity.WAITING: (AbsenceKind.STOPPED, Kind.STOPPED),
    Activity.OTHER_FISHING: (AbsenceKind.ENGAGED, Kind.ENGAGED),
}
"""The rows of Unavailable that explain days of an activity, and what those days are then called."""


class Spell(NamedTuple):
    """A run of days of one kind, in one place."""

    entry: Entry
    kind: Kind
    name: str
    where: str
    """Its zone, both ends of its way, or the closed place that it waits for."""
    voyage: int | None
    """The voyage's number, counted from 1, or None outside any voyage."""
    destination: str = ""
    """Where a transit or a passage ends."""


def kind_name(kind: Kind) -> str:
    """Name any kind but a stint, which goes by its species."""
    return capitalised(_KIND_LABELS.get(kind) or ACTIVITY_LABELS[Activity(kind)])


def usual_kinds(case: Case) -> set[Kind]:
    """Return the kinds that a legend or a card lists even where the plan has none."""
    always = {Kind.PORT, Kind.TRANSIT, Kind.MAINTENANCE, Kind.REPAIR, Kind.IDLE}
    return always if case.flexible_voyages else always | {Kind.OTHER_FISHING}


def spells(case: Case, entries: Iterable[Entry]) -> list[Spell]:
    """Make the spells of one vessel from its entries in order of time.

    A stay on one road is one spell, however many rows it has.
    """
    entries = joined(entries)
    vessel_voyages = voyages(case, entries)
    return [_spell(case, part, kind, vessel_voyages) for entry in entries for part, kind in _split_by_kind(case, entry)]


def _spell(case: Case, entry: Entry, kind: Kind, vessel_voyages: Sequence[Block]) -> Spell:
    number = _voyage_number(entry, vessel_voyages)
    where = entry.zone or ""
    if number is not None:
        voyage = vessel_voyages[number - 1]
        if kind == Kind.TRANSIT:
            return _transit_spell(case, entry, voyage, number)
        if kind == Kind.WAITING:
            where = _closure_waited_for(case, entry, voyage) or where
    name = capitalised(species_name(entry.species)) if kind == Kind.STINT else kind_name(kind)
    return Spell(entry, kind, name, where, number)


def _voyage_number(entry: Entry, vessel_voyages: Sequence[Block]) -> int | None:
    for number, voyage in enumerate(vessel_voyages, 1):
        if voyage.start <= entry.start <= voyage.end:
            return number
    return None


def _cut(entry: Entry, spans: Sequence[Span]) -> Iterator[tuple[Entry, bool]]:
    """Cut an entry wherever a span starts or ends. Yield each part, and whether it lies within a span."""
    edges = {span.start for span in spans} | {span.end + _DAY for span in spans}
    cuts = sorted(edge for edge in edges if entry.start < edge <= entry.end)
    for start, next_start in pairwise([entry.start, *cuts, entry.end + _DAY]):
        is_within = any(span.start <= start <= span.end for span in spans)
        yield replace(entry, start=start, end=next_start - _DAY), is_within


def _split_by_kind(case: Case, entry: Entry) -> list[tuple[Entry, Kind]]:
    """Give an entry its kind, and split off the days that a row of Unavailable explains."""
    if entry.in_stint:
        return [(entry, Kind.STINT)]
    usual_kind = Kind(entry.activity)
    if entry.activity not in _ABSENCES:
        return [(entry, usual_kind)]
    absence, absent_kind = _ABSENCES[entry.activity]
    parts = _cut(entry, case.absences_of(entry.vessel, absence))
    return [(part, absent_kind if is_absent else usual_kind) for part, is_absent in parts]


def _transit_spell(case: Case, transit: Entry, voyage: Block, voyage_number: int) -> Spell:
    """Tell where a transit goes from the fishing before and after it, since its row need name no zone."""
    fishing = [entry for entry in voyage.entries if entry.activity in FISHING]
    zones_before = [entry.zone or voyage.zone for entry in fishing if entry.start < transit.start]
    zones_after = [entry.zone or voyage.zone for entry in fishing if entry.start > transit.start]
    if not zones_before and not zones_after:  # the voyage turned back
        return Spell(transit, Kind.TRANSIT, kind_name(Kind.TRANSIT), transit.zone or "", voyage_number)

    port = case.vessels[transit.vessel].home_port
    origin = zones_before[-1] if zones_before else port
    destination = zones_after[0] if zones_after else port
    if zones_before and zones_after:
        kind = Kind.PASSAGE
        name = kind_name(kind)
    else:
        kind = Kind.TRANSIT
        name = _("Transit out") if zones_after else _("Transit home")
    return Spell(transit, kind, name, f"{origin} → {destination}".strip(), voyage_number, destination)


def _closure_waited_for(case: Case, wait: Entry, voyage: Block) -> str:
    """Name the place where the vessel fishes next if it is closed on every day of the wait. Otherwise say nothing."""
    next_stay = next((entry for entry in voyage.entries if entry.in_stint and entry.start > wait.end), None)
    if next_stay is None:
        return ""
    closures = [
        closure for closure in case.closures_for(wait.vessel) if closure.covers(next_stay.fishery, next_stay.road)
    ]
    if all(is_closed for _part, is_closed in _cut(wait, closures)):
        return _("{place}: closed", place=place_title(case, next_stay.fishery, next_stay.road))
    return ""
