"""Sets a sheet up for A4."""

from collections.abc import Sequence
from itertools import pairwise

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from ...language import _
from ...model.case import Case
from ..words import plan_title
from .canvas import Canvas
from .text_size import PIXELS_PER_UNIT

_SHORT_SIDE_IN = 8.27
_LONG_SIDE_IN = 11.69
_SIDE_MARGIN_IN = 0.45
_TOP_MARGIN_IN = 0.65
_BOTTOM_MARGIN_IN = 0.7
_HEADER_MARGIN_IN = 0.3
_PIXELS_PER_INCH = 96
_POINTS_PER_INCH = 72
_SMALLEST_SCALE = 0.64
"""Smaller than this, the text is hard to read."""
_SAFE_SHARE_OF_WIDTH = 0.88
"""Programs differ in their column widths, so a page of a wide table is not filled to its edge."""
_LAST_ROW = 1_048_575


def page_width(landscape: bool = False) -> float:
    """Return what a page holds at full size, in units of column width."""
    paper_in = _LONG_SIDE_IN if landscape else _SHORT_SIDE_IN
    return (paper_in - 2 * _SIDE_MARGIN_IN) * _PIXELS_PER_INCH / PIXELS_PER_UNIT


def _page_height_pt(sheet_width: float, landscape: bool) -> float:
    """Return the height of the rows that surely fit on a page, once the sheet is shrunk to the page's width."""
    paper_in = _SHORT_SIDE_IN if landscape else _LONG_SIDE_IN
    shrinking = max(1.0, sheet_width / page_width(landscape))
    return 0.97 * _POINTS_PER_INCH * (paper_in - _TOP_MARGIN_IN - _BOTTOM_MARGIN_IN) * shrinking


def needs_landscape(width: float) -> bool:
    return width * _SMALLEST_SCALE > page_width()


def _margin_text(text: str, longest: int) -> str:
    """Make a user's text fit for a print header, where & starts a code and Excel refuses over 255 characters in all."""
    printable = "".join(character if character.isprintable() else " " for character in text)
    text = " ".join(printable.split())
    while True:
        # openpyxl would still turn "&&[Page]" into a code, unless another one, the font size, stands in between.
        escaped = text.replace("&", "&&").replace("&&[", "&&&8[")
        if len(escaped) <= longest:
            return escaped
        text = text[: min(longest, len(text)) - 2].rstrip() + "…"


def set_up_print(canvas: Canvas, case: Case | None, title: str, *, landscape: bool, one_page: bool = False) -> None:
    """Print one page wide, with the case's note at the foot, so that a loose page says where its figures come from."""
    sheet = canvas.sheet
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
    sheet.page_setup.orientation = "landscape" if landscape else "portrait"
    sheet.page_setup.fitToWidth = 1
    sheet.page_setup.fitToHeight = 1 if one_page else 0  # 0 allows any number of pages
    sheet.print_options.horizontalCentered = one_page
    margins = sheet.page_margins
    margins.left = margins.right = _SIDE_MARGIN_IN
    margins.top = _TOP_MARGIN_IN
    margins.bottom = _BOTTOM_MARGIN_IN
    margins.header = margins.footer = _HEADER_MARGIN_IN
    heading = title
    if case and plan_title(case) != title:
        heading += f" · {plan_title(case)}"
    for part, text in (
        (sheet.oddHeader.left, _margin_text(heading, 110)),
        (sheet.oddHeader.right, _("Page {page}", page="&P")),
        (sheet.oddFooter.left, _margin_text(case.note if case else "", 230)),
    ):
        if text:
            part.text = text
            part.size = 8


def start_page(canvas: Canvas, row: int) -> None:
    canvas.sheet.row_breaks.append(Break(row - 1))


def keep_together(canvas: Canvas, edges: Sequence[int], width: float, landscape: bool) -> None:
    """Break pages between blocks and not inside them. ``edges`` are the blocks' first rows, then the first free row."""
    page_pt = _page_height_pt(width, landscape)
    used_pt = 0.0
    for top, end in pairwise(edges):
        block_pt = canvas.height(range(top, end))
        # A block longer than a page is split anyway, and is not worth leaving half a page empty.
        least_used_pt = page_pt / 2 if block_pt > page_pt else 0
        if used_pt + block_pt > page_pt and used_pt > least_used_pt:
            start_page(canvas, top)
            used_pt = 0.0
        used_pt = (used_pt + block_pt) % page_pt


def spread_across_pages(canvas: Canvas, widths: Sequence[float], may_start: Sequence[int], repeated: int) -> None:
    """Spread a table that is too wide to shrink over several pages.

    Each page repeats the first ``repeated`` columns, and goes on at one of ``may_start``, which count from 0.
    """
    room = page_width(landscape=True) / _SMALLEST_SCALE
    if sum(widths) <= room:
        return
    sheet = canvas.sheet
    sheet.sheet_properties.pageSetUpPr.fitToPage = False  # Excel would ignore the breaks
    sheet.page_setup.scale = round(100 * _SMALLEST_SCALE)
    sheet.print_title_cols = f"A:{get_column_letter(repeated)}"
    page_start = repeated
    for start, end in pairwise([*may_start, len(widths)]):
        width_so_far = sum(widths[:repeated]) + sum(widths[page_start:end])
        if start > page_start and width_so_far > _SAFE_SHARE_OF_WIDTH * room:
            sheet.col_breaks.append(Break(start, max=_LAST_ROW))
            page_start = start
