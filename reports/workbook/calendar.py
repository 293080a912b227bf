"""Paints the fleet calendar, with a narrow column for each day, and a merged cell for each bar."""

import re
from collections.abc import Mapping, Sequence
from functools import cache

from ...model.case import Case
from ...model.result import Result
from ..legends import Swatch, kind_legend, place_legend
from ..palette import NAVY, WHITE, text_on
from ..tables import columns
from ..tables.table import Table
from ..timeline import Bar, bar_sums, months
from .canvas import BODY, HEADER, HEADING, Canvas, Style
from .printing import set_up_print
from .tables import column_widths, header_rows, write_table
from .text_size import PIXELS_PER_UNIT, line_count, row_height, text_width

_DAY_WIDTH = 3 / PIXELS_PER_UNIT
_LABEL_SIZE = 8
_LEGEND_SIZE = 9
_SWATCH_DAYS = 14
_PAGE_PT = 560
_TALLEST_LANE_PT = 80
"""A small fleet gets taller rows, so that it fills its printed page."""
_MOST_FROZEN_ROADS = 9
"""A longer legend goes under the fleet, or it would leave no room on the screen for the vessels."""


def paint_bar(canvas: Canvas, row: int, bar_columns: range, column_width: float, bar: Bar, line_colour: str) -> None:
    """Paint a bar across those columns, with the longest label that would not be cut, or with none."""
    room = len(bar_columns) * column_width - 0.6
    label = next((label for label in bar.labels if text_width(label, _LABEL_SIZE) <= room), None)
    style = _bar_style(bar.colour, line_colour)
    if bar.labels:  # a line sets stays apart, since two roads of one fishery may have one colour
        style = style.but(left_line=WHITE)
    canvas.write(row, bar_columns.start, _label_value(label), style, len(bar_columns))


def _label_value(label: str | None) -> str | int | None:
    """Turn a label of digits into a number, since Excel puts a warning mark on each cell that holds digits as text."""
    return int(label) if label and re.fullmatch("[1-9][0-9]?", label) else label


@cache
def _bar_style(colour: str, line_colour: str) -> Style:
    return Style(_LABEL_SIZE, colour=text_on(colour), fill=colour, align="center", bottom_line=line_colour)


def paint_calendar(
    canvas: Canvas, case: Case, result: Result, bars: Mapping[str, Sequence[Bar]], title: str
) -> dict[str, int]:
    """Paint the legends, a table of the vessels and the year to its right. Return each vessel's row."""
    table = _vessel_table(case, result, bars)
    widths = column_widths(table)
    new_year_column = len(widths) + 1
    canvas.set_widths(widths)
    canvas.set_width(new_year_column, _DAY_WIDTH, case.year_days)

    canvas.write(1, 1, title, HEADING.but(wrap=False), len(widths))
    row = _paint_legend(canvas, 1, new_year_column, case.year_days, kind_legend(case, [bars]))
    road_legend = place_legend(case, result.replay)
    roads_on_top = len(road_legend) <= _MOST_FROZEN_ROADS
    if roads_on_top:
        row = _paint_legend(canvas, row, new_year_column, case.year_days, road_legend)
    canvas.set_height(row, 6)

    header_row = row + 1
    # The table gets no filter, since Excel refuses to sort rows that have merged cells.
    free_row = write_table(canvas, table, header_row, widths)
    month_style = HEADER.but(align="center", left_line=WHITE)
    for month in months(case):
        canvas.write(header_row, new_year_column + month.first_day, month.name, month_style, month.days)
    vessel_rows = {vessel: row for row, vessel in enumerate(bars, header_row + header_rows(table))}
    for vessel, row in vessel_rows.items():
        lane_pt = min(_TALLEST_LANE_PT, _PAGE_PT / len(vessel_rows))
        canvas.underline(row, WHITE)
        canvas.set_height(row, max(canvas.row_height(row), lane_pt))
        for bar in bars[vessel]:
            start = new_year_column + bar.first_day
            paint_bar(canvas, row, range(start, start + bar.entry.days), _DAY_WIDTH, bar, WHITE)

    if not roads_on_top:
        _paint_legend(canvas, free_row + 1, new_year_column, case.year_days, road_legend)
    canvas.freeze(header_row, 1)
    set_up_print(canvas, case, title, landscape=True)
    return vessel_rows


def _vessel_table(case: Case, result: Result, bars: Mapping[str, Sequence[Bar]]) -> Table:
    header = [columns.vessel(), columns.enterprise(), columns.ground_days(), columns.catch()]
    rows = []
    for vessel in bars:
        ground_days, catch_t = bar_sums(bars[vessel])
        rows.append((vessel, case.vessels[vessel].enterprise, ground_days, catch_t))
    return Table("", header, rows, columns.total(header, result.ground_days, result.catch_t))


def _paint_legend(canvas: Canvas, row: int, left: int, year_days: int, legend: Sequence[Swatch]) -> int:
    """Paint the swatches in even columns across the year, and return the first free row.

    Widths are in days, since each day has a column.
    """
    if not legend:
        return row
    label_days = max(round((text_width(swatch.label, _LABEL_SIZE) + 1) / _DAY_WIDTH) for swatch in legend)
    meaning_days = max(round((text_width(swatch.meaning, _LEGEND_SIZE) + 3) / _DAY_WIDTH) for swatch in legend)
    swatch_days = max(_SWATCH_DAYS, label_days)
    item_days = swatch_days + meaning_days
    items_per_row = max(1, min(len(legend), year_days // item_days))
    slot_days = min(year_days // items_per_row, item_days + 6)
    text_days = slot_days - swatch_days

    text_style = BODY.but(size=_LEGEND_SIZE, colour=NAVY, wrap=True, indent=1)
    for first in range(0, len(legend), items_per_row):
        lines = 1
        for slot, swatch in enumerate(legend[first : first + items_per_row]):
            column = left + slot * slot_days
            canvas.write(row, column, _label_value(swatch.label), _bar_style(swatch.colour, WHITE), swatch_days)
            canvas.write(row, column + swatch_days, swatch.meaning, text_style, text_days)
            lines = max(lines, line_count(swatch.meaning, text_days * _DAY_WIDTH - 1, _LEGEND_SIZE))
        canvas.set_height(row, row_height(lines, _LEGEND_SIZE))
        canvas.underline(row, WHITE)
        row += 1
    return row
