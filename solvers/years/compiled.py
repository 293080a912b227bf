"""The sweep, compiled by Numba. It gives the same figures to the last bit, so it may take over at any moment."""

from typing import Any

from numba.extending import overload

from ..runtime.compiler import OPTIONS, callable_when_compiled, entry_point
from . import path, rows, voyages


def _add(row: Any, gain: Any) -> None:
    for day in range(len(row)):
        row[day] += gain[day]


def _add_number(row: Any, gain: float) -> None:
    for day in range(len(row)):
        row[day] += gain


def _lift(row: Any, other: Any) -> None:
    for day in range(len(row)):
        row[day] = other[day] if other[day] > row[day] else row[day]


def _lift_by_sum(row: Any, one: Any, other: Any) -> None:
    for day in range(len(row)):
        gain = one[day] + other[day]
        row[day] = gain if gain > row[day] else row[day]


def _lower_by_sum(row: Any, one: Any, other: Any) -> None:
    for day in range(len(row)):
        gain = one[day] + other[day]
        row[day] = gain if gain < row[day] else row[day]


def _lift_from(row: Any, days: Any, values: Any) -> None:
    for i in range(len(days)):
        if days[i] < len(row):
            row[days[i]] = max(row[days[i]], values[i])
    for day in range(1, len(row)):
        row[day] = max(row[day], row[day - 1])


def _stands_for(function: Any, loop: Any) -> None:
    overload(function, jit_options=OPTIONS, strict=False)(lambda *_arguments: loop)


_stands_for(rows.add, _add)
_stands_for(rows.add_number, _add_number)
_stands_for(rows.lift, _lift)
_stands_for(rows.lift_by_sum, _lift_by_sum)
_stands_for(rows.lower_by_sum, _lower_by_sum)
_stands_for(rows.lift_from, _lift_from)
callable_when_compiled(voyages, path)

best_path = entry_point(path.best_path)
