"""Reads .xlsx and .xlsm.

calamine gives the values. It shows error cells and unsaved formulas as blanks, knows no formatting, and holds a sheet
as one rectangle however large, so each sheet's XML is skimmed first.
"""

import html
import re
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import IO
from zipfile import ZipFile, ZipInfo

from python_calamine import CalamineWorkbook

from ...language import msg
from ..faults import Refusal
from . import limits
from .grid import Book, ErrorCell, Grid, Span, UnsavedFormula
from .looks import PLAIN
from .xlsx_parts import NS as _NS
from .xlsx_parts import Parts, attribute, elements, has_runs, rich_text

_CHUNK_BYTES = 1 << 20
_FILLED_CELL = re.compile(rb"<%bc(\s[^>]*)?(?<!/)>(.*?)</%bc>" % (_NS, _NS), re.DOTALL)
_ADDRESS = re.compile(rb"""\sr=["']([A-Z]{1,3})(\d{1,7})["']""")
_TYPE = re.compile(rb"""\st=["'](\w+)["']""")
_CELL_COLUMN = re.compile(rb'<c r="([A-Z]{1,3})\d{1,7}"')
_CELL_ROW = re.compile(rb'<c r="[A-Z]{1,3}(\d{1,7})"')
_STYLE = re.compile(rb"""\ss=["'](\d+)["']""")
_HIDDEN_ROW = re.compile(rb"""<%brow(\s[^>]*?(?:hidden=["'](?:1|true)|\bht=["']0["'])[^>]*)""" % _NS)
_FORMULA = re.compile(rb"<%bf(?:\s[^>]*)?/?>([^<]*)" % _NS)
_SAVED = re.compile(rb"<%bv(?:\s[^>]*)?(?<!/)>([^<]*)" % _NS)


def open_xlsx(content: bytes, archive: ZipFile) -> Book:
    parts = Parts(archive)
    # Programs that write formulas without computing them set this, and some store 0 as every result.
    uncomputed = any(node.get("fullCalcOnLoad") in ("1", "true") for node in parts.index.iterfind("{*}calcPr"))
    workbook = CalamineWorkbook.from_filelike(parts.for_calamine(content))

    def read(name: str, entry: Callable[[], ZipInfo], is_hidden: bool) -> Grid:
        grid = Grid(name, is_hidden=is_hidden)
        with archive.open(entry()) as stream:
            _skim(grid, _pieces(stream), parts, uncomputed)
        sheet = workbook.get_sheet_by_name(name)
        top, left = sheet.start or (0, 0)
        for row, values in enumerate(sheet.to_python(), top + 1):
            grid.add_row(row, left + 1, values)
        for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
            grid.merged.append(Span(top + 1, left + 1, bottom + 1, right + 1))
        return grid

    return {name: partial(read, name, *sheet) for name, sheet in parts.sheets().items()}


def _pieces(stream: IO[bytes]) -> Iterator[bytes]:
    """The XML in pieces that end with a row, leaving out those with nothing but formatting."""
    rest, kept = b"", 0
    while chunk := stream.read(_CHUNK_BYTES):
        piece, end, rest = (rest + chunk).rpartition(b"row>")
        if not end and b"</c>" not in rest and b":c>" not in rest:
            rest = rest[-_CHUNK_BYTES:]
        if any(tag in piece for tag in (b"v>", b"is>", b"f>", b"<f ", b"cols>")):
            kept += len(piece)
            yield piece
        limits.check_unpacked(kept + len(rest), limits.HELD_BYTES)


def _skim(grid: Grid, pieces: Iterator[bytes], parts: Parts, uncomputed: bool) -> None:
    """Refuse a sheet that is too large, and put into the grid all that calamine would miss."""
    count = last_row = last_column = 0
    for piece in pieces:
        _note_hidden(grid, piece)
        is_rich = parts.rich_texts or has_runs(piece)
        if not is_rich and (extent := _plain_extent(piece, parts)):
            most_row, most_column, cells = max(last_row, extent[0]), max(last_column, extent[1]), count + extent[2]
            if most_row * most_column <= limits.AREA and most_row <= limits.ROWS and most_column <= limits.COLUMNS:
                last_row, last_column, count = most_row, most_column, cells
                grid.check_extent(last_row, last_column, count)
                continue
        for attributes, body in _FILLED_CELL.findall(piece):
            if not body:
                continue
            count += 1
            address = _ADDRESS.search(attributes)
            row, column = (int(address[2]), _column(address[1])) if address else (0, 0)
            if row > last_row or column > last_column or count > limits.CELLS:
                last_row, last_column = max(row, last_row), max(column, last_column)
                grid.check_extent(row, column, count)
                if last_row * last_column > limits.AREA:
                    raise Refusal(
                        msg("The filled cells are spread over too large an area."),
                        msg("Delete what lies outside the table."),
                        grid.place(row, column),
                    )
            if parts.looks and (style := _STYLE.search(attributes)) and style[1] in parts.looks:
                grid.looks[row, column] = parts.looks[style[1]]
            if is_rich and address and (rich := _rich(attributes, body, parts)):
                grid.add(row, column, rich[0], grid.looks.pop((row, column), PLAIN)._replace(struck=rich[1]))
            lost = _lost(attributes, body, uncomputed) if b"f" in body or b"t=" in attributes else None
            if lost and address:
                grid.add(row, column, lost)
            elif lost:
                raise Refusal(
                    msg("The sheet has an error cell or a formula without a saved value."),
                    msg("Open the file in Excel and save it again."),
                )


@cache
def _column(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _plain_extent(piece: bytes, parts: Parts) -> tuple[int, int, int] | None:
    """The last row and column, and the filled cells, if the piece is as Excel writes one and has only values."""
    if b"<f" in piece or b't="e"' in piece or b"'" in piece[: piece.find(b"</c>")] or b":c>" in piece:
        return None
    if parts.looks and not parts.looks.keys().isdisjoint(_STYLE.findall(piece)):
        return None
    letters, rows = _CELL_COLUMN.findall(piece), _CELL_ROW.findall(piece)
    if not letters or len(letters) != piece.count(b"<c ") + piece.count(b"<c>"):
        return None
    return max(map(int, set(rows))), max(map(_column, set(letters))), piece.count(b"</c>")


def _note_hidden(grid: Grid, piece: bytes) -> None:
    if b"hidden" in piece or b'ht="0"' in piece:
        grid.hidden_rows.update(int(attribute(b"r", found) or 0) for found in _HIDDEN_ROW.findall(piece))
        for found in elements(b"col", piece):
            if attribute(b"hidden", found[1]) in (b"1", b"true"):
                first, last = (int(attribute(end, found[1])) for end in (b"min", b"max"))
                grid.hidden_columns.update(range(first, min(last, limits.COLUMNS) + 1))


def _rich(attributes: bytes, body: bytes, parts: Parts) -> tuple[str, bool] | None:
    if has_runs(body):
        return rich_text(body)
    saved = _SAVED.search(body) if attribute(b"t", attributes) == b"s" else None
    return parts.rich_texts.get(saved[1]) if saved else None


def _lost(attributes: bytes, body: bytes, uncomputed: bool) -> ErrorCell | UnsavedFormula | None:
    kind = found[1] if (found := _TYPE.search(attributes)) else b"n"
    formula = _FORMULA.search(body)
    if kind != b"e" and not formula:
        return None
    saved = _SAVED.search(body)
    text = saved[1].decode(errors="replace") if saved else ""
    if kind == b"e":
        return ErrorCell(text or "#VALUE!")
    gives_text = kind == b"inlineStr" or (kind == b"str" and (saved or not uncomputed))
    if formula and not gives_text and (not text or (uncomputed and text == "0" and kind == b"n")):
        return UnsavedFormula("=" + html.unescape(formula[1].decode(errors="replace")))
    return None
