"""What a report holds, in order. Each section is a sheet of the workbook and a chapter of the page."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

from ..data.tables.labels import RUN
from ..language import _, msg
from ..model.case import Case
from ..model.errors import UsageError
from ..model.result import Result
from .tables.comparison import comparison_tables
from .tables.explanation import shortfall_table, target_remark, worth_remark, worth_tables
from .tables.fleet import allocation_table, road_day_table, road_table
from .tables.rates import rate_table, vessel_rate_table, vessels_differ
from .tables.run import run_table
from .tables.schedule import schedule_table
from .tables.table import Table
from .tables.totals import fishery_month_table, month_table, quota_table, species_table, summary_table, zone_table
from .verdict import verdict
from .words import floor_lines, forfeit_warning, plan_title, road_change_line, shortfall_lines, shortfall_remarks

_SHORTFALLS_IN_SUMMARY = 3


@dataclass(frozen=True)
class Paragraph:
    text: str
    tone: Literal["plain", "verdict", "caution"] = "plain"
    title: str = ""


@dataclass(frozen=True)
class Headline:
    """A table of name, value and remark, shown large."""

    table: Table


@dataclass(frozen=True)
class Chart:
    """Stacked columns: one for each row of ``table``, named by its first cell, with a layer for each of ``series``.

    The workbook's chart is native and reads its cells, so the same table must stand in some section.
    """

    table: Table
    series: Sequence[int]


@dataclass(frozen=True)
class Curve:
    """A line through a table's second column against its first. The table must stand in some section too."""

    table: Table
    dots: int | None = None
    """A column that is drawn beside the line, as dots."""
    ends: tuple[int, int] | None = None
    """The columns with the ends of each dot's interval."""


class Drawing(StrEnum):
    """A picture of the year. Each has a painter in ``workbook`` or a macro in ``templates/drawings.html``, or both."""

    CALENDAR = "calendar"
    CARDS = "cards"
    CROWDING = "crowding"
    SIDE_BY_SIDE = "side_by_side"


Block = Table | Paragraph | Headline | Chart | Curve | Drawing


@dataclass(frozen=True)
class Section:
    key: str
    """The chapter's anchor on the page."""
    name: str
    """The sheet's name: 31 characters at most."""
    blocks: Sequence[Block]
    title: str = ""
    one_page: bool = False
    in_terminal: bool = True


def drawn_sections() -> list[Section]:
    return [
        Section("calendar", _("Calendar"), [Drawing.CALENDAR], _("Fleet calendar")),
        Section("roads", _("Roads"), [Drawing.CROWDING], _("Vessels on each road by day")),
    ]


def sections(case: Case, result: Result, compare: bool, medium: Literal["workbook", "page"]) -> list[Section]:
    """A sheet with a single table starts at its header and gets a filter."""
    replay, on_page = result.replay, medium == "page"
    months = month_table(case, replay)
    by_fishery = [fishery_month_table(case, replay)] if case.other_fisheries else []
    found = [Section("summary", _("Summary"), _summary(case, result, months, on_page), plan_title(case), one_page=True)]
    if compare:
        found.append(Section("comparison", _("Comparison"), _comparison(case, result, on_page)))
    found += drawn_sections()[: 1 + on_page]
    if not on_page:
        schedule = schedule_table(case, result)
        found += [
            Section("allocation", _("Allocation"), [allocation_table(case, replay)]),
            Section("schedule", schedule.title, [schedule]),
            Section("roads", _("Roads"), [road_day_table(case, replay)]),
        ]
    found += [
        Section("quotas", _("Quotas"), [quota_table(case, replay)]),
        Section("reasons", _("Reasons"), _reasons(case, result), _("What limits the catch")),
        Section("catch", _("Catch"), [months, *by_fishery, road_table(case, replay)], _("Catch by month and road")),
        Section("cards", _("Cards"), [Drawing.CARDS], _("Vessel cards")),
    ]
    if on_page:
        return [*found, Section("run", str(RUN), [run_table(result)])]
    editing = _(
        "This workbook holds figures, not formulas. After you edit the sheet “{schedule}”, run “trawlplan check” on "
        "the file, with “-o” to have it drawn again. The sheets after this one are the inputs, so “trawlplan solve” "
        "takes the file too.",
        schedule=schedule.title,
    )
    return [
        *found,
        Section("rates", _("Daily rates"), [rate_table(case)]),
        *([Section("vessel-rates", _("Vessel rates"), [vessel_rate_table(case)])] if vessels_differ(case) else []),
        Section("run", str(RUN), [run_table(result), Paragraph(editing)]),
    ]


def _summary(case: Case, result: Result, months: Table, on_page: bool) -> list[Block]:
    lines = [f"• {line}" for line in shortfall_lines(case, result)]
    if len(lines) > _SHORTFALLS_IN_SUMMARY:
        rest = _("For the other quotas under target, see “{section}”.", section=_("Reasons"))
        lines = [*lines[:_SHORTFALLS_IN_SUMMARY], rest]
    lines += shortfall_remarks(result)
    floors = floor_lines(case, result)
    if len(floors) > _SHORTFALLS_IN_SUMMARY + 1:
        floors = [*floors[:_SHORTFALLS_IN_SUMMARY], _("For the other floors, see “{section}”.", section=_("Reasons"))]
    zones = zone_table(case, result.replay)
    chart = [Chart(months, range(1, len(months.columns) - 2))] if result.catch_t else []
    totals: list[Block] = [zones, *chart]
    if case.other_fisheries:  # on the page the chart stands beside the table before it
        totals = [species_table(case, result.replay), *([*chart, zones] if on_page else totals)]
    return [
        Headline(summary_table(case, result)),
        *([Paragraph("\n".join(lines), title=_("What falls short, and why"))] if lines else []),
        *([Paragraph(forfeit, "caution")] if (forfeit := forfeit_warning(case, result.replay)) else []),
        *([Paragraph("\n".join(floors), title=_("Floors"))] if floors else []),
        Paragraph(verdict(result, case), "verdict"),
        *([Paragraph(steady)] if (steady := road_change_line(case, result)) else []),
        *([Paragraph(case.note, "caution")] if case.note else []),
        *totals,
    ]


def _comparison(case: Case, result: Result, on_page: bool) -> list[Block]:
    if result.baseline is None:
        raise UsageError(msg("There is no DP plan to compare this plan with."))
    totals, *differences = comparison_tables(case, result)
    return [totals, *([Drawing.SIDE_BY_SIDE] if on_page else []), *differences]


def _reasons(case: Case, result: Result) -> list[Block]:
    blocks: list[Block] = [shortfall_table(case, result) or Paragraph(target_remark(case, result))]
    if result.unmet_floors:
        blocks.append(Paragraph("\n".join(floor_lines(case, result)), title=_("Floors")))
    if result.worth and (tables := worth_tables(case, result.worth)):
        blocks += [Paragraph(worth_remark(), "caution"), *tables]
    return blocks
