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
from .measure import PIXELS_PER_UNIT

_PAPER_IN = 8.27, 11.69
_SIDE_IN, _TOP_IN, _BOTTOM_IN = 0.45, 0.65, 0.7
_SMALLEST_SCALE = 0.64
"""Smaller than this, the text is hard to read."""


def _room_in(landscape: bool) -> tuple[float, float]:
    across, down = reversed(_PAPER_IN) if landscape else _PAPER_IN
    return across - 2 * _SIDE_IN, down - _TOP_IN - _BOTTOM_IN


def page_width(landscape: bool = False) -> float:
    """What a page holds at full size, in units of column width."""
    return _room_in(landscape)[0] * 96 / PIXELS_PER_UNIT


def needs_landscape(width: float) -> bool:
    return width * _SMALLEST_SCALE > page_width()


def _margin_text(text: str, most: int) -> str:
    """Users' text for a print header, where & starts a code and Excel refuses more than 255 characters in all."""
    text = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    while True:
        # openpyxl would still turn "&&[Page]" into a code, unless another one, the font size, stands in between.
        coded = text.replace("&", "&&").replace("&&[", "&&&8[")
        if len(coded) <= most:
            return coded
        text = text[: min(most, len(text)) - 2].rstrip() + "…"


def set_up_print(canvas: Canvas, case: Case | None, title: str, *, landscape: bool, one_page: bool = False) -> None:
    """One page wide, with the case's note at the foot, so that a loose page still says where its figures come from."""
    sheet = canvas.sheet
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
    sheet.page_setup.orientation = "landscape" if landscape else "portrait"
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, int(one_page)
    sheet.print_options.horizontalCentered = one_page
    margins = sheet.page_margins
    margins.left = margins.right = _SIDE_IN
    margins.top, margins.bottom, margins.header, margins.footer = _TOP_IN, _BOTTOM_IN, 0.3, 0.3
    heading = " · ".join(dict.fromkeys([title, plan_title(case) if case else title]))
    for part, text in (
        (sheet.oddHeader.left, _margin_text(heading, 110)),
        (sheet.oddHeader.right, _("Page {page}", page="&P")),
        (sheet.oddFooter.left, _margin_text(case.note if case else "", 230)),
    ):
        if text:
            part.text, part.size = text, 8


def start_page(canvas: Canvas, row: int) -> None:
    canvas.sheet.row_breaks.append(Break(row - 1))


def keep_together(canvas: Canvas, edges: Sequence[int], width: float, landscape: bool) -> None:
    """Break pages between blocks and not inside them. ``edges`` are the blocks' first rows, then the first free row."""
    page_pt = 0.97 * 72 * _room_in(landscape)[1] * max(1.0, width / page_width(landscape))
    used_pt = 0.0
    for top, end in pairwise(edges):
        block_pt = canvas.height(range(top, end))
        # A block longer than a page is split anyway, and is not worth leaving half a page empty.
        if used_pt + block_pt > page_pt and used_pt > (0 if block_pt <= page_pt else page_pt / 2):
            start_page(canvas, top)
            used_pt = 0.0
        used_pt = (used_pt + block_pt) % page_pt


def spread_across_pages(canvas: Canvas, widths: Sequence[float], may_start: Sequence[int], repeated: int) -> None:
    """A table too wide to shrink goes on at one of the columns ``may_start``, counted from 0, after those repeated."""
    room = page_width(landscape=True) / _SMALLEST_SCALE
    if sum(widths) <= room:
        return
    sheet = canvas.sheet
    sheet.sheet_properties.pageSetUpPr.fitToPage = False  # Excel would ignore the breaks
    sheet.page_setup.scale = round(100 * _SMALLEST_SCALE)
    sheet.print_title_cols = f"A:{get_column_letter(repeated)}"
    first = repeated
    for start, end in pairwise([*may_start, len(widths)]):
        if (
            start > first and sum(widths[:repeated]) + sum(widths[first:end]) > 0.88 * room
        ):  # programs differ in column widths
            sheet.col_breaks.append(Break(start, max=1_048_575))
            first = start
