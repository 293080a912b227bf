"""Column generation on the season model: the LP sets prices, and each vessel answers with its best year at them."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from ...model.milp.season import Column, SeasonModel, periods_of
from ...model.problem import AWAY, Flags, Floats, Goal, Grid, Ints, Problem
from ..years.best import YearFinder
from .adapter import GrowingLP, LPSolution

SMOOTHING = 0.8
"""The LP's prices swing from round to round, so vessels are asked this far from them towards the best so far."""
_FINISHED = 2e-4
_COLUMNS_KEPT = 3
"""For each row of the LP."""


class Quote(NamedTuple):
    """A price for each tally. Any prices give a bound: ``rest``, plus every vessel's best year at them."""

    prices: Floats
    rest: float

    def towards(self, other: "Quote", share: float) -> "Quote":
        """``rest`` is convex in the prices, so this errs on the safe side."""
        return Quote(self.prices + share * (other.prices - self.prices), self.rest + share * (other.rest - self.rest))


class Terms(NamedTuple):
    """One vessel's days at a quote."""

    gain: Floats
    """[road, day]"""
    sea_day: float
    company: Ints
    """[period] how many of the fleet it would best share a road with, itself included."""


def _small_quotas(finder: YearFinder) -> Flags:
    """[fishery] whether the vessel could fill the quota alone, with a voyage that it could spend elsewhere."""
    problem, v = finder.problem, finder.vessel
    if problem.flexible or len(problem.fisheries_of[v]) < 2 or Goal.TRANSFERS in problem.goals:
        return np.zeros(problem.fisheries, dtype=bool)
    day_t = np.maximum.reduceat(problem.best_day_t(v).max(axis=1), [roads[0] for roads in problem.roads_of])
    days = np.minimum(finder.most_days // max(1, finder.voyages), problem.limit_days[v])
    return np.asarray(problem.cap_t[problem.quota[v]] < days * day_t)


class Season:
    def __init__(self, problem: Problem, start: Grid) -> None:
        """``start`` is a valid plan. Its years are the first columns."""
        self.problem = problem
        periods = periods_of(problem)
        self.finders = [YearFinder(problem, v, own & ~periods.pooled[:, None]) for v, own in enumerate(problem.open)]
        limited = np.array([finder.may_overstay() for finder in self.finders])
        self.model = model = SeasonModel(problem, periods, limited, np.array(list(map(_small_quotas, self.finders))))
        self.lp = GrowingLP(model, model.rows)
        self._day_t = [model.day_t(v) for v in range(problem.vessels)]
        self.columns: list[Column] = []
        self.bound, self.best_quote = math.inf, Quote(np.zeros(len(model.rows)), math.inf)
        self.solution: LPSolution
        self._aim: tuple[Goal, dict[Goal, float]] | None = None
        self.add_plan(start)

    def _add(self, columns: list[Column]) -> None:
        self.columns += columns
        self.lp.add((column.tallies, -column.amounts) for column in columns)

    def add_plan(self, grid: Grid) -> None:
        own = np.maximum(self.problem.load(grid) - self.problem.traffic, 1)
        companies = own[grid, np.arange(self.problem.days)]
        self._add([self.model.column(v, row, companies[v], self._day_t[v]) for v, row in enumerate(grid)])

    def aim_at(self, goal: Goal, reached: dict[Goal, float]) -> None:
        """Maximise one goal, and hold others at what the columns are known to reach."""
        for own, variable in self.model.reached.items():
            self.lp.weigh(variable, float(own == goal))
            self.lp.limit(variable, reached.get(own, -math.inf), math.inf)
        self._aim = goal, reached
        self.bound, self.best_quote = math.inf, Quote(self.best_quote.prices, math.inf)
        if goal <= Goal.VALUE:  # at no prices at all, every floor or cap is reached
            self.bound = float(self.problem.price @ self.problem.cap_t if goal else self.problem.floor_t.sum())
            self.best_quote = Quote(np.zeros(len(self.model.rows)), self.bound)

    def terms(self, vessel: int, prices: Floats) -> Terms:
        problem, model, periods = self.problem, self.model, self.model.periods
        tonne, limit = prices[model.of_haul[vessel]], np.append(prices, 0.0)[model.of_limit[vessel]]
        day_t, fishery = self._day_t[vessel], problem.road_fishery[periods.road]
        at_level = tonne[fishery, None] * day_t + prices[model.of_period, None] / np.arange(1, day_t.shape[1] + 1)
        level = np.nanargmax(at_level, axis=1) if len(at_level) else np.zeros(0, dtype=np.int64)
        cost, day = prices[model.of_cost], prices[model.of_days]
        ground_day = cost * (problem.day_cost[vessel] - problem.transit_cost[vessel]) + day * (not problem.flexible)
        gain = np.append(at_level[np.arange(len(level)), level] + limit[fishery] + ground_day, -np.inf)
        return Terms(gain[periods.at], cost * problem.transit_cost[vessel] + day * problem.flexible, level + 1)

    def best_year(self, vessel: int, prices: Floats, limit_days: Ints | None = None) -> tuple[float, Grid, Terms]:
        """No year of the vessel is worth more at these prices than the first figure."""
        problem, model, terms = self.problem, self.model, self.terms(vessel, prices)
        stint = np.append(prices, 0.0)[model.of_stints[vessel]]
        gain, row = self.finders[vessel].best(terms.gain, sea_day=terms.sea_day, limit_days=limit_days, stint=stint)
        if (row != AWAY).any() or prices[model.of_sailing] > 0:  # a year that sails may be worth nearly as much
            gain += prices[model.of_sailing]
        if not problem.obliged[vessel] and problem.calendars[vessel].afloat_until < 0 and gain < 0:
            gain, row = 0.0, np.full_like(row, AWAY)
        return gain, row, terms

    def _ask(self, quote: Quote, wanted: Callable[[], bool]) -> list[Column] | None:
        bound, columns = quote.rest, []
        for v in range(self.problem.vessels):
            if v % 16 == 15 and not wanted():
                return None
            gain, row, terms = self.best_year(v, quote.prices)
            company = np.append(terms.company, 1)[self.model.periods.at[row, np.arange(len(row))]]
            bound += gain
            columns.append(self.model.column(v, row, company, self._day_t[v]))
        if bound <= self.bound:
            self.bound, self.best_quote = bound, quote
        return columns

    def _forget(self, solution: LPSolution) -> None:
        if len(self.columns) > 2 * (kept := _COLUMNS_KEPT * len(self.model.rows)):
            worst = np.sort(np.argsort(solution.gains, kind="stable")[:-kept])
            worst = worst[solution.gains[worst] < -1e-6]
            self.lp.drop(worst)
            self.columns = [self.columns[i] for i in np.delete(np.arange(len(self.columns)), worst)]

    def rounds(self, wanted: Callable[[], bool]) -> Iterator[float]:
        """Each round gives what the LP has reached, and may lower ``bound``. They end when no vessel offers more."""
        while solution := self.lp.solve():
            self.solution = solution
            own = Quote(solution.duals, solution.value + solution.duals[self.model.of_years].sum())
            yield solution.value
            for smoothing in (SMOOTHING, SMOOTHING / 2, 0.0) if self.bound < math.inf else (0.0,):
                columns = self._ask(own.towards(self.best_quote, smoothing) if smoothing else own, wanted)
                if columns is None:
                    return
                if better := [c for c in columns if own.prices[c.tallies] @ c.amounts > 1e-7]:
                    break
            if not better:
                return
            self._forget(solution)
            self._add(better)

    def solve(self, goal: Goal, reached: dict[Goal, float], wanted: Callable[[], bool], gap: float = 0.0) -> float:
        """Rounds until the LP is within a share of ``bound``. It goes on from a solve with the same aim."""
        if self._aim != (goal, reached):
            self.aim_at(goal, reached)
        value = -math.inf
        for value in self.rounds(wanted):
            whole_days = goal == Goal.DAYS and self.bound < math.floor(value + 1e-4) + 1 - 1e-4
            may_land_all = goal == Goal.VALUE and self.bound >= self.problem.price @ self.problem.cap_t
            if (
                whole_days
                or self.bound - value <= max(_FINISHED, gap * abs(value) * (not may_land_all))
                or not wanted()
            ):
                break
        return value

    def tonne_prices(self) -> Floats:
        """[quota] of one more tonne hauled, by a vessel that goes there anyway."""
        problem, prices = self.problem, self.best_quote.prices
        own, goes = prices[self.model.of_quota], self.presence().sum(axis=2) > 1e-6
        np.minimum.at(own, problem.quota[goes], prices[self.model.of_haul[goes]])
        return own.clip(0.0)

    def cap_prices(self) -> Floats:
        """[quota] of one more tonne of cap."""
        return np.maximum(self.problem.price - self.tonne_prices(), 0.0)

    @contextmanager
    def one_more_road(self, fishery: int) -> Iterator[None]:
        """Like the fishery's first. What has been proven and priced without it holds again afterwards."""
        model, before = self.model, (self.bound, self.best_quote, self._aim)
        days = model.periods.at[self.problem.roads_of[fishery][0]]
        periods, more = np.unique(days[days >= 0], return_counts=True)
        for added in (more, 0):
            for period, road_days in zip(periods, model.periods.road_days[periods] + added, strict=True):
                self.lp.limit(model.tallies[model.of_period[period]], 0.0, float(road_days))
            if added is more:
                self._aim = None
                yield
        self.bound, self.best_quote, self._aim = before

    def presence(self) -> Floats:
        """[vessel, fishery, day] the share of the LP's years that have the vessel there."""
        problem = self.problem
        found = np.zeros((problem.vessels, problem.fisheries + 1, problem.days))
        for i in np.flatnonzero(self.solution.shares > 1e-9).tolist():
            column = self.columns[i]
            found[column.vessel, problem.fishery_of(column.row), np.arange(problem.days)] += self.solution.shares[i]
        return found[:, :-1]
