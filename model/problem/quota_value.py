"""What a quota's hauls are worth: hauls by month in, value out.

This is the solvers' one statement of it. A problem scores its plans with it, the MILPs write their rows from its tiers,
and the search calls its functions compiled. The replay keeps a statement of its own, since it is the judge.

A quota's value is a sum of *tiers*. A tier takes the hauls in the order of their months until it reaches its limit, and
pays for each tonne that it takes towards one goal. The cap is such a tier, and so is the floor.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .arrays import Floats, Ints
from .goals import Goal, Score

# Each function below takes one quota's numbers, as the compiled search does, or arrays with all the quotas at once.


def tier_value(hauls_t: Any, limit_t: Any, pay: Any, seasons: int) -> Any:
    """Add up what a tier pays. ``hauls_t`` and ``pay`` are by price season, and the limit cuts off the last tonnes."""
    value = 0.0 * limit_t
    room_t = limit_t
    for season in range(seasons):
        taken_t = np.minimum(hauls_t[season], room_t)
        value = value + pay[season] * taken_t
        room_t = room_t - taken_t
    return value


def over_cap_t(hauled_t: Any, cap_t: Any) -> Any:
    """Give the part of the haul that only another owner's quota could land."""
    return np.maximum(hauled_t - cap_t, 0.0)


def spare_cap_t(hauled_t: Any, cap_t: Any, keep_t: Any) -> Any:
    """Give the part of the cap that its owner leaves unused and is willing to transfer."""
    return np.maximum(cap_t - np.maximum(hauled_t, keep_t), 0.0)


class Tier(NamedTuple):
    name: str
    """The MILPs call the tonnes in the tier by this name."""
    goal: Goal
    limit_t: Floats
    """[quota]"""
    pay: Floats
    """[price season, quota] what each tonne within the limit adds to the goal."""


class Market(NamedTuple):
    """The two sides of the transfers in each fishery."""

    wanted_t: Floats
    """[fishery] the haul over the caps."""
    offered_t: Floats
    """[fishery] the spare cap."""

    @property
    def transferred_t(self) -> Floats:
        return np.minimum(self.wanted_t, self.offered_t)


@dataclass(frozen=True, kw_only=True)
class Quotas:
    """The terms of all the quotas of a problem. Each array has the quota as its last axis."""

    fishery: Ints
    fishery_count: int
    cap_t: Floats
    """Hauling stops at this catch."""
    floor_t: Floats
    """This much of the catch comes before all else."""
    keep_t: Floats
    """This part of the cap stays with its owner. The rest may be transferred."""
    monthly_price: Floats
    """[month, quota] the value of a tonne landed. The unit is chosen so that no price is over 1."""

    def __len__(self) -> int:
        return len(self.cap_t)

    @cached_property
    def tiers(self) -> tuple[Tier, ...]:
        """A new term of the value is one more entry here."""
        prices = self.monthly_price[self._first_months]
        tiers = [Tier("landed", Goal.VALUE, self.cap_t, prices)]
        if self.has_floors:
            tiers.append(Tier("within_floor", Goal.FLOORS, self.floor_t, np.ones_like(prices)))
        return tuple(tiers)

    @cached_property
    def season_of(self) -> Ints:
        """[month] its *price season*: a run of months in which no price changes. With flat prices there is one.

        The months of a season are alike to every tier, so the MILPs and the search keep one haul for each season.
        """
        price_changes = np.diff(self.monthly_price, axis=0).any(axis=1)
        return np.append(0, price_changes.cumsum())

    @cached_property
    def _first_months(self) -> Ints:
        return np.flatnonzero(np.diff(self.season_of, prepend=-1))

    @property
    def season_count(self) -> int:
        return len(self._first_months)

    @cached_property
    def best_price(self) -> Floats:
        """[quota] the price of its best month. No tonne is worth more, so estimates and bounds use it."""
        return np.asarray(self.monthly_price.max(axis=0))

    @cached_property
    def fishery_price(self) -> Floats:
        """[fishery] the best price of its quotas, which all have the same."""
        prices = np.zeros(self.fishery_count)
        prices[self.fishery] = self.best_price
        return prices

    @property
    def has_floors(self) -> bool:
        return bool(self.floor_t.any())

    @cached_property
    def has_transfers(self) -> bool:
        return bool((self.keep_t < self.cap_t).any())

    def most(self, goal: Goal) -> float:
        """Give what the goal would reach if every tier were filled in its best month. No plan scores more."""
        return float(sum(tier.pay.max(axis=0) @ tier.limit_t for tier in self.tiers if tier.goal == goal))

    def only(self, quotas: Ints, fisheries: list[int]) -> "Quotas":
        """Keep some of the quotas, and number their fisheries by their places in ``fisheries``."""
        return replace(
            self,
            fishery=np.searchsorted(fisheries, self.fishery[quotas]),
            fishery_count=len(fisheries),
            cap_t=self.cap_t[quotas],
            floor_t=self.floor_t[quotas],
            keep_t=self.keep_t[quotas],
            monthly_price=self.monthly_price[:, quotas],
        )

    def by_season(self, monthly_hauls_t: Floats) -> Floats:
        """Add up ``monthly_hauls_t[month, quota]`` to [price season, quota]."""
        return np.add.reduceat(monthly_hauls_t, self._first_months, axis=0)

    def spare_t(self, hauled_t: Floats) -> Floats:
        """[quota] the cap that its owner leaves unused and is willing to transfer."""
        return np.asarray(spare_cap_t(hauled_t, self.cap_t, self.keep_t))

    def market(self, hauled_t: Floats) -> Market:
        def by_fishery(tonnes: Floats) -> Floats:
            return np.bincount(self.fishery, tonnes, self.fishery_count).astype(np.float64)

        return Market(by_fishery(over_cap_t(hauled_t, self.cap_t)), by_fishery(self.spare_t(hauled_t)))

    def landed_t(self, hauled_t: Floats) -> Floats:
        """[quota] the catch after the cut-off. Owners over their cap share the transferred quota in proportion."""
        market = self.market(hauled_t)
        granted_share = np.divide(
            market.transferred_t, market.wanted_t, out=np.zeros(self.fishery_count), where=market.wanted_t > 0
        )
        transferred_t = granted_share[self.fishery] * over_cap_t(hauled_t, self.cap_t)
        return np.asarray(np.minimum(hauled_t, self.cap_t) + transferred_t)

    def score(self, monthly_hauls_t: Floats) -> Score:
        """Give what ``monthly_hauls_t[month, quota]`` adds to each goal, before any costs and days."""
        hauls_t = self.by_season(monthly_hauls_t)
        figures = [0.0] * len(Goal)
        for tier in self.tiers:
            figures[tier.goal] += float(tier_value(hauls_t, tier.limit_t, tier.pay, self.season_count).sum())
        if self.has_transfers:
            transferred_t = self.market(hauls_t.sum(axis=0)).transferred_t
            figures[Goal.VALUE] += float(self.fishery_price @ transferred_t)
            figures[Goal.TRANSFERS] -= float(transferred_t.sum())
        return Score(*figures)
