"""The rules of a company's year. Each is kept at its very limit, and caught one step past it."""

from dataclasses import replace
from datetime import timedelta

import pytest
from samples import day, plain_case, squid

from trawlplan.model import (
    Absence,
    AbsenceKind,
    Activity,
    Closure,
    Entry,
    Fishery,
    Pin,
    Plan,
    RepairWhen,
    Traffic,
    lay_out,
    replay,
)

STAYS = {
    "north": ("North", None, "1"),
    "north2": ("North", None, "2"),
    "south": ("South", None, "1"),
    "cod": ("South", "cod", None),
    "pollock": ("Far", "pollock", None),
}
TYPE_FIELDS = {"max_voyages", "daily_cap_t", "transit_day_cost"}


def company(vessels="A", vessel=None, **changes):
    """Transit is 4 days to North, 2 to South and 6 to Far. Each type fishes 10 t a ground day at factor 1."""
    case = plain_case(vessels)
    kind = replace(case.types["T"], **{name: changes.pop(name) for name in TYPE_FIELDS & set(changes)})
    names = "North", "South", "South · cod", "Far · pollock"
    fields = {
        "types": {"T": kind},
        "vessels": {name: replace(plain, **vessel or {}) for name, plain in case.vessels.items()},
        "other_fisheries": (Fishery(zone="South", species="cod"), Fishery(zone="Far", species="pollock")),
        "rates_t": {(name, "T"): (12.5,) * 12 for name in names},
        "quotas_t": {("E", name): 100_000.0 for name in names},
        "transit_days": {**case.transit_days, ("P", "Far"): 6},
        "passage_days": {("North", "South"): 3},
        "flexible_voyages": True,
    }
    return replace(case, **fields | changes)


def year(text, vessel="A"):
    """Rows from 1 January, as "port 5, transit 2, cod 9, ..."; the rest of the year is idle."""
    entries, start = [], day("01-01")
    for what, days in (row.split() for row in text.split(", ")):
        end = start + timedelta(days=int(days) - 1)
        stay = STAYS.get(what)
        entries.append(Entry.stay(vessel, start, end, *stay) if stay else Entry(vessel, Activity(what), start, end))
        start = end + timedelta(days=1)
    return Plan((*entries, Entry(vessel, Activity.IDLE, start, day("12-31"))))


def broken(case, plan):
    return sorted({violation.rule for violation in replay(case, plan).violations})


def voyage(middle, home=2):
    """It sails on 6 January, and its first stint starts on the 8th."""
    return year(f"port 5, transit 2, {middle}, transit {home}, maintenance 20")


def span(start, end):
    return {"start": day(start), "end": day(end)}


@pytest.mark.parametrize(
    ("rule", "kept", "breaking"),
    [
        ("min_stint", voyage("south 7, cod 7"), voyage("south 7, cod 6")),
        ("min_stint", voyage("south 7, waiting 1, south 7"), voyage("south 7, waiting 1, south 6")),
        ("passage", voyage("cod 7, transit 3, north 7", 4), voyage("cod 7, transit 2, waiting 1, north 7", 4)),
        ("passage", voyage("cod 7, waiting 2, transit 3, north 7", 4), voyage("cod 7, transit 20, pollock 7", 6)),
        ("transit", voyage("cod 7, transit 3, north 7", 4), voyage("cod 7, transit 3, north 7", 3)),
        ("transit", voyage("transit 2, north 7, transit 3, cod 7"), voyage("waiting 2, north 7, transit 3, cod 7")),
        ("endurance", voyage("cod 40, waiting 16, south 40"), voyage("cod 40, waiting 17, south 40")),
        (
            "road_per_month",
            voyage("transit 2, north 7, waiting 1, north2 7", 4),
            voyage("transit 2, north 7, north2 7", 4),
        ),
        ("other_fishing", voyage("cod 7, waiting 9"), voyage("cod 7, other_fishing 9")),
        ("stints", voyage("cod 7"), voyage("waiting 7")),
    ],
)
def test_a_flexible_voyage(rule, kept, breaking):
    assert (broken(company(), kept), broken(company(), breaking)) == ([], [rule])


@pytest.mark.parametrize(
    ("middle", "rules"),
    [
        ("south 7, cod 7", ["misfit"]),
        ("cod 7, waiting 1", ["waiting"]),
    ],
)
def test_without_the_setting_a_voyage_holds_one_stint_of_any_species(middle, rules):
    case = company(flexible_voyages=False)
    assert (broken(case, voyage("cod 7, other_fishing 9")), broken(case, voyage(middle))) == ([], rules)


def test_a_passage_holds_both_ways_unless_each_has_its_own_row():
    there, back = voyage("transit 2, north 7, transit 3, cod 7"), voyage("cod 7, transit 3, north 7", 4)
    case = company(passage_days={("North", "South"): 3, ("South", "North"): 4})
    assert (broken(case, there), broken(case, back), broken(company(), back)) == ([], ["passage"], [])


TRIP = "port 5, transit 2, cod 7, transit 2"


@pytest.mark.parametrize("flexible", [True, False])
def test_any_number_of_voyages_has_maintenance_between_each_two(flexible):
    three, case = year(", maintenance 20, ".join([TRIP] * 3)), company(max_voyages=3, flexible_voyages=flexible)
    assert broken(case, three) == []
    assert "voyages" in broken(company(flexible_voyages=flexible), three)
    assert broken(case, year(f"{TRIP}, maintenance 40, {TRIP}, maintenance 19, {TRIP}")) == ["maintenance"]


def test_a_booked_dock_lies_exactly_there_even_in_a_year_without_voyages():
    case = company(vessel={"repair_days": 10, "repair_when": RepairWhen.AFTER, "repair_start": day("01-11")})
    assert broken(case, year(f"idle 10, repair 10, {TRIP}, maintenance 20")) == []
    assert broken(case, year(f"idle 11, repair 10, {TRIP}, maintenance 20")) == ["repair"]
    assert broken(case, year("repair 10")) == ["repair"]
    assert [(entry.activity, entry.days) for entry in lay_out(case, Plan()).entries] == [
        ("idle", 10),
        ("repair", 10),
        ("idle", 345),
    ]
    # Five days in port and two of transit follow the dock.
    assert [broken(case, Plan((squid("A", start, "02-20", zone="South"),))) for start in ("01-28", "01-27")] == [
        [],
        ["room"],
    ]


def test_nothing_is_invented_around_flexible_stints():
    case = company("AB", vessel={"repair_days": 30})
    years = lay_out(case, Plan((squid("A", "06-01", "06-10"), squid("A", "06-16", "06-30")))).by_vessel()
    assert [(entry.activity, entry.days) for entry in years["B"]] == [("repair", 30), ("idle", 335)]
    at_sea = [
        (entry.activity, entry.days)
        for entry in years["A"]
        if entry.activity not in ("idle", "repair", "maintenance", "port")
    ]
    assert at_sea == [("transit", 4), ("squid", 10), ("waiting", 5), ("squid", 15), ("transit", 4)]


def catch_t(case, plan):
    return replay(case, plan).catch_t


def test_a_days_catch_takes_power_and_crowding_then_the_cap_then_lost_time():
    alone = voyage("south 10")
    assert catch_t(company(vessel={"power": 1.2}), alone) == pytest.approx(10 * 12.5 * 1.2 * 1.25 * 0.8)
    assert catch_t(company(vessel={"power": 1.2}, daily_cap_t=16.0), alone) == pytest.approx(10 * 16 * 0.8)
    own_cap = company(vessel={"power": 1.2, "daily_cap_t": 17.0}, daily_cap_t=16.0)
    assert catch_t(own_cap, alone) == pytest.approx(10 * 17 * 0.8)


def test_a_fishery_without_roads_has_factor_1_and_holds_any_number_and_its_own_quota():
    case = company("ABCDEFG", quotas_t={("E", "South · cod"): 1000.0, ("E", "South"): 1.0})
    plan = Plan(tuple(Entry.stay(name, day("06-01"), day("06-10"), *STAYS["cod"]) for name in case.vessels))
    replayed = replay(case, plan)
    assert (replayed.valid, [(use.species, use.catch_t) for use in replayed.quotas]) == (
        True,
        [("cod", 700), (None, 0)],
    )


def test_rates_vessel_days_closures_and_pins_belong_to_a_fishery():
    plan, squid_closed = voyage("cod 7"), (Closure(zone="South", **span("01-01", "12-31")),)
    assert broken(company(closures=squid_closed), plan) == []
    assert broken(company(closures=(replace(squid_closed[0], species="cod"),)), plan) == ["closure"]
    assert broken(company(vessel_days={("A", "South · cod"): 7}), plan) == []
    assert broken(company(vessel_days={("A", "South"): 7}), plan) == ["vessel_days"]
    assert broken(company(rates_t={("South", "T"): (12.5,) * 12}), plan) == ["season"]
    pin = Pin(vessel="A", zone="South", species="cod", road=None, **span("01-08", "01-14"))
    assert (broken(company(pins=(pin,)), plan), broken(company(pins=(pin,)), voyage("south 7"))) == ([], ["pin"])


def test_traffic_adds_up_crowds_the_road_and_takes_its_places():
    def with_traffic(*counts):
        rows = (
            Traffic(zone="South", road=road, vessels=n, **span("01-13", "03-01"))
            for road, n in zip(("1", None), counts, strict=True)
        )
        return company(traffic=tuple(rows))

    plan = voyage("south 10")
    assert catch_t(with_traffic(1, 2), plan) == pytest.approx(5 * 12.5 + 5 * 9)
    assert (broken(with_traffic(2, 2), plan), broken(with_traffic(2, 3), plan)) == ([], ["capacity"])
    assert broken(with_traffic(9, 9), voyage("cod 10")) == []


def absent(kind, start, end, **changes):
    return company(absences=(Absence(vessel="A", kind=kind, **span(start, end)),), **changes)


def test_a_stopped_vessel_catches_nothing_and_may_wait_at_sea():
    waits, fishes = voyage("south 7, waiting 6, south 7"), voyage("south 20")
    stopped = absent(AbsenceKind.STOPPED, "01-15", "01-20")
    assert (broken(stopped, waits), broken(stopped, fishes)) == ([], ["unavailable"])
    assert catch_t(stopped, fishes) == catch_t(stopped, waits) == pytest.approx(14 * 12.5)
    assert broken(absent(AbsenceKind.ASHORE, "01-15", "01-20"), waits) == ["unavailable"]


@pytest.mark.parametrize(
    ("rows", "rules"),
    [
        (f"{TRIP}, maintenance 20, idle 4, other_fishing 10, maintenance 20, {TRIP}", []),
        (f"{TRIP}, maintenance 19, idle 5, other_fishing 10, maintenance 20, {TRIP}", ["maintenance"]),
        (f"{TRIP}, maintenance 24, other_fishing 10, maintenance 19, {TRIP}", ["maintenance"]),
        (f"{TRIP}, maintenance 25, other_fishing 9", ["maintenance", "unavailable"]),
        ("idle 40, other_fishing 9, port 1", ["unavailable"]),
    ],
)
@pytest.mark.parametrize("flexible", [True, False])
def test_engaged_days_are_no_voyage_but_have_maintenance_on_both_sides(rows, rules, flexible):
    assert broken(absent(AbsenceKind.ENGAGED, "02-10", "02-19", flexible_voyages=flexible), year(rows)) == rules


def test_repair_is_never_laid_on_engaged_days():
    case = absent(AbsenceKind.ENGAGED, "01-10", "03-31", vessel={"repair_days": 30, "repair_when": RepairWhen.BEFORE})
    plan = lay_out(case, Plan((squid("A", "06-01", "06-10"),)))
    assert broken(case, plan) == []
    assert [(entry.activity, entry.start) for entry in plan.entries[1:3]] == [
        ("other_fishing", day("01-10")),
        ("repair", day("04-01")),
    ]


def test_the_days_at_sea_the_waiting_the_road_changes_and_their_cost():
    replayed = replay(company(transit_day_cost=10.0), voyage("cod 7, waiting 2, transit 3, north 12, north2 9", 4))
    assert (replayed.valid, replayed.sea_days, replayed.waiting_days, replayed.road_changes) == (True, 39, 2, 1)
    assert replayed.cost == 10 * (39 - 28)
