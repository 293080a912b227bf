"""The plan's totals: in all, by species, by fishery, by quota and by month."""

from collections.abc import Callable, Mapping
from math import fsum

from ...language import _
from ...model.case import Case
from ...model.result import Result
from ...model.rules.hauls import GroundDay
from ...model.rules.replay import QuotaUse, Replay
from ..fisheries import all_fisheries, all_species, species_name
from ..palette import WARNING
from ..tally import Key, share, tally, under_target
from ..words import capitalised, money_scale, month_names, target_text
from . import columns
from .table import COUNT, FINE, SHARE, TONNES, Column, Format, Row, Table


def total_quota_t(case: Case) -> float:
    return fsum(case.quotas_t.values())


def quotas_on_target(case: Case, replay: Replay) -> int:
    return sum(1 for use in replay.quotas if use.quota_t and not under_target(case, use))


def vessels_fishing(replay: Replay) -> int:
    return len({day.vessel for day in replay.days})


def vessels_fishing_name(case: Case) -> str:
    return _("Vessels fishing") if case.other_fisheries else _("Vessels on squid")


def _uptake_of_tac(case: Case, replay: Replay) -> float | None:
    """Over the fisheries that have a TAC: catch elsewhere must not count against it."""
    tac_t = {name: fishery.tac_t for name, fishery in case.fisheries.items() if fishery.tac_t is not None}
    return share(fsum(use.catch_t for use in replay.quotas if use.fishery in tac_t), fsum(tac_t.values()))


def summary_table(case: Case, result: Result) -> Table:
    """What a director asks first: name, value, and a remark that sets it in scale."""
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
        some = any(fishery.tac_t is None for fishery in case.fisheries.values())
        where = _("in fisheries that have one") if case.other_fisheries else _("in zones that have one")
        figures.append(((_("Uptake of the TAC"), of_tac, where if some else None), SHARE))
    figures.append(((_("Quotas on target"), quotas_on_target(case, replay), _("out of {count}", count=quotas)), COUNT))
    if short := [use for use in replay.quotas if under_target(case, use)]:
        short_t = fsum(case.target_high * use.quota_t - use.catch_t for use in short)
        figures.append(((_("Short by, t"), short_t, _("on the quotas under target")), TONNES))
    if case.has_prices:
        scale, unit = money_scale(case, max(replay.revenue, replay.cost))
        form = Format(int(scale > 1))
        money = _(
            "revenue {revenue}, cost {cost}",
            revenue=form.text(replay.revenue / scale),
            cost=form.text(replay.cost / scale),
        )
        figures.append(((_("Margin, {unit}", unit=unit), replay.margin / scale, money), form))
    figures.append(((_("Ground days"), replay.ground_days, _("lost days included")), COUNT))
    if case.flexible_voyages:
        waiting = _("of them waiting: {days:,d}", days=replay.waiting_days)
        figures.append(((_("Days at sea"), replay.sea_days, waiting), COUNT))
    fleet = _("out of {count}", count=len(case.vessels))
    figures.append(((vessels_fishing_name(case), vessels_fishing(replay), fleet), COUNT))
    if replay.road_changes or case.road_change_gain_t:
        figures.append(((_("Road changes"), replay.road_changes, _("within stints")), COUNT))
    return Table.of_figures(_("Summary"), [Column(""), Column("", COUNT), Column("")], figures)


def _uptake_columns(case: Case) -> list[Column]:
    return [columns.quota(), columns.catch(), columns.uptake(case), columns.ground_days()]


def _uptake_cells(quota_t: float, ground_days: int, catch_t: float) -> Row:
    return quota_t, catch_t, share(catch_t, quota_t), ground_days


def _whole_uptake(case: Case, replay: Replay) -> Row:
    return _uptake_cells(total_quota_t(case), replay.ground_days, replay.catch_t)


def species_table(case: Case, replay: Replay) -> Table:
    sums, rows = tally(replay.days, lambda day: day.species), []
    for species in all_species(case):
        quota_t = fsum(use.quota_t for use in replay.quotas if use.species == species)
        zones = sum(fishery.species == species for fishery in case.fisheries.values())
        rows.append((species_name(species), zones, *_uptake_cells(quota_t, *sums[species])))
    heads = [columns.species(), Column(_("Zones"), COUNT), *_uptake_columns(case)]
    return Table(_("Catch by species"), heads, rows, columns.total(heads, *_whole_uptake(case, replay)))


def zone_table(case: Case, replay: Replay) -> Table:
    """A row for each fishery."""
    sums, fisheries = tally(replay.days, lambda day: day.fishery), all_fisheries(case)
    tacs_t = [fishery.tac_t for fishery in fisheries if fishery.tac_t is not None]
    priced = case.has_prices and bool(case.other_fisheries)

    def optional(tac_t: float | None, of_tac: float | None, price: float | None, revenue: float) -> Row:
        return (*((tac_t, of_tac) if tacs_t else ()), *((price, revenue) if priced else ()))

    rows = []
    for own in fisheries:
        quota_t, catch_t = fsum(u.quota_t for u in replay.quotas if u.fishery == own.name), sums[own.name].catch_t
        more = optional(own.tac_t, share(catch_t, own.tac_t), own.price, catch_t * (own.price or 0.0))
        rows.append((*columns.fishery_cells(case, own.name), *_uptake_cells(quota_t, *sums[own.name]), *more))
    heads = [*columns.fishery(case), *_uptake_columns(case)]
    if tacs_t:
        heads += [Column(_("TAC, t"), TONNES), Column(_("Uptake of the TAC"), SHARE)]
    if priced:
        heads += [
            Column(name, form, case.currency[:20])
            for name, form in ((_("Price of a tonne"), FINE), (_("Revenue"), COUNT))
        ]
    more = optional(fsum(tacs_t), _uptake_of_tac(case, replay), None, replay.revenue)
    title = _("Uptake by fishery") if case.other_fisheries else _("Uptake by zone")
    return Table(title, heads, rows, columns.total(heads, *_whole_uptake(case, replay), *more))


def quota_table(case: Case, replay: Replay) -> Table:
    under = _("under target")

    def state(use: QuotaUse) -> str:
        return _("no quota") if not use.quota_t else under if under_target(case, use) else _("on target")

    heads = [
        columns.enterprise(),
        *columns.fishery(case),
        *_uptake_columns(case),
        Column(_("State"), shade={under: WARNING}.get),
    ]
    rows = [
        (u.enterprise, *columns.fishery_cells(case, u.fishery), u.quota_t, u.catch_t, u.uptake, u.ground_days, state(u))
        for u in replay.quotas
    ]
    return Table(_("Uptake by quota"), heads, rows, columns.total(heads, *_whole_uptake(case, replay), None))


def _by_month(title: str, replay: Replay, key: Callable[[GroundDay], Key], parts: Mapping[Key, Column]) -> Table:
    """Month, the catch of each part, then the month's catch and ground days. The charts rely on that order."""
    cells = tally(replay.days, lambda day: (day.day.month, key(day)))
    months, sums = tally(replay.days, lambda day: day.day.month), tally(replay.days, key)
    heads = [Column(_("Month")), *parts.values(), columns.catch(_("Total")), columns.ground_days(_("Total"))]
    rows = [
        (name, *(cells[month, part].catch_t or None for part in parts), *reversed(months[month]))
        for month, name in enumerate(month_names(), 1)
    ]
    total = columns.total(heads, *(sums[part].catch_t for part in parts), replay.catch_t, replay.ground_days)
    return Table(title, heads, rows, total)


def month_table(case: Case, replay: Replay) -> Table:
    """By species, or where all is squid by zone."""
    title = _("Catch by month, t")
    if case.other_fisheries:
        species = {s: Column(capitalised(species_name(s)), TONNES, _("Catch by species, t")) for s in all_species(case)}
        return _by_month(title, replay, lambda day: day.species, species)
    zones = {zone: Column(zone, TONNES, _("Catch by zone, t")) for zone in case.zones}
    return _by_month(title, replay, lambda day: day.zone, zones)


def fishery_month_table(case: Case, replay: Replay) -> Table:
    parts = {f.name: Column(f.zone, TONNES, capitalised(species_name(f.species))) for f in all_fisheries(case)}
    return _by_month(_("Catch by month and fishery, t"), replay, lambda day: day.fishery, parts)
