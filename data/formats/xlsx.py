"""Reads .xlsx and .xlsm.

calamine gives the values. It shows error cells and unsaved formulas as blanks, knows no formatting, and holds a sheet
as one rectangle however large, so each sheet's XML is skimmed first.
"""

import html
import re
from collections.abc import Iterator
from functools import cache, partial
from typing import IO, NamedTuple
from zipfile import ZipFile

from python_calamine import CalamineWorkbook

from ...language import msg
from ..faults import Refusal
from . import limits
from .grid import Book, ErrorCell, Grid, Span, UnsavedFormula
from .looks import PLAIN, SeenText
from .xlsx_parts import NS, Parts, SheetPart, attribute, elements, has_runs, rich_text

_CHUNK_BYTES = 1 << 20
_FILLED_CELL = re.compile(rb"<%bc(\s[^>]*)?(?<!/)>(.*?)</%bc>" % (NS, NS), re.DOTALL)
_ADDRESS = re.compile(rb"""\sr=["']([A-Z]{1,3})(\d{1,7})["']""")
_TYPE = re.compile(rb"""\st=["'](\w+)["']""")
_CELL_COLUMN = re.compile(rb'<c r="([A-Z]{1,3})\d{1,7}"')
_CELL_ROW = re.compile(rb'<c r="[A-Z]{1,3}(\d{1,7})"')
_STYLE = re.compile(rb"""\ss=["'](\d+)["']""")
_HIDDEN_ROW = re.compile(rb"""<%brow(\s[^>]*?(?:hidden=["'](?:1|true)|\bht=["']0["'])[^>]*)""" % NS)
_FORMULA = re.compile(rb"<%bf(?:\s[^>]*)?/?>([^<]*)" % NS)
_SAVED = re.compile(rb"<%bv(?:\s[^>]*)?(?<!/)>([^<]*)" % NS)


def open_xlsx(content: bytes, archive: ZipFile) -> Book:
    parts = Parts(archive)
    # Programs that write formulas without computing them set this, and some store 0 as every result.
    uncomputed = any(node.get("fullCalcOnLoad") in ("1", "true") for node in parts.index.iterfind("{*}calcPr"))
    workbook = CalamineWorkbook.from_filelike(parts.for_calamine(content))

    def read(name: str, part: SheetPart) -> Grid:
        grid = Grid(name, is_hidden=part.is_hidden)
        skimmer = _Skimmer(grid, parts, uncomputed)
        with archive.open(part.entry()) as stream:
            for piece in _pieces(stream):
                skimmer.skim(piece)
        # calamine counts rows and columns from 0.
        sheet = workbook.get_sheet_by_name(name)
        first_row, first_column = sheet.start or (0, 0)
        for row, values in enumerate(sheet.to_python(), first_row + 1):
            grid.add_row(row, first_column + 1, values)
        for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
            grid.merged.append(Span(top + 1, left + 1, bottom + 1, right + 1))
        return grid

    return {name: partial(read, name, part) for name, part in parts.sheets().items()}


def _pieces(stream: IO[bytes]) -> Iterator[bytes]:
    """Yield the XML in pieces that end with a row, leaving out those with nothing but formatting."""
    rest = b""
    kept_bytes = 0
    while chunk := stream.read(_CHUNK_BYTES):
        piece, row_end, rest = (rest + chunk).rpartition(b"row>")
        if not row_end and b"</c>" not in rest and b":c>" not in rest:
            rest = rest[-_CHUNK_BYTES:]
        if any(tag in piece for tag in (b"v>", b"is>", b"f>", b"<f ", b"cols>")):
            kept_bytes += len(piece)
            yield piece
        limits.check_unpacked(kept_bytes + len(rest), limits.HELD_BYTES)


class _Extent(NamedTuple):
    """Some XML reaches to this row and column, and has this many filled cells."""

    last_row: int
    last_column: int
    cell_count: int


class _Skimmer:
    """Refuses a sheet that is too large, and puts into its grid all that calamine would miss."""

    def __init__(self, grid: Grid, parts: Parts, uncomputed: bool) -> None:
        self.grid = grid
        self.parts = parts
        self.uncomputed = uncomputed
        self.last_row = 0
        self.last_column = 0
        self.cell_count = 0

    def skim(self, piece: bytes) -> None:
        """Take in the next piece of the sheet's XML."""
        _note_hidden(self.grid, piece)
        may_be_rich = bool(self.parts.rich_texts) or has_runs(piece)
        if not may_be_rich and self._count_at_once(piece):
            return
        for attributes, body in _FILLED_CELL.findall(piece):
            if body:
                self._skim_cell(attributes, body, may_be_rich)

    def _count_at_once(self, piece: bytes) -> bool:
        """Count a piece of plain values that lies within the limits. Return False if it must go cell by cell."""
        extent = _plain_extent(piece, self.parts)
        if extent is None:
            return False
        last_row = max(self.last_row, extent.last_row)
        last_column = max(self.last_column, extent.last_column)
        if last_row * last_column > limits.AREA or last_row > limits.ROWS or last_column > limits.COLUMNS:
            return False
        self.last_row = last_row
        self.last_column = last_column
        self.cell_count += extent.cell_count
        self.grid.check_extent(last_row, last_column, self.cell_count)
        return True

    def _skim_cell(self, attributes: bytes, body: bytes, may_be_rich: bool) -> None:
        grid = self.grid
        address = _ADDRESS.search(attributes)
        row = int(address[2]) if address else 0
        column = _column_number(address[1]) if address else 0
        self.cell_count += 1
        if row > self.last_row or column > self.last_column or self.cell_count > limits.CELLS:
            self._extend_to(row, column)

        looks = self.parts.looks
        style = _STYLE.search(attributes) if looks else None
        if style and style[1] in looks:
            grid.looks[row, column] = looks[style[1]]

        seen = _rich_text_of(attributes, body, self.parts) if may_be_rich and address else None
        if seen:
            look = grid.looks.pop((row, column), PLAIN)
            grid.add(row, column, seen.text, look._replace(struck=seen.struck))

        may_be_lost = b"f" in body or b"t=" in attributes
        lost = _lost_value(attributes, body, self.uncomputed) if may_be_lost else None
        if lost and not address:
            raise Refusal(
                msg("The sheet has an error cell or a formula without a saved value."),
                msg("Open the file in Excel and save it again."),
            )
        if lost:
            grid.add(row, column, lost)

    def _extend_to(self, row: int, column: int) -> None:
        self.last_row = max(row, self.last_row)
        self.last_column = max(column, self.last_column)
        self.grid.check_extent(row, column, self.cell_count)
        if self.last_row * self.last_column > limits.AREA:
            raise Refusal(
                msg("The filled cells are spread over too large an area."),
                msg("Delete what lies outside the table."),
                self.grid.place(row, column),
            )


@cache
def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number


def _plain_extent(piece: bytes, parts: Parts) -> _Extent | None:
    """Measure the piece, if it is written as Excel writes one and holds only plain values."""
    has_formulas_or_errors = b"<f" in piece or b't="e"' in piece
    if has_formulas_or_errors or b"'" in piece[: piece.find(b"</c>")] or b":c>" in piece:
        return None
    if parts.looks and not parts.looks.keys().isdisjoint(_STYLE.findall(piece)):
        return None
    columns = _CELL_COLUMN.findall(piece)
    if not columns or len(columns) != piece.count(b"<c ") + piece.count(b"<c>"):
        return None
    return _Extent(
        last_row=max(map(int, set(_CELL_ROW.findall(piece)))),
        last_column=max(map(_column_number, set(columns))),
        cell_count=piece.count(b"</c>"),
    )


def _note_hidden(grid: Grid, piece: bytes) -> None:
    """Add the piece's hidden rows and columns to the grid's. A row of no height is hidden too."""
    if b"hidden" not in piece and b'ht="0"' not in piece:
        return
    for attributes in _HIDDEN_ROW.findall(piece):
        grid.hidden_rows.add(int(attribute(b"r", attributes) or 0))
    for columns in elements(b"col", piece):
        if attribute(b"hidden", columns.attributes) in (b"1", b"true"):
            first = int(attribute(b"min", columns.attributes))
            last = int(attribute(b"max", columns.attributes))
            grid.hidden_columns.update(range(first, min(last, limits.COLUMNS) + 1))


def _rich_text_of(attributes: bytes, body: bytes, parts: Parts) -> SeenText | None:
    """Return the cell's text if a part of it is raised or struck out, be it stored in the cell or shared."""
    if has_runs(body):
        return rich_text(body)
    if attribute(b"t", attributes) != b"s":
        return None
    shared_number = _SAVED.search(body)
    return parts.rich_texts.get(shared_number[1]) if shared_number else None


def _lost_value(attributes: bytes, body: bytes, uncomputed: bool) -> ErrorCell | UnsavedFormula | None:
    """Return the error or the formula without a result that the cell holds, which calamine would not show."""
    stated_type = _TYPE.search(attributes)
    kind = stated_type[1] if stated_type else b"n"
    formula = _FORMULA.search(body)
    if kind != b"e" and not formula:
        return None
    saved = _SAVED.search(body)
    text = saved[1].decode(errors="replace") if saved else ""
    if kind == b"e":
        return ErrorCell(text or "#VALUE!")
    gives_text = kind == b"inlineStr" or (kind == b"str" and (saved or not uncomputed))
    is_placeholder = uncomputed and kind == b"n" and text == "0"
    if formula and not gives_text and (not text or is_placeholder):
        return UnsavedFormula("=" + html.unescape(formula[1].decode(errors="replace")))
    return None
