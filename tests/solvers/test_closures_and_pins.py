import random
from dataclasses import replace
from datetime import timedelta

import pytest
from enumeration import enumerate_plans, month_span, one_stint_years, open_months, roads_of, whole_month_years
from samples import day, odd_case, plain_case, seeds

from trawlplan.model import Entry, Method, Options, Plan, UsageError, replay
from trawlplan.model.events import Absence, Closure, Pin
from trawlplan.model.result import Cause
from trawlplan.solvers import solve

pytestmark = pytest.mark.usefixtures("compiled_search")

DP = Options(method=Method.DP)


def with_events(case, seed, longest=6):
    chance = random.Random(seed)

    def span():
        start = month_span(case, chance.choice(open_months(case)))[0] + timedelta(days=chance.randrange(-3, 25))
        start = max(start, case.date_of(0))
        return {"start": start, "end": start + timedelta(days=chance.randrange(longest))}

    def pin():
        zone, road = chance.choice(roads_of(case))
        return Pin(vessel=chance.choice(list(case.vessels)), zone=zone, road=road, **span())

    zone, road = chance.choice(roads_of(case))
    return replace(
        case,
        closures=(Closure(zone=zone, road=chance.choice((road, road, None)), **span()),),
        absences=(Absence(vessel=chance.choice(list(case.vessels)), **span()),),
        pins=tuple(pin() for _ in range(chance.choice((0, 1, 1, 2)))),
        road_rates_t={(zone, road, "big"): tuple(r * chance.uniform(0.5, 1.5) for r in case.rates_t[zone, "big"])},
    )


def agree(case, years_of, methods):
    plans = enumerate_plans(case, years_of)
    for options in methods:
        if not len(plans.days):
            with pytest.raises(UsageError, match="Pinned"):
                solve(case, options)
            continue
        result, (catch_t, days) = solve(case, options), plans.catch_and_days()
        if options.method == Method.DP:
            assert result.catch_t <= catch_t + 1e-6
        else:
            assert (result.catch_t, result.ground_days) == pytest.approx((catch_t, days), abs=2e-3)
            assert result.bound_t >= catch_t - 1e-6


@pytest.mark.parametrize("seed", seeds(30))
def test_whole_months_agree_with_enumeration(seed):
    case = with_events(odd_case(seed, vessels=3, months=3, roads=2), seed)
    methods = [Options(method=Method.DP_EXACT), Options(whole_months=True), replace(DP, whole_months=True)]
    agree(case, whole_month_years, methods)


@pytest.mark.parametrize("seed", seeds(16))
def test_days_agree_with_enumeration(seed):
    case = with_events(odd_case(seed, vessels=2, months=1, roads=2, min_stint_days=16), seed, longest=3)
    agree(case, one_stint_years, [Options(), DP])


def with_closures_for_one_vessel(case):
    """The first vessel loses a week on the first road, and the last one the whole fishery for the month's end."""
    zone, road = roads_of(case)[0]
    start, end = month_span(case, open_months(case)[0])
    first, *_, last = case.vessels
    closures = (
        Closure(zone=zone, road=road, vessel=first, start=start, end=start + timedelta(days=6)),
        Closure(zone=zone, vessel=last, start=end - timedelta(days=4), end=end),
    )
    return replace(case, closures=closures)


def test_a_closure_for_one_vessel_binds_no_other():
    case = with_closures_for_one_vessel(odd_case(1, vessels=3, months=1, roads=2))
    whole_month = month_span(case, open_months(case)[0])

    def is_closed(vessel, road):
        plan = Plan((Entry.stay(vessel, *whole_month, "Z0", None, road),))
        return any(violation.rule == "closure" for violation in replay(case, plan).violations)

    closed = {(vessel, road) for vessel in case.vessels for road in "12" if is_closed(vessel, road)}
    assert closed == {("V0", "1"), ("V2", "1"), ("V2", "2")}


@pytest.mark.parametrize("seed", seeds(6))
@pytest.mark.slow
def test_closures_for_one_vessel_agree_with_enumeration(seed):
    case = with_closures_for_one_vessel(odd_case(seed, vessels=2, months=1, roads=2, min_stint_days=16))
    agree(case, one_stint_years, [Options(), DP])
    case = with_closures_for_one_vessel(odd_case(seed, vessels=3, months=3, roads=2))
    agree(case, whole_month_years, [Options(method=Method.DP_EXACT), Options(whole_months=True)])


def test_a_closure_is_a_cause_only_for_the_vessel_that_it_binds():
    case = plain_case()
    year = {"start": case.date_of(0), "end": case.date_of(case.year_days - 1)}
    for vessel, is_a_cause in ((next(iter(case.vessels)), True), ("another", False)):
        closed = replace(case, closures=(Closure(zone="North", vessel=vessel, **year),))
        shortfalls = solve(closed, Options(work_limit=0.2, time_limit_s=600)).shortfalls
        assert any(Cause.CLOSURES in shortfall.causes_t for shortfall in shortfalls) == is_a_cause


@pytest.mark.parametrize("seed", seeds(10))
@pytest.mark.slow
def test_larger_plans_keep_them_too(seed):
    case = with_events(odd_case(seed, vessels=7, months=8, roads=3, zones=2), seed, longest=20)
    try:
        result = solve(case, Options(work_limit=0.3, time_limit_s=600))
    except UsageError:
        result = solve(case := replace(case, pins=()), Options(work_limit=0.3, time_limit_s=600))
    assert replay(case, result.plan).valid
    assert replay(case, result.plan.stints_only()).valid
    assert result.baseline.catch_t - 1e-4 <= result.catch_t <= result.bound_t


def pin(vessel, start, end, road="1", zone="North"):
    return Pin(vessel=vessel, zone=zone, road=road, start=day(start), end=day(end))


HARMLESS = pin("C", "05-01", "05-02")


@pytest.mark.parametrize(
    ("pins", "changes", "words"),
    [
        ([pin("A", "12-01", "12-09")], {}, r"1 row cannot be kept: 3 \(A\)\. North has no catch rate"),
        (
            [pin("A", "06-01", "06-09")],
            {"closures": (Closure(zone="North", start=day("06-09"), end=day("06-12")),)},
            r"3 \(A\)\. Road 1 of North is closed on 2025-06-09",
        ),
        (
            [pin("A", "06-01", "06-09")],
            {"absences": (Absence(vessel="A", start=day("06-13"), end=day("06-20")),)},
            r"3 \(A\)\. It is at sea on 2025-06-13",
        ),
        (
            [pin("A", "03-01", "03-09"), pin("A", "06-01", "06-09"), pin("A", "06-20", "06-22", "2")],
            {},
            r"2 rows cannot be kept together: 4 \(A\), 5 \(A\)\. It takes a second road",
        ),
        (
            [pin("A", "03-01", "03-02"), pin("A", "07-01", "07-02"), pin("A", "11-01", "11-02")],
            {},
            r"3 rows .* It has 3 stints",
        ),
        (
            [pin("A", "06-01", "06-09"), pin("B", "06-09", "06-19")],
            {"factors": (1.0,)},
            r"3 \(A\), 4 \(B\)\. Road 1 of North has 2 vessels from 2025-06-09",
        ),
        # The season opens on 1 March, so A's stint of seven days must run into B's stay.
        (
            [pin("A", "03-01", "03-02"), pin("B", "03-05", "03-06")],
            {"factors": (1.0,)},
            r"2 rows cannot be kept together: 3 \(A\), 4 \(B\)\. No stints",
        ),
    ],
)
def test_a_clash_names_the_fewest_rows_and_why(pins, changes, words):
    with pytest.raises(UsageError, match=words):
        solve(plain_case("ABC", pins=(HARMLESS, *pins), quotas_t={("E", "North"): 900.0}, **changes), DP)


def test_a_pinned_vessel_sails_even_with_nothing_to_gain():
    case = plain_case(
        pins=(pin("B", "06-01", "06-02"),), quotas_t={("E", "North"): 0.0}, vessel_days={("B", "North"): None}
    )
    assert solve(case).ground_days == solve(case, DP).ground_days == 7


def test_closures_and_absences_are_named_as_causes():
    case = plain_case(
        "A",
        quotas_t={("E", "North"): 2000 / 0.98},
        closures=(Closure(zone="North", start=day("01-01"), end=day("09-30")),),
        absences=(Absence(vessel="A", start=day("11-05"), end=day("12-31")),),
    )
    (shortfall,) = solve(case, DP).shortfalls
    assert shortfall.causes_t == pytest.approx({Cause.UNAVAILABLE: 30 * 12.5, Cause.CLOSURES: 2000 - 61 * 12.5})
