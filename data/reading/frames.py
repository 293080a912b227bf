"""Reads a case from a dict of DataFrames that are named as the workbook's sheets and columns."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from ...language import msg
from ...model.case import Case
from .. import schema
from ..faults import Fault, Findings, InputError
from ..formats.frames import frames_book
from ..tables.sheets import Sheets
from .case import load_sheets

if TYPE_CHECKING:
    from pandas import DataFrame


class InputWarning(UserWarning):
    """Something in a table was ignored or assumed."""


def from_frames(frames: "Mapping[str, DataFrame]") -> Case:
    """Read the case in the frames, such as ``to_frames`` gives.

    Raises InputError with every fault, by table, row and column. What is assumed comes as an InputWarning.
    """
    sheets = Sheets(frames_book(frames), schema.CASE_TABLES, Findings())
    if not sheets.any_found():
        needed_names = ", ".join(table.name for table in schema.CASE_TABLES if not table.optional)
        remedy = msg("Name them as the sheets: {names}.", names=needed_names)
        raise InputError([Fault(msg("None of the sheets of a case is here."), remedy)], source="frames")
    loaded = load_sheets(sheets, name="", source="frames")
    for warning in loaded.warnings:
        warnings.warn(str(warning), InputWarning, stacklevel=2)
    case = loaded.case
    attrs = getattr(frames.get(schema.SETTINGS.name), "attrs", {})
    return replace(case, name=attrs.get("name", case.name), language=attrs.get("language", case.language))
