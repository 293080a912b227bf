"""A new plan for the rest of the year that changes as few vessels as it can."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from ..language import Message, msg
from ..model.calendar.layout import lay_out
from ..model.case import Case
from ..model.errors import NoPlanError, UsageError
from ..model.plan import Activity, Entry, Plan
from ..model.problem import Goal, Grid, Problem
from ..model.result import Options, Status
from ..model.rules.hauls import actuals_until
from ..model.rules.replay import TOLERANCE_T, replay
from ..model.studies import Replanning, VesselChange
from ..solvers.encoding import Encoding
from ..solvers.explain.shortfalls import explained
from ..solvers.method.default_method import Aim
from ..solvers.method.improve import improve, improve_briefly, prepare
from ..solvers.method.mending import mended_grid
from ..solvers.method.road_changes import steadied
from ..solvers.runtime.budget import Budget
from ..solvers.runtime.cores import Cores
from ..solvers.solve import Watcher, planning
from .redraw import at_fault

_CANDIDATES = 16
_STRUCTURE = {"names", "dates", "overlap", "coverage"}
"""With these rules broken, a plan does not say where each vessel stands."""


def _holding(problem: Problem, grid: Grid, free: set[int]) -> Problem:
    """The problem with every other vessel held to its row."""
    return problem.holding(
        grid, np.isin(np.arange(problem.vessel_count), list(free))[:, None].repeat(problem.fishery_count, axis=1)
    )


class _Steadying:
    """Frees vessels one by one until the plan is nearly as good as the best, then takes back what it can."""

    def __init__(self, cores: Cores, problem: Problem, mended: Grid, best: Grid, slack_t: float) -> None:
        self.cores, self.problem, self.mended, self.best = cores, problem, mended, best
        score = problem.score(best)
        self.floors_t = score[Goal.FLOORS] - TOLERANCE_T
        self.catch_t = max(score[Goal.VALUE] - slack_t, min(score[Goal.VALUE], problem.score(mended)[Goal.VALUE]))

    def good(self, grid: Grid) -> bool:
        score = self.problem.score(grid)
        return score[Goal.FLOORS] >= self.floors_t and score[Goal.VALUE] >= self.catch_t - TOLERANCE_T

    def changed(self, grid: Grid) -> set[int]:
        return set(np.flatnonzero((grid != self.mended).any(axis=1)).tolist())

    def improved(self, trials: list[tuple[Grid, set[int]]], budget: Budget, goal: Goal = Goal.VALUE) -> list[Grid]:
        jobs = [(_holding(self.problem, grid, free), grid) for grid, free in trials]
        effort = budget.left.share(0.15).at_most(0.02 * sum(len(free) + 1 for _grid, free in trials))
        budget.charge(effort.amount)
        return improve_briefly(self.cores, jobs, goal, effort)

    def _candidates(self, grid: Grid, free: set[int]) -> list[int]:
        """The vessels that the best plan moves, those with quota left first."""
        problem = self.problem
        left_t = np.maximum(problem.quotas.cap_t - problem.hauled_t(grid), 0.0)[problem.quota_of]
        moved = (self.best != grid).sum(axis=1)
        others = [v for v in range(problem.vessel_count) if v not in free and problem.fisheries_of[v]]
        return sorted(others, key=lambda v: (left_t[v, problem.fisheries_of[v]].max() < 1, -moved[v]))[:_CANDIDATES]

    def grow(self, forced: set[int], budget: Budget) -> Grid:
        grid, free = self.mended, set(forced)
        if free:
            (grid,) = self.improved([(grid, free)], budget)
        while not self.good(grid):
            candidates = self._candidates(grid, free)
            if not candidates or budget.left.amount < 0.2 or self.cores.clock.stopped():
                return self.best
            grids = self.improved([(grid, free | {v}) for v in candidates], budget)
            ranked = sorted(zip(grids, candidates, strict=True), key=lambda trial: self.problem.score(trial[0]))
            grid, free = ranked[-1][0], free | {v for _grid, v in ranked[-1 - len(free) // 4 :]}
        return grid

    def shrink(self, grid: Grid, forced: set[int], budget: Budget) -> Grid:
        for v in sorted(self.changed(grid) - forced, key=lambda v: int((grid[v] != self.mended[v]).sum())):
            trial = grid.copy()
            trial[v] = self.mended[v]
            if self.problem.vessels_on_road(trial).max() > self.problem.capacity:
                continue
            if not self.good(trial) and budget.left.amount > 0.2 and (free := self.changed(trial) | forced):
                (trial,) = self.improved([(trial, free)], budget)
            grid = trial if self.good(trial) else grid
        return grid

    def run(self, forced: set[int], budget: Budget) -> Grid:
        grid = self.shrink(self.grow(forced, budget.take(0.7)), forced, budget)
        for goal in (Goal.VALUE, Goal.DAYS):
            if free := self.changed(grid) | forced:
                (grid,) = improve_briefly(
                    self.cores,
                    [(_holding(self.problem, grid, free), grid)],
                    goal,
                    budget.take(0.5).effort.at_most(0.5),
                )
        return steadied(_holding(self.problem, grid, self.changed(grid) | forced), grid)


def _from(entries: list[Entry], day: date) -> tuple[Entry, ...]:
    shown = (e for e in entries if e.in_stint or e.activity in (Activity.MAINTENANCE, Activity.REPAIR))
    return tuple(replace(entry, start=max(entry.start, day)) for entry in shown if entry.end >= day)


def _warnings(case: Case, earlier: Plan, day: date) -> Iterator[Message]:
    until = actuals_until(case, earlier)
    planned = {(e.vessel, d): e.fishery for e in earlier.stints_only().entries for d in e.dates() if d < day}
    logged = {(actual.vessel, actual.day): actual for actual in case.actuals if actual.day < day}
    if unlogged := [d for _vessel, d in planned if d >= until]:
        last = day - timedelta(days=1)
        yield msg(
            "Actuals has nothing for {start} to {end}, so the planned catch counts.", start=min(unlogged), end=last
        )
    if missing := sum(key[1] < until and key not in logged for key in planned):
        yield msg("Planned ground days without a row in Actuals count as no catch: {count}.", count=missing)
    if strays := [actual for key, actual in logged.items() if planned.get(key) != actual.fishery]:
        yield msg(
            "Rows of Actuals on days when the plan has the vessel elsewhere: {count}, the first {vessel} on {day}. "
            "Their catch counts, but voyages follow the plan: correct its Schedule if they differed.",
            count=len(strays),
            vessel=strays[0].vessel,
            day=strays[0].day,
        )
    if later := sum(actual.day >= day for actual in case.actuals):
        yield msg("Rows of Actuals from {day} on are not used: {count}.", day=day, count=later)


def _frozen(case: Case, plan: Plan, day: date) -> Plan:
    if day.year != case.year:
        raise UsageError(msg("{day} is not in {year}, the year of the case.", day=day, year=case.year))
    for checked in (plan, lay_out(case, plan)):
        if broken := [v for v in replay(case, replace(checked, frozen_before=None)).violations if v.rule in _STRUCTURE]:
            raise NoPlanError(msg("The plan must be mended first. {rule}", rule=broken[0]))
    return replace(checked, frozen_before=day)


def replan(
    case: Case,
    plan: Plan,
    day: date,
    options: Options | None = None,
    *,
    tolerance: float = 0.001,
    progress: Watcher | None = None,
    spare_s: float = 0.0,
) -> Replanning:
    """Plan from ``day`` on. Catches within ``tolerance``, a share of the year's, count as equal."""
    earlier = _frozen(case, plan, day)
    with planning(case, options or Options(), progress, spare_s, catch_only=True) as planner:
        cores, encoding = planner.cores, Encoding.under(planner.options, case, earlier)
        problem, old = encoding.problem, encoding.grid(earlier)
        prepare(cores, problem)
        mended = mended_grid(encoding, old)
        budget = Budget(cores.effort().at_most(4 + len(case.vessels) / 3))
        watch = planner.watcher(encoding)
        answer = improve(cores, problem, mended, budget.take(0.55).effort, Aim(last_goal=Goal.VALUE), watch)
        freely_t = replay(case, encoding.plan(answer.grid)).catch_t
        forced = set(np.flatnonzero((mended != old).any(axis=1)).tolist())
        grid = _Steadying(cores, problem, mended, answer.grid, tolerance * freely_t).run(forced, budget)

        # A vessel whose stints stand keeps the rest of its year too, unless that breaks a rule now.
        old_years, new_years, faulty = earlier.by_vessel(), encoding.plan(grid).by_vessel(), at_fault(case, earlier)
        changed = [name for v, name in enumerate(encoding.vessels) if name in faulty or (grid[v] != old[v]).any()]
        entries = (
            entry for name in case.vessels for entry in (new_years if name in changed else old_years).get(name, [])
        )
        status = cores.clock.reason() or (Status.HEURISTIC if answer.bound is None else Status.GAP)
        final = replace(answer, grid=grid, status=status, bound_days=None, best_on_whole_months=False)
        result = planner.result(encoding, final, plan=Plan(tuple(entries), day))
        return Replanning(
            result=explained(case, result),
            changes=tuple(VesselChange(v, _from(old_years[v], day), _from(new_years[v], day)) for v in changed),
            freely_t=max(freely_t, result.catch_t),
            warnings=tuple(_warnings(case, earlier, day)),
        )
