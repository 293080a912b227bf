"""The stages of the default method for one part of a problem, in the order in which ``default_method.py`` runs them."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise, zip_longest

import numpy as np

from ...model.problem import Goal, Grid
from ..explain import worth
from ..milp.polishing import polish
from ..milp.roads import choose_roads
from ..milp.season import plan_season
from ..milp.whole import solve_whole
from ..runtime.budget import Budget, Effort
from ..runtime.cores import Cores
from ..search.annealing import anneal
from ..search.cooling import Cooling
from ..search.dealing import deal, merged
from ..search.rebuilding import rebuild_years
from .aim import Aim, Stage
from .best_so_far import BestSoFar
from .stopping import Stopping
from .tuning import TUNING
from .waiting import Dispatcher


class Stages:
    """Each stage improves ``best``, or tightens what is proven about it."""

    def __init__(self, cores: Cores, best: BestSoFar, effort: Effort, aim: Aim) -> None:
        self._cores = cores
        self._best = best
        self._problem = best.problem
        self._aim = aim
        self._solver = cores.options.solver
        self._stopping = Stopping(cores, best, effort, aim.stop_at)
        self._workers = Dispatcher(cores, best, self._stopping)
        self._is_provable = True
        """The goal in hand can be proven, because those before it are."""
        self._longest_cycle = 0.0
        """This is the effort of the longest annealing cycle so far for the goal in hand."""
        self._cycles_done = 0

    @property
    def spent(self) -> float:
        return self._stopping.budget.spent

    @property
    def _goal(self) -> Goal:
        return self._stopping.goal

    @property
    def _effort_left(self) -> Effort:
        """This much is left for the goal in hand."""
        return self._stopping.goal_budget.left

    def _runs(self, stage: Stage) -> bool:
        return stage not in self._aim.left_out

    @property
    def _can_search(self) -> bool:
        return not (self._cores.compiling or self._cores.lacks_search) and self._runs(Stage.SEARCH)

    def solve_season_lp(self) -> None:
        """Start the LP that gives the bound, the prices and a first plan. It runs in the background."""
        step = partial(
            plan_season,
            self._problem,
            self._best.grid,
            self._stopping.budget.left,
            appraise=worth.appraise if self._aim.appraise else None,
            with_plan=self._runs(Stage.SEASON),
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

    def take_season_plan(self) -> None:
        """Wait for the plan that the season LP gives. On whole months the exact MILP has better ones."""
        if not self._problem.whole_months:
            self._workers.wait_for_season_plan(meanwhile=self._search_before_season_plan)

    def _search_before_season_plan(self) -> None:
        """A short time limit, which the season LP may use up, should still give a good plan."""
        effort = TUNING.meanwhile(self._effort_left, self._problem)
        if not self._can_search:
            self._cores.pool.listen(effort.amount)
        elif self._best.rough_plan is not None:
            cycle = TUNING.short_cycle(self._effort_left, self._problem)
            self._anneal_cycle(cycle, from_season_plan=not self._longest_cycle)
        else:
            self._anneal_briefly(effort)
            if not self._problem.flexible and self._best.rough_plan is None:
                self._rebuild_years(effort)

    def start_exact_milp(self) -> None:
        """Start the whole problem as one MILP in the background, on whole months or where the problem is tiny."""
        problem = self._problem
        is_tractable = problem.whole_months or problem.size <= TUNING.exact_milp_size
        if is_tractable and self._is_provable and not self._stopping.is_over():
            effort = TUNING.exact_milp(self._effort_left, problem)
            step = partial(solve_whole, problem, self._goal, self._best.grid, self._solver, effort)
            self._workers.start_exact_milp(step, effort)

    def first_improvement(self) -> None:
        """Anneal briefly, which ends the easy goals. Until the search is compiled, the road model stands in for it."""
        self._workers.repeat_while_compiling(self._polish)
        if not self._longest_cycle and not self._effort_left.sparing:
            self._anneal_briefly(TUNING.brief_search(self._effort_left, self._problem))

    def cycles(self) -> Iterator[Effort]:
        """Give the effort of each cycle of the search, for as long as another can pay."""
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

    def anneal(self, cycle: Effort) -> None:
        """The first cycle starts from the season LP's plan, and so does one that has far more time than any before."""
        is_a_fresh_start = not self._cycles_done or cycle.amount > TUNING.fresh_start_ratio * self._longest_cycle
        self._anneal_cycle(cycle, from_season_plan=self._goal <= Goal.VALUE and is_a_fresh_start)

    def rebuild_years(self, cycle: Effort) -> None:
        """Give a few vessels wholly new years, again and again. This is the search's large move."""
        self._rebuild_years(TUNING.rebuilding(self._effort_left, cycle))

    def finish_exact_milp(self) -> None:
        if self._is_provable and not self._stopping.is_over() and not self._stopping.has_effort_left():
            self._best.ran_out_of_effort = True
        self._workers.collect_exact_milp(now=True)

    def tidying_effort(self) -> Effort:
        """Give the effort for each of the two stages that tidy the finished plan."""
        return TUNING.tidying(self._stopping.budget, self._problem.stints_and_road_changes(self._best.grid))

    def reduce_changes(self, effort: Effort) -> None:
        """Search for fewer stints and road changes, at no cost to any goal."""
        problem, best = self._problem, self._best
        has_room_to_gain = problem.flexible or problem.road_changes(best.grid)
        if has_room_to_gain and self._can_search and self._runs(Stage.FEWER_CHANGES):
            cooling = Cooling(problem, Goal.DAYS, best.grid, best.prices, fewer_changes=True)
            step = partial(anneal, cooling, best.grid, (0.0, 1.0))
            self._workers.run_to_the_end([partial(step, seed, effort) for seed in self._seeds()])

    def choose_roads(self, effort: Effort) -> None:
        """Solve the road model with the dates fixed, for the most catch and the fewest road changes."""
        if self._problem.road_changes(self._best.grid) and self._runs(Stage.ROADS):
            step = partial(choose_roads, self._problem, self._best.grid, self._solver, effort)
            self._workers.run_to_the_end([step])

    def finish_season_lp(self) -> None:
        """Let it finish its bounds and estimates, unless nothing more is wanted of it."""
        self._workers.finish_season_lp(wait=self._aim.appraise or not self._stopping.is_over())

    def _seeds(self) -> list[int]:
        """Draw one for each free lane."""
        return [self._cores.seed() for _lane in range(self._workers.free_lanes)]

    def _cooling(self, heat: float) -> Cooling:
        prices = self._best.prices if self._runs(Stage.PRICES) else self._best.guessed_prices
        return Cooling(self._problem, self._goal, self._best.grid, prices, heat=heat)

    def _anneal_briefly(self, effort: Effort) -> None:
        heat = TUNING.first_heat(self._problem)
        self._anneal(self._best.grid, effort, legs=1, skipped=TUNING.skipped_by_brief_search, heat=heat)

    def _anneal_cycle(self, effort: Effort, *, from_season_plan: bool) -> None:
        if self._cores.lacks_search:
            self._polish()
        else:
            start = self._best.grid
            skipped = TUNING.skipped_by_cycle(effort, self._problem)
            heat = TUNING.first_heat(self._problem)
            if effort.amount < TUNING.last_cycle_ratio * self._longest_cycle:
                skipped = TUNING.skipped_by_last_cycle
            elif from_season_plan:
                start = self._best.start_for_search()
            else:
                heat = TUNING.later_heat(self._problem, self._cores.seed())
            self._anneal(start, effort, legs=TUNING.legs(effort, self._problem), skipped=skipped, heat=heat)
        self._longest_cycle = max(self._longest_cycle, effort.amount)

    def _anneal(self, start: Grid, effort: Effort, *, legs: int, skipped: float, heat: float) -> None:
        """Run one cooling schedule, without the share ``skipped`` at its hot end, in so many legs."""
        budget = Budget(effort)
        cooling = self._cooling(heat)
        for legs_done, leg in enumerate(pairwise(np.linspace(skipped, 1.0, legs + 1).tolist())):
            self._workers.collect_exact_milp()
            if self._stopping.is_over() or self._is_close_enough() or not self._can_search:
                return
            leg_effort = budget.left.share(1 / (legs - legs_done))
            start = self._anneal_leg(cooling, start, leg, leg_effort)
            budget.charge(leg_effort.amount)

    def _anneal_leg(self, cooling: Cooling, start: Grid, leg: tuple[float, float], effort: Effort) -> Grid:
        """Run a leg on every free core, and return the grid to go on from.

        The cores take different fisheries if they can. Otherwise they race, and all go on from the one that is ahead.
        """
        lanes = deal(self._problem, start, self._workers.free_lanes, self._cores.seed())
        coolings = [cooling.within(lane.problem) for lane in lanes] or [cooling] * self._workers.free_lanes
        steps = [partial(anneal, lane_cooling, start, leg, self._cores.seed(), effort) for lane_cooling in coolings]
        results = self._workers.run(steps, effort)
        if lanes:
            self._best.offer(merged(start, lanes, [result.grid for result in results]))
            return merged(start, lanes, [result.latest for result in results])
        for result in sorted(results, key=lambda result: -result.pay):
            if result.latest is not None:
                return result.latest
        return start

    def _rebuild_years(self, effort: Effort) -> None:
        problem = self._problem
        has_choice = problem.flexible or min(map(len, problem.fisheries_of)) > 1
        is_wanted = has_choice and self._runs(Stage.REBUILDING) and effort.amount > 0
        if is_wanted and self._can_search and self._stopping.may_go_on():
            step = partial(rebuild_years, self._cooling(TUNING.first_heat(problem)), self._best.grid)
            self._workers.run([partial(step, seed, effort) for seed in self._seeds()], effort)

    def _polish(self) -> None:
        """Solve the road model with the dates free by a few days. It stands in where the search cannot run."""
        start = self._best.grid
        effort = self._effort_left.at_most(TUNING.polish_effort)
        lanes = deal(self._problem, start, self._workers.free_lanes, self._cores.seed())
        problems = [lane.problem for lane in lanes] or [self._problem] * self._workers.free_lanes
        steps = [
            partial(polish, problem, self._goal, start, self._cores.seed(), self._solver, effort)
            for problem in problems
        ]
        results = self._workers.run(steps, effort)
        if lanes:
            self._best.offer(merged(start, lanes, [result.grid for result in results]))
