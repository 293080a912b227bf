"""Say whether a quota's days pay, and find what it would cost to take it all the same."""

from dataclasses import replace

import numpy as np

from ...model.case import Case
from ...model.problem import AWAY, Grid, Problem, beats
from ...model.result import Result, Unpaid
from ...model.rules.replay import TOLERANCE_T, QuotaUse, replay
from ..dp.vessel_by_vessel import place
from ..encoding import Encoding


def loss_per_tonne(case: Case, vessel: str, fishery: str) -> float:
    """Give the least that a tonne loses, on the vessel's best day there. It is below zero if that day pays."""
    roads = case.fisheries[fishery].places
    factor = max(case.factors) if case.fisheries[fishery].roads else 1.0
    best_t = max(case.ground_rate_t(vessel, fishery, month, road, factor) for month in range(1, 13) for road in roads)
    if not best_t:
        return np.inf
    return case.type_of(vessel).ground_day_cost / best_t - (case.fisheries[fishery].price or 0.0)


def _with_quota_first(encoding: Encoding, grid: Grid, use: QuotaUse) -> Problem:
    """Give the problem in which only that quota's days may change, and the whole of it is a floor."""
    problem = encoding.problem
    quota = encoding.quotas.index((use.enterprise, use.fishery))
    floor_t = problem.quotas.floor_t.copy()
    floor_t[quota] = problem.quotas.cap_t[quota]
    return problem.holding(grid, problem.quota_of == quota).with_quotas(floor_t=floor_t)


def cost_of_taking(encoding: Encoding, result: Result, use: QuotaUse, fleet: list[str]) -> Unpaid | None:
    """Send the vessels after the quota in their idle days, the one that loses least first, and replay that plan."""
    case = encoding.case
    grid = encoding.grid(result.plan)
    problem = _with_quota_first(encoding, grid, use)
    years = result.plan.by_vessel()
    for name in sorted(fleet, key=lambda vessel: loss_per_tonne(case, vessel, use.fishery)):
        vessel = encoding.vessels.index(name)
        trial = grid.copy()
        trial[vessel] = AWAY
        row = place(problem, trial, vessel, problem.limit_days[vessel])
        if row is None:
            continue
        trial[vessel] = row
        if beats(problem.score(trial), problem.score(grid)):
            grid = trial
            years[name] = encoding.year(vessel, row)
    taking = replay(case, replace(result.plan, entries=tuple(entry for year in years.values() for entry in year)))
    taken_t = next(
        other.catch_t for other in taking.quotas if (other.enterprise, other.fishery) == (use.enterprise, use.fishery)
    )
    loss = result.replay.margin - taking.margin
    if not taking.valid or taken_t <= use.catch_t + TOLERANCE_T or loss <= 0:
        return None
    return Unpaid(taken_t - use.catch_t, loss)
