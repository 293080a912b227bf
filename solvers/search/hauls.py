"""Works out how a move changes each quota's haul, by replaying only the road-months that it touches."""

from typing import Any

import numpy as np

from ..runtime.compiler import compiled
from .state import CURRENT, TRIAL, State
from .year_edits import is_moved


@compiled
def count_days(day_bits: int) -> int:
    """Count the bits that are set. LLVM knows this loop and makes one instruction of it."""
    rest = np.int64(day_bits)
    count = 0
    while rest:
        rest &= rest - 1
        count += 1
    return count


@compiled
def _add_haul(run: Any, quotas: Any, touched_quotas: Any, quota_index: int, season: int, haul_t: float) -> None:
    """Add to the move's change in a quota's haul in one price season."""
    quota = quotas[quota_index]
    if not quota.is_touched:
        quota.is_touched = True
        touched_quotas[run.touched_quota_count] = quota_index
        run.touched_quota_count += 1
    quota.haul_change_t[season] += haul_t


@compiled
def note_changed_stay(state: State, vessel: int, road_month: int, added_days: int) -> None:
    """List the road-month for replay, or where vessels do not crowd count the haul at once.

    ``added_days`` is negative for a stay that the move removes.
    """
    run = state.run[0]
    road = state.road_months[road_month]
    if not road.has_crowding:
        day_haul_t = min(state.vessels[vessel].day_cap_t, state.rates[vessel, road_month].rate_t)
        quota = state.access[vessel, road.fishery].quota
        _add_haul(run, state.quotas, state.touched_quotas, quota, road.season, added_days * day_haul_t)
    elif not road.is_touched:
        road.is_touched = True
        run.touched_road_months[run.touched_road_month_count] = road_month
        run.touched_road_month_count += 1


@compiled
def _list_trial_stays(state: State, road_month: int) -> bool:
    """List the stays that the move leaves there, each with the haul that its quota has counted so far.

    The moved vessels' old hauls are taken back. Give False if the list is full.
    """
    run = state.run[0]
    road = state.road_months[road_month]
    trial_stays = state.stays[road_month, TRIAL]
    count = 0
    for place in range(road.stay_count[CURRENT]):
        stay = state.stays[road_month, CURRENT, place]
        if is_moved(run, stay.vessel):
            quota = state.access[stay.vessel, road.fishery].quota
            _add_haul(run, state.quotas, state.touched_quotas, quota, road.season, -stay.haul_t)
        else:
            trial_stays[count] = stay
            count += 1
    for place in range(run.moved_count):
        vessel = run.moved_vessels[place]
        year = state.years[vessel]
        for stay_index in range(year.stay_count):
            if year.stay_road_month[stay_index] == road_month:
                if count == len(trial_stays):
                    return False
                trial_stays[count].vessel = vessel
                trial_stays[count].day_bits = year.stay_day_bits[stay_index]
                trial_stays[count].haul_t = 0.0
                count += 1
    road.stay_count[TRIAL] = count
    return True


@compiled
def replay_road_month(state: State, road_month: int) -> bool:
    """Work out the crowding and every stay's haul after the move. Give False if the road is over its capacity."""
    if not _list_trial_stays(state, road_month):
        return False
    run = state.run[0]
    road = state.road_months[road_month]
    stays = state.stays[road_month, TRIAL]
    stay_count = road.stay_count[TRIAL]

    # A day's level is the number of vessels on the road. Each stay lifts its days by one, all days at once.
    days_with_at_least = run.days_with_at_least
    top_level = min(stay_count + road.most_traffic, run.capacity + 1)
    for level in range(1, top_level + 2):
        days_with_at_least[level] = road.traffic_day_bits[level]
    for place in range(stay_count):
        rising_days = stays[place].day_bits
        for level in range(1, min(place + 1 + road.most_traffic, top_level) + 1):
            already_there = days_with_at_least[level]
            days_with_at_least[level] = already_there | rising_days
            rising_days &= already_there
    if top_level > run.capacity and days_with_at_least[top_level]:
        return False

    for place in range(stay_count):
        stay = stays[place]
        rate_t = state.rates[stay.vessel, road_month].rate_t
        day_cap_t = state.vessels[stay.vessel].day_cap_t
        haul_t = 0.0
        for level in range(1, min(top_level, run.capacity) + 1):
            days_at_level = count_days(stay.day_bits & days_with_at_least[level] & ~days_with_at_least[level + 1])
            haul_t += min(day_cap_t, rate_t * run.factor[level]) * days_at_level
        if haul_t != stay.haul_t:  # most stays are as they were, and their quotas need not be scored again
            quota = state.access[stay.vessel, road.fishery].quota
            _add_haul(run, state.quotas, state.touched_quotas, quota, road.season, haul_t - stay.haul_t)
            stay.haul_t = haul_t
    return True
