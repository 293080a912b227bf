"""How much a step may spend: seconds on the clock or, for runs that must repeat exactly, counted work."""

import time
from dataclasses import dataclass, replace

MOVES_PER_UNIT = 1_500_000
NODES_PER_UNIT = 20


@dataclass(frozen=True)
class Effort:
    amount: float
    counted: bool = False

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

    def charge(self, amount: float) -> None:
        self._charged += amount
