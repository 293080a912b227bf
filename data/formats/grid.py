"""A sheet's cells, the same for every file format."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import NamedTuple

from ...language import msg
from ..faults import Place, Refusal
from . import limits
from .looks import PLAIN, Look

_BLANKS = " \t\r\n\xa0\u200b\ufeff"


@dataclass(frozen=True)
class ErrorCell:
    text: str


@dataclass(frozen=True)
class UnsavedFormula:
    text: str


Value = str | float | bool | date | time | timedelta | ErrorCell | UnsavedFormula


def shown(value: Value | None) -> str:
    """A value as its cell shows it, near enough."""
    if value is None:
        return ""
    if isinstance(value, ErrorCell | UnsavedFormula):
        return value.text
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, date):
        return f"{value.day:02}.{value.month:02}.{value.year}"
    return str(value)


class Cell(NamedTuple):
    value: Value | None
    place: Place
    look: Look = PLAIN

    @property
    def text(self) -> str:
        return shown(self.value)


class Span(NamedTuple):
    """Merged cells, ends included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Grid:
    """The filled cells by row and column, counted from 1."""

    name: str
    rows: dict[int, dict[int, Value]] = field(default_factory=dict)
    merged: list[Span] = field(default_factory=list)
    comma_widths: dict[int, int] = field(default_factory=dict)
    """Fields on each line of a comma-separated file, where a decimal comma splits a number in two."""
    decimal_comma: bool = False
    """The file itself shows that its comma is the decimal mark."""
    looks: dict[tuple[int, int], Look] = field(default_factory=dict)
    """Of the cells that are not plain."""
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    is_hidden: bool = False
    is_turned: bool = False
    """Its rows are the sheet's columns."""
    labels: tuple[Mapping[int, str], Mapping[int, str]] | None = None
    """Of a DataFrame, its index by row and its names by column."""
    count: int = 0

    def add(self, row: int, column: int, value: Value | None, look: Look = PLAIN) -> None:
        if value is None or (isinstance(value, str) and not value.strip(_BLANKS)):
            return
        self.count += 1
        if row > limits.ROWS or column > limits.COLUMNS or self.count > limits.CELLS:
            self.check_extent(row, column, self.count)
        if isinstance(value, datetime):
            value = value.date()
        self.rows.setdefault(row, {})[column] = value
        if look is not PLAIN and look != PLAIN:
            self.looks[row, column] = look

    def add_row(self, row: int, first: int, values: Iterable[Value]) -> None:
        """Far quicker than cell by cell. A cell that is filled already stays as it is."""
        cells = {
            column: value.date() if type(value) is datetime else value
            for column, value in enumerate(values, first)
            if type(value) is not str or value.strip(_BLANKS)
        }
        if cells:
            self.count += len(cells)
            self.check_extent(row, max(cells), self.count)
            self.rows[row] = dict(sorted((cells | self.rows[row]).items())) if row in self.rows else cells

    def check_extent(self, row: int, column: int, count: int) -> None:
        if row > limits.ROWS or column > limits.COLUMNS:
            raise Refusal(
                msg(
                    "The sheet is filled beyond the limit of {rows:,} rows and {columns} columns.",
                    rows=limits.ROWS,
                    columns=limits.COLUMNS,
                ),
                msg("Delete what lies outside the table."),
                Place(self.name, row, column),
            )
        if count > limits.CELLS:
            raise Refusal(
                msg("The sheet has more than the limit of {most:,} filled cells.", most=limits.CELLS),
                msg("Delete what lies outside the table."),
            )

    def place(self, row: int = 0, column: int = 0) -> Place:
        row, column = (column, row) if self.is_turned else (row, column)
        labels = self.labels and (self.labels[0].get(row, ""), self.labels[1].get(column, ""))
        return Place(self.name, row, column, labels if row else None)

    def cell(self, row: int, column: int) -> Cell:
        """For a cell that a merged one covers, that one."""
        row, column = at = self.origins.get((row, column), (row, column))
        return Cell(self.rows.get(row, {}).get(column), self.place(row, column), self.looks.get(at, PLAIN))

    def cells(self, row: int) -> dict[int, Cell]:
        """Those that are filled themselves, from left to right."""
        return {column: self.cell(row, column) for column in sorted(self.rows.get(row, ()))}

    def turned(self) -> "Grid":
        turned = Grid(
            self.name, decimal_comma=self.decimal_comma, is_hidden=self.is_hidden, is_turned=True, labels=self.labels
        )
        turned.hidden_rows, turned.hidden_columns = self.hidden_columns, self.hidden_rows
        turned.merged = [Span(left, top, right, bottom) for top, left, bottom, right in self.merged]
        for row in sorted(self.rows):
            for column, value in self.rows[row].items():
                turned.add(column, row, value, self.looks.get((row, column), PLAIN))
        return turned

    @cached_property
    def origins(self) -> dict[tuple[int, int], tuple[int, int]]:
        """For each cell that a merged cell covers in a filled row, where the value stands."""
        covered: dict[tuple[int, int], tuple[int, int]] = {}
        last_row = max(self.rows, default=0)
        for top, left, bottom, right in self.merged:
            if left not in self.rows.get(top, {}):
                continue
            for row in filter(self.rows.__contains__, range(top, min(bottom, last_row) + 1)):
                covered.update({(row, column): (top, left) for column in range(left, min(right, limits.COLUMNS) + 1)})
                self.check_extent(row, left, len(covered))
            covered.pop((top, left), None)
        return covered


class Line(Mapping[int, Cell]):
    """Some cells of a row, by column. Each is made only when asked for, as few of a long table are."""

    __slots__ = "grid", "positions", "row"

    def __init__(self, grid: Grid, row: int, positions: Sequence[int]) -> None:
        self.grid, self.row, self.positions = grid, row, positions

    def __getitem__(self, column: int) -> Cell:
        if column not in self.positions:
            raise KeyError(column)
        return self.grid.cell(self.row, column)

    def __iter__(self) -> Iterator[int]:
        return iter(self.positions)

    def __len__(self) -> int:
        return len(self.positions)


Book = Mapping[str, Callable[[], Grid]]
"""Sheets by name. Each is read when called, so that a large sheet of the user's own costs nothing."""
