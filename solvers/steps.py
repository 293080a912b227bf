"""Runs the steps for one part of a problem on the workers, and waits for them."""

import time
from collections.abc import Callable, Sequence
from typing import Any

from ..model.problem import Goal, Score
from .best_so_far import BestSoFar
from .runtime.budget import Budget, Effort, Pace
from .runtime.cores import Cores
from .runtime.workers import Task
from .step_result import StepResult
from .tuning import TUNING

Step = Callable[..., StepResult]
"""A function with its arguments bound, but for ``report``."""


class Steps:
    """Every plan and bound that a step finds goes to ``best``."""

    def __init__(self, cores: Cores, best: BestSoFar, effort: Effort, enough: float | None) -> None:
        """The work is over once the value is known to reach ``enough``, or known not to."""
        self.cores, self.best, self._enough = cores, best, enough
        self.budget = self.phase = Budget(effort)
        """For all goals, and for the one in hand."""
        self.goal = best.problem.goals[0]
        self._pace: Pace | None = None
        self._scores: list[Score] = []
        self._queued: list[tuple[Callable[[Effort], Step], float]] = []
        self._beside: tuple[Task, float] | None = None
        """The step that runs beside the others, and when it is due."""

    def turn_to(self, goal: Goal, effort: Effort) -> None:
        self.goal, self.phase = goal, Budget(effort)
        self._pace, self._scores = None, []

    def has_stalled(self) -> bool:
        """Asked before each cycle: whether the last few gained nothing, or for a sparing effort too little."""
        score, bound = self.best.score[self.goal], self.best.bound(self.goal)
        self._scores.append(self.best.score)
        if self._scores.count(self.best.score) > TUNING.fruitless_cycles:
            return True
        if self.phase.effort.sparing:
            gap = (bound - score) / max(abs(score), 1e-9) if self.goal <= Goal.VALUE else 0.0
            self._pace = self._pace or TUNING.pace(self.goal, abs(score), gap)
        return self._pace is not None and self._pace.has_stalled(score)

    def settled(self) -> bool:
        best, enough = self.best, self._enough
        if enough is not None and not best.score[Goal.VALUE] < enough <= best.bound(Goal.VALUE):
            return True
        return self.cores.clock.stopped() or best.within(self.goal, self.cores.options.gap)

    def go_on(self) -> bool:
        return not self.settled() and self.phase.left.amount > TUNING.least_effort

    @property
    def free_lanes(self) -> int:
        return max(1, self.cores.lanes - bool(self._beside) - self.cores.compiling)

    def _submit(self, step: Step) -> Task:
        # News arrives in no fixed order, so a run that must repeat takes none until it is cut short.
        def on_news(result: Any) -> None:
            if self.cores.counted:
                task.result = result
            else:
                self.best.absorb(result)

        task = Task(step, on_news)
        return self.cores.pool.submit(task)

    def _gather(self, tasks: Sequence[Task], effort: Effort) -> list[StepResult]:
        """A task that overruns, or is no longer needed, is left behind."""
        due = time.monotonic() + effort.amount + TUNING.overrun_s

        def given_up() -> bool:
            is_late = time.monotonic() > due and (self.cores.lanes > 1 or self.phase.left.amount <= 0)
            return not effort.counted and (is_late or self.settled())

        self.cores.wait(lambda: all(task.done for task in tasks) or given_up())
        for task in tasks:
            task.wanted = False
            self.best.absorb(task.result)
        for budget in {self.budget, self.phase}:
            budget.charge(effort.amount)
        return [task.result or StepResult() for task in tasks]

    def run(self, steps: Sequence[Step], effort: Effort) -> list[StepResult]:
        """Side by side, each with that effort."""
        return self._gather([self._submit(step) for step in steps], effort)

    def run_to_the_end(self, steps: Sequence[Step]) -> None:
        """Side by side, whether the goal is settled or not."""
        self.cores.wait_for(tasks := [self._submit(step) for step in steps])
        for task in tasks:
            self.best.absorb(task.result)

    def lead_with(self, step: Step, meanwhile: Callable[[], bool]) -> None:
        """Wait for the season's plan from a step, and let it finish beside the others.

        ``meanwhile`` is brief work for the other cores. It answers whether there was any.
        """
        task = self._submit(step)
        self._beside = task, float("inf")
        alone = self.cores.counted or self.cores.lanes == 1

        def has_led() -> bool:
            return task.done or (not alone and self.best.season_plan is not None) or self.cores.clock.stopped()

        while not has_led():
            if alone or not meanwhile():
                compiling = self.cores.compiling
                self.cores.wait(lambda: has_led() or self.cores.compiling != compiling)  # noqa: B023 (called at once)
        self.best.absorb(task.result)
        self._beside = None if task.done else self._beside

    def queue_beside(self, step: Callable[[Effort], Step], share: float) -> None:
        """To be run on a core of its own, once that is free, with a share of the goal's effort."""
        self._queued.append((step, share * self.phase.left.amount))

    @property
    def busy_beside(self) -> bool:
        return self._beside is not None

    def tend(self, *, wait: bool = False) -> None:
        """Collect the step beside the others if it is due, and start the next."""
        if self._beside:
            task, due = self._beside
            if due == float("inf"):
                self.cores.wait(lambda: task.done or not wait)
            elif wait or self.phase.spent >= due or (task.done and not self.cores.counted):
                self._gather([task], Effort(max(0.0, due - self.phase.spent), self.cores.counted))
            if not task.wanted or (task.done and not self.cores.counted):
                self._beside = None
        if self._queued and not self._beside and not self.settled():
            step, amount = self._queued.pop(0)
            effort = self.phase.left.at_most(amount)
            self._beside = self._submit(step(effort)), self.phase.spent + effort.amount
            if self.cores.lanes == 1:
                self.tend(wait=True)

    def end_goal(self) -> None:
        """Collect what was queued for this goal. A step that led may go on."""
        self._queued = []
        self.tend(wait=self._beside is not None and self._beside[1] < float("inf"))

    def while_compiling(self, work: Callable[[], None]) -> None:
        """Repeat the work for as long as it gains anything and the search is not ready."""
        self.tend()
        while self.cores.compiling and self.go_on():
            before = self.best.score
            if not self._beside:
                work()
            if self.best.score == before:
                self.cores.wait(lambda: not (self.cores.compiling and self.go_on()) or self._done_beside)
            self.tend()

    @property
    def _done_beside(self) -> bool:
        return self._beside is not None and self._beside[0].done

    def call_off(self) -> None:
        if self._beside:
            self._beside[0].wanted = False
