"""Finds a table's header on a sheet: its rows, and the cells that stand above each column."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ..formats.grid import Cell, Grid, shown
from .declaration import Column, Table
from .labels import MONTHS, NAME, UNIT, Label
from .names import fold_label, without_year, years_in
from .recognising import Match, column_named, column_under
from .units import is_unit
from .values import Name, is_dash

SEARCHED_ROWS = 60
_WEIGHT = 20
"""A column counts for more than all the months, since a row of figures has numbers from 1 to 12 as well."""


@dataclass
class Header:
    table: Table
    grid: Grid
    row: int
    """The one that names most columns."""
    rows: range
    """With those above and below it that belong to it."""
    positions: dict[str, int] = field(default_factory=dict)
    """Where each column that is read stands."""
    unread: set[str] = field(default_factory=set)
    """Columns that are missing or in doubt, and have been reported."""
    across: dict[int, dict[str, Cell]] = field(default_factory=dict)
    """In a matrix, the columns of figures, each with the names above it."""
    unit_columns: list[int] = field(default_factory=list)
    year_column: int | None = None
    rivals: list[int] = field(default_factory=list)
    """Columns that are not read though they could be, as “Подзона” beside “Зона”."""

    @cached_property
    def body(self) -> list[int]:
        return sorted(row for row in self.grid.rows if row > self.rows[-1])

    @cached_property
    def filled(self) -> set[int]:
        """The positions that have something under the header."""
        return {position for row in self.body for position in self.grid.rows[row]}

    @cached_property
    def heads(self) -> dict[int, list[Cell]]:
        """By position, from the top. A blank above a sub-header continues the cell on its left."""
        found: dict[int, list[Cell]] = {}
        positions = sorted(self.filled.union(*(self.grid.rows.get(row, ()) for row in self.rows)))
        for row in self.rows:
            lower = self.grid.rows.get(row + 1, {}) if row + 1 in self.rows else {}
            left = None
            for position in positions:
                cell = self.grid.cell(row, position)
                cell = left if cell.value is None and left and position in lower else cell
                left = cell if position in lower and cell.value is not None else None
                if cell.value is not None and not is_dash(cell.value) and cell not in found.get(position, ()):
                    found.setdefault(position, []).append(cell)
        return dict(sorted(found.items()))

    @cached_property
    def matches(self) -> dict[int, Match]:
        """The column that each head names. A year alone stands for its neighbour's, or for the table's figure."""
        table = self.table
        found = {at: own for at, head in self.heads.items() if (own := column_under(table, head))}
        for at in (at for at in self.heads if at not in found):
            if self.years(at) and all(is_year_alone(cell.text) or is_unit(cell.text) for cell in self.heads[at]):
                beside = (found[n] for n in (at - 1, at + 1) if n in found and self.years(n))
                if own := next(beside, None) or next((Match(table[name], 0, "en") for name in table.figures), None):
                    found[at] = own
            elif NAME.language_of(self.heads[at][-1].text) and isinstance(table.columns[0].kind, Name):
                found[at] = Match(table.columns[0], 99, "en" if self.heads[at][-1].text.isascii() else "ru")
        return dict(sorted(found.items()))

    def years(self, position: int) -> set[int]:
        """Those that the lowest cell to name any does."""
        return next(filter(None, (years_in(cell.text) for cell in reversed(self.heads.get(position, [])))), set())

    def values(self, position: int) -> Iterator[Cell]:
        return (self.grid.cell(row, position) for row in self.body if position in self.grid.rows[row])

    def examples(self, position: int) -> list[Cell]:
        """A cell for each text in the column, and one each for the figures under 1 and the others."""
        rows, looks = self.grid.rows, self.grid.looks
        keys = ((rows[row][position], looks.get((row, position)), row) for row in self.body if position in rows[row])
        first = {(value >= 1 if isinstance(value, float) else value, look): row for value, look, row in keys}
        return [self.grid.cell(row, position) for row in first.values()]

    def titles(self) -> Iterator[Cell]:
        """The cells above the table, and those of the header that have nothing under them."""
        for row in (row for row in self.grid.rows if row <= self.rows[-1]):
            for position, cell in self.grid.cells(row).items():
                is_read = position in self.positions.values() or position in self.across
                is_above = row < self.row and (row not in self.rows or position <= min(self.filled, default=0))
                is_labelled = row < self.row and UNIT.language_of(self.grid.cell(row, position - 1).text)
                if is_above or is_labelled or (row < self.row and is_read) or not (is_read or position in self.filled):
                    yield cell

    def lacks(self) -> list[Column]:
        """The columns that the table needs and no head names."""
        named = {own.column.name for own in self.matches.values()}
        needed = [column for column in self.table.columns if not column.optional and column.name not in named]
        months = self.table.months
        return needed + (months if not any(month.name in named for month in months) else [])


def is_year_alone(text: str) -> bool:
    """Perhaps with a unit."""
    return bool(years_in(text)) and (not fold_label(rest := without_year(text)) or is_unit(rest))


def _score(columns: Iterable[Column]) -> int:
    return sum(1 if label in MONTHS else _WEIGHT for label in {column.label for column in columns})


def locate(table: Table, grid: Grid) -> Header | None:
    """The first of the rows near the top that name the most columns."""
    best, best_score, named = 0, 0, {}
    above: dict[int, Column] = {}
    for row in sorted(grid.rows)[:SEARCHED_ROWS]:
        own = {at: found.column for at, value in grid.rows[row].items() if (found := column_named(table, value))}
        # In a header of two rows, “Зона” stands a row above the months.
        upper = {at: column for at, column in above.items() if at not in grid.rows[row] and column not in own.values()}
        score = _score([*own.values(), *upper.values()])
        if score > best_score:
            best, best_score, named = row, score, own | upper
        if score == _score(table.columns) or (best_score >= 2 * _WEIGHT and row > best + 3):
            break
        above = own if row + 1 in grid.rows else {}
    if best_score < _WEIGHT:
        return None
    names = [at for at, column in named.items() if isinstance(column.kind, Name)]
    return Header(table, grid, best, band(grid, best, names))


def band(grid: Grid, row: int, names: Sequence[int]) -> range:
    """The header's rows around its main one. Below it, they hold no figure but years, and nothing where names stand."""
    upper, last = grid.rows.get(row - 1, {}), row
    while last < row + 3 and _is_sub_header(grid, last + 1, names):
        last += 1
    is_title = len(upper) < 2 and all(
        at <= min(grid.rows[row]) and (at in grid.rows[row] or at not in names) for at in upper
    )
    return range(row - (not is_title), last + 1)


def _is_sub_header(grid: Grid, row: int, names: Sequence[int]) -> bool:
    texts = {at: shown(value) for at, value in grid.rows.get(row, {}).items() if not is_dash(value)}
    if any(at in names or (re.match(r"[-+\d=#]", text) and not is_year_alone(text)) for at, text in texts.items()):
        return False
    # One cell alone is rather the heading of a group.
    return len(texts) > 1 or any(
        is_unit(text) or is_year_alone(text) or (row - 1, at) in grid.origins for at, text in texts.items()
    )


def has_table(table: Table, grid: Grid) -> bool:
    """Whether the sheet has every column that the table needs."""
    header = locate(table, grid)
    return header is not None and not header.lacks()


def needed_headers(table: Table) -> Label:
    needed = [column.label for column in table.columns if not column.optional]
    return Label(", ".join(label.en for label in needed), ", ".join(label.ru for label in needed))
