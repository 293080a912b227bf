"""The move that changes roads and leaves all dates alone. Both sets of moves use it."""

from typing import Any

from ..runtime.compiler import compiled
from .random_draws import one_in, random_below, random_other
from .state import CURRENT, MOST_MOVED, State
from .year_edits import end_of, start_of, year_to_edit

_GROUP_COUNTS = 1, 2, 2, 2, 2, 3, 3, 4
"""One of these, at random, is how many groups of vessels cross over in one move."""


@compiled
def _put_on_road(run: Any, year: Any, month: int, day_bits: int, road: int) -> None:
    """Give the road to the stint that has these days, or without flexible voyages to every stint of the month."""
    for stint in range(year.stint_count):
        start_in_month = start_of(year, stint) - run.month_start[month]
        end_in_month = end_of(year, stint) - run.month_start[month]
        is_in_month = end_in_month > 0 and start_in_month < 31
        if is_in_month and (not run.flexible or (day_bits >> max(0, start_in_month)) & 1):
            year.road[stint, month] = road


@compiled
def change_road(state: State, vessel: int) -> None:
    """For one month, send a group of vessels to another road, and mostly another group the opposite way.

    A group is one vessel and, mostly, those on its road whose days do not overlap, such as its reliefs.
    """
    run = state.run[0]
    years = state.years
    stay = random_below(run, years[vessel].stay_count)
    old_road, month = divmod(years[vessel].stay_road_month[stay], 12)
    access = state.access[vessel, state.road_months[12 * old_road].fishery]
    if access.road_count < 2:
        return
    new_road = access.first_road + random_other(run, access.road_count, old_road - access.first_road)
    for group in range(_GROUP_COUNTS[random_below(run, len(_GROUP_COUNTS))]):
        from_road, to_road = (new_road, old_road) if group % 2 else (old_road, new_road)
        stays = state.stays[12 * from_road + month, CURRENT]
        stay_count = state.road_months[12 * from_road + month].stay_count[CURRENT]
        if stay_count == 0 or run.moved_count == MOST_MOVED:
            continue
        leading_stay = stays[random_below(run, stay_count)]
        offset = random_below(run, stay_count)
        leader = leading_stay.vessel
        group_day_bits = leading_stay.day_bits
        if group == 0:
            leader = vessel
            group_day_bits = years[vessel].stay_day_bits[stay]
        _put_on_road(run, year_to_edit(run, years, leader), month, group_day_bits, to_road)
        if one_in(run, 4):
            continue
        for step in range(stay_count):
            follower = stays[(step + offset) % stay_count]
            if not follower.day_bits & group_day_bits and run.moved_count < MOST_MOVED:
                _put_on_road(run, year_to_edit(run, years, follower.vessel), month, follower.day_bits, to_road)
                group_day_bits |= follower.day_bits
