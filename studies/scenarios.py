"""Solves the case and each of its scenarios, in local processes or on a Dask cluster."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from dataclasses import replace
from math import ceil

from ..language import msg
from ..model.case import Case
from ..model.changes import in_scenario
from ..model.errors import TrawlplanError, UsageError
from ..model.result import Options
from ..model.studies import ScenarioOutcome
from ..solvers.runtime.clock import Clock, running_clock
from ..solvers.runtime.cores import default_threads
from ..solvers.solve import check_options, solve

_START_S = 1.0
"""For a process to start, and for its answer to come back."""
_CONNECT_S = 5
_LATE_S = 2.0


def _failed(case: Case, name: str, error: BaseException) -> ScenarioOutcome:
    own = error.message if isinstance(error, TrawlplanError) else msg("It failed: {error}", error=repr(error))
    return ScenarioOutcome(name, case, failure=own)


def solve_scenario(case: Case, name: str, options: Options) -> ScenarioOutcome:
    try:
        changed = in_scenario(case, name)
        return ScenarioOutcome(name, changed, solve(changed, options))
    except Exception as error:
        return _failed(case, name, error)


def _each(options: Options, clock: Clock, waiting: int, at_once: int, threads: int) -> Options:
    """The options of one of the scenarios that are still to start, which share what is left of the time."""
    seconds = max(0.1, (clock.left_s - _START_S) / ceil(waiting / at_once))
    return replace(options, time_limit_s=seconds, threads=threads)


def _locally(case: Case, names: list[str], options: Options, clock: Clock) -> Iterator[ScenarioOutcome]:
    from joblib import Parallel, delayed

    cores = options.threads or default_threads()
    at_once, waiting = min(cores, len(names)), list(names)

    def run(chosen: list[str], jobs: int) -> Iterator[ScenarioOutcome]:
        calls = (
            delayed(solve_scenario)(
                case, name, _each(options, clock, len(chosen) - i // jobs * jobs, jobs, cores // jobs)
            )
            for i, name in enumerate(chosen)
            if not clock.interrupted
        )
        yield from Parallel(max(2, jobs), return_as="generator_unordered", pre_dispatch=jobs, batch_size=1)(calls)

    with suppress(BrokenProcessPool):
        for outcome in run(names, at_once):
            waiting.remove(outcome.name)
            yield outcome
    # A process that dies takes the whole pool with it, so the rest go one by one, to find whose it was.
    for i, name in enumerate(waiting):
        if not clock.interrupted:
            call = delayed(solve_scenario)(case, name, _each(options, clock, len(waiting) - i, 1, cores))
            try:
                yield from Parallel(2)([call])
            except BrokenProcessPool as error:
                yield _failed(case, name, error)


def _on_cluster(
    case: Case, names: list[str], options: Options, clock: Clock, address: str
) -> Iterator[ScenarioOutcome]:
    try:
        from distributed import Client
    except ImportError as error:
        raise UsageError(msg("--scheduler needs Dask. In the checkout, run: pip install “.[dask]”")) from error
    try:
        client = Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise UsageError(msg("No Dask scheduler answers at {address}. Check the address.", address=address)) from error
    with client:
        if not (at_once := sum(client.nthreads().values())):
            raise UsageError(msg("The Dask cluster at {address} has no workers.", address=address))
        each = _each(options, clock, len(names), at_once, options.threads or 1)
        futures = {name: client.submit(solve_scenario, case, name, each, pure=False) for name in names}
        while futures and not clock.interrupted and clock.late_s < _LATE_S:
            time.sleep(0.05)
            for name in [name for name, future in futures.items() if future.done()]:
                try:
                    yield futures.pop(name).result()
                except Exception as error:
                    yield _failed(case, name, error)


def compare_scenarios(
    case: Case,
    options: Options | None = None,
    *,
    scheduler: str | None = None,
    on_outcome: Callable[[ScenarioOutcome], None] = lambda _outcome: None,
    spare_s: float = 0.0,
) -> list[ScenarioOutcome]:
    """The case as it stands, then its scenarios in order. The time limit is for all of them together."""
    options = options or Options()
    if not case.changes:
        raise UsageError(msg("The case has no scenarios. Fill in the Scenarios sheet."))
    check_options(case, options)
    names = ["", *dict.fromkeys(change.scenario for change in case.changes)]
    outcomes = {
        name: ScenarioOutcome(name, case, failure=msg("It was stopped before it had a plan.")) for name in names
    }
    with running_clock(options.time_limit_s - spare_s) as clock:
        arguments = case, names, options, clock
        for outcome in _on_cluster(*arguments, scheduler) if scheduler else _locally(*arguments):
            outcomes[outcome.name] = outcome
            on_outcome(outcome)
    return list(outcomes.values())
