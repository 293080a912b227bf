"""Makes an edited plan whole: its stints stay, and the rest of a year that no longer fits them is laid out anew."""

from dataclasses import dataclass, replace
from typing import Any

from ..model.calendar.layout import lay_out, vessel_year
from ..model.calendar.past import Past
from ..model.case import Case
from ..model.objective import Objective
from ..model.plan import Entry, Plan
from ..model.result import Options, Result, Status
from ..model.rules.replay import Replay, replay
from ..model.situation import inherited_objective
from ..solvers.solve import explained


@dataclass(frozen=True)
class Checked:
    """An edited plan with its replay."""

    case: Case
    _result: Result
    laid_out: tuple[str, ...]
    """The vessels whose years were laid out anew."""

    @property
    def plan(self) -> Plan:
        """The plan. Once laid out again, a vessel whose stints break a rule themselves has those alone."""
        return self._result.plan

    @property
    def replay(self) -> Replay:
        return self._result.replay

    def result(self, *, with_causes: bool = True, **known: Any) -> Result:
        """Return a result for the reports. The causes of shortfalls take a moment, and need every rule to be kept.

        ``known`` are fields of the result that a solve gave for this very plan, such as its bound.
        """
        result = replace(self._result, **known)
        return explained(self.case, result) if with_causes and self.replay.valid else result


def at_fault(case: Case, plan: Plan) -> set[str]:
    """Return the vessels that break a rule by themselves."""
    violations = replay(case, plan).violations
    return {violation.entries[0].vessel for violation in violations if violation.rule != "capacity"}


def laid_anew(case: Case, plan: Plan, vessel: str, entries: list[Entry]) -> list[Entry]:
    """Lay out a vessel's year around the stints among its entries. Days before ``frozen_before`` stay as they are."""
    stays = [entry for entry in entries if entry.in_stint]
    today = plan.frozen_before
    if today is None or len(stays) == len(entries):
        return list(lay_out(case, Plan(tuple(stays)), vessels=[vessel]).entries)
    past = Past.before(case, vessel, entries, case.day_of(today))
    stays_to_come = [replace(stay, start=max(stay.start, today)) for stay in stays if stay.end >= today]
    return vessel_year(past, stays_to_come) or stays


def _redrawn(case: Case, plan: Plan) -> tuple[Plan, tuple[str, ...]]:
    """Lay out each year that is missing or breaks a rule. Return the new plan, and the vessels that were laid out."""
    entries_by_vessel = plan.by_vessel()
    faulty = at_fault(case, plan)
    # Stints alone do not show where a vessel stands on the plan's date, so such a year is always tried.
    with_faulty_stints = set() if plan.frozen_before else faulty & at_fault(case, plan.stints_only())
    entries: list[Entry] = []
    laid_out = []
    for vessel in case.vessels:
        given = entries_by_vessel.get(vessel, [])
        stays = [entry for entry in given if entry.in_stint]
        if vessel in with_faulty_stints:  # no layout can mend these
            entries += stays
        elif vessel in faulty or len(stays) == len(given):
            entries += laid_anew(case, plan, vessel, given)
            laid_out.append(vessel)
        else:
            entries += given
    for vessel, given in entries_by_vessel.items():
        if vessel not in case.vessels:  # the replay will report these rows
            entries += given
    return replace(plan, entries=tuple(entries)), tuple(laid_out)


def check(case: Case, plan: Plan, *, lay_out_again: bool = True, earlier: Result | None = None) -> Checked:
    """Replay an edited plan. Unless told not to, first lay out anew each year that no longer fits its stints.

    ``earlier`` is the result before the edit, and only saves time.
    """
    laid_out: tuple[str, ...] = ()
    if lay_out_again:
        plan, laid_out = _redrawn(case, plan)
    earlier_replay = earlier.replay if earlier and earlier.case == case else None
    # A plan is reported by what it was made for, whatever the next one will be made for.
    objective = plan.objective or inherited_objective(case)
    if objective is None or not case.has_prices:
        objective = Objective.CATCH
    result = Result(
        plan=plan,
        replay=replay(case, plan, earlier_replay),
        status=Status.HEURISTIC,
        options=Options(objective=objective),
        seconds=0.0,
        given=True,
        case=case,
    )
    return Checked(case, result, laid_out)
