"""A rule is a function that looks at one vessel's ``Year`` and yields a ``Violation`` for each fault."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from ...language import Message, _
from ..case import Case, VesselType
from ..events import Span
from ..plan import Activity, Block, Entry, stints
from ..voyages import voyages

DAY = timedelta(days=1)


@dataclass(frozen=True)
class Violation:
    """A broken rule, with the entries that break it."""

    rule: str
    message: Message
    entries: tuple[Entry, ...]

    @property
    def rows(self) -> list[int]:
        """Where the entries stood in the file that they were read from."""
        return sorted({entry.row for entry in self.entries if entry.row is not None})

    def __str__(self) -> str:
        vessels = ", ".join(dict.fromkeys(entry.vessel for entry in self.entries))
        rows = ", ".join(map(str, self.rows))
        if not rows:
            return f"{vessels}: {self.message}"
        where = _("Row {rows}", rows=rows) if len(self.rows) == 1 else _("Rows {rows}", rows=rows)
        return f"{where} ({vessels}): {self.message}"


def broken(rule: str, entries: Sequence[Entry], message: Message) -> Violation:
    """Say that these entries break the rule."""
    return Violation(rule, message, tuple(entries))


@dataclass(frozen=True)
class Year:
    """One vessel's entries in order of time: all its days, or its stints alone."""

    case: Case
    vessel: str
    entries: Sequence[Entry]
    frozen_before: date
    """Earlier days are history, and break no rule. It is ``date.min`` in a plan of the whole year."""

    @property
    def vessel_type(self) -> VesselType:
        return self.case.type_of(self.vessel)

    @cached_property
    def stays(self) -> list[Entry]:
        """The entries of its stints."""
        return [entry for entry in self.entries if entry.in_stint]

    @property
    def is_whole(self) -> bool:
        """Whether it is given with more than its stints."""
        return len(self.stays) < len(self.entries)

    @cached_property
    def stints(self) -> list[Block]:
        return stints(self.entries)

    @cached_property
    def voyages(self) -> list[Block]:
        return voyages(self.case, self.entries)

    def transit_days(self, zone: str) -> int:
        """Return the days between the home port and the zone. Where the case gives none, another rule says so."""
        return self.case.transit(self.vessel, zone) or 0

    @property
    def has_history(self) -> bool:
        return self.frozen_before > date(self.case.year, 1, 1)

    def has_begun(self, period: Block | Entry) -> bool:
        """Tell whether a stint, a voyage or an entry began in the days that are history."""
        return period.start < self.frozen_before

    def only_comes_home(self, voyage: Block) -> bool:
        """Tell whether all that is left of a voyage is transit. No plan can then do anything about it."""
        to_come = [entry for entry in voyage.entries if entry.end >= self.frozen_before]
        return self.has_begun(voyage) and all(entry.activity == Activity.TRANSIT for entry in to_come)

    def is_transit_under_way(self, entry: Entry) -> bool:
        """Tell whether it is a transit of a voyage that has begun. Whatever else is due, the vessel must come home."""
        return entry.activity == Activity.TRANSIT and any(
            self.has_begun(voyage) and entry in voyage.entries for voyage in self.voyages
        )

    def first_clash(self, span: Span, start: date, end: date) -> date | None:
        """Return the span's first day from start to end that is not history, if it has one."""
        return span.first_within(max(self.frozen_before, start), end)

    def violations_of(self, rule: "Rule") -> list[Violation]:
        """Apply a rule, and leave out the violations that lie wholly in history."""
        violations = []
        for violation in rule(self):
            if any(entry.end >= self.frozen_before for entry in violation.entries):
                violations.append(violation)
        return violations

    def violations_of_all(self, rules: Sequence["Rule"]) -> list[Violation]:
        return [violation for rule in rules for violation in self.violations_of(rule)]


Rule = Callable[[Year], Iterator[Violation]]
