"""From a grid to typed rows: find the table, settle its columns, sort out the rows, and read each cell."""

import re
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from ...language import msg
from ..faults import Fault, Findings, Place, Refusal, spans_of
from ..formats.grid import Cell, Grid, shown
from .asides import Body, Sorter
from .columns import report_columns, settle_columns
from .declaration import Column, Table
from .figures import ColumnReader, Statement, parse_cell, row_statements, statements
from .header import Header, needed_headers
from .labels import NOTES
from .layouts import figure_of, find_table
from .names import fold, years_in
from .reshaping import each_road_apart, months_side_by_side
from .rows import Row, Rows
from .units import is_unit
from .values import AsTyped, Hints, Name, Number, is_dash

_DITTO = re.compile(r"""[-–—]*\s*(["»〃]|//)\s*[-–—]*|то же|ditto""", re.IGNORECASE)
_MOST_FAULTS = 200
"""On one sheet. Past it, something is wrong with the sheet as a whole."""


class Typed(NamedTuple):
    """A cell that is left for later, with the units stated for it."""

    cell: Cell
    said: list[Statement]


def read_rows(table: Table, grid: Grid, findings: Findings) -> Rows:
    if not grid.rows and table.optional:
        return Rows(sheet=grid.name)
    header = find_table(table, grid, findings)
    if header is None:
        remedy = msg("Put these headers above the table: {names}.", names=needed_headers(table))
        findings.faults.append(Fault(msg("The sheet has no header row."), remedy, grid.place()))
        return Rows(whole=False, sheet=grid.name)
    unknown = settle_columns(header, findings)
    columns = {
        at: column
        for column in header.table.columns
        if column.name not in header.unread and (at := header.positions.get(column.name))
    }
    columns |= dict.fromkeys(header.across, figure_of(header)) if header.across else {}
    if len(header.body) > 3 * header.table.max_rows + 100:  # Far quicker than finding out row by row.
        return _too_long(header, header.body[header.table.max_rows], findings)
    sorter = Sorter(header, dict(sorted(columns.items())), findings)
    body = sorter.sort()
    across = {name for at, names in header.across.items() for name in (*names, columns[at].name)}
    report_columns(header, unknown, body.supplied | across, findings)
    if len(body.data) > header.table.max_rows:
        return _too_long(header, list(body.data)[header.table.max_rows], findings)
    _check_above_header(sorter, findings)
    rows = _Reader(header, columns, body, findings).read()
    if not rows.rows and rows.whole and not table.optional:
        findings.faults.append(no_rows(grid.name))
        rows.whole = False
    rows = each_road_apart(
        table, header, rows if header.table is table else months_side_by_side(table, rows, findings), findings
    )
    for name in (column.name for column in table.columns if isinstance(column.kind, Name)):
        names = {row.values.get(name) for row in rows}
        findings.names.setdefault((table.name, name), set()).update(map(fold, filter(None, names)))
    return rows


def no_rows(sheet: str) -> Fault:
    return Fault(msg("The table has no rows."), msg("Fill it in."), Place(sheet))


def _too_long(header: Header, row: int, findings: Findings) -> Rows:
    problem = msg("The table is longer than the limit of {most:,} rows.", most=header.table.max_rows)
    findings.faults.append(Fault(problem, msg("Shorten it."), header.grid.place(row, min(header.grid.rows[row]))))
    return Rows(whole=False, sheet=header.grid.name)


def _check_above_header(sorter: Sorter, findings: Findings) -> None:
    """Sorting a table with its header leaves rows above it, where they would pass for a title."""
    header, columns = sorter.header, sorter.columns
    needed = {at for at, column in columns.items() if not column.may_be_blank}
    for number in (number for number in header.grid.rows if number < header.row):
        cells = {at: cell for at, cell in header.grid.cells(number).items() if at in columns}
        names = (columns[at].label.rank(cell.text) is not None or is_unit(cell.text) for at, cell in cells.items())
        if len(cells) < 2 or not needed <= cells.keys() or any(names):
            continue
        with suppress(Refusal):
            for at, cell in cells.items():
                parse_cell(columns[at], cell.value, Hints())
            problem, remedy = msg("This row stands above the header."), msg("If it is data, move it below.")
            # Two cells are as likely a title, such as “Year, 2025”.
            kept = findings.faults if len(cells) > 2 else findings.warnings
            kept.append(Fault(problem, remedy, cells[min(cells)].place, cells[min(cells)].text))


class _Reader:
    def __init__(self, header: Header, columns: dict[int, Column], body: Body, findings: Findings) -> None:
        self.header, self.grid, self.table, self.body, self.findings = header, header.grid, header.table, body, findings
        self.columns = {at: column for at, column in columns.items() if at not in header.across}
        self.names = [at for at, column in self.columns.items() if isinstance(column.kind, Name)]
        self.others = sorted(header.filled - columns.keys())
        self.units = [c.kind.unit for c in columns.values() if isinstance(c.kind, Number) and c.kind.unit]
        cells = {at: list(header.values(at)) if isinstance(c.kind, Number) else [] for at, c in columns.items()}
        is_marked = any(
            columns[at].kind.unmarked(c.text) != c.text for at in cells for c in cells[at] if isinstance(c.value, str)
        )
        self.said = statements([Cell(self.grid.name, Place(self.grid.name)), *header.titles()])
        for row, own in body.asides.items():  # A footnote speaks of all figures only if none has its mark.
            self.said += statements(own, is_vague=is_marked or row < max(body.data, default=0))
        self.readers = {at: self._reader(column, cells[at], header.heads.get(at, [])) for at, column in columns.items()}
        self.name_readers = {c.name: self._reader(c, [], []) for c in self.table.columns}
        self.defaults = {
            c.name: c.default for c in self.table.columns if c.name not in {*header.positions, *header.unread}
        }
        self.carried: list[Place] = []
        self.last_units: dict[int, Cell] = {}

    def _reader(self, column: Column, cells: list[Cell], head: list[Cell]) -> ColumnReader:
        said = [*statements(head, in_header=True), *self.said]
        return ColumnReader(column, cells, said, self.findings, self.grid.decimal_comma)

    def read(self) -> Rows:
        result, faults, stale = Rows(sheet=self.grid.name), self.findings.faults, []
        result.struck = {fold(self.grid.cell(row, at).text) for row in self.body.struck for at in self.names}
        faults_before, above, years, section = len(faults), None, set[int](), frozenset[int]()
        for number in self.header.body:
            if number not in self.body.data:
                above = None if number not in self.body.struck else above
                section = (
                    frozenset(year for cell in self.body.asides.get(number, ()) for year in years_in(cell.text))
                    or section
                )
                continue
            if self.header.year_column:
                years = years_in(self.grid.cell(number, self.header.year_column).text) or years
            if years and self.findings.year not in years:
                stale.append(number)
            elif self._is_split(number):
                result.whole = False
            elif len(faults) - faults_before > _MOST_FAULTS:
                problem = msg("There are too many faults to check the sheet past row {row}.", row=number - 1)
                faults.append(
                    Fault(problem, msg("Correct these first."), self.grid.place(number, min(self.grid.rows[number])))
                )
                return Rows(whole=False, sheet=self.grid.name)
            else:
                above, said = self._row(number, above, section)
                result.rows += self._across(above, said) if self.header.across else [above]
        self._warn(stale)
        return result

    def _warn(self, stale: list[int]) -> None:
        warn, year = self.findings.warn, self.findings.year
        warn(msg("A blank cell takes the name above it."), msg("Fill it in if that is wrong."), self.carried)
        if marked := [
            cell for reader in (*self.readers.values(), *self.name_readers.values()) for cell in reader.marked
        ]:
            problem, places = (
                msg("The mark of a footnote is left out."),
                list(dict.fromkeys(cell.place for cell in marked)),
            )
            warn(problem, msg("Check that the footnote does not change the value."), places, marked[0].text)
        if stale:
            problem = msg(
                "Rows for other years than {year} are left out: {rows}.",
                year=year,
                rows=spans_of(self.grid.place(row, 1).line for row in stale),
            )
            warn(
                problem,
                msg("Correct the year if that is wrong."),
                [self.grid.place(stale[0], self.header.year_column or 1)],
            )
        for cell in self.header.titles() if year and any(c.additive for c in self.table.columns) else ():
            if years_in(cell.text) == {(year or 0) - 1} and re.search(r"\b(на|for)\s+\d{4}", cell.text, re.IGNORECASE):
                warn(
                    msg("The plan is for {year}.", year=year),
                    msg("Check that these are its figures."),
                    [cell.place],
                    cell.text,
                )

    def _put(self, row: Row, reader: ColumnReader, cell: Cell, said: list[Statement], is_merged: bool = False) -> None:
        name = reader.column.name
        row.places[name] = cell.place
        try:
            if is_merged and reader.column.additive:
                remedy = msg("Unmerge the cells and give each row its own figure.")
                raise Refusal(msg("One amount is merged over several rows."), remedy)
            is_left = isinstance(reader.column.kind, AsTyped)
            row.values[name] = Typed(cell, [*said, *self.said]) if is_left else reader.read(cell, said)
        except Refusal as refusal:
            row.values.pop(name, None)
            fault = refusal.at(cell.place, cell.text)
            if not refusal.place or fault not in self.findings.faults:
                self.findings.faults.append(fault)

    def _said_beside(self, cells: dict[int, Cell]) -> list[Statement]:
        """Of the row's other cells: under “Ед. изм.”, without a header, or among the notes."""
        said = []
        for at, cell in cells.items():
            head = self.header.heads.get(at)
            if at in self.header.unit_columns or not head or NOTES.language_of(head[-1].text) or is_unit(cell.text):
                try:
                    said += row_statements(cell, at in self.header.unit_columns, self.units)
                except Refusal as refusal:
                    self.findings.faults.append(refusal.at(cell.place, cell.text))
        return said

    def _others(self, number: int) -> dict[int, Cell]:
        """A unit that is given once holds for the rows under it."""
        cells = {at: self.grid.cell(number, at) for at in self.others}
        for at in self.header.unit_columns:
            cell = cells.get(at)
            if cell and cell.value is not None and not _DITTO.fullmatch(cell.text.strip()):
                self.last_units[at] = cell
            elif at in self.last_units:
                cells[at] = self.last_units[at]
        return {at: cell for at, cell in cells.items() if cell.value is not None}

    def _row(self, number: int, above: Row | None, section: frozenset[int]) -> tuple[Row, list[Statement]]:
        others, headings = self._others(number), self.body.data[number]
        said = self._said_beside(others)
        rivals = (fold(others[at].text) for at in self.header.rivals if at in others)
        row = Row(number, dict(self.defaults), {}, tuple(cell.text for cell in others.values()), (section, *rivals))
        for name, cell in headings.items():
            self._put(row, self.name_readers[name], cell, [])
        for at, column in self.columns.items():
            cell = self.grid.cell(number, at)
            top = self.grid.origins.get((number, at), (number, at))[0]
            if top <= self.header.rows[-1]:
                cell, top = Cell(None, self.grid.place(number, at)), number
            ditto = at in self.names and isinstance(cell.value, str) and _DITTO.fullmatch(cell.value.strip())
            if cell.value is None and column.name in headings:
                continue
            if above and (ditto or (cell.value is None and column.carried and self._names_something(number))):
                row.places[column.name] = cell.place
                row.values |= {column.name: above[column.name]} if above.has(column.name) else {}
                self.carried += [] if ditto else [cell.place]
            else:
                self._put(row, self.readers[at], cell, said, is_merged=top != number)
        return row, said

    def _across(self, stub: Row, said: list[Statement]) -> list[Row]:
        """A row for each figure in a line of a matrix."""
        rows = []
        for at, names in self.header.across.items():
            cell = self.grid.cell(stub.number, at)
            if cell.value is not None and not is_dash(cell.value):
                rows.append(row := replace(stub, values=dict(stub.values), places=dict(stub.places)))
                for name, head in names.items():
                    self._put(row, self.name_readers[name], head, [])
                self._put(row, self.readers[at], cell, said, is_merged=(stub.number, at) in self.grid.origins)
        return rows

    def _names_something(self, number: int) -> bool:
        return any(
            at in self.grid.rows[number] for at, column in self.columns.items() if not isinstance(column.kind, Number)
        )

    def _is_split(self, number: int) -> bool:
        """A line of a comma-separated file that decimal commas have made longer than the header."""
        widths, cells = self.grid.comma_widths, self.grid.rows[number]
        width = max(widths.get(row, 0) for row in self.header.rows)
        if widths.get(number, 0) <= width:
            return False
        overflows = any(position > width and shown(value).strip()[:1].isdigit() for position, value in cells.items())
        if not overflows and all(widths[other] == width + 1 for other in self.header.body):
            return False
        for (at, left), (after, right) in pairwise(cells.items()):
            text = f"{shown(left)},{shown(right)}"
            if after == at + 1 and at not in self.names and re.fullmatch(r"[\d\s]+,\d[\d.\s%]*", text):
                problem = msg("The line has more fields than the header; a comma may have split a number.")
                remedy = msg("Write numbers with a decimal point, or separate the fields with semicolons.")
                self.findings.faults.append(Fault(problem, remedy, self.grid.place(number, at), text))
                return True
        if overflows:
            problem = msg("The line has more fields than the header.")
            remedy = msg("Put quotation marks around a name that has a comma.")
            self.findings.faults.append(
                Fault(problem, remedy, self.grid.place(number, max(cells)), shown(cells[max(cells)]))
            )
        return overflows
