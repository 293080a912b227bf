"""The three methods behind one signature: from a problem and a valid grid to a better one, with its proof."""

from collections.abc import Callable
from dataclasses import dataclass

from ..model.problem import Goal, Grid, Problem
from ..model.result import Method, Status
from .dp import place_again
from .effort import Effort
from .exact_dp import ExactDP
from .pipeline import Optimisation, Stage
from .session import Session
from .workers import Task


@dataclass(frozen=True)
class Answer:
    grid: Grid
    status: Status
    bound: float | None = None
    """On the value of any plan that meets the floors as well."""
    bound_days: int | None = None
    best_on_whole_months: bool = False


def answer_of(run: Optimisation, session: Session, *, exact: bool = False) -> Answer:
    """Where an optimisation stands."""
    best_on_whole_months = run.problem.whole_months and (exact or run.proven(Goal.DAYS, any_dates=False))
    if run.proven(Goal.DAYS, any_dates=True):
        status = Status.OPTIMAL
    elif best_on_whole_months:
        status = Status.GAP
    else:
        status = session.clock.reason() or (Status.TIME_LIMIT if run.ran_out else Status.GAP)
    days = run.bound(Goal.DAYS)
    return Answer(run.grid, status, run.bound(Goal.VALUE), int(-days) if days else None, best_on_whole_months)


def _exact(session: Session, problem: Problem, start: Grid) -> Answer:
    run = Optimisation(problem, start)
    programmes = [ExactDP(part.problem) for part, _standing in run.parts]
    tasks = [session.pool.submit(Task("season_steps.bound_season", (part.problem,))) for part, _standing in run.parts]
    exact = True
    for programme, (_part, standing) in zip(programmes, run.parts, strict=True):
        grid = programme.solve(standing.grid, session.clock.stopped)
        exact &= grid is not None
        standing.offer(grid)
    session.wait_for(tasks)
    for task, (_part, standing) in zip(tasks, run.parts, strict=True):
        standing.absorb(task.result)
    return answer_of(run, session, exact=exact)


def improve(
    session: Session,
    problem: Problem,
    start: Grid,
    effort: Effort,
    *,
    watch: Callable[[Optimisation], None] = lambda _run: None,
    without: frozenset[Stage] = frozenset(),
) -> Answer:
    """By the method in the session's options. ``watch`` is called often while the MILP runs."""
    if session.options.method == Method.DP:
        return Answer(place_again(problem, start, session.clock.stopped), session.clock.reason() or Status.HEURISTIC)
    if session.options.method == Method.DP_EXACT:
        return _exact(session, problem, start)
    run = Optimisation(problem, start)
    session.on_tick = lambda: watch(run)
    run.run(session, effort, without)
    session.on_tick = lambda: None
    return answer_of(run, session)
