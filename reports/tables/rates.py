"""Daily catches: the paper's Tables 1 and 2 from the case's own rates and factors, and each vessel's own."""

import math
from collections.abc import Iterator

from ...language import _
from ...model.case import Case
from ..fisheries import road_name
from ..words import month_names
from . import columns
from .table import COUNT, FINE, TONNES, Column, Row, Table

_Key = tuple[str, str | None, str]
"""A fishery, a road if it has rates of its own, and a type."""


def _rates_t(case: Case) -> dict[_Key, tuple[float, ...]]:
    rates_t: dict[_Key, tuple[float, ...]] = {(fishery, None, kind): t for (fishery, kind), t in case.rates_t.items()}
    return rates_t | dict(case.road_rates_t.items())


def _season(case: Case) -> list[int]:
    """Months count from 0."""
    return [m for m in range(12) if any(rates[m] > 0 for rates in _rates_t(case).values())]


def _where(case: Case, fishery: str, road: str | None) -> Row:
    return road_name(case.fisheries[fishery].zone, road), *columns.fishery_cells(case, fishery)[1:]


def _levels(case: Case, fishery: str) -> list[tuple[int | None, float]]:
    """Vessels on the road, and their factor. Without roads the number does not matter."""
    return list(enumerate(case.factors, 1)) if case.fisheries[fishery].roads else [(None, 1.0)]


def vessels_differ(case: Case) -> bool:
    """Whether a type's rate times the factor is not simply what each of its vessels catches."""
    return any(own.power != 1 or math.isfinite(case.daily_cap_t(name)) for name, own in case.vessels.items())


def rate_table(case: Case) -> Table:
    """Both tables side by side, so that one filter by zone and type serves both."""
    names, months = month_names(), _season(case)
    each = _("Table 1. Catch of each vessel per fishing day, t")
    together = _("Table 2. Catch of all vessels on the road per fishing day, t")
    if vessels_differ(case):
        each, together = (_("{table} (power 1, within the type's daily cap)", table=text) for text in (each, together))
    heads = [
        *columns.fishery(case),
        Column(_("Type")),
        Column(_("Vessels on the road"), COUNT),
        *(Column(names[month], FINE, group) for group in (each, together) for month in months),
    ]
    rows: list[Row] = []
    for (fishery, road, kind), rates in _rates_t(case).items():
        cap_t = case.types[kind].daily_cap_t
        for vessels, factor in _levels(case, fishery):
            days_t = [min(math.inf if cap_t is None else cap_t, rates[m] * factor) for m in months]
            both = (day_t * times or None for times in (1, vessels or 0) for day_t in days_t)
            rows.append((*_where(case, fishery, road), kind, vessels, *both))
    return Table(_("Daily catch by the number of vessels on a road"), heads, rows)


def vessel_rate_table(case: Case) -> Table:
    """What the replay gives a vessel for a ground day, wherever it may fish."""
    names, months, keys = month_names(), _season(case), list(_rates_t(case))

    def rows() -> Iterator[Row]:
        for name, own in case.vessels.items():
            cap_t = case.daily_cap_t(name)
            vessel = name, own.type, own.power, cap_t if math.isfinite(cap_t) else None
            for fishery, road, kind in keys:
                if kind == own.type and case.day_limit(name, fishery) != 0:
                    where = _where(case, fishery, road)
                    for vessels, factor in _levels(case, fishery):
                        days_t = (case.ground_rate_t(name, fishery, m + 1, road, factor) or None for m in months)
                        yield *vessel, *where, vessels, *days_t

    group = _("Catch per ground day, t, with power, daily cap and lost time")
    heads = [
        columns.vessel(),
        Column(_("Type")),
        Column(_("Power"), FINE),
        Column(_("Daily cap, t"), TONNES),
        *columns.fishery(case),
        Column(_("Vessels on the road"), COUNT),
        *(Column(names[month], FINE, group) for month in months),
    ]
    return Table(_("Daily catch of each vessel"), heads, list(rows()))
