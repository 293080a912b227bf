"""Tabulates why quotas stay under target, and what would add to the catch."""

from math import fsum
from typing import NamedTuple

from ...language import _
from ...model.case import Case
from ...model.result import Cause, Result, Worth
from ..fisheries import fishery_title
from ..sums import under_target
from ..words import CAUSE_LABELS, capitalised, percent, shortfall_remarks, unpaid_text
from . import columns
from .table import FINE, TONNES, Column, Row, Table


def shortfall_table(case: Case, result: Result) -> Table | None:
    """List each quota under target with its tonnes by cause, largest first. Causes that never occur get no column."""
    shortfalls = sorted(result.shortfalls, key=lambda shortfall: -shortfall.missing_t)
    if not shortfalls:
        return None
    causes = [cause for cause in Cause if any(shortfall.causes_t.get(cause) for shortfall in shortfalls)]
    header = [
        columns.enterprise(),
        *columns.fishery(case),
        Column(_("Short by, t"), TONNES),
        *(Column(capitalised(CAUSE_LABELS[cause]), TONNES, _("By cause, t")) for cause in causes),
    ]
    rows = []
    for shortfall in shortfalls:
        fishery_cells = columns.fishery_cells(case, shortfall.fishery)
        by_cause_t = [shortfall.causes_t.get(cause) or None for cause in causes]
        rows.append((shortfall.enterprise, *fishery_cells, shortfall.missing_t, *by_cause_t))
    totals_by_cause_t = [fsum(shortfall.causes_t.get(cause, 0.0) for shortfall in shortfalls) for cause in causes]
    total = columns.total(header, fsum(shortfall.missing_t for shortfall in shortfalls), *totals_by_cause_t)
    note = _(
        "A quota is under target below {low} %. The tonnes are those it lacks to reach {high} %.",
        low=percent(case.target_low),
        high=percent(case.target_high),
    )
    costs = [
        f"{shortfall.enterprise}, {fishery_title(case, shortfall.fishery)}. {unpaid_text(case, shortfall)}"
        for shortfall in shortfalls
        if shortfall.unpaid
    ]
    note = " ".join([note, *costs, *shortfall_remarks(result)])
    return Table(_("Why quotas are under target"), header, rows, total, note)


def target_remark(case: Case, result: Result) -> str:
    """Return what to say when there are no causes to show."""
    if any(under_target(case, use) for use in result.replay.quotas):
        return _("Some quotas are under target. Their causes were not worked out in this run.")
    return _("No quota is under target.")


class _Gain(NamedTuple):
    """What one more of something would add to the catch, with the cells that say where."""

    cells: Row
    catch_t: float


def worth_tables(case: Case, worth: Worth) -> list[Table]:
    """Show what one more road, tonne of quota and vessel-day would add, for those that were estimated."""
    fishery_columns = columns.fishery(case)
    tables = []
    if worth.road_t:
        gains = [_Gain(columns.fishery_cells(case, fishery), gain_t) for fishery, gain_t in worth.road_t.items()]
        tables.append(_gain_table(_("One more road"), fishery_columns, gains))
    if worth.quota_tonne_t:
        gains = [
            _Gain((enterprise, *columns.fishery_cells(case, fishery)), gain_t)
            for (enterprise, fishery), gain_t in worth.quota_tonne_t.items()
        ]
        tables.append(_gain_table(_("One more tonne of quota"), [columns.enterprise(), *fishery_columns], gains))
    if worth.vessel_day_t:
        gains = [
            _Gain((vessel, case.vessels[vessel].enterprise, *columns.fishery_cells(case, fishery)), gain_t)
            for (vessel, fishery), gain_t in worth.vessel_day_t.items()
        ]
        key_columns = [columns.vessel(), columns.enterprise(), *fishery_columns]
        tables.append(_gain_table(_("One more vessel-day"), key_columns, gains))
    return tables


def _gain_table(title: str, key_columns: list[Column], gains: list[_Gain]) -> Table:
    """List the gains, largest first, and leave out those that would show as zero."""
    largest_first = sorted(gains, key=lambda gain: -gain.catch_t)
    rows = [(*gain.cells, gain.catch_t) for gain in largest_first if not FINE.shows_as_zero(gain.catch_t)]
    if not rows:
        note = _("It would add nothing anywhere.")
    elif len(rows) < len(gains):
        note = _("Wherever it is not listed, it would add nothing.")
    else:
        note = ""
    return Table(title, [*key_columns, Column(_("Extra catch, t (LP estimate)"), FINE)], rows, note=note)


def worth_remark() -> str:
    return _(
        "The figures below are estimates from the linear programme (LP), a simplified model of the season. "
        "They hold for small changes only. Before you act on one, change the input and solve again."
    )
