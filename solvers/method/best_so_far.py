"""The best plan so far and what is proven about it."""

import math

import numpy as np

from ...model.problem import Floats, Goal, Grid, Problem, Score, beats
from ...model.problem.bounds import PROOF_T, UNCONDITIONAL, Bound, Reach
from ...model.rules.replay import TOLERANCE_T
from ..runtime.step_result import Appraisal, Prices, StepResult
from .independent_parts import split
from .tuning import TUNING


class BestSoFar:
    def __init__(self, problem: Problem, grid: Grid) -> None:
        self.problem = problem
        self.grid = grid
        self.score = problem.score(grid)
        self._given_value = self.score[Goal.VALUE]
        plain = (problem.quotas.most(Goal.FLOORS), problem.quotas.most(Goal.VALUE), 0.0, 0.0)
        self.all_caps = float(plain[Goal.VALUE])
        self.bounds = [Bound(goal, float(plain[goal]), UNCONDITIONAL, any_dates=True) for goal in Goal]
        self.guessed_prices = self.prices = Prices(
            problem.quotas.best_price / 2, np.full(len(problem.quotas), 1 / problem.rate_t.max(initial=1.0))
        )
        """A guess, until the season LP is solved."""
        self.appraisal: Appraisal | None = None
        self.reaches: list[Reach] = []
        self.sketch: Grid | None = None
        self.season_plan: Grid | None = None

    def absorb(self, result: StepResult | None) -> None:
        if result is None:
            return
        self.bounds += [bound for bound in result.bounds if math.isfinite(bound.value) and bound not in self.bounds]
        self.appraisal = result.appraisal or self.appraisal
        self.reaches = result.reaches or self.reaches
        self.sketch = self.sketch if result.sketch is None else result.sketch
        self.season_plan = self.season_plan if result.season_plan is None else result.season_plan
        self.prices = result.prices or self.prices
        self.offer(result.grid)

    def start_for_search(self) -> Grid:
        """The season model's plan has the better shape, even where a brief search has overtaken it."""
        plan = self.sketch if self.season_plan is None else self.season_plan
        if plan is None:
            return self.grid
        return (
            plan if self.problem.score(plan)[Goal.VALUE] >= TUNING.season_plan_kept * self._given_value else self.grid
        )

    def _steadiness(self, grid: Grid) -> tuple[int, int]:
        """Between plans that are equal on every goal: the fewest road changes, and then the fewest stints."""
        return -self.problem.road_changes(grid), -self.problem.stints_and_road_changes(grid)

    def offer(self, grid: Grid | None) -> None:
        if grid is None or (grid == self.grid).all():
            return
        score = self.problem.score(grid)
        if beats((*score, *self._steadiness(grid)), (*self.score, *self._steadiness(self.grid))):
            self.grid, self.score = grid, score

    def bound(self, goal: Goal, *, any_dates: bool = False) -> float:
        """No plan that does as well as this one on the earlier goals scores more."""
        return self._bound(goal, self.score, any_dates=any_dates)

    def _bound(self, goal: Goal, score: Score, *, any_dates: bool) -> float:
        earlier = [g for g in self.problem.goals if g < goal]
        best = min(
            bound.value
            for bound in self.bounds
            if bound.goal == goal
            and (bound.any_dates or not (any_dates and self.problem.whole_months))
            and all(score[g] >= bound.given[g] - TOLERANCE_T for g in earlier)
        )
        return math.floor(best + 1e-4) if goal == Goal.DAYS else best

    def proven(self, goal: Goal, *, any_dates: bool = False) -> bool:
        """Whether the plan is the best on this goal and all before it."""
        goals = [g for g in self.problem.goals if g <= goal]
        return all(self.bound(g, any_dates=any_dates) - self.score[g] <= PROOF_T for g in goals)

    def within(self, goal: Goal, gap: float) -> bool:
        bound = self.bound(goal)
        return bound - self.score[goal] <= max(PROOF_T, gap * abs(bound) * (goal != Goal.FLOORS))

    def reach_t(self, grid: Grid) -> Floats:
        """[quota] no plan of any dates catches more without giving up another quota's tonnes or, for profit, margin."""
        problem, hauled_t = self.problem, self.problem.hauled_t(grid)
        landed_t, score = problem.quotas.landed_t(hauled_t), problem.score(grid)
        value = problem.quotas.score(problem.monthly_hauls_t(grid)).value if problem.for_catch else score[Goal.VALUE]
        floors_gap_t = self._bound(Goal.FLOORS, score, any_dates=True) - score[Goal.FLOORS]
        gap = self._bound(Goal.VALUE, score, any_dates=True) - value
        most_t = np.where(landed_t + floors_gap_t + PROOF_T < problem.quotas.floor_t, landed_t + floors_gap_t, np.inf)
        if problem.for_catch or max(gap, floors_gap_t) <= PROOF_T:
            return np.minimum(most_t, landed_t + gap * (gap > PROOF_T))
        for reach in self.reaches if floors_gap_t <= PROOF_T else ():
            if score[Goal.FLOORS] >= reach.floors_t - TOLERANCE_T:
                most_t[reach.quota] = min(most_t[reach.quota], reach.most_t(value))
        return most_t

    def plain_bound(self) -> float:
        """On the value of any plan, whatever it does for the floors."""
        unconditional = (bound for bound in self.bounds if bound.any_dates and bound.given[Goal.FLOORS] == -math.inf)
        return min(bound.value for bound in unconditional if bound.goal == Goal.VALUE)


class BestOfParts:
    """A problem's parts, each with its best plan."""

    def __init__(self, problem: Problem, start: Grid) -> None:
        self.problem = problem
        self._parts = split(problem)
        self.bests = [BestSoFar(part.problem, part.take(start)) for part in self._parts]
        self.ran_out = False
        """Some part used all its effort without reaching the gap."""

    @property
    def grid(self) -> Grid:
        whole = self.problem.empty_grid()
        for part, best in zip(self._parts, self.bests, strict=True):
            part.put(best.grid, whole)
        return whole

    @property
    def appraisal(self) -> Appraisal | None:
        problem = self.problem
        whole = Appraisal(
            np.zeros(problem.quota_of.shape), np.zeros(len(problem.quotas)), np.zeros(problem.fishery_count)
        )
        for part, best in zip(self._parts, self.bests, strict=True):
            if best.appraisal is None:
                return None
            (
                whole.day_t[np.ix_(part.vessels, part.fisheries)],
                whole.cap_t[part.quotas],
                whole.road_t[part.fisheries],
            ) = best.appraisal
        return whole if self._parts else None

    def reach_t(self, grid: Grid) -> Floats:
        """[quota] as in each part."""
        most_t = np.full(len(self.problem.quotas), np.inf)
        for part, best in zip(self._parts, self.bests, strict=True):
            most_t[part.quotas] = best.reach_t(part.take(grid))
        return most_t

    def bound(self, goal: Goal, *, any_dates: bool) -> float:
        """It holds for the whole once the earlier goals are proven; until then parts could trade them off."""
        return sum(best.bound(goal, any_dates=any_dates) for best in self.bests)

    def proven(self, goal: Goal, *, any_dates: bool) -> bool:
        return all(best.proven(goal, any_dates=any_dates) for best in self.bests)
