"""The pricing problem of one vessel: its best year at the season LP's duals, with each day at its best crowding level.

A quota is *small* if one stint could overfill it. A mix of years that each overfill one such quota would land all their
hauls, so a column's stint is cut off at the cap. The best path can only add up days, so it sees that cut-off through
*ceilings*: for any weight from 0 to 1, a stint lands no more than weight * haul + (1 - weight) * cap. With
several price seasons, a ceiling pays for the cap at the best season's dual, so it holds whichever tonnes are landed.
"""

from typing import NamedTuple

import numpy as np

from ...model.milp.season import Column, SeasonModel
from ...model.problem import AWAY, Floats, Goal, Grid, Ints
from ..years.best import NO_CEILINGS, Ceilings, Year, YearFinder

_HAUL_WEIGHTS = np.array([1.0, 0.85, 0.7, 0.56, 0.43, 0.3, 0.18, 0.08, 0.0])
"""The ceilings have these weights. The first gives the haul itself, and is the only one without small quotas."""


class DayPrices(NamedTuple):
    """What a vessel's days are worth at some duals."""

    gain: Floats
    """[haul weight, period] of a ground day at its best level. A last place, for NO_PERIOD, holds minus infinity."""
    companions: Ints
    """[haul weight, period] that level less 1: with how many others of the fleet it would best share a road."""
    sea_day_gain: float
    """Each day at sea gains this on top, fishing or not."""


class PricedColumn(NamedTuple):
    """A column, and what cutting off its stints has held back."""

    column: Column
    held_back: Floats
    """[fishery] the part of a tonne's dual that one more tonne of cap would earn through the cut-off."""


class _CutStint(NamedTuple):
    """A stint that lands exactly its quota's cap."""

    haul_t: Floats
    """[day]"""
    road_days: Floats
    """[day]"""
    held_back: float


class PricingProblem:
    """Finds one vessel's best year at any duals, and makes the columns of its years."""

    def __init__(self, model: SeasonModel, finder: YearFinder) -> None:
        self._model = model
        self.finder = finder
        self.problem = model.problem
        self.vessel = finder.vessel
        self.day_haul_t = model.day_haul_t(self.vessel)
        """[period, companions]"""
        self._period_fishery = self.problem.road_fishery[model.periods.road]
        self._period_haul_row = model.haul_row[self.vessel, model.periods.season, self._period_fishery]
        self._cap_t = self.problem.quotas.cap_t[self.problem.quota_of[self.vessel]]
        self._small_fisheries = self._fisheries_with_small_quotas()
        self._haul_weights = _HAUL_WEIGHTS if len(self._small_fisheries) else _HAUL_WEIGHTS[:1]

    def _fisheries_with_small_quotas(self) -> Ints:
        """List those whose quota one stint could overfill, with a voyage that the vessel could spend elsewhere."""
        problem = self.problem
        finder = self.finder
        if not finder.counts_days or len(problem.fisheries_of[self.vessel]) < 2 or Goal.TRANSFERS in problem.goals:
            return np.zeros(0, dtype=np.int64)
        best_on_road_t = problem.best_day_haul_t(self.vessel).max(axis=1)
        best_day_t = np.maximum.reduceat(best_on_road_t, [roads[0] for roads in problem.roads_of])
        longest_stint_days = np.minimum(
            finder.most_days // max(1, finder.most_voyages), problem.limit_days[self.vessel]
        )
        return np.flatnonzero(self._cap_t < longest_stint_days * best_day_t)

    def day_prices(self, duals: Floats) -> DayPrices:
        """Price a day in each period: its haul, less its share of a road-day, its vessel-day and its costs."""
        problem = self.problem
        model = self._model
        vessel = self.vessel
        period_count, level_count = self.day_haul_t.shape

        haul_gain = self._haul_weights[:, None, None] * (duals[self._period_haul_row, None] * self.day_haul_t)
        road_gain = duals[model.period_row, None] / np.arange(1, level_count + 1)
        # A level that cannot be has a haul of NaN, which fmax turns into minus infinity.
        gain_at_level = np.fmax(haul_gain + road_gain, -np.inf)  # [haul weight, period, companions]

        ground_day = duals[model.cost_row] * (problem.day_cost[vessel] - problem.transit_cost[vessel])
        sea_day_gain = duals[model.cost_row] * problem.transit_cost[vessel]
        if problem.flexible:
            sea_day_gain += duals[model.days_row]
        else:
            ground_day += duals[model.days_row]
        vessel_day = model.vessel_days_duals(duals, vessel)[self._period_fishery]

        gain = np.full((len(self._haul_weights), period_count + 1), -np.inf)
        gain[:, :-1] = gain_at_level.max(axis=2) + vessel_day + ground_day
        return DayPrices(gain, gain_at_level.argmax(axis=2), sea_day_gain)

    def ground_day_gain(self, prices: DayPrices) -> Floats:
        """[road, day] what a ground day gains when all its haul is paid."""
        return prices.gain[0, self._model.periods.at]

    def _ceilings(self, duals: Floats, prices: DayPrices) -> Ceilings:
        """Give a ceiling for each small quota and each haul weight under 1."""
        fisheries = self._small_fisheries
        if len(fisheries) == 0:
            return NO_CEILINGS
        weights = self._haul_weights[1:]
        on_best_road = []
        for fishery in fisheries.tolist():
            period_at = self._model.periods.at[self.problem.roads_of[fishery]]
            on_best_road.append(prices.gain[1:, period_at].max(axis=1))
        daily = np.concatenate(on_best_road)  # [ceiling, day]
        haul_duals = duals[self._model.haul_row[self.vessel]]  # [price season, fishery]
        best_dual = haul_duals[:, fisheries].max(axis=0, initial=0.0)
        once = np.outer(best_dual * self._cap_t[fisheries], 1 - weights).ravel()
        return Ceilings(fisheries.repeat(len(weights)), once, np.where(daily > -np.inf, daily, 0.0))

    def best_year(self, duals: Floats, prices: DayPrices | None = None, limit_days: Ints | None = None) -> Year:
        """Solve the pricing problem. No year of the vessel gains more at these duals, its convexity row aside.

        A caller that has the duals' ``day_prices`` may pass them in. ``limit_days`` replaces the vessel-days.
        """
        problem = self.problem
        if prices is None:
            prices = self.day_prices(duals)
        gain, year = self.finder.best(
            self.ground_day_gain(prices),
            sea_day_gain=prices.sea_day_gain,
            limit_days=limit_days,
            ceilings=self._ceilings(duals, prices),
        )
        sailing_dual = duals[self._model.sailing_row[self.vessel]]
        # Where the best year stays at home, one that sails may be worth nearly as much.
        if (year != AWAY).any() or sailing_dual > 0:
            gain += sailing_dual
        may_stay_home = not problem.must_fish[self.vessel] and problem.calendars[self.vessel].afloat_until < 0
        if may_stay_home and gain < 0:
            return Year(0.0, np.full_like(year, AWAY))
        return Year(gain, year)

    def column_at_best_levels(self, year: Grid, prices: DayPrices) -> PricedColumn:
        days = np.flatnonzero(year != AWAY)
        return self.column(year, prices.companions[:, self._model.periods.at[year[days], days]])

    def column(self, year: Grid, companions: Ints) -> PricedColumn:
        """Make the column of a year with ``companions[haul weight, ground day]`` others of the fleet on its road.

        The first weight's levels count, except in a stint that would overfill a small quota.
        """
        days = np.flatnonzero(year != AWAY)
        period = self._model.periods.at[year[days], days]
        haul_t = self.day_haul_t[period, companions]
        road_days = 1 / (companions + 1)
        held_back = np.zeros(self.problem.fishery_count)
        if len(self._small_fisheries):
            for fishery, start, end in self.problem.stints(year):
                stint = slice(*np.searchsorted(days, (start, end)).tolist())
                if fishery not in self._small_fisheries:
                    continue
                seasons = self._model.periods.season[period[stint]]
                cut = self._cut_off(haul_t[:, stint], road_days[:, stint], seasons, self._cap_t[fishery])
                if cut is not None:
                    haul_t[0, stint] = cut.haul_t
                    road_days[0, stint] = cut.road_days
                    held_back[fishery] += cut.held_back
        return PricedColumn(self._model.column(self.vessel, year, haul_t[0], road_days[0]), held_back)

    def _cut_off(self, haul_t: Floats, road_days: Floats, seasons: Ints, cap_t: float) -> _CutStint | None:
        """Bring a stint down to the cap, or give None if it is within it.

        ``haul_t`` and ``road_days`` are [haul weight, day], and ``seasons`` has each day's price season.
        A lower weight chooses more company, which hauls less and takes fewer road-days. The stint mixes the two weights
        whose hauls lie on either side of the cap. If even the last hauls too much, it is simply cut off.
        """
        stint_haul_t = haul_t.sum(axis=1)
        if not stint_haul_t[0] > cap_t:
            return None
        over = int(np.flatnonzero(stint_haul_t > cap_t)[-1])
        if over + 1 < len(stint_haul_t):
            under = over + 1
            mix = (stint_haul_t[over] - cap_t) / (stint_haul_t[over] - stint_haul_t[under])
            held_back = 1 - (self._haul_weights[over] + self._haul_weights[under]) / 2
        else:
            under = over
            mix = 0.0
            held_back = 1.0
        mixed_road_days = (1 - mix) * road_days[over] + mix * road_days[under]
        if seasons[0] == seasons[-1]:  # within one price season, it is all the same which days land the cap
            landed_t = np.full(len(seasons), cap_t / len(seasons))
        else:  # the earliest tonnes are landed, as in the replay
            mixed_haul_t = (1 - mix) * haul_t[over] + mix * haul_t[under]
            landed_t = np.diff(np.minimum(mixed_haul_t.cumsum(), cap_t), prepend=0.0)
        return _CutStint(landed_t, mixed_road_days, held_back)
