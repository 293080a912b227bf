"""The paper's method: vessels are placed one by one, those with the most vessel-days first."""

from collections.abc import Callable

import numpy as np

from ...model.problem import AWAY, Floats, Goal, Grid, Ints, Problem, beats
from ..encoding import Encoding
from ..runtime.workers import Report
from ..years.within import Offer, best_within
from .first_stage import first_stage_days

_DAY_COST_T = 1e-6  # breaks ties in favour of fewer days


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
                limits[v, f] = min(max(by_kind[kind], case.min_stint_days), problem.days)
    return limits


def marginal_t(problem: Problem, grid: Grid, vessel: int) -> tuple[Floats, Floats]:
    """[road, day] what the vessel would catch there, and what that would change for those already placed."""
    load = problem.load(grid)
    more = np.minimum(load + 1, problem.capacity)
    placed, day = np.nonzero(np.append(problem.crowds, False)[grid])
    road, month = grid[placed, day], problem.month_of[day]
    change_t = problem.day_t(placed, road, month, more[road, day]) - problem.day_t(placed, road, month, load[road, day])
    others_t = np.bincount(road.astype(np.int64) * problem.days + day, change_t, load.size).reshape(load.shape)
    own_t = problem.day_t(vessel, np.arange(problem.roads)[:, None], problem.month_of, more)
    return own_t, np.where(load < problem.capacity, others_t, -np.inf)


def reserved(problem: Problem) -> Grid:
    """A grid with the pinned days alone, so that vessels placed early leave room for them."""
    return np.where(problem.pinned, problem.open.argmax(axis=1), AWAY).astype(np.int16)


def offer_of(problem: Problem, grid: Grid, vessel: int, limits: Ints) -> Offer:
    """What the vessel would add to a grid in which its own row is empty, with any quota that can be transferred."""
    own_t, others_t = marginal_t(problem, grid, vessel)
    hauled_t, own = problem.hauled_t(grid), problem.quota[vessel]
    over_t, spare_t = problem.over_and_spare_t(hauled_t)
    on_offer_t = np.maximum(spare_t - problem.spare_t(hauled_t)[own] - over_t, 0.0)
    ground_day = problem.transit_cost[vessel] - problem.day_cost[vessel] - _DAY_COST_T
    return Offer(
        problem=problem,
        vessel=vessel,
        haul_t=own_t,
        rest=others_t * problem.fishery_price[problem.road_fishery, None].clip(1e-9) + ground_day,
        sea_day=-problem.transit_cost[vessel] - _DAY_COST_T * problem.flexible,
        price=problem.fishery_price,
        room_t=np.maximum(problem.cap_t - hauled_t, 0.0)[own] + on_offer_t,
        floor_t=np.maximum(problem.floor_t - hauled_t, 0.0)[own],
        limit_days=limits,
    )


def place(problem: Problem, grid: Grid, vessel: int, limits: Ints) -> Grid | None:
    """The row that adds most to the total, given the rest of the grid and the quota left. Its own row is empty."""
    return best_within(offer_of(problem, grid, vessel, limits))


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
