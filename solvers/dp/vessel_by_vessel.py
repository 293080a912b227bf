"""The paper's algorithm places the vessels one by one. These are its four steps, and where each is done:

1. Sort the vessels by their vessel-days, most first: ``_most_days_first``.
2. Spread them over the months and the trawl roads, so that as few as possible work side by side: ``place``. We read
   this as giving each vessel the year that adds most to the total: its catch within the quota that is left, less what
   its crowding costs those already placed.
3. Set each vessel type's repair and maintenance between voyages. They come from the case, and ``place`` gives only
   years that leave room for them.
4. Draw up each vessel's schedule for the year. ``Encoding.plan`` does that for the grid of every method.
"""

from collections.abc import Callable

import numpy as np

from ...model.problem import AWAY, Goal, Grid, Ints, Problem, beats, sailing_vessels
from ..encoding import Encoding
from ..runtime.workers import Report
from ..years.contribution import contribution_of
from ..years.within import best_year_within
from .first_stage import blank_vessel_days


def paper_limits(encoding: Encoding) -> Ints:
    """[vessel, fishery] the vessel-days, with the blank ones filled by the paper's first stage."""
    limits = encoding.problem.limit_days.copy()
    for (vessel, fishery), days in blank_vessel_days(encoding).items():
        limits[vessel, fishery] = days.ground
    return limits


def _most_days_first(limits: Ints) -> list[int]:
    """Step 1: order the vessels by their vessel-days in all fisheries. Equals keep the order of the case."""
    return np.argsort(-limits.sum(axis=1), kind="stable").tolist()


def place(problem: Problem, grid: Grid, vessel: int, limits: Ints) -> Grid | None:
    """Step 2: find the row that adds most to the grid, in which the vessel's row must be empty. There may be none."""
    return best_year_within(contribution_of(problem, grid, vessel, limits))


def paper_dp(problem: Problem, limits: Ints, start: Grid, stopped: Callable[[], bool] = lambda: False) -> Grid:
    """Place every vessel in turn, within ``limits[vessel, fishery]`` days.

    ``start`` holds the vessels that must fish. A vessel keeps its row from there if no year is found for it, or if the
    run is stopped before its turn.
    """
    grid = start.copy()
    for vessel in _most_days_first(limits):
        if stopped():
            break
        if problem.fisheries_of[vessel]:
            grid[vessel] = AWAY
            row = place(problem, grid, vessel, limits[vessel])
            grid[vessel] = start[vessel] if row is None else row
    return grid


def baseline_grids(problem: Problem, limits: Ints, start: Grid, *, report: Report) -> list[Grid]:
    """Make the paper's plan, as a step for a worker.

    The paper knows no floors. So where there are any, a second plan follows, its vessels placed again without them.
    """

    def stopped() -> bool:
        return not report(None)

    grid = paper_dp(problem, limits, start, stopped)
    if Goal.FLOORS not in problem.goals:
        return [grid]
    return [grid, place_again(problem.without_floors(), grid, stopped)]


def place_again(problem: Problem, grid: Grid, stopped: Callable[[], bool]) -> Grid:
    """Take each vessel out in turn and place it anew, where that is better.

    This is not in the paper. It adapts a plan whose problem has changed.
    """
    score = problem.score(grid)
    for vessel in _most_days_first(problem.limit_days):
        trial = grid.copy()
        trial[vessel] = AWAY
        fleet_is_full = sailing_vessels(trial).sum() >= problem.most_vessels
        if stopped() or vessel not in problem.movable or fleet_is_full:
            continue
        row = place(problem, trial, vessel, problem.limit_days[vessel])
        if row is None:
            continue
        trial[vessel] = row
        trial_score = problem.score(trial)
        if beats(trial_score, score):
            grid = trial
            score = trial_score
    return grid
