"""What a rule looks at, and what it finds."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from ...language import Message, _
from ..case import Case, VesselType
from ..plan import Block, Entry, stints, voyages

DAY = timedelta(days=1)


@dataclass(frozen=True)
class Violation:
    """A broken rule, with the entries that break it."""

    rule: str
    message: Message
    entries: tuple[Entry, ...]

    @property
    def rows(self) -> list[int]:
        return sorted({entry.row for entry in self.entries if entry.row is not None})

    def __str__(self) -> str:
        vessels = ", ".join(dict.fromkeys(entry.vessel for entry in self.entries))
        rows = ", ".join(map(str, self.rows))
        if not rows:
            return f"{vessels}: {self.message}"
        where = _("Row {rows}", rows=rows) if len(self.rows) == 1 else _("Rows {rows}", rows=rows)
        return f"{where} ({vessels}): {self.message}"


def broken(rule: str, entries: Sequence[Entry], message: Message) -> Violation:
    return Violation(rule, message, tuple(entries))


@dataclass(frozen=True)
class Year:
    """One vessel's entries in order of time: all its days, or its stints alone. Days before ``since`` are history."""

    case: Case
    vessel: str
    entries: Sequence[Entry]
    since: date

    @property
    def kind(self) -> VesselType:
        return self.case.type_of(self.vessel)

    @cached_property
    def stays(self) -> list[Entry]:
        """The entries of its stints."""
        return [entry for entry in self.entries if entry.in_stint]

    @property
    def is_whole(self) -> bool:
        return len(self.stays) < len(self.entries)

    @cached_property
    def stints(self) -> list[Block]:
        return stints(self.entries)

    @cached_property
    def voyages(self) -> list[Block]:
        return voyages(self.case, self.entries)

    def transit(self, zone: str) -> int:
        """0 where the case gives none, which is a fault of its own."""
        return self.case.transit(self.vessel, zone) or 0

    def covering(self, day: date) -> list[Entry]:
        return [entry for entry in self.entries if entry.start <= day <= entry.end]


Rule = Callable[[Year], Iterator[Violation]]
