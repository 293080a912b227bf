"""What is made of the rows of Actuals. The figures are worked by hand."""

from dataclasses import replace
from datetime import date

import pytest
from lived import DAY
from samples import day, plain_case, squid

from trawlplan.model import (
    Absence,
    AbsenceKind,
    Activity,
    Actual,
    Entry,
    Fishery,
    Method,
    Options,
    Plan,
    UsageError,
    lay_out,
    replay,
)
from trawlplan.model.plan import within
from trawlplan.studies import replan, status

DP = Options(method=Method.DP)


def company(**changes):
    """A is 4 days from North and 2 from South, which lie 1 day apart. It takes 10 t of cod or 12.5 t of squid a day."""
    case = plain_case("A", flexible_voyages=True, repair_days=30, passage_days={("North", "South"): 1})
    fields = {
        "other_fisheries": (Fishery(zone="North", species="cod"), Fishery(zone="North", species="herring")),
        "rates_t": {**case.rates_t, ("North · cod", "T"): (12.5,) * 12, ("North · herring", "T"): (12.5,) * 12},
        "quotas_t": {("E", "North"): 1000.0, ("E", "South"): 1000.0, ("E", "North · cod"): 1000.0},
        "target_high": 1.0,
    }
    return replace(case, **fields | changes)


def year_of(*rows):
    """Write A's year from the first day of each row, and what it does from then on."""
    starts = [day(row[0]) for row in rows]
    entries = []
    for (_start, what, *zone), start, end in zip(rows, starts, [*starts[1:], date(2026, 1, 1)], strict=True):
        if what == "squid":
            entries.append(Entry.stay("A", start, end - DAY, zone[0], None, "1"))
        else:
            entries.append(Entry("A", Activity(what), start, end - DAY, *zone))
    return Plan(tuple(entries))


PLAN = year_of(
    ("01-01", "idle"),
    ("05-23", "port"),
    ("05-28", "transit", "North"),
    ("06-01", "squid", "North"),
    ("07-01", "transit", "North"),
    ("07-05", "repair"),
    ("08-04", "maintenance"),
    ("08-24", "idle"),
    ("09-24", "port"),
    ("09-29", "transit", "South"),
    ("10-01", "squid", "South"),
    ("10-21", "transit", "South"),
    ("10-23", "idle"),
)


def daily(start, end, catch_t=10.0, zone="North", species=None):
    road = None if species else "1"
    days = squid("A", start, end).dates()
    return [Actual(day=on, vessel="A", zone=zone, species=species, road=road, catch_t=catch_t) for on in days]


def standing(*actuals, today=None, **changes):
    return status(company(actuals=tuple(actuals), **changes), PLAN, today and day(today))


def rows(standing, start, end):
    entries = within(standing.history.plan.entries, day(start), day(end))
    return [(f"{entry.start:%m-%d}", entry.activity.value, entry.days) for entry in entries]


def caught_t(standing):
    return {quota.use.fishery: pytest.approx(quota.caught_t) for quota in standing.quotas if quota.caught_t}


def test_the_plan_itself_keeps_the_rules_and_reports_as_planned_change_nothing():
    assert replay(company(), PLAN).valid
    now = standing(*daily("06-01", "06-20"))
    assert (now.day, now.history.plan.entries, now.history.inferred) == (day("06-21"), PLAN.entries, ())
    assert (now.caught_t, now.approved_t, now.forecast.catch_t) == (200, 250, 200 + 30 * 12.5)


@pytest.mark.parametrize(("back_on", "gap"), [("06-18", "squid"), ("06-19", "waiting")])
def test_a_gap_of_seven_days_is_lost_time_and_one_of_eight_is_not(back_on, gap):
    now = standing(*daily("06-01", "06-10"), *daily(back_on, "06-25"))
    assert rows(now, "06-11", "06-17") == [("06-11", gap, 7)]


def test_a_row_on_unavailable_overrules_lost_time():
    stop = Absence(vessel="A", kind=AbsenceKind.STOPPED, start=day("06-11"), end=day("06-13"))
    now = standing(*daily("06-01", "06-10"), *daily("06-14", "06-20"), absences=(stop,))
    assert rows(now, "06-11", "06-13") == [("06-11", "waiting", 3)]


def test_a_row_on_unavailable_sends_home_a_vessel_that_would_have_waited():
    ashore = Absence(vessel="A", start=day("06-13"), end=day("06-18"))
    now = standing(*daily("06-01", "06-08"), *daily("06-28", "06-30"), absences=(ashore,))
    expected = [("06-09", "transit", 4), ("06-13", "idle", 6), ("06-19", "port", 5), ("06-24", "transit", 4)]
    assert rows(now, "06-09", "06-27") == expected


def test_a_vessel_that_runs_late_does_its_whole_repair_later():
    now = standing(*daily("06-01", "07-03"), *daily("10-01", "10-05", zone="South"))
    expected = [("07-04", "transit", 4), ("07-08", "repair", 30), ("08-07", "maintenance", 20), ("08-27", "idle", 28)]
    assert rows(now, "07-04", "09-23") == expected
    assert now.vessels[0].can_follow_plan


def test_a_repair_that_the_reports_leave_no_room_for_is_planned_again_and_named():
    case = company(actuals=(*daily("06-01", "06-30"), *daily("07-25", "08-10", zone="South")))
    study = replan(case, PLAN, options=DP)
    assert any("that its repair takes" in str(warning) for warning in study.warnings)
    assert [entry.days for entry in within(study.result.plan.entries, day("08-11")) if entry.activity == "repair"] == [
        30
    ]


def test_a_vessel_that_reports_from_sea_when_the_plan_has_it_idle_goes_on_from_there():
    case = company(actuals=(*daily("06-01", "06-30"), *daily("09-10", "09-26", zone="South")))
    now = status(case, PLAN)
    assert rows(now, "09-01", "09-26") == [
        ("09-01", "idle", 2),
        ("09-03", "port", 5),
        ("09-08", "transit", 2),
        ("09-10", "squid", 17),
    ]
    assert now.vessels[0].whereabouts == "elsewhere"
    next_step = within(replan(case, PLAN, options=DP).result.plan.entries, day("09-27"))[0]
    assert next_step.activity in (Activity.SQUID, Activity.WAITING, Activity.TRANSIT)


def test_a_silent_vessel_is_where_the_plan_has_it_with_a_warning():
    case = company(vessels=plain_case("AB").vessels)
    reports_of_b = [replace(actual, vessel="B") for actual in daily("06-01", "06-20", zone="South")]
    now = status(replace(case, actuals=(*daily("06-01", "06-05"), *reports_of_b)), PLAN)
    assert rows(now, "06-06", "06-25")[:2] == [("06-06", "waiting", 15), ("06-21", "squid", 5)]
    assert now.vessels[0].whereabouts == "silent"
    assert str(now.history.remarks[0]).startswith("A has no report for the 7 days up to 2025-06-20")


def test_after_the_last_report_the_plans_days_and_catch_stand():
    assert standing(*daily("06-01", "06-10"), today="06-21").caught_t == 100 + 10 * 12.5


def test_the_day_belongs_to_the_fishery_that_gave_most_and_the_rest_is_bycatch():
    now = standing(
        *daily("06-01", "06-10"),
        *daily("06-03", "06-04", 4.0, species="cod"),
        *daily("06-10", "06-10", 11.0, species="cod"),
    )
    assert caught_t(now) == {"North": 100, "North · cod": 19}
    assert [use.ground_days for use in now.forecast.quotas] == [9 + 20, 20, 1]


def test_a_fishery_without_a_quota_is_over_it_and_an_unknown_species_counts_nowhere():
    others = [*daily("06-02", "06-02", 4.0, species="herring"), *daily("06-02", "06-02", 30.0, species="ray")]
    now = standing(*daily("06-01", "06-10"), *others)
    assert now.caught_t == 104
    assert {use.fishery: use.over_t for use in now.forecast.quotas if use.over_t} == {"North · herring": 4}


def total(start, until, catch_t, zone="North", species=None):
    return Actual(day=day(start), until=day(until), vessel="A", zone=zone, species=species, road=None, catch_t=catch_t)


def test_a_total_is_spread_over_the_planned_days_or_as_bycatch_or_over_all_its_days():
    now = standing(
        total("03-01", "03-10", 50.0, "South"),
        total("05-01", "06-30", 600.0),
        total("05-01", "06-30", 60.0, species="cod"),
    )
    by_day = {(haul.day, haul.fishery): (haul.catch_t, haul.is_bycatch) for haul in now.forecast.catches}
    assert by_day[day("06-15"), "North"] == (20, False)
    assert by_day[day("06-15"), "North · cod"] == (2, True)
    assert by_day[day("03-10"), "South"] == (5, False)
    assert (now.day, caught_t(now)) == (day("07-01"), {"North": 600, "South": 50, "North · cod": 60})


def test_a_total_that_runs_past_the_date_counts_in_proportion():
    now = standing(total("06-01", "06-30", 600.0), today="06-11")
    assert now.caught_t == 200
    assert "not used: 1" in str(now.history.remarks[0])


@pytest.mark.parametrize(("catch_t", "is_refused"), [(46.8, False), (46.9, True)])
def test_a_day_of_over_three_times_the_best_is_refused(catch_t, is_refused):
    reports = daily("06-01", "06-01", catch_t)  # 3 × 12.5 × 1.25 is 46.875
    if is_refused:
        with pytest.raises(UsageError, match="until"):
            standing(*reports)
    else:
        assert standing(*reports).caught_t == catch_t
    assert replay(company(actuals=tuple(reports)), replace(PLAN, frozen_before=day("06-02"))).valid


def test_a_quota_is_taken_on_a_day_and_the_days_after_it_are_spare_until_a_replan():
    case = company(
        quotas_t={("E", "North"): 375.0, ("E", "South"): 250.0}, actuals=tuple(daily("06-01", "06-10", 25.0))
    )
    north, _south = status(case, PLAN).quotas
    assert (north.taken_on, len(north.use.spare_days), north.overrun_t) == (day("06-20"), 10, 125)
    result = replan(case, PLAN, options=Options(work_limit=1, time_limit_s=600)).result
    assert (result.catch_t, result.replay.spare_days) == (pytest.approx(625), 0)


def test_a_vessel_that_comes_late_to_its_dock_still_sails_afterwards():
    case = company(quotas_t={("E", "North"): 1000.0})
    case = replace(case, vessels={"A": replace(case.vessels["A"], repair_start=day("07-05"))})
    plan = lay_out(case, Plan((squid("A", "06-01", "06-30"),)))
    result = replan(replace(case, actuals=tuple(daily("06-01", "07-06"))), plan, options=DP).result
    steps = [(entry.activity, entry.end) for entry in within(result.plan.entries, day("07-07"))[:2]]
    assert steps == [(Activity.TRANSIT, day("07-10")), (Activity.REPAIR, day("08-03"))]
    assert result.catch_t == pytest.approx(1000)
