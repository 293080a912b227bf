"""The problem that every method solves, and how it scores a grid."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..calendar.fit import Stint, fitted
from ..calendar.tables import NEVER, Calendar
from .arrays import AWAY, Flags, Floats, Grid, Ints, spans
from .goals import Goal, Score
from .names import Names
from .quota_value import Quotas


class Outlay(NamedTuple):
    """What one vessel's year takes."""

    cost: float
    days: int
    """The days that the last goal counts: ground days, or with flexible voyages days at sea."""


class _Hauls(NamedTuple):
    """One entry for each ground day of a grid."""

    quota: Ints
    month: Ints
    tonnes: Floats


@dataclass(frozen=True, kw_only=True)
class Problem:
    names: Names
    unit: float
    """One unit of value is a tonne, or for profit this much money: a tonne at the highest price."""
    month_starts: Ints
    """The first day of each month, then the length of the year."""
    factors: Floats
    """The crowding factor by the number of vessels on a road, from 0 up to its capacity."""
    road_fishery: Ints
    has_crowding: Flags
    """[road] false for the road that stands for a fishery without roads."""
    traffic: Ints
    """[road, day] other companies' vessels, up to the capacity."""
    rate_t: Floats
    """[vessel, road, month] tonnes per ground day at factor 1, before ``day_cap_t`` limits them."""
    day_cap_t: Floats
    """[vessel] the most tonnes per ground day."""
    open: Flags
    """[vessel, road, day] whether the vessel may be there."""
    pinned: Flags
    """[vessel, day] whether the vessel must be on the ground. One fishery alone is then open to it."""
    limit_days: Ints
    """[vessel, fishery] its vessel-days, or 0 where it does not go."""
    calendars: tuple[Calendar, ...]
    """There is one for each vessel."""
    quotas: Quotas
    quota_of: Ints
    """[vessel, fishery] the quota that its catch counts against."""
    day_cost: Floats
    """[vessel] the cost of a ground day, in the unit of the quotas' prices."""
    transit_cost: Floats
    """[vessel] the cost of any other day at sea."""
    most_vessels: int
    """No more vessels than this may fish."""
    change_cost: float = 0.0
    """What a road change is charged. The bounds leave it out, so they hold for the value before that charge."""
    flexible: bool = False
    """A voyage may have several stints."""
    whole_months: bool = False
    """Every stint starts and ends on a 1st."""

    @property
    def vessel_count(self) -> int:
        return self.open.shape[0]

    @property
    def road_count(self) -> int:
        return self.open.shape[1]

    @property
    def day_count(self) -> int:
        return self.open.shape[2]

    @property
    def fishery_count(self) -> int:
        return self.quota_of.shape[1]

    @property
    def capacity(self) -> int:
        """No more vessels than this may be on a road."""
        return len(self.factors) - 1

    @property
    def size(self) -> int:
        """Count the open vessel-road-days, which is what the work of most steps grows with."""
        return int(self.open.sum())

    @property
    def for_catch(self) -> bool:
        """Say whether the value is the tonnes landed."""
        has_costs = self.day_cost.any() or self.transit_cost.any()
        return bool((self.quotas.monthly_price == 1).all() and not has_costs)

    @property
    def limits_fleet(self) -> bool:
        """Say whether some of the vessels must stay at home."""
        return self.most_vessels < self.vessel_count

    @cached_property
    def goals(self) -> list[Goal]:
        """List the goals on which two plans can differ."""
        goals = list(Goal)
        if not self.quotas.has_floors:
            goals.remove(Goal.FLOORS)
        if not self.quotas.has_transfers:
            goals.remove(Goal.TRANSFERS)
        return goals

    @cached_property
    def month_of(self) -> Ints:
        """[day] the month that it lies in."""
        return np.repeat(np.arange(12), np.diff(self.month_starts))

    @cached_property
    def roads_of(self) -> list[list[int]]:
        """List the roads of each fishery."""
        return [np.flatnonzero(self.road_fishery == fishery).tolist() for fishery in range(self.fishery_count)]

    @cached_property
    def fisheries_of(self) -> list[list[int]]:
        """List for each vessel the fisheries in which it has an open day."""
        is_ever_open = np.asarray(self.open.any(axis=2))
        return [sorted(set(self.road_fishery[roads].tolist())) for roads in is_ever_open]

    @cached_property
    def vessels_roam(self) -> bool:
        """Say whether a typical vessel has a choice of fisheries, so that who goes where is still to be decided."""
        return sum(map(len, self.fisheries_of)) >= 2 * self.vessel_count

    @cached_property
    def must_fish(self) -> Flags:
        """[vessel] whether it cannot stay away, because it is pinned or must finish a stint."""
        return np.asarray(self.pinned.any(axis=1))

    @cached_property
    def movable(self) -> list[int]:
        """List the vessels that have any day to decide."""
        is_undecided = self.open.any(axis=1) & ~self.pinned
        return np.flatnonzero(is_undecided.any(axis=1)).tolist()

    @cached_property
    def open_all_month(self) -> Flags:
        """[vessel, road, month] whether the vessel may be there on every day."""
        return np.asarray(np.logical_and.reduceat(self.open, self.month_starts[:-1], axis=2))

    def open_spans(self, vessel: int, fishery: int) -> list[tuple[int, int]]:
        """List the runs of days on which some road of the fishery is open to the vessel."""
        return list(spans(np.asarray(self.open[vessel, self.roads_of[fishery]].any(axis=0))))

    def days_of(self, month: int) -> slice:
        return slice(self.month_starts[month], self.month_starts[month + 1])

    def cut_at_months(self, start: int, end: int) -> Iterator[tuple[int, int]]:
        """Cut a span of days at each 1st."""
        firsts = [day for day in self.month_starts.tolist() if start < day < end]
        return pairwise([start, *firsts, end])

    def empty_grid(self) -> Grid:
        return np.full((self.vessel_count, self.day_count), AWAY, dtype=np.int16)

    def holding(self, grid: Grid, free: Flags) -> "Problem":
        """Give the problem with each vessel held to its days in the grid, except where ``free[vessel, fishery]``."""
        is_there = grid[:, None, :] == np.arange(self.road_count)[:, None]
        is_held = ~free[:, self.road_fishery, None]
        pinned = self.pinned | (is_there & is_held).any(axis=1)
        return replace(self, open=np.where(is_held | pinned[:, None, :], is_there, self.open), pinned=pinned)

    def with_quotas(self, **terms: Floats) -> "Problem":
        """Give the problem with some terms of its quotas replaced, such as ``cap_t``."""
        return replace(self, quotas=replace(self.quotas, **terms))  # type: ignore[arg-type]

    def without_floors(self) -> "Problem":
        return self.with_quotas(floor_t=np.zeros(len(self.quotas)))

    def with_free_road_changes(self) -> "Problem":
        return replace(self, change_cost=0.0)

    def fishery_of(self, grid: Grid) -> Ints:
        """Give the grid, or a row of it, with fisheries in place of roads."""
        return np.append(self.road_fishery, AWAY)[grid]

    def stints(self, row: Grid) -> list[Stint]:
        return stints_in(self.fishery_of(row))

    def fishery_days(self, row: Grid) -> Ints:
        """[fishery] the row's ground days there."""
        return np.bincount(self.road_fishery[row[row != AWAY]], minlength=self.fishery_count)

    def keeps_one_road(self, row: Grid) -> bool:
        """Say whether the row has at most one road in each month, as it must without flexible voyages."""
        if self.flexible:
            return True
        road_days = np.flatnonzero(np.append(self.has_crowding, False)[row])
        changes_road = np.diff(row[road_days]) != 0
        same_month = np.diff(self.month_of[road_days]) == 0
        return not (changes_road & same_month).any()

    def allows(self, vessel: int, row: Grid) -> bool:
        """Say whether the row keeps the rules, other vessels aside."""
        ground_days = np.flatnonzero(row != AWAY)
        stints = self.stints(row)
        firsts = set(self.month_starts.tolist())
        starts = {stint.start for stint in stints}
        ends = {stint.end for stint in stints}
        if self.whole_months and not starts | ends <= firsts:
            return False
        new_road_days = {int(day) for day in ground_days[1:] if row[day - 1] != row[day]}
        return bool(
            self.open[vessel, row[ground_days], ground_days].all()
            and (row[self.pinned[vessel]] != AWAY).all()
            and (self.fishery_days(row) <= self.limit_days[vessel]).all()
            and new_road_days <= firsts | starts
            and self.keeps_one_road(row)
            and fitted(self.calendars[vessel], stints)
        )

    def vessels_on_road(self, grid: Grid) -> Ints:
        """[road, day] how many vessels are there, other companies' included, or 0 where they do not crowd."""
        vessel, day = np.nonzero(grid != AWAY)
        road_day = grid[vessel, day].astype(np.int64) * self.day_count + day
        of_the_fleet = np.bincount(road_day, minlength=self.traffic.size).reshape(self.traffic.shape)
        return np.asarray((of_the_fleet + self.traffic) * self.has_crowding[:, None])

    def overfills_a_road(self, grid: Grid) -> bool:
        return bool(self.vessels_on_road(grid).max(initial=0) > self.capacity)

    def day_haul_t(self, vessel: Ints | int, road: Ints | int, month: Ints | int, on_road: Ints | int) -> Floats:
        """Give a ground day's haul with that many vessels on the road. The arguments are broadcast together."""
        factor = np.where(self.has_crowding[road], self.factors[on_road], 1.0)
        return np.asarray(np.minimum(self.day_cap_t[vessel], self.rate_t[vessel, road, month] * factor))

    def best_day_haul_t(self, vessel: int) -> Floats:
        """[road, day] the vessel's haul at the best factor that other companies' vessels leave possible."""
        best_by_traffic = [traffic + 1 + self.factors[traffic + 1 :].argmax() for traffic in range(self.capacity)]
        on_road = np.array([*best_by_traffic, 0])[self.traffic]  # on a full road it hauls nothing
        return self.day_haul_t(vessel, np.arange(self.road_count)[:, None], self.month_of, on_road)

    def _hauls(self, grid: Grid) -> _Hauls:
        vessel, day = np.nonzero(grid != AWAY)
        road = grid[vessel, day]
        month = self.month_of[day]
        tonnes = self.day_haul_t(vessel, road, month, self.vessels_on_road(grid)[road, day])
        return _Hauls(self.quota_of[vessel, self.road_fishery[road]], month, tonnes)

    def hauled_t(self, grid: Grid) -> Floats:
        """[quota] the year's catch before the cut-off."""
        hauls = self._hauls(grid)
        return np.bincount(hauls.quota, hauls.tonnes, len(self.quotas)).astype(np.float64)

    def add_up_by_month(self, quota: Ints, month: Ints, tonnes: Floats) -> Floats:
        """[month, quota] the sum of the days' hauls, each of which is given with its quota and its month."""
        count = len(self.quotas)
        return np.bincount(month * count + quota, tonnes, 12 * count).reshape(12, count).astype(np.float64)

    def monthly_hauls_t(self, grid: Grid) -> Floats:
        """[month, quota] the catch before the cut-off."""
        return self.add_up_by_month(*self._hauls(grid))

    @cached_property
    def _last_sea_days(self) -> dict[int, tuple[bytes, int]]:
        """Keep for each vessel the row last asked about, and the answer. Most rows outlast a change of plan."""
        return {}

    def sea_days(self, vessel: int, row: Grid) -> int:
        """Count the days of the voyages that the row's stints take, or give NEVER if no year fits round them."""
        last_row, sea_days = self._last_sea_days.get(vessel, (b"", NEVER))
        if last_row != row.tobytes():
            fit = fitted(self.calendars[vessel], self.stints(row))
            sea_days = fit.sea_days if fit else NEVER
            self._last_sea_days[vessel] = row.tobytes(), sea_days
        return sea_days

    def outlay(self, vessel: int, row: Grid) -> Outlay:
        ground_days = int(np.count_nonzero(row != AWAY))
        sea_days = ground_days
        if self.flexible or self.transit_cost[vessel]:  # or else transit counts for nothing, and fitting it takes time
            sea_days = self.sea_days(vessel, row)
        cost = self.day_cost[vessel] * ground_days + self.transit_cost[vessel] * (sea_days - ground_days)
        return Outlay(float(cost), sea_days if self.flexible else ground_days)

    def score(self, grid: Grid) -> Score:
        """Score a grid, in order to choose between grids. What a user sees comes from the replay instead."""
        outlays = [self.outlay(vessel, row) for vessel, row in enumerate(grid)]
        cost = sum(outlay.cost for outlay in outlays)
        if self.change_cost:
            cost += self.change_cost * self.road_changes(grid)
        days = sum(outlay.days for outlay in outlays)
        score = self.quotas.score(self.monthly_hauls_t(grid))
        return score._replace(value=score.value - cost, days=-float(days))

    def stints_and_road_changes(self, grid: Grid) -> int:
        """Count the orders that captains are given in a grid or a row: one for each stint and each road change."""
        differs_from_day_before = np.diff(grid, prepend=AWAY) != 0
        return int((differs_from_day_before & (grid != AWAY)).sum())

    def road_changes(self, grid: Grid) -> int:
        """Count the days on which a vessel takes another road within a stint."""
        changes_road = np.diff(grid) != 0
        keeps_fishery = np.diff(self.fishery_of(grid)) == 0
        return int((changes_road & keeps_fishery).sum())


def stints_in(fisheries: Ints) -> list[Stint]:
    """List the runs in a row that holds a fishery, or AWAY, for each day."""
    edges = [0, *(np.flatnonzero(np.diff(fisheries)) + 1).tolist(), len(fisheries)]
    return [Stint(int(fisheries[start]), start, end) for start, end in pairwise(edges) if fisheries[start] != AWAY]
