"""The steps that solve the season model: bounds, prices, and each vessel's zones and dates."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...model.milp.season import SeasonModel
from ...model.problem import AWAY, Floats, Goal, Grid, Ints, Problem
from ..bounds import Bound, Findings, Prices, solver_gap
from ..dp.vessel_by_vessel import marginal_t, reserved
from ..runtime.budget import Budget, Effort
from ..runtime.workers import Report
from ..years.best import Sweep
from .adapter import Solver
from .roads import choose_roads

_BATCHES = 8
_UNLIMITED = Effort(1e6)
_UNCONDITIONAL = (-math.inf,) * len(Goal)

_LP_WEIGHT = 0.2
"""How strongly a vessel is drawn to the months that the LP gave it, beside the LP's prices."""
_REAL_WEIGHT = 0.05
"""And to the days and roads that are really least crowded."""


def _by_quota(season: SeasonModel, solver: Solver) -> Floats:
    prices = np.zeros(len(season.problem.cap_t))
    for quota, price in solver.prices(season.family("hauled")).items():
        prices[quota] = abs(price)
    # Where a voyage lands all of a small quota, the price above is the voyage's, and not that of a further tonne.
    useful = season.family("useful")
    for index, price in solver.prices(season.family("useful_haul")).items():
        if useful[index].value > 1e-6:
            prices[season.problem.quota[index]] = min(prices[season.problem.quota[index]], abs(price))
    return prices


def bound_season(problem: Problem, *, report: Report) -> Findings:
    """The LP's bound on each goal, given that those before it reach theirs."""
    season = SeasonModel(problem)
    solver = Solver(season, wanted=lambda: report(None))
    bounds, reached = [], list(_UNCONDITIONAL)
    if Goal.FLOORS in problem.goals:
        season.maximise(season.goals[Goal.VALUE])
        bounds.append(Bound(Goal.VALUE, solver.solve_lp(_UNLIMITED).bound, _UNCONDITIONAL, any_dates=True))
    for goal in problem.goals:
        if goal > Goal.VALUE and reached[Goal.VALUE] < 0.999 * problem.price @ problem.cap_t and problem.vessels > 30:
            break  # no plan of a crowded fleet will reach the LP's catch, so later bounds would never apply
        season.aim_at(goal, tuple(reached))
        outcome = solver.solve_lp(_UNLIMITED, afresh=True)
        if not outcome.found:
            break
        bounds.append(Bound(goal, outcome.bound, tuple(reached), any_dates=True))
        reached[goal] = outcome.bound
        report(Findings(bounds=bounds))
    return Findings(bounds=bounds)


def _prices(season: SeasonModel, solver: Solver) -> Prices | None:
    """Solve for all goals at once, each weighed well above the next."""
    problem, goals = season.problem, season.goals
    day_t = np.zeros(len(problem.cap_t))
    np.maximum.at(day_t, problem.quota[:, problem.road_zone], problem.rate_t.max(axis=2) * problem.factors.max())
    day_cost = 1e-4 * max(day_t.max(), 1e-3)
    season.maximise(
        100 * goals[Goal.FLOORS] + goals[Goal.VALUE] + 0.01 * goals[Goal.TRANSFERS] + day_cost * goals[Goal.DAYS]
    )
    if not solver.solve_lp(_UNLIMITED, afresh=True).found:
        return None
    value, fewest = _by_quota(season, solver), 1 / np.maximum(day_t, 1e-3)
    return Prices(value, np.clip(value / day_cost, fewest, 20 * fewest))


def _place(problem: Problem, grid: Grid, vessel: int, gain: Floats, limits: Ints) -> bool:
    """Give the vessel the valid year with the most ``gain[zone, day]``, on the roads where it adds most."""
    grid[vessel] = AWAY
    sailing = (grid != AWAY).any(axis=1) | problem.obliged
    if not problem.obliged[vessel] and sailing.sum() >= problem.most_vessels:
        return True
    own_t, others_t = marginal_t(problem, grid, vessel)
    sweep = Sweep(problem, vessel, gain[problem.road_zone] + _REAL_WEIGHT * (own_t + others_t))
    row = sweep.best_row(limits)
    if row is None:
        row = sweep.best_row()
    if row is not None:
        grid[vessel] = row
    return row is not None


def _dive(season: SeasonModel, solver: Solver, budget: Budget, wanted: Callable[[], bool]) -> Grid | None:
    """Turn the LP's days into real years, a batch of vessels at a time, and let the LP plan the rest around them."""
    problem = season.problem
    grid, top_t = reserved(problem), problem.rate_t.max(axis=(1, 2))
    days = season.month_days()
    order = np.lexsort((-days.sum(axis=(1, 2)), -top_t, days.sum(axis=(1, 2)) < 1, ~problem.obliged))
    solved = True
    for batch in np.array_split(order, min(_BATCHES, len(order))):
        if solved:
            days, prices = season.month_days(), np.zeros(days.shape)
            for key, price in solver.prices(season.family("month_days")).items():
                prices[key] = -price
        for v in batch.tolist():
            share = days[v] / np.diff(problem.month_starts)
            gain = (prices[v] - problem.day_cost[v] + _LP_WEIGHT * top_t[v] * share)[:, problem.month_of]
            limits = np.ceil(days[v].sum(axis=1) - 1e-3).astype(np.int64)
            for zone in problem.zones_of[v]:
                if limits[zone] > 2:
                    limits[zone] = max(limits[zone], min(w.shortest for w in problem.windows(v, zone)))
            if not _place(problem, grid, v, gain, np.minimum(limits, problem.limit_days[v])):
                return None
            for (zone, month), variable in season.days[v].items():
                taken = int(np.isin(grid[v, problem.days_of(month)], problem.roads_of[zone]).sum())
                variable.bounds = taken, taken
        budget.charge(problem.vessels / 1000)
        solved = budget.left.amount > 0 and wanted() and solver.solve_lp(budget.left).found
    return grid


def load(*, report: Report) -> None:
    """Nothing but the imports above, which take as long as the DP does."""


def plan_season(problem: Problem, solver_name: str, with_roads: bool, effort: Effort, *, report: Report) -> Findings:
    """The LP's prices, then a plan: dates from the season model and roads from the road model.

    The effort limits the plan only. The prices are worth waiting for.
    """
    season = SeasonModel(problem)
    solver = Solver(season, wanted=lambda: report(None))
    findings = Findings(prices=_prices(season, solver))
    if findings.prices:
        budget = Budget(effort)
        findings.grid = _dive(
            season, solver, Budget(replace(effort, amount=max(0.5, effort.amount))), lambda: report(None)
        )
        if findings.grid is not None and with_roads and report(findings):
            findings.grid = choose_roads(problem, findings.grid, solver_name, budget.left, report)
    return findings


def bound_value(problem: Problem, *, report: Report) -> float:
    season = SeasonModel(problem)
    season.maximise(season.goals[Goal.VALUE])
    return Solver(season, wanted=lambda: report(None)).solve_lp(_UNLIMITED).bound


def prove_season(
    problem: Problem, goal: Goal, best: Grid, solver_name: str, effort: Effort, *, report: Report
) -> Findings:
    """The season MILP with dates for every vessel. It tightens the bound, and its solution is made a plan."""
    budget, score = Budget(effort), problem.score(best)
    season = SeasonModel(problem)
    for vessel in range(problem.vessels):
        season.add_dates(vessel)
    if goal == Goal.DAYS:
        season.count_whole_days()
    season.aim_at(goal, score)
    season.start_from(best)
    outcome = Solver(season, solver_name, lambda: report(None)).solve(budget.left.share(0.85), solver_gap(goal))
    findings = Findings(bounds=[Bound(goal, outcome.bound, score)] if math.isfinite(outcome.bound) else [])
    if outcome.found and report(findings):
        grid, top_t = reserved(problem), problem.rate_t.max() * problem.factors.max() * problem.capacity
        for v in np.lexsort((-problem.rate_t.max(axis=(1, 2)), ~problem.obliged)).tolist():
            gain = np.full((problem.zones, problem.days), -top_t)
            for zone, start, end in season.dates(v):
                gain[zone, start:end] = top_t + problem.voyage_cost[v, zone]
            if not _place(problem, grid, v, gain, problem.limit_days[v]):
                return findings
        findings.grid = choose_roads(problem, grid, solver_name, budget.left, report)
    return findings
