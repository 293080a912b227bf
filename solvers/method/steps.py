"""Runs the steps for one part of a problem on the workers, and waits for them."""

import time
from collections.abc import Callable, Sequence
from typing import Any

from ...model.problem import Goal, Score
from ..runtime.budget import NEGLIGIBLE_GAP, Budget, Effort, Pace
from ..runtime.cores import Cores
from ..runtime.step_result import StepResult
from ..runtime.workers import Task
from .best_so_far import BestSoFar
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
        self.longest = 0.0
        """Of the cycles of search for that goal."""
        self._pace: Pace | None = None
        self._scores: list[Score] = []
        self._leader: Task | None = None
        self._beside: tuple[Task, float] | None = None
        """The step that runs beside the others, and when it is due."""

    def turn_to(self, goal: Goal, effort: Effort) -> None:
        self.goal, self.phase = goal, Budget(effort)
        self._pace, self._scores, self.longest = None, [], 0.0

    @property
    def is_close(self) -> bool:
        """For a sparing effort, no search can gain enough. To fill every quota is always worth it."""
        if not self.phase.effort.sparing or self.goal != Goal.VALUE or self._beside:
            return False
        return self.best.bound(Goal.VALUE) < self.best.all_caps and self.best.within(Goal.VALUE, NEGLIGIBLE_GAP)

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
        return max(1, self.cores.lanes - self._is_leading - bool(self._beside) - self.cores.compiling)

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

    def lead_with(self, step: Step) -> None:
        """The step that gives the season's plan, and then finishes the bounds beside the others."""
        self._leader = task = self._submit(step)
        if self.cores.counted or self.cores.lanes == 1:
            self.cores.wait_for([task])
            self.best.absorb(task.result)

    def await_season_plan(self, meanwhile: Callable[[], None]) -> None:
        """Unless the goal is reached without it. ``meanwhile`` is brief work for the other cores."""

        def is_over() -> bool:
            return not self._is_leading or self.best.season_plan is not None or not self.go_on()

        while not is_over():
            self.cores.wait(lambda: is_over() or not self.cores.compiling)
            if not is_over():
                meanwhile()

    @property
    def _is_leading(self) -> bool:
        return self._leader is not None and not self._leader.done

    def start_beside(self, step: Callable[[Effort], Step], share: float) -> None:
        """On a core of its own, with a share of the goal's effort."""
        if not self.settled():
            effort = self.phase.left.share(share)
            self._beside = self._submit(step(effort)), self.phase.spent + effort.amount
            self.tend(wait=self.cores.lanes == 1)

    @property
    def busy_beside(self) -> bool:
        return self._is_leading or self._beside is not None

    def tend(self, *, wait: bool = False) -> None:
        """Collect the step beside the others if it is due. Where it and the leader take every core, wait for one."""
        if self._beside:
            task, due = self._beside
            self.cores.wait(lambda: task.done or not self._is_leading or self.cores.lanes > 2 or self.settled())
            if wait or self.phase.spent >= due or (task.done and not self.cores.counted):
                self._gather([task], Effort(max(0.0, due - self.phase.spent), self.cores.counted))
                self._beside = None

    def await_leader(self) -> None:
        self.cores.wait(lambda: not self._is_leading)

    def while_compiling(self, work: Callable[[], None]) -> None:
        """Repeat the work for as long as it gains anything and the search is not ready."""
        self.tend()
        while self.cores.compiling and self.go_on():
            before = self.best.score
            if not self.busy_beside:
                work()
            if self.best.score == before:
                busy = self.busy_beside
                self.cores.wait(lambda: not (self.cores.compiling and self.go_on()) or (busy and self._all_done))  # noqa: B023
            self.tend()

    @property
    def _all_done(self) -> bool:
        return not self._is_leading and (self._beside is None or self._beside[0].done)

    def call_off(self) -> None:
        if self._leader:
            self._leader.wanted = False
