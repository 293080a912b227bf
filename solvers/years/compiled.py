"""Numba compiles the best path here. It gives the same figures to the last bit, so it may take over at any moment.

The dynamic programme is compiled as it stands. Only the operations of ``rows.py`` are written again, as loops.
"""

from collections.abc import Callable
from typing import Any

from numba.extending import overload

from ...model.calendar import fit
from ..runtime.compiler import OPTIONS, callable_when_compiled, entry_point
from . import path, rows, voyage_trace, voyages

_Operation = Callable[..., None]


def _compiled_in_place_of(operation: _Operation) -> Callable[[_Operation], _Operation]:
    """Have compiled code run the decorated loop wherever it calls ``operation``."""

    def register(loop: _Operation) -> _Operation:
        overload(operation, jit_options=OPTIONS, strict=False)(lambda *_argument_types: loop)
        return loop

    return register


@_compiled_in_place_of(rows.add)
def _add(row: Any, gains: Any) -> None:
    for day in range(len(row)):
        row[day] += gains[day]


@_compiled_in_place_of(rows.add_number)
def _add_number(row: Any, gain: float) -> None:
    for day in range(len(row)):
        row[day] += gain


@_compiled_in_place_of(rows.raise_to)
def _raise_to(row: Any, other: Any) -> None:
    for day in range(len(row)):
        row[day] = other[day] if other[day] > row[day] else row[day]


@_compiled_in_place_of(rows.raise_to_sum)
def _raise_to_sum(row: Any, first: Any, second: Any) -> None:
    for day in range(len(row)):
        gain = first[day] + second[day]
        row[day] = gain if gain > row[day] else row[day]


@_compiled_in_place_of(rows.lower_to_sum)
def _lower_to_sum(row: Any, first: Any, second: Any) -> None:
    for day in range(len(row)):
        gain = first[day] + second[day]
        row[day] = gain if gain < row[day] else row[day]


@_compiled_in_place_of(rows.raise_from_days)
def _raise_from_days(row: Any, days: Any, gains: Any) -> None:
    for i in range(len(days)):
        if days[i] < len(row):
            row[days[i]] = max(row[days[i]], gains[i])
    for day in range(1, len(row)):
        row[day] = max(row[day], row[day - 1])


callable_when_compiled(fit, voyages, voyage_trace, path)

best_path = entry_point(path.best_path)
