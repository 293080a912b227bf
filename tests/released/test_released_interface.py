"""Programs, scripts and plans made with a release keep working. Each JSON file here is one frozen release."""

import json
from pathlib import Path

import pytest
from freeze_release import plan_figures
from released_interface import (
    UNPACKING,
    command_breaks,
    describe_commands,
    describe_export,
    describe_routes,
    member_breaks,
    name_breaks,
    returned_breaks,
    route_breaks,
)
from samples import plain_case, squid

from trawlplan import data, model, reports, studies
from trawlplan.model import Plan, replay

FOLDER = Path(__file__).parent
RELEASES = {path.stem: json.loads(path.read_text(encoding="utf-8")) for path in sorted(FOLDER.glob("*.json"))}
F1CBE33 = RELEASES["f1cbe33"]
# A fault's place gained a field between the two releases, so only the later way of unpacking it can be held.
del RELEASES["c1c0cb0"]["returned"]["data.Fault.place Place"][UNPACKING]


def frozen(part):
    """Run a test for each item of that part of every release."""
    items = [
        pytest.param(name, released, id=f"{commit} {name}")
        for commit, release in RELEASES.items()
        for name, released in release[part].items()
    ]
    return pytest.mark.parametrize(("name", "released"), items)


@pytest.fixture(scope="module")
def commands():
    return describe_commands()


@frozen("names")
def test_every_released_call_still_binds(name, released):
    assert name_breaks(name, released) == []


@frozen("returned")
def test_what_a_released_call_returns_keeps_its_members(name, released):
    assert returned_breaks(name, released) == []


@frozen("commands")
def test_every_released_command_keeps_its_arguments_and_flags(name, released, commands):
    assert command_breaks(name, released, commands) == []


@frozen("routes")
def test_every_released_route_keeps_its_methods(name, released):
    assert route_breaks(name, released, describe_routes()) == []


@frozen("plans")
def test_a_released_plan_opens_whole_and_replays_to_the_same_figures(name, released):
    figures = plan_figures(FOLDER / name)
    figures["rows"] = {table: figures["rows"].get(table) for table in released["rows"]}  # a case may gain tables
    for figure, value in released.items():
        expected = pytest.approx(value, rel=1e-9) if isinstance(value, float | dict) else value
        assert figures[figure] == expected, figure


def test_the_frozen_plans_are_the_plan_for_profit_and_the_replan():
    signed, july = F1CBE33["plans"]["signed-plan.xlsx"], F1CBE33["plans"]["july-plan.xlsx"]
    assert (round(signed["catch_t"], 1), round(signed["margin"])) == (72_933.7, 3_478_348_430)
    assert (round(july["catch_t"]), july["frozen_before"]) == (72_950, "2027-07-15")


def test_a_ground_day_still_unpacks_into_seven_values():
    (first, *_rest) = replay(plain_case(), Plan((squid("A", "06-01", "06-10"),))).days
    _day, vessel, zone, road, vessels_on_road, possible_t, catch_t = first
    assert (vessel, zone, road, vessels_on_road, possible_t, catch_t) == ("A", "North", "1", 1, 12.5, 12.5)


def test_a_lost_export_or_member_is_seen(monkeypatch):
    names = F1CBE33["names"]
    monkeypatch.setattr(data, "__all__", [name for name in data.__all__ if name != "EXAMPLES"])
    monkeypatch.delattr(reports.Document, "orders")
    monkeypatch.delattr(model.Plan, "by_vessel")
    assert name_breaks("data.EXAMPLES", names["data.EXAMPLES"]) == ["it is no longer exported"]
    assert name_breaks("reports.Document", names["reports.Document"]) == ["orders is gone"]
    assert name_breaks("model.Plan", names["model.Plan"]) == ["by_vessel is gone"]


@pytest.mark.parametrize(
    ("changed", "breaks"),
    [
        (lambda case, plan=None, start=None, *, seed=0, draws=1: None, []),
        (lambda case, plan=None: None, ["the call has lost seed"]),
        (lambda case, start=None, plan=None, *, seed=0: None, ["the call takes other positional parameters"]),
        (lambda case, plan, *, seed=0: None, ["the call now requires plan"]),
    ],
)
def test_a_changed_signature_is_seen(changed, breaks):
    released = describe_export(lambda case, plan=None, *, seed=0: None)
    assert member_breaks(released, describe_export(changed)) == breaks


def test_a_lost_member_of_a_returned_class_is_seen(monkeypatch):
    name = "studies.scenarios ScenarioOutcome"
    released = F1CBE33["returned"][name]
    (outcome_class,) = studies.scenarios.__annotations__["return"].__args__
    monkeypatch.delattr(outcome_class, "title")
    monkeypatch.setattr(outcome_class, "_fields", outcome_class._fields[:-1])
    assert returned_breaks(name, released) == ["title is gone", "it unpacks differently"]
    monkeypatch.delitem(studies.scenarios.__annotations__, "return")
    assert returned_breaks(name, released) == ["no class is annotated there"]


def test_a_lost_command_argument_flag_or_choice_is_seen(commands):
    name = "trawlplan solve"
    released, solve = F1CBE33["commands"][name], commands[name]
    assert command_breaks(name, released, {}) == ["the command is gone"]
    for lost in ("argument 1", "-o", "--time-limit"):
        without = {spelling: taken for spelling, taken in solve.items() if spelling != lost}
        assert command_breaks(name, released, {name: without}) == [f"{lost} is gone"]
    for change, reason in (
        ({"choices": ["milp", "dp"]}, "has fewer choices"),
        ({"values": 0}, "takes another number of values"),
        ({"required": True}, "is now required"),
    ):
        changed = solve | {"--method": solve["--method"] | change}
        assert command_breaks(name, released, {name: changed}) == [f"--method {reason}"]


def test_a_lost_route_or_method_is_seen():
    released = F1CBE33["routes"]["/act"]
    assert route_breaks("/act", released, {}) == ["POST is gone"]
    assert route_breaks("/act", released, {"/act": ["GET"]}) == ["POST is gone"]
