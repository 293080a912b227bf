"""The road model's hauls: the crowding function of a road, piecewise linear with a binary for each breakpoint.

A *stretch* is a run of days in which no vessel can come or go and the traffic is steady. In each stretch the road is at
one *level*, the number of vessels on it, other companies' included.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..problem import Flags, Ints
from .formulation import Expression, Formulation, is_certain, total


class Stay(NamedTuple):
    """A span of days within one month, in which a vessel is on a road either all the time or not at all."""

    vessel: int
    start: int
    end: int
    is_there: Expression


class _Shares(NamedTuple):
    """For each level, an indicator says whether the vessel is on the road and the road is at that level."""

    vessel: int
    by_level: Mapping[int, Expression]


def days_of_change(table: Ints | Flags) -> list[int]:
    """List the days on which a table, with days as its last axis, differs from the day before."""
    differs_from_next_day = np.diff(np.atleast_2d(table)).any(axis=0)
    return list((np.flatnonzero(differs_from_next_day) + 1).tolist())


def add_road_hauls(model: Formulation, road: int, stays: Sequence[Stay]) -> None:
    """Add what the stays on one road haul to their quotas."""
    if model.problem.has_crowding[road]:
        _add_crowded_hauls(model, road, stays)
    else:
        _add_uncrowded_hauls(model, road, stays)


def _add_uncrowded_hauls(model: Formulation, road: int, stays: Sequence[Stay]) -> None:
    problem = model.problem
    quota_of = problem.quota_of[:, problem.road_fishery[road]].tolist()
    for vessel, start, end, is_there in stays:
        month = problem.month_of[start]
        haul_t = (end - start) * float(problem.day_haul_t(vessel, road, month, 0))
        model.add_hauls(quota_of[vessel], month, [haul_t * is_there])


def _add_crowded_hauls(model: Formulation, road: int, stays: Sequence[Stay]) -> None:
    """In each stretch a vessel hauls days * sum over the levels of (a day's haul at the level * its share there)."""
    problem = model.problem
    quota_of = problem.quota_of[:, problem.road_fishery[road]].tolist()
    vessels = np.arange(problem.vessel_count)[:, None, None]
    months = np.arange(12)[:, None]
    day_haul_t = problem.day_haul_t(vessels, road, months, np.arange(problem.capacity + 1))  # [vessel, month, level]

    cuts = sorted(
        {*(stay.start for stay in stays), *(stay.end for stay in stays), *days_of_change(problem.traffic[road])}
    )
    stays_in_stretch = defaultdict(list)
    for stay in stays:
        for start in cuts[bisect_left(cuts, stay.start) : bisect_left(cuts, stay.end)]:
            stays_in_stretch[start].append(stay)

    for start, end in pairwise(cuts):
        for vessel, shares in _add_levels(model, road, start, stays_in_stretch[start]):
            month = problem.month_of[start]
            haul_t = ((end - start) * day_haul_t[vessel, month]).tolist()
            model.add_hauls(quota_of[vessel], month, [haul_t[level] * share for level, share in shares.items()])


def _add_levels(model: Formulation, road: int, start: int, stays: Sequence[Stay]) -> list[_Shares]:
    """Put the road at one level in the stretch that starts on that day, and give each vessel's shares of the levels."""
    problem = model.problem
    certain_vessels = []
    possible_stays = defaultdict(list)
    for stay in stays:
        if is_certain(stay.is_there):
            certain_vessels.append(stay.vessel)
        else:
            possible_stays[stay.vessel].append(stay.is_there)

    lowest = len(certain_vessels) + int(problem.traffic[road, start])
    highest = min(lowest + len(possible_stays), problem.capacity)
    levels = range(lowest, highest + 1)
    is_at = {level: model.binary("level", (road, start, level)) if possible_stays else 1 for level in levels}
    model.require("one_level", (road, start), total(is_at.values()) == 1)

    # A vessel that may be there lifts the road above its lowest level.
    higher_levels = levels[1:]
    possible_shares = []
    for vessel, indicators in possible_stays.items():
        shares = {level: model.var("share", (vessel, road, start, level)) for level in higher_levels}
        model.require("at_a_level", (vessel, road, start), total(shares.values()) == total(indicators))
        for level, share in shares.items():
            model.require("at_its_level", (vessel, road, start, level), share <= is_at[level])
        possible_shares.append(_Shares(vessel, shares))
    for level in higher_levels:
        head_count = total(shares.by_level[level] for shares in possible_shares)
        model.require("head_count", (road, start, level), head_count == (level - lowest) * is_at[level])
    return [_Shares(vessel, is_at) for vessel in certain_vessels] + possible_shares
