"""Solves the season model goal by goal, for the bounds on each goal and the prices that steer the search."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ...model.problem import Floats, Goal, Grid, Problem, Score
from ...model.problem.bounds import PROOF_T, UNCONDITIONAL, Bound, Reach
from ..runtime.budget import NEGLIGIBLE_GAP, Budget, Effort
from ..runtime.step_result import Prices, StepResult
from ..runtime.workers import Report

if TYPE_CHECKING:
    from .columns import ColumnGeneration

_PREMIUMS = np.array([0.04, 0.12, 0.4, 1.5])
"""A quota's tonnes are paid each of these on top, to bound how much of it can pay."""
_FEW_QUOTAS = 12
"""With no more than these, the days are bounded quota by quota too."""
_FEW_VESSELS = 30
"""With no more than these, the LP is solved to the end."""
_ROUGH_GAP = 0.01
"""This is near enough for an LP that gives only prices."""


def new_season(problem: Problem, start: Grid) -> "ColumnGeneration":
    """Set up the column generation. Pyomo is slow to load and only a worker needs it, so it is imported here."""
    from .columns import ColumnGeneration

    return ColumnGeneration(problem, start)


def _least_days_a_tonne(problem: Problem) -> Floats:
    """[quota] the ground days that a tonne takes on the best day of the best vessel."""
    best_day_t = np.full(len(problem.quotas), 1e-3)
    for vessel in range(problem.vessel_count):
        quota_of_road = problem.quota_of[vessel, problem.road_fishery]
        np.maximum.at(best_day_t, quota_of_road, problem.best_day_haul_t(vessel).max(axis=1))
    return 1 / best_day_t


def _with_one_quota(problem: Problem, quota: int) -> Problem:
    """Relax the problem to the fishing of one quota, with nothing else in its way."""
    caps_t = problem.quotas.cap_t
    counts_against_quota = (problem.quota_of == quota)[:, problem.road_fishery, None]
    return replace(
        problem.with_quotas(cap_t=np.where(np.arange(len(caps_t)) == quota, caps_t, 0.0), keep_t=caps_t),
        open=problem.open & counts_against_quota,
        pinned=np.zeros_like(problem.pinned),
        factors=np.maximum.accumulate(problem.factors[::-1])[::-1],  # the others may be good company
    )


def _least_days_to_fill_quotas(problem: Problem, wanted: Callable[[], bool]) -> float:
    """Bound the ground days of a plan that fills every quota. Each takes whole days, and no fewer than alone."""
    days = 0
    for quota in np.flatnonzero(problem.quotas.cap_t > PROOF_T).tolist():
        season = new_season(_with_one_quota(problem, quota), problem.empty_grid())
        reached_t = season.solve(Goal.VALUE, {}, wanted)
        season.solve(Goal.DAYS, {Goal.VALUE: min(reached_t, problem.quotas.cap_t[quota] - PROOF_T)}, wanted)
        if math.isfinite(season.bound):
            days += math.ceil(-season.bound - 1e-4)
    return days


class SeasonBounds:
    """Solves the season model goal by goal, and gathers the bounds and the prices in ``result``."""

    def __init__(self, problem: Problem, start: Grid, effort: Effort, report: Report) -> None:
        self.problem = problem
        self.season = new_season(replace(problem, whole_months=False), start)
        self.result = StepResult(solver="highs")
        self._least_days_a_tonne = _least_days_a_tonne(problem)
        self.prices = Prices(problem.quotas.best_price / 2, self._least_days_a_tonne)
        """These are guesses until the LP has been solved for their goals."""
        self._effort = effort
        self._budget = Budget(effort)
        self._report = report
        self._reached: dict[Goal, float] = {}
        """The LP's value for each goal that it has been solved for."""

    def allow(self, share: float) -> None:
        """Allow that share of the effort from now on. Counted work is never cut short."""
        self._budget = Budget(self._effort.share(share))

    def wanted(self, news: StepResult | None = None) -> bool:
        """Pass on any news, and say whether to go on."""
        return self._report(news) and (self._effort.counted or self._budget.left.amount > 0)

    def report_result(self) -> None:
        self.result.prices = self.prices
        self._report(self.result)

    @property
    def lands_every_cap(self) -> bool:
        return bool(self._reached[Goal.VALUE] >= self.problem.quotas.most(Goal.VALUE) - PROOF_T)

    def _held_before(self, goal: Goal) -> dict[Goal, float]:
        """Give the figures at which the LP holds the earlier goals: just under what it has reached."""
        return {earlier: value - PROOF_T for earlier, value in self._reached.items() if earlier < goal}

    def _bound(self, goal: Goal) -> Bound:
        held = self._held_before(goal)
        given = Score(*(held.get(earlier, -math.inf) + PROOF_T / 2 for earlier in Goal))
        return Bound(goal, self.season.bound, given, any_dates=True)

    def solve_dateless(self) -> Floats | None:
        """Report a first bound and prices from the dateless years. Give their presence, unless they land every cap."""
        self.season.aim_at(Goal.VALUE, {})
        if self.season.dateless_presence is not None:
            self.result.bounds.append(self._bound(Goal.VALUE))
            self.prices = self.prices._replace(value=self.season.quota_duals().clip(0))
            self.report_result()
        return self.season.dateless_presence

    def solve(self, goal: Goal, gap: float = 0.0) -> None:
        """Bound the goal among the mixes that do as well on the earlier goals as the LP has."""
        last_bound = math.inf

        def report_each_better_bound() -> bool:
            nonlocal last_bound
            news = None
            if self.season.bound < last_bound and not self._effort.counted:
                news = StepResult(bounds=[self._bound(goal)])
            last_bound = self.season.bound
            return self.wanted(news)

        self._reached[goal] = self.season.solve(goal, self._held_before(goal), report_each_better_bound, gap)
        self.result.bounds.append(self._bound(goal))
        if goal == Goal.VALUE:
            self.prices = self.prices._replace(value=self.season.tonne_prices())
        elif goal == Goal.DAYS:
            least = self._least_days_a_tonne
            self.prices = self.prices._replace(days=np.clip(self.season.tonne_prices(), least, 20 * least))

    def finish_value(self) -> None:
        """Solve for the value to the end. For a margin, also bound how much of each quota can pay."""
        self.solve(Goal.VALUE, NEGLIGIBLE_GAP if self.problem.vessel_count > _FEW_VESSELS else 0.0)
        if self.problem.for_catch:
            return
        floors_t = self._bound(Goal.VALUE).given.floors_t
        # A quota that the LP fills may pay in full, for all that it can tell.
        is_unfilled = self.season.hauled_t() < self.problem.quotas.cap_t - PROOF_T
        for quota in np.flatnonzero(is_unfilled).tolist():
            if self._report(None):
                bounds = self.season.bounds_with_premiums(quota, _PREMIUMS)
                self.result.reaches.append(Reach(quota, floors_t, _PREMIUMS, bounds))

    def solve_later_goals(self) -> None:
        """Solve for the goals after the value.

        A plan of a crowded fleet never reaches the LP's value, so there they give only prices. Rough ones do, and
        they are needed only if some quota is filled so easily that one more tonne is worth next to nothing.
        """
        problem = self.problem
        gap = 0.0
        is_crowded = not self.lands_every_cap and (problem.flexible or problem.vessel_count > _FEW_VESSELS)
        if is_crowded:
            is_easily_filled = self.prices.value < 0.01 * problem.quotas.best_price
            if not is_easily_filled[problem.quotas.cap_t > 0].any():
                return
            gap = _ROUGH_GAP
        for goal in problem.goals:
            if goal > Goal.VALUE and self._report(None):
                self.solve(goal, gap)

    def bound_days_quota_by_quota(self) -> None:
        """Add a second bound on the ground days, where a few quotas are all filled and only catch and days count."""
        problem = self.problem
        is_plain = problem.goals == [Goal.VALUE, Goal.DAYS] and problem.for_catch and not problem.flexible
        if self.lands_every_cap and is_plain and 1 < np.count_nonzero(problem.quotas.cap_t) <= _FEW_QUOTAS:
            given = UNCONDITIONAL._replace(value=problem.quotas.cap_t.sum() - PROOF_T / 2)
            days = _least_days_to_fill_quotas(problem, self.wanted)
            self.result.bounds.append(Bound(Goal.DAYS, -days, given, any_dates=True))
