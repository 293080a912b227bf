"""Paints the vessel cards, one or two to a printed page, on a grid of narrow columns."""

from collections.abc import Sequence
from datetime import date

from openpyxl.utils import get_column_letter

from ...model.case import Case
from ..cards import Card
from ..palette import INK, MUTED, NAVY, RULE, WASH
from ..spells import Kind
from ..tables.table import Row, Table
from ..timeline import Bar, months
from .calendar import paint_bar
from .canvas import BODY, HEADER, REMARK, TOTAL, Canvas, Style
from .printing import keep_together, set_up_print, start_page
from .tables import cell_style
from .text_size import PIXELS_PER_UNIT, line_count, row_height

_COLUMN_WIDTH = 6 / PIXELS_PER_UNIT
_COLUMNS_A_MONTH = 10
"""A column for each day would triple the merged cells, and the time that some programs take to open the file."""
_LANE_NAME_SPAN = 21
"""The columns to the left of 1 January."""
_COLUMNS = _LANE_NAME_SPAN + 12 * _COLUMNS_A_MONTH
_CARD_WIDTH = _COLUMNS * _COLUMN_WIDTH
_FIGURE_SPAN = 20
_VOYAGE_SPANS = (7, 24, 27, 12, 12, 11, 12, 11, 11, 14)
"""How many columns of the grid each column of the table of voyages takes."""
_STEP_SPANS = (15, 13, 13, 7, 26, 48, 8, 11)
"""The same for the table of steps."""
_GAP_PT = 7
_STEP_PT = 13
_SMALL_SIZE = 9
_LANE_NAME_STYLE = BODY.but(bottom_line=RULE)
_MONTH_STYLES = [BODY.but(size=_SMALL_SIZE, colour=MUTED, align="center", fill=fill) for fill in (WASH, RULE)]


def paint_cards(canvas: Canvas, case: Case, cards: Sequence[Card], title: str) -> dict[str, int]:
    """Paint the cards one under another, and return the row at which each vessel's starts."""
    painter = _CardPainter(canvas, case)
    canvas.set_width(1, _COLUMN_WIDTH, _COLUMNS)
    first_rows = {}
    row = 1
    for card in cards:
        first_rows[card.vessel.name] = row
        row = painter.paint(card, row) + 2
    canvas.sheet.print_area = f"A1:{get_column_letter(_COLUMNS)}{max(1, row - 2)}"
    set_up_print(canvas, case, title, landscape=False)
    if any(card.steps for card in cards):  # each page goes to one captain
        for first_row in list(first_rows.values())[1:]:
            start_page(canvas, first_row)
    else:
        keep_together(canvas, [*first_rows.values(), row], _CARD_WIDTH, landscape=False)
    return first_rows


def _day_columns(case: Case) -> list[int]:
    """Return the column at which each day of the year starts, and then the one after the year's end."""
    day_columns = []
    for index, month in enumerate(months(case)):
        for day in range(month.days):
            months_gone = index + day / month.days
            day_columns.append(_LANE_NAME_SPAN + 1 + round(_COLUMNS_A_MONTH * months_gone))
    return [*day_columns, _COLUMNS + 1]


class _CardPainter:
    """Paints cards on one sheet. A method that returns a row returns the first free one."""

    def __init__(self, canvas: Canvas, case: Case) -> None:
        self._canvas = canvas
        self._months = months(case)
        self._column_of_day = _day_columns(case)

    def paint(self, card: Card, top: int) -> int:
        self._line(top, card.vessel.name, HEADER.but(size=14, indent=1), padding=4)
        self._line(top + 1, card.subtitle, BODY.but(size=11, fill=WASH, indent=1), padding=2)
        row = self._gap(top + 2)
        middle = _COLUMNS // 2
        after_norms = self._figures(card.norms, row, left=1, span=middle - 4)
        after_year = self._figures(card.year, row, left=middle + 4, span=_COLUMNS - middle - 3)
        row = self._gap(max(after_norms, after_year))
        row = self._lanes(card, row)
        row = self._gap(row)
        if card.voyages.rows:
            row = self._voyages(card, row)
        if card.voyages.note:
            self._line(row, card.voyages.note, REMARK)
            row += 1
        return row

    def _line(self, row: int, text: str, style: Style, padding: float = 0) -> None:
        self._canvas.write_wrapped(row, text, style, _COLUMNS, _CARD_WIDTH, padding)

    def _gap(self, row: int) -> int:
        self._canvas.set_height(row, _GAP_PT)
        return row + 1

    def _figures(self, table: Table, top: int, left: int, span: int) -> int:
        """Write a table of figures. Names run on over the empty cells beside them; only the values need merging."""
        self._canvas.write(top, left, table.title, BODY.but(size=11, bold=True, colour=NAVY))
        value_column = left + span - _FIGURE_SPAN
        for index, (name, value) in enumerate(table.rows):
            row = top + 1 + index
            is_date = isinstance(value, date)
            style = cell_style(BODY.but(bold=True), table.format_at(index, 1), numeric=True, is_date=is_date)
            self._canvas.write(row, left, name)
            self._canvas.write(row, value_column, value, style.but(align="right"), _FIGURE_SPAN)
        return top + 1 + len(table.rows)

    def _lanes(self, card: Card, top: int) -> int:
        canvas = self._canvas
        for index, month in enumerate(self._months):
            column = self._column_of_day[month.first_day]
            canvas.write(top, column, month.name, _MONTH_STYLES[index % 2], _COLUMNS_A_MONTH)
        for row, lane in enumerate(card.lanes, top + 1):
            canvas.write(row, 1, lane.name, _LANE_NAME_STYLE)
            canvas.underline(row, RULE)
            self._bars(row, lane.bars)
        return top + 1 + len(card.lanes)

    def _bars(self, row: int, bars: Sequence[Bar]) -> None:
        free_column = 0
        for bar in bars:
            # The shortest bar still gets a column, unless the year has ended and its neighbour holds the last one.
            start = max(free_column, min(self._column_of_day[bar.first_day], _COLUMNS))
            if start <= _COLUMNS:
                free_column = max(start + 1, self._column_of_day[bar.first_day + bar.entry.days])
                paint_bar(self._canvas, row, range(start, free_column), _COLUMN_WIDTH, bar, RULE)

    def _voyages(self, card: Card, top: int) -> int:
        table = card.voyages
        spans = _STEP_SPANS if card.steps else _VOYAGE_SPANS
        self._table_row(top, table, [column.header for column in table.columns], spans, TOTAL)
        for index, values in enumerate(table.rows):
            row = top + 1 + index
            style = BODY
            if card.steps:
                style = _step_style(card.steps, index)
                self._canvas.set_height(row, _STEP_PT)
                if style.bottom_line:
                    self._canvas.underline(row, style.bottom_line)
            self._table_row(row, table, values, spans, style)
        return top + 1 + len(table.rows)

    def _table_row(self, row: int, table: Table, values: Row, spans: Sequence[int], row_style: Style) -> None:
        row_style = row_style.but(size=_SMALL_SIZE, wrap=True)
        lines = 1
        for index, value in enumerate(values):
            if value is None:
                continue
            numeric = table.columns[index].numeric
            style = cell_style(row_style, table.format_at(0, index), numeric, isinstance(value, date))
            follows_number = index > 0 and table.columns[index - 1].numeric
            if follows_number and not numeric:  # the text would touch the number on its left
                style = style.but(indent=1)
            self._canvas.write(row, 1 + sum(spans[:index]), value, style, spans[index])
            if isinstance(value, str):
                room = spans[index] * _COLUMN_WIDTH - style.indent
                lines = max(lines, line_count(value, room, _SMALL_SIZE, row_style.bold))
        if lines > 1:
            self._canvas.set_height(row, row_height(lines, _SMALL_SIZE))


def _step_style(steps: Sequence[Bar], index: int) -> Style:
    """Make stints stand out and days ashore stand back. A line closes each voyage and each stay ashore."""
    spell = steps[index].spell
    ends_group = index == len(steps) - 1 or steps[index + 1].spell.voyage != spell.voyage
    return BODY.but(
        bold=spell.kind == Kind.STINT, colour=INK if spell.voyage else MUTED, bottom_line=RULE if ends_group else None
    )
