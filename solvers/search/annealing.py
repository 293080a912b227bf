"""The cooling schedule, and what the search pays for on the way to each goal."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...model.problem import AWAY, Flags, Goal, Grid, Problem
from ..encoding import any_problem
from ..runtime.budget import MOVES_PER_UNIT, Budget, Effort
from ..runtime.step_result import Prices, StepResult
from ..runtime.workers import CannotLoadError, Report
from ..years.best import load_compiled_path
from .state import CHANGES, State, can_search, empty_state, fill, grid_of

_MOVES_PER_STEP = 10_000
_STEPS_PER_REPORT = 15

# Each pair is a value at the start of the schedule and at its end.
_TEMPERATURE_IN_DAYS_CATCH = 1.3, 0.025
_KINK = 0.2, 1.0
_FLOOR_PAY = 2.0, 40.0
_TEMPERATURE_IN_DAYS = 0.4, 0.09
_SHORTFALL_PAY = {False: (1.3, 1.5), True: (1.1, 2.5)}
_SURPLUS_PAY = {False: (0.7, 0.5), True: (0.9, 0.5)}
"""Both by whether voyages are flexible, as multiples of the LP's days for a tonne."""
_FULL_QUOTA_DAYS = 0.0, 0.5
_STEADYING_TEMPERATURE = 0.1, 0.02
_CHANGE_IN_DAYS = 0.2

_BAND_DAYS, _BAND_SHARE = 12.0, 0.1
"""How near its cap a quota is smoothed: within this many days' catch, and this share of the cap."""
_STEEP = 1e3
"""Days paid for a tonne that could not be won back if it were let go."""
_PAY_FOR_OWN_AND_TRANSFERRED = {Goal.FLOORS: (0.05, 0.05), Goal.VALUE: (1.0, 0.99), Goal.TRANSFERS: (4.0, 3.0)}


def _linear(pair: tuple[float, float], progress: float) -> float:
    return pair[0] + (pair[1] - pair[0]) * progress


def _geometric(pair: tuple[float, float], progress: float) -> float:
    return float(pair[0] * (pair[1] / pair[0]) ** progress)


@dataclass(frozen=True)
class Cooling:
    """One annealing towards a goal. It may be run in legs, each from the last one's plan."""

    problem: Problem
    goal: Goal
    best: Grid
    """The plan whose earlier goals must be kept."""
    prices: Prices
    held: Problem | None = None
    """The problem as one lane sees it, if the fisheries are dealt among the cores."""
    heat: float = 1.0
    """What multiplies the first temperature for tonnes. With less, more of the plan that it starts from remains."""
    steadying: bool = False
    """For the last goal: give up no tonne even for a while, and look for fewer stints and road changes."""

    def within(self, held: Problem) -> "Cooling":
        return replace(self, held=held)

    @cached_property
    def terms(self) -> Problem:
        """The problem with floors, and for the last goal caps, lowered to what has been reached."""
        problem = self.held or self.problem
        hauled_t = problem.hauled_t(self.best)
        if self.goal > Goal.FLOORS:
            problem = problem.with_quotas(floor_t=np.minimum(problem.quotas.floor_t, hauled_t))
        if self.goal == Goal.DAYS:
            landed_t = problem.quotas.landed_t(hauled_t)
            problem = problem.with_quotas(cap_t=landed_t, keep_t=landed_t)
        return problem

    @cached_property
    def day_value(self) -> float:
        """Of a typical ground day. It sets the scale of the temperature."""
        problem, days = self.problem, (self.best != AWAY).sum()
        typical = problem.quotas.best_price @ problem.hauled_t(self.best) / days if days else problem.rate_t.max() / 2
        return max(float(typical), 1e-6)

    @cached_property
    def _refillable(self) -> Flags:
        """[quota] it is full, and the LP fills it at no cost to the others, so it can be let go for a while."""
        problem = self.problem
        full = (self.terms.quotas.cap_t >= problem.quotas.cap_t) | (Goal.TRANSFERS in problem.goals)
        return full & (not self.steadying) & (self.prices.value < 0.01 * problem.quotas.best_price)

    def set_pay(self, state: State, progress: float) -> float:
        """Set what the search pays for at this point of the schedule, and return the temperature."""
        return self._pay_for_days(state, progress) if self.goal == Goal.DAYS else self._pay_for_tonnes(state, progress)

    def _pay_for_tonnes(self, state: State, progress: float) -> float:
        """A cap is a kink that traps a search. Early on, tonnes either side of it are paid near the LP's price."""
        price = self.problem.quotas.best_price
        shadow = np.minimum(self.prices.value, price)
        kink = 1.0 if Goal.TRANSFERS in self.problem.goals else _linear(_KINK, progress)
        own, transferred = _PAY_FOR_OWN_AND_TRANSFERRED[self.goal]
        state.quotas["below"] = own * (shadow + (price - shadow) * kink)
        state.quotas["above"] = own * shadow * (1 - kink)
        state.quotas["far"] = own * price
        state.quotas["band_t"] = np.minimum(_BAND_DAYS * self.day_value, _BAND_SHARE * self.problem.quotas.cap_t)
        floor = 1.0 if self.goal == Goal.FLOORS else own * _geometric(_FLOOR_PAY, progress)
        state.run["weight"] = floor, own, transferred, 3e-4 * self.day_value, 0.0
        first, last = _TEMPERATURE_IN_DAYS_CATCH
        return self.day_value * _geometric((self.heat * first, last), progress)

    def _pay_for_days(self, state: State, progress: float) -> float:
        """A shortfall costs a little more than the days that would make it good, and a surplus earns a little less."""
        days, flexible = self.prices.days, self.problem.flexible
        state.quotas["below"] = np.where(self._refillable, days * _linear(_SHORTFALL_PAY[flexible], progress), _STEEP)
        state.quotas["above"] = np.where(self._refillable, days * _linear(_SURPLUS_PAY[flexible], progress), 0.0)
        state.quotas["band_t"] = np.inf
        state.quotas["full"] = _linear(_FULL_QUOTA_DAYS, progress)
        state.run["weight"] = 0.0, 0.0, 0.0, 1.0, _CHANGE_IN_DAYS * self.steadying
        return _geometric(_STEADYING_TEMPERATURE if self.steadying else _TEMPERATURE_IN_DAYS, progress)


def _pay(problem: Problem, state: State, grid: Grid) -> float:
    """What the search pays for a whole grid, to choose between lanes."""
    quotas, weight, score = state.quotas, state.run["weight"][0], state.run["score"][0]
    over_t = quotas["hauled_t"] - quotas["cap_t"]
    near_t = over_t.clip(-quotas["band_t"], quotas["band_t"])
    under = quotas["below"] * near_t + quotas["far"] * (over_t - near_t)
    tonnes = np.where(over_t < 0, under, quotas["above"] * near_t + quotas["full"]).sum()
    cost = sum(problem.outlay(v, row)[0] for v, row in enumerate(grid)) + problem.change_cost * problem.road_changes(
        grid
    )
    return float(tonnes + weight[:CHANGES] @ (score[Goal.FLOORS], -cost, -score[Goal.TRANSFERS], score[Goal.DAYS]))


def _moves(flexible: bool) -> Callable[[State, int, float], None]:
    try:
        from . import loop
    except (ImportError, OSError) as error:
        raise CannotLoadError(str(error) or repr(error)) from error
    return loop.try_voyage_moves if flexible else loop.try_stint_moves


def load_compiled(*, report: Report) -> None:
    """All that does not depend on the case, and compile nothing."""
    load_compiled_path(any_problem(), compiling=False)
    _moves(flexible=False)


def warm_up(*, flexible: bool, report: Report) -> None:
    """Load the kernel, or compile it on first use."""
    _moves(flexible)(empty_state(any_problem(), 0), 0, 1.0)


def cool(cooling: Cooling, state: State, leg: tuple[float, float], effort: Effort, go_on: Callable[[], bool]) -> None:
    """Run the part ``leg`` of the schedule, which goes from 0 to 1."""
    try_moves = _moves(cooling.problem.flexible)
    try_moves(state, 0, 1.0)  # a worker's first call loads the kernel, which is no part of the schedule
    budget, steps = Budget(effort), 0
    moves = min(_MOVES_PER_STEP, max(100, int(effort.amount * MOVES_PER_UNIT / 50)))
    while budget.left.amount > 0:
        try_moves(state, moves, cooling.set_pay(state, _linear(leg, budget.spent / effort.amount)))
        budget.charge(moves / MOVES_PER_UNIT)
        steps += 1
        if steps % _STEPS_PER_REPORT == 0 and not go_on():
            break


def anneal(
    cooling: Cooling, start: Grid, leg: tuple[float, float], seed: int, effort: Effort, *, report: Report
) -> StepResult:
    problem = cooling.terms
    if not can_search(problem, start):
        return StepResult()
    state = fill(empty_state(problem, seed), problem, start)
    reported = state.run["best"].copy()

    def pass_on_news() -> bool:
        news = None if (reported == state.run["best"]).all() else StepResult(grid_of(problem, state.best))
        reported[:] = state.run["best"]
        return report(news)

    cool(cooling, state, leg, effort, pass_on_news)
    latest = grid_of(problem, state.years)
    return StepResult(grid_of(problem, state.best), latest=latest, pay=_pay(problem, state, latest))
