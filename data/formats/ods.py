"""Reads .ods. calamine would lose its merged cells and formatting, and show error cells as blanks."""

import html
import re
from datetime import date
from functools import partial
from typing import NamedTuple
from xml.parsers import expat
from zipfile import ZipFile

from ..faults import password_protected
from . import limits
from .grid import Book, ErrorCell, Grid, Span, UnsavedFormula, Value
from .looks import PLAIN, Look, Run, as_seen
from .xlsx_parts import attribute, elements

_TABLE = re.compile(rb'<table:table\s[^>]*?table:name="([^"]*)"[^>]*>')
_FIGURE = re.compile(r"[-+\d\s.,]*\d%?")
_CELLS = ("table:table-cell", "table:covered-table-cell")


class _Style(NamedTuple):
    struck: bool | None = None
    """None leaves it as the text around it is."""
    raised: bool = False
    thousands: int = 0
    hidden: bool = False


_USUAL = _Style()


def _styles(xml: bytes) -> dict[str, _Style]:
    """Parents come before their children."""
    divided = {
        attribute(b"style:name", found[1]): len(factor.partition(b".")[0]) // 3
        for found in elements(b"number-style", xml)
        if (factor := attribute(b"number:display-factor", found[0]))
    }
    styles: dict[str, _Style] = {}
    for found in elements(b"style", xml):
        parent = styles.get(attribute(b"style:parent-style-name", found[1]).decode(), _Style())
        line = attribute(b"style:text-line-through-(?:style|type)", found[0])
        styles[attribute(b"style:name", found[1]).decode()] = _Style(
            line != b"none" if line else parent.struck,
            bool(re.match(rb"super|[1-9]", attribute(b"style:text-position", found[0]))),
            divided.get(attribute(b"style:data-style-name", found[1]), 0),
            attribute(b"table:display", found[0]) == b"false",
        )
    return styles


def open_ods(archive: ZipFile) -> Book:
    def part(name: str) -> bytes:
        if name not in archive.namelist():
            return b""
        limits.check_unpacked(archive.getinfo(name).file_size, limits.HELD_BYTES)
        return archive.read(name)

    if b"encryption-data" in part("META-INF/manifest.xml"):
        raise password_protected()
    content = part("content.xml")
    styles = _styles(part("styles.xml") + content[: content.index(b"<office:body")])
    sheets = {}
    for start in _TABLE.finditer(content):
        name = html.unescape(start[1].decode())
        sheets[name] = partial(_read, name, content, start.start(), styles)
    return sheets


def _read(name: str, content: bytes, start: int, styles: dict[str, _Style]) -> Grid:
    """One table's XML is parsed on its own. It has no document type, and so can define no entities."""
    closing = b"</table:table>"
    xml = content[start : content.index(closing, start) + len(closing)]
    walk = _Walk(Grid(name), styles)
    walk.grid.check_extent(1, 1, xml.count(b"office:value-type="))  # Far quicker than finding out by parsing.
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = walk.start, walk.end, walk.text
    parser.Parse(xml, True)
    return walk.grid


class _Walk:
    """Fills a grid from the XML's events. Runs of equal rows and cells are stored once, with a count."""

    def __init__(self, grid: Grid, styles: dict[str, _Style]) -> None:
        self.grid, self.styles = grid, styles
        self.row = self.column = self.row_count = 1
        self.column_styles: list[str] = [""]
        self.is_hidden = self.has_text = False
        self.cell: dict[str, str] = {}
        self.runs: list[tuple[str, bool, bool]] = []
        self.open: list[tuple[str, _Style]] = []
        """The elements open inside the current cell, the cell first."""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self.open:
            style = outer = self.open[-1][1]
            if attributes and (own := self.styles.get(attributes.get("text:style-name", ""))):
                style = own._replace(struck=outer.struck) if own.struck is None else own
            self.open.append((tag, style))
            if tag == "text:p" and len(self.open) == 2:
                if self.has_text:
                    self.text("\n")
                self.has_text = True
            elif tag in ("text:s", "text:tab", "text:line-break"):
                self.text(" ")
        elif tag in _CELLS:
            usual = self.column_styles[self.column] if self.column < len(self.column_styles) else ""
            style = self.styles.get(attributes.get("table:style-name", usual), _USUAL)
            self.cell, self.runs, self.open, self.has_text = attributes, [], [(tag, style)], False
        elif tag == "table:table-row":
            self.column, self.row_count = 1, int(attributes.get("table:number-rows-repeated", 1))
            self.is_hidden = attributes.get("table:visibility", "visible") != "visible"
        elif tag == "table:table-column":
            first = len(self.column_styles)
            count = min(int(attributes.get("table:number-columns-repeated", 1)), limits.COLUMNS + 1 - first)
            self.column_styles += [attributes.get("table:default-cell-style-name", "")] * count
            if attributes.get("table:visibility", "visible") != "visible":
                self.grid.hidden_columns.update(range(first, first + count))
        elif tag == "table:table":
            self.grid.is_hidden = self.styles.get(attributes.get("table:style-name", ""), _Style()).hidden

    def text(self, text: str) -> None:
        # Comments and drawings have paragraphs too, but deeper.
        if len(self.open) > 1 and self.open[1][0] == "text:p":
            style = self.open[-1][1]
            self.runs.append((text, bool(style.struck), style.raised))

    def end(self, tag: str) -> None:
        if self.open:
            _tag, style = self.open.pop()
            if not self.open:
                self._finish_cell(style, covered=tag != _CELLS[0])
        elif tag == "table:table-row":
            self.row += self.row_count

    def _finish_cell(self, style: _Style, covered: bool) -> None:
        count = int(self.cell.get("table:number-columns-repeated", 1))
        text, struck = self.runs[0][:2] if len(self.runs) == 1 else as_seen(map(Run._make, self.runs))
        value = None if covered else self._value(text)
        if value is not None and str(value).strip():
            look = Look(struck) if struck else PLAIN
            if isinstance(value, float):
                is_percent = self.cell.get("office:value-type") == "percentage"
                look = Look(struck, _FIGURE.sub(" ", text).strip(), is_percent, style.thousands)
            for row in range(self.row, self.row + self.row_count):
                if self.is_hidden:
                    self.grid.hidden_rows.add(row)
                for column in range(self.column, self.column + count):
                    self.grid.add(row, column, value, look)
            down = int(self.cell.get("table:number-rows-spanned", 1))
            across = int(self.cell.get("table:number-columns-spanned", 1))
            if down * across > 1:
                self.grid.merged.append(Span(self.row, self.column, self.row + down - 1, self.column + across - 1))
        self.column += count

    def _value(self, text: str) -> Value | None:
        kind = self.cell.get("office:value-type")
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
        if kind is None and not self.has_text and "table:formula" in self.cell:
            return UnsavedFormula(self.cell["table:formula"].removeprefix("of:"))
        return text or self.cell.get("office:string-value")
