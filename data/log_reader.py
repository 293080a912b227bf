"""Reads the daily catches of past years, for calibration."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from ..language import Language, Message, msg
from ..model.events import Actual
from .checks import road_missing
from .faults import Fault, Findings, Place, Refusal
from .fisheries import in_fisheries, settle_species
from .formats.grid import Book, Grid
from .formats.source import open_book
from .schema import ACTUALS, CASE_TABLES, LOG, VESSELS
from .tables.header import locate, needed_headers
from .tables.labels import GUIDE, PLAN_SHEETS
from .tables.links import link
from .tables.names import fold
from .tables.reading import read_rows
from .tables.rows import Row, Rows
from .tables.sheets import Sheets, embedded_label
from .tables.species import species_key
from .tables.values import Name

_FLEET = replace(
    VESSELS, columns=(VESSELS["vessel"], replace(VESSELS["type"], kind=Name())), optional=True, ignored=None
)


@dataclass(frozen=True)
class Log:
    rows: tuple[Actual, ...]
    types: Mapping[str, str]
    """Each vessel's type."""
    language: Language
    warnings: tuple[Fault | Message, ...]


def _log_sheets(book: Book, findings: Findings) -> list[Grid]:
    """Those with a column of dates, whatever their names. A file of one sheet is the log."""
    others = [
        label for table in CASE_TABLES if table is not ACTUALS for label in (table.label, embedded_label(table.label))
    ]
    names = [
        name
        for name in book
        if len(book) == 1 or not any(label.language_of(name) for label in (*others, *PLAN_SHEETS, GUIDE))
    ]
    grids, cells = [], 0
    for name in names or list(book):
        try:
            if (grid := book[name]()).rows:
                grids.append(grid)
            grid.check_extent(0, 0, cells := cells + grid.count)
        except Refusal as refusal:
            raise Refusal(
                refusal.problem, msg("Split the log into several files."), refusal.place or Place(name)
            ) from refusal
    dated = [grid for grid in grids if len(grids) == 1 or _has_dates(grid)] or grids[:1]
    for grid in (grid for grid in grids if grid not in dated):
        remedy = msg("If it should be read, give it these headers: {names}.", names=needed_headers(LOG))
        findings.warn(msg("This sheet is ignored."), remedy, [grid.place()])
    return dated or [Grid(next(iter(book)))]


def _has_dates(grid: Grid) -> bool:
    if header := locate(LOG, grid):
        return LOG["date"] not in header.lacks() or len(header.lacks()) == 1
    return sum(any(isinstance(value, date) for value in row.values()) for row in grid.rows.values()) > 2


def read_book(book: Book, findings: Findings) -> tuple[list[Rows], Rows]:
    """The log's sheets, and the fleet."""
    fleet = Sheets(book, [_FLEET], findings).read(_FLEET) if len(book) > 1 else Rows()
    logs = [read_rows(LOG, grid, findings) for grid in _log_sheets(book, findings)]
    rows = [row for log in logs for row in log]
    settle_species(rows, rows, findings)
    for log in logs:
        link({LOG: log, _FLEET: fleet if log is logs[0] else Rows()}, findings)
    squid = (row for row in in_fisheries(rows) if row.has("road") and not row["species"])
    findings.faults += (road_missing(row) for row in squid if row["road"] is None)
    return logs, fleet


def _read(path: Path, findings: Findings) -> tuple[list[Rows], Rows]:
    try:
        found = read_book(open_book(path), findings)
    except Refusal as refusal:
        findings.faults.append(refusal.at())
    if findings.faults:
        raise findings.error(str(path))
    return found


def read_log(paths: Sequence[Path], known_types: Mapping[str, str]) -> Log:
    """A vessel's type comes from its row, else from a Vessels sheet beside the log, else from ``known_types``."""
    findings, spelt, all_species = Findings(), dict[str, str](), dict[str, str]()

    def name(row: Row, column: str) -> str:
        return spelt.setdefault(fold(row[column]), row[column])

    types = {fold(vessel): kind for vessel, kind in known_types.items()}
    rows: dict[object, Actual] = {}
    for path in paths:
        logs, fleet = _read(path, findings)
        log = [row for own in logs for row in own]
        types |= {fold(row["vessel"]): name(row, "type") for row in (*fleet, *log) if row["type"]}
        for row in log:
            vessel, zone, road = name(row, "vessel"), name(row, "zone"), row["road"] and name(row, "road")
            species = row["species"] and all_species.setdefault(species_key(row["species"]), row["species"])
            actual = Actual(
                day=row["date"],
                vessel=vessel,
                zone=zone,
                species=species,
                road=road,
                catch_t=row["tonnes"],
                row=row.number,
            )
            if rows.setdefault((actual.day, vessel, actual.fishery), actual) is not actual:
                problem = msg("An earlier sheet or file has this vessel on this day too.")
                remedy = msg("If they overlap, delete the copy. If they are separate hauls, put them on one sheet.")
                findings.faults.append(Fault(problem, remedy, row.places["date"], vessel))
        if findings.faults:
            raise findings.error(str(path))
    vessels = list(dict.fromkeys(row.vessel for row in rows.values()))
    warnings: list[Fault | Message] = [*findings.warnings]
    if untyped := [vessel for vessel in vessels if fold(vessel) not in types]:
        warnings.append(
            msg(
                "These vessels have no type, so each gets rates of its own: {vessels}. Add a “type” column, or --case.",
                vessels=", ".join(untyped),
            )
        )
    return Log(tuple(rows.values()), {v: types.get(fold(v), v) for v in vessels}, findings.language, tuple(warnings))
