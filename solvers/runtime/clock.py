"""When to stop: at the time limit, at Ctrl-C, or when told to."""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ...model.result import Status

_stop: ContextVar[threading.Event | None] = ContextVar("stop", default=None)


@contextmanager
def stopped_by(event: threading.Event) -> Iterator[None]:
    """A solve or study inside the block ends with its best plan once another thread sets the event."""
    token = _stop.set(event)
    try:
        yield
    finally:
        _stop.reset(token)


class Clock:
    """The time limit of one command, and whether the user has asked it to stop."""

    def __init__(self, seconds: float) -> None:
        self.started = time.monotonic()
        self._deadline = self.started + seconds
        self.by_ctrl_c = False
        self._stop = _stop.get()

    @property
    def interrupted(self) -> bool:
        return self.by_ctrl_c or (self._stop is not None and self._stop.is_set())

    @property
    def left_s(self) -> float:
        return max(0.0, self._deadline - time.monotonic())

    @property
    def spent_s(self) -> float:
        return time.monotonic() - self.started

    @property
    def late_s(self) -> float:
        return max(0.0, time.monotonic() - self._deadline)

    def note_ctrl_c(self) -> None:
        self.by_ctrl_c = True

    def stopped(self) -> bool:
        return self.interrupted or self.left_s <= 0

    def reason(self) -> Status | None:
        """Say why the clock has stopped, if it has."""
        if self.interrupted:
            return Status.INTERRUPTED
        return Status.TIME_LIMIT if self.stopped() else None


@contextmanager
def on_ctrl_c(action: Callable[[], None]) -> Iterator[None]:
    """Inside the block Ctrl-C calls ``action`` instead of raising. Only the main thread ever gets it."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGINT, lambda _signal, _frame: action())
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def running_clock(seconds: float) -> Iterator[Clock]:
    """Inside the block Ctrl-C stops the clock, so no step is left half done."""
    clock = Clock(seconds)
    with on_ctrl_c(clock.note_ctrl_c):
        yield clock
