"""A card for each vessel: all that the paper's figure of its year has, and the dates that a captain needs."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from ..language import _, days_text
from ..model.case import Case, Vessel
from ..model.plan import Block, voyages
from ..model.result import Result
from .fisheries import all_species, species_name
from .spells import Kind, kind_name, usual_kinds
from .tables import columns
from .tables.table import COUNT, FINE, SHARE, TONNES, Column, Format, Row, Table, Value
from .tally import tally
from .timeline import Bar, bar_tally
from .words import REPAIR_LABELS, capitalised

_Figure = tuple[Row, Format]


class Lane(NamedTuple):
    name: str
    bars: Sequence[Bar]


@dataclass(frozen=True)
class Card:
    vessel: Vessel
    subtitle: str
    norms: Table
    year: Table
    lanes: Sequence[Lane]
    voyages: Table
    """A row for each voyage, or where ``steps`` has them, for each step of the year."""
    steps: Sequence[Bar]
    """The bars that the rows of ``voyages`` stand for. A voyage of squid alone needs no steps."""
    bars: Sequence[Bar]


def lost_days(ground_days: int, time_loss: float) -> int:
    """Halves round up, as in Excel."""
    return math.floor(ground_days * time_loss + 0.5)


def vessel_cards(case: Case, result: Result, bars: Mapping[str, Sequence[Bar]], *, by_step: bool = False) -> list[Card]:
    """In the order of ``bars``, which is the calendar's."""
    maker = _CardMaker(case, result, by_step)
    return [maker.card(case.vessels[name], own) for name, own in bars.items()]


def _figure(name: str, value: Value, form: Format = COUNT) -> _Figure:
    return (name, value), form


def _figures(title: str, figures: Sequence[_Figure]) -> Table:
    return Table.of_figures(title, (Column(""), Column("", COUNT)), figures)


class _CardMaker:
    def __init__(self, case: Case, result: Result, by_step: bool) -> None:
        self._case = case
        self._by_step = by_step or case.flexible_voyages or bool(case.other_fisheries)
        self._caught = tally(result.replay.days, lambda day: (day.vessel, day.species))
        self._heads = _step_columns() if self._by_step else _voyage_columns()
        self._lane_names = {kind: kind_name(kind) for kind in Kind if kind != Kind.STINT}

    def card(self, vessel: Vessel, bars: Sequence[Bar]) -> Card:
        trips = voyages(self._case, [bar.entry for bar in bars])
        steps = bars if self._by_step else ()
        rows = _step_rows(steps, trips) if self._by_step else _voyage_rows(self._case, vessel, trips, bars)
        return Card(
            vessel,
            _(
                "{owner} · type {type} · home port {port}",
                owner=vessel.enterprise,
                type=vessel.type,
                port=vessel.home_port,
            ),
            _figures(_("Norms"), self._norms(vessel)),
            _figures(_("The year"), self._year(vessel, trips, bars)),
            self._lanes(bars),
            Table(_("Voyages"), self._heads, rows, note="" if trips else _("This vessel does not sail in this plan.")),
            steps,
            bars,
        )

    def _norms(self, vessel: Vessel) -> list[_Figure]:
        kind, dock, cap_t = (
            self._case.types[vessel.type],
            self._case.dock(vessel.name),
            self._case.daily_cap_t(vessel.name),
        )
        when: str | date = str(REPAIR_LABELS[vessel.repair_when]) if vessel.repair_days else "–"
        return [
            _figure(_("Endurance, days"), kind.endurance_days),
            *([_figure(_("Voyages at most"), kind.max_voyages)] if self._by_step or kind.max_voyages != 2 else []),
            _figure(_("In port before a voyage, days"), kind.port_days),
            _figure(_("Maintenance, days"), kind.maintenance_days),
            _figure(_("Repair, days"), vessel.repair_days),
            _figure(_("Dock booked from"), dock.start) if dock else _figure(_("Time of repair"), when),
            _figure(_("Time lost on the ground"), kind.time_loss, SHARE),
            *([_figure(_("Power"), vessel.power, FINE)] if vessel.power != 1 else []),
            *([_figure(_("Daily cap, t"), cap_t, TONNES)] if math.isfinite(cap_t) else []),
        ]

    def _year(self, vessel: Vessel, trips: Sequence[Block], bars: Sequence[Bar]) -> list[_Figure]:
        case, (ground_days, catch_t) = self._case, bar_tally(bars)
        lost = lost_days(ground_days, case.types[vessel.type].time_loss)
        days: Counter[Kind] = Counter()
        for bar in bars:
            days[bar.kind] += bar.entry.days
        figures = [_figure(_("Catch, t") if case.other_fisheries else _("Squid catch, t"), catch_t, TONNES)]
        for species in all_species(case) if case.other_fisheries else ():
            if (own := self._caught[vessel.name, species]).ground_days:
                figures.append(_figure(f"– {species_name(species)}", own.catch_t, TONNES))
        figures.append(_figure(_("Voyages"), len(trips)))
        if case.flexible_voyages:
            figures.append(_figure(_("Days at sea"), sum(trip.days for trip in trips)))
        figures += [
            _figure(_("Ground days") if case.other_fisheries else _("Days on squid"), ground_days),
            _figure(_("– of them fishing"), ground_days - lost),
            _figure(_("– of them lost"), lost),
        ]
        if not case.flexible_voyages:
            left = _("Days left for other fishing") if case.other_fisheries else _("Days left for other species")
            figures.append(_figure(left, days[Kind.OTHER_FISHING]))
        return figures

    def _lanes(self, bars: Sequence[Bar]) -> list[Lane]:
        """Stints have a lane for each species."""
        lanes, usual = [], usual_kinds(self._case)
        for kind in Kind:
            own = [bar for bar in bars if bar.kind == kind]
            if kind == Kind.STINT:
                for species in all_species(self._case):
                    stays = [bar for bar in own if bar.entry.species == species]
                    if stays or not self._case.other_fisheries:
                        lanes.append(Lane(capitalised(species_name(species)), stays))
            elif own or kind in usual:
                lanes.append(Lane(self._lane_names[kind], own))
        return lanes


def _step_columns() -> list[Column]:
    return [
        Column(_("Voyage")),
        Column(_("First day")),
        Column(_("Last day")),
        Column(_("Days"), COUNT),
        Column(_("What")),
        Column(_("Where")),
        Column(_("Road")),
        columns.catch(),
    ]


def _step_rows(steps: Sequence[Bar], trips: Sequence[Block]) -> list[Row]:
    """A voyage is named, with its length, on its first row."""
    opening = {trip.start: f"{number} · {days_text(trip.days)}" for number, trip in enumerate(trips, 1)}
    rows: list[Row] = []
    for bar in steps:
        entry, catch_t = bar.entry, bar.catch_t if bar.catch_t or bar.kind == Kind.STINT else None
        when = opening.get(entry.start), entry.start, entry.end, entry.days
        where = f"→ {bar.spell.destination}" if bar.spell.destination else bar.spell.where
        rows.append((*when, bar.spell.name, where or None, entry.road, catch_t))
    return rows


def _voyage_columns() -> list[Column]:
    return [
        Column(_("Voyage")),
        columns.zone(),
        Column(_("Days on each road")),
        Column(_("Leaves")),
        Column(_("Returns")),
        Column(_("Length, days"), COUNT),
        Column(_("Transit one way, days"), COUNT),
        Column(_("Days on squid"), COUNT),
        columns.catch(),
        Column(_("Enterprise's quota, t"), TONNES),
    ]


def _stay_line(bar: Bar) -> str:
    return _("{start:%d.%m}–{end:%d.%m}: road {road}", start=bar.entry.start, end=bar.entry.end, road=bar.entry.road)


def _voyage_rows(case: Case, vessel: Vessel, trips: Sequence[Block], bars: Sequence[Bar]) -> list[Row]:
    rows: list[Row] = []
    for number, voyage in enumerate(trips, 1):
        squid = [bar for bar in bars if bar.kind == Kind.STINT and bar.spell.voyage == number]
        roads = "\n".join(map(_stay_line, squid)) or _("other species")
        when = voyage.start, voyage.end, voyage.days, case.transit(vessel.name, voyage.zone)
        haul = *bar_tally(squid), case.quotas_t.get((vessel.enterprise, voyage.zone), 0.0)
        rows.append((number, voyage.zone, roads, *when, *(haul if squid else (None, None, None))))
    return rows
