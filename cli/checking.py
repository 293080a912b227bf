"""The ``check`` command, which replays a plan and names each rule that it breaks."""

from dataclasses import replace
from datetime import date
from functools import partial
from typing import Annotated

from typer import Exit, Option

from ..data.writing.saving import check_workbook_name
from ..language import _, nmsg
from ..model.case import Case
from ..model.rules.replay import Replay, replay
from .arguments import CasePath, HtmlOut, JsonOut, Lang, PlanPath, WorkbookOut, parse_day
from .exit_status import NO_VALID_PLAN
from .files import Output, check_outputs, open_case, open_plan, write_all
from .terminal import say, show, warn


def check(
    case_path: CasePath,
    plan_path: PlanPath,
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
    lang: Lang = None,
) -> None:
    from ..reports.document import Document
    from ..reports.json_report import write_check_json
    from ..studies import check as check_plan

    case = open_case(case_path, lang)
    check_outputs([output, json, html], [case_path, plan_path])
    check_workbook_name(output)
    saved = open_plan(plan_path, case)
    plan = saved.plan.stints_only() if stints_only else saved.plan
    if first_day:
        plan = replace(plan, frozen_before=first_day)
    wants_drawing = bool(output or html)
    checked = check_plan(case, plan, lay_out_again=wants_drawing)
    replayed = checked.replay

    outputs = [Output(json, partial(write_check_json, case, checked.plan, replayed))]
    if wants_drawing and replayed.valid:
        document = Document(case, checked.result())
        outputs += [Output(output, document.write_workbook), Output(html, document.write_html)]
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


def _show_figures(case: Case, replayed: Replay, saved_catch_t: float | None) -> None:
    from ..reports.tables import quota_table, species_table
    from ..reports.words import forfeit_warning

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
    if forfeit := forfeit_warning(case, replayed):
        warn(forfeit)


def _show_violations(replayed: Replay) -> None:
    count = len(replayed.violations)
    say(nmsg("The plan breaks the rules in {n} place:", "The plan breaks the rules in {n} places:", count), "red")
    for violation in replayed.violations:
        say(f"  {violation}")
