"""Why quotas stay under target, and what would add to the catch."""

from functools import partial
from math import fsum

from ...language import _
from ...model.case import Case
from ...model.result import Cause, Result, Worth
from ..tally import under_target
from ..words import CAUSE_LABELS, capitalised, percent, shortfall_remarks
from . import columns
from .table import FINE, TONNES, Column, Row, Table


def shortfall_table(case: Case, result: Result) -> Table | None:
    """Each quota under target with its tonnes by cause, largest first. Causes that never occur get no column."""
    shortfalls = sorted(result.shortfalls, key=lambda shortfall: -shortfall.missing_t)
    if not shortfalls:
        return None
    causes = [cause for cause in Cause if any(shortfall.causes_t.get(cause) for shortfall in shortfalls)]
    heads = [
        columns.enterprise(),
        *columns.fishery(case),
        Column(_("Short by, t"), TONNES),
        *(Column(capitalised(CAUSE_LABELS[cause]), TONNES, _("By cause, t")) for cause in causes),
    ]
    rows = [
        (
            s.enterprise,
            *columns.fishery_cells(case, s.fishery),
            s.missing_t,
            *(s.causes_t.get(c) or None for c in causes),
        )
        for s in shortfalls
    ]
    by_cause = [fsum(shortfall.causes_t.get(cause, 0.0) for shortfall in shortfalls) for cause in causes]
    total = columns.total(heads, fsum(shortfall.missing_t for shortfall in shortfalls), *by_cause)
    note = _(
        "A quota is under target below {low} %. The tonnes are those it lacks to reach {high} %.",
        low=percent(case.target_low),
        high=percent(case.target_high),
    )
    return Table(_("Why quotas are under target"), heads, rows, total, " ".join([note, *shortfall_remarks(result)]))


def target_remark(case: Case, result: Result) -> str:
    """What to say when there are no causes to show."""
    if any(under_target(case, use) for use in result.replay.quotas):
        return _("Some quotas are under target. Their causes were not worked out in this run.")
    return _("No quota is under target.")


def worth_tables(case: Case, worth: Worth) -> list[Table]:
    gain = Column(_("Extra catch, t (LP estimate)"), FINE)

    def table(title: str, heads: list[Column], rows: list[tuple[Row, float]]) -> Table:
        shown = [(*names, t) for names, t in sorted(rows, key=lambda row: -row[1]) if not FINE.shows_as_zero(t)]
        note = _("Wherever it is not listed, it would add nothing.") if len(shown) < len(rows) else ""
        return Table(title, [*heads, gain], shown, note=note if shown else _("It would add nothing anywhere."))

    tables, fishery, cells = [], columns.fishery(case), partial(columns.fishery_cells, case)
    if worth.road_t:
        tables.append(table(_("One more road"), fishery, [(cells(name), t) for name, t in worth.road_t.items()]))
    if worth.quota_tonne_t:
        quotas: list[tuple[Row, float]] = [((e, *cells(name)), t) for (e, name), t in worth.quota_tonne_t.items()]
        tables.append(table(_("One more tonne of quota"), [columns.enterprise(), *fishery], quotas))
    if worth.vessel_day_t:
        days: list[tuple[Row, float]] = [
            ((v, case.vessels[v].enterprise, *cells(name)), t) for (v, name), t in worth.vessel_day_t.items()
        ]
        tables.append(table(_("One more vessel-day"), [columns.vessel(), columns.enterprise(), *fishery], days))
    return tables


def worth_remark() -> str:
    return _(
        "The figures below are estimates from the linear programme (LP), a simplified model of the season. "
        "They hold for small changes only. Before you act on one, change the input and solve again."
    )
