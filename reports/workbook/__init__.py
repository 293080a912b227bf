"""A document as a workbook."""

import io
from typing import TYPE_CHECKING

from openpyxl import Workbook

from ...data.cells import escaped
from ...data.writer import add_case_sheets
from ...language import current_language
from ..cards import vessel_cards
from ..palette import NAVY
from ..sections import Drawing
from ..timeline import vessel_bars
from ..version import version
from .calendar import paint_calendar
from .canvas import Canvas
from .cards import paint_cards
from .chart import draw_chart
from .flow import Flow

if TYPE_CHECKING:
    from ..document import Document


def workbook_bytes(document: "Document") -> bytes:
    case, result = document.case, document.result
    workbook = Workbook()
    workbook.remove(workbook.active)
    workbook.properties.creator = f"trawlplan {version()}"
    workbook.properties.title = escaped(document.title)[:250]

    flow, bars = Flow(case), vessel_bars(case, result) if case and result else {}
    for section in document.sections("workbook"):
        canvas = Canvas(workbook, section.name)
        canvas.sheet.sheet_properties.tabColor = NAVY
        if case and result and section.blocks[0] is Drawing.CALENDAR:
            calendar, rows = canvas, paint_calendar(canvas, case, result, bars, section.title)
        elif case and result and section.blocks[0] is Drawing.CARDS:
            for vessel, top in paint_cards(canvas, case, vessel_cards(case, result, bars), section.title).items():
                calendar.link(rows[vessel], 1, section.name, top)
        else:
            flow.write(canvas, section)
    for space in flow.charts:
        draw_chart(space, flow.place_of(space.chart.table))
    if result:
        add_case_sheets(workbook, case, current_language(), embedded=True)

    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()
