"""From a grid to typed rows: find the table, settle its columns, sort out the rows, and read each cell."""

from contextlib import suppress

from ...language import msg
from ..faults import Fault, Findings, Place, Refusal
from ..formats.grid import Grid
from .asides import Sorter
from .columns import report_columns, settle_columns
from .declaration import Table
from .figures import parse_cell
from .header import Header, needed_headers
from .layouts import figure_of, find_table
from .names import fold
from .reshaping import each_road_apart, months_side_by_side
from .row_reader import RowReader
from .rows import Rows
from .units import is_unit
from .values import Hints, Name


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
    rows = RowReader(header, columns, body, findings).read()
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
