"""Native Excel charts."""

from collections.abc import Sequence
from typing import NamedTuple

from openpyxl.chart import BarChart, ScatterChart
from openpyxl.chart.data_source import AxDataSource, NumData, NumDataSource, NumRef, NumVal, StrData, StrRef, StrVal
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series, SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.utils import get_column_letter, quote_sheetname

from ...data.writing.cells import escaped
from ..palette import RULE, WHITE, series_colour
from ..sections import Chart
from ..tables.table import Table
from .flow import ChartSpace, Place


class _Cells(NamedTuple):
    """Names and values refer to the table's cells, and are stored too, for viewers that calculate nothing."""

    table: Table
    source: Place

    def _range(self, column: int, top: int, count: int) -> str:
        letter = get_column_letter(column + 1)
        return f"{quote_sheetname(self.source.canvas.sheet.title)}!${letter}${top}:${letter}${top + count - 1}"

    def _texts(self, column: int, top: int, texts: list[str]) -> StrRef:
        stored = StrData(len(texts), [StrVal(i, escaped(text)) for i, text in enumerate(texts)])
        return StrRef(self._range(column, top, len(texts)), strCache=stored)

    def header(self, column: int) -> SeriesLabel:
        return SeriesLabel(self._texts(column, self.source.row - 1, [self.table.columns[column].header]))

    def names(self) -> StrRef:
        return self._texts(0, self.source.row, [self.table.text(row, 0) for row in range(len(self.table.rows))])

    def numbers(self, column: int) -> NumRef:
        points = [NumVal(i, v=row[column]) for i, row in enumerate(self.table.rows) if row[column] is not None]
        count = len(self.table.rows)
        return NumRef(self._range(column, self.source.row, count), numCache=NumData(ptCount=count, pt=points))


def _columns(cells: _Cells, series: Sequence[int]) -> BarChart:
    chart = BarChart(barDir="col", grouping="stacked", overlap=100, gapWidth=45)
    for index, column in enumerate(series):
        look = GraphicalProperties(solidFill=series_colour(index), ln=LineProperties(solidFill=WHITE, w=6350))
        names, values = AxDataSource(strRef=cells.names()), NumDataSource(cells.numbers(column))
        chart.series.append(Series(idx=index, order=index, tx=cells.header(column), cat=names, val=values, spPr=look))
    # Long names wrap beside the chart, but run into each other under it.
    long_names = any(len(cells.table.columns[column].header) > 32 for column in series)
    chart.legend.position, chart.legend.overlay = "r" if long_names else "b", False
    return chart


def _curve(cells: _Cells, dots: int | None) -> ScatterChart:
    chart, colour = ScatterChart(scatterStyle="lineMarker"), series_colour(0)
    line = XYSeries(tx=cells.header(1), xVal=AxDataSource(cells.numbers(0)), yVal=NumDataSource(cells.numbers(1)))
    line.graphicalProperties = GraphicalProperties(ln=LineProperties(solidFill=colour, w=22225))
    line.marker, line.smooth = Marker("circle", 6, GraphicalProperties(solidFill=colour)), False
    chart.series.append(line)
    chart.x_axis.majorGridlines = None
    if dots is None:
        chart.legend = None
    else:
        beside = XYSeries(1, 1, tx=cells.header(dots), xVal=line.xVal, yVal=NumDataSource(cells.numbers(dots)))
        beside.graphicalProperties = GraphicalProperties(ln=LineProperties(noFill=True))
        beside.marker = Marker("diamond", 8, GraphicalProperties(solidFill=series_colour(1)))
        chart.series.append(beside)
        chart.legend.position, chart.legend.overlay = "b", False
    for axis, column in zip((chart.x_axis, chart.y_axis), cells.table.columns, strict=False):
        axis.title = column.header
        axis.title.overlay = False
    return chart


def draw_chart(space: ChartSpace, source: Place) -> None:
    cells = _Cells(space.chart.table, source)
    chart = _columns(cells, space.chart.series) if isinstance(space.chart, Chart) else _curve(cells, space.chart.dots)
    chart.roundedCorners = False
    chart.varyColors = False  # or Excel gives each point of a lone series a colour and a line in the legend
    chart.graphical_properties = GraphicalProperties(ln=LineProperties(noFill=True))
    chart.x_axis.delete = chart.y_axis.delete = False  # or Excel shows no axes
    chart.x_axis.axPos = "b"
    chart.y_axis.number_format = "0.0" if getattr(space.chart, "dots", None) else "#,##0"
    chart.y_axis.graphicalProperties = GraphicalProperties(ln=LineProperties(noFill=True))
    chart.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill=RULE))
    top = space.place.row - 1
    chart.anchor = TwoCellAnchor(_from=AnchorMarker(row=top), to=AnchorMarker(col=space.columns, row=top + space.rows))
    space.place.canvas.sheet.add_chart(chart)
