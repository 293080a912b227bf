"""Has the workers load their libraries early, while the parent process reads the case and runs the DP."""

from functools import partial

from ...model.problem import Problem
from ...model.result import Method, Options
from ..milp.loading import load
from ..runtime.cores import Cores, workers_for
from ..runtime.workers import Task, hired
from ..search.annealing import load_compiled, warm_up
from ..years.best import SMALL_PROBLEM


def start_workers(options: Options) -> None:
    """Start the workers ahead of a solve, before the case is known."""
    count = workers_for(options)
    with hired(count) as pool:
        if options.method == Method.MILP:
            pool.submit(Task(partial(load, best_path=True), lingers=True))
            if count > 1:
                pool.submit(Task(load_compiled, lingers=True))
        elif options.method == Method.MILP_ONLY:
            for _worker in range(count):
                pool.submit(Task(partial(load, best_path=True), lingers=True))


def load_for(cores: Cores, problem: Problem) -> None:
    """Have one worker load the solver, and another the search that this problem needs."""
    if cores.options.method not in (Method.MILP, Method.MILP_ONLY):
        return
    cores.pool.submit(Task(partial(load, best_path=problem.size > SMALL_PROBLEM), lingers=True))
    if cores.options.method == Method.MILP and cores.lanes > 1 and not cores.counted and any(problem.fisheries_of):
        cores.warm_up(partial(warm_up, flexible=problem.flexible))
