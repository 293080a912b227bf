"""The method ``milp-only``: no annealing, and every plan comes from a MILP or from the season LP.

The monthly MILP gives a plan of whole months, and the road model then moves its dates. With flexible voyages the season
LP gives the first plan instead. That LP proves the bound in either case.
"""

from dataclasses import replace

from ...language import Message, msg
from ...model.errors import NoPlanError
from ...model.problem import Goal, Grid, Problem
from ...model.result import Stage
from ..runtime.budget import Effort
from ..runtime.cores import Cores
from .aim import Aim
from .best_so_far import BestSoFar
from .pins import least_grid
from .stages import Stages, milp_stage
from .tuning import TUNING


def improve_by_milps(cores: Cores, best: BestSoFar, effort: Effort, aim: Aim) -> float:
    """Improve one part of a problem, and give the effort that this took."""
    stages = Stages(cores, best, effort, aim)
    if aim.from_scratch:
        _start_from_monthly_plan(cores, stages, best, aim)
    else:
        stages.solve_season_lp(with_plan=best.problem.flexible)
    _solve_goals(stages, best.problem)
    if aim.last_goal == Goal.DAYS:
        stages.choose_roads(stages.tidying_effort())
    stages.finish_season_lp()
    return stages.spent


def _solve_goals(stages: Stages, problem: Problem) -> None:
    for _goal in stages.goals():  # the floors, the value, the transfers and the days, in that order
        if problem.whole_months:
            stages.start_exact_milp()
        elif problem.flexible:
            stages.wait_for_season_plan()
        for _cycle in stages.cycles():
            stages.solve_neighbourhoods()
        stages.finish_exact_milp()


def _start_from_monthly_plan(cores: Cores, stages: Stages, best: BestSoFar, aim: Aim) -> None:
    """Set aside the plan that was given, so that the MILPs' plan owes nothing to it. The season LP starts meanwhile."""
    monthly = best if best.problem.whole_months else best.on_whole_months()
    stopwatch = best.log.start(milp_stage(monthly.problem))
    stages.solve_season_lp(with_plan=False)

    least = _least_plan(monthly.problem)
    if least is not None and monthly.admits(least):
        monthly.restart_from(least)
    elif aim.constraints is not None:
        _find_first_plan(cores, stages.beside(monthly, 1.0, aim), monthly)
    else:
        stopwatch.note_failure(str(msg("no plan of whole months holds the pinned stays")))
        best.note_start(aim.start_stage)
        return

    if monthly is not best:
        monthly_aim = replace(aim, last_goal=Goal.VALUE, gap=TUNING.monthly_gap)
        monthly_stages = stages.beside(monthly, TUNING.monthly_share, monthly_aim)
        _solve_goals(monthly_stages, monthly.problem)
        stages.charge(monthly_stages.spent)
        if monthly.score.value < TUNING.least_monthly_share * best.score.value and best.admits(best.grid):
            best.note_start(aim.start_stage)  # the monthly MILP is too far from done for its plan to be worth moving
        else:
            best.restart_from(monthly.grid)


def _least_plan(problem: Problem) -> Grid | None:
    """Send out only the vessels that are pinned, or give None if no way to do that is found."""
    try:
        return least_grid(problem)
    except NoPlanError:
        return None


def _find_first_plan(cores: Cores, stages: Stages, monthly: BestSoFar) -> None:
    """Find any plan of whole months that keeps a user's constraints, where staying at home does not."""
    result = stages.solve_without_a_start()
    if result.grid is None or not monthly.admits(result.grid):
        raise NoPlanError(_why_no_plan(cores, monthly, is_proven=result.has_no_plan))
    monthly.restart_from(result.grid)


def _why_no_plan(cores: Cores, monthly: BestSoFar, *, is_proven: bool) -> Message:
    for entry in monthly.log.entries:
        if entry.stage == Stage.MONTHLY_MILP and entry.failure:
            return msg("The monthly MILP failed: {failure}", failure=entry.failure)
    if is_proven:
        return msg("No plan of whole months can keep both the rules and the added constraints. Loosen the constraints.")
    if cores.clock.interrupted:
        return msg("It was stopped before it had a plan.")
    return msg(
        "No plan of whole months that keeps the added constraints was found in time. "
        "Give a longer time limit, or loosen the constraints."
    )
