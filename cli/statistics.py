"""The ``risk`` and ``calibrate`` commands, which work by statistics and solve nothing."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..data import load_case, write_case
from ..language import _, msg, set_language
from ..model import UsageError
from .arguments import (
    CasePath,
    FirstDay,
    HtmlOut,
    JsonOut,
    Lang,
    ObjectiveAsked,
    PlanPath,
    Seed,
    Settings,
    WorkbookOut,
    parse_share,
)
from .files import Output, default_name
from .opening import open_question
from .publishing import publish, with_outputs_checked
from .terminal import warn


def risk(
    case_path: CasePath,
    plan_path: PlanPath = None,
    first_day: FirstDay = None,
    objective: ObjectiveAsked = None,
    draws: Annotated[int, Option(min=1, max=100_000, help=_("How many random years."))] = 1000,
    correlation: Annotated[
        float,
        Option(parser=parse_share, metavar="SHARE", help=_("How far all zones and months of a year move together.")),
    ] = 0.5,
    seed: Seed = 0,
    output: WorkbookOut = None,
    json: JsonOut = None,
    html: HtmlOut = None,
    lang: Lang = None,
) -> None:
    from .. import reports, studies

    settings = Settings(objective=objective, output=output, json=json, html=html, lang=lang)
    case, plan, objective, inputs = open_question(
        case_path, plan_path, first_day, settings, needs_plan=True, solves=False
    )
    settings = with_outputs_checked(settings, case.name, "risk", inputs)
    study = studies.risk(
        case, plan, day=first_day, objective=objective, draws=draws, seed=seed, correlation=correlation
    )
    publish(reports.report(case, study), settings)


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
    if into and case_path and into != case_path:
        raise UsageError(msg("--into gives the vessels' types too. Leave out --case."))
    settings = Settings(output=output, json=json, html=html, lang=lang)
    if into:
        _calibrate_into(log_paths, into, settings)
    else:
        _report_calibration(log_paths, case_path, settings)


def _report_calibration(log_paths: list[Path], case_path: Path | None, settings: Settings) -> None:
    """Write what the logs show as a report, in the logs' language."""
    from .. import reports, studies

    case = load_case(case_path).case if case_path else None
    inputs = [*log_paths, case_path] if case_path else log_paths
    settings = with_outputs_checked(settings, log_paths[0].resolve().stem, "rates", inputs)
    calibration = studies.calibrate(log_paths, case)
    set_language(settings.lang or calibration.language)
    for warning in calibration.warnings:
        warn(warning)
    publish(reports.report(None, calibration), settings)


def _calibrate_into(log_paths: list[Path], case_path: Path, settings: Settings) -> None:
    """Write a copy of the case with the logs' figures in place. That copy is the workbook, instead of the report's."""
    from .. import reports, studies

    loaded = load_case(case_path)
    case = loaded.case
    settings = replace(settings, output=settings.output or default_name(case.name, "calibrated"))
    settings = with_outputs_checked(settings, case.name, "calibrated", [*log_paths, case_path])
    calibration = studies.calibrate(log_paths, case)
    set_language(settings.lang or case.language)
    new_case, left_out = studies.calibrated(case, calibration)
    for warning in (*loaded.warnings, *calibration.warnings, *left_out):
        warn(warning)
    case_output = Output(settings.output, lambda path: write_case(new_case, path, settings.lang))
    publish(reports.report(None, calibration), replace(settings, output=None), case_output)
