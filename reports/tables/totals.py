"""Tabulates the plan's totals: in all, by species, by fishery and by quota."""

from math import fsum

from ...language import Message, _, msg
from ...model.case import Case
from ...model.result import Result
from ...model.rules.replay import QuotaUse, Replay
from ..fisheries import all_fisheries, all_species, species_name
from ..money import MoneyScale, money_scale
from ..palette import ALARM, WARNING
from ..sums import Sums, on_target, plan_sums, share, sums_by, under_target
from ..words import rounded_up, target_text
from . import columns
from .table import COUNT, FINE, SHARE, TONNES, Column, Figure, Format, Row, Table, Value, headline_table


def total_quota_t(case: Case) -> float:
    return fsum(case.quotas_t.values())


def quotas_on_target(case: Case, replay: Replay) -> int:
    return sum(1 for use in replay.quotas if on_target(case, use))


def vessels_fishing(replay: Replay) -> int:
    return len({day.vessel for day in replay.days})


def vessels_fishing_name(case: Case) -> str:
    return _("Vessels fishing") if case.other_fisheries else _("Vessels on squid")


def _tacs_t(case: Case) -> dict[str, float]:
    """Return the total allowable catch (TAC) of each fishery that has one."""
    return {name: fishery.tac_t for name, fishery in case.fisheries.items() if fishery.tac_t is not None}


def _uptake_of_tac(case: Case, replay: Replay) -> float | None:
    """Return the uptake of the fisheries that have a TAC, since catch elsewhere must not count against it."""
    tacs_t = _tacs_t(case)
    catch_t = fsum(use.catch_t for use in replay.quotas if use.fishery in tacs_t)
    return share(catch_t, fsum(tacs_t.values()))


def summary_table(case: Case, result: Result) -> Table:
    """Answer what a director asks first. Each figure has a remark that sets it in scale."""
    replay = result.replay
    figures = _catch_figures(case, replay)
    if result.for_profit:
        figures = [margin_figure(case, replay), *_margin_gap_figure(case, result), *figures]
    elif case.has_prices:
        figures.append(margin_figure(case, replay))
    figures += _effort_figures(case, replay)
    return headline_table(_("Summary"), figures)


def _catch_figures(case: Case, replay: Replay) -> list[Figure]:
    quota_t = total_quota_t(case)
    target = target_text(case.target_low, case.target_high)
    figures = [
        Figure(_("Catch, t"), replay.catch_t, TONNES, _("of {quota:,.1f} t of quota", quota=quota_t)),
        Figure(_("Uptake of quotas"), share(replay.catch_t, quota_t), SHARE, target),
    ]
    uptake_of_tac = _uptake_of_tac(case, replay)
    if uptake_of_tac is not None:
        remark = None
        if any(fishery.tac_t is None for fishery in case.fisheries.values()):
            remark = _("in fisheries that have one") if case.other_fisheries else _("in zones that have one")
        figures.append(Figure(_("Uptake of the TAC"), uptake_of_tac, SHARE, remark))
    of_all_quotas = _("out of {count}", count=sum(1 for use in replay.quotas if use.quota_t))
    figures.append(Figure(_("Quotas on target"), quotas_on_target(case, replay), COUNT, of_all_quotas))
    over_t = fsum(use.over_t for use in replay.quotas)
    if over_t:
        figures.append(Figure(_("Over quota, t"), over_t, TONNES, _("by the reports")))
    short_quotas = [use for use in replay.quotas if under_target(case, use)]
    if short_quotas:
        short_t = fsum(case.target_high * use.quota_t - use.catch_t for use in short_quotas)
        figures.append(Figure(_("Short by, t"), short_t, TONNES, _("on the quotas under target")))
    return figures


def _margin_gap_figure(case: Case, result: Result) -> list[Figure]:
    if result.gap is None or result.own_bound is None:
        return []
    scale = money_scale(case, max(result.replay.revenue, result.replay.cost))
    bound = Format(scale.decimals).text(rounded_up(result.own_bound / scale.divisor, scale.decimals))
    remark = _("no margin can exceed {bound}", bound=bound)
    return [Figure(_("A better plan gains at most"), rounded_up(result.gap, 4), Format(2, percent=True), remark)]


def revenue_and_cost(scale: MoneyScale, revenue: float, cost: float) -> str:
    """Write the remark that stands beside a margin, in the margin's unit."""
    money_format = Format(scale.decimals)
    return _(
        "revenue {revenue}, cost {cost}",
        revenue=money_format.text(revenue / scale.divisor),
        cost=money_format.text(cost / scale.divisor),
    )


def margin_figure(case: Case, replay: Replay) -> Figure:
    scale = money_scale(case, max(replay.revenue, replay.cost))
    remark = revenue_and_cost(scale, replay.revenue, replay.cost)
    return Figure(_("Margin, {unit}", unit=scale.unit), replay.margin / scale.divisor, Format(scale.decimals), remark)


def _effort_figures(case: Case, replay: Replay) -> list[Figure]:
    figures = [Figure(_("Ground days"), replay.ground_days, COUNT, _("lost days included"))]
    if case.flexible_voyages:
        waiting = _("of them waiting: {days:,d}", days=replay.waiting_days)
        figures.append(Figure(_("Days at sea"), replay.sea_days, COUNT, waiting))
    of_the_fleet = _("out of {count}", count=len(case.vessels))
    figures.append(Figure(vessels_fishing_name(case), vessels_fishing(replay), COUNT, of_the_fleet))
    if replay.road_changes or case.road_change_gain_t:
        figures.append(Figure(_("Road changes"), replay.road_changes, COUNT, _("within stints")))
    return figures


def _uptake_columns(case: Case) -> list[Column]:
    return [columns.quota(), columns.catch(), columns.uptake(case), columns.ground_days()]


def _uptake_cells(quota_t: float, sums: Sums) -> Row:
    return quota_t, sums.catch_t, share(sums.catch_t, quota_t), sums.ground_days


def _total_uptake_cells(case: Case, replay: Replay) -> Row:
    return _uptake_cells(total_quota_t(case), plan_sums(replay))


def species_table(case: Case, replay: Replay) -> Table:
    """Make a row for each species, with its uptake over all zones."""
    by_species = sums_by(replay.catches, lambda day: day.species)
    rows = []
    for species in all_species(case):
        quota_t = fsum(use.quota_t for use in replay.quotas if use.species == species)
        zone_count = sum(1 for fishery in case.fisheries.values() if fishery.species == species)
        rows.append((species_name(species), zone_count, *_uptake_cells(quota_t, by_species[species])))
    header = [columns.species(), Column(_("Zones"), COUNT), *_uptake_columns(case)]
    return Table(_("Catch by species"), header, rows, columns.total(header, *_total_uptake_cells(case, replay)))


def zone_table(case: Case, replay: Replay) -> Table:
    """Make a row for each fishery, with its uptake, and its TAC and revenue where the case has them."""
    tacs_t = _tacs_t(case)
    shows_revenue = case.has_prices and bool(case.other_fisheries)

    header = [*columns.fishery(case), *_uptake_columns(case)]
    totals = list(_total_uptake_cells(case, replay))
    if tacs_t:
        header += [Column(_("TAC, t"), TONNES), Column(_("Uptake of the TAC"), SHARE)]
        totals += [fsum(tacs_t.values()), _uptake_of_tac(case, replay)]
    if shows_revenue:
        currency = case.currency[:20]
        header += [Column(_("Price of a tonne"), FINE, currency), Column(_("Revenue"), COUNT, currency)]
        totals += [None, replay.revenue]

    by_fishery = sums_by(replay.catches, lambda day: day.fishery)
    rows = []
    for fishery in all_fisheries(case):
        sums = by_fishery[fishery.name]
        quota_t = fsum(use.quota_t for use in replay.quotas if use.fishery == fishery.name)
        row: list[Value] = [*columns.fishery_cells(case, fishery.name), *_uptake_cells(quota_t, sums)]
        if tacs_t:
            row += [fishery.tac_t, share(sums.catch_t, fishery.tac_t)]
        if shows_revenue:
            row += [fishery.price, sums.catch_t * (fishery.price or 0.0)]
        rows.append(tuple(row))
    title = _("Uptake by fishery") if case.other_fisheries else _("Uptake by zone")
    return Table(title, header, rows, columns.total(header, *totals))


def quota_table(case: Case, replay: Replay) -> Table:
    """Make a row for each quota, with its uptake and whether that is on target."""
    header = [columns.enterprise(), *columns.fishery(case), *_uptake_columns(case), state_column()]
    totals = [*_total_uptake_cells(case, replay), None]
    over_t = fsum(use.over_t for use in replay.quotas)
    if over_t:
        header.append(Column(_("Over quota, t"), TONNES))
        totals.append(over_t)
    rows = []
    for use in replay.quotas:
        uptake = (use.quota_t, use.catch_t, use.uptake, use.ground_days)
        row = [use.enterprise, *columns.fishery_cells(case, use.fishery), *uptake, str(quota_state(case, use))]
        if over_t:
            row.append(use.over_t or None)
        rows.append(tuple(row))
    return Table(_("Uptake by quota"), header, rows, columns.total(header, *totals))


def state_column() -> Column:
    return Column(_("State"), shade={_("under target"): WARNING, _("over quota"): ALARM}.get)


def quota_state(case: Case, use: QuotaUse) -> Message:
    if use.over_t:
        return msg("over quota")
    if not use.quota_t:
        return msg("no quota")
    return msg("under target") if under_target(case, use) else msg("on target")
