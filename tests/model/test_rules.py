"""Each rule is kept at its very limit, and caught one step past it."""

from dataclasses import replace
from datetime import timedelta

import pytest
from samples import day, plain_case, squid

from trawlplan.model import Activity, Entry, Plan, RepairWhen, lay_out, replay
from trawlplan.model.events import Absence, Closure, Pin


def broken(case, entries):
    return sorted({violation.rule for violation in replay(case, Plan(tuple(entries))).violations})


def south(start, end):
    return squid("A", start, end, zone="South")


SQUID_ROWS = {
    "stints": (
        [squid("A", "03-01", "03-10"), squid("A", "06-01", "06-10")],
        [squid("A", "03-01", "03-10"), squid("A", "06-01", "06-10"), squid("A", "09-01", "09-10")],
    ),
    "one_zone": (
        [squid("A", "06-20", "06-30"), squid("A", "07-01", "07-10", "2")],
        [squid("A", "06-20", "06-30"), south("07-01", "07-10")],
    ),
    "season": ([squid("A", "11-20", "11-30")], [squid("A", "11-20", "12-01")]),
    "min_stint": ([squid("A", "06-01", "06-07")], [squid("A", "06-01", "06-06")]),
    "road_per_month": (
        [squid("A", "06-20", "06-30"), squid("A", "07-01", "07-10", "2")],
        [squid("A", "06-20", "06-29"), squid("A", "06-30", "07-10", "2")],
    ),
    "endurance": ([squid("A", "06-01", "08-31")], [squid("A", "06-01", "09-01")]),
    "capacity": ([squid(v, "06-01", "06-10") for v in "ABCDE"], [squid(v, "06-01", "06-10") for v in "ABCDEF"]),
    "overlap": ([south("06-01", "06-10"), south("06-11", "06-20")], [south("06-01", "06-10"), south("06-10", "06-20")]),
    "names": ([squid("A", "06-01", "06-10", "2")], [squid("A", "06-01", "06-10", "3")]),
    "dates": ([south("06-01", "06-10")], [south("06-10", "06-01")]),
}


@pytest.mark.parametrize("rule", SQUID_ROWS)
def test_squid_rows(rule):
    kept, breaking = SQUID_ROWS[rule]
    case = plain_case("ABCDEF")
    assert broken(case, kept) == []
    assert broken(case, breaking) == [rule]


@pytest.mark.parametrize(
    ("when", "kept", "breaking"),
    [
        # 5 in port and 2 of transit come first; 2 of transit last; 2 + 20 + 5 + 2 between. Repair is 30.
        ("any", [("01-08", "01-20")], [("01-07", "01-20")]),
        ("any", [("12-01", "12-29")], [("12-01", "12-30")]),
        ("any", [("06-01", "06-30"), ("07-30", "08-10")], [("06-01", "06-30"), ("07-29", "08-10")]),
        ("before", [("02-07", "02-20")], [("02-06", "02-20")]),
        ("after", [("11-01", "11-29")], [("11-01", "11-30")]),
        ("between", [("06-01", "06-30"), ("08-29", "09-10")], [("06-01", "06-30"), ("08-28", "09-10")]),
        ("between", [("01-08", "01-20")], [("01-07", "01-20")]),
    ],
)
def test_the_year_must_have_room(when, kept, breaking):
    case = plain_case(repair_days=30, repair_when=RepairWhen(when))
    assert broken(case, [south(*dates) for dates in kept]) == []
    assert broken(case, [south(*dates) for dates in breaking]) == ["room"]


def test_a_leap_year_has_one_more_day():
    case = plain_case(repair_days=60, repair_when=RepairWhen.BEFORE)
    assert broken(case, [south("03-08", "03-20")]) == ["room"]
    assert broken(replace(case, year=2024), [squid("A", "03-08", "03-20", zone="South", year=2024)]) == []


def test_vessel_days_count_both_stints_and_no_row_means_none():
    case = plain_case(vessel_days={("A", "North"): 20, ("B", "North"): None})
    assert broken(case, [squid("A", "03-01", "03-10"), squid("A", "06-01", "06-10")]) == []
    assert broken(case, [squid("A", "03-01", "03-10"), squid("A", "06-01", "06-11")]) == ["vessel_days"]
    assert broken(case, [south("06-01", "06-10")]) == ["vessel_days"]
    assert broken(case, [squid("B", "06-01", "08-31")]) == []


def test_without_vessel_days_a_vessel_needs_quota_and_a_transit():
    assert broken(plain_case(quotas_t={("E", "North"): 5.0}), [south("06-01", "06-10")]) == ["vessel_days"]
    assert broken(plain_case(transit_days={("P", "North"): 4}), [south("06-01", "06-10")]) == ["transit"]


def year(text):
    """Rows from 1 January, as "port 5, transit 2, ..."; the rest of the year is idle."""
    entries, start = [], day("01-01")
    for row in text.split(", "):
        activity, days = row.split()
        end = start + timedelta(days=int(days) - 1)
        if activity != "nothing":
            entries.append(Entry("A", Activity(activity), start, end, "South", "1", row=len(entries) + 2))
        start = end + timedelta(days=1)
    return [*entries, Entry("A", Activity.IDLE, start, day("12-31"))]


VOYAGE = "port 5, transit 2, squid 30, other_fishing 66, transit 2"
SHORT = "port 5, transit 2, other_fishing 9, transit 2"


@pytest.mark.parametrize(
    ("rows", "rules"),
    [
        (f"repair 30, {VOYAGE}, maintenance 20, {VOYAGE}", []),
        (f"maintenance 20, repair 30, {VOYAGE}", []),
        (f"repair 30, nothing 1, {VOYAGE}, maintenance 20", ["coverage"]),
        (f"repair 30, {VOYAGE}, maintenance 20, {SHORT}, {SHORT}", ["voyages"]),
        (f"repair 30, {VOYAGE.replace('66', '67')}, maintenance 20", ["endurance"]),
        (f"repair 30, {VOYAGE.replace('port 5', 'port 4')}, maintenance 20", ["port"]),
        (f"repair 30, {VOYAGE.replace('port 5', 'port 5, idle 1')}, maintenance 20", ["port"]),
        (f"repair 30, {VOYAGE.replace('transit 2, s', 'transit 1, s')}, maintenance 20", ["transit"]),
        (f"repair 30, {VOYAGE[:-1]}1, maintenance 20", ["transit"]),
        ("repair 30, port 5, transit 2, squid 9, other_fishing 1, squid 9, transit 2, maintenance 20", ["stints"]),
        (f"repair 30, {VOYAGE}, maintenance 19", ["maintenance"]),
        (f"repair 30, {VOYAGE}, {VOYAGE}, maintenance 20", ["maintenance"]),
        (f"repair 29, {VOYAGE}, maintenance 20", ["repair"]),
        (f"repair 15, idle 1, repair 15, {VOYAGE}, maintenance 20", ["repair"]),
        (f"{VOYAGE}, maintenance 20, repair 30", ["repair"]),
    ],
)
def test_whole_years(rows, rules):
    assert broken(plain_case(repair_days=30, repair_when=RepairWhen.BEFORE), year(rows)) == rules


@pytest.mark.parametrize(("when", "allowed"), [("before", [0]), ("between", [1]), ("after", [2]), ("any", [0, 1, 2])])
def test_repair_lies_where_the_vessel_asks(when, allowed):
    case = plain_case(repair_days=30, repair_when=RepairWhen(when))
    for place in range(3):
        rows = [f"{VOYAGE}, maintenance 20", VOYAGE]
        rows.insert(place, "repair 30")
        assert broken(case, year(", ".join(rows))) == ([] if place in allowed else ["repair"])


def test_a_violation_names_its_rows():
    (violation,) = replay(
        plain_case(), Plan(tuple(year("port 5, transit 2, squid 6, transit 2, maintenance 20")))
    ).violations
    assert str(violation) == "Row 4 (A): The stint from 2025-01-08 lasts 6 days; the least allowed is 7."


def span(start, end):
    return {"start": day(start), "end": day(end)}


@pytest.mark.parametrize(
    ("rule", "field", "kept", "breaking"),
    [
        ("closure", "closures", *(Closure(zone="North", **span(start, "07-01")) for start in ("06-11", "06-10"))),
        ("closure", "closures", *(Closure(zone="North", road=road, **span("06-01", "06-01")) for road in "21")),
        ("unavailable", "absences", *(Absence(vessel="A", **span("05-01", end)) for end in ("05-27", "05-28"))),
        ("unavailable", "absences", *(Absence(vessel="A", **span(start, "07-01")) for start in ("06-15", "06-14"))),
        ("pin", "pins", *(Pin(vessel="A", zone="North", road="1", **span("06-05", end)) for end in ("06-10", "06-11"))),
        ("pin", "pins", *(Pin(vessel=v, zone="North", road="1", **span("06-05", "06-06")) for v in "AB")),
        ("season", "road_rates_t", *({("North", road, "T"): (0,) * 12} for road in "21")),
    ],
)
def test_what_happens_during_the_year(rule, field, kept, breaking):
    plan = Plan((squid("A", "06-01", "06-10"),))
    for event, rules in ((kept, []), (breaking, [rule])):
        case = plain_case(**{field: event if isinstance(event, dict) else (event,)})
        assert broken(case, plan.entries) == broken(case, lay_out(case, plan).entries) == rules
        assert replay(case, replace(plan, frozen_before=day("07-01"))).valid
