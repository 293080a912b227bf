"""The best plan so far, and what is proven about it."""

import math
from dataclasses import replace

import numpy as np

from ...model.problem import Floats, Goal, Grid, Problem, Score, beats
from ...model.problem.bounds import PROOF_T, UNCONDITIONAL, Bound, Reach
from ...model.result import Stage
from ...model.rules.replay import TOLERANCE_T
from ..milp.constraints import Constraints
from ..runtime.step_result import Appraisal, Prices, StepResult
from .stage_log import StageLog
from .tuning import TUNING


class BestSoFar:
    """Gathers the plans, bounds and prices that the steps find for one problem."""

    def __init__(self, problem: Problem, grid: Grid, constraints: Constraints | None = None) -> None:
        """With ``constraints``, no plan that is offered is taken unless it keeps them."""
        self.problem = problem
        self._constraints = constraints
        self.log = StageLog(problem)
        self.grid = grid
        self.score = problem.score(grid)
        self._given_value = self.score.value
        self.bounds = [Bound(goal, problem.quotas.most(goal), UNCONDITIONAL, any_dates=True) for goal in Goal]
        self.guessed_prices = Prices(
            value=problem.quotas.best_price / 2,
            days=np.full(len(problem.quotas), 1 / problem.rate_t.max(initial=1.0)),
        )
        self.prices = self.guessed_prices
        """They are a guess until the season LP is solved."""
        self.appraisal: Appraisal | None = None
        self.reaches: list[Reach] = []
        self.rough_plan: Grid | None = None
        self.season_plan: Grid | None = None
        self.ran_out_of_effort = False
        """Some goal that could have been proven used all its effort without coming within the gap."""

    def on_whole_months(self) -> "BestSoFar":
        """Give a record for the same problem on whole months, with the same log. It has yet to be given a plan."""
        monthly = BestSoFar(replace(self.problem, whole_months=True), self.grid, self._constraints)
        monthly.log = self.log
        return monthly

    def admits(self, grid: Grid) -> bool:
        return self._constraints is None or self._constraints.are_kept_by(self.problem, grid)

    def restart_from(self, grid: Grid) -> None:
        """Take a valid grid even if it is worse."""
        self.grid = grid
        self.score = self.problem.score(grid)

    def note_start(self, stage: Stage | None) -> None:
        """Put it in the log that the plan in hand came from that stage, before this run."""
        if stage is not None:
            with self.log.running(stage) as stopwatch:
                stopwatch.note_plan(self.grid)

    def absorb(self, result: StepResult | None) -> None:
        if result is None:
            return
        self.bounds += [bound for bound in result.bounds if math.isfinite(bound.value) and bound not in self.bounds]
        self.prices = result.prices or self.prices
        self.appraisal = result.appraisal or self.appraisal
        self.reaches = result.reaches or self.reaches
        if result.rough_plan is not None:
            self.rough_plan = result.rough_plan
        if result.season_plan is not None:
            self.season_plan = result.season_plan
        self.offer(result.grid)

    def start_for_search(self) -> Grid:
        """Prefer the season LP's plan, whose shape is the better one even where a brief search has overtaken it."""
        plan = self.rough_plan if self.season_plan is None else self.season_plan
        if plan is not None and self.problem.score(plan).value >= TUNING.season_plan_kept * self._given_value:
            return plan
        return self.grid

    def _ranking(self, grid: Grid, score: Score) -> tuple[float, ...]:
        """Between plans that are equal on every goal, the fewest road changes win, and then the fewest stints."""
        return *score, -self.problem.road_changes(grid), -self.problem.stints_and_road_changes(grid)

    def offer(self, grid: Grid | None) -> None:
        """Take the grid if it is the best so far."""
        if grid is None or (grid == self.grid).all():
            return
        score = self.problem.score(grid)
        if beats(self._ranking(grid, score), self._ranking(self.grid, self.score)) and self.admits(grid):
            self.grid = grid
            self.score = score

    def bound(self, goal: Goal, *, any_dates: bool = False) -> float:
        """No plan that does as well as this one on the earlier goals scores more on this goal.

        For a problem of whole months the bound is on such plans alone, unless ``any_dates`` asks for one on all plans.
        """
        return self._bound(goal, self.score, any_dates=any_dates)

    def _bound(self, goal: Goal, score: Score, *, any_dates: bool) -> float:
        earlier_goals = [earlier for earlier in self.problem.goals if earlier < goal]

        def applies(bound: Bound) -> bool:
            if bound.goal != goal or (any_dates and self.problem.whole_months and not bound.any_dates):
                return False
            return all(score[earlier] >= bound.given[earlier] - TOLERANCE_T for earlier in earlier_goals)

        least = min(bound.value for bound in self.bounds if applies(bound))
        return math.floor(least + 1e-4) if goal == Goal.DAYS else least

    def unconditional_bound(self) -> float:
        """Bound the value of any plan at all, whatever it does for the floors."""
        return min(
            bound.value
            for bound in self.bounds
            if bound.goal == Goal.VALUE and bound.any_dates and bound.given.floors_t == -math.inf
        )

    def is_proven(self, last_goal: Goal, *, any_dates: bool = False) -> bool:
        """Say whether the plan is the best on this goal and on all before it."""
        goals = [goal for goal in self.problem.goals if goal <= last_goal]
        return all(self.bound(goal, any_dates=any_dates) - self.score[goal] <= PROOF_T for goal in goals)

    def is_within(self, goal: Goal, gap: float) -> bool:
        """Say whether the plan is within that share of the goal's bound. For the floors no gap is good enough."""
        bound = self.bound(goal)
        allowed = PROOF_T if goal == Goal.FLOORS else max(PROOF_T, gap * abs(bound))
        return bound - self.score[goal] <= allowed

    def reach_t(self, grid: Grid) -> Floats:
        """[quota] no plan of any dates catches more without giving up another quota's tonnes or, for profit, margin."""
        problem, quotas = self.problem, self.problem.quotas
        landed_t = quotas.landed_t(problem.hauled_t(grid))
        score = problem.score(grid)
        value = quotas.score(problem.monthly_hauls_t(grid)).value if problem.for_catch else score.value
        floors_gap_t = self._bound(Goal.FLOORS, score, any_dates=True) - score.floors_t
        value_gap = self._bound(Goal.VALUE, score, any_dates=True) - value

        # A quota that stays under its floor can gain no more than all the floors together can.
        stays_under_floor = landed_t + floors_gap_t + PROOF_T < quotas.floor_t
        most_t = np.where(stays_under_floor, landed_t + floors_gap_t, np.inf)
        floors_are_proven = floors_gap_t <= PROOF_T
        if value_gap <= PROOF_T and (problem.for_catch or floors_are_proven):
            return np.minimum(most_t, landed_t)
        if problem.for_catch:
            return np.minimum(most_t, landed_t + value_gap)
        if floors_are_proven:
            for reach in self.reaches:
                if score.floors_t >= reach.floors_t - TOLERANCE_T:
                    most_t[reach.quota] = min(most_t[reach.quota], reach.most_t(value))
        return most_t
