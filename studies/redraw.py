"""An edited plan made whole: its stints stay, and the rest of a year that no longer fits them is laid out anew."""

from dataclasses import dataclass, replace
from typing import Any

from ..model.calendar.layout import lay_out, vessel_year
from ..model.calendar.past import Past
from ..model.case import Case
from ..model.plan import Entry, Plan
from ..model.result import Options, Result, Status
from ..model.rules.replay import Replay, replay
from ..solvers.solve import explained


@dataclass(frozen=True)
class Checked:
    case: Case
    _result: Result
    laid_out: tuple[str, ...]
    """The vessels whose years were laid out anew."""

    @property
    def plan(self) -> Plan:
        """Once laid out again, a vessel whose stints break a rule themselves has those alone."""
        return self._result.plan

    @property
    def replay(self) -> Replay:
        return self._result.replay

    def result(self, *, with_causes: bool = True, **known: Any) -> Result:
        """For the reports. The causes of shortfalls take a moment, and are given only if every rule is kept.

        ``known`` are fields of the result that a solve gave for this very plan, such as its bound.
        """
        result = replace(self._result, **known)
        return explained(self.case, result) if with_causes and self.replay.valid else result


def at_fault(case: Case, plan: Plan) -> set[str]:
    """The vessels that break a rule by themselves."""
    return {broken.entries[0].vessel for broken in replay(case, plan).violations if broken.rule != "capacity"}


def laid_anew(case: Case, plan: Plan, vessel: str, entries: list[Entry]) -> list[Entry]:
    """The days before ``frozen_before`` are history, and stay as they are."""
    stays = [entry for entry in entries if entry.in_stint]
    if plan.frozen_before is None or len(stays) == len(entries):
        return list(lay_out(case, Plan(tuple(stays)), vessels=[vessel]).entries)
    first = plan.frozen_before
    to_come = [replace(stay, start=max(stay.start, first)) for stay in stays if stay.end >= first]
    return vessel_year(Past.before(case, vessel, entries, case.day_of(first)), to_come) or stays


def _redrawn(case: Case, plan: Plan) -> tuple[Plan, tuple[str, ...]]:
    given, faulty = plan.by_vessel(), at_fault(case, plan)
    hopeless = faulty & at_fault(case, plan.stints_only())
    partial = {vessel for vessel in case.vessels if all(entry.in_stint for entry in given.get(vessel, []))}
    mendable = (faulty | partial) - hopeless
    entries: list[Entry] = []
    for vessel in dict.fromkeys([*case.vessels, *given]):
        own = given.get(vessel, [])
        if vessel not in case.vessels:
            entries += own
        elif vessel in mendable:
            entries += laid_anew(case, plan, vessel, own)
        else:
            entries += [entry for entry in own if entry.in_stint or vessel not in hopeless]
    return replace(plan, entries=tuple(entries)), tuple(name for name in case.vessels if name in mendable)


def check(case: Case, plan: Plan, *, lay_out_again: bool = True, earlier: Result | None = None) -> Checked:
    """Replay an edited plan. Unless told not to, first lay out anew each year that no longer fits its stints.

    ``earlier`` is the result before the edit, and only saves time.
    """
    plan, vessels = _redrawn(case, plan) if lay_out_again else (plan, ())
    result = Result(
        plan=plan,
        replay=replay(case, plan, earlier.replay if earlier and earlier.case == case else None),
        status=Status.HEURISTIC,
        options=Options(),
        seconds=0.0,
        given=True,
        case=case,
    )
    return Checked(case, result, vessels)
