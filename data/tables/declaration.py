"""Defines the tables and columns that the schema is made of."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

from ...language import Message
from . import labels
from .labels import Label
from .values import Kind


@dataclass(frozen=True)
class Column:
    """Declares a column, or one row of Settings. Code knows it by its English name."""

    label: Label
    kind: Kind
    help: Message
    _: KW_ONLY
    blank: bool = False
    """A cell may be blank, which means ``default``."""
    optional: bool = False
    """The whole column may be left out, and so any cell may be blank."""
    default: object = None
    carried: bool = False
    """A blank cell repeats the one above, as in a table grouped by this column."""
    additive: bool = False
    """It holds an amount, so one cell merged over several rows could mean each of them, or all together."""
    unclear_dash: bool = False
    """Blank means “no limit”, so a dash could mean that or its opposite."""
    since: int = 1
    """This format brought it. In an older workbook, a column of this name may be one that the user added."""
    listed: bool = False
    """A cell may list several roads, and then stands for a row with each."""
    field: str = ""
    """The case holds it here, if not under its name: in the table's ``record``, or else in a mapping by its key."""

    @cached_property
    def name(self) -> str:
        return self.label.en

    @property
    def may_be_blank(self) -> bool:
        return self.blank or self.optional


@dataclass(frozen=True, eq=False)
class Table:
    """Declares a sheet: its name, its columns, and where its rows go in the case."""

    label: Label
    help: Message
    columns: tuple[Column, ...]
    _: KW_ONLY
    key: tuple[str, ...] = ()
    """No two rows agree in all these columns."""
    optional: bool = False
    """The sheet may be absent or have no rows."""
    max_rows: int = 10_000
    ignored: tuple[Label, ...] | None = (labels.NOTES,)
    """These other columns need no warning. With None, no other column does."""
    since: int = 1
    field: str = ""
    """This field of the case holds the rows, as ``record``s or else as twelve figures for each."""
    record: type | None = None
    figures: tuple[str, ...] = ()
    """The sheet may give these columns as a matrix or under a year alone. The first is meant, unless a unit differs."""

    @property
    def name(self) -> str:
        return self.label.en

    @property
    def months(self) -> list[Column]:
        return [column for column in self.columns if column.label in labels.MONTHS]

    def __getitem__(self, name: str) -> Column:
        return {column.name: column for column in self.columns}[name]


def positions_of(columns: Mapping[int, Column], *kinds: type[Kind]) -> list[int]:
    """Given a sheet's columns by position, return where those of these kinds stand."""
    return [position for position, column in columns.items() if isinstance(column.kind, kinds)]
