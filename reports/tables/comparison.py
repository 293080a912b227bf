"""The plan beside its baseline: the paper's DP, or any other plan of the fleet."""

from collections.abc import Callable, Mapping, Sequence

from ...language import _
from ...model.case import Case
from ...model.result import Result
from ...model.rules.replay import GroundDay
from ..fisheries import all_fisheries
from ..tally import Tally, enterprises, share, tally
from ..words import margin_name, method_name
from . import columns
from .table import COUNT, FINE, SHARE, TONNES, Column, Format, Row, Table
from .totals import quotas_on_target, total_quota_t, vessels_fishing, vessels_fishing_name


def comparison_tables(case: Case, result: Result) -> list[Table]:
    """The totals, then the difference by fishery, enterprise and vessel; nothing if the result has no baseline."""
    baseline = result.baseline
    if baseline is None:
        return []
    fisheries = {fishery.name: columns.fishery_cells(case, fishery.name) for fishery in all_fisheries(case)}
    by_fishery = _differences(
        _("Difference by fishery"), columns.fishery(case), fisheries, lambda day: day.fishery, (result, baseline)
    )
    return [
        _totals(case, result, baseline),
        *([by_fishery] if case.other_fisheries else []),
        _differences(
            _("Difference by enterprise"),
            [columns.enterprise()],
            {owner: (owner,) for owner in enterprises(case)},
            lambda day: case.vessels[day.vessel].enterprise,
            (result, baseline),
        ),
        _differences(
            _("Difference by vessel"),
            [columns.vessel(), columns.enterprise()],
            {name: (name, vessel.enterprise) for name, vessel in case.vessels.items()},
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

    at_sea = [
        figure(_("Days at sea"), COUNT, lambda r: r.replay.sea_days),
        figure(_("Days waiting at sea"), COUNT, lambda r: r.replay.waiting_days),
        figure(_("Road changes"), COUNT, lambda r: r.replay.road_changes),
    ]
    figures = [
        figure(_("Catch, t"), TONNES, lambda r: r.catch_t),
        figure(_("Uptake of quotas"), SHARE, lambda r: share(r.catch_t, total_quota_t(r.case or case))),
        figure(_("Quotas on target"), COUNT, lambda r: quotas_on_target(case, r.replay)),
        figure(_("Ground days"), COUNT, lambda r: r.ground_days),
        *(at_sea if case.flexible_voyages else []),
        figure(_("Catch per ground day, t"), FINE, lambda r: share(r.catch_t, r.ground_days)),
        figure(vessels_fishing_name(case), COUNT, lambda r: vessels_fishing(r.replay)),
        *([figure(margin_name(case), COUNT, lambda r: r.replay.margin)] if case.has_prices else []),
        figure(_("Run time, s"), FINE, lambda r: None if r.given else r.seconds),
    ]
    title = _("{method} beside the paper's DP", method=method_name(result))
    title = _("{one} beside {other}", one=method_name(result), other=baseline.name) if baseline.name else title
    return Table.of_figures(title, [Column(_("Figure")), *_three_columns((result, baseline), COUNT)], figures)


def _differences(
    title: str,
    heads: Sequence[Column],
    names: Mapping[str, Row],
    key: Callable[[GroundDay], str],
    results: tuple[Result, Result],
) -> Table:
    """One row for each of ``names``, which has the cells under ``heads`` by what ``key`` gives."""

    def pair(ours: Tally, theirs: Tally) -> Row:
        tonnes = ours.catch_t, theirs.catch_t, ours.catch_t - theirs.catch_t
        return (*tonnes, ours.ground_days, theirs.ground_days, ours.ground_days - theirs.ground_days)

    first, second = (tally(result.replay.days, key) for result in results)
    return Table(
        title,
        [*heads, *_three_columns(results, TONNES, _("Catch, t")), *_three_columns(results, COUNT, _("Ground days"))],
        [(*cells, *pair(first[name], second[name])) for name, cells in names.items()],
        (_("Total"), *[None] * (len(heads) - 1), *pair(*(Tally(r.ground_days, r.catch_t) for r in results))),
    )
