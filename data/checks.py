"""The checks that span several cells. Each is silent about values that have been reported already."""

from collections import defaultdict
from collections.abc import Iterator
from math import fsum

from ..model.language import msg
from .faults import Fault, Place
from .grid import shown
from .links import Tables
from .rows import Row
from .schema import CROWDING, QUOTAS, TRANSIT, VESSEL_TYPES, VESSELS, ZONES


def check_case(settings: Row, tables: Tables) -> Iterator[Fault]:
    yield from _targets(settings)
    for check in (_crowding, _transit, _speeds, _tac):
        yield from check(tables)


def _targets(settings: Row) -> Iterator[Fault]:
    given = "target_low" in settings.places and settings.has("target_low", "target_high")
    if given and settings["target_low"] > settings["target_high"]:
        problem = msg("The lower target is above the upper one, {high:g}.", high=settings["target_high"])
        remedy = msg("Lower it, or raise the upper target.")
        yield Fault(problem, remedy, settings.places["target_low"], shown(settings["target_low"]))


def _crowding(tables: Tables) -> Iterator[Fault]:
    if not tables[CROWDING].complete("vessels"):
        return
    for expected, row in enumerate(sorted(tables[CROWDING], key=lambda row: row["vessels"]), 1):
        if row["vessels"] != expected:
            problem = msg("The row for {number} is missing.", number=expected)
            yield Fault(
                problem, msg("Number the rows 1, 2, 3 with no gaps."), row.places["vessels"], str(row["vessels"])
            )
            return


def _transit(tables: Tables) -> Iterator[Fault]:
    for row in tables[TRANSIT]:
        if row.has("days", "distance_nm") and row["days"] is None and row["distance_nm"] is None:
            place = row.places.get("days") or row.places.get("distance_nm") or Place(tables[TRANSIT].sheet)
            yield Fault(msg("The row has neither days nor a distance."), msg("Enter one, or delete the row."), place)


def _speeds(tables: Tables) -> Iterator[Fault]:
    by_distance = (row for row in tables[TRANSIT] if row.has("port", "days") and row["days"] is None)
    ports = {row["port"] for row in by_distance if row.values.get("distance_nm") is not None}
    types = {row.values.get("type") for row in tables[VESSELS] if row.values.get("home_port") in ports}
    for row in tables[VESSEL_TYPES]:
        if row.has("type", "speed_knots") and row["type"] in types and row["speed_knots"] is None:
            problem = msg("The type has no speed, and “{sheet}” gives only a distance.", sheet=tables[TRANSIT].sheet)
            remedy = msg("Fill in “{name}”, or give the transit in days.", name=VESSEL_TYPES["speed_knots"].label)
            yield Fault(problem, remedy, row.places.get("speed_knots") or row.places["type"], row["type"])


def _tac(tables: Tables) -> Iterator[Fault]:
    quotas_t = defaultdict(list)
    for row in tables[QUOTAS]:
        if row.has("enterprise", "zone", "tonnes"):
            quotas_t[row["zone"]].append(row["tonnes"])
    for row in tables[ZONES]:
        if row.has("zone") and row.values.get("tac_tonnes"):
            total_t = fsum(quotas_t[row["zone"]])
            if total_t > row["tac_tonnes"] + 1e-6:
                problem = msg(
                    "The quotas in {zone} add up to {total:,.3f} t, above the TAC.", zone=row["zone"], total=total_t
                )
                remedy = msg("Correct the TAC or the quotas.")
                yield Fault(problem, remedy, row.places["tac_tonnes"], shown(row["tac_tonnes"]))
