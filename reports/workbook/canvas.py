"""A worksheet that is quick to write on."""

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
from .measure import BODY_SIZE, line_count, row_height


class Look(NamedTuple):
    """A cell's style. The borders are given by their colours."""

    size: float = BODY_SIZE
    bold: bool = False
    colour: str = INK
    fill: str | None = None
    align: Literal["left", "center", "right"] = "left"
    top: bool = False
    wrap: bool = False
    indent: int = 0
    number: str = "General"
    bottom: str | None = None
    left: str | None = None

    def but(self, **changes: Any) -> "Look":
        return self._replace(**changes)


BODY = Look()
TITLE = Look(size=16, bold=True, colour=NAVY, wrap=True)
HEADING = Look(size=12, bold=True, colour=NAVY, wrap=True)
REMARK = Look(colour=MUTED, wrap=True)
HEADER = Look(bold=True, colour=WHITE, fill=NAVY, wrap=True)
TOTAL = Look(bold=True, fill=WASH)


def number_format(form: Format, margin: bool = False) -> str:
    digits = ("#,##0" if form.grouped else "0") + ("." + "0" * form.decimals if form.decimals else "")
    digits += "%" * form.percent + "_0" * margin
    return f"+{digits};-{digits};{digits}" if form.signed else digits


def date_format() -> str:
    return r"dd\.mm\.yyyy" if current_language() == "ru" else r"yyyy\-mm\-dd"


def _side(colour: str | None) -> Side:
    return Side("thin", colour) if colour else Side()


class Canvas:
    def __init__(self, workbook: Workbook, name: str) -> None:
        self.sheet = workbook.create_sheet(name)
        self.sheet.sheet_format.defaultRowHeight = row_height(1)
        self.sheet.sheet_format.customHeight = True
        self.sheet.sheet_view.showGridLines = False
        self._styles: dict[Look, Any] = {}

    def _style(self, look: Look) -> Any:
        """openpyxl hashes every font and fill it is given, which would take most of the time; do that once a look."""
        if look not in self._styles:
            model = Cell(self.sheet)
            model.font = Font(name="Calibri", size=look.size, bold=look.bold, color=look.colour)
            model.alignment = Alignment(
                look.align, "top" if look.top else "center", wrap_text=look.wrap, indent=look.indent
            )
            # All four sides are named, or openpyxl would take seconds over the merged cells when it reads the file.
            model.border = Border(_side(look.left), Side(), Side(), _side(look.bottom))
            model.number_format = look.number
            if look.fill:
                model.fill = PatternFill("solid", fgColor=look.fill)
            self._styles[look] = model._style
        return self._styles[look]

    def write(self, row: int, column: int, value: Value, look: Look = BODY, span: int = 1) -> None:
        """Write one cell, or ``span`` cells merged into one. Rows and columns count from 1."""
        is_text = isinstance(value, str)
        self.sheet._add_cell(Cell(self.sheet, row, column, None if is_text else value, self._style(look)))
        if is_text and value:
            put(self.sheet, row, column, value)
        if span > 1:
            # Worksheet.merge_cells would create each covered cell, and saving needs only the range's name.
            last = get_column_letter(column + span - 1)
            self.sheet.merged_cells.ranges.add(f"{get_column_letter(column)}{row}:{last}{row}")

    def write_wrapped(self, row: int, text: str, look: Look, span: int, width: float, padding: float = 0) -> None:
        """Text across the first ``span`` columns, which are ``width`` wide, in a row as high as it needs."""
        self.write(row, 1, text, look.but(wrap=True), span)
        lines = line_count(text, width - 1.5 * look.indent, look.size, look.bold)
        self.set_height(row, min(409, row_height(lines, look.size) + padding))

    def link(self, row: int, column: int, sheet: str, to_row: int) -> None:
        cell = self.sheet.cell(row, column)
        if not cell.alignment.wrap_text:  # LibreOffice would cut a link instead of wrapping it
            cell.hyperlink = Hyperlink(cell.coordinate, location=f"{quote_sheetname(sheet)}!A{to_row}")

    def height(self, rows: range) -> float:
        sizes = self.sheet.row_dimensions
        return sum((row in sizes and sizes[row].height) or row_height(1) for row in rows)

    def set_height(self, row: int, points: float) -> None:
        self.sheet.row_dimensions[row].height = points

    def underline(self, row: int, colour: str) -> None:
        """A line under the row's empty and merged cells, without writing any of them."""
        self.sheet.row_dimensions[row]._style = copy(self._style(Look(bottom=colour)))

    def set_width(self, column: int, width: float, count: int = 1) -> None:
        letter = get_column_letter(column)
        size = ColumnDimension(self.sheet, letter, width=round(width, 3), min=column, max=column + count - 1)
        self.sheet.column_dimensions[letter] = size

    def freeze(self, rows: int, columns: int = 0) -> None:
        self.sheet.freeze_panes = f"{get_column_letter(columns + 1)}{rows + 1}"
        self.sheet.print_title_rows = f"1:{rows}"
