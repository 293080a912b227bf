"""What one more vessel-day, tonne of quota or road would add, as the season LP sees it."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from ...model.problem import Floats, Goal
from ..runtime.budget import Budget, Effort
from ..runtime.step_result import Appraisal

if TYPE_CHECKING:
    from ..milp.columns import ColumnGeneration

_ROAD_GAP = 3e-4
"""The LP with one more road is solved to within this share of its bound."""


def appraise(season: "ColumnGeneration", effort: Effort, wanted: Callable[[], bool]) -> Appraisal:
    """Estimate all three from a season model that has been solved for its value. The effort is for the roads."""
    day_t = np.array([_vessel_day_worth_t(season, vessel) for vessel in range(season.problem.vessel_count)])
    budget = Budget(effort)
    cap_t = season.cap_prices()  # before the roads, which change the LP's solution
    return Appraisal(day_t, cap_t, _road_worth_t(season, budget, wanted))


def _vessel_day_worth_t(season: "ColumnGeneration", vessel: int) -> Floats:
    """[fishery] the dual of its vessel-days or, where the best path keeps them, its best year's gain by one more."""
    duals = season.best_duals
    pricing = season.pricing[vessel]
    limit_days = season.problem.limit_days[vessel]
    worth_t = -season.model.vessel_days_duals(duals, vessel)
    counted_fisheries = np.flatnonzero(pricing.finder.counted(limit_days) & (limit_days > 0)).tolist()
    if counted_fisheries:
        gain_now = pricing.best_year(duals).gain
        for fishery in counted_fisheries:
            one_day_more = limit_days.copy()
            one_day_more[fishery] += 1
            worth_t[fishery] += pricing.best_year(duals, limit_days=one_day_more).gain - gain_now
    return worth_t.clip(0.0)


def _road_worth_t(season: "ColumnGeneration", budget: Budget, wanted: Callable[[], bool]) -> Floats:
    """[fishery] what one more road adds, or NaN where time ran out.

    A whole road is too large a step for a dual to hold, so the LP is solved again with it.
    """
    problem = season.problem
    value_now = season.solution.value

    def in_time() -> bool:
        return wanted() and (budget.effort.counted or budget.left.amount > 0)

    is_full_period = season.best_duals[season.model.period_row] < -1e-9
    crowded_fisheries = np.unique(problem.road_fishery[season.model.periods.road[is_full_period]])
    worth_t = np.zeros(problem.fishery_count)
    worth_t[crowded_fisheries] = np.nan
    for fishery in crowded_fisheries.tolist():
        if budget.left.amount > 0 and wanted():
            with season.one_more_road(fishery):
                value = season.solve(Goal.VALUE, {}, in_time, _ROAD_GAP)
                if in_time() or season.bound - value <= _ROAD_GAP * value:
                    worth_t[fishery] = max(0.0, value - value_now)
            budget.charge(problem.vessel_count / 500)
    return worth_t
