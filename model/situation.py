"""Where a question about the year starts from: a case, an objective, and perhaps a plan so far with a date."""

import warnings
from dataclasses import dataclass, replace
from datetime import date

from ..language import Message, msg
from .calendar.layout import lay_out
from .case import Case
from .errors import NoPlanError, ObjectiveWarning, UsageError
from .events import AbsenceKind, Actual
from .history.history import History, history_of, place_of
from .history.reported import best_day_t, day_after_reports, too_large_for_a_day
from .objective import Objective
from .plan import Plan, within
from .result import Options
from .rules.approval import approved_for
from .rules.replay import replay

_STRUCTURAL_RULES = {"names", "dates", "overlap", "coverage"}
"""A plan that breaks one of these does not say where each vessel stands."""


def inherited_objective(case: Case, plan: Plan | None = None) -> Objective | None:
    """Give the objective that the case's setting asks for, or else the one that the plan was made for."""
    if case.objective:
        return case.objective
    made_for = [saved.objective for saved in (plan, case.saved_plan) if saved and saved.objective]
    return made_for[0] if made_for else None


def options_for(case: Case, plan: Plan | None, options: Options | None, *, stop_early: bool = False) -> Options:
    """Without options a call inherits its objective. Options that are given say what they say."""
    inherited = inherited_objective(case, plan)
    if options is None:
        return Options(objective=inherited or Objective.CATCH, stop_early=stop_early)
    if inherited not in (None, options.objective):
        text = msg(
            "The case or its plan asks for the objective “{inherited}”, but this is planned for “{given}”, as asked.",
            inherited=inherited,
            given=options.objective,
        )
        warnings.warn(str(text), ObjectiveWarning, stacklevel=3)
    return options


def today_for(case: Case, plan: Plan) -> date | None:
    """Give the later of the plan's own date and the day after the last one on Actuals, if there is either."""
    return max(filter(None, (plan.frozen_before, day_after_reports(case))), default=None)


def total_without_until(case: Case, actual: Actual) -> tuple[Message, Message]:
    """Give the problem and the remedy for a row that is too large for one day."""
    problem = msg(
        "This is over three times the most that {vessel} can catch in a day, {best:,.1f} t.",
        vessel=actual.vessel,
        best=best_day_t(case, actual.vessel),
    )
    remedy = msg(
        "If the row is a total, put its first day in “date” and its last day in a column “until”. "
        "Otherwise correct the figure."
    )
    return problem, remedy


@dataclass(frozen=True)
class Situation:
    """Without a plan so far, the whole year is open."""

    case: Case
    objective: Objective = Objective.CATCH
    plan_in_hand: Plan | None = None
    """The plan as it was given, which a new plan may start from."""
    history: History | None = None

    @classmethod
    def of(
        cls, case: Case, objective: Objective, plan: Plan | None, day: date | None, *, needs_plan: bool = False
    ) -> "Situation":
        """Find the plan and the date where they are not given.

        A question that ``needs_plan`` starts from 1 January if there is no date.
        """
        saved = case.saved_plan
        if plan is None and saved and (needs_plan or day or today_for(case, saved)):
            plan = saved
        if plan is None:
            if needs_plan or day:
                raise _needs_plan()
            return cls(case, objective)
        if day is None:
            day = today_for(case, plan) or (case.date_of(0) if needs_plan else None)
        elif day.year != case.year and day != today_for(case, plan):
            raise UsageError(msg("{day} is not in {year}, the year of the case.", day=day, year=case.year))
        if day is None:
            return cls(case, objective, plan)
        _require_daily_rows(case, day)
        whole_years = _with_whole_years(case, plan)
        history = history_of(case, whole_years, day)
        next_revision = replace(
            history.plan,
            objective=objective,
            revision=plan.revision + 1,
            approved=approved_for(case, whole_years),
            replaces=tuple(within(whole_years.entries, day)),
        )
        return cls(case, objective, whole_years, replace(history, plan=next_revision))

    def so_far(self) -> tuple[Plan, History, date]:
        """Give the plan in hand, its history and the date, for a question that needs a plan."""
        if self.plan_in_hand is None or self.history is None or self.day is None:
            raise _needs_plan()
        return self.plan_in_hand, self.history, self.day

    @property
    def plan_so_far(self) -> Plan | None:
        """The plan with its past as it really was, before its ``frozen_before``. It is the next revision already."""
        return self.history.plan if self.history else None

    @property
    def day(self) -> date | None:
        """The first day that is not history."""
        return self.history.plan.frozen_before if self.history else None

    @property
    def start(self) -> Plan | None:
        """The plan that a new one should at least match."""
        return self.plan_so_far or self.plan_in_hand


def _needs_plan() -> UsageError:
    return UsageError(msg("This needs the plan so far. Give a plan workbook as CASE, or name a PLAN."))


def _require_daily_rows(case: Case, day: date) -> None:
    for actual in too_large_for_a_day(case):
        if actual.day < day:
            problem, remedy = total_without_until(case, actual)
            text = msg(
                "{place}, {tonnes:,.1f} t: {problem} {remedy}",
                place=place_of(actual),
                tonnes=actual.catch_t,
                problem=problem,
                remedy=remedy,
            )
            raise UsageError(text)


def _with_whole_years(case: Case, plan: Plan) -> Plan:
    """Lay out the years that are given by their stints alone, and refuse a plan that does not cover every day once."""
    # A breakdown that was entered since may leave no year around the stints, which is for the new plan to mend.
    engaged = tuple(absence for absence in case.absences if absence.kind == AbsenceKind.ENGAGED)
    whole_years = lay_out(replace(case, absences=engaged), lay_out(case, plan))
    strangers = tuple(entry for entry in plan.entries if entry.vessel not in case.vessels)
    undated = Plan(whole_years.entries + strangers)
    years = whole_years.by_vessel()
    for violation in replay(case, undated).violations:
        vessel = violation.entries[0].vessel
        has_no_year = sum(entry.days for entry in years.get(vessel, [])) != case.year_days
        if violation.rule in _STRUCTURAL_RULES or (has_no_year and violation.rule != "capacity"):
            raise NoPlanError(msg("The plan must be mended first. {rule}", rule=violation))
    return whole_years
