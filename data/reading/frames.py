"""A case as a dict of DataFrames, with the English names of the workbook's sheets and columns."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from ...language import msg, speaking
from ...model.case import Case
from .. import schema
from ..faults import Fault, Findings, InputError
from ..formats.frames import frames_book
from ..tables.declaration import Table
from ..tables.sheets import Sheets
from ..tables.values import Date, Number
from .case import load_sheets
from .mapping import Record, as_written, to_records

if TYPE_CHECKING:
    from pandas import DataFrame


class InputWarning(UserWarning):
    """Something in a table was ignored or assumed."""


def _frame(table: Table, records: list[Record]) -> "DataFrame":
    import pandas as pd

    if table is schema.SETTINGS:
        values = [as_written(row, record["value"]) for row, record in zip(schema.SETTING_ROWS, records, strict=True)]
        return pd.DataFrame(
            {"setting": [record["setting"] for record in records], "value": pd.Series(values, dtype=object)}
        )
    frame = pd.DataFrame({c.name: [as_written(c, record.get(c.name)) for record in records] for c in table.columns})
    for column in table.columns:
        own = frame[column.name]
        if isinstance(column.kind, Date):
            frame[column.name] = pd.to_datetime(own)
        elif not isinstance(column.kind, Number):
            frame[column.name] = own.astype(object)
        elif not any(isinstance(value, str) for value in own):
            frame[column.name] = own.astype(int if column.kind.whole and own.notna().all() else float)
    return frame


def to_frames(case: Case) -> "dict[str, DataFrame]":
    """Every table, also those without rows. The case's name and language are in the ``attrs`` of Settings."""
    with speaking("en"):
        records = to_records(case)
        frames = {table.name: _frame(table, records[table]) for table in schema.CASE_TABLES}
    frames[schema.SETTINGS.name].attrs = {"name": case.name, "language": case.language}
    return frames


def from_frames(frames: "Mapping[str, DataFrame]") -> Case:
    """Raises InputError with every fault, by table, row and column. What is assumed comes as an InputWarning."""
    sheets = Sheets(frames_book(frames), schema.CASE_TABLES, Findings())
    if not sheets.any_found():
        remedy = msg(
            "Name them as the sheets: {names}.", names=", ".join(t.name for t in schema.CASE_TABLES if not t.optional)
        )
        raise InputError([Fault(msg("None of the sheets of a case is here."), remedy)], source="frames")
    loaded = load_sheets(sheets, "", "frames")
    for warning in loaded.warnings:
        warnings.warn(str(warning), InputWarning, stacklevel=2)
    about = getattr(frames.get(schema.SETTINGS.name), "attrs", {})
    return replace(loaded.case, **{key: about[key] for key in ("name", "language") if key in about})
