"""The drop-downs and range checks of the input sheets."""

from collections.abc import Iterable

from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from ...language import _, current_language
from ..faults import column_letters
from ..schema import CASE_TABLES
from ..tables.declaration import Column, Table
from ..tables.labels import Label
from ..tables.sheets import sheet_name
from ..tables.species import COMMON, Species
from ..tables.values import Choice, Kind, Name, Number


def add_validation(sheet: Worksheet, table: Table, column: Column, cells: str, embedded: bool) -> None:
    """Give a range of cells, such as “B2:B9”, the drop-down or range check of their column, if it has one.

    It only warns, since the reader takes more forms than Excel can describe.
    """
    validation = _validation_for(column.kind, table, embedded)
    if validation is None:
        return
    validation.allow_blank = True
    validation.errorStyle = "warning"
    validation.errorTitle = _("Check the value")
    validation.error = str(column.kind.remedy())
    validation.add(cells)
    sheet.add_data_validation(validation)


def _validation_for(kind: Kind, table: Table, embedded: bool) -> DataValidation | None:
    if isinstance(kind, Choice):
        return DataValidation("list", _list_formula(kind.options.values()), showErrorMessage=True)
    if isinstance(kind, Species):
        return DataValidation("list", _list_formula(COMMON))
    if isinstance(kind, Name):
        return _names_drop_down(kind, table, embedded)
    if isinstance(kind, Number):
        return DataValidation("whole" if kind.whole else "decimal", kind.low, kind.high, showErrorMessage=True)
    return None


def _list_formula(labels: Iterable[Label]) -> str:
    return '"' + ",".join(map(str, labels)) + '"'


def _names_drop_down(kind: Name, table: Table, embedded: bool) -> DataValidation | None:
    """Offer the names from the sheet that lists them, if one does."""
    listing = kind.source or kind.shared_with
    if not listing:
        return None
    listing_name, column_name = listing
    if kind.also_source:
        fuller_listing_name, _filled_column = kind.also_source
        if fuller_listing_name != table.name:  # Only that sheet has the zones of all species.
            listing_name = fuller_listing_name
    return DataValidation("list", _column_formula(listing_name, column_name, embedded))


def _column_formula(table_name: str, column_name: str, embedded: bool) -> str:
    """Refer to all the cells that a column may have under its header."""
    table = next(table for table in CASE_TABLES if table.name == table_name)
    letters = column_letters(table.columns.index(table[column_name]) + 1)
    return f"'{sheet_name(table, current_language(), embedded)}'!${letters}$2:${letters}${table.max_rows + 1}"
