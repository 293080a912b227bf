"""Writes cells so that users' text stays text."""

import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from openpyxl.cell.cell import Cell
    from openpyxl.worksheet.worksheet import Worksheet

# What XML cannot hold, and the underscore of text that would itself read as an escape.
_NEEDS_ESCAPE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def escaped(text: str) -> str:
    """Put awkward characters in the ``_x0007_`` notation, which spreadsheets turn back into the character."""
    return _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match.group()):04X}_", text)


def put(sheet: "Worksheet", row: int, column: int, value: object) -> "Cell":
    """Write one cell, counted from 1, and return it. Text never becomes a formula or an error."""
    cell = sheet.cell(row, column)
    if isinstance(value, str):
        cell.value = escaped(str(value))
        cell.data_type = "s"
        # This is Excel's mark for typed text. Without it, editing the cell would make a formula of it.
        if value.startswith(("=", "+", "-", "@", "#")):
            cell.quotePrefix = True
    else:
        cell.value = value
    return cell
