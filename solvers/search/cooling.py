"""The cooling schedule, and what the search pays for on the way to each goal."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...model.problem import AWAY, Flags, Goal, Grid, Problem
from ..runtime.step_result import Prices
from .state import ORDERS, State


class Ramp(NamedTuple):
    """A figure that moves from ``first`` to ``last`` as the progress goes from 0 to 1."""

    first: float
    last: float

    def linear(self, progress: float) -> float:
        return self.first + (self.last - self.first) * progress

    def geometric(self, progress: float) -> float:
        return float(self.first * (self.last / self.first) ** progress)


class _Weights(NamedTuple):
    """What the search pays for a unit of value, and charges for a tonne of catch that needs transferred quota."""

    value: float
    transfers: float


class _DayPay(NamedTuple):
    """What the search pays for a tonne either side of the cap, as multiples of the days that the LP needs for one."""

    shortfall: Ramp
    surplus: Ramp


# These figures serve the goals that count tonnes or money.
_TEMPERATURE_IN_DAYS_CATCH = Ramp(1.3, 0.025)
_KINK_SHARPNESS = Ramp(0.2, 1.0)
"""At 0 a tonne gets the LP's price on both sides of the cap. At 1 it gets what it is truly worth."""
_FLOOR_PAY = Ramp(2.0, 40.0)
_WEIGHTS = {
    Goal.FLOORS: _Weights(value=0.05, transfers=0.0),
    Goal.VALUE: _Weights(value=1.0, transfers=0.01),
    Goal.TRANSFERS: _Weights(value=4.0, transfers=1.0),
}
"""The weights depend on the goal in hand. Those for transfers suit a price of 1: only plans for the catch have any."""
_DAY_COST_IN_DAYS_CATCH = 3e-4
"""This breaks ties in favour of fewer days."""
_NEAR_CAP_DAYS = 12.0
_NEAR_CAP_SHARE = 0.1
"""The kink is smoothed within this many days' catch of the cap, and within this share of the cap."""

# These figures serve the goal of the fewest days.
_TEMPERATURE_IN_DAYS = Ramp(0.4, 0.09)
_TEMPERATURE_FOR_FEWER_CHANGES = Ramp(0.1, 0.02)
_DAY_PAY_PLAIN = _DayPay(shortfall=Ramp(1.3, 1.5), surplus=Ramp(0.7, 0.5))
_DAY_PAY_FLEXIBLE = _DayPay(shortfall=Ramp(1.1, 2.5), surplus=Ramp(0.9, 0.5))
_FULL_QUOTA_DAYS = Ramp(0.0, 0.5)
_ORDER_IN_DAYS = 0.2
"""In the search for fewer changes, a stint or a road change counts as this many days."""
_IRREPLACEABLE_TONNE_DAYS = 1e3
"""This many days are paid for a tonne that could not be won back if it were let go."""


@dataclass(frozen=True)
class Cooling:
    """One annealing towards a goal. It may be run in legs, each from the last one's plan."""

    problem: Problem
    goal: Goal
    best: Grid
    """What this plan has reached on the earlier goals must be kept."""
    prices: Prices
    lane_problem: Problem | None = None
    """This is the problem as one lane sees it, if the fisheries are dealt among the cores."""
    heat: float = 1.0
    """This multiplies the first temperature for tonnes. With less, more of the starting plan remains."""
    fewer_changes: bool = False
    """For the last goal: give up no tonne even for a while, and look for fewer stints and road changes."""

    def within(self, lane_problem: Problem) -> "Cooling":
        """Give the same annealing for one lane."""
        return replace(self, lane_problem=lane_problem)

    @cached_property
    def searched_problem(self) -> Problem:
        """Give the problem with its floors, and for the last goal its caps, lowered to what has been reached."""
        problem = self.lane_problem or self.problem
        hauled_t = problem.hauled_t(self.best)
        if self.goal > Goal.FLOORS:
            problem = problem.with_quotas(floor_t=np.minimum(problem.quotas.floor_t, hauled_t))
        if self.goal == Goal.DAYS:
            landed_t = problem.quotas.landed_t(hauled_t)
            problem = problem.with_quotas(cap_t=landed_t, keep_t=landed_t)
        return problem

    @cached_property
    def day_value(self) -> float:
        """Estimate the value of a typical ground day, which sets the scale of the temperature."""
        problem = self.problem
        ground_days = (self.best != AWAY).sum()
        if ground_days:
            value = problem.quotas.best_price @ problem.hauled_t(self.best) / ground_days
        else:
            value = problem.rate_t.max() / 2
        return max(float(value), 1e-6)

    @cached_property
    def _may_fall_short(self) -> Flags:
        """[quota] whether it can be let go for a while: it is full, and the LP fills it at no cost to the others."""
        quotas = self.problem.quotas
        if self.fewer_changes:
            return np.zeros(len(quotas), dtype=np.bool_)
        is_free_to_fill = self.prices.value < 0.01 * quotas.best_price
        if Goal.TRANSFERS in self.problem.goals:
            return is_free_to_fill
        is_full = self.searched_problem.quotas.cap_t >= quotas.cap_t
        return is_full & is_free_to_fill

    def temperature(self, progress: float) -> float:
        if self.goal != Goal.DAYS:
            first, last = _TEMPERATURE_IN_DAYS_CATCH
            return self.day_value * Ramp(self.heat * first, last).geometric(progress)
        if self.fewer_changes:
            return _TEMPERATURE_FOR_FEWER_CHANGES.geometric(progress)
        return _TEMPERATURE_IN_DAYS.geometric(progress)

    def set_pay(self, state: State, progress: float) -> None:
        """Write into the state what the search pays for at this point of the schedule."""
        if self.goal == Goal.DAYS:
            self._pay_for_days(state, progress)
        else:
            self._pay_for_tonnes(state, progress)

    def _pay_for_tonnes(self, state: State, progress: float) -> None:
        """A cap is a kink that traps a search, so early on the tonnes either side of it get about the LP's price."""
        quotas = self.problem.quotas
        weights = _WEIGHTS[self.goal]
        weight = state.run["weight"][0]
        weight[Goal.FLOORS] = 1.0 if self.goal == Goal.FLOORS else weights.value * _FLOOR_PAY.geometric(progress)
        weight[Goal.VALUE] = weights.value
        weight[Goal.TRANSFERS] = weights.transfers
        weight[Goal.DAYS] = _DAY_COST_IN_DAYS_CATCH * self.day_value
        weight[ORDERS] = 0.0

        # A tonne's true value is its price under the cap, and nothing over it. The steering draws both to the LP's.
        lp_price = np.minimum(self.prices.value, quotas.best_price)
        sharpness = 1.0 if Goal.TRANSFERS in self.problem.goals else _KINK_SHARPNESS.linear(progress)
        strength = weights.value * (1 - sharpness)
        state.quotas["steering_under_cap"] = strength * (lp_price - quotas.best_price)
        state.quotas["steering_over_cap"] = strength * lp_price
        state.quotas["near_cap_t"] = np.minimum(_NEAR_CAP_DAYS * self.day_value, _NEAR_CAP_SHARE * quotas.cap_t)

    def _pay_for_days(self, state: State, progress: float) -> None:
        """A shortfall costs a little more than the days that would make it good, and a surplus earns a little less."""
        weight = state.run["weight"][0]
        weight[:] = 0.0
        weight[Goal.DAYS] = 1.0
        if self.fewer_changes:
            weight[ORDERS] = _ORDER_IN_DAYS

        pay = _DAY_PAY_FLEXIBLE if self.problem.flexible else _DAY_PAY_PLAIN
        shortfall_days = self.prices.days * pay.shortfall.linear(progress)
        surplus_days = self.prices.days * pay.surplus.linear(progress)
        state.quotas["steering_under_cap"] = np.where(self._may_fall_short, shortfall_days, _IRREPLACEABLE_TONNE_DAYS)
        state.quotas["steering_over_cap"] = np.where(self._may_fall_short, surplus_days, 0.0)
        state.quotas["near_cap_t"] = np.inf
        state.quotas["steering_when_full"] = _FULL_QUOTA_DAYS.linear(progress)
