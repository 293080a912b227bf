"""The steps that solve the season model: bounds, prices, and a first plan from its mix of years."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ...model.problem import AWAY, Floats, Goal, Grid, Problem, Score
from ...model.problem.bounds import PROOF_T, Bound, Reach
from ..encoding import any_problem
from ..runtime.budget import NEGLIGIBLE_GAP, Budget, Effort
from ..runtime.step_result import Appraisal, Prices, StepResult
from ..runtime.workers import Report
from ..years.best import SMALL_PROBLEM, load_compiled_path
from ..years.contribution import contribution_of, pinned_days_only
from ..years.within import best_year_within

if TYPE_CHECKING:
    from .columns import Season

Appraiser = Callable[["Season", Effort, Callable[[], bool]], Appraisal]
"""Estimates from the solved season model what a vessel-day, a tonne of quota and a road are worth."""

_FIRST_PLAN_SHARE = 0.4
"""The season LP gets this share of the effort to come near enough for prices and a first plan."""
_FIRST_PLAN_GAP = 0.003
"""This is near enough."""
_FINISHING_SHARE = 0.25
"""It then gets this share to finish the bounds, beside the search."""
_WORTH_SHARE = 0.03
"""The estimates of what one more road is worth get this share."""
_COMPILING_EFFORT = 15.0
"""With less effort than this, the season LP does not wait for the best path to be compiled."""
_LP_WEIGHT = 0.2
"""How strongly a vessel is drawn to the days that the LP gave it, beside the LP's prices."""
_REAL_WEIGHT = 0.05
"""And to the days and roads that are really least crowded."""
_EXTRAS = np.array([0.04, 0.12, 0.4, 1.5])
_FEW_QUOTAS, _FEW_VESSELS, _ROUGH_GAP = 12, 30, 0.01


def _season(problem: Problem, start: Grid) -> "Season":
    from .columns import Season

    return Season(problem, start)


def load(*, sweep: bool = False, compiling: bool = False, report: Report) -> None:
    """The imports, which take as long as the DP does, and perhaps the compiled sweep."""
    from . import columns  # noqa: F401

    if sweep:
        load_compiled_path(any_problem(), compiling=compiling)


def _rounded(season: "Season", presence: Floats, problem: Problem, wanted: Callable[[], bool]) -> Grid | None:
    """A true year for each vessel, near its mix: the strongest first, each in the room that the others have left."""
    grid = pinned_days_only(problem)
    days, top_t = presence.sum(axis=2), problem.rate_t.max(axis=(1, 2))
    for v in np.lexsort((-days.sum(axis=1), -top_t, days.sum(axis=1) < 1, ~problem.must_fish)).tolist():
        grid[v] = AWAY
        if not problem.must_fish[v] and ((grid != AWAY).any(axis=1) | problem.must_fish).sum() >= problem.most_vessels:
            continue
        limits = np.ceil(days[v] - 1e-3).astype(np.int64)
        limits = np.minimum(np.where(limits > 2, limits.clip(problem.calendars[v].shortest), 0), problem.limit_days[v])
        real, terms = contribution_of(problem, grid, v, limits), season.bidders[v].terms(season.best_quote.prices)
        rest = (
            terms.gain[0, season.model.periods.at]
            + _LP_WEIGHT * top_t[v] * presence[v, problem.road_fishery]
            + _REAL_WEIGHT * (real.haul_t + real.day_gain)
        )
        nothing = np.zeros(problem.fishery_count)
        offer = replace(real, day_gain=rest, price=nothing, room_t=nothing, floor_t=nothing)
        row = best_year_within(offer)
        if row is None:
            row = best_year_within(replace(offer, limit_days=problem.limit_days[v]))
        if row is None or not wanted():
            return None
        grid[v] = row
    return grid


def _days_quota_by_quota(problem: Problem, wanted: Callable[[], bool]) -> float:
    """Where every quota is filled, each takes a whole number of ground days, and no fewer than it would alone."""
    days = 0
    for q in np.flatnonzero(problem.quotas.cap_t > PROOF_T).tolist():
        its_own = (problem.quota_of == q)[:, problem.road_fishery, None]
        cap_t = np.where(np.arange(len(problem.quotas)) == q, problem.quotas.cap_t, 0.0)
        alone = replace(
            problem.with_quotas(cap_t=cap_t, keep_t=problem.quotas.cap_t),
            open=problem.open & its_own,
            pinned=np.zeros_like(problem.pinned),
            factors=np.maximum.accumulate(problem.factors[::-1])[::-1],  # the others may be good company
        )
        season = _season(alone, problem.empty_grid())
        reached = season.solve(Goal.VALUE, {}, wanted)
        season.solve(Goal.DAYS, {Goal.VALUE: min(reached, problem.quotas.cap_t[q] - PROOF_T)}, wanted)
        days += math.ceil(-season.bound - 1e-4) if math.isfinite(season.bound) else 0
    return days


def _days_a_tonne(problem: Problem) -> Floats:
    """[quota] on the best day of the best vessel."""
    day_t = np.full(len(problem.quotas), 1e-3)
    for v in range(problem.vessel_count):
        np.maximum.at(day_t, problem.quota_of[v, problem.road_fishery], problem.best_day_haul_t(v).max(axis=1))
    return 1 / day_t


class _Proof:
    """Solves the season model goal by goal, and gathers the bounds and the prices in ``found``."""

    def __init__(self, problem: Problem, start: Grid, effort: Effort, report: Report) -> None:
        self.problem, self._effort, self._report = problem, effort, report
        self.season = _season(replace(problem, whole_months=False), start)
        self._fewest_days = _days_a_tonne(problem)
        self.prices = Prices(problem.quotas.best_price / 2, self._fewest_days)
        self.found = StepResult()
        self._reached: dict[Goal, float] = {}
        self.allow(_FIRST_PLAN_SHARE)

    def allow(self, share: float) -> None:
        """From now on, that share of the effort. Counted work is never cut short."""
        self._budget = Budget(self._effort.share(share))

    def wanted(self, news: StepResult | None = None) -> bool:
        return self._report(news) and (self._effort.counted or self._budget.left.amount > 0)

    def tell(self) -> None:
        self.found.prices = self.prices
        self._report(self.found)

    def _held(self, goal: Goal) -> dict[Goal, float]:
        return {own: value - PROOF_T for own, value in self._reached.items() if own < goal}

    def _bound(self, goal: Goal) -> Bound:
        given = Score(*(self._held(goal).get(own, -math.inf) + PROOF_T / 2 for own in Goal))
        return Bound(goal, self.season.bound, given, any_dates=True)

    def sketch(self) -> Floats | None:
        """A first bound and prices, from loose years. Returns their presence, unless they land every cap."""
        self.season.aim_at(Goal.VALUE, {})
        if self.season.sketch is not None:
            self.found.bounds.append(self._bound(Goal.VALUE))
            self.prices = self.prices._replace(value=self.season.best_quote.prices[self.season.model.of_quota].clip(0))
            self.tell()
        return self.season.sketch

    def solve(self, goal: Goal, gap: float = 0.0) -> None:
        """Among the mixes that do as well on the earlier goals as the LP has."""
        told = math.inf

        def wanted() -> bool:
            nonlocal told
            is_news, told = self.season.bound < told and not self._effort.counted, self.season.bound
            return self.wanted(StepResult(bounds=[self._bound(goal)]) if is_news else None)

        self._reached[goal] = self.season.solve(goal, self._held(goal), wanted, gap)
        self.found.bounds.append(self._bound(goal))
        if goal == Goal.VALUE:
            self.prices = self.prices._replace(value=self.season.tonne_prices())
        elif goal == Goal.DAYS:
            days = np.clip(self.season.tonne_prices(), self._fewest_days, 20 * self._fewest_days)
            self.prices = self.prices._replace(days=days)

    def note_reaches(self) -> None:
        """The margin has just been solved for. A quota that the LP fills may pay in full, for all that it can tell."""
        floors_t = self._bound(Goal.VALUE).given[Goal.FLOORS]
        for q in np.flatnonzero(self.season.hauled_t() < self.problem.quotas.cap_t - PROOF_T).tolist():
            if self._report(None):
                self.found.reaches.append(Reach(q, floors_t, _EXTRAS, self.season.tilted_bounds(q, _EXTRAS)))

    @property
    def lands_all(self) -> bool:
        return bool(self._reached[Goal.VALUE] >= self.problem.quotas.most(Goal.VALUE) - PROOF_T)

    def solve_later_goals(self) -> None:
        """A plan of a crowded fleet never reaches the LP's value, so there they give only prices, and rough ones do."""
        rough = not self.lands_all and (self.problem.flexible or self.problem.vessel_count > _FEW_VESSELS)
        if (
            not rough
            or (self.prices.value < 0.01 * self.problem.quotas.best_price)[self.problem.quotas.cap_t > 0].any()
        ):
            for goal in self.problem.goals[self.problem.goals.index(Goal.VALUE) + 1 :]:
                if self._report(None):
                    self.solve(goal, _ROUGH_GAP * rough)

    def tighten(self) -> None:
        problem = self.problem
        plain = problem.goals == [Goal.VALUE, Goal.DAYS] and problem.for_catch and not problem.flexible
        if self.lands_all and plain and 1 < np.count_nonzero(problem.quotas.cap_t) <= _FEW_QUOTAS:
            given = Score(-math.inf, problem.quotas.cap_t.sum() - PROOF_T / 2, -math.inf, -math.inf)
            self.found.bounds.append(
                Bound(Goal.DAYS, -_days_quota_by_quota(problem, self.wanted), given, any_dates=True)
            )


def plan_season(
    problem: Problem,
    start: Grid,
    effort: Effort,
    *,
    appraise: Appraiser | None = None,
    with_plan: bool = True,
    report: Report,
) -> StepResult:
    """It reports prices and a plan as soon as it has any, and then goes on to finish the bounds."""
    if problem.size > SMALL_PROBLEM:
        load_compiled_path(problem, compiling=effort.amount >= _COMPILING_EFFORT)
    proof = _Proof(problem, start, effort, report)
    found = proof.found

    def finish() -> None:
        proof.solve(Goal.VALUE, NEGLIGIBLE_GAP * (problem.vessel_count > _FEW_VESSELS))
        if not problem.for_catch:
            proof.note_reaches()
        proof.tell()
        if appraise:
            found.appraisal = appraise(proof.season, effort.share(_WORTH_SHARE / (1 + effort.sparing)), proof.wanted)
            proof.tell()
        proof.solve_later_goals()

    if (presence := proof.sketch()) is not None and with_plan and not effort.counted:
        found.grid = found.sketch = _rounded(proof.season, presence, problem, lambda: report(None))
        proof.tell()
    if Goal.FLOORS in problem.goals:
        proof.solve(Goal.VALUE, _FIRST_PLAN_GAP / 30)  # for a bound that holds whatever the floors
        proof.solve(Goal.FLOORS)
    proof.solve(Goal.VALUE, _FIRST_PLAN_GAP)
    if is_easy := proof.lands_all:  # any prices fill the quotas, so it is those for the fewest days that make a plan
        finish()
    proof.tell()
    if not report(None):
        return found
    grid = _rounded(proof.season, proof.season.presence(), problem, lambda: report(None)) if with_plan else None
    found.grid = found.season_plan = start if grid is None else grid
    proof.tell()
    proof.allow(_FINISHING_SHARE)
    if not is_easy:
        finish()
    proof.tighten()
    found.prices = proof.prices
    return found


def bound_season(problem: Problem, start: Grid, effort: Effort, *, report: Report) -> StepResult:
    """The bounds alone."""
    return plan_season(problem, start, effort, with_plan=False, report=report)


def bound_value(problem: Problem, start: Grid, enough: float, *, report: Report) -> float:
    """Only until it is known on which side of ``enough`` the bound lies."""
    season = _season(problem, start)
    season.aim_at(Goal.VALUE, {})
    for value in season.rounds(lambda: report(None)) if enough <= season.bound else ():
        if not value < enough <= season.bound:
            break
    return season.bound
