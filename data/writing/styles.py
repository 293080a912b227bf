"""The fonts, colours and page layout that the template and the marked copy share."""

from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.worksheet.worksheet import Worksheet

from .cells import put

DARK_BLUE = "1F3864"
_PALE_BLUE = "D9E2F3"
_WHITE = "FFFFFF"
WRAPPED = Alignment(wrap_text=True, vertical="top")
_TALLEST_ROW_POINTS = 409
"""Excel allows no more."""


def font(size: int = 11, **style: object) -> Font:
    return Font(name="Calibri", size=size, **style)


LINK_FONT = font(color="0563C1", underline="single")


def style_header(cell: Cell, optional: bool = False) -> None:
    """Make a header white on dark, or dark on pale if its column is optional."""
    cell.font = font(bold=True, color=DARK_BLUE if optional else _WHITE)
    cell.fill = PatternFill("solid", fgColor=_PALE_BLUE if optional else DARK_BLUE)
    cell.alignment = Alignment(wrap_text=True, vertical="center")


def fit_page(sheet: Worksheet, landscape: bool = False) -> None:
    """Print the sheet one A4 page wide, and as many pages long as it takes."""
    sheet.page_setup.orientation = "landscape" if landscape else "portrait"
    sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True


def row_height(lines: int) -> int:
    """Return the points that so many lines of text need."""
    return 15 * lines + 3


def put_wrapped(sheet: Worksheet, row: int, column: int, text: str, width: float) -> Cell:
    """Write wrapped text, and estimate its row's height: Excel does not grow a row whose cell is merged."""
    cell = put(sheet, row, column, text)
    cell.alignment = WRAPPED
    lines = sum(int(len(line) * 1.1 // width) + 1 for line in text.split("\n"))
    dimension = sheet.row_dimensions[row]
    dimension.height = min(_TALLEST_ROW_POINTS, max(dimension.height or 0, row_height(lines)))
    return cell
