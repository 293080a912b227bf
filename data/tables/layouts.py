"""Finds a table in whichever shape it has: as declared, with months down the rows, as a matrix, or on its side."""

from dataclasses import replace
from functools import cache

from ...language import msg
from ..faults import Findings
from ..formats import limits
from ..formats.grid import Grid
from .declaration import Column, Table
from .header import Header, locate
from .labels import MONTHS, Label
from .matrix import find_matrix
from .values import Month

MONTH = Column(
    Label("month", "Месяц", ("Месяцы", "months"), ("Период", "period")), Month(), msg("The month."), carried=True
)
FIGURE = "figure"
"""A table with a row for each month has the column ``MONTH``, and one of this name for the month's figure."""
_WORDS_FOR_FIGURE = (
    "Значение", "Вылов", "Улов", "Суточный улов", "Среднесуточный вылов", "Вылов за сутки", "Вылов в сутки",
    "Норма вылова", "Сутки", "Дни", "Разброс", "value", "rate", "catch rate", "catch", "tonnes", "days", "spread",
)  # fmt: skip


@cache
def by_month(table: Table) -> Table:
    """Declare a table of twelve month columns anew, with a row for each month."""
    label = Label(FIGURE, table.label.ru, (table.name,), _WORDS_FOR_FIGURE)
    figure = replace(table.months[0], label=label, optional=False, blank=True)
    others = [column for column in table.columns if column.label not in MONTHS]
    return replace(
        table,
        columns=(*others, MONTH, figure),
        key=(*table.key, MONTH.name),
        figures=(FIGURE,),
        max_rows=12 * table.max_rows,
    )


def find_table(table: Table, grid: Grid, findings: Findings) -> Header | None:
    """Return the header in the first shape that has all it needs; or else as declared, to have its faults reported."""
    as_declared = locate(table, grid)
    if as_declared and not as_declared.lacks():
        return as_declared

    shapes = [table]
    if table.months:
        shapes.append(by_month(table))
        months_down = locate(by_month(table), grid)
        if months_down and not any(column.name in (MONTH.name, FIGURE) for column in months_down.lacks()):
            return months_down

    for shape in shapes:
        if shape.figures and (matrix := find_matrix(shape, grid, findings)):
            return matrix

    if (table.key or table.name == "Settings") and max(grid.rows, default=0) <= limits.COLUMNS:
        turned = locate(table, grid.turned())
        if turned and not turned.lacks():
            return turned
    return as_declared
