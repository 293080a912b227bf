"""When a method has done enough for a goal."""

from ...model.problem import Goal, Score
from ..runtime.budget import NEGLIGIBLE_GAP, Budget, Effort, Pace
from ..runtime.cores import Cores
from .aim import Aim
from .best_so_far import BestSoFar
from .tuning import TUNING


class Stopping:
    """Keeps the account of one part's effort, goal by goal, and says whether more work can pay."""

    def __init__(self, cores: Cores, best: BestSoFar, effort: Effort, aim: Aim) -> None:
        self._cores = cores
        self._best = best
        self._stop_at = aim.stop_at
        self.gap = max(cores.options.gap, aim.gap)
        self.budget = Budget(effort)
        """This is for all the goals."""
        self.turn_to(best.problem.goals[0], effort)

    def turn_to(self, goal: Goal, effort: Effort) -> None:
        self.goal = goal
        self.goal_budget = Budget(effort)
        self._pace: Pace | None = None
        self._scores_before_cycles: list[Score] = []

    def charge(self, effort: Effort) -> None:
        self.budget.charge(effort.amount)
        self.goal_budget.charge(effort.amount)

    def is_over(self) -> bool:
        """Say whether the run was stopped, has come within the gap that was asked for, or has its yes or no."""
        best = self._best
        if self._stop_at is not None and not best.score.value < self._stop_at <= best.bound(Goal.VALUE):
            return True
        return self._cores.clock.stopped() or best.is_within(self.goal, self.gap)

    def has_effort_left(self) -> bool:
        return self.goal_budget.left.amount > TUNING.least_effort

    def may_go_on(self) -> bool:
        return not self.is_over() and self.has_effort_left()

    def gap_is_negligible(self) -> bool:
        """Say whether a sparing effort has too little left to gain. To fill every quota is always worth the time."""
        if not self.goal_budget.effort.sparing or self.goal != Goal.VALUE:
            return False
        best = self._best
        may_fill_every_quota = best.bound(Goal.VALUE) >= best.problem.quotas.most(Goal.VALUE)
        return not may_fill_every_quota and best.is_within(Goal.VALUE, NEGLIGIBLE_GAP)

    def has_stalled(self) -> bool:
        """Say whether the last few cycles gained nothing, or for a sparing effort too little. Ask before each cycle."""
        score = self._best.score
        self._scores_before_cycles.append(score)
        if self._scores_before_cycles.count(score) > TUNING.fruitless_cycles:
            return True
        if not self.goal_budget.effort.sparing:
            return False
        if self._pace is None:
            self._pace = TUNING.pace(self.goal, score[self.goal], self._best.bound(self.goal))
        return self._pace.has_stalled(score[self.goal]) and not self._may_yet_save_many_days()

    def _may_yet_save_many_days(self) -> bool:
        """A cycle for fewer days often ends just short of some quota, and so gains nothing. The next one may not."""
        best = self._best
        if self.goal != Goal.DAYS or best.bound(Goal.DAYS) == 0 or best.is_within(Goal.DAYS, TUNING.wide_gap_in_days):
            return False
        return self._scores_before_cycles.count(best.score) <= TUNING.fruitless_cycles_at_wide_gap
