"""Turns DataFrames into grids, so that they pass the same checks as a workbook."""

from collections.abc import Mapping
from datetime import date, time, timedelta
from functools import cache, partial
from numbers import Real
from typing import TYPE_CHECKING, Any

from ...language import msg
from ..faults import Refusal
from .grid import Book, FrameLabels, Grid, Value

if TYPE_CHECKING:
    from pandas import DataFrame


def frames_book(frames: "Mapping[str, DataFrame]") -> Book:
    """Make a book with a sheet for each frame."""
    return {str(name): cache(partial(_grid, str(name), frame)) for name, frame in frames.items()}


def _value(value: Any) -> Value:
    if type(value).__module__ == "numpy":
        value = value.item()
    if isinstance(value, bool | date | time | timedelta):
        return value
    return float(value) if isinstance(value, Real) else str(value)


def _grid(name: str, frame: "DataFrame") -> Grid:
    """Lay a frame out as a sheet. A named index counts as a column, as after ``set_index`` or ``pivot_table``."""
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise Refusal(msg("This is not a DataFrame."), msg("Give a DataFrame for each table."))
    index = frame.index
    header_rows = frame.columns.nlevels
    named_levels = [level for level in index.names if level is not None and level not in frame.columns]
    if named_levels:
        frame = frame.reset_index(named_levels)

    grid = Grid(name)
    grid.check_extent(len(frame) + header_rows, frame.shape[1], 0)
    grid.labels = FrameLabels(
        rows=dict(enumerate(map(str, index), header_rows + 1)),
        columns=dict(enumerate(map(str, frame.columns), 1)),
    )
    for level in range(header_rows):
        for column, head in enumerate(frame.columns.get_level_values(level), 1):
            grid.add(level + 1, column, _value(head))
    blanks_as_none = frame.astype(object).where(frame.notna(), None)
    for row, values in enumerate(blanks_as_none.itertuples(index=False), header_rows + 1):
        for column, value in enumerate(values, 1):
            if value is not None:
                grid.add(row, column, _value(value))
    return grid
