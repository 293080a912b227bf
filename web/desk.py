"""A desk is all that the planner has in hand at one moment. Each action makes a new one, so any can be undone."""

from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum
from functools import cached_property
from typing import Any

from .. import studies
from ..language import msg
from ..model import Absence, Case, Closure, Objective, Pin, Plan, Result, UsageError, inherited_objective, today_for

Mark = Pin | Closure | Absence
"""What the planner can add to a case on the calendar."""
Finding = dict[str, Any]
"""A fault or a warning: its sheet, cell and value, and its text in each language."""


class Step(StrEnum):
    """The kind of action that made a desk."""

    OPENED = "opened"
    PLANNED = "planned"
    REPLANNED = "replanned"
    TAKEN = "taken"
    EDITED = "edited"
    MARKED = "marked"


@dataclass(frozen=True, kw_only=True)
class Desk:
    """A case as it was read, the marks made on it since, and its plan."""

    step: Step = Step.OPENED
    time: str = ""
    name: str = ""
    given_file: str = ""
    """The store's copy of the workbook as it was given. A case from a path has none."""
    case_file: str = ""
    """The store's file that reads as ``case_as_read``."""
    case_as_read: Case | None = None
    """None while the workbook has faults. The plan and the marks then wait for its next version."""
    findings: tuple[Finding, ...] = ()
    marks: tuple[Mark, ...] = ()
    """Pins, closures and breakdowns that were added on the calendar."""
    unpinned: tuple[Pin, ...] = ()
    """The workbook's pins that were taken off."""
    plan: Plan | None = None
    past: Plan | None = None
    """For a plan made during the year, that plan before any edit."""
    solved: Result | None = None
    """The solver's result, as long as all that it says still holds."""
    checked_by_edit: studies.Checked | None = field(default=None, compare=False, repr=False)
    """The replay that the edit which made this desk has done already. It only saves time, and is not stored."""
    catch_before_t: float | None = None
    """The catch before the last step."""
    planned_t: float | None = None
    """The catch as it was calculated, before any edit."""
    margin_before: float | None = None
    planned_margin: float | None = None
    chosen_objective: Objective | None = None
    """The planner has chosen this on the page, so it comes before the workbook's and the plan's."""

    @cached_property
    def case(self) -> Case:
        """The case with the marks added and the unpinned pins taken off."""
        case = self.case_as_read
        if case is None:
            raise UsageError(msg("Open a workbook without faults first."))
        kept_pins = tuple(pin for pin in case.pins if pin not in self.unpinned)
        pins = kept_pins + tuple(mark for mark in self.marks if isinstance(mark, Pin))
        if pins != case.pins:  # they no longer stand in the workbook's rows
            pins = tuple(replace(pin, row=None) for pin in pins)
        closures = case.closures + tuple(mark for mark in self.marks if isinstance(mark, Closure))
        absences = case.absences + tuple(mark for mark in self.marks if isinstance(mark, Absence))
        return replace(case, pins=pins, closures=closures, absences=absences, saved_plan=None)

    @property
    def objective(self) -> Objective:
        """What the next calculation is made for, and what the figures above the calendar lead with."""
        if self.case_as_read is None or not self.case.has_prices:
            return Objective.CATCH
        return self.chosen_objective or inherited_objective(self.case, self.plan) or Objective.CATCH

    @cached_property
    def replan_day(self) -> date | None:
        """The day from which to plan again, once the year is under way.

        New reports say what day it is. Without any, that is the start of the last breakdown or closure marked.
        """
        if not self.has_plan or self.plan is None:
            return None
        today = today_for(self.case, self.plan)
        if today != self.plan.frozen_before:
            return today
        events = [mark for mark in self.marks if isinstance(mark, Absence) or (today and isinstance(mark, Closure))]
        if events and (today is None or (events[-1].start > today and not self.case.actuals)):
            return events[-1].start
        return today

    @property
    def has_new_reports(self) -> bool:
        return self.has_plan and self.plan is not None and today_for(self.case, self.plan) != self.plan.frozen_before

    @property
    def has_plan(self) -> bool:
        return self.case_as_read is not None and self.plan is not None

    def require_plan(self) -> Plan:
        if self.plan is None or self.case_as_read is None:
            raise UsageError(msg("There is no plan yet."))
        return self.plan

    @cached_property
    def checked(self) -> studies.Checked:
        """The plan with its replay, which is made once at most."""
        return self.checked_by_edit or studies.check(self.case, self.require_plan(), lay_out_again=False)

    @property
    def result(self) -> Result:
        """The result for the calendar. It must be quick, and so may lack the causes of its shortfalls."""
        return self.solved or self.checked.result(with_causes=False)

    @property
    def catch_t(self) -> float | None:
        return self.result.catch_t if self.has_plan else None

    @property
    def figures_before(self) -> dict[str, Any]:
        """Give the fields by which the next desk remembers this one's catch and margin."""
        return {"catch_before_t": self.catch_t, "margin_before": self.result.replay.margin if self.has_plan else None}

    @cached_property
    def result_for_report(self) -> Result:
        """The result with its causes. No plan gets a report while it breaks a rule."""
        if not self.result.replay.valid:
            raise UsageError(msg("The plan breaks a rule. Mend it on the calendar, undo, or plan again."))
        return self.solved or self.checked.result()

    def after(self, step: Step, *, checked_by_edit: studies.Checked | None = None, **changes: Any) -> "Desk":
        """Make the next desk. It does not inherit this one's replay, since its case or its plan may differ."""
        return replace(self, step=step, checked_by_edit=checked_by_edit, **changes)

    def after_solve(self, step: Step, result: Result) -> "Desk":
        """Make the next desk, with a calculated plan in hand."""
        objective = result.options.objective
        before = self.figures_before
        if self.has_new_reports and result.plan.frozen_before:  # what the reports have changed is not this step's doing
            forecast = studies.status(self.case, self.plan, result.plan.frozen_before).forecast
            before = {"catch_before_t": forecast.catch_t, "margin_before": forecast.margin}
        return self.after(
            step,
            plan=result.plan,
            solved=result,
            past=result.plan if result.plan.frozen_before else None,
            planned_t=result.catch_t,
            planned_margin=result.replay.margin,
            chosen_objective=self.chosen_objective if objective == self.objective else objective,
            **before,
        )
