"""The stages that solve LPs and MILPs for one part of a problem, in the default method and in ``milp-only``."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import zip_longest

from ...model.problem import Goal, Grid, Problem
from ...model.result import Stage
from ..explain import worth
from ..milp.polishing import polish
from ..milp.roads import choose_roads
from ..milp.season import plan_season
from ..milp.whole import fits_monthly_model, solve_whole
from ..runtime.budget import Effort
from ..runtime.cores import Cores
from ..runtime.step_result import StepResult
from ..search.dealing import deal, with_changes_of
from .aim import Aim, LeftOut
from .best_so_far import BestSoFar
from .stopping import Stopping
from .tuning import TUNING
from .waiting import Dispatcher


def milp_stage(problem: Problem) -> Stage:
    """Name the model that the problem's MILPs are written in."""
    return Stage.MONTHLY_MILP if fits_monthly_model(problem) else Stage.ROAD_MILP


class Stages:
    """Each stage improves ``best``, or tightens what is proven about it."""

    def __init__(self, cores: Cores, best: BestSoFar, effort: Effort, aim: Aim) -> None:
        self._cores = cores
        self._best = best
        self._problem = best.problem
        self._aim = aim
        self._solver = cores.options.solver
        self._stopping = Stopping(cores, best, effort, aim)
        self._workers = Dispatcher(cores, best, self._stopping, milps_run_here=aim.constraints is not None)
        self._is_provable = True
        """The goal in hand can be proven, because those before it are."""
        self._longest_cycle = 0.0
        """This is the effort of the longest annealing cycle so far for the goal in hand."""
        self._cycles_done = 0

    def beside(self, best: BestSoFar, share: float, aim: Aim) -> "Stages":
        """Give the stages for a related problem, with a share of the effort that is left."""
        other = Stages(self._cores, best, self._stopping.budget.left.share(share), aim)
        other._workers = self._workers.beside(best, other._stopping)
        return other

    @property
    def spent(self) -> float:
        return self._stopping.budget.spent

    def charge(self, amount: float) -> None:
        self._stopping.budget.charge(amount)

    @property
    def _goal(self) -> Goal:
        return self._stopping.goal

    @property
    def _effort_left(self) -> Effort:
        """This much is left for the goal in hand."""
        return self._stopping.goal_budget.left

    def _runs(self, stage: LeftOut) -> bool:
        return stage not in self._aim.left_out

    def solve_season_lp(self, *, with_plan: bool = True) -> None:
        """Start the LP that gives the bound, the prices and a first plan. It runs in the background."""
        step = partial(
            plan_season,
            self._problem,
            self._best.grid,
            self._stopping.budget.left,
            appraise=worth.appraise if self._aim.appraise else None,
            with_plan=with_plan and self._runs(LeftOut.SEASON),
        )
        self._workers.start_season_lp(step)

    def goals(self) -> Iterator[Goal]:
        """Turn to each goal in its order, with its share of the effort."""
        goals = [goal for goal in self._problem.goals if goal <= self._aim.last_goal]
        for goal, next_goal in zip_longest(goals, goals[1:]):
            self._is_provable = goal <= Goal.VALUE or self._best.is_proven(Goal.VALUE)
            self._longest_cycle = 0.0
            self._cycles_done = 0
            self._stopping.turn_to(goal, TUNING.effort_for(self._stopping.budget, goal, next_goal, self._is_provable))
            yield goal

    def wait_for_season_plan(self) -> None:
        self._workers.wait_for_season_plan(meanwhile=lambda: self._cores.pool.listen(TUNING.least_effort))

    def start_exact_milp(self) -> None:
        """Start the whole problem as one MILP in the background, on whole months or where the problem is tiny."""
        problem = self._problem
        is_tractable = problem.whole_months or problem.size <= TUNING.exact_milp_size
        if is_tractable and self._is_provable and not self._stopping.is_over():
            effort = TUNING.exact_milp(self._effort_left, problem)
            gap, constraints = self._stopping.gap, self._aim.constraints
            step = partial(solve_whole, problem, self._goal, self._best.grid, self._solver, effort, gap, constraints)
            self._workers.start_exact_milp(milp_stage(problem), step, effort)

    def solve_without_a_start(self) -> StepResult:
        """Solve the whole problem as one MILP, only until it has some plan."""
        problem, effort, any_gap = self._problem, self._effort_left, math.inf
        step = partial(solve_whole, problem, Goal.VALUE, None, self._solver, effort, any_gap, self._aim.constraints)
        (result,) = self._workers.run_to_the_end(milp_stage(problem), [step])
        return result

    def solve_neighbourhoods(self) -> None:
        """Free a few vessels at a time in a MILP, on every free core. Then put the cores' gains together."""
        problem, start = self._problem, self._best.grid
        effort = self._effort_left.at_most(TUNING.polish_effort)
        lanes = deal(problem, start, self._workers.free_lanes, self._cores.seed())
        problems = [lane.problem for lane in lanes] or [problem] * self._workers.free_lanes
        steps = [
            partial(polish, each, self._goal, start, self._cores.seed(), self._solver, effort, self._aim.constraints)
            for each in problems
        ]
        results = self._workers.run(milp_stage(problem), steps, effort)
        for result in results:
            self._offer(milp_stage(problem), with_changes_of(problem, self._best.grid, start, result.grid))

    def _offer(self, stage: Stage, grid: Grid | None) -> None:
        """Offer a plan that is put together from those of a stage's steps."""
        self._best.offer(grid)
        if self._best.grid is grid:
            self._best.log.start(stage).note_plan(grid)

    def cycles(self) -> Iterator[Effort]:
        """Give the effort of each cycle of improvement, for as long as another can pay."""
        while self._stopping.may_go_on():
            if self._stopping.has_stalled() and not self._workers.is_busy_in_background:
                return
            if self._is_close_enough():
                return
            yield TUNING.cycle(self._effort_left, self._problem, self._longest_cycle)
            self._cycles_done += 1
            self._workers.collect_exact_milp()

    def _is_close_enough(self) -> bool:
        return self._stopping.gap_is_negligible() and not self._workers.exact_milp_is_pending

    def finish_exact_milp(self) -> None:
        if self._is_provable and not self._stopping.is_over() and not self._stopping.has_effort_left():
            self._best.ran_out_of_effort = True
        self._workers.collect_exact_milp(now=True)

    def tidying_effort(self) -> Effort:
        """Give the effort for each of the two stages that tidy the finished plan."""
        return TUNING.tidying(self._stopping.budget, self._problem.stints_and_road_changes(self._best.grid))

    def choose_roads(self, effort: Effort) -> None:
        """Solve the road model with the dates fixed, for the most catch and the fewest road changes."""
        if self._problem.road_changes(self._best.grid) and self._runs(LeftOut.ROADS):
            step = partial(choose_roads, self._problem, self._best.grid, self._solver, effort, self._aim.constraints)
            self._workers.run_to_the_end(Stage.ROAD_CHOICE_MILP, [step])

    def finish_season_lp(self) -> None:
        """Let it finish its bounds and estimates, unless nothing more is wanted of it."""
        self._workers.finish_season_lp(wait=self._aim.appraise or not self._stopping.is_over())

    def _seeds(self) -> list[int]:
        """Draw one for each free lane."""
        return [self._cores.seed() for _lane in range(self._workers.free_lanes)]
