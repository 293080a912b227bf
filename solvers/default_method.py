"""The default method. HiGHS plans the season and the roads and proves the bound; the search improves on its plan."""

from dataclasses import dataclass
from enum import StrEnum
from functools import partial
from itertools import pairwise, zip_longest

import numpy as np

from ..model.problem import Goal
from .best_so_far import BestOfParts
from .milp.roads import fewest_road_changes, polish, solve_whole
from .milp.season import plan_season
from .runtime.budget import Budget, Effort
from .runtime.cores import Cores
from .search.annealing import Cooling, anneal
from .search.dealing import deal, merged
from .steps import Steps
from .tuning import TUNING


class Stage(StrEnum):
    """The stages that the benchmark leaves out, one at a time."""

    SEASON = "season"
    PRICES = "prices"
    ROADS = "roads"
    SEARCH = "search"
    POLISH = "polish"


@dataclass(frozen=True)
class Aim:
    """How far a run is to go."""

    last_goal: Goal = Goal.DAYS
    enough: float | None = None
    """Stop once the value is known to reach this, or known not to. For a problem of one part."""
    appraise: bool = False
    """Also estimate what a vessel-day, a tonne of quota and a road are worth."""
    without: frozenset[Stage] = frozenset()


def _improve_part(steps: Steps, aim: Aim) -> bool:
    """The method itself. Returns whether the effort ran out."""
    best, problem, solver, ran_out = steps.best, steps.best.problem, steps.cores.options.solver, False
    season = partial(plan_season, problem, best.grid, solver, steps.budget.left, appraise=aim.appraise)
    steps.lead_with(
        partial(season, with_plan=Stage.SEASON not in aim.without, with_roads=Stage.ROADS not in aim.without)
    )

    goals = [goal for goal in problem.goals if goal <= aim.last_goal]
    for goal, following in zip_longest(goals, goals[1:]):
        last_share = 1 - TUNING.steadying_share * (goal == Goal.DAYS)
        effort = steps.budget.left.share(last_share if following is None else TUNING.share_before(following))
        provable = goal <= Goal.VALUE or best.proven(Goal.VALUE)  # a bound on it needs the earlier goals proven
        steps.turn_to(goal, effort if provable else effort.at_most(0.5 + steps.budget.spent / 4))
        if provable and (problem.whole_months or problem.open.sum() <= TUNING.whole_model_places):
            share = TUNING.whole_months_share if problem.whole_months else TUNING.whole_model_share
            steps.queue_beside(lambda own: partial(solve_whole, problem, steps.goal, best.grid, solver, own), share)
        ran_out |= _pursue(steps, aim) and provable
    if aim.appraise or not steps.settled():
        steps.tend(wait=True)
    if aim.last_goal == Goal.DAYS:
        _steady(steps, aim)
    return ran_out


def _steady(steps: Steps, aim: Aim) -> None:
    """Fewer stints and road changes, at no cost to any goal."""
    best, problem, cores = steps.best, steps.best.problem, steps.cores
    effort = steps.budget.left.at_most(TUNING.steadying_each * problem.changes(best.grid)).share(0.5)
    if (
        (problem.flexible or problem.road_changes(best.grid))
        and not cores.compiling
        and Stage.SEARCH not in aim.without
    ):
        cooling = Cooling(problem, Goal.DAYS, best.grid, best.prices, steadying=True)
        steps.run_to_the_end(
            [partial(anneal, cooling, best.grid, (0.0, 1.0), cores.seed(), effort) for _ in range(cores.lanes)]
        )
    if problem.road_changes(best.grid):
        steps.run_to_the_end([partial(fewest_road_changes, problem, best.grid, cores.options.solver, effort)])


def _pursue(steps: Steps, aim: Aim) -> bool:
    """Cycles of search and polish towards the goal in hand. Returns whether the effort ran out."""
    best, vessels = steps.best, steps.best.problem.vessels
    steps.tend()
    while steps.cores.compiling and steps.go_on():
        before = best.score
        steps.tend()
        if not steps.busy_beside:
            _polish(steps, aim, steps.phase.left.at_most(TUNING.turn_s))
        if best.score == before:
            steps.wait_for_compiler()

    _search(steps, aim, steps.phase.left.share(TUNING.first_search_share).at_most(0.05 + vessels / 100), 0.3, legs=1)
    fruitless, longest = 0, 0.0
    while steps.go_on() and (fruitless < TUNING.fruitless_cycles or steps.busy_beside):
        before, cycle = best.score, steps.phase.left.at_most(_cycle_length(steps))
        legs = int(np.clip(cycle.amount / (0.5 + vessels / 80), 4, TUNING.most_legs))
        _search(steps, aim, cycle.share(1 - TUNING.polish_share), _first_heat(steps, cycle.amount, longest), legs)
        _polish(steps, aim, cycle if Stage.SEARCH in aim.without else cycle.share(TUNING.polish_share))
        fruitless, longest = fruitless + 1 if best.score == before else 0, max(longest, cycle.amount)
        steps.tend(wait=fruitless >= TUNING.fruitless_cycles)
    steps.end_goal()
    return not steps.settled() and fruitless < TUNING.fruitless_cycles


def _cycle_length(steps: Steps) -> float:
    return 0.3 + steps.best.problem.vessels**2 / 25


def _first_heat(steps: Steps, amount: float, longest: float) -> float:
    """How far down the cooling schedule a cycle starts, given the longest before it."""
    vessels = steps.best.problem.vessels
    if not longest and steps.goal == Goal.VALUE and vessels > TUNING.many_vessels:
        # Heat would undo the season model's plan, and leave too little time to find as good a one.
        return float(np.interp(amount / vessels, (0.1, 0.5, 1.0), (0.45, 0.3, 0.0)))
    return 0.6 if amount < longest / 2 else 0.0  # the little that is left after the last full cycle


def _search(steps: Steps, aim: Aim, effort: Effort, first: float, legs: int) -> None:
    """One annealing. In each leg the cores take different fisheries if they can, or else race from the one ahead."""
    best, budget, start = steps.best, Budget(effort), steps.best.grid
    cooling = Cooling(
        best.problem, steps.goal, start, best.guessed_prices if Stage.PRICES in aim.without else best.prices
    )
    for i, leg in enumerate(pairwise(np.linspace(first, 1.0, legs + 1).tolist())):
        steps.tend()
        if steps.settled() or steps.cores.compiling or Stage.SEARCH in aim.without:
            return
        share, lanes = (
            budget.left.share(1 / (legs - i)),
            deal(best.problem, start, steps.free_lanes, steps.cores.seed()),
        )
        coolings = [cooling.within(lane.problem) for lane in lanes] or [cooling] * steps.free_lanes
        found = steps.run([partial(anneal, own, start, leg, steps.cores.seed(), share) for own in coolings], share)
        budget.charge(share.amount)
        if lanes:
            best.offer(merged(start, lanes, [result.grid for result in found]))
            start = merged(start, lanes, [result.latest for result in found])
        else:
            ends = [(result.pay, result.latest) for result in found if result.latest is not None]
            start = max(ends, key=lambda end: end[0], default=(0.0, start))[1]


def _polish(steps: Steps, aim: Aim, effort: Effort) -> None:
    if Stage.POLISH in aim.without or steps.settled():
        return
    best, start, cores, effort = steps.best, steps.best.grid, steps.cores, steps.phase.left.at_most(effort.amount)
    lanes = deal(best.problem, start, steps.free_lanes, cores.seed())
    problems = [lane.problem for lane in lanes] or [best.problem] * steps.free_lanes
    polishes = [partial(polish, own, steps.goal, start, cores.seed(), cores.options.solver, effort) for own in problems]
    found = steps.run(polishes, effort)
    if lanes:
        best.offer(merged(start, lanes, [result.grid for result in found]))


def improve_parts(cores: Cores, parts: BestOfParts, effort: Effort, aim: Aim) -> None:
    """The smallest part goes first, and what it leaves unspent goes to the larger ones."""
    budget, waiting = Budget(effort), sum(best.problem.vessels for best in parts.bests)
    for best in parts.bests:
        if cores.clock.stopped():
            break
        steps = Steps(cores, best, budget.left.share(best.problem.vessels / waiting), aim.enough)
        parts.ran_out |= _improve_part(steps, aim)
        steps.call_off()
        budget.charge(steps.budget.spent)
        waiting -= best.problem.vessels
