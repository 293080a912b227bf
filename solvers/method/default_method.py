"""The default method. HiGHS plans the season and proves the bound, the search sets the dates, and HiGHS the roads."""

from dataclasses import dataclass
from itertools import zip_longest

from ...model.problem import Goal
from ..runtime.budget import Budget, Effort
from ..runtime.cores import Cores
from .best_so_far import BestOfParts
from .stages import Stage, Stages
from .steps import Steps
from .tuning import TUNING


@dataclass(frozen=True)
class Aim:
    """How far a run is to go."""

    last_goal: Goal = Goal.DAYS
    enough: float | None = None
    """Stop once the value is known to reach this, or known not to. For a problem of one part."""
    appraise: bool = False
    """Also estimate what a vessel-day, a tonne of quota and a road are worth."""
    without: frozenset[Stage] = frozenset()


def _improve_part(steps: Steps, aim: Aim) -> bool:
    """Returns whether the effort ran out."""
    stages, ran_out = Stages(steps, aim.without), False
    stages.plan_season(appraise=aim.appraise)
    goals = [goal for goal in steps.best.problem.goals if goal <= aim.last_goal]
    for goal, following in zip_longest(goals, goals[1:]):
        provable = goal <= Goal.VALUE or steps.best.proven(Goal.VALUE)  # a bound needs the earlier goals proven
        steps.turn_to(goal, TUNING.effort_for(steps.budget, goal, following, provable))
        ran_out |= _pursue(steps, stages, provable) and provable
    if aim.last_goal == Goal.DAYS:
        stages.steady()
    if aim.appraise or not steps.settled():
        steps.await_leader()
    return ran_out


def _pursue(steps: Steps, stages: Stages, provable: bool) -> bool:
    """Cycles of search towards the goal in hand. Returns whether the effort ran out."""
    problem, cycles = steps.best.problem, 0
    if not problem.whole_months:  # there the MILP has the better plans
        steps.await_season_plan(stages.search_meanwhile)
    if provable:
        stages.prove_beside()
    steps.while_compiling(stages.polish)
    if not (steps.longest or steps.phase.effort.sparing):
        stages.search_briefly(TUNING.brief_search(steps.phase, problem))
    while steps.go_on() and (not steps.has_stalled() or steps.busy_beside) and not steps.is_close:
        cycle = TUNING.cycle(steps.phase, problem, steps.longest)
        stages.search_cycle(cycle, anew=steps.goal <= Goal.VALUE and (not cycles or cycle.amount > 3 * steps.longest))
        stages.try_new_years(TUNING.new_years(steps.phase, cycle))
        cycles += 1
        steps.tend()
    ran_out = not steps.settled() and steps.phase.left.amount <= TUNING.least_effort
    steps.tend(wait=True)
    return ran_out


def improve_parts(cores: Cores, parts: BestOfParts, effort: Effort, aim: Aim) -> None:
    """The smallest part goes first, and what it leaves unspent goes to the larger ones."""
    budget, waiting = Budget(effort), sum(best.problem.vessel_count for best in parts.bests)
    for best in parts.bests:
        if cores.clock.stopped():
            break
        steps = Steps(cores, best, budget.left.share(best.problem.vessel_count / waiting), aim.enough)
        parts.ran_out |= _improve_part(steps, aim)
        steps.call_off()
        budget.charge(steps.budget.spent)
        waiting -= best.problem.vessel_count
