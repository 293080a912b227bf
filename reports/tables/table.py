"""Defines a table of raw values that knows how they are to be shown, but not where."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby
from typing import Any, Literal, NamedTuple

from ...language import local

Value = str | int | float | date | None
Row = Sequence[Value]


@dataclass(frozen=True)
class Format:
    """How a number is written. Text and dates take no notice of it."""

    decimals: int = 0
    percent: bool = False
    signed: bool = False
    grouped: bool = True
    """Whether thousands are set apart."""

    def shows_as_zero(self, value: float) -> bool:
        shown = value * 100 if self.percent else value
        return round(shown, self.decimals) == 0

    def text(self, value: Value) -> str:
        """Write the value as the language in force does."""
        if value is None:
            return ""
        if isinstance(value, str):
            return value
        if isinstance(value, date):
            return local(value)
        is_zero = self.shows_as_zero(value)  # which must be neither "+0.0" nor "-0.0"
        sign = "+" if self.signed and not is_zero else ""
        separator = "," if self.grouped else ""
        notation = "%" if self.percent else "f"
        return local(0.0 if is_zero else value, f"{sign}{separator}.{self.decimals}{notation}")


COUNT = Format()
PLAIN = Format(grouped=False)
TONNES = Format(1)
FINE = Format(2)
SHARE = Format(1, percent=True)


@dataclass(frozen=True)
class Column:
    """A column's header, and how its cells are shown."""

    header: str
    format: Format | None = None
    """None for text and dates, which stand on the left."""
    group: str = ""
    """A heading above this column and its neighbours of the same group."""
    signed: bool = False
    """Whether the column holds differences, so that gains get a plus."""
    role: Literal["enterprise", "zone", "species"] | None = None
    """The page's filters match rows by such columns."""
    gauge: tuple[float, float] | None = None
    """The low and high ends of a target. Each share is then drawn as a bar against that band."""
    shade: Callable[[Any], str | None] | None = None
    """Gives the colour behind a value, if it gets one."""
    choices: Sequence[str] = ()
    """A drop-down, for a column that the planner may edit."""
    long: bool = False
    """Whether its cells hold whole lines of text, which should not wrap."""

    @property
    def numeric(self) -> bool:
        return self.format is not None


class ColumnGroup(NamedTuple):
    """A run of neighbouring columns under one heading. Columns count from 0."""

    heading: str
    first: int
    span: int

    @property
    def columns(self) -> range:
        return range(self.first, self.first + self.span)


@dataclass(frozen=True)
class Table:
    """Rows of raw values under their columns. Rows and columns count from 0, and row None stands for the total."""

    title: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    total: Row | None = None
    note: str = ""
    row_formats: Sequence[Format] = ()
    """For a table whose rows are different figures: each row's format, in place of the columns'."""
    key_columns: int = 1
    """How many of the first columns it takes to tell which row is which. A wide sheet keeps them in sight."""

    def format_at(self, row: int | None, column: int) -> Format:
        if self.row_formats and row is not None:
            number_format = self.row_formats[row]
        else:
            number_format = self.columns[column].format or COUNT
        return replace(number_format, signed=True) if self.columns[column].signed else number_format

    def text(self, row: int | None, column: int) -> str:
        values = self.total if row is None else self.rows[row]
        return self.format_at(row, column).text(values[column]) if values else ""

    def text_rows(self) -> list[list[str]]:
        return [[self.text(row, column) for column in range(len(self.columns))] for row in range(len(self.rows))]

    def text_total(self) -> list[str] | None:
        return [self.text(None, column) for column in range(len(self.columns))] if self.total else None

    @property
    def has_header(self) -> bool:
        return any(column.header for column in self.columns)

    @property
    def has_groups(self) -> bool:
        return any(column.group for column in self.columns)

    def groups(self) -> Iterator[ColumnGroup]:
        """Yield each run of columns under one heading, and each run under none."""
        first = 0
        for heading, columns in groupby(self.columns, key=lambda column: column.group):
            span = len(list(columns))
            yield ColumnGroup(heading, first, span)
            first += span


class Figure(NamedTuple):
    """A named value, which takes a row in a table where each row has a different format."""

    name: str
    value: Value
    format: Format = COUNT
    remark: str | None = None


def figure_table(title: str, figures: Sequence[Figure]) -> Table:
    """Make a table of names and values, with no header."""
    rows = [(figure.name, figure.value) for figure in figures]
    return Table(title, [Column(""), Column("", COUNT)], rows, row_formats=[figure.format for figure in figures])


def headline_table(title: str, figures: Sequence[Figure]) -> Table:
    """Make a table of names, values and remarks, with no header."""
    rows = [(figure.name, figure.value, figure.remark) for figure in figures]
    header = [Column(""), Column("", COUNT), Column("")]
    return Table(title, header, rows, row_formats=[figure.format for figure in figures])
