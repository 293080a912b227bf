"""The geometry of the charts: stacked columns, and a curve."""

import math
from typing import NamedTuple

from ..palette import series_colour
from ..sections import Chart, Curve
from ..tables.table import Format, Row
from ..timeline import Swatch

WIDTH, HEIGHT = 560, 230
_LEFT, _TOP, _BASE = 50, 16, HEIGHT - 22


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


def _upright_axis(most: float) -> tuple[float, Format, list[tuple[float, str]]]:
    """Pixels for one unit, the format of its figures, and its ticks."""
    step = _round_step(max(1.0, most))
    steps, form = math.ceil(max(1.0, most) / step), Format(int(step < 1))
    scale = (_BASE - _TOP) / (steps * step)
    return scale, form, [(round(_BASE - n * step * scale, 1), form.text(n * step)) for n in range(steps + 1)]


def _number(value: object) -> float:
    return value if isinstance(value, int | float) else 0.0


class CurveLayout(NamedTuple):
    points: list[tuple[float, float, str]]
    ticks: list[tuple[float, str]]
    marks: list[tuple[float, int]]
    dots: list[tuple[float, float, float, float, str]]
    """Each with its interval's ends."""
    colour: str = series_colour(0)
    dot_colour: str = series_colour(1)
    left: int = _LEFT
    width: int = WIDTH
    height: int = HEIGHT


def lay_out_curve(curve: Curve) -> CurveLayout:
    table = curve.table
    values = [(_number(row[0]), _number(row[1])) for row in table.rows]
    beside = [c for c in (curve.dots, *(curve.ends or ())) if c is not None]
    scale, _form, ticks = _upright_axis(
        max(_number(row[c]) for row in table.rows for c in (1, *beside[:1])) * (1.15 if beside else 1)
    )
    most = int(max(1.0, *(x for x, _y in values)))
    pitch = (WIDTH - _LEFT - 12) / most
    details = [
        "\n".join(f"{c.header}: {text}" for c, text in zip(table.columns, row, strict=True) if text)
        for row in table.text_rows()
    ]

    def up(row: Row, column: int) -> float:
        return round(max(_TOP, _BASE - _number(row[beside[0]] if row[column] is None else row[column]) * scale), 1)

    return CurveLayout(
        [
            (round(_LEFT + x * pitch, 1), round(_BASE - y * scale, 1), text)
            for (x, y), text in zip(values, details, strict=True)
        ],
        ticks,
        [(round(_LEFT + n * pitch, 1), n) for n in range(0, most + 1, math.ceil(_round_step(most / 2)))],
        [
            (
                round(_LEFT + _number(row[0]) * pitch, 1),
                up(row, beside[0]),
                up(row, beside[-2]),
                up(row, beside[-1]),
                text,
            )
            for row, text in zip(table.rows, details, strict=True)
            if len(beside) == 3 and row[beside[0]] is not None
        ],
    )


def lay_out_chart(chart: Chart) -> Layout:
    table = chart.table
    values = [[_number(row[c]) for c in chart.series] for row in table.rows]
    scale, form, ticks = _upright_axis(max(map(sum, values)))
    pitch = (WIDTH - _LEFT) / len(values)

    stacks = []
    for r, row in enumerate(values):
        y, layers = float(_BASE), []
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
        ticks,
        [Swatch(series_colour(index), "", table.columns[column].header) for index, column in enumerate(chart.series)],
    )
