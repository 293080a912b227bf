"""The cooling schedule, and what the search pays for on the way to each goal."""

from dataclasses import dataclass, replace

import numpy as np

from ...model.problem import AWAY, Goal, Grid, Problem
from ..effort import MOVES_PER_UNIT, Budget, Effort
from ..findings import Findings, Prices
from ..workers import Report
from .state import State, grid_of, new_state

_MOVES_PER_STEP = 10_000
_STEPS_PER_REPORT = 15
_STEEP = 1e3
"""Days paid for a tonne that could not be won back if it were let go."""
import json
import os

P = dict(
    T0=0.7, T1=0.05, th0=0.1, th1=0.6, D0=0.5, D1=0.06, b0=1.3, b1=1.5, a0=0.7, a1=0.5, f1=1.0, dc=1e-3
) | json.loads(os.environ.get("TP", "{}"))


@dataclass(frozen=True)
class Cooling:
    """One annealing towards a goal. It may be run in legs, each from the last one's plan."""

    problem: Problem
    goal: Goal
    best: Grid
    """The plan whose earlier goals must be kept."""
    prices: Prices

    def _terms(self) -> Problem:
        """The problem with floors, and for the last goal caps, lowered to what has been reached."""
        problem = self.problem
        hauled_t = problem.hauled_t(self.best)
        if self.goal > Goal.FLOORS:
            problem = replace(problem, floor_t=np.minimum(problem.floor_t, hauled_t))
        if self.goal == Goal.DAYS:
            landed_t = problem.landed_t(hauled_t)
            problem = replace(problem, cap_t=landed_t, keep_t=landed_t)
        return problem

    def _day_t(self) -> float:
        """The value of a typical ground day, which sets the scale of the temperature."""
        problem = self.problem
        if days := (self.best != AWAY).sum():
            typical = float(problem.price @ problem.hauled_t(self.best) / days)
        else:
            typical = float(problem.rate_t.max() * problem.price.max()) / 2
        return max(typical, 1e-6)

    def _pay_for_tonnes(self, state: State, progress: float, day_t: float) -> float:
        """A cap is a kink that traps a search. Early on, tonnes either side of it are paid near the LP's price."""
        price = self.problem.price
        shadow = np.minimum(self.prices.value, price)
        kink = _between(P["th0"], P["th1"], progress) if Goal.TRANSFERS not in self.problem.goals else 1.0
        scale, transfer = {Goal.FLOORS: (0.05, 1.0), Goal.VALUE: (1.0, 0.99), Goal.TRANSFERS: (4.0, 0.75)}[self.goal]
        state.quotas["below"] = scale * (shadow + (price - shadow) * kink)
        state.quotas["above"] = scale * shadow * (1 - kink)
        floor = 1.0 if self.goal == Goal.FLOORS else scale * 2 * 20**progress
        state.run["weight"] = floor, scale, scale * transfer, P["dc"] * day_t
        return day_t * P["T0"] * (P["T1"] / P["T0"]) ** progress

    def _pay_for_days(self, state: State, progress: float, full: np.ndarray) -> float:
        """A shortfall costs a little more than the days that would make it good, and a surplus earns a little less."""
        days = self.prices.days
        state.quotas["below"] = np.where(full, days * _between(P["b0"], P["b1"], progress), _STEEP)
        state.quotas["above"] = np.where(full, days * _between(P["a0"], P["a1"], progress), 0.0)
        state.quotas["full"] = P["f1"] * progress
        state.run["weight"] = 0.0, 0.0, 0.0, 1.0
        return P["D0"] * (P["D1"] / P["D0"]) ** progress


def _between(first: float, last: float, progress: float) -> float:
    return first + (last - first) * progress


def warm_up(problem: Problem, *, report: Report) -> None:
    """Load the kernel, or compile it on first use."""
    from .loop import try_moves

    try_moves(new_state(problem, problem.empty_grid(), 0), 0, 1.0)


def anneal(
    cooling: Cooling, start: Grid, leg: tuple[float, float], seed: int, effort: Effort, *, report: Report
) -> Findings:
    """Run the part ``leg`` of the schedule, which goes from 0 to 1."""
    budget = Budget(effort)
    from .loop import try_moves

    problem = cooling._terms()
    state, day_t = new_state(problem, start, seed), cooling._day_t()
    # A quota that is full, and that the LP fills at no cost to the others, can be let go and filled again.
    free = cooling.prices.value < 0.01 * problem.price
    full = free & (cooling.problem.hauled_t(cooling.best) >= problem.cap_t)
    reported, steps = state.run["best"].copy(), 0
    moves = min(_MOVES_PER_STEP, max(100, int(effort.amount * MOVES_PER_UNIT / 50)))
    while budget.left.amount > 0:
        progress = _between(*leg, budget.spent / effort.amount)
        if cooling.goal == Goal.DAYS:
            temperature = cooling._pay_for_days(state, progress, full)
        else:
            temperature = cooling._pay_for_tonnes(state, progress, day_t)
        try_moves(state, moves, temperature)
        budget.charge(moves / MOVES_PER_UNIT)
        steps += 1
        if steps % _STEPS_PER_REPORT == 0:
            news = None if (reported == state.run["best"]).all() else Findings(grid_of(problem, state.best))
            reported = state.run["best"].copy()
            if not report(news):
                break
    over_t = state.quotas["hauled_t"] - problem.cap_t
    heat = np.where(over_t < 0, state.quotas["below"], state.quotas["above"]) @ over_t
    heat += state.run["weight"][0, Goal.DAYS] * state.run["score"][0, Goal.DAYS]
    return Findings(grid_of(problem, state.best), latest=grid_of(problem, state.years), heat=float(heat))
