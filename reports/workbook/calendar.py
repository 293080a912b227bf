"""The fleet calendar: a narrow column for each day, and a merged cell for each bar."""

import re
from collections.abc import Mapping, Sequence
from functools import cache

from ...language import _
from ...model.case import Case
from ...model.result import Result
from ..palette import NAVY, WHITE, text_on
from ..tables import columns
from ..tables.table import Table
from ..timeline import Bar, Swatch, bar_tally, kind_legend, months, place_legend
from .canvas import BODY, HEADER, HEADING, Canvas, Look
from .grid import column_widths, header_rows, write_table
from .measure import PIXELS_PER_UNIT, line_count, row_height, text_width
from .printing import set_up_print

_DAY_WIDTH = 3 / PIXELS_PER_UNIT
_LABEL_SIZE = 8
_SWATCH_DAYS = 14
_PAGE_PT, _TALLEST_PT = 560, 80
"""A small fleet gets taller rows, so that it fills its printed page."""
_MOST_FROZEN_ROADS = 9
"""A longer legend goes under the fleet, or it would leave no room on the screen for the vessels."""


def paint_bar(canvas: Canvas, row: int, columns: range, column_width: float, bar: Bar, line: str) -> None:
    """It takes the longest label that would not be cut, or none."""
    room = len(columns) * column_width - 0.6
    label = next((text for text in bar.labels if text_width(text, _LABEL_SIZE) <= room), None)
    look = _coloured(bar.colour, line)
    # Two roads of one fishery may have one colour.
    canvas.write(row, columns.start, _unflagged(label), look.but(left=WHITE) if bar.labels else look, len(columns))


def _unflagged(label: str | None) -> str | int | None:
    """Excel puts a warning mark on each cell that holds digits as text."""
    return int(label) if label and re.fullmatch("[1-9][0-9]?", label) else label


@cache
def _coloured(colour: str, line: str) -> Look:
    return Look(_LABEL_SIZE, colour=text_on(colour), fill=colour, align="center", bottom=line)


def paint_calendar(
    canvas: Canvas, case: Case, result: Result, bars: Mapping[str, Sequence[Bar]], title: str
) -> dict[str, int]:
    """Return each vessel's row."""
    table = _vessel_table(case, result, bars)
    widths = column_widths(table)
    for column, width in enumerate(widths, 1):
        canvas.set_width(column, width)
    left = len(widths) + 1
    canvas.set_width(left, _DAY_WIDTH, case.year_days)

    canvas.write(1, 1, title, HEADING.but(wrap=False), len(widths))
    top = _paint_legend(canvas, 1, left, case.year_days, kind_legend(case, [bars]))
    roads = place_legend(case, result.replay)
    frozen = len(roads) <= _MOST_FROZEN_ROADS
    top = _paint_legend(canvas, top, left, case.year_days, roads if frozen else [])
    canvas.set_height(top, 6)
    top += 1

    end = write_table(canvas, table, top, widths)  # no filter: Excel refuses to sort rows that have merged cells
    for month in months(case):
        canvas.write(top, left + month.first, month.name, HEADER.but(align="center", left=WHITE), month.days)
    rows = {vessel: top + header_rows(table) + index for index, vessel in enumerate(bars)}
    for vessel, row in rows.items():
        canvas.underline(row, WHITE)
        canvas.set_height(row, max(canvas.height(range(row, row + 1)), min(_TALLEST_PT, _PAGE_PT / len(rows))))
        for bar in bars[vessel]:
            paint_bar(canvas, row, range(left + bar.first, left + bar.first + bar.entry.days), _DAY_WIDTH, bar, WHITE)
    _paint_legend(canvas, end + 1, left, case.year_days, [] if frozen else roads)
    canvas.freeze(top, 1)
    set_up_print(canvas, case, title, landscape=True)
    return rows


def _vessel_table(case: Case, result: Result, bars: Mapping[str, Sequence[Bar]]) -> Table:
    rows = [(vessel, case.vessels[vessel].enterprise, *bar_tally(own)) for vessel, own in bars.items()]
    heads = [columns.vessel(), columns.enterprise(), columns.ground_days(), columns.catch()]
    return Table("", heads, rows, (_("Total"), None, result.ground_days, result.catch_t))


def _paint_legend(canvas: Canvas, row: int, left: int, days: int, legend: Sequence[Swatch]) -> int:
    """Swatches in even columns above the year. Return the first free row."""
    if not legend:
        return row
    swatch_days = max(_SWATCH_DAYS, *(round((text_width(s.label, _LABEL_SIZE) + 1) / _DAY_WIDTH) for s in legend))
    item_days = swatch_days + max(round((text_width(s.meaning, 9) + 3) / _DAY_WIDTH) for s in legend)
    across = max(1, min(len(legend), days // item_days))
    step = min(days // across, item_days + 6)
    for first in range(0, len(legend), across):
        lines = 1
        for place, swatch in enumerate(legend[first : first + across]):
            canvas.write(
                row, left + place * step, _unflagged(swatch.label), _coloured(swatch.colour, WHITE), swatch_days
            )
            meaning = BODY.but(size=9, colour=NAVY, wrap=True, indent=1)
            canvas.write(row, left + place * step + swatch_days, swatch.meaning, meaning, step - swatch_days)
            lines = max(lines, line_count(swatch.meaning, (step - swatch_days) * _DAY_WIDTH - 1, 9))
        canvas.set_height(row, row_height(lines, 9))
        canvas.underline(row, WHITE)
        row += 1
    return row
