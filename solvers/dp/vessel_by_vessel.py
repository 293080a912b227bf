"""The paper's method: vessels are placed one by one, those with the most vessel-days first."""

from collections.abc import Callable

import numpy as np

from ...model.problem import AWAY, Goal, Grid, Ints, Problem, beats
from ..encoding import Encoding
from ..runtime.workers import Report
from ..years.contribution import contribution_of
from ..years.within import best_year_within
from .first_stage import first_stage_days


def paper_limits(encoding: Encoding) -> Ints:
    """[vessel, fishery] vessel-days, with the blank ones filled by the first stage."""
    case, problem = encoding.case, encoding.problem
    limits = problem.limit_days.copy()
    for f, fishery in enumerate(encoding.fisheries):
        able = {vessel: v for v, vessel in enumerate(encoding.vessels) if f in problem.fisheries_of[v]}
        by_kind: dict[tuple[str, str], int] = {}
        for vessel, v in able.items():
            if case.day_limit(vessel, fishery) is None:
                if (kind := (case.vessels[vessel].enterprise, case.vessels[vessel].type)) not in by_kind:
                    by_kind[kind] = first_stage_days(case, vessel, fishery, able).ground
                limits[v, f] = min(max(by_kind[kind], case.min_stint_days), problem.day_count)
    return limits


def place(problem: Problem, grid: Grid, vessel: int, limits: Ints) -> Grid | None:
    """The row that adds most to the total, given the rest of the grid and the quota left. Its own row is empty."""
    return best_year_within(contribution_of(problem, grid, vessel, limits))


def paper_dp(problem: Problem, limits: Ints, start: Grid, stopped: Callable[[], bool] = lambda: False) -> Grid:
    """``start`` holds the vessels that must fish. If it is stopped, those not yet placed stay as they are."""
    grid = start.copy()
    for vessel in np.argsort(-limits.sum(axis=1), kind="stable").tolist():
        if stopped():
            break
        if problem.fisheries_of[vessel]:
            grid[vessel] = AWAY
            row = place(problem, grid, vessel, limits[vessel])
            grid[vessel] = start[vessel] if row is None else row
    return grid


def baseline_grids(problem: Problem, limits: Ints, start: Grid, *, report: Report) -> list[Grid]:
    """The DP's plan. The paper knows no floors, so with them a second follows, its vessels placed again without."""
    grid = paper_dp(problem, limits, start, lambda: not report(None))
    if Goal.FLOORS not in problem.goals:
        return [grid]
    return [grid, place_again(problem.without_floors(), grid, lambda: not report(None))]


def place_again(problem: Problem, grid: Grid, stopped: Callable[[], bool]) -> Grid:
    """Take each vessel out in turn and place it anew, where that is better. For a plan whose problem has changed."""
    score = problem.score(grid)
    for vessel in np.argsort(-problem.limit_days.sum(axis=1), kind="stable").tolist():
        trial = grid.copy()
        trial[vessel] = AWAY
        if stopped() or vessel not in problem.movable or (trial != AWAY).any(axis=1).sum() >= problem.most_vessels:
            continue
        if (row := place(problem, trial, vessel, problem.limit_days[vessel])) is not None:
            trial[vessel] = row
            if beats(found := problem.score(trial), score):
                grid, score = trial, found
    return grid
