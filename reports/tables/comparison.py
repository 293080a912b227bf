"""Sets a plan beside its baselines, which are the paper's DP or any other plan of the fleet."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, TypeVar

from ...language import _
from ...model.case import Case
from ...model.result import Result
from ...model.rules.hauls import GroundDay
from ..baselines import baselines
from ..fisheries import all_fisheries
from ..money import margin_name
from ..stages import was_solved_by_user
from ..sums import Sums, enterprises, plan_sums, share, sums_by
from ..words import method_name
from . import columns
from .table import COUNT, FINE, SHARE, TONNES, Column, Figure, Format, Row, Table, Value
from .totals import quotas_on_target, total_quota_t, vessels_fishing, vessels_fishing_name

_Figure = TypeVar("_Figure")


class _Plans(NamedTuple):
    result: Result
    baselines: list[Result]
    best_baseline: Result
    """Differences are measured from this one."""

    def columns(self, number_format: Format, group: str = "") -> list[Column]:
        plans = [Column(method_name(plan), number_format, group) for plan in (self.result, *self.baselines)]
        return [*plans, Column(_("Difference"), number_format, group, signed=True)]

    def each(self, figure_of: Callable[[Result], _Figure]) -> list[_Figure]:
        """Give a figure for each plan's column, and last the best baseline's once more."""
        return [figure_of(plan) for plan in (self.result, *self.baselines, self.best_baseline)]


def _cells(figures: Sequence[Value]) -> Row:
    """Turn what ``_Plans.each`` gives into the cells under ``_Plans.columns``. Only numbers have a difference."""
    *shown, of_best_baseline = figures
    if isinstance(shown[0], int | float) and isinstance(of_best_baseline, int | float):
        return *shown, shown[0] - of_best_baseline
    return *shown, None


def comparison_tables(case: Case, result: Result) -> list[Table]:
    """Compare the totals, and then each fishery, enterprise and vessel. A result without a baseline gives no tables."""
    best = result.best_baseline
    if best is None:
        return []
    plans = _Plans(result, baselines(result), best)
    tables = [_totals_table(case, plans)]
    if case.other_fisheries:
        by_fishery = _difference_table(
            _("Difference by fishery"),
            plans,
            key_columns=columns.fishery(case),
            key_cells={fishery.name: columns.fishery_cells(case, fishery.name) for fishery in all_fisheries(case)},
            key_of=lambda day: day.fishery,
        )
        tables.append(by_fishery)
    by_enterprise = _difference_table(
        _("Difference by enterprise"),
        plans,
        key_columns=[columns.enterprise()],
        key_cells={enterprise: (enterprise,) for enterprise in enterprises(case)},
        key_of=lambda day: case.vessels[day.vessel].enterprise,
    )
    by_vessel = _difference_table(
        _("Difference by vessel"),
        plans,
        key_columns=[columns.vessel(), columns.enterprise()],
        key_cells={name: (name, vessel.enterprise) for name, vessel in case.vessels.items()},
        key_of=lambda day: day.vessel,
    )
    return [*tables, by_enterprise, by_vessel]


def _figures(case: Case, result: Result, margin_first: bool) -> list[Figure]:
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
        figures.insert(0 if margin_first else len(figures), Figure(margin_name(case), replay.margin))
    is_timed = not result.given and not was_solved_by_user(result)
    figures.append(Figure(_("Run time, s"), result.seconds if is_timed else None, FINE))
    return figures


def _totals_table(case: Case, plans: _Plans) -> Table:
    if plans.best_baseline.name:
        title = _("{one} beside {other}", one=method_name(plans.result), other=plans.best_baseline.name)
    else:
        title = _("{method} beside the paper's DP", method=method_name(plans.result))
    figures = _figures(case, plans.result, plans.result.for_profit)
    values = plans.each(lambda plan: [figure.value for figure in _figures(case, plan, plans.result.for_profit)])
    rows = [(figure.name, *_cells([of_plan[row] for of_plan in values])) for row, figure in enumerate(figures)]
    header = [Column(_("Figure")), *plans.columns(COUNT)]
    return Table(title, header, rows, row_formats=[figure.format for figure in figures])


def _difference_table(
    title: str,
    plans: _Plans,
    *,
    key_columns: Sequence[Column],
    key_cells: Mapping[str, Row],
    key_of: Callable[[GroundDay], str],
) -> Table:
    """Compare the catch and the ground days, with the days grouped by ``key_of``.

    Each key of ``key_cells`` gets a row, which starts with those cells under ``key_columns``.
    """
    header = [*key_columns, *plans.columns(TONNES, _("Catch, t")), *plans.columns(COUNT, _("Ground days"))]
    sums = plans.each(lambda plan: sums_by(plan.replay.catches, key_of))
    rows = [(*cells, *_compared_sums([of_plan[key] for of_plan in sums])) for key, cells in key_cells.items()]
    totals = _compared_sums(plans.each(lambda plan: plan_sums(plan.replay)))
    return Table(title, header, rows, columns.total(header, *totals))


def _compared_sums(sums: Sequence[Sums]) -> Row:
    return *_cells([each.catch_t for each in sums]), *_cells([each.ground_days for each in sums])
