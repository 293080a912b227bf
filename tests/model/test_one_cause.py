"""One edited cell is reported once."""

from dataclasses import replace
from datetime import timedelta
from functools import cache

import pytest
from samples import CASES, stored

from trawlplan.data import read_plan
from trawlplan.model import Activity, Plan, lay_out, replay


@cache
def a_year(name, vessel):
    """The case with that vessel alone, and its whole year."""
    case = stored(name)
    entries = lay_out(case, read_plan(CASES / f"{name}.plan.json", case)).by_vessel()[vessel]
    return replace(case, vessels={vessel: case.vessels[vessel]}), entries


def other_dates(case, entry):
    for days in (-40, -1, 3):
        yield replace(entry, start=entry.start + timedelta(days))
        yield replace(entry, end=entry.end - timedelta(days))


def other_activities(case, entry):
    return (replace(entry, activity=other) for other in Activity if other != entry.activity)


def other_zones(case, entry):
    return (replace(entry, zone=zone) for zone in case.zones if entry.in_stint and zone != entry.zone)


@pytest.mark.parametrize("edits", [other_dates, other_activities, other_zones])
@pytest.mark.parametrize(("name", "vessel"), [("basin-60", "Vessel 01"), ("company-9", "Vessel 02")])
def test_one_edit_gives_one_violation(name, vessel, edits):
    case, entries = a_year(name, vessel)
    by_mistake = [
        [str(violation) for violation in replay(case, Plan((*entries[:i], edited, *entries[i + 1 :]))).violations]
        for i, entry in enumerate(entries[:16])
        for edited in edits(case, entry)
    ]
    assert any(by_mistake)
    assert [violations for violations in by_mistake if len(violations) > 1] == []


def test_a_day_ashore_in_mid_voyage_is_named_and_no_third_voyage():
    case, entries = a_year("basin-60", "Vessel 01")
    i, stay = next((i, entry) for i, entry in enumerate(entries) if entry.in_stint)
    (violation,) = replay(
        case, Plan((*entries[:i], replace(stay, activity=Activity.IDLE), *entries[i + 1 :]))
    ).violations
    assert f"“idle” from {stay.start} does not fit the rows around it; “squid” would." in str(violation)
