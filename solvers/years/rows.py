"""The best path is made of these operations on whole rows of days. Each changes its first argument in place.

``compiled.py`` has each again as a loop, since compiled code may not allocate.
"""

import numpy as np

from ...model.problem import Floats, Ints


def add(row: Floats, gains: Floats) -> None:
    np.add(row, gains, out=row)


def add_number(row: Floats, gain: float) -> None:
    np.add(row, gain, out=row)


def raise_to(row: Floats, other: Floats) -> None:
    """Keep the greater of the two rows on each day."""
    np.maximum(row, other, out=row)


def raise_to_sum(row: Floats, first: Floats, second: Floats) -> None:
    """Keep the greater of ``row`` and ``first + second`` on each day."""
    np.maximum(row, first + second, out=row)


def lower_to_sum(row: Floats, first: Floats, second: Floats) -> None:
    """Keep the lesser of ``row`` and ``first + second`` on each day."""
    np.minimum(row, first + second, out=row)


def raise_from_days(row: Floats, days: Ints, gains: Floats) -> None:
    """Raise the row to ``gains[i]`` on ``days[i]``, and then each day to the best of the days before it."""
    is_in_row = days < len(row)
    np.maximum.at(row, days[is_in_row], gains[is_in_row])
    np.maximum.accumulate(row, out=row)
