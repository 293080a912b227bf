"""The ``check`` command, which replays a plan and names each rule that it breaks."""

from dataclasses import replace
from datetime import date
from functools import partial
from typing import Annotated

from typer import Exit, Option

from ..data.writing.saving import check_workbook_name
from ..language import _, nmsg
from ..model.case import Case
from ..model.history.history import place_of
from ..model.plan import Plan
from ..model.rules.replay import Replay, replay
from .arguments import CasePath, ChangedOrdersOut, HtmlOut, JsonOut, Lang, OrdersOut, PlanPath, WorkbookOut, parse_day
from .exit_status import NO_VALID_PLAN
from .files import Output, check_outputs, write_all
from .opening import open_case, open_plan
from .terminal import say, show, warn


def check(
    case_path: CasePath,
    plan_path: PlanPath = None,
    output: WorkbookOut = None,
    json: JsonOut = None,
    html: HtmlOut = None,
    stints_only: Annotated[
        bool,
        Option(
            "--stints-only", "--squid-only", help=_("Read only the stints, and ask whether a year fits around them.")
        ),
    ] = False,
    first_day: Annotated[
        date | None,
        Option(
            "--from",
            parser=parse_day,
            metavar="DATE",
            help=_("Take earlier days as history, with the catch in Actuals."),
        ),
    ] = None,
    orders: OrdersOut = None,
    changed_orders: ChangedOrdersOut = None,
    lang: Lang = None,
) -> None:
    from ..reports.document import Document
    from ..reports.json_report import write_check_json
    from ..studies import check as check_plan

    loaded = open_case(case_path, lang)
    case = loaded.case
    check_outputs([output, json, html, orders, changed_orders], [case_path, plan_path or case_path])
    check_workbook_name(output)
    saved = open_plan(loaded, case_path, plan_path)
    plan = saved.plan.stints_only() if stints_only else saved.plan
    if first_day and first_day != plan.frozen_before:
        plan = replace(plan, frozen_before=first_day, replaces=None)
    for fault in loaded.totals_without_until:
        warn(fault)
    _warn_of_unused_reports(case, plan)
    wants_drawing = bool(output or html or orders or changed_orders)
    checked = check_plan(case, plan, lay_out_again=wants_drawing)
    replayed = checked.replay

    outputs = [Output(json, partial(write_check_json, case, checked.plan, replayed))]
    if wants_drawing and replayed.valid:
        document = Document(case, checked.result())
        outputs += [Output(output, document.write_workbook), Output(html, document.write_html)]
        outputs += [Output(orders, document.write_orders)]
        outputs += [Output(changed_orders, partial(document.write_orders, changed_only=True))]
    written = write_all(*outputs)

    _show_figures(case, replayed, saved.catch_t)
    if replayed.valid:
        if checked.laid_out:
            say(_("The year was laid out again around the stints of: {vessels}.", vessels=", ".join(checked.laid_out)))
        say(_("The plan keeps every rule."), "green")
    else:
        _show_violations(replayed)
        if wants_drawing:
            say(_("A plan that breaks a rule is not drawn. Correct these rows and check it again."))
        elif not stints_only and replay(case, checked.plan.stints_only()).valid:
            say(_("Its stints keep the rules. Add -o NEW.xlsx to have the rows around them laid out again."))
    written.announce()
    if not replayed.valid:
        raise Exit(NO_VALID_PLAN)


def _warn_of_unused_reports(case: Case, plan: Plan) -> None:
    unused = [actual for actual in case.actuals if actual.last_day >= (plan.frozen_before or date.min)]
    if unused:
        warn(
            _(
                "{place}: The plan is replayed as it was saved, so these rows of Actuals are not used: {count:,d}. "
                "To count them, use status or replan.",
                place=place_of(unused[0]),
                count=len(unused),
            )
        )


def _show_figures(case: Case, replayed: Replay, saved_catch_t: float | None) -> None:
    from ..reports.cautions import forfeit_warning, overrun_warning, spare_days_warning
    from ..reports.tables import quota_table, species_table

    if overrun := overrun_warning(case, replayed):
        warn(overrun)
    show(quota_table(case, replayed))
    if case.other_fisheries:
        show(species_table(case, replayed))
    say(_("Catch: {catch:,.2f} t. Ground days: {days:,d}.", catch=replayed.catch_t, days=replayed.ground_days))
    if case.flexible_voyages:
        say(
            _(
                "Days at sea: {days:,d}, of them waiting: {waiting:,d}.",
                days=replayed.sea_days,
                waiting=replayed.waiting_days,
            )
        )
    if saved_catch_t is not None:
        change_t = round(replayed.catch_t - saved_catch_t, 2) or 0.0  # never -0.00
        say(_("Change in catch since the plan was saved: {change:+,.2f} t.", change=change_t))
    if case.has_prices:
        say(_("Margin: {margin:,.0f}.", margin=replayed.margin))
    for caution in (spare_days_warning(case, replayed), forfeit_warning(case, replayed)):
        if caution:
            warn(caution)


def _show_violations(replayed: Replay) -> None:
    count = len(replayed.violations)
    say(nmsg("The plan breaks the rules in {n} place:", "The plan breaks the rules in {n} places:", count), "red")
    for violation in replayed.violations:
        say(f"  {violation}")
