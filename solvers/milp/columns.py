"""Column generation on the season model: the LP sets prices, and each vessel answers with its best year at them."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from ...model.milp.loose import LooseYears
from ...model.milp.season import Column, SeasonModel, periods_of
from ...model.problem import AWAY, Floats, Goal, Grid, Problem
from ..years.best import YearFinder
from .adapter import GrowingLP, LPSolution
from .pricing import Bidder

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


class Season:
    def __init__(self, problem: Problem, start: Grid) -> None:
        """``start`` is a valid plan. Its years are the first columns."""
        self.problem = problem
        periods = periods_of(problem)
        finders = [YearFinder(problem, v, own & ~periods.pooled[:, None]) for v, own in enumerate(problem.open)]
        self.model = model = SeasonModel(problem, periods, np.array([finder.may_overstay() for finder in finders]))
        self.lp, self.bidders = GrowingLP(model, model.rows), [Bidder(model, finder) for finder in finders]
        self.columns: list[Column] = []
        self.bound, self.best_quote = math.inf, Quote(np.zeros(len(model.rows)), math.inf)
        self._centre = self.bound, self.best_quote
        """The quote that the prices are smoothed towards, after its bound. No prices at all would tell nothing."""
        self._loose = LooseYears(model, [(bidder.day_t, bidder.finder.most_ground_days) for bidder in self.bidders])
        self.sketch: Floats | None = None
        """As ``presence``, from the LP with loose years; None if that proves no more than the caps do."""
        self.solution: LPSolution
        self._aim: tuple[Goal, dict[Goal, float]] | None = None
        self.add_plan(start)

    def _add(self, columns: list[Column]) -> None:
        self.columns += columns
        self.lp.add((column.tallies, -column.amounts) for column in columns)

    def add_plan(self, grid: Grid) -> None:
        own = np.maximum(self.problem.vessels_on_road(grid) - self.problem.traffic, 1)
        levels = own[grid, np.arange(self.problem.day_count)] - 1
        self._add(
            [
                bidder.column(row, levels[v, row != AWAY][None])[0]
                for v, (bidder, row) in enumerate(zip(self.bidders, grid, strict=True))
            ]
        )

    def aim_at(self, goal: Goal, reached: dict[Goal, float]) -> None:
        """Maximise one goal, and hold others at what the columns are known to reach."""
        for own, variable in self.model.reached.items():
            self.lp.weigh(variable, float(own == goal))
            self.lp.limit(variable, reached.get(own, -math.inf), math.inf)
        self._aim = goal, reached
        self.bound, self.best_quote = math.inf, Quote(self.best_quote.prices, math.inf)
        if goal <= Goal.VALUE:  # at no prices at all, every floor or cap is reached
            self.bound = float(self.problem.quotas.most(Goal.VALUE) if goal else self.problem.quotas.most(Goal.FLOORS))
            self.best_quote = Quote(np.zeros(len(self.model.rows)), self.bound)
        self._centre, self.sketch = (math.inf, self.best_quote), None
        with self.lp.with_block(self._loose.columns, self._loose.rows, self._loose.entries):
            solution = self.lp.solve()
        if solution and solution.value < self.bound - _FINISHED:
            self._centre = self.bound, self.best_quote = solution.value, self._quote(solution)
            shares = np.split(solution.shares, [len(self.columns)])
            self.sketch = self._presence(shares[0]) + self._loose.presence(shares[1])

    def _quote(self, solution: LPSolution) -> Quote:
        return Quote(solution.duals, solution.value + solution.duals[self.model.of_years].sum())

    def _ask(self, quote: Quote, wanted: Callable[[], bool]) -> list[Column] | None:
        bound, columns = quote.rest, []
        for v, bidder in enumerate(self.bidders):
            if v % 16 == 15 and not wanted():
                return None
            terms = bidder.terms(quote.prices)
            gain, row = bidder.best_year(quote.prices, terms)
            bound += gain
            columns.append(bidder.at_best_levels(row, terms)[0])
        if bound <= self.bound:
            self.bound, self.best_quote = bound, quote
        if bound <= self._centre[0]:
            self._centre = bound, quote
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
            own = self._quote(solution)
            yield solution.value
            for smoothing in (SMOOTHING, SMOOTHING / 2, 0.0) if self.bound < math.inf else (0.0,):
                columns = self._ask(own.towards(self._centre[1], smoothing) if smoothing else own, wanted)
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
            may_land_all = goal == Goal.VALUE and self.bound >= self.problem.quotas.most(Goal.VALUE)
            if (
                whole_days
                or self.bound - value <= max(_FINISHED, gap * abs(value) * (not may_land_all))
                or not wanted()
            ):
                break
        return value

    def tonne_prices(self) -> Floats:
        """[quota] of one more tonne hauled, by a vessel that goes there anyway."""
        prices, held_back = self.best_quote.prices, np.zeros(len(self.problem.quotas))
        for column, share in self._in_use(self.solution.shares):
            bidder = self.bidders[column.vessel]
            held_back[self.problem.quota_of[column.vessel]] += (
                share * bidder.at_best_levels(column.row, bidder.terms(prices))[1]
            )
        return (prices[self.model.of_quota] * (1 - held_back.clip(max=1.0))).clip(0.0)

    def _in_use(self, shares: Floats) -> list[tuple[Column, float]]:
        return [(self.columns[i], shares[i]) for i in np.flatnonzero(shares > 1e-9).tolist()]

    def hauled_t(self) -> Floats:
        """[quota] in the LP's mix."""
        tallies = np.zeros(len(self.model.rows))
        for column, share in self._in_use(self.solution.shares):
            tallies[column.tallies] += share * column.amounts
        return np.asarray(tallies[self.model.of_quota])

    def cap_prices(self) -> Floats:
        """[quota] of one more tonne of cap."""
        return np.maximum(self.problem.quotas.best_price - self.tonne_prices(), 0.0)

    def tilted_bounds(self, quota: int, extras: Floats) -> Floats:
        """[extra] a bound on the goal plus that much for each tonne of the quota: its vessels are paid that more."""
        prices, tally = self.best_quote.prices, np.arange(len(self.model.rows)) == self.model.of_quota[quota]
        fishery, gains = self.problem.quotas.fishery[quota], np.zeros(1 + len(extras))
        for v in np.flatnonzero(self.problem.quota_of[:, fishery] == quota).tolist():
            if fishery in self.problem.fisheries_of[v]:
                gains += [self.bidders[v].best_year(prices + extra * tally)[0] for extra in (0.0, *extras)]
        return np.asarray(self.bound + gains[1:] - gains[0])

    @contextmanager
    def one_more_road(self, fishery: int) -> Iterator[None]:
        """Like the fishery's first. What has been proven and priced without it holds again afterwards."""
        model, before = self.model, (self.bound, self.best_quote, self._centre)
        days = model.periods.at[self.problem.roads_of[fishery][0]]
        periods, more = np.unique(days[days >= 0], return_counts=True)
        gain = -float(self.best_quote.prices[model.of_period[periods]].clip(max=0.0) @ more)
        self._centre = self.bound, self.best_quote = (
            self.bound + gain,
            self.best_quote._replace(rest=self.best_quote.rest + gain),
        )
        for added in (more, 0):
            for period, road_days in zip(periods, model.periods.road_days[periods] + added, strict=True):
                self.lp.limit(model.tallies[model.of_period[period]], 0.0, float(road_days))
            if added is more:
                yield
        self.bound, self.best_quote, self._centre = before

    def _presence(self, shares: Floats) -> Floats:
        problem = self.problem
        found = np.zeros((problem.vessel_count, problem.fishery_count + 1, problem.day_count))
        for column, share in self._in_use(shares):
            found[column.vessel, problem.fishery_of(column.row), np.arange(problem.day_count)] += share
        return found[:, :-1]

    def presence(self) -> Floats:
        """[vessel, fishery, day] the share of the LP's years that have the vessel there."""
        return self._presence(self.solution.shares)
