"""Tells a group's heading from a remark and from data, and hands its name to the rows under it."""

import re
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field
from datetime import date
from itertools import islice

from ...language import msg
from ..faults import Findings, Refusal
from ..formats.grid import Cell, Line
from .declaration import Column
from .header import Header
from .names import fold, tidy
from .recognising import is_known, match
from .values import Date, Hints, Name, Number, is_dash, is_figure

_REMARK = re.compile(r"[*#⁰¹²³⁴-⁹⁽†].*|\d\).*|.*:.*|(\S+ ){4,}\S+")


@dataclass
class Body:
    """A table's rows, sorted into data and the rest."""

    data: dict[int, dict[str, Cell]] = field(default_factory=dict)
    """By row, the names that the headings above it give."""
    asides: dict[int, list[Cell]] = field(default_factory=dict)
    """By row, the cells of headings and remarks."""
    struck: list[int] = field(default_factory=list)

    @property
    def supplied(self) -> set[str]:
        return {name for names in self.data.values() for name in names}


def are_sums(cells: Mapping[int, Cell], rows: Sequence[Line]) -> bool:
    def amount(cell: Cell | None) -> float:
        if cell is None or cell.value is None or is_dash(cell.value):
            return 0.0
        return Number(0, 1e12).convert(cell.value, Hints(decimal_comma=True))

    try:
        return all(abs(amount(cell) - sum(amount(row.get(at)) for row in rows)) < 0.051 for at, cell in cells.items())
    except Refusal:
        return False


class Grouper:
    def __init__(self, header: Header, columns: dict[int, Column], rows: dict[int, Line], findings: Findings) -> None:
        self.header, self.grid, self.columns, self.findings = header, header.grid, columns, findings
        self.names = [at for at, column in columns.items() if isinstance(column.kind, Name)]
        self.lines = list(rows.values())

    def group(self, body: Body, unusual: Set[int]) -> list[Cell]:
        """Fills in the body, and returns the remarks. Rows that are not ``unusual`` are data."""
        lines, headings, remarks, following = self.lines, list[Cell](), list[Cell](), 0
        filled = {self.columns[at].name for at in set().union(*(line.positions for line in lines if len(line) > 1))}
        filled |= {name for names in self.header.across.values() for name in names}
        names, struck = self._from_titles(filled), {row for row in body.struck if len(self.grid.rows[row]) == 1}
        for i, line in enumerate(lines):
            names = {} if line.row - 1 in struck else names  # its heading is gone, and the one before is not its own
            if line.row in unusual or len(line) == 1:
                while following < len(lines) and (following <= i or len(lines[following]) == 1):
                    following += 1
                at, cell = min(line.items())
                own, after, below = self.columns.get(at), lines[i + 1 : i + 2], lines[following : following + 1]
                may_head = len(line) == 1 and after and not (own and self._is_whole(own, names))
                if may_head and (named := self._heading(at, cell, after[0], (below or after)[0], filled)):
                    names, body.asides[line.row] = {**names, named[0].name: named[1]}, [cell]
                    headings += [cell] * (own is not named[0] and cell == named[1] and isinstance(named[0].kind, Name))
                    continue
                if below and self._heads_its_parts(i):
                    names = {**names, self.columns[at].name: cell}
                    continue
                if len(line) == 1 and (own is None or self._is_remark(line.row, at, cell)):
                    remarks, body.asides[line.row] = remarks + [cell] * bool(own), [cell]
                    continue
            if names:  # a name in the row itself ends its heading
                given = {self.columns[at].name for at in line}
                names = {name: heading for name, heading in names.items() if name not in given}
            body.data[line.row] = names
        self._warn_of(headings)
        return remarks

    def _warn_of(self, headings: list[Cell]) -> None:
        """Unless another sheet has the name, it might as well be a row that was left unfinished."""
        columns = self.header.table.columns
        if unknown := [
            cell for cell in headings if not any(is_known(own, cell.value, self.findings) for own in columns)
        ]:
            problem, places = (
                msg("This row is taken for the heading of those under it."),
                [own.place for own in unknown],
            )
            self.findings.warn(problem, msg("Complete it if it should be read."), places, unknown[0].text)

    def _is_whole(self, own: Column, names: dict[str, Cell]) -> bool:
        """Whether a cell of this column makes a row with the headings above it."""
        needed = {column.name for column in self.header.table.columns if not column.may_be_blank}
        across = {name for own in self.header.across.values() for name in own}
        return bool(names) and needed <= {own.name, *names, *across} and own.name not in names

    def _labelled(self, cell: Cell) -> tuple[Column, Cell] | None:
        """As “Предприятие: Океан”."""
        label, colon, name = cell.text.partition(":")
        columns = (column for column in self.header.table.columns if isinstance(column.kind, Name | Date))
        column = next((column for column in columns if match(column, label)), None) if colon and name.strip() else None
        return (column, cell._replace(value=name.strip())) if column else None

    def _from_titles(self, filled: set[str]) -> dict[str, Cell]:
        """A heading may stand above the header too, for a column that the table lacks."""
        named = filter(None, map(self._labelled, self.header.titles()))
        return {column.name: cell for column, cell in named if column.name not in filled}

    def _heading(self, at: int, cell: Cell, after: Line, below: Line, filled: set[str]) -> tuple[Column, Cell] | None:
        """The column that a cell alone in its row stands for. ``after`` is the next row, ``below`` a full one."""
        if labelled := self._labelled(cell):
            return labelled
        own, columns = self.columns.get(at), self.header.table.columns
        if own and own.carried and (at not in after or at not in below) and not _REMARK.fullmatch(tidy(cell.text)):
            return own, cell
        repeated = (
            self.columns[other]
            for other in self.names
            if other in below and other != at and fold(below[other].text) == fold(cell.text)
        )
        absent = [column for column in columns if column.name not in filled and column.name not in self.header.unread]
        known = (column for column in absent if is_known(column, cell.value, self.findings) and column.name != "road")
        is_date = isinstance(cell.value, date) or Date().resembles(cell.text)
        needed = (
            c
            for c in absent
            if c.carried and isinstance(c.kind, Date) == is_date and (is_date or not is_figure(cell.value))
        )
        is_own = own and is_known(own, cell.value, self.findings)
        column = None if is_own else next(repeated, None) or next(known, None) or next(needed, None)
        if own and is_own and own.carried and at in below and fold(below[at].text) == fold(cell.text):
            column = own
        return (column, cell) if column else None

    def _heads_its_parts(
        self,
        i: int,
    ) -> bool:
        """A heading with the group's subtotal beside it, as accounting programs print it."""
        (at, _name), *figures = sorted(self.lines[i].items())
        if at not in self.names or not figures or not all(self.columns[own].additive for own, _cell in figures):
            return False
        group = []
        for row in islice(self.lines, i + 1, None):
            if at in row or not any(position in row for position in self.names):
                break
            group.append(row)
        return bool(group) and are_sums(dict(figures), group)

    def _is_remark(self, row: int, at: int, cell: Cell) -> bool:
        """A footnote: text alone in the first column, that does not make a row."""
        if at != min(self.columns) or not isinstance(cell.value, str):
            return False
        spread = self.grid.origins.get((row, at + 1)) == (row, at)
        makes_a_row = all(column.may_be_blank or column.carried for own, column in self.columns.items() if own != at)
        set_apart = row - 1 not in self.grid.rows and row == self.header.body[-1] and not makes_a_row
        return bool(spread or set_apart or _REMARK.fullmatch(tidy(cell.value)))
