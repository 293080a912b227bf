"""What one vessel would add to a plan, day by day."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...model.problem import AWAY, Flags, Floats, Grid, Ints, Problem
from ...model.rules.replay import TOLERANCE_T
from .voyages import NO

FLOOR_PAY = 100.0
"""For a tonne under a floor, where any other is worth 1 at most."""
_DAY_COST_T = 1e-6  # breaks ties in favour of fewer days


@dataclass(frozen=True, kw_only=True)
class Contribution:
    """What one vessel would add to a plan."""

    problem: Problem
    vessel: int
    haul_t: Floats
    """[road, day]"""
    day_gain: Floats
    """[road, day] what a day is worth apart from its haul; minus infinity where the vessel is not to be."""
    sea_day: float = 0.0
    """And on top of that, each day at sea."""
    price: Floats
    """[fishery] of a tonne, up to ``room_t``."""
    room_t: Floats
    floor_t: Floats
    """[fishery] the tonnes that earn FLOOR_PAY as well."""
    limit_days: Ints

    @cached_property
    def gain(self) -> Floats:
        """[road, day] as long as no limit is reached."""
        pay = self.price * (self.room_t > TOLERANCE_T) + FLOOR_PAY * (self.floor_t > TOLERANCE_T)
        gain = self.haul_t * pay[self.problem.road_fishery, None] + self.day_gain
        return np.where(self.limit_days[self.problem.road_fishery, None] > 0, gain, NO)

    def hauled_t(self, row: Grid) -> Floats:
        day, problem = np.flatnonzero(row != AWAY), self.problem
        return np.bincount(problem.road_fishery[row[day]], self.haul_t[row[day], day], problem.fishery_count).astype(
            np.float64
        )

    def pay(self, fishery: int, hauled_t: float) -> float:
        landed = self.price[fishery] * min(hauled_t, self.room_t[fishery])
        return float(landed + FLOOR_PAY * min(hauled_t, self.floor_t[fishery]))

    def worth(self, row: Grid) -> float:
        day = np.flatnonzero(row != AWAY)
        at_sea = self.sea_day and self.sea_day * self.problem.sea_days(self.vessel, row)
        pay = sum(self.pay(fishery, tonnes) for fishery, tonnes in enumerate(self.hauled_t(row).tolist()) if tonnes)
        return float(pay + self.day_gain[row[day], day].sum() + at_sea)

    def overused(self, row: Grid) -> Flags:
        """[fishery]"""
        too_much = (self.hauled_t(row) > self.room_t) & (self.room_t > TOLERANCE_T)
        return np.asarray(too_much | (self.problem.fishery_days(row) > self.limit_days))


def marginal_t(problem: Problem, grid: Grid, vessel: int) -> tuple[Floats, Floats]:
    """[road, day] what the vessel would catch there, and what that would change for those already placed."""
    load = problem.vessels_on_road(grid)
    more = np.minimum(load + 1, problem.capacity)
    placed, day = np.nonzero(np.append(problem.has_crowding, False)[grid])
    road, month = grid[placed, day], problem.month_of[day]
    change_t = problem.day_haul_t(placed, road, month, more[road, day]) - problem.day_haul_t(
        placed, road, month, load[road, day]
    )
    others_t = np.bincount(road.astype(np.int64) * problem.day_count + day, change_t, load.size).reshape(load.shape)
    own_t = problem.day_haul_t(vessel, np.arange(problem.road_count)[:, None], problem.month_of, more)
    return own_t, np.where(load < problem.capacity, others_t, -np.inf)


def pinned_days_only(problem: Problem) -> Grid:
    """A grid with the pinned days alone, so that vessels placed early leave room for them."""
    return np.where(problem.pinned, problem.open.argmax(axis=1), AWAY).astype(np.int16)


def contribution_of(problem: Problem, grid: Grid, vessel: int, limits: Ints) -> Contribution:
    """What the vessel would add to a grid in which its own row is empty, with any quota that can be transferred."""
    own_t, others_t = marginal_t(problem, grid, vessel)
    hauled_t, own = problem.hauled_t(grid), problem.quota_of[vessel]
    over_t, spare_t = problem.quotas.market(hauled_t)
    on_offer_t = np.maximum(spare_t - problem.quotas.spare_t(hauled_t)[own] - over_t, 0.0)
    ground_day = problem.transit_cost[vessel] - problem.day_cost[vessel] - _DAY_COST_T
    return Contribution(
        problem=problem,
        vessel=vessel,
        haul_t=own_t,
        day_gain=others_t * problem.quotas.fishery_price[problem.road_fishery, None].clip(1e-9) + ground_day,
        sea_day=-problem.transit_cost[vessel] - _DAY_COST_T * problem.flexible,
        price=problem.quotas.fishery_price,
        room_t=np.maximum(problem.quotas.cap_t - hauled_t, 0.0)[own] + on_offer_t,
        floor_t=np.maximum(problem.quotas.floor_t - hauled_t, 0.0)[own],
        limit_days=limits,
    )
