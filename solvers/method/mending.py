"""Makes a plan keep the rules again, when it was made for another case or before something happened."""

import numpy as np

from ...model.problem import AWAY, Grid, Problem, beats
from ..dp.vessel_by_vessel import place
from ..encoding import Encoding
from .pins import start_grid


def _usable_part(problem: Problem, grid: Grid, vessel: int, row: Grid) -> Grid:
    """Drop the row's days that are closed to the vessel or on a full road, and the stints that this cuts too short."""
    every_day = np.arange(problem.day_count)
    calendar = problem.calendars[vessel]
    has_room = problem.vessels_on_road(grid)[row, every_day] < problem.capacity
    usable = np.where(problem.open[vessel, row, every_day] & has_room, row, AWAY).astype(np.int16)
    for fishery, start, end in problem.stints(usable):
        goes_on = fishery == calendar.ongoing_fishery and start == calendar.first_day
        if end - start < calendar.min_stint_days and not goes_on:
            usable[start:end] = AWAY
    return usable


def mended_grid(encoding: Encoding, old: Grid) -> Grid:
    """Keep the old rows that keep the rules. Each other vessel gets the usable part of its row, or a better new one."""
    problem = encoding.problem
    grid = start_grid(encoding)
    changed = []
    for vessel in np.argsort(~problem.must_fish, kind="stable").tolist():
        least_row = grid[vessel].copy()
        grid[vessel] = AWAY
        usable = _usable_part(problem, grid, vessel, old[vessel])
        grid[vessel] = usable if problem.allows(vessel, usable) else least_row
        if (grid[vessel] != old[vessel]).any():
            changed.append(vessel)
    for vessel in changed:
        trial = grid.copy()
        trial[vessel] = AWAY
        new_row = place(problem, trial, vessel, problem.limit_days[vessel])
        if new_row is not None:
            trial[vessel] = new_row
            if beats(problem.score(trial), problem.score(grid)):
                grid = trial
    return grid
