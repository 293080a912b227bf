"""Say whether a quota's days pay, and find what it would cost to take it all the same."""

from dataclasses import replace

import numpy as np

from ...model.case import Case
from ...model.problem import AWAY, Grid, Problem, beats
from ...model.result import Result, Unpaid
from ...model.rules.replay import TOLERANCE_T, QuotaUse, replay
from ..dp.vessel_by_vessel import place
from ..encoding import Encoding
from ..years.best import YearFinder


def _loss_per_tonne(case: Case, vessel: str, fishery: str) -> float:
    """Give what a tonne loses on the vessel's best day there. It is below zero if that day pays."""
    roads = case.fisheries[fishery].places
    best_t = max(case.ground_rate_t(vessel, fishery, month, road) for month in range(1, 13) for road in roads)
    if not best_t:
        return np.inf
    return case.type_of(vessel).ground_day_cost / best_t - (case.fisheries[fishery].price or 0.0)


def _with_other_stints_held(encoding: Encoding, grid: Grid, quota: int) -> Problem:
    return encoding.problem.holding(grid, encoding.problem.quota_of == quota)


def no_idle_day_pays(encoding: Encoding, result: Result, use: QuotaUse, fleet: list[str]) -> bool:
    """Prove that no vessel can add to the margin in the quota's fishery while it keeps its other stints.

    Each is given the best crowding factor and no cap, so the answer may be no where it could have been yes.
    """
    case = encoding.case
    if case.fisheries[use.fishery].roads and list(case.factors) != sorted(case.factors, reverse=True):
        return False  # a day that loses money might raise the other vessels' catch
    grid = encoding.grid(result.plan)
    quota = encoding.quotas.index((use.enterprise, use.fishery))
    problem = _with_other_stints_held(encoding, grid, quota)
    is_in_fishery = problem.road_fishery == encoding.fisheries.index(use.fishery)
    if np.append(is_in_fishery & problem.has_crowding, False)[grid].any():
        return False  # the days that are planned there may haul less than the best factor gives
    for vessel in map(encoding.vessels.index, fleet):
        sea_day_gain = -problem.transit_cost[vessel]
        ground_day_gain = problem.quotas.best_price[quota] * problem.best_day_haul_t(vessel) - problem.day_cost[vessel]
        gain = np.where(is_in_fishery[:, None], ground_day_gain - sea_day_gain, 0.0)
        days = np.flatnonzero(grid[vessel] != AWAY)
        planned = gain[grid[vessel, days], days].sum() + sea_day_gain * problem.sea_days(vessel, grid[vessel])
        if YearFinder(problem, vessel).best(gain, sea_day_gain=sea_day_gain).gain > planned + TOLERANCE_T:
            return False
    return True


def cost_of_taking(encoding: Encoding, result: Result, use: QuotaUse, fleet: list[str]) -> Unpaid | None:
    """Send the vessels after the quota in their idle days, the one that loses least first, and replay that plan."""
    case = encoding.case
    grid = encoding.grid(result.plan)
    quota = encoding.quotas.index((use.enterprise, use.fishery))
    floor_t = encoding.problem.quotas.floor_t.copy()
    floor_t[quota] = encoding.problem.quotas.cap_t[quota]
    problem = _with_other_stints_held(encoding, grid, quota).with_quotas(floor_t=floor_t)
    years = result.plan.by_vessel()
    for name in sorted(fleet, key=lambda vessel: _loss_per_tonne(case, vessel, use.fishery)):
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
