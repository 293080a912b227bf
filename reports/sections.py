"""Defines what a report is made of: sections, and the blocks of text, tables and pictures in them."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import ClassVar, Literal, NamedTuple

from ..model.result import Result
from .tables.table import Table

Medium = Literal["workbook", "page"]


@dataclass(frozen=True)
class Paragraph:
    """Some text. A verdict is shown in bold, and a caution on a warning colour."""

    text: str
    tone: Literal["plain", "verdict", "caution"] = "plain"
    title: str = ""


@dataclass(frozen=True)
class Headline:
    """A table of name, value and remark that is shown large."""

    table: Table


@dataclass(frozen=True)
class Chart:
    """A chart with a stack for each row of ``table``, which is named by the row's first cell.

    The workbook's chart is native and reads its cells, so the same table must stand in some section.
    """

    table: Table
    series: Sequence[int]
    """The columns that give a stack its layers."""


class Dots(NamedTuple):
    """Says which columns of a curve's table hold the dots, and the two ends of each dot's interval."""

    value_column: int
    low_column: int
    high_column: int


@dataclass(frozen=True)
class Curve:
    """A line that plots a table's second column against its first. The table must stand in some section too."""

    X_COLUMN: ClassVar[int] = 0
    Y_COLUMN: ClassVar[int] = 1

    table: Table
    dots: Dots | None = None
    """Measurements that are drawn beside the line."""


@dataclass(frozen=True)
class YearLines:
    """A quota's catch so far on each date of ``table``, which is the row's first cell.

    The workbook's chart reads its cells, so the table must stand in some section.
    """

    title: str
    remark: str
    table: Table
    first_column: int
    """This column and the next three are the approved catch, the catch so far, the forecast and the quota."""

    @property
    def columns(self) -> range:
        return range(self.first_column, self.first_column + 4)


class Drawing(StrEnum):
    """A picture of the year. Each has a painter in ``workbook`` or a macro in ``templates/drawings.html``, or both."""

    CALENDAR = "calendar"
    CARDS = "cards"
    CROWDING = "crowding"
    SIDE_BY_SIDE = "side_by_side"


Block = Table | Paragraph | Headline | Chart | Curve | YearLines | Drawing


@dataclass(frozen=True)
class Section:
    """A sheet of the workbook, and a chapter of the page.

    A sheet with a single table starts at the table's header and gets a filter.
    """

    key: str
    """The chapter's anchor on the page."""
    name: str
    """The sheet's name, of 31 characters at most."""
    blocks: Sequence[Block]
    title: str = ""
    one_page: bool = False
    """Whether the sheet is shrunk to one printed page."""
    in_terminal: bool = True
    """Whether a study's command prints the section too."""
    on_page: bool = True
    plan: Result | None = None
    """A workbook's calendar draws this plan in place of the report's own."""
