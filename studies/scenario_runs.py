"""Solves the case and each of its scenarios, in local processes or on a Dask cluster."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import replace
from math import ceil
from typing import Any

from ..language import msg
from ..model.case import Case
from ..model.changes import in_scenario
from ..model.errors import TrawlplanError, UsageError
from ..model.plan import Plan
from ..model.result import Method, Options, Status
from ..model.studies import ScenarioOutcome
from ..solvers.encoding import Encoding
from ..solvers.explain.shortfalls import explained
from ..solvers.runtime.clock import Clock, running_clock
from ..solvers.runtime.cores import default_threads
from ..solvers.solve import best_of, check_options, solve

_START_S = 1.0
"""For a process to start, and for its answer to come back."""
_BASE_SHARE = 0.45
"""Of the time, for the case as it stands: every scenario starts from its plan."""
_EXCHANGE_S_PER_VESSEL = 0.005
_CONNECT_S = 5
_LATE_S = 2.0


def _failed(case: Case, name: str, error: BaseException) -> ScenarioOutcome:
    own = error.message if isinstance(error, TrawlplanError) else msg("It failed: {error}", error=repr(error))
    return ScenarioOutcome(name, case, failure=own)


def solve_scenario(case: Case, name: str, options: Options, start: Plan | None = None) -> ScenarioOutcome:
    try:
        changed = in_scenario(case, name)
        return ScenarioOutcome(name, changed, solve(changed, options, start=start))
    except Exception as error:
        return _failed(case, name, error)


def _each(options: Options, clock: Clock, waiting: int, at_once: int, threads: int) -> Options:
    """The options of one of the scenarios that are still to start, which share what is left of the time."""
    seconds = max(0.1, (clock.left_s - _START_S * (at_once > 1)) / ceil(waiting / at_once))
    return replace(options, time_limit_s=seconds, threads=threads)


def _locally(
    case: Case, names: list[str], options: Options, clock: Clock, start: Plan | None
) -> Iterator[ScenarioOutcome]:
    """A solve makes good use of two cores. With no more, joblib stays in this process, whose workers are ready."""
    from joblib import Parallel, delayed

    cores = options.threads or default_threads()
    at_once, waiting = max(1, min(cores // 2, len(names))), list(names)
    calls = (
        delayed(solve_scenario)(
            case, name, _each(options, clock, len(names) - i // at_once * at_once, at_once, cores // at_once), start
        )
        for i, name in enumerate(names)
        if not clock.interrupted
    )
    with suppress(BrokenProcessPool):
        for outcome in Parallel(at_once, return_as="generator_unordered", pre_dispatch=at_once, batch_size=1)(calls):
            waiting.remove(outcome.name)
            yield outcome
    # A process that dies takes the whole pool with it, so the rest go one by one, to find whose it was.
    for i, name in enumerate(waiting):
        if not clock.interrupted:
            call = delayed(solve_scenario)(case, name, _each(options, clock, len(waiting) - i, 1, cores), start)
            try:
                yield from Parallel(2)([call])
            except BrokenProcessPool as error:
                yield _failed(case, name, error)


@contextmanager
def _cluster(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError as error:
        raise UsageError(msg("--scheduler needs Dask. In the checkout, run: pip install “.[dask]”")) from error
    try:
        client = Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise UsageError(msg("No Dask scheduler answers at {address}. Check the address.", address=address)) from error
    with client:
        if not sum(client.nthreads().values()):
            raise UsageError(msg("The Dask cluster at {address} has no workers.", address=address))
        yield client


def _on_cluster(
    client: Any, case: Case, names: list[str], options: Options, clock: Clock, start: Plan | None
) -> Iterator[ScenarioOutcome]:
    each = _each(options, clock, len(names), max(1, sum(client.nthreads().values())), options.threads or 1)
    futures = {name: client.submit(solve_scenario, case, name, each, start, pure=False) for name in names}
    while futures and not clock.interrupted and clock.late_s < _LATE_S:
        time.sleep(0.05)
        for name in [name for name, future in futures.items() if future.done()]:
            try:
                yield futures.pop(name).result()
            except Exception as error:
                yield _failed(case, name, error)


def _with_best_of(outcome: ScenarioOutcome, others: list[ScenarioOutcome]) -> ScenarioOutcome:
    if outcome.result is None or outcome.result.options.method == Method.DP:
        return outcome
    plans = [other.result.plan for other in others if other.result]
    better = best_of(Encoding.under(outcome.result.options, outcome.case), outcome.result, plans)
    return outcome if better is outcome.result else outcome._replace(result=explained(outcome.case, better))


def scenarios(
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

    def note(outcome: ScenarioOutcome) -> None:
        outcomes[outcome.name] = outcome
        # While a solve runs in this process, Ctrl-C reaches its clock alone.
        clock.by_ctrl_c |= outcome.result is not None and outcome.result.status == Status.INTERRUPTED
        on_outcome(outcome)

    seconds = options.time_limit_s - spare_s - _EXCHANGE_S_PER_VESSEL * len(case.vessels)
    with running_clock(seconds) as clock, _cluster(scheduler) if scheduler else nullcontext() as client:
        share = max(_BASE_SHARE, 1 / len(names))
        note(solve_scenario(case, "", replace(options, time_limit_s=max(0.1, share * clock.left_s))))
        arguments = case, names[1:], options, clock, base.plan if (base := outcomes[""].result) else None
        for outcome in () if clock.interrupted else _on_cluster(client, *arguments) if client else _locally(*arguments):
            note(outcome)
        # A scenario's search may have found a plan that is better for the case as it stands, too.
        first, *others = outcomes.values()
        if (better := _with_best_of(first, others)) is first:
            return [first, *others]
        return [better, *(_with_best_of(other, [better]) for other in others)]
