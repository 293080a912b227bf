"""What one more vessel-day, tonne of quota or road would add, as the season LP sees it."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from ...model.problem import Goal
from ..runtime.budget import Budget, Effort
from ..runtime.step_result import Appraisal

if TYPE_CHECKING:
    from ..milp.columns import Season

_NEAR_ENOUGH = 3e-4


def appraise(season: "Season", effort: Effort, wanted: Callable[[], bool]) -> Appraisal:
    """The season has been solved for its value. The effort is for the roads."""
    problem, model, prices = season.problem, season.model, season.best_quote.prices
    day_t = -np.append(prices, 0.0)[model.of_limit]
    for v, bidder in enumerate(season.bidders):
        counted = np.flatnonzero(bidder.finder.counted(problem.limit_days[v]) & (problem.limit_days[v] > 0))
        now = bidder.best_year(prices)[0] if len(counted) else 0.0
        for fishery in counted.tolist():
            longer = problem.limit_days[v] + (np.arange(problem.fishery_count) == fishery)
            day_t[v, fishery] += bidder.best_year(prices, limit_days=longer)[0] - now
    budget = Budget(effort)
    cap_t, road_t, value = season.cap_prices(), np.zeros(problem.fishery_count), season.solution.value

    # A whole road is too large a step for a price to hold, so the LP is solved again with it.
    def in_time() -> bool:
        return wanted() and (effort.counted or budget.left.amount > 0)

    in_fishery = problem.road_fishery[model.periods.road]
    for fishery in np.unique(in_fishery[prices[model.of_period] < -1e-9]).tolist():
        road_t[fishery] = np.nan
        if budget.left.amount > 0 and wanted():
            with season.one_more_road(fishery):
                reached = season.solve(Goal.VALUE, {}, in_time, _NEAR_ENOUGH)
                if in_time() or season.bound - reached <= _NEAR_ENOUGH * reached:
                    road_t[fishery] = max(0.0, reached - value)
            budget.charge(problem.vessel_count / 500)
    return Appraisal(day_t.clip(0.0), cap_t, road_t)
