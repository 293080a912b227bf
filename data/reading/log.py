"""Reads the daily catches of past years, for calibration, and joins several files into one log."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from os import PathLike
from pathlib import Path

from ...language import Language, Message, msg
from ...model.case import Case
from ...model.events import Actual
from ..faults import Fault, Findings, Place
from ..schema import ACTUALS
from ..tables.links import spellings
from ..tables.names import fold
from ..tables.species import species_key
from .log_file import LogFile, LogSource, read_log_file

_PARALLEL_FROM_BYTES = 1_000_000
"""Files that are smaller than this together are not worth starting processes for."""


@dataclass(frozen=True)
class Log:
    """The daily catches of all the files, with one spelling for each name."""

    rows: tuple[Actual, ...]
    types: Mapping[str, str]
    """Each vessel's type. A vessel without one is a type to itself."""
    language: Language
    warnings: tuple[Fault | Message, ...]


def read_log(sources: Sequence["LogSource"], case: Case | None = None) -> Log:
    """Read files or DataFrames as one log. Raises InputError for the first that has faults.

    A vessel's type comes from its row, else from a Vessels sheet beside the log, else from the case.
    """
    speller = _Speller(case)
    types = {vessel.name: vessel.type for vessel in case.vessels.values()} if case else {}
    actuals: dict[object, Actual] = {}
    findings = Findings()
    for source, file in zip(sources, _read_files(sources), strict=True):
        for vessel, vessel_type in file.types.items():
            types[speller.spell("vessel", vessel)] = speller.spell("type", vessel_type)
        _add_rows(file, speller, actuals)
        if file.findings.faults:
            raise file.findings.error(str(source) if isinstance(source, str | PathLike) else ACTUALS.name)
        findings.warnings += file.findings.warnings
        findings.votes += file.findings.votes

    vessels = dict.fromkeys(actual.vessel for actual in actuals.values())
    warnings: list[Fault | Message] = list(findings.warnings)
    untyped = [vessel for vessel in vessels if vessel not in types]
    if untyped:
        warnings.append(
            msg(
                "These vessels have no type, so each gets rates of its own: {vessels}. Add a “type” column, or --case.",
                vessels=", ".join(untyped),
            )
        )
    logged_types = {vessel: types.get(vessel, vessel) for vessel in vessels}
    return Log(tuple(actuals.values()), logged_types, findings.language, tuple(warnings))


def _read_files(sources: Sequence["LogSource"]) -> Iterable[LogFile]:
    """Read the sources in turn, or side by side if they are several large files."""
    paths = [Path(source) for source in sources if isinstance(source, str | PathLike)]
    if len(paths) < 3 or sum(path.stat().st_size for path in paths if path.is_file()) < _PARALLEL_FROM_BYTES:
        return map(read_log_file, sources)
    from joblib import Parallel, cpu_count, delayed

    parallel = Parallel(n_jobs=min(4, cpu_count()))
    return list(parallel(delayed(read_log_file)(source) for source in sources))


class _Speller:
    """Gives each name one spelling: the case's, or else the first in the log."""

    def __init__(self, case: Case | None) -> None:
        self._by_column: dict[str, dict[str, str]] = defaultdict(dict)
        self._species: dict[str, str] = {}
        if case:
            fisheries = case.fisheries.values()
            self._by_column["vessel"] = spellings(case.vessels)
            self._by_column["type"] = spellings(case.types)
            self._by_column["zone"] = spellings(fishery.zone for fishery in fisheries)
            self._species = {species_key(fishery.species): fishery.species for fishery in fisheries if fishery.species}
        # A log repeats a few names many thousands of times.
        self.spell = cache(self._spell)

    def _spell(self, column: str, name: str) -> str:
        return self._by_column[column].setdefault(fold(name), name)

    def spell_species(self, name: str) -> str:
        return self._species.setdefault(species_key(name), name)


def _add_rows(file: LogFile, speller: _Speller, actuals: dict[object, Actual]) -> None:
    """Add the file's rows to ``actuals``. A row that is there already becomes a fault of the file."""
    for day, vessel, zone, species, road, catch_t, place in file.rows:
        actual = Actual(
            day=day,
            vessel=speller.spell("vessel", vessel),
            zone=speller.spell("zone", zone),
            species=speller.spell_species(species) if species else None,
            road=speller.spell("road", road) if road else None,
            catch_t=catch_t,
        )
        key = day, actual.vessel, actual.zone, actual.species
        if key in actuals:
            problem = msg("An earlier sheet or file has this vessel on this day too.")
            remedy = msg("If they overlap, delete the copy. If they are separate hauls, put them on one sheet.")
            file.findings.faults.append(Fault(problem, remedy, Place(*place), actual.vessel))
        else:
            actuals[key] = actual
