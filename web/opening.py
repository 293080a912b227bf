"""A workbook onto the desk. A new version of the one in hand keeps the plan and the marks, as far as they still fit."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from .. import data, solvers, studies
from ..language import in_each_language
from ..model import Absence, Case, Entry, Pin, Plan, lay_out
from .desk import Desk, Finding, Mark, Step
from .store import Store


def _finding(found: object) -> Finding:
    if not isinstance(found, data.Fault):
        return {"sheet": "", "cell": "", "value": "", **in_each_language(found)}
    unplaced = replace(found, value="", place=found.place and found.place._replace(row=0))
    texts = {key: text.removeprefix(f"{found.sheet}: ") for key, text in in_each_language(unplaced).items()}
    return {"sheet": found.sheet, "cell": found.cell, "value": found.value[:80], **texts}


def _fits(case: Case, part: Mark | Entry) -> bool:
    if part.start.year != case.year or (isinstance(part, Pin | Absence | Entry) and part.vessel not in case.vessels):
        return False
    if isinstance(part, Absence) or not part.fishery:
        return True
    fishery = case.fisheries.get(part.fishery)
    return fishery is not None and (
        part.road in fishery.places or (part.road is None and not isinstance(part, Pin | Entry))
    )


def _fitted(case: Case, plan: Plan | None) -> Plan | None:
    """Without the rows that name what the case no longer has."""
    entries = tuple(entry for entry in plan.entries if _fits(case, entry)) if plan else ()
    return lay_out(case, replace(plan, entries=entries)) if plan and entries else None


def faults_in(path: Path) -> Sequence[data.Fault]:
    """Or, if it has none, its warnings."""
    try:
        return data.load_case(path).warnings
    except data.InputError as error:
        return error.faults


def opened(desk: Desk, store: Store, path: Path, name: str, *, is_upload: bool) -> Desk:
    before = desk if name == desk.name else Desk()
    new = before.then(Step.OPENED, name=name, given_file=store.keep(path) if is_upload else "", made=None)
    try:
        loaded = data.load_case(path)
    except data.InputError as error:
        return replace(new, as_read=None, case_file="", findings=tuple(map(_finding, error.faults)))
    case, plan, warnings = replace(loaded.case, name=name), None, [*loaded.warnings, *solvers.warnings_for(loaded.case)]
    with suppress(data.InputError):  # only a plan workbook has a plan
        saved = data.load_plan(path, case)
        plan, warnings = studies.check(case, saved.plan).plan, warnings + list(saved.warnings)
    if case == before.as_read and (plan is None or not is_upload):
        return replace(before, findings=tuple(map(_finding, warnings)), given_file=new.given_file)
    with store.scratch() as copy:
        case_file = new.given_file or store.keep(data.write_case(case, copy))
    is_plans_own = plan is not None and (is_upload or before.plan is None)
    written = (*case.pins, *case.closures, *case.absences)
    return replace(
        new,
        as_read=case,
        case_file=case_file,
        findings=tuple(map(_finding, warnings)),
        marks=() if is_plans_own else tuple(mark for mark in before.marks if _fits(case, mark) and mark not in written),
        unpinned=() if is_plans_own else before.unpinned,
        plan=_fitted(case, plan if is_plans_own else before.plan),
        past=_fitted(case, plan if is_plans_own else before.past),
        catch_before_t=before.result.catch_t if before.has_plan else None,
        planned_t=None,
    )
