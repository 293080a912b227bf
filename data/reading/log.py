"""Reads the daily catches of past years, for calibration."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from operator import itemgetter
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from ...language import Language, Message, msg
from ...model.case import Case
from ...model.events import Actual
from ..faults import Fault, Findings, Place, Refusal
from ..formats import limits
from ..formats.frames import frames_book
from ..formats.grid import Book, Grid
from ..formats.source import open_book
from ..schema import ACTUALS, CASE_TABLES, LOG, VESSELS
from ..tables.header import locate, needed_headers
from ..tables.labels import GUIDE, PLAN_SHEETS
from ..tables.links import link, spellings
from ..tables.names import fold
from ..tables.reading import read_rows
from ..tables.rows import Rows
from ..tables.sheets import Sheets, embedded_label
from ..tables.species import species_key
from ..tables.values import Name
from .fisheries import settle_species

if TYPE_CHECKING:
    from pandas import DataFrame

LogSource: TypeAlias = "str | PathLike[str] | DataFrame"
_LARGE_BYTES = 1_000_000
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
        except Refusal as refusal:
            raise Refusal(refusal.problem, refusal.remedy, refusal.place or Place(name)) from refusal
        if (cells := cells + grid.count) > limits.CELLS:
            problem = msg("The file has more than the limit of {most:,} filled cells.", most=limits.CELLS)
            raise Refusal(problem, msg("Split the log into several files."))
    dated = [grid for grid in grids if len(grids) == 1 or _has_dates(grid)] or grids[:1]
    for grid in (grid for grid in grids if grid not in dated):
        remedy = msg("If it should be read, give it these headers: {names}.", names=needed_headers(LOG))
        findings.warn(msg("This sheet is ignored."), remedy, [grid.place()])
    return dated or [Grid(next(iter(book)))]


def _has_dates(grid: Grid) -> bool:
    if header := locate(LOG, grid):
        return LOG["date"] not in header.lacks() or len(header.lacks()) == 1
    return sum(any(isinstance(value, date) for value in row.values()) for row in grid.rows.values()) > 2


class _File(NamedTuple):
    """Plain values, which pass quickly between processes."""

    rows: list[tuple[Any, ...]]
    """The date, vessel, zone, species, road and tonnes, and the place of the date."""
    types: dict[str, str]
    findings: Findings


def _name_of(source: "LogSource") -> str:
    return str(source) if isinstance(source, str | PathLike) else ACTUALS.name


def _read(source: "LogSource") -> _File:
    findings, logs, fleet = Findings(), list[Rows](), Rows()
    try:
        book = open_book(Path(source)) if isinstance(source, str | PathLike) else frames_book({ACTUALS.name: source})
        fleet = Sheets(book, [_FLEET], findings).read(_FLEET) if len(book) > 1 else fleet
        logs = [read_rows(LOG, grid, findings) for grid in _log_sheets(book, findings)]
    except Refusal as refusal:
        findings.faults.append(refusal.at())
    rows = [row for log in logs for row in log]
    settle_species(rows, rows, findings)
    for table, own in ((_FLEET, fleet), *((LOG, log) for log in logs)):
        link({table: own}, findings)
    rows = [] if findings.faults else [row for log in logs for row in log]
    values = itemgetter("date", "vessel", "zone", "species", "road", "tonnes")
    types = {row["vessel"]: row["type"] for row in (*fleet, *rows) if row.values.get("type") and row.has("vessel")}
    return _File([(*values(row.values), tuple(row.places["date"])) for row in rows], types, findings)


def _read_all(sources: Sequence["LogSource"]) -> Iterable[_File]:
    """Several large files are read side by side."""
    files = [Path(source) for source in sources if isinstance(source, str | PathLike)]
    if len(files) < 3 or sum(file.stat().st_size for file in files if file.is_file()) < _LARGE_BYTES:
        return map(_read, sources)
    from joblib import Parallel, cpu_count, delayed

    return list(Parallel(min(4, cpu_count()))(delayed(_read)(source) for source in sources))


def read_log(sources: Sequence["LogSource"], case: Case | None = None) -> Log:
    """A vessel's type comes from its row, else from a Vessels sheet beside the log, else from the case."""
    fisheries = case.fisheries.values() if case else ()
    known = {
        "vessel": case.vessels if case else (),
        "type": case.types if case else (),
        "zone": [f.zone for f in fisheries],
    }
    spelt = defaultdict(dict, {column: spellings(names) for column, names in known.items()})
    all_species = {species_key(own.species): own.species for own in fisheries if own.species}

    @cache
    def name(column: str, text: str) -> str:
        return spelt[column].setdefault(fold(text), text)

    types = {vessel.name: vessel.type for vessel in case.vessels.values()} if case else {}
    actuals, findings = dict[object, Actual](), Findings()
    for source, file in zip(sources, _read_all(sources), strict=True):
        types |= {name("vessel", vessel): name("type", kind) for vessel, kind in file.types.items()}
        for day, vessel, zone, species, road, catch_t, place in file.rows:
            vessel, zone, road = name("vessel", vessel), name("zone", zone), road and name("road", road)
            species = species and all_species.setdefault(species_key(species), species)
            actual = Actual(day=day, vessel=vessel, zone=zone, species=species, road=road, catch_t=catch_t)
            if actuals.setdefault((day, vessel, zone, species), actual) is not actual:
                problem = msg("An earlier sheet or file has this vessel on this day too.")
                remedy = msg("If they overlap, delete the copy. If they are separate hauls, put them on one sheet.")
                file.findings.faults.append(Fault(problem, remedy, Place(*place), vessel))
        if file.findings.faults:
            raise file.findings.error(_name_of(source))
        findings.warnings += file.findings.warnings
        findings.votes += file.findings.votes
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
