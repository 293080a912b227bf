"""A ``Table`` in cells."""

from collections.abc import Sequence
from datetime import date

from openpyxl.formatting.rule import DataBarRule, FormulaRule
from openpyxl.styles import Border, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from ..palette import GAUGE, RULE, WHITE, text_on
from ..tables.table import Format, Row, Table, Value
from .canvas import BODY, HEADER, TOTAL, Canvas, Look, date_format, number_format
from .measure import line_count, row_height, text_width, words

_WIDEST_TEXT = 42
_WIDEST_LINE = 70
_SHORT_HEADER = 9
_INDENT = 1.3
_PADDING = _INDENT + 1.2
_FILTER_BUTTON_PT = 14


def header_rows(table: Table) -> int:
    return table.has_header + table.has_groups


def _group_starts(table: Table) -> set[int]:
    return {first for _group, first, _count in table.groups() if first}


def _widest_texts(table: Table, c: int) -> set[str]:
    """Enough of a column to size it by, without formatting every number in it."""
    if table.row_formats:
        return {table.text(r, c) for r in range(len(table.rows))}
    values = {row[c] for row in table.rows}
    numbers = [value for value in values if isinstance(value, int | float)]
    samples: list[Value] = [value for value in values if isinstance(value, str)]
    samples += [min(numbers), max(numbers)] if numbers else []
    samples.append(next((value for value in values if isinstance(value, date)), None))
    return set(map(table.format_at(0, c).text, samples))


def _in_two_lines(header: str) -> float:
    if (whole := text_width(header, bold=True)) <= _SHORT_HEADER:
        return whole
    parts = words(header)
    splits = ("".join(parts[:i]).rstrip() + "\n" + "".join(parts[i:]) for i in range(len(parts)))
    return min((text_width(split, bold=True) for split in splits), default=0.0)


def column_widths(table: Table) -> list[float]:
    """Wide enough for every value, and for the headers in two lines. Very long text wraps."""
    widths = []
    for c, column in enumerate(table.columns):
        needs = [*map(text_width, _widest_texts(table, c)), text_width(table.text(None, c), bold=True)]
        widest = _WIDEST_LINE if column.long else _WIDEST_TEXT
        widths.append(min(widest, max(*needs, _in_two_lines(column.header), 12 if column.gauge else 2)) + _PADDING)
    for group, first, count in table.groups():
        lacking = min(_WIDEST_TEXT, _in_two_lines(group)) + 1 - sum(widths[first : first + count])
        if lacking > 0:
            widths[first : first + count] = [width + lacking / count for width in widths[first : first + count]]
    return widths


def cell_look(base: Look, form: Format, numeric: bool, is_date: bool) -> Look:
    if numeric and not is_date:  # the format keeps the margin, since LibreOffice drops an indent on the right at times
        return base.but(number=number_format(form, margin=bool(base.indent)), align="right", indent=0)
    return base.but(number=date_format() if is_date else "General")


def write_table(canvas: Canvas, table: Table, top: int, widths: Sequence[float], *, filtered: bool = False) -> int:
    """Write the header, rows and total from row ``top``, and return the first free row."""
    writer = _RowWriter(canvas, table, widths)
    first = top + header_rows(table)
    if table.has_header:
        _write_header(canvas, table, top, widths, filtered)
    for index, values in enumerate(table.rows):
        writer.write(first + index, index, values)
    row = first + len(table.rows)
    if table.rows:
        _decorate(canvas, table, first, row - 1)
    if filtered:
        canvas.sheet.auto_filter.ref = f"A{first - 1}:{get_column_letter(len(table.columns))}{row - 1}"
    if table.total:
        if filtered:  # an empty row keeps the total out of Excel's sorting and filtering
            canvas.set_height(row, 4)
            row += 1
        writer.write(row, None, table.total)
        row += 1
    return row


def _decorate(canvas: Canvas, table: Table, first: int, last: int) -> None:
    """Lines and gauges are conditional formats: empty cells need not be written, and sorting leaves them in place."""
    line, starts = Side("thin", RULE), _group_starts(table)
    for c, column in enumerate(table.columns):
        cells = f"{get_column_letter(c + 1)}{first}:{get_column_letter(c + 1)}{last}"
        if column.gauge:
            rule = DataBarRule("num", 0, "num", 1, color=GAUGE, minLength=0, maxLength=100)
        else:
            rule = FormulaRule(["TRUE"], border=Border(bottom=line, left=line if c in starts else None))
        canvas.sheet.conditional_formatting.add(cells, rule)
        if column.choices:
            choices = DataValidation("list", '"' + ",".join(column.choices) + '"', allow_blank=True, sqref=cells)
            canvas.sheet.add_data_validation(choices)


def _write_header(canvas: Canvas, table: Table, top: int, widths: Sequence[float], filtered: bool) -> None:
    starts = _group_starts(table)
    if table.has_groups:
        lines = 1
        for group, first, count in table.groups():
            canvas.write(top, first + 1, group, HEADER.but(align="center", left=WHITE if first else None), count)
            lines = max(lines, line_count(group, sum(widths[first : first + count]), bold=True))
        canvas.set_height(top, row_height(lines) + 2)
        top += 1
    lines = 1
    for c, column in enumerate(table.columns):
        # Excel draws a filter's button in the bottom corner, so the text stays above it.
        look = HEADER.but(align="right" if column.numeric else "left", indent=1, top=filtered)
        canvas.write(top, c + 1, column.header, look.but(left=WHITE if c in starts else None))
        lines = max(lines, line_count(column.header, widths[c] - _INDENT, bold=True))
    canvas.set_height(top, row_height(lines) + (_FILTER_BUTTON_PT if filtered else 4))


class _RowWriter:
    def __init__(self, canvas: Canvas, table: Table, widths: Sequence[float]) -> None:
        self._canvas, self._table, self._widths = canvas, table, widths
        self._looks: dict[tuple[int, int | None, bool], Look] = {}

    def _look(self, index: int | None, c: int, is_date: bool) -> Look:
        table = self._table
        key = c, index if index is None or table.row_formats else 0, is_date
        if key not in self._looks:
            base = (TOTAL if index is None else BODY).but(indent=1)
            look = cell_look(base, table.format_at(index, c), table.columns[c].numeric, is_date)
            self._looks[key] = look.but(bottom=RULE) if table.columns[c].gauge and index is not None else look
        return self._looks[key]

    def write(self, row: int, index: int | None, values: Row) -> None:
        """Row ``index`` of the table, or its total for None."""
        lines = 1
        for c, value in enumerate(values):
            if value is None and index is not None:
                continue
            look, shade = self._look(index, c, isinstance(value, date)), self._table.columns[c].shade
            if isinstance(value, str):
                look = look if look.indent else look.but(indent=1)
                room = self._widths[c] - _INDENT
                if "\n" in value or text_width(value) > room - 1:
                    look, lines = look.but(wrap=True), max(lines, line_count(value, room))
            elif isinstance(value, float) and abs(value) < 1e-6:
                value = 0.0  # what is left of subtracting equal catches would show as -0.0
            if shade and index is not None and (fill := shade(value)):
                look = look.but(fill=fill, colour=text_on(fill))
            self._canvas.write(row, c + 1, value, look)
        if lines > 1:
            self._canvas.set_height(row, row_height(lines))
