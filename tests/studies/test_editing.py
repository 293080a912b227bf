"""Edits of a vessel's stints, judged by the replay."""

import random
from dataclasses import replace
from datetime import timedelta

import pytest
from samples import CASES, day, plain_case, squid, stored

from trawlplan.data import read_plan
from trawlplan.model import Plan, lay_out, replay
from trawlplan.studies import Stints, check

CASE = plain_case()
PLAN = lay_out(
    CASE, Plan((squid("A", "06-10", "06-30"), squid("A", "07-01", "07-20", "2"), squid("B", "06-01", "06-30")))
)


def test_a_moved_stint_keeps_each_months_road_and_other_vessels_keep_their_years():
    stints = Stints.of(CASE, PLAN, "A")
    moved = stints.with_days(stints.stays[1], day("06-25"), day("08-04"))
    assert moved.stays == [squid("A", "06-25", "06-30"), squid("A", "07-01", "08-04", "2")]
    checked = moved.put_into(PLAN)
    assert (checked.replay.valid, checked.plan.by_vessel()["B"]) == (True, PLAN.by_vessel()["B"])
    assert sum(entry.days for entry in checked.plan.by_vessel()["A"]) == 365


def test_a_road_is_changed_for_one_stay_and_a_stint_deleted_whole():
    stints = Stints.of(CASE, PLAN, "A")
    assert stints.with_place(stints.stays[1], "North", "1").stays == [squid("A", "06-10", "07-20")]
    assert stints.without(stints.stays[0]).stays == []


def test_a_stint_that_breaks_a_rule_is_named_once_and_can_be_mended():
    stints = Stints.of(CASE, PLAN, "B")
    short = stints.with_days(stints.stays[0], day("06-01"), day("06-03"))
    broken = short.put_into(PLAN)
    assert [violation.rule for violation in broken.replay.violations] == ["min_stint"]
    assert short.with_days(short.stays[0], day("06-01"), day("06-30")).put_into(broken.plan).plan == PLAN


def test_with_flexible_voyages_the_next_stint_gives_way():
    case = replace(CASE, flexible_voyages=True, passage_days={("North", "South"): 2})
    north, south = squid("A", "06-01", "06-10"), replace(squid("A", "06-13", "06-30"), zone="South")
    longer = Stints(case, "A", [north, south]).with_days(north, day("06-01"), day("06-14"))
    assert longer.stays == [squid("A", "06-01", "06-14"), replace(south, start=day("06-17"))]


def test_in_a_plan_made_during_the_year_the_past_stays():
    case = stored("company-9")
    plan = replace(read_plan(CASES / "company-9.plan.json", case), frozen_before=case.date_of(180))
    for vessel, year in plan.by_vessel().items():
        stints = Stints.of(case, plan, vessel)
        checked = stints.with_days(last := stints.stays[-1], stints.stint_of(last)[0].start, last.end).put_into(plan)
        past = [
            [entry for entry in entries if entry.end < case.date_of(179)]
            for entries in (year, checked.plan.by_vessel()[vessel])
        ]
        assert (checked.replay.valid, past[0] == past[1]) == (True, True)


@pytest.mark.slow
def test_a_replay_that_builds_on_the_last_equals_a_fresh_one():
    case, chance = stored("company-9"), random.Random(0)
    checked = check(case, read_plan(CASES / "company-9.plan.json", case))
    for _edit in range(12):
        stints = Stints.of(case, checked.plan, chance.choice(list(case.vessels)))
        stay = chance.choice(stints.stays)
        moved = stints.with_days(stay, stay.start, stay.end + timedelta(chance.choice([0, 1, 2])))
        checked = moved.put_into(checked.plan, earlier=checked.result(with_causes=False))
        assert checked.replay == replay(case, checked.plan)
    assert not checked.replay.valid
    shorter, earlier = replace(case, min_stint_days=40), checked.result(with_causes=False)
    assert check(shorter, checked.plan, lay_out_again=False, earlier=earlier).replay == replay(shorter, checked.plan)
