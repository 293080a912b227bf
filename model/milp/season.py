"""The season model: a mix of years for every vessel, with each road's days shared out among crowding levels.

It does not see which vessels meet on which day, so it is a relaxation of the rules and its optimum bounds every plan.
The years are columns that come later. Each adds to *tallies*, which are all that the model itself knows of them.
"""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np
from pyomo.core import Reals

from ..problem import AWAY, Flags, Floats, Goal, Grid, Ints, Problem
from .formulation import Formulation, total


class Periods(NamedTuple):
    """Each pool of alike roads month by month, cut where its traffic or its open days change."""

    road: Ints
    """[period] the first road of its pool."""
    month: Ints
    traffic: Ints
    road_days: Ints
    most: Ints
    """[period] how many of the fleet's vessels one road can have."""
    at: Ints
    """[road, day] the period, or -1."""
    pooled: Flags
    """[road] whether an earlier one stands for it."""


def periods_of(problem: Problem) -> Periods:
    pools = defaultdict(list)
    for road in range(problem.road_count):
        tables = problem.rate_t[:, road], problem.open[:, road], problem.traffic[road]
        pools[problem.road_fishery[road], *(table.tobytes() for table in tables)].append(road)
    found: list[tuple[int, ...]] = []
    at, pooled = np.full((problem.road_count, problem.day_count), -1), np.ones(problem.road_count, dtype=bool)
    for roads in pools.values():
        road, is_open = roads[0], np.asarray(problem.open[:, roads[0]].any(axis=0))
        pooled[road] = False
        changes = np.diff([problem.month_of, is_open, problem.traffic[road]], prepend=-1).any(axis=0)
        starts = np.flatnonzero(changes).tolist()
        for start, end in zip(starts, [*starts[1:], problem.day_count], strict=True):
            if is_open[start]:
                traffic, vessels = problem.traffic[road, start], problem.open[:, road, start:end].any(axis=1).sum()
                most = min(vessels, problem.capacity - traffic) if problem.has_crowding[road] else 1
                at[roads, start:end] = len(found)
                found.append((road, problem.month_of[start], traffic, len(roads) * (end - start), most))
    first_roads, months, traffics, road_days, mosts = np.array(found, dtype=np.int64).reshape(-1, 5).T
    return Periods(first_roads, months, traffics, road_days, mosts, at, pooled)


class Column(NamedTuple):
    """One year of one vessel, and what it adds to the tallies."""

    vessel: int
    row: Grid
    tallies: Ints
    amounts: Floats


class SeasonModel(Formulation):
    """The ``of_`` tables give each tally's number, or -1 where there is none."""

    def __init__(self, problem: Problem, periods: Periods, limited: Flags) -> None:
        """``limited[vessel, fishery]`` is where a year may break its vessel-days, so that the mix must keep them."""
        super().__init__(problem, "season")
        self.periods = periods
        self.rows: list[Any] = []
        """Each says that its tally is zero. A column takes what it adds off the left side."""
        self.tallies: list[Any] = []
        self.of_quota = np.array([self._tally(into=self.hauls[q]) for q in range(len(problem.quotas))], dtype=np.int64)
        road_days = np.where(problem.has_crowding[periods.road], periods.road_days, np.inf)
        self.of_period = np.array([self._tally(days) for days in road_days.tolist()], dtype=np.int64)
        self.of_cost, self.of_days, sailing = (self._tally(into=own) for own in (self.costs, self.days, self.sails))
        self.of_sailing = np.full(problem.vessel_count, sailing)
        self.of_years = np.array([self._tally(1, least=1) for _vessel in range(problem.vessel_count)])
        self.of_haul, self.of_limit = self.of_quota[problem.quota_of], np.full(limited.shape, -1)
        """[vessel, fishery]"""
        self.of_limit[limited] = [self._tally(days) for days in problem.limit_days[limited].tolist()]
        if problem.limits_fleet and problem.for_catch and Goal.TRANSFERS not in problem.goals:
            self._cap_each_vessel()
        self.add_goals()
        self.reached = {goal: self.var("reached", int(goal)) for goal in Goal}
        for goal, variable in self.reached.items():
            variable.domain = Reals
            self.require("goal", int(goal), variable == self.goals[goal])
        self.maximise(self.reached[Goal.VALUE])

    def _tally(self, most: float = np.inf, least: float = 0, into: list[Any] | None = None) -> int:
        self.tallies.append(tally := self.var("tally", len(self.rows)))
        tally.bounds = least, most
        self.rows.append(self.require("tally_row", len(self.rows), tally == 0))
        if into is not None:
            into.append(tally)
        return len(self.rows) - 1

    def _cap_each_vessel(self) -> None:
        """A fraction of a vessel lands no more than that fraction of a cap. Otherwise a few would fill many quotas."""
        problem, useful = self.problem, defaultdict(list)
        for v, fisheries in enumerate(problem.fisheries_of):
            self.of_sailing[v], counted = self._tally(), self.var("counted", v, 1)
            self.require("counted_sailing", v, counted >= self.tallies[-1])  # so that sailing alone never pays
            self.sails.append(counted)
            for fishery in fisheries:
                q, tonnes = problem.quota_of[v, fishery], self.var("useful", (v, fishery))
                self.of_haul[v, fishery] = self._tally()
                self.require("useful_haul", (v, fishery), tonnes <= self.tallies[-1])
                self.require("useful_cap", (v, fishery), tonnes <= float(problem.quotas.cap_t[q]) * counted)
                useful[self.of_quota[q]].append(tonnes)
        for tally, terms in useful.items():
            self.rows[tally].set_value(self.tallies[tally] - total(terms) == 0)

    def day_t(self, vessel: int) -> Floats:
        """[period, k - 1] the vessel's haul on a day as one of k of the fleet's on a road; NaN if k cannot be."""
        problem, periods = self.problem, self.periods
        own = np.arange(1, periods.most.max(initial=1) + 1)
        load = np.minimum(periods.traffic[:, None] + own, problem.capacity)
        tonnes = problem.day_haul_t(vessel, periods.road[:, None], periods.month[:, None], load)
        return np.where(own <= periods.most[:, None], tonnes, np.nan)

    def column(self, vessel: int, row: Grid, haul_t: Floats, road_days: Floats) -> Column:
        """With each ground day's haul and its share of a road-day, in order."""
        problem, day = self.problem, np.flatnonzero(row != AWAY)
        period, fishery = self.periods.at[row[day], day], problem.road_fishery[row[day]]
        amounts = np.zeros(len(self.rows) + 1)
        amounts[self.of_haul[vessel]] = np.bincount(fishery, haul_t, problem.fishery_count)
        amounts[self.of_period] = np.bincount(period, road_days, len(self.of_period))
        amounts[self.of_limit[vessel]] = np.bincount(fishery, minlength=problem.fishery_count)
        amounts[self.of_cost], amounts[self.of_days] = problem.outlay(vessel, row)
        amounts[self.of_sailing[vessel]], amounts[self.of_years[vessel]] = len(day) > 0, 1
        tallies = np.flatnonzero(amounts[:-1])
        return Column(vessel, row, tallies, amounts[tallies])
