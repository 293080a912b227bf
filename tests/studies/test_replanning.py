import random
from dataclasses import replace
from datetime import date, timedelta

import pytest
from samples import CASES, company_case, day, odd_case, plain_case, seeds, squid, stored

from trawlplan.data import read_plan
from trawlplan.model import Activity, Method, NoPlanError, Options, Plan, Result, Status, lay_out, replay
from trawlplan.model.events import Absence, AbsenceKind, Actual, Closure
from trawlplan.model.result import Cause
from trawlplan.model.voyages import voyages
from trawlplan.solvers import solve
from trawlplan.studies import replan

pytestmark = pytest.mark.usefixtures("compiled_search")

WORK = Options(work_limit=2, time_limit_s=600)


def doings(plan, before):
    return {(e.vessel, d): (e.activity, e.zone, e.road) for e in plan.entries for d in e.dates() if d < before}


def logged(case, plan, before, scale=1.0):
    actuals = (
        Actual(day=d.day, vessel=d.vessel, zone=d.zone, species=d.species, road=d.road, catch_t=d.catch_t * scale)
        for d in replay(case, plan).days
        if d.day < before
    )
    return replace(case, actuals=tuple(actuals))


def kuril_24():
    """A stored plan, since how many vessels must change depends on the plan."""
    plan = read_plan(CASES / "kuril-24.plan.json", stored("kuril-24"))
    return Result(plan=plan, replay=replay(stored("kuril-24"), plan), status=Status.GAP, options=WORK, seconds=0.0)


def test_with_actuals_as_planned_nothing_changes():
    planned, first = kuril_24(), day("08-01")
    study = replan(logged(stored("kuril-24"), planned.plan, first), planned.plan, first, WORK)
    assert (study.changes, study.warnings) == ((), ())
    assert study.result.plan.entries == planned.plan.entries
    assert study.result.catch_t == pytest.approx(planned.catch_t)


@pytest.mark.slow
def test_after_a_breakdown_the_catch_is_partly_made_good_by_a_few():
    planned, first = kuril_24(), day("07-01")
    broken = max((d for d in planned.replay.days if d.day == day("07-05")), key=lambda d: d.catch_t).vessel
    case = logged(stored("kuril-24"), planned.plan, first)
    case = replace(case, absences=(Absence(vessel=broken, start=first, end=day("07-31")),))
    study = replan(case, planned.plan, first, replace(WORK, work_limit=6))
    assert doings(study.result.plan, first) == doings(planned.plan, first)
    assert broken in [change.vessel for change in study.changes]
    assert len(study.changes) <= 6
    assert study.result.catch_t >= 0.999 * study.freely_t >= 0.99 * study.result.bound_t
    lost_t = sum(d.catch_t for d in planned.replay.days if d.vessel == broken and d.day >= first)
    assert study.result.catch_t > planned.catch_t - lost_t


def at_sea():
    """A leaves on 28 May and plans 40 days on squid; other fishing fills its voyage of 100 days."""
    case = plain_case("A", quotas_t={("E", "North"): 500 / 0.98})
    year = lay_out(
        replace(case, absences=(Absence(vessel="A", start=day("01-01"), end=day("05-27")),)),
        Plan((squid("A", "06-01", "07-10"),)),
    )
    return case, year


@pytest.mark.parametrize("method", [Method.MILP, Method.DP])
def test_real_catch_counts_and_the_vessel_keeps_its_voyage(method):
    case, plan = at_sea()
    result = replan(
        logged(case, plan, day("07-01"), scale=0.5), plan, day("07-01"), replace(WORK, method=method)
    ).result
    # 187.5 t are caught in June, and the other 312.5 t take 25 days.
    assert result.plan.stints_only().entries[0].start == day("06-01")
    assert (result.catch_t, result.ground_days) == (pytest.approx(500), 30 + 25)


def test_the_endurance_that_is_used_stays_used():
    case, plan = at_sea()
    closed = (Closure(zone="North", start=day("09-20"), end=day("12-31")),)
    result = replan(replace(case, quotas_t={("E", "North"): 9000.0}, closures=closed), plan, day("07-01"), WORK).result
    assert (voyages(case, result.plan.entries)[0].start, result.plan.stints_only().entries[-1].end) == (
        day("05-28"),
        day("08-31"),
    )
    assert result.bound_t == pytest.approx(92 * 12.5)
    # A year planned afresh has two voyages before the closure, of 170 days together; none of the loss is crowding.
    causes_t = result.shortfalls[0].causes_t
    assert (causes_t[Cause.PAST], Cause.CROWDING in causes_t) == (pytest.approx((170 - 92) * 12.5), False)


def test_a_vessel_that_breaks_down_at_sea_comes_home_at_once():
    case, plan = at_sea()
    case = replace(case, absences=(Absence(vessel="A", start=day("06-04"), end=day("08-31")),))
    result = replan(case, plan, day("06-04"), WORK).result
    home = next(entry for entry in result.plan.entries if entry.start == day("06-04"))
    assert (home.activity, home.days, result.catch_t) == (Activity.TRANSIT, 4, pytest.approx(500))


def test_a_stint_just_begun_goes_on_to_its_shortest_length():
    case, plan = at_sea()
    case = replace(logged(case, plan, day("06-03"), scale=3), quotas_t={("E", "North"): 50.0})
    result = replan(case, plan, day("06-03"), WORK).result
    assert result.catch_t == pytest.approx(75)  # real catch is never cut off
    assert result.ground_days >= 7


def test_a_log_that_differs_from_the_plan_is_counted_and_named():
    case, plan = at_sea()
    case = logged(case, plan, day("06-11"))
    stray = Actual(day=day("05-20"), vessel="A", zone="North", road="1", catch_t=40.0)
    study = replan(replace(case, actuals=(stray, *case.actuals[1:])), plan, day("06-21"), WORK)
    assert sum(d.catch_t for d in study.result.replay.days if d.day < day("06-21")) == pytest.approx(40 + 19 * 12.5)
    assert [str(warning)[:23] for warning in study.warnings] == ["Actuals has nothing for", "Planned ground days tha"]
    assert study.result.plan.stints_only().entries[0] == squid("A", "05-20", "05-20")


def test_a_plan_with_holes_is_refused():
    case, plan = at_sea()
    with pytest.raises(NoPlanError, match="No row covers"):
        replan(case, Plan(plan.entries[1:]), day("07-01"))


@pytest.mark.parametrize("seed", seeds(180))
def test_any_day_of_any_plan_can_be_carried_on(seed):
    chance = random.Random(seed)
    if seed % 3:
        case = company_case(seed, vessels=3, flexible=seed % 3 == 2 or seed % 2 == 0)
    else:
        case = odd_case(seed, vessels=5, months=6 + seed % 7, roads=2, zones=1 + seed % 2)
    plan = solve(case, Options(method=Method.DP)).plan
    options = replace(WORK, work_limit=0.5) if seed % 10 == 0 else Options(method=Method.DP)
    for _again in range(2):
        first = min(chance.choice(plan.entries).start + timedelta(days=chance.randrange(4)), case.date_of(364))
        first = max(first, plan.frozen_before or first)
        start = first + timedelta(days=chance.randrange(-5, 12))
        span = {"start": start, "end": start + timedelta(days=chance.randrange(40))}
        kind = chance.choice((AbsenceKind.ASHORE, AbsenceKind.STOPPED))
        case = replace(
            logged(case, plan, first, scale=chance.choice((0.6, 1.0, 1.3))),
            absences=(*case.absences, Absence(vessel=chance.choice(list(case.vessels)), kind=kind, **span)),
            closures=(*case.closures, Closure(zone="Z0", road="1", **span)),
        )
        result = replan(case, plan, first, options).result
        assert doings(result.plan.stints_only(), first) == doings(plan.stints_only(), first)
        if start >= first:  # or else the new row on Unavailable may overrule the plan's other days
            assert doings(result.plan, first) == doings(plan, first)
        assert replay(case, result.plan).valid
        assert len(doings(result.plan, case.date_of(400))) == len(case.vessels) * case.year_days
        assert result.bound_t is None or result.catch_t <= result.bound_t
        plan = result.plan


@pytest.mark.parametrize("seed", seeds(12, first=48))
@pytest.mark.slow
def test_with_nothing_new_a_plan_that_is_good_enough_is_left_alone_from_any_day(seed):
    chance = random.Random(seed)
    case = company_case(seed, vessels=3, flexible=seed % 3 > 0)
    # From a date, a day ashore lies between two voyages even where the norms ask for none.
    case = replace(
        case, types={name: replace(kind, port_days=kind.port_days or 1) for name, kind in case.types.items()}
    )
    options = Options(method=Method.DP)
    plan = solve(case, options).plan
    for entry in chance.sample(plan.entries, min(4, len(plan.entries))):
        first = min(entry.start + timedelta(days=chance.randrange(3)), case.date_of(364))
        for lived in (case, logged(case, plan, first)):
            study = replan(lived, plan, first, options, tolerance=1)
            assert (study.changes, doings(study.result.plan, date.max)) == ((), doings(plan, date.max))


def stopped_for_six_days(vessel, start):
    case = stored("company-9")
    plan, first = read_plan(CASES / "company-9.plan.json", case), day(start, 2027)
    stop = Absence(vessel=vessel, kind=AbsenceKind.STOPPED, start=first, end=first + timedelta(days=5))
    planned = replay(case, plan)
    lost_t = sum(d.catch_t for d in planned.days if d.vessel == vessel and stop.start <= d.day <= stop.end)
    return replace(case, absences=(stop,)), plan, first, planned.catch_t - lost_t


@pytest.mark.slow
@pytest.mark.parametrize("method", [Method.MILP, Method.DP])
@pytest.mark.parametrize(("vessel", "start"), [("Vessel 01", "07-10"), ("Vessel 01", "10-28"), ("Vessel 02", "02-10")])
def test_a_stop_at_sea_costs_no_more_than_its_own_days(vessel, start, method):
    case, plan, first, least_t = stopped_for_six_days(vessel, start)
    result = replan(case, plan, first, replace(WORK, method=method)).result
    assert least_t - 1e-3 <= result.catch_t
    assert doings(result.plan, first) == doings(plan, first)


@pytest.mark.slow
def test_a_vessel_in_passage_goes_on_to_where_it_is_bound():
    case = stored("company-9")  # on 31 March and 1 April its first vessel passes from North Okhotsk to North Kuril
    closed = Closure(zone="North Kuril", species="greenling", start=day("04-01", 2027), end=day("05-31", 2027))
    plan, first = read_plan(CASES / "company-9.plan.json", case), day("04-01", 2027)
    year = replan(replace(case, closures=(*case.closures, closed)), plan, first, WORK).result.plan.by_vessel()[
        "Vessel 01"
    ]
    then = next(entry for entry in year if entry.start > first and entry.activity != Activity.TRANSIT)
    assert then.activity != Activity.OTHER_FISHING or then.zone == "North Kuril"
    assert doings(Plan(tuple(year)), first + timedelta(days=1))["Vessel 01", first][0] == Activity.TRANSIT


def test_the_changes_list_maintenance_and_repair_that_move():
    case = plain_case("A", repair_days=30, quotas_t={("E", "North"): 500 / 0.98}, flexible_voyages=True)
    plan = lay_out(case, Plan((squid("A", "06-01", "07-10"),)))
    booked = replace(case, vessels={"A": replace(case.vessels["A"], repair_start=day("09-01"))})
    (change,) = replan(booked, plan, day("01-01"), WORK).changes
    before, after = ({e.activity: e.start for e in year} for year in (change.before, change.after))
    assert (after[Activity.SQUID], after[Activity.REPAIR]) == (day("06-01"), day("09-01"))
    assert before[Activity.REPAIR] != after[Activity.REPAIR]
    assert Activity.MAINTENANCE in before.keys() & after.keys()
