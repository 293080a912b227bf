"""The paper's method: vessels are placed one by one, those with the most vessel-days first."""

from bisect import bisect_left
from collections.abc import Callable
from functools import partial

import numpy as np

from ...model.problem import AWAY, Floats, Grid, Ints, Problem, beats
from ...model.rules.replay import TOLERANCE_T
from ..encoding import Encoding
from ..years.best import Sweep
from .first_stage import first_stage_days

_DAY_COST_T = 1e-6  # breaks ties in favour of fewer days
_FLOOR_PAY = 100.0  # for a tonne under a floor, where any other is worth 1 at most


def paper_limits(encoding: Encoding) -> Ints:
    """[vessel, zone] vessel-days, with the blank ones filled by the first stage."""
    case, problem = encoding.case, encoding.problem
    limits = problem.limit_days.copy()
    for v, vessel in enumerate(encoding.vessels):
        for z in problem.zones_of[v]:
            if case.day_limit(vessel, encoding.zones[z]) is None:
                able = (other for other, zones in zip(encoding.vessels, problem.zones_of, strict=True) if z in zones)
                days = first_stage_days(case, vessel, encoding.zones[z], able).ground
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


def _room_t(problem: Problem, grid: Grid, vessel: int) -> tuple[Floats, Floats]:
    """[zone] what the vessel could still land, with any quota that can be transferred, and what its floors lack."""
    hauled_t, own = problem.hauled_t(grid), problem.quota[vessel]
    over_t, spare_t = problem.over_and_spare_t(hauled_t)
    on_offer_t = np.maximum(spare_t - problem.spare_t(hauled_t)[own] - over_t, 0.0)
    return np.maximum(problem.cap_t - hauled_t, 0.0)[own] + on_offer_t, np.maximum(problem.floor_t - hauled_t, 0.0)[own]


def place(problem: Problem, grid: Grid, vessel: int, limits: Ints) -> Grid | None:
    """The row that adds most to the total, given the rest of the grid and the quota left. Its own row is empty."""
    own_t, others_t = marginal_t(problem, grid, vessel)
    left_t, floor_left_t = _room_t(problem, grid, vessel)
    pay = problem.zone_price * (left_t > TOLERANCE_T) + _FLOOR_PAY * (floor_left_t > TOLERANCE_T)
    road_price = problem.zone_price[problem.road_zone, None].clip(1e-9)
    rest = others_t * road_price - problem.day_cost[vessel] - _DAY_COST_T
    sweep = Sweep(problem, vessel, own_t * pay[problem.road_zone, None] + rest)

    def hauled_t(row: Grid) -> Floats:
        day = np.flatnonzero(row != AWAY)
        return np.bincount(problem.road_zone[row[day]], own_t[row[day], day], problem.zones).astype(np.float64)

    def added_t(row: Grid) -> float:
        day = np.flatnonzero(row != AWAY)
        landed = problem.zone_price @ np.minimum(hauled_t(row), left_t)
        floors = _FLOOR_PAY * np.minimum(hauled_t(row), floor_left_t).sum()
        transit = sum(problem.voyage_cost[vessel, stint.zone] for stint in problem.stints(row))
        return float(landed + floors + rest[row[day], day].sum() - transit)

    def within(zone: int, days: int) -> Grid | None:
        return sweep.best_row(np.where(np.arange(problem.zones) == zone, days, limits))

    def fills(zone: int, days: int) -> bool:
        row = within(zone, days)
        return row is not None and bool(hauled_t(row)[zone] >= left_t[zone])

    # The sweep adds up days and cannot see the quota's cut-off, so find the fewest days that still reach it.
    best, limits = sweep.best_row(limits), limits.copy()
    for zone in problem.zones_of[vessel]:
        if best is not None and hauled_t(best)[zone] > left_t[zone] > TOLERANCE_T:
            most = int((problem.road_zone[best[best != AWAY]] == zone).sum())
            fewest = bisect_left(range(most), True, key=partial(fills, zone))
            rows = {days: row for days in (fewest, max(0, fewest - 1), 0) if (row := within(zone, days)) is not None}
            limits[zone], best = max([*rows.items(), (limits[zone], best)], key=lambda choice: added_t(choice[1]))
    return best


def paper_dp(problem: Problem, limits: Ints, start: Grid, stopped: Callable[[], bool] = lambda: False) -> Grid:
    """``start`` holds the vessels that must fish. If it is stopped, those not yet placed stay as they are."""
    grid = start.copy()
    for vessel in np.argsort(-limits.sum(axis=1), kind="stable").tolist():
        if stopped():
            break
        if problem.zones_of[vessel]:
            grid[vessel] = AWAY
            row = place(problem, grid, vessel, limits[vessel])
            grid[vessel] = start[vessel] if row is None else row
    return grid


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
