"""The stages of the local search, which the default method has on top of those in ``stages.py``."""

from functools import partial
from itertools import pairwise

import numpy as np

from ...model.problem import Goal, Grid
from ...model.result import Stage
from ..runtime.budget import Budget, Effort
from ..search.annealing import anneal
from ..search.cooling import Cooling
from ..search.dealing import deal, merged
from ..search.rebuilding import rebuild_years
from .aim import LeftOut
from .stages import Stages
from .tuning import TUNING


class SearchStages(Stages):
    @property
    def _can_search(self) -> bool:
        return not (self._cores.compiling or self._cores.lacks_search) and self._runs(LeftOut.SEARCH)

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

    def first_improvement(self) -> None:
        """Anneal briefly, which ends the easy goals. Until the search is compiled, the road model stands in for it."""
        self._workers.repeat_while_compiling(self.solve_neighbourhoods)
        if not self._longest_cycle and not self._effort_left.sparing:
            self._anneal_briefly(TUNING.brief_search(self._effort_left, self._problem))

    def anneal(self, cycle: Effort) -> None:
        """The first cycle starts from the season LP's plan, and so does one that has far more time than any before."""
        is_a_fresh_start = not self._cycles_done or cycle.amount > TUNING.fresh_start_ratio * self._longest_cycle
        self._anneal_cycle(cycle, from_season_plan=self._goal <= Goal.VALUE and is_a_fresh_start)

    def rebuild_years(self, cycle: Effort) -> None:
        """Give a few vessels wholly new years, again and again. This is the search's large move."""
        self._rebuild_years(TUNING.rebuilding(self._effort_left, cycle))

    def reduce_changes(self, effort: Effort) -> None:
        """Search for fewer stints and road changes, at no cost to any goal."""
        problem, best = self._problem, self._best
        has_room_to_gain = problem.flexible or problem.road_changes(best.grid)
        if has_room_to_gain and self._can_search and self._runs(LeftOut.FEWER_CHANGES):
            cooling = Cooling(problem, Goal.DAYS, best.grid, best.prices, fewer_changes=True)
            step = partial(anneal, cooling, best.grid, (0.0, 1.0))
            self._workers.run_to_the_end(
                Stage.SEARCH_FOR_FEWER_CHANGES, [partial(step, seed, effort) for seed in self._seeds()]
            )

    def _cooling(self, heat: float) -> Cooling:
        prices = self._best.prices if self._runs(LeftOut.PRICES) else self._best.guessed_prices
        return Cooling(self._problem, self._goal, self._best.grid, prices, heat=heat)

    def _anneal_briefly(self, effort: Effort) -> None:
        heat = TUNING.first_heat(self._problem)
        self._anneal(self._best.grid, effort, legs=1, skipped=TUNING.skipped_by_brief_search, heat=heat)

    def _anneal_cycle(self, effort: Effort, *, from_season_plan: bool) -> None:
        if self._cores.lacks_search:
            self.solve_neighbourhoods()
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
        results = self._workers.run(Stage.SEARCH, steps, effort)
        if lanes:
            self._offer(Stage.SEARCH, merged(start, lanes, [result.grid for result in results]))
            return merged(start, lanes, [result.latest for result in results])
        for result in sorted(results, key=lambda result: -result.pay):
            if result.latest is not None:
                return result.latest
        return start

    def _rebuild_years(self, effort: Effort) -> None:
        problem = self._problem
        has_choice = problem.flexible or min(map(len, problem.fisheries_of)) > 1
        is_wanted = has_choice and self._runs(LeftOut.REBUILDING) and effort.amount > 0
        if is_wanted and self._can_search and self._stopping.may_go_on():
            step = partial(rebuild_years, self._cooling(TUNING.first_heat(problem)), self._best.grid)
            self._workers.run(Stage.SEARCH, [partial(step, seed, effort) for seed in self._seeds()], effort)
