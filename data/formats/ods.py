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
_CELL = "table:table-cell"
_COVERED_CELL = "table:covered-table-cell"
_PARAGRAPH = "text:p"


class _Style(NamedTuple):
    """This is what matters of the style of a sheet, a cell or a part of a text."""

    struck: bool | None = None
    """None leaves it as the text around it is."""
    raised: bool = False
    thousands: int = 0
    hidden: bool = False


_PLAIN_STYLE = _Style()


def _styles(xml: bytes) -> dict[str, _Style]:
    """Read the styles by name. In the XML, parents come before their children."""
    thousands_by_format = {}
    for number_format in elements(b"number-style", xml):
        if factor := attribute(b"number:display-factor", number_format.xml):
            whole_digits = factor.partition(b".")[0]
            thousands_by_format[attribute(b"style:name", number_format.attributes)] = len(whole_digits) // 3
    styles: dict[str, _Style] = {}
    for style in elements(b"style", xml):
        parent = styles.get(attribute(b"style:parent-style-name", style.attributes).decode(), _PLAIN_STYLE)
        line_through = attribute(b"style:text-line-through-(?:style|type)", style.xml)
        styles[attribute(b"style:name", style.attributes).decode()] = _Style(
            struck=line_through != b"none" if line_through else parent.struck,
            raised=bool(re.match(rb"super|[1-9]", attribute(b"style:text-position", style.xml))),
            thousands=thousands_by_format.get(attribute(b"style:data-style-name", style.attributes), 0),
            hidden=attribute(b"table:display", style.xml) == b"false",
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
    """Parse one table's XML alone. It has no document type, and so can define no entities."""
    closing = b"</table:table>"
    xml = content[start : content.index(closing, start) + len(closing)]
    grid = Grid(name)
    grid.check_extent(1, 1, xml.count(b"office:value-type="))  # Far quicker than finding out by parsing.
    handler = _TableHandler(grid, styles)
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = handler.start
    parser.EndElementHandler = handler.end
    parser.CharacterDataHandler = handler.text
    parser.Parse(xml, True)
    return grid


def _is_hidden(attributes: dict[str, str]) -> bool:
    return attributes.get("table:visibility", "visible") != "visible"


class _TableHandler:
    """Fills a grid from the XML's events. The file stores a run of equal rows or cells once, with a count."""

    def __init__(self, grid: Grid, styles: dict[str, _Style]) -> None:
        self.grid = grid
        self.styles = styles
        self.column_styles: list[str] = [""]
        """The cells of each column have this style unless they name another. Columns count from 1."""
        self.row = 1
        self.row_repeats = 1
        self.row_is_hidden = False
        self.column = 1
        self.cell: dict[str, str] = {}
        """These are the attributes of the current cell."""
        self.runs: list[Run] = []
        self.has_text = False
        self.open_styles: list[_Style] = []
        """These are the styles of the elements that are open inside the current cell, the cell's first."""
        self.in_paragraph = False
        """A paragraph of the cell itself is open. Comments and drawings have paragraphs too, but deeper."""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self.open_styles:
            self._start_inside_cell(tag, attributes)
        elif tag in (_CELL, _COVERED_CELL):
            self._start_cell(attributes)
        elif tag == "table:table-row":
            self.column = 1
            self.row_repeats = int(attributes.get("table:number-rows-repeated", 1))
            self.row_is_hidden = _is_hidden(attributes)
        elif tag == "table:table-column":
            self._add_columns(attributes)
        elif tag == "table:table":
            self.grid.is_hidden = self.styles.get(attributes.get("table:style-name", ""), _PLAIN_STYLE).hidden

    def text(self, text: str) -> None:
        if self.in_paragraph:
            style = self.open_styles[-1]
            self.runs.append(Run(text, bool(style.struck), style.raised))

    def end(self, tag: str) -> None:
        if self.open_styles:
            style = self.open_styles.pop()
            if len(self.open_styles) == 1:
                self.in_paragraph = False
            elif not self.open_styles:
                self._finish_cell(style, is_covered=tag == _COVERED_CELL)
        elif tag == "table:table-row":
            self.row += self.row_repeats

    def _add_columns(self, attributes: dict[str, str]) -> None:
        first = len(self.column_styles)
        count = min(int(attributes.get("table:number-columns-repeated", 1)), limits.COLUMNS + 1 - first)
        self.column_styles += [attributes.get("table:default-cell-style-name", "")] * count
        if _is_hidden(attributes):
            self.grid.hidden_columns.update(range(first, first + count))

    def _start_cell(self, attributes: dict[str, str]) -> None:
        column_style = self.column_styles[self.column] if self.column < len(self.column_styles) else ""
        self.open_styles = [self.styles.get(attributes.get("table:style-name", column_style), _PLAIN_STYLE)]
        self.cell = attributes
        self.runs = []
        self.has_text = False

    def _start_inside_cell(self, tag: str, attributes: dict[str, str]) -> None:
        outer = self.open_styles[-1]
        style = self.styles.get(attributes.get("text:style-name", ""), outer) if attributes else outer
        if style.struck is None and outer.struck is not None:
            style = style._replace(struck=outer.struck)
        self.open_styles.append(style)
        if tag == _PARAGRAPH and len(self.open_styles) == 2:
            self.in_paragraph = True
            if self.has_text:
                self.text("\n")
            self.has_text = True
        elif tag in ("text:s", "text:tab", "text:line-break"):
            self.text(" ")

    def _finish_cell(self, style: _Style, is_covered: bool) -> None:
        repeats = int(self.cell.get("table:number-columns-repeated", 1))
        text, struck = as_seen(self.runs)
        value = None if is_covered else self._value(text)
        if value is not None and str(value).strip():
            look = Look(struck) if struck else PLAIN
            if isinstance(value, float):
                is_percent = self.cell.get("office:value-type") == "percentage"
                look = Look(struck, _FIGURE.sub(" ", text).strip(), is_percent, style.thousands)
            self._fill(value, look, repeats)
        self.column += repeats

    def _fill(self, value: Value, look: Look, repeats: int) -> None:
        """Put the value into every cell that the current one stands for, and note what it is merged with."""
        for row in range(self.row, self.row + self.row_repeats):
            if self.row_is_hidden:
                self.grid.hidden_rows.add(row)
            for column in range(self.column, self.column + repeats):
                self.grid.add(row, column, value, look)
        down = int(self.cell.get("table:number-rows-spanned", 1))
        across = int(self.cell.get("table:number-columns-spanned", 1))
        if down * across > 1:
            self.grid.merged.append(Span(self.row, self.column, self.row + down - 1, self.column + across - 1))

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
