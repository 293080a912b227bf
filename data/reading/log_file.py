"""Reads one file or DataFrame of a log."""

from dataclasses import replace
from datetime import date
from operator import itemgetter
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from ...language import msg
from ..faults import Findings, Place, Refusal
from ..formats import limits
from ..formats.frames import frames_book
from ..formats.grid import Book, Grid
from ..formats.source import open_book
from ..schema import ACTUALS, CASE_TABLES, LOG, VESSELS
from ..tables.header import locate, needed_headers
from ..tables.labels import GUIDE, PLAN_SHEETS
from ..tables.links import link
from ..tables.reading import read_rows
from ..tables.rows import Rows
from ..tables.sheets import Sheets, embedded_label
from ..tables.values import Name
from .fisheries import respell_species

if TYPE_CHECKING:
    from pandas import DataFrame

LogSource: TypeAlias = "str | PathLike[str] | DataFrame"

_FLEET = replace(
    VESSELS, columns=(VESSELS["vessel"], replace(VESSELS["type"], kind=Name())), optional=True, ignored=None
)
"""A Vessels sheet beside a log is read only for each vessel's type."""


class LogFile(NamedTuple):
    """What one file holds. Its rows are plain tuples, which pass quickly between processes."""

    rows: list[tuple[Any, ...]]
    """Each has the date, vessel, zone, species, road and tonnes, and the place of the date. A faulty file has none."""
    types: dict[str, str]
    """The type of each vessel for which the file gives one."""
    findings: Findings


def read_log_file(source: "LogSource") -> LogFile:
    """Read the rows and the vessels' types. Faults are returned among the findings, and not raised."""
    findings = Findings()
    fleet = Rows()
    log_tables: list[Rows] = []
    try:
        book = open_book(Path(source)) if isinstance(source, str | PathLike) else frames_book({ACTUALS.name: source})
        if len(book) > 1:
            fleet = Sheets(book, [_FLEET], findings).read(_FLEET)
        log_tables = [read_rows(LOG, grid, findings) for grid in _log_sheets(book, findings)]
    except Refusal as refusal:
        findings.faults.append(refusal.at())

    rows = [row for log_table in log_tables for row in log_table]
    respell_species(rows, rows, findings)
    link({_FLEET: fleet}, findings)
    for log_table in log_tables:
        link({LOG: log_table}, findings)
    if findings.faults:
        return LogFile([], {}, findings)

    rows = [row for log_table in log_tables for row in log_table]  # Linking may have merged rows that repeat.
    totals = [row for row in rows if row["until"] not in (None, row["date"])]
    problem = msg("A total says nothing of single days, so these rows are left out.")
    findings.warn(problem, msg("Give daily rows if there are any."), [row.places["until"] for row in totals])
    rows = [row for row in rows if row["until"] in (None, row["date"])]
    types = {row["vessel"]: row["type"] for row in (*fleet, *rows) if row.values.get("type") and row.has("vessel")}
    values_of = itemgetter("date", "vessel", "zone", "species", "road", "tonnes")
    return LogFile([(*values_of(row.values), tuple(row.places["date"])) for row in rows], types, findings)


def _log_sheets(book: Book, findings: Findings) -> list[Grid]:
    """Return the sheets that have a column of dates, whatever their names, and warn of the others.

    A file of one sheet is the log. If no sheet will do, the first is returned, so that reading it says what it lacks.
    """
    names = [name for name in book if not _is_other_known_sheet(name)]
    grids = _filled_grids(book, names or list(book))
    if not grids:
        return [Grid(next(iter(book)))]
    if len(grids) == 1:
        return grids
    log_grids = [grid for grid in grids if _has_dates(grid)] or grids[:1]
    for grid in grids:
        if grid not in log_grids:
            remedy = msg("If it should be read, give it these headers: {names}.", names=needed_headers(LOG))
            findings.warn(msg("This sheet is ignored."), remedy, [grid.place()])
    return log_grids


def _is_other_known_sheet(name: str) -> bool:
    """Tell whether the name is that of a sheet of a case or a plan, other than Actuals."""
    labels = [*PLAN_SHEETS, GUIDE]
    for table in CASE_TABLES:
        if table is not ACTUALS:
            labels += [table.label, embedded_label(table.label)]
    return any(label.language_of(name) for label in labels)


def _filled_grids(book: Book, names: list[str]) -> list[Grid]:
    """Read these sheets, leaving out the empty ones. Together they must keep the limit on a sheet's cells."""
    grids = []
    filled_cells = 0
    for name in names:
        try:
            grid = book[name]()
        except Refusal as refusal:
            raise Refusal(refusal.problem, refusal.remedy, refusal.place or Place(name)) from refusal
        filled_cells += grid.count
        if filled_cells > limits.CELLS:
            problem = msg("The file has more than the limit of {most:,} filled cells.", most=limits.CELLS)
            raise Refusal(problem, msg("Split the log into several files."))
        if grid.rows:
            grids.append(grid)
    return grids


def _has_dates(grid: Grid) -> bool:
    """Tell whether a sheet is meant as a log: by its header, or without one by dates in three rows or more."""
    header = locate(LOG, grid)
    if header:
        missing_columns = header.lacks()
        return LOG["date"] not in missing_columns or len(missing_columns) == 1
    dated_rows = [cells for cells in grid.rows.values() if any(isinstance(value, date) for value in cells.values())]
    return len(dated_rows) > 2
