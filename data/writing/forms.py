"""Lays out one input sheet in the current language: headers with units and notes, formats and drop-downs."""

from collections.abc import Iterable, Mapping, Sequence
from textwrap import wrap

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from ...language import _, current_language
from ..faults import column_letters
from ..reading.mapping import as_written
from ..schema import CASE_TABLES, SETTING_ROWS, SETTINGS, TRANSIT
from ..tables.declaration import Column, Table
from ..tables.labels import MONTHS, NOTES, Label
from ..tables.sheets import sheet_name
from ..tables.species import COMMON, Species
from ..tables.units import COUNT, MONEY
from ..tables.values import Choice, Date, Name, Number
from .cells import put

_SPARE_ROWS = 500
_WRAPPED = Alignment(wrap_text=True, vertical="top")
_DATE = Alignment(wrap_text=True, vertical="center", horizontal="left")
_FIGURE = Alignment(wrap_text=True, vertical="center", horizontal="right", indent=1)


def style_header(cell: Cell, optional: bool = False) -> None:
    cell.font = Font(name="Calibri", size=11, bold=True, color="1F3864" if optional else "FFFFFF")
    cell.fill = PatternFill("solid", fgColor="D9E2F3" if optional else "1F3864")
    cell.alignment = Alignment(wrap_text=True, vertical="center")


def fit_page(sheet: Worksheet, landscape: bool = False) -> None:
    sheet.page_setup.orientation = "landscape" if landscape else "portrait"
    sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True


def put_wrapped(sheet: Worksheet, row: int, column: int, text: str, width: float) -> Cell:
    """Excel does not grow a row by itself when the cell is merged, so the height is estimated."""
    cell = put(sheet, row, column, text)
    cell.alignment = _WRAPPED
    lines = sum(int(len(line) * 1.1 // width) + 1 for line in text.split("\n"))
    sheet.row_dimensions[row].height = min(409, max(sheet.row_dimensions[row].height or 0, 15 * lines + 3))
    return cell


def header_text(column: Column) -> str:
    """With the unit, unless the name has it already, as the English ones do."""
    kind, name = column.kind, str(column.label)
    unit = kind.unit if isinstance(kind, Number) and not kind.share else None
    if unit is None or unit in (COUNT, MONEY) or column.label in MONTHS or unit.factor(name.rpartition("_")[2]):
        return name
    return f"{name}, {unit}"


def add_form(workbook: Workbook, table: Table, records: Sequence[Mapping[str, object]], embedded: bool) -> None:
    sheet = workbook.create_sheet(sheet_name(table, current_language(), embedded))
    for position, column in enumerate(table.columns, 1):
        header = put(sheet, 1, position, header_text(column))
        style_header(header, column.optional and column.label not in MONTHS and column is not TRANSIT["days"])
        note = f"{column.help} {column.kind.remedy()}"
        header.comment = Comment(note, "trawlplan", height=max(130, 20 * len(wrap(note, 42))), width=320)
        if table is not SETTINGS:
            _fill_column(sheet, position, column, [record.get(column.name) for record in records])
            _guard(sheet, table, column, position, range(2, len(records) + _SPARE_ROWS), embedded)
    if table is SETTINGS:
        _fill_settings(sheet, {record["setting"]: record["value"] for record in records})
    lines = (
        len(wrap(header.value, int(sheet.column_dimensions[header.column_letter].width) - 2)) for header in sheet[1]
    )
    sheet.row_dimensions[1].height = 15 * max(2, *lines) + 3
    sheet.sheet_properties.tabColor = "BFBFBF" if table.optional else "1F3864"
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
    sheet.oddHeader.center.text = "&A"
    fit_page(sheet, landscape=table is SETTINGS or len(table.columns) > 5)


def _number_format(column: Column) -> str:
    if isinstance(column.kind, Name):
        return "@"  # Or Excel turns road 1-2 into a date.
    if isinstance(column.kind, Date):
        return "dd.mm.yyyy" if current_language() == "ru" else "yyyy-mm-dd"
    return "General"  # For a share too: 0,23 typed into a percentage cell becomes 0.23 %.


def _put_value(sheet: Worksheet, row: int, position: int, column: Column, value: object) -> Cell:
    value = as_written(column, value)
    cell = put(sheet, row, position, value)
    if isinstance(value, float) and float(f"{value:.16g}") != value:
        # openpyxl would drop the 17th digit, and the case would no longer be the same.
        cell.value, cell.data_type = repr(float(value)), "n"
    cell.number_format = _number_format(column)
    return cell


def _fill_column(sheet: Worksheet, position: int, column: Column, values: list[object]) -> None:
    for row, value in enumerate(values, 2):
        _put_value(sheet, row, position, column, value)
    widths = [len(word) + 5 for word in header_text(column).split()]
    if isinstance(column.kind, Name | Choice):
        widths += [18, *(min(60, len(str(value)) + 3) for value in values)]
    dimension = sheet.column_dimensions[column_letters(position)]
    dimension.width = max(13 if isinstance(column.kind, Date) else 11, *widths)
    dimension.number_format = _number_format(column)
    if isinstance(column.kind, Number | Date):
        dimension.alignment = alignment = _DATE if isinstance(column.kind, Date) else _FIGURE
        for row in range(1, len(values) + 2):
            sheet.cell(row, position).alignment = alignment


def _fill_settings(sheet: Worksheet, values: Mapping[object, object]) -> None:
    widths = {"A": 20, "B": 62, "C": 64}
    style_header(put(sheet, 1, 3, str(NOTES)), optional=True)
    for row, setting in enumerate(SETTING_ROWS, 2):
        value = values[setting.name]
        put(sheet, row, 1, str(setting.label)).alignment = _WRAPPED
        if isinstance(value, str):
            put_wrapped(sheet, row, 2, value, widths["B"])
        else:
            _put_value(sheet, row, 2, setting, value).alignment = Alignment(horizontal="left", vertical="top")
        put_wrapped(sheet, row, 3, str(setting.help), widths["C"]).font = Font(name="Calibri", size=11, color="595959")
        _guard(sheet, SETTINGS, setting, 2, range(row, row + 1), embedded=False)
    for letter, width in widths.items():
        sheet.column_dimensions[letter].width = width


def _guard(sheet: Worksheet, table: Table, column: Column, position: int, rows: range, embedded: bool) -> None:
    """A drop-down or a range check. It only warns, since the reader takes more forms than Excel can describe."""
    kind = column.kind
    if isinstance(kind, Choice):
        rule = DataValidation("list", _list_of(kind.options.values()), showErrorMessage=True)
    elif isinstance(kind, Species):
        rule = DataValidation("list", _list_of(COMMON))
    elif isinstance(kind, Name) and (listed := kind.source or kind.shared_with):
        if kind.also_source and kind.also_source[0] != table.name:  # Only that sheet has the zones of all species.
            listed = kind.also_source[0], listed[1]
        rule = DataValidation("list", _list_range(*listed, embedded))
    elif isinstance(kind, Number):
        rule = DataValidation("whole" if kind.whole else "decimal", kind.low, kind.high, showErrorMessage=True)
    else:
        return
    rule.allow_blank, rule.errorStyle = True, "warning"
    rule.errorTitle, rule.error = _("Check the value"), str(kind.remedy())
    letters = column_letters(position)
    rule.add(f"{letters}{rows[0]}:{letters}{rows[-1]}")
    sheet.add_data_validation(rule)


def _list_of(labels: Iterable[Label]) -> str:
    return '"' + ",".join(map(str, labels)) + '"'


def _list_range(table_name: str, column_name: str, embedded: bool) -> str:
    table = next(table for table in CASE_TABLES if table.name == table_name)
    letters = column_letters(table.columns.index(table[column_name]) + 1)
    return f"'{sheet_name(table, current_language(), embedded)}'!${letters}$2:${letters}${table.max_rows + 1}"
