"""The default method. HiGHS plans the season and the roads and proves the bound; the search improves on its plan."""

import json
import os
import time
from enum import StrEnum
from itertools import pairwise
from typing import Any

import numpy as np

from ..model.problem import Goal, Grid, Problem
from .effort import Budget, Effort
from .findings import Findings
from .parts import split
from .search.annealing import Cooling
from .session import Session
from .standing import Standing
from .workers import Task

P = dict(legs=6, pol=0.12, first=0.12, prove=0.3) | json.loads(os.environ.get("TP", "{}"))

_SHARE_OF_WHAT_IS_LEFT = {Goal.FLOORS: 0.35, Goal.VALUE: 0.94, Goal.TRANSFERS: 0.75, Goal.DAYS: 1.0}
_LEGS = P["legs"]
_FRUITLESS_CYCLES = 6
_WHOLE_MODEL_VESSELS = 5
_LEAST_EFFORT = 0.15
_OVERRUN_S = 1.0


class Stage(StrEnum):
    """The stages that the benchmark leaves out, one at a time."""

    SEASON = "season"
    PRICES = "prices"
    ROADS = "roads"
    SEARCH = "search"
    POLISH = "polish"
    PROOF = "proof"


class _PartRun:
    """Spends one part's effort, goal by goal."""

    def __init__(self, session: Session, standing: Standing, effort: Effort, without: frozenset[Stage]) -> None:
        self.session = session
        self.standing = standing
        self.problem = standing.problem
        self.solver = session.options.solver
        self.without = without
        self.budget = Budget(effort)
        self.phase = self.budget
        self.goal = self.problem.goals[0]
        self.proofs: list[tuple[str, float]] = []
        """The MILPs still to be run beside the search for this goal, each with its effort."""
        self.proof: tuple[Task, float] | None = None
        """The one that is running, and when it is due."""
        self.ran_out = False
        self._seeds = np.random.default_rng(session.options.seed)

    def _submit(self, step: str, *arguments: Any) -> Task:
        # News arrives in no fixed order, so a run that must repeat takes none until it is cut short.
        def on_news(findings: Findings) -> None:
            if self.session.counted:
                task.result = findings
            else:
                self.standing.absorb(findings)

        task = Task(step, arguments, on_news)
        return self.session.pool.submit(task)

    def _seed(self) -> int:
        return int(self._seeds.integers(2**31))

    def _settled(self) -> bool:
        return self.session.clock.stopped() or self.standing.within(self.goal, self.session.options.gap)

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
        return [task.result for task in tasks if task.result is not None]

    def _overdue(self, due: float) -> bool:
        return time.monotonic() > due and (self.session.lanes > 1 or self.phase.left.amount <= 0)

    def _plan_season(self) -> None:
        effort = self.budget.left.share(P["first"]).at_most(self.problem.vessels / 10 + 1)
        task = self._submit(
            "season_steps.plan_season", self.problem, self.solver, Stage.ROADS not in self.without, effort
        )
        if self.without & {Stage.SEASON, Stage.PRICES}:
            task.on_news = lambda _findings: None
        self.session.wait_for([task])
        if findings := task.result:
            findings.grid = None if Stage.SEASON in self.without else findings.grid
            findings.prices = None if Stage.PRICES in self.without else findings.prices
            self.standing.absorb(findings)
        self.budget.charge(effort.amount)

    def _proofs_to_run(self) -> list[tuple[str, float]]:
        """A MILP's bound on a goal says something only once the earlier goals are proven."""
        earlier = [goal for goal in self.problem.goals if goal < self.goal]
        if Stage.PROOF in self.without or (self.goal > Goal.VALUE and not self.standing.proven(earlier[-1])):
            return []
        left = self.phase.left.amount
        season, whole = "season_steps.prove_season", "road_steps.solve_whole"
        if self.problem.whole_months:
            return [(whole, left * 0.8)]
        return [(season, left * P["prove"])] + [(whole, left * 0.4)] * (self.problem.vessels <= _WHOLE_MODEL_VESSELS)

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
        """At the end of each leg, every lane goes on from the plan of the one that is ahead."""
        if Stage.SEARCH in self.without or self.session.compiling:
            return
        budget, start = Budget(effort), self.standing.grid
        cooling = Cooling(self.problem, self.goal, start, self.standing.prices)
        for i, leg in enumerate(pairwise(np.linspace(first, 1.0, legs + 1).tolist())):
            if legs > 1:
                self._tend_proof()
            if self._settled():
                return
            share = budget.left.share(1 / (legs - i))
            lanes = range(max(1, self.session.lanes - bool(self.proof)))
            tasks = [self._submit("search.annealing.anneal", cooling, start, leg, self._seed(), share) for _ in lanes]
            ends = [(found.heat, found.latest) for found in self._gather(tasks, share) if found.latest is not None]
            start = max(ends, key=lambda end: end[0], default=(0.0, start))[1]
            budget.charge(share.amount)

    def _polish(self, effort: Effort) -> None:
        if Stage.POLISH not in self.without and not self._settled():
            arguments = self.problem, self.goal, self.standing.grid, self._seed(), self.solver, effort
            self._gather([self._submit("road_steps.polish", *arguments)], effort)

    def _pursue(self) -> None:
        vessels = self.problem.vessels
        self._anneal(self.phase.left.share(0.05).at_most(0.05 + vessels / 100), 0.3, 1)  # easy goals end here
        self.proofs = self._proofs_to_run()
        fruitless, longest = 0, 0.0
        while not self._settled() and self.phase.left.amount > _LEAST_EFFORT:
            before = self.standing.score
            cycle = self.phase.left.at_most(0.3 + vessels**2 / 25)
            longest = max(longest, cycle.amount)
            self._tend_proof()
            # What is left after the last full cycle is too little to cool from the top again.
            self._anneal(cycle.share(1 - P["pol"]), 0.0 if cycle.amount > longest / 2 else 0.6, _LEGS)
            self._polish(self.phase.left.at_most(cycle.amount * (1 if self.session.compiling else P["pol"])))
            fruitless = fruitless + 1 if self.standing.score == before else 0
            if fruitless and self.session.compiling:
                fruitless = 0
                self._tend_proof(wait=True)
                self.session.wait(lambda: not self.session.compiling or self.phase.left.amount <= 0 or self._settled())
            elif fruitless >= _FRUITLESS_CYCLES:
                if not self.proof:
                    return
                self._tend_proof(wait=True)
        self.proofs = []
        self._tend_proof(wait=True)
        self.ran_out |= not self._settled()

    def run(self) -> None:
        self._plan_season()
        for self.goal in self.problem.goals:  # noqa: B020
            effort = self.budget.left.share(_SHARE_OF_WHAT_IS_LEFT[self.goal])
            if self.goal == Goal.VALUE and Goal.TRANSFERS in self.problem.goals:
                effort = effort.share(0.75)
            if self.goal > Goal.VALUE and not self.standing.proven(Goal.VALUE):
                effort = effort.at_most(0.5 + self.budget.spent / 4)  # nothing will be proven now, so do not linger
            self.phase = Budget(effort)
            ran_out = self.ran_out
            self._pursue()
            if self.goal > Goal.VALUE and not self.standing.proven(Goal.VALUE):
                self.ran_out = ran_out


class Optimisation:
    """A problem's parts, each with its best plan and its bounds."""

    def __init__(self, problem: Problem, start: Grid) -> None:
        self.problem = problem
        self.parts = [(part, Standing(part.problem, part.take(start))) for part in split(problem)]
        self.ran_out = False
        """Some part used all its effort without reaching the gap."""

    @property
    def grid(self) -> Grid:
        whole = self.problem.empty_grid()
        for part, standing in self.parts:
            part.put(standing.grid, whole)
        return whole

    def bound(self, goal: Goal) -> float | None:
        """For plans of any dates that do as well on the earlier goals; None where parts could trade those off."""
        if goal > Goal.VALUE and not self.proven(Goal(goal - 1), any_dates=True):
            return None
        return sum(standing.bound(goal, any_dates=True) for _part, standing in self.parts)

    def proven(self, goal: Goal, *, any_dates: bool) -> bool:
        return all(standing.proven(goal, any_dates=any_dates) for _part, standing in self.parts)

    def run(self, session: Session, effort: Effort, without: frozenset[Stage] = frozenset()) -> None:
        """What a part leaves unspent goes to the larger ones after it."""
        budget, waiting = Budget(effort), sum(len(part.vessels) for part, _standing in self.parts)
        for part, standing in self.parts:
            if session.clock.stopped():
                break
            run = _PartRun(session, standing, budget.left.share(len(part.vessels) / waiting), without)
            run.run()
            self.ran_out |= run.ran_out
            budget.charge(run.budget.spent)
            waiting -= len(part.vessels)
