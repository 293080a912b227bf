"""How far a run of a method is to go."""

from dataclasses import dataclass
from enum import StrEnum

from ...model.problem import Goal
from ...model.result import Stage
from ..milp.constraints import Constraints


class LeftOut(StrEnum):
    """The parts of the default method that the benchmark leaves out, one at a time, to see what each adds."""

    SEASON = "season"
    PRICES = "prices"
    ROADS = "roads"
    SEARCH = "search"
    REBUILDING = "rebuilding"
    FEWER_CHANGES = "fewer_changes"


@dataclass(frozen=True, kw_only=True)
class Aim:
    last_goal: Goal = Goal.DAYS
    """The goals after this one are left as they fall."""
    stop_at: float | None = None
    """The run ends once the value is known to reach this, or known not to. It is for a problem of one part."""
    appraise: bool = False
    """The run also estimates what a vessel-day, a tonne of quota and a road are worth."""
    left_out: frozenset[LeftOut] = frozenset()
    gap: float = 0.0
    """A goal is done within this share of its bound, if that comes before the gap in the options."""
    start_stage: Stage | None = None
    """The start was made for this run, by that stage. It is None for a start that an earlier run has given."""
    from_scratch: bool = False
    """``milp-only`` makes its own first plan, and keeps the start only in case that stays the better."""
    constraints: Constraints | None = None
