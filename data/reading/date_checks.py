"""Checks that dates are in order and in the year, and that a booked dock can be kept."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta

from ...language import Message, msg
from ...model.events import AbsenceKind
from ..faults import Fault
from ..formats.grid import shown
from ..schema import ACTUALS, CLOSURES, PINNED, SCENARIOS, TRAFFIC, UNAVAILABLE, VESSELS
from ..tables.links import Tables
from ..tables.rows import Row


def check_dates(settings: Row, tables: Tables) -> Iterator[Fault]:
    """Check the dates of every row. A closure or an absence may reach past the year; a stay or a catch may not."""
    year = settings.values.get("year")
    for table in (CLOSURES, TRAFFIC, UNAVAILABLE, SCENARIOS, PINNED, ACTUALS):
        for row in tables[table]:
            yield from _check_row_dates(row, year, may_reach_past_year=table not in (PINNED, ACTUALS))


def _check_row_dates(row: Row, year: int | None, may_reach_past_year: bool) -> Iterator[Fault]:
    dates = {column: row[column] for column in ("start", "end", "date", "until") if row.values.get(column)}
    if "start" in dates and "end" in dates and dates["end"] < dates["start"]:
        problem = msg("The end is before the start, {start}.", start=dates["start"])
        yield Fault(problem, msg("Correct one of the two."), row.places["end"], shown(dates["end"]))
        return
    if not year or not dates:
        return
    if may_reach_past_year and min(dates.values()).year <= year <= max(dates.values()).year:
        return
    for column, day in dates.items():
        if day.year != year:
            yield Fault(_not_in_year(year), msg("Correct it, or delete the row."), row.places[column], shown(day))
            return


def _not_in_year(year: int) -> Message:
    return msg("The date is not in {year}, the year of the plan.", year=year)


def check_docks(settings: Row, tables: Tables) -> Iterator[Fault]:
    """Check that each booked repair lies within the year, on days when nothing holds its vessel at sea."""
    if not settings.has("year"):
        return
    engaged = [row for row in tables[UNAVAILABLE] if row.values.get("kind") == AbsenceKind.ENGAGED]
    rows_at_sea = defaultdict(list)
    for row in (*tables[PINNED], *engaged):
        if row.has("vessel", "start", "end"):
            rows_at_sea[row["vessel"]].append(row)
    for row in tables[VESSELS]:
        if row.values.get("repair_start") and row.has("vessel", "repair_days"):
            yield from _check_dock(row, settings["year"], rows_at_sea[row["vessel"]])


def _check_dock(vessel: Row, year: int, rows_at_sea: list[Row]) -> Iterator[Fault]:
    start = vessel["repair_start"]
    start_to_end = timedelta(days=vessel["repair_days"] - 1)
    end = start + start_to_end
    year_end = date(year, 12, 31)
    place = vessel.places["repair_start"]
    days_label = VESSELS["repair_days"].label
    if start.year != year:
        remedy = msg("Correct it. For a repair under way on 1 January, enter that day and the days that are left.")
        yield Fault(_not_in_year(year), remedy, place, shown(start))
    elif not vessel["repair_days"]:
        remedy = msg("Fill in “{name}”, or clear this date.", name=days_label)
        yield Fault(msg("A dock is booked, but the repair has no days."), remedy, place, shown(start))
    elif end > year_end:
        remedy = msg(
            "Start it by {start}, or set “{name}” to {days}, the days that lie in this year.",
            start=year_end - start_to_end,
            name=days_label,
            days=(year_end - start).days + 1,
        )
        yield Fault(msg("The repair would end on {end}, after 31 December.", end=end), remedy, place, shown(start))
    else:
        for row in rows_at_sea:
            first_clash = max(start, row["start"])
            if first_clash > min(end, row["end"]):
                continue
            other_place = row.places["start"]
            problem = msg(
                "The repair lasts to {end}, but row {row} of “{sheet}” has the vessel at sea on {day}.",
                end=end,
                row=other_place.line,
                sheet=other_place.sheet,
                day=first_clash,
            )
            remedy = msg("Move the repair, or change that row's dates.")
            yield Fault(problem, remedy, place, shown(start), (other_place,))
