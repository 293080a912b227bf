"""Reads .ods. calamine would lose its merged cells and show error cells as blanks."""

import html
import re
from datetime import date
from functools import partial
from xml.parsers import expat
from zipfile import ZipFile

from .. import limits
from ..faults import password_protected
from .grid import Book, ErrorCell, Grid, Span, UnsavedFormula, Value

_TABLE = re.compile(rb'<table:table\s[^>]*?table:name="([^"]*)"[^>]*>')
_CELLS = ("table:table-cell", "table:covered-table-cell")


def open_ods(archive: ZipFile) -> Book:
    for name in ("META-INF/manifest.xml", "content.xml"):
        limits.check_unpacked(archive.getinfo(name).file_size, limits.HELD_BYTES)
        content = archive.read(name)
        if name != "content.xml" and b"encryption-data" in content:
            raise password_protected()
    sheets = {}
    for start in _TABLE.finditer(content):
        name = html.unescape(start[1].decode())
        sheets[name] = partial(_read, name, content, start.start())
    return sheets


def _read(name: str, content: bytes, start: int) -> Grid:
    """One table's XML is parsed on its own. It has no document type, and so can define no entities."""
    closing = b"</table:table>"
    xml = content[start : content.index(closing, start) + len(closing)]
    walk = _Walk(Grid(name))
    walk.grid.check_extent(1, 1, xml.count(b"office:value-type="))  # Far quicker than finding out by parsing.
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = walk.start, walk.end, walk.text
    parser.Parse(xml, True)
    return walk.grid


class _Walk:
    """Fills a grid from the XML's events. Runs of equal rows and cells are stored once, with a count."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.row = self.column = self.row_count = 1
        self.cell: dict[str, str] = {}
        self.paragraphs: list[str] = []
        self.open: list[str] = []
        """The elements open inside the current cell, the cell first."""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self.open:
            self.open.append(tag)
            if tag == "text:p" and len(self.open) == 2:
                self.paragraphs.append("")
            elif tag in ("text:s", "text:tab", "text:line-break"):
                self.text(" ")
        elif tag in _CELLS:
            self.cell, self.paragraphs, self.open = attributes, [], [tag]
        elif tag == "table:table-row":
            self.column, self.row_count = 1, int(attributes.get("table:number-rows-repeated", 1))

    def text(self, text: str) -> None:
        # Comments and drawings have paragraphs too, but deeper.
        if self.open[1:2] == ["text:p"]:
            self.paragraphs[-1] += text

    def end(self, tag: str) -> None:
        if self.open:
            self.open.pop()
            if not self.open:
                self._finish_cell(covered=tag != _CELLS[0])
        elif tag == "table:table-row":
            self.row += self.row_count

    def _finish_cell(self, covered: bool) -> None:
        count = int(self.cell.get("table:number-columns-repeated", 1))
        value = None if covered else self._value()
        if value is not None and str(value).strip():
            for row in range(self.row, self.row + self.row_count):
                for column in range(self.column, self.column + count):
                    self.grid.add(row, column, value)
            down, across = (int(self.cell.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns"))
            if down * across > 1:
                self.grid.merged.append(Span(self.row, self.column, self.row + down - 1, self.column + across - 1))
        self.column += count

    def _value(self) -> Value | None:
        kind, text = self.cell.get("office:value-type"), "\n".join(self.paragraphs)
        if self.cell.get("calcext:value-type") == "error":
            return ErrorCell(text)
        if kind in ("float", "percentage", "currency"):
            return float(self.cell["office:value"])
        if kind == "date":
            try:
                return date.fromisoformat(self.cell["office:date-value"][:10])
            except ValueError:
                return ErrorCell(text)
        if kind == "boolean":
            return self.cell.get("office:boolean-value") == "true"
        if kind is None and not self.paragraphs and "table:formula" in self.cell:
            return UnsavedFormula(self.cell["table:formula"].removeprefix("of:"))
        return text or self.cell.get("office:string-value")
