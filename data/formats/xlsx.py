"""Reads .xlsx and .xlsm.

calamine gives the values. It shows error cells and unsaved formulas as blanks, and holds a sheet as one
rectangle however large, so each sheet's XML is skimmed first.
"""

import html
import io
import posixpath
import re
from collections.abc import Iterator
from functools import cache, partial
from typing import IO
from zipfile import ZipFile

from defusedxml.ElementTree import fromstring
from python_calamine import CalamineWorkbook

from ...language import msg
from .. import limits
from ..faults import Refusal
from .grid import Book, ErrorCell, Grid, Span, UnsavedFormula

_CHUNK_BYTES = 1 << 20
_NS = rb"(?:\w+:)?"
_FILLED_CELL = re.compile(rb"<%bc(\s[^>]*)?(?<!/)>(.*?)</%bc>" % (_NS, _NS), re.DOTALL)
_ADDRESS = re.compile(rb"""\sr=["']([A-Z]{1,3})(\d{1,7})["']""")
_TYPE = re.compile(rb"""\st=["'](\w+)["']""")
_FORMULA = re.compile(rb"<%bf(?:\s[^>]*)?/?>([^<]*)" % _NS)
_SAVED = re.compile(rb"<%bv(?:\s[^>]*)?(?<!/)>([^<]*)" % _NS)


def open_xlsx(content: bytes, archive: ZipFile) -> Book:
    parts = {entry.filename.replace("\\", "/").lower(): entry for entry in archive.infolist()}
    held = [entry for name, entry in parts.items() if re.search(r"(strings|styles|workbook)\.xml", name)]
    limits.check_unpacked(sum(entry.file_size for entry in held), limits.HELD_BYTES)
    for entry in held:
        archive.read(entry)  # For its checksum: damage that leaves the XML well formed would change a name unnoticed.

    index = fromstring(archive.read(parts["xl/workbook.xml"]))
    links = {
        link.get("Id"): link.get("Target") for link in fromstring(archive.read(parts["xl/_rels/workbook.xml.rels"]))
    }
    # Programs that write formulas without computing them set this, and some store 0 as every result.
    uncomputed = any(node.get("fullCalcOnLoad") in ("1", "true") for node in index.iterfind("{*}calcPr"))
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))

    def read(name: str, link: str) -> Grid:
        part = posixpath.normpath(posixpath.join("/xl", links[link])).lstrip("/").lower()
        grid = Grid(name)
        with archive.open(parts[part]) as stream:
            _skim(grid, _pieces(stream), uncomputed)
        sheet = workbook.get_sheet_by_name(name)
        top, left = sheet.start or (0, 0)
        for row, values in enumerate(sheet.to_python(), top + 1):
            for column, value in enumerate(values, left + 1):
                if value != "" and column not in grid.rows.get(row, ()):
                    grid.add(row, column, value)
        for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
            grid.merged.append(Span(top + 1, left + 1, bottom + 1, right + 1))
        return grid

    return {
        node.get("name"): partial(read, node.get("name"), next(v for k, v in node.items() if k.endswith("}id")))
        for node in index.iterfind("{*}sheets/{*}sheet")
    }


def _pieces(stream: IO[bytes]) -> Iterator[bytes]:
    """The XML in pieces that end with a row, leaving out those with nothing but formatting."""
    rest, kept = b"", 0
    while chunk := stream.read(_CHUNK_BYTES):
        piece, end, rest = (rest + chunk).rpartition(b"row>")
        if not end and b"</c>" not in rest and b":c>" not in rest:
            rest = rest[-_CHUNK_BYTES:]
        if any(tag in piece for tag in (b"v>", b"is>", b"f>", b"<f ")):
            kept += len(piece)
            yield piece
        limits.check_unpacked(kept + len(rest), limits.HELD_BYTES)


def _skim(grid: Grid, pieces: Iterator[bytes], uncomputed: bool) -> None:
    """Refuse a sheet that is too large, and put its error cells and unsaved formulas into the grid."""
    count = last_row = last_column = 0
    for piece in pieces:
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
            hidden = _hidden(attributes, body, uncomputed) if b"f" in body or b"t=" in attributes else None
            if hidden and address:
                grid.add(row, column, hidden)
            elif hidden:
                raise Refusal(
                    msg("The sheet has an error cell or a formula without a saved value."),
                    msg("Open the file in Excel and save it again."),
                )


@cache
def _column(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _hidden(attributes: bytes, body: bytes, uncomputed: bool) -> ErrorCell | UnsavedFormula | None:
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
