"""Writes a command's document to the files asked for, and shows its gist."""

import time
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from typer import Context

from ..data.writing.saving import check_workbook_name
from ..language import _
from ..model.case import Case
from ..model.result import Result
from .arguments import Settings
from .files import Writer, check_outputs, default_name, write_all
from .terminal import say, show, warn

if TYPE_CHECKING:
    from ..reports.document import Document

_PAGE_IN_WORKBOOKS = 0.35
_WRITE_S_PER_VESSEL = 0.014
_WRITE_S_PER_WHOLE_YEAR = 0.05
"""With flexible voyages or other species, a vessel has three times the rows."""


def with_outputs_checked(settings: Settings, name: str, kind: str, inputs: list[Path], *more: Path | None) -> Settings:
    """Where no file is asked for, the workbook gets a name of its own."""
    if not (settings.output or settings.json or settings.html):
        settings = replace(settings, output=default_name(name, kind))
    check_outputs([settings.output, settings.json, settings.html, *more], inputs)
    check_workbook_name(settings.output)
    return settings


def spare_s(context: Context, case: Case, outputs: Settings) -> float:
    """The part of the time limit that is gone already or is needed for writing."""
    each_s = _WRITE_S_PER_WHOLE_YEAR if case.flexible_voyages or case.other_fisheries else _WRITE_S_PER_VESSEL
    workbooks = bool(outputs.output) + _PAGE_IN_WORKBOOKS * bool(outputs.html)
    return float(time.monotonic() - context.obj) + 0.2 + workbooks * (0.4 + each_s * len(case.vessels))


def _show_plan(case: Case, result: Result, compare: bool) -> None:
    from ..reports import tables, words

    if compare:
        for table in reversed(tables.comparison_tables(case, result)):
            show(table)
    else:
        show(tables.quota_table(case, result.replay))
        if case.other_fisheries:
            show(tables.species_table(case, result.replay))
        if lines := [*tables.shortfall_lines(case, result), *words.shortfall_remarks(result)]:
            say("\n".join(lines) + "\n")
        show(tables.summary_table(case, result))
        if baseline := result.baseline:
            gain = {
                "catch": baseline.catch_t,
                "gain": round(result.catch_t - baseline.catch_t, 1) or 0.0,
                "days": baseline.ground_days,
            }
            say(
                _(
                    "The paper's DP catches {catch:,.1f} t in {days:,d} ground days; this plan, {gain:+,.1f} t.",
                    **gain,
                )
            )
    for line in filter(None, [*words.floor_lines(case, result), words.road_change_line(case, result)]):
        say(line)
    say(tables.verdict(result, case))
    if forfeit := words.forfeit_warning(case, result.replay):
        warn(forfeit)


def _show_study(document: "Document") -> None:
    from ..reports.sections import Headline, Paragraph
    from ..reports.tables import Table

    for block in (block for section in document.study if section.in_terminal for block in section.blocks):
        if isinstance(block, Table | Headline):
            show(block if isinstance(block, Table) else block.table)
        elif isinstance(block, Paragraph):
            say("\n".join(filter(None, [block.title, block.text])) + "\n", "bold" if block.tone == "verdict" else "")


def publish(document: "Document", outputs: Settings, *more: Writer) -> None:
    tell = write_all(
        (outputs.json, document.write_json),
        (outputs.output, document.write_workbook),
        (outputs.html, document.write_html),
        *more,
    )
    if document.case and document.result:
        _show_plan(document.case, document.result, document.compare)
        say()
    _show_study(document)
    tell()
