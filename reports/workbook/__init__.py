"""Writes a document as an Excel workbook."""

import io
import json

from openpyxl import Workbook

from ...data.tables.labels import RECORD
from ...data.writing.case import add_case_sheets
from ...data.writing.cells import escaped, put
from ...language import _, current_language
from ...model.case import Case
from ...model.result import Result
from ..cards import vessel_cards
from ..json_report import record_json
from ..palette import NAVY
from ..sections import Drawing, Section
from ..timeline import vessel_bars
from ..version import version
from .calendar import paint_calendar
from .canvas import Canvas
from .cards import paint_cards
from .chart import draw_chart
from .sheets import SheetWriter

_LETTERS_IN_A_CELL = 8000


def workbook_bytes(title: str, sections: list[Section], case: Case | None, result: Result | None) -> bytes:
    workbook = Workbook()
    workbook.remove(workbook.active)
    workbook.properties.creator = f"trawlplan {version()}"
    workbook.properties.title = escaped(title)[:250]

    writer = SheetWriter(case)
    bars = vessel_bars(case, result) if case and result else {}
    for section in sections:
        canvas = Canvas(workbook, section.name)
        canvas.sheet.sheet_properties.tabColor = NAVY
        if case and section.plan and section.blocks[0] is Drawing.CALENDAR:
            paint_calendar(canvas, case, section.plan, vessel_bars(case, section.plan), section.title)
        elif case and result and section.blocks[0] is Drawing.CALENDAR:
            calendar = canvas
            calendar_rows = paint_calendar(calendar, case, result, bars, section.title)
        elif case and result and section.blocks[0] is Drawing.CARDS:
            card_rows = paint_cards(canvas, case, vessel_cards(case, result, bars), section.title)
            for vessel, card_row in card_rows.items():  # the calendar comes before the cards
                calendar.link(calendar_rows[vessel], 1, section.name, card_row)
        else:
            writer.write(canvas, section)
    # Charts come last, since a chart's table may stand on a later sheet.
    for space in writer.chart_spaces:
        draw_chart(space, writer.position_of(space.chart.table))
    if case and result:
        add_case_sheets(workbook, case, current_language())
        _add_record(workbook, case, result)

    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def _add_record(workbook: Workbook, case: Case, result: Result) -> None:
    """Write the plan's record as JSON on a hidden sheet. It is plain ASCII with no spaces, which no program alters."""
    sheet = workbook.create_sheet(str(RECORD))
    sheet.sheet_state = "hidden"
    put(
        sheet,
        1,
        1,
        _("trawlplan keeps the approved plan's figures and the last changes here. Leave this sheet as it is."),
    )
    text = json.dumps(record_json(case, result.plan, result.replay), separators=(",", ":"))
    text = text.replace(" ", r"\u0020")
    for row, start in enumerate(range(0, len(text), _LETTERS_IN_A_CELL), 2):
        put(
            sheet, row, 1, "|" + text[start : start + _LETTERS_IN_A_CELL]
        )  # the bar keeps digits from becoming a number
