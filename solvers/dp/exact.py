"""Solve the paper's monthly problem exactly, by one forward DP over the months for all vessels at once.

The paper maximises the sum of the trawl roads' catches, ``FSO``, within each vessel's days. Its forward pass gets the
value at step ``k`` as the best over the states of step ``k - 1``. Here those terms are:

- A *step* is a month.
- A *state* says what each vessel may still do (``vessel_states.py``). It keeps a vessel's work unbroken and within its
  calendar and vessel-days.
- A *control* sends each vessel to a road for the month, or keeps it away. The number of vessels on a road sets their
  daily catch, as in the paper's Table 1.

One best value for each state is not enough, since a haul is worth nothing once its quota is full. So a state keeps a
*label* for every way to reach it that no other beats on each quota's haul, on cost and on days:

    labels[k, state] = the unbeaten ones among  label + the merits of a control,
                       for each label of step k - 1 and each control that leads from its state to this one

A label that can no longer reach the value of a known plan is dropped. After December, each label is traced back to a
plan, and the best of those is the optimum.
"""

from collections.abc import Callable, Iterator
from itertools import islice, product
from math import prod
from typing import NamedTuple

import numpy as np

from ...language import msg
from ...model.errors import UsageError
from ...model.problem import AWAY, Floats, Goal, Grid, Ints, Problem, beats
from ...model.rules.replay import TOLERANCE_T
from ..years.listed import listed_years, open_roads
from .vessel_states import FORBIDDEN, Transitions, monthly_transitions

MOST_VESSELS = 8
MOST_MOVES = 2_000_000
"""This limits the fleet's joint moves from month to month, with each choice of roads counted."""
_MOVES_PER_CONTROL = 20
"""Working out the hauls of one control counts as this many moves."""
_MOST_LABELS = 3_000_000
_MOST_YEARS = 20_000
"""A vessel must have fewer years of whole months than this."""

# These are the columns of a row of *merits*. More is better in each.
_HAULS_T = slice(None, -2)
"""There is one column for each quota."""
_MINUS_COST = -2
_MINUS_DAYS = -1


class _Labels(NamedTuple):
    """Each label is one way for the fleet to have spent the months so far."""

    states: Ints
    """[label, vessel] the state that it has reached."""
    merits: Floats
    """[label, merit] the sums over those months."""
    roads: Ints
    """[label, vessel] the road, or AWAY, in the last of them."""
    parent: Ints
    """[label] the label of the month before that it extends."""

    def select(self, chosen: Ints) -> "_Labels":
        return _Labels(*(field[chosen] for field in self))


class _Control(NamedTuple):
    """One way for the fleet to spend a month."""

    roads: Ints
    """[vessel] a road, or AWAY."""
    merits: Floats
    """[merit] what the month adds, apart from the cost of transit."""


class ExactDP:
    """The forward DP for one problem. Making it refuses a problem that is too large, before any long work."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._transitions = _fleet_transitions(problem)
        """[month][vessel]"""
        if _count_moves(problem, self._transitions) > MOST_MOVES:
            raise _too_large()
        quotas = problem.quotas
        transferable_t = np.bincount(quotas.fishery, quotas.cap_t - quotas.keep_t)
        self._useful_t = quotas.cap_t + transferable_t[quotas.fishery]
        """[quota] no more than this can be landed, so hauls are cut off here and more labels come out equal."""

    def solve(self, known: Grid, stopped: Callable[[], bool]) -> Grid | None:
        """Give the best grid, or None if the DP was stopped or ran out of room.

        ``known`` is a valid grid. It is used for pruning, and is the answer if nothing beats it.
        """
        history = self._forward_pass(self._value_to_reach(known), stopped)
        if history is None:
            return None
        best_grid = known
        best_score = self.problem.score(known)
        for label in range(len(history[-1].parent)):
            grid = self._trace_back(history, label)
            score = self.problem.score(grid)
            if beats(score, best_score):
                best_grid = grid
                best_score = score
        return best_grid

    def _value_to_reach(self, known: Grid) -> float:
        """Give the value below which a plan cannot beat the known one."""
        score = self.problem.score(known)
        if score[Goal.FLOORS] < self.problem.quotas.most(Goal.FLOORS) - TOLERANCE_T:
            return -np.inf  # a plan of any value may beat it on the floors
        return score[Goal.VALUE] - 2 * TOLERANCE_T

    def _forward_pass(self, least_value: float, stopped: Callable[[], bool]) -> list[_Labels] | None:
        """List the labels after each month, or give None if the DP was stopped or ran out of room."""
        problem = self.problem
        labels = _Labels(
            states=np.zeros((1, problem.vessel_count), dtype=np.int64),
            merits=_no_merits(problem, 1),
            roads=np.full((1, problem.vessel_count), AWAY),
            parent=np.zeros(1, dtype=np.int64),
        )
        history = []
        for month in range(12):
            batches = []
            label_count = 0
            for batch in self._extended(labels, month, least_value):
                batches.append(batch)
                label_count += len(batch.parent)
                if stopped() or label_count > _MOST_LABELS:
                    return None
            unbeaten = _unbeaten_in_each_state(_joined(batches), stopped)
            if unbeaten is None:
                return None
            labels = unbeaten
            history.append(labels)
        return history

    def _extended(self, labels: _Labels, month: int, least_value: float) -> Iterator[_Labels]:
        """Extend the labels by a month, in one batch for each control. Drop those that cannot reach ``least_value``."""
        problem = self.problem
        fleet = self._transitions[month]
        every_choice = (AWAY, *range(problem.fishery_count))
        choices_by_vessel = [
            [choice for choice in every_choice if transitions.is_allowed[:, choice].any()] for transitions in fleet
        ]
        for choices in product(*choices_by_vessel):
            parents, next_states = self._labels_that_allow(labels, month, choices)
            if len(parents) == 0:
                continue
            transit_cost = np.zeros(len(parents))
            most_to_come_t = np.zeros((len(parents), len(problem.quotas)))
            for vessel, transitions in enumerate(fleet):
                transit_cost += transitions.transit_cost[labels.states[parents, vessel], choices[vessel]]
                most_to_come_t += transitions.most_to_come_t[next_states[:, vessel]]
            merits_before = labels.merits[parents]
            merits_before[:, _MINUS_COST] -= transit_cost

            for control in self._controls(month, choices):
                merits = merits_before + control.merits
                merits[:, _HAULS_T] = np.minimum(merits[:, _HAULS_T], self._useful_t)
                most_landed_t = np.minimum(merits[:, _HAULS_T] + most_to_come_t, self._useful_t)
                most_value = most_landed_t @ problem.quotas.best_price + merits[:, _MINUS_COST]
                batch = _Labels(next_states, merits, np.broadcast_to(control.roads, next_states.shape), parents)
                yield batch.select(np.flatnonzero(most_value >= least_value))

    def _labels_that_allow(self, labels: _Labels, month: int, choices: tuple[int, ...]) -> tuple[Ints, Ints]:
        """Give the labels from which each vessel may make its choice, and [label, vessel] the states that follow."""
        fleet = self._transitions[month]
        next_states = np.empty_like(labels.states)
        for vessel, transitions in enumerate(fleet):
            next_states[:, vessel] = transitions.next_state[labels.states[:, vessel], choices[vessel]]
        allowed = np.flatnonzero((next_states != FORBIDDEN).all(axis=1))
        fleet_size = np.zeros(len(allowed), dtype=np.int64)
        for vessel, transitions in enumerate(fleet):
            fleet_size += transitions.has_sailed[next_states[allowed, vessel]]
        allowed = allowed[fleet_size <= self.problem.most_vessels]
        return allowed, next_states[allowed]

    def _controls(self, month: int, choices: tuple[int, ...]) -> list[_Control]:
        """List the unbeaten ways to put the vessels on roads, given each one's fishery or AWAY."""
        problem = self.problem
        fishing = [vessel for vessel, choice in enumerate(choices) if choice != AWAY]
        roads_by_vessel = [[AWAY] for _choice in choices]
        for vessel in fishing:
            roads_by_vessel[vessel] = open_roads(problem, vessel, choices[vessel], month)
        roads = np.array(list(product(*roads_by_vessel)), dtype=np.int64).reshape(-1, len(choices))

        # The axes are [control, fishing vessel], and for ``on_road`` the day of the month as well.
        taken = roads[:, fishing]
        sharing = (taken[:, :, None] == taken[:, None, :]).sum(axis=2)
        of_the_fleet = np.where(problem.has_crowding[taken], sharing, 0)
        on_road = of_the_fleet[:, :, None] + problem.traffic[:, problem.days_of(month)][taken]
        fits = (on_road <= problem.capacity).all(axis=(1, 2))
        roads = roads[fits]
        on_road = on_road[fits]

        days = int(np.diff(problem.month_starts)[month])
        merits = _no_merits(problem, len(roads))
        merits[:, _MINUS_COST] = -days * problem.day_cost[fishing].sum()
        merits[:, _MINUS_DAYS] = -days * len(fishing)
        for column, vessel in enumerate(fishing):
            daily_t = problem.day_haul_t(vessel, roads[:, vessel, None], month, on_road[:, column])
            merits[:, problem.quota_of[vessel, choices[vessel]]] += daily_t.sum(axis=1)
        return [_Control(roads[control], merits[control]) for control in _unbeaten(merits)]

    def _trace_back(self, history: list[_Labels], label: int) -> Grid:
        """Give the grid that one of December's labels stands for."""
        roads = np.empty((self.problem.vessel_count, 12), dtype=np.int16)
        for month in reversed(range(12)):
            roads[:, month] = history[month].roads[label]
            label = history[month].parent[label]
        return roads[:, self.problem.month_of]


def _no_merits(problem: Problem, row_count: int) -> Floats:
    return np.zeros((row_count, len(problem.quotas) + 2))


def _joined(batches: list[_Labels]) -> _Labels:
    return _Labels(*(np.concatenate(field) for field in zip(*batches, strict=True)))


def _unbeaten(merits: Floats) -> Ints:
    """List the rows that no other row matches or beats in every column."""
    # A row can be beaten only by one with a greater sum, so the first of those that remain is always unbeaten.
    remaining = np.argsort(-merits.sum(axis=1), kind="stable")
    unbeaten = []
    while len(remaining):
        leader = remaining[0]
        others = remaining[1:]
        unbeaten.append(leader)
        remaining = others[(merits[others] > merits[leader] + 1e-9).any(axis=1)]
    return np.array(unbeaten, dtype=np.int64)


def _unbeaten_in_each_state(labels: _Labels, stopped: Callable[[], bool]) -> _Labels | None:
    """Keep the labels that no other of the same state beats, or give None if the DP is stopped meanwhile."""
    labels = labels.select(np.lexsort(labels.states.T))
    state_starts = np.flatnonzero(np.diff(labels.states, axis=0).any(axis=1)) + 1
    kept = []
    for same_state in np.split(np.arange(len(labels.parent)), state_starts):
        if stopped():
            return None
        if len(same_state) > 1:
            kept.append(same_state[_unbeaten(labels.merits[same_state])])
        else:
            kept.append(same_state)
    return labels.select(np.concatenate(kept))


def _fleet_transitions(problem: Problem) -> list[list[Transitions]]:
    """Give the transitions by month and vessel, or refuse a problem with too many vessels or years."""
    if sum(1 for fisheries in problem.fisheries_of if fisheries) > MOST_VESSELS:
        raise _too_large()
    years_of = [list(islice(listed_years(problem, vessel), _MOST_YEARS)) for vessel in range(problem.vessel_count)]
    if any(len(years) >= _MOST_YEARS for years in years_of):
        raise _too_large()
    by_vessel = [monthly_transitions(problem, vessel, years) for vessel, years in enumerate(years_of)]
    return [[transitions[month] for transitions in by_vessel] for month in range(12)]


def _count_moves(problem: Problem, transitions_by_month: list[list[Transitions]]) -> int:
    """Estimate the DP's work from each month's joint transitions and its controls."""
    roads_per_choice = np.array([*(len(roads) for roads in problem.roads_of), 1])
    moves = 0
    for fleet in transitions_by_month:
        joint_transitions = prod(int(transitions.is_allowed.sum()) for transitions in fleet)
        controls = prod(int(roads_per_choice @ transitions.is_allowed.any(axis=0)) for transitions in fleet)
        moves += joint_transitions + _MOVES_PER_CONTROL * controls
    return moves


def _too_large() -> UsageError:
    return UsageError(
        msg(
            "This case is too large for dp-exact, which takes up to {vessels} vessels and {moves:,d} joint "
            "moves. Use --method milp --whole-months: it solves the same problem.",
            vessels=MOST_VESSELS,
            moves=MOST_MOVES,
        )
    )
