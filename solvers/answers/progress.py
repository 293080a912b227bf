"""Tells a watcher how a solve is getting on."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from ...model.case import Case
from ...model.problem import Goal
from ...model.result import Result
from ...model.rules.replay import replay
from ..encoding import Encoding
from ..method.best_of_parts import BestOfParts
from ..runtime.cores import Cores
from .draft import Draft

_FIRST_REPLAY_S = 2.0
_LEAST_PAUSE_S = 0.5
_PAUSE_IN_REPLAYS = 25
"""A replay takes a core from the search, so the pause after one is this many times as long as it was."""
_LOADING_S = 4.0
"""A search that is not ready by then is being compiled."""


@dataclass(frozen=True)
class Progress:
    """The best plan so far, replayed."""

    catch_t: float
    ground_days: int
    bound_t: float | None
    seconds_left: float
    compiling: bool = False
    """The search is being compiled, as it is once after an install."""
    margin: float | None = None
    """This and its bound are given when the plan is made for profit."""
    bound_margin: float | None = None

    @property
    def value(self) -> float:
        """Give what the plan is made for: its catch or its margin."""
        return self.catch_t if self.margin is None else self.margin

    @property
    def bound(self) -> float | None:
        return self.bound_t if self.margin is None else self.bound_margin


Watcher = Callable[[Progress], None]


def is_compiling(cores: Cores) -> bool:
    return cores.compiling and not cores.lacks_search and cores.clock.spent_s > _LOADING_S


class ProgressTeller:
    def __init__(self, watcher: Watcher | None, cores: Cores, encoding: Encoding) -> None:
        self._watcher = watcher
        self._cores = cores
        self._encoding = encoding
        self._replay = encoding.so_far
        self._replay_due = 0.0

    def start_from(self, result: Result) -> None:
        self._replay = result.replay
        self._replay_due = time.monotonic() + _FIRST_REPLAY_S

    def tell(self, parts: BestOfParts, case_of: Callable[[Draft], Case] | None = None) -> None:
        """``case_of`` gives the case to replay a draft on, where that depends on the draft."""
        if self._watcher is None:
            return
        encoding = self._encoding
        started = time.monotonic()
        if started >= self._replay_due:
            draft = Draft(encoding, parts.problem, parts.grid)
            self._replay = replay(case_of(draft) if case_of else encoding.case, draft.plan)
            self._replay_due = started + max(_LEAST_PAUSE_S, _PAUSE_IN_REPLAYS * (time.monotonic() - started))
        bound = encoding.year_value(parts.bound(Goal.VALUE, any_dates=True))
        best = self._replay
        progress = Progress(best.catch_t, best.ground_days, bound, self._cores.clock.left_s, is_compiling(self._cores))
        if encoding.for_profit:
            progress = replace(progress, bound_t=None, margin=best.margin, bound_margin=bound)
        self._watcher(progress)
