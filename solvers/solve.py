"""From a case to a result: run a method, lay out every vessel's year, replay it and explain it."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from ..language import msg
from ..model.case import Case
from ..model.errors import NoPlanError, UsageError
from ..model.plan import Plan
from ..model.problem import Goal, Grid, beats
from ..model.result import Method, Objective, Options, Result, Status, Worth
from ..model.rules.replay import replay
from .best_so_far import Optimisation
from .bounds import Appraisal
from .default_method import Aim
from .dp.exact import ExactDP
from .dp.vessel_by_vessel import paper_dp, paper_limits
from .encoding import Encoding
from .explain.shortfalls import explained
from .improve import Answer, improve
from .independent_parts import split
from .runtime.budget import Budget, Effort
from .runtime.clock import running_clock
from .runtime.cores import Session, open_session
from .runtime.workers import Task
from .years.pins import start_grid

_FINISH_S_PER_VESSEL = 0.005
_DP_AT_LEAST_S = 1.5
"""Half a fleet placed is no use to anyone, so the DP gets this long under any limit."""
_SHARE_WITH_FLOORS = 0.7


@dataclass(frozen=True)
class Progress:
    """The best plan so far, replayed."""

    catch_t: float
    ground_days: int
    bound_t: float | None
    seconds_left: float
    compiling: bool = False
    """The search is being compiled, as it is once after an install."""


Watcher = Callable[[Progress], None]


def check_options(case: Case, options: Options, *, catch_only: bool = False) -> None:
    if options.objective == Objective.PROFIT:
        if catch_only:
            raise UsageError(msg("This command plans for the catch. Leave out --objective profit."))
        if not any(zone.price for zone in case.zones.values()):
            raise UsageError(msg("--objective profit needs a price for each zone. Fill in “price” on the Zones sheet."))
    if options.solver != "highs":
        from .milp.adapter import is_available

        if not is_available(options.solver):
            raise UsageError(
                msg(
                    "Pyomo cannot find the solver “{name}”. Install it (for CBC, put cbc on the PATH; for scip_direct, "
                    "pip install pyscipopt), or leave out --solver to use the built-in HiGHS.",
                    name=options.solver,
                )
            )


def _at_least(bound: float | None, reached: float) -> float | None:
    """Without the solver's rounding. A bound that is further under the plan would be a fault, and is left to show."""
    return reached if bound is not None and 0 < reached - bound < 1e-6 * abs(reached) + 0.01 else bound


def _worth(encoding: Encoding, appraisal: Appraisal) -> Worth:
    case = encoding.case
    return Worth(
        vessel_day_t={
            (vessel, encoding.zones[z]): float(appraisal.day_t[v, z])
            for v, vessel in enumerate(encoding.vessels)
            for z in encoding.problem.zones_of[v]
            if case.day_limit(vessel, encoding.zones[z]) is not None
        },
        quota_tonne_t={key: float(appraisal.cap_t[q]) * case.target_high for q, key in enumerate(case.quotas_t)},
        road_t={zone: float(t) for zone, t in zip(encoding.zones, appraisal.road_t, strict=True) if not math.isnan(t)},
    )


class Planner:
    """Makes results within one session. A command may need several."""

    def __init__(self, session: Session, progress: Watcher | None) -> None:
        self.session = session
        self.options = session.options
        self._progress = progress
        self._shown = (0.0, 0)
        self._replay_due = 0.0

    def watcher(
        self, encoding: Encoding, case_for: Callable[[Grid], Case] | None = None
    ) -> Callable[[Optimisation], None]:
        """``case_for`` gives the case to replay a grid on, where that depends on the grid."""

        def watch(run: Optimisation) -> None:
            if self._progress is None:
                return
            if (now := time.monotonic()) >= self._replay_due:
                replayed = replay(case_for(run.grid) if case_for else encoding.case, encoding.plan(run.grid))
                self._shown = replayed.catch_t, replayed.ground_days
                self._replay_due = now + max(0.5, 50 * (time.monotonic() - now))
            clock = self.session.clock
            bound_t = None if encoding.money else encoding.so_far.catch_t + run.bound(Goal.VALUE, any_dates=True)
            self._progress(Progress(*self._shown, bound_t, clock.left_s, self.session.compiling and clock.spent_s > 3))

        return watch

    def result(self, encoding: Encoding, answer: Answer, case: Case | None = None, plan: Plan | None = None) -> Result:
        """Nothing leaves the solvers without passing the replay."""
        plan = plan or encoding.plan(answer.grid)
        replayed = replay(case or encoding.case, plan)
        if not replayed.valid:
            raise NoPlanError(msg("The plan that was found breaks a rule. {rule}", rule=replayed.violations[0]))
        bound_t, bound_margin = None, None
        if answer.bound is not None and encoding.money:
            bound_t, bound_margin = float(encoding.problem.cap_t.sum()), answer.bound * encoding.money
        elif answer.bound is not None:
            bound_t = encoding.so_far.catch_t + answer.bound
        return Result(
            plan=plan,
            replay=replayed,
            status=answer.status,
            options=self.options,
            seconds=self.session.clock.spent_s,
            bound_t=_at_least(bound_t, replayed.catch_t),
            bound_margin=_at_least(bound_margin, replayed.margin),
            proof_keeps_floors=answer.bound is not None and Goal.FLOORS in encoding.problem.goals,
            bound_days=answer.bound_days,
            best_on_whole_months=answer.best_on_whole_months,
        )

    def _baseline(self, encoding: Encoding) -> tuple[Grid, Result]:
        clock = self.session.clock
        started = clock.spent_s
        cut_short = False

        def stopped() -> bool:
            nonlocal cut_short
            cut_short = clock.interrupted or (clock.stopped() and clock.spent_s - started > _DP_AT_LEAST_S)
            return cut_short

        grid = paper_dp(encoding.problem, paper_limits(encoding), start_grid(encoding), stopped)
        result = self.result(encoding, Answer(grid, (cut_short and clock.reason()) or Status.HEURISTIC))
        return grid, replace(result, options=replace(self.options, method=Method.DP), seconds=clock.spent_s - started)

    def plan(self, encoding: Encoding, budget: Budget, aim: Aim = Aim()) -> Result:  # noqa: B008 (frozen)
        """The case by the method in the options, with the DP beside it."""
        session, problem, method = self.session, encoding.problem, self.options.method
        if method == Method.DP_EXACT:
            for part in split(problem):
                ExactDP(part.problem)  # refuses at once
        session.prepare(problem)
        grid, baseline = self._baseline(encoding)
        if method == Method.DP:
            return baseline
        appraisal = Task("explain.worth.appraise", (problem, budget.left.share(0.05)), done=True)
        if method == Method.MILP and problem.goals[0] == Goal.VALUE and not encoding.money and any(problem.zones_of):
            appraisal = replace(appraisal, done=False)
        answer = improve(session, problem, grid, budget.left, replace(aim, aside=appraisal), self.watcher(encoding))
        session.wait_for([appraisal])
        worth = appraisal.result and _worth(encoding, appraisal.result)
        return replace(self.result(encoding, answer), baseline=baseline, worth=worth)

    def with_floor_cost(self, encoding: Encoding, result: Result, effort: Effort) -> Result:
        """Plan again without the floors, from the plan that has them."""
        problem, grid = encoding.problem, encoding.grid(result.plan)
        unfloored = replace(problem, floor_t=np.zeros_like(problem.floor_t))
        free = improve(self.session, unfloored, grid, effort, Aim(last_goal=Goal.VALUE)).grid
        freely = self.result(encoding, Answer(free, result.status))
        if beats(problem.score(free), problem.score(grid)):  # it meets the floors as well
            result = replace(result, plan=freely.plan, replay=freely.replay, bound_days=None)
        return replace(result, floor_cost=max(0.0, freely.value - result.value), seconds=freely.seconds)


@contextmanager
def planning(
    case: Case, options: Options, progress: Watcher | None, spare_s: float = 0.0, *, catch_only: bool = False
) -> Iterator[Planner]:
    """A planner whose clock stops early enough to finish a result, and leave ``spare_s``, within the time limit."""
    finish_s = 0.1 + _FINISH_S_PER_VESSEL * len(case.vessels)
    with running_clock(options.time_limit_s - spare_s - finish_s) as clock:
        check_options(case, options, catch_only=catch_only)
        with open_session(options, clock) as session:
            yield Planner(session, progress)


def solve(
    case: Case, options: Options | None = None, *, progress: Watcher | None = None, spare_s: float = 0.0
) -> Result:
    """Plan the case. A time limit or Ctrl-C returns the best plan so far.

    ``spare_s`` is the part of the time limit that the caller needs for itself, to read and write files.
    """
    with planning(case, options or Options(), progress, spare_s) as planner:
        encoding, budget = Encoding.under(planner.options, case), Budget(planner.session.effort())
        if Goal.FLOORS in encoding.problem.goals:
            result = planner.plan(encoding, budget.take(_SHARE_WITH_FLOORS))
            result = planner.with_floor_cost(encoding, result, budget.left)
        else:
            result = planner.plan(encoding, budget)
        return explained(case, result)
