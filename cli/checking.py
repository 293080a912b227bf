"""``check``."""

from dataclasses import replace
from datetime import date
from functools import partial
from typing import Annotated

from typer import Exit, Option

from ..data.writing.saving import check_workbook_name
from ..language import _, nmsg
from ..model.rules.replay import replay
from .arguments import CasePath, HtmlOut, JsonOut, Lang, PlanPath, WorkbookOut, day
from .exit_status import NO_VALID_PLAN
from .files import Writer, check_outputs, open_case, open_plan, write_all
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
            "--from", parser=day, metavar="DATE", help=_("Take earlier days as history, with the catch in Actuals.")
        ),
    ] = None,
    lang: Lang = None,
) -> None:
    from ..reports.document import Document
    from ..reports.json_report import write_check_json
    from ..reports.tables import quota_table, species_table
    from ..reports.words import forfeit_warning
    from ..studies import check as check_plan

    case = open_case(case_path, lang)
    check_outputs([output, json, html], [case_path, plan_path])
    check_workbook_name(output)
    plan, saved_t, _warnings = open_plan(plan_path, case)
    plan = replace(plan.stints_only() if stints_only else plan, frozen_before=first_day or plan.frozen_before)
    checked = check_plan(case, plan, lay_out_again=bool(output or html))
    plan, replayed, laid_out = checked.plan, checked.replay, checked.laid_out
    writers: list[Writer] = [(json, partial(write_check_json, case, plan, replayed))]
    if (output or html) and replayed.valid:
        document = Document(case, checked.result())
        writers += [(output, document.write_workbook), (html, document.write_html)]
    tell = write_all(*writers)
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
    if saved_t is not None:
        change_t = round(replayed.catch_t - saved_t, 2) or 0.0
        say(_("Change in catch since the plan was saved: {change:+,.2f} t.", change=change_t))
    if case.has_prices:
        say(_("Margin: {margin:,.0f}.", margin=replayed.margin))
    if forfeit := forfeit_warning(case, replayed):
        warn(forfeit)
    if replayed.valid and laid_out:
        say(_("The year was laid out again around the stints of: {vessels}.", vessels=", ".join(laid_out)))
    if replayed.valid:
        say(_("The plan keeps every rule."), "green")
    else:
        count = len(replayed.violations)
        say(nmsg("The plan breaks the rules in {n} place:", "The plan breaks the rules in {n} places:", count), "red")
        for violation in replayed.violations:
            say(f"  {violation}")
        if output or html:
            say(_("A plan that breaks a rule is not drawn. Correct these rows and check it again."))
        elif not stints_only and replay(case, plan.stints_only()).valid:
            say(_("Its stints keep the rules. Add -o NEW.xlsx to have the rows around them laid out again."))
    tell()
    if not replayed.valid:
        raise Exit(NO_VALID_PLAN)
