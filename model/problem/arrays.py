"""The kinds of array that a problem and its plans are made of."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[Any]
Flags = NDArray[np.bool_]
Grid = NDArray[np.int16]

AWAY = -1
"""A grid holds this on the days when a vessel is on no road."""


def sailing_vessels(grid: Grid) -> Flags:
    """Say for each vessel whether it fishes on any day."""
    return np.asarray((grid != AWAY).any(axis=1))


def spans(flags: Flags) -> Iterator[tuple[int, int]]:
    """Give the start and the end of each run of true values."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return zip(edges[::2], edges[1::2], strict=True)
