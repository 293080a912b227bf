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
from .workers import Pool, Task, hired

_Result = TypeVar("_Result")
_POLL_S = 0.05
_GRACE_S = 0.3
_QUEUE_S = 2.0
_log = logging.getLogger("trawlplan")


def default_threads() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(4, cores or 1)


class Cores:
    """The workers of one command, with its clock and its seeds."""

    def __init__(self, options: Options, clock: Clock, pool: Pool, threads: int) -> None:
        self.options = options
        self.clock = clock
        self.pool = pool
        self.counted = options.work_limit is not None
        self.lanes = 2 if self.counted else threads
        """How many steps run side by side. Counted work must not depend on the machine."""
        self.on_tick: Callable[[], None] = lambda: None
        self._warm_up: Task | None = None
        self._seeds = np.random.default_rng(options.seed)

    def seed(self) -> int:
        return int(self._seeds.integers(2**31))

    def effort(self) -> Effort:
        """All there is to spend."""
        limit = self.options.work_limit
        if limit is not None:
            return Effort(limit, counted=True)
        return Effort(max(0.0, self.clock.left_s - 2 * _POLL_S), sparing=self.options.stop_early)

    def warm_up(self, step: "partial[Any]") -> None:
        """Start what must be compiled, unless an earlier solve has left it running."""
        running = self.pool.running(
            lambda own: getattr(own, "func", None) is step.func and own.keywords == step.keywords
        )
        self._warm_up = running or self.pool.submit(Task(step, lingers=True))

    @property
    def compiling(self) -> bool:
        """Whether the search is not ready yet. That takes a while after an install, and else a second."""
        return self._warm_up is not None and not self._warm_up.done

    @property
    def lacks_search(self) -> bool:
        return bool(self.pool.cannot_load)

    def wait(self, until: Callable[[], bool]) -> None:
        while not (until() or self.clock.stopped()):
            self.pool.listen(min(_POLL_S, self.clock.left_s))
            self.on_tick()

    def call(self, step: Callable[..., _Result], wanted: Callable[[], bool] = lambda: True) -> _Result:
        """A step that must be done whatever the time. A worker has the compiled sweep, so one takes it if it soon can.

        ``wanted`` is first asked once the step has started.
        """
        task, due = self.pool.submit(Task(step)), time.monotonic() + _QUEUE_S
        while not task.done and (task.wanted or self.pool.running(lambda own: own is step)):
            self.pool.listen(_POLL_S)
            is_running = self.pool.running(lambda own: own is step)
            task.wanted = task.wanted and (wanted() if is_running else time.monotonic() < due)
        return step(report=lambda _news: wanted()) if task.result is None else task.result

    def has_a_free_worker(self) -> bool:
        """If need be, once the steps that are still running have been ended."""
        if not self.pool.has_idle:
            self.pool.call_off(_GRACE_S)
        return self.pool.has_idle

    def wait_for(self, tasks: Iterable[Task]) -> None:
        for task in tasks:
            self.wait(lambda: task.done)  # noqa: B023 (called before the loop goes on)


def workers_for(options: Options) -> int:
    return 0 if options.method == Method.DP else options.threads or default_threads()


@cache
def _warn_once(reason: str) -> None:
    _log.warning(without_search(reason))


@contextmanager
def hire_cores(options: Options, clock: Clock) -> Iterator[Cores]:
    with hired(workers_for(options)) as pool:
        yield Cores(options, clock, pool, max(1, workers_for(options)))
        pool.call_off(min(_GRACE_S, clock.left_s))
        if pool.cannot_load:
            _warn_once(pool.cannot_load)
        for failure in pool.failures:
            _log.error("A step of the solver failed, and the plan was made without it:\n%s", failure)
