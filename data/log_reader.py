"""Reads the daily catches of past years, for calibration."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from ..language import Language, Message, msg
from ..model.case import Case
from ..model.events import Actual
from .faults import Fault, Findings, Place, Refusal
from .fisheries import settle_species
from .formats.frames import frames_book
from .formats.grid import Book, Grid
from .formats.source import open_book
from .schema import ACTUALS, CASE_TABLES, LOG, VESSELS
from .tables.header import locate, needed_headers
from .tables.labels import GUIDE, PLAN_SHEETS
from .tables.links import link, spellings
from .tables.names import fold
from .tables.reading import read_rows
from .tables.rows import Row, Rows
from .tables.sheets import Sheets, embedded_label
from .tables.species import species_key
from .tables.values import Name

if TYPE_CHECKING:
    from pandas import DataFrame

LogSource: TypeAlias = "str | PathLike[str] | DataFrame"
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


def _read(source: "LogSource", findings: Findings) -> tuple[list[Row], Rows]:
    """The rows of all its sheets, and the fleet."""
    is_file = isinstance(source, str | PathLike)
    try:
        book = open_book(Path(source)) if is_file else frames_book({ACTUALS.name: source})
        fleet = Sheets(book, [_FLEET], findings).read(_FLEET) if len(book) > 1 else Rows()
        logs = [read_rows(LOG, grid, findings) for grid in _log_sheets(book, findings)]
    except Refusal as refusal:
        findings.faults.append(refusal.at())
        raise findings.error(str(source) if is_file else ACTUALS.name) from refusal
    rows = [row for log in logs for row in log]
    settle_species(rows, rows, findings)
    link({_FLEET: fleet}, findings)
    for log in logs:
        link({LOG: log}, findings)
    return [row for log in logs for row in log], fleet


def read_log(sources: Sequence["LogSource"], case: Case | None = None) -> Log:
    """A vessel's type comes from its row, else from a Vessels sheet beside the log, else from the case."""
    findings, fisheries = Findings(), case.fisheries.values() if case else ()
    known = {
        "vessel": case.vessels if case else (),
        "type": case.types if case else (),
        "zone": [f.zone for f in fisheries],
    }
    spelt = defaultdict(dict, {column: spellings(names) for column, names in known.items()})
    all_species = {species_key(own.species): own.species for own in fisheries if own.species}

    def name(row: Row, column: str) -> str:
        return spelt[column].setdefault(fold(row[column]), row[column])

    types = {vessel.name: vessel.type for vessel in case.vessels.values()} if case else {}
    actuals: dict[object, Actual] = {}
    for source in sources:
        log, fleet = _read(source, findings)
        for row in () if findings.faults else (*fleet, *log):
            types |= {name(row, "vessel"): name(row, "type")} if row["type"] else {}
        for row in () if findings.faults else log:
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
            if actuals.setdefault((actual.day, vessel, zone, species), actual) is not actual:
                problem = msg("An earlier sheet or file has this vessel on this day too.")
                remedy = msg("If they overlap, delete the copy. If they are separate hauls, put them on one sheet.")
                findings.faults.append(Fault(problem, remedy, row.places["date"], vessel))
        if findings.faults:
            raise findings.error(str(source) if isinstance(source, str | PathLike) else ACTUALS.name)
    vessels = list(dict.fromkeys(actual.vessel for actual in actuals.values()))
    warnings: list[Fault | Message] = [*findings.warnings]
    if untyped := [vessel for vessel in vessels if vessel not in types]:
        warnings.append(
            msg(
                "These vessels have no type, so each gets rates of its own: {vessels}. Add a “type” column, or --case.",
                vessels=", ".join(untyped),
            )
        )
    return Log(tuple(actuals.values()), {v: types.get(v, v) for v in vessels}, findings.language, tuple(warnings))
