"""Runs the method that the options name. Each takes a problem and a valid grid, and gives a better one."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from math import ceil
from typing import NamedTuple

from ...model.problem import Goal, Grid, Problem
from ...model.problem.bounds import Bound
from ...model.result import Method, Stage, Status
from ..dp.exact import ExactDP
from ..dp.vessel_by_vessel import place_again
from ..milp.season import bound_season, bound_value
from ..milp.whole import is_too_large_for_monthly_model
from ..runtime.budget import Budget, Effort
from ..runtime.cores import Cores
from ..runtime.step_result import Appraisal, StepResult
from ..runtime.workers import Task
from ..search.annealing import anneal
from ..search.cooling import Cooling
from .aim import Aim
from .best_of_parts import BestOfParts
from .best_so_far import BestSoFar
from .default_method import improve_by_default_method
from .independent_parts import split
from .milp_only import improve_by_milps
from .proof import Proof, proof_of
from .road_changes import without_needless_road_changes
from .stage_log import Entry
from .tuning import TUNING

_LEG_OF_A_TRIAL = 0.2, 1.0
"""A brief trial runs this part of the cooling schedule."""


class Outcome(NamedTuple):
    grid: Grid
    proof: Proof
    stages: Sequence[Entry]
    appraisal: Appraisal | None = None
    too_large_for_months: bool = False


def refuse_if_too_large(method: Method, problem: Problem) -> None:
    if method == Method.DP_EXACT:
        for part in split(problem):
            ExactDP(part.problem)


def _solve_by_exact_dp(cores: Cores, parts: BestOfParts) -> None:
    """The DP proves its plan among those of whole months. Beside it, the season LP bounds those of any dates."""
    programmes = [ExactDP(best.problem.with_free_road_changes()) for best in parts.bests]
    bounding = []
    for best in parts.bests:
        stopwatch = best.log.start(Stage.SEASON_LP)
        step = partial(bound_season, best.problem, best.grid, cores.effort())
        bounding.append(cores.pool.submit(Task(step, stopwatch.note, stopwatch.note_failure)))
    for programme, best in zip(programmes, parts.bests, strict=True):
        with best.log.running(Stage.EXACT_DP) as stopwatch:
            grid = programme.solve(best.grid, cores.clock.stopped)
        if grid is not None:
            stopwatch.note_plan(grid)
            score = programme.problem.score(grid)
            best.absorb(StepResult(grid, [Bound(goal, score[goal], score) for goal in Goal]))
    cores.wait_for(bounding)
    for task, best in zip(bounding, parts.bests, strict=True):
        best.absorb(task.result)


def _improve_parts(cores: Cores, parts: BestOfParts, effort: Effort, aim: Aim) -> None:
    """Improve each part with its share of the effort. The smallest goes first, and leaves what it saves to the rest."""
    improve_part = improve_by_milps if cores.options.method == Method.MILP_ONLY else improve_by_default_method
    budget = Budget(effort)
    vessels_left = sum(best.problem.vessel_count for best in parts.bests)
    for best in parts.bests:
        given = best.grid
        # With a user's constraints even the start may not do, so the method must have its turn.
        if not cores.clock.stopped() or aim.constraints is not None:
            budget.charge(improve_part(cores, best, budget.left.share(best.problem.vessel_count / vessels_left), aim))
        vessels_left -= best.problem.vessel_count
        if aim.from_scratch:  # a short time limit must not give less than the plan that was set aside
            best.offer(given)
            if best.grid is given:
                best.note_start(aim.start_stage)


def _place_again(cores: Cores, problem: Problem, start: Grid) -> Outcome:
    started_s = cores.clock.spent_s
    grid = place_again(problem, start, cores.clock.stopped)
    stages = [Entry(Stage.DP, grid, seconds=cores.clock.spent_s - started_s)]
    return Outcome(grid, Proof(cores.clock.reason() or Status.HEURISTIC), stages)


def improve(
    cores: Cores, problem: Problem, start: Grid, effort: Effort, aim: Aim, watch: Callable[[BestOfParts], None]
) -> Outcome:
    """Improve a plan, and prove what the method can. ``watch`` is called often while the MILPs or the search run."""
    if cores.options.method == Method.DP:
        return _place_again(cores, problem, start)
    parts = BestOfParts(problem, start, aim.constraints)
    if not aim.from_scratch:
        for best in parts.bests:
            best.note_start(aim.start_stage)
    if cores.options.method == Method.DP_EXACT:
        _solve_by_exact_dp(cores, parts)
    else:
        with cores.ticking(lambda: watch(parts)):
            _improve_parts(cores, parts, effort, aim)

    stages = parts.stages(None if aim.start_stage else start)
    started_s = cores.clock.spent_s
    for best in parts.bests:
        best.offer(without_needless_road_changes(best.problem, best.grid))
    stages.append(Entry(Stage.TIDYING, parts.grid, seconds=cores.clock.spent_s - started_s))
    wants_months = aim.from_scratch or (problem.whole_months and cores.options.method != Method.DP_EXACT)
    is_too_large = wants_months and any(is_too_large_for_monthly_model(best.problem) for best in parts.bests)
    return Outcome(parts.grid, proof_of(parts, cores.clock.reason()), stages, parts.appraisal, is_too_large)


def improve_briefly(cores: Cores, trials: Sequence[tuple[Problem, Grid]], goal: Goal, effort: Effort) -> list[Outcome]:
    """Improve many plans a little, with no bound: by a short search where the method has one, and else by the DP."""
    if cores.options.method != Method.MILP or cores.compiling or cores.lacks_search:
        return [_place_again(cores, problem, start) for problem, start in trials]
    rounds = max(1, ceil(len(trials) / cores.lanes))
    bests = [BestSoFar(problem, start) for problem, start in trials]
    tasks = []
    for best in bests:
        heat = TUNING.first_heat_flexible if best.problem.flexible else 1.0
        cooling = Cooling(best.problem, goal, best.grid, best.prices, heat=heat)
        step = partial(anneal, cooling, best.grid, _LEG_OF_A_TRIAL, cores.seed(), effort.share(1 / rounds))
        stopwatch = best.log.start(Stage.SEARCH)
        tasks.append(cores.pool.submit(Task(step, stopwatch.note, stopwatch.note_failure)))
    cores.wait_for(tasks)
    outcomes = []
    for task, best in zip(tasks, bests, strict=True):
        best.absorb(task.result)
        stages = [replace(entry, grid=best.grid) for entry in best.log.entries]
        outcomes.append(Outcome(best.grid, Proof(Status.HEURISTIC), stages))
    return outcomes


def bound_only(cores: Cores, problem: Problem, start: Grid, stop_at: float) -> float | None:
    """Bound the value, until it is known on which side of ``stop_at`` the bound lies."""
    task = cores.pool.submit(Task(partial(bound_value, problem, start, stop_at)))
    cores.wait_for([task])
    bound: float | None = task.result
    return bound
