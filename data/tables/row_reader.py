"""Reads the rows of data under a header, cell by cell."""

import re
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from ...language import msg
from ..faults import Fault, Findings, Place, Refusal, spans_of
from ..formats.grid import Cell, Value, shown
from .declaration import Column, positions_of
from .figures import ColumnReader, Statement, row_statements, statements
from .groups import Body
from .header import Header
from .labels import NOTES
from .names import fold, years_in
from .rows import Places, Row, Rows
from .split_lines import overlong_rows, split_line_fault
from .units import is_unit
from .values import AsTyped, Name, Number, is_dash

_DITTO = re.compile(r"""[-–—]*\s*(["»〃]|//)\s*[-–—]*|то же|ditto""", re.IGNORECASE)
_MOST_FAULTS = 200
"""Past this many faults on one sheet, something is wrong with the sheet as a whole."""

_Cache = dict[tuple[object, ...], object]
"""Holds what cells were read as, by their position, type, value and look."""


class Typed(NamedTuple):
    """This cell is left to be read later, with the units that are stated for it."""

    cell: Cell
    stated_units: list[Statement]


def _is_ditto(value: Value | None) -> bool:
    return isinstance(value, str) and bool(_DITTO.fullmatch(value.strip()))


class RowReader:
    """Reads the rows that have been sorted out as data.

    Most cells mean the same wherever they stand, and a long table repeats them, so each is read once and cached.
    The others take their meaning from around them: a merged cell, a ditto mark, or a blank under a name or a heading.
    """

    def __init__(self, header: Header, columns: dict[int, Column], body: Body, findings: Findings) -> None:
        """``columns`` are those that are read, by position."""
        self.header = header
        self.grid = header.grid
        self.table = header.table
        self.body = body
        self.findings = findings

        self.columns = {position: column for position, column in columns.items() if position not in header.across}
        """These are read once for each row. The figures across a matrix are not among them."""
        self.positions = {column.name: position for position, column in self.columns.items()}
        self.name_positions = positions_of(self.columns, Name)
        self.unread_positions = sorted(header.filled - columns.keys())
        self.defaults = {
            column.name: column.default
            for column in self.table.columns
            if column.name not in header.positions and column.name not in header.unread
        }
        self.given_by_headings = body.supplied & self.defaults.keys()
        """The sheet has no column for these names."""

        examples = {position: header.examples(position) for position in positions_of(columns, Number)}
        self.sheet_units = self._units_of_sheet(columns, examples)
        self.row_units = _RowUnits(header, columns, findings)
        self.readers = {
            position: self._reader(column, examples.get(position, []), header.heads.get(position, []))
            for position, column in columns.items()
        }
        self.heading_readers = {column.name: self._reader(column, [], []) for column in self.table.columns}
        """These read the names in headings and across a matrix."""

        self.merged_or_struck_rows = {row for row, _position in self.grid.origins}
        self.merged_or_struck_rows |= {row for (row, _position), look in self.grid.looks.items() if look.struck}
        self.placeholders = self._find_placeholders()
        self.caches: dict[object, _Cache] = defaultdict(dict)
        """There is one cache for each set of units that rows state."""
        self.carried_places: list[Place] = []

    def _units_of_sheet(self, columns: dict[int, Column], examples: dict[int, list[Cell]]) -> list[Statement]:
        """Return the units that the sheet's name, its titles, its headings and its footnotes state."""
        stated = statements([Cell(self.grid.name, Place(self.grid.name)), *self.header.titles()])
        # A footnote speaks of all figures only if it stands under them all, and none has its mark.
        has_marks = any(
            isinstance(cell.value, str) and columns[position].kind.unmarked(cell.value) != cell.value
            for position, cells in examples.items()
            for cell in cells
        )
        last_data_row = max(self.body.data, default=0)
        for number, cells in self.body.asides.items():
            stated += statements(cells, is_vague=has_marks or number < last_data_row)
        return stated

    def _reader(self, column: Column, examples: list[Cell], head: list[Cell]) -> ColumnReader:
        stated = [*statements(head, in_header=True), *self.sheet_units]
        return ColumnReader(column, examples, stated, self.findings, self.grid.decimal_comma)

    def _find_placeholders(self) -> dict[int, set[str | None]]:
        """Return for each position the values that may stand for another cell: ditto marks, and None for a blank."""
        supplied = self.body.supplied
        placeholders: dict[int, set[str | None]] = {position: set() for position in self.columns}
        for position, column in self.columns.items():
            if column.carried or column.name in supplied:
                placeholders[position].add(None)
            if position in self.name_positions:
                placeholders[position].update(filter(_is_ditto, self.header.texts(position)))
        return placeholders

    def read(self) -> Rows:
        """Read every row of data that is for the case's year."""
        rows = Rows(sheet=self.grid.name, struck=self._struck_names())
        faults = self.findings.faults
        faults_before = len(faults)
        struck = set(self.body.struck)
        overlong = overlong_rows(self.header)
        above: Row | None = None  # A blank or a ditto mark repeats this row.
        section_years: frozenset[int] = frozenset()  # The last heading that named years named these.
        row_years: set[int] = set()  # The column of years last gave these.
        other_years_rows = []
        for number in self.header.body:
            if number not in self.body.data:
                if number not in struck or self._starts_a_group(number):
                    above = None
                section_years = self._years_in_aside(number) or section_years
                continue
            if self.header.year_column:
                row_years = years_in(self.grid.cell(number, self.header.year_column).text) or row_years
            if row_years and self.findings.year not in row_years:
                other_years_rows.append(number)
                continue
            if number in overlong and (fault := split_line_fault(self.header, number, self.name_positions)):
                faults.append(fault)
                rows.whole = False
                continue
            if len(faults) - faults_before > _MOST_FAULTS:
                return self._give_up(number)

            unread_texts = self._unread_texts(number)
            stated = self.row_units.stated_in(number, unread_texts)
            row = self._new_row(number, unread_texts, section_years)
            self._read_cells(row, above, stated)
            if self.header.across:
                rows.rows += self._rows_across(row, stated)
            else:
                rows.rows.append(row)
            above = row
        self._warn_of_assumptions()
        self._warn_of_other_years(other_years_rows)
        return rows

    def _struck_names(self) -> set[str]:
        cells = (self.grid.cell(number, position) for number in self.body.struck for position in self.name_positions)
        return {fold(cell.text) for cell in cells}

    def _starts_a_group(self, number: int) -> bool:
        """Tell whether the row gives a name that the rows under it would carry on."""
        values = self.grid.rows[number]
        return any(column.carried and position in values for position, column in self.columns.items())

    def _years_in_aside(self, number: int) -> frozenset[int]:
        return frozenset(year for cell in self.body.asides.get(number, ()) for year in years_in(cell.text))

    def _give_up(self, number: int) -> Rows:
        problem = msg("There are too many faults to check the sheet past row {row}.", row=number - 1)
        place = self.grid.place(number, min(self.grid.rows[number]))
        self.findings.faults.append(Fault(problem, msg("Correct these first."), place))
        return Rows(whole=False, sheet=self.grid.name)

    def _unread_texts(self, number: int) -> dict[int, str]:
        """Return what the row has in the columns that are not read, by position."""
        texts = {}
        for position in self.unread_positions:
            if number in self.merged_or_struck_rows:
                value = self.grid.cell(number, position).value
            else:
                value = self.grid.rows[number].get(position)
            if value is not None:
                texts[position] = shown(value)
        return texts

    def _new_row(self, number: int, unread_texts: dict[int, str], section_years: frozenset[int]) -> Row:
        """Start a row with the defaults of the absent columns, and the names that its headings give."""
        context: tuple[object, ...] = (section_years,)
        for position in self.header.rivals:
            context += (fold(unread_texts.get(position, "")),)
        places = Places(self.grid, number, self.positions)
        row = Row(number, dict(self.defaults), places, tuple(unread_texts.values()), context)
        # A row above the first heading has no such name, which is as if its cell were blank.
        for name in self.given_by_headings - self.body.data[number].keys():
            blank = Cell(None, self.grid.place(number, min(self.grid.rows[number], default=1)))
            self._put(row, self.heading_readers[name], blank, [])
        for name, heading in self.body.data[number].items():
            self._put(row, self.heading_readers[name], heading, [])
        return row

    def _read_cells(self, row: Row, above: Row | None, stated: list[Statement]) -> None:
        """Read the row's cells into it. ``stated`` has the units that hold for this row alone."""
        number = row.number
        values = self.grid.rows[number]
        looks = self.grid.looks
        is_merged_or_struck = number in self.merged_or_struck_rows
        units = tuple([(statement.unit, statement.is_vague) for statement in stated]) if stated else ()
        cache = self.caches[units]
        for position, column in self.columns.items():
            value = values.get(position)
            if is_merged_or_struck or value in self.placeholders[position]:
                self._read_in_context(row, position, above, stated)
                continue
            # The type is in the key because True equals 1.0.
            key = position, type(value), value, looks.get((number, position)) if looks else None
            if key in cache:
                row.values[column.name] = cache[key]
            elif self._read_alone(row, position, stated):
                cache[key] = row.values[column.name]

    def _read_alone(self, row: Row, position: int, stated: list[Statement]) -> bool:
        """Read a cell that depends on no other, and tell whether the result may be used again for equal cells.

        It may not if the cell's place matters: for a fault, for the mark of a footnote, or for a cell left for later.
        """
        reader = self.readers[position]
        marks_before = len(reader.marked)
        self._put(row, reader, self.grid.cell(row.number, position), stated)
        has_mark = len(reader.marked) > marks_before
        return reader.column.name in row.values and not has_mark and not isinstance(reader.column.kind, AsTyped)

    def _read_in_context(self, row: Row, position: int, above: Row | None, stated: list[Statement]) -> None:
        """Read a cell that may take its value from a merged cell, a heading or the row above."""
        number = row.number
        column = self.columns[position]
        cell = self.grid.cell(number, position)
        top_row, _left = self.grid.origins.get((number, position), (number, position))
        if top_row <= self.header.rows[-1]:  # A head that is merged down into the data is no value.
            cell = Cell(None, self.grid.place(number, position))
            top_row = number

        is_blank = cell.value is None
        if is_blank and column.name in self.body.data[number]:  # Its heading has given the name.
            return
        if above and position in self.name_positions and _is_ditto(cell.value):
            _repeat(above, row, column.name, cell.place)
        elif above and is_blank and column.carried and self._names_something(number):
            _repeat(above, row, column.name, cell.place)
            self.carried_places.append(cell.place)
        else:
            self._put(row, self.readers[position], cell, stated, is_merged=top_row != number)

    def _names_something(self, number: int) -> bool:
        """Tell whether the row has more than figures."""
        values = self.grid.rows[number]
        return any(
            position in values and not isinstance(column.kind, Number) for position, column in self.columns.items()
        )

    def _rows_across(self, stub: Row, stated: list[Statement]) -> list[Row]:
        """Make a row for each figure in a line of a matrix. ``stub`` holds the names at the line's left."""
        rows = []
        for position, heads in self.header.across.items():
            cell = self.grid.cell(stub.number, position)
            if cell.value is None or is_dash(cell.value):
                continue
            row = replace(stub, values=dict(stub.values), places=stub.places.copy())
            for name, head in heads.items():
                self._put(row, self.heading_readers[name], head, [])
            self._put(row, self.readers[position], cell, stated, is_merged=(stub.number, position) in self.grid.origins)
            rows.append(row)
        return rows

    def _put(
        self, row: Row, reader: ColumnReader, cell: Cell, stated: list[Statement], is_merged: bool = False
    ) -> None:
        """Read the cell into the row. If it is refused, report it and leave the row without that value."""
        column = reader.column
        row.places[column.name] = cell.place
        try:
            if is_merged and column.additive:
                remedy = msg("Unmerge the cells and give each row its own figure.")
                raise Refusal(msg("One amount is merged over several rows."), remedy)
            if isinstance(column.kind, AsTyped):
                row.values[column.name] = Typed(cell, [*stated, *self.sheet_units])
            else:
                row.values[column.name] = reader.read(cell, stated)
        except Refusal as refusal:
            row.values.pop(column.name, None)
            fault = refusal.at(cell.place, cell.text)
            # A refusal with a place blames a stated unit, and comes again with every figure under it.
            if not refusal.place or fault not in self.findings.faults:
                self.findings.faults.append(fault)

    def _warn_of_assumptions(self) -> None:
        """Warn of the names that were carried down, and of the marks of footnotes that were dropped."""
        problem = msg("A blank cell takes the name above it.")
        self.findings.warn(problem, msg("Fill it in if that is wrong."), self.carried_places)
        readers = [*self.readers.values(), *self.heading_readers.values()]
        marked = [cell for reader in readers for cell in reader.marked]
        if marked:
            problem = msg("The mark of a footnote is left out.")
            remedy = msg("Check that the footnote does not change the value.")
            places = list(dict.fromkeys(cell.place for cell in marked))
            self.findings.warn(problem, remedy, places, marked[0].text)

    def _warn_of_other_years(self, left_out: list[int]) -> None:
        """Warn of the rows that were left out for their year, and of a title that says the amounts are last year's."""
        year = self.findings.year
        if left_out:
            lines = spans_of(self.grid.place(number, 1).line for number in left_out)
            problem = msg("Rows for other years than {year} are left out: {rows}.", year=year, rows=lines)
            place = self.grid.place(left_out[0], self.header.year_column or 1)
            self.findings.warn(problem, msg("Correct the year if that is wrong."), [place])
        if not year or not any(column.additive for column in self.table.columns):
            return
        for title in self.header.titles():
            if years_in(title.text) == {year - 1} and re.search(r"\b(на|for)\s+\d{4}", title.text, re.IGNORECASE):
                problem = msg("The plan is for {year}.", year=year)
                self.findings.warn(problem, msg("Check that these are its figures."), [title.place], title.text)


def _repeat(above: Row, row: Row, name: str, place: Place) -> None:
    """Give the row the value that the row above has in this column, if that one could be read."""
    row.places[name] = place
    if above.has(name):
        row.values[name] = above[name]


class _RowUnits:
    """Reads the units that rows state beside their figures. It must be given the rows from the top."""

    def __init__(self, header: Header, columns: dict[int, Column], findings: Findings) -> None:
        self.header = header
        self.findings = findings
        kinds = [column.kind for column in columns.values()]
        self.units = [kind.unit for kind in kinds if isinstance(kind, Number) and kind.unit]
        self.note_positions = {
            position
            for position in header.filled
            if position not in header.heads or NOTES.language_of(header.lowest_head(position).text)
        }
        self.last_stated: dict[int, list[Statement]] = {}
        """A unit that is given once under “Ед. изм.” holds for the rows below it."""

    def stated_in(self, number: int, unread_texts: dict[int, str]) -> list[Statement]:
        """Return what the row states under “Ед. изм.”, among its notes, or as a unit alone in any other column."""
        grid = self.header.grid
        stated: list[Statement] = []
        for position in self.header.unit_columns:
            if position in unread_texts and not _is_ditto(unread_texts[position]):
                cell = grid.cell(number, position)
                try:
                    self.last_stated[position] = row_statements(cell, self.units, is_unit_column=True)
                except Refusal as refusal:
                    self.findings.faults.append(refusal.at(cell.place, cell.text))
            stated += self.last_stated.get(position, ())
        for position, text in unread_texts.items():
            is_number_or_time = not text.strip("0123456789.,:-")
            if is_number_or_time or position in self.header.unit_columns:
                continue
            if position in self.note_positions or is_unit(text):
                stated += row_statements(grid.cell(number, position), self.units, is_unit_column=False)
        return stated
