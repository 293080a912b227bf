"""The ``transfers``, ``fleet``, ``replan`` and ``scenarios`` commands, which solve more than once."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Context, Exit, Option

from ..data import write_case
from ..data.writing.saving import check_workbook_name
from ..language import _
from .arguments import (
    CasePath,
    ChangedOrdersOut,
    FirstDay,
    OrdersOut,
    PlanPath,
    PlanSoFar,
    Settings,
    parse_share,
    with_settings,
)
from .exit_status import NO_VALID_PLAN
from .files import Output, default_name
from .opening import open_question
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
    plan_path: PlanSoFar = None,
    first_day: FirstDay = None,
) -> None:
    from .. import reports, studies

    case, plan, objective, inputs = open_question(case_path, plan_path, first_day, settings, needs_plan=False)
    options = replace(settings.options(), objective=objective)
    case_out = case_out or _new_case_path(case.name, settings)
    check_workbook_name(case_out)
    settings = with_outputs_checked(settings, case.name, "transfers", inputs, case_out)
    with progress_display() as progress:
        spare = spare_s(context, case, settings) + _CASE_WRITING_S
        study = studies.transfers(
            case, options, no_losers=no_losers, plan=plan, day=first_day, progress=progress, spare_s=spare
        )
    case_output = Output(case_out, lambda path: write_case(study.case, path, settings.lang))
    publish(reports.report(case, study), settings, case_output)


@with_settings
def fleet(
    context: Context,
    case_path: CasePath,
    settings: Settings,
    share: Annotated[
        float,
        Option(
            "--share", parser=parse_share, metavar="SHARE", help=_("The share of the best catch or margin to keep.")
        ),
    ] = 0.99,
    plan_path: PlanSoFar = None,
    first_day: FirstDay = None,
) -> None:
    from .. import reports, studies

    case, plan, objective, inputs = open_question(case_path, plan_path, first_day, settings, needs_plan=False)
    options = replace(settings.options(), objective=objective)
    settings = with_outputs_checked(settings, case.name, "fleet", inputs)
    with progress_display() as progress:
        study = studies.fleet(
            case,
            options,
            share=share,
            plan=plan,
            day=first_day,
            progress=progress,
            spare_s=spare_s(context, case, settings),
        )
    publish(reports.report(case, study), settings)


@with_settings
def replan(
    context: Context,
    case_path: CasePath,
    settings: Settings,
    plan_path: PlanPath = None,
    first_day: FirstDay = None,
    tolerance: Annotated[
        float,
        Option(
            parser=parse_share,
            metavar="SHARE",
            help=_("The share of the catch or margin to give up for fewer changes."),
        ),
    ] = 0.001,
    orders: OrdersOut = None,
    changed_orders: ChangedOrdersOut = None,
) -> None:
    from .. import reports, studies

    case, plan, objective, inputs = open_question(case_path, plan_path, first_day, settings, needs_plan=True)
    options = replace(settings.options(), objective=objective)
    settings = with_outputs_checked(settings, case.name, "replan", inputs, orders, changed_orders)
    with progress_display() as progress:
        spare = spare_s(context, case, settings)
        study = studies.replan(case, plan, first_day, options, tolerance=tolerance, progress=progress, spare_s=spare)
    document = reports.report(case, study)
    changed_output = Output(changed_orders, partial(document.write_orders, changed_only=True))
    publish(document, settings, Output(orders, document.write_orders), changed_output)


@with_settings
def scenarios(
    context: Context,
    case_path: CasePath,
    settings: Settings,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help=_("Run on the Dask cluster at this address."))
    ] = None,
    plan_path: PlanSoFar = None,
    first_day: FirstDay = None,
) -> None:
    from .. import reports, studies

    case, plan, objective, inputs = open_question(case_path, plan_path, first_day, settings, needs_plan=False)
    settings = with_outputs_checked(settings, case.name, "scenarios", inputs)
    outcomes = studies.scenarios(
        case,
        replace(settings.options(), objective=objective),
        plan=plan,
        day=first_day,
        scheduler=scheduler,
        on_outcome=lambda outcome: note(_("Done: {scenario}", scenario=outcome.title)),
        spare_s=spare_s(context, case, settings),
    )
    publish(reports.report(case, outcomes), settings)
    if any(outcome.failure for outcome in outcomes):
        raise Exit(NO_VALID_PLAN)
