"""Says what the report of a plan holds, and in which order."""

from dataclasses import replace

from ..data.tables.labels import RUN
from ..language import _, msg
from ..model.case import Case
from ..model.errors import UsageError
from ..model.result import Result
from ..model.revisions import changes_in
from .assumed import assumed_sections
from .baselines import baselines, how_baselines_differ
from .cautions import as_cautions, forfeit_warning, overrun_warning, spare_days_warning, stint_warnings
from .revision import against_approved, approved_section, changes_section, revision_name
from .sections import Block, Chart, Drawing, Headline, Medium, Paragraph, Section
from .stages import failure_warnings, how_it_was_made, paper_line
from .tables.accounts import account_tables
from .tables.allocation import allocation_table, compared_allocation_table
from .tables.comparison import comparison_tables
from .tables.explanation import shortfall_table, target_remark, worth_remark, worth_tables
from .tables.first_stage import first_stage_table
from .tables.months import MONTH_TOTAL_COLUMNS, fishery_month_table, month_table
from .tables.rates import rate_table, vessel_rate_table, vessels_differ
from .tables.roads import road_day_table, road_table
from .tables.run import run_table, stage_table
from .tables.schedule import schedule_table
from .tables.table import Table
from .tables.totals import quota_table, species_table, summary_table, zone_table
from .verdict import verdict
from .words import (
    floor_lines,
    method_name,
    plan_title,
    road_change_line,
    shortfall_lines,
    shortfall_remarks,
)

_SHORTFALLS_IN_SUMMARY = 3


def plan_sections(case: Case, result: Result, compare: bool, medium: Medium) -> list[Section]:
    """List a plan's sections, with the summary first. The page draws the roads, and leaves out the long tables."""
    replay = result.replay
    on_page = medium == "page"
    months = month_table(case, replay)

    summary = [*_findings(case, result), *_totals(case, result, months, on_page)]
    sections = [Section("summary", _("Summary"), summary, plan_title(case), one_page=True)]
    sections += _revision_sections(case, result)
    compared = baselines(result) if compare else []
    if compare:
        sections.append(Section("comparison", _("Comparison"), _comparison(case, result, on_page)))
    for dp in (result, *compared):
        if dp.first_stage:
            table = first_stage_table(case, dp)
            untitled = replace(table, title="")  # a sheet has a title of its own, and the page takes its one table's
            sections.append(Section("first-stage", _("First stage"), [table if on_page else untitled], table.title))
    sections.append(calendar_section())
    if on_page:
        sections.append(crowding_section())
        if compared:
            allocations = compared_allocation_table(case, [result, *compared])
            sections.append(Section("allocation", _("Allocation"), [allocations]))
    else:
        schedule = schedule_table(case, result)
        sections += [
            *_baseline_calendars(compared),
            Section("allocation", _("Allocation"), [allocation_table(case, replay)]),
            *_baseline_allocations(case, compared),
            Section("schedule", schedule.title, [schedule]),
            Section("roads", _("Roads"), [road_day_table(case, replay)]),
        ]
    sections += [
        Section("quotas", _("Quotas"), [quota_table(case, replay)]),
        Section("reasons", _("Reasons"), _reasons(case, result), _("What limits the catch")),
        Section("catch", _("Catch"), _catch(case, result, months), _("Catch by month and road")),
    ]
    if case.has_prices:
        sections.append(Section("money", _("Money"), account_tables(case, replay), _("Revenue, cost and margin")))
    sections.append(Section("cards", _("Cards"), [Drawing.CARDS], _("Vessel cards")))
    run: list[Block] = [run_table(result)]
    if result.stages:
        run.append(stage_table(result))
    if result.baseline is not None:
        run.append(Paragraph(" ".join([*how_baselines_differ(result), paper_line()])))
    if not on_page:
        sections.append(Section("rates", _("Daily rates"), [rate_table(case)]))
        if vessels_differ(case):
            sections.append(Section("vessel-rates", _("Vessel rates"), [vessel_rate_table(case)]))
        run.append(_editing_advice(schedule.title))
    sections.append(Section("run", str(RUN), run))
    return sections


def _revision_sections(case: Case, result: Result) -> list[Section]:
    """Give the sections that only a plan made from a date has."""
    plan = result.plan
    sections = []
    if plan.replaces is not None:
        sections.append(changes_section(case, plan, changes_in(plan)))
    if plan.frozen_before:
        sections += assumed_sections(case, result.history)
    if plan.approved and plan.revision > 1:
        sections.append(approved_section(case, plan.approved, result.replay, for_profit=result.for_profit))
    return sections


def revision_line(case: Case, result: Result) -> str:
    """Say which revision a plan is, and how it compares with the approved one. The text is empty for the first."""
    plan = result.plan
    if plan.revision == 1:
        return ""
    line = f"{revision_name(case, plan)}."
    if plan.approved:
        line += " " + against_approved(case, plan.approved, result.replay, for_profit=result.for_profit)
    return line


def _baseline_calendars(compared: list[Result]) -> list[Section]:
    names = _("DP calendar"), _("DP calendar, same limits")
    return [
        Section("calendar", name, [Drawing.CALENDAR], _("Fleet calendar") + f" · {method_name(dp)}", plan=dp)
        for name, dp in zip(names, compared, strict=False)
    ]


def _baseline_allocations(case: Case, compared: list[Result]) -> list[Section]:
    names = _("DP allocation"), _("DP allocation, same limits")
    return [
        Section("allocation", name, [_named_allocation(case, dp)]) for name, dp in zip(names, compared, strict=False)
    ]


def _named_allocation(case: Case, plan: Result) -> Table:
    table = allocation_table(case, plan.replay)
    return replace(table, title=f"{table.title} · {method_name(plan)}")


def calendar_section() -> Section:
    return Section("calendar", _("Calendar"), [Drawing.CALENDAR], _("Fleet calendar"))


def crowding_section() -> Section:
    return Section("roads", _("Roads"), [Drawing.CROWDING], _("Vessels on each road by day"))


def _findings(case: Case, result: Result) -> list[Block]:
    """Open the summary with the main figures, and say in words what falls short and what is proven."""
    blocks: list[Block] = [*as_cautions(overrun_warning(case, result.replay)), Headline(summary_table(case, result))]
    if revision := revision_line(case, result):
        blocks.append(Paragraph(revision))
    if result.history and (result.history.remarks or result.history.inferred):
        blocks += as_cautions(_("The reports leave some things open. See “{section}”.", section=_("Assumed")))
    blocks += as_cautions(*failure_warnings(result), spare_days_warning(case, result.replay))
    if shortfalls := _shortfalls_in_brief(case, result):
        blocks.append(Paragraph(shortfalls, title=_("What falls short, and why")))
    blocks += as_cautions(*stint_warnings(case), forfeit_warning(case, result.replay))
    if floors := _floors_in_brief(case, result):
        blocks.append(Paragraph(floors, title=_("Floors")))
    blocks.append(Paragraph(verdict(result, case), "verdict"))
    if made := how_it_was_made(result):
        blocks.append(Paragraph(made))
    if road_changes := road_change_line(case, result):
        blocks.append(Paragraph(road_changes))
    if case.note:
        blocks.append(Paragraph(case.note, "caution"))
    return blocks


def _shortfalls_in_brief(case: Case, result: Result) -> str:
    lines = [f"• {line}" for line in shortfall_lines(case, result)]
    if len(lines) > _SHORTFALLS_IN_SUMMARY:
        lines = lines[:_SHORTFALLS_IN_SUMMARY]
        lines.append(_("For the other quotas under target, see “{section}”.", section=_("Reasons")))
    return "\n".join(lines + shortfall_remarks(result))


def _floors_in_brief(case: Case, result: Result) -> str:
    lines = floor_lines(case, result)
    if len(lines) > _SHORTFALLS_IN_SUMMARY + 1:
        lines = lines[:_SHORTFALLS_IN_SUMMARY]
        lines.append(_("For the other floors, see “{section}”.", section=_("Reasons")))
    return "\n".join(lines)


def _totals(case: Case, result: Result, months: Table, on_page: bool) -> list[Block]:
    """Close the summary with the uptake by species and zone, and a chart of the months if anything is caught."""
    zones = zone_table(case, result.replay)
    charts = []
    if result.catch_t:
        charts.append(Chart(months, series=range(1, len(months.columns) - MONTH_TOTAL_COLUMNS)))
    if not case.other_fisheries:
        return [zones, *charts]
    species = species_table(case, result.replay)
    if on_page:  # there the chart stands beside the table before it
        return [species, *charts, zones]
    return [species, zones, *charts]


def _comparison(case: Case, result: Result, on_page: bool) -> list[Block]:
    if result.baseline is None:
        raise UsageError(msg("There is no DP plan to compare this plan with."))
    totals, *differences = comparison_tables(case, result)
    blocks: list[Block] = [totals]
    if not result.baseline.name:  # it is the DP, and not another plan of the user's
        blocks.append(Paragraph(" ".join([*how_baselines_differ(result), paper_line()])))
    if on_page:
        blocks.append(Drawing.SIDE_BY_SIDE)
    return [*blocks, *differences]


def _reasons(case: Case, result: Result) -> list[Block]:
    blocks: list[Block] = [shortfall_table(case, result) or Paragraph(target_remark(case, result))]
    if result.unmet_floors:
        blocks.append(Paragraph("\n".join(floor_lines(case, result)), title=_("Floors")))
    estimates = worth_tables(case, result.worth) if result.worth else []
    if estimates:
        blocks += [Paragraph(worth_remark(), "caution"), *estimates]
    return blocks


def _catch(case: Case, result: Result, months: Table) -> list[Block]:
    blocks: list[Block] = [months]
    if case.other_fisheries:
        blocks.append(fishery_month_table(case, result.replay))
    blocks.append(road_table(case, result.replay))
    return blocks


def _editing_advice(schedule_sheet: str) -> Paragraph:
    text = _(
        "This workbook holds figures, not formulas. After you edit the sheet “{schedule}”, run “trawlplan check” on "
        "the file, with “-o” to have it drawn again. The sheets after this one are the inputs, so “trawlplan solve” "
        "takes the file too.",
        schedule=schedule_sheet,
    )
    return Paragraph(text)
