"""Writes the guide, which is the first sheet of a template, in the current language."""

from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet

from ...language import _
from ..schema import CASE_TABLES
from ..tables.labels import GUIDE
from .cells import put
from .styles import LINK_FONT, fit_page, font, put_wrapped, style_header

_WIDTHS = {"A": 26, "B": 15, "C": 72}


def fill_guide(sheet: Worksheet, note: str, *, flexible_voyages: bool) -> None:
    """Write the steps to take, the case's note on its figures if it has one, and a list of the sheets."""
    sheet.title = str(GUIDE)
    sheet.sheet_view.showGridLines = False
    for letter, width in _WIDTHS.items():
        sheet.column_dimensions[letter].width = width
    title = put(sheet, 1, 1, _("trawlplan: the data for a year's plan"))
    title.font = font(size=15, bold=True)

    paragraphs = [
        _("1. Fill in the sheets below. Point at a header to see what goes under it. Pale headers are optional."),
        _("2. Check the file: trawlplan validate FILE.xlsx"),
        _("3. Make the plan: trawlplan solve FILE.xlsx"),
        _("Spell each name the same on all sheets. You may add notes and sheets of your own."),
        _(
            "A fishery is a zone and a species; a blank species is squid. To plan another species, give it catch "
            "rates, a quota and the transit to its zone, and list the passages between zones."
        ),
        _rules_paragraph(flexible_voyages),
    ]
    if note:
        paragraphs.append(_("About these figures. {note}", note=note))
    for row, text in enumerate(paragraphs, 3):
        put_wrapped(sheet, row, 1, text, sum(_WIDTHS.values()))
        sheet.merge_cells(start_row=row, end_row=row, start_column=1, end_column=len(_WIDTHS))

    _list_sheets(sheet, header_row=len(paragraphs) + 4)
    fit_page(sheet)


def _rules_paragraph(flexible_voyages: bool) -> str:
    if flexible_voyages:
        return _(
            "This workbook sets flexible_voyages to yes on the Settings sheet, so one voyage may visit several "
            "fisheries. Plans of whole months (--whole-months, --method dp-exact) need the rules of Ivanko and "
            "Lisienko (2024) instead. For those, set it to no, or start from: "
            "trawlplan template FILE.xlsx --rules paper"
        )
    return _(
        "This workbook keeps the rules of Ivanko and Lisienko (2024), under which a voyage fishes in one fishery. To "
        "let it visit several, set flexible_voyages to yes on the Settings sheet."
    )


def _list_sheets(sheet: Worksheet, header_row: int) -> None:
    for column, text in enumerate([_("Sheet"), _("To fill in"), _("What it holds")], 1):
        style_header(put(sheet, header_row, column, text))
    for row, table in enumerate(CASE_TABLES, header_row + 1):
        link = put_wrapped(sheet, row, 1, str(table.label), _WIDTHS["A"])
        link.hyperlink = Hyperlink(link.coordinate, location=f"'{table.label}'!A1")
        link.font = LINK_FONT
        put_wrapped(sheet, row, 2, _("if needed") if table.optional else _("always"), _WIDTHS["B"])
        put_wrapped(sheet, row, 3, str(table.help), _WIDTHS["C"])
