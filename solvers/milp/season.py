"""The steps that solve the season model: bounds, prices, and a first plan from its mix of years."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from ...model.problem import Goal, Grid, Problem
from ..runtime.budget import Effort
from ..runtime.step_result import Appraisal, StepResult
from ..runtime.workers import Report
from ..years.best import SMALL_PROBLEM, load_compiled_path
from .rounding import rounded_plan
from .season_bounds import SeasonBounds, new_season

if TYPE_CHECKING:
    from .columns import ColumnGeneration

Appraiser = Callable[["ColumnGeneration", Effort, Callable[[], bool]], Appraisal]
"""Estimates from the solved season model what a vessel-day, a tonne of quota and a road are worth."""

_FIRST_PLAN_SHARE = 0.4
"""The season LP gets this share of the effort to come near enough for prices and a first plan."""
_FIRST_PLAN_GAP = 0.003
"""This is near enough."""
_FINISHING_SHARE = 0.25
"""It then gets this share to finish the bounds, beside the search."""
_WORTH_SHARE = 0.03
"""The estimates of what one more road is worth get this share, or half of it if the effort is sparing."""
_COMPILING_EFFORT = 15.0
"""With less effort than this, the season LP does not wait for the best path to be compiled."""


def plan_season(
    problem: Problem,
    start: Grid,
    effort: Effort,
    *,
    appraise: Appraiser | None = None,
    with_plan: bool = True,
    report: Report,
) -> StepResult:
    """Report prices and a plan as soon as there are any, and then go on to finish the bounds."""

    def wanted() -> bool:
        return report(None)

    if problem.size > SMALL_PROBLEM:
        load_compiled_path(problem, compiling=effort.amount >= _COMPILING_EFFORT)
    bounds = SeasonBounds(problem, start, effort, report)
    season = bounds.season
    result = bounds.result

    # A rough plan, from years without dates.
    bounds.allow(_FIRST_PLAN_SHARE)
    presence = bounds.solve_dateless()
    if presence is not None and with_plan and not effort.counted:
        result.grid = result.rough_plan = rounded_plan(problem, season, presence, wanted)
        bounds.report_result()

    # Column generation, until it is near enough for a plan.
    _solve_roughly(bounds)
    # Where any prices fill the quotas, it is those for the fewest days that make a plan.
    finishes_first = bounds.lands_every_cap
    if finishes_first:
        _finish_bounds(bounds, effort, appraise)
    bounds.report_result()
    if not wanted():
        return result

    # A plan, from the mix of true years.
    grid = rounded_plan(problem, season, season.presence(), wanted) if with_plan else None
    result.season_plan = start if grid is None else grid
    if grid is not None:
        result.grid = grid
    bounds.report_result()

    # The rest of the bounds, while the search works on that plan.
    bounds.allow(_FINISHING_SHARE)
    if not finishes_first:
        _finish_bounds(bounds, effort, appraise)
    bounds.bound_days_quota_by_quota()
    result.prices = bounds.prices
    return result


def _solve_roughly(bounds: SeasonBounds) -> None:
    """Solve for any floors, and then for the value until it is near enough for a plan."""
    if Goal.FLOORS in bounds.problem.goals:
        bounds.solve(Goal.VALUE, _FIRST_PLAN_GAP / 30)  # for a bound that holds whatever the floors
        bounds.solve(Goal.FLOORS)
    bounds.solve(Goal.VALUE, _FIRST_PLAN_GAP)


def _finish_bounds(bounds: SeasonBounds, effort: Effort, appraise: Appraiser | None) -> None:
    """Solve for the value to the end, estimate the worth of more at its duals, and solve for the later goals."""
    bounds.finish_value()
    bounds.report_result()
    if appraise is not None:
        share = _WORTH_SHARE / 2 if effort.sparing else _WORTH_SHARE
        bounds.result.appraisal = appraise(bounds.season, effort.share(share), bounds.wanted)
        bounds.report_result()
    bounds.solve_later_goals()


def bound_season(problem: Problem, start: Grid, effort: Effort, *, report: Report) -> StepResult:
    """Give the bounds and the prices, without making a plan."""
    return plan_season(problem, start, effort, with_plan=False, report=report)


def bound_value(problem: Problem, start: Grid, enough: float, *, report: Report) -> float:
    """Bound the value, but only until it is known on which side of ``enough`` the LP's optimum lies."""
    season = new_season(problem, start)
    season.aim_at(Goal.VALUE, {})
    if season.bound < enough:
        return season.bound
    for value in season.rounds(lambda: report(None)):
        if value >= enough or season.bound < enough:
            break
    return season.bound
