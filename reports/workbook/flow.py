"""Sheets of tables, text and charts."""

import math
from itertools import zip_longest
from typing import NamedTuple

from openpyxl.worksheet.pagebreak import Break

from ...model.case import Case
from ..palette import NAVY, RULE, WARNING, WASH
from ..sections import Chart, Headline, Paragraph, Section
from ..tables.table import Table
from .canvas import BODY, HEADING, REMARK, TITLE, Canvas, number_format
from .grid import column_widths, header_rows, write_table
from .measure import text_width

_PORTRAIT_WIDTH = 100
"""What A4 holds upright at full size, in units of column width."""
_WIDEST_UPRIGHT, _WIDEST_PAGE = 145, 290
"""What it holds upright, and on its side, before the text gets too small."""
_LONG_TABLE = 40
_CHART_ROWS = 17
_HEADLINE_SIZE = 13
_TONES = {
    "plain": BODY,
    "verdict": BODY.but(size=11, bold=True, colour=NAVY, fill=WASH, indent=1),
    "caution": BODY.but(fill=WARNING, indent=1),
}


class Place(NamedTuple):
    """Where a table's first row of values, or a chart's corner, stands."""

    canvas: Canvas
    row: int


class ChartSpace(NamedTuple):
    chart: Chart
    place: Place
    rows: int
    columns: int


class Flow:
    """Writes sections one after another, and remembers what the charts will need."""

    def __init__(self, case: Case) -> None:
        self._case = case
        self._places: list[tuple[Table, Place]] = []
        self.charts: list[ChartSpace] = []

    def place_of(self, table: Table) -> Place:
        return next(place for placed, place in self._places if placed is table)

    def write(self, canvas: Canvas, section: Section) -> None:
        first = section.blocks[0]
        if len(section.blocks) == 1 and isinstance(first, Table) and first.has_header and not first.note:
            self._listing(canvas, first)
        else:
            self._document(canvas, section)

    def _listing(self, canvas: Canvas, table: Table) -> None:
        widths = column_widths(table)
        for column, width in enumerate(widths, 1):
            canvas.set_width(column, width)
        write_table(canvas, table, 1, widths, filtered=True)
        self._places.append((table, Place(canvas, 1 + header_rows(table))))
        canvas.freeze(header_rows(table), 1)
        pages = math.ceil(sum(widths) / _WIDEST_PAGE)
        if pages > 1:
            canvas.sheet.print_title_cols = "A:A"
        canvas.set_up_print(self._case, table.title, landscape=sum(widths) > _WIDEST_UPRIGHT, pages_wide=pages)

    def _document(self, canvas: Canvas, section: Section) -> None:
        widths = _shared_widths(section)
        for column, width in enumerate(widths, 1):
            canvas.set_width(column, width)
        across, title = (len(widths), sum(widths)), section.title or section.name
        canvas.write_wrapped(1, title, TITLE, *across, padding=6)
        row = 2
        for block in section.blocks:
            canvas.set_height(row, 9)
            row += 1
            if isinstance(block, Paragraph):
                if block.title:
                    canvas.write_wrapped(row, block.title, HEADING, *across, padding=4)
                    row += 1
                canvas.write_wrapped(row, block.text, _TONES[block.tone], *across, padding=8)
                row += 1
            elif isinstance(block, Headline):
                row = _write_headline(canvas, block.table, row, len(widths))
            elif isinstance(block, Chart):
                canvas.write_wrapped(row, block.table.title, HEADING, *across, padding=4)
                self.charts.append(ChartSpace(block, Place(canvas, row + 1), _CHART_ROWS, len(widths)))
                row += 1 + _CHART_ROWS
            elif isinstance(block, Table):
                if min(len(block.rows), 2 * row) > _LONG_TABLE and not section.one_page:
                    canvas.sheet.row_breaks.append(Break(row - 1))
                canvas.write_wrapped(row, block.title, HEADING, *across, padding=4)
                row += 1
                if block.rows:
                    self._places.append((block, Place(canvas, row + header_rows(block))))
                    row = write_table(canvas, block, row, widths)
                if block.note:
                    canvas.write_wrapped(row, block.note, REMARK, *across, padding=2)
                    row += 1
            else:
                raise TypeError(f"{block} needs a sheet of its own")
        landscape = sum(widths) > _WIDEST_UPRIGHT and not section.one_page
        canvas.set_up_print(self._case, title, landscape=landscape, one_page=section.one_page)


def _shared_widths(section: Section) -> list[float]:
    """Tables stand one under another, so each column takes the widest; a last one fills the page for the text."""
    each = [column_widths(block) for block in section.blocks if isinstance(block, Table) and block.rows]
    for table in (block.table for block in section.blocks if isinstance(block, Headline)):
        names, values, _remarks = zip(*table.text_rows(), strict=True)
        each.append([text_width("\n".join(names), 11) + 3, text_width("\n".join(values), _HEADLINE_SIZE, True) + 3, 12])
    widths = [max(column) for column in zip_longest(*each, fillvalue=0.0)]
    spare = _PORTRAIT_WIDTH - sum(widths)
    if section.one_page and spare > 0:
        return [width + spare / len(widths) for width in widths]
    return [*widths, spare] if spare > 3 else widths


def _write_headline(canvas: Canvas, table: Table, top: int, columns: int) -> int:
    line = BODY.but(size=11, bottom=RULE)
    for index, (name, value, remark) in enumerate(table.rows):
        row, number = top + index, number_format(table.format_at(index, 1))
        canvas.write(row, 1, name, line)
        canvas.write(row, 2, value, line.but(size=_HEADLINE_SIZE, bold=True, colour=NAVY, align="right", number=number))
        canvas.write(row, 3, remark, REMARK.but(wrap=False, indent=1, bottom=RULE))
        for column in range(4, columns + 1):
            canvas.write(row, column, None, line)
        canvas.set_height(row, 21)
    return top + len(table.rows)
