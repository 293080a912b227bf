"""Runs the paper's DP, whose plan is the baseline and the first valid plan of every other method."""

import math
import time
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from ...model.problem import Grid, Ints, Problem, beats
from ...model.result import Status
from ..dp.vessel_by_vessel import baseline_grids
from ..encoding import Encoding
from ..runtime.clock import Clock
from ..runtime.cores import Cores
from ..runtime.workers import Report, Task
from ..years.best import SMALL_PROBLEM
from .pins import start_grid

_LEAST_TIME_S = 5.0
"""Half a fleet placed is no use to anyone, so the DP gets this long under any limit."""


class Baseline(NamedTuple):
    grid: Grid
    status: Status
    seconds: float
    without_floors: Grid | None
    """In a case with floors, this is the plan of the higher value: one made without them, or else ``grid``."""


class _Allowance:
    """Says whether the DP may go on. Its least time counts from when it first asks, which is when it starts."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._due_s = math.inf
        self.was_cut_short = False

    def __call__(self) -> bool:
        clock = self._clock
        self._due_s = min(self._due_s, clock.spent_s + _LEAST_TIME_S)
        self.was_cut_short = clock.by_ctrl_c or (clock.stopped() and clock.spent_s > self._due_s)
        return not self.was_cut_short


def _timed_grids(problem: Problem, limit_days: Ints, start: Grid, *, report: Report) -> tuple[list[Grid], float]:
    started = time.monotonic()
    return baseline_grids(problem, limit_days, start, report=report), time.monotonic() - started


def run_baselines(cores: Cores, encoding: Encoding, limits: Sequence[Ints]) -> Iterator[Baseline]:
    """Run the DP once for each table of ``limit_days[vessel, fishery]``, side by side where there are workers."""
    problem = encoding.problem.with_free_road_changes()
    start = start_grid(encoding)
    tasks = [Task(partial(_timed_grids, problem, limit_days, start)) for limit_days in limits]
    for task in tasks:
        if cores.pool.size and problem.size > SMALL_PROBLEM:
            cores.pool.submit(task)
        else:
            task.done = True  # and without a result, so that it is run here
    for task in tasks:
        yield _finish(cores, problem, task)


def _finish(cores: Cores, problem: Problem, task: Task) -> Baseline:
    may_go_on = _Allowance(cores.clock)
    grids, seconds = cores.finish(task, may_go_on)
    status = Status.HEURISTIC
    if may_go_on.was_cut_short:
        status = cores.clock.reason() or status
    if not problem.quotas.has_floors:
        return Baseline(grids[0], status, seconds, None)
    with_floors, without_floors = grids
    with_score, without_score = problem.score(with_floors), problem.score(without_floors)
    if beats(without_score, with_score):
        return Baseline(without_floors, status, seconds, without_floors)
    return Baseline(
        with_floors, status, seconds, without_floors if without_score.value > with_score.value else with_floors
    )
