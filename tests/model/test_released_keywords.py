"""Programs that say ``zone`` for a fishery, or ``squid`` for a stint, keep working."""

import inspect

import pytest
from samples import day, plain_case, squid

from trawlplan.model import Case, Closure, Plan, lay_out

CASE = plain_case(floors={("E", "North"): 0.5}, vessel_days={("A", "North"): 40})
CALLS = [
    ("day_limit", {"vessel": "A", "zone": "North"}, 40),
    ("cap_t", {"enterprise": "E", "zone": "North"}, 98_000),
    ("floor_t", {"enterprise": "E", "zone": "North"}, 50_000),
    ("rate_t", {"zone": "North", "vessel_type": "T", "month": 6, "road": "1"}, 12.5),
    ("best_rate_t", {"zone": "North", "vessel_type": "T", "month": 6}, 12.5),
    ("ground_rate_t", {"vessel": "A", "zone": "North", "month": 6, "road": "1", "factor": 2.0}, 20),
]


@pytest.mark.parametrize(("name", "arguments", "expected"), CALLS)
def test_a_case_takes_a_fishery_by_position_or_by_either_keyword(name, arguments, expected):
    method = getattr(CASE, name)
    renamed = {"fishery" if keyword == "zone" else keyword: value for keyword, value in arguments.items()}
    assert method(**arguments) == method(**renamed) == method(*arguments.values()) == pytest.approx(expected)


@pytest.mark.parametrize(("name", "arguments"), [(name, arguments) for name, arguments, _expected in CALLS])
def test_signatures_show_the_released_names(name, arguments):
    assert list(inspect.signature(getattr(CASE, name)).parameters) == list(arguments)
    assert list(inspect.signature(getattr(Case, name)).parameters) == ["self", *arguments]


def test_a_fishery_cannot_be_given_twice():
    with pytest.raises(TypeError):
        CASE.cap_t("E", "North", zone="South")
    with pytest.raises(TypeError):
        CASE.cap_t("E", fishery="North", zone="South")


def test_a_closure_still_closes_a_zone():
    closure = Closure(zone="North", road="1", start=day("06-01"), end=day("06-30"))
    assert closure.closes(zone="North", road="1")
    assert not closure.closes(zone="North", road="2")
    assert not closure.closes(zone="South", road="1")


def test_squid_only_still_gives_the_stints():
    stints = Plan((squid("A", "06-01", "06-10"),))
    assert lay_out(CASE, stints).squid_only() == stints
