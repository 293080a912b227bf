"""The geometry of a chart of stacked columns."""

import math
from typing import NamedTuple

from ..palette import series_colour
from ..sections import Chart
from ..tables.table import Format
from ..timeline import Swatch

WIDTH, HEIGHT = 560, 230
_LEFT, _TOP, _BOTTOM = 50, 16, 22


class Layer(NamedTuple):
    y: float
    height: float
    colour: str
    details: str


class Stack(NamedTuple):
    middle: float
    name: str
    layers: list[Layer]
    top: float
    total: str


class Layout(NamedTuple):
    stacks: list[Stack]
    stack_width: float
    ticks: list[tuple[float, str]]
    legend: list[Swatch]
    left: int = _LEFT
    width: int = WIDTH
    height: int = HEIGHT


def _round_step(most: float) -> float:
    """1, 2 or 5 times a power of ten, for five steps at most."""
    power = 10 ** math.floor(math.log10(most / 5))
    return next(step for step in (power, 2 * power, 5 * power, 10 * power) if 5 * step >= most)


def lay_out_chart(chart: Chart) -> Layout:
    table = chart.table
    values = [[v if isinstance(v := row[c], int | float) else 0.0 for c in chart.series] for row in table.rows]
    most = max(1.0, *map(sum, values))
    step = _round_step(most)
    steps, form = math.ceil(most / step), Format(int(step < 1))
    scale, base = (HEIGHT - _TOP - _BOTTOM) / (steps * step), HEIGHT - _BOTTOM
    pitch = (WIDTH - _LEFT) / len(values)

    stacks = []
    for r, row in enumerate(values):
        y, layers = float(base), []
        for index, (column, value) in enumerate(zip(chart.series, row, strict=True)):
            if value > 0:
                y -= value * scale
                details = f"{table.columns[column].header}\n{table.text(r, 0)}: {table.text(r, column)}"
                layers.append(Layer(round(y, 1), round(value * scale, 1), series_colour(index), details))
        total = form.text(sum(row)) if layers else ""
        stacks.append(Stack(round(_LEFT + (r + 0.5) * pitch, 1), table.text(r, 0), layers, round(y, 1), total))
    return Layout(
        stacks,
        round(pitch * 0.72, 1),
        [(round(base - n * step * scale, 1), form.text(n * step)) for n in range(steps + 1)],
        [Swatch(series_colour(index), "", table.columns[column].header) for index, column in enumerate(chart.series)],
    )
