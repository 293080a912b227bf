"""Writes the sheets that hold tables, text and charts, one block under another."""

from itertools import zip_longest
from typing import NamedTuple

from ...model.case import Case
from ..palette import NAVY, RULE, WARNING, WASH
from ..sections import Block, Chart, Curve, Headline, Paragraph, Section, YearLines
from ..tables.table import Table
from .canvas import BODY, HEADING, REMARK, TITLE, Canvas, Style, excel_format
from .printing import keep_together, needs_landscape, page_width, set_up_print, spread_across_pages
from .tables import column_widths, header_rows, write_table
from .text_size import text_width

_CHART_ROWS = 17
_HEADLINE_SIZE = 13
_GAP_PT = 9
_TONE_STYLES = {
    "verdict": BODY.but(size=11, bold=True, colour=NAVY, fill=WASH, indent=1),
    "caution": BODY.but(fill=WARNING, indent=1),
}


class Position(NamedTuple):
    """Where a table's first row of values, or a chart's corner, stands."""

    canvas: Canvas
    row: int


class ChartSpace(NamedTuple):
    """The cells that are left empty for a chart."""

    chart: Chart | Curve | YearLines
    position: Position
    rows: int
    columns: int


class SheetWriter:
    """Writes sections one after another, and remembers what the charts will need."""

    def __init__(self, case: Case | None) -> None:
        self._case = case
        self._table_positions: list[tuple[Table, Position]] = []
        self.chart_spaces: list[ChartSpace] = []

    def position_of(self, table: Table) -> Position:
        return next(position for written, position in self._table_positions if written is table)

    def write(self, canvas: Canvas, section: Section) -> None:
        first = section.blocks[0]
        if len(section.blocks) == 1 and isinstance(first, Table) and first.has_header and not first.note:
            self._write_single_table(canvas, first)
        else:
            self._write_blocks(canvas, section)

    def _write_single_table(self, canvas: Canvas, table: Table) -> None:
        """Write a table from the sheet's first row, with a filter and a frozen header."""
        widths = column_widths(table)
        canvas.set_widths(widths)
        write_table(canvas, table, 1, widths, filtered=True)
        self._table_positions.append((table, Position(canvas, 1 + header_rows(table))))
        canvas.freeze(header_rows(table), table.key_columns)
        set_up_print(canvas, self._case, table.title, landscape=needs_landscape(sum(widths)))
        may_start_page = [group.first for group in table.groups()] if table.has_groups else range(len(widths))
        spread_across_pages(canvas, widths, may_start_page, table.key_columns)

    def _write_blocks(self, canvas: Canvas, section: Section) -> None:
        """Write the section's title, and under it each block after a narrow empty row."""
        widths = _shared_widths(section)
        canvas.set_widths(widths)
        title = section.title or section.name
        row = _write_line(canvas, 1, widths, title, TITLE, padding=6)
        edges = [1]  # the title stays with the first block
        for block in section.blocks:
            canvas.set_height(row, _GAP_PT)
            row = self._write_block(canvas, row + 1, widths, block)
            edges.append(row)
        landscape = needs_landscape(sum(widths)) and not section.one_page
        set_up_print(canvas, self._case, title, landscape=landscape, one_page=section.one_page)
        if not section.one_page:
            keep_together(canvas, edges, sum(widths), landscape)

    def _write_block(self, canvas: Canvas, row: int, widths: list[float], block: Block) -> int:
        """Write a block from that row, and return the first free row."""
        if isinstance(block, Paragraph):
            return _write_paragraph(canvas, row, widths, block)
        if isinstance(block, Headline):
            return _write_headline(canvas, row, len(widths), block.table)
        if isinstance(block, Chart | Curve | YearLines):
            if isinstance(block, YearLines):
                row = _write_line(canvas, row, widths, block.title, HEADING)
                row = _write_line(canvas, row, widths, block.remark, REMARK)
            else:
                row = _write_line(canvas, row, widths, block.table.title, HEADING)
            self.chart_spaces.append(ChartSpace(block, Position(canvas, row), _CHART_ROWS, len(widths)))
            return row + _CHART_ROWS
        if isinstance(block, Table):
            row = _write_line(canvas, row, widths, block.title, HEADING)
            if block.rows:
                self._table_positions.append((block, Position(canvas, row + header_rows(block))))
                row = write_table(canvas, block, row, widths)
            return _write_line(canvas, row, widths, block.note, REMARK)
        raise TypeError(f"{block} needs a sheet of its own")


def _shared_widths(section: Section) -> list[float]:
    """Size the columns. Tables stand one under another, so each column takes the widest need.

    What is left of the page is shared out on a sheet of one page, and elsewhere becomes a last column for the text.
    """
    needs = []
    for block in section.blocks:
        if isinstance(block, Table) and block.rows:
            needs.append(column_widths(block))
        elif isinstance(block, Headline):
            needs.append(_headline_widths(block.table))
    widths = [max(column_needs) for column_needs in zip_longest(*needs, fillvalue=0.0)]
    headlines = [block.table for block in section.blocks if isinstance(block, Headline)]
    remarks = [remark for table in headlines for _name, _value, remark in table.text_rows()]
    if remarks:  # they run on over the columns to their right, which must be wide enough together
        widths[-1] += max(0.0, text_width("\n".join(remarks), REMARK.size) + 2 - sum(widths[2:]))
    if not widths:  # LibreOffice does not shrink a single column to fit the page
        return [page_width() / 2] * 2
    spare = page_width() - sum(widths)
    if section.one_page and spare > 0:
        return [width + spare / len(widths) for width in widths]
    return [*widths, spare] if spare > 3 else widths


def _headline_widths(table: Table) -> list[float]:
    """Size the names and the values. The remarks run on over the cells to their right."""
    names, values, _remarks = zip(*table.text_rows(), strict=True)
    name_width = text_width("\n".join(names), 11)
    value_width = text_width("\n".join(values), _HEADLINE_SIZE, bold=True)
    return [name_width + 3, value_width + 3, 12]


def _write_line(canvas: Canvas, row: int, widths: list[float], text: str, style: Style, padding: float = 4) -> int:
    """Write text across the sheet, unless it is empty, and return the first free row."""
    if not text:
        return row
    canvas.write_wrapped(row, text, style, len(widths), sum(widths), padding)
    return row + 1


def _write_paragraph(canvas: Canvas, row: int, widths: list[float], paragraph: Paragraph) -> int:
    """Write plain text with a row for each line, and any other tone as one coloured box."""
    row = _write_line(canvas, row, widths, paragraph.title, HEADING)
    if paragraph.tone != "plain":
        return _write_line(canvas, row, widths, paragraph.text, _TONE_STYLES[paragraph.tone], padding=8)
    for line in paragraph.text.split("\n"):
        row = _write_line(canvas, row, widths, line, BODY, padding=0)
    return row


def _write_headline(canvas: Canvas, top: int, column_count: int, table: Table) -> int:
    name_style = BODY.but(size=11, bottom_line=RULE, indent=1)
    value_style = name_style.but(size=_HEADLINE_SIZE, bold=True, colour=NAVY, align="right", indent=0)
    remark_style = REMARK.but(wrap=False, indent=1, bottom_line=RULE)
    for index, (name, value, remark) in enumerate(table.rows):
        row = top + index
        canvas.write(row, 1, name, name_style)
        canvas.write(row, 2, value, value_style.but(excel_format=excel_format(table.format_at(index, 1))))
        canvas.write(row, 3, remark, remark_style)
        for column in range(4, column_count + 1):  # empty cells carry the line on
            canvas.write(row, column, None, name_style)
        canvas.set_height(row, 21)
    return top + len(table.rows)
