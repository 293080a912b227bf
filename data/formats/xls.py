"""Reads the .xls of Excel 97-2003, through xlrd, which unlike calamine tells an error cell from a blank."""

import io
from functools import partial

import xlrd  # type: ignore[import-untyped]

from ..faults import password_protected
from .grid import Book, ErrorCell, Grid, Span, Value

_ENCRYPTED_XLSX = "EncryptedPackage".encode("utf-16-le")


def open_xls(content: bytes) -> Book:
    try:
        # Without a log file of its own, xlrd prints its remarks among the results.
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        # An .xlsx with a password is wrapped in the same container as an .xls.
        if "encrypted" in str(error) or _ENCRYPTED_XLSX in content:
            raise password_protected() from error
        raise
    return {name: partial(_read, book, name) for name in book.sheet_names()}


def _read(book: xlrd.Book, name: str) -> Grid:
    sheet = book.sheet_by_name(name)
    grid = Grid(name, merged=[Span(top + 1, left + 1, end, right) for top, end, left, right in sheet.merged_cells])
    for row in range(sheet.nrows):
        for column, (kind, value) in enumerate(zip(sheet.row_types(row), sheet.row_values(row), strict=True), 1):
            if value != "":
                grid.add(row + 1, column, _value(kind, value, book.datemode))
    return grid


def _value(kind: int, value: Value, datemode: int) -> Value:
    if kind == xlrd.XL_CELL_ERROR:
        return ErrorCell(xlrd.error_text_from_code.get(value, "#VALUE!"))
    if kind == xlrd.XL_CELL_BOOLEAN:
        return bool(value)
    if kind == xlrd.XL_CELL_DATE:
        try:
            return xlrd.xldate_as_datetime(value, datemode)
        except (OverflowError, ValueError):
            return ErrorCell("###")
    return value
