"""A case as arrays, the form in which every method works on it.

Days count from 0 on 1 January, months from 0, and a span of days is ``start <= day < end``. Vessels, fisheries, roads
and quotas are indices. A *grid* is a plan: ``grid[vessel, day]`` holds the road, or ``AWAY``.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .calendar.fit import Stint, fitted
from .calendar.tables import NEVER, Calendar
from .rules.replay import TOLERANCE_T

Floats = NDArray[np.float64]
Ints = NDArray[Any]
Flags = NDArray[np.bool_]
Grid = NDArray[np.int16]

AWAY = -1


class Goal(IntEnum):
    """What makes one plan better than another, in order. A score holds one figure for each, and more is better."""

    FLOORS = 0
    """Tonnes caught within the floors."""
    VALUE = 1
    """The catch, or the margin when there are prices and costs; less ``change_cost`` for each road change."""
    TRANSFERS = 2
    """Minus the tonnes of catch that need another owner's quota."""
    DAYS = 3
    """Minus the ground days; with flexible voyages, the days at sea."""


Score = tuple[float, ...]


def beats(score: Score, other: Score) -> bool:
    for own, theirs in zip(score, other, strict=True):
        if abs(own - theirs) > TOLERANCE_T:
            return own > theirs
    return False


@dataclass(frozen=True, kw_only=True)
class Problem:
    month_starts: Ints
    """The first day of each month, then the length of the year."""
    factors: Floats
    """By number of vessels on the road, from 0 up to its capacity."""
    road_fishery: Ints
    crowds: Flags
    """[road] false for the one that stands for a fishery without roads."""
    traffic: Ints
    """[road, day] other companies' vessels, up to the capacity."""
    rate_t: Floats
    """[vessel, road, month] tonnes per ground day at factor 1, but for ``day_cap_t``."""
    day_cap_t: Floats
    """[vessel] the most tonnes per ground day."""
    open: Flags
    """[vessel, road, day] whether the vessel may be there."""
    pinned: Flags
    """[vessel, day] whether it must be on the ground; one fishery alone is then open to it."""
    limit_days: Ints
    """[vessel, fishery]; 0 where the vessel does not go."""
    calendars: tuple[Calendar, ...]
    """By vessel."""
    quota: Ints
    """[vessel, fishery] the quota that its catch counts against."""
    quota_fishery: Ints
    cap_t: Floats
    """[quota] the catch at which hauling stops."""
    floor_t: Floats
    """[quota] the catch that comes before all else."""
    keep_t: Floats
    """[quota] the part of the cap that stays with its owner; the rest may be transferred."""
    price: Floats
    """[quota] the value of a tonne landed, at most 1."""
    day_cost: Floats
    """[vessel] the cost of a ground day, in the unit of the price."""
    transit_cost: Floats
    """[vessel] the cost of any other day at sea."""
    most_vessels: int
    """How many vessels may fish."""
    change_cost: float = 0.0
    """Of a road change, in the unit of the price. The bounds leave it out, so they hold for the value before it."""
    flexible: bool = False
    whole_months: bool = False

    @property
    def vessels(self) -> int:
        return self.open.shape[0]

    @property
    def roads(self) -> int:
        return self.open.shape[1]

    @property
    def days(self) -> int:
        return self.open.shape[2]

    @property
    def fisheries(self) -> int:
        return self.quota.shape[1]

    @property
    def capacity(self) -> int:
        return len(self.factors) - 1

    @property
    def for_catch(self) -> bool:
        """Whether the value is the tonnes landed."""
        return bool((self.price == 1).all() and not (self.day_cost.any() or self.transit_cost.any()))

    @cached_property
    def goals(self) -> list[Goal]:
        """Those on which two plans can differ."""
        absent = {Goal.FLOORS: not self.floor_t.any(), Goal.TRANSFERS: not (self.keep_t < self.cap_t).any()}
        return [goal for goal in Goal if not absent.get(goal)]

    @cached_property
    def month_of(self) -> Ints:
        return np.repeat(np.arange(12), np.diff(self.month_starts))

    @cached_property
    def roads_of(self) -> list[list[int]]:
        return [np.flatnonzero(self.road_fishery == fishery).tolist() for fishery in range(self.fisheries)]

    @cached_property
    def fisheries_of(self) -> list[list[int]]:
        """Those in which each vessel has an open day."""
        return [sorted(set(self.road_fishery[roads].tolist())) for roads in np.asarray(self.open.any(axis=2))]

    @cached_property
    def fishery_price(self) -> Floats:
        prices = np.zeros(self.fisheries)
        prices[self.quota_fishery] = self.price
        return prices

    @cached_property
    def obliged(self) -> Flags:
        """[vessel] whether it cannot stay away: it is pinned, or must finish a stint."""
        return np.asarray(self.pinned.any(axis=1))

    @cached_property
    def movable(self) -> list[int]:
        """The vessels with any day to decide."""
        return np.flatnonzero((self.open.any(axis=1) & ~self.pinned).any(axis=1)).tolist()

    def seasons(self, vessel: int, fishery: int) -> list[tuple[int, int]]:
        """The runs of days on which some road of the fishery is open to the vessel."""
        return list(spans(np.asarray(self.open[vessel, self.roads_of[fishery]].any(axis=0))))

    def days_of(self, month: int) -> slice:
        return slice(self.month_starts[month], self.month_starts[month + 1])

    def by_month(self, start: int, end: int) -> Iterator[tuple[int, int]]:
        """A span cut at each 1st."""
        return pairwise([start, *(day for day in self.month_starts.tolist() if start < day < end), end])

    def empty_grid(self) -> Grid:
        return np.full((self.vessels, self.days), AWAY, dtype=np.int16)

    def holding(self, grid: Grid, free: Flags) -> "Problem":
        """The problem with each vessel held to its days in the grid, except where ``free[vessel, fishery]``."""
        there = grid[:, None, :] == np.arange(self.roads)[:, None]
        held = ~free[:, self.road_fishery, None]
        pinned = self.pinned | (there & held).any(axis=1)
        return replace(self, open=np.where(held | pinned[:, None, :], there, self.open), pinned=pinned)

    def without_floors(self) -> "Problem":
        return replace(self, floor_t=np.zeros_like(self.floor_t))

    def fishery_of(self, grid: Grid) -> Ints:
        """The grid, or a row of it, with fisheries in place of roads."""
        return np.append(self.road_fishery, AWAY)[grid]

    def stints(self, row: Grid) -> list[Stint]:
        """The stints in one vessel's row of a grid."""
        return stints_in(self.fishery_of(row))

    def fishery_days(self, row: Grid) -> Ints:
        return np.bincount(self.road_fishery[row[row != AWAY]], minlength=self.fisheries)

    def keeps_one_road(self, row: Grid) -> bool:
        """In each month, as a vessel must without flexible voyages."""
        day = np.flatnonzero(np.append(self.crowds, False)[row])
        return self.flexible or not (np.diff(row[day]).astype(bool) & ~np.diff(self.month_of[day]).astype(bool)).any()

    def allows(self, vessel: int, row: Grid) -> bool:
        """Whether the row keeps the rules, other vessels aside."""
        day, stints = np.flatnonzero(row != AWAY), self.stints(row)
        firsts, starts = set(self.month_starts.tolist()), {stint.start for stint in stints}
        changes = {int(d) for d in day[1:] if row[d - 1] != row[d]}
        return bool(
            self.open[vessel, row[day], day].all()
            and (row[self.pinned[vessel]] != AWAY).all()
            and (self.fishery_days(row) <= self.limit_days[vessel]).all()
            and changes <= firsts | starts
            and self.keeps_one_road(row)
            and not (self.whole_months and {edge for stint in stints for edge in stint[1:]} - firsts)
            and fitted(self.calendars[vessel], stints)
        )

    def load(self, grid: Grid) -> Ints:
        """[road, day] how many vessels are there, others' included; 0 where they do not crowd."""
        vessel, day = np.nonzero(grid != AWAY)
        cell = grid[vessel, day].astype(np.int64) * self.days + day
        own = np.bincount(cell, minlength=self.roads * self.days).reshape(self.roads, self.days)
        return np.asarray((own + self.traffic) * self.crowds[:, None])

    def day_t(self, vessel: Ints | int, road: Ints | int, month: Ints | int, load: Ints | int) -> Floats:
        """A ground day's haul with that many vessels on the road. The arguments are broadcast together."""
        factor = np.where(self.crowds[road], self.factors[load], 1.0)
        return np.asarray(np.minimum(self.day_cap_t[vessel], self.rate_t[vessel, road, month] * factor))

    def best_day_t(self, vessel: int) -> Floats:
        """[road, day] its haul at the best factor that others' vessels leave possible."""
        best = np.array([load + 1 + self.factors[load + 1 :].argmax() for load in range(self.capacity)] + [0])
        return self.day_t(vessel, np.arange(self.roads)[:, None], self.month_of, best[self.traffic])

    def hauled_t(self, grid: Grid) -> Floats:
        """[quota] the catch before the cut-off."""
        vessel, day = np.nonzero(grid != AWAY)
        road = grid[vessel, day]
        tonnes = self.day_t(vessel, road, self.month_of[day], self.load(grid)[road, day])
        return np.bincount(self.quota[vessel, self.road_fishery[road]], tonnes, len(self.cap_t)).astype(np.float64)

    def spare_t(self, hauled_t: Floats) -> Floats:
        """[quota] the cap that its owner leaves unused and will give up."""
        return self.cap_t - np.clip(hauled_t, self.keep_t, self.cap_t)

    def over_and_spare_t(self, hauled_t: Floats) -> list[Floats]:
        """[fishery] the haul over the caps, and the spare cap."""
        over_t = np.maximum(hauled_t - self.cap_t, 0.0)
        spare_t = self.spare_t(hauled_t)
        return [np.bincount(self.quota_fishery, t, self.fisheries).astype(np.float64) for t in (over_t, spare_t)]

    def landed_t(self, hauled_t: Floats) -> Floats:
        """[quota] the catch after the cut-off. Owners over their cap share the transferred quota in proportion."""
        over_t, spare_t = self.over_and_spare_t(hauled_t)
        share = np.divide(np.minimum(over_t, spare_t), over_t, out=np.zeros(self.fisheries), where=over_t > 0)
        return np.minimum(hauled_t, self.cap_t) + share[self.quota_fishery] * np.maximum(hauled_t - self.cap_t, 0.0)

    @cached_property
    def _last_fitted(self) -> dict[int, tuple[bytes, int]]:
        return {}

    def sea_days(self, vessel: int, row: Grid) -> int:
        """Of the voyages that the row's stints take."""
        if self._last_fitted.get(vessel, (b"",))[0] != (key := row.tobytes()):
            fit = fitted(self.calendars[vessel], self.stints(row))
            self._last_fitted[vessel] = key, fit.sea_days if fit else NEVER
        return self._last_fitted[vessel][1]

    def effort(self, vessel: int, row: Grid) -> tuple[float, int]:
        """The row's cost, and the days that the last goal counts."""
        ground_days = int(np.count_nonzero(row != AWAY))
        sea_days = self.sea_days(vessel, row) if self.flexible or self.transit_cost[vessel] else ground_days
        cost = self.day_cost[vessel] * ground_days + self.transit_cost[vessel] * (sea_days - ground_days)
        return float(cost), sea_days if self.flexible else ground_days

    def score_of(self, hauled_t: Floats, cost: float = 0.0, days: float = 0.0) -> Score:
        transferred_t = np.minimum(*self.over_and_spare_t(hauled_t))
        value = self.price @ np.minimum(hauled_t, self.cap_t) + self.fishery_price @ transferred_t - cost
        floors_t = np.minimum(hauled_t, self.floor_t).sum()
        return float(floors_t), float(value), -float(transferred_t.sum()), -float(days)

    def score(self, grid: Grid) -> Score:
        """For choosing between grids. What a user sees comes from the replay instead."""
        cost, days = np.sum([(0.0, 0), *(self.effort(v, row) for v, row in enumerate(grid))], axis=0)
        changes_cost = self.change_cost and self.change_cost * self.road_changes(grid)
        return self.score_of(self.hauled_t(grid), cost + changes_cost, days)

    def changes(self, grid: Grid) -> int:
        """Stints and road changes together, in a grid or a row."""
        return int((np.diff(grid, prepend=AWAY).astype(bool) & (grid != AWAY)).sum())

    def road_changes(self, grid: Grid) -> int:
        return int((np.diff(grid).astype(bool) & ~np.diff(self.fishery_of(grid)).astype(bool)).sum())


def stints_in(fisheries: Ints) -> list[Stint]:
    """The runs in a row of fisheries."""
    edges = [0, *(np.flatnonzero(np.diff(fisheries)) + 1).tolist(), len(fisheries)]
    return [Stint(int(fisheries[start]), start, end) for start, end in pairwise(edges) if fisheries[start] != AWAY]


def spans(flags: Flags) -> Iterator[tuple[int, int]]:
    """Start and end of each run of true values."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return zip(edges[::2], edges[1::2], strict=True)
