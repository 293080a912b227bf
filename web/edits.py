"""The changes that a planner makes on the calendar. Each takes a desk and gives the next."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from typing import Any

from ..language import msg
from ..model import Absence, AbsenceKind, Closure, Entry, Pin, UsageError
from ..studies import Stints
from .asked import Asked
from .desk import Desk, Step


def _chosen(desk: Desk, asked: Asked) -> tuple[Stints, Entry]:
    """The stay that starts on ``day`` in ``from_place``."""
    stints, day = Stints.of(desk.case, desk.needed_plan(), asked.vessel(desk.case)), asked.day("day", desk.case)
    place = asked.place(desk.case, "from_place")
    if stay := next((own for own in stints.stays if (own.start, own.fishery, own.road) == (day, *place)), None):
        return stints, stay
    raise UsageError(msg("That stint is no longer there."))


def _pins_of(stays: tuple[Entry, ...] | list[Entry]) -> tuple[Pin, ...]:
    return tuple(
        Pin(vessel=s.vessel, zone=s.zone or "", species=s.species, road=s.road, start=s.start, end=s.end) for s in stays
    )


def _without_pins(desk: Desk, stint: tuple[Entry, ...]) -> dict[str, Any]:
    gone = desk.case.pins_within(stint[0].vessel, stint[0].start, stint[-1].end)
    return (
        {"marks": tuple(mark for mark in desk.marks if mark not in gone), "unpinned": (*desk.unpinned, *gone)}
        if gone
        else {}
    )


def _edited(desk: Desk, before: Stints, after: Stints, old: tuple[Entry, ...], day: date | None = None) -> Desk:
    """A pinned stint takes its pin along: ``old`` is what it was, and it now has ``day``."""
    plan, changes = desk.needed_plan(), _without_pins(desk, old) if old else {}

    def gone_by(stints: Stints) -> list[Entry]:
        first = plan.frozen_before or date.min
        return [replace(own, end=min(own.end, first - date.resolution)) for own in stints.stays if own.start < first]

    if gone_by(before) != gone_by(after):
        raise UsageError(msg("The days before {day} have gone by, and cannot be changed here.", day=plan.frozen_before))
    if changes and day:
        stay = next(own for own in after.stays if own.start <= day <= own.end)
        changes["marks"] += _pins_of(after.stint_of(stay))
    changes |= {"made": None, "catch_before_t": desk.result.catch_t}
    checked = after.put_into(plan, desk.past, case=desk.then(Step.EDITED, **changes).case, earlier=desk.result)
    return desk.then(Step.EDITED, checked, **changes)


def move(desk: Desk, asked: Asked) -> Desk:
    (stints, stay), (start, end) = _chosen(desk, asked), asked.days(desk.case)
    return _edited(desk, stints, stints.with_days(stay, start, end), stints.stint_of(stay), start)


def _road(desk: Desk, asked: Asked) -> tuple[str, str | None]:
    fishery, road = asked.place(desk.case)
    return fishery, road or desk.case.fisheries[fishery].places[0]


def change_road(desk: Desk, asked: Asked) -> Desk:
    stints, stay = _chosen(desk, asked)
    return _edited(desk, stints, stints.with_place(stay, *_road(desk, asked)), stints.stint_of(stay), stay.start)


def delete(desk: Desk, asked: Asked) -> Desk:
    stints, stay = _chosen(desk, asked)
    return _edited(desk, stints, stints.without(stay), stints.stint_of(stay))


def add(desk: Desk, asked: Asked) -> Desk:
    vessel, (name, road) = asked.vessel(desk.case), _road(desk, asked)
    stints, fishery = Stints.of(desk.case, desk.needed_plan(), vessel), desk.case.fisheries[name]
    return _edited(
        desk, stints, stints.adding(Entry.stay(vessel, *asked.days(desk.case), fishery.zone, fishery.species, road)), ()
    )


def pin(desk: Desk, asked: Asked) -> Desk:
    """On, or off. A pin only narrows the choice, so what was proven of the plan still holds."""
    stints, stay = _chosen(desk, asked)
    if changes := _without_pins(desk, stints.stint_of(stay)):
        was_free = desk.made and not any(own in (desk.made.case or desk.case).pins for own in changes["unpinned"])
        return desk.then(Step.MARKED, made=desk.made if was_free else None, catch_before_t=None, **changes)
    return desk.then(Step.MARKED, marks=desk.marks + _pins_of(stints.stint_of(stay)), catch_before_t=None)


def _marked(desk: Desk, marks: tuple[Any, ...]) -> Desk:
    return desk.then(Step.MARKED, marks=marks, made=None, catch_before_t=desk.result.catch_t if desk.has_plan else None)


def close(desk: Desk, asked: Asked) -> Desk:
    (name, road), (start, end) = asked.place(desk.case), asked.days(desk.case)
    fishery = desk.case.fisheries[name]
    return _marked(
        desk, (*desk.marks, Closure(zone=fishery.zone, species=fishery.species, road=road, start=start, end=end))
    )


def break_down(desk: Desk, asked: Asked) -> Desk:
    kind = asked.one_of("kind", {own.value: own for own in (AbsenceKind.ASHORE, AbsenceKind.STOPPED)})
    vessel, (start, end) = asked.vessel(desk.case), asked.days(desk.case)
    return _marked(desk, (*desk.marks, Absence(vessel=vessel, kind=kind, start=start, end=end)))


def unmark(desk: Desk, asked: Asked) -> Desk:
    gone = asked.one_of("mark", {str(i): i for i in range(len(desk.marks))})
    return _marked(desk, desk.marks[:gone] + desk.marks[gone + 1 :])


EDITS: dict[str, Callable[[Desk, Asked], Desk]] = {
    own.__name__: own for own in (move, change_road, delete, add, pin, close, break_down, unmark)
}
