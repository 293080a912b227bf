"""All that the planner has in hand at one moment. Each action makes a new desk, so that any can be undone."""

from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from typing import Any

from .. import studies
from ..language import msg
from ..model import Absence, Case, Closure, Pin, Plan, Result, UsageError

Mark = Pin | Closure | Absence
Finding = dict[str, Any]
"""A fault or a warning: its sheet, cell and value, and its text in each language."""


class Step(StrEnum):
    """What made a desk."""

    OPENED = "opened"
    PLANNED = "planned"
    REPLANNED = "replanned"
    TAKEN = "taken"
    EDITED = "edited"
    MARKED = "marked"


@dataclass(frozen=True, kw_only=True)
class Desk:
    step: Step = Step.OPENED
    time: str = ""
    name: str = ""
    given_file: str = ""
    """The store's copy of the workbook as it was given. A case from a path has none."""
    case_file: str = ""
    """The store's file that reads as ``as_read``."""
    as_read: Case | None = None
    """None while the workbook has faults. The plan and the marks then wait for its next version."""
    findings: tuple[Finding, ...] = ()
    marks: tuple[Mark, ...] = ()
    """Pins, closures and breakdowns that were added on the calendar."""
    unpinned: tuple[Pin, ...] = ()
    """Those of the workbook that were taken off."""
    plan: Plan | None = None
    past: Plan | None = None
    """For a plan made during the year, that plan before any edit."""
    made: Result | None = None
    """The solver's, as long as all that it says still holds."""
    catch_before_t: float | None = None
    planned_t: float | None = None
    """Before the last edit, and before all of them."""

    @cached_property
    def case(self) -> Case:
        if (case := self.as_read) is None:
            raise UsageError(msg("Open a workbook without faults first."))

        def of(kind: type) -> tuple[Any, ...]:
            return tuple(mark for mark in self.marks if isinstance(mark, kind))

        pins = (*(pin for pin in case.pins if pin not in self.unpinned), *of(Pin))
        pins = tuple(replace(pin, row=None) for pin in pins) if pins != case.pins else pins
        return replace(case, pins=pins, closures=case.closures + of(Closure), absences=case.absences + of(Absence))

    @property
    def has_plan(self) -> bool:
        return self.as_read is not None and self.plan is not None

    def needed_plan(self) -> Plan:
        if self.plan is None or self.as_read is None:
            raise UsageError(msg("There is no plan yet."))
        return self.plan

    @cached_property
    def checked(self) -> studies.Checked:
        return studies.check(self.case, self.needed_plan(), lay_out_again=False)

    @property
    def result(self) -> Result:
        """Quick, and so perhaps without the causes of its shortfalls."""
        return self.made or self.checked.result(with_causes=False)

    @cached_property
    def signed(self) -> Result:
        """For a report, which no plan gets while it breaks a rule."""
        if not self.result.replay.valid:
            raise UsageError(msg("The plan breaks a rule. Mend it on the calendar, undo, or plan again."))
        return self.made or self.checked.result()

    def then(self, step: Step, checked: studies.Checked | None = None, **changes: Any) -> "Desk":
        """``checked`` is the new plan, replayed already."""
        desk = replace(self, step=step, **({"plan": checked.plan, **changes} if checked else changes))
        if checked:
            vars(desk)["checked"] = checked
        return desk

    def solved(self, step: Step, result: Result, **changes: Any) -> "Desk":
        past, before_t = (
            result.plan if result.plan.frozen_before else None,
            self.result.catch_t if self.has_plan else None,
        )
        own = {
            "plan": result.plan,
            "made": result,
            "past": past,
            "catch_before_t": before_t,
            "planned_t": result.catch_t,
        }
        return self.then(step, None, **own | changes)
