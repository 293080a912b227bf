"""Column generation on the season model.

Each round solves the restricted master LP, and then every vessel's pricing problem at the LP's duals. The best years
with a positive reduced cost become new columns. Any duals give a Lagrangian bound on every plan, so the rounds may stop
at any time.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from ...model.milp.dateless import DatelessYears
from ...model.milp.periods import NO_PERIOD, periods_of
from ...model.milp.season import Column, SeasonModel
from ...model.problem import AWAY, Floats, Goal, Grid, Ints, Problem
from ..years.best import YearFinder
from .master_lp import LPSolution, MasterLP
from .pricing import PricingProblem

SMOOTHING = 0.8
"""The LP's duals swing from round to round, so the vessels are priced this far from them towards the best so far."""
_CLOSED_GAP = 2e-4
"""The LP is solved once its value is this near the bound."""
_LEAST_REDUCED_COST = 1e-7
"""A column must gain more than this to be added."""
_COLUMNS_KEPT_PER_ROW = 3
_VESSELS_BETWEEN_CHECKS = 16
"""A round asks whether it is still wanted each time that it has priced this many."""


class Duals(NamedTuple):
    """A dual for each row. Their Lagrangian bound is ``master_value`` plus every vessel's best year at them."""

    by_row: Floats
    master_value: float
    """The master's own variables can gain no more than this at these duals."""

    def towards(self, other: "Duals", share: float) -> "Duals":
        """Move a share of the way to other duals. ``master_value`` is convex in them, so it errs on the safe side."""
        return Duals(
            self.by_row + share * (other.by_row - self.by_row),
            self.master_value + share * (other.master_value - self.master_value),
        )


class _DualBound(NamedTuple):
    """A bound, and the duals that prove it."""

    bound: float
    duals: Duals


class ColumnGeneration:
    """The season model with the columns generated so far, and the best bound on the goal that it aims at."""

    def __init__(self, problem: Problem, start: Grid) -> None:
        """``start`` is a valid plan. Its years are the first columns."""
        self.problem = problem
        periods = periods_of(problem)
        finders = [
            YearFinder(problem, vessel, is_open & periods.is_first_road[:, None])
            for vessel, is_open in enumerate(problem.open)
        ]
        self.model = SeasonModel(problem, periods, np.array([finder.may_overstay() for finder in finders]))
        self.pricing = [PricingProblem(self.model, finder) for finder in finders]
        """There is one for each vessel."""
        self._lp = MasterLP(self.model, self.model.rows)
        self._columns: list[Column] = []
        self._dateless_years = DatelessYears(
            self.model,
            [pricing.day_haul_t for pricing in self.pricing],
            [finder.most_ground_days for finder in finders],
        )
        self._aim: tuple[Goal, dict[Goal, float]] | None = None
        self._best = _DualBound(math.inf, Duals(np.zeros(len(self.model.rows)), math.inf))
        self._centre = self._best
        """The duals are smoothed towards these. They are the best, but for zero duals, which would tell nothing."""
        self.dateless_presence: Floats | None = None
        """This is as ``presence``, from the LP with dateless years; None if that proves no more than the caps do."""
        self.solution: LPSolution
        """The last round's solution of the master LP."""
        self._add_plan(start)

    @property
    def bound(self) -> float:
        """No plan that reaches the held goals scores more than this on the goal that is aimed at."""
        return self._best.bound

    @property
    def best_duals(self) -> Floats:
        """[row] the duals that prove the bound."""
        return self._best.duals.by_row

    def _add_columns(self, columns: list[Column]) -> None:
        self._columns += columns
        for column in columns:
            self._lp.add_column(column.rows, -column.coefficients)

    def _add_plan(self, grid: Grid) -> None:
        """Add the years of a plan as columns, with each day at its true level."""
        problem = self.problem
        level = np.maximum(problem.vessels_on_road(grid) - problem.traffic, 1)  # [road, day]
        columns = []
        for pricing, year in zip(self.pricing, grid, strict=True):
            days = np.flatnonzero(year != AWAY)
            companions = level[year[days], days] - 1
            columns.append(pricing.column(year, companions[None]).column)
        self._add_columns(columns)

    def aim_at(self, goal: Goal, held: dict[Goal, float]) -> None:
        """Maximise one goal, and hold others at what the columns are known to reach. This gives a first bound."""
        for other_goal, variable in self.model.goal_variables.items():
            self._lp.set_weight(variable, 1.0 if other_goal == goal else 0.0)
            self._lp.set_bounds(variable, held.get(other_goal, -math.inf), math.inf)
        self._aim = (goal, held)
        if goal in (Goal.FLOORS, Goal.VALUE):  # at zero duals, every floor or cap is reached
            most = self.problem.quotas.most(goal)
            self._best = _DualBound(most, Duals(np.zeros(len(self.model.rows)), most))
        else:
            self._best = _DualBound(math.inf, Duals(self.best_duals, math.inf))
        self._centre = _DualBound(math.inf, self._best.duals)
        self._solve_dateless()

    def _solve_dateless(self) -> None:
        """Solve the LP with dateless years. If that lowers the bound, the rounds start from its duals."""
        self.dateless_presence = None
        with self._lp.with_block(self._dateless_years.entries):
            solution = self._lp.solve()
        if solution is not None and solution.value < self.bound - _CLOSED_GAP:
            self._best = _DualBound(solution.value, self._duals_of(solution))
            self._centre = self._best
            true_shares, dateless_values = np.split(solution.shares, [len(self._columns)])
            self.dateless_presence = self._presence(true_shares) + self._dateless_years.presence(dateless_values)

    def _duals_of(self, solution: LPSolution) -> Duals:
        """Take the years' part out of the LP's value. Each vessel's years gain minus the dual of its convexity row."""
        return Duals(solution.duals, solution.value + solution.duals[self.model.convexity_row].sum())

    def _price(self, duals: Duals, wanted: Callable[[], bool]) -> list[Column] | None:
        """Give every vessel's best column at the duals, and note their Lagrangian bound. Give None if called off."""
        bound = duals.master_value
        columns = []
        for count, pricing in enumerate(self.pricing, 1):
            if count % _VESSELS_BETWEEN_CHECKS == 0 and not wanted():
                return None
            prices = pricing.day_prices(duals.by_row)
            gain, year = pricing.best_year(duals.by_row, prices)
            bound += gain
            columns.append(pricing.column_at_best_levels(year, prices).column)
        if bound <= self._best.bound:
            self._best = _DualBound(bound, duals)
        if bound <= self._centre.bound:
            self._centre = _DualBound(bound, duals)
        return columns

    def _improving_columns(self, solution: LPSolution, wanted: Callable[[], bool]) -> list[Column]:
        """Find columns with a positive reduced cost. Where smoothed duals give none, price again nearer the LP's."""
        lp_duals = self._duals_of(solution)
        smoothings = (SMOOTHING, SMOOTHING / 2, 0.0) if self.bound < math.inf else (0.0,)
        for smoothing in smoothings:
            duals = lp_duals.towards(self._centre.duals, smoothing) if smoothing else lp_duals
            columns = self._price(duals, wanted)
            if columns is None:
                return []
            improving = [column for column in columns if column.reduced_cost(solution.duals) > _LEAST_REDUCED_COST]
            if improving:
                return improving
        return []

    def _drop_worst_columns(self, solution: LPSolution) -> None:
        """Keep the LP small: once it has twice the columns that it should keep, drop those of least reduced cost."""
        kept_count = _COLUMNS_KEPT_PER_ROW * len(self.model.rows)
        if len(self._columns) <= 2 * kept_count:
            return
        worst = np.sort(np.argsort(solution.reduced_costs, kind="stable")[:-kept_count])
        worst = worst[solution.reduced_costs[worst] < -1e-6]
        self._lp.drop_columns(worst)
        kept = np.delete(np.arange(len(self._columns)), worst)
        self._columns = [self._columns[number] for number in kept]

    def rounds(self, wanted: Callable[[], bool]) -> Iterator[float]:
        """Yield the LP's value in each round, which may lower ``bound``. They end when no column improves it."""
        while solution := self._lp.solve():
            self.solution = solution
            yield solution.value
            columns = self._improving_columns(solution, wanted)
            if not columns:
                return
            self._drop_worst_columns(solution)
            self._add_columns(columns)

    def solve(self, goal: Goal, held: dict[Goal, float], wanted: Callable[[], bool], gap: float = 0.0) -> float:
        """Run rounds until the LP's value is within a relative gap of ``bound``, and give that value.

        It goes on from an earlier solve with the same aim.
        """
        if self._aim != (goal, held):
            self.aim_at(goal, held)
        value = -math.inf
        for value in self.rounds(wanted):
            if self._is_near_enough(goal, value, gap) or not wanted():
                break
        return value

    def _is_near_enough(self, goal: Goal, value: float, gap: float) -> bool:
        if goal == Goal.DAYS:
            next_whole_day = math.floor(value + 1e-4) + 1
            if self.bound < next_whole_day - 1e-4:
                return True
        if goal == Goal.VALUE and self.bound >= self.problem.quotas.most(Goal.VALUE):
            gap = 0.0  # every cap may yet be landed, and the later goals depend on whether it is
        return self.bound - value <= max(_CLOSED_GAP, gap * abs(value))

    def _columns_in_use(self, shares: Floats) -> list[tuple[Column, float]]:
        return [(self._columns[number], shares[number]) for number in np.flatnonzero(shares > 1e-9).tolist()]

    def _presence(self, shares: Floats) -> Floats:
        problem = self.problem
        days = np.arange(problem.day_count)
        presence = np.zeros((problem.vessel_count, problem.fishery_count + 1, problem.day_count))  # the last is AWAY
        for column, share in self._columns_in_use(shares):
            presence[column.vessel, problem.fishery_of(column.year), days] += share
        return presence[:, :-1]

    def presence(self) -> Floats:
        """[vessel, fishery, day] the share of the LP's years that have the vessel there."""
        return self._presence(self.solution.shares)

    def hauled_t(self) -> Floats:
        """[quota] the haul of the LP's mix of years."""
        activities = np.zeros(len(self.model.rows))
        for column, share in self._columns_in_use(self.solution.shares):
            activities[column.rows] += share * column.coefficients
        return np.asarray(activities[self.model.quota_row].sum(axis=0))

    def quota_duals(self) -> Floats:
        """[quota] the dual of its haul, in the price season in which that is highest."""
        return np.asarray(self.best_duals[self.model.quota_row].max(axis=0))

    def tonne_prices(self) -> Floats:
        """[quota] the worth of one more tonne hauled, by a vessel that goes there anyway."""
        held_back = np.zeros(len(self.problem.quotas))
        for column, share in self._columns_in_use(self.solution.shares):
            pricing = self.pricing[column.vessel]
            priced = pricing.column_at_best_levels(column.year, pricing.day_prices(self.best_duals))
            held_back[self.problem.quota_of[column.vessel]] += share * priced.held_back
        return (self.quota_duals() * (1 - held_back.clip(max=1.0))).clip(0.0)

    def cap_prices(self) -> Floats:
        """[quota] the worth of one more tonne of cap."""
        return np.maximum(self.problem.quotas.best_price - self.tonne_prices(), 0.0)

    def bounds_with_premiums(self, quota: int, premiums: Floats) -> Floats:
        """[premium] a bound on the goal plus that much for each tonne of the quota: its vessels are paid that more."""
        problem = self.problem
        fishery = problem.quotas.fishery[quota]
        in_quota_rows = np.zeros(len(self.model.rows))
        in_quota_rows[self.model.quota_row[:, quota]] = 1.0
        gain_without = 0.0
        gains_with = np.zeros(len(premiums))
        for vessel, pricing in enumerate(self.pricing):
            if problem.quota_of[vessel, fishery] == quota and fishery in problem.fisheries_of[vessel]:
                gain_without += pricing.best_year(self.best_duals).gain
                gains_with += [
                    pricing.best_year(self.best_duals + premium * in_quota_rows).gain for premium in premiums
                ]
        return np.asarray(self.bound + gains_with - gain_without)

    @contextmanager
    def one_more_road(self, fishery: int) -> Iterator[None]:
        """Add a road like the fishery's first for a while. Afterwards the bound and the duals are as before."""
        best_before = self._best
        centre_before = self._centre
        period_at = self.model.periods.at[self.problem.roads_of[fishery][0]]
        periods, added_days = np.unique(period_at[period_at != NO_PERIOD], return_counts=True)
        road_days = self.model.periods.road_days[periods]

        # The best duals still give a bound, once the new road-days are paid for at them.
        gain = -float(self.best_duals[self.model.period_row[periods]].clip(max=0.0) @ added_days)
        self._best = _DualBound(self.bound + gain, Duals(self.best_duals, best_before.duals.master_value + gain))
        self._centre = self._best
        self._set_road_days(periods, road_days + added_days)
        yield
        self._set_road_days(periods, road_days)
        self._best = best_before
        self._centre = centre_before

    def _set_road_days(self, periods: Ints, road_days: Ints) -> None:
        for row, limit in zip(self.model.period_row[periods], road_days, strict=True):
            self._lp.set_bounds(self.model.activities[row], 0.0, float(limit))
