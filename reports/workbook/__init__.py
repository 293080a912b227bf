"""Writes a document as an Excel workbook."""

import io

from openpyxl import Workbook

from ...data.writing.case import add_case_sheets
from ...data.writing.cells import escaped
from ...language import current_language
from ...model.case import Case
from ...model.result import Result
from ..cards import vessel_cards
from ..palette import NAVY
from ..sections import Drawing, Section
from ..timeline import vessel_bars
from ..version import version
from .calendar import paint_calendar
from .canvas import Canvas
from .cards import paint_cards
from .chart import draw_chart
from .sheets import SheetWriter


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

    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()
