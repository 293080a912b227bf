"""Writes a ``Table`` in cells, and sizes its columns."""

from collections.abc import Sequence
from datetime import date

from openpyxl.formatting.rule import DataBarRule, FormulaRule
from openpyxl.styles import Border, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from ..palette import GAUGE, RULE, WHITE, text_on
from ..tables.table import Format, Row, Table, Value
from .canvas import BODY, HEADER, TOTAL, Canvas, Style, date_format, excel_format
from .text_size import line_count, row_height, text_width, words

_WIDEST_TEXT = 42
_WIDEST_LINE = 70
"""The limit for a column that holds whole lines of text."""
_SHORT_HEADER = 9
"""A header up to this wide stays on one line."""
_INDENT = 1.3
_PADDING = _INDENT + 1.2
_FILTER_BUTTON_PT = 14


def header_rows(table: Table) -> int:
    """Count the rows above the values: one for the headers, and one for their groups."""
    return int(table.has_header) + int(table.has_groups)


def _group_starts(table: Table) -> set[int]:
    """Return the columns that have a line on their left, because a new group starts there."""
    return {group.first for group in table.groups() if group.first > 0}


def _widest_texts(table: Table, column: int) -> set[str]:
    """Return enough of a column to size it by, without formatting every number in it."""
    if table.row_formats:
        return {table.text(row, column) for row in range(len(table.rows))}
    values = {row[column] for row in table.rows}
    samples: list[Value] = [value for value in values if isinstance(value, str)]
    numbers = [value for value in values if isinstance(value, int | float)]
    if numbers:
        samples += [min(numbers), max(numbers)]
    any_date = next((value for value in values if isinstance(value, date)), None)
    samples.append(any_date)
    return set(map(table.format_at(0, column).text, samples))


def _header_width(header: str) -> float:
    """Return the width of a header when it is broken into two lines at the best place."""
    one_line = text_width(header, bold=True)
    if one_line <= _SHORT_HEADER:
        return one_line
    pieces = words(header)
    widths = []
    for cut in range(len(pieces)):
        two_lines = "".join(pieces[:cut]).rstrip() + "\n" + "".join(pieces[cut:])
        widths.append(text_width(two_lines, bold=True))
    return min(widths, default=0.0)


def column_widths(table: Table) -> list[float]:
    """Make each column wide enough for every value, and for its header in two lines. Very long text wraps."""
    widths = []
    for index, column in enumerate(table.columns):
        value_widths = [text_width(text) for text in _widest_texts(table, index)]
        total_width = text_width(table.text(None, index), bold=True)
        narrowest = 12 if column.gauge else 2
        widest = _WIDEST_LINE if column.long else _WIDEST_TEXT
        needed = max(*value_widths, total_width, _header_width(column.header), narrowest)
        widths.append(min(widest, needed) + _PADDING)
    for group in table.groups():
        needed = min(_WIDEST_TEXT, _header_width(group.heading)) + 1
        lacking = needed - sum(widths[index] for index in group.columns)
        if lacking > 0:
            for index in group.columns:
                widths[index] += lacking / group.span
    return widths


def cell_style(base: Style, number_format: Format, numeric: bool, is_date: bool) -> Style:
    """Add to ``base`` the format and the alignment of a date, a number or a text."""
    if is_date:
        return base.but(excel_format=date_format())
    if numeric:  # the format keeps the margin, since LibreOffice drops an indent on the right at times
        return base.but(excel_format=excel_format(number_format, right_margin=base.indent > 0), align="right", indent=0)
    return base.but(excel_format="General")


def write_table(canvas: Canvas, table: Table, top: int, widths: Sequence[float], *, filtered: bool = False) -> int:
    """Write the header, rows and total from row ``top``, and return the first free row."""
    writer = _RowWriter(canvas, table, widths)
    first_row = top + header_rows(table)
    if table.has_header:
        _write_header(canvas, table, top, widths, filtered)
    for index, values in enumerate(table.rows):
        writer.write(first_row + index, index, values)
    row = first_row + len(table.rows)
    if table.rows:
        _add_column_rules(canvas, table, first_row, row - 1)
    if filtered:
        canvas.sheet.auto_filter.ref = f"A{first_row - 1}:{get_column_letter(len(table.columns))}{row - 1}"
    if table.total:
        if filtered:  # an empty row keeps the total out of Excel's sorting and filtering
            canvas.set_height(row, 4)
            row += 1
        writer.write(row, None, table.total)
        row += 1
    return row


def _add_column_rules(canvas: Canvas, table: Table, first_row: int, last_row: int) -> None:
    """Add the lines, the gauges and the drop-downs.

    Lines and gauges are conditional formats: empty cells need not be written, and sorting leaves them in place.
    """
    line = Side("thin", RULE)
    group_starts = _group_starts(table)
    for index, column in enumerate(table.columns):
        letter = get_column_letter(index + 1)
        cells = f"{letter}{first_row}:{letter}{last_row}"
        if column.gauge:
            rule = DataBarRule("num", 0, "num", 1, color=GAUGE, minLength=0, maxLength=100)
        else:
            rule = FormulaRule(["TRUE"], border=Border(bottom=line, left=line if index in group_starts else None))
        canvas.sheet.conditional_formatting.add(cells, rule)
        if column.choices:
            choices = DataValidation("list", '"' + ",".join(column.choices) + '"', allow_blank=True, sqref=cells)
            canvas.sheet.add_data_validation(choices)


def _write_group_headings(canvas: Canvas, table: Table, row: int, widths: Sequence[float]) -> None:
    lines = 1
    for group in table.groups():
        style = HEADER.but(align="center", left_line=WHITE if group.first > 0 else None)
        canvas.write(row, group.first + 1, group.heading, style, group.span)
        room = sum(widths[index] for index in group.columns)
        lines = max(lines, line_count(group.heading, room, bold=True))
    canvas.set_height(row, row_height(lines) + 2)


def _write_header(canvas: Canvas, table: Table, row: int, widths: Sequence[float], filtered: bool) -> None:
    if table.has_groups:
        _write_group_headings(canvas, table, row, widths)
        row += 1
    group_starts = _group_starts(table)
    lines = 1
    for index, column in enumerate(table.columns):
        style = HEADER.but(
            align="right" if column.numeric else "left",
            indent=1,
            at_top=filtered,  # Excel draws a filter's button in the bottom corner, so the text stays above it
            left_line=WHITE if index in group_starts else None,
        )
        canvas.write(row, index + 1, column.header, style)
        lines = max(lines, line_count(column.header, widths[index] - _INDENT, bold=True))
    canvas.set_height(row, row_height(lines) + (_FILTER_BUTTON_PT if filtered else 4))


class _RowWriter:
    """Writes one table's rows. As in ``Table``, a ``row_index`` of None stands for the total."""

    def __init__(self, canvas: Canvas, table: Table, widths: Sequence[float]) -> None:
        self._canvas = canvas
        self._table = table
        self._widths = widths
        self._styles: dict[tuple[int | None, int, bool], Style] = {}

    def _style(self, row_index: int | None, column_index: int, is_date: bool) -> Style:
        """Return a cell's style. It is worked out once for all the rows that share it."""
        table = self._table
        is_total = row_index is None
        if not is_total and not table.row_formats:
            row_index = 0  # every row has the style of the first
        key = (row_index, column_index, is_date)
        if key not in self._styles:
            column = table.columns[column_index]
            base = TOTAL if is_total else BODY
            style = cell_style(base.but(indent=1), table.format_at(row_index, column_index), column.numeric, is_date)
            if column.gauge and not is_total:  # the gauge takes the place of the rule that draws the other lines
                style = style.but(bottom_line=RULE)
            self._styles[key] = style
        return self._styles[key]

    def write(self, sheet_row: int, row_index: int | None, values: Row) -> None:
        is_total = row_index is None
        lines = 1
        for column_index, value in enumerate(values):
            if value is None and not is_total:  # the total's empty cells are written for their colour
                continue
            style = self._style(row_index, column_index, isinstance(value, date))
            if isinstance(value, str):
                if not style.indent:
                    style = style.but(indent=1)
                room = self._widths[column_index] - _INDENT
                if "\n" in value or text_width(value) > room - 1:
                    style = style.but(wrap=True)
                    lines = max(lines, line_count(value, room))
            elif isinstance(value, float) and abs(value) < 1e-6:
                value = 0.0  # what is left of subtracting equal catches would show as -0.0
            shade = self._table.columns[column_index].shade
            fill = shade(value) if shade and not is_total else None
            if fill:
                style = style.but(fill=fill, colour=text_on(fill))
            self._canvas.write(sheet_row, column_index + 1, value, style)
        if lines > 1:
            self._canvas.set_height(sheet_row, row_height(lines))
