"""Puts a workbook on the desk. A new version of the one in hand keeps the plan and the marks that still fit."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from .. import data, solvers, studies
from ..language import in_each_language
from ..model import Absence, Case, Closure, Entry, Plan, lay_out
from .desk import Desk, Finding, Mark, Step
from .store import Store

_MOST_VALUE_LETTERS = 80


def _finding(remark: object) -> Finding:
    """Make a row of the page's table from a fault or a message. The text leaves out what the other columns say."""
    if not isinstance(remark, data.Fault):
        return {"sheet": "", "cell": "", "value": "", **in_each_language(remark)}
    sheet_only = remark.place._replace(row=0) if remark.place else None
    texts = in_each_language(replace(remark, value="", place=sheet_only))
    texts = {language: text.removeprefix(f"{remark.sheet}: ") for language, text in texts.items()}
    return {"sheet": remark.sheet, "cell": remark.cell, "value": remark.value[:_MOST_VALUE_LETTERS], **texts}


def _fits(case: Case, row: Mark | Entry) -> bool:
    """Say whether the case has the year, the vessel, the fishery and the road that a row names."""
    if row.start.year != case.year:
        return False
    if not isinstance(row, Closure) and row.vessel not in case.vessels:
        return False
    if isinstance(row, Absence) or not row.fishery:
        return True
    if row.fishery not in case.fisheries:
        return False
    closes_all_roads = isinstance(row, Closure) and row.road is None
    return closes_all_roads or row.road in case.fisheries[row.fishery].places


def _fitted(case: Case, plan: Plan | None) -> Plan | None:
    """Return the plan without the rows that name what the case no longer has, or None if none is left."""
    if plan is None:
        return None
    entries = tuple(entry for entry in plan.entries if _fits(case, entry))
    return lay_out(case, replace(plan, entries=entries)) if entries else None


def faults_or_warnings(path: Path) -> Sequence[data.Fault]:
    """Return the workbook's faults or, if it has none, its warnings."""
    try:
        loaded = data.load_case(path)
    except data.InputError as error:
        return error.faults
    return [*loaded.totals_without_until, *loaded.warnings]


def opened(desk: Desk, store: Store, path: Path, name: str, *, is_upload: bool) -> Desk:
    """Make the desk that follows from opening a workbook. One of another name starts from an empty desk."""
    before = desk if name == desk.name else Desk()
    given_file = store.keep(path) if is_upload else ""
    desk = before.after(Step.OPENED, name=name, given_file=given_file, solved=None)
    try:
        loaded = data.load_case(path)
    except data.InputError as error:
        return replace(desk, case_as_read=None, case_file="", findings=tuple(map(_finding, error.faults)))

    case = replace(loaded.case, name=name)
    warnings = [*loaded.totals_without_until, *loaded.warnings, *solvers.warnings_for(loaded.case)]
    workbook_plan = None
    with suppress(data.InputError):  # only a plan workbook has a plan
        saved = loaded.saved
        if saved is None or isinstance(saved, data.InputError):
            saved = data.load_plan(path, case)
        workbook_plan = studies.check(case, saved.plan).plan
        warnings += saved.warnings
    findings = tuple(map(_finding, warnings))
    is_uploaded_plan = is_upload and workbook_plan is not None
    if case == before.case_as_read and not is_uploaded_plan:
        return replace(before, findings=findings, given_file=given_file)

    desk = replace(
        desk,
        case_as_read=case,
        case_file=given_file or store.keep_case(case),
        findings=findings,
        planned_t=None,
        planned_margin=None,
        **before.figures_before,
    )
    # A reloaded workbook's plan must not replace the work in hand, but an uploaded one is meant to.
    if is_uploaded_plan or (workbook_plan is not None and before.plan is None):
        plan = _fitted(case, workbook_plan)
        return replace(desk, marks=(), unpinned=(), chosen_objective=None, plan=plan, past=plan)
    in_workbook = (*case.pins, *case.closures, *case.absences)
    marks = tuple(mark for mark in before.marks if _fits(case, mark) and mark not in in_workbook)
    return replace(desk, marks=marks, plan=_fitted(case, before.plan), past=_fitted(case, before.past))
