"""Reads a table from a grid: finds it, chooses its columns, sorts out its rows, and reads each cell."""

from ...language import msg
from ..faults import Fault, Findings, Place, Refusal
from ..formats.grid import Cell, Grid
from .asides import Sorter
from .column_faults import report_columns
from .columns import choose_columns
from .declaration import Column, Table
from .figures import parse_cell
from .header import Header, needed_headers
from .layouts import find_table
from .matrix import figure_of
from .names import fold
from .reshaping import each_road_apart, months_side_by_side
from .row_reader import RowReader
from .rows import Rows
from .units import is_unit
from .values import Hints, Name


def read_rows(table: Table, grid: Grid, findings: Findings) -> Rows:
    """Read the table on this sheet. Faults and warnings go to the findings, as do the names that it holds."""
    if not grid.rows and table.optional:
        return Rows(sheet=grid.name)
    header = find_table(table, grid, findings)
    if header is None:
        remedy = msg("Put these headers above the table: {names}.", names=needed_headers(table))
        findings.faults.append(Fault(msg("The sheet has no header row."), remedy, grid.place()))
        return Rows(whole=False, sheet=grid.name)
    unknown_heads = choose_columns(header, findings)
    columns = _columns_to_read(header)
    max_rows = header.table.max_rows
    if len(header.body) > 3 * max_rows + 100:  # Far quicker than finding out row by row.
        return _too_long(header, header.body[max_rows], findings)

    body = Sorter(header, dict(sorted(columns.items())), findings).sort()
    supplied = body.supplied
    for position, names in header.across.items():
        supplied |= {*names, columns[position].name}
    report_columns(header, unknown_heads, supplied, findings)
    if len(body.data) > max_rows:
        return _too_long(header, list(body.data)[max_rows], findings)
    _check_above_header(header, columns, findings)

    rows = RowReader(header, columns, body, findings).read()
    if not rows.rows and rows.whole and not table.optional:
        findings.faults.append(no_rows(grid.name))
        rows.whole = False
    if header.table is not table:  # It was found with a row for each month.
        rows = months_side_by_side(table, rows, findings)
    rows = each_road_apart(table, header, rows, findings)
    _record_names(table, rows, findings)
    return rows


def _columns_to_read(header: Header) -> dict[int, Column]:
    """Return the columns by position, in the order of the table. A matrix's figures come last."""
    columns = {
        header.positions[column.name]: column
        for column in header.table.columns
        if column.name in header.positions and column.name not in header.unread
    }
    if header.across:
        columns |= dict.fromkeys(header.across, figure_of(header))
    return columns


def _record_names(table: Table, rows: Rows, findings: Findings) -> None:
    """Keep the table's names, by which headings and matrices are recognised on the sheets that are read later."""
    for column in table.columns:
        if isinstance(column.kind, Name):
            names = {row.values.get(column.name) for row in rows}
            findings.names.setdefault((table.name, column.name), set()).update(fold(name) for name in names if name)


def no_rows(sheet: str) -> Fault:
    return Fault(msg("The table has no rows."), msg("Fill it in."), Place(sheet))


def _too_long(header: Header, row: int, findings: Findings) -> Rows:
    problem = msg("The table is longer than the limit of {most:,} rows.", most=header.table.max_rows)
    findings.faults.append(Fault(problem, msg("Shorten it."), header.grid.place(row, min(header.grid.rows[row]))))
    return Rows(whole=False, sheet=header.grid.name)


def _check_above_header(header: Header, columns: dict[int, Column], findings: Findings) -> None:
    """Report data above the header. Sorting a table with its header leaves rows there, which would pass for a title."""
    for row in header.grid.rows:
        if row >= header.row:
            continue
        cells = {position: cell for position, cell in header.grid.cells(row).items() if position in columns}
        if not _reads_as_data(cells, columns):
            continue
        first = cells[min(cells)]
        problem = msg("This row stands above the header.")
        fault = Fault(problem, msg("If it is data, move it below."), first.place, first.text)
        if len(cells) > 2:
            findings.faults.append(fault)
        else:  # Two cells are as likely a title, such as “Year, 2025”.
            findings.warnings.append(fault)


def _reads_as_data(cells: dict[int, Cell], columns: dict[int, Column]) -> bool:
    needed = {position for position, column in columns.items() if not column.may_be_blank}
    if len(cells) < 2 or not needed <= cells.keys():
        return False
    for position, cell in cells.items():
        if columns[position].label.rank(cell.text) is not None or is_unit(cell.text):
            return False
        try:
            parse_cell(columns[position], cell.value, Hints())
        except Refusal:
            return False
    return True
