"""Reads the .xls of Excel 97-2003, through xlrd, which unlike calamine tells error cells and formatting."""

import io
from functools import cache, partial
from itertools import pairwise

import xlrd  # type: ignore[import-untyped]

from ..faults import password_protected
from .grid import Book, ErrorCell, Grid, Span, Value
from .looks import Look, Run, SeenText, as_seen, look_of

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
    grid.hidden_rows = {row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden}
    grid.hidden_columns = {column + 1 for column, info in sheet.colinfo_map.items() if info.hidden}
    grid.is_hidden = bool(sheet.visibility)

    @cache
    def look_of_style(style_index: int) -> Look:
        style = book.xf_list[style_index]
        code = book.format_map[style.format_key].format_str if style.format_key in book.format_map else ""
        return look_of(code or "", bool(book.font_list[style.font_index].struck_out))

    # xlrd counts rows and columns from 0.
    for row in range(sheet.nrows):
        for column, (kind, value) in enumerate(zip(sheet.row_types(row), sheet.row_values(row), strict=True)):
            if value == "":
                continue
            style_index = sheet.cell_xf_index(row, column)
            look = look_of_style(style_index)
            if font_changes := sheet.rich_text_runlist_map.get((row, column)):
                first_font = book.xf_list[style_index].font_index
                value, struck = _rich_text(book, value, [(0, first_font), *font_changes])
                look = look._replace(struck=struck)
            grid.add(row + 1, column + 1, _value(kind, value, book.datemode), look)
    return grid


def _rich_text(book: xlrd.Book, text: str, fonts: list[tuple[int, int]]) -> SeenText:
    """Read a text in several fonts. Each is given as the position from which it holds, and its index in the book."""
    runs = []
    for (start, font_index), (end, _next_font) in pairwise([*fonts, (len(text), 0)]):
        font = book.font_list[font_index]
        runs.append(Run(text[start:end], struck=bool(font.struck_out), raised=font.escapement == 1))
    return as_seen(runs)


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
