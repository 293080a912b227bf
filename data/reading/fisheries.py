"""Finds which fisheries a case has, and whether its rows name them. No slip of the pen may make two of one."""

from collections.abc import Callable, Collection, Iterable, Iterator, KeysView
from dataclasses import replace
from typing import NamedTuple

from ...language import msg
from ...model.fishery import fishery_name
from ..faults import Fault, Findings
from ..schema import ACTUALS, CATCH_RATES, CLOSURES, QUOTAS, ROADS, SCENARIOS
from ..tables.declaration import Table
from ..tables.links import MOST_SUGGESTIONS, Tables, reject, respell, rows_by_name, spellings
from ..tables.names import fold, is_slip, nearest
from ..tables.rows import Row
from ..tables.species import EVERY_SPECIES, SQUID, is_slip_for, mentions_squid, species_key

ZoneAndSpecies = tuple[str, str | None]
"""A species of None is squid."""


def fishery_of(row: Row) -> str:
    return fishery_name(row["zone"], row["species"])


def rows_with_fishery(rows: Iterable[Row]) -> Iterator[Row]:
    """Yield the rows whose zone and species could be read."""
    return (row for row in rows if row.has("zone", "species"))


def fisheries_in(rows: Iterable[Row]) -> KeysView[str]:
    """Return the fisheries that the rows name, each once and in the order of the rows."""
    return dict.fromkeys(fishery_of(row) for row in rows_with_fishery(rows)).keys()


def defining_rows(tables: Tables) -> list[Row]:
    """Return the rows that make a fishery: its roads, and for another species than squid its rates too."""
    # A species that could not be read may be another than squid.
    other_rates = [row for row in tables[CATCH_RATES] if not row.has("species") or row["species"] is not None]
    return [*tables[ROADS], *other_rates]


def resolve_fisheries(tables: Tables, findings: Findings) -> None:
    """Give each zone and species one spelling, and report the rows of fisheries that the case does not have."""
    species_tables = [table for table in tables if any(column.name == "species" for column in table.columns)]
    rows = [row for table in species_tables for row in tables[table]]
    if findings.known_format == 1 and _is_all_squid(tables, rows):
        for table in species_tables:
            if table is not SCENARIOS:
                for row in tables[table]:
                    row.values["species"] = None

    defining = defining_rows(tables)
    respell_species(defining, rows, findings)
    respell(rows, "zone", spellings(row.values.get("zone") for row in defining))
    zones_with_roads = set(rows_by_name(tables[ROADS], "zone"))

    def is_slip_for_zone(name: str, other: str) -> bool:
        return name not in zones_with_roads and is_slip(name, other)

    _reject_slips(defining, "zone", is_slip_for_zone, findings)

    _give_each_species_its_closure(tables, findings)

    are_all_read = all(row.has("zone", "species") for row in defining)
    if tables[CATCH_RATES].whole and tables[ROADS].whole and are_all_read:
        _check_names_differ(defining, findings)
        for table in species_tables:
            _check_fisheries_exist(table, tables, findings)


def _give_each_species_its_closure(tables: Tables, findings: Findings) -> None:
    """Replace each closure for all species by one for each fishery of its zone."""
    known = _known_fisheries(tables)
    closures = []
    for row in tables[CLOSURES]:
        species = row.values.get("species")
        if not species or species in known.species or not EVERY_SPECIES.language_of(species):
            closures.append(row)
        elif row.values.get("road"):
            problem = msg("A road belongs to one fishery, so it cannot be closed for all species.")
            reject([row], "species", problem, msg("Name the species, or leave the road blank."), findings)
        else:
            species_there = [name for zone, name in known.fisheries if zone == row.values.get("zone")]
            # The row of an unknown zone is kept, as one for squid, so that the zone is reported.
            for name in species_there or [None]:
                closures.append(replace(row, values=row.values | {"species": name}))
    tables[CLOSURES].rows = closures


def _is_all_squid(tables: Tables, rows: list[Row]) -> bool:
    """Tell whether all rows mean squid. Before format 2, a column of species was a note, with any name for squid."""
    rated_species = {row.values.get("species") for row in tables[CATCH_RATES]}
    return len(rated_species) == 1 and all(mentions_squid(name) for name in rows_by_name(rows, "species"))


def respell_species(defining: list[Row], rows: list[Row], findings: Findings) -> None:
    """Spell each species in ``rows`` as the defining rows first do, and reject the slips among those."""
    first_spellings: dict[str, str] = {}
    for name in rows_by_name(defining, "species"):
        first_spellings.setdefault(species_key(name), name)
    for name, rows_with_name in rows_by_name(rows, "species").items():
        spelling = first_spellings.get(species_key(name), name)
        for row in rows_with_name:
            row.values["species"] = spelling
        if fold(name) != fold(spelling):
            problem = msg("This is read as “{name}”, another name of the same species.", name=spelling)
            places = [row.places["species"] for row in rows_with_name]
            findings.warn(problem, msg("Spell the two alike."), places, name)
    _reject_slips(defining, "species", is_slip_for, findings, may_mean_squid=True)


def _reject_slips(
    rows: list[Row],
    column: str,
    is_slip_of: Callable[[str, str], bool],
    findings: Findings,
    may_mean_squid: bool = False,
) -> None:
    """Reject each name that looks like a slip for another. If either may be, blame the rarer, or else the later."""
    named_rows = rows_by_name(rows, column)
    commonest_first = sorted(named_rows, key=lambda name: -len(named_rows[name]))
    # Squid is read as a blank, so its name is never among those of the rows.
    unlisted = [SQUID.en] if may_mean_squid else []
    for name in reversed(commonest_first[-MOST_SUGGESTIONS:]):
        for other in (*unlisted, *named_rows):
            if other != name and is_slip_of(name, other):
                problem = msg("This looks like a slip for “{name}”.", name=SQUID if other in unlisted else other)
                remedy = msg("Spell the two alike; or, if they do differ, make the names less alike.")
                reject(named_rows.pop(name), column, problem, remedy, findings)
                break


def _check_names_differ(defining: list[Row], findings: Findings) -> None:
    """No fishery may have the name of a zone or of another fishery, since a case knows them by name alone."""
    holders: dict[str, ZoneAndSpecies] = {fold(zone): (zone, None) for zone in rows_by_name(defining, "zone")}
    for row in defining:
        zone_and_species = row["zone"], row["species"]
        holder = holders.setdefault(fold(fishery_of(row)), zone_and_species)
        if holder != zone_and_species:
            holder_zone, _species = holder
            problem = msg("The fishery “{name}” has the name of a zone or of another fishery.", name=fishery_of(row))
            remedy = msg("Rename the zone “{zone}”.", zone=holder_zone)
            findings.faults.append(Fault(problem, remedy, row.places["species"], row["species"]))


class _Known(NamedTuple):
    """The fisheries of a case, with their zones and species. The order of the rows is kept, for the suggestions."""

    fisheries: Collection[ZoneAndSpecies]
    zones: Collection[str]
    species: Collection[str]
    """Squid is here by name."""


def _known_fisheries(tables: Tables) -> _Known:
    fisheries = dict.fromkeys((row["zone"], row["species"]) for row in rows_with_fishery(defining_rows(tables)))
    return _Known(
        fisheries=fisheries,
        zones=dict.fromkeys(zone for zone, _species in fisheries),
        species=dict.fromkeys(species or SQUID.en for _zone, species in fisheries),
    )


def _check_fisheries_exist(table: Table, tables: Tables, findings: Findings) -> None:
    """Report the table's rows for fisheries that the case lacks, and quotas of other species that have no rates.

    A row for squid in a zone that nothing lists is left to ``link``, as is any other unknown name.
    """
    known = _known_fisheries(tables)
    with_rates = fisheries_in(tables[CATCH_RATES])
    days_in_a_fishery = {
        (row.values.get("date"), row.values.get("vessel"))
        for row in rows_with_fishery(tables[ACTUALS] if table is ACTUALS else [])
        if (row["zone"], row["species"]) in known.fisheries
    }
    for row in rows_with_fishery(tables[table]):
        zone, species = row["zone"], row["species"]
        if table is SCENARIOS:  # There a blank stands for all.
            if species is None or (zone is None and species in known.species):
                continue
            if species == SQUID.en:
                species = None

        if (zone, species) in known.fisheries:
            if table is QUOTAS and species and row.values.get("tonnes") and fishery_of(row) not in with_rates:
                findings.faults.append(_no_rates(row, fishery_of(row), tables))
        elif table is ACTUALS and _is_other_catch(row, known, days_in_a_fishery):
            row.values["road"] = None
        elif species:
            may_suggest = len(findings.faults) < MOST_SUGGESTIONS
            findings.faults.append(_unknown_fishery(row, known, tables, may_suggest))
            del row.values["zone"]
        elif zone in known.zones:
            findings.faults.append(_no_squid_roads(row, tables))
            del row.values["zone"]


def _is_other_catch(row: Row, known: _Known, days_in_a_fishery: Collection[tuple[object, object]]) -> bool:
    """Tell whether a report is of something that the case does not plan for, and not a slip of the pen.

    A species that the case knows elsewhere must be bycatch, or else the zone is more likely to be wrong.
    """
    species = row["species"] or SQUID.en
    if row["zone"] not in known.zones:
        return False
    if species in known.species:
        return (row.values.get("date"), row.values.get("vessel")) in days_in_a_fishery
    return row["species"] is not None and not any(is_slip_for(species, other) for other in known.species)


def _no_rates(row: Row, fishery: str, tables: Tables) -> Fault:
    problem = msg("The sheet “{sheet}” has no rates for {fishery}.", sheet=tables[CATCH_RATES].sheet, fishery=fishery)
    remedy = msg("Add a row there for each type that fishes it, or correct the zone or the species.")
    return Fault(problem, remedy, row.places["species"], row["species"])


def _no_squid_roads(row: Row, tables: Tables) -> Fault:
    problem = msg("{zone} has no squid roads on the sheet “{sheet}”.", zone=row["zone"], sheet=tables[ROADS].sheet)
    remedy = msg("Fill in “{name}” if the row is for another species, or add the roads.", name=ROADS["species"].label)
    return Fault(problem, remedy, row.places.get("species") or row.places["zone"], row["zone"])


def _unknown_fishery(row: Row, known: _Known, tables: Tables, may_suggest: bool) -> Fault:
    """Make the fault for another species than squid, and suggest the species or zone that may have been meant."""
    zone, species = row["zone"], row["species"]
    fault = _no_rates(row, fishery_of(row) if zone else species, tables)
    if not may_suggest:
        return fault
    if species not in known.species:
        column = "species"
        slips = (other for other in known.species if is_slip_for(species, other))
        guess = next(slips, None) or nearest(species, known.species, cutoff=0.65)
    elif zone and zone not in known.zones:
        column = "zone"
        guess = nearest(zone, known.zones, cutoff=0.8)
    else:
        return fault
    if guess is None:
        return fault
    remedy = msg("Did you mean “{name}”? If not, add it there.", name=SQUID if guess == SQUID.en else guess)
    return Fault(fault.problem, remedy, row.places[column], row[column])
