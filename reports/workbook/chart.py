"""Native Excel charts."""

from openpyxl.chart import BarChart
from openpyxl.chart.data_source import AxDataSource, NumData, NumDataSource, NumRef, NumVal, StrData, StrRef, StrVal
from openpyxl.chart.series import Series, SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.utils import get_column_letter, quote_sheetname

from ...data.cells import escaped
from ..palette import RULE, WHITE, series_colour
from .flow import ChartSpace, Place


def draw_chart(space: ChartSpace, source: Place) -> None:
    """Names and values refer to the table's cells, and are stored too, for viewers that calculate nothing."""
    table, rows = space.chart.table, len(space.chart.table.rows)

    def cells(column: int, top: int, count: int) -> str:
        letter = get_column_letter(column + 1)
        return f"{quote_sheetname(source.canvas.sheet.title)}!${letter}${top}:${letter}${top + count - 1}"

    def names(column: int, top: int, texts: list[str]) -> StrRef:
        stored = StrData(len(texts), [StrVal(i, escaped(text)) for i, text in enumerate(texts)])
        return StrRef(cells(column, top, len(texts)), strCache=stored)

    chart = BarChart(barDir="col", grouping="stacked", overlap=100, gapWidth=45)
    for index, column in enumerate(space.chart.series):
        values = NumData(ptCount=rows, pt=[NumVal(i, v=row[column] or 0) for i, row in enumerate(table.rows)])
        series = Series(
            idx=index,
            order=index,
            tx=SeriesLabel(names(column, source.row - 1, [table.columns[column].header])),
            cat=AxDataSource(strRef=names(0, source.row, [table.text(row, 0) for row in range(rows)])),
            val=NumDataSource(NumRef(cells(column, source.row, rows), numCache=values)),
            spPr=GraphicalProperties(solidFill=series_colour(index), ln=LineProperties(solidFill=WHITE, w=6350)),
        )
        chart.series.append(series)
    # Long names wrap beside the chart, but run into each other under it.
    long_names = any(len(table.columns[column].header) > 32 for column in space.chart.series)
    chart.legend.position, chart.legend.overlay = "r" if long_names else "b", False
    chart.roundedCorners = False
    chart.graphical_properties = GraphicalProperties(ln=LineProperties(noFill=True))
    chart.x_axis.delete = chart.y_axis.delete = False  # or Excel shows no axes
    chart.x_axis.axPos = "b"
    chart.y_axis.number_format = "#,##0"
    chart.y_axis.graphicalProperties = GraphicalProperties(ln=LineProperties(noFill=True))
    chart.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill=RULE))
    top = space.place.row - 1
    chart.anchor = TwoCellAnchor(_from=AnchorMarker(row=top), to=AnchorMarker(col=space.columns, row=top + space.rows))
    space.place.canvas.sheet.add_chart(chart)
