"""The operations on whole rows of days that the sweep is made of. ``compiled.py`` has each again as a loop."""

import numpy as np

from ...model.problem import Floats, Ints


def add(row: Floats, gain: Floats) -> None:
    np.add(row, gain, out=row)


def add_number(row: Floats, gain: float) -> None:
    np.add(row, gain, out=row)


def lift(row: Floats, other: Floats) -> None:
    np.maximum(row, other, out=row)


def lift_by_sum(row: Floats, one: Floats, other: Floats) -> None:
    np.maximum(row, one + other, out=row)


def lower_by_sum(row: Floats, one: Floats, other: Floats) -> None:
    np.minimum(row, one + other, out=row)


def lift_from(row: Floats, days: Ints, values: Floats) -> None:
    """Each value holds from its day on."""
    np.maximum.at(row, days[days < len(row)], values[days < len(row)])
    np.maximum.accumulate(row, out=row)
