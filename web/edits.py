"""The changes that a planner makes on the calendar. Each takes a desk and gives the next.

A stay is a run of days on one road, which the calendar draws as one bar. A stint is one or more stays in a row.
"""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, timedelta

from ..language import msg
from ..model import Absence, AbsenceKind, Closure, Entry, Objective, Pin, UsageError
from ..studies import Stints
from .desk import Desk, Mark, Step
from .form import Form, Place

Stint = tuple[Entry, ...]


def _chosen_stay(desk: Desk, form: Form) -> tuple[Stints, Entry]:
    """Return the vessel's stints, and its stay that starts on ``day`` in ``from_place``."""
    stints = Stints.of(desk.case, desk.require_plan(), form.vessel(desk.case))
    day = form.day("day", desk.case)
    place = form.place(desk.case, "from_place")
    for stay in stints.stays:
        if stay.start == day and Place(stay.fishery, stay.road) == place:
            return stints, stay
    raise UsageError(msg("That stint is no longer there."))


def _chosen_road(desk: Desk, form: Form) -> Place:
    """Read ``place``. A whole fishery stands for its first road."""
    fishery, road = form.place(desk.case)
    return Place(fishery, road or desk.case.fisheries[fishery].places[0])


def _pins_for(stint: Stint) -> tuple[Pin, ...]:
    return tuple(
        Pin(
            vessel=stay.vessel,
            zone=stay.zone or "",
            species=stay.species,
            road=stay.road,
            start=stay.start,
            end=stay.end,
        )
        for stay in stint
    )


def _pins_on(desk: Desk, stint: Stint) -> tuple[Pin, ...]:
    return tuple(desk.case.pins_within(stint[0].vessel, stint[0].start, stint[-1].end))


def _marks_without(desk: Desk, pins: tuple[Pin, ...]) -> tuple[Mark, ...]:
    return tuple(mark for mark in desk.marks if mark not in pins)


def _stays_before(stints: Stints, first_day: date) -> list[Entry]:
    last_day = first_day - timedelta(days=1)
    return [replace(stay, end=min(stay.end, last_day)) for stay in stints.stays if stay.start < first_day]


def _edited(desk: Desk, before: Stints, after: Stints, old_stint: Stint = (), new_day: date | None = None) -> Desk:
    """Put a vessel's edited stints into the plan.

    A pinned stint takes its pins along. ``old_stint`` is what it was, and ``new_day`` is a day that it has now,
    unless it was deleted.
    """
    plan = desk.require_plan()
    first_day = plan.frozen_before
    if first_day and _stays_before(before, first_day) != _stays_before(after, first_day):
        raise UsageError(msg("The days before {day} have gone by, and cannot be changed here.", day=first_day))

    old_pins = _pins_on(desk, old_stint) if old_stint else ()
    marks = _marks_without(desk, old_pins)
    if old_pins and new_day:
        new_stay = next(stay for stay in after.stays if stay.start <= new_day <= stay.end)
        marks += _pins_for(after.stint_of(new_stay))
    repinned = desk.after(Step.EDITED, marks=marks, unpinned=desk.unpinned + old_pins)

    checked = after.put_into(plan, desk.past, case=repinned.case, earlier=desk.result)
    return repinned.after(Step.EDITED, plan=checked.plan, checked_by_edit=checked, solved=None, **desk.figures_before)


def move(desk: Desk, form: Form) -> Desk:
    stints, stay = _chosen_stay(desk, form)
    start, end = form.days(desk.case)
    return _edited(desk, stints, stints.with_days(stay, start, end), stints.stint_of(stay), new_day=start)


def change_road(desk: Desk, form: Form) -> Desk:
    stints, stay = _chosen_stay(desk, form)
    fishery, road = _chosen_road(desk, form)
    return _edited(desk, stints, stints.with_place(stay, fishery, road), stints.stint_of(stay), new_day=stay.start)


def delete(desk: Desk, form: Form) -> Desk:
    stints, stay = _chosen_stay(desk, form)
    return _edited(desk, stints, stints.without(stay), stints.stint_of(stay))


def add(desk: Desk, form: Form) -> Desk:
    vessel = form.vessel(desk.case)
    place = _chosen_road(desk, form)
    stints = Stints.of(desk.case, desk.require_plan(), vessel)
    start, end = form.days(desk.case)
    fishery = desk.case.fisheries[place.fishery]
    stay = Entry.stay(vessel, start, end, fishery.zone, fishery.species, place.road)
    return _edited(desk, stints, stints.adding(stay))


def toggle_pin(desk: Desk, form: Form) -> Desk:
    """Pin a stint, or unpin it.

    A pin only narrows the choice, so what was proven of the plan still holds. It stops holding when a pin that the
    solver had to keep is taken off.
    """
    stints, stay = _chosen_stay(desk, form)
    stint = stints.stint_of(stay)
    pins = _pins_on(desk, stint)
    if not pins:
        return desk.after(Step.MARKED, marks=desk.marks + _pins_for(stint), catch_before_t=None)
    unpinned = desk.unpinned + pins
    solved = desk.solved
    if solved and any(pin in (solved.case or desk.case).pins for pin in unpinned):
        solved = None
    marks = _marks_without(desk, pins)
    return desk.after(Step.MARKED, marks=marks, unpinned=unpinned, solved=solved, catch_before_t=None)


def _with_marks(desk: Desk, marks: tuple[Mark, ...]) -> Desk:
    return desk.after(Step.MARKED, marks=marks, solved=None, **desk.figures_before)


def close(desk: Desk, form: Form) -> Desk:
    """Mark a road, or a whole fishery, as closed."""
    place = form.place(desk.case)
    start, end = form.days(desk.case)
    fishery = desk.case.fisheries[place.fishery]
    closure = Closure(zone=fishery.zone, species=fishery.species, road=place.road, start=start, end=end)
    return _with_marks(desk, (*desk.marks, closure))


def break_down(desk: Desk, form: Form) -> Desk:
    """Mark a vessel as ashore, or as stopped at sea."""
    kind = AbsenceKind(form.one_of("kind", (AbsenceKind.ASHORE, AbsenceKind.STOPPED)))
    vessel = form.vessel(desk.case)
    start, end = form.days(desk.case)
    return _with_marks(desk, (*desk.marks, Absence(vessel=vessel, kind=kind, start=start, end=end)))


def unmark(desk: Desk, form: Form) -> Desk:
    position = form.position("mark", len(desk.marks))
    return _with_marks(desk, desk.marks[:position] + desk.marks[position + 1 :])


def choose_objective(desk: Desk, form: Form) -> Desk:
    objective = Objective(form.one_of("objective", list(Objective)))
    return desk.after(Step.MARKED, chosen_objective=objective, checked_by_edit=desk.checked_by_edit)


EDITS: dict[str, Callable[[Desk, Form], Desk]] = {
    "move": move,
    "change_road": change_road,
    "delete": delete,
    "add": add,
    "pin": toggle_pin,
    "close": close,
    "break_down": break_down,
    "unmark": unmark,
    "objective": choose_objective,
}
