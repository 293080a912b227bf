"""What is proven about a problem."""

import math
from typing import NamedTuple

from ..model.problem import Floats, Goal, Score

PROOF_T = 1e-3
"""A plan within a kilogram of its bound is proven."""
UNCONDITIONAL: Score = (-math.inf,) * len(Goal)


class Bound(NamedTuple):
    """No plan that does as well as ``given`` on the earlier goals scores more than ``value`` on this one."""

    goal: Goal
    value: float
    given: Score
    any_dates: bool = False
    """It holds for stints of any dates, even where the problem asks for whole months."""


class Reach(NamedTuple):
    """Bounds on the margin plus a little for each tonne of one quota. They tell how much of it can pay."""

    quota: int
    floors_t: float
    """They hold for plans with this much within the floors."""
    extras: Floats
    values: Floats
    """[extra]"""

    def most_t(self, value: float) -> float:
        """In any plan with that value or more."""
        return float(((self.values - value) / self.extras).min())


def solver_gap(goal: Goal) -> float:
    """How near its bound a MILP must come to prove the goal."""
    return 0.99 if goal == Goal.DAYS else PROOF_T / 2
