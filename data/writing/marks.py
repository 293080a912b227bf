"""Marks the faulty cells of a copied input, and lists the faults on a sheet in front."""

from collections import defaultdict

from openpyxl.cell.cell import Cell
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet

from ...language import _
from ..faults import Fault, Place, column_letters
from ..tables.labels import FAULTS
from .cells import escaped, put
from .copying import Copy
from .styles import LINK_FONT, fit_page, put_wrapped, style_header

_MARK_COLOUR = "00FFC7CE"
_AUTHOR = "trawlplan validate"


def clear_marks(copy: Copy) -> None:
    """Take off the marks of an earlier run, since a marked copy may be corrected and checked again."""
    for sheet in copy.workbook.worksheets:
        tab_colour = sheet.sheet_properties.tabColor
        if not tab_colour or tab_colour.rgb != _MARK_COLOUR:
            continue
        sheet.sheet_properties.tabColor = None
        for cells in sheet.iter_rows():
            for cell in cells:
                if cell.comment and cell.comment.author == _AUTHOR:
                    cell.comment = None
                    cell.fill = PatternFill()


def mark_faults(copy: Copy, faults: list[Fault]) -> None:
    """Colour each faulty cell and its sheet's tab, and give the cell a comment with all its faults."""
    texts_by_place = defaultdict(list)
    for fault in faults:
        for place in (fault.place, *fault.also):
            if place and place.sheet in copy.sheets:
                texts_by_place[place].append(f"{fault.problem} {fault.remedy}")
    for place, texts in texts_by_place.items():
        sheet = copy.sheets[place.sheet]
        sheet.sheet_properties.tabColor = _MARK_COLOUR
        if place.row:
            _mark_cell(_cell_at(sheet, place), "\n".join(texts))


def _cell_at(sheet: Worksheet, place: Place) -> Cell:
    """Return the cell, or the first of the merged range that it lies in, since only that one takes a comment."""
    for merged in sheet.merged_cells.ranges:
        if place.cell in merged:
            return merged.start_cell
    return sheet[place.cell]


def _mark_cell(cell: Cell, text: str) -> None:
    cell.fill = PatternFill("solid", fgColor=_MARK_COLOUR)
    # The font loses its colour, since a header's may be white.
    cell.font = Font(name=cell.font.name, size=cell.font.size, bold=cell.font.bold)
    comment = escaped(text)
    if cell.comment:
        comment += f"\n\n{cell.comment.text}"
    cell.comment = Comment(comment, _AUTHOR, height=140, width=360)


def list_faults(copy: Copy, faults: list[Fault]) -> None:
    """Put a list of the faults first in the workbook, with links to their cells, in place of any earlier list."""
    workbook = copy.workbook
    for other in workbook.worksheets:
        other.sheet_view.tabSelected = False
        if FAULTS.language_of(other.title) and other.sheet_properties.codeName == FAULTS.en:
            workbook.remove(other)
    sheet = workbook.create_sheet(str(FAULTS), 0)
    sheet.sheet_properties.codeName = FAULTS.en  # Tells this list from a sheet of the user's with the same name.
    workbook.active = 0

    headers = [_("Sheet"), _("Cell"), _("Value"), _("Problem"), _("Remedy")]
    widths = [20, 12, 26, 52, 52]
    for column, (header, width) in enumerate(zip(headers, widths, strict=True), 1):
        style_header(put(sheet, 1, column, header))
        sheet.column_dimensions[column_letters(column)].width = width
    for row, fault in enumerate(faults, 2):
        texts = [fault.sheet, fault.cell, fault.value[:200], str(fault.problem), str(fault.remedy)]
        for column, (text, width) in enumerate(zip(texts, widths, strict=True), 1):
            put_wrapped(sheet, row, column, text, width)
        if fault.cell and fault.sheet in copy.sheets:
            quoted_title = copy.sheets[fault.sheet].title.replace("'", "''")
            link = sheet.cell(row, 2)
            link.hyperlink = Hyperlink(link.coordinate, location=f"'{quoted_title}'!{fault.cell}")
            link.font = LINK_FONT
    if not faults:
        put(sheet, 2, 1, _("No faults were found."))
    sheet.freeze_panes = "A2"
    fit_page(sheet, landscape=True)
