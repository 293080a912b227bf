"""The plan's totals: in all, by zone, by quota and by month."""

from math import fsum

from ...language import _
from ...model.case import Case
from ...model.result import Result
from ...model.rules.replay import QuotaUse, Replay
from ..palette import WARNING
from ..tally import share, tally, under_target
from ..words import month_names, target_text
from . import columns
from .table import COUNT, SHARE, TONNES, Column, Format, Row, Table


def total_quota_t(case: Case) -> float:
    return fsum(case.quotas_t.values())


def quotas_on_target(case: Case, replay: Replay) -> int:
    return sum(1 for use in replay.quotas if use.quota_t and not under_target(case, use))


def vessels_on_squid(replay: Replay) -> int:
    return len({day.vessel for day in replay.days})


def _uptake_of_tac(case: Case, replay: Replay) -> float | None:
    """Over the zones that have a TAC: catch elsewhere must not count against it."""
    tac_t = {zone.name: zone.tac_t for zone in case.zones.values() if zone.tac_t is not None}
    return share(fsum(use.catch_t for use in replay.quotas if use.zone in tac_t), fsum(tac_t.values()))


def summary_table(case: Case, result: Result) -> Table:
    """The headline figures: name, value, and a remark that sets it in scale."""
    replay, quota_t = result.replay, total_quota_t(case)
    quotas = sum(1 for use in replay.quotas if use.quota_t)
    figures: list[tuple[Row, Format]] = [
        ((_("Catch, t"), replay.catch_t, _("of {quota:,.1f} t of quota", quota=quota_t)), TONNES),
        (
            (_("Uptake of quotas"), share(replay.catch_t, quota_t), target_text(case.target_low, case.target_high)),
            SHARE,
        ),
    ]
    if (of_tac := _uptake_of_tac(case, replay)) is not None:
        some = any(zone.tac_t is None for zone in case.zones.values())
        figures.append(((_("Uptake of the TAC"), of_tac, _("in zones that have one") if some else None), SHARE))
    figures += [
        ((_("Quotas on target"), quotas_on_target(case, replay), _("out of {count}", count=quotas)), COUNT),
        ((_("Ground days"), replay.ground_days, _("lost days included")), COUNT),
        ((_("Vessels on squid"), vessels_on_squid(replay), _("out of {count}", count=len(case.vessels))), COUNT),
    ]
    if case.has_prices:
        money = _("revenue {revenue:,.0f}, cost {cost:,.0f}", revenue=replay.revenue, cost=replay.cost)
        figures.append(((_("Margin"), replay.margin, money), COUNT))
    if baseline := result.baseline:
        gain_t, more_days = result.catch_t - baseline.catch_t, result.ground_days - baseline.ground_days
        its_catch = _("the paper's DP: {catch:,.1f} t", catch=baseline.catch_t)
        its_days = _("the paper's DP: {days:,d}", days=baseline.ground_days)
        figures += [
            ((_("Gain over the DP, t"), gain_t, its_catch), Format(1, signed=True)),
            ((_("Ground days against the DP"), more_days, its_days), Format(signed=True)),
        ]
    return Table.of_figures(_("Summary"), [Column(""), Column("", COUNT), Column("")], figures)


def zone_table(case: Case, replay: Replay) -> Table:
    by_zone = tally(replay.days, lambda day: day.zone)
    tacs_t = [zone.tac_t for zone in case.zones.values() if zone.tac_t is not None]

    def row(name: str, quota_t: float, days: int, catch_t: float, tac_t: float | None, of_tac: float | None) -> Row:
        return (name, quota_t, catch_t, share(catch_t, quota_t), days, *((tac_t, of_tac) if tacs_t else ()))

    rows = []
    for name, zone in case.zones.items():
        quota_t = fsum(use.quota_t for use in replay.quotas if use.zone == name)
        rows.append(row(name, quota_t, *by_zone[name], zone.tac_t, share(by_zone[name].catch_t, zone.tac_t)))
    heads = [columns.zone(), columns.quota(), columns.catch(), columns.uptake(case), columns.ground_days()]
    if tacs_t:
        heads += [Column(_("TAC, t"), TONNES), Column(_("Uptake of the TAC"), SHARE)]
    of_tac = _uptake_of_tac(case, replay)
    total = row(_("Total"), total_quota_t(case), replay.ground_days, replay.catch_t, fsum(tacs_t), of_tac)
    return Table(_("Uptake by zone"), heads, rows, total)


def quota_table(case: Case, replay: Replay) -> Table:
    under = _("under target")

    def state(use: QuotaUse) -> str:
        return _("no quota") if not use.quota_t else under if under_target(case, use) else _("on target")

    heads = [
        columns.enterprise(),
        columns.zone(),
        columns.quota(),
        columns.catch(),
        columns.uptake(case),
        columns.ground_days(),
        Column(_("State"), shade={under: WARNING}.get),
    ]
    rows = [(u.enterprise, u.zone, u.quota_t, u.catch_t, u.uptake, u.ground_days, state(u)) for u in replay.quotas]
    quota_t = total_quota_t(case)
    total = (_("Total"), None, quota_t, replay.catch_t, share(replay.catch_t, quota_t), replay.ground_days, None)
    return Table(_("Uptake by quota"), heads, rows, total)


def month_table(case: Case, replay: Replay) -> Table:
    """Month, the catch of each zone, then the month's catch and ground days. The charts rely on that order."""
    cells = tally(replay.days, lambda day: (day.day.month, day.zone))
    months = tally(replay.days, lambda day: day.day.month)
    zones = tally(replay.days, lambda day: day.zone)
    heads = [
        Column(_("Month")),
        *(Column(zone, TONNES, _("Catch by zone, t")) for zone in case.zones),
        columns.catch(_("Total")),
        columns.ground_days(_("Total")),
    ]
    rows = [
        (name, *(cells[month, zone].catch_t or None for zone in case.zones), *reversed(months[month]))
        for month, name in enumerate(month_names(), 1)
    ]
    total: Row = (_("Total"), *(zones[zone].catch_t for zone in case.zones), replay.catch_t, replay.ground_days)
    return Table(_("Catch by month, t"), heads, rows, total)
