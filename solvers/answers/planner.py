"""Answers requests about one situation, within one time limit."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from ...model.case import Case
from ...model.history.history import History
from ...model.plan import Plan
from ...model.problem import Goal, Grid, Problem
from ...model.problem.bounds import PROOF_T
from ...model.result import Method, Options, Result, Stage, Status
from ..encoding import Encoding
from ..explain.shortfalls import causes_of, explained
from ..method import methods
from ..method.aim import Aim, LeftOut
from ..method.mending import mended_grid
from ..method.proof import Proof
from ..method.road_changes import without_needless_road_changes
from ..method.stage_log import Entry, followed_by
from ..milp.constraints import Constraints
from ..runtime.budget import Budget
from ..runtime.cores import Cores
from .baselines import Baselines, baselines_of
from .draft import Draft
from .progress import ProgressTeller
from .request import Request, problem_of
from .results import result_of, with_best_plan, worth_of


@dataclass(frozen=True)
class Planner:
    """Each call may spend all the time that the planner has left. ``spending`` gives one that has only a part of it.

    Under a work limit, "seconds" are units of counted work.
    """

    _cores: Cores
    _encoding: Encoding
    _progress: ProgressTeller
    _budget: Budget
    _constraints: Constraints | None = None
    _history: History | None = None
    _stages_of: dict[Plan, tuple[Entry, ...]] = field(default_factory=dict)
    """This remembers what made each result's plan, for a draft that starts from it."""

    # Time

    def spending(self, share: float = 1.0, *, at_most_s: float = math.inf) -> "Planner":
        """Give a planner for the next piece of work, with that share of the time that is left."""
        effort = self._budget.left.share(share).at_most(at_most_s)
        self._budget.charge(effort.amount)
        return replace(self, _budget=Budget(effort))

    @property
    def seconds_left(self) -> float:
        return self._budget.left.amount

    @property
    def stopped_because(self) -> Status | None:
        """Say whether the whole time limit has passed, or the user has asked to stop."""
        return self._cores.clock.reason()

    # The situation

    @property
    def options(self) -> Options:
        return self._cores.options

    @property
    def can_prove(self) -> bool:
        """Say whether the method gives any bound. The paper's DP does not."""
        return self.options.method != Method.DP

    @property
    def has_floors(self) -> bool:
        """Say whether any floor is still to be caught."""
        return self._encoding.problem.quotas.has_floors

    @property
    def charges_road_changes(self) -> bool:
        return bool(self._encoding.problem.change_cost)

    @property
    def must_sail(self) -> set[str]:
        """Name the vessels that are pinned, or must finish a stint."""
        encoding = self._encoding
        return {name for name, must in zip(encoding.vessels, encoding.problem.must_fish, strict=True) if must}

    def fisheries_open_to(self, vessel: str) -> list[str]:
        encoding = self._encoding
        return [encoding.fisheries[index] for index in encoding.problem.fisheries_of[encoding.vessels.index(vessel)]]

    # Drafts

    def draft(self, plan: Plan) -> Draft:
        """Take a plan as it stands, whether it keeps the rules or not."""
        return replace(self._draft(self._encoding.grid(plan)), stages=self._stages_of.get(plan, ()))

    def mended(self, plan: Plan) -> Draft:
        """Make a plan keep the rules, changing only the vessels that break one."""
        return self._draft(mended_grid(self._encoding, self._encoding.grid(plan)))

    def _draft(self, grid: Grid, proof: Proof = Proof(Status.HEURISTIC)) -> Draft:  # noqa: B008 (frozen)
        return Draft(self._encoding, self._encoding.problem, grid, proof)

    def improve(self, request: Request, *, case_of: Callable[[Draft], Case] | None = None) -> Draft:
        """Answer a request by the method in the options, with what that method can prove.

        The progress line replays each draft on ``case_of(draft)``, where the case depends on the draft.
        """
        return self._improve(request, partial(self._progress.tell, case_of=case_of))

    def _improve(self, request: Request, watch: Callable[..., None]) -> Draft:
        problem = problem_of(request)
        effort = self._budget.left
        aim = Aim(last_goal=request.last_goal, constraints=self._constraints)
        if request.stop_at is not None:
            aim = replace(aim, stop_at=self._encoding.problem_value(request.stop_at))
            effort = replace(effort, sparing=False)  # the last few tonnes may decide it
        outcome = methods.improve(self._cores, problem, request.start.grid, effort, aim, watch)
        return self._answer(problem, outcome, request.start.stages)

    def _answer(self, problem: Problem, outcome: methods.Outcome, earlier_stages: Iterable[Entry] = ()) -> Draft:
        proof = outcome.proof.converted(self._encoding.year_value)
        stages = followed_by(earlier_stages, outcome.stages)
        return Draft(self._encoding, problem, outcome.grid, proof, stages, outcome.too_large_for_months)

    def improve_briefly(self, requests: Sequence[Request], goal: Goal = Goal.VALUE) -> list[Draft]:
        """Try many requests side by side, for that one goal and with no proof."""
        problems = [problem_of(request) for request in requests]
        trials = [(problem, request.start.grid) for problem, request in zip(problems, requests, strict=True)]
        outcomes = methods.improve_briefly(self._cores, trials, goal, self._budget.left)
        return [
            self._answer(problem, outcome, request.start.stages)
            for problem, outcome, request in zip(problems, outcomes, requests, strict=True)
        ]

    def tidied(self, request: Request) -> Draft:
        """Only drop the road changes that gain nothing. This takes a moment, whatever the time left."""
        started_s = self._cores.clock.spent_s
        grid = without_needless_road_changes(problem_of(request), request.start.grid)
        tidying = Entry(Stage.TIDYING, grid, seconds=self._cores.clock.spent_s - started_s)
        return replace(self._draft(grid), stages=followed_by(request.start.stages, [tidying]))

    def bound_under(self, request: Request, value: float) -> float | None:
        """Try to prove that no plan reaches this value under the request. Return the bound that shows it, or None."""
        if not self.can_prove:
            return None
        problem_value = self._encoding.problem_value(value)
        bound = methods.bound_only(self._cores, problem_of(request), request.start.grid, problem_value)
        if bound is None or bound >= problem_value:
            return None
        return self._encoding.year_value(bound)

    # Results

    def plan(
        self, *, start: Plan | None = None, last_goal: Goal = Goal.DAYS, left_out: Iterable[LeftOut] = ()
    ) -> Result:
        """Plan the situation as it stands, with the paper's DP beside the result unless that was cut short.

        ``start`` is a plan to improve on, which may be of a case that differs.
        """
        problem = self._encoding.problem
        methods.refuse_if_too_large(self.options.method, problem)
        baselines = self.baselines()
        if self.options.method == Method.DP:
            return replace(baselines.published, history=self._history)
        grid = max(baselines.grids, key=problem.score)
        start_stage = Stage.DP
        if start and (mended := self.mended(start)).score > problem.score(grid):
            grid = mended.grid
            start_stage = Stage.GIVEN_PLAN
        is_constrained = self._constraints is not None
        from_scratch = (
            self.options.method == Method.MILP_ONLY and not problem.flexible and (is_constrained or not start)
        )
        if start_stage == Stage.DP and not from_scratch:
            self._progress.start_from(baselines.best)
        aim = Aim(
            last_goal=last_goal,
            appraise=not (self.has_floors or self._encoding.for_profit or is_constrained),
            left_out=frozenset(left_out),
            start_stage=start_stage,
            from_scratch=from_scratch,
            constraints=self._constraints,
        )
        outcome = methods.improve(self._cores, problem, grid, self._budget.left, aim, self._progress.tell)
        stages = [
            replace(entry, seconds=baselines.seconds) if entry.stage == Stage.DP else entry for entry in outcome.stages
        ]
        result = self.result(self._answer(problem, outcome._replace(stages=stages)))
        worth = worth_of(self._encoding, outcome.appraisal) if outcome.appraisal else None
        return replace(baselines.beside(result), worth=worth)

    def baselines(self) -> Baselines:
        return baselines_of(self._cores, self._encoding)

    def result(self, draft: Draft, *, case: Case | None = None, plan: Plan | None = None) -> Result:
        """Lay out and replay a draft.

        ``case`` stands in for the situation's where the draft changes it, as a transfer of quota does. ``plan`` has the
        draft's ground days, laid out by the caller.
        """
        result = result_of(draft, self._cores, case or self._encoding.case, plan or draft.plan)
        self._stages_of[result.plan] = draft.stages
        return replace(result, constrained=self._constraints is not None, history=self._history)

    def with_best_plan(self, result: Result, plans: Iterable[Plan]) -> Result:
        """Give the result the best of the plans that keep the rules. If none beats its own, return it as it is."""
        return with_best_plan(self._encoding, result, plans, may_tidy=self._constraints is None)

    def cost_of_terms(self, result: Result, freer: Request) -> tuple[Result, float]:
        """Measure how much more value a plan has on freer terms. The search may also find the result a better plan."""
        problem = problem_of(freer)
        if problem.score(freer.start.grid).value >= problem.quotas.most(Goal.VALUE) - PROOF_T:
            return result, 0.0
        # No progress is shown, since these plans are not the ones that the user will get.
        draft = self._improve(replace(freer, last_goal=Goal.VALUE), watch=lambda _parts: None)
        freely = self.result(self._draft(draft.grid))
        status = result.status
        if self._cores.clock.interrupted and status != Status.OPTIMAL:
            status = Status.INTERRUPTED
        result = replace(self.with_best_plan(result, [freely.plan]), seconds=freely.seconds, status=status)
        return result, max(0.0, freely.value - result.value)

    def explained(self, result: Result, case: Case | None = None) -> Result:
        """Add the causes of the result's shortfalls, as they are in its own case or in the one given."""
        case = case or result.case or self._encoding.case
        if not self._cores.has_a_free_worker():
            return explained(case, result)
        # A worker has the compiled best path loaded. It is sent no more of the result than it needs.
        slim = replace(
            result,
            case=None,
            baseline=None,
            baseline_same_limits=None,
            history=None,
            replay=replace(result.replay, days=(), years={}),
        )
        causes = self._cores.call(partial(causes_of, case, slim))
        return replace(result, shortfalls=causes.shortfalls, unmet_floors=causes.unmet_floors)
