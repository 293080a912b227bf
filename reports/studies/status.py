"""Reports how the year stands beside the approved plan: the quotas, the vessels and the margin."""

from bisect import bisect_right
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import accumulate
from math import fsum

from ...data.schema.plan_record import entry_json
from ...language import _, local
from ...model.case import Case
from ...model.objective import Objective
from ...model.rules.replay import TOLERANCE_T
from ...model.standing import QuotaStanding, Standing, VesselStanding, Whereabouts
from ..assumed import assumed_json, assumed_sections
from ..cautions import as_cautions, forfeit_warning, overrun_warning, quota_title, spare_days_warning
from ..document import Document
from ..json_report import Json, fishery_json, quota_state_json, rounded
from ..money import money_scale
from ..palette import ALARM, WARNING
from ..revision import entry_name, revision_name
from ..sections import Block, Headline, Paragraph, Section, YearLines
from ..sums import share
from ..tables import columns
from ..tables.table import SHARE, TONNES, Column, Figure, Format, Row, Table, Value, headline_table
from ..tables.totals import quota_state, revenue_and_cost, total_quota_t
from ..words import SMALLEST_SHOWN_T

_DAY = timedelta(days=1)
_NARROW_SLACK = 0.1
"""A floor is at risk if hauls that are this much under the plan's would miss it."""
_MOST_WEEKLY_CHARTS = 40
"""With more quotas than this, the charts have a point for each month and not for each week."""


def status_document(case: Case, standing: Standing) -> Document:
    curves = _curve_table(case, standing)
    charts = [
        YearLines(quota_title(case, quota.use), _chart_remark(quota), curves, 1 + 4 * number)
        for number, quota in enumerate(standing.quotas)
    ]
    title = _("The year {year} on the morning of {day}", year=case.year, day=standing.day)
    sections = [
        Section("summary", _("Summary"), _summary(case, standing), title, one_page=True),
        Section("quotas", _("Quotas"), [_quota_table(case, standing)]),
        Section("vessels", _("Vessels"), [_vessel_table(case, standing)]),
    ]
    if charts:
        sections.append(Section("charts", _("Charts"), charts, _("Each quota over the year, t"), in_terminal=False))
    sections += assumed_sections(case, standing.history)
    if charts:
        sections.append(Section("curves", _("Chart figures"), [curves], in_terminal=False, on_page=False))
    return Document(case, study=sections, study_json=_status_json(case, standing))


# The summary


def _summary(case: Case, standing: Standing) -> list[Block]:
    forecast = standing.forecast
    figures = _catch_figures(case, standing)
    if case.has_prices and standing.objective == Objective.PROFIT:
        figures = _margin_figures(case, standing) + figures
    elif case.has_prices:
        figures += _margin_figures(case, standing)
    return [
        *as_cautions(overrun_warning(case, forecast)),
        Headline(headline_table(_("Summary"), figures)),
        Paragraph(_verdict(case, standing), "verdict"),
        *as_cautions(*_floor_warnings(case, standing), spare_days_warning(case, forecast)),
        *as_cautions(forfeit_warning(case, forecast), case.note),
    ]


def _catch_figures(case: Case, standing: Standing) -> list[Figure]:
    def beside(catch_t: float, approved_t: float) -> str:
        change = Format(1, signed=True).text(catch_t - approved_t)
        return _("approved {approved}, difference {change}", approved=TONNES.text(approved_t), change=change)

    forecast_t = standing.forecast.catch_t
    return [
        Figure(_("Caught so far, t"), standing.caught_t, TONNES, beside(standing.caught_t, standing.approved_t)),
        Figure(_("Forecast catch, t"), forecast_t, TONNES, beside(forecast_t, standing.approved.catch_t)),
    ]


def _margin_figures(case: Case, standing: Standing) -> list[Figure]:
    forecast = standing.forecast
    scale = money_scale(case, max(forecast.revenue, forecast.cost))
    money = Format(scale.decimals)
    so_far = revenue_and_cost(scale, standing.revenue_so_far, standing.cost_so_far)
    beside = None
    if standing.approved.margin is not None:
        change = Format(scale.decimals, signed=True).text((forecast.margin - standing.approved.margin) / scale.divisor)
        approved = money.text(standing.approved.margin / scale.divisor)
        beside = _("approved {approved}, difference {change}", approved=approved, change=change)
    return [
        Figure(_("Margin so far, {unit}", unit=scale.unit), standing.margin_so_far / scale.divisor, money, so_far),
        Figure(_("Forecast margin, {unit}", unit=scale.unit), forecast.margin / scale.divisor, money, beside),
    ]


def _verdict(case: Case, standing: Standing) -> str:
    opening = _("The forecast follows the plan in hand. {revision}.", revision=revision_name(case, standing.plan))
    off_plan = [vessel.vessel for vessel in standing.vessels if not vessel.can_follow_plan]
    if not off_plan:
        return opening + " " + _("Every vessel can still follow it.")
    advice = _(
        "These vessels cannot follow it as it stands, so the forecast may not hold: {vessels}. Plan again from {day}.",
        vessels=", ".join(off_plan),
        day=standing.day,
    )
    return f"{opening} {advice}"


def _misses_floor(quota: QuotaStanding) -> bool:
    return quota.forecast_t < quota.floor_t - 10 * TOLERANCE_T


def _floor_is_at_risk(quota: QuotaStanding) -> bool:
    slack = quota.slack_over_floor
    return _misses_floor(quota) or (slack is not None and slack < _NARROW_SLACK)


def _floor_warnings(case: Case, standing: Standing) -> Iterator[str]:
    for quota in standing.quotas:
        name = quota_title(case, quota.use)
        if _misses_floor(quota):
            short_t = quota.floor_t - quota.forecast_t
            yield _("{quota}: the forecast is {short:,.1f} t short of its floor.", quota=name, short=short_t)
        elif _floor_is_at_risk(quota):
            slack = max(0.0, quota.slack_over_floor or 0.0)
            yield _("{quota}: its floor is missed if the hauls fall over {slack:.1%} short.", quota=name, slack=slack)


# The quotas


def _may_be_overrun(quota: QuotaStanding) -> bool:
    """Tell whether whole days are planned that would take the catch past the quota, if nobody stopped the vessels."""
    return bool(quota.use.spare_days) and quota.overrun_t >= SMALLEST_SHOWN_T


def _outlook(case: Case, quota: QuotaStanding) -> str:
    """Name the worst that is to be said of the quota."""
    if not quota.use.over_t and _may_be_overrun(quota):
        return _("risk of an overrun")
    if not quota.use.over_t and _floor_is_at_risk(quota):
        return _("floor missed") if _misses_floor(quota) else _("floor at risk")
    return str(quota_state(case, quota.use))


def _quota_table(case: Case, standing: Standing) -> Table:
    shades = dict.fromkeys([_("under target"), _("floor at risk")], WARNING)
    shades |= dict.fromkeys([_("over quota"), _("risk of an overrun"), _("floor missed")], ALARM)
    so_far, whole_year = _("So far, t"), _("Whole year, t")
    header = [
        columns.enterprise(),
        *columns.fishery(case),
        columns.quota(),
        Column(_("Approved plan"), TONNES, so_far),
        Column(_("Caught"), TONNES, so_far),
        Column(_("Approved plan"), TONNES, whole_year),
        Column(_("Forecast"), TONNES, whole_year),
        Column(_("Uptake"), SHARE, whole_year),
        Column(_("Taken on")),
        Column(_("Outlook"), shade=shades.get),
    ]
    approved = standing.approved
    rows: list[Row] = []
    for quota in standing.quotas:
        use = quota.use
        tonnes = use.quota_t, quota.approved_t, quota.caught_t, approved.catch_before_t(quota.name), quota.forecast_t
        names = use.enterprise, *columns.fishery_cells(case, use.fishery)
        rows.append((*names, *tonnes, use.uptake, quota.taken_on, _outlook(case, quota)))
    quota_t, forecast_t = total_quota_t(case), standing.forecast.catch_t
    totals_t = quota_t, standing.approved_t, standing.caught_t, approved.catch_t, forecast_t
    total = columns.total(header, *totals_t, share(forecast_t, quota_t), None, None)
    return Table(_("Each quota so far, and if the plan is followed"), header, rows, total)


def _chart_remark(quota: QuotaStanding) -> str:
    use = quota.use
    if use.over_t:
        remark = _("It is {over:,.1f} t over quota.", over=use.over_t)
    elif quota.taken_on:
        remark = _("Hauling must stop on {day}, when it is taken.", day=quota.taken_on)
    else:
        remark = _("The plan leaves {left:,.1f} t of it.", left=use.quota_t - use.catch_t)
    if _may_be_overrun(quota):
        remark += " " + _("Fishing every planned day would pass it by {over:,.1f} t.", over=quota.overrun_t)
    if quota.floor_t:
        remark += " " + _("Its floor is {floor:,.1f} t.", floor=quota.floor_t)
    return remark


def _chart_days(case: Case, standing: Standing) -> list[date]:
    if len(standing.quotas) <= _MOST_WEEKLY_CHARTS:
        days = [case.date_of(day) for day in range(0, case.year_days, 7)]
    else:
        days = [date(case.year, month, 1) for month in range(1, 13)]
    return sorted({*days, max(days[0], standing.day - _DAY), date(case.year, 12, 31)})


def _curve_table(case: Case, standing: Standing) -> Table:
    """Give each quota's catch by the end of each of some days. The catch so far and the forecast share yesterday."""
    days = _chart_days(case, standing)
    yesterday = standing.day - _DAY
    header = [Column(_("Date"))]
    rows: list[list[Value]] = [[day] for day in days]
    for quota in standing.quotas:
        group = quota_title(case, quota.use)
        header += [Column(name, TONNES, group) for name in (_("Approved plan"), _("Caught"), _("Forecast"), _("Quota"))]
        catch_days = list(quota.daily_t)
        running_t = [0.0, *accumulate(quota.daily_t.values())]
        for row, day in zip(rows, days, strict=True):
            catch_t = running_t[bisect_right(catch_days, day)]
            row.append(standing.approved.catch_before_t(quota.name, day + _DAY))
            row.append(catch_t if day <= yesterday else None)
            row.append(catch_t if day >= yesterday else None)
            row.append(quota.use.quota_t)
    return Table(_("Catch by the end of each day, t"), header, rows)


# The vessels


def _vessel_state(vessel: VesselStanding) -> str:
    if vessel.whereabouts == Whereabouts.ELSEWHERE:
        return _("off its plan")
    if vessel.whereabouts == Whereabouts.SILENT:
        return _("no recent report")
    return _("as planned") if vessel.can_follow_plan else _("needs new orders")


def _vessel_table(case: Case, standing: Standing) -> Table:
    last_report = _("Last report")
    shades = dict.fromkeys([_("off its plan"), _("no recent report"), _("needs new orders")], WARNING)
    header = [
        columns.vessel(),
        Column(_("Date"), group=last_report),
        Column(_("Where"), group=last_report),
        Column(_("The plan for that day"), group=last_report),
        Column(_("What"), group=_("The plan from {day}", day=local(standing.day))),
        Column(_("Until"), group=_("The plan from {day}", day=local(standing.day))),
        Column(_("State"), shade=shades.get),
    ]
    rows: list[Row] = []
    for vessel in standing.vessels:
        report = vessel.last_report
        cells: Row = None, None, None
        if report:
            as_planned = _("the same") if report.planned == report.reported else entry_name(case, report.planned)
            cells = report.reported.start, entry_name(case, report.reported), as_planned
        rows.append(
            (vessel.vessel, *cells, entry_name(case, vessel.planned), vessel.planned.end, _vessel_state(vessel))
        )
    return Table(_("Where each vessel last reported, and where the plan has it"), header, rows)


def _vessel_json(vessel: VesselStanding) -> Json:
    report = vessel.last_report
    return {
        "vessel": vessel.vessel,
        "last_report": entry_json(report.reported) if report else None,
        "planned_then": entry_json(report.planned) if report else None,
        "planned_now": entry_json(vessel.planned),
        "whereabouts": vessel.whereabouts.value,
        "can_follow_plan": vessel.can_follow_plan,
    }


def _status_json(case: Case, standing: Standing) -> Json:
    forecast = standing.forecast
    content: Json = {
        "date": standing.day.isoformat(),
        "objective": standing.objective.value,
        "revision": standing.plan.revision,
        "approved_t": rounded(standing.approved_t),
        "caught_t": rounded(standing.caught_t),
        "approved_year_t": rounded(standing.approved.catch_t),
        "forecast_t": rounded(forecast.catch_t),
        "over_t": rounded(fsum(use.over_t for use in forecast.quotas)),
        "spare_days": forecast.spare_days,
    }
    if case.has_prices:
        approved_margin = standing.approved.margin
        content["margin_so_far"] = rounded(standing.margin_so_far)
        content["forecast_margin"] = rounded(forecast.margin)
        content["approved_margin"] = None if approved_margin is None else rounded(approved_margin)
    content["quotas"] = [
        {
            "enterprise": quota.use.enterprise,
            **fishery_json(quota.use),
            "quota_t": quota.use.quota_t,
            "approved_t": rounded(quota.approved_t),
            "caught_t": rounded(quota.caught_t),
            "approved_year_t": rounded(standing.approved.catch_before_t(quota.name)),
            "forecast_t": rounded(quota.forecast_t),
            **quota_state_json(case, quota.use),
            "floor_at_risk": _floor_is_at_risk(quota),
            "overrun_if_all_days_are_fished_t": rounded(quota.overrun_t),
        }
        for quota in standing.quotas
    ]
    content["vessels"] = [_vessel_json(vessel) for vessel in standing.vessels]
    return content | assumed_json(case, standing.history)
