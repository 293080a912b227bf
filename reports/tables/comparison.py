"""Sets a plan beside its baseline, which is the paper's DP or any other plan of the fleet."""

from collections.abc import Callable, Mapping, Sequence

from ...language import _
from ...model.case import Case
from ...model.result import Result
from ...model.rules.hauls import GroundDay
from ..fisheries import all_fisheries
from ..sums import Sums, enterprises, plan_sums, share, sums_by
from ..words import margin_name, method_name
from . import columns
from .table import COUNT, FINE, SHARE, TONNES, Column, Figure, Format, Row, Table, Value
from .totals import quotas_on_target, total_quota_t, vessels_fishing, vessels_fishing_name


def comparison_tables(case: Case, result: Result) -> list[Table]:
    """Compare the totals, and then each fishery, enterprise and vessel. A result without a baseline gives no tables."""
    baseline = result.baseline
    if baseline is None:
        return []
    tables = [_totals_table(case, result, baseline)]
    if case.other_fisheries:
        by_fishery = _difference_table(
            _("Difference by fishery"),
            result,
            baseline,
            key_columns=columns.fishery(case),
            key_cells={fishery.name: columns.fishery_cells(case, fishery.name) for fishery in all_fisheries(case)},
            key_of=lambda day: day.fishery,
        )
        tables.append(by_fishery)
    by_enterprise = _difference_table(
        _("Difference by enterprise"),
        result,
        baseline,
        key_columns=[columns.enterprise()],
        key_cells={enterprise: (enterprise,) for enterprise in enterprises(case)},
        key_of=lambda day: case.vessels[day.vessel].enterprise,
    )
    by_vessel = _difference_table(
        _("Difference by vessel"),
        result,
        baseline,
        key_columns=[columns.vessel(), columns.enterprise()],
        key_cells={name: (name, vessel.enterprise) for name, vessel in case.vessels.items()},
        key_of=lambda day: day.vessel,
    )
    return [*tables, by_enterprise, by_vessel]


def _compared_columns(result: Result, baseline: Result, number_format: Format, group: str = "") -> list[Column]:
    return [
        Column(method_name(result), number_format, group),
        Column(method_name(baseline), number_format, group),
        Column(_("Difference"), number_format, group, signed=True),
    ]


def _compared_cells(value: Value, baseline_value: Value) -> Row:
    """Give both values, and their difference if both are numbers."""
    if isinstance(value, int | float) and isinstance(baseline_value, int | float):
        return value, baseline_value, value - baseline_value
    return value, baseline_value, None


def _figures(case: Case, result: Result) -> list[Figure]:
    """List the totals of one of the two plans. ``case`` decides which there are, so both plans have the same."""
    replay = result.replay
    figures = [
        Figure(_("Catch, t"), result.catch_t, TONNES),
        Figure(_("Uptake of quotas"), share(result.catch_t, total_quota_t(result.case or case)), SHARE),
        Figure(_("Quotas on target"), quotas_on_target(case, replay)),
        Figure(_("Ground days"), result.ground_days),
    ]
    if case.flexible_voyages:
        figures += [
            Figure(_("Days at sea"), replay.sea_days),
            Figure(_("Days waiting at sea"), replay.waiting_days),
            Figure(_("Road changes"), replay.road_changes),
        ]
    figures += [
        Figure(_("Catch per ground day, t"), share(result.catch_t, result.ground_days), FINE),
        Figure(vessels_fishing_name(case), vessels_fishing(replay)),
    ]
    if case.has_prices:
        figures.append(Figure(margin_name(case), replay.margin))
    figures.append(Figure(_("Run time, s"), None if result.given else result.seconds, FINE))
    return figures


def _totals_table(case: Case, result: Result, baseline: Result) -> Table:
    if baseline.name:
        title = _("{one} beside {other}", one=method_name(result), other=baseline.name)
    else:
        title = _("{method} beside the paper's DP", method=method_name(result))
    figures = _figures(case, result)
    rows = [
        (figure.name, *_compared_cells(figure.value, baseline_figure.value))
        for figure, baseline_figure in zip(figures, _figures(case, baseline), strict=True)
    ]
    header = [Column(_("Figure")), *_compared_columns(result, baseline, COUNT)]
    return Table(title, header, rows, row_formats=[figure.format for figure in figures])


def _difference_table(
    title: str,
    result: Result,
    baseline: Result,
    *,
    key_columns: Sequence[Column],
    key_cells: Mapping[str, Row],
    key_of: Callable[[GroundDay], str],
) -> Table:
    """Compare the catch and the ground days, with the days grouped by ``key_of``.

    Each key of ``key_cells`` gets a row, which starts with those cells under ``key_columns``.
    """
    header = [
        *key_columns,
        *_compared_columns(result, baseline, TONNES, _("Catch, t")),
        *_compared_columns(result, baseline, COUNT, _("Ground days")),
    ]
    sums = sums_by(result.replay.days, key_of)
    baseline_sums = sums_by(baseline.replay.days, key_of)
    rows = [(*cells, *_compared_sums(sums[key], baseline_sums[key])) for key, cells in key_cells.items()]
    totals = _compared_sums(plan_sums(result.replay), plan_sums(baseline.replay))
    return Table(title, header, rows, columns.total(header, *totals))


def _compared_sums(sums: Sums, baseline: Sums) -> Row:
    return *_compared_cells(sums.catch_t, baseline.catch_t), *_compared_cells(sums.ground_days, baseline.ground_days)
