"""The season model: the master problem of a column generation, whose columns are the vessels' years.

It takes a mix of years for every vessel, and shares out each road's days among crowding levels. A day at *level* k, as
one of k of the fleet's vessels on a road, takes 1/k of a road-day. The model does not see which vessels meet on which
day, so it is a relaxation of the rules and its optimum bounds every plan.

The columns come later, so each row that they enter is written as

    activity - sum over the columns of (coefficient * share) = 0

The bounds of the variable ``activity`` are the row's limits, and the goals are written in the activities alone. So the
dual of a row is what the LP would pay a column for one more unit in it.
"""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np
from pyomo.core import ConcreteModel, Reals

from ..problem import AWAY, Flags, Floats, Goal, Grid, Ints, Problem
from .formulation import Expression, Formulation, total
from .periods import Periods

NO_ROW = -1
"""As an index this reads the last place of an array, so arrays by row are given a spare place where it may occur."""


class Column(NamedTuple):
    """One year of one vessel, with its nonzero coefficients."""

    vessel: int
    year: Grid
    """The vessel's part of a grid. It is not called a row here, since the LP has rows too."""
    rows: Ints
    coefficients: Floats

    def reduced_cost(self, duals: Floats) -> float:
        """Give what the LP would gain for each unit of this column. It is worth adding if that is positive."""
        return float(duals[self.rows] @ self.coefficients)


class SeasonModel(Formulation):
    """The master problem without its columns. Attributes that end in ``_row`` hold numbers of ``rows``."""

    def __init__(self, problem: Problem, periods: Periods, may_overstay: Flags) -> None:
        """``may_overstay[vessel, fishery]`` is where a year may break its vessel-days, so the mix must keep them."""
        super().__init__(problem, ConcreteModel("season"))
        self.periods = periods
        self.rows: list[Any] = []
        """These are the constraints that columns enter."""
        self.activities: list[Any] = []
        """[row] the variable that equals the columns' sum in it."""

        self.quota_row = self._add_quota_rows()
        """[price season, quota] adds up its haul."""
        road_days = np.where(problem.has_crowding[periods.road], periods.road_days, np.inf)
        self.period_row = np.array([self._add_row(upper=days) for days in road_days.tolist()], dtype=np.int64)
        """[period] limits its road-days."""
        self.cost_row = self._add_sum(self.costs)
        self.days_row = self._add_sum(self.days)
        self.sailing_row = np.full(problem.vessel_count, self._add_sum(self.sails))
        """[vessel] counts its years that sail. The fleet shares one, unless each vessel is capped."""
        self.convexity_row = np.array([self._add_row(lower=1, upper=1) for _vessel in range(problem.vessel_count)])
        """[vessel] makes the shares of its years add up to 1."""
        self.haul_row = self.quota_row[:, problem.quota_of].swapaxes(0, 1)
        """[vessel, price season, fishery] takes its haul. That is its quota's row, unless each vessel is capped."""
        self.vessel_days_row = np.full(may_overstay.shape, NO_ROW)
        """[vessel, fishery] limits its ground days, or is NO_ROW where every year keeps the limit."""
        self.vessel_days_row[may_overstay] = [
            self._add_row(upper=days) for days in problem.limit_days[may_overstay].tolist()
        ]
        if problem.limits_fleet and problem.for_catch and Goal.TRANSFERS not in problem.goals:
            self._cap_each_vessel()

        self.add_goals()
        self.goal_variables = {goal: self.var("reached", int(goal), domain=Reals) for goal in Goal}
        """With a variable for each goal, a solver changes its aim by their costs and bounds alone."""
        for goal, variable in self.goal_variables.items():
            self.require("goal", int(goal), variable == self.goals[goal])
        self.maximise(self.goal_variables[Goal.VALUE])

    def _add_row(self, lower: float = 0, upper: float = np.inf) -> int:
        """Add a row in which the columns' sum lies within these limits, and give its number."""
        row = len(self.rows)
        activity = self.var("activity", row)
        activity.bounds = (lower, upper)
        self.activities.append(activity)
        self.rows.append(self.require("row", row, activity == 0))
        return row

    def _add_sum(self, terms: list[Expression]) -> int:
        """Add a row without limits, whose activity becomes one of the terms, and give its number."""
        row = self._add_row()
        terms.append(self.activities[row])
        return row

    def _add_quota_rows(self) -> Ints:
        quotas = self.problem.quotas
        rows = np.zeros((quotas.season_count, len(quotas)), dtype=np.int64)
        for season, quota in np.ndindex(rows.shape):
            row = self._add_row()
            rows[season, quota] = row
            first_month = int(np.searchsorted(quotas.season_of, season))
            self.add_hauls(quota, first_month, [self.activities[row]])
        return rows

    def _cap_each_vessel(self) -> None:
        """A fraction of a vessel lands no more than that fraction of a cap. Otherwise a few would fill many quotas."""
        problem = self.problem
        season = 0  # this is only for the catch, which has one price season
        useful_hauls = defaultdict(list)
        for vessel, fisheries in enumerate(problem.fisheries_of):
            sailing_row = self._add_row()
            self.sailing_row[vessel] = sailing_row
            counted = self.var("counted", vessel, upper=1)
            # This is no equation, so that sailing alone never pays.
            self.require("counted_sailing", vessel, counted >= self.activities[sailing_row])
            self.sails.append(counted)
            for fishery in fisheries:
                quota = problem.quota_of[vessel, fishery]
                useful_t = self.var("useful", (vessel, fishery))
                haul_row = self._add_row()
                self.haul_row[vessel, season, fishery] = haul_row
                self.require("useful_haul", (vessel, fishery), useful_t <= self.activities[haul_row])
                self.require("useful_cap", (vessel, fishery), useful_t <= float(problem.quotas.cap_t[quota]) * counted)
                useful_hauls[self.quota_row[season, quota]].append(useful_t)
        for row, terms in useful_hauls.items():
            self.rows[row].set_value(self.activities[row] - total(terms) == 0)

    def day_haul_t(self, vessel: int) -> Floats:
        """[period, level - 1] the vessel's haul on a day at that level, or NaN where the period has no such level."""
        problem = self.problem
        periods = self.periods
        levels = np.arange(1, periods.highest_level.max(initial=1) + 1)
        on_road = np.minimum(periods.traffic[:, None] + levels, problem.capacity)
        haul_t = problem.day_haul_t(vessel, periods.road[:, None], periods.month[:, None], on_road)
        return np.where(levels <= periods.highest_level[:, None], haul_t, np.nan)

    def column(self, vessel: int, year: Grid, haul_t: Floats, road_days: Floats) -> Column:
        """Make the column of a year, given each ground day's haul and its share of a road-day, in order."""
        problem = self.problem
        days = np.flatnonzero(year != AWAY)
        period = self.periods.at[year[days], days]
        fishery = problem.road_fishery[year[days]]
        outlay = problem.outlay(vessel, year)

        haul_rows = self.haul_row[vessel, self.periods.season[period], fishery]
        coefficients = np.zeros(len(self.rows) + 1)  # the last place takes what is meant for NO_ROW
        coefficients += np.bincount(haul_rows, haul_t, len(coefficients))
        coefficients[self.period_row] = np.bincount(period, road_days, len(self.period_row))
        coefficients[self.vessel_days_row[vessel]] = np.bincount(fishery, minlength=problem.fishery_count)
        coefficients[self.cost_row] = outlay.cost
        coefficients[self.days_row] = outlay.days
        coefficients[self.sailing_row[vessel]] = 1 if len(days) else 0
        coefficients[self.convexity_row[vessel]] = 1
        rows = np.flatnonzero(coefficients[:-1])
        return Column(vessel, year, rows, coefficients[rows])

    def vessel_days_duals(self, duals: Floats, vessel: int) -> Floats:
        """[fishery] the dual of the vessel's vessel-days there, or 0 where they have no row."""
        return np.append(duals, 0.0)[self.vessel_days_row[vessel]]
