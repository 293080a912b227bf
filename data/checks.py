"""The checks that span several cells. Each is silent about values that have been reported already."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from math import fsum

from ..language import msg
from ..model.events import ChangeKind
from .faults import Fault, Place
from .grid import shown
from .links import Tables
from .rows import Row
from .schema import (
    ACTUALS,
    CLOSURES,
    CROWDING,
    PINNED,
    QUOTAS,
    ROADS,
    SCENARIOS,
    TRANSIT,
    UNAVAILABLE,
    VESSEL_TYPES,
    VESSELS,
    ZONES,
)

_NEEDED_AND_ALLOWED = {
    ChangeKind.RATES: ("factor", "zone"),
    ChangeKind.QUOTA: ("factor", "zone", "enterprise"),
    ChangeKind.VESSEL_OUT: ("vessel", "start", "end"),
    ChangeKind.ROADS: ("roads", "zone"),
}
"""The column that each kind of change needs, then the others that it reads."""


def check_case(settings: Row, tables: Tables) -> Iterator[Fault]:
    yield from _targets(settings)
    yield from _dates(settings, tables)
    for check in (_crowding, _transit, _speeds, _tac, _prices, _scenarios):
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


def _dates(settings: Row, tables: Tables) -> Iterator[Fault]:
    """A closure or an absence may reach past the year; a stay or a catch may not."""
    year = settings.values.get("year")
    for table in (CLOSURES, UNAVAILABLE, SCENARIOS, PINNED, ACTUALS):
        for row in tables[table]:
            days = {name: row[name] for name in ("start", "end", "date") if row.values.get(name)}
            outside = [name for name, day in days.items() if year and day.year != year]
            if len(days) == 2 and days["end"] < days["start"]:
                problem = msg("The end is before the start, {start}.", start=days["start"])
                yield Fault(problem, msg("Correct one of the two."), row.places["end"], shown(days["end"]))
            elif outside and (
                table in (PINNED, ACTUALS) or not min(days.values()).year <= year <= max(days.values()).year
            ):
                problem = msg("The date is not in {year}, the year of the plan.", year=year)
                yield Fault(
                    problem, msg("Correct it, or delete the row."), row.places[outside[0]], shown(days[outside[0]])
                )


def _prices(tables: Tables) -> Iterator[Fault]:
    """A zone without a price would pass for one whose squid is worthless."""
    zones = tables[ZONES]
    if not (zones.complete("zone", "price") and any(row["price"] is not None for row in zones)):
        return
    priced = {row["zone"] for row in zones if row["price"] is not None}
    places = {row["zone"]: row.places["price"] for row in zones}
    for zone in dict.fromkeys(row["zone"] for row in tables[QUOTAS] if row.has("zone")):
        if zone not in priced:
            problem = msg("{zone} has quota and no price, while other zones have one.", zone=zone)
            yield Fault(problem, msg("Give a price for every zone, or for none."), places.get(zone, Place(zones.sheet)))


def _scenarios(tables: Tables) -> Iterator[Fault]:
    roads = Counter(row["zone"] for row in tables[ROADS] if row.has("zone"))
    for row in (row for row in tables[SCENARIOS] if row.has("change")):
        needed, *allowed = _NEEDED_AND_ALLOWED[row["change"]]
        if row.has(needed) and row[needed] is None:
            problem = msg("This change needs “{name}”.", name=SCENARIOS[needed].label)
            yield Fault(problem, SCENARIOS[needed].kind.remedy(), row.places.get(needed) or row.places["change"])
        for name, value in row.values.items():
            if value is not None and name not in ("scenario", "change", needed, *allowed):
                problem = msg("This change does not use “{name}”.", name=SCENARIOS[name].label)
                yield Fault(
                    problem, msg("Clear the cell, or give it a row of its own."), row.places[name], shown(value)
                )
        if needed == "roads" and row.has("zone") and row.values.get("roads"):
            fewest = roads[row["zone"]] if row["zone"] else min(roads.values(), default=0)
            if fewest + row["roads"] < 1 and tables[ROADS].whole:
                remedy = msg("Leave one road at least; to close a zone, set its rates to 0.")
                yield Fault(
                    msg("That would leave a zone without roads."), remedy, row.places["roads"], shown(row["roads"])
                )
