"""A table as it has been read."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ..faults import Place


@dataclass
class Row:
    """The values by column name. One that could not be read is absent, and has been reported."""

    number: int
    values: dict[str, Any] = field(default_factory=dict)
    places: dict[str, Place] = field(default_factory=dict)
    asides: tuple[str, ...] = ()
    """The texts in its other columns."""
    context: tuple[object, ...] = ()
    """What sets it apart though no column holds it. Rows that differ in this are not parts of one amount."""

    def __getitem__(self, name: str) -> Any:
        return self.values[name]

    def has(self, *names: str) -> bool:
        return all(name in self.values for name in names)


@dataclass
class Rows:
    """A table as read. It is not ``whole`` if the sheet, its header or some of its rows could not be read."""

    rows: list[Row] = field(default_factory=list)
    whole: bool = True
    sheet: str = ""
    struck: set[str] = field(default_factory=set)
    """The folded names in the rows that are struck through."""

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def complete(self, *names: str) -> bool:
        """Whether these columns are known in full. If not, a check that needs them would only repeat a fault."""
        return self.whole and all(row.has(*names) for row in self.rows)
