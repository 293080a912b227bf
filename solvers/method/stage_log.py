"""Notes which stages really ran, which solver each gave a model to, and what plans came of them."""

import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from ...model.problem import Grid, Problem, beats
from ...model.result import Stage
from ..runtime.step_result import StepResult


@dataclass
class Entry:
    """One stage. Where it runs many times, they count together."""

    stage: Stage
    grid: Grid | None = None
    """This is the best plan that it gave."""
    solver: str | None = None
    seconds: float = 0.0
    failure: str | None = None
    has_run: bool = False
    """A stage that was started may still be waiting for a worker when the time ends."""


class Stopwatch:
    """Times the steps of one stage that run side by side, up to the last moment at which one was heard from."""

    def __init__(self, problem: Problem, entry: Entry) -> None:
        self._problem = problem
        self._entry = entry
        self._last_heard = time.monotonic()

    def _count_time(self) -> None:
        now = time.monotonic()
        self._entry.seconds += now - self._last_heard
        self._last_heard = now

    def note(self, result: StepResult) -> None:
        self._count_time()
        entry = self._entry
        entry.solver = result.solver or entry.solver
        if result.has_findings or result.solver:
            entry.has_run = True
        if result.grid is not None:
            self.note_plan(result.grid)

    def note_plan(self, grid: Grid) -> None:
        entry = self._entry
        if entry.grid is not None and (grid == entry.grid).all():
            return
        if entry.grid is None or not beats(self._problem.score(entry.grid), self._problem.score(grid)):
            entry.grid = grid

    def note_failure(self, failure: str) -> None:
        self._count_time()
        self._entry.failure = self._entry.failure or failure
        self._entry.has_run = True


class StageLog:
    """The stages of one part of a problem, in the order in which each was first started."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._entries: dict[Stage, Entry] = {}

    def start(self, stage: Stage) -> Stopwatch:
        return Stopwatch(self._problem, self._entries.setdefault(stage, Entry(stage)))

    @contextmanager
    def running(self, stage: Stage) -> Iterator[Stopwatch]:
        """Time a stage that runs in this process."""
        stopwatch = self.start(stage)
        self._entries[stage].has_run = True
        yield stopwatch
        stopwatch.note(StepResult())

    @property
    def entries(self) -> list[Entry]:
        return [entry for entry in self._entries.values() if entry.has_run]


def followed_by(earlier: Iterable[Entry], later: Iterable[Entry]) -> tuple[Entry, ...]:
    """Join the stages of two runs. One that ran in both stands where it ran last, with the time of both."""
    entries = {entry.stage: entry for entry in earlier}
    for entry in later:
        before = entries.pop(entry.stage, Entry(entry.stage))
        entries[entry.stage] = replace(
            entry,
            solver=entry.solver or before.solver,
            seconds=entry.seconds + before.seconds,
            failure=before.failure or entry.failure,
        )
    return tuple(entries.values())
