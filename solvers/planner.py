"""From a case to a result: run a method, lay out every vessel's year, replay it and explain it."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from ..model.case import Case
from ..model.errors import NoPlanError, UsageError
from ..model.language import msg
from ..model.problem import Goal
from ..model.replay import replay
from ..model.result import Method, Options, Result, Status, Worth
from ..model.year import lay_out
from .dp import paper_dp, paper_limits
from .effort import Effort
from .encoding import Encoding
from .exact_dp import ExactDP
from .methods import Answer, improve
from .parts import split
from .pipeline import Optimisation, Stage
from .session import Session, open_session, running_clock
from .shortfall import shortfalls
from .workers import Task

_FINISH_S_PER_VESSEL = 0.005
_DP_AT_LEAST_S = 1.5
"""Half a fleet placed is no use to anyone, so the DP gets this long under any limit."""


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


def _check_solver(name: str) -> None:
    if name == "highs":
        return
    from .adapter import is_available

    if not is_available(name):
        raise UsageError(
            msg(
                "Pyomo cannot find the solver “{name}”. Install it (for CBC, put cbc on the PATH; for scip_direct, "
                "pip install pyscipopt), or leave out --solver to use the built-in HiGHS.",
                name=name,
            )
        )


class Planner:
    """Makes results within one session. A command may need several."""

    def __init__(self, session: Session, progress: Watcher | None) -> None:
        self.session = session
        self.options = session.options
        self._progress = progress
        self._shown = (0.0, 0)
        self._replay_due = 0.0

    def encode(self, case: Case) -> Encoding:
        return Encoding(case, whole_months=self.options.whole_months or self.options.method == Method.DP_EXACT)

    def watcher(self, encoding: Encoding) -> Callable[[Optimisation], None]:
        def watch(run: Optimisation) -> None:
            if self._progress is None:
                return
            if (now := time.monotonic()) >= self._replay_due:
                replayed = replay(encoding.case, encoding.plan(run.grid))
                self._shown = replayed.catch_t, replayed.ground_days
                self._replay_due = now + max(0.5, 50 * (time.monotonic() - now))
            clock = self.session.clock
            compiling = self.session.compiling and clock.spent_s > 3
            self._progress(Progress(*self._shown, run.bound(Goal.VALUE), clock.left_s, compiling))

        return watch

    def result(self, encoding: Encoding, answer: Answer) -> Result:
        """Nothing leaves the solvers without passing the replay."""
        plan = lay_out(encoding.case, encoding.plan(answer.grid))
        replayed = replay(encoding.case, plan)
        if not replayed.valid:
            raise NoPlanError(msg("The plan that was found breaks a rule. {rule}", rule=replayed.violations[0]))
        bound_t = answer.bound
        if bound_t is not None and 0 < replayed.catch_t - bound_t < 0.01:
            bound_t = replayed.catch_t  # the solver's rounding
        return Result(
            plan=plan,
            replay=replayed,
            status=answer.status,
            options=self.options,
            seconds=self.session.clock.spent_s,
            bound_t=bound_t,
            bound_days=answer.bound_days,
            best_on_whole_months=answer.best_on_whole_months,
        )

    def baseline(self, encoding: Encoding) -> tuple[Answer, Result]:
        clock = self.session.clock
        started = clock.spent_s
        cut_short = False

        def stopped() -> bool:
            nonlocal cut_short
            cut_short = clock.interrupted or (clock.stopped() and clock.spent_s - started > _DP_AT_LEAST_S)
            return cut_short

        grid = paper_dp(encoding.problem, paper_limits(encoding), stopped)
        answer = Answer(grid, (cut_short and clock.reason()) or Status.HEURISTIC)
        result = self.result(encoding, answer)
        return answer, replace(result, options=replace(self.options, method=Method.DP), seconds=clock.spent_s - started)

    def _worth(self, encoding: Encoding, task: Task) -> Worth | None:
        if task.result is None:
            return None
        case, (day_t, cap_t, road_t) = encoding.case, task.result
        return Worth(
            vessel_day_t={
                (vessel, encoding.zones[z]): float(day_t[v, z])
                for v, vessel in enumerate(encoding.vessels)
                for z in encoding.problem.zones_of[v]
                if case.day_limit(vessel, encoding.zones[z]) is not None
            },
            quota_tonne_t={key: float(cap_t[q]) * case.target_high for q, key in enumerate(case.quotas_t)},
            road_t={zone: float(t) for zone, t in zip(encoding.zones, road_t, strict=True) if not math.isnan(t)},
        )

    def plan(self, case: Case, effort: Effort | None = None, without: frozenset[Stage] = frozenset()) -> Result:
        """The case by the method in the options, with the DP beside it."""
        session, encoding = self.session, self.encode(case)
        problem, method = encoding.problem, self.options.method
        if method == Method.DP_EXACT:
            for part in split(problem):
                ExactDP(part.problem)  # refuses at once
        appraisal = Task("worth.appraise", (problem, session.effort().share(0.1)))
        if method == Method.MILP:
            session.prepare(problem)
        answer, result = self.baseline(encoding)
        if method != Method.DP:
            if method == Method.MILP and any(problem.zones_of):
                session.pool.submit(appraisal)
            else:
                appraisal.done = True
            answer = improve(
                session, problem, answer.grid, effort or session.effort(), watch=self.watcher(encoding), without=without
            )
            session.wait_for([appraisal])
            result = replace(self.result(encoding, answer), baseline=result, worth=self._worth(encoding, appraisal))
        return result


def explained(case: Case, result: Result) -> Result:
    return replace(result, shortfalls=shortfalls(case, result.replay))


@contextmanager
def planning(case: Case, options: Options, progress: Watcher | None, spare_s: float = 0.0) -> Iterator[Planner]:
    """A planner whose clock stops early enough to finish a result, and leave ``spare_s``, within the time limit."""
    finish_s = 0.1 + _FINISH_S_PER_VESSEL * len(case.vessels)
    with running_clock(options.time_limit_s - spare_s - finish_s) as clock:
        _check_solver(options.solver)
        with open_session(options, clock) as session:
            yield Planner(session, progress)


def solve(
    case: Case, options: Options | None = None, *, progress: Watcher | None = None, spare_s: float = 0.0
) -> Result:
    """Plan the case. A time limit or Ctrl-C returns the best plan so far.

    ``spare_s`` is the part of the time limit that the caller needs for itself, to read and write files.
    """
    with planning(case, options or Options(), progress, spare_s) as planner:
        return explained(case, planner.plan(case))
