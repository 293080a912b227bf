"""Whole years are lived month by month, with reports that never quite follow the plan."""

import random
from collections import defaultdict
from dataclasses import replace
from datetime import date

import pytest
from lived import DAY, catches_before, doings, unruly_reports
from samples import company_case, odd_case, seeds

from trawlplan import reports, studies
from trawlplan.data import read_case, read_plan
from trawlplan.model import Absence, AbsenceKind, Activity, Method, Objective, Options, replay
from trawlplan.model.plan import AT_SEA
from trawlplan.model.voyages import voyages
from trawlplan.solvers import solve

pytestmark = pytest.mark.usefixtures("compiled_search")

RARE_SEEDS = 83, 310, 348
"""Reports overfill a road; a dock breaks off the port days; a vessel is bound for a zone that has no transit."""


def case_for(seed):
    if seed % 4 == 3:
        case = odd_case(seed, vessels=4, months=12, roads=2, zones=2)
    else:
        case = company_case(seed, vessels=3, flexible=seed % 4 != 2)
    if seed % 3 == 0:
        return case
    costs = {"ground_day_cost": 300.0, "transit_day_cost": 200.0}
    return replace(
        case,
        objective=Objective.PROFIT,
        zones={name: replace(zone, price=70.0) for name, zone in case.zones.items()},
        other_fisheries=tuple(replace(fishery, price=40.0) for fishery in case.other_fisheries),
        types={name: replace(vessel_type, **costs) for name, vessel_type in case.types.items()},
    )


def assert_holds_the_reports(case, result):
    reported = defaultdict(list)
    for actual in case.actuals:
        if actual.fishery in case.fisheries:
            reported[actual.vessel, actual.day].append(actual)
    stays = {(stay.vessel, day): stay for stay in result.plan.stints_only().entries for day in stay.dates()}
    for vessel_day, actuals in reported.items():
        most_t = max(actual.catch_t for actual in actuals)
        assert stays[vessel_day].fishery in [actual.fishery for actual in actuals if actual.catch_t == most_t]
    after_reports = max((actual.day + DAY for actual in case.actuals), default=date.min)
    caught_t = {key: tonnes for key, tonnes in catches_before(result, after_reports).items() if tonnes}
    actuals = [actual for actuals in reported.values() for actual in actuals if actual.catch_t]
    assert caught_t == {(actual.vessel, actual.day, actual.fishery): actual.catch_t for actual in actuals}


def assert_can_be_sailed(case, plan, today):
    """This looks at the days to come without the replay, whose rules make allowances for history."""
    for vessel, year in plan.by_vessel().items():
        vessel_type = case.type_of(vessel)
        assert sum(entry.days for entry in year) == case.year_days
        vessel_voyages = voyages(case, year)
        for number, voyage in enumerate(vessel_voyages, 1):
            if any(entry.in_stint and entry.end >= today for entry in voyage.entries):
                assert voyage.days <= vessel_type.endurance_days
            if voyage.start >= today:
                assert number <= vessel_type.max_voyages
                in_port = [
                    entry for entry in year if entry.activity == Activity.PORT and entry.end == voyage.start - DAY
                ]
                assert sum(entry.days for entry in in_port) >= min(1, vessel_type.port_days)


@pytest.mark.parametrize("seed", [*seeds(20), *(pytest.param(seed, marks=pytest.mark.slow) for seed in RARE_SEEDS)])
@pytest.mark.slow
def test_a_year_of_unruly_reports_is_planned_again_each_month(seed, tmp_path):
    chance = random.Random(seed)
    case = case_for(seed)
    options = Options(method=Method.DP, objective=case.objective or Objective.CATCH)
    signed = solve(case, options)
    plan = signed.plan
    firsts = [*(date(case.year, month, 1) for month in range(1, 13)), date(case.year + 1, 1, 1)]
    for month in range(1, 13):
        start, end = firsts[month - 1], firsts[month]
        case = replace(case, actuals=(*case.actuals, *unruly_reports(case, plan, start, end, chance)))
        if chance.random() < 0.2 and month < 12:
            first = end + DAY * chance.randrange(-10, 10)
            kind = chance.choice((AbsenceKind.ASHORE, AbsenceKind.STOPPED))
            absence = Absence(vessel=chance.choice(list(case.vessels)), kind=kind, start=first, end=first + DAY * 12)
            case = replace(case, absences=(*case.absences, absence))
        searches = (seed + month) % 12 == 0
        monthly = replace(options, method=Method.MILP, work_limit=0.3, time_limit_s=600) if searches else options

        result = studies.replan(case, plan, end if month < 12 else None, monthly).result
        today = result.plan.frozen_before
        assert replay(case, result.plan).valid
        assert_holds_the_reports(case, result)
        assert_can_be_sailed(case, result.plan, today)
        assert result.bound is None or result.value <= result.bound
        assert result.plan.revision == month + 1
        assert result.plan.approved.catch_t == pytest.approx(signed.catch_t)

        standing = studies.status(case, result.plan)
        assert doings(standing.history.plan, date.max) == doings(result.plan, date.max)
        assert standing.forecast.margin == pytest.approx(result.replay.margin)

        plan = read_plan(reports.write_json(case, result, tmp_path / "plan.json"), case)
        again = replay(case, plan)
        assert (again.catch_t, again.margin) == pytest.approx((result.catch_t, result.replay.margin))

    saved = read_case(reports.write_workbook(case, result, tmp_path / "plan.xlsx"))
    again = replay(saved, saved.saved_plan)
    assert (again.valid, again.catch_t, again.margin) == (
        True,
        pytest.approx(result.catch_t),
        pytest.approx(result.replay.margin),
    )


@pytest.mark.parametrize("seed", seeds(12))
def test_the_solvers_count_the_margin_of_a_voyage_under_way_as_the_replay_does(seed):
    """Without flexible voyages, other fishing costs nothing, and a stint bears both its transits."""
    chance = random.Random(seed)
    case = replace(case_for(12 * seed + 7), vessel_days=None, factors=(1.0,) * 4)
    case = replace(case, quotas_t=dict.fromkeys(case.quotas_t, 1e6), vessels=dict([*case.vessels.items()][:2]))
    options = Options(objective=Objective.PROFIT, work_limit=1, time_limit_s=600)
    plan = solve(case, replace(options, method=Method.DP)).plan
    entry = chance.choice([entry for entry in plan.entries if entry.activity in AT_SEA])
    today = entry.start + DAY * chance.randrange(entry.days)
    # Nothing links the vessels, so the bound must be the best margin, and not merely over it.
    for method in (Method.MILP, Method.MILP_ONLY):
        result = studies.replan(case, plan, today, replace(options, method=method), tolerance=0).result
        assert result.replay.margin == pytest.approx(result.bound_margin, rel=1e-6)
