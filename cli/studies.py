"""The ``transfers``, ``fleet``, ``replan`` and ``scenarios`` commands, which solve more than once."""

from datetime import date
from pathlib import Path
from typing import Annotated

from typer import Context, Exit, Option

from ..data import write_case
from ..data.writing.saving import check_workbook_name
from ..language import _
from .arguments import CasePath, PlanPath, Settings, parse_day, parse_share, with_settings
from .exit_status import NO_VALID_PLAN
from .files import Output, default_name, open_plan, open_to_plan
from .progress import progress_display
from .publishing import publish, spare_s, with_outputs_checked
from .terminal import note

_CASE_WRITING_S = 0.6


def _new_case_path(case_name: str, settings: Settings) -> Path:
    """Name the case with the new quotas after the report, if that has been named."""
    report_path = settings.output or settings.json or settings.html
    if report_path:
        return default_name(report_path.with_suffix(""), "case")
    return default_name(case_name, "transfers-case")


@with_settings
def transfers(
    context: Context,
    case_path: CasePath,
    settings: Settings,
    no_losers: Annotated[
        bool, Option("--no-losers", help=_("Nobody catches less than in the plan without transfers."))
    ] = False,
    case_out: Annotated[
        Path | None, Option(metavar="FILE.xlsx", help=_("Write the case with its new quotas here."))
    ] = None,
) -> None:
    from .. import reports, studies

    case = open_to_plan(case_path, settings)
    case_out = case_out or _new_case_path(case.name, settings)
    check_workbook_name(case_out)
    settings = with_outputs_checked(settings, case.name, "transfers", [case_path], case_out)
    with progress_display() as progress:
        spare = spare_s(context, case, settings) + _CASE_WRITING_S
        study = studies.transfers(case, settings.options(), no_losers=no_losers, progress=progress, spare_s=spare)
    case_output = Output(case_out, lambda path: write_case(study.case, path, settings.lang))
    publish(reports.report(case, study), settings, case_output)


@with_settings
def fleet(
    context: Context,
    case_path: CasePath,
    settings: Settings,
    share: Annotated[
        float, Option("--share", parser=parse_share, metavar="SHARE", help=_("The share of the best catch to keep."))
    ] = 0.99,
) -> None:
    from .. import reports, studies

    case = open_to_plan(case_path, settings)
    settings = with_outputs_checked(settings, case.name, "fleet", [case_path])
    with progress_display() as progress:
        study = studies.fleet(
            case, settings.options(), share=share, progress=progress, spare_s=spare_s(context, case, settings)
        )
    publish(reports.report(case, study), settings)


@with_settings
def replan(
    context: Context,
    case_path: CasePath,
    plan_path: PlanPath,
    settings: Settings,
    first_day: Annotated[
        date, Option("--from", parser=parse_day, metavar="DATE", help=_("The first day that may change."))
    ],
    tolerance: Annotated[
        float,
        Option(parser=parse_share, metavar="SHARE", help=_("The share of the catch to give up for fewer changes.")),
    ] = 0.001,
) -> None:
    from .. import reports, studies

    case = open_to_plan(case_path, settings)
    plan = open_plan(plan_path, case).plan
    settings = with_outputs_checked(settings, case.name, "replan", [case_path, plan_path])
    with progress_display() as progress:
        spare = spare_s(context, case, settings)
        study = studies.replan(
            case, plan, first_day, settings.options(), tolerance=tolerance, progress=progress, spare_s=spare
        )
    publish(reports.report(case, study), settings)


@with_settings
def scenarios(
    context: Context,
    case_path: CasePath,
    settings: Settings,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help=_("Run on the Dask cluster at this address."))
    ] = None,
) -> None:
    from .. import reports, studies

    case = open_to_plan(case_path, settings)
    settings = with_outputs_checked(settings, case.name, "scenarios", [case_path])
    outcomes = studies.scenarios(
        case,
        settings.options(),
        scheduler=scheduler,
        on_outcome=lambda outcome: note(_("Done: {scenario}", scenario=outcome.title)),
        spare_s=spare_s(context, case, settings),
    )
    publish(reports.report(case, outcomes), settings)
    if any(outcome.failure for outcome in outcomes):
        raise Exit(NO_VALID_PLAN)
