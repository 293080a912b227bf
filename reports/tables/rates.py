"""The paper's Tables 1 and 2, from the case's own rates and factors."""

from ...language import _
from ...model.case import Case
from ..words import month_names, road_name
from . import columns
from .table import COUNT, FINE, Column, Table


def rate_table(case: Case) -> Table:
    """Both tables side by side, so that one filter by zone and type serves both."""
    names = month_names()
    rates_t = {
        **case.rates_t,
        **{(road_name(zone, road), kind): t for (zone, road, kind), t in case.road_rates_t.items()},
    }
    months = [m for m in range(12) if any(rates[m] > 0 for rates in rates_t.values())]
    each = _("Table 1. Catch of each vessel per fishing day, t")
    together = _("Table 2. Catch of all vessels on the road per fishing day, t")
    heads = [
        columns.zone(),
        Column(_("Type")),
        Column(_("Vessels on the road"), COUNT),
        *(Column(names[month], FINE, group) for group in (each, together) for month in months),
    ]
    rows = [
        (zone, kind, vessels, *(rates[m] * factor * times or None for times in (1, vessels) for m in months))
        for (zone, kind), rates in rates_t.items()
        for vessels, factor in enumerate(case.factors, 1)
    ]
    return Table(_("Daily catch by the number of vessels on a road"), heads, rows)
