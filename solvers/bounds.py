"""What the steps of the pipeline hand back."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ..model.problem import Floats, Goal, Grid, Score

PROOF_T = 1e-3
"""A plan within a kilogram of its bound is proven."""


class Bound(NamedTuple):
    """No plan that does as well as ``given`` on the earlier goals scores more than ``value`` on this one."""

    goal: Goal
    value: float
    given: Score
    any_dates: bool = False
    """It holds for stints of any dates, even where the problem asks for whole months."""


class Prices(NamedTuple):
    """[quota] what the season LP pays for one more tonne hauled."""

    value: Floats
    days: Floats


class Appraisal(NamedTuple):
    """The tonnes that one more would add."""

    day_t: Floats
    """[vessel, zone]"""
    cap_t: Floats
    """[quota]"""
    road_t: Floats
    """[zone]; NaN where time ran out."""


@dataclass
class Findings:
    grid: Grid | None = None
    """The best plan that the step saw."""
    bounds: list[Bound] = field(default_factory=list)
    prices: Prices | None = None
    latest: Grid | None = None
    """Where the search stands, to go on from."""
    pay: float = 0.0
    """What the search pays for ``latest``."""


def solver_gap(goal: Goal) -> float:
    """How near its bound a MILP must come to prove the goal."""
    return 0.99 if goal == Goal.DAYS else PROOF_T / 2
