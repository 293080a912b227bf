"""The season model's unit of road and time.

Roads that are alike all year form a *pool*. A *period* is one month of a pool, cut where its traffic or its open days
change.
"""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..problem import Flags, Ints, Problem

NO_PERIOD = -1


class Periods(NamedTuple):
    """The periods of a problem, as arrays."""

    road: Ints
    """[period] the first road of its pool, which stands for them all."""
    month: Ints
    season: Ints
    """[period] the price season of its month."""
    traffic: Ints
    road_days: Ints
    """[period] its days times the roads of its pool."""
    highest_level: Ints
    """[period] how many of the fleet's vessels one road can have."""
    at: Ints
    """[road, day] the period, or NO_PERIOD where the road is closed to all."""
    is_first_road: Flags
    """[road] whether it is the first of its pool."""


def _pools(problem: Problem) -> list[list[int]]:
    pools = defaultdict(list)
    for road in range(problem.road_count):
        tables = (problem.rate_t[:, road], problem.open[:, road], problem.traffic[road])
        likeness = (problem.road_fishery[road], *(table.tobytes() for table in tables))
        pools[likeness].append(road)
    return list(pools.values())


def _steady_spans(problem: Problem, road: int) -> list[tuple[int, int]]:
    """List the runs of days on which the road is open to some vessel, with one month and the same traffic."""
    is_open = np.asarray(problem.open[:, road].any(axis=0))
    changes = np.diff([problem.month_of, is_open, problem.traffic[road]], prepend=-1).any(axis=0)
    cuts = [*np.flatnonzero(changes).tolist(), problem.day_count]
    return [(start, end) for start, end in pairwise(cuts) if is_open[start]]


def periods_of(problem: Problem) -> Periods:
    records: list[tuple[int, ...]] = []
    period_at = np.full((problem.road_count, problem.day_count), NO_PERIOD)
    is_first_road = np.zeros(problem.road_count, dtype=bool)
    for roads in _pools(problem):
        road = roads[0]
        is_first_road[road] = True
        for start, end in _steady_spans(problem, road):
            traffic = problem.traffic[road, start]
            highest_level = 1
            if problem.has_crowding[road]:
                vessel_count = problem.open[:, road, start:end].any(axis=1).sum()
                highest_level = min(vessel_count, problem.capacity - traffic)
            period_at[roads, start:end] = len(records)
            records.append((road, problem.month_of[start], traffic, len(roads) * (end - start), highest_level))
    first_roads, months, traffics, road_days, highest_levels = np.array(records, dtype=np.int64).reshape(-1, 5).T
    seasons = problem.quotas.season_of[months]
    return Periods(first_roads, months, seasons, traffics, road_days, highest_levels, period_at, is_first_road)
