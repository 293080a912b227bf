"""Programs written against a release keep working. ``released-names.json`` holds what commit c1c0cb0 exported."""

import inspect
import json
from dataclasses import fields, is_dataclass
from enum import Enum
from importlib import import_module
from pathlib import Path

import pytest
from samples import plain_case, squid

from trawlplan.model import Plan, replay

RELEASED = Path(__file__).with_name("released-names.json")


def parameters(function):
    found = inspect.signature(function).parameters.values()
    return [[own.name, own.kind == own.KEYWORD_ONLY, own.default is own.empty] for own in found]


def described(thing):
    """By member, the parameters of a call as [name, by keyword only, required], or None for a plain value."""
    if not inspect.isclass(thing):
        return {"": parameters(thing)}
    if issubclass(thing, Enum):
        return {f"{member.name}={member.value}": None for member in thing}
    names = [name for name in dir(thing) if not name.startswith("_") and not hasattr(Exception, name)]
    members = {name: parameters(own) if inspect.isfunction(own := getattr(thing, name)) else None for name in names}
    values = dict.fromkeys(own.name for own in fields(thing)) if is_dataclass(thing) else {}
    return {"": parameters(thing)} | values | members


@pytest.mark.parametrize(("name", "released"), json.loads(RELEASED.read_text(encoding="utf-8")).items())
def test_every_released_call_still_binds(name, released):
    folder, _dot, export = name.partition(".")
    now = described(getattr(import_module(f"trawlplan.{folder}"), export))
    assert released.keys() <= now.keys()
    for member, old in ((member, old) for member, old in released.items() if old is not None):
        positional = [own[0] for own in old if not own[1]]
        assert [own[0] for own in now[member] if not own[1]][: len(positional)] == positional, member
        assert {own[0] for own in old} <= {own[0] for own in now[member]}, member
        assert {own[0] for own in now[member] if own[2]} <= {own[0] for own in old if own[2]}, member


def test_a_ground_day_still_unpacks_into_seven_values():
    (first, *_rest) = replay(plain_case(), Plan((squid("A", "06-01", "06-10"),))).days
    _day, vessel, zone, road, vessels_on_road, possible_t, catch_t = first
    assert (vessel, zone, road, vessels_on_road, possible_t, catch_t) == ("A", "North", "1", 1, 12.5, 12.5)
