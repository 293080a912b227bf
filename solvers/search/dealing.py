"""Deals a plan's zones among the cores, so that each improves a different part of it at the same time."""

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
    """Empty if the zones cannot be dealt evenly. Dealing anew lets a vessel move between any two zones in time."""
    if lanes < 2 or problem.most_vessels < problem.vessels:
        return []
    chance = np.random.default_rng(seed)
    zone_of = np.append(problem.road_zone, problem.zones)[grid]
    days = np.bincount(zone_of.ravel(), minlength=problem.zones + 1)[:-1]
    lane_of, work = np.zeros(problem.zones, dtype=np.int64), np.zeros(lanes)
    for zone in np.argsort(-days * chance.uniform(0.6, 1.4, problem.zones)).tolist():
        lane_of[zone] = work.argmin()
        work[lane_of[zone]] += days[zone]
    if not work.min() or work.max() > _MOST_UNEVEN * work.mean():
        return []
    owner = np.array([lane_of[chance.choice(zones)] if zones else 0 for zones in problem.zones_of])
    return [
        Lane(problem.holding(grid, (owner == lane)[:, None] & (lane_of == lane)), owner == lane)
        for lane in range(lanes)
    ]


def merged(start: Grid, lanes: Sequence[Lane], grids: Sequence[Grid | None]) -> Grid:
    """No two lanes change the same vessel or zone, so their gains add up."""
    whole = start.copy()
    for lane, grid in zip(lanes, grids, strict=True):
        if grid is not None:
            whole[lane.vessels] = grid[lane.vessels]
    return whole
