"""Checks the rows of Actuals. They say what happened, so only what cannot have happened is a fault."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from ...language import msg
from ...model.case import Case
from ...model.history.reported import too_large_for_a_day
from ...model.situation import total_without_until
from ..faults import Fault
from ..formats.grid import shown
from ..schema import ACTUALS, ROADS
from ..tables.links import Tables
from ..tables.rows import Row, Rows
from .fisheries import fisheries_in, fishery_of, rows_with_fishery


def _rows_that_share_a_day(rows: Rows) -> list[Row]:
    """List the totals, and the daily rows whose vessel has another row for the same day."""
    readable = [row for row in rows if row.has("date", "vessel")]
    counts = Counter((row["date"], row["vessel"]) for row in readable)
    return [row for row in readable if row.values.get("until") or counts[row["date"], row["vessel"]] > 1]


def drop_roads_of_bycatch(tables: Tables) -> None:
    """A day's road may stand on all its rows, but it says nothing of a species that has no roads."""
    with_roads = fisheries_in(tables[ROADS])
    for row in rows_with_fishery(_rows_that_share_a_day(tables[ACTUALS])):
        if row.has("road") and fishery_of(row) not in with_roads:
            row.values["road"] = None


def rows_that_need_a_road(rows: Rows) -> list[Row]:
    """A total may span several roads, and what may be bycatch has none of its own."""
    sharing = {id(row) for row in _rows_that_share_a_day(rows)}
    return [row for row in rows if id(row) not in sharing]


def check_totals(tables: Tables) -> Iterator[Fault]:
    """A total ends no sooner than it starts, and shares no day with another row of its vessel and fishery."""
    rows_by_key = defaultdict(list)
    for row in rows_with_fishery(tables[ACTUALS]):
        if not row.has("date", "vessel", "until"):
            continue
        if row["until"] and row["until"] < row["date"]:
            problem = msg("The total ends before its first day, {start}.", start=row["date"])
            remedy = msg("Put the first day in “date” and the last in “until”.")
            yield Fault(problem, remedy, row.places["until"], shown(row["until"]))
        else:
            rows_by_key[row["vessel"], fishery_of(row)].append(row)
    for rows in rows_by_key.values():
        yield from _overlaps(rows)


def _overlaps(rows: list[Row]) -> Iterator[Fault]:
    """Report each total once, with the rows that start within it."""
    in_order = sorted(rows, key=lambda row: (row["date"], row["until"] is None))
    position = 0
    while position < len(in_order):
        total = in_order[position]
        position += 1
        within = []
        while total["until"] and position < len(in_order) and in_order[position]["date"] <= total["until"]:
            within.append(in_order[position])
            position += 1
        # Rows for the very same days have been reported as repeats.
        within = [row for row in within if (row["date"], row["until"]) != (total["date"], total["until"])]
        if within:
            problem = msg(
                "This total has days that row {row} has too, for the same vessel and fishery.",
                row=within[0].places["date"].line,
            )
            remedy = msg("Keep the total or the other rows, or end the total before {day}.", day=within[0]["date"])
            others = tuple(row.places["date"] for row in within)
            yield Fault(problem, remedy, total.places["until"], shown(total["until"]), others)


def uncounted_warnings(case: Case, tables: Tables) -> Iterator[Fault]:
    """Warn once of each fishery that has reports and that the case lacks."""
    rows = defaultdict(list)
    for actual, row in zip(case.actuals, tables[ACTUALS], strict=True):
        if actual.fishery not in case.fisheries:
            rows[actual.fishery].append(row)
    for fishery, (first, *others) in rows.items():
        problem = msg(
            "The case has no fishery {fishery}, so this catch is listed but counts in no total.", fishery=fishery
        )
        remedy = msg("To count it, give it rates on CatchRates, or correct the zone or the species.")
        first_place, *places = (row.places.get("species") or row.places["zone"] for row in (first, *others))
        yield Fault(problem, remedy, first_place, first["species"] or "", tuple(places))


def totals_without_until(case: Case, tables: Tables) -> list[Fault]:
    """Give one fault for each vessel that has rows too large for a day."""
    too_large = set(map(id, too_large_for_a_day(case)))
    by_vessel = defaultdict(list)
    for actual, row in zip(case.actuals, tables[ACTUALS], strict=True):
        if id(actual) in too_large:
            by_vessel[actual.vessel].append((actual, row.places["tonnes"]))
    faults = []
    for (actual, place), *others in by_vessel.values():
        problem, remedy = total_without_until(case, actual)
        faults.append(Fault(problem, remedy, place, shown(actual.catch_t), tuple(place for _actual, place in others)))
    return faults
