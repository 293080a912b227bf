"""Finds a table's header on a sheet: its rows, and the cells that stand above each column."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ..formats.grid import Cell, Grid, shown
from .declaration import Column, Table, positions_of
from .labels import MONTHS, NAME, UNIT, Label, joined, language_by_alphabet
from .names import fold_label, without_year, years_in
from .recognising import Match, column_named, column_under
from .units import is_unit
from .values import Name, is_dash

SEARCHED_ROWS = 60
_COLUMN_SCORE = 20
"""A column counts for more than all the months, since a row of figures has numbers from 1 to 12 as well."""
_LAST_RANK = 99
"""A head that says only “name” gives way to any other word for the column."""


@dataclass
class Header:
    """A header says where a table's columns stand on a sheet.

    A position is a column's number on the sheet, and its head is the cells of the header that stand above it.
    """

    table: Table
    grid: Grid
    row: int
    """This is its main row, which names the most columns."""
    rows: range
    """These are the main row and those above and below it that belong to the header."""
    positions: dict[str, int] = field(default_factory=dict)
    """Each column that is read stands here."""
    unread: set[str] = field(default_factory=set)
    """These columns are missing or in doubt, and have been reported."""
    across: dict[int, dict[str, Cell]] = field(default_factory=dict)
    """A matrix has its figures at these positions, each with the names that stand above it."""
    unit_columns: list[int] = field(default_factory=list)
    year_column: int | None = None
    rivals: list[int] = field(default_factory=list)
    """These columns are not read though they could be, as “Подзона” beside “Зона”."""

    @cached_property
    def body(self) -> list[int]:
        """Return the filled rows under the header, from the top."""
        return sorted(row for row in self.grid.rows if row > self.rows[-1])

    @cached_property
    def filled(self) -> set[int]:
        """Return the positions that have something under the header."""
        return {position for row in self.body for position in self.grid.rows[row]}

    @cached_property
    def heads(self) -> dict[int, list[Cell]]:
        """Return each position's head, from the top. A blank above a sub-header continues the cell on its left."""
        heads: dict[int, list[Cell]] = {}
        positions = sorted(self.filled.union(*(self.grid.rows.get(row, ()) for row in self.rows)))
        for row in self.rows:
            sub_headers = self.grid.rows.get(row + 1, {}) if row + 1 in self.rows else {}
            continued = None
            for position in positions:
                cell = self.grid.cell(row, position)
                if position not in sub_headers:
                    continued = None
                elif cell.value is not None:
                    continued = cell
                elif continued:
                    cell = continued
                if cell.value is not None and not is_dash(cell.value) and cell not in heads.get(position, ()):
                    heads.setdefault(position, []).append(cell)
        return dict(sorted(heads.items()))

    def lowest_head(self, position: int) -> Cell:
        """Return the cell of the header that is nearest to the column's values."""
        return self.heads[position][-1]

    @cached_property
    def matches(self) -> dict[int, Match]:
        """Return the column that each head names, by position."""
        matches = {}
        for position, head in self.heads.items():
            if match := column_under(self.table, head):
                matches[position] = match
        for position in self.heads:
            if position not in matches and (match := self._implied_match(position, matches)):
                matches[position] = match
        return dict(sorted(matches.items()))

    def _implied_match(self, position: int, matches: dict[int, Match]) -> Match | None:
        """Find the column for a head that names none.

        A year alone stands for its neighbour's column, or else for the table's figure. “Name” stands for the first.
        """
        table = self.table
        if self.years(position) and all(
            is_year_alone(cell.text) or is_unit(cell.text) for cell in self.heads[position]
        ):
            for neighbour in (position - 1, position + 1):
                if neighbour in matches and self.years(neighbour):
                    return matches[neighbour]
            return Match(table[table.figures[0]], 0, "en") if table.figures else None
        text = self.lowest_head(position).text
        if NAME.language_of(text) and isinstance(table.columns[0].kind, Name):
            return Match(table.columns[0], _LAST_RANK, language_by_alphabet(text))
        return None

    def years(self, position: int) -> set[int]:
        """Return the years in the lowest cell of the head that names any."""
        for cell in reversed(self.heads.get(position, [])):
            if years := years_in(cell.text):
                return years
        return set()

    def values(self, position: int) -> Iterator[Cell]:
        """Yield the filled cells under the header at this position."""
        return (self.grid.cell(row, position) for row in self.body if position in self.grid.rows[row])

    def texts(self, position: int) -> set[str]:
        """Return the different texts under the header at this position. A long table has few."""
        rows = self.grid.rows
        values = {rows[row].get(position) for row in self.body}
        return {value for value in values if isinstance(value, str)}

    def examples(self, position: int) -> list[Cell]:
        """Return a cell for each text in the column, and one each for the figures under 1 and the others."""
        rows = self.grid.rows
        looks = self.grid.looks
        example_rows = {}
        for row in self.body:
            value = rows[row].get(position)
            if value is not None:
                sort = value >= 1 if isinstance(value, float) else value
                example_rows[sort, looks.get((row, position))] = row
        return [self.grid.cell(row, position) for row in example_rows.values()]

    def titles(self) -> Iterator[Cell]:
        """Yield the cells above the table, and those of the header that have nothing under them."""
        for row in self.grid.rows:
            if row > self.rows[-1]:
                continue
            for position, cell in self.grid.cells(row).items():
                if self._is_title(row, position):
                    yield cell

    def _is_title(self, row: int, position: int) -> bool:
        is_read = position in self.positions.values() or position in self.across
        if not is_read and position not in self.filled:
            return True
        if row >= self.row:
            return False
        is_outside = row not in self.rows or position <= min(self.filled, default=0)
        follows_unit_label = UNIT.language_of(self.grid.cell(row, position - 1).text) is not None
        return is_read or is_outside or follows_unit_label

    def lacks(self) -> list[Column]:
        """Return the columns that the table needs and no head names. One month is enough for all twelve."""
        named = {match.column.name for match in self.matches.values()}
        lacking = [column for column in self.table.columns if not column.optional and column.name not in named]
        if not any(month.name in named for month in self.table.months):
            lacking += self.table.months
        return lacking


def is_year_alone(text: str) -> bool:
    """Tell whether the text is a year and nothing else, except perhaps a unit."""
    if not years_in(text):
        return False
    rest = without_year(text)
    return not fold_label(rest) or is_unit(rest)


def _score(columns: Iterable[Column]) -> int:
    labels = {column.label for column in columns}
    return sum(1 if label in MONTHS else _COLUMN_SCORE for label in labels)


def _columns_named_in(table: Table, grid: Grid, row: int) -> dict[int, Column]:
    named = {}
    for position, value in grid.rows[row].items():
        if match := column_named(table, value):
            named[position] = match.column
    return named


def locate(table: Table, grid: Grid) -> Header | None:
    """Find the header: it is the first of the rows near the top that name the most columns."""
    best_row = 0
    best_score = 0
    best_columns: dict[int, Column] = {}
    named_above: dict[int, Column] = {}
    for row in sorted(grid.rows)[:SEARCHED_ROWS]:
        named_here = _columns_named_in(table, grid, row)
        columns = dict(named_here)
        # In a header of two rows, “Зона” stands a row above the months.
        for position, column in named_above.items():
            if position not in grid.rows[row] and column not in named_here.values():
                columns[position] = column
        score = _score(columns.values())
        if score > best_score:
            best_row = row
            best_score = score
            best_columns = columns
        is_well_past_header = best_score >= 2 * _COLUMN_SCORE and row > best_row + 3
        if score == _score(table.columns) or is_well_past_header:
            break
        named_above = named_here if row + 1 in grid.rows else {}
    if best_score < _COLUMN_SCORE:
        return None
    return Header(table, grid, best_row, _header_rows(grid, best_row, positions_of(best_columns, Name)))


def _header_rows(grid: Grid, main_row: int, name_positions: Sequence[int]) -> range:
    """Return the header's rows: the main one, perhaps one above it, and up to three below."""
    first = main_row - 1 if _is_upper_header(grid, main_row, name_positions) else main_row
    last = main_row
    while last < main_row + 3 and _is_sub_header(grid, last + 1, name_positions):
        last += 1
    return range(first, last + 1)


def _is_upper_header(grid: Grid, main_row: int, name_positions: Sequence[int]) -> bool:
    """Tell whether the row above the main one belongs to the header. One cell alone at the left is rather a title."""
    upper = grid.rows.get(main_row - 1, {})
    if len(upper) != 1:
        return len(upper) > 1
    (position,) = upper
    main = grid.rows[main_row]
    return position > min(main) or (position in name_positions and position not in main)


def _is_sub_header(grid: Grid, row: int, name_positions: Sequence[int]) -> bool:
    """Tell whether a row continues the header. It then holds no figure but years, and nothing where names stand."""
    texts = {position: shown(value) for position, value in grid.rows.get(row, {}).items() if not is_dash(value)}
    for position, text in texts.items():
        is_figure = re.match(r"[-+\d=#]", text) and not is_year_alone(text)
        if is_figure or position in name_positions:
            return False
    if len(texts) != 1:
        return len(texts) > 1
    # One cell alone is rather the heading of a group.
    position, text = texts.popitem()
    return is_unit(text) or is_year_alone(text) or (row - 1, position) in grid.origins


def has_table(table: Table, grid: Grid) -> bool:
    """Tell whether the sheet has every column that the table needs."""
    header = locate(table, grid)
    return header is not None and not header.lacks()


def needed_headers(table: Table) -> Label:
    """List the headers that the table needs, for a message."""
    return joined([column.label for column in table.columns if not column.optional])
