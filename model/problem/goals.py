"""What makes one plan better than another."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from ..rules.replay import TOLERANCE_T


class Goal(IntEnum):
    """The goals in their order: a later one counts only between plans that tie on those before it."""

    FLOORS = 0
    VALUE = 1
    TRANSFERS = 2
    DAYS = 3


class Score(NamedTuple):
    """One figure for each goal, so that a ``Goal`` indexes it. More is always better."""

    floors_t: float
    """The tonnes caught within the floors."""
    value: float
    """The catch, or the margin when there are prices and costs, less what the road changes are charged."""
    transfers: float
    """Minus the tonnes of catch that need another owner's quota."""
    days: float
    """Minus the ground days, or with flexible voyages minus the days at sea."""


def beats(score: Sequence[float], other: Sequence[float]) -> bool:
    """Say whether the score is the higher on the first figure in which the two differ by more than rounding."""
    for figure, other_figure in zip(score, other, strict=True):
        if abs(figure - other_figure) > TOLERANCE_T:
            return figure > other_figure
    return False
