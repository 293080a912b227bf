"""The default method. HiGHS plans the season and the roads and proves the bound; the search improves on its plan."""

from dataclasses import dataclass
from itertools import zip_longest

from ..model.problem import Goal
from .best_so_far import BestOfParts
from .runtime.budget import Budget, Effort
from .runtime.cores import Cores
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
        stages.longest *= goal == goals[0]
        if provable:
            stages.prove_beside()
        ran_out |= _pursue(steps, stages) and provable
    if aim.last_goal == Goal.DAYS:
        stages.steady()
    if aim.appraise or not steps.settled():
        steps.tend(wait=True)
    return ran_out


def _pursue(steps: Steps, stages: Stages) -> bool:
    """Cycles of search towards the goal in hand. Returns whether the effort ran out."""
    problem = steps.best.problem
    steps.while_compiling(lambda: stages.polish(steps.phase.left))
    if not stages.longest:
        stages.search_briefly(TUNING.brief_search(steps.phase, problem))
    cycles = 0
    while steps.go_on() and (not steps.has_stalled() or steps.busy_beside):
        cycle = TUNING.cycle(steps.phase, problem, stages.longest)
        stages.search_cycle(cycle, anew=steps.goal == Goal.VALUE and (not cycles or cycle.amount > 3 * stages.longest))
        stages.try_new_years(TUNING.new_years(steps.phase, cycle))
        cycles += 1
        steps.tend()
    ran_out = not steps.settled() and steps.phase.left.amount <= TUNING.least_effort
    steps.end_goal()
    return ran_out


def improve_parts(cores: Cores, parts: BestOfParts, effort: Effort, aim: Aim) -> None:
    """The smallest part goes first, and what it leaves unspent goes to the larger ones."""
    budget, waiting = Budget(effort), sum(best.problem.vessels for best in parts.bests)
    for best in parts.bests:
        if cores.clock.stopped():
            break
        steps = Steps(cores, best, budget.left.share(best.problem.vessels / waiting), aim.enough)
        parts.ran_out |= _improve_part(steps, aim)
        steps.call_off()
        budget.charge(steps.budget.spent)
        waiting -= best.problem.vessels
