"""Deals a plan's fisheries among the cores, so that each improves a different part of it at the same time."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...model.problem import Flags, Grid, Problem

_MOST_UNEVEN = 1.4
"""A lane may have this many times an even share of the work. Past it, all lanes do better to work on the whole."""


@dataclass(frozen=True)
class Lane:
    problem: Problem
    """With all else held as it is."""
    vessels: Flags
    """The vessels that this lane, and no other, may move."""


def deal(problem: Problem, grid: Grid, lanes: int, seed: int) -> list[Lane]:
    """Empty if the fisheries cannot be dealt evenly. Dealt anew, any two come together in time."""
    if lanes < 2 or problem.flexible or problem.limits_fleet:
        return []
    chance = np.random.default_rng(seed)
    fishery_of = np.append(problem.road_fishery, problem.fishery_count)[grid]
    days = np.bincount(fishery_of.ravel(), minlength=problem.fishery_count + 1)[:-1]
    lane_of, work = np.zeros(problem.fishery_count, dtype=np.int64), np.zeros(lanes)
    for fishery in np.argsort(-days * chance.uniform(0.6, 1.4, problem.fishery_count)).tolist():
        lane_of[fishery] = work.argmin()
        work[lane_of[fishery]] += days[fishery]
    if not work.min() or work.max() > _MOST_UNEVEN * work.mean():
        return []
    owner = np.array([lane_of[chance.choice(fisheries)] if fisheries else 0 for fisheries in problem.fisheries_of])
    return [
        Lane(problem.holding(grid, (owner == lane)[:, None] & (lane_of == lane)), owner == lane)
        for lane in range(lanes)
    ]


def merged(start: Grid, lanes: Sequence[Lane], grids: Sequence[Grid | None]) -> Grid:
    """No two lanes change the same vessel or fishery, so their gains add up."""
    whole = start.copy()
    for lane, grid in zip(lanes, grids, strict=True):
        if grid is not None:
            whole[lane.vessels] = grid[lane.vessels]
    return whole
