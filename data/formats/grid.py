"""Holds a sheet's cells in one form, whatever the format of the file."""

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
    """The cell shows an error, such as #DIV/0!."""

    text: str


@dataclass(frozen=True)
class UnsavedFormula:
    """The cell holds a formula whose result the file does not store."""

    text: str


Value = str | float | bool | date | time | timedelta | ErrorCell | UnsavedFormula


def shown(value: Value | None) -> str:
    """Return a value as its cell shows it, near enough."""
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
    """A cell has a value, which is None if it is blank, a place and its formatting."""

    value: Value | None
    place: Place
    look: Look = PLAIN

    @property
    def text(self) -> str:
        return shown(self.value)


class Span(NamedTuple):
    """A span is a rectangle of merged cells. Its ends are included."""

    top: int
    left: int
    bottom: int
    right: int


class FrameLabels(NamedTuple):
    """A DataFrame knows its rows and columns by these labels. Both are keyed by their number in the grid."""

    rows: Mapping[int, str]
    columns: Mapping[int, str]


@dataclass
class Grid:
    """A grid holds the filled cells of one sheet by row and column, both counted from 1."""

    name: str
    rows: dict[int, dict[int, Value]] = field(default_factory=dict)
    merged: list[Span] = field(default_factory=list)
    comma_widths: dict[int, int] = field(default_factory=dict)
    """Each line of a comma-separated file has this many fields. There a decimal comma splits a number in two."""
    decimal_comma: bool = False
    """The file itself shows that its comma is the decimal mark."""
    looks: dict[tuple[int, int], Look] = field(default_factory=dict)
    """Only the cells that are not plain have an entry."""
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    is_hidden: bool = False
    is_turned: bool = False
    """The grid's rows are the sheet's columns."""
    labels: FrameLabels | None = None
    """Only a grid that was made from a DataFrame has labels."""
    count: int = 0
    """This many cells have been added."""

    def add(self, row: int, column: int, value: Value | None, look: Look = PLAIN) -> None:
        """Fill a cell, unless the value is blank. A time of day is dropped from a date."""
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
        """Fill a row from the column ``first`` on, far quicker than ``add`` would. A filled cell keeps its value."""
        cells = {
            column: value.date() if type(value) is datetime else value
            for column, value in enumerate(values, first)
            if type(value) is not str or value.strip(_BLANKS)
        }
        if not cells:
            return
        self.count += len(cells)
        self.check_extent(row, max(cells), self.count)
        if row in self.rows:
            cells.update(self.rows[row])
            cells = dict(sorted(cells.items()))
        self.rows[row] = cells

    def check_extent(self, row: int, column: int, count: int) -> None:
        """Refuse the sheet if this row, this column or this count of filled cells is past its limit."""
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
        """Return where the user finds this cell of the grid, or with no arguments the whole sheet."""
        if self.is_turned:
            row, column = column, row
        labels = None
        if self.labels and row:
            labels = self.labels.rows.get(row, ""), self.labels.columns.get(column, "")
        return Place(self.name, row, column, labels)

    def cell(self, row: int, column: int) -> Cell:
        """Return the cell at this row and column, or the merged cell that covers it."""
        row, column = self.origins.get((row, column), (row, column))
        value = self.rows.get(row, {}).get(column)
        return Cell(value, self.place(row, column), self.looks.get((row, column), PLAIN))

    def cells(self, row: int) -> dict[int, Cell]:
        """Return the row's cells that hold a value themselves, from left to right."""
        return {column: self.cell(row, column) for column in sorted(self.rows.get(row, ()))}

    def turned(self) -> "Grid":
        """Return the grid with its rows and columns swapped. Its places still point to the sheet as it stands."""
        turned = Grid(
            self.name,
            merged=[Span(left, top, right, bottom) for top, left, bottom, right in self.merged],
            decimal_comma=self.decimal_comma,
            hidden_rows=self.hidden_columns,
            hidden_columns=self.hidden_rows,
            is_hidden=self.is_hidden,
            is_turned=True,
            labels=self.labels,
        )
        for row in sorted(self.rows):
            for column, value in self.rows[row].items():
                turned.add(column, row, value, self.looks.get((row, column), PLAIN))
        return turned

    @cached_property
    def origins(self) -> dict[tuple[int, int], tuple[int, int]]:
        """Map each cell that a merged cell covers in a filled row to the cell where the value stands."""
        origins: dict[tuple[int, int], tuple[int, int]] = {}
        last_row = max(self.rows, default=0)
        for top, left, bottom, right in self.merged:
            if left not in self.rows.get(top, {}):
                continue
            for row in range(top, min(bottom, last_row) + 1):
                if row not in self.rows:
                    continue
                for column in range(left, min(right, limits.COLUMNS) + 1):
                    origins[row, column] = top, left
                self.check_extent(row, left, len(origins))
            origins.pop((top, left), None)
        return origins


class Line(Mapping[int, Cell]):
    """A line gives some cells of a row by column. It makes each only when asked, as few of a long table ever are."""

    __slots__ = "grid", "positions", "row"

    def __init__(self, grid: Grid, row: int, positions: Sequence[int]) -> None:
        self.grid = grid
        self.row = row
        self.positions = positions

    def __getitem__(self, column: int) -> Cell:
        if column not in self.positions:
            raise KeyError(column)
        return self.grid.cell(self.row, column)

    def __iter__(self) -> Iterator[int]:
        return iter(self.positions)

    def __len__(self) -> int:
        return len(self.positions)


Book = Mapping[str, Callable[[], Grid]]
"""A book gives its sheets by name. Each is read when called, so a large sheet that is not needed costs nothing."""
