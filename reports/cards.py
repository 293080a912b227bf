"""A card for each vessel, with all that the paper's figure of a vessel's year has."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..language import _
from ..model.case import Case, Vessel
from ..model.plan import Activity, Entry, voyages
from ..model.result import Result
from .tables import columns
from .tables.table import COUNT, SHARE, TONNES, Column, Row, Table
from .timeline import Bar
from .words import REPAIR_LABELS

# In the order of the paper's figure, with its "fishing" split in two.
LANES = tuple(Activity)


@dataclass(frozen=True)
class Card:
    vessel: Vessel
    subtitle: str
    norms: Table
    year: Table
    voyages: Table
    bars: Sequence[Bar]


def lost_days(ground_days: int, time_loss: float) -> int:
    """Halves round up, as in Excel."""
    return math.floor(ground_days * time_loss + 0.5)


def vessel_cards(case: Case, result: Result, bars: Mapping[str, Sequence[Bar]]) -> list[Card]:
    """In the order of ``bars``, which is the calendar's."""
    entries = result.plan.by_vessel()
    # Translated once: a large fleet would otherwise spend most of its time here on the same few words.
    words = _Words()
    return [_card(case, case.vessels[name], entries.get(name, []), own, words) for name, own in bars.items()]


class _Words:
    def __init__(self) -> None:
        self.norms_title, self.year_title, self.voyages_title = _("Norms"), _("The year"), _("Voyages")
        self.norms = (
            _("Endurance, days"),
            _("In port before a voyage, days"),
            _("Maintenance, days"),
            _("Repair, days"),
            _("Time of repair"),
            _("Time lost on the ground"),
        )
        self.year = (
            _("Squid catch, t"),
            _("Voyages"),
            _("Days on squid"),
            _("– of them fishing"),
            _("– of them lost"),
            _("Days left for other species"),
        )
        self.voyage_columns = (
            Column(_("Voyage")),
            columns.zone(),
            Column(_("Roads")),
            Column(_("Leaves")),
            Column(_("Returns")),
            Column(_("Length, days"), COUNT),
            Column(_("Transit one way, days"), COUNT),
            Column(_("Days on squid"), COUNT),
            columns.catch(),
            Column(_("Enterprise's quota, t"), TONNES),
        )
        self.other_species = _("other species")


def _card(case: Case, vessel: Vessel, entries: Sequence[Entry], bars: Sequence[Bar], words: _Words) -> Card:
    kind = case.types[vessel.type]
    days: Counter[Activity] = Counter()
    for entry in entries:
        days[entry.activity] += entry.days
    trips = _voyage_rows(case, vessel, entries, bars, words)
    on_squid, lost = days[Activity.SQUID], lost_days(days[Activity.SQUID], kind.time_loss)
    repair_when = str(REPAIR_LABELS[vessel.repair_when]) if vessel.repair_days else "–"
    norms: Row = (
        kind.endurance_days,
        kind.port_days,
        kind.maintenance_days,
        vessel.repair_days,
        repair_when,
        kind.time_loss,
    )
    catch_t = math.fsum(bar.catch_t for bar in bars)
    year = (catch_t, len(trips), on_squid, on_squid - lost, lost, days[Activity.OTHER_FISHING])
    pair = (Column(""), Column("", COUNT))
    return Card(
        vessel,
        _("{owner} · type {type} · home port {port}", owner=vessel.enterprise, type=kind.name, port=vessel.home_port),
        Table(words.norms_title, pair, list(zip(words.norms, norms, strict=True)), row_formats=[*[COUNT] * 5, SHARE]),
        Table(words.year_title, pair, list(zip(words.year, year, strict=True)), row_formats=[TONNES, *[COUNT] * 5]),
        Table(
            words.voyages_title,
            words.voyage_columns,
            trips,
            note="" if trips else _("This vessel does not sail in this plan."),
        ),
        bars,
    )


def _voyage_rows(case: Case, vessel: Vessel, entries: Sequence[Entry], bars: Sequence[Bar], words: _Words) -> list[Row]:
    rows: list[Row] = []
    for number, voyage in enumerate(voyages(case, entries), 1):
        squid = [b for b in bars if b.entry.activity == Activity.SQUID and voyage.start <= b.entry.start <= voyage.end]
        roads = " → ".join(bar.entry.road or "" for bar in squid) or words.other_species
        passage = voyage.start, voyage.end, voyage.days, case.transit(vessel.name, voyage.zone)
        quota_t = case.quotas_t.get((vessel.enterprise, voyage.zone), 0.0)
        haul = sum(bar.entry.days for bar in squid), math.fsum(bar.catch_t for bar in squid), quota_t
        rows.append((number, voyage.zone, roads, *passage, *(haul if squid else (None, None, None))))
    return rows
