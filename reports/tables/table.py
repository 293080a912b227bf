"""A table of raw values that knows how they are to be shown, but not where."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby
from typing import Any, Literal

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

    def shows_as_zero(self, value: float) -> bool:
        return round(value * (100 if self.percent else 1), self.decimals) == 0

    def text(self, value: Value) -> str:
        """The value as the language in force writes it."""
        if value is None or isinstance(value, str):
            return value or ""
        if isinstance(value, date):
            return local(value)
        zero = self.shows_as_zero(value)  # neither "+0.0" nor "-0.0"
        sign, comma = "+" if self.signed and not zero else "", "," if self.grouped else ""
        return local(0.0 if zero else value, f"{sign}{comma}.{self.decimals}{'%' if self.percent else 'f'}")


COUNT = Format()
PLAIN = Format(grouped=False)
TONNES = Format(1)
FINE = Format(2)
SHARE = Format(1, percent=True)


@dataclass(frozen=True)
class Column:
    header: str
    format: Format | None = None
    """None for text and dates, which stand on the left."""
    group: str = ""
    """A heading above this column and its neighbours of the same group."""
    signed: bool = False
    """A difference: gains get a plus."""
    role: Literal["enterprise", "zone", "species"] | None = None
    """The page's filters match rows by such columns."""
    gauge: tuple[float, float] | None = None
    """Draw each share as a bar, against this target band."""
    shade: Callable[[Any], str | None] | None = None
    """The colour behind a value, if it gets one."""
    choices: Sequence[str] = ()
    """A drop-down, for a column that the planner may edit."""
    long: bool = False
    """Its cells hold whole lines of text, which should not wrap."""

    @property
    def numeric(self) -> bool:
        return self.format is not None


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    total: Row | None = None
    note: str = ""
    row_formats: Sequence[Format] = ()
    """For a table whose rows are different figures: each row's format, in place of the columns'."""
    naming: int = 1
    """How many of the first columns it takes to tell which row is which. A wide sheet keeps them in sight."""

    @classmethod
    def of_figures(
        cls, title: str, columns: Sequence[Column], figures: Sequence[tuple[Row, Format]], note: str = ""
    ) -> "Table":
        """A table with a format for each row."""
        return cls(title, columns, [row for row, _ in figures], note=note, row_formats=[form for _, form in figures])

    def format_at(self, row: int | None, column: int) -> Format:
        """Rows count from 0; row None is the total."""
        own = self.columns[column]
        form = self.row_formats[row] if self.row_formats and row is not None else own.format or COUNT
        return replace(form, signed=True) if own.signed else form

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

    def groups(self) -> Iterator[tuple[str, int, int]]:
        """Each run of columns under one heading: the heading, its first column and how many it spans."""
        first = 0
        for group, columns in groupby(self.columns, key=lambda column: column.group):
            count = len(list(columns))
            yield group, first, count
            first += count
