"""Runs the steps of a solve in other processes, so that a time limit or Ctrl-C holds whatever they are doing.

A worker is a plain child process that exchanges pickles over its pipes, and not a library's. Pools built on
``multiprocessing`` re-import the caller's script on Windows. With loky, Ctrl-C kills a worker that is starting and
prints its traceback, and no worker can be started from a daemon process, which is what a Dask worker is.
"""

import atexit
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
import traceback
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from enum import Enum, auto
from typing import IO, Any, NamedTuple, cast

Report = Callable[[Any], bool]
"""Each task is given one. It passes on news, or None, and answers whether the task is still wanted."""

_ENVIRONMENT = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
_START = f"import gc; gc.set_threshold(200_000); from {__name__} import serve; serve()"
"""The garbage collector runs seldom, or it would take a quarter of the time that the libraries need to load."""
_PIPE_ERRORS = (EOFError, OSError, ValueError, pickle.UnpicklingError)


class CannotLoadError(Exception):
    """A step needs a library that does not load on this machine. That is no fault of the step's."""


class StepError(Exception):
    """A step cannot go on, for a reason that the user should be told and that is no fault of trawlplan's."""


class _Kind(Enum):
    NEWS = auto()
    DONE = auto()
    CANNOT_LOAD = auto()
    GAVE_UP = auto()
    FAILED = auto()


class _Message(NamedTuple):
    """A worker sends any number of news, and then one message of another kind."""

    kind: _Kind
    content: Any


def _send(pipe: IO[bytes], message: object) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()


def serve() -> None:
    """Run a worker's main loop. It ends when the parent closes the pipe."""
    orders = sys.stdin.buffer
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # what a solver prints must not get into the pipe

    def report(news: object) -> bool:
        try:
            _send(answers, _Message(_Kind.NEWS, news))
            return bool(pickle.load(orders))
        except _PIPE_ERRORS:
            os._exit(0)

    with suppress(*_PIPE_ERRORS):
        while True:
            order = pickle.load(orders)
            try:
                answer = _Message(_Kind.DONE, pickle.loads(order)(report=report))
            except CannotLoadError as error:
                answer = _Message(_Kind.CANNOT_LOAD, str(error))
            except StepError as error:
                answer = _Message(_Kind.GAVE_UP, str(error))
            except Exception:
                answer = _Message(_Kind.FAILED, traceback.format_exc())
            _send(answers, answer)
    os._exit(0)


@dataclass
class Task:
    step: Callable[..., Any]
    """It is a function of a module, whose arguments are all bound but ``report``."""
    on_news: Callable[[Any], None] = lambda _news: None
    """It is called with what the task reports on the way, and with its result."""
    on_failure: Callable[[str], None] = lambda _reason: None
    """It is called with one line that says why the task has failed."""
    lingers: bool = False
    """It may go on after its solve has ended, for the next one's benefit."""
    wanted: bool = True
    done: bool = False
    result: Any = None


class _Worker:
    def __init__(self, inbox: "queue.Queue[Any]") -> None:
        # In a process group of its own, so that Ctrl-C reaches the parent alone.
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | _ENVIRONMENT,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._orders = cast(IO[bytes], self.process.stdin)
        self._answers = cast(IO[bytes], self.process.stdout)
        self._inbox = inbox
        self.task: Task | None = None

    def start(self, task: Task) -> None:
        self.task = task
        # The step is pickled here, while no other thread is using its arguments. It is wrapped a second time, so that
        # a step which the worker cannot unpickle fails by itself and leaves the pipe in order.
        order = pickle.dumps(pickle.dumps(task.step))
        threading.Thread(target=self._attend, args=(task, order), daemon=True).start()

    def _attend(self, task: Task, order: bytes) -> None:
        """Send the order, and pass the worker's messages on to the pool's inbox until the task has ended."""
        try:
            self._orders.write(order)
            self._orders.flush()
            message = pickle.load(self._answers)
            while message.kind == _Kind.NEWS:
                _send(self._orders, task.wanted)
                if message.content is not None:
                    self._inbox.put((self, task, message))
                message = pickle.load(self._answers)
        except _PIPE_ERRORS:
            message = _Message(_Kind.FAILED, "The worker process ended unexpectedly.")
        self._inbox.put((self, task, message))

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()
        for pipe in (self._orders, self._answers):
            with suppress(OSError):
                pipe.close()


class Pool:
    """Workers that take tasks in the order given."""

    def __init__(self) -> None:
        self._workers: list[_Worker] = []
        self._waiting: deque[Task] = deque()
        self._inbox: queue.Queue[Any] = queue.Queue()
        self.failures: list[str] = []
        """These are the tracebacks of the tasks that failed. Such a task is done, and has no result."""
        self.cannot_load = ""
        """This says why the search's compiler does not load, once a step has found that it does not."""

    def resize(self, size: int) -> None:
        for worker in list(self._workers):
            if worker.process.poll() is not None or len(self._workers) > size:
                self._dismiss(worker)
        self._workers += [_Worker(self._inbox) for _worker in range(size - len(self._workers))]

    def _dismiss(self, worker: _Worker) -> None:
        worker.kill()
        self._workers.remove(worker)
        if worker.task:
            worker.task.done = True

    def running(self, matches: Callable[[Any], bool]) -> Task | None:
        """Find a running task whose step passes the test."""
        for worker in self._workers:
            if worker.task and matches(worker.task.step):
                return worker.task
        return None

    @property
    def size(self) -> int:
        return len(self._workers)

    @property
    def has_idle(self) -> bool:
        return any(worker.task is None for worker in self._workers)

    @property
    def has_news(self) -> bool:
        return not self._inbox.empty()

    def submit(self, task: Task) -> Task:
        self._waiting.append(task)
        self._assign()
        return task

    def _assign(self) -> None:
        for worker in self._workers:
            while worker.task is None and self._waiting:
                task = self._waiting.popleft()
                if task.wanted:
                    worker.start(task)
                else:
                    task.done = True

    def listen(self, seconds: float) -> None:
        """Wait that long at most for one message, and act on it."""
        try:
            worker, task, (kind, content) = self._inbox.get(timeout=max(0.0, seconds))
        except queue.Empty:
            return
        if worker not in self._workers:
            return
        if kind == _Kind.NEWS:
            task.on_news(content)
            return
        worker.task = None
        task.done = True
        if kind == _Kind.DONE:
            task.result = content
            task.on_news(content)
        elif kind == _Kind.CANNOT_LOAD:
            self.cannot_load = content
        elif kind == _Kind.GAVE_UP:
            task.on_failure(content)
        else:
            task.on_failure(content.strip().splitlines()[-1])
            self.failures.append(content)
            self._dismiss(worker)
            self._workers.append(_Worker(self._inbox))
        self._assign()

    def call_off(self, grace_s: float) -> None:
        """Tell the tasks to stop, give them a moment to hand in what they have, and end those that have not."""
        self._waiting.clear()
        busy = {worker: worker.task for worker in self._workers if worker.task and not worker.task.lingers}
        for task in busy.values():
            task.wanted = False
        deadline = time.monotonic() + grace_s
        while not all(task.done for task in busy.values()) and time.monotonic() < deadline:
            self.listen(deadline - time.monotonic())
        for worker, task in busy.items():
            if not task.done:
                self._dismiss(worker)


_spare: list[Pool] = []
"""Pools outlive a solve, since a worker takes a second to start."""


@atexit.register
def _dismiss_spare() -> None:
    for pool in _spare:
        pool.resize(0)


@contextmanager
def hired(size: int) -> Iterator[Pool]:
    """Lend a pool of that many workers. Those of an earlier solve are used again."""
    pool = Pool()
    if size:
        with suppress(IndexError):  # no test comes first, since another thread could take the last pool after it
            pool = _spare.pop()
    try:
        pool.failures.clear()
        pool.resize(size)
        yield pool
    finally:
        pool.call_off(0.0)
        if size:
            _spare.append(pool)
