"""``risk`` and ``calibrate``: the commands that solve nothing."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..data import read_case
from ..language import _, set_language
from .arguments import CasePath, HtmlOut, JsonOut, Lang, PlanPath, Seed, Settings, WorkbookOut, share
from .files import open_case, open_plan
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
    from ..reports.studies.risk import risk_document
    from ..studies.risk import assess_risk

    case = open_case(case_path, lang)
    plan = open_plan(plan_path, case).plan
    outputs = with_outputs_checked(
        Settings(output=output, json=json, html=html), case.name, "risk", [case_path, plan_path]
    )
    publish(risk_document(case, assess_risk(case, plan, draws=draws, seed=seed, correlation=correlation)), outputs)


def calibrate(
    log_paths: Annotated[
        list[Path], Argument(metavar="LOG", help=_("Files with the columns of Actuals, from any years."))
    ],
    case_path: Annotated[
        Path | None, Option("--case", metavar="CASE", help=_("A case that gives the vessels' types."))
    ] = None,
    output: WorkbookOut = None,
    json: JsonOut = None,
    lang: Lang = None,
) -> None:
    from ..data.log_reader import read_log
    from ..reports.studies.calibration import calibration_document
    from ..studies.calibration import calibrate as fit

    vessels = read_case(case_path).vessels if case_path else {}
    log = read_log(log_paths, {name: vessel.type for name, vessel in vessels.items()})
    set_language(lang or log.language)
    for warning in log.warnings:
        warn(warning)
    inputs = [*log_paths, *filter(None, [case_path])]
    outputs = with_outputs_checked(Settings(output=output, json=json), log_paths[0].resolve().stem, "rates", inputs)
    publish(calibration_document(fit(log.rows, log.types), log.rows), outputs)
