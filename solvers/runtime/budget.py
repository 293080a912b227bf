"""How much a step may spend: seconds on the clock or, for runs that must repeat exactly, counted work."""

import time
from dataclasses import dataclass, replace

MOVES_PER_UNIT = 1_500_000
STEP_ROWS_PER_UNIT = 30_000
"""Steps of the MILP solver, such as nodes and rounds of cuts, times the rows of the model."""
NEGLIGIBLE_GAP = 1e-4
"""A gap of this share is not worth more time, for the last bound of a large fleet and for a sparing effort."""
LEAST_GAIN_A_SECOND = 3e-4
"""A sparing effort ends once a second gains less than this share of the value."""


@dataclass(frozen=True)
class Effort:
    amount: float
    counted: bool = False
    sparing: bool = False
    """It is the most, and the work ends once more no longer pays."""

    def share(self, part: float) -> "Effort":
        return replace(self, amount=self.amount * part)

    def at_most(self, amount: float) -> "Effort":
        return replace(self, amount=min(self.amount, amount))


class Budget:
    """An effort being spent. Counted work passes only when it is charged."""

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

    def take(self, part: float) -> "Budget":
        """A share of what is left, as a budget of its own."""
        effort = self.left.share(part)
        self.charge(effort.amount)
        return Budget(effort)

    def charge(self, amount: float) -> None:
        self._charged += amount


class Pace:
    """Watches a figure that should rise."""

    def __init__(self, patience_s: float, least_a_second: float) -> None:
        self._patience_s, self._least_a_second = patience_s, least_a_second
        self._seen: list[tuple[float, float]] = []

    def has_stalled(self, figure: float) -> bool:
        """Whether it has risen too slowly since it was last seen that long ago."""
        self._seen.append((now := time.monotonic(), figure))
        earlier = next((seen for seen in reversed(self._seen) if now - seen[0] >= self._patience_s), None)
        return earlier is not None and figure - earlier[1] < self._least_a_second * (now - earlier[0])
