"""The step that improves a plan with one small MILP after another: a large neighbourhood search.

Each MILP frees a few vessels and holds all the others to their days. It is the road model, or for a plan of whole
months the monthly MILP.
"""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...model.milp.freedom import Freedom, freedom_near, full_freedom
from ...model.problem import Goal, Grid, Problem, Score, beats, sailing_vessels
from ...model.problem.bounds import solver_gap
from ..runtime.budget import Budget, Effort
from ..runtime.step_result import StepResult
from ..runtime.workers import Report
from .constraints import Constraints
from .whole import fits_monthly_model

if TYPE_CHECKING:  # Pyomo is slow to load and only a worker needs it, so the functions import what uses it
    from ...model.milp.months import MonthModel
    from ...model.milp.roads import RoadModel


class _Neighbourhood(NamedTuple):
    vessels: int
    """So many vessels are freed."""
    days: range
    """One of these is drawn. Each start and end may move by that many days, or new stints may begin that often."""
    new_years: bool = False
    """The vessels may have any stints, and not only the ones that they have."""
    new_roads: bool = False
    neighbours: bool = True
    """They are drawn from one fishery and enterprise first, and not from the whole fleet."""


_NEIGHBOURHOODS = (
    _Neighbourhood(vessels=12, days=range(4, 13), neighbours=False),
    _Neighbourhood(vessels=12, days=range(4, 13)),
    _Neighbourhood(vessels=14, days=range(2, 7)),
    _Neighbourhood(vessels=22, days=range(1, 3)),
    _Neighbourhood(vessels=4, days=range(1, 16), new_roads=True),
    _Neighbourhood(vessels=1, days=range(3, 6), new_years=True, neighbours=False),
    _Neighbourhood(vessels=3, days=range(12, 17), new_years=True),
)
_SMALL_NEIGHBOURHOODS = (
    _Neighbourhood(vessels=9, days=range(1, 2)),
    _Neighbourhood(vessels=9, days=range(2, 5)),
    _Neighbourhood(vessels=5, days=range(4, 11)),
    _Neighbourhood(vessels=3, days=range(1, 8), new_roads=True),
    _Neighbourhood(vessels=1, days=range(9, 14), new_years=True),
)
"""These are for flexible voyages and for vessels that roam, where one vessel has far more choices."""
_MONTHLY_NEIGHBOURHOODS = (
    _Neighbourhood(vessels=5, days=range(1), new_years=True),
    _Neighbourhood(vessels=5, days=range(1), new_years=True, neighbours=False),
)
_SMALL_MONTHLY_NEIGHBOURHOODS = (
    _Neighbourhood(vessels=1, days=range(1), new_years=True),
    _Neighbourhood(vessels=2, days=range(1), new_years=True),
)
_SECONDS_EACH = 0.8
"""One neighbourhood gets no more effort than this."""
_ROUGH_GAP = 7e-5
"""One neighbourhood is solved to within this share of the plan's value."""
_FRUITLESS_ROUNDS = 2
"""The step ends once each kind of neighbourhood has been tried about this often since the last gain."""


def _neighbourhoods(problem: Problem) -> tuple[_Neighbourhood, ...]:
    if problem.whole_months:
        return _SMALL_MONTHLY_NEIGHBOURHOODS if problem.vessels_roam else _MONTHLY_NEIGHBOURHOODS
    return _SMALL_NEIGHBOURHOODS if problem.flexible or problem.vessels_roam else _NEIGHBOURHOODS


def _draw_vessels(problem: Problem, grid: Grid, kind: _Neighbourhood, random: np.random.Generator) -> list[int]:
    is_sailing = sailing_vessels(grid)
    candidates = [vessel for vessel in problem.movable if kind.new_years or is_sailing[vessel]]
    vessels = random.permutation(candidates).tolist()
    if kind.neighbours:
        fishery_rank = random.permutation(problem.fishery_count)
        quota_rank = random.permutation(len(problem.quotas))

        def rank(vessel: int) -> tuple[int, int]:
            enterprise_rank = quota_rank[problem.quota_of[vessel, 0]]
            if problem.vessels_roam:  # they have no fishery of their own
                return 0, enterprise_rank
            return fishery_rank[random.choice(problem.fisheries_of[vessel])], enterprise_rank

        vessels.sort(key=rank)
    return sorted(vessels[: kind.vessels])


def _freedom(problem: Problem, row: Grid, vessel: int, kind: _Neighbourhood, days: int, first_day: int) -> Freedom:
    if problem.whole_months:
        return full_freedom(problem, vessel)
    if kind.new_years:
        present_dates = [day for stint in problem.stints(row) for day in (stint.start, stint.end)]
        return full_freedom(problem, vessel, [*present_dates, *range(first_day, problem.day_count + 1, days)])
    months = range(12) if kind.new_roads else ()
    return freedom_near(problem, row, [days], range(problem.fishery_count), months)


def _model_near(
    problem: Problem, grid: Grid, kind: _Neighbourhood, random: np.random.Generator, *, for_user: bool
) -> "MonthModel | RoadModel":
    from ...model.milp.months import MonthModel
    from ...model.milp.roads import RoadModel

    vessels = _draw_vessels(problem, grid, kind, random)
    if fits_monthly_model(problem):
        is_free = np.zeros(problem.quota_of.shape, dtype=bool)
        is_free[vessels] = True
        return MonthModel(problem.holding(grid, is_free), for_user=for_user)
    days = int(random.choice(kind.days))
    first_day = int(random.integers(days + 1))
    freedoms = {vessel: _freedom(problem, grid[vessel], vessel, kind, days, first_day) for vessel in vessels}
    return RoadModel(problem, grid, freedoms)


def _gap(problem: Problem, goal: Goal, score: Score) -> float:
    """Give the gap at which one neighbourhood is left. It narrows as the plan comes near to filling every quota."""
    if goal != Goal.VALUE:
        return solver_gap(goal)
    left_to_gain = problem.quotas.most(goal) - score.value
    return max(solver_gap(goal), min(_ROUGH_GAP * abs(score.value), left_to_gain / 10))


def polish(
    problem: Problem,
    goal: Goal,
    grid: Grid,
    seed: int,
    solver: str,
    effort: Effort,
    constraints: Constraints | None = None,
    *,
    report: Report,
) -> StepResult:
    """Solve neighbourhoods of each kind in turn, and go on from every better plan."""
    from .adapter import Solver

    budget = Budget(effort)
    random = np.random.default_rng(seed)
    kinds = _neighbourhoods(problem)
    turn = int(random.integers(len(kinds)))
    fruitless = 0
    while budget.left.amount > 0 and fruitless < _FRUITLESS_ROUNDS * len(kinds) and report(None):
        kind = kinds[turn % len(kinds)]
        turn += 1
        fruitless += 1
        budget.charge(0.15 + 0.015 * min(kind.vessels, problem.vessel_count))
        model = _model_near(problem, grid, kind, random, for_user=constraints is not None)
        if constraints is not None and not constraints.add_to(model):
            continue
        score = problem.score(grid)
        model.aim_at(goal, score)
        model.start_from(grid)
        # A MILP that is cut short gives little, so the last one may overrun the step's effort.
        outcome = Solver(model, solver, report).solve(Effort(_SECONDS_EACH, effort.counted), _gap(problem, goal, score))
        if outcome.has_solution and beats(problem.score(better := model.grid()), score):
            grid = better
            fruitless = 0
            report(StepResult(grid))
    return StepResult(grid)
