"""``solve`` and ``compare``."""

import time
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Context, Option

from ..data.output import save
from ..model.case import Case
from ..model.errors import UsageError
from ..model.language import _, msg
from ..model.result import Method, Result
from .arguments import CasePath, Settings, with_settings
from .files import check_outputs, check_workbook_name, default_name, open_case, write_all
from .progress import progress_display
from .terminal import say, show

_WRITE_S_PER_VESSEL = 0.012

ExportModel = Annotated[
    Path | None, Option(metavar="FILE.mps", help=_("Also write the whole MILP as .mps or .lp, for another solver."))
]


def with_outputs_checked(settings: Settings, case: Case, kind: str, inputs: list[Path], *more: Path | None) -> Settings:
    """Where no file is asked for, the workbook gets a name of its own."""
    if not (settings.output or settings.json or settings.html):
        settings = replace(settings, output=default_name(case, kind))
    check_outputs([settings.output, settings.json, settings.html, *more], inputs)
    check_workbook_name(settings.output)
    return settings


def spare_s(context: Context, case: Case) -> float:
    """The part of the time limit that is gone already or is needed for writing."""
    return float(time.monotonic() - context.obj) + 0.4 + _WRITE_S_PER_VESSEL * len(case.vessels)


def show_result(case: Case, result: Result) -> None:
    from ..reports.tables import quota_table, shortfall_lines, summary_table, verdict

    show(quota_table(case, result.replay))
    if lines := shortfall_lines(case, result):
        say("\n".join(lines) + "\n")
    show(summary_table(case, result))
    say(verdict(result))


def _solve(context: Context, case_path: Path, settings: Settings, export_model: Path | None, *, compare: bool) -> None:
    from .. import reports, solvers
    from ..reports.tables import comparison_tables, verdict

    case = open_case(case_path, settings.lang)
    if compare and settings.method == Method.DP:
        raise UsageError(msg("compare sets a method beside the DP. Choose milp or dp-exact."))
    settings = with_outputs_checked(settings, case, "comparison" if compare else "plan", [case_path], export_model)
    model = b""
    if export_model:
        from ..solvers.export import exported_model

        model = exported_model(case, export_model.suffix, whole_months=settings.whole_months)
    with progress_display() as progress:
        result = solvers.solve(case, settings.options(), progress=progress, spare_s=spare_s(context, case))
    tell = write_all(
        (settings.json, lambda path: reports.write_json(case, result, path)),
        (settings.output, lambda path: reports.write_workbook(case, result, path, compare=compare)),
        (settings.html, lambda path: reports.write_html(case, result, path, compare=compare)),
        (export_model, lambda path: save(path, model)),
    )
    if compare:
        for table in reversed(comparison_tables(case, result)):
            show(table)
        say(verdict(result))
    else:
        show_result(case, result)
    tell()


@with_settings
def solve(context: Context, case_path: CasePath, settings: Settings, export_model: ExportModel = None) -> None:
    _solve(context, case_path, settings, export_model, compare=False)


@with_settings
def compare(context: Context, case_path: CasePath, settings: Settings, export_model: ExportModel = None) -> None:
    _solve(context, case_path, settings, export_model, compare=True)
