"""What the solves of one command share: its workers, its deadline and Ctrl-C."""

import logging
import os
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from typing import Any, TypeVar

import numpy as np

from ...model.result import Method, Options
from .budget import Effort
from .clock import Clock
from .windows import without_search
from .workers import Pool, StepError, Task, hired

_Result = TypeVar("_Result")
_MOST_THREADS = 4
_POLL_S = 0.05
_GRACE_S = 0.3
"""A step that is told to stop has this long to hand in what it has."""
_QUEUE_S = 2.0
"""A step that must be done waits this long for a worker, and then runs in the parent process."""
_log = logging.getLogger("trawlplan")


def default_threads() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(_MOST_THREADS, cores or 1)


def _do_nothing() -> None:
    pass


class Cores:
    """The workers of one command, with its clock and its seeds."""

    def __init__(self, options: Options, clock: Clock, pool: Pool, threads: int) -> None:
        self.options = options
        self.clock = clock
        self.pool = pool
        self.counted = options.work_limit is not None
        self.lanes = 2 if self.counted else threads
        """This many steps run side by side. Counted work must not depend on the machine."""
        self._on_tick: Callable[[], None] = _do_nothing
        self._warm_up: Task | None = None
        self._seeds = np.random.default_rng(options.seed)

    def seed(self) -> int:
        """Draw the seed of the next step."""
        return int(self._seeds.integers(2**31))

    def effort(self) -> Effort:
        """Give all that there is to spend."""
        if self.options.work_limit is not None:
            return Effort(self.options.work_limit, counted=True)
        return Effort(max(0.0, self.clock.left_s - 2 * _POLL_S), sparing=self.options.stop_early)

    def warm_up(self, step: "partial[Any]") -> None:
        """Start the step that compiles the search, unless an earlier solve has left it running."""

        def is_the_same(running: Any) -> bool:
            return isinstance(running, partial) and running.func is step.func and running.keywords == step.keywords

        self._warm_up = self.pool.running(is_the_same) or self.pool.submit(Task(step, lingers=True))

    @property
    def compiling(self) -> bool:
        """Say whether the search is not ready yet. That takes a while after an install, and else a second."""
        return self._warm_up is not None and not self._warm_up.done

    @property
    def lacks_search(self) -> bool:
        return bool(self.pool.cannot_load)

    @contextmanager
    def ticking(self, on_tick: Callable[[], None]) -> Iterator[None]:
        """Inside the block, every wait calls ``on_tick`` many times a second."""
        self._on_tick = on_tick
        try:
            yield
        finally:
            self._on_tick = _do_nothing

    def wait(self, until: Callable[[], bool]) -> None:
        """Act on the workers' news until the condition holds or the clock stops."""
        while not (until() or self.clock.stopped()):
            self.pool.listen(min(_POLL_S, self.clock.left_s))
            self._on_tick()

    def wait_for(self, tasks: Iterable[Task]) -> None:
        awaited = list(tasks)
        self.wait(lambda: all(task.done for task in awaited))

    def call(self, step: Callable[..., _Result]) -> _Result:
        """Run a step that must be done whatever the time.

        A worker has the compiled best path loaded, so one takes the step if it soon can.
        """
        result: _Result = self.finish(self.pool.submit(Task(step)))
        return result

    def finish(self, task: Task, wanted: Callable[[], bool] = lambda: True) -> Any:
        """Wait for such a step, or run it here if no worker does. ``wanted`` is first asked once it has started."""
        step = task.step
        due = time.monotonic() + _QUEUE_S

        def is_running() -> bool:
            return self.pool.running(lambda running: running is step) is not None

        while not task.done and (task.wanted or is_running()):
            self.pool.listen(_POLL_S)
            if task.wanted:
                task.wanted = wanted() if is_running() else time.monotonic() < due
        if task.result is None:
            return step(report=lambda _news: wanted())
        return task.result

    def run_here(self, task: Task) -> None:
        """Run a task in this process, because it cannot be sent to a worker. It ends when the clock stops."""

        def report(news: Any) -> bool:
            if news is not None:
                task.on_news(news)
            while self.pool.has_news:  # the workers go on meanwhile
                self.pool.listen(0.0)
            return not self.clock.stopped()

        try:
            task.result = task.step(report=report)
        except StepError as error:
            task.on_failure(str(error))
        else:
            task.on_news(task.result)
        task.done = True

    def has_a_free_worker(self) -> bool:
        """Say whether a worker is free. If none is, first end the steps that are still running."""
        if not self.pool.has_idle:
            self.pool.call_off(_GRACE_S)
        return self.pool.has_idle


def workers_for(options: Options) -> int:
    if options.method == Method.DP:
        return 0
    return options.threads or default_threads()


def without_workers(options: Options, clock: Clock) -> Cores:
    return Cores(options, clock, Pool(), 1)


@cache
def _warn_once(reason: str) -> None:
    _log.warning(without_search(reason))


@contextmanager
def hire_cores(options: Options, clock: Clock) -> Iterator[Cores]:
    workers = workers_for(options)
    with hired(workers) as pool:
        yield Cores(options, clock, pool, max(1, workers))
        pool.call_off(min(_GRACE_S, clock.left_s))
        if pool.cannot_load:
            _warn_once(pool.cannot_load)
        for failure in pool.failures:
            _log.error("A step of the solver failed, and the plan was made without it:\n%s", failure)
