"""Work out one vessel's states in the exact DP, and its transitions from each month to the next.

A vessel's calendar ties its months together, so its state on a 1st is the set of ways in which it may still spend the
rest of the year. Two pasts that leave the same set are one state, which keeps the states few.
"""

from typing import NamedTuple

import numpy as np

from ...model.problem import AWAY, Flags, Floats, Ints, Problem
from ..years.listed import Months

FORBIDDEN = -1
"""This stands in place of the next state where a choice is not open."""


class _State(NamedTuple):
    """All that matters about a vessel's past on a 1st."""

    futures: frozenset[Months]
    """Each is one way to spend the remaining months."""
    last_fishery: int
    """It was here the month before, so staying takes no new voyage. This is kept only if transit has a cost."""
    has_sailed: bool
    """This is kept only if the size of the fleet is limited."""


class Transitions(NamedTuple):
    """Where one vessel's choices lead in one month.

    A *choice* is a fishery or AWAY, which as an index is the last column. Each month numbers its states from 0.
    """

    next_state: Ints
    """[state, choice] the state after the month, or FORBIDDEN."""
    transit_cost: Floats
    """[state, choice] the cost of the way out and home, where the choice starts a voyage."""
    has_sailed: Ints
    """[next state] 1 if the vessel counts towards the size of the fleet, and else 0."""
    most_to_come_t: Floats
    """[next state, quota] the most that it can haul in the months after this one."""

    @property
    def is_allowed(self) -> Flags:
        """[state, choice] whether the vessel may choose so."""
        return np.asarray(self.next_state != FORBIDDEN)


def monthly_transitions(problem: Problem, vessel: int, years: list[Months]) -> list[Transitions]:
    """List the transitions of the twelve months for a vessel that may have any of these years. It starts in state 0."""
    voyage_cost = 2 * problem.transit_cost[vessel] * problem.calendars[vessel].transit
    road_month_t = np.add.reduceat(problem.best_day_haul_t(vessel), problem.month_starts[:-1], axis=1)
    fishery_month_t = np.array([road_month_t[roads].max(axis=0, initial=0.0) for roads in problem.roads_of])

    transitions = []
    states = [_State(frozenset(years), last_fishery=AWAY, has_sailed=False)]
    for month in range(12):
        shape = (len(states), problem.fishery_count + 1)
        next_state = np.full(shape, FORBIDDEN)
        transit_cost = np.zeros(shape)
        next_numbers: dict[_State, int] = {}
        for number, state in enumerate(states):
            for choice in sorted({future[0] for future in state.futures}):
                successor = _state_after(problem, vessel, state, choice)
                next_state[number, choice] = next_numbers.setdefault(successor, len(next_numbers))
                if choice not in (AWAY, state.last_fishery):
                    transit_cost[number, choice] = voyage_cost[choice]
        states = list(next_numbers)
        has_sailed = np.array([state.has_sailed for state in states], dtype=np.int64)
        most_to_come_t = _most_to_come_t(problem, vessel, states, fishery_month_t[:, month + 1 :])
        transitions.append(Transitions(next_state, transit_cost, has_sailed, most_to_come_t))
    return transitions


def _state_after(problem: Problem, vessel: int, state: _State, choice: int) -> _State:
    return _State(
        futures=frozenset(future[1:] for future in state.futures if future[0] == choice),
        last_fishery=choice if problem.transit_cost[vessel] else AWAY,
        has_sailed=problem.limits_fleet and (state.has_sailed or choice != AWAY),
    )


def _most_to_come_t(problem: Problem, vessel: int, states: list[_State], best_month_t: Floats) -> Floats:
    """[state, quota] the best haul of any of its futures, from ``best_month_t[fishery, remaining month]``."""
    most_t = np.zeros((len(states), len(problem.quotas)))
    for number, state in enumerate(states):
        futures = np.array(list(state.futures))
        for fishery in problem.fisheries_of[vessel]:
            haul_by_future_t = (futures == fishery) @ best_month_t[fishery]
            most_t[number, problem.quota_of[vessel, fishery]] = haul_by_future_t.max()
    return most_t
