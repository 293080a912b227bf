"""The vessel cards, two to a printed page, on a grid of day-wide columns."""

from collections.abc import Sequence
from datetime import date
from itertools import accumulate

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break

from ...model.case import Case
from ..cards import LANES, Card
from ..palette import MUTED, NAVY, RULE, WASH
from ..tables.table import Table
from ..timeline import months
from ..words import activity_name
from .calendar import paint_bar, paint_months
from .canvas import BODY, HEADER, REMARK, TOTAL, Canvas
from .grid import cell_look
from .measure import PIXELS_PER_UNIT, line_count, row_height

_DAY_WIDTH = 2 / PIXELS_PER_UNIT
_LANE_NAMES = 62
"""Columns to the left of 1 January."""
_FIGURE_SPAN = 62
_VOYAGE_SPANS = (26, 86, 55, 40, 40, 32, 38, 33, 32, 45)
_MONTH_LOOKS = [BODY.but(size=9, colour=MUTED, align="center", fill=fill) for fill in (WASH, RULE)]


def paint_cards(canvas: Canvas, case: Case, cards: Sequence[Card], title: str) -> dict[str, int]:
    """Return the row at which each vessel's card starts."""
    painter = _Painter(canvas, case)
    canvas.set_width(1, _DAY_WIDTH, painter.columns)
    tops, row = {}, 1
    for index, card in enumerate(cards):
        if index and index % 2 == 0:
            canvas.sheet.row_breaks.append(Break(row - 1))
        tops[card.vessel.name] = row
        row = painter.paint(card, row) + 2
    canvas.sheet.print_area = f"A1:{get_column_letter(painter.columns)}{max(1, row - 2)}"
    canvas.set_up_print(case, title, landscape=False)
    return tops


class _Painter:
    def __init__(self, canvas: Canvas, case: Case) -> None:
        self._canvas, self._months = canvas, months(case)
        self._lane_names = [activity_name(activity) for activity in LANES]
        self.columns = _LANE_NAMES + case.year_days

    def paint(self, card: Card, row: int) -> int:
        """Return the first free row."""
        canvas, across = self._canvas, (self.columns, self.columns * _DAY_WIDTH)
        canvas.write_wrapped(row, card.vessel.name, HEADER.but(size=14, indent=1), *across, padding=4)
        canvas.write_wrapped(row + 1, card.subtitle, BODY.but(size=11, fill=WASH, indent=1), *across, padding=2)
        half = self.columns // 2
        self._figures(card.norms, row + 3, 1, half - 12)
        self._figures(card.year, row + 3, half + 12, self.columns - half - 11)
        row += 5 + max(len(card.norms.rows), len(card.year.rows))
        row = self._lanes(card, row) + 1
        if card.voyages.rows:
            return self._voyages(card.voyages, row)
        canvas.write_wrapped(row, card.voyages.note, REMARK, *across)
        return row + 1

    def _figures(self, table: Table, top: int, left: int, span: int) -> None:
        """Names run on over the empty cells beside them; only the figures need merging."""
        self._canvas.write(top, left, table.title, BODY.but(size=11, bold=True, colour=NAVY))
        for index, (name, value) in enumerate(table.rows):
            look = cell_look(BODY.but(bold=True), table.format_at(index, 1), numeric=True, is_date=False)
            self._canvas.write(top + 1 + index, left, name)
            self._canvas.write(top + 1 + index, left + span - _FIGURE_SPAN, value, look, _FIGURE_SPAN)

    def _lanes(self, card: Card, top: int) -> int:
        canvas, left = self._canvas, _LANE_NAMES + 1
        paint_months(canvas, top, left, self._months, _MONTH_LOOKS)
        for row, name in enumerate(self._lane_names, top + 1):
            canvas.write(row, 1, name, BODY.but(bottom=RULE))
            canvas.underline(row, RULE)
        for bar in card.bars:
            paint_bar(canvas, top + 1 + LANES.index(bar.entry.activity), left, bar, _DAY_WIDTH, RULE)
        return top + 1 + len(LANES)

    def _voyages(self, table: Table, top: int) -> int:
        spans = [*_VOYAGE_SPANS[:-1], self.columns - sum(_VOYAGE_SPANS[:-1])]
        lefts = list(accumulate(spans, initial=1))
        for row, values in enumerate([[column.header for column in table.columns], *table.rows], top):
            base, lines = (TOTAL if row == top else BODY).but(size=9, wrap=True), 1
            for c, value in enumerate(values):
                if value is None:
                    continue
                look = cell_look(base, table.format_at(0, c), table.columns[c].numeric, isinstance(value, date))
                self._canvas.write(row, lefts[c], value, look, spans[c])
                if isinstance(value, str):
                    lines = max(lines, line_count(value, spans[c] * _DAY_WIDTH, 9, base.bold))
            if lines > 1:
                self._canvas.set_height(row, row_height(lines, 9))
        return top + 1 + len(table.rows)
