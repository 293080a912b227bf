"""A ``Table`` in cells."""

from collections.abc import Sequence
from datetime import date

from openpyxl.formatting.rule import DataBarRule
from openpyxl.utils import get_column_letter

from ..palette import GAUGE, RULE, WHITE, text_on
from ..tables.table import Format, Row, Table, Value
from .canvas import BODY, HEADER, TOTAL, Canvas, Look, date_format, number_format
from .measure import line_count, row_height, text_width

_WIDEST_TEXT = 42
_PADDING = 2.2
_FILTER_BUTTON = 2.0


def header_rows(table: Table) -> int:
    return table.has_header + table.has_groups


def column_widths(table: Table, filtered: bool = False) -> list[float]:
    """Wide enough for every value and for the header in two lines. Very long text wraps."""
    widths = []
    for c, column in enumerate(table.columns):
        if table.row_formats:
            texts = {table.text(r, c) for r in range(len(table.rows))}
        else:
            values = {row[c] for row in table.rows}
            numbers = [value for value in values if isinstance(value, int | float)]
            samples: list[Value] = [value for value in values if isinstance(value, str)]
            samples += [min(numbers), max(numbers)] if numbers else []
            samples += [next((value for value in values if isinstance(value, date)), None)]
            texts = set(map(table.format_at(0, c).text, samples))
        body = min(_WIDEST_TEXT, max(map(text_width, texts), default=0))
        words = column.header.split(" ")
        halves = min(text_width(" ".join(words[:i]) + "\n" + " ".join(words[i:]), bold=True) for i in range(len(words)))
        header = min(_WIDEST_TEXT, halves) + _FILTER_BUTTON * filtered
        widths.append(
            max(body, header, text_width(table.text(None, c), bold=True), 12 if column.gauge else 3) + _PADDING
        )
    for group, first, count in table.groups():
        longest_word = min(_WIDEST_TEXT, text_width(group.replace(" ", "\n"), bold=True))
        if (lacking := longest_word + _PADDING - sum(widths[first : first + count])) > 0:
            widths[first : first + count] = [width + lacking / count for width in widths[first : first + count]]
    return widths


def write_table(canvas: Canvas, table: Table, top: int, widths: Sequence[float], *, listing: bool = False) -> int:
    """Write the header, rows and total from row ``top``, and return the first free row.

    A ``listing`` has the sheet to itself: it gets a filter, and leaves the lines between its rows to the sheet's grid.
    """
    writer = _RowWriter(canvas, table, widths, listing)
    first = top + header_rows(table)
    if table.has_header:
        _write_header(canvas, table, top, widths, listing)
    for index, values in enumerate(table.rows):
        writer.write(first + index, index, values)
    row = first + len(table.rows)
    for c, column in enumerate(table.columns, 1):
        if column.gauge and table.rows:
            rule = DataBarRule("num", 0, "num", 1, color=GAUGE, minLength=0, maxLength=100)
            letter = get_column_letter(c)
            canvas.sheet.conditional_formatting.add(f"{letter}{first}:{letter}{row - 1}", rule)
    if listing:
        canvas.sheet.auto_filter.ref = f"A{first - 1}:{get_column_letter(len(table.columns))}{row - 1}"
    if table.total:
        if listing:  # an empty row keeps the total out of Excel's sorting and filtering
            canvas.set_height(row, 4)
            row += 1
        writer.write(row, None, table.total)
        row += 1
    return row


def _write_header(canvas: Canvas, table: Table, top: int, widths: Sequence[float], listing: bool) -> None:
    starts = _group_starts(table)
    if table.has_groups:
        lines = 1
        for group, first, count in table.groups():
            look = HEADER.but(align="center", left=WHITE if first in starts else None)
            canvas.write(top, first + 1, group, look, count)
            lines = max(lines, line_count(group, sum(widths[first : first + count]), bold=True))
        canvas.set_height(top, row_height(lines) + 2)
        top += 1
    lines = 1
    for c, column in enumerate(table.columns):
        # Excel draws a filter's button over the right end of the cell, so there the header keeps to the left.
        right = column.numeric and not listing
        indent = int(not right and _follows_number(table, c))
        look = HEADER.but(align="right" if right else "left", left=WHITE if c in starts else None, indent=indent)
        canvas.write(top, c + 1, column.header, look)
        lines = max(lines, line_count(column.header, widths[c] - _FILTER_BUTTON * listing - indent, bold=True))
    canvas.set_height(top, row_height(lines) + 4)


def _group_starts(table: Table) -> set[int]:
    return {first for _group, first, _count in table.groups() if first}


def _follows_number(table: Table, column: int) -> bool:
    """Text on the left would touch a number on the right of the cell before it."""
    return column > 0 and table.columns[column - 1].numeric and not table.columns[column].numeric


class _RowWriter:
    def __init__(self, canvas: Canvas, table: Table, widths: Sequence[float], listing: bool) -> None:
        self._canvas, self._table, self._widths, self._listing = canvas, table, widths, listing
        self._starts = _group_starts(table)
        self._looks: dict[tuple[int, int | None, bool], Look] = {}

    def _look(self, index: int | None, c: int, is_date: bool) -> Look:
        table = self._table
        key = c, index if index is None or table.row_formats else 0, is_date
        if key not in self._looks:
            base = TOTAL if index is None else BODY.but(bottom=None if self._listing else RULE)
            self._looks[key] = cell_look(base, table.format_at(index, c), table.columns[c].numeric, is_date).but(
                left=RULE if c in self._starts else None, indent=int(_follows_number(table, c))
            )
        return self._looks[key]

    def write(self, row: int, index: int | None, values: Row) -> None:
        lines = 1
        for c, value in enumerate(values):
            if value is None and self._listing and index is not None:
                continue
            column = self._table.columns[c]
            look = self._look(index, c, isinstance(value, date))
            if isinstance(value, str):
                if "\n" in value or text_width(value) > self._widths[c] - 1:
                    look, lines = look.but(wrap=True), max(lines, line_count(value, self._widths[c]))
            elif isinstance(value, float) and abs(value) < 1e-6:
                value = 0.0  # what is left of subtracting equal catches would show as -0.0
            if column.shade and index is not None and value is not None and (fill := column.shade(value)):
                look = look.but(fill=fill, colour=text_on(fill), align="center" if column.numeric else look.align)
            self._canvas.write(row, c + 1, value, look)
        if lines > 1:
            self._canvas.set_height(row, row_height(lines))


def cell_look(base: Look, form: Format, numeric: bool, is_date: bool) -> Look:
    number = date_format() if is_date else number_format(form) if numeric else "General"
    return base.but(number=number, align="right" if numeric else "left")
