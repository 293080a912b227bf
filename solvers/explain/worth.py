"""What one more vessel-day, tonne of quota or road would add, as the season LP sees it."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from ...model.problem import Goal
from ..runtime.budget import Budget, Effort
from ..step_result import Appraisal

if TYPE_CHECKING:
    from ..milp.columns import Season

_NEAR_ENOUGH = 3e-4


def appraise(season: "Season", effort: Effort, wanted: Callable[[], bool]) -> Appraisal:
    """The season has been solved for its value. The effort is for the roads."""
    problem, model, prices, budget = season.problem, season.model, season.best_quote.prices, Budget(effort)
    day_t = -np.append(prices, 0.0)[model.of_limit]
    for v, finder in enumerate(season.finders):
        counted = np.flatnonzero(finder.counted(problem.limit_days[v]) & (problem.limit_days[v] > 0))
        now = season.best_year(v, prices)[0] if len(counted) else 0.0
        for fishery in counted.tolist():
            longer = problem.limit_days[v] + (np.arange(problem.fisheries) == fishery)
            day_t[v, fishery] += season.best_year(v, prices, longer)[0] - now
    cap_t, road_t, value = season.cap_prices(), np.zeros(problem.fisheries), season.solution.value

    # A whole road is too large a step for a price to hold, so the LP is solved again with it.
    in_fishery = problem.road_fishery[model.periods.road]
    for fishery in np.unique(in_fishery[prices[model.of_period] < -1e-9]).tolist():
        road_t[fishery] = np.nan
        if budget.left.amount > 0 and wanted():
            with season.one_more_road(fishery):
                road_t[fishery] = max(0.0, season.solve(Goal.VALUE, {}, wanted, _NEAR_ENOUGH) - value)
            budget.charge(problem.vessels / 500)
    return Appraisal(day_t.clip(0.0), cap_t, road_t)
