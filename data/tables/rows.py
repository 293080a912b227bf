"""Reads the rows under a header, telling data from totals, units and footnotes."""

import re
from collections.abc import Iterator, Set
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from ...language import msg
from ..faults import Fault, Findings, Place, Refusal
from ..formats.grid import Grid, Value, shown
from .declaration import Column, Table
from .header import Header, read_header
from .names import fold, tidy
from .species import Species
from .values import Hints, Name, Number, is_dash

_TOTAL = re.compile(
    r"(итого?|всего|общий итог)\b.*|.* итог|сумма:?|(grand |sub-?)?totals?(:.*| (for|by|of|in) .*|\s*\(.*|,.*)?|sum:?",
    re.IGNORECASE,
)
_DITTO = re.compile(r"""[-–—]*\s*(["»〃]|//)\s*[-–—]*|то же|ditto""", re.IGNORECASE)
_REMARK = re.compile(r"[*#].*|.*:.*|(\S+ ){4,}\S+")
_DECIMAL_COMMA = re.compile(r"[\d\s.]+,(\d\d?|\d{4,})\s*")
_MOST_FAULTS = 200
"""On one sheet. Past it, something is wrong with the sheet as a whole."""


@dataclass
class Row:
    """The values by column name. One that could not be read is absent, and has been reported."""

    number: int
    values: dict[str, Any] = field(default_factory=dict)
    places: dict[str, Place] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Any:
        return self.values[name]

    def has(self, *names: str) -> bool:
        return all(name in self.values for name in names)


@dataclass
class Rows:
    """A table as read. It is not ``whole`` if the sheet, its header or some of its rows could not be read."""

    rows: list[Row] = field(default_factory=list)
    whole: bool = True
    sheet: str = ""

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def complete(self, *names: str) -> bool:
        """Whether these columns are known in full. If not, a check that needs them would only repeat a fault."""
        return self.whole and all(row.has(*names) for row in self.rows)


def parse_cell(column: Column, value: Value | None, hints: Hints) -> object:
    """Raises Refusal."""
    dash = is_dash(value)
    if dash and column.unclear_dash:
        raise Refusal(
            msg("A dash may mean none, or no limit."), msg("Enter 0 for none, or leave it blank for no limit.")
        )
    if (value is None or dash) and column.may_be_blank:
        return column.default
    if value is None:
        raise Refusal(msg("“{name}” is blank.", name=column.label), column.kind.remedy())
    is_zero = dash and isinstance(column.kind, Number) and column.kind.low == 0
    return column.kind.parse(0 if is_zero else value, hints)


def read_rows(table: Table, grid: Grid, findings: Findings, vessel_names: Set[str] = frozenset()) -> Rows:
    """``vessel_names`` are the folded names on the Vessels sheet, where an enterprise may really be called Total."""
    if not grid.rows and table.optional:
        return Rows(sheet=grid.name)
    header = read_header(table, grid, findings)
    if header is None:
        return Rows(whole=False, sheet=grid.name)
    return _Reader(table, grid, header, findings, vessel_names).read()


class _Reader:
    def __init__(self, table: Table, grid: Grid, header: Header, findings: Findings, known: Set[str]) -> None:
        self.table, self.grid, self.header, self.findings, self.known = table, grid, header, findings, known
        self.origins = grid.origins()
        self.numbers = sorted(number for number in grid.rows if number > header.row)
        readable = header.positions.keys() - header.unread
        self.columns = {header.positions[column.name]: column for column in table.columns if column.name in readable}
        self.names = [position for position, column in self.columns.items() if isinstance(column.kind, Name)]
        self.hints = {position: self._hints(position) for position in self.columns}
        self.carried: list[Place] = []

    def _hints(self, position: int) -> Hints:
        values = (self.grid.rows[number].get(position) for number in self.numbers)
        commas = any(isinstance(value, str) and _DECIMAL_COMMA.fullmatch(value) for value in values)
        under = self.grid.rows.get(self.header.row + 1, {}).get(position)
        return Hints("%" in shown(self.header.cells[position]) or under == "%", self.grid.decimal_comma, commas)

    def read(self) -> Rows:
        result = Rows(sheet=self.grid.name)
        faults_before = len(self.findings.faults)
        self._check_above_header()
        above: Row | None = None
        for number in self.numbers:
            cells = {at: value for at, value in self.grid.rows[number].items() if at in self.columns}
            if self._is_heading(number, cells, first=not result.rows):
                continue
            if self._is_total(number, cells, result) or self._is_remark(number, cells):
                above = None
            elif self._is_split(number):
                result.whole = False
            elif len(result.rows) == self.table.max_rows:
                problem = msg("The table is longer than the limit of {most:,} rows.", most=self.table.max_rows)
                self._fault(Fault(problem, msg("Shorten it."), self.grid.place(number, min(cells))))
                return Rows(whole=False, sheet=self.grid.name)
            elif len(self.findings.faults) - faults_before > _MOST_FAULTS:
                problem = msg("There are too many faults to check the sheet past row {row}.", row=number - 1)
                self._fault(Fault(problem, msg("Correct these first."), self.grid.place(number, min(cells))))
                return Rows(whole=False, sheet=self.grid.name)
            else:
                above = self._row(number, above)
                result.rows.append(above)
        if self.carried:
            problem, remedy = msg("A blank cell takes the name above it."), msg("Fill it in if that is wrong.")
            self.findings.warnings.append(Fault(problem, remedy, self.carried[0], also=tuple(self.carried[1:])))
        if not result.rows and result.whole and not self.table.optional:
            self._fault(Fault(msg("The table has no rows."), msg("Fill it in."), self.grid.place()))
            result.whole = False
        return result

    def _fault(self, fault: Fault) -> None:
        self.findings.faults.append(fault)

    def _check_above_header(self) -> None:
        """Sorting a table with its header leaves rows above it, where they would pass for a title."""
        needed = {at for at, column in self.columns.items() if not column.may_be_blank}
        for number in (number for number in self.grid.rows if number < self.header.row):
            cells = {at: value for at, value in self.grid.rows[number].items() if at in self.columns}
            if len(cells) < 2 or not needed <= cells.keys() or any(self._repeats_header(*c) for c in cells.items()):
                continue
            with suppress(Refusal):
                for at, value in cells.items():
                    parse_cell(self.columns[at], value, self.hints[at])
                problem, remedy = msg("This row stands above the header."), msg("If it is data, move it below.")
                # Two cells are as likely a title, such as “Year, 2025”.
                kept = self.findings.faults if len(cells) > 2 else self.findings.warnings
                kept.append(Fault(problem, remedy, self.grid.place(number, min(cells)), shown(cells[min(cells)])))

    def _row(self, number: int, above: Row | None) -> Row:
        row = Row(number)
        for column in self.table.columns:
            if column.name not in {*self.header.positions, *self.header.unread}:
                row.values[column.name] = column.default
        for position, column in self.columns.items():
            top, left = self.origins.get((number, position), (number, position))
            if top <= self.header.row:
                top, left = number, position
            value = self.grid.rows[top].get(left)
            row.places[column.name] = place = self.grid.place(top, left)
            ditto = isinstance(value, str) and position in self.names and _DITTO.fullmatch(value.strip())
            if above and (ditto or (value is None and column.carried and self._names_something(number))):
                if above.has(column.name):
                    row.values[column.name] = above[column.name]
                self.carried += [] if ditto else [place]
                continue
            try:
                if top != number and column.additive:
                    remedy = msg("Unmerge the cells and give each row its own figure.")
                    raise Refusal(msg("One amount is merged over several rows."), remedy)
                row.values[column.name] = parse_cell(column, value, self.hints[position])
            except Refusal as refusal:
                self._fault(refusal.at(place, shown(value)))
        return row

    def _names_something(self, number: int) -> bool:
        return any(position in self.grid.rows[number] for position in self.names)

    def _is_heading(self, number: int, cells: dict[int, Value], first: bool) -> bool:
        """A rule of dashes; the header again, as on each printed page; or under it units or column numbers."""
        cells = {at: value for at, value in cells.items() if not is_dash(value)}
        if not cells or (len(cells) > 1 and all(self._repeats_header(*cell) for cell in cells.items())):
            return True
        texts = [shown(value).strip() for _at, value in sorted(self.grid.rows[number].items())]
        numbering = len(texts) > 2 and texts == [str(n) for n in range(1, len(texts) + 1)]
        return first and (numbering or all(self._is_own_unit(*cell) for cell in cells.items()))

    def _repeats_header(self, position: int, value: Value) -> bool:
        return value == self.header.cells[position] or bool(self.columns[position].label.language_of(shown(value)))

    def _is_own_unit(self, position: int, value: Value) -> bool:
        kind = self.columns[position].kind
        return isinstance(kind, Number) and bool(kind.unit and kind.unit.matches(shown(value).strip("()[]")))

    def _is_total(self, number: int, cells: dict[int, Value], earlier: Rows) -> bool:
        filled = [position for position in self.names if position in cells]
        if sum(not isinstance(self.columns[position].kind, Species) for position in filled) > 2:
            return False
        # Outside the name columns the word may be a note on a row of data, unless the row names nothing.
        for position in filled or self.grid.rows[number]:
            text = tidy(shown(self.grid.rows[number][position]))
            # Excel's own subtotals read “Enterprise 1 Total”.
            subtotal = text.endswith(" Total") and fold(text[:-6]) in self._names_above(position, earlier)
            if (subtotal or _TOTAL.fullmatch(text)) and fold(text) not in self.known:
                return True
        return not filled and bool(earlier.rows) and all(self._is_sum(*cell, earlier) for cell in cells.items())

    def _names_above(self, position: int, earlier: Rows) -> set[str]:
        column = self.columns.get(position)
        return {fold(str(row[column.name])) for row in earlier if column and row.has(column.name)}

    def _is_sum(self, position: int, value: Value, earlier: Rows) -> bool:
        """A total without a label."""
        column = self.columns[position]
        if not self.names or not isinstance(column.kind, Number):
            return False
        total = sum(row.values.get(column.name) or 0 for row in earlier)
        try:
            return abs(Number(0, 1e12).convert(value, self.hints[position]) - total) < 0.051
        except Refusal:
            return False

    def _is_remark(self, number: int, cells: dict[int, Value]) -> bool:
        """A footnote or signature: text alone in the first column, that does not make a row."""
        position, value = min(cells.items())
        if len(cells) > 1 or position != min(self.columns) or not isinstance(value, str):
            return False
        spread = self.origins.get((number, position + 1)) == (number, position)
        others = [column for at, column in self.columns.items() if at != position]
        makes_a_row = all(column.may_be_blank or column.carried for column in others)
        set_apart = number - 1 not in self.grid.rows and number == self.numbers[-1] and not makes_a_row
        if not (spread or set_apart or _REMARK.fullmatch(tidy(value))):
            return False
        problem, remedy = msg("This row is taken for a remark and ignored."), msg("Complete it if it should be read.")
        self.findings.warnings.append(Fault(problem, remedy, self.grid.place(number, position), value))
        return True

    def _is_split(self, number: int) -> bool:
        """A line of a comma-separated file that decimal commas have made longer than the header."""
        widths, cells = self.grid.comma_widths, self.grid.rows[number]
        width = widths.get(self.header.row, 0)
        if widths.get(number, 0) <= width:
            return False
        overflows = any(position > width and shown(value).strip()[:1].isdigit() for position, value in cells.items())
        if not overflows and all(widths[other] == width + 1 for other in self.numbers):
            return False
        for (at, left), (after, right) in pairwise(cells.items()):
            text = f"{shown(left)},{shown(right)}"
            if after == at + 1 and at not in self.names and re.fullmatch(r"[\d\s]+,\d[\d.\s%]*", text):
                problem = msg("The line has more fields than the header; a comma may have split a number.")
                remedy = msg("Write numbers with a decimal point, or separate the fields with semicolons.")
                self._fault(Fault(problem, remedy, self.grid.place(number, at), text))
                return True
        if overflows:
            problem = msg("The line has more fields than the header.")
            remedy = msg("Put quotation marks around a name that has a comma.")
            self._fault(Fault(problem, remedy, self.grid.place(number, max(cells)), shown(cells[max(cells)])))
        return overflows
