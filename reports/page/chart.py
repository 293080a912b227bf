"""Works out the geometry of the charts, in the pixels of their SVG, where y grows downwards."""

import math
from datetime import date
from typing import NamedTuple

from ..legends import Swatch
from ..palette import YEAR_LINE_STYLES, LineStyle, series_colour
from ..sections import Chart, Curve, Dots, YearLines
from ..tables.table import Format, Row, Table
from ..words import month_names

_WIDTH = 560
_HEIGHT = 230
_PLOT_LEFT = 50
_PLOT_TOP = 16
_PLOT_BOTTOM = _HEIGHT - 22
_CURVE_RIGHT_MARGIN = 12
_STACK_SHARE = 0.72
"""The part of its slot that a stack fills."""
_ROOM_FOR_INTERVALS = 1.15
"""With dots, the axis reaches this much higher than the values."""


class Tick(NamedTuple):
    """A label on an axis, and how far along the axis it stands."""

    position: float
    text: str


class Frame(NamedTuple):
    """The size of a chart, and the ticks of its y axis."""

    y_ticks: list[Tick]
    left: int = _PLOT_LEFT
    width: int = _WIDTH
    height: int = _HEIGHT


class Layer(NamedTuple):
    """One series' part of a stack."""

    y: float
    height: float
    colour: str
    details: str


class Stack(NamedTuple):
    """One column of a chart, with its name under it and its total above it."""

    middle: float
    name: str
    layers: list[Layer]
    top: float
    total: str


class ChartLayout(NamedTuple):
    """Where the parts of a chart of stacked columns stand."""

    frame: Frame
    stacks: list[Stack]
    stack_width: float
    legend: list[Swatch]


class Point(NamedTuple):
    """A point of a curve's line."""

    x: float
    y: float
    details: str


class Dot(NamedTuple):
    """A measurement beside a curve's line, with the two ends of its interval."""

    x: float
    y: float
    low_y: float
    high_y: float
    details: str


class CurveLayout(NamedTuple):
    """Where the parts of a curve stand."""

    frame: Frame
    x_ticks: list[Tick]
    points: list[Point]
    dots: list[Dot]
    legend: list[Swatch]
    """It is empty unless there are dots to tell from the line."""
    line_colour: str = series_colour(0)
    dot_colour: str = series_colour(1)


class Line(NamedTuple):
    name: str
    style: LineStyle
    points: list[tuple[float, float]]


class LinesLayout(NamedTuple):
    """Where the parts of a chart of lines over the year stand."""

    frame: Frame
    x_ticks: list[Tick]
    lines: list[Line]


class _YAxis:
    """An axis that runs from zero to a round number at or above ``highest``."""

    def __init__(self, highest: float) -> None:
        highest = max(1.0, highest)
        step = _round_step(highest)
        step_count = math.ceil(highest / step)
        self.format = Format(decimals=1 if step < 1 else 0)
        self.pixels_per_unit = (_PLOT_BOTTOM - _PLOT_TOP) / (step_count * step)
        tick_values = [index * step for index in range(step_count + 1)]
        self.ticks = [Tick(self.y_of(value), self.format.text(value)) for value in tick_values]

    def y_of(self, value: float) -> float:
        return round(_PLOT_BOTTOM - value * self.pixels_per_unit, 1)


def _round_step(highest: float) -> float:
    """Return 1, 2 or 5 times a power of ten, so that five steps at most reach ``highest``."""
    power_of_ten = 10 ** math.floor(math.log10(highest / 5))
    steps = [multiple * power_of_ten for multiple in (1, 2, 5, 10)]
    return next(step for step in steps if 5 * step >= highest)


def _number(value: object) -> float:
    return value if isinstance(value, int | float) else 0.0


def lay_out_chart(chart: Chart) -> ChartLayout:
    table = chart.table
    totals = [sum(_number(row[column]) for column in chart.series) for row in table.rows]
    axis = _YAxis(max(totals))
    slot_width = (_WIDTH - _PLOT_LEFT) / len(table.rows)

    stacks = []
    for row_index, total in enumerate(totals):
        layers = _layers(chart, row_index, axis)
        stack = Stack(
            middle=round(_PLOT_LEFT + (row_index + 0.5) * slot_width, 1),
            name=table.text(row_index, 0),
            layers=layers,
            top=layers[-1].y if layers else float(_PLOT_BOTTOM),
            total=axis.format.text(total) if layers else "",
        )
        stacks.append(stack)
    legend = [
        Swatch(series_colour(index), "", table.columns[column].header) for index, column in enumerate(chart.series)
    ]
    return ChartLayout(Frame(axis.ticks), stacks, round(slot_width * _STACK_SHARE, 1), legend)


def _layers(chart: Chart, row_index: int, axis: _YAxis) -> list[Layer]:
    """Stack a row's values from the bottom up."""
    table = chart.table
    layers = []
    top = float(_PLOT_BOTTOM)
    for index, column in enumerate(chart.series):
        height = _number(table.rows[row_index][column]) * axis.pixels_per_unit
        if height > 0:
            top -= height
            details = f"{table.columns[column].header}\n{table.text(row_index, 0)}: {table.text(row_index, column)}"
            layers.append(Layer(round(top, 1), round(height, 1), series_colour(index), details))
    return layers


def lay_out_curve(curve: Curve) -> CurveLayout:
    table = curve.table
    axis = _YAxis(_highest_on_curve(curve))
    largest_x = int(max(1.0, *(_number(row[Curve.X_COLUMN]) for row in table.rows)))
    pixels_per_x = (_WIDTH - _PLOT_LEFT - _CURVE_RIGHT_MARGIN) / largest_x

    def x_of(value: float) -> float:
        return round(_PLOT_LEFT + value * pixels_per_x, 1)

    points = []
    dots = []
    for row, texts in zip(table.rows, table.text_rows(), strict=True):
        point = Point(
            x=x_of(_number(row[Curve.X_COLUMN])),
            y=axis.y_of(_number(row[Curve.Y_COLUMN])),
            details=_row_details(table, texts),
        )
        points.append(point)
        if curve.dots and row[curve.dots.value_column] is not None:
            dots.append(_dot(row, curve.dots, point, axis))

    legend = []
    if curve.dots and dots:
        legend = [
            Swatch(series_colour(0), "", table.columns[Curve.Y_COLUMN].header),
            Swatch(series_colour(1), "", table.columns[curve.dots.value_column].header),
        ]
    x_step = math.ceil(_round_step(largest_x / 2))
    x_ticks = [Tick(x_of(value), str(value)) for value in range(0, largest_x + 1, x_step)]
    return CurveLayout(Frame(axis.ticks), x_ticks, points, dots, legend)


def _highest_on_curve(curve: Curve) -> float:
    line_top = max(_number(row[Curve.Y_COLUMN]) for row in curve.table.rows)
    if curve.dots is None:
        return line_top
    dots_top = max(_number(row[curve.dots.value_column]) for row in curve.table.rows)
    return max(line_top, dots_top) * _ROOM_FOR_INTERVALS


def _row_details(table: Table, texts: list[str]) -> str:
    return "\n".join(f"{column.header}: {text}" for column, text in zip(table.columns, texts, strict=True) if text)


def _dot(row: Row, columns: Dots, point: Point, axis: _YAxis) -> Dot:
    """Place a row's dot above or below its point of the line.

    An interval's missing end lies at the dot itself, and an end above the axis stops at the top.
    """
    value = _number(row[columns.value_column])
    low = row[columns.low_column]
    high = row[columns.high_column]
    return Dot(
        x=point.x,
        y=axis.y_of(value),
        low_y=max(_PLOT_TOP, axis.y_of(value if low is None else _number(low))),
        high_y=max(_PLOT_TOP, axis.y_of(value if high is None else _number(high))),
        details=point.details,
    )


def lay_out_year_lines(block: YearLines) -> LinesLayout:
    table = block.table
    axis = _YAxis(max(_number(row[column]) for row in table.rows for column in block.columns))
    dates = [row[0] for row in table.rows if isinstance(row[0], date)]
    new_year = dates[0]
    pixels_per_day = (_WIDTH - _PLOT_LEFT) / (dates[-1] - new_year).days

    def x_of(day: date) -> float:
        return round(_PLOT_LEFT + (day - new_year).days * pixels_per_day, 1)

    lines = []
    for column, style in zip(block.columns, YEAR_LINE_STYLES, strict=True):
        values = zip(dates, (row[column] for row in table.rows), strict=True)
        points = [(x_of(day), axis.y_of(_number(value))) for day, value in values if value is not None]
        lines.append(Line(table.columns[column].header, style, points))
    x_ticks = [Tick(x_of(new_year.replace(month=month, day=15)), name) for month, name in enumerate(month_names(), 1)]
    return LinesLayout(Frame(axis.ticks), x_ticks, lines)
