"""One vessel's answer to the season LP's prices: its best year, with each day at its best crowding level."""

from typing import NamedTuple

import numpy as np

from ...model.milp.season import Column, SeasonModel
from ...model.problem import AWAY, Floats, Goal, Grid, Ints
from ..years.best import NO_CEILINGS, Ceilings, YearFinder

_PAID = np.array([1.0, 0.85, 0.7, 0.56, 0.43, 0.3, 0.18, 0.08, 0.0])
"""A stint lands no more than its quota's cap. So for any share from 0 to 1, it lands no more than that share of its
haul plus the rest of the cap. These are the shares that are tried."""


class Terms(NamedTuple):
    """The days at some prices. The first axis is the share of the haul that is paid; mostly there is only all of it."""

    gain: Floats
    """[share, period], with minus infinity last."""
    level: Ints
    """[share, period] with how many others of the fleet it would best share a road."""
    sea_day: float


class Bidder:
    def __init__(self, model: SeasonModel, finder: YearFinder) -> None:
        self._model, self.finder = model, finder
        self.problem, self.vessel = problem, vessel = model.problem, finder.vessel
        self.day_t = model.day_t(vessel)
        self._fishery = problem.road_fishery[model.periods.road]
        self._cap_t = problem.quotas.cap_t[problem.quota_of[vessel]]
        self._small = self._small_quotas()
        self._paid = _PAID[: None if len(self._small) else 1]

    def _small_quotas(self) -> Ints:
        """The fisheries whose quota one stint could overfill, with a voyage that the vessel could spend elsewhere."""
        problem, finder, v = self.problem, self.finder, self.vessel
        if not finder.counts_days or len(problem.fisheries_of[v]) < 2 or Goal.TRANSFERS in problem.goals:
            return np.zeros(0, dtype=np.int64)
        day_t = np.maximum.reduceat(problem.best_day_haul_t(v).max(axis=1), [roads[0] for roads in problem.roads_of])
        days = np.minimum(finder.most_days // max(1, finder.voyages), problem.limit_days[v])
        return np.flatnonzero(self._cap_t < days * day_t)

    def terms(self, prices: Floats) -> Terms:
        problem, model, v = self.problem, self._model, self.vessel
        tonne, limit = prices[model.of_haul[v]], np.append(prices, 0.0)[model.of_limit[v]]
        road = np.where(
            np.isnan(self.day_t), -np.inf, prices[model.of_period, None] / np.arange(1, self.day_t.shape[1] + 1)
        )
        at_level = np.fmax(self._paid[:, None, None] * (tonne[self._fishery, None] * self.day_t) + road, -np.inf)
        cost, day = prices[model.of_cost], prices[model.of_days]
        ground_day = cost * (problem.day_cost[v] - problem.transit_cost[v]) + day * (not problem.flexible)
        gain = np.full((len(self._paid), len(self.day_t) + 1), -np.inf)
        gain[:, :-1] = at_level.max(axis=2) + limit[self._fishery] + ground_day
        return Terms(gain, at_level.argmax(axis=2), cost * problem.transit_cost[v] + day * problem.flexible)

    def _ceilings(self, terms: Terms, prices: Floats) -> Ceilings:
        at, roads_of, small = self._model.periods.at, self.problem.roads_of, self._small
        daily = np.concatenate([terms.gain[1:, at[roads_of[fishery]]].max(axis=1) for fishery in small.tolist()])
        cap = np.maximum(prices[self._model.of_haul[self.vessel, small]], 0.0) * self._cap_t[small]
        once = np.outer(cap, 1 - self._paid[1:]).ravel()
        return Ceilings(small.repeat(len(self._paid) - 1), once, np.where(daily > -np.inf, daily, 0.0))

    def best_year(
        self, prices: Floats, terms: Terms | None = None, limit_days: Ints | None = None
    ) -> tuple[float, Grid]:
        """No year of the vessel is worth more at these prices than the first figure."""
        problem, model, v = self.problem, self._model, self.vessel
        terms = terms or self.terms(prices)
        ceilings = self._ceilings(terms, prices) if len(self._small) else NO_CEILINGS
        gain, row = self.finder.best(
            terms.gain[0, model.periods.at], sea_day=terms.sea_day, limit_days=limit_days, ceilings=ceilings
        )
        sailing = prices[model.of_sailing[v]]
        if (row != AWAY).any() or sailing > 0:  # a year that sails may be worth nearly as much
            gain += sailing
        if not problem.must_fish[v] and problem.calendars[v].afloat_until < 0 and gain < 0:
            return 0.0, np.full_like(row, AWAY)
        return gain, row

    def column(self, row: Grid, levels: Ints) -> tuple[Column, Floats]:
        """``levels[share, ground day]``. A stint that would overfill its quota takes more company, and is then cut off.

        Also returns [fishery] the part of a tonne's price that one more tonne of cap would earn by that.
        """
        day = np.flatnonzero(row != AWAY)
        haul_t, road_days = self.day_t[self._model.periods.at[row[day], day], levels], 1 / (levels + 1)
        held_back = np.zeros(self.problem.fishery_count)
        for fishery, start, end in self.problem.stints(row) if len(self._small) else ():
            own, cap_t = slice(*np.searchsorted(day, (start, end)).tolist()), self._cap_t[fishery]
            if fishery in self._small and (hauls_t := haul_t[:, own].sum(axis=1))[0] > cap_t:
                over = int(np.flatnonzero(hauls_t > cap_t)[-1])
                under = min(over + 1, len(hauls_t) - 1)
                mix = (hauls_t[over] - cap_t) / (hauls_t[over] - hauls_t[under]) if under > over else 0.0
                road_days[0, own] = (1 - mix) * road_days[over, own] + mix * road_days[under, own]
                haul_t[0, own] = cap_t / (end - start)
                held_back[fishery] += 1 - (self._paid[over] + self._paid[under]) / 2 * (under > over)
        return self._model.column(self.vessel, row, haul_t[0], road_days[0]), held_back

    def at_best_levels(self, row: Grid, terms: Terms) -> tuple[Column, Floats]:
        day = np.flatnonzero(row != AWAY)
        return self.column(row, terms.level[:, self._model.periods.at[row[day], day]])
