import csv

import pytest
from samples import BEST_KNOWN, CASES, day, plain_case, squid, stored

from trawlplan.data import read_plan
from trawlplan.model import Activity, Actual, Plan, RepairWhen, lay_out, replay
from trawlplan.model.voyages import voyages


@pytest.mark.parametrize("name", ["kuril-40", "basin-60", "company-9"])
def test_the_best_known_plans_replay_to_their_catch(name):
    case = stored(name)
    plan = read_plan(CASES / f"{name}.plan.json", case)
    for replayed in (replay(case, plan), replay(case, lay_out(case, plan.stints_only()))):
        assert replayed.valid
        assert (replayed.catch_t, replayed.ground_days) == pytest.approx(BEST_KNOWN[name], abs=0.01)


def test_the_replay_gives_the_papers_tables():
    with (CASES / "paper-tables.csv").open(encoding="utf-8") as file:
        rows = [[float(cell) for cell in row] for row in list(csv.reader(file))[1:]]
    rates_t = (0, 0, 0, *rows[2][2:])
    case = plain_case("ABCDE", rates_t={("North", "T"): tuple(rate / 0.8 for rate in rates_t)})
    for table, vessels, *published in rows:
        for month, tonnes in enumerate(published, 4):
            stays = [squid(name, f"{month:02d}-01", f"{month:02d}-01") for name in "ABCDE"[: int(vessels)]]
            replayed = replay(case, Plan(tuple(stays)))
            assert (replayed.days[0] if table == 1 else replayed).catch_t == pytest.approx(tonnes, abs=0.03)


def test_crowding_is_counted_day_by_day_and_road_by_road():
    plan = [squid("A", "06-01", "06-10"), squid("B", "06-01", "06-10"), squid("C", "06-08", "06-17")]
    assert replay(plain_case("ABC"), Plan(tuple(plan))).catch_t == pytest.approx(7 * 25 + 3 * 30 + 7 * 12.5)
    plan[2] = squid("C", "06-08", "06-17", road="2")
    assert replay(plain_case("ABC"), Plan(tuple(plan))).catch_t == pytest.approx(30 * 12.5)


def test_hauling_stops_at_the_target_and_the_last_days_are_trimmed():
    case = plain_case(quotas_t={("E", "North"): 100.0})
    replayed = replay(case, Plan((squid("A", "06-01", "06-07"), squid("B", "06-01", "06-07"))))
    assert [ground_day.catch_t for ground_day in replayed.days] == pytest.approx([12.5] * 6 + [11.5] * 2 + [0] * 6)
    assert (replayed.catch_t, replayed.ground_days) == (pytest.approx(98), 14)


def test_the_logged_catch_counts_towards_the_cut_off():
    logged = Actual(day=day("06-01"), vessel="A", zone="North", road="1", catch_t=80.0)
    case = plain_case("A", quotas_t={("E", "North"): 100.0}, actuals=(logged,))
    replayed = replay(case, Plan((squid("A", "06-01", "06-07"),), frozen_before=day("06-02")))
    assert [ground_day.catch_t for ground_day in replayed.days] == pytest.approx([80, 12.5, 5.5, 0, 0, 0, 0])


@pytest.mark.parametrize(("frozen_before", "broken_rules"), [("06-10", ["capacity"]), ("06-11", [])])
def test_an_overfilled_road_breaks_the_rule_until_its_last_day_is_history(frozen_before, broken_rules):
    stays = squid("A", "06-01", "06-10"), squid("B", "06-10", "06-20")
    replayed = replay(plain_case(factors=(1.0,)), Plan(stays, frozen_before=day(frozen_before)))
    assert [violation.rule for violation in replayed.violations] == broken_rules


def test_the_papers_vessel_gets_its_voyage_of_115_days_and_a_second_for_other_species():
    case = stored("paper-example")
    year = lay_out(case, Plan((squid("Vessel 01", "07-01", "08-29", "2", "North Kuril"),))).entries
    assert replay(case, Plan(year)).valid
    # The 177 days before it sails for squid hold the repair, the maintenance, two stays in port and the other voyage.
    assert [voyage.days for voyage in voyages(case, year)] == [177 - 35 - 25 - 2 * 5, 115]
    days = {activity: sum(entry.days for entry in year if entry.activity == activity) for activity in Activity}
    assert days == {
        "port": 10,
        "transit": 16,
        "squid": 60,
        "other_fishing": 146,
        "maintenance": 25,
        "repair": 35,
        "idle": 73,
        "waiting": 0,
    }


def test_a_vessel_at_home_still_has_a_year_even_if_its_repair_fills_it():
    case = plain_case("A", repair_days=360, repair_when=RepairWhen.AFTER)
    assert [(entry.activity, entry.days) for entry in lay_out(case, Plan()).entries] == [
        ("repair", 360),
        ("maintenance", 5),
    ]
