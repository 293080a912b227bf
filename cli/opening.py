"""Opens the case and the plan that a command reads, and shows what is odd about them."""

from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

from ..data import InputError
from ..data.reading.case import Loaded, load_case
from ..data.reading.differences import input_differences
from ..data.reading.plan import SavedPlan, load_plan
from ..language import Language, _, msg, set_language
from ..model.case import Case
from ..model.errors import UsageError
from ..model.objective import Objective
from ..model.plan import Plan
from ..model.rules.approval import approved_for
from ..model.situation import inherited_objective
from .arguments import Settings
from .terminal import note, warn


class Question(NamedTuple):
    """What a command is asked about."""

    case: Case
    plan: Plan | None
    objective: Objective
    paths: list[Path]
    """The files that were read, which no result may replace."""


def open_case(path: Path, lang: Language | None, *, to_plan: bool = True) -> Loaded:
    """Read the case and take up its language. What only matters for making a plan takes a moment to find."""
    loaded = load_case(path)
    set_language(lang or loaded.case.language)
    for warning in loaded.warnings:
        warn(warning)
    if to_plan:
        from ..solvers.explain.warnings import warnings_for

        for message in warnings_for(loaded.case):
            warn(message)
    return loaded


def open_plan(loaded: Loaded, case_path: Path, plan_path: Path | None) -> SavedPlan:
    """Read PLAN, or without one take the plan that CASE holds."""
    is_same_file = plan_path is None or (plan_path.exists() and plan_path.samefile(case_path))
    if isinstance(loaded.saved, InputError) and is_same_file:
        raise loaded.saved
    if isinstance(loaded.saved, SavedPlan) and is_same_file:
        saved = loaded.saved
    elif plan_path is None:
        raise UsageError(msg("{path} holds no plan. Name a PLAN too, or give a plan workbook as CASE.", path=case_path))
    else:
        saved = _beside_its_inputs(loaded, load_plan(plan_path, loaded.case), plan_path)
    for warning in saved.warnings:
        warn(warning)
    return saved


def _beside_its_inputs(loaded: Loaded, saved: SavedPlan, plan_path: Path) -> SavedPlan:
    """Compare a plan workbook's inputs with the case. They also give the approved figures, if it has saved none."""
    with suppress(InputError):  # JSON and a lone Schedule have no inputs
        plan_file = load_case(plan_path)
        plan_there = plan_file.case.saved_plan
        approved = approved_for(plan_file.case, plan_there) if plan_there else saved.plan.approved
        warnings = (*saved.warnings, *input_differences(loaded, plan_file))
        return saved._replace(plan=replace(saved.plan, approved=approved), warnings=warnings)
    return saved


def _objective(asked: Objective | None, case: Case, plan: Plan | None) -> Objective:
    inherited = inherited_objective(case, plan)
    if asked is None and inherited == Objective.PROFIT and case.objective is None:
        note(_("The objective is the most margin, as it was for this plan. For the most catch, add --objective catch."))
    return asked or inherited or Objective.CATCH


def open_whole_year(case_path: Path, settings: Settings) -> Question:
    """Open a case whose whole year is to be planned anew."""
    _start_workers(settings)
    case = open_case(case_path, settings.lang).case
    if case.actuals:
        warn(_("This plans the whole year anew. To count the catch in Actuals, use replan."))
    return Question(case, None, _objective(settings.objective, case, None), [case_path])


def open_question(
    case_path: Path,
    plan_path: Path | None,
    day: date | None,
    settings: Settings,
    *,
    needs_plan: bool,
    solves: bool = True,
) -> Question:
    """Open a case with its plan so far. Unless it ``needs_plan``, a question can do without one."""
    if solves:
        _start_workers(settings)
    loaded = open_case(case_path, settings.lang, to_plan=solves)
    case = loaded.case
    is_under_way = bool(case.actuals or (case.saved_plan and case.saved_plan.frozen_before))
    plan = None
    if needs_plan or plan_path or day or (loaded.saved and is_under_way):
        too_large = loaded.totals_without_until
        if too_large:
            raise InputError(too_large, case.language, str(case_path))
        plan = open_plan(loaded, case_path, plan_path).plan
    elif case.actuals:
        warn(_("This plans the whole year anew. To count the catch in Actuals, name the plan so far with --plan."))
    paths = [case_path, plan_path] if plan_path else [case_path]
    return Question(case, plan, _objective(settings.objective, case, plan), paths)


def _start_workers(settings: Settings) -> None:
    """They load the solvers while the workbook is read."""
    from ..solvers.solve import start_workers

    start_workers(settings.options())
