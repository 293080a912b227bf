"""The checks that span several cells. Each is silent about values that have been reported already."""

from collections import defaultdict
from collections.abc import Iterator
from math import fsum

from ...language import msg
from ..faults import Fault, Place
from ..formats.grid import shown
from ..schema import ACTUALS, CROWDING, PASSAGES, PINNED, QUOTAS, ROADS, TRANSIT, VESSEL_TYPES, VESSELS, ZONES
from ..tables.links import Tables
from ..tables.rows import Row
from .actuals import check_totals, rows_that_need_a_road
from .date_checks import check_dates, check_docks
from .fisheries import fisheries_in, fishery_of, rows_with_fishery
from .scenario_checks import check_scenarios


def check_case(settings: Row, tables: Tables) -> Iterator[Fault]:
    """Run every check, and yield the faults."""
    yield from _check_targets(settings)
    yield from check_dates(settings, tables)
    yield from check_docks(settings, tables)
    yield from _check_crowding_has_no_gap(tables)
    yield from _check_transit_is_given(tables)
    yield from _check_passages_lead_elsewhere(tables)
    yield from _check_speeds_are_given(tables)
    yield from _check_roads_are_named(tables)
    yield from _check_quotas_within_tac(tables)
    yield from _check_prices(tables)
    yield from check_scenarios(tables)
    yield from check_totals(tables)


def _check_targets(settings: Row) -> Iterator[Fault]:
    """A lower target that the user has typed may not be above the upper one."""
    is_given = "target_low" in settings.places and settings.has("target_low", "target_high")
    if is_given and settings["target_low"] > settings["target_high"]:
        problem = msg("The lower target is above the upper one, {high:g}.", high=settings["target_high"])
        remedy = msg("Lower it, or raise the upper target.")
        yield Fault(problem, remedy, settings.places["target_low"], shown(settings["target_low"]))


def _check_crowding_has_no_gap(tables: Tables) -> Iterator[Fault]:
    if not tables[CROWDING].complete("vessels"):
        return
    rows = sorted(tables[CROWDING], key=lambda row: row["vessels"])
    for expected, row in enumerate(rows, 1):
        if row["vessels"] != expected:
            problem = msg("The row for {number} is missing.", number=expected)
            remedy = msg("Number the rows 1, 2, 3 with no gaps.")
            yield Fault(problem, remedy, row.places["vessels"], str(row["vessels"]))
            return


def _check_transit_is_given(tables: Tables) -> Iterator[Fault]:
    for row in tables[TRANSIT]:
        if row.has("days", "distance_nm") and row["days"] is None and row["distance_nm"] is None:
            place = row.places.get("days") or row.places.get("distance_nm") or Place(tables[TRANSIT].sheet)
            yield Fault(msg("The row has neither days nor a distance."), msg("Enter one, or delete the row."), place)


def _check_passages_lead_elsewhere(tables: Tables) -> Iterator[Fault]:
    for row in tables[PASSAGES]:
        if row.has("from_zone", "to_zone") and row["from_zone"] == row["to_zone"]:
            remedy = msg("Correct one of the two zones; within a zone no passage is needed.")
            yield Fault(msg("The passage ends where it starts."), remedy, row.places["to_zone"], row["to_zone"])


def _check_speeds_are_given(tables: Tables) -> Iterator[Fault]:
    """A type needs a speed if one of its vessels sails from a port whose transit is given only as a distance."""
    ports_by_distance = {
        row["port"]
        for row in tables[TRANSIT]
        if row.has("port", "days") and row["days"] is None and row.values.get("distance_nm") is not None
    }
    types_needing_speed = {
        row.values.get("type") for row in tables[VESSELS] if row.values.get("home_port") in ports_by_distance
    }
    for row in tables[VESSEL_TYPES]:
        if row.has("type", "speed_knots") and row["type"] in types_needing_speed and row["speed_knots"] is None:
            problem = msg("The type has no speed, and “{sheet}” gives only a distance.", sheet=tables[TRANSIT].sheet)
            remedy = msg("Fill in “{name}”, or give the transit in days.", name=VESSEL_TYPES["speed_knots"].label)
            yield Fault(problem, remedy, row.places.get("speed_knots") or row.places["type"], row["type"])


def _check_roads_are_named(tables: Tables) -> Iterator[Fault]:
    """A pinned stay or a catch in a fishery that has roads must name one."""
    with_roads = fisheries_in(tables[ROADS])
    for row in rows_with_fishery([*tables[PINNED], *rows_that_need_a_road(tables[ACTUALS])]):
        if row.has("road") and row["road"] is None and fishery_of(row) in with_roads:
            problem = msg("{fishery} has roads, and the row names none.", fishery=fishery_of(row))
            remedy = msg("Fill in “{name}”.", name=ROADS["road"].label)
            yield Fault(problem, remedy, row.places.get("road") or row.places["zone"])


def _check_quotas_within_tac(tables: Tables) -> Iterator[Fault]:
    quotas_t = defaultdict(list)
    for row in tables[QUOTAS]:
        if row.has("enterprise", "zone", "species", "tonnes"):
            quotas_t[fishery_of(row)].append(row["tonnes"])
    for row in rows_with_fishery(tables[ZONES]):
        fishery = fishery_of(row)
        tac_t = row.values.get("tac_tonnes")
        total_t = fsum(quotas_t[fishery])
        if tac_t and total_t > tac_t + 1e-6:
            problem = msg("The quotas in {zone} add up to {total:,.3f} t, above the TAC.", zone=fishery, total=total_t)
            yield Fault(problem, msg("Correct the TAC or the quotas."), row.places["tac_tonnes"], shown(tac_t))


def _check_prices(tables: Tables) -> Iterator[Fault]:
    """If one fishery has a price, each with a quota needs one, or its catch would pass for worthless."""
    zones = tables[ZONES]
    if not zones.complete("zone", "species", "price"):
        return
    priced = {fishery_of(row) for row in zones if row["price"] is not None}
    if not priced:
        return
    price_cells = {fishery_of(row): row.places["price"] for row in zones}
    for fishery in fisheries_in(tables[QUOTAS]):
        if fishery not in priced:
            problem = msg("{fishery} has quota and no price, while other fisheries have one.", fishery=fishery)
            remedy = msg("Give a price for every fishery, or for none.")
            yield Fault(problem, remedy, price_cells.get(fishery, Place(zones.sheet)))
