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
from ..solvers.default_method import Aim
from ..solvers.encoding import Encoding
from ..solvers.explain.shortfalls import explained
from ..solvers.improve import Answer, improve, improve_briefly
from ..solvers.milp.season import bound_value
from ..solvers.runtime.budget import Budget
from ..solvers.runtime.workers import Task
from ..solvers.solve import Planner, Watcher, planning

_CURVE_POINTS = 12
_REPLAY_S_PER_VESSEL = 0.03


def _size(grid: Grid) -> int:
    return int((grid != AWAY).any(axis=1).sum())


def _thinned(problem: Problem, grid: Grid, size: int) -> Grid:
    """Send home the vessels that are missed least. Losses are looked at again only for the likeliest few."""
    grid = grid.copy()

    def value_without(vessel: int) -> float:
        trial = grid.copy()
        trial[vessel] = AWAY
        return problem.score(trial)[Goal.VALUE]

    order = sorted(np.flatnonzero((grid != AWAY).any(axis=1) & ~problem.obliged).tolist(), key=value_without)
    for _surplus in range(_size(grid) - size):
        vessel = max(order[-4:], key=value_without)
        order.remove(vessel)
        grid[vessel] = AWAY
    return grid


class _Sizes:
    """The best grid known for each number of vessels."""

    def __init__(self, planner: Planner, encoding: Encoding, whole: Grid) -> None:
        self.planner = planner
        self.encoding = encoding
        self.problem = encoding.problem
        self.grids = {_size(whole): whole}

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

    def fewest_with(self, catch_t: float) -> int:
        return min(n for n, grid in self.grids.items() if self.problem.score(grid)[Goal.VALUE] >= catch_t)

    def bisect(self, catch_t: float, budget: Budget) -> int:
        """Look for the smallest fleet with that catch. Returns how many vessels are proven to be needed."""
        cores = self.planner.cores
        low = at_least = max(int(self.problem.obliged.sum()), int(catch_t > 0))
        while low < (high := self.fewest_with(catch_t)) and not cores.clock.stopped():
            size, effort = (low + high) // 2, budget.left.share(1 / (1 + log2(high - low)))
            aim, watch = Aim(last_goal=Goal.VALUE, enough=catch_t), self.planner.watcher(self.encoding)
            answer = improve(cores, self.at_most(size), self.start(size), effort, aim, watch)
            budget.charge(effort.amount)
            self.note(answer.grid)
            if self.fewest_with(catch_t) > size:
                low = size + 1
                at_least = low if answer.own_bound is not None and answer.own_bound < catch_t else at_least
        return at_least

    def prove_least(self, catch_t: float, at_least: int) -> int:
        """Raise ``at_least`` as far as the season LP can."""
        cores, high = self.planner.cores, self.fewest_with(catch_t)
        while at_least < high and cores.options.method != Method.DP and not cores.clock.stopped():
            size = (at_least + high) // 2
            task = cores.pool.submit(Task(partial(bound_value, self.at_most(size), self.start(size), catch_t)))
            cores.wait_for([task])
            at_least, high = (size + 1, high) if task.result is not None and task.result < catch_t else (at_least, size)
        return at_least

    def fill_curve(self, budget: Budget) -> None:
        """Sizes spread evenly, and those tried already, whose search ended once it was settled either way."""
        sizes = np.linspace(max(self.grids), self.problem.obliged.sum(), _CURVE_POINTS).round().astype(int).tolist()
        jobs = [(self.at_most(size), self.start(size)) for size in sorted({*sizes, *self.grids})[:-1]]
        for grid in improve_briefly(self.planner.cores, jobs, Goal.VALUE, budget.left):
            self.note(grid)

    def curve(self, shown: set[int]) -> tuple[FleetSize, ...]:
        """Replayed, and without the sizes at which nothing better than a smaller fleet's plan was found."""
        points: list[FleetSize] = []
        for size, grid in sorted(self.grids.items()):
            replayed = replay(self.encoding.case, self.encoding.plan(grid))
            if size in shown or not points or replayed.catch_t >= points[-1].catch_t - TOLERANCE_T:
                points.append(FleetSize(size, replayed.catch_t, replayed.ground_days))
        return tuple(points)


def size_fleet(
    case: Case,
    options: Options | None = None,
    *,
    share: float = 0.99,
    progress: Watcher | None = None,
    spare_s: float = 0.0,
) -> FleetStudy:
    """``share`` is the part of the whole fleet's catch that must be kept."""
    spare_s += _REPLAY_S_PER_VESSEL * len(case.vessels)
    with planning(case, options or Options(), progress, spare_s, catch_only=True) as planner:
        cores, encoding = planner.cores, Encoding.under(planner.options, case)
        budget = Budget(cores.effort())
        best = planner.plan(encoding, budget.take(0.25), Aim(last_goal=Goal.VALUE))
        catch_t = share * best.catch_t - TOLERANCE_T
        sizes = _Sizes(planner, encoding, encoding.grid(best.plan))
        at_least = sizes.prove_least(catch_t, sizes.bisect(catch_t, budget.take(0.6)))
        sizes.fill_curve(Budget(budget.take(0.3).effort.at_most(len(case.vessels) / 10)))

        size = sizes.fewest_with(catch_t)
        answer = improve(cores, sizes.at_most(size), sizes.grids[size], budget.left, watch=planner.watcher(encoding))
        grid = answer.grid if encoding.problem.score(answer.grid)[Goal.VALUE] >= catch_t else sizes.grids[size]
        sizes.grids[_size(grid)] = grid
        # What was proven for this size is no bound on the case, whose whole fleet may sail.
        bound_t = None if best.proof_keeps_floors else best.bound_t
        status = Status.INTERRUPTED if cores.clock.interrupted else Status.HEURISTIC if bound_t is None else Status.GAP
        result = planner.result(encoding, Answer(grid, status, bound_t))
        sailing = {day.vessel for day in result.replay.days}
        kept = replace(case, vessels={name: vessel for name, vessel in case.vessels.items() if name in sailing})
        return FleetStudy(
            result=explained(kept, result),
            best=best,
            share=share,
            freed=tuple(name for name in case.vessels if name not in sailing),
            at_least=min(at_least, len(sailing)),
            curve=sizes.curve({len(sailing)}),
        )
