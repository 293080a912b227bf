"""The checks that span several cells. Each is silent about values that have been reported already."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from math import fsum

from ...language import Message, msg
from ...model.events import AbsenceKind, ChangeKind
from ..faults import Fault, Place
from ..formats.grid import shown
from ..schema import (
    ACTUALS,
    CATCH_RATES,
    CLOSURES,
    CROWDING,
    FLEXIBLE_VOYAGES,
    PASSAGES,
    PINNED,
    QUOTAS,
    ROADS,
    SCENARIOS,
    TRAFFIC,
    TRANSIT,
    UNAVAILABLE,
    VESSEL_TYPES,
    VESSELS,
    ZONES,
)
from ..tables.links import Tables
from ..tables.rows import Row, Rows
from ..tables.species import SQUID
from .fisheries import fishery_of, in_fisheries

_NEEDED_AND_ALLOWED = {
    ChangeKind.RATES: ("factor", "zone", "species"),
    ChangeKind.QUOTA: ("factor", "zone", "species", "enterprise"),
    ChangeKind.VESSEL_OUT: ("vessel", "start", "end"),
    ChangeKind.ROADS: ("roads", "zone", "species"),
}
"""The column that each kind of change needs, then the others that it reads."""


def check_case(settings: Row, tables: Tables) -> Iterator[Fault]:
    yield from _targets(settings)
    yield from _dates(settings, tables)
    yield from _docks(settings, tables)
    for check in (_crowding, _transit, _passages, _speeds, _roads_named, _tac, _prices, _scenarios, _one_fishery_a_day):
        yield from check(tables)


def ignored_rows(settings: Row, tables: Tables) -> Iterator[Fault]:
    """Warnings of what is sound but has no effect, in a case without faults."""
    if tables[PASSAGES].rows and not settings["flexible_voyages"]:
        problem = msg("Passages are ignored, since voyages are not flexible.")
        remedy = msg("To use them, set “{name}” to “yes”.", name=FLEXIBLE_VOYAGES.label)
        yield Fault(problem, remedy, Place(tables[PASSAGES].sheet))
    with_roads, with_quota = (set(map(fishery_of, tables[table])) for table in (ROADS, QUOTAS))
    for name, rows in _outside(with_roads, tables[TRAFFIC]).items():
        problem = msg("{fishery} has no roads, so other companies' vessels there are ignored.", fishery=name)
        remedy = msg("If they crowd it, give it roads on the sheet “{sheet}”.", sheet=ROADS.label)
        yield _at_species(rows, problem, remedy)
    for name, rows in _outside(with_quota, tables[CATCH_RATES]).items():
        problem = msg("{fishery} has rates and no quota, so nobody fishes there.", fishery=name)
        yield _at_species(rows, problem, msg("Add its quota, or correct the zone or the species."))


def _outside(fisheries: set[str], rows: Rows) -> dict[str, list[Row]]:
    """The rows for other species than squid that are in none of the fisheries, by their own."""
    found = defaultdict(list)
    for row in rows:
        if row["species"] and fishery_of(row) not in fisheries:
            found[fishery_of(row)].append(row)
    return found


def _at_species(rows: list[Row], problem: Message, remedy: Message) -> Fault:
    first, *others = (row.places["species"] for row in rows)
    return Fault(problem, remedy, first, rows[0]["species"], tuple(others))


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


def _passages(tables: Tables) -> Iterator[Fault]:
    for row in tables[PASSAGES]:
        if row.has("from_zone", "to_zone") and row["from_zone"] == row["to_zone"]:
            remedy = msg("Correct one of the two zones; within a zone no passage is needed.")
            yield Fault(msg("The passage ends where it starts."), remedy, row.places["to_zone"], row["to_zone"])


def _roads_named(tables: Tables) -> Iterator[Fault]:
    with_roads = set(map(fishery_of, in_fisheries(tables[ROADS])))
    for row in in_fisheries((*tables[PINNED], *tables[ACTUALS])):
        if row.has("road") and row["road"] is None and fishery_of(row) in with_roads:
            yield road_missing(row)


def road_missing(row: Row) -> Fault:
    problem = msg("{fishery} has roads, and the row names none.", fishery=fishery_of(row))
    remedy = msg("Fill in “{name}”.", name=ROADS["road"].label)
    return Fault(problem, remedy, row.places.get("road") or row.places["zone"])


def _docks(settings: Row, tables: Tables) -> Iterator[Fault]:
    engaged = [row for row in tables[UNAVAILABLE] if row.values.get("kind") == AbsenceKind.ENGAGED]
    at_sea = defaultdict(list)
    for row in (row for row in (*tables[PINNED], *engaged) if row.has("vessel", "start", "end")):
        at_sea[row["vessel"]].append(row)
    for row in tables[VESSELS]:
        if row.values.get("repair_start") and row.has("vessel", "repair_days") and settings.has("year"):
            yield from _dock(row, settings["year"], at_sea[row["vessel"]])


def _dock(vessel: Row, year: int, at_sea: list[Row]) -> Iterator[Fault]:
    start, length, last = vessel["repair_start"], timedelta(days=vessel["repair_days"] - 1), date(year, 12, 31)
    end, place, days_label = start + length, vessel.places["repair_start"], VESSELS["repair_days"].label
    if start.year != year:
        problem = msg("The date is not in {year}, the year of the plan.", year=year)
        remedy = msg("Correct it. For a repair under way on 1 January, enter that day and the days that are left.")
        yield Fault(problem, remedy, place, shown(start))
    elif not vessel["repair_days"]:
        remedy = msg("Fill in “{name}”, or clear this date.", name=days_label)
        yield Fault(msg("A dock is booked, but the repair has no days."), remedy, place, shown(start))
    elif end > last:
        remedy = msg(
            "Start it by {start}, or set “{name}” to {days}, the days that lie in this year.",
            start=last - length,
            name=days_label,
            days=(last - start).days + 1,
        )
        yield Fault(msg("The repair would end on {end}, after 31 December.", end=end), remedy, place, shown(start))
    else:
        for row in (row for row in at_sea if max(start, row["start"]) <= min(end, row["end"])):
            other = row.places["start"]
            problem = msg(
                "The repair lasts to {end}, but row {row} of “{sheet}” has the vessel at sea on {day}.",
                end=end,
                row=other.line,
                sheet=other.sheet,
                day=max(start, row["start"]),
            )
            yield Fault(problem, msg("Move the repair, or change that row's dates."), place, shown(start), (other,))


def _speeds(tables: Tables) -> Iterator[Fault]:
    by_distance = (row for row in tables[TRANSIT] if row.has("port", "days") and row["days"] is None)
    ports = {row["port"] for row in by_distance if row.values.get("distance_nm") is not None}
    types = {row.values.get("type") for row in tables[VESSELS] if row.values.get("home_port") in ports}
    for row in tables[VESSEL_TYPES]:
        if row.has("type", "speed_knots") and row["type"] in types and row["speed_knots"] is None:
            problem = msg("The type has no speed, and “{sheet}” gives only a distance.", sheet=tables[TRANSIT].sheet)
            remedy = msg("Fill in “{name}”, or give the transit in days.", name=VESSEL_TYPES["speed_knots"].label)
            yield Fault(problem, remedy, row.places.get("speed_knots") or row.places["type"], row["type"])


def _one_fishery_a_day(tables: Tables) -> Iterator[Fault]:
    first: dict[object, Row] = {}
    for row in in_fisheries(row for row in tables[ACTUALS] if row.has("date", "vessel")):
        if (other := first.setdefault((row["date"], row["vessel"]), row)) is not row:
            problem = msg(
                "Row {row} has this vessel in {fishery} on the same day, and a day counts in one fishery.",
                row=other.places["tonnes"].line,
                fishery=fishery_of(other),
            )
            remedy = msg(
                "Add the smaller catch to a day that the vessel spent in its fishery, so that the quota counts it."
            )
            yield Fault(problem, remedy, row.places["tonnes"], fishery_of(row))


def _tac(tables: Tables) -> Iterator[Fault]:
    quotas_t = defaultdict(list)
    for row in tables[QUOTAS]:
        if row.has("enterprise", "zone", "species", "tonnes"):
            quotas_t[fishery_of(row)].append(row["tonnes"])
    for row in tables[ZONES]:
        if row.has("zone", "species") and row.values.get("tac_tonnes"):
            total_t = fsum(quotas_t[fishery_of(row)])
            if total_t > row["tac_tonnes"] + 1e-6:
                problem = msg(
                    "The quotas in {zone} add up to {total:,.3f} t, above the TAC.", zone=fishery_of(row), total=total_t
                )
                remedy = msg("Correct the TAC or the quotas.")
                yield Fault(problem, remedy, row.places["tac_tonnes"], shown(row["tac_tonnes"]))


def _dates(settings: Row, tables: Tables) -> Iterator[Fault]:
    """A closure or an absence may reach past the year; a stay or a catch may not."""
    year = settings.values.get("year")
    for table in (CLOSURES, TRAFFIC, UNAVAILABLE, SCENARIOS, PINNED, ACTUALS):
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
    """A fishery without a price would pass for one whose catch is worthless."""
    zones = tables[ZONES]
    if not (zones.complete("zone", "species", "price") and any(row["price"] is not None for row in zones)):
        return
    priced = {fishery_of(row) for row in zones if row["price"] is not None}
    places = {fishery_of(row): row.places["price"] for row in zones}
    for name in dict.fromkeys(map(fishery_of, in_fisheries(tables[QUOTAS]))):
        if name not in priced:
            problem = msg("{fishery} has quota and no price, while other fisheries have one.", fishery=name)
            remedy = msg("Give a price for every fishery, or for none.")
            yield Fault(problem, remedy, places.get(name, Place(zones.sheet)))


def _scenarios(tables: Tables) -> Iterator[Fault]:
    roads = Counter((row["zone"], row["species"] or SQUID.en) for row in in_fisheries(tables[ROADS]))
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
        if needed == "roads" and row.has("zone", "species") and row.values.get("roads") and tables[ROADS].whole:
            meant = [
                n for (zone, of), n in roads.items() if row["zone"] in (None, zone) and row["species"] in (None, of)
            ]
            if not meant:
                remedy = msg(
                    "Correct the zone or the species, or list the roads on the sheet “{sheet}”.", sheet=ROADS.label
                )
                yield Fault(
                    msg("There are no roads there to change."), remedy, row.places["roads"], shown(row["roads"])
                )
            elif min(meant) + row["roads"] < 1:
                remedy = msg("Leave one road at least; to close a zone, set its rates to 0.")
                yield Fault(
                    msg("That would leave a zone without roads."), remedy, row.places["roads"], shown(row["roads"])
                )
