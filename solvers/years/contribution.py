"""Work out what one vessel would add to a plan, day by day."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...model.problem import AWAY, Flags, Floats, Grid, Ints, Problem
from ...model.rules.replay import TOLERANCE_T
from .path_tables import IMPOSSIBLE

FLOOR_PAY = 100.0
"""A tonne under a floor earns this much extra, where any other tonne is worth 1 at most."""
_DAY_COST_T = 1e-6
"""Each day is charged this, to break ties in favour of fewer days."""


@dataclass(frozen=True, kw_only=True)
class Contribution:
    """What any year of one vessel would add to a plan: pay for its hauls, plus a gain for each of its days."""

    problem: Problem
    vessel: int
    haul_t: Floats
    """[road, day] what the vessel would haul there."""
    day_gain: Floats
    """[road, day] what a day is worth apart from its haul; minus infinity where the vessel is not to be."""
    sea_day_gain: float = 0.0
    """Each day at sea gains this on top, fishing or not."""
    price: Floats
    """[fishery] what a tonne earns, up to ``room_t``."""
    room_t: Floats
    """[fishery] the quota that is left for the vessel."""
    floor_t: Floats
    """[fishery] the tonnes that earn FLOOR_PAY as well."""
    limit_days: Ints
    """[fishery] the most ground days that it may have."""

    @cached_property
    def gain(self) -> Floats:
        """[road, day] the whole gain of a ground day, as long as no limit is reached."""
        road_fishery = self.problem.road_fishery
        price = np.where(self.room_t > TOLERANCE_T, self.price, 0.0)
        floor_pay = np.where(self.floor_t > TOLERANCE_T, FLOOR_PAY, 0.0)
        gain = self.haul_t * (price + floor_pay)[road_fishery, None] + self.day_gain
        return np.where(self.limit_days[road_fishery, None] > 0, gain, IMPOSSIBLE)

    def hauled_t(self, row: Grid) -> Floats:
        """[fishery] the row's haul before the cut-off."""
        days = np.flatnonzero(row != AWAY)
        roads = row[days]
        hauled_t = np.bincount(self.problem.road_fishery[roads], self.haul_t[roads, days], self.problem.fishery_count)
        return hauled_t.astype(np.float64)

    def pay(self, fishery: int, hauled_t: float) -> float:
        """Give what a year's haul in the fishery earns under the cap and under the floor."""
        landed_t = min(hauled_t, self.room_t[fishery])
        within_floor_t = min(hauled_t, self.floor_t[fishery])
        return float(self.price[fishery] * landed_t + FLOOR_PAY * within_floor_t)

    def worth(self, row: Grid) -> float:
        """Give what the row adds to the plan, with its hauls cut off at the quota that is left."""
        days = np.flatnonzero(row != AWAY)
        pay = sum(self.pay(fishery, tonnes) for fishery, tonnes in enumerate(self.hauled_t(row).tolist()) if tonnes)
        worth = pay + self.day_gain[row[days], days].sum()
        if self.sea_day_gain:
            worth += self.sea_day_gain * self.problem.sea_days(self.vessel, row)
        return float(worth)

    def overused(self, row: Grid) -> Flags:
        """[fishery] whether the row has too many days there, or counts on pay for more than the quota that is left."""
        over_quota = (self.hauled_t(row) > self.room_t) & (self.room_t > TOLERANCE_T)
        return np.asarray(over_quota | (self.problem.fishery_days(row) > self.limit_days))


class _MarginalHauls(NamedTuple):
    """What one more vessel on a road would change."""

    newcomer_t: Floats
    """[road, day] what it would haul."""
    others_t: Floats
    """[road, day] the change in the haul of those already there; minus infinity where the road is full."""


def _marginal_hauls(problem: Problem, grid: Grid, vessel: int) -> _MarginalHauls:
    on_road = problem.vessels_on_road(grid)
    with_newcomer = np.minimum(on_road + 1, problem.capacity)
    every_road = np.arange(problem.road_count)[:, None]
    newcomer_t = problem.day_haul_t(vessel, every_road, problem.month_of, with_newcomer)

    # These have an entry for each day that another vessel spends on a road with crowding.
    other, day = np.nonzero(np.append(problem.has_crowding, False)[grid])
    road = grid[other, day]
    month = problem.month_of[day]
    before_t = problem.day_haul_t(other, road, month, on_road[road, day])
    after_t = problem.day_haul_t(other, road, month, with_newcomer[road, day])
    road_day = road.astype(np.int64) * problem.day_count + day
    others_t = np.bincount(road_day, after_t - before_t, on_road.size).reshape(on_road.shape)
    return _MarginalHauls(newcomer_t, np.where(on_road < problem.capacity, others_t, IMPOSSIBLE))


def pinned_days_only(problem: Problem) -> Grid:
    """Give a grid with the pinned days alone, so that vessels placed early leave room for them."""
    first_open_road = problem.open.argmax(axis=1)
    return np.where(problem.pinned, first_open_road, AWAY).astype(np.int16)


def contribution_of(problem: Problem, grid: Grid, vessel: int, limits: Ints) -> Contribution:
    """Work out what the vessel would add to a grid in which its row is empty, within ``limits[fishery]`` days.

    Its room is what is left of its owner's caps, plus any quota that other owners can still transfer.
    """
    quotas = problem.quotas
    its_quotas = problem.quota_of[vessel]
    hauled_t = problem.hauled_t(grid)
    market = quotas.market(hauled_t)
    offered_by_others_t = market.offered_t - quotas.spare_t(hauled_t)[its_quotas]
    transferable_t = np.maximum(offered_by_others_t - market.wanted_t, 0.0)

    hauls = _marginal_hauls(problem, grid, vessel)
    # The price is kept above 0, since minus infinity times 0 is not a number.
    crowding_gain = hauls.others_t * quotas.fishery_price[problem.road_fishery, None].clip(1e-9)
    # Every day at sea is charged as transit, so a ground day gets that back and pays its own cost.
    ground_day = problem.transit_cost[vessel] - problem.day_cost[vessel] - _DAY_COST_T
    sea_day_gain = -problem.transit_cost[vessel]
    if problem.flexible:
        sea_day_gain -= _DAY_COST_T
    return Contribution(
        problem=problem,
        vessel=vessel,
        haul_t=hauls.newcomer_t,
        day_gain=crowding_gain + ground_day,
        sea_day_gain=sea_day_gain,
        price=quotas.fishery_price,
        room_t=np.maximum(quotas.cap_t - hauled_t, 0.0)[its_quotas] + transferable_t,
        floor_t=np.maximum(quotas.floor_t - hauled_t, 0.0)[its_quotas],
        limit_days=limits,
    )
