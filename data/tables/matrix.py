"""Finds a table that is laid out as a matrix: names down the side, other names across the top, figures between.

The columns of names at the side are its stubs, and each row of names across the top is a level.
"""

import re

from ..faults import Findings
from ..formats.grid import Cell, Grid
from .asides import is_total
from .columns import another_year, is_for_another_year
from .declaration import Column, Table
from .header import SEARCHED_ROWS, Header, is_year_alone
from .labels import NOTES, UNIT
from .recognising import Match, is_known
from .units import is_unit, units_in
from .values import Month, Name, Number, is_figure


def find_matrix(table: Table, grid: Grid, findings: Findings) -> Header | None:
    """Return the header of a matrix. It is known by names that other sheets list, standing above columns of figures."""
    return _MatrixFinder(table, grid, findings).find()


def figure_of(header: Header) -> Column:
    """Return the column whose figures a matrix holds: the one whose unit it states, or else the table's first."""
    cells = list(header.titles())
    for head in header.heads.values():
        cells += head
    stated_units = [unit for cell in cells for unit in units_in(cell.text)]
    columns = [header.table[name] for name in header.table.figures]
    for column in columns:
        unit = column.kind.unit if isinstance(column.kind, Number) else None
        if unit and any(unit.factor(stated) is not None for stated in stated_units):
            return column
    return columns[0]


def _without_unit(cell: Cell) -> Cell:
    """Drop the unit that follows a name after a comma or in brackets."""
    match = re.fullmatch(r"(?P<name>.+?)\s*[,(](?P<rest>[^,(]+)", cell.text, re.DOTALL)
    return cell._replace(value=match["name"]) if match and is_unit(match["rest"]) else cell


def _is_aside(head: list[Cell]) -> bool:
    """Tell whether the head is that of totals, notes or units."""
    return any(is_total(cell.text) or NOTES.language_of(cell.text) or UNIT.language_of(cell.text) for cell in head)


class _MatrixFinder:
    """Looks at the top of one sheet for the matrix of one table."""

    def __init__(self, table: Table, grid: Grid, findings: Findings) -> None:
        self.table = table
        self.grid = grid
        self.findings = findings
        self.keys = [table[name] for name in table.key if name != "road" and isinstance(table[name].kind, Name | Month)]
        """These columns may be stubs."""
        self.name_keys = [key for key in self.keys if isinstance(key.kind, Name)]
        """These columns may be levels."""
        self.top_rows = sorted(grid.rows)[: 2 * SEARCHED_ROWS]
        self.last_figure_row: dict[int, int] = {}
        """Each position with figures in the top rows has its last one in this row."""
        for row in self.top_rows:
            for position, value in grid.rows[row].items():
                if is_figure(value):
                    self.last_figure_row[position] = row

    def find(self) -> Header | None:
        for row in self.top_rows[:SEARCHED_ROWS]:
            if self._best_key(self.name_keys, self._cells_above_figures(row)):
                header = Header(self.table, self.grid, row, self._header_rows(row))
                levels = self._levels(header)
                self._fill_across(header, levels)
                self._match_stubs(header, [key for key in self.keys if key.name not in levels])
                return header if header.across else None
        return None

    def _is_known(self, key: Column, cell: Cell) -> bool:
        return is_known(key, _without_unit(cell).value, self.findings)

    def _best_key(self, keys: list[Column], cells: list[Cell]) -> Column | None:
        """Return the key that is known to take most of the cells, if any. Of two that tie, the later wins."""
        best = None
        best_count = 0
        for key in keys:
            count = sum(self._is_known(key, cell) for cell in cells)
            if count > 0 and count >= best_count:
                best = key
                best_count = count
        return best

    def _cells_above_figures(self, row: int) -> list[Cell]:
        """Return the row's cells that have figures below. A row of data, with a figure or a stub's name, gives none."""
        cells = self.grid.cells(row)
        if any(is_figure(cell.value) and not is_year_alone(cell.text) for cell in cells.values()):
            return []
        in_stubs = [cell for position, cell in cells.items() if position not in self.last_figure_row]
        if self._best_key(self.keys, in_stubs):
            return []
        return [cell for position, cell in cells.items() if self.last_figure_row.get(position, 0) > row]

    def _header_rows(self, main_row: int) -> range:
        upper = self.grid.rows.get(main_row - 1, {})
        has_upper_header = len(upper) > 1 or any(position in self.last_figure_row for position in upper)
        first = main_row - 1 if has_upper_header else main_row
        last = main_row
        while last < main_row + 2 and self._cells_above_figures(last + 1):
            last += 1
        return range(first, last + 1)

    def _levels(self, header: Header) -> dict[str, int]:
        """Return the row of the header in which each column's names run across."""
        levels: dict[str, int] = {}
        for row in header.rows:
            unplaced = [key for key in self.name_keys if key.name not in levels]
            if key := self._best_key(unplaced, self._cells_above_figures(row)):
                levels[key.name] = row
        return levels

    def _first_known_position(self, levels: dict[str, int]) -> int:
        """Return the leftmost position that has figures under a known name."""
        return min(
            position
            for name, row in levels.items()
            for position, cell in self.grid.cells(row).items()
            if position in self.last_figure_row and self._is_known(self.table[name], cell)
        )

    def _fill_across(self, header: Header, levels: dict[str, int]) -> None:
        """Record in the header which positions hold the figures, and the names above each."""
        table = self.table
        first_known = self._first_known_position(levels)
        stubs = [position for position, match in header.matches.items() if isinstance(match.column.kind, Name | Month)]
        for position, head in header.heads.items():
            if position not in header.filled or _is_aside(head):
                continue
            match = header.matches.get(position)
            if match and match.column.name not in table.figures:
                continue
            last_stub = max(stubs, default=min(header.filled))
            if position < first_known and (position not in self.last_figure_row or position <= last_stub):
                continue
            head_by_row = {cell.place.row: cell for cell in reversed(head)}
            if not any(row in head_by_row for row in levels.values()):
                continue
            if is_for_another_year(header, position, self.findings) and table[table.figures[0]].additive:
                self._leave_out_other_year(header, position)
                continue
            header.across[position] = {
                name: _without_unit(head_by_row[row]) if row in head_by_row else self.grid.cell(row, position)
                for name, row in levels.items()
            }
        # The matrix gives these columns, so a head in its corner that names one of them stands for nothing.
        for position, match in list(header.matches.items()):
            if match.column.name in levels or match.column.name in table.figures:
                del header.matches[position]

    def _leave_out_other_year(self, header: Header, position: int) -> None:
        findings = self.findings
        if any(findings.year in header.years(other) for other in header.heads):
            findings.warnings.append(another_year(header, position, findings, is_only=False))
        else:
            findings.faults.append(another_year(header, position, findings, is_only=True))
        header.matches.pop(position, None)
        header.filled.discard(position)

    def _match_stubs(self, header: Header, keys: list[Column]) -> None:
        """Know each stub by the names that it holds, since the corner of a matrix may say anything."""
        for position in sorted(header.filled - header.across.keys() - header.matches.keys()):
            if position >= min(header.across, default=0):
                break
            cells = list(header.values(position))
            only_numbers_rows = all(is_figure(cell.value) for cell in cells) and position + 1 not in header.across
            if only_numbers_rows:
                continue
            matched = {match.column.name for match in header.matches.values()}
            if key := self._best_key([key for key in keys if key.name not in matched], cells):
                header.heads.setdefault(position, [self.grid.cell(header.row, position)])
                header.matches[position] = Match(key, 0, self.findings.language)
