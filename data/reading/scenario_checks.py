"""Checks that each row of Scenarios fills the columns of its kind of change, and that the change can be made."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...language import msg
from ...model.events import ChangeKind
from ..faults import Fault
from ..formats.grid import shown
from ..schema import ROADS, SCENARIOS
from ..tables.links import Tables
from ..tables.rows import Row
from ..tables.species import SQUID
from .fisheries import rows_with_fishery


class _ChangeColumns(NamedTuple):
    """The column that a kind of change needs, and the others that it reads."""

    needed: str
    optional: tuple[str, ...]


_COLUMNS = {
    ChangeKind.RATES: _ChangeColumns("factor", ("zone", "species")),
    ChangeKind.QUOTA: _ChangeColumns("factor", ("zone", "species", "enterprise")),
    ChangeKind.VESSEL_OUT: _ChangeColumns("vessel", ("start", "end")),
    ChangeKind.ROADS: _ChangeColumns("roads", ("zone", "species")),
}


def check_scenarios(tables: Tables) -> Iterator[Fault]:
    # A scenario calls squid by name, since there a blank stands for every species.
    road_counts = Counter((row["zone"], row["species"] or SQUID.en) for row in rows_with_fishery(tables[ROADS]))
    for row in tables[SCENARIOS]:
        if not row.has("change"):
            continue
        yield from _check_columns(row)
        changes_roads = row["change"] == ChangeKind.ROADS and row.values.get("roads")
        if changes_roads and row.has("zone", "species") and tables[ROADS].whole:
            yield from _check_roads_remain(row, road_counts)


def _check_columns(row: Row) -> Iterator[Fault]:
    needed, optional = _COLUMNS[row["change"]]
    if row.has(needed) and row[needed] is None:
        problem = msg("This change needs “{name}”.", name=SCENARIOS[needed].label)
        yield Fault(problem, SCENARIOS[needed].kind.remedy(), row.places.get(needed) or row.places["change"])
    for column, value in row.values.items():
        if value is not None and column not in ("scenario", "change", needed, *optional):
            problem = msg("This change does not use “{name}”.", name=SCENARIOS[column].label)
            remedy = msg("Clear the cell, or give it a row of its own.")
            yield Fault(problem, remedy, row.places[column], shown(value))


def _check_roads_remain(row: Row, road_counts: Mapping[tuple[str, str], int]) -> Iterator[Fault]:
    """A change of roads must apply to some fishery that has roads, and leave one road at least in each."""
    affected_counts = [
        count
        for (zone, species), count in road_counts.items()
        if row["zone"] in (None, zone) and row["species"] in (None, species)
    ]
    if not affected_counts:
        remedy = msg("Correct the zone or the species, or list the roads on the sheet “{sheet}”.", sheet=ROADS.label)
        yield Fault(msg("There are no roads there to change."), remedy, row.places["roads"], shown(row["roads"]))
    elif min(affected_counts) + row["roads"] < 1:
        remedy = msg("Leave one road at least; to close a zone, set its rates to 0.")
        yield Fault(msg("That would leave a zone without roads."), remedy, row.places["roads"], shown(row["roads"]))
