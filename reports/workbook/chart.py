"""Draws native Excel charts."""

from datetime import date
from typing import NamedTuple

from openpyxl.chart import BarChart, ScatterChart
from openpyxl.chart.data_source import AxDataSource, NumData, NumDataSource, NumRef, NumVal, StrData, StrRef, StrVal
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series, SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.utils.datetime import to_excel

from ...data.writing.cells import escaped
from ..palette import RULE, WHITE, YEAR_LINE_STYLES, series_colour
from ..sections import Chart, Curve, YearLines
from ..tables.table import Table
from .sheets import ChartSpace, Position

_EMU_PER_PIXEL = 9525
_LONGEST_NAME_BELOW = 32
"""Longer names of series wrap beside the chart, but run into each other under it."""


class _TableCells(NamedTuple):
    """Refers a chart to its table's cells. The values are stored too, for viewers that calculate nothing."""

    table: Table
    position: Position

    def _address(self, column: int, top: int, count: int) -> str:
        letter = get_column_letter(column + 1)
        return f"{quote_sheetname(self.position.canvas.sheet.title)}!${letter}${top}:${letter}${top + count - 1}"

    def _texts(self, column: int, top: int, texts: list[str]) -> StrRef:
        stored = StrData(len(texts), [StrVal(index, escaped(text)) for index, text in enumerate(texts)])
        return StrRef(self._address(column, top, len(texts)), strCache=stored)

    def header(self, column: int) -> SeriesLabel:
        return SeriesLabel(self._texts(column, self.position.row - 1, [self.table.columns[column].header]))

    def row_names(self) -> StrRef:
        return self._texts(0, self.position.row, [self.table.text(row, 0) for row in range(len(self.table.rows))])

    def numbers(self, column: int) -> NumRef:
        rows = self.table.rows
        values = [to_excel(row[column]) if isinstance(row[column], date) else row[column] for row in rows]
        points = [NumVal(index, v=value) for index, value in enumerate(values) if value is not None]
        stored = NumData(ptCount=len(rows), pt=points)
        return NumRef(self._address(column, self.position.row, len(rows)), numCache=stored)


def draw_chart(space: ChartSpace, table_position: Position) -> None:
    """Draw a chart in the space that was left for it, from the cells of its table."""
    block = space.chart
    cells = _TableCells(block.table, table_position)
    if isinstance(block, Chart):
        chart = _bar_chart(block, cells)
    elif isinstance(block, Curve):
        chart = _scatter_chart(block, cells)
    else:
        chart = _year_chart(block, cells)
    chart.roundedCorners = False
    chart.varyColors = False  # or Excel gives each point of a lone series a colour and a line in the legend
    chart.graphical_properties = _no_line()
    chart.x_axis.delete = chart.y_axis.delete = False  # or Excel shows no axes
    chart.x_axis.axPos = "b"
    chart.y_axis.graphicalProperties = _no_line()
    chart.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill=RULE))
    top = space.position.row - 1  # an anchor counts from 0
    chart.anchor = TwoCellAnchor(_from=AnchorMarker(row=top), to=AnchorMarker(col=space.columns, row=top + space.rows))
    space.position.canvas.sheet.add_chart(chart)


def _no_line() -> GraphicalProperties:
    return GraphicalProperties(ln=LineProperties(noFill=True))


def _bar_chart(block: Chart, cells: _TableCells) -> BarChart:
    chart = BarChart(barDir="col", grouping="stacked", overlap=100, gapWidth=45)
    for index, column in enumerate(block.series):
        series = Series(
            idx=index,
            order=index,
            tx=cells.header(column),
            cat=AxDataSource(strRef=cells.row_names()),
            val=NumDataSource(cells.numbers(column)),
            spPr=GraphicalProperties(solidFill=series_colour(index), ln=LineProperties(solidFill=WHITE, w=6350)),
        )
        chart.series.append(series)
    has_long_names = any(len(block.table.columns[column].header) > _LONGEST_NAME_BELOW for column in block.series)
    chart.legend.position = "r" if has_long_names else "b"
    chart.legend.overlay = False
    chart.y_axis.number_format = "#,##0"
    return chart


def _scatter_chart(curve: Curve, cells: _TableCells) -> ScatterChart:
    chart = ScatterChart(scatterStyle="lineMarker")
    x_values = AxDataSource(cells.numbers(Curve.X_COLUMN))
    line = XYSeries(tx=cells.header(Curve.Y_COLUMN), xVal=x_values, yVal=NumDataSource(cells.numbers(Curve.Y_COLUMN)))
    line.graphicalProperties = GraphicalProperties(ln=LineProperties(solidFill=series_colour(0), w=22225))
    line.marker = Marker("circle", 6, GraphicalProperties(solidFill=series_colour(0)))
    line.smooth = False
    chart.series.append(line)
    if curve.dots is None:
        chart.legend = None
        chart.y_axis.number_format = "#,##0"
    else:
        column = curve.dots.value_column
        dots = XYSeries(
            idx=1, order=1, tx=cells.header(column), xVal=x_values, yVal=NumDataSource(cells.numbers(column))
        )
        dots.graphicalProperties = _no_line()
        dots.marker = Marker("diamond", 8, GraphicalProperties(solidFill=series_colour(1)))
        chart.series.append(dots)
        chart.legend.position = "b"
        chart.legend.overlay = False
        chart.y_axis.number_format = "0.0"
    chart.x_axis.majorGridlines = None
    for axis, column in ((chart.x_axis, Curve.X_COLUMN), (chart.y_axis, Curve.Y_COLUMN)):
        axis.title = curve.table.columns[column].header
        axis.title.overlay = False
    return chart


def _year_chart(block: YearLines, cells: _TableCells) -> ScatterChart:
    chart = ScatterChart(scatterStyle="lineMarker")
    dates = AxDataSource(cells.numbers(0))
    for index, (column, style) in enumerate(zip(block.columns, YEAR_LINE_STYLES, strict=True)):
        line = XYSeries(
            idx=index, order=index, tx=cells.header(column), xVal=dates, yVal=NumDataSource(cells.numbers(column))
        )
        dashes = "dash" if style.is_dashed else "solid"
        stroke = LineProperties(solidFill=style.colour, w=round(style.width * _EMU_PER_PIXEL), prstDash=dashes)
        line.graphicalProperties = GraphicalProperties(ln=stroke)
        line.marker = Marker("none")
        line.smooth = False
        chart.series.append(line)
    chart.legend.position = "b"
    chart.legend.overlay = False
    chart.x_axis.majorGridlines = None
    chart.x_axis.scaling.min = to_excel(block.table.rows[0][0])
    chart.x_axis.scaling.max = to_excel(block.table.rows[-1][0])
    chart.x_axis.majorUnit = 31
    chart.x_axis.number_format = r"dd\.mm"
    chart.y_axis.scaling.min = 0
    chart.y_axis.number_format = "#,##0"
    chart.x_axis.numFmt.sourceLinked = chart.y_axis.numFmt.sourceLinked = False
    return chart
