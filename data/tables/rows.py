"""Holds a table as it has been read."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..faults import Place
from ..formats.grid import Grid


class Places(dict[str, Place]):
    """Gives a row's places by column name. That of a plain cell is worked out on demand, which is only for a fault."""

    __slots__ = "grid", "positions", "row"

    def __init__(self, grid: Grid, row: int, positions: Mapping[str, int]) -> None:
        self.grid = grid
        self.row = row
        self.positions = positions

    def __missing__(self, name: str) -> Place:
        return self.grid.place(self.row, self.positions[name])

    def __contains__(self, name: object) -> bool:
        return name in self.positions or super().__contains__(name)

    def get(self, name: str, default: Any = None) -> Any:
        return self[name] if name in self else default  # noqa: SIM401 (this is get)

    def copy(self) -> "Places":
        places = Places(self.grid, self.row, self.positions)
        places.update(self)
        return places


@dataclass
class Row:
    """A row holds its values by column name. A value that could not be read is absent, and has been reported."""

    number: int
    values: dict[str, Any] = field(default_factory=dict)
    places: dict[str, Place] = field(default_factory=dict)
    asides: tuple[str, ...] = ()
    """These texts stand in the columns that are not read."""
    context: tuple[object, ...] = ()
    """This sets the row apart though no column holds it. Rows that differ in this are not parts of one amount."""

    def __getitem__(self, name: str) -> Any:
        return self.values[name]

    def has(self, *names: str) -> bool:
        """Tell whether all these columns could be read."""
        return all(map(self.values.__contains__, names))


@dataclass
class Rows:
    """Holds a table's rows. It is not ``whole`` if the sheet, its header or some of its rows could not be read."""

    rows: list[Row] = field(default_factory=list)
    whole: bool = True
    sheet: str = ""
    struck: set[str] = field(default_factory=set)
    """These folded names stand in the rows that are struck through."""

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def complete(self, *names: str) -> bool:
        """Tell whether these columns are known in full. If not, a check that needs them would only repeat a fault."""
        return self.whole and all(row.has(*names) for row in self.rows)
