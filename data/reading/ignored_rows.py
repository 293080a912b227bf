"""Warns of rows that are sound but have no effect."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from ...language import Message, msg
from ..faults import Fault, Place
from ..schema import CATCH_RATES, FLEXIBLE_VOYAGES, PASSAGES, QUOTAS, ROADS, TRAFFIC
from ..tables.links import Tables
from ..tables.rows import Row, Rows
from .fisheries import fisheries_in, fishery_of


def ignored_row_warnings(settings: Row, tables: Tables) -> Iterator[Fault]:
    """Yield the warnings for a case that has no faults."""
    if tables[PASSAGES].rows and not settings["flexible_voyages"]:
        problem = msg("Passages are ignored, since voyages are not flexible.")
        remedy = msg("To use them, set “{name}” to “yes”.", name=FLEXIBLE_VOYAGES.label)
        yield Fault(problem, remedy, Place(tables[PASSAGES].sheet))

    traffic_without_roads = _rows_outside(tables[TRAFFIC], fisheries_in(tables[ROADS]))
    for fishery, rows in traffic_without_roads.items():
        problem = msg("{fishery} has no roads, so other companies' vessels there are ignored.", fishery=fishery)
        remedy = msg("If they crowd it, give it roads on the sheet “{sheet}”.", sheet=ROADS.label)
        yield _warning_at_species(rows, problem, remedy)

    rates_without_quota = _rows_outside(tables[CATCH_RATES], fisheries_in(tables[QUOTAS]))
    for fishery, rows in rates_without_quota.items():
        problem = msg("{fishery} has rates and no quota, so nobody fishes there.", fishery=fishery)
        yield _warning_at_species(rows, problem, msg("Add its quota, or correct the zone or the species."))


def _rows_outside(rows: Rows, fisheries: Collection[str]) -> dict[str, list[Row]]:
    """Group by fishery the rows for other species than squid that are in none of these fisheries."""
    outside = defaultdict(list)
    for row in rows:
        if row["species"] and fishery_of(row) not in fisheries:
            outside[fishery_of(row)].append(row)
    return outside


def _warning_at_species(rows: list[Row], problem: Message, remedy: Message) -> Fault:
    first_place, *other_places = (row.places["species"] for row in rows)
    return Fault(problem, remedy, first_place, rows[0]["species"], tuple(other_places))
