"""Reads the rows of data under a header, cell by cell."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from ...language import msg
from ..faults import Fault, Findings, Place, Refusal, spans_of
from ..formats.grid import Cell, shown
from .declaration import Column
from .figures import ColumnReader, Statement, row_statements, statements
from .groups import Body
from .header import Header
from .labels import NOTES
from .names import fold, years_in
from .rows import Places, Row, Rows
from .units import is_unit
from .values import AsTyped, Name, Number, is_dash

_DITTO = re.compile(r"""[-–—]*\s*(["»〃]|//)\s*[-–—]*|то же|ditto""", re.IGNORECASE)
_MOST_FAULTS = 200
"""On one sheet. Past it, something is wrong with the sheet as a whole."""


class Typed(NamedTuple):
    """A cell that is left for later, with the units stated for it."""

    cell: Cell
    said: list[Statement]


class RowReader:
    def __init__(self, header: Header, columns: dict[int, Column], body: Body, findings: Findings) -> None:
        self.header, self.grid, self.table, self.body, self.findings = header, header.grid, header.table, body, findings
        self.columns = {at: column for at, column in columns.items() if at not in header.across}
        self.names = [at for at, column in self.columns.items() if isinstance(column.kind, Name)]
        self.others = sorted(header.filled - columns.keys())
        self.units = [c.kind.unit for c in columns.values() if isinstance(c.kind, Number) and c.kind.unit]
        cells = {at: header.examples(at) if isinstance(c.kind, Number) else [] for at, c in columns.items()}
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
        self.last_units: dict[int, list[Statement]] = {}
        self.notes = {
            at for at in self.others if at not in header.heads or NOTES.language_of(header.heads[at][-1].text)
        }
        self.supplied = body.supplied
        self.positions = {column.name: at for at, column in self.columns.items()}
        self.width = max(self.grid.comma_widths.get(row, 0) for row in header.rows)
        self.seen: dict[object, dict[int, dict[object, object]]] = defaultdict(lambda: {at: {} for at in self.columns})
        """What each value has been read as, by the row's units and the column. A long table repeats most values."""
        self.styled = {
            row for row, _at in (*self.grid.origins, *(at for at, look in self.grid.looks.items() if look.struck))
        }

    def _reader(self, column: Column, cells: list[Cell], head: list[Cell]) -> ColumnReader:
        said = [*statements(head, in_header=True), *self.said]
        return ColumnReader(column, cells, said, self.findings, self.grid.decimal_comma)

    def read(self) -> Rows:
        result, faults, stale = Rows(sheet=self.grid.name), self.findings.faults, []
        result.struck = {fold(self.grid.cell(row, at).text) for row in self.body.struck for at in self.names}
        struck = set(self.body.struck)
        faults_before, above, years, section = len(faults), None, set[int](), frozenset[int]()
        for number in self.header.body:
            if number not in self.body.data:
                is_inside = number in struck and not any(
                    self.columns[at].carried for at in self.columns if at in self.grid.rows[number]
                )
                above = above if is_inside else None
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

    def _said_beside(self, number: int, texts: dict[int, str]) -> list[Statement]:
        """Of the row's other cells: under “Ед. изм.”, without a header, or among the notes."""
        said: list[Statement] = []
        for at in self.header.unit_columns:  # A unit that is given once holds for the rows under it.
            if at in texts and not _DITTO.fullmatch(texts[at].strip()):
                cell = self.grid.cell(number, at)
                try:
                    self.last_units[at] = row_statements(cell, True, self.units)
                except Refusal as refusal:
                    self.findings.faults.append(refusal.at(cell.place, cell.text))
            said += self.last_units.get(at, ())
        for at, text in texts.items():
            if (
                at not in self.header.unit_columns
                and text.strip("0123456789.,:-")
                and (at in self.notes or is_unit(text))
            ):
                said += row_statements(self.grid.cell(number, at), False, self.units)
        return said

    def _row(self, number: int, above: Row | None, section: frozenset[int]) -> tuple[Row, list[Statement]]:
        given, headings, is_styled = self.grid.rows[number], self.body.data[number], number in self.styled
        others = ((at, self.grid.cell(number, at).value if is_styled else given.get(at)) for at in self.others)
        texts = {at: shown(value) for at, value in others if value is not None} if self.others else {}
        said = self._said_beside(number, texts) if self.others else []
        context = section, *[fold(texts.get(at, "")) for at in self.header.rivals]
        row = Row(
            number, dict(self.defaults), Places(self.grid, number, self.positions), tuple(texts.values()), context
        )
        for name, cell in headings.items():
            self._put(row, self.name_readers[name], cell, [])
        seen, looks = self.seen[tuple([(own.unit, own.is_vague) for own in said])], self.grid.looks
        for at, column in self.columns.items():
            value = given.get(at)
            key = value.__class__, value, looks.get((number, at)) if looks else None
            if key in seen[at] and not is_styled:
                row.values[column.name] = seen[at][key]
                continue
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
                reader, marked = self.readers[at], len(self.readers[at].marked)
                self._put(row, reader, cell, said, is_merged=top != number)
                is_settled = not (
                    is_styled or ditto or (value is None and (column.carried or column.name in self.supplied))
                )
                if (
                    is_settled
                    and row.has(column.name)
                    and len(reader.marked) == marked
                    and not isinstance(column.kind, AsTyped)
                ):
                    seen[at][key] = row[column.name]
        return row, said

    def _across(self, stub: Row, said: list[Statement]) -> list[Row]:
        """A row for each figure in a line of a matrix."""
        rows = []
        for at, names in self.header.across.items():
            cell = self.grid.cell(stub.number, at)
            if cell.value is not None and not is_dash(cell.value):
                rows.append(row := replace(stub, values=dict(stub.values), places=stub.places.copy()))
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
        widths, cells, width = self.grid.comma_widths, self.grid.rows[number], self.width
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
