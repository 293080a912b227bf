"""The default method. HiGHS plans the season and the roads and proves the bound; the search improves on its plan."""

import time
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import pairwise
from typing import Any

import numpy as np

from ..model.problem import Goal, Grid
from .best_so_far import Optimisation, Standing
from .bounds import Findings
from .runtime.budget import Budget, Effort
from .runtime.cores import Session
from .runtime.workers import Task
from .search.annealing import Cooling
from .search.dealing import deal, merged

_SHARE_BEFORE = {Goal.VALUE: 0.35, Goal.TRANSFERS: 0.7, Goal.DAYS: 0.94}
"""The share of what is left that a goal may take when this one comes next."""
_SEASON_SHARE = 0.05
_PROOF_SHARE = 0.25
_POLISH_SHARE = 0.06
_MOST_LEGS = 24
_FRUITLESS_CYCLES = 6
_WHOLE_MODEL_PLACES = 300
"""Vessel-road-days. With more, the whole road model proves less than the season model does."""
_FEW_VESSELS = 6
_MANY_VESSELS = 100
_LEAST_EFFORT = 0.15
_OVERRUN_S = 1.5
_TURN_S = 1.5


def _root_s(vessels: int) -> float:
    """About how long the season MILP takes to get past its LP. With less, its core is better spent on the search."""
    return vessels**2 / 1000


class Stage(StrEnum):
    """The stages that the benchmark leaves out, one at a time."""

    SEASON = "season"
    PRICES = "prices"
    ROADS = "roads"
    SEARCH = "search"
    POLISH = "polish"
    PROOF = "proof"


@dataclass(frozen=True)
class Aim:
    """How far a run is to go."""

    last_goal: Goal = Goal.DAYS
    enough: float | None = None
    """Stop once the value is known to reach this, or known not to. For a problem of one part."""
    without: frozenset[Stage] = frozenset()
    aside: Task | None = None
    """Work for the core that is idle while the season is planned."""


class _PartRun:
    """Spends one part's effort, goal by goal."""

    def __init__(self, session: Session, standing: Standing, effort: Effort, aim: Aim) -> None:
        self.session = session
        self.standing = standing
        self.problem = standing.problem
        self.solver = session.options.solver
        self.aim = aim
        self.budget = Budget(effort)
        self.phase = self.budget
        self.goal = self.problem.goals[0]
        self.proofs: list[tuple[str, float]] = []
        """The MILPs still to be run beside the search for this goal, each with its effort."""
        self.proof: tuple[Task, float] | None = None
        """The one that is running, and when it is due."""
        self.ran_out = False

    def _submit(self, step: str, *arguments: Any) -> Task:
        # News arrives in no fixed order, so a run that must repeat takes none until it is cut short.
        def on_news(findings: Findings) -> None:
            if self.session.counted:
                task.result = findings
            else:
                self.standing.absorb(findings)

        task = Task(step, arguments, on_news)
        return self.session.pool.submit(task)

    def _settled(self) -> bool:
        standing, enough = self.standing, self.aim.enough
        if enough is not None and not standing.score[Goal.VALUE] < enough <= standing.bound(Goal.VALUE):
            return True
        return self.session.clock.stopped() or standing.within(self.goal, self.session.options.gap)

    def _gather(self, tasks: list[Task], effort: Effort) -> list[Findings]:
        """Wait for tasks that run side by side. One that overruns, or is no longer needed, is left behind."""
        due = time.monotonic() + effort.amount + _OVERRUN_S
        for task in tasks:
            self.session.wait(
                lambda: task.done or (not effort.counted and (self._settled() or self._overdue(due)))  # noqa: B023
            )
            task.wanted = False
            self.standing.absorb(task.result)
        for budget in {self.budget, self.phase}:
            budget.charge(effort.amount)
        return [task.result or Findings() for task in tasks]

    def _overdue(self, due: float) -> bool:
        return time.monotonic() > due and (self.session.lanes > 1 or self.phase.left.amount <= 0)

    def _plan_season(self) -> None:
        bounds = self._submit("milp.season.bound_season", self.problem)
        effort = self.budget.left.share(_SEASON_SHARE).at_most(self.problem.vessels / 10 + 1)
        task = self._submit(
            "milp.season.plan_season", self.problem, self.solver, Stage.ROADS not in self.aim.without, effort
        )
        if self.aim.without & {Stage.SEASON, Stage.PRICES}:
            task.on_news = lambda _findings: None
        if self.aim.aside and not self.aim.aside.done:
            self.session.pool.submit(self.aim.aside)
        self.session.wait_for([bounds, task])
        self.standing.absorb(bounds.result)
        if findings := task.result:
            findings.grid = None if Stage.SEASON in self.aim.without else findings.grid
            findings.prices = None if Stage.PRICES in self.aim.without else findings.prices
            self.standing.absorb(findings)
        self.budget.charge(effort.amount)

    def _proofs_to_run(self) -> list[tuple[str, float]]:
        """A MILP's bound on a goal says something only once the earlier goals are proven."""
        earlier = [goal for goal in self.problem.goals if goal < self.goal]
        if Stage.PROOF in self.aim.without or (self.goal > Goal.VALUE and not self.standing.proven(earlier[-1])):
            return []
        left = self.phase.left.amount
        season, whole = "milp.season.prove_season", "milp.roads.solve_whole"
        if self.problem.whole_months:
            return [(whole, left * 0.8)]
        proofs = [(season, left * _PROOF_SHARE)] if left * _PROOF_SHARE > _root_s(self.problem.vessels) else []
        return proofs + [(whole, left * 0.4)] * (int(self.problem.open.sum()) <= _WHOLE_MODEL_PLACES)

    def _tend_proof(self, *, wait: bool = False) -> None:
        """Collect the running MILP if it is due, and start the next."""
        if self.proof:
            task, due = self.proof
            if wait or self.phase.spent >= due or (task.done and not self.session.counted):
                self._gather([task], Effort(max(0.0, due - self.phase.spent), self.session.counted))
                self.proof = None
        if self.proofs and not self.proof and not self._settled():
            step, amount = self.proofs.pop(0)
            effort = self.phase.left.at_most(amount)
            task = self._submit(step, self.problem, self.goal, self.standing.grid, self.solver, effort)
            self.proof = task, self.phase.spent + effort.amount
            if self.session.lanes == 1:
                self._tend_proof(wait=True)

    def _anneal(self, effort: Effort, first: float, legs: int) -> None:
        if Stage.SEARCH in self.aim.without or self.session.compiling:
            return
        budget, start = Budget(effort), self.standing.grid
        cooling = Cooling(self.problem, self.goal, start, self.standing.prices)
        for i, leg in enumerate(pairwise(np.linspace(first, 1.0, legs + 1).tolist())):
            if legs > 1:
                self._tend_proof()
            if self._settled():
                return
            share = budget.left.share(1 / (legs - i))
            start = self._run_leg(cooling, start, leg, share)
            budget.charge(share.amount)

    def _run_leg(self, cooling: Cooling, start: Grid, leg: tuple[float, float], effort: Effort) -> Grid:
        """The lanes take different zones if they can. Or else they race, and all go on from the one ahead."""
        count = max(1, self.session.lanes - bool(self.proof))
        lanes = deal(self.problem, start, count, self.session.seed())
        coolings = [replace(cooling, held=lane.problem) for lane in lanes] or [cooling] * count
        tasks = [
            self._submit("search.annealing.anneal", own, start, leg, self.session.seed(), effort) for own in coolings
        ]
        found = self._gather(tasks, effort)
        if lanes:
            self.standing.offer(merged(start, lanes, [findings.grid for findings in found]))
            return merged(start, lanes, [findings.latest for findings in found])
        ends = [(findings.pay, findings.latest) for findings in found if findings.latest is not None]
        return max(ends, key=lambda end: end[0], default=(0.0, start))[1]

    def _polish(self, effort: Effort) -> None:
        if Stage.POLISH in self.aim.without or self._settled():
            return
        start, count = self.standing.grid, self.session.lanes - bool(self.proof or self.session.compiling)
        lanes = deal(self.problem, start, count, self.session.seed())
        tasks = [
            self._submit("milp.roads.polish", problem, self.goal, start, self.session.seed(), self.solver, effort)
            for problem in [lane.problem for lane in lanes] or [self.problem]
        ]
        found = self._gather(tasks, effort)
        if lanes:
            self.standing.offer(merged(start, lanes, [findings.grid for findings in found]))

    def _go_on(self) -> bool:
        return not self._settled() and self.phase.left.amount > _LEAST_EFFORT

    def _until_compiled(self) -> None:
        """HiGHS works alone while the search is not ready, in short turns so that the search can take over."""
        session = self.session
        while session.compiling and self._go_on():
            before = self.standing.score
            self._tend_proof()
            if not self.proof:
                self._polish(self.phase.left.at_most(_TURN_S))
            if self.standing.score == before:
                session.wait(
                    lambda: not (session.compiling and self._go_on()) or bool(self.proof and self.proof[0].done)
                )

    def _start_of(self, amount: float, longest: float) -> float:
        """How far down the cooling schedule a cycle starts, given the longest before it."""
        if not longest and self.goal == Goal.VALUE and self.problem.vessels > _MANY_VESSELS:
            # Heat would undo the season model's plan, and leave too little time to find as good a one.
            return float(np.interp(amount / self.problem.vessels, (0.1, 0.5, 1.0), (0.45, 0.3, 0.0)))
        return 0.6 if amount < longest / 2 else 0.0  # the little that is left after the last full cycle

    def _pursue(self) -> bool:
        """Cycles of search and polish, with the proofs beside them. Returns whether the effort ran out."""
        vessels = self.problem.vessels
        self.proofs = self._proofs_to_run()
        if self.problem.whole_months or vessels < _FEW_VESSELS:  # HiGHS is often done before the search has begun
            self._tend_proof()
        self._until_compiled()
        self._anneal(self.phase.left.share(0.05).at_most(0.05 + vessels / 100), 0.3, 1)  # easy goals end here
        fruitless, longest = 0, 0.0
        while self._go_on():
            before = self.standing.score
            cycle = self.phase.left.at_most(0.3 + vessels**2 / 25)
            legs = int(np.clip(cycle.amount / (0.5 + vessels / 80), 4, _MOST_LEGS))
            self._tend_proof()
            self._anneal(cycle.share(1 - _POLISH_SHARE), self._start_of(cycle.amount, longest), legs)
            self._polish(
                self.phase.left.at_most(cycle.amount * (1 if Stage.SEARCH in self.aim.without else _POLISH_SHARE))
            )
            longest = max(longest, cycle.amount)
            fruitless = fruitless + 1 if self.standing.score == before else 0
            if fruitless >= _FRUITLESS_CYCLES:
                if not self.proof:
                    return False
                self._tend_proof(wait=True)
        self.proofs = []
        self._tend_proof(wait=True)
        return not self._settled()

    def run(self) -> None:
        self._plan_season()
        goals = [goal for goal in self.problem.goals if goal <= self.aim.last_goal]
        for i, goal in enumerate(goals):
            effort = self.budget.left.share(_SHARE_BEFORE[goals[i + 1]] if goal != goals[-1] else 1.0)
            hopeless = goal > Goal.VALUE and not self.standing.proven(Goal.VALUE)  # no bound on it will apply
            self.goal, self.phase = goal, Budget(effort.at_most(0.5 + self.budget.spent / 4) if hopeless else effort)
            self.ran_out |= self._pursue() and not hopeless


def run_pipeline(session: Session, run: Optimisation, effort: Effort, aim: Aim) -> None:
    """The smallest part goes first, and what it leaves unspent goes to the larger ones."""
    budget, waiting = Budget(effort), sum(standing.problem.vessels for standing in run.standings)
    for standing in run.standings:
        if session.clock.stopped():
            break
        own_aim = aim if standing is run.standings[-1] else replace(aim, aside=None)
        part = _PartRun(session, standing, budget.left.share(standing.problem.vessels / waiting), own_aim)
        part.run()
        run.ran_out |= part.ran_out
        budget.charge(part.budget.spent)
        waiting -= standing.problem.vessels
