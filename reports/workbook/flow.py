"""Sheets of tables, text and charts."""

from itertools import zip_longest
from typing import NamedTuple

from ...model.case import Case
from ..palette import NAVY, RULE, WARNING, WASH
from ..sections import Block, Chart, Curve, Headline, Paragraph, Section
from ..tables.table import Table
from .canvas import BODY, HEADING, REMARK, TITLE, Canvas, Look, number_format
from .grid import column_widths, header_rows, write_table
from .measure import text_width
from .printing import keep_together, needs_landscape, page_width, set_up_print, spread_across_pages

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
    chart: Chart | Curve
    place: Place
    rows: int
    columns: int


class Flow:
    """Writes sections one after another, and remembers what the charts will need."""

    def __init__(self, case: Case | None) -> None:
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
        canvas.freeze(header_rows(table), table.naming)
        set_up_print(canvas, self._case, table.title, landscape=needs_landscape(sum(widths)))
        starts = [first for _group, first, _count in table.groups()] if table.has_groups else range(len(widths))
        spread_across_pages(canvas, widths, starts, table.naming)

    def _document(self, canvas: Canvas, section: Section) -> None:
        widths = _shared_widths(section)
        for column, width in enumerate(widths, 1):
            canvas.set_width(column, width)
        title = section.title or section.name
        canvas.write_wrapped(1, title, TITLE, len(widths), sum(widths), padding=6)
        edges = [2]
        for block in section.blocks:
            canvas.set_height(edges[-1], 9)
            edges.append(self._block(canvas, block, edges[-1] + 1, widths))
        landscape = needs_landscape(sum(widths)) and not section.one_page
        set_up_print(canvas, self._case, title, landscape=landscape, one_page=section.one_page)
        if not section.one_page:
            keep_together(canvas, [1, *edges[1:]], sum(widths), landscape)

    def _block(self, canvas: Canvas, block: Block, row: int, widths: list[float]) -> int:
        """Return the first free row."""

        def line(text: str, look: Look, padding: float = 4) -> None:
            nonlocal row
            if text:
                canvas.write_wrapped(row, text, look, len(widths), sum(widths), padding)
                row += 1

        if isinstance(block, Paragraph):
            line(block.title, HEADING)
            for text in block.text.split("\n") if block.tone == "plain" else [block.text]:
                line(text, _TONES[block.tone], padding=0 if block.tone == "plain" else 8)
        elif isinstance(block, Headline):
            row = _write_headline(canvas, block.table, row, len(widths))
        elif isinstance(block, Chart | Curve):
            line(block.table.title, HEADING)
            self.charts.append(ChartSpace(block, Place(canvas, row), _CHART_ROWS, len(widths)))
            row += _CHART_ROWS
        elif isinstance(block, Table):
            line(block.title, HEADING)
            if block.rows:
                self._places.append((block, Place(canvas, row + header_rows(block))))
                row = write_table(canvas, block, row, widths)
            line(block.note, REMARK)
        else:
            raise TypeError(f"{block} needs a sheet of its own")
        return row


def _shared_widths(section: Section) -> list[float]:
    """Tables stand one under another, so each column takes the widest; a last one fills the page for the text."""
    each = [column_widths(block) for block in section.blocks if isinstance(block, Table) and block.rows]
    for table in (block.table for block in section.blocks if isinstance(block, Headline)):
        names, values, _remarks = zip(*table.text_rows(), strict=True)
        each.append([text_width("\n".join(names), 11) + 3, text_width("\n".join(values), _HEADLINE_SIZE, True) + 3, 12])
    widths = [max(column) for column in zip_longest(*each, fillvalue=0.0)]
    spare = page_width() - sum(widths)
    if section.one_page and spare > 0:
        return [width + spare / len(widths) for width in widths]
    return [*widths, spare] if spare > 3 else widths


def _write_headline(canvas: Canvas, table: Table, top: int, columns: int) -> int:
    line = BODY.but(size=11, bottom=RULE, indent=1)
    for index, (name, value, remark) in enumerate(table.rows):
        row, number = top + index, number_format(table.format_at(index, 1))
        canvas.write(row, 1, name, line)
        canvas.write(
            row, 2, value, line.but(size=_HEADLINE_SIZE, bold=True, colour=NAVY, align="right", indent=0, number=number)
        )
        canvas.write(row, 3, remark, REMARK.but(wrap=False, indent=1, bottom=RULE))
        for column in range(4, columns + 1):
            canvas.write(row, column, None, line)
        canvas.set_height(row, 21)
    return top + len(table.rows)
