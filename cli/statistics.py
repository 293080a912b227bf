"""``risk`` and ``calibrate``: the commands that solve nothing."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..data import load_case, write_case
from ..language import _, msg, set_language
from ..model import UsageError
from .arguments import CasePath, HtmlOut, JsonOut, Lang, PlanPath, Seed, Settings, WorkbookOut, share
from .files import default_name, open_case, open_plan
from .publishing import publish, with_outputs_checked
from .terminal import warn


def risk(
    case_path: CasePath,
    plan_path: PlanPath,
    draws: Annotated[int, Option(min=1, max=100_000, help=_("How many random years."))] = 1000,
    correlation: Annotated[
        float, Option(parser=share, metavar="SHARE", help=_("How far all zones and months of a year move together."))
    ] = 0.5,
    seed: Seed = 0,
    output: WorkbookOut = None,
    json: JsonOut = None,
    html: HtmlOut = None,
    lang: Lang = None,
) -> None:
    from .. import reports, studies

    case = open_case(case_path, lang)
    plan = open_plan(plan_path, case).plan
    outputs = with_outputs_checked(
        Settings(output=output, json=json, html=html), case.name, "risk", [case_path, plan_path]
    )
    publish(reports.report(case, studies.risk(case, plan, draws=draws, seed=seed, correlation=correlation)), outputs)


def calibrate(
    log_paths: Annotated[
        list[Path], Argument(metavar="LOG", help=_("Files with the columns of Actuals, from any years."))
    ],
    case_path: Annotated[
        Path | None, Option("--case", metavar="CASE", help=_("A case that gives the vessels' types."))
    ] = None,
    into: Annotated[
        Path | None,
        Option(
            metavar="CASE", help=_("As --case; and the workbook is then a new copy of it, with the figures in place.")
        ),
    ] = None,
    output: WorkbookOut = None,
    json: JsonOut = None,
    html: HtmlOut = None,
    lang: Lang = None,
) -> None:
    from .. import reports, studies

    if into and case_path and into != case_path:
        raise UsageError(msg("--into gives the vessels' types too. Leave out --case."))
    loaded = load_case(source) if (source := into or case_path) else None
    case = loaded.case if loaded else None
    output = output or (default_name(case.name, "calibrated") if case and into else None)
    outputs = Settings(output=output, json=json, html=html)
    outputs = with_outputs_checked(outputs, log_paths[0].resolve().stem, "rates", [*log_paths, *filter(None, [source])])
    found = studies.calibrate(log_paths, case)
    set_language(lang or (case.language if case and into else found.language))
    new_case, left_out = studies.calibrated(case, found) if case and into else (None, ())
    for warning in (*(loaded.warnings if loaded and into else ()), *found.warnings, *left_out):
        warn(warning)
    if new_case:
        publish(
            reports.report(None, found),
            replace(outputs, output=None),
            (output, lambda path: write_case(new_case, path, lang)),
        )
    else:
        publish(reports.report(None, found), outputs)
