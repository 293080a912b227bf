"""What a method has proven about the plan that it returns."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from ...model.problem import Floats, Goal, Grid
from ...model.result import Status
from .best_of_parts import BestOfParts


@dataclass(frozen=True)
class Proof:
    status: Status
    bound: float | None = None
    """No plan of any dates that meets the floors as well as this one has a higher value."""
    bound_as_asked: float | None = None
    """The same, but only on plans of whole months if those were asked for."""
    unconditional_bound: float | None = None
    """No plan at all has a higher value."""
    bound_days: int | None = None
    """No plan that does as well on the earlier goals takes fewer days."""
    best_on_whole_months: bool = False
    reach_t: Callable[[Grid], Floats] | None = None
    """It gives for each quota the most that is within reach of a plan; see ``BestSoFar.reach_t``."""

    def converted(self, convert: Callable[[float], float]) -> "Proof":
        """Put the bounds on the value into another unit."""

        def if_known(bound: float | None) -> float | None:
            return None if bound is None else convert(bound)

        return replace(
            self,
            bound=if_known(self.bound),
            bound_as_asked=if_known(self.bound_as_asked),
            unconditional_bound=if_known(self.unconditional_bound),
        )

    def for_another_plan(self, status: Status) -> "Proof":
        """Keep the bounds on the value, and drop what speaks of this plan's days."""
        return replace(self, status=status, bound_days=None, best_on_whole_months=False)

    def regardless_of_floors(self) -> "Proof":
        """Keep only what also holds for the plans that miss the floors."""
        status = Status.GAP if self.status == Status.OPTIMAL else self.status
        return replace(self.for_another_plan(status), bound=self.unconditional_bound, reach_t=None)


def _value_bound(parts: BestOfParts, *, any_dates: bool) -> float:
    if parts.is_proven(Goal.FLOORS, any_dates=any_dates):
        return parts.bound(Goal.VALUE, any_dates=any_dates)
    # A plan could meet the floors as well by doing better in one part and worse in another.
    return parts.unconditional_bound()


def proof_of(parts: BestOfParts, stopped_because: Status | None) -> Proof:
    best_on_whole_months = parts.problem.whole_months and parts.is_proven(Goal.DAYS, any_dates=False)
    if parts.is_proven(Goal.DAYS, any_dates=True):
        status = Status.OPTIMAL
    elif best_on_whole_months:
        status = Status.GAP
    elif stopped_because:
        status = stopped_because
    elif any(best.ran_out_of_effort for best in parts.bests):
        status = Status.TIME_LIMIT
    else:
        status = Status.GAP
    fewest_days = 0
    if parts.is_proven(Goal.TRANSFERS, any_dates=True):
        fewest_days = int(-parts.bound(Goal.DAYS, any_dates=True))
    return Proof(
        status=status,
        bound=_value_bound(parts, any_dates=True),
        bound_as_asked=_value_bound(parts, any_dates=False),
        unconditional_bound=parts.unconditional_bound(),
        bound_days=fewest_days or None,
        best_on_whole_months=best_on_whole_months,
        reach_t=parts.reach_t,
    )
