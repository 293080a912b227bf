"""Passes a change of dates along a chain of vessels.

A vessel *relieves* another when it arrives on the day that the other leaves. The crowding on their road stays the same
only if both dates move together.
"""

from typing import Any

from ..runtime.compiler import compiled
from .random_draws import coin_flip, one_in, random_below, random_other
from .state import CURRENT, END, MOST_MOVED, NONE, State
from .year_edits import (
    end_of,
    fishery_days,
    grow,
    is_moved,
    month_at,
    outward,
    side_of,
    start_of,
    stint_days,
    stint_of,
    year_before_move,
    year_to_edit,
)


@compiled
def spare_days(vessel_access: Any, year: Any, stint: int) -> int:
    """Say how many days longer the stint could be. The answer is negative if it is too long."""
    fishery = year.fishery[stint]
    access = vessel_access[fishery]
    return min(access.longest_stint - stint_days(year, stint), access.limit_days - fishery_days(year, fishery))


@compiled
def _has_days_in(run: Any, year: Any, stint: int, month: int) -> bool:
    return month_at(run, start_of(year, stint)) <= month <= month_at(run, end_of(year, stint) - 1)


@compiled
def find_relief(state: State, vessel: int, edge: int) -> tuple[int, int]:
    """Pick a vessel that arrives on the day when this one left before the move, or leaves when it arrived.

    Give that vessel and its edge, or NONE for both. It is mostly one on the same road, and never one already moved.
    """
    run = state.run[0]
    years = state.years
    old_year = year_before_move(run, years, vessel)
    if edge >= 2 * old_year.stint_count:
        return NONE, NONE
    stint = stint_of(edge)
    day = old_year.edge_day[edge]
    month = month_at(run, day if side_of(edge) == END else day - 1)  # of the relief's day next to the edge
    access = state.access[vessel, old_year.fishery[stint]]
    first_road = access.first_road
    road_count = access.road_count
    if _has_days_in(run, old_year, stint, month) and not one_in(run, 8):
        first_road = old_year.road[stint, month]
        road_count = 1
    relief = NONE
    relief_edge = NONE
    candidates = 0
    for road in range(first_road, first_road + road_count):
        for place in range(state.road_months[12 * road + month].stay_count[CURRENT]):
            other = state.stays[12 * road + month, CURRENT, place].vessel
            for other_edge in range(1 - side_of(edge), 2 * years[other].stint_count, 2):
                if years[other].edge_day[other_edge] == day and not is_moved(run, other):
                    candidates += 1
                    if one_in(run, candidates):  # which gives every candidate the same chance
                        relief = other
                        relief_edge = other_edge
    return relief, relief_edge


@compiled
def offset_growth(run: Any, vessel_access: Any, year: Any, edge: int, grown_days: int) -> int:
    """After a stint has grown at one edge, perhaps move another edge so that the vessel's days stay the same.

    Give that edge, or NONE. A stint that is now too long always gets this, and one that was at its limit mostly does.
    """
    spare = spare_days(vessel_access, year, stint_of(edge))
    was_at_limit = spare + grown_days == 0
    chances_in_eight = 7 if was_at_limit else 3
    if spare >= 0 and random_below(run, 8) >= chances_in_eight:
        return NONE
    other_edge = random_other(run, 2 * year.stint_count, edge)
    grow(year, other_edge, -grown_days)
    return other_edge


@compiled
def pass_on(state: State, vessel: int, edge: int) -> None:
    """Let a moved edge drag along the vessels that relieve one another, or take days from one with the same quota."""
    run = state.run[0]
    years = state.years
    while edge != NONE and run.moved_count < MOST_MOVED and not one_in(run, 8):
        year = years[vessel]
        old_year = year_before_move(run, years, vessel)
        stint = stint_of(edge)
        shift = year.edge_day[edge] - old_year.edge_day[edge]
        grown_days = outward(edge) * shift
        relief, relief_edge = find_relief(state, vessel, edge)
        if relief != NONE:
            relief_year = year_to_edit(run, years, relief)
            old_relief_year = year_before_move(run, years, relief)
            relief_stint = stint_of(relief_edge)
            # Whichever of the two gains days in a month that is new to it takes the other's road there.
            first_day = relief_year.edge_day[relief_edge] + min(shift, 0)
            for month in range(month_at(run, first_day), month_at(run, first_day + abs(shift) - 1) + 1):
                if grown_days > 0 and not _has_days_in(run, old_year, stint, month):
                    year.road[stint, month] = old_relief_year.road[relief_stint, month]
                elif grown_days < 0 and not _has_days_in(run, old_relief_year, relief_stint, month):
                    relief_year.road[relief_stint, month] = old_year.road[stint, month]
            grow(relief_year, relief_edge, -grown_days)
            vessel = relief
            edge = offset_growth(run, state.access[relief], relief_year, relief_edge, -grown_days)
        elif one_in(run, 3):
            for _hop in range(1 + random_below(run, 4)):
                vessel = state.access[vessel, year.fishery[stint]].next_quota_mate
            if is_moved(run, vessel) or years[vessel].stint_count == 0:
                return
            mate_year = year_to_edit(run, years, vessel)
            edge = random_below(run, 2 * mate_year.stint_count)
            if coin_flip(run):  # its rate differs, so the same tonnes may take anything up to twice the days
                grown_days += random_below(run, 2 * abs(grown_days) + 1) - abs(grown_days)
            grow(mate_year, edge, -grown_days)
        else:
            return
