"""A copy of an input with its faulty cells marked and commented."""

import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ...language import _
from ..faults import Fault, Place, Refusal, column_letters
from ..formats import limits
from ..formats.grid import ErrorCell, Grid, UnsavedFormula, shown
from ..formats.source import open_book, read_bytes
from ..tables.labels import FAULTS
from .cells import escaped, put
from .saving import check_output, save
from .template import check_workbook_name

if TYPE_CHECKING:
    from openpyxl import Workbook
    from openpyxl.worksheet.worksheet import Worksheet

_MARK_COLOUR = "00FFC7CE"
_AUTHOR = "trawlplan validate"
_MOST_KEPT_BYTES = 10 * limits.MB
"""openpyxl holds every cell as an object, so of a larger workbook only the values are copied."""


def annotate(source: str | Path, faults: Iterable[Fault], target: str | Path) -> Path:
    """Write the copy as .xlsx, with a first sheet that lists the faults in the current language."""
    source, target, faults = Path(source), Path(target), list(faults)
    check_output(target, [source])
    check_workbook_name(target)
    workbook, sheets = _as_saved(source) or _from_values(source)
    notes = defaultdict(list)
    for fault in faults:
        for place in (fault.place, *fault.also):
            if place and place.sheet in sheets:
                notes[place].append(f"{fault.problem} {fault.remedy}")
    for place, texts in notes.items():
        _mark(sheets[place.sheet], place, "\n".join(texts))
    _list_faults(workbook, sheets, faults)
    content = io.BytesIO()
    workbook.save(content)
    return save(target, content.getvalue())


def _as_saved(source: Path) -> "tuple[Workbook, dict[str, Worksheet]] | None":
    """The user's own .xlsx with its formats and formulas, if openpyxl can hold it."""
    from openpyxl import load_workbook
    from openpyxl.styles import PatternFill

    try:
        content = io.BytesIO(read_bytes(source, limits.FILE_BYTES))
        with zipfile.ZipFile(content) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > _MOST_KEPT_BYTES:
                return None
            # It would make an object of every cell of a merged column too.
            if any(re.search(rb'mergeCell ref="\w+:[A-Z]+\d{5,}"', archive.read(name)) for name in archive.namelist()):
                return None
        with warnings.catch_warnings(action="ignore"):
            workbook = load_workbook(content)
        _restore_drop_downs(workbook, content)
    except Exception:  # Whatever it cannot load is still worth a copy of the values.
        return None
    for sheet in workbook.worksheets:
        if sheet.sheet_properties.tabColor and sheet.sheet_properties.tabColor.rgb == _MARK_COLOUR:
            sheet.sheet_properties.tabColor = None
            for cell in (cell for row in sheet.iter_rows() for cell in row):
                if cell.comment and cell.comment.author == _AUTHOR:
                    cell.comment, cell.fill = None, PatternFill()
    return workbook, {sheet.title: sheet for sheet in workbook.worksheets}


def _restore_drop_downs(workbook: "Workbook", content: io.BytesIO) -> None:
    """Excel saves those whose list is on another sheet in an extension, which openpyxl drops."""
    from defusedxml.ElementTree import fromstring
    from openpyxl.worksheet.datavalidation import DataValidation

    from ..formats.xlsx_parts import Parts

    with zipfile.ZipFile(content) as archive:
        for name, (entry, _is_hidden) in Parts(archive).sheets().items():
            xml = archive.read(entry())
            for node in fromstring(xml).iterfind("{*}extLst//{*}dataValidation") if b"extLst" in xml else ():
                known = {key: value for key, value in node.items() if key in DataValidation.__attrs__}
                formulas = {key: node.findtext(f"{{*}}{key}/{{*}}f") for key in ("formula1", "formula2")}
                workbook[name].add_data_validation(DataValidation(**known, **formulas, sqref=node.findtext("{*}sqref")))


def _from_values(source: Path) -> "tuple[Workbook, dict[str, Worksheet]]":
    from openpyxl import Workbook

    workbook = Workbook()
    workbook.remove(workbook.active)
    sheets = {}
    with suppress(Refusal):  # A file or sheet that cannot be read is among the faults.
        for name, read in open_book(source).items():
            sheets[name] = workbook.create_sheet(re.sub(r"[\\/?*:\[\]\x00-\x1f]", " ", name)[:31])
            with suppress(Refusal):
                _copy(read(), sheets[name])
    return workbook, sheets


def _copy(grid: Grid, sheet: "Worksheet") -> None:
    from openpyxl.styles import Font

    widths: dict[int, int] = defaultdict(int)
    for row, cells in grid.rows.items():
        for column, value in cells.items():
            if isinstance(value, ErrorCell | UnsavedFormula):
                sheet.cell(row, column, escaped(value.text))
            else:
                put(sheet, row, column, value)
            if look := grid.looks.get((row, column)):  # or the copy would be read differently
                shown_as = "," * look.thousands + "%" * look.percent + f' "{look.text}"' * bool(look.text)
                sheet.cell(row, column).font = Font(name="Calibri", size=11, strike=look.struck)
                if shown_as and isinstance(value, float):
                    sheet.cell(row, column).number_format = f"0.0###{escaped(shown_as)}"
            widths[column] = max(widths[column], len(shown(value)))
    for column, width in widths.items():
        sheet.column_dimensions[column_letters(column)].width = min(40, max(10, width + 3))
    for top, left, bottom, right in grid.merged:
        if (bottom - top + 1) * (right - left + 1) <= limits.ROWS:
            sheet.merge_cells(start_row=top, start_column=left, end_row=bottom, end_column=right)


def _mark(sheet: "Worksheet", place: Place, text: str) -> None:
    from openpyxl.comments import Comment
    from openpyxl.styles import Font, PatternFill

    sheet.sheet_properties.tabColor = _MARK_COLOUR
    if not place.row:
        return
    spans = (span for span in sheet.merged_cells.ranges if place.cell in span)
    cell = next((span.start_cell for span in spans), None) or sheet[place.cell]
    cell.fill = PatternFill("solid", fgColor=_MARK_COLOUR)
    cell.font = Font(name=cell.font.name, size=cell.font.size, bold=cell.font.bold)  # A header's may be white.
    earlier = f"\n\n{cell.comment.text}" if cell.comment else ""
    cell.comment = Comment(escaped(text) + earlier, _AUTHOR, height=140, width=360)


def _list_faults(workbook: "Workbook", sheets: "dict[str, Worksheet]", faults: list[Fault]) -> None:
    from openpyxl.styles import Font
    from openpyxl.worksheet.hyperlink import Hyperlink

    from .forms import fit_page, put_wrapped, style_header

    headers = [_("Sheet"), _("Cell"), _("Value"), _("Problem"), _("Remedy")]
    for other in workbook.worksheets:
        other.sheet_view.tabSelected = False
        if FAULTS.language_of(other.title) and other.sheet_properties.codeName == FAULTS.en:
            workbook.remove(other)
    sheet = workbook.create_sheet(str(FAULTS), 0)
    sheet.sheet_properties.codeName = FAULTS.en  # Tells this list from a sheet of the user's with the same name.
    workbook.active = 0
    widths = [20, 12, 26, 52, 52]
    for column, (header, width) in enumerate(zip(headers, widths, strict=True), 1):
        style_header(put(sheet, 1, column, header))
        sheet.column_dimensions[column_letters(column)].width = width
    for row, fault in enumerate(faults, 2):
        texts = [fault.sheet, fault.cell, fault.value[:200], str(fault.problem), str(fault.remedy)]
        for column, (text, width) in enumerate(zip(texts, widths, strict=True), 1):
            put_wrapped(sheet, row, column, text, width)
        if fault.cell and fault.sheet in sheets:
            title = sheets[fault.sheet].title.replace("'", "''")
            sheet.cell(row, 2).hyperlink = Hyperlink(f"B{row}", location=f"'{title}'!{fault.cell}")
            sheet.cell(row, 2).font = Font(name="Calibri", size=11, color="0563C1", underline="single")
    if not faults:
        put(sheet, 2, 1, _("No faults were found."))
    sheet.freeze_panes = "A2"
    fit_page(sheet, landscape=True)
