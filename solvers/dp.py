"""The paper's method: vessels are placed one by one, those with the most vessel-days first."""

from bisect import bisect_left
from collections.abc import Callable
from functools import partial

import numpy as np

from ..model.problem import AWAY, Floats, Grid, Ints, Problem, beats
from ..model.replay import TOLERANCE_T
from .encoding import Encoding
from .first_stage import first_stage_days
from .sweep import Sweep

_DAY_COST_T = 1e-6  # breaks ties in favour of fewer days
_FLOOR_PAY = 100.0  # for a tonne under a floor, where any other is worth 1 at most


def paper_limits(encoding: Encoding) -> Ints:
    """[vessel, zone] vessel-days, with the blank ones filled by the first stage."""
    case, problem = encoding.case, encoding.problem
    limits = problem.limit_days.copy()
    for v, vessel in enumerate(encoding.vessels):
        for z in problem.zones_of[v]:
            if case.day_limit(vessel, encoding.zones[z]) is None:
                days = first_stage_days(case, vessel, encoding.zones[z]).ground
                limits[v, z] = min(max(days, case.min_stint_days), problem.days)
    return limits


def marginal_t(problem: Problem, grid: Grid, vessel: int) -> tuple[Floats, Floats]:
    """[road, day] what the vessel would catch there, and what that would change for those already placed."""
    load = problem.load(grid)
    placed, day = np.nonzero(grid != AWAY)
    road = grid[placed, day]
    placed_rate_t = np.zeros(load.shape)
    np.add.at(placed_rate_t, (road, day), problem.rate_t[placed, road, problem.month_of[day]])
    factor = problem.factors[np.minimum(load + 1, problem.capacity)]
    others_t = np.where(load < problem.capacity, placed_rate_t * (factor - problem.factors[load]), -np.inf)
    return problem.rate_t[vessel][:, problem.month_of] * factor, others_t


def reserved(problem: Problem) -> Grid:
    """A grid with the pinned days alone, so that vessels placed early leave room for them."""
    return np.where(problem.pinned, problem.open.argmax(axis=1), AWAY).astype(np.int16)


def place(problem: Problem, grid: Grid, vessel: int, limits: Ints) -> Grid | None:
    """The row that adds most to the total, given the rest of the grid and the quota left. Its own row is empty."""
    own_t, others_t = marginal_t(problem, grid, vessel)
    before_t, quotas = problem.hauled_t(grid), problem.quota[vessel]
    left_t = np.maximum(problem.cap_t - before_t, 0.0)[quotas]
    over_t, spare_t = problem.over_and_spare_t(
        np.where(np.isin(np.arange(len(before_t)), quotas), np.maximum(before_t, problem.cap_t), before_t)
    )
    left_t += np.maximum(spare_t - over_t, 0.0)
    floor_left_t = np.maximum(problem.floor_t - before_t, 0.0)[quotas]
    others_t = (
        others_t * problem.zone_price[problem.road_zone, None].clip(1e-9) - problem.day_cost[vessel] - _DAY_COST_T
    )
    pay = (problem.zone_price * (left_t > TOLERANCE_T) + _FLOOR_PAY * (floor_left_t > TOLERANCE_T))[
        problem.road_zone, None
    ]
    sweep = Sweep(problem, vessel, own_t * pay + others_t)

    def hauled_t(row: Grid) -> Floats:
        day = np.flatnonzero(row != AWAY)
        return np.bincount(problem.road_zone[row[day]], own_t[row[day], day], problem.zones).astype(np.float64)

    def added_t(row: Grid) -> float:
        day = np.flatnonzero(row != AWAY)
        landed = problem.zone_price @ np.minimum(hauled_t(row), left_t)
        floors = _FLOOR_PAY * np.minimum(hauled_t(row), floor_left_t).sum()
        transit = sum(problem.voyage_cost[vessel, stint.zone] for stint in problem.stints(row))
        return float(landed + floors + others_t[row[day], day].sum() - transit)

    limits = limits.copy()
    rows = [row] if (row := sweep.best_row(limits)) is not None else []

    def fills(zone: int, days: int) -> bool:
        limits[zone] = days
        row = sweep.best_row(limits)
        if row is None:
            return False
        rows.append(row)
        return bool(hauled_t(row)[zone] >= left_t[zone])

    # The sweep adds up days and cannot see the quota's cut-off, so find the fewest days that still reach it.
    for zone in problem.zones_of[vessel]:
        if row is not None and hauled_t(row)[zone] > left_t[zone] > TOLERANCE_T:
            most = int((problem.road_zone[row[row != AWAY]] == zone).sum())
            fewest = bisect_left(range(most), True, key=partial(fills, zone))
            fills(zone, fewest)
            row = rows[-1]
    return max(rows, key=added_t, default=None)


def paper_dp(problem: Problem, limits: Ints, stopped: Callable[[], bool] = lambda: False) -> Grid:
    """A valid grid. If it is stopped early, the vessels not yet placed stay at home."""
    grid = problem.empty_grid()
    for vessel in np.argsort(-limits.sum(axis=1), kind="stable").tolist():
        if stopped():
            break
        if problem.zones_of[vessel] and (row := place(problem, grid, vessel, limits[vessel])) is not None:
            grid[vessel] = row
    return grid


def place_again(problem: Problem, grid: Grid, stopped: Callable[[], bool]) -> Grid:
    """Take each vessel out in turn and place it anew, where that is better. For a plan whose problem has changed."""
    score = problem.score(grid)
    for vessel in np.argsort(-problem.limit_days.sum(axis=1), kind="stable").tolist():
        trial = grid.copy()
        trial[vessel] = AWAY
        if stopped() or not problem.zones_of[vessel] or (trial != AWAY).any(axis=1).sum() >= problem.most_vessels:
            continue
        if (row := place(problem, trial, vessel, problem.limit_days[vessel])) is not None:
            trial[vessel] = row
            if beats(found := problem.score(trial), score):
                grid, score = trial, found
    return grid
