"""Runs several whole solves under one time limit, in local processes or on a Dask cluster."""

import time
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from math import ceil
from typing import Any, NamedTuple

from ...language import Message, msg
from ...model.errors import TrawlplanError, UsageError
from ...model.result import Options, Result
from .clock import Clock
from .cores import default_threads

_START_S = 1.0
"""A process takes this long to start and to send its answer back."""
_LEAST_S = 0.1
_CONNECT_S = 5
_LATE_S = 2.0
"""A cluster's answers are waited for this long past the time limit."""
_POLL_S = 0.05

Job = Callable[[Options], Result]
"""One solve. It can be pickled."""


class Finished(NamedTuple):
    name: str
    answer: Result | Message
    """A message says why there is no result."""


Runner = Callable[[Mapping[str, Job], Options, Clock], Iterator[Finished]]


def _failed(name: str, error: BaseException) -> Finished:
    if isinstance(error, TrawlplanError):
        return Finished(name, error.message)
    return Finished(name, msg("It failed: {error}", error=repr(error)))


def run_job(name: str, job: Job, options: Options) -> Finished:
    """One job's failure must not lose the others."""
    try:
        return Finished(name, job(options))
    except Exception as error:
        return _failed(name, error)


def _options_of_one(options: Options, clock: Clock, *, waiting: int, at_once: int, threads: int) -> Options:
    """The jobs that are still to start share what is left of the time."""
    left_s = clock.left_s - _START_S if at_once > 1 else clock.left_s
    return replace(options, time_limit_s=max(_LEAST_S, left_s / ceil(waiting / at_once)), threads=threads)


def _run_locally(jobs: Mapping[str, Job], options: Options, clock: Clock) -> Iterator[Finished]:
    """A solve makes good use of two cores. With no more, joblib stays in this process, whose workers are ready."""
    from joblib import Parallel, delayed

    cores = options.threads or default_threads()
    at_once = max(1, min(cores // 2, len(jobs)))

    def calls() -> Iterator[Any]:
        for started, (name, job) in enumerate(jobs.items()):
            if not clock.interrupted:
                waiting = len(jobs) - started // at_once * at_once
                share = _options_of_one(options, clock, waiting=waiting, at_once=at_once, threads=cores // at_once)
                yield delayed(run_job)(name, job, share)

    unfinished = list(jobs)
    with suppress(BrokenProcessPool):
        pool = Parallel(at_once, return_as="generator_unordered", pre_dispatch=at_once, batch_size=1)
        for finished in pool(calls()):
            unfinished.remove(finished.name)
            yield finished
    # A process that dies takes the whole pool with it, so the rest go one by one, to find whose it was.
    for started, name in enumerate(unfinished):
        if clock.interrupted:
            return
        share = _options_of_one(options, clock, waiting=len(unfinished) - started, at_once=1, threads=cores)
        try:
            yield from Parallel(2)([delayed(run_job)(name, jobs[name], share)])
        except BrokenProcessPool as error:
            yield _failed(name, error)


def _run_on_cluster(client: Any, jobs: Mapping[str, Job], options: Options, clock: Clock) -> Iterator[Finished]:
    at_once = max(1, sum(client.nthreads().values()))
    share = _options_of_one(options, clock, waiting=len(jobs), at_once=at_once, threads=options.threads or 1)
    futures = {name: client.submit(run_job, name, job, share, pure=False) for name, job in jobs.items()}
    while futures and not clock.interrupted and clock.late_s < _LATE_S:
        time.sleep(_POLL_S)
        done = [name for name, future in futures.items() if future.done()]
        for name in done:
            try:
                yield futures.pop(name).result()
            except Exception as error:
                yield _failed(name, error)


@contextmanager
def batch_runner(scheduler: str | None) -> Iterator[Runner]:
    """Give what runs the jobs: on the Dask cluster at that address, or without one on this machine."""
    if not scheduler:
        yield _run_locally
        return
    try:
        from distributed import Client
    except ImportError as error:
        raise UsageError(msg("--scheduler needs Dask. In the checkout, run: pip install “.[dask]”")) from error
    try:
        client = Client(scheduler, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise UsageError(
            msg("No Dask scheduler answers at {address}. Check the address.", address=scheduler)
        ) from error
    with client:
        if not sum(client.nthreads().values()):
            raise UsageError(msg("The Dask cluster at {address} has no workers.", address=scheduler))
        yield partial(_run_on_cluster, client)
