"""The default method, as docs/mathematics.md describes it.

The season LP proves the bound and gives prices and a first plan. Simulated annealing then sets the dates, and a MILP
chooses the roads. ``stages.py`` and ``search_stages.py`` have each of these, ``stopping.py`` says when to stop, and
``waiting.py`` keeps the workers busy.
"""

from ...model.problem import Goal
from ..runtime.budget import Effort
from ..runtime.cores import Cores
from .aim import Aim
from .best_so_far import BestSoFar
from .search_stages import SearchStages


def improve_by_default_method(cores: Cores, best: BestSoFar, effort: Effort, aim: Aim) -> float:
    """Improve one part of a problem, and give the effort that this took."""
    stages = SearchStages(cores, best, effort, aim)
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
    return stages.spent
