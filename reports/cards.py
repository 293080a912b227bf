"""Builds a card for each vessel: all that the paper's figure of its year has, and the dates that a captain needs."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..language import _, days_text
from ..model.case import Case, Vessel
from ..model.plan import Block
from ..model.result import Result
from ..model.voyages import voyages
from .fisheries import all_species, species_name
from .revision import revision_name
from .spells import Kind, kind_name, usual_kinds
from .sums import sums_by
from .tables import columns
from .tables.table import COUNT, FINE, SHARE, TONNES, Column, Figure, Row, Table, figure_table
from .timeline import Bar, bar_sums
from .words import REPAIR_LABELS, capitalised

_PAPERS_VOYAGES = 2
"""The paper's vessels sail twice at most, so a card of the paper's kind need not say so."""


class Lane(NamedTuple):
    """One line of a card's picture of the year, with the bars of one kind or of one species."""

    name: str
    bars: Sequence[Bar]


@dataclass(frozen=True)
class Card:
    """What a vessel's card shows, in the workbook or on the page."""

    vessel: Vessel
    subtitle: str
    norms: Table
    year: Table
    lanes: Sequence[Lane]
    voyages: Table
    """It has a row for each of ``steps``, or for each voyage if there are no steps."""
    steps: Sequence[Bar]
    """The bars that the rows of ``voyages`` stand for. A voyage of squid alone needs no steps."""
    bars: Sequence[Bar]


def lost_days(ground_days: int, time_loss: float) -> int:
    """Return the whole days lost on the ground. Halves round up, as in Excel."""
    return math.floor(ground_days * time_loss + 0.5)


def vessel_cards(case: Case, result: Result, bars: Mapping[str, Sequence[Bar]], *, by_step: bool = False) -> list[Card]:
    """Build the cards in the order of ``bars``, which is the calendar's.

    With ``by_step``, a card lists every step of the year even where a row for each voyage would do.
    """
    builder = _CardBuilder(case, result, by_step)
    return [builder.card(case.vessels[name], bars[name]) for name in bars]


class _CardBuilder:
    """Holds what the cards of one plan share, so that it is worked out once."""

    def __init__(self, case: Case, result: Result, by_step: bool) -> None:
        self._case = case
        # An order names its revision in a line of its own.
        self._revision = revision_name(case, result.plan) if result.plan.revision > 1 and not by_step else ""
        self._by_step = by_step or case.flexible_voyages or bool(case.other_fisheries)
        self._by_vessel_and_species = sums_by(result.replay.catches, lambda day: (day.vessel, day.species))
        self._columns = _step_columns() if self._by_step else _voyage_columns()
        self._lane_names = {kind: kind_name(kind) for kind in Kind if kind != Kind.STINT}

    def card(self, vessel: Vessel, bars: Sequence[Bar]) -> Card:
        vessel_voyages = voyages(self._case, [bar.entry for bar in bars])
        if self._by_step:
            rows = _step_rows(bars, vessel_voyages)
        else:
            rows = _voyage_rows(self._case, vessel, vessel_voyages, bars)
        note = "" if vessel_voyages else _("This vessel does not sail in this plan.")
        subtitle = _(
            "{owner} · type {type} · home port {port}", owner=vessel.enterprise, type=vessel.type, port=vessel.home_port
        )
        if self._revision:
            subtitle += f" · {self._revision}"
        return Card(
            vessel=vessel,
            subtitle=subtitle,
            norms=figure_table(_("Norms"), self._norms(vessel)),
            year=figure_table(_("The year"), self._year(vessel, vessel_voyages, bars)),
            lanes=self._lanes(bars),
            voyages=Table(_("Voyages"), self._columns, rows, note=note),
            steps=bars if self._by_step else (),
            bars=bars,
        )

    def _norms(self, vessel: Vessel) -> list[Figure]:
        vessel_type = self._case.types[vessel.type]
        figures = [Figure(_("Endurance, days"), vessel_type.endurance_days)]
        if self._by_step or vessel_type.max_voyages != _PAPERS_VOYAGES:
            figures.append(Figure(_("Voyages at most"), vessel_type.max_voyages))
        if vessel_type.min_stint_days:
            figures.append(Figure(_("Shortest stint, days"), vessel_type.min_stint_days))
        figures += [
            Figure(_("In port before a voyage, days"), vessel_type.port_days),
            Figure(_("Maintenance, days"), vessel_type.maintenance_days),
            Figure(_("Repair, days"), vessel.repair_days),
            self._repair_time(vessel),
            Figure(_("Time lost on the ground"), vessel_type.time_loss, SHARE),
        ]
        if vessel.power != 1:
            figures.append(Figure(_("Power"), vessel.power, FINE))
        daily_cap_t = self._case.daily_cap_t(vessel.name)
        if math.isfinite(daily_cap_t):
            figures.append(Figure(_("Daily cap, t"), daily_cap_t, TONNES))
        return figures

    def _repair_time(self, vessel: Vessel) -> Figure:
        dock = self._case.dock(vessel.name)
        if dock:
            return Figure(_("Dock booked from"), dock.start)
        when = str(REPAIR_LABELS[vessel.repair_when]) if vessel.repair_days else "–"
        return Figure(_("Time of repair"), when)

    def _year(self, vessel: Vessel, vessel_voyages: Sequence[Block], bars: Sequence[Bar]) -> list[Figure]:
        case = self._case
        ground_days, catch_t = bar_sums(bars)
        days_lost = lost_days(ground_days, case.types[vessel.type].time_loss)
        figures = self._catches(vessel, catch_t)
        figures.append(Figure(_("Voyages"), len(vessel_voyages)))
        if case.flexible_voyages:
            figures.append(Figure(_("Days at sea"), sum(voyage.days for voyage in vessel_voyages)))
        figures += [
            Figure(_("Ground days") if case.other_fisheries else _("Days on squid"), ground_days),
            Figure(_("– of them fishing"), ground_days - days_lost),
            Figure(_("– of them lost"), days_lost),
        ]
        if not case.flexible_voyages:
            name = _("Days left for other fishing") if case.other_fisheries else _("Days left for other species")
            figures.append(Figure(name, sum(bar.entry.days for bar in bars if bar.kind == Kind.OTHER_FISHING)))
        return figures

    def _catches(self, vessel: Vessel, catch_t: float) -> list[Figure]:
        """Give the vessel's whole catch, and under it that of each species that the vessel fishes."""
        if not self._case.other_fisheries:
            return [Figure(_("Squid catch, t"), catch_t, TONNES)]
        figures = [Figure(_("Catch, t"), catch_t, TONNES)]
        for species in all_species(self._case):
            sums = self._by_vessel_and_species[vessel.name, species]
            if sums.ground_days or sums.catch_t:
                figures.append(Figure(f"– {species_name(species)}", sums.catch_t, TONNES))
        return figures

    def _lanes(self, bars: Sequence[Bar]) -> list[Lane]:
        """Sort the bars into a lane for each kind. Stints have a lane for each species."""
        always_shown = usual_kinds(self._case)
        lanes = []
        for kind in Kind:
            bars_of_kind = [bar for bar in bars if bar.kind == kind]
            if kind == Kind.STINT:
                lanes += self._species_lanes(bars_of_kind)
            elif bars_of_kind or kind in always_shown:
                lanes.append(Lane(self._lane_names[kind], bars_of_kind))
        return lanes

    def _species_lanes(self, stint_bars: Sequence[Bar]) -> list[Lane]:
        lanes = []
        for species in all_species(self._case):
            bars = [bar for bar in stint_bars if bar.entry.species == species]
            if bars or not self._case.other_fisheries:
                lanes.append(Lane(capitalised(species_name(species)), bars))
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


def _step_rows(steps: Sequence[Bar], vessel_voyages: Sequence[Block]) -> list[Row]:
    """Make a row for each step. A voyage's first row has its number and its length."""
    titles = {voyage.start: f"{number} · {days_text(voyage.days)}" for number, voyage in enumerate(vessel_voyages, 1)}
    rows: list[Row] = []
    for step in steps:
        entry = step.entry
        spell = step.spell
        where = f"→ {spell.destination}" if spell.destination else spell.where
        catch_t = step.catch_t if step.catch_t or step.kind == Kind.STINT else None
        rows.append(
            (
                titles.get(entry.start),
                entry.start,
                entry.end,
                entry.days,
                spell.name,
                where or None,
                entry.road,
                catch_t,
            )
        )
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


def _voyage_rows(case: Case, vessel: Vessel, vessel_voyages: Sequence[Block], bars: Sequence[Bar]) -> list[Row]:
    rows: list[Row] = []
    for number, voyage in enumerate(vessel_voyages, 1):
        stays = [bar for bar in bars if bar.kind == Kind.STINT and bar.spell.voyage == number]
        squid_cells: Row
        if stays:
            roads = "\n".join(map(_stay_line, stays))
            ground_days, catch_t = bar_sums(stays)
            quota_t = case.quotas_t.get((vessel.enterprise, voyage.zone), 0.0)
            squid_cells = (ground_days, catch_t, quota_t)
        else:
            roads = _("other species")
            squid_cells = (None, None, None)
        transit_days = case.transit(vessel.name, voyage.zone)
        rows.append((number, voyage.zone, roads, voyage.start, voyage.end, voyage.days, transit_days, *squid_cells))
    return rows
