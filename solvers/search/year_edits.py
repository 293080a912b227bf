"""Small readings and edits of one vessel's year, which the moves are made of."""

from typing import Any

import numpy as np

from ..runtime.compiler import compiled
from .state import END, LAST_DAY, NONE, START


@compiled
def month_at(run: Any, day: int) -> int:
    """Give the month of a day, which may lie outside the year while a move is being made."""
    return run.month_of[max(0, min(np.int64(day), LAST_DAY))]


@compiled
def stint_of(edge: int) -> int:
    return edge >> 1


@compiled
def side_of(edge: int) -> int:
    """Give START or END."""
    return edge & 1


@compiled
def outward(edge: int) -> int:
    """Give the direction in time in which the edge moves when its stint grows: -1 for a start, and 1 for an end."""
    return 1 if edge & 1 else -1


@compiled
def start_of(year: Any, stint: int) -> int:
    return year.edge_day[2 * stint + START]


@compiled
def end_of(year: Any, stint: int) -> int:
    return year.edge_day[2 * stint + END]


@compiled
def stint_days(year: Any, stint: int) -> int:
    return end_of(year, stint) - start_of(year, stint)


@compiled
def fishery_days(year: Any, fishery: int) -> int:
    days = 0
    for stint in range(year.stint_count):
        if year.fishery[stint] == fishery:
            days += stint_days(year, stint)
    return days


@compiled
def set_dates(year: Any, stint: int, start: int, end: int) -> None:
    year.edge_day[2 * stint + START] = start
    year.edge_day[2 * stint + END] = end


@compiled
def grow(year: Any, edge: int, days: int) -> None:
    """Lengthen a stint at this edge, or with negative days shorten it."""
    year.edge_day[edge] += outward(edge) * days


@compiled
def forget_roads(year: Any, stint: int) -> None:
    """Leave it to the kernel to choose the stint's roads."""
    for month in range(12):
        year.road[stint, month] = NONE


@compiled
def copy_stint(source: Any, source_stint: int, target: Any, target_stint: int) -> None:
    target.fishery[target_stint] = source.fishery[source_stint]
    target.gap[target_stint] = source.gap[source_stint]
    set_dates(target, target_stint, start_of(source, source_stint), end_of(source, source_stint))
    for month in range(12):
        target.road[target_stint, month] = source.road[source_stint, month]


@compiled
def remove_stint(year: Any, stint: int) -> None:
    year.stint_count -= 1
    for place in range(stint, year.stint_count):
        copy_stint(year, place + 1, year, place)
    year.gap[year.stint_count] = year.gap[year.stint_count + 1]


@compiled
def duplicate_stint(year: Any, stint: int) -> None:
    """Make the stint stand twice in a row. With ``stint`` past the last one, make a place for a new one."""
    year.gap[year.stint_count + 1] = year.gap[year.stint_count]
    for place in range(year.stint_count, stint, -1):
        copy_stint(year, place - 1, year, place)
    year.stint_count += 1


@compiled
def copy_year(source: Any, target: Any) -> None:
    """Copy only the places that are in use, which is much quicker than copying the record."""
    target.stint_count = source.stint_count
    target.stay_count = source.stay_count
    target.ground_days = source.ground_days
    target.sea_days = source.sea_days
    target.orders = source.orders
    for stint in range(source.stint_count):
        copy_stint(source, stint, target, stint)
    for stay in range(source.stay_count):
        target.stay_road_month[stay] = source.stay_road_month[stay]
        target.stay_day_bits[stay] = source.stay_day_bits[stay]


@compiled
def is_moved(run: Any, vessel: int) -> bool:
    """Say whether the vessel is already part of the move being made."""
    for place in range(run.moved_count):  # noqa: SIM110 (Numba compiles no generator expression)
        if run.moved_vessels[place] == vessel:
            return True
    return False


@compiled
def saved_year(years: Any, place: int) -> Any:
    """Give the copy that is kept for undoing the year of ``run.moved_vessels[place]``."""
    return years[len(years) - 1 - place]


@compiled
def year_to_edit(run: Any, years: Any, vessel: int) -> Any:
    """Make the vessel part of the move, and give its year. A copy is saved for undoing."""
    if not is_moved(run, vessel):
        run.moved_vessels[run.moved_count] = vessel
        copy_year(years[vessel], saved_year(years, run.moved_count))
        run.moved_count += 1
    return years[vessel]


@compiled
def year_before_move(run: Any, years: Any, vessel: int) -> Any:
    """Give the year as it was. The vessel must be part of the move."""
    place = 0
    while run.moved_vessels[place] != vessel:
        place += 1
    return saved_year(years, place)
