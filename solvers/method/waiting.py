"""Hands a method's steps to the workers, and waits for them.

Two steps run in the background, each on a core of its own: the season LP, which goes on to finish the bounds after it
has given a plan, and the exact MILP. The other steps run side by side on the cores that are left. A MILP
with a user's constraints is the exception: it runs in this process, and is over once it has been started.
"""

import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...model.result import Stage
from ..runtime.budget import Effort
from ..runtime.cores import Cores
from ..runtime.step_result import StepResult
from ..runtime.workers import Task
from .best_so_far import BestSoFar
from .stopping import Stopping
from .tuning import TUNING

Step = Callable[..., StepResult]
"""A function whose arguments are all bound but ``report``."""


class _Background(NamedTuple):
    task: Task
    due: float
    """The task is collected once this much of the goal's budget is spent."""


class Dispatcher:
    """Every plan and bound that a step finds goes to ``best``."""

    def __init__(self, cores: Cores, best: BestSoFar, stopping: Stopping, *, milps_run_here: bool) -> None:
        self._milps_run_here = milps_run_here
        self._cores = cores
        self._best = best
        self._stopping = stopping
        self._season_lp: Task | None = None
        self._exact_milp: _Background | None = None

    def beside(self, best: BestSoFar, stopping: Stopping) -> "Dispatcher":
        """Give a dispatcher for a related problem, which leaves this one's season LP its core."""
        other = Dispatcher(self._cores, best, stopping, milps_run_here=self._milps_run_here)
        other._season_lp = self._season_lp
        return other

    @property
    def season_lp_is_running(self) -> bool:
        return self._season_lp is not None and not self._season_lp.done

    @property
    def exact_milp_is_pending(self) -> bool:
        """Say whether it has been started and not yet collected."""
        return self._exact_milp is not None

    @property
    def is_busy_in_background(self) -> bool:
        return self.season_lp_is_running or self.exact_milp_is_pending

    @property
    def free_lanes(self) -> int:
        """Count the steps that can run side by side now."""
        if self._milps_run_here:
            return 1
        taken = sum([self.season_lp_is_running, self.exact_milp_is_pending, self._cores.compiling])
        return max(1, self._cores.lanes - taken)

    def _submit(self, stage: Stage, steps: Sequence[Step]) -> list[Task]:
        stopwatch = self._best.log.start(stage)
        runs_here = self._milps_run_here and stage != Stage.SEASON_LP
        # News arrives in no fixed order, so a run that must repeat keeps it for the case that it is cut short. So does
        # a step that runs here, since its solver is still at work when it reports.
        keeps_news = self._cores.counted or runs_here

        def submit(step: Step) -> Task:
            def on_news(result: StepResult) -> None:
                stopwatch.note(result)
                if not keeps_news:
                    self._best.absorb(result)
                elif result.has_findings:
                    task.result = result

            task = Task(step, on_news, stopwatch.note_failure)
            if runs_here:
                self._cores.run_here(task)
            else:
                self._cores.pool.submit(task)
            return task

        return [submit(step) for step in steps]

    def _collect(self, tasks: Sequence[Task], effort: Effort) -> list[StepResult]:
        """Wait for the tasks. One that overruns, or is no longer needed, is left behind."""
        due = time.monotonic() + effort.amount + TUNING.overrun_s

        def is_given_up() -> bool:
            if effort.counted:
                return False
            # On a single core nothing else could run instead, so a late task may use up the goal's time.
            has_better_to_do = self._cores.lanes > 1 or self._stopping.goal_budget.left.amount <= 0
            return (time.monotonic() > due and has_better_to_do) or self._stopping.is_over()

        self._cores.wait(lambda: all(task.done for task in tasks) or is_given_up())
        for task in tasks:
            task.wanted = False
            self._best.absorb(task.result)
        self._stopping.charge(effort)
        return [task.result or StepResult() for task in tasks]

    def run(self, stage: Stage, steps: Sequence[Step], effort: Effort) -> list[StepResult]:
        """Run the steps side by side. Each of them has that effort."""
        return self._collect(self._submit(stage, steps), effort)

    def run_to_the_end(self, stage: Stage, steps: Sequence[Step]) -> list[StepResult]:
        """Run the steps side by side, even if the goal has been reached."""
        tasks = self._submit(stage, steps)
        self._cores.wait_for(tasks)
        for task in tasks:
            self._best.absorb(task.result)
        return [task.result or StepResult() for task in tasks]

    def start_season_lp(self, step: Step) -> None:
        """With one core, or with counted work, nothing runs beside it, so it is waited for at once."""
        (self._season_lp,) = self._submit(Stage.SEASON_LP, [step])
        if self._cores.counted or self._cores.lanes == 1:
            self._cores.wait_for([self._season_lp])
            self._best.absorb(self._season_lp.result)

    def wait_for_season_plan(self, meanwhile: Callable[[], None]) -> None:
        """Keep the other cores at brief work until the season LP gives its plan, or the goal is reached without it."""

        def is_over() -> bool:
            has_plan = self._best.season_plan is not None
            return has_plan or not self.season_lp_is_running or not self._stopping.may_go_on()

        while not is_over():
            self._cores.wait(lambda: is_over() or not self._cores.compiling)
            if not is_over():
                meanwhile()

    def finish_season_lp(self, *, wait: bool) -> None:
        if wait:
            self._cores.wait(lambda: not self.season_lp_is_running)
        if self._season_lp:
            self._season_lp.wanted = False

    def start_exact_milp(self, stage: Stage, step: Step, effort: Effort) -> None:
        due = self._stopping.goal_budget.spent + effort.amount
        (task,) = self._submit(stage, [step])
        self._exact_milp = _Background(task, due)
        self.collect_exact_milp(now=self._cores.lanes == 1 or self._milps_run_here)

    def collect_exact_milp(self, *, now: bool = False) -> None:
        """Collect it if it is due. Where it and the season LP take every core, first wait for one of them."""
        if self._exact_milp is None:
            return
        task, due = self._exact_milp

        def a_core_is_free() -> bool:
            return task.done or not self.season_lp_is_running or self._cores.lanes > 2

        self._cores.wait(lambda: a_core_is_free() or self._stopping.is_over())
        effort_left = due - self._stopping.goal_budget.spent
        if now or effort_left <= 0 or (task.done and not self._cores.counted):
            self._collect([task], Effort(max(0.0, effort_left), self._cores.counted))
            self._exact_milp = None

    def repeat_while_compiling(self, work: Callable[[], None]) -> None:
        """Repeat the work for as long as it gains anything and the search is not ready."""
        self.collect_exact_milp()
        while self._is_held_up_by_compiler():
            score_before = self._best.score
            if not self.is_busy_in_background:
                work()
            if self._best.score == score_before:
                self._wait_for_compiler_or_free_core()
            self.collect_exact_milp()

    def _is_held_up_by_compiler(self) -> bool:
        return self._cores.compiling and self._stopping.may_go_on()

    def _wait_for_compiler_or_free_core(self) -> None:
        was_busy = self.is_busy_in_background

        def background_has_ended() -> bool:
            exact_milp_is_running = self._exact_milp is not None and not self._exact_milp.task.done
            return was_busy and not self.season_lp_is_running and not exact_milp_is_running

        self._cores.wait(lambda: not self._is_held_up_by_compiler() or background_has_ended())
