"""How much a step may spend: seconds on the clock or, for runs that must repeat exactly, counted work."""

import time
from dataclasses import dataclass, replace
from typing import NamedTuple

MOVES_PER_UNIT = 1_500_000
"""The search makes this many moves for one unit of counted work."""
STEP_ROWS_PER_UNIT = 30_000
"""A MILP's work is its solver's steps, such as nodes and rounds of cuts, times its rows. This much is one unit."""
NEGLIGIBLE_GAP = 1e-4
"""A gap of this share is not worth more time, for the last bound of a large fleet and for a sparing effort."""
LEAST_GAIN_A_SECOND = 3e-4
"""A sparing effort ends once a second gains less than this share of the value."""


@dataclass(frozen=True)
class Effort:
    amount: float
    counted: bool = False
    """The amount is in units of counted work, and not in seconds."""
    sparing: bool = False
    """The amount is only the most, and the work ends once more no longer pays."""

    def share(self, part: float) -> "Effort":
        return replace(self, amount=self.amount * part)

    def at_most(self, amount: float) -> "Effort":
        return replace(self, amount=min(self.amount, amount))


class Budget:
    """An effort that is being spent. Seconds pass by themselves, and counted work only when it is charged."""

    def __init__(self, effort: Effort) -> None:
        self.effort = effort
        self._started = time.monotonic()
        self._charged = 0.0

    @property
    def spent(self) -> float:
        return self._charged if self.effort.counted else time.monotonic() - self._started

    @property
    def left(self) -> Effort:
        return replace(self.effort, amount=max(0.0, self.effort.amount - self.spent))

    def charge(self, amount: float) -> None:
        self._charged += amount


class _Reading(NamedTuple):
    time_s: float
    figure: float


class Pace:
    """Watches a figure that should rise by at least so much a second."""

    def __init__(self, patience_s: float, least_a_second: float) -> None:
        self._patience_s = patience_s
        self._least_a_second = least_a_second
        self._readings: list[_Reading] = []

    def has_stalled(self, figure: float) -> bool:
        """Note the figure, and say whether it has risen too slowly over the last ``patience_s`` or more."""
        now = time.monotonic()
        self._readings.append(_Reading(now, figure))
        for earlier in reversed(self._readings):
            elapsed_s = now - earlier.time_s
            if elapsed_s >= self._patience_s:
                return figure - earlier.figure < self._least_a_second * elapsed_s
        return False
