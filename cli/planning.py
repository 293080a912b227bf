"""The ``solve`` and ``compare`` commands, which make one plan."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Context, Option

from ..data.writing.saving import save
from ..language import _, msg
from ..model.errors import UsageError
from ..model.result import Method
from .arguments import CasePath, Settings, with_settings
from .files import Output
from .opening import open_whole_year
from .progress import progress_display
from .publishing import publish, spare_s, with_outputs_checked
from .terminal import warn

ExportModel = Annotated[
    Path | None, Option(metavar="FILE.mps", help=_("Also write the whole MILP as .mps or .lp, for another solver."))
]


def _solve(context: Context, case_path: Path, settings: Settings, export_model: Path | None, *, compare: bool) -> None:
    from .. import solvers
    from ..reports.document import Document
    from ..solvers.solve import exported_model

    question = open_whole_year(case_path, settings)
    case = question.case
    options = replace(settings.options(), objective=question.objective)
    if compare and settings.method == Method.DP:
        raise UsageError(msg("compare sets a method beside the DP. Choose milp, milp-only or dp-exact."))
    kind = "comparison" if compare else "plan"
    settings = with_outputs_checked(settings, case.name, kind, [case_path], export_model)
    model = b""
    if export_model:
        model, too_large_for_months = exported_model(case, export_model.suffix, options)
        if too_large_for_months:
            warn(_("This case is too large for the monthly MILP, so the road model is exported in its place."))
    with progress_display() as progress:
        for_files_s = spare_s(context, case, settings, compare=compare)
        result = solvers.solve(case, options, progress=progress, spare_s=for_files_s)
    if compare and result.baseline is None:
        warn(_("The DP was stopped before it had placed every vessel, so there is nothing to compare with."))
    document = Document(case, result, compare=compare and result.baseline is not None)
    publish(document, settings, Output(export_model, lambda path: save(path, model)))


@with_settings
def solve(context: Context, case_path: CasePath, settings: Settings, export_model: ExportModel = None) -> None:
    _solve(context, case_path, settings, export_model, compare=False)


@with_settings
def compare(context: Context, case_path: CasePath, settings: Settings, export_model: ExportModel = None) -> None:
    _solve(context, case_path, settings, export_model, compare=True)
