"""The fewest vessels that keep a share of the best catch, and the catch at other sizes."""

from dataclasses import replace
from functools import partial
from math import log2

import numpy as np

from ..model.case import Case
from ..model.problem import AWAY, Goal, Grid, Problem, beats
from ..model.result import Method, Options, Status
from ..model.rules.replay import TOLERANCE_T, replay
from ..model.studies import FleetSize, FleetStudy
from ..solvers.encoding import Encoding
from ..solvers.explain.shortfalls import explained
from ..solvers.method.default_method import Aim
from ..solvers.method.improve import Answer, improve, improve_briefly
from ..solvers.method.road_changes import steadied
from ..solvers.milp.season import bound_value
from ..solvers.runtime.budget import Budget
from ..solvers.runtime.workers import Task
from ..solvers.solve import Planner, Watcher, best_of, planning

_CURVE_POINTS = 12
_FIRST_PLAN_S = 4.0
"""Every size is measured against the whole fleet's plan, so under a short limit that gets most of the time."""
_REPLAY_S_PER_VESSEL = 0.05


def _size(grid: Grid) -> int:
    return int((grid != AWAY).any(axis=1).sum())


def _thinned(problem: Problem, grid: Grid, size: int) -> Grid:
    """Send home the vessels that are missed least. Losses are looked at again only for the likeliest few."""
    grid = grid.copy()

    def value_without(vessel: int) -> float:
        trial = grid.copy()
        trial[vessel] = AWAY
        return problem.score(trial)[Goal.VALUE]

    order = sorted(np.flatnonzero((grid != AWAY).any(axis=1) & ~problem.must_fish).tolist(), key=value_without)
    for _surplus in range(_size(grid) - size):
        vessel = max(order[-4:], key=value_without)
        order.remove(vessel)
        grid[vessel] = AWAY
    return grid


class _Sizes:
    """The best grid known for each number of vessels."""

    def __init__(self, planner: Planner, encoding: Encoding, whole: Grid, share: float) -> None:
        self.planner = planner
        self.encoding = encoding
        self.problem = encoding.problem
        self.grids, self._share = {_size(whole): whole}, share
        self._bounds_t: list[tuple[int, float]] = []
        """No fleet of that size catches more."""

    @property
    def best(self) -> Grid:
        """Of any size: a smaller fleet's plan is one of the whole fleet too."""
        return max(self.grids.values(), key=self.problem.score)

    @property
    def wanted_t(self) -> float:
        return self._share * self.catch_t(self.best) - TOLERANCE_T

    @property
    def at_least(self) -> int:
        """The vessels that are proven to be needed."""
        wanted_t = self.wanted_t
        too_few = (size for size, bound_t in self._bounds_t if bound_t < wanted_t)
        return max(int(self.problem.must_fish.sum()), int(wanted_t > 0), 1 + max(too_few, default=-1))

    def catch_t(self, grid: Grid) -> float:
        return self.problem.quotas.score(self.problem.monthly_hauls_t(grid)).value

    def at_most(self, size: int) -> Problem:
        return replace(self.problem, most_vessels=size)

    def note(self, grid: Grid) -> None:
        known = self.grids.get(_size(grid))
        if known is None or beats(self.problem.score(grid), self.problem.score(known)):
            self.grids[_size(grid)] = grid

    def start(self, size: int) -> Grid:
        larger = min((n for n in self.grids if n >= size), default=max(self.grids))
        self.note(_thinned(self.problem, self.grids[larger], size))
        return max((grid for n, grid in self.grids.items() if n <= size), key=self.problem.score)

    def fewest(self) -> int:
        wanted_t = self.wanted_t
        return min(n for n, grid in self.grids.items() if self.catch_t(grid) >= wanted_t)

    def shed(self) -> None:
        """Without any search, send home the vessels that are not missed."""
        while (size := self.fewest()) > self.problem.must_fish.sum():
            self.start(size - 1)
            if self.fewest() == size:
                return

    def bisect(self, budget: Budget) -> None:
        cores, low = self.planner.cores, self.at_least
        while low < (high := self.fewest()) and not cores.clock.stopped():
            size, effort = (low + high) // 2, budget.left.share(1 / (1 + log2(high - low)))
            effort = replace(effort, sparing=False)  # the last few tonnes may free a vessel
            aim, watch = Aim(last_goal=Goal.VALUE, enough=self.wanted_t), self.planner.watcher(self.encoding)
            answer = improve(cores, self.at_most(size), self.start(size), effort, aim, watch)
            budget.charge(effort.amount)
            self.note(answer.grid)
            if self.fewest() > size:
                low, bound = size + 1, answer.plain_bound if Goal.FLOORS in self.problem.goals else answer.own_bound
                self._bounds_t += [] if bound is None else [(size, bound)]

    def prove_least(self) -> None:
        """As far as the season LP can."""
        cores, high, wanted_t = self.planner.cores, self.fewest(), self.wanted_t
        while self.at_least < high and cores.options.method != Method.DP and not cores.clock.stopped():
            size = (self.at_least + high) // 2
            task = cores.pool.submit(Task(partial(bound_value, self.at_most(size), self.start(size), wanted_t)))
            cores.wait_for([task])
            if task.result is not None and task.result < wanted_t:
                self._bounds_t.append((size, task.result))
            else:
                high = size

    def fill_curve(self, budget: Budget) -> None:
        """Sizes spread evenly, and those tried already, whose search ended once it was settled either way."""
        sizes = np.linspace(max(self.grids), self.problem.must_fish.sum(), _CURVE_POINTS).round().astype(int).tolist()
        jobs = [(self.at_most(size), self.start(size)) for size in sorted({*sizes, *self.grids})[:-1]]
        for grid in improve_briefly(self.planner.cores, jobs, Goal.VALUE, budget.left):
            self.note(grid)

    def finished(self, budget: Budget) -> Answer:
        """The smallest fleet's plan, searched for every goal."""
        size, watch = self.fewest(), self.planner.watcher(self.encoding)
        answer = improve(self.planner.cores, self.at_most(size), self.grids[size], budget.left, watch=watch)
        if self.catch_t(answer.grid) < self.wanted_t:  # it gave up tonnes for a floor, or for fewer road changes
            answer = replace(answer, grid=steadied(self.problem.with_free_road_changes(), self.grids[size]))
        self.grids[_size(answer.grid)] = answer.grid
        return answer

    def curve(self, shown: set[int]) -> tuple[FleetSize, ...]:
        """Replayed, and without the sizes at which nothing better than a smaller fleet's plan was found."""
        points: list[FleetSize] = []
        for size, grid in sorted(self.grids.items()):
            replayed = replay(self.encoding.case, self.encoding.plan(grid))
            if size in shown or not points or replayed.catch_t >= points[-1].catch_t - TOLERANCE_T:
                points.append(FleetSize(size, replayed.catch_t, replayed.ground_days))
        return tuple(points)


def fleet(
    case: Case,
    options: Options | None = None,
    *,
    share: float = 0.99,
    progress: Watcher | None = None,
    spare_s: float = 0.0,
) -> FleetStudy:
    """The fewest vessels found that keep ``share`` of the whole fleet's catch."""
    spare_s += _REPLAY_S_PER_VESSEL * len(case.vessels)
    with planning(case, options or Options(), progress, spare_s, catch_only=True) as planner:
        cores, encoding = planner.cores, Encoding.under(planner.options, case)
        budget = Budget(cores.effort())
        first_share = np.clip(_FIRST_PLAN_S / max(budget.left.amount, 1e-3), 0.25, 0.6)
        best = planner.plan(encoding, budget.take(float(first_share)), Aim(last_goal=Goal.VALUE))
        sizes = _Sizes(planner, encoding, encoding.grid(best.plan), share)
        sizes.shed()
        sizes.bisect(budget.take(0.6))
        sizes.prove_least()
        sizes.fill_curve(Budget(budget.take(0.3).effort.at_most(len(case.vessels) / 10)))
        answer = sizes.finished(budget)
        best = best_of(encoding, best, [encoding.plan(sizes.best)])
        # What was proven for this size is no bound on the case, whose whole fleet may sail.
        bound_t = None if best.proof_keeps_floors else best.bound_t
        status = Status.INTERRUPTED if cores.clock.interrupted else Status.HEURISTIC if bound_t is None else Status.GAP
        result = planner.result(encoding, Answer(answer.grid, status, bound_t, reach_t=answer.reach_t))
        sailing = {day.vessel for day in result.replay.days}
        kept = replace(case, vessels={name: vessel for name, vessel in case.vessels.items() if name in sailing})
        return FleetStudy(
            result=explained(kept, result),
            best=best,
            share=share,
            freed=tuple(name for name in case.vessels if name not in sailing),
            at_least=min(sizes.at_least, len(sailing)),
            curve=sizes.curve({len(sailing)}),
        )
