"""The three methods behind one signature: from a problem and a valid grid to a better one, with its proof."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import ceil

from ..model.problem import Goal, Grid, Problem
from ..model.result import Method, Status
from .best_so_far import Optimisation, Standing
from .default_method import Aim, run_pipeline
from .dp.exact import ExactDP
from .dp.vessel_by_vessel import place_again
from .runtime.budget import Effort
from .runtime.cores import Session
from .runtime.workers import Task
from .search.annealing import Cooling


@dataclass(frozen=True)
class Answer:
    grid: Grid
    status: Status
    bound: float | None = None
    """On the value of any plan that meets the floors as well."""
    bound_days: int | None = None
    best_on_whole_months: bool = False
    plain_bound: float | None = None
    """On the value of any plan at all."""
    own_bound: float | None = None
    """As ``bound``, but for whole months only if the problem asks for them."""


def _answer(run: Optimisation, session: Session, *, exact: bool = False) -> Answer:
    best_on_whole_months = run.problem.whole_months and (exact or run.proven(Goal.DAYS, any_dates=False))
    if run.proven(Goal.DAYS, any_dates=True):
        status = Status.OPTIMAL
    elif best_on_whole_months:
        status = Status.GAP
    else:
        status = session.clock.reason() or (Status.TIME_LIMIT if run.ran_out else Status.GAP)
    days = run.bound(Goal.DAYS, any_dates=True) if run.proven(Goal.TRANSFERS, any_dates=True) else 0
    plain_bound = sum(standing.plain_bound() for standing in run.standings)
    return Answer(
        grid=run.grid,
        status=status,
        # Unless the floors are proven, a plan could meet them as well by doing better in one part and worse in another.
        bound=run.bound(Goal.VALUE, any_dates=True) if run.proven(Goal.FLOORS, any_dates=True) else plain_bound,
        bound_days=int(-days) or None,
        best_on_whole_months=best_on_whole_months,
        plain_bound=plain_bound,
        own_bound=run.problem.score(run.grid)[Goal.VALUE] if exact else run.bound(Goal.VALUE, any_dates=False),
    )


def _exact(session: Session, run: Optimisation) -> Answer:
    programmes = [ExactDP(standing.problem) for standing in run.standings]
    tasks = [session.pool.submit(Task("milp.season.bound_season", (s.problem,))) for s in run.standings]
    exact = True
    for programme, standing in zip(programmes, run.standings, strict=True):
        grid = programme.solve(standing.grid, session.clock.stopped)
        exact &= grid is not None
        standing.offer(grid)
    session.wait_for(tasks)
    for task, standing in zip(tasks, run.standings, strict=True):
        standing.absorb(task.result)
    return _answer(run, session, exact=exact)


def improve(
    session: Session,
    problem: Problem,
    start: Grid,
    effort: Effort,
    aim: Aim = Aim(),  # noqa: B008 (frozen)
    watch: Callable[[Optimisation], None] = lambda _run: None,
) -> Answer:
    """By the method in the session's options. ``watch`` is called often while the MILP runs."""
    if session.options.method == Method.DP:
        return Answer(place_again(problem, start, session.clock.stopped), session.clock.reason() or Status.HEURISTIC)
    run = Optimisation(problem, start)
    if session.options.method == Method.DP_EXACT:
        return _exact(session, run)
    session.on_tick = lambda: watch(run)
    run_pipeline(session, run, effort, aim)
    session.on_tick = lambda: None
    return _answer(run, session)


def improve_briefly(session: Session, jobs: Sequence[tuple[Problem, Grid]], goal: Goal, effort: Effort) -> list[Grid]:
    """Many small trials, with no bound: a short search for each where the method has one, and else the DP."""
    if session.options.method != Method.MILP or session.compiling:
        return [place_again(problem, start, session.clock.stopped) for problem, start in jobs]
    each = effort.share(1 / max(1, ceil(len(jobs) / session.lanes)))
    standings = [Standing(problem, start) for problem, start in jobs]
    tasks = [
        Task(
            "search.annealing.anneal",
            (Cooling(s.problem, goal, s.grid, s.prices), s.grid, (0.2, 1.0), session.seed(), each),
        )
        for s in standings
    ]
    session.wait_for([session.pool.submit(task) for task in tasks])
    for task, standing in zip(tasks, standings, strict=True):
        standing.absorb(task.result)
    return [standing.grid for standing in standings]
