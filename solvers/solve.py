"""From a case to a result: run a method, lay out every vessel's year, replay it and explain it."""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial

from ..language import msg
from ..model.case import Case
from ..model.errors import NoPlanError, UsageError
from ..model.plan import Plan
from ..model.problem import Goal, Grid, Problem, beats
from ..model.problem.bounds import PROOF_T
from ..model.result import Method, Objective, Options, Result, Status, Worth
from ..model.rules.replay import replay
from .dp.exact import ExactDP
from .dp.vessel_by_vessel import baseline_grids, paper_limits
from .encoding import Encoding
from .explain.shortfalls import causes_of, explained
from .method.best_so_far import BestOfParts
from .method.default_method import Aim
from .method.improve import Answer, improve, prepare
from .method.independent_parts import split
from .method.mending import mended_grid
from .method.pins import start_grid
from .method.road_changes import steadied
from .milp.export import model_file
from .runtime.budget import Budget, Effort
from .runtime.clock import running_clock
from .runtime.cores import Cores, hire_cores
from .runtime.step_result import Appraisal
from .years.best import SMALL_PROBLEM

_FINISH_S_PER_STINT = 0.002
"""To lay out, replay and explain a plan. A voyage counts as one stint, and a flexible one as two."""
_DP_AT_LEAST_S = 5.0
"""Half a fleet placed is no use to anyone, so the DP gets this long under any limit."""
_FIRST_REPLAY_S = 2.0
"""For the progress line. A replay takes a core from the search."""
_LOADING_S = 4.0
"""A search that is not ready by then is being compiled."""
_SHARE_FOR_A_COST = 0.25
"""Of the time, for a plan without the floors, and again for one with road changes free."""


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
        if not any(fishery.price for fishery in case.fisheries.values()):
            raise UsageError(
                msg("--objective profit needs a price for each fishery. Fill in “price” on the Zones sheet.")
            )
    if case.flexible_voyages and (options.whole_months or options.method == Method.DP_EXACT):
        raise UsageError(
            msg(
                "{option} plans whole months with one stint a voyage, and this case has flexible voyages. "
                "Leave the option out, or set flexible_voyages to no on the Settings sheet.",
                option="--method dp-exact" if options.method == Method.DP_EXACT else "--whole-months",
            )
        )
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
            (vessel, encoding.fisheries[z]): float(appraisal.day_t[v, z])
            for v, vessel in enumerate(encoding.vessels)
            for z in encoding.problem.fisheries_of[v]
            if case.day_limit(vessel, encoding.fisheries[z]) is not None
        },
        quota_tonne_t={key: float(appraisal.cap_t[q]) * case.target_high for q, key in enumerate(case.quotas_t)},
        road_t={
            name: float(t)
            for (name, fishery), t in zip(case.fisheries.items(), appraisal.road_t, strict=True)
            if fishery.roads and not math.isnan(t)
        },
    )


class Planner:
    """Makes results within one cores. A command may need several."""

    def __init__(self, cores: Cores, progress: Watcher | None) -> None:
        self.cores = cores
        self.options = cores.options
        self._progress = progress
        self._shown = (0.0, 0)
        self._replay_due = 0.0

    @property
    def _is_compiling(self) -> bool:
        return self.cores.compiling and not self.cores.lacks_search and self.cores.clock.spent_s > _LOADING_S

    def watcher(
        self, encoding: Encoding, case_for: Callable[[Grid], Case] | None = None
    ) -> Callable[[BestOfParts], None]:
        """``case_for`` gives the case to replay a grid on, where that depends on the grid."""

        def watch(run: BestOfParts) -> None:
            if self._progress is None:
                return
            if (now := time.monotonic()) >= self._replay_due:
                replayed = replay(case_for(run.grid) if case_for else encoding.case, encoding.plan(run.grid))
                self._shown = replayed.catch_t, replayed.ground_days
                self._replay_due = now + max(0.5, 25 * (time.monotonic() - now))
            clock = self.cores.clock
            bound_t = None if encoding.money else encoding.so_far.catch_t + run.bound(Goal.VALUE, any_dates=True)
            self._progress(Progress(*self._shown, bound_t, clock.left_s, self._is_compiling))

        return watch

    def result(self, encoding: Encoding, answer: Answer, case: Case | None = None, plan: Plan | None = None) -> Result:
        """Nothing leaves the solvers without passing the replay."""
        plan = plan or encoding.plan(answer.grid)
        replayed = replay(case or encoding.case, plan)
        if not replayed.valid:
            raise NoPlanError(msg("The plan that was found breaks a rule. {rule}", rule=replayed.violations[0]))
        bound_t, bound_margin = None, None
        if answer.bound is not None and encoding.money:
            bound_t, bound_margin = float(encoding.problem.quotas.cap_t.sum()), answer.bound * encoding.money
        elif answer.bound is not None:
            bound_t = encoding.so_far.catch_t + answer.bound
        flexible, months_t, months_margin = encoding.problem.flexible, None, None
        if encoding.problem.whole_months and answer.own_bound is not None:
            months_t = None if encoding.money else encoding.so_far.catch_t + answer.own_bound
            months_margin = answer.own_bound * encoding.money if encoding.money else None
        reach_t = answer.reach_t(answer.grid) + encoding.caught_t if answer.reach_t else []
        return Result(
            case=case or encoding.case,
            plan=plan,
            replay=replayed,
            status=answer.status,
            options=self.options,
            seconds=self.cores.clock.spent_s,
            bound_t=_at_least(bound_t, replayed.catch_t),
            bound_margin=_at_least(bound_margin, replayed.margin),
            proof_keeps_floors=answer.bound is not None and Goal.FLOORS in encoding.problem.goals,
            bound_days=None if flexible else answer.bound_days,
            bound_sea_days=answer.bound_days if flexible else None,
            bound_whole_months_t=_at_least(months_t, replayed.catch_t),
            bound_whole_months_margin=_at_least(months_margin, replayed.margin),
            reach_t={key: float(tonnes) for key, tonnes in zip(encoding.quotas, reach_t, strict=False)},
            was_compiling=self._is_compiling,
            without_search=self.cores.lacks_search,
            best_on_whole_months=answer.best_on_whole_months,
        )

    def _baseline(self, encoding: Encoding) -> tuple[Grid, Result]:
        clock, problem = self.cores.clock, encoding.problem.with_free_road_changes()
        started = clock.spent_s
        cut_short, due = False, math.inf

        def wanted() -> bool:
            nonlocal cut_short, due
            due = min(due, clock.spent_s + _DP_AT_LEAST_S)
            cut_short = clock.by_ctrl_c or (clock.stopped() and clock.spent_s > due)
            return not cut_short

        step = partial(baseline_grids, problem, paper_limits(encoding), start_grid(encoding))
        if self.cores.pool.size and problem.size > SMALL_PROBLEM:
            grids = self.cores.call(step, wanted)
        else:
            grids = step(report=lambda _news: wanted())
        grid = grids[-1] if beats(problem.score(grids[-1]), problem.score(grids[0])) else grids[0]
        result = self.result(encoding, Answer(grid, (cut_short and clock.reason()) or Status.HEURISTIC))
        if len(grids) > 1:
            cost = problem.score(grids[-1])[Goal.VALUE] - problem.score(grid)[Goal.VALUE]
            freely = self.result(encoding, Answer(grids[-1], result.status)) if cost > 0 else result
            result = replace(result, floor_cost=max(0.0, freely.value - result.value))
        return grid, replace(result, options=replace(self.options, method=Method.DP), seconds=clock.spent_s - started)

    def plan(self, encoding: Encoding, budget: Budget, aim: Aim = Aim(), start: Plan | None = None) -> Result:  # noqa: B008 (frozen)
        """The case by the method in the options, with the DP beside it unless that was cut short."""
        cores, problem, method = self.cores, encoding.problem, self.options.method
        if method == Method.DP_EXACT:
            for part in split(problem):
                ExactDP(part.problem)  # refuses at once
        prepare(cores, problem)
        grid, baseline = self._baseline(encoding)
        if method == Method.DP:
            return baseline
        self._shown, self._replay_due = (baseline.catch_t, baseline.ground_days), time.monotonic() + _FIRST_REPLAY_S
        if start:
            grid = max(grid, mended_grid(encoding, encoding.grid(start)), key=problem.score)
        aim = replace(aim, appraise=problem.goals[0] == Goal.VALUE and not encoding.money)
        answer = improve(cores, problem, grid, budget.left, aim, self.watcher(encoding))
        worth = answer.appraisal and _worth(encoding, answer.appraisal)
        whole = baseline if baseline.status == Status.HEURISTIC else None
        return replace(self.result(encoding, answer), baseline=whole, worth=worth)

    def explained(self, case: Case, result: Result) -> Result:
        if not self.cores.has_a_free_worker():
            return explained(case, result)
        causes = self.cores.call(
            partial(causes_of, case, replace(result, case=None, baseline=None, replay=replace(result.replay, days=())))
        )
        return replace(result, shortfalls=causes.shortfalls, unmet_floors=causes.unmet_floors)

    def cost_of(self, encoding: Encoding, result: Result, freer: Problem, effort: Effort) -> tuple[Result, float]:
        """How much more value the freer problem's best plan has. That may turn out better for the result, too."""
        grid = encoding.grid(result.plan)
        if freer.score(grid)[Goal.VALUE] >= freer.quotas.most(Goal.VALUE) - PROOF_T:
            return result, 0.0
        answer = improve(self.cores, freer, grid, effort, Aim(last_goal=Goal.VALUE))
        freely = self.result(encoding, Answer(answer.grid, result.status))
        status = (
            Status.INTERRUPTED if self.cores.clock.interrupted and result.status != Status.OPTIMAL else result.status
        )
        result = replace(best_of(encoding, result, [freely.plan]), seconds=freely.seconds, status=status)
        return result, max(0.0, freely.value - result.value)


def best_of(encoding: Encoding, result: Result, plans: Iterable[Plan]) -> Result:
    """The result with the best of the plans that keep its case's rules, if that beats its own."""
    problem = encoding.problem
    best = own = encoding.grid(result.plan)
    for grid in map(encoding.grid, plans):
        fits = problem.vessels_on_road(grid).max(initial=0) <= problem.capacity
        if (
            fits
            and beats(problem.score(grid), problem.score(best))
            and all(map(problem.allows, range(len(grid)), grid))
        ):
            best = grid
    if best is own:
        return result
    plan = encoding.plan(steadied(problem, best))
    better = replace(result, plan=plan, replay=replay(encoding.case, plan), best_on_whole_months=False)
    return better if better.replay.valid else result


@contextmanager
def planning(
    case: Case, options: Options, progress: Watcher | None, spare_s: float = 0.0, *, catch_only: bool = False
) -> Iterator[Planner]:
    """A planner whose clock stops early enough to finish a result, and leave ``spare_s``, within the time limit."""
    stints = (1 + case.flexible_voyages) * sum(case.type_of(vessel).max_voyages for vessel in case.vessels)
    finish_s = 0.2 + _FINISH_S_PER_STINT * stints
    with running_clock(options.time_limit_s - spare_s - finish_s) as clock:
        check_options(case, options, catch_only=catch_only)
        with hire_cores(options, clock) as cores:
            yield Planner(cores, progress)


def exported_model(case: Case, suffix: str, options: Options) -> bytes:
    """Write the whole problem as an .mps or .lp file for another solver."""
    if suffix.lower() not in (".mps", ".lp"):
        raise UsageError(msg("A model is written as .mps or .lp, not as “{suffix}”.", suffix=suffix))
    check_options(case, options)
    return model_file(Encoding.under(options, case).problem, suffix)


def solve(
    case: Case,
    options: Options | None = None,
    *,
    start: Plan | None = None,
    progress: Watcher | None = None,
    spare_s: float = 0.0,
) -> Result:
    """Plan the case. A time limit or Ctrl-C returns the best plan so far. With no options it stops early.

    ``start`` is a plan to improve on, which may be of a case that differs. ``spare_s`` is the part of the time limit
    that the caller needs for itself, to read and write files.
    """
    with planning(case, options or Options(stop_early=True), progress, spare_s) as planner:
        encoding, budget = Encoding.under(planner.options, case), Budget(planner.cores.effort())
        problem, freer = encoding.problem, {}
        if Goal.FLOORS in problem.goals:
            freer["floor_cost"] = problem.without_floors()
        if problem.change_cost:
            freer["road_change_cost"] = problem.with_free_road_changes()
        freer = {} if planner.options.method == Method.DP else freer
        result = planner.plan(encoding, budget.take(1 - _SHARE_FOR_A_COST * len(freer)), start=start)
        for i, (name, own) in enumerate(freer.items()):
            result, cost = planner.cost_of(encoding, result, own, budget.take(1 / (len(freer) - i)).effort)
            result = replace(result, **{name: cost})  # type: ignore[arg-type]
        return planner.explained(case, result)
