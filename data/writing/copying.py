"""Copies any input into an openpyxl workbook: as it was saved if that can be done, or else its values alone."""

import io
import re
import warnings
import zipfile
from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from defusedxml.ElementTree import fromstring
from openpyxl import Workbook, load_workbook
from openpyxl.cell.cell import Cell
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from ..faults import Refusal, column_letters
from ..formats import limits
from ..formats.grid import ErrorCell, Grid, UnsavedFormula, shown
from ..formats.looks import Look
from ..formats.source import open_book, read_bytes
from ..formats.xlsx_parts import Parts
from .cells import escaped, put
from .styles import font

_MOST_KEPT_BYTES = 10 * limits.MB
"""openpyxl holds every cell as an object, so of a larger workbook only the values are copied."""
_MERGED_COLUMN = re.compile(rb'mergeCell ref="\w+:[A-Z]+\d{5,}"')
"""A merged range that reaches row 10,000. openpyxl would make an object of each of its cells too."""
_FORBIDDEN_IN_TITLE = re.compile(r"[\\/?*:\[\]\x00-\x1f]")
_LONGEST_TITLE = 31


class Copy(NamedTuple):
    """A copy of an input."""

    workbook: Workbook
    sheets: dict[str, Worksheet]
    """The sheets by their names in the input, which Excel may not allow as titles."""


def copy_input(source: Path) -> Copy:
    return _copy_as_saved(source) or _copy_values(source)


def _copy_as_saved(source: Path) -> Copy | None:
    """Load the user's .xlsx with its formats and formulas, if openpyxl can hold it."""
    try:
        content = io.BytesIO(read_bytes(source, limits.FILE_BYTES))
        if _is_too_large(content):
            return None
        with warnings.catch_warnings(action="ignore"):
            workbook = load_workbook(content)
        _restore_drop_downs(workbook, content)
    except Exception:  # Whatever it cannot load is still worth a copy of the values.
        return None
    return Copy(workbook, {sheet.title: sheet for sheet in workbook.worksheets})


def _is_too_large(content: io.BytesIO) -> bool:
    with zipfile.ZipFile(content) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > _MOST_KEPT_BYTES:
            return True
        return any(_MERGED_COLUMN.search(archive.read(name)) for name in archive.namelist())


def _restore_drop_downs(workbook: Workbook, content: io.BytesIO) -> None:
    """Put back the drop-downs whose list is on another sheet. Excel saves them in an extension that openpyxl drops."""
    with zipfile.ZipFile(content) as archive:
        for name, sheet_part in Parts(archive).sheets().items():
            xml = archive.read(sheet_part.entry())
            if b"extLst" not in xml:
                continue
            for node in fromstring(xml).iterfind("{*}extLst//{*}dataValidation"):
                attributes = {key: value for key, value in node.items() if key in DataValidation.__attrs__}
                validation = DataValidation(
                    **attributes,
                    formula1=node.findtext("{*}formula1/{*}f"),
                    formula2=node.findtext("{*}formula2/{*}f"),
                    sqref=node.findtext("{*}sqref"),
                )
                workbook[name].add_data_validation(validation)


def _copy_values(source: Path) -> Copy:
    workbook = Workbook()
    workbook.remove(workbook.active)
    sheets = {}
    with suppress(Refusal):  # A file or sheet that cannot be read is among the faults.
        for name, read_grid in open_book(source).items():
            title = _FORBIDDEN_IN_TITLE.sub(" ", name)[:_LONGEST_TITLE]
            sheets[name] = workbook.create_sheet(title)
            with suppress(Refusal):
                _copy_grid(read_grid(), sheets[name])
    return Copy(workbook, sheets)


def _copy_grid(grid: Grid, sheet: Worksheet) -> None:
    longest_texts: dict[int, int] = defaultdict(int)
    for row, cells in grid.rows.items():
        for column, value in cells.items():
            if isinstance(value, ErrorCell | UnsavedFormula):
                cell = sheet.cell(row, column, escaped(value.text))
            else:
                cell = put(sheet, row, column, value)
            look = grid.looks.get((row, column))
            if look:
                _copy_look(look, cell, is_number=isinstance(value, float))
            longest_texts[column] = max(longest_texts[column], len(shown(value)))
    for column, letters in longest_texts.items():
        sheet.column_dimensions[column_letters(column)].width = min(40, max(10, letters + 3))
    for top, left, bottom, right in grid.merged:
        cell_count = (bottom - top + 1) * (right - left + 1)
        if cell_count <= limits.ROWS:
            sheet.merge_cells(start_row=top, start_column=left, end_row=bottom, end_column=right)


def _copy_look(look: Look, cell: Cell, is_number: bool) -> None:
    """Keep the formatting that the reader heeds, or the copy would be read differently."""
    cell.font = font(strike=look.struck)
    format_ending = "," * look.thousands  # Each comma divides what is shown by 1,000.
    if look.percent:
        format_ending += "%"
    if look.text:
        format_ending += f' "{look.text}"'
    if format_ending and is_number:
        cell.number_format = f"0.0###{escaped(format_ending)}"
