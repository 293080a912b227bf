"""Gives a case as a dict of DataFrames, with the English names of the workbook's sheets and columns."""

from typing import TYPE_CHECKING

from ...language import speaking
from ...model.case import Case
from .. import schema
from ..tables.declaration import Column, Table
from ..tables.values import Date, Number
from .records import Record, as_written, to_records

if TYPE_CHECKING:
    from pandas import DataFrame, Series


def to_frames(case: Case) -> "dict[str, DataFrame]":
    """Return every table, also those without rows. The case's name and language are in the ``attrs`` of Settings."""
    frames = {}
    with speaking("en"):
        records = to_records(case)
        for table in schema.CASE_TABLES:
            if table is schema.SETTINGS:
                frames[table.name] = _settings_frame(records[table])
            else:
                frames[table.name] = _table_frame(table, records[table])
    frames[schema.SETTINGS.name].attrs = {"name": case.name, "language": case.language}
    return frames


def _settings_frame(records: list[Record]) -> "DataFrame":
    import pandas as pd

    names = [record["setting"] for record in records]
    values = [
        as_written(setting, record["value"]) for setting, record in zip(schema.SETTING_ROWS, records, strict=True)
    ]
    return pd.DataFrame({"setting": names, "value": pd.Series(values, dtype=object)})


def _table_frame(table: Table, records: list[Record]) -> "DataFrame":
    import pandas as pd

    cells = {}
    for column in table.columns:
        cells[column.name] = [as_written(column, record.get(column.name)) for record in records]
    frame = pd.DataFrame(cells)
    for column in table.columns:
        frame[column.name] = _with_dtype(column, frame[column.name])
    return frame


def _with_dtype(column: Column, values: "Series") -> "Series":
    """Give the values the dtype of their column, which pandas cannot infer where all are blank."""
    import pandas as pd

    if isinstance(column.kind, Date):
        return pd.to_datetime(values)
    if not isinstance(column.kind, Number):
        return values.astype(object)
    if any(isinstance(value, str) for value in values):  # A very small share is written in words.
        return values
    if column.kind.whole and values.notna().all():
        return values.astype(int)
    return values.astype(float)
