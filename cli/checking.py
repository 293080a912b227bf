"""``check``."""

from dataclasses import replace
from datetime import date
from typing import Annotated

from typer import Exit, Option

from ..data.plan_reader import load_plan
from ..language import _, nmsg
from ..model.rules.replay import replay
from .arguments import CasePath, JsonOut, Lang, PlanPath, day
from .exit_status import NO_VALID_PLAN
from .files import check_outputs, open_case, write_all
from .terminal import say, show, warn


def check(
    case_path: CasePath,
    plan_path: PlanPath,
    json: JsonOut = None,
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
    from ..reports.json_report import write_check_json
    from ..reports.tables import quota_table, species_table
    from ..reports.words import forfeit_warning

    case = open_case(case_path, lang)
    check_outputs([json], [case_path, plan_path])
    plan, saved_t = load_plan(plan_path, case)
    plan = replace(plan.stints_only() if stints_only else plan, frozen_before=first_day or plan.frozen_before)
    replayed = replay(case, plan)
    tell = write_all((json, lambda path: write_check_json(case, plan, replayed, path)))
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
    if replayed.valid:
        say(_("The plan keeps every rule."), "green")
    else:
        count = len(replayed.violations)
        say(nmsg("The plan breaks the rules in {n} place:", "The plan breaks the rules in {n} places:", count), "red")
        for violation in replayed.violations:
            say(f"  {violation}")
        if not stints_only and replay(case, plan.stints_only()).valid:
            say(_("Its stints keep the rules, and only the rows around them do not. See --stints-only."))
    tell()
    if not replayed.valid:
        raise Exit(NO_VALID_PLAN)
