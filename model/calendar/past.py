"""Where a vessel stands when the rest of its year is planned. For a plan of the whole year, it has no past."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from itertools import product
from typing import NamedTuple

from ..case import Case, RepairWhen
from ..events import AbsenceKind, Span
from ..plan import AT_SEA, FISHING, Activity, Block, Entry, runs, stints, voyages
from .shore import Days, Needs, Shore


class Afloat(NamedTuple):
    """A voyage that is under way. A vessel in transit goes on to where it is bound, or turns for home."""

    leaves: int
    zone: str
    """Where it is, is bound for or is coming home from."""
    arrives: int
    """The first day on which it can fish there."""
    earliest_return: int
    """The first day ashore if it turns for home at once."""
    homeward: bool
    stint: Block | None
    """The last one of the voyage so far."""


class Way(NamedTuple):
    """Where repair and maintenance lie among the voyages that are left. One under way counts as the first of them."""

    first: Needs
    repair_between: bool
    last: Needs


@dataclass(frozen=True)
class Past:
    """One vessel's entries before ``day``, and those that were planned after them."""

    case: Case
    vessel: str
    day: int = 0
    entries: tuple[Entry, ...] = ()
    planned: tuple[Entry, ...] = ()

    @classmethod
    def before(cls, case: Case, vessel: str, year: Sequence[Entry], day: int) -> "Past":
        if not day:
            return cls(case, vessel)
        last = case.date_of(day - 1)
        entries = tuple(replace(e, end=min(e.end, last), row=None) for e in year if e.start <= last)
        return cls(case, vessel, day, entries, tuple(year))

    def _ahead(self, spans: Iterable[Span | None]) -> list[Days]:
        """What is left of the spans, in order, with those that touch made one."""
        found: list[Days] = []
        for span in sorted(filter(None, spans), key=lambda span: span.start):
            start = max(self.day, self.case.day_of(span.start))
            end = min(self.case.year_days, self.case.day_of(span.end) + 1)
            if found and start <= found[-1][1]:
                found[-1] = found[-1][0], max(found[-1][1], end)
            elif start < end:
                found.append((start, end))
        return found

    @cached_property
    def shore(self) -> Shore:
        case, kind, dock = self.case, self.case.type_of(self.vessel), self.case.dock(self.vessel)
        return Shore(
            year_days=case.year_days,
            repair_days=0 if dock else case.vessels[self.vessel].repair_days,
            maintenance_days=kind.maintenance_days,
            port_days=kind.port_days,
            dock=next(iter(self._ahead([dock])), None),
            engaged=tuple(self._ahead(case.absences_of(self.vessel, AbsenceKind.ENGAGED))),
        )

    @cached_property
    def not_at_sea(self) -> list[Days]:
        """The days on which no voyage can lie."""
        return sorted([*self._ahead(self.case.held_ashore(self.vessel)), *(spell[:2] for spell in self.shore.fixed)])

    def free_until(self, day: int) -> int:
        """The first day from ``day`` on when the vessel cannot be at sea."""
        return min([self.case.year_days, *(max(day, start) for start, end in self.not_at_sea if end > day)])

    def free_since(self, day: int) -> int:
        """The first day of the unbroken time before ``day`` in which it could be at sea."""
        return max([self.day, *(min(day, end) for start, end in self.not_at_sea if start < day)])

    @cached_property
    def voyages(self) -> list[Block]:
        return voyages(self.case, self.entries)

    @property
    def doing(self) -> Activity | None:
        return self.entries[-1].activity if self.entries else None

    @property
    def was_at_sea(self) -> bool:
        """Yesterday, on a voyage."""
        return bool(self.voyages) and self.case.day_of(self.voyages[-1].end) == self.day - 1

    def _transit(self, zone: str) -> int:
        return self.case.transit(self.vessel, zone) or 0

    def _bound_for(self, voyage: Block) -> str:
        """The zone of the next stint that was planned for the voyage, if any."""
        whole = next((own for own in voyages(self.case, self.planned) if own.start == voyage.start), voyage)
        return next((stint.zone for stint in stints(whole.entries) if stint.start > voyage.end), "")

    @cached_property
    def afloat(self) -> Afloat | None:
        if self.doing not in AT_SEA or not self.was_at_sea:
            return None
        voyage, today = self.voyages[-1], self.day
        leaves, stint = self.case.day_of(voyage.start), next(reversed(stints(voyage.entries)), None)
        fished = next((entry for entry in reversed(voyage.entries) if entry.activity in FISHING), None)
        since = [entry for entry in voyage.entries if not fished or entry.start > fished.end]
        sailed = sum(entry.days for entry in since if entry.activity == Activity.TRANSIT)
        bound_for = self._bound_for(voyage) if self.case.flexible_voyages else ""
        zone = stint.zone if stint else bound_for or voyage.zone
        transit = self._transit(zone)
        if not fished and sailed <= transit:
            returns = max(today + transit - sailed, today + sailed)
            return Afloat(leaves, zone, today + transit - sailed, returns, False, None)
        if fished and not sailed:
            return Afloat(leaves, zone, today, today + transit, False, stint)
        if bound_for:
            arrives = today + max(0, (self.case.passage(zone, bound_for) or 0) - sailed)
            returns = max(arrives + self._transit(bound_for), today + transit - sailed)
            return Afloat(leaves, bound_for, arrives, returns, False, stint)
        left = transit - sailed + (0 if fished else transit)
        return Afloat(leaves, zone, today, today + left, True, stint) if left > 0 else None

    @property
    def going_on(self) -> Block | None:
        """The stint that it was in yesterday."""
        return self.afloat.stint if self.afloat and self.entries[-1].in_stint else None

    def _slot(self, block: Block) -> int:
        """How many voyages came before it."""
        return sum(trip.start < block.start for trip in self.voyages)

    def _left_of(self, activity: Activity, days: int, blocks: Sequence[Block]) -> int:
        """How much of a block is still to be done, if one of these was meant for it."""
        if days <= max((block.days for block in blocks), default=0):
            return 0
        rest = days - blocks[-1].days if blocks and self.doing == activity else days
        is_last = bool(blocks) and blocks[-1].entries[-1] == self.entries[-1]
        return rest if is_last and self.shore.is_free(self.day, self.day + rest) else days

    def _repair_places(self, count: int) -> Iterator[tuple[int, int]]:
        """The slots ahead that the repair may take in a year of that many voyages, each with its days."""
        when, made, days = self.case.vessels[self.vessel].repair_when, len(self.voyages), self.shore.repair_days
        slots = range(count + 1)
        if when == RepairWhen.BEFORE:
            slots = range(1)
        elif when == RepairWhen.AFTER:
            slots = range(count, count + 1)
        elif when == RepairWhen.BETWEEN and count > 1:
            slots = range(1, count)
        blocks = [block for block in runs(self.entries, Activity.REPAIR) if self._slot(block) in slots]
        left = self._left_of(Activity.REPAIR, days, blocks)
        if not left or slots[-1] < made:  # history breaks no rule
            yield made, 0
        else:
            yield from ((slot, left if slot == made else days) for slot in slots if slot >= made)

    @cached_property
    def _last_work(self) -> date | None:
        """Its last day so far on a voyage or engaged."""
        today = self.case.date_of(self.day)
        engaged = (work.end for work in self.case.absences_of(self.vessel, AbsenceKind.ENGAGED) if work.end < today)
        return max([*engaged, *(entry.end for entry in self.entries if entry.activity in AT_SEA)], default=None)

    def _maintenance_now(self) -> tuple[int, int]:
        """The days that are due before the next voyage, and before the next engaged days."""
        blocks = [b for b in runs(self.entries, Activity.MAINTENANCE) if b.start > (self._last_work or date.min)]
        left = self._left_of(Activity.MAINTENANCE, self.shore.maintenance_days, blocks)
        return left, left * bool(self.voyages and self.voyages[-1].end == self._last_work)

    def _maintenance_places(self, count: int) -> list[tuple[bool, bool]]:
        """Whether it lies before the next voyage, and after the last. Between two it always does."""
        done = any(block.days >= self.shore.maintenance_days for block in runs(self.entries, Activity.MAINTENANCE))
        if count > len(self.voyages) and self._last_work:
            return [(True, False)]
        if count > 1 or done or (not count and self.case.flexible_voyages):
            return [(False, False)]
        return [(False, True), (True, False)] if count > len(self.voyages) else [(False, True)]

    def _first(self, repair: int, maintenance: bool, sails: bool) -> Needs:
        left, before_engaged = self._maintenance_now()
        port_days = self.shore.port_days
        if self.doing == Activity.PORT and not (repair or left * maintenance):
            port_days = max(0, port_days - runs(self.entries, Activity.PORT)[-1].days)
        return Needs(repair, left * maintenance, before_engaged, port_days if sails else None)

    def ways(self, trips: int) -> Iterator[Way]:
        """For that many voyages. With none, ``first`` is all that is left of the year."""
        begun = len(self.voyages) - bool(self.afloat)
        count = begun + trips
        if count < len(self.voyages) or count > max(len(self.voyages), self.case.type_of(self.vessel).max_voyages):
            return
        for (before, after), (slot, days) in product(self._maintenance_places(count), self._repair_places(count)):
            first = self._first(days * (slot == begun), before if trips else after, bool(trips))
            last = self.shore.after_voyage(repair=bool(days) and slot == count, maintenance=after, sails=False)
            yield Way(Needs() if self.afloat else first, bool(days) and begun < slot < count, last)
