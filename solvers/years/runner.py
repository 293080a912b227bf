"""Run the best path in plain NumPy at first, and compiled once that is worth loading."""

import math
import time
from collections.abc import Callable
from contextlib import nullcontext, suppress
from typing import NamedTuple

from ...model.calendar.tables import Calendar
from ...model.problem import Grid
from . import path
from .path_tables import Gains, Tables

_LOADING_S = 0.3
"""Loading the compiled path from Numba's cache takes about this long."""


class PathArguments(NamedTuple):
    """What ``best_path`` takes, plain or compiled."""

    calendar: Calendar
    gains: Gains
    tables: Tables
    row: Grid
    """It is empty, and the best year is written into it."""


class PathRunner:
    """Runs the plain path until that has taken as long as loading the compiled one would.

    It never waits for the compiler, so a first plan is quick, and a machine on which Numba cannot load gets one too.
    """

    def __init__(self) -> None:
        self._compiled_path: Callable[..., float] | None = None
        self._spent_s = 0.0

    @property
    def is_loaded(self) -> bool:
        return self._compiled_path is not None

    def load(self, arguments: PathArguments, *, compiling: bool) -> None:
        """Try to load the compiled path, by calling it once. Without ``compiling`` it must be in the cache."""
        try:
            from ..runtime.compiler import NotCachedError, from_cache_only
            from .compiled import best_path
        except (ImportError, OSError):
            self._spent_s = -math.inf  # so that it is not tried again
            return
        restriction = nullcontext() if compiling else from_cache_only()
        with suppress(NotCachedError, OSError), restriction:
            best_path(*arguments)
            self._compiled_path = best_path

    def run(self, arguments: PathArguments) -> float:
        """Write the best year into ``arguments.row``, and give its gain."""
        if not self.is_loaded and self._spent_s > _LOADING_S:
            self._spent_s = 0.0
            self.load(arguments, compiling=False)
        best_path = self._compiled_path or path.best_path
        started = time.monotonic()
        gain = best_path(*arguments)
        self._spent_s += time.monotonic() - started
        return float(gain)
