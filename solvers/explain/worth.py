"""What one more vessel-day, tonne of quota or road would add, as the season LP sees it."""

from dataclasses import replace

import numpy as np

from ...model.milp.season import SeasonModel
from ...model.problem import Goal, Problem
from ..bounds import Appraisal
from ..milp.adapter import Solver
from ..runtime.budget import Budget, Effort
from ..runtime.workers import Report


def appraise(problem: Problem, effort: Effort, *, report: Report) -> Appraisal | None:
    budget, season = Budget(effort), SeasonModel(problem, visits=False)
    solver = Solver(season, wanted=lambda: report(None))
    season.maximise(season.goals[Goal.VALUE])
    outcome = solver.solve_lp(replace(effort, amount=max(1.0, 2 * effort.amount)))
    if not outcome.found:
        return None
    day_t, cap_t, road_t = np.zeros(problem.quota.shape), np.zeros(len(problem.cap_t)), np.zeros(problem.zones)
    for target, family in ((day_t, "zone_days"), (cap_t, "quota")):
        for index, price in solver.prices(season.family(family)).items():
            target[index] = abs(price)

    # A whole road is too large a step for a price to hold, so the LP is solved again with it.
    road_time = season.family("road_time")
    crowded = {
        problem.road_zone[road] for (road, _month), price in solver.prices(road_time).items() if abs(price) > 1e-9
    }
    for zone in sorted(crowded):
        road_t[zone] = np.nan
        if budget.left.amount > 0 and report(None):
            rows = {month: row for (road, month), row in road_time.items() if road == problem.roads_of[zone][0]}
            before = {month: row.ub for month, row in rows.items()}
            for month, row in rows.items():
                row.set_value(row.body <= row.ub + int(np.diff(problem.month_starts)[month]))
            if (wider := solver.solve_lp(budget.left, afresh=problem.vessels > 100)).found:
                road_t[zone] = max(0.0, wider.bound - outcome.bound)
            for month, row in rows.items():
                row.set_value(row.body <= before[month])
            budget.charge(problem.vessels / 500)
    return Appraisal(day_t, cap_t, road_t)
