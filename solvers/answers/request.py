"""What can be asked of the solvers, and the problem that each request stands for."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ...model.problem import Goal, Problem
from ..encoding.indices import QuotaKey
from .draft import Draft


@dataclass(frozen=True)
class Request:
    """Start from this plan, and improve it on these terms. Whatever is left out is as the case has it."""

    start: Draft
    """It must keep the terms below."""
    held: Collection[str] = ()
    """These vessels keep the days that they have in ``start``."""
    most_vessels: int | None = None
    """At most so many vessels sail."""
    pooled: Mapping[QuotaKey, float] = field(default_factory=dict)
    """This share of each of these quotas may go to another owner in its fishery."""
    floors_t: Mapping[QuotaKey, float] | None = None
    """These floors, on the days that are not history, stand in place of all the case's."""
    free_road_changes: bool = False
    """A road change need gain nothing."""
    last_goal: Goal = Goal.DAYS
    """The goals after this one are left as they fall."""
    stop_at: float | None = None
    """The work ends once the year's value is known to reach this, or known not to, and no sooner."""


def problem_of(request: Request) -> Problem:
    encoding = request.start.encoding
    problem = encoding.problem
    if request.pooled:
        shares = np.array([request.pooled.get(key, 0.0) for key in encoding.quotas])
        problem = problem.with_quotas(keep_t=problem.quotas.cap_t * (1 - shares))
    if request.floors_t is not None:
        problem = problem.with_quotas(floor_t=np.array([request.floors_t.get(key, 0.0) for key in encoding.quotas]))
    if request.free_road_changes:
        problem = problem.with_free_road_changes()
    if request.most_vessels is not None:
        problem = replace(problem, most_vessels=request.most_vessels)
    if request.held:
        is_free = np.array([vessel not in request.held for vessel in encoding.vessels])
        problem = problem.holding(request.start.grid, is_free[:, None].repeat(problem.fishery_count, axis=1))
    return problem
