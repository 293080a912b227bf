"""The vessel cards, one or two to a printed page, on a grid of narrow columns."""

from collections.abc import Sequence
from datetime import date
from itertools import accumulate

from openpyxl.utils import get_column_letter

from ...model.case import Case
from ..cards import Card
from ..palette import INK, MUTED, NAVY, RULE, WASH
from ..spells import Kind
from ..tables.table import Row, Table
from ..timeline import months
from .calendar import paint_bar
from .canvas import BODY, HEADER, REMARK, TOTAL, Canvas, Look
from .grid import cell_look
from .measure import PIXELS_PER_UNIT, line_count, row_height
from .printing import keep_together, set_up_print, start_page

_COLUMN_WIDTH = 6 / PIXELS_PER_UNIT
_COLUMNS_A_MONTH = 10
"""A column for each day would triple the merged cells, and the time that some programs take to open the file."""
_LANE_NAMES = 21
"""Columns to the left of 1 January."""
_COLUMNS = _LANE_NAMES + 12 * _COLUMNS_A_MONTH
_FIGURE_SPAN = 20
_GAP_PT = 7
_VOYAGE_SPANS = (7, 24, 27, 12, 12, 11, 12, 11, 11, 14)
_STEP_SPANS = (15, 13, 13, 7, 26, 48, 8, 11)
_STEP_PT = 13
_LANE_NAME = BODY.but(bottom=RULE)
_MONTH_LOOKS = [BODY.but(size=9, colour=MUTED, align="center", fill=fill) for fill in (WASH, RULE)]


def paint_cards(canvas: Canvas, case: Case, cards: Sequence[Card], title: str) -> dict[str, int]:
    """Return the row at which each vessel's card starts."""
    painter = _Painter(canvas, case)
    canvas.set_width(1, _COLUMN_WIDTH, _COLUMNS)
    tops, row = {}, 1
    for card in cards:
        tops[card.vessel.name] = row
        row = painter.paint(card, row) + 2
    canvas.sheet.print_area = f"A1:{get_column_letter(_COLUMNS)}{max(1, row - 2)}"
    set_up_print(canvas, case, title, landscape=False)
    if any(card.steps for card in cards):  # each page goes to one captain
        for top in list(tops.values())[1:]:
            start_page(canvas, top)
    else:
        keep_together(canvas, [*tops.values(), row], _COLUMNS * _COLUMN_WIDTH, landscape=False)
    return tops


class _Painter:
    def __init__(self, canvas: Canvas, case: Case) -> None:
        self._canvas, self._months = canvas, months(case)
        self._column_of = [
            _LANE_NAMES + 1 + round(_COLUMNS_A_MONTH * (index + day / month.days))
            for index, month in enumerate(self._months)
            for day in range(month.days)
        ] + [_COLUMNS + 1]

    def paint(self, card: Card, row: int) -> int:
        """Return the first free row."""
        canvas, across = self._canvas, (_COLUMNS, _COLUMNS * _COLUMN_WIDTH)
        canvas.write_wrapped(row, card.vessel.name, HEADER.but(size=14, indent=1), *across, padding=4)
        canvas.write_wrapped(row + 1, card.subtitle, BODY.but(size=11, fill=WASH, indent=1), *across, padding=2)
        canvas.set_height(row + 2, _GAP_PT)
        half = _COLUMNS // 2
        self._figures(card.norms, row + 3, 1, half - 4)
        self._figures(card.year, row + 3, half + 4, _COLUMNS - half - 3)
        row += 5 + max(len(card.norms.rows), len(card.year.rows))
        canvas.set_height(row - 1, _GAP_PT)
        row = self._lanes(card, row) + 1
        canvas.set_height(row - 1, _GAP_PT)
        if card.voyages.rows:
            row = self._voyages(card, row)
        if card.voyages.note:
            canvas.write_wrapped(row, card.voyages.note, REMARK, *across)
            row += 1
        return row

    def _figures(self, table: Table, top: int, left: int, span: int) -> None:
        """Names run on over the empty cells beside them; only the figures need merging."""
        self._canvas.write(top, left, table.title, BODY.but(size=11, bold=True, colour=NAVY))
        for index, (name, value) in enumerate(table.rows):
            look = cell_look(
                BODY.but(bold=True), table.format_at(index, 1), numeric=True, is_date=isinstance(value, date)
            )
            self._canvas.write(top + 1 + index, left, name)
            self._canvas.write(
                top + 1 + index, left + span - _FIGURE_SPAN, value, look.but(align="right"), _FIGURE_SPAN
            )

    def _lanes(self, card: Card, top: int) -> int:
        canvas = self._canvas
        for index, month in enumerate(self._months):
            canvas.write(top, self._column_of[month.first], month.name, _MONTH_LOOKS[index % 2], _COLUMNS_A_MONTH)
        for row, lane in enumerate(card.lanes, top + 1):
            canvas.write(row, 1, lane.name, _LANE_NAME)
            canvas.underline(row, RULE)
            free = 0
            for bar in lane.bars:
                # The shortest bar still gets a column, unless the year has ended and its neighbour holds the last one.
                start = max(free, min(self._column_of[bar.first], _COLUMNS))
                if start <= _COLUMNS:
                    free = max(start + 1, self._column_of[bar.first + bar.entry.days])
                    paint_bar(canvas, row, range(start, free), _COLUMN_WIDTH, bar, RULE)
        return top + 1 + len(card.lanes)

    def _voyages(self, card: Card, top: int) -> int:
        table, spans = card.voyages, _STEP_SPANS if card.steps else _VOYAGE_SPANS
        self._row(top, table, [column.header for column in table.columns], spans, TOTAL)
        for index, values in enumerate(table.rows):
            row, look = top + 1 + index, BODY
            if card.steps:  # stints stand out, days ashore stand back, and a line closes each voyage and stay ashore
                spell, later = card.steps[index].spell, card.steps[index + 1 : index + 2]
                look = BODY.but(bold=spell.kind == Kind.STINT, colour=INK if spell.voyage else MUTED)
                self._canvas.set_height(row, _STEP_PT)
                if not later or later[0].spell.voyage != spell.voyage:
                    look = look.but(bottom=RULE)
                    self._canvas.underline(row, RULE)
            self._row(row, table, values, spans, look)
        return top + 1 + len(table.rows)

    def _row(self, row: int, table: Table, values: Row, spans: Sequence[int], base: Look) -> None:
        base, lines = base.but(size=9, wrap=True), 1
        for c, (value, left) in enumerate(zip(values, accumulate(spans, initial=1), strict=False)):
            if value is None:
                continue
            look = cell_look(base, table.format_at(0, c), table.columns[c].numeric, isinstance(value, date))
            if c and table.columns[c - 1].numeric and not table.columns[c].numeric:
                look = look.but(indent=1)
            self._canvas.write(row, left, value, look, spans[c])
            if isinstance(value, str):
                lines = max(lines, line_count(value, spans[c] * _COLUMN_WIDTH - look.indent, 9, base.bold))
        if lines > 1:
            self._canvas.set_height(row, row_height(lines, 9))
