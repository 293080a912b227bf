"""Writes a command's document to the files asked for, and shows its gist."""

import time
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from typer import Context

from ..data.writing.saving import check_workbook_name
from ..model.case import Case
from ..model.result import Result
from .arguments import Settings
from .files import Output, check_outputs, default_name, write_all
from .terminal import say, show, warn

if TYPE_CHECKING:
    from ..reports.document import Document

# These estimate how long the results take to write.
_FINISHING_S = 0.2
_WORKBOOK_S = 0.4
_WORKBOOK_S_PER_VESSEL = 0.014
_WORKBOOK_S_PER_WHOLE_YEAR = 0.05
"""With flexible voyages or other species, a vessel has three times the rows."""
_PAGE_SHARE_OF_WORKBOOK = 0.35
_COMPARISON_IN_WORKBOOKS = 1.4
"""A comparison has each DP's calendar and allocation too."""


def with_outputs_checked(settings: Settings, name: str, kind: str, inputs: list[Path], *more: Path | None) -> Settings:
    """Check the paths of the results, ``more`` among them. If none is asked for, ask for NAME-KIND.xlsx."""
    if not (settings.output or settings.json or settings.html):
        settings = replace(settings, output=default_name(name, kind))
    check_outputs([settings.output, settings.json, settings.html, *more], inputs)
    check_workbook_name(settings.output)
    return settings


def spare_s(context: Context, case: Case, settings: Settings, *, compare: bool = False) -> float:
    """Return the part of the time limit that is gone already or is needed for writing."""
    plans_whole_years = case.flexible_voyages or case.other_fisheries
    per_vessel_s = _WORKBOOK_S_PER_WHOLE_YEAR if plans_whole_years else _WORKBOOK_S_PER_VESSEL
    workbook_s = _WORKBOOK_S + per_vessel_s * len(case.vessels)
    if compare:
        workbook_s *= _COMPARISON_IN_WORKBOOKS
    writing_s = _FINISHING_S
    if settings.output:
        writing_s += workbook_s
    if settings.html:
        writing_s += _PAGE_SHARE_OF_WORKBOOK * workbook_s
    started: float = context.obj
    return time.monotonic() - started + writing_s


def _show_summary(case: Case, result: Result) -> None:
    from ..reports import tables, words
    from ..reports.baselines import gain_lines
    from ..reports.tables.first_stage import first_stage_table

    if result.first_stage:
        show(first_stage_table(case, result))
    show(tables.quota_table(case, result.replay))
    if case.other_fisheries:
        show(tables.species_table(case, result.replay))
    if lines := [*tables.shortfall_lines(case, result), *words.shortfall_remarks(result)]:
        say("\n".join(lines) + "\n")
    show(tables.summary_table(case, result))
    for line in gain_lines(result):
        say(line)


def _show_plan(case: Case, result: Result, compare: bool) -> None:
    from ..reports import cautions, stages, tables, words
    from ..reports.baselines import how_baselines_differ
    from ..reports.plan_sections import revision_line

    if overrun := cautions.overrun_warning(case, result.replay):
        warn(overrun)
    if compare:
        for table in reversed(tables.comparison_tables(case, result)):
            show(table)
        for sentence in how_baselines_differ(result):
            say(sentence)
    else:
        _show_summary(case, result)
    for line in [
        revision_line(case, result),
        *words.floor_lines(case, result),
        words.road_change_line(case, result),
        stages.how_it_was_made(result),
    ]:
        if line:
            say(line)
    say(tables.verdict(result, case))
    for failure in stages.failure_warnings(result):
        warn(failure)
    for caution in (cautions.spare_days_warning(case, result.replay), cautions.forfeit_warning(case, result.replay)):
        if caution:
            warn(caution)


def _show_study(document: "Document") -> None:
    from ..reports.assumed import assumed_sections
    from ..reports.sections import Headline, Paragraph
    from ..reports.tables import Table

    sections = {section.key: section for section in document.study if section.in_terminal}
    if document.case and document.result and document.result.history:
        sections |= {section.key: section for section in assumed_sections(document.case, document.result.history)}
    blocks = [block for section in sections.values() for block in section.blocks]
    for block in blocks:
        if isinstance(block, Table):
            show(block)
        elif isinstance(block, Headline):
            show(block.table)
        elif isinstance(block, Paragraph):
            text = "\n".join(part for part in (block.title, block.text) if part)
            say(text + "\n", "bold" if block.tone == "verdict" else "")


def publish(document: "Document", settings: Settings, *more: Output) -> None:
    """Write the files that the settings ask for, and ``more``. Then show the gist, and where the files went."""
    written = write_all(
        Output(settings.json, document.write_json),
        Output(settings.output, document.write_workbook),
        Output(settings.html, document.write_html),
        *more,
    )
    if document.case and document.result:
        _show_plan(document.case, document.result, document.compare)
        say()
    _show_study(document)
    written.announce()
