"""A plan: what each vessel does on which days."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from enum import StrEnum
from itertools import groupby, pairwise

from ..language import Message, msg
from .case import Case
from .events import AbsenceKind
from .fishery import fishery_name


class Activity(StrEnum):
    PORT = "port"
    TRANSIT = "transit"
    SQUID = "squid"
    OTHER_FISHING = "other_fishing"
    """With a species, a stint. Without one, fishing that the plan does not count."""
    MAINTENANCE = "maintenance"
    REPAIR = "repair"
    IDLE = "idle"
    WAITING = "waiting"
    """At sea, neither fishing nor in transit."""


FISHING = (Activity.SQUID, Activity.OTHER_FISHING)
AT_SEA = (Activity.TRANSIT, Activity.WAITING, *FISHING)

ACTIVITY_LABELS: dict[Activity, Message] = {
    Activity.PORT: msg("port"),
    Activity.TRANSIT: msg("transit"),
    Activity.SQUID: msg("squid"),
    Activity.OTHER_FISHING: msg("other fishing"),
    Activity.MAINTENANCE: msg("maintenance"),
    Activity.REPAIR: msg("repair"),
    Activity.IDLE: msg("idle"),
    Activity.WAITING: msg("waiting"),
}


@dataclass(frozen=True)
class Entry:
    """One row of a schedule. ``end`` is inclusive."""

    vessel: str
    activity: Activity
    start: date
    end: date
    zone: str | None = None
    road: str | None = None
    row: int | None = field(default=None, compare=False)
    """Where the entry stood in the file it was read from, for messages."""
    species: str | None = None

    @classmethod
    def stay(cls, vessel: str, start: date, end: date, zone: str, species: str | None, road: str | None) -> "Entry":
        """Days of a stint."""
        return cls(vessel, Activity.OTHER_FISHING if species else Activity.SQUID, start, end, zone, road, None, species)

    @property
    def in_stint(self) -> bool:
        return self.activity == Activity.SQUID or (self.activity == Activity.OTHER_FISHING and bool(self.species))

    @property
    def fishery(self) -> str:
        """The name of its stint's fishery; empty outside a stint."""
        return fishery_name(self.zone or "", self.species) if self.in_stint else ""

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1

    def dates(self) -> Iterator[date]:
        return map(date.fromordinal, range(self.start.toordinal(), self.end.toordinal() + 1))


@dataclass(frozen=True)
class Plan:
    """Entries for whole years, or for stints alone; the choice is per vessel."""

    entries: tuple[Entry, ...] = ()
    frozen_before: date | None = None
    """For a plan made during the year: earlier days are history, with the real catch, and break no rule."""

    def by_vessel(self) -> dict[str, list[Entry]]:
        """Each vessel's entries in order of time."""
        grouped = defaultdict(list)
        for entry in self.entries:
            grouped[entry.vessel].append(entry)
        return {vessel: sorted(entries, key=lambda e: (e.start, e.end)) for vessel, entries in grouped.items()}

    def stints_only(self) -> "Plan":
        return replace(self, entries=tuple(entry for entry in self.entries if entry.in_stint))

    squid_only = stints_only


@dataclass(frozen=True)
class Block:
    """Consecutive entries of one vessel: a stint or a voyage."""

    entries: tuple[Entry, ...]

    @property
    def start(self) -> date:
        return self.entries[0].start

    @property
    def end(self) -> date:
        return self.entries[-1].end

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1

    @property
    def zone(self) -> str:
        """The zone of its first stint, or else any zone it names; empty if it names none."""
        stints_first = sorted(self.entries, key=lambda entry: not entry.in_stint)
        return next((entry.zone for entry in stints_first if entry.zone), "")

    @property
    def fishery(self) -> str:
        """That of its first stint; empty if it has none."""
        return next((entry.fishery for entry in self.entries if entry.in_stint), "")


def _follows(earlier: Entry, later: Entry) -> bool:
    return (later.start - earlier.end).days == 1


def joined(entries: Iterable[Entry]) -> list[Entry]:
    """One vessel's entries, with neighbours that say the same made one. Transits stay apart: they end voyages."""
    found: list[Entry] = []
    for entry in entries:
        last = found[-1] if found else None
        same = last and last == replace(entry, start=last.start, end=last.end)
        if last and same and _follows(last, entry) and entry.activity != Activity.TRANSIT:
            found[-1] = replace(last, end=entry.end)
        else:
            found.append(entry)
    return found


def runs(entries: Iterable[Entry], *activities: Activity) -> list[Block]:
    """Unbroken runs of the given activities among one vessel's entries, which are in order of time."""
    found: list[list[Entry]] = []
    for entry in entries:
        if entry.activity not in activities:
            continue
        if found and _follows(found[-1][-1], entry):
            found[-1].append(entry)
        else:
            found.append([entry])
    return [Block(tuple(run)) for run in found]


def stints(entries: Iterable[Entry]) -> list[Block]:
    """One vessel's unbroken runs of days in one fishery."""
    on_ground = runs((entry for entry in entries if entry.in_stint), *FISHING)
    return [Block(tuple(same)) for run in on_ground for _name, same in groupby(run.entries, lambda e: e.fishery)]


def road_changes(entries: Iterable[Entry]) -> int:
    """How often one vessel takes another road within a stint."""
    return sum(a.road != b.road for stint in stints(entries) for a, b in pairwise(stint.entries))


def _unless_engaged(case: Case, entry: Entry) -> list[Entry]:
    """What is left of an entry without its days of work outside the plan."""
    parts = [entry]
    if entry.activity == Activity.OTHER_FISHING and not entry.in_stint:
        for work in case.absences_of(entry.vessel, AbsenceKind.ENGAGED):
            before = (replace(part, end=min(part.end, work.start - timedelta(days=1))) for part in parts)
            after = (replace(part, start=max(part.start, work.end + timedelta(days=1))) for part in parts)
            parts = [part for part in (*before, *after) if part.start <= part.end]
    return parts


def voyages(case: Case, entries: Iterable[Entry]) -> list[Block]:
    """One vessel's voyages. Engaged days are in none.

    Without flexible voyages, a type with no port or maintenance days may sail again on the day after it is home.
    """
    found = []
    for run in runs((part for entry in entries for part in _unless_engaged(case, entry)), *AT_SEA):
        first = 0
        for i in () if case.flexible_voyages else range(2, len(run.entries) - 1):
            before, home, out, after = (entry.activity for entry in run.entries[i - 2 : i + 2])
            if before in FISHING and home == out == Activity.TRANSIT and after in FISHING:
                found.append(Block(run.entries[first:i]))
                first = i
        found.append(Block(run.entries[first:]))
    return found
