"""Tabulates daily catches: the paper's Tables 1 and 2 from the case's rates and factors, and those of each vessel."""

import math
from typing import NamedTuple

from ...language import _
from ...model.case import Case
from ..fisheries import road_name
from ..words import month_names
from . import columns
from .table import COUNT, FINE, TONNES, Column, Row, Table


class _Rates(NamedTuple):
    """What a type of vessel catches in a fishing day of each month."""

    fishery: str
    road: str | None
    """None for the rates of the whole fishery."""
    vessel_type: str
    by_month_t: tuple[float, ...]


def _all_rates(case: Case) -> list[_Rates]:
    """List the rates of the fisheries, and then those of single roads."""
    rates = [_Rates(fishery, None, vessel_type, rates_t) for (fishery, vessel_type), rates_t in case.rates_t.items()]
    for (fishery, road, vessel_type), rates_t in case.road_rates_t.items():
        rates.append(_Rates(fishery, road, vessel_type, rates_t))
    return rates


def _season(all_rates: list[_Rates]) -> list[int]:
    """List the months, counted from 0, in which anything can be caught."""
    return [month for month in range(12) if any(rates.by_month_t[month] > 0 for rates in all_rates)]


def _month_columns(season: list[int], group: str) -> list[Column]:
    names = month_names()
    return [Column(names[month], FINE, group) for month in season]


def _place_cells(case: Case, rates: _Rates) -> Row:
    """Fill the fishery's columns, and name the road beside the zone."""
    _zone, *species = columns.fishery_cells(case, rates.fishery)
    return road_name(case.fisheries[rates.fishery].zone, rates.road), *species


def _crowding_levels(case: Case, fishery: str) -> list[tuple[int | None, float]]:
    """List each number of vessels on a road with its factor. Without roads, the number does not matter."""
    if not case.fisheries[fishery].roads:
        return [(None, 1.0)]
    return list(enumerate(case.factors, 1))


def vessels_differ(case: Case) -> bool:
    """Tell whether a power or a daily cap makes some vessel catch other than its type's rate times the factor."""
    return any(vessel.power != 1 or math.isfinite(case.daily_cap_t(name)) for name, vessel in case.vessels.items())


def rate_table(case: Case) -> Table:
    """Set the paper's two tables side by side, so that one filter by zone and type serves both."""
    all_rates = _all_rates(case)
    season = _season(all_rates)
    titles = [
        _("Table 1. Catch of each vessel per fishing day, t"),
        _("Table 2. Catch of all vessels on the road per fishing day, t"),
    ]
    if vessels_differ(case):
        titles = [_("{table} (power 1, within the type's daily cap)", table=title) for title in titles]
    header = [*columns.fishery(case), Column(_("Type")), Column(_("Vessels on the road"), COUNT)]
    for title in titles:
        header += _month_columns(season, title)

    rows: list[Row] = []
    for rates in all_rates:
        cap_t = case.types[rates.vessel_type].daily_cap_t
        if cap_t is None:
            cap_t = math.inf
        for vessels, factor in _crowding_levels(case, rates.fishery):
            per_vessel_t = [min(cap_t, rates.by_month_t[month] * factor) or None for month in season]
            per_road_t = [catch_t * vessels if catch_t and vessels else None for catch_t in per_vessel_t]
            rows.append((*_place_cells(case, rates), rates.vessel_type, vessels, *per_vessel_t, *per_road_t))
    return Table(_("Daily catch by the number of vessels on a road"), header, rows)


def vessel_rate_table(case: Case) -> Table:
    """Show what the replay gives each vessel for a ground day, wherever it may fish."""
    all_rates = _all_rates(case)
    season = _season(all_rates)
    header = [
        columns.vessel(),
        Column(_("Type")),
        Column(_("Power"), FINE),
        Column(_("Daily cap, t"), TONNES),
        *columns.fishery(case),
        Column(_("Vessels on the road"), COUNT),
        *_month_columns(season, _("Catch per ground day, t, with power, daily cap and lost time")),
    ]
    rows: list[Row] = []
    for name, vessel in case.vessels.items():
        cap_t = case.daily_cap_t(name)
        vessel_cells = (name, vessel.type, vessel.power, cap_t if math.isfinite(cap_t) else None)
        for rates in all_rates:
            if rates.vessel_type != vessel.type or case.day_limit(name, rates.fishery) == 0:
                continue
            place_cells = _place_cells(case, rates)
            for vessels, factor in _crowding_levels(case, rates.fishery):
                catches_t = [
                    case.ground_rate_t(name, rates.fishery, month + 1, rates.road, factor) or None for month in season
                ]
                rows.append((*vessel_cells, *place_cells, vessels, *catches_t))
    return Table(_("Daily catch of each vessel"), header, rows)
