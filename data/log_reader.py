"""Reads the daily catches of past years, for calibration."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ..language import Language, Message, msg
from ..model.events import Actual
from .checks import road_missing
from .faults import Fault, Findings, Refusal
from .fisheries import in_fisheries, settle_species
from .formats.source import open_book
from .schema import LOG, VESSELS
from .tables.links import link
from .tables.names import fold
from .tables.rows import Row, Rows
from .tables.sheets import Sheets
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


def _read(path: Path, findings: Findings) -> tuple[Rows, Rows]:
    """The log and the fleet. A file of one sheet is the log, whatever its name."""
    try:
        book = open_book(path)
    except Refusal as refusal:
        findings.faults.append(refusal.at())
        raise findings.error(str(path)) from refusal
    log = replace(LOG, label=replace(LOG.label, also=(*book, "log", "Журнал"))) if len(book) == 1 else LOG
    sheets = Sheets(book, [log, _FLEET], findings)
    tables = {log: sheets.read(log), _FLEET: sheets.read(_FLEET) if len(book) > 1 else Rows()}
    settle_species(tables[log].rows, tables[log].rows, findings)
    link(tables, findings)
    squid = (row for row in in_fisheries(tables[log]) if row.has("road") and not row["species"])
    findings.faults += (road_missing(row) for row in squid if row["road"] is None)
    if findings.faults:
        raise findings.error(str(path))
    return tables[log], tables[_FLEET]


def read_log(paths: Sequence[Path], known_types: Mapping[str, str]) -> Log:
    """A vessel's type comes from its row, else from a Vessels sheet beside the log, else from ``known_types``."""
    findings, spelt, all_species = Findings(), dict[str, str](), dict[str, str]()

    def name(row: Row, column: str) -> str:
        return spelt.setdefault(fold(row[column]), row[column])

    types = {fold(vessel): kind for vessel, kind in known_types.items()}
    rows: dict[object, Actual] = {}
    for path in paths:
        log, fleet = _read(path, findings)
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
            if rows.setdefault((actual.day, vessel), actual) is not actual:
                problem = msg("An earlier file has this vessel on this day too.")
                findings.faults.append(Fault(problem, msg("Keep one of the two."), row.places["date"], vessel))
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
