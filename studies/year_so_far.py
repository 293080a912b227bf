"""Sets the year so far beside the approved plan. It makes no new plan."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from math import fsum

from ..model.approved import Approved, QuotaName
from ..model.case import Case
from ..model.history.history import History
from ..model.objective import Objective
from ..model.plan import Plan, joined, within
from ..model.rules.approval import approved_for
from ..model.rules.hauls import GroundDay
from ..model.rules.replay import Replay, replay
from ..model.situation import Situation, inherited_objective
from ..model.standing import QuotaStanding, Standing, VesselStanding, Whereabouts


def _quotas(case: Case, forecast: Replay, approved: Approved, today: date) -> Iterator[QuotaStanding]:
    days_by_quota: dict[tuple[str, str], list[GroundDay]] = defaultdict(list)
    for day in forecast.catches:
        days_by_quota[case.vessels[day.vessel].enterprise, day.fishery].append(day)
    for use in forecast.quotas:
        days = days_by_quota[use.enterprise, use.fishery]
        daily_t: dict[date, float] = defaultdict(float)
        for day in days:
            daily_t[day.day] += day.catch_t
        yield QuotaStanding(
            use=use,
            approved_t=approved.catch_before_t(QuotaName(use.enterprise, use.zone, use.species), today),
            caught_t=fsum(day.catch_t for day in days if day.day < today),
            floor_t=case.floor_t(use.enterprise, use.fishery),
            still_to_haul_t=fsum(day.possible_t for day in days if day.day >= today),
            daily_t=dict(sorted(daily_t.items())),
        )


def _vessels(case: Case, plan: Plan, history: History, forecast: Replay, today: date) -> Iterator[VesselStanding]:
    planned_years = plan.by_vessel()
    lived_years = history.plan.by_vessel()
    at_fault = {entry.vessel for violation in forecast.violations for entry in violation.entries}
    last_day = date(case.year, 12, 31)
    for vessel in case.vessels:
        report = history.last_reports.get(vessel)
        whereabouts = Whereabouts.AS_PLANNED
        if vessel in history.silent:
            whereabouts = Whereabouts.SILENT
        elif report and report.is_recent and report.reported.fishery != report.planned.fishery:
            whereabouts = Whereabouts.ELSEWHERE
        year = planned_years[vessel]
        keeps_its_orders = joined(within(lived_years[vessel], today)) == joined(within(year, today))
        yield VesselStanding(
            vessel=vessel,
            last_report=report,
            planned=next(entry for entry in joined(year) if entry.end >= min(today, last_day)),
            whereabouts=whereabouts,
            can_follow_plan=keeps_its_orders and vessel not in at_fault,
        )


def status(
    case: Case, plan: Plan | None = None, day: date | None = None, *, objective: Objective | None = None
) -> Standing:
    """Say how the year stands on the morning of ``day``, and how it will end if the plan is followed.

    By default the plan is that of the case's workbook, and the day is the first after the reports.
    """
    objective = objective or inherited_objective(case, plan) or Objective.CATCH
    plan, history, today = Situation.of(case, objective, plan, day, needs_plan=True).so_far()
    approved = approved_for(case, history.plan)
    forecast = replay(case, history.plan)
    quotas = tuple(_quotas(case, forecast, approved, today))
    return Standing(
        day=today,
        objective=objective,
        plan=plan,
        approved=approved,
        history=history,
        forecast=forecast,
        quotas=quotas,
        vessels=tuple(_vessels(case, plan, history, forecast, today)),
        revenue_so_far=fsum(quota.caught_t * (case.fisheries[quota.use.fishery].price or 0.0) for quota in quotas),
        cost_so_far=forecast.cost_within(end=today - timedelta(days=1)),
    )
