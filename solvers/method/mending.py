"""A plan of another case, or of this one before something happened, made to keep the rules."""

import numpy as np

from ...model.problem import AWAY, Grid, Problem, beats
from ..dp.vessel_by_vessel import place
from ..encoding import Encoding
from .pins import start_grid


def _what_is_left(problem: Problem, grid: Grid, vessel: int, row: Grid) -> Grid:
    """The row without the days that are closed to it now or on a full road, and without stints that this cuts short."""
    every_day, calendar = np.arange(problem.day_count), problem.calendars[vessel]
    usable = problem.open[vessel, row, every_day] & (problem.vessels_on_road(grid)[row, every_day] < problem.capacity)
    left = np.where(usable, row, AWAY).astype(np.int16)
    for fishery, start, end in problem.stints(left):
        if end - start < calendar.shortest and (fishery, start) != (calendar.going_on, calendar.first_day):
            left[start:end] = AWAY
    return left


def mended_grid(encoding: Encoding, old: Grid) -> Grid:
    """The old rows that still keep the rules. Each of the rest gets what is left of its own, or a better new one."""
    problem, grid = encoding.problem, start_grid(encoding)
    broken = []
    for v in np.argsort(~problem.must_fish, kind="stable").tolist():
        least, grid[v] = grid[v].copy(), AWAY
        left = _what_is_left(problem, grid, v, old[v])
        grid[v] = left if problem.allows(v, left) else least
        if (grid[v] != old[v]).any():
            broken.append(v)
    for v in broken:
        trial = grid.copy()
        trial[v] = AWAY
        if (row := place(problem, trial, v, problem.limit_days[v])) is not None:
            trial[v] = row
            grid = trial if beats(problem.score(trial), problem.score(grid)) else grid
    return grid
