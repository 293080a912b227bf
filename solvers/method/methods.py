"""Runs the method that the options name. Each takes a problem and a valid grid, and gives a better one."""

from collections.abc import Callable, Sequence
from functools import partial
from math import ceil
from typing import NamedTuple

from ...model.problem import Goal, Grid, Problem
from ...model.problem.bounds import Bound
from ...model.result import Method, Status
from ..dp.exact import ExactDP
from ..dp.vessel_by_vessel import place_again
from ..milp.season import bound_season, bound_value
from ..runtime.budget import Effort
from ..runtime.cores import Cores
from ..runtime.step_result import Appraisal, StepResult
from ..runtime.workers import Task
from ..search.annealing import anneal
from ..search.cooling import Cooling
from .aim import Aim
from .best_so_far import BestOfParts, BestSoFar
from .default_method import improve_parts
from .independent_parts import split
from .proof import Proof, proof_of
from .road_changes import without_needless_road_changes
from .tuning import TUNING

_LEG_OF_A_TRIAL = 0.2, 1.0
"""A brief trial runs this part of the cooling schedule."""


class Outcome(NamedTuple):
    grid: Grid
    proof: Proof
    appraisal: Appraisal | None = None


def refuse_if_too_large(method: Method, problem: Problem) -> None:
    if method == Method.DP_EXACT:
        for part in split(problem):
            ExactDP(part.problem)


def _solve_by_exact_dp(cores: Cores, parts: BestOfParts) -> None:
    """The DP proves its plan among those of whole months. Beside it, the season LP bounds those of any dates."""
    programmes = [ExactDP(best.problem.with_free_road_changes()) for best in parts.bests]
    bounding = [Task(partial(bound_season, best.problem, best.grid, cores.effort())) for best in parts.bests]
    for task in bounding:
        cores.pool.submit(task)
    for programme, best in zip(programmes, parts.bests, strict=True):
        grid = programme.solve(best.grid, cores.clock.stopped)
        if grid is not None:
            score = programme.problem.score(grid)
            best.absorb(StepResult(grid, [Bound(goal, score[goal], score) for goal in Goal]))
    cores.wait_for(bounding)
    for task, best in zip(bounding, parts.bests, strict=True):
        best.absorb(task.result)


def improve(
    cores: Cores, problem: Problem, start: Grid, effort: Effort, aim: Aim, watch: Callable[[BestOfParts], None]
) -> Outcome:
    """Improve a plan, and prove what the method can. ``watch`` is called often while the default method runs."""
    if cores.options.method == Method.DP:
        grid = place_again(problem, start, cores.clock.stopped)
        return Outcome(grid, Proof(cores.clock.reason() or Status.HEURISTIC))
    parts = BestOfParts(problem, start)
    if cores.options.method == Method.DP_EXACT:
        _solve_by_exact_dp(cores, parts)
    else:
        with cores.ticking(lambda: watch(parts)):
            improve_parts(cores, parts, effort, aim)
    for best in parts.bests:
        best.offer(without_needless_road_changes(best.problem, best.grid))
    return Outcome(parts.grid, proof_of(parts, cores.clock.reason()), parts.appraisal)


def improve_briefly(cores: Cores, trials: Sequence[tuple[Problem, Grid]], goal: Goal, effort: Effort) -> list[Grid]:
    """Improve many plans a little, with no bound: by a short search where the method has one, and else by the DP."""
    if cores.options.method != Method.MILP or cores.compiling or cores.lacks_search:
        return [place_again(problem, start, cores.clock.stopped) for problem, start in trials]
    rounds = max(1, ceil(len(trials) / cores.lanes))
    bests = [BestSoFar(problem, start) for problem, start in trials]
    tasks = []
    for best in bests:
        heat = TUNING.first_heat_flexible if best.problem.flexible else 1.0
        cooling = Cooling(best.problem, goal, best.grid, best.prices, heat=heat)
        step = partial(anneal, cooling, best.grid, _LEG_OF_A_TRIAL, cores.seed(), effort.share(1 / rounds))
        tasks.append(cores.pool.submit(Task(step)))
    cores.wait_for(tasks)
    for task, best in zip(tasks, bests, strict=True):
        best.absorb(task.result)
    return [best.grid for best in bests]


def bound_only(cores: Cores, problem: Problem, start: Grid, stop_at: float) -> float | None:
    """Bound the value, until it is known on which side of ``stop_at`` the bound lies."""
    task = cores.pool.submit(Task(partial(bound_value, problem, start, stop_at)))
    cores.wait_for([task])
    bound: float | None = task.result
    return bound
