"""The default method, as docs/mathematics.md describes it.

The season LP proves the bound and gives prices and a first plan. Simulated annealing then sets the dates, and a MILP
chooses the roads. ``stages.py`` has each of these, ``stopping.py`` says when to stop, and ``waiting.py`` keeps the
workers busy.
"""

from ...model.problem import Goal
from ..runtime.budget import Budget, Effort
from ..runtime.cores import Cores
from .aim import Aim
from .best_so_far import BestOfParts
from .stages import Stages


def _improve_part(stages: Stages, aim: Aim) -> None:
    stages.solve_season_lp()
    for _goal in stages.goals():  # the floors, the value, the transfers and the days, in that order
        stages.take_season_plan()
        stages.start_exact_milp()
        stages.first_improvement()
        for cycle in stages.cycles():
            stages.anneal(cycle)
            stages.rebuild_years(cycle)
        stages.finish_exact_milp()
    if aim.last_goal == Goal.DAYS:
        effort = stages.tidying_effort()
        stages.reduce_changes(effort)
        stages.choose_roads(effort)
    stages.finish_season_lp()


def improve_parts(cores: Cores, parts: BestOfParts, effort: Effort, aim: Aim) -> None:
    """Improve each part with its share of the effort. The smallest goes first, and leaves what it saves to the rest."""
    budget = Budget(effort)
    vessels_left = sum(best.problem.vessel_count for best in parts.bests)
    for best in parts.bests:
        if cores.clock.stopped():
            break
        stages = Stages(cores, best, budget.left.share(best.problem.vessel_count / vessels_left), aim)
        _improve_part(stages, aim)
        budget.charge(stages.spent)
        vessels_left -= best.problem.vessel_count
