"""The three methods behind one signature: from a problem and a valid grid to a better one, with its proof."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from math import ceil

from ...model.problem import Floats, Goal, Grid, Problem
from ...model.problem.bounds import Bound
from ...model.result import Method, Options, Status
from ..dp.exact import ExactDP
from ..dp.vessel_by_vessel import place_again
from ..milp.season import bound_season, load
from ..runtime.budget import Effort
from ..runtime.cores import Cores, workers_for
from ..runtime.step_result import Appraisal, StepResult
from ..runtime.workers import Task, hired
from ..search.annealing import Cooling, anneal, load_compiled, warm_up
from ..years.best import SMALL_PROBLEM
from .best_so_far import BestOfParts, BestSoFar
from .default_method import Aim, improve_parts
from .road_changes import steadied
from .tuning import TUNING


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
    appraisal: Appraisal | None = None
    reach_t: Callable[[Grid], Floats] | None = None
    """[quota] the most that is within reach of a plan; see ``BestSoFar.reach_t``."""


def start_workers(options: Options) -> None:
    """Ahead of a solve, so that they load their libraries while the case is being read."""
    with hired(workers := workers_for(options)) as pool:
        for step in (partial(load, sweep=True), load_compiled)[:workers] if options.method == Method.MILP else ():
            pool.submit(Task(step, lingers=True))


def prepare(cores: Cores, problem: Problem) -> None:
    """Have the workers load the solver and the search while this process does something else."""
    if cores.options.method == Method.MILP:
        cores.pool.submit(Task(partial(load, sweep=problem.size > SMALL_PROBLEM), lingers=True))
        if cores.lanes > 1 and not cores.counted and any(problem.fisheries_of):
            cores.warm_up(partial(warm_up, flexible=problem.flexible))


def _answer(run: BestOfParts, cores: Cores) -> Answer:
    for best in run.bests:
        best.offer(steadied(best.problem, best.grid))
    best_on_whole_months = run.problem.whole_months and run.proven(Goal.DAYS, any_dates=False)
    if run.proven(Goal.DAYS, any_dates=True):
        status = Status.OPTIMAL
    elif best_on_whole_months:
        status = Status.GAP
    else:
        status = cores.clock.reason() or (Status.TIME_LIMIT if run.ran_out else Status.GAP)
    days = run.bound(Goal.DAYS, any_dates=True) if run.proven(Goal.TRANSFERS, any_dates=True) else 0
    plain_bound = sum(best.plain_bound() for best in run.bests)
    return Answer(
        grid=run.grid,
        status=status,
        # Unless the floors are proven, a plan could meet them as well by doing better in one part and worse in another.
        bound=run.bound(Goal.VALUE, any_dates=True) if run.proven(Goal.FLOORS, any_dates=True) else plain_bound,
        bound_days=int(-days) or None,
        best_on_whole_months=best_on_whole_months,
        plain_bound=plain_bound,
        own_bound=run.bound(Goal.VALUE, any_dates=False) if run.proven(Goal.FLOORS, any_dates=False) else plain_bound,
        appraisal=run.appraisal,
        reach_t=run.reach_t,
    )


def _exact(cores: Cores, run: BestOfParts) -> Answer:
    programmes = [ExactDP(best.problem.with_free_road_changes()) for best in run.bests]
    tasks = [cores.pool.submit(Task(partial(bound_season, s.problem, s.grid, cores.effort()))) for s in run.bests]
    for programme, best in zip(programmes, run.bests, strict=True):
        if (grid := programme.solve(best.grid, cores.clock.stopped)) is not None:
            score = programme.problem.score(grid)
            best.absorb(StepResult(grid, [Bound(goal, score[goal], score) for goal in Goal]))
    cores.wait_for(tasks)
    for task, best in zip(tasks, run.bests, strict=True):
        best.absorb(task.result)
    return _answer(run, cores)


def improve(
    cores: Cores,
    problem: Problem,
    start: Grid,
    effort: Effort,
    aim: Aim = Aim(),  # noqa: B008 (frozen)
    watch: Callable[[BestOfParts], None] = lambda _run: None,
) -> Answer:
    """By the method in the cores's options. ``watch`` is called often while the MILP runs."""
    if cores.options.method == Method.DP:
        return Answer(place_again(problem, start, cores.clock.stopped), cores.clock.reason() or Status.HEURISTIC)
    run = BestOfParts(problem, start)
    if cores.options.method == Method.DP_EXACT:
        return _exact(cores, run)
    cores.on_tick = lambda: watch(run)
    improve_parts(cores, run, effort, aim)
    cores.on_tick = lambda: None
    return _answer(run, cores)


def improve_briefly(cores: Cores, jobs: Sequence[tuple[Problem, Grid]], goal: Goal, effort: Effort) -> list[Grid]:
    """Many small trials, with no bound: a short search for each where the method has one, and else the DP."""
    if cores.options.method != Method.MILP or cores.compiling or cores.lacks_search:
        return [place_again(problem, start, cores.clock.stopped) for problem, start in jobs]
    each = effort.share(1 / max(1, ceil(len(jobs) / cores.lanes)))
    bests = [BestSoFar(problem, start) for problem, start in jobs]
    tasks = [
        Task(
            partial(
                anneal,
                Cooling(
                    s.problem, goal, s.grid, s.prices, heat=TUNING.first_heat_flexible if s.problem.flexible else 1.0
                ),
                s.grid,
                (0.2, 1.0),
                cores.seed(),
                each,
            )
        )
        for s in bests
    ]
    cores.wait_for([cores.pool.submit(task) for task in tasks])
    for task, best in zip(tasks, bests, strict=True):
        best.absorb(task.result)
    return [best.grid for best in bests]
