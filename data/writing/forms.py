"""Lays out one input sheet in the current language: headers with units and notes, formats and drop-downs."""

from collections.abc import Sequence
from textwrap import wrap

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment
from openpyxl.worksheet.worksheet import Worksheet

from ...language import current_language
from ..faults import column_letters
from ..schema import SETTING_ROWS, SETTINGS, TRANSIT
from ..tables.declaration import Column, Table
from ..tables.labels import MONTHS, NOTES
from ..tables.sheets import sheet_name
from ..tables.units import COUNT, MONEY
from ..tables.values import Choice, Date, Name, Number
from .cells import put
from .records import Record, as_written
from .styles import DARK_BLUE, WRAPPED, fit_page, font, put_wrapped, row_height, style_header
from .validations import add_validation

_SPARE_ROWS = 500
"""Drop-downs and range checks reach about so far below the rows that are filled."""
_DATE_ALIGNMENT = Alignment(wrap_text=True, vertical="center", horizontal="left")
_NUMBER_ALIGNMENT = Alignment(wrap_text=True, vertical="center", horizontal="right", indent=1)
_OPTIONAL_TAB_COLOUR = "BFBFBF"


def add_form(workbook: Workbook, table: Table, records: Sequence[Record], embedded: bool) -> None:
    """Append the table's sheet, filled with these rows."""
    sheet = workbook.create_sheet(sheet_name(table, current_language(), embedded))
    for position, column in enumerate(table.columns, 1):
        _put_header(sheet, position, column)
        if table is not SETTINGS:
            _fill_column(sheet, position, column, [record.get(column.name) for record in records])
            letters = column_letters(position)
            last_row = len(records) + _SPARE_ROWS - 1
            add_validation(sheet, table, column, f"{letters}2:{letters}{last_row}", embedded)
    if table is SETTINGS:
        _fill_settings(sheet, records)

    _fit_header_row(sheet)
    sheet.sheet_properties.tabColor = _OPTIONAL_TAB_COLOUR if table.optional else DARK_BLUE
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
    sheet.oddHeader.center.text = "&A"  # Excel prints the sheet's name for this.
    fit_page(sheet, landscape=table is SETTINGS or len(table.columns) > 5)


def _put_header(sheet: Worksheet, position: int, column: Column) -> None:
    header = put(sheet, 1, position, _header_text(column))
    # Any one month may be left out, and so may the days of transit, but a planner is expected to fill them.
    looks_optional = column.optional and column.label not in MONTHS and column is not TRANSIT["days"]
    style_header(header, looks_optional)
    note = f"{column.help} {column.kind.remedy()}"
    note_lines = len(wrap(note, 42))
    header.comment = Comment(note, "trawlplan", height=max(130, 20 * note_lines), width=320)


def _header_text(column: Column) -> str:
    """Add the unit to the column's name, unless the name has it already, as the English ones do."""
    kind = column.kind
    name = str(column.label)
    if not isinstance(kind, Number) or kind.share or column.label in MONTHS:
        return name
    if kind.unit is None or kind.unit in (COUNT, MONEY):
        return name
    last_word = name.rpartition("_")[2]
    if kind.unit.factor(last_word):
        return name
    return f"{name}, {kind.unit}"


def _fit_header_row(sheet: Worksheet) -> None:
    """Make the header row tall enough for its longest header, and two lines tall at least."""
    lines = 2
    for header in sheet[1]:
        width = int(sheet.column_dimensions[header.column_letter].width)
        lines = max(lines, len(wrap(header.value, width - 2)))
    sheet.row_dimensions[1].height = row_height(lines)


def _fill_column(sheet: Worksheet, position: int, column: Column, values: list[object]) -> None:
    """Write the values, and give the whole column its format, so that new rows get it too."""
    for row, value in enumerate(values, 2):
        _put_value(sheet, row, position, column, value)
    dimension = sheet.column_dimensions[column_letters(position)]
    dimension.width = _column_width(column, values)
    dimension.number_format = _number_format(column)
    if isinstance(column.kind, Number | Date):
        alignment = _DATE_ALIGNMENT if isinstance(column.kind, Date) else _NUMBER_ALIGNMENT
        dimension.alignment = alignment
        for row in range(1, len(values) + 2):
            sheet.cell(row, position).alignment = alignment


def _column_width(column: Column, values: list[object]) -> int:
    """Leave room for the longest word of the header, and for the longest name."""
    widths = [len(word) + 5 for word in _header_text(column).split()]
    if isinstance(column.kind, Name | Choice):
        widths += [min(60, len(str(value)) + 3) for value in values]
        return max(18, *widths)
    if isinstance(column.kind, Date):
        return max(13, *widths)
    return max(11, *widths)


def _put_value(sheet: Worksheet, row: int, position: int, column: Column, value: object) -> Cell:
    value = as_written(column, value)
    cell = put(sheet, row, position, value)
    if isinstance(value, float) and float(f"{value:.16g}") != value:
        # openpyxl would drop the 17th digit, and the case would no longer be the same.
        cell.value = repr(float(value))
        cell.data_type = "n"
    cell.number_format = _number_format(column)
    return cell


def _number_format(column: Column) -> str:
    if isinstance(column.kind, Name):
        return "@"  # Text, or Excel turns road 1-2 into a date.
    if isinstance(column.kind, Date):
        return "dd.mm.yyyy" if current_language() == "ru" else "yyyy-mm-dd"
    return "General"  # For a share too: 0,23 typed into a percentage cell becomes 0.23 %.


def _fill_settings(sheet: Worksheet, records: Sequence[Record]) -> None:
    """Write a row for each setting: its name, its value and a note on what it means."""
    values = {record["setting"]: record["value"] for record in records}
    widths = {"A": 20, "B": 62, "C": 64}
    style_header(put(sheet, 1, 3, str(NOTES)), optional=True)
    for row, setting in enumerate(SETTING_ROWS, 2):
        name_cell = put(sheet, row, 1, str(setting.label))
        name_cell.alignment = WRAPPED
        value = values[setting.name]
        if isinstance(value, str):
            put_wrapped(sheet, row, 2, value, widths["B"])
        else:
            value_cell = _put_value(sheet, row, 2, setting, value)
            value_cell.alignment = Alignment(horizontal="left", vertical="top")
        note_cell = put_wrapped(sheet, row, 3, str(setting.help), widths["C"])
        note_cell.font = font(color="595959")
        add_validation(sheet, SETTINGS, setting, f"B{row}", embedded=False)
    for letter, width in widths.items():
        sheet.column_dimensions[letter].width = width
