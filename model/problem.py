"""A case as arrays, the form in which every method works on it.

Days count from 0 on 1 January, months from 0, and a span of days is ``start <= day < end``. Vessels, zones, roads and
quotas are indices. A *grid* is a plan: ``grid[vessel, day]`` holds the road, or ``AWAY``.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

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
    """The catch, or the margin when there are prices and costs."""
    TRANSFERS = 2
    """Minus the tonnes of catch that need another owner's quota."""
    DAYS = 3
    """Minus the ground days."""


Score = tuple[float, ...]


def beats(score: Score, other: Score) -> bool:
    for own, theirs in zip(score, other, strict=True):
        if abs(own - theirs) > TOLERANCE_T:
            return own > theirs
    return False


class Window(NamedTuple):
    """When a stint in one zone may lie."""

    first_start: int
    last_start: int
    last_end: int
    shortest: int
    longest: int


class Pattern(NamedTuple):
    """One shape that a vessel's year may take under rule 3."""

    slots: tuple[dict[int, Window], ...]
    """For each of its stints in order, the window by zone."""
    ashore_days: int = 0
    """Days between the two voyages."""


class Stint(NamedTuple):
    zone: int
    start: int
    end: int


@dataclass(frozen=True, kw_only=True)
class Problem:
    month_starts: Ints
    """The first day of each month, then the length of the year."""
    factors: Floats
    """By number of vessels on the road, from 0 up to its capacity."""
    road_zone: Ints
    rate_t: Floats
    """[vessel, road, month] tonnes per ground day at factor 1."""
    open: Flags
    """[vessel, road, day] whether the vessel may be there."""
    pinned: Flags
    """[vessel, day] whether it must be on the ground; one road alone is then open to it."""
    transit_days: Ints
    """[vessel, zone]"""
    limit_days: Ints
    """[vessel, zone]; 0 where the vessel does not go."""
    quota: Ints
    """[vessel, zone] the quota that its catch counts against."""
    cap_t: Floats
    """[quota] the catch at which hauling stops."""
    patterns: tuple[tuple[Pattern, ...], ...]
    """By vessel."""
    quota_zone: Ints
    floor_t: Floats
    """[quota] the catch that comes before all else."""
    keep_t: Floats
    """[quota] the part of the cap that stays with its owner; the rest may be transferred."""
    price: Floats
    """[quota] the value of a tonne landed, at most 1."""
    day_cost: Floats
    """[vessel] the cost of a ground day, in the unit of the price."""
    voyage_cost: Floats
    """[vessel, zone] the cost of the transit out and home."""
    most_vessels: int
    """How many vessels may fish."""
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
    def zones(self) -> int:
        return self.quota.shape[1]

    @property
    def capacity(self) -> int:
        return len(self.factors) - 1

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
        return [np.flatnonzero(self.road_zone == zone).tolist() for zone in range(self.zones)]

    @cached_property
    def zones_of(self) -> list[list[int]]:
        """The zones in which each vessel has a window."""
        return [sorted({z for pattern in own for slot in pattern.slots for z in slot}) for own in self.patterns]

    @cached_property
    def obliged(self) -> Flags:
        """[vessel] whether it cannot stay away: it is pinned, or must finish a stint."""
        return self.pinned.any(axis=1) | np.array([all(p.slots for p in own) for own in self.patterns], dtype=bool)

    @cached_property
    def movable(self) -> list[int]:
        """The vessels with any day to decide."""
        undecided = (self.open.any(axis=1) & ~self.pinned).sum(axis=1)
        return [v for v, zones in enumerate(self.zones_of) if zones and undecided[v]]

    def gap_days(self, vessel: int, pattern: Pattern, first_zone: int, second_zone: int) -> int:
        """Least days between two stints. Without both transits, only a day ashore shows where a voyage ends."""
        home, out = self.transit_days[vessel, [first_zone, second_zone]].tolist()
        return int(home + max(pattern.ashore_days, home * out == 0) + out)

    def windows(self, vessel: int, zone: int, slot: int | None = None) -> list[Window]:
        """The vessel's windows in the zone over all its patterns, for one stint or either."""
        return [
            s[zone] for p in self.patterns[vessel] for j, s in enumerate(p.slots) if zone in s and slot in (j, None)
        ]

    def days_of(self, month: int) -> slice:
        return slice(self.month_starts[month], self.month_starts[month + 1])

    def by_month(self, start: int, end: int) -> Iterator[tuple[int, int]]:
        """A span cut at each 1st."""
        return pairwise([start, *(day for day in self.month_starts.tolist() if start < day < end), end])

    def empty_grid(self) -> Grid:
        return np.full((self.vessels, self.days), AWAY, dtype=np.int16)

    def holding(self, grid: Grid, free: Flags) -> "Problem":
        """The problem with each vessel held to its days in the grid, except where ``free[vessel, zone]``."""
        there = grid[:, None, :] == np.arange(self.roads)[:, None]
        held = ~free[:, self.road_zone, None]
        pinned = self.pinned | (there & held).any(axis=1)
        return replace(self, open=np.where(held | pinned[:, None, :], there, self.open), pinned=pinned)

    def stints(self, row: Grid) -> list[Stint]:
        """The stints in one vessel's row of a grid."""
        return [Stint(int(self.road_zone[row[start]]), start, end) for start, end in spans(row != AWAY)]

    def load(self, grid: Grid) -> Ints:
        """[road, day] how many vessels are there."""
        vessel, day = np.nonzero(grid != AWAY)
        cell = grid[vessel, day].astype(np.int64) * self.days + day
        return np.bincount(cell, minlength=self.roads * self.days).reshape(self.roads, self.days)

    def hauled_t(self, grid: Grid) -> Floats:
        """[quota] the catch before the cut-off."""
        vessel, day = np.nonzero(grid != AWAY)
        road = grid[vessel, day]
        tonnes = self.rate_t[vessel, road, self.month_of[day]] * self.factors[self.load(grid)[road, day]]
        return np.bincount(self.quota[vessel, self.road_zone[road]], tonnes, len(self.cap_t)).astype(np.float64)

    def spare_t(self, hauled_t: Floats) -> Floats:
        """[quota] the cap that its owner leaves unused and will give up."""
        return self.cap_t - np.clip(hauled_t, self.keep_t, self.cap_t)

    def over_and_spare_t(self, hauled_t: Floats) -> list[Floats]:
        """[zone] the haul over the caps, and the spare cap."""
        over_t = np.maximum(hauled_t - self.cap_t, 0.0)
        spare_t = self.spare_t(hauled_t)
        return [np.bincount(self.quota_zone, t, self.zones).astype(np.float64) for t in (over_t, spare_t)]

    def landed_t(self, hauled_t: Floats) -> Floats:
        """[quota] the catch after the cut-off. Owners over their cap share the transferred quota in proportion."""
        over_t, spare_t = self.over_and_spare_t(hauled_t)
        share = np.divide(np.minimum(over_t, spare_t), over_t, out=np.zeros(self.zones), where=over_t > 0)
        return np.minimum(hauled_t, self.cap_t) + share[self.quota_zone] * np.maximum(hauled_t - self.cap_t, 0.0)

    @cached_property
    def zone_price(self) -> Floats:
        prices = np.zeros(self.zones)
        prices[self.quota_zone] = self.price
        return prices

    def cost(self, grid: Grid) -> float:
        there = grid != AWAY
        vessel, day = np.nonzero(there & ~np.pad(there, ((0, 0), (1, 0)))[:, :-1])
        return float(
            self.day_cost @ there.sum(axis=1) + self.voyage_cost[vessel, self.road_zone[grid[vessel, day]]].sum()
        )

    def score(self, grid: Grid) -> Score:
        """For choosing between grids. What a user sees comes from the replay instead."""
        hauled_t = self.hauled_t(grid)
        transferred_t = np.minimum(*self.over_and_spare_t(hauled_t))
        value = self.price @ np.minimum(hauled_t, self.cap_t) + self.zone_price @ transferred_t - self.cost(grid)
        floors_t = np.minimum(hauled_t, self.floor_t).sum()
        return float(floors_t), float(value), -float(transferred_t.sum()), -float((grid != AWAY).sum())


def spans(flags: Flags) -> Iterator[tuple[int, int]]:
    """Start and end of each run of true values."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return zip(edges[::2], edges[1::2], strict=True)
