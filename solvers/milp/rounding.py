"""Rounds the season LP's mix of years to a plan, with one true year for each vessel."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ...model.problem import AWAY, Floats, Grid, Ints, Problem, sailing_vessels
from ..years.contribution import contribution_of, pinned_days_only
from ..years.within import best_year_within

if TYPE_CHECKING:
    from .columns import ColumnGeneration

_PRESENCE_WEIGHT = 0.2
"""A vessel is drawn this strongly to the days that the LP gave it, beside the LP's duals."""
_CROWDING_WEIGHT = 0.05
"""It is drawn this strongly to the days and roads that are really least crowded."""
_NEGLIGIBLE_DAYS = 2
"""A vessel does not go to a fishery in which its mix has no more days than this."""


def rounded_plan(
    problem: Problem, season: "ColumnGeneration", presence: Floats, wanted: Callable[[], bool]
) -> Grid | None:
    """Give each vessel a true year near its ``presence[vessel, fishery, day]``, in the room that the others have left.

    Give None if some vessel has no year, or if the plan is no longer wanted.
    """
    grid = pinned_days_only(problem)
    for vessel in _placing_order(problem, presence):
        grid[vessel] = AWAY
        fleet_is_full = (sailing_vessels(grid) | problem.must_fish).sum() >= problem.most_vessels
        if fleet_is_full and not problem.must_fish[vessel]:
            continue
        row = _year_near(problem, season, grid, vessel, presence[vessel])
        if row is None or not wanted():
            return None
        grid[vessel] = row
    return grid


def _placing_order(problem: Problem, presence: Floats) -> list[int]:
    """Put first the vessels that must fish, then those that the LP uses; among them the strongest, then the busiest."""
    ground_days = presence.sum(axis=2).sum(axis=1)
    top_rate_t = problem.rate_t.max(axis=(1, 2))
    is_unused = ground_days < 1
    return list(np.lexsort((-ground_days, -top_rate_t, is_unused, ~problem.must_fish)).tolist())  # the last key leads


def _rounded_days(problem: Problem, vessel: int, presence: Floats) -> Ints:
    """[fishery] the days of the vessel's mix, rounded up to whole days and to the shortest stint."""
    days = np.ceil(presence.sum(axis=1) - 1e-3).astype(np.int64)
    days = np.where(days > _NEGLIGIBLE_DAYS, days.clip(problem.calendars[vessel].min_stint_days), 0)
    return np.minimum(days, problem.limit_days[vessel])


def _year_near(problem: Problem, season: "ColumnGeneration", grid: Grid, vessel: int, presence: Floats) -> Grid | None:
    """Find the vessel's best year within the days of its mix or, failing that, within its vessel-days."""
    contribution = contribution_of(problem, grid, vessel, _rounded_days(problem, vessel, presence))
    pricing = season.pricing[vessel]
    day_gain = (
        pricing.ground_day_gain(pricing.day_prices(season.best_duals))
        + _PRESENCE_WEIGHT * problem.rate_t[vessel].max() * presence[problem.road_fishery]
        + _CROWDING_WEIGHT * (contribution.haul_t + contribution.day_gain)
    )
    # The duals already pay for the haul, so the quotas pay nothing more.
    zeros = np.zeros(problem.fishery_count)
    at_duals = replace(contribution, day_gain=day_gain, price=zeros, room_t=zeros, floor_t=zeros)
    row = best_year_within(at_duals)
    if row is None:
        row = best_year_within(replace(at_duals, limit_days=problem.limit_days[vessel]))
    return row
