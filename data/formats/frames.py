"""DataFrames as grids, so that they pass the same checks as a workbook."""

from collections.abc import Mapping
from datetime import date, time, timedelta
from functools import cache, partial
from numbers import Real
from typing import TYPE_CHECKING, Any

from ...language import msg
from ..faults import Refusal
from .grid import Book, Grid, Value

if TYPE_CHECKING:
    from pandas import DataFrame


def frames_book(frames: "Mapping[str, DataFrame]") -> Book:
    return {str(name): cache(partial(_grid, str(name), frame)) for name, frame in frames.items()}


def _value(value: Any) -> Value:
    value = value.item() if type(value).__module__ == "numpy" else value
    if isinstance(value, bool | date | time | timedelta):
        return value
    return float(value) if isinstance(value, Real) else str(value)


def _grid(name: str, frame: "DataFrame") -> Grid:
    """An index that has a name counts as a column, as after ``set_index`` or ``pivot_table``."""
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise Refusal(msg("This is not a DataFrame."), msg("Give a DataFrame for each table."))
    index, top = frame.index, frame.columns.nlevels
    named = [level for level in index.names if level is not None and level not in frame.columns]
    frame = frame.reset_index(named) if named else frame
    grid = Grid(name)
    grid.check_extent(len(frame) + top, frame.shape[1], 0)
    grid.labels = dict(enumerate(map(str, index), top + 1)), dict(enumerate(map(str, frame.columns), 1))
    for row in range(top):
        for column, head in enumerate(frame.columns.get_level_values(row), 1):
            grid.add(row + 1, column, _value(head))
    for row, values in enumerate(frame.astype(object).where(frame.notna(), None).itertuples(index=False), top + 1):
        for column, value in enumerate(values, 1):
            grid.add(row, column, None if value is None else _value(value))
    return grid
