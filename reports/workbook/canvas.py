"""Wraps a worksheet so that it is quick to write on, and defines the styles of its cells."""

from collections.abc import Sequence
from copy import copy
from typing import Any, Literal, NamedTuple

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.dimensions import ColumnDimension
from openpyxl.worksheet.hyperlink import Hyperlink

from ...data.writing.cells import put
from ...language import current_language
from ..palette import INK, MUTED, NAVY, WASH, WHITE
from ..tables.table import Format, Value
from .text_size import BODY_SIZE, TALLEST_ROW_PT, line_count, row_height


class Style(NamedTuple):
    """A cell's style. The borders are given by their colours."""

    size: float = BODY_SIZE
    bold: bool = False
    colour: str = INK
    fill: str | None = None
    align: Literal["left", "center", "right"] = "left"
    at_top: bool = False
    """Whether the text stands at the top of the cell, and not in its middle."""
    wrap: bool = False
    indent: int = 0
    excel_format: str = "General"
    bottom_line: str | None = None
    left_line: str | None = None

    def but(self, **changes: Any) -> "Style":
        """Return this style with some fields changed."""
        return self._replace(**changes)


BODY = Style()
TITLE = Style(size=16, bold=True, colour=NAVY, wrap=True)
HEADING = Style(size=12, bold=True, colour=NAVY, wrap=True)
REMARK = Style(colour=MUTED, wrap=True)
HEADER = Style(bold=True, colour=WHITE, fill=NAVY, wrap=True)
TOTAL = Style(bold=True, fill=WASH)


def excel_format(number_format: Format, right_margin: bool = False) -> str:
    """Translate a format into Excel's code for it."""
    code = "#,##0" if number_format.grouped else "0"
    if number_format.decimals:
        code += "." + "0" * number_format.decimals
    if number_format.percent:
        code += "%"
    if right_margin:
        code += "_0"  # a blank as wide as a digit
    return f"+{code};-{code};{code}" if number_format.signed else code


def date_format() -> str:
    return r"dd\.mm\.yyyy" if current_language() == "ru" else r"yyyy\-mm\-dd"


def _side(colour: str | None) -> Side:
    return Side("thin", colour) if colour else Side()


class Canvas:
    """A new worksheet. Its rows and columns count from 1."""

    def __init__(self, workbook: Workbook, name: str) -> None:
        self.sheet = workbook.create_sheet(name)
        self.sheet.sheet_format.defaultRowHeight = row_height(1)
        self.sheet.sheet_format.customHeight = True
        self.sheet.sheet_view.showGridLines = False
        self._registered_styles: dict[Style, Any] = {}

    def _registered(self, style: Style) -> Any:
        """Return openpyxl's record of a style.

        It hashes every font and fill that it is given, which would take most of the time, so that is done once a style.
        """
        if style not in self._registered_styles:
            sample = Cell(self.sheet)
            sample.font = Font(name="Calibri", size=style.size, bold=style.bold, color=style.colour)
            sample.alignment = Alignment(
                style.align, "top" if style.at_top else "center", wrap_text=style.wrap, indent=style.indent
            )
            # All four sides are named, or openpyxl would take seconds over the merged cells when it reads the file.
            sample.border = Border(_side(style.left_line), Side(), Side(), _side(style.bottom_line))
            sample.number_format = style.excel_format
            if style.fill:
                sample.fill = PatternFill("solid", fgColor=style.fill)
            self._registered_styles[style] = sample._style
        return self._registered_styles[style]

    def write(self, row: int, column: int, value: Value, style: Style = BODY, span: int = 1) -> None:
        """Write one cell, or ``span`` cells merged into one."""
        is_text = isinstance(value, str)
        self.sheet._add_cell(Cell(self.sheet, row, column, None if is_text else value, self._registered(style)))
        if is_text and value:
            put(self.sheet, row, column, value)
        if span > 1:
            # Worksheet.merge_cells would create each covered cell, and saving needs only the range's name.
            last = get_column_letter(column + span - 1)
            self.sheet.merged_cells.ranges.add(f"{get_column_letter(column)}{row}:{last}{row}")

    def write_wrapped(self, row: int, text: str, style: Style, span: int, width: float, padding: float = 0) -> None:
        """Write text across the first ``span`` columns, which are ``width`` wide, in a row as high as it needs."""
        self.write(row, 1, text, style.but(wrap=True), span)
        lines = line_count(text, width - 1.5 * style.indent, style.size, style.bold)
        self.set_height(row, min(TALLEST_ROW_PT, row_height(lines, style.size) + padding))

    def link(self, row: int, column: int, sheet: str, to_row: int) -> None:
        """Make a cell a link to a row of another sheet."""
        cell = self.sheet.cell(row, column)
        if not cell.alignment.wrap_text:  # LibreOffice would cut a link instead of wrapping it
            cell.hyperlink = Hyperlink(cell.coordinate, location=f"{quote_sheetname(sheet)}!A{to_row}")

    def height(self, rows: range) -> float:
        """Return the height of those rows together, in points."""
        return sum(self.row_height(row) for row in rows)

    def row_height(self, row: int) -> float:
        sizes = self.sheet.row_dimensions
        if row in sizes and sizes[row].height:  # looking up a row that is not there would add it to the file
            return float(sizes[row].height)
        return row_height(1)

    def set_height(self, row: int, points: float) -> None:
        self.sheet.row_dimensions[row].height = points

    def underline(self, row: int, colour: str) -> None:
        """Draw a line under the row's empty and merged cells, without writing any of them."""
        self.sheet.row_dimensions[row]._style = copy(self._registered(Style(bottom_line=colour)))

    def set_width(self, column: int, width: float, count: int = 1) -> None:
        letter = get_column_letter(column)
        size = ColumnDimension(self.sheet, letter, width=round(width, 3), min=column, max=column + count - 1)
        self.sheet.column_dimensions[letter] = size

    def set_widths(self, widths: Sequence[float]) -> None:
        """Set the widths of the first columns."""
        for column, width in enumerate(widths, 1):
            self.set_width(column, width)

    def freeze(self, rows: int, columns: int = 0) -> None:
        """Keep the first rows and columns in sight, and repeat those rows on every printed page."""
        self.sheet.freeze_panes = f"{get_column_letter(columns + 1)}{rows + 1}"
        self.sheet.print_title_rows = f"1:{rows}"
