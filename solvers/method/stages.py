"""The stages of the default method, each dealt out to the cores that are free."""

from enum import StrEnum
from functools import partial
from itertools import pairwise

import numpy as np

from ...model.problem import Goal, Grid
from ..explain import worth
from ..milp.roads import choose_roads, polish, solve_whole
from ..milp.season import plan_season
from ..runtime.budget import Budget, Effort
from ..search.annealing import Cooling, anneal
from ..search.dealing import deal, merged
from ..search.new_years import try_new_years
from .steps import Steps
from .tuning import TUNING


class Stage(StrEnum):
    """Those that the benchmark leaves out, one at a time."""

    SEASON = "season"
    PRICES = "prices"
    ROADS = "roads"
    SEARCH = "search"
    NEW_YEARS = "new_years"
    STEADYING = "steadying"


class Stages:
    def __init__(self, steps: Steps, without: frozenset[Stage]) -> None:
        self._steps, self._without = steps, without
        self._best, self._problem, self._cores = steps.best, steps.best.problem, steps.cores
        self._solver = steps.cores.options.solver

    def _cooling(self, heat: float = 1.0) -> Cooling:
        prices = self._best.guessed_prices if Stage.PRICES in self._without else self._best.prices
        return Cooling(self._problem, self._steps.goal, self._best.grid, prices, heat=heat)

    @property
    def _can_search(self) -> bool:
        return not (self._cores.compiling or self._cores.lacks_search) and Stage.SEARCH not in self._without

    def plan_season(self, *, appraise: bool) -> None:
        """The bound, the prices and a first plan."""
        arguments = self._problem, self._best.grid, self._steps.budget.left
        with_plan = Stage.SEASON not in self._without
        self._steps.lead_with(
            partial(plan_season, *arguments, appraise=worth.appraise if appraise else None, with_plan=with_plan)
        )

    def search_meanwhile(self) -> None:
        """So that a short time limit, which the season LP may use up, still gives a good plan."""
        steps, brief = self._steps, TUNING.meanwhile(self._steps.phase, self._problem)
        if not self._can_search:
            steps.cores.pool.listen(brief.amount)
        elif self._best.sketch is None:
            self.search_briefly(brief)
            self.try_new_years(brief.share(not self._problem.flexible and self._best.sketch is None))
        else:
            self.search_cycle(TUNING.short_cycle(steps.phase, self._problem), anew=not steps.longest)

    def search_briefly(self, effort: Effort) -> None:
        self._search(self._best.grid, effort, legs=1, since=0.3, heat=TUNING.first_heat(self._problem))

    def search_cycle(self, effort: Effort, *, anew: bool) -> None:
        """From the best plan, or ``anew`` from the season model's."""
        problem, legs = self._problem, TUNING.legs(effort, self._problem)
        if self._cores.lacks_search:
            self.polish()
        elif effort.amount < 0.7 * self._steps.longest:  # the little that is left after the last full cycle
            self._search(self._best.grid, effort, legs, since=0.6, heat=TUNING.first_heat(problem))
        elif anew:
            since = TUNING.first_since(effort, problem)
            self._search(self._best.start_for_search(), effort, legs, since=since, heat=TUNING.first_heat(problem))
        else:
            since, heat = TUNING.first_since(effort, problem), TUNING.later_heat(problem, self._cores.seed())
            self._search(self._best.grid, effort, legs, since=since, heat=heat)
        self._steps.longest = max(self._steps.longest, effort.amount)

    def prove_beside(self) -> None:
        """The whole problem as one MILP, on whole months or where it is tiny."""
        problem, goal = self._problem, self._steps.goal
        if problem.whole_months or problem.size <= TUNING.whole_model_places:
            share = TUNING.whole_months_share if problem.whole_months else TUNING.whole_model_share
            self._steps.start_beside(
                lambda effort: partial(solve_whole, problem, goal, self._best.grid, self._solver, effort), share
            )

    def _search(self, start: Grid, effort: Effort, legs: int, *, since: float = 0.0, heat: float = 1.0) -> None:
        """One annealing, from ``since`` in its schedule.

        In each leg the cores take different fisheries if they can. Or else they race, and go on from the one ahead.
        """
        steps, budget, cooling = self._steps, Budget(effort), self._cooling(heat)
        for i, leg in enumerate(pairwise(np.linspace(since, 1.0, legs + 1).tolist())):
            steps.tend()
            if steps.settled() or steps.is_close or not self._can_search:
                return
            share = budget.left.share(1 / (legs - i))
            lanes = deal(self._problem, start, steps.free_lanes, self._cores.seed())
            coolings = [cooling.within(lane.problem) for lane in lanes] or [cooling] * steps.free_lanes
            found = steps.run([partial(anneal, own, start, leg, self._cores.seed(), share) for own in coolings], share)
            budget.charge(share.amount)
            if lanes:
                self._best.offer(merged(start, lanes, [result.grid for result in found]))
                start = merged(start, lanes, [result.latest for result in found])
            else:
                ends = [(result.pay, result.latest) for result in found if result.latest is not None]
                start = max(ends, key=lambda end: end[0], default=(0.0, start))[1]

    def try_new_years(self, effort: Effort) -> None:
        steps = self._steps
        has_choice = self._problem.flexible or min(map(len, self._problem.fisheries_of)) > 1
        if has_choice and effort.amount and self._can_search and Stage.NEW_YEARS not in self._without and steps.go_on():
            step = partial(try_new_years, self._cooling(TUNING.first_heat(self._problem)), self._best.grid)
            steps.run([partial(step, self._cores.seed(), effort) for _lane in range(steps.free_lanes)], effort)

    def polish(self) -> None:
        """The road model, with the dates free by a few days. It stands in for the search where that cannot run."""
        steps, start, effort = self._steps, self._best.grid, self._steps.phase.left.at_most(TUNING.turn_s)
        lanes = deal(self._problem, start, steps.free_lanes, self._cores.seed())
        problems = [lane.problem for lane in lanes] or [self._problem] * steps.free_lanes
        polishes = [
            partial(polish, own, steps.goal, start, self._cores.seed(), self._solver, effort) for own in problems
        ]
        found = steps.run(polishes, effort)
        if lanes:
            self._best.offer(merged(start, lanes, [result.grid for result in found]))

    def steady(self) -> None:
        """Fewer stints and road changes at no cost to any goal: by the search, and then by the road model."""
        steps, problem, best = self._steps, self._problem, self._best
        effort = TUNING.steadying(steps.budget, problem.stints_and_road_changes(best.grid)).share(0.5)
        if (
            self._can_search
            and Stage.STEADYING not in self._without
            and (problem.flexible or problem.road_changes(best.grid))
        ):
            cooling = Cooling(problem, Goal.DAYS, best.grid, best.prices, steadying=True)
            step = partial(anneal, cooling, best.grid, (0.0, 1.0))
            steps.run_to_the_end([partial(step, self._cores.seed(), effort) for _lane in range(steps.free_lanes)])
        if problem.road_changes(best.grid) and Stage.ROADS not in self._without:
            steps.run_to_the_end([partial(choose_roads, problem, best.grid, self._solver, effort)])
