"""What the search pays for a plan: its true score, weighted goal by goal, plus a steering term for each quota.

The steering is no part of any goal. It only reshapes the kink at a cap, which would trap the search. ``cooling.py``
sets the weights and the steering. The kernel calls these functions compiled, and Python calls them as they are.
"""

from typing import Any

from .state import SCORE_SIZE

_DRIFT_T = 1e-7
"""A running total may gather this much rounding."""


def weighted(run: Any, score: Any) -> float:
    """Give the pay for a score, or for a change of score."""
    pay = 0.0
    for figure in range(SCORE_SIZE):
        pay += run["weight"][figure] * score[figure]
    return pay


def steering(quota: Any, hauled_t: float) -> float:
    """Give the pay on top of a quota's true value. It changes with the haul only near the cap."""
    past_cap_t = hauled_t - quota["cap_t"]
    if past_cap_t >= -_DRIFT_T:
        return quota["steering_when_full"] + quota["steering_over_cap"] * min(past_cap_t, quota["near_cap_t"])
    return quota["steering_under_cap"] * max(past_cap_t, -quota["near_cap_t"])
