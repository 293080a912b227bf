"""Tells a group's heading from a remark and from data, and hands its name to the rows under it."""

import re
from bisect import bisect_right
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field
from datetime import date
from itertools import islice
from typing import NamedTuple

from ...language import msg
from ..faults import Findings, Refusal
from ..formats.grid import Cell, Line
from .declaration import Column, positions_of
from .header import Header
from .names import fold, tidy
from .recognising import is_known, match_column
from .values import Date, Hints, Name, Number, is_dash, is_figure

SUM_TOLERANCE = 0.051
"""A total that was rounded to one decimal differs from its parts by less than this."""
_REMARK = re.compile(r"[*#⁰¹²³⁴-⁹⁽†].*|\d\).*|.*:.*|(\S+ ){4,}\S+")
"""A remark starts with the mark of a footnote, has a colon, or runs to five words."""


@dataclass
class Body:
    """Holds a table's rows, sorted into data and the rest."""

    data: dict[int, dict[str, Cell]] = field(default_factory=dict)
    """Each row of data has the names that the headings above it give, by column name."""
    asides: dict[int, list[Cell]] = field(default_factory=dict)
    """These are the cells of headings and remarks, by row."""
    struck: list[int] = field(default_factory=list)

    @property
    def supplied(self) -> set[str]:
        """Return the names of the columns that headings give values for."""
        return {name for names in self.data.values() for name in names}


def _amount(cell: Cell | None) -> float:
    if cell is None or cell.value is None or is_dash(cell.value):
        return 0.0
    return Number(0, 1e12).convert(cell.value, Hints(decimal_comma=True))


def are_sums(cells: Mapping[int, Cell], lines: Sequence[Line]) -> bool:
    """Tell whether each cell is the sum of its column over the lines, to within rounding."""
    try:
        for position, cell in cells.items():
            if abs(_amount(cell) - sum(_amount(line.get(position)) for line in lines)) >= SUM_TOLERANCE:
                return False
    except Refusal:
        return False
    return True


class _Heading(NamedTuple):
    """A heading gives this value for this column to the rows under it."""

    column: Column
    cell: Cell


class Grouper:
    """Finds the headings and remarks among the lines that may be data."""

    def __init__(self, header: Header, columns: dict[int, Column], lines: dict[int, Line], findings: Findings) -> None:
        self.header = header
        self.grid = header.grid
        self.columns = columns
        self.findings = findings
        self.name_positions = positions_of(columns, Name)
        self.lines = list(lines.values())
        self.full_lines = [line for line in self.lines if len(line.positions) > 1]
        """These have more than one cell."""
        self.across = {name for names in header.across.values() for name in names}
        """The values of these columns stand across a matrix."""
        filled_positions = {position for line in self.full_lines for position in line.positions}
        self.filled = {columns[position].name for position in filled_positions} | self.across
        """These columns get values without the help of a heading."""

    def group(self, body: Body, unusual: Set[int]) -> list[Cell]:
        """Fill in the body, and return the remarks. A row of several cells that is not ``unusual`` is data."""
        guessed_headings: list[Cell] = []
        remarks: list[Cell] = []
        struck_headings = {row for row in body.struck if len(self.grid.rows[row]) == 1}
        names = self._names_in_titles()  # The headings so far give these.
        for index, line in enumerate(self.lines):
            if line.row - 1 in struck_headings:  # Its heading is gone, and the one before belongs to other rows.
                names = {}
            is_alone = len(line.positions) == 1
            if is_alone or line.row in unusual:
                position = min(line)
                cell = line[position]
                column = self.columns.get(position)
                heading = self._as_heading(index, names) if is_alone else None
                if heading:
                    names = {**names, heading.column.name: heading.cell}
                    body.asides[line.row] = [cell]
                    if heading.column is not column and heading.cell == cell and isinstance(heading.column.kind, Name):
                        guessed_headings.append(cell)
                    continue
                if self._is_heading_with_subtotal(index):
                    names = {**names, self.columns[position].name: cell}
                    continue
                if is_alone and (column is None or self._is_remark(line.row, position, cell)):
                    body.asides[line.row] = [cell]
                    if column:
                        remarks.append(cell)
                    continue
            if names:  # A name in the row itself ends its heading.
                given = {self.columns[position].name for position in line}
                names = {name: cell for name, cell in names.items() if name not in given}
            body.data[line.row] = names
        self._warn_of(guessed_headings)
        return remarks

    def _warn_of(self, headings: list[Cell]) -> None:
        """Warn of each heading whose name no other sheet has, since it may be a row that was left unfinished."""
        columns = self.header.table.columns
        unknown = []
        for cell in headings:
            if not any(is_known(column, cell.value, self.findings) for column in columns):
                unknown.append(cell)
        if unknown:
            problem = msg("This row is taken for the heading of those under it.")
            places = [cell.place for cell in unknown]
            self.findings.warn(problem, msg("Complete it if it should be read."), places, unknown[0].text)

    def _next_full_line(self, line: Line) -> Line | None:
        index = bisect_right(self.full_lines, line.row, key=lambda full_line: full_line.row)
        return self.full_lines[index] if index < len(self.full_lines) else None

    def _names_in_titles(self) -> dict[str, Cell]:
        """Return the headings that stand above the header, for columns that the table lacks."""
        names = {}
        for title in self.header.titles():
            heading = self._labelled_heading(title)
            if heading and heading.column.name not in self.filled:
                names[heading.column.name] = heading.cell
        return names

    def _labelled_heading(self, cell: Cell) -> _Heading | None:
        """Read a heading that names its column, as “Предприятие: Океан” does."""
        label, _colon, name = cell.text.partition(":")
        if not name.strip():
            return None
        for column in self.header.table.columns:
            if isinstance(column.kind, Name | Date) and match_column(column, label):
                return _Heading(column, cell._replace(value=name.strip()))
        return None

    def _as_heading(self, index: int, names: dict[str, Cell]) -> _Heading | None:
        """Read a line of one cell as a heading, if it is one. ``names`` are what the headings above it give."""
        line = self.lines[index]
        position = min(line)
        cell = line[position]
        column = self.columns.get(position)
        if line is self.lines[-1] or (column and self._completes_a_row(column, names)):
            return None
        if labelled := self._labelled_heading(cell):
            return labelled

        next_line = self.lines[index + 1]
        below = self._next_full_line(line) or next_line
        is_blank_below = position not in next_line or position not in below
        if column and column.carried and is_blank_below and not _REMARK.fullmatch(tidy(cell.text)):
            return _Heading(column, cell)
        if column and is_known(column, cell.value, self.findings):
            return _Heading(column, cell) if column.carried and _repeats(below, position, cell) else None
        meant = self._other_column_for(cell, position, below)
        return _Heading(meant, cell) if meant else None

    def _completes_a_row(self, column: Column, names: dict[str, Cell]) -> bool:
        """Tell whether a cell of this column makes a whole row of data with the headings above it."""
        if not names or column.name in names:
            return False
        needed = {other.name for other in self.header.table.columns if not other.may_be_blank}
        return needed <= {column.name, *names, *self.across}

    def _other_column_for(self, cell: Cell, position: int, below: Line) -> Column | None:
        """Guess which column a heading is for, when that is not the one it stands in.

        The best guess is a column that repeats it below. Next is an absent column that is known to take the name, and
        last an absent one that tables are grouped by.
        """
        for other in self.name_positions:
            if other != position and _repeats(below, other, cell):
                return self.columns[other]
        accounted_for = self.filled | self.header.unread
        absent = [column for column in self.header.table.columns if column.name not in accounted_for]
        for column in absent:
            if column.name != "road" and is_known(column, cell.value, self.findings):
                return column
        is_date = isinstance(cell.value, date) or Date().resembles(cell.text)
        if is_figure(cell.value) and not is_date:
            return None
        return next((column for column in absent if column.carried and isinstance(column.kind, Date) == is_date), None)

    def _is_heading_with_subtotal(self, index: int) -> bool:
        """Tell whether the line is a heading with its group's subtotal beside it, as accounting programs print it."""
        line = self.lines[index]
        name_position, *figure_positions = sorted(line)
        if name_position not in self.name_positions or not figure_positions:
            return False
        if not all(self.columns[position].additive for position in figure_positions):
            return False
        if self._next_full_line(line) is None:
            return False
        group = []
        for below in islice(self.lines, index + 1, None):
            if name_position in below or not any(position in below for position in self.name_positions):
                break
            group.append(below)
        return bool(group) and are_sums({position: line[position] for position in figure_positions}, group)

    def _is_remark(self, row: int, position: int, cell: Cell) -> bool:
        """Tell whether a cell alone in its row is a footnote: text in the first column that does not make a row."""
        if position != min(self.columns) or not isinstance(cell.value, str):
            return False
        is_merged_across = self.grid.origins.get((row, position + 1)) == (row, position)
        other_columns = (column for other, column in self.columns.items() if other != position)
        makes_a_row = all(column.may_be_blank or column.carried for column in other_columns)
        is_set_apart = row - 1 not in self.grid.rows and row == self.header.body[-1] and not makes_a_row
        return is_merged_across or is_set_apart or bool(_REMARK.fullmatch(tidy(cell.value)))


def _repeats(line: Line, position: int, cell: Cell) -> bool:
    """Tell whether the line has the cell's name at this position."""
    return position in line and fold(line[position].text) == fold(cell.text)
