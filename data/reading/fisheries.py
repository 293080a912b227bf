"""Which fisheries a case has, and whether its rows name them. No slip of the pen may make two of one."""

from collections.abc import Callable, Iterable, Iterator

from ...language import msg
from ...model.fishery import fishery_name
from ..faults import Fault, Findings
from ..schema import CATCH_RATES, QUOTAS, ROADS, SCENARIOS
from ..tables.declaration import Table
from ..tables.links import MOST_SUGGESTIONS, Tables, reject, respell, spellings, uses
from ..tables.names import fold, is_slip, nearest
from ..tables.rows import Row, Rows
from ..tables.species import SQUID, is_slip_for, mentions_squid, species_key

ZoneAndSpecies = tuple[str, str | None]


def fishery_of(row: Row) -> str:
    return fishery_name(row["zone"], row["species"])


def in_fisheries(rows: Iterable[Row]) -> Iterator[Row]:
    """The rows whose zone and species could be read."""
    return (row for row in rows if row.has("zone", "species"))


def defining_rows(tables: Tables) -> list[Row]:
    """Roads make a fishery, and for another species than squid so do rates."""
    return [*tables[ROADS], *(row for row in tables[CATCH_RATES] if row.values.get("species", "") is not None)]


def settle_fisheries(tables: Tables, findings: Findings) -> None:
    """Give each zone and species one spelling, and report the rows of fisheries that the case does not have."""
    named = {table: rows for table, rows in tables.items() if any(c.name == "species" for c in table.columns)}
    everything = [row for rows in named.values() for row in rows]
    if findings.may_be_format_1 and _is_all_squid(tables, everything):
        for row in (row for table, rows in named.items() if table is not SCENARIOS for row in rows):
            row.values["species"] = None
    defining = defining_rows(tables)
    settle_species(defining, everything, findings)
    respell(everything, "zone", spellings(row.values.get("zone") for row in defining))
    with_roads = set(uses(tables[ROADS], "zone"))
    _reject_slips(defining, "zone", lambda name, other: name not in with_roads and is_slip(name, other), findings)
    if tables[CATCH_RATES].whole and tables[ROADS].whole and all(row.has("zone", "species") for row in defining):
        _check_names_differ(defining, findings)
        for table, rows in named.items():
            _check_exist(table, rows, tables, findings)


def _is_all_squid(tables: Tables, rows: list[Row]) -> bool:
    """Before format 2, a column of species was the user's own note, and might call the squid anything."""
    rated = {row.values.get("species") for row in tables[CATCH_RATES]}
    return len(rated) == 1 and all(map(mentions_squid, uses(rows, "species")))


def settle_species(defining: list[Row], rows: list[Row], findings: Findings) -> None:
    """Spell each species as the defining rows first do."""
    first: dict[str, str] = {}
    for name in uses(defining, "species"):
        first.setdefault(species_key(name), name)
    for name, using in uses(rows, "species").items():
        meant = first.get(species_key(name), name)
        for row in using:
            row.values["species"] = meant
        if fold(name) != fold(meant):
            place, *others = (row.places["species"] for row in using)
            problem = msg("This is read as “{name}”, another name of the same species.", name=meant)
            findings.warnings.append(Fault(problem, msg("Spell the two alike."), place, name, tuple(others)))
    _reject_slips(defining, "species", is_slip_for, findings, SQUID.en)


def _reject_slips(
    rows: list[Row], column: str, is_slip_of: Callable[[str, str], bool], findings: Findings, *certain: str
) -> None:
    """Where either of two names may be the slip, the rarer one is blamed, or else the later."""
    used = uses(rows, column)
    commonest_first = sorted(used, key=lambda name: -len(used[name]))
    for name in reversed(commonest_first[-MOST_SUGGESTIONS:]):
        if meant := next((other for other in (*certain, *used) if other != name and is_slip_of(name, other)), None):
            problem = msg("This looks like a slip for “{name}”.", name=SQUID if meant in certain else meant)
            remedy = msg("Spell the two alike; or, if they do differ, make the names less alike.")
            reject(used.pop(name), column, problem, remedy, findings)


def _check_names_differ(defining: list[Row], findings: Findings) -> None:
    """A case knows zones and fisheries by their names alone."""
    taken: dict[str, ZoneAndSpecies] = {fold(zone): (zone, None) for zone in uses(defining, "zone")}
    for row in defining:
        own = row["zone"], row["species"]
        if (other := taken.setdefault(fold(fishery_of(row)), own)) != own:
            problem = msg("The fishery “{name}” has the name of a zone or of another fishery.", name=fishery_of(row))
            remedy = msg("Rename the zone “{zone}”.", zone=other[0])
            findings.faults.append(Fault(problem, remedy, row.places["species"], row["species"]))


def _check_exist(table: Table, rows: Rows, tables: Tables, findings: Findings) -> None:
    """A row for squid in a zone that nothing lists is left to ``link``, as is any other unknown name."""
    known = dict.fromkeys((row["zone"], row["species"]) for row in in_fisheries(defining_rows(tables)))
    zones, rated = {zone for zone, _species in known}, set(map(fishery_of, in_fisheries(tables[CATCH_RATES])))
    for row in list(in_fisheries(rows)):
        zone, species = row["zone"], row["species"]
        if table is SCENARIOS:  # There a blank stands for all.
            if species is None or (zone is None and species in {other or SQUID.en for _zone, other in known}):
                continue
            species = None if species == SQUID.en else species
        if (zone, species) not in known and (species or zone in zones):
            findings.faults.append(_unknown(row, zone, species, list(known), tables, len(findings.faults)))
            del row.values["zone"]
        elif table is QUOTAS and species and row.values.get("tonnes") and fishery_of(row) not in rated:
            findings.faults.append(_no_rates(row, fishery_of(row), tables))


def _no_rates(row: Row, fishery: str, tables: Tables) -> Fault:
    problem = msg("The sheet “{sheet}” has no rates for {fishery}.", sheet=tables[CATCH_RATES].sheet, fishery=fishery)
    remedy = msg("Add a row there for each type that fishes it, or correct the zone or the species.")
    return Fault(problem, remedy, row.places["species"], row["species"])


def _unknown(
    row: Row, zone: str | None, species: str | None, known: list[ZoneAndSpecies], tables: Tables, reported: int
) -> Fault:
    if species is None:
        problem = msg("{zone} has no squid roads on the sheet “{sheet}”.", zone=zone, sheet=tables[ROADS].sheet)
        remedy = msg(
            "Fill in “{name}” if the row is for another species, or add the roads.", name=ROADS["species"].label
        )
        place = row.places.get("species") or row.places["zone"]
        return Fault(problem, remedy, place, zone or "")
    fault, column, guess = _no_rates(row, fishery_name(zone, species) if zone else species, tables), "species", None
    all_species, zones = {other or SQUID.en: None for _zone, other in known}, {other: None for other, _species in known}
    if reported < MOST_SUGGESTIONS and species not in all_species:
        guess = next((other for other in all_species if is_slip_for(species, other)), None)
        guess = guess or nearest(species, all_species, cutoff=0.65)
    elif reported < MOST_SUGGESTIONS and zone and zone not in zones:
        column, guess = "zone", nearest(zone, zones, cutoff=0.8)
    if guess is None:
        return fault
    remedy = msg("Did you mean “{name}”? If not, add it there.", name=SQUID if guess == SQUID.en else guess)
    return Fault(fault.problem, remedy, row.places[column], row[column])
