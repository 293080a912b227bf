"""Trace one of the best voyages back through the tables of ``voyages.py``, and write its roads into a row.

The tables keep gains and no choices, so each choice is worked out again, from the voyage's last stint to its first.
Numba also compiles this file as it stands, so it allocates nothing.
"""

from typing import NamedTuple

from ...model.calendar.fit import UNDER_WAY
from ...model.calendar.tables import Calendar
from ...model.problem import Grid
from .path_tables import IMPOSSIBLE, Gains, Tables
from .voyages import gain_on_arrival, is_under_way, refund

NO_STINT = -1
"""This stands in place of a stint's fishery where the voyage has no such stint."""


class Origin(NamedTuple):
    """Where a vessel comes from when it starts a stint."""

    gain: float
    """The voyage has gained this before the stint."""
    fishery: int
    """The stint before was here, or it is NO_STINT."""


def best_origin(calendar: Calendar, gains: Gains, tables: Tables, fishery: int, start: int, departure: int) -> Origin:
    """Find the best way to reach a stint that starts ``start`` days after sailing."""
    best_gain = gain_on_arrival(calendar, gains, fishery, start, is_under_way(calendar, departure))
    best_fishery = NO_STINT
    if calendar.flexible:
        for origin in range(len(tables.in_fishery)):
            left_at = start - calendar.passage[origin, fishery]
            if left_at >= 0 and tables.stint_ended[left_at, origin, departure] > best_gain:
                best_gain = tables.stint_ended[left_at, origin, departure]
                best_fishery = origin
    return Origin(best_gain, best_fishery)


def best_start(calendar: Calendar, gains: Gains, tables: Tables, fishery: int, end: int, departure: int) -> int:
    """Find the best start for a stint that ends at ``end``. Both are in days since sailing.

    The start is moved back a day at a time. In each month the stint takes the road that is best for its days there.
    """
    roads = range(gains.first_road[fishery], gains.first_road[fishery + 1])
    sailing_day = gains.first_sailing_day + departure
    this_month_by_road = tables.road_scratch
    this_month_by_road[:] = 0.0
    later_months = 0.0
    best_gain = IMPOSSIBLE
    chosen_start = 0
    for start in range(end - 1, -1, -1):
        day = sailing_day + start
        this_month = IMPOSSIBLE
        for road in roads:
            this_month_by_road[road] += gains.ground_day[road, day]
            this_month = max(this_month, this_month_by_road[road])
        goes_on = fishery == calendar.ongoing_fishery and departure == 0 and start == 0
        fewest_days = calendar.still_to_stay if goes_on else calendar.min_stint_days
        if end - start >= fewest_days:
            origin = best_origin(calendar, gains, tables, fishery, start, departure)
            gain = later_months + this_month + gains.stint_edge[day] + origin.gain
            if gain > best_gain:
                best_gain = gain
                chosen_start = start
        if gains.starts_month[day]:
            later_months += this_month
            this_month_by_road[:] = 0.0
    return chosen_start


def write_stint(gains: Gains, row: Grid, fishery: int, start_day: int, end_day: int) -> None:
    """Write a stint into the row, with the best road for its days in each month."""
    part_start = start_day
    while part_start < end_day:
        part_end = part_start + 1
        while part_end < end_day and not gains.starts_month[part_end]:
            part_end += 1
        best_gain = IMPOSSIBLE
        for road in range(gains.first_road[fishery], gains.first_road[fishery + 1]):
            gain = 0.0
            for day in range(part_start, part_end):
                gain += gains.ground_day[road, day]
            if gain > best_gain:
                best_gain = gain
                row[part_start:part_end] = road
        part_start = part_end


def last_fishery(calendar: Calendar, gains: Gains, tables: Tables, counter: int, length: int, departure: int) -> int:
    """Find where the voyage has its last stint, or give NO_STINT if it is under way and best comes straight home."""
    best_gain = IMPOSSIBLE
    best_fishery = NO_STINT
    if is_under_way(calendar, departure) and length == calendar.transit[-1]:
        if gains.first_sailing_day + length > calendar.afloat_until:  # only coming straight home may be this late
            return NO_STINT
        best_gain = refund(calendar, gains, UNDER_WAY, 0)
    for fishery in range(len(tables.in_fishery)):
        end = length - calendar.transit[fishery]
        if end >= 0 and gains.counter[fishery] == counter and tables.stint_ended[end, fishery, departure] > best_gain:
            best_gain = tables.stint_ended[end, fishery, departure]
            best_fishery = fishery
    return best_fishery


def trace_voyage(
    calendar: Calendar, gains: Gains, tables: Tables, row: Grid, counter: int, length: int, departure: int
) -> None:
    """Write into the row the stints of the voyage whose gain is ``tables.voyage[counter, length, departure]``."""
    sailing_day = gains.first_sailing_day + departure
    fishery = last_fishery(calendar, gains, tables, counter, length, departure)
    end = length - calendar.transit[fishery]
    while fishery != NO_STINT:
        if calendar.flexible:  # skip the days on which it only waited
            ended = tables.stint_ended[:, fishery, departure]
            while end > 0 and ended[end - 1] == ended[end]:
                end -= 1
        start = best_start(calendar, gains, tables, fishery, end, departure)
        write_stint(gains, row, fishery, sailing_day + start, sailing_day + end)
        origin = best_origin(calendar, gains, tables, fishery, start, departure)
        end = start - calendar.passage[origin.fishery, fishery]
        fishery = origin.fishery
