"""The paper's monthly problem solved exactly: one forward DP over the months, for all vessels at once.

A state is what each vessel may still do. Quotas tie the months together, so a state keeps a label for every haul that
no other beats on each quota, on cost and on days.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice, product
from math import prod
from typing import NamedTuple

import numpy as np

from ...language import msg
from ...model.errors import UsageError
from ...model.problem import AWAY, Floats, Goal, Grid, Ints, Problem, beats
from ...model.rules.replay import TOLERANCE_T
from ..years.listed import Months, listed_years, open_roads

MOST_VESSELS = 8
MOST_MOVES = 2_000_000
"""Joint moves from month to month, each road counted."""
_MOST_LABELS = 3_000_000
_MOST_YEARS = 20_000


class _Future(NamedTuple):
    """A vessel's state on a 1st."""

    rests: frozenset[Months]
    fishery: int
    """Where it was the month before."""
    sailed: bool


@dataclass
class _Automaton:
    """[month][state, fishery] where one vessel's choices lead; the last column is AWAY."""

    next_state: list[Ints]
    voyage_cost: list[Floats]
    sailed: list[Ints]
    """[month][state] after that month."""
    most_t: list[Floats]
    """[month][state, quota] the most that it can still haul after that month."""


def _automaton(problem: Problem, vessel: int, years: list[Months]) -> _Automaton:
    month_t = np.add.reduceat(problem.best_day_haul_t(vessel), problem.month_starts[:-1], axis=1)
    voyage_cost = 2 * problem.transit_cost[vessel] * problem.calendars[vessel].transit
    best_t = np.array([month_t[roads].max(axis=0, initial=0.0) for roads in problem.roads_of])
    automaton = _Automaton([], [], [], [])
    states = {_Future(frozenset(years), AWAY, False): 0}
    for month in range(12):
        after: dict[_Future, int] = {}
        next_state, cost = (
            np.full((len(states), problem.fishery_count + 1), -1),
            np.zeros((len(states), problem.fishery_count + 1)),
        )
        for state, i in states.items():
            for fishery in sorted({rest[0] for rest in state.rests}):
                future = _Future(
                    frozenset(rest[1:] for rest in state.rests if rest[0] == fishery),
                    fishery if problem.transit_cost[vessel] else AWAY,
                    (state.sailed or fishery != AWAY) and problem.limits_fleet,
                )
                next_state[i, fishery] = after.setdefault(future, len(after))
                cost[i, fishery] = voyage_cost[fishery] if fishery not in (AWAY, state.fishery) else 0.0
        most_t = np.zeros((len(after), len(problem.quotas)))
        for (state, i), fishery in product(after.items(), problem.fisheries_of[vessel]):
            there = np.array(list(state.rests)) == fishery
            most_t[i, problem.quota_of[vessel, fishery]] = (there @ best_t[fishery, month + 1 :]).max()
        automaton.next_state.append(next_state)
        automaton.voyage_cost.append(cost)
        automaton.sailed.append(np.array([state.sailed for state in after], dtype=np.int64))
        automaton.most_t.append(most_t)
        states = after
    return automaton


def _unbeaten(merits: Floats) -> Ints:
    """The rows that no other row matches or beats in every column."""
    left, kept = np.argsort(-merits.sum(axis=1), kind="stable"), []
    while len(left):
        kept.append(left[0])
        left = left[1:][(merits[left[1:]] > merits[left[0]] + 1e-9).any(axis=1)]
    return np.array(kept, dtype=np.int64)


class _Labels(NamedTuple):
    states: Ints
    """[label, vessel]"""
    merits: Floats
    """[label] the haul by quota, then minus the cost and minus the days."""
    roads: Ints
    """[label, vessel] in the month just past."""
    parent: Ints

    def where(self, chosen: Ints) -> "_Labels":
        return _Labels(*(column[chosen] for column in self))


class ExactDP:
    def __init__(self, problem: Problem) -> None:
        """Refuses a problem that is too large, before any long work."""
        self.problem = problem
        fishing = sum(map(bool, problem.fisheries_of))
        moves = 0
        listed = (islice(listed_years(problem, v), _MOST_YEARS) for v in range(problem.vessel_count))
        years = [list(own) for own in listed] if fishing <= MOST_VESSELS else []
        few = fishing <= MOST_VESSELS and all(len(own) < _MOST_YEARS for own in years)
        if few:
            self._automata = [_automaton(problem, v, own) for v, own in enumerate(years)]
            width = np.array([*map(len, problem.roads_of), 1])
            for month in range(12):
                open_to = [automaton.next_state[month] >= 0 for automaton in self._automata]
                moves += prod(int(edges.sum()) for edges in open_to)
                moves += 20 * prod(int(width @ edges.any(axis=0)) for edges in open_to)
        if not few or moves > MOST_MOVES:
            raise UsageError(
                msg(
                    "This case is too large for dp-exact, which takes up to {vessels} vessels and {moves:,d} joint "
                    "moves. Use --method milp --whole-months: it solves the same problem.",
                    vessels=MOST_VESSELS,
                    moves=MOST_MOVES,
                )
            )

    def _hauls(self, month: int, fisheries: tuple[int, ...]) -> Iterator[tuple[Ints, Floats]]:
        """The unbeaten ways to put the vessels on the roads of their fisheries, and the merits of each."""
        problem = self.problem
        days = int(np.diff(problem.month_starts)[month])
        there = [v for v, fishery in enumerate(fisheries) if fishery != AWAY]
        choices = [[AWAY] if z == AWAY else open_roads(problem, v, z, month) for v, z in enumerate(fisheries)]
        roads = np.array(list(product(*choices)), dtype=np.int64).reshape(-1, len(fisheries))
        taken = roads[:, there]
        own = (taken[:, :, None] == taken[:, None, :]).sum(axis=2) * problem.has_crowding[taken]
        load = own[:, :, None] + problem.traffic[:, problem.days_of(month)][taken]
        fits = (load <= problem.capacity).all(axis=(1, 2))
        roads, load = roads[fits], load[fits]
        merits = np.zeros((len(roads), len(problem.quotas) + 2))
        merits[:, -2:] = -days * problem.day_cost[there].sum(), -days * len(there)
        for i, v in enumerate(there):
            merits[:, problem.quota_of[v, fisheries[v]]] += problem.day_haul_t(
                v, roads[:, v, None], month, load[:, i]
            ).sum(axis=1)
        return ((roads[i], merits[i]) for i in _unbeaten(merits))

    def _extended(self, labels: _Labels, month: int, least_value: float) -> Iterator[_Labels]:
        problem, automata = self.problem, self._automata
        useful_t = (
            problem.quotas.cap_t
            + np.bincount(problem.quotas.fishery, problem.quotas.cap_t - problem.quotas.keep_t)[problem.quotas.fishery]
        )
        choices = [
            [z for z in (AWAY, *range(problem.fishery_count)) if (a.next_state[month][:, z] >= 0).any()]
            for a in automata
        ]
        for fisheries in product(*choices):
            states = np.column_stack(
                [a.next_state[month][labels.states[:, v], fisheries[v]] for v, a in enumerate(automata)]
            )
            parent = np.flatnonzero((states >= 0).all(axis=1))
            sailed = sum(a.sailed[month][states[parent, v]] for v, a in enumerate(automata))
            parent = parent[sailed <= problem.most_vessels]
            before = labels.merits[parent]
            before[:, -2] -= sum(
                a.voyage_cost[month][labels.states[parent, v], fisheries[v]] for v, a in enumerate(automata)
            )
            still_t = sum(a.most_t[month][states[parent, v]] for v, a in enumerate(automata))
            for roads, gain in self._hauls(month, fisheries) if len(parent) else ():
                merits = before + gain
                merits[:, :-2] = np.minimum(merits[:, :-2], useful_t)
                hope = np.minimum(merits[:, :-2] + still_t, useful_t) @ problem.quotas.best_price + merits[:, -2]
                found = _Labels(states[parent], merits, np.broadcast_to(roads, states[parent].shape), parent)
                yield found.where(np.flatnonzero(hope >= least_value))

    def solve(self, known: Grid, stopped: Callable[[], bool]) -> Grid | None:
        """The best grid, or None if it was stopped or ran out of room. ``known`` is a valid one, used for pruning."""
        problem = self.problem
        score = problem.score(known)
        floors_met = score[Goal.FLOORS] >= problem.quotas.most(Goal.FLOORS) - TOLERANCE_T
        least_value = score[Goal.VALUE] - 2 * TOLERANCE_T if floors_met else -np.inf
        nowhere = np.zeros((1, problem.vessel_count), dtype=np.int64)
        history = [_Labels(nowhere, np.zeros((1, len(problem.quotas) + 2)), nowhere, nowhere[:, 0])]
        for month in range(12):
            batches, count = [], 0
            for batch in self._extended(history[-1], month, least_value):
                batches.append(batch)
                count += len(batch.parent)
                if stopped() or count > _MOST_LABELS:
                    return None
            labels = _Labels(*map(np.concatenate, zip(*batches, strict=True)))
            labels = labels.where(np.lexsort(labels.states.T))
            firsts = np.flatnonzero(np.diff(labels.states, axis=0).any(axis=1)) + 1
            kept = []
            for same in np.split(np.arange(count), firsts):
                if stopped():
                    return None
                kept.append(same[_unbeaten(labels.merits[same])] if len(same) > 1 else same)
            history.append(labels.where(np.concatenate(kept)))

        best = known
        for label in range(len(history[-1].parent)):
            roads = np.empty((problem.vessel_count, 12), dtype=np.int16)
            for month in reversed(range(12)):
                roads[:, month], label = history[month + 1].roads[label], history[month + 1].parent[label]
            grid = roads[:, problem.month_of]
            if beats(found := problem.score(grid), score):
                best, score = grid, found
        return best
