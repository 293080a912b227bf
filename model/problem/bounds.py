"""What is proven about a problem."""

import math
from typing import NamedTuple

from .arrays import Floats
from .goals import Goal, Score

PROOF_T = 1e-3
"""A plan within a kilogram of its bound is proven."""
UNCONDITIONAL = Score(-math.inf, -math.inf, -math.inf, -math.inf)
"""Every plan does at least this well, so a bound that is given it holds for all of them."""


class Bound(NamedTuple):
    """No plan that does as well as ``given`` on the earlier goals scores more than ``value`` on this one."""

    goal: Goal
    value: float
    given: Score
    any_dates: bool = False
    """The bound holds for stints of any dates, even where the problem asks for whole months."""


class Reach(NamedTuple):
    """Bounds on the margin when each tonne of one quota earns a premium. They tell how much of that quota can pay."""

    quota: int
    floors_t: float
    """The bounds hold for the plans that catch this much within the floors."""
    premiums: Floats
    bounds: Floats
    """There is one for each premium."""

    def most_t(self, value: float) -> float:
        """Bound the quota's catch in any plan that has this value or more."""
        return float(((self.bounds - value) / self.premiums).min())


def solver_gap(goal: Goal) -> float:
    """Say how near its bound a MILP must come to prove the goal. Days are whole numbers, so under one is enough."""
    return 0.99 if goal == Goal.DAYS else PROOF_T / 2
