"""Tabulates the catch of each month."""

from collections.abc import Callable, Mapping

from ...language import _
from ...model.case import Case
from ...model.rules.hauls import GroundDay
from ...model.rules.replay import Replay
from ..fisheries import all_fisheries, all_species, species_name
from ..sums import Key, sums_by
from ..words import capitalised, month_names
from . import columns
from .table import TONNES, Column, Row, Table

MONTH_TOTAL_COLUMNS = 2
"""Each table here ends with the month's catch and ground days, which a chart leaves out."""


def month_table(case: Case, replay: Replay) -> Table:
    """Split each month's catch by species, or by zone where all is squid."""
    title = _("Catch by month, t")
    if case.other_fisheries:
        species_columns = {
            species: Column(capitalised(species_name(species)), TONNES, _("Catch by species, t"))
            for species in all_species(case)
        }
        return _by_month(title, replay, lambda day: day.species, species_columns)
    zone_columns = {zone: Column(zone, TONNES, _("Catch by zone, t")) for zone in case.zones}
    return _by_month(title, replay, lambda day: day.zone, zone_columns)


def fishery_month_table(case: Case, replay: Replay) -> Table:
    """Split each month's catch by fishery."""
    fishery_columns = {
        fishery.name: Column(fishery.zone, TONNES, capitalised(species_name(fishery.species)))
        for fishery in all_fisheries(case)
    }
    return _by_month(_("Catch by month and fishery, t"), replay, lambda day: day.fishery, fishery_columns)


def _by_month(title: str, replay: Replay, part_of: Callable[[GroundDay], Key], parts: Mapping[Key, Column]) -> Table:
    """Make rows of the month, the catch of each part, and the month's totals. The charts rely on that order."""
    by_month_and_part = sums_by(replay.catches, lambda day: (day.day.month, part_of(day)))
    by_month = sums_by(replay.catches, lambda day: day.day.month)
    by_part = sums_by(replay.catches, part_of)
    header = [Column(_("Month")), *parts.values(), columns.catch(_("Total")), columns.ground_days(_("Total"))]
    rows: list[Row] = []
    for month, name in enumerate(month_names(), 1):
        catches_t = [by_month_and_part[month, part].catch_t or None for part in parts]
        rows.append((name, *catches_t, by_month[month].catch_t, by_month[month].ground_days))
    part_totals_t = [by_part[part].catch_t for part in parts]
    return Table(title, header, rows, columns.total(header, *part_totals_t, replay.catch_t, replay.ground_days))
