"""The plan beside the paper's DP."""

from collections.abc import Callable, Sequence

from ...language import _
from ...model.case import Case
from ...model.result import Result
from ...model.rules.replay import GroundDay
from ..tally import Tally, enterprises, share, tally
from ..words import method_name
from . import columns
from .table import COUNT, FINE, SHARE, TONNES, Column, Format, Row, Table
from .totals import quotas_on_target, total_quota_t, vessels_on_squid


def comparison_tables(case: Case, result: Result) -> list[Table]:
    """The totals, then the difference by enterprise and by vessel; nothing if the result has no baseline."""
    baseline = result.baseline
    if baseline is None:
        return []
    return [
        _totals(case, result, baseline),
        _differences(
            _("Difference by enterprise"),
            [columns.enterprise()],
            [(owner,) for owner in enterprises(case)],
            lambda day: case.vessels[day.vessel].enterprise,
            (result, baseline),
        ),
        _differences(
            _("Difference by vessel"),
            [columns.vessel(), columns.enterprise()],
            [(vessel.name, vessel.enterprise) for vessel in case.vessels.values()],
            lambda day: day.vessel,
            (result, baseline),
        ),
    ]


def _three_columns(results: Sequence[Result], form: Format, group: str = "") -> list[Column]:
    own = [Column(method_name(result), form, group) for result in results]
    return [*own, Column(_("Difference"), form, group, signed=True)]


def _totals(case: Case, result: Result, baseline: Result) -> Table:
    def figure(name: str, form: Format, of: Callable[[Result], float | None]) -> tuple[Row, Format]:
        ours, theirs = of(result), of(baseline)
        return (name, ours, theirs, None if ours is None or theirs is None else ours - theirs), form

    figures = [
        figure(_("Catch, t"), TONNES, lambda r: r.catch_t),
        figure(_("Uptake of quotas"), SHARE, lambda r: share(r.catch_t, total_quota_t(case))),
        figure(_("Quotas on target"), COUNT, lambda r: quotas_on_target(case, r.replay)),
        figure(_("Ground days"), COUNT, lambda r: r.ground_days),
        figure(_("Catch per ground day, t"), FINE, lambda r: share(r.catch_t, r.ground_days)),
        figure(_("Vessels on squid"), COUNT, lambda r: vessels_on_squid(r.replay)),
        *([figure(_("Margin"), COUNT, lambda r: r.replay.margin)] if case.has_prices else []),
        figure(_("Run time, s"), FINE, lambda r: r.seconds),
    ]
    title = _("{method} beside the paper's DP", method=method_name(result))
    return Table.of_figures(title, [Column(_("Figure")), *_three_columns((result, baseline), COUNT)], figures)


def _differences(
    title: str,
    heads: Sequence[Column],
    names: Sequence[tuple[str, ...]],
    key: Callable[[GroundDay], str],
    results: tuple[Result, Result],
) -> Table:
    """One row for each of ``names``, whose first item is what ``key`` gives."""

    def pair(ours: Tally, theirs: Tally) -> Row:
        tonnes = ours.catch_t, theirs.catch_t, ours.catch_t - theirs.catch_t
        return (*tonnes, ours.ground_days, theirs.ground_days, ours.ground_days - theirs.ground_days)

    first, second = (tally(result.replay.days, key) for result in results)
    return Table(
        title,
        [*heads, *_three_columns(results, TONNES, _("Catch, t")), *_three_columns(results, COUNT, _("Ground days"))],
        [(*name, *pair(first[name[0]], second[name[0]])) for name in names],
        (_("Total"), *[None] * (len(heads) - 1), *pair(*(Tally(r.ground_days, r.catch_t) for r in results))),
    )
