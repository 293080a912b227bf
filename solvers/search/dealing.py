"""Deals a plan's fisheries among the cores, so that each improves a different part of it at the same time."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...model.problem import AWAY, Flags, Grid, Problem, sailing_vessels

_MOST_UNEVEN = 1.4
"""A lane may have this many times an even share of the work. Past it, all lanes do better to work on the whole."""
_ORDER_NOISE = 0.6, 1.4
"""Fisheries are dealt largest first, with each one's size multiplied by a random number in this range."""


@dataclass(frozen=True)
class Lane:
    """The part of a plan that one core works on."""

    problem: Problem
    """This is the whole problem, with all outside the lane held as it is."""
    vessels: Flags
    """[vessel] whether this lane, and no other, may move it."""


def deal(problem: Problem, grid: Grid, lanes: int, seed: int) -> list[Lane]:
    """Split the fisheries and the vessels into that many lanes, or give none if the work cannot be dealt evenly.

    Each seed deals differently, so any two fisheries come together in time. That is too seldom for vessels that roam.
    """
    if lanes < 2 or problem.flexible or problem.vessels_roam or problem.limits_fleet:
        return []
    rng = np.random.default_rng(seed)
    ground_days = np.bincount(problem.road_fishery[grid[grid != AWAY]], minlength=problem.fishery_count)
    noisy_days = ground_days * rng.uniform(*_ORDER_NOISE, problem.fishery_count)
    fishery_lane = np.zeros(problem.fishery_count, dtype=np.int64)
    lane_days = np.zeros(lanes)
    for fishery in np.argsort(-noisy_days).tolist():
        emptiest_lane = lane_days.argmin()
        fishery_lane[fishery] = emptiest_lane
        lane_days[emptiest_lane] += ground_days[fishery]
    if lane_days.min() == 0 or lane_days.max() > _MOST_UNEVEN * lane_days.mean():
        return []

    vessel_lane = np.zeros(problem.vessel_count, dtype=np.int64)
    for vessel, fisheries in enumerate(problem.fisheries_of):
        if fisheries:
            vessel_lane[vessel] = fishery_lane[rng.choice(fisheries)]
    dealt = []
    for lane in range(lanes):
        vessels = vessel_lane == lane
        is_free = vessels[:, None] & (fishery_lane == lane)
        dealt.append(Lane(problem.holding(grid, is_free), vessels))
    return dealt


def merged(start: Grid, lanes: Sequence[Lane], grids: Sequence[Grid | None]) -> Grid:
    """Put the lanes' plans together. No two lanes change the same vessel or fishery, so their gains add up."""
    whole = start.copy()
    for lane, grid in zip(lanes, grids, strict=True):
        if grid is not None:
            whole[lane.vessels] = grid[lane.vessels]
    return whole


def with_changes_of(problem: Problem, grid: Grid, start: Grid, other: Grid | None) -> Grid | None:
    """Give the grid with each row that ``other`` has changed since the start, or None if that overfills a road."""
    if other is None:
        return None
    has_changed = np.asarray((other != start).any(axis=1))
    combined = np.where(has_changed[:, None], other, grid)
    has_too_many_sailing = sailing_vessels(combined).sum() > problem.most_vessels
    return None if problem.overfills_a_road(combined) or has_too_many_sailing else combined
