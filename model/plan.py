"""A plan: what each vessel does on which days."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from enum import StrEnum

from ..language import Message, msg


class Activity(StrEnum):
    PORT = "port"
    TRANSIT = "transit"
    SQUID = "squid"
    OTHER_FISHING = "other_fishing"
    MAINTENANCE = "maintenance"
    REPAIR = "repair"
    IDLE = "idle"


FISHING = (Activity.SQUID, Activity.OTHER_FISHING)
AT_SEA = (Activity.TRANSIT, *FISHING)

ACTIVITY_LABELS: dict[Activity, Message] = {
    Activity.PORT: msg("port"),
    Activity.TRANSIT: msg("transit"),
    Activity.SQUID: msg("squid"),
    Activity.OTHER_FISHING: msg("other fishing"),
    Activity.MAINTENANCE: msg("maintenance"),
    Activity.REPAIR: msg("repair"),
    Activity.IDLE: msg("idle"),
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

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1

    def dates(self) -> Iterator[date]:
        return (self.start + timedelta(days=n) for n in range(self.days))


@dataclass(frozen=True)
class Plan:
    """Entries for whole years, or squid entries alone; the choice is per vessel."""

    entries: tuple[Entry, ...] = ()
    frozen_before: date | None = None
    """For a plan made during the year: earlier days are history, with the real catch, and break no rule."""

    def by_vessel(self) -> dict[str, list[Entry]]:
        """Each vessel's entries in order of time."""
        grouped = defaultdict(list)
        for entry in self.entries:
            grouped[entry.vessel].append(entry)
        return {vessel: sorted(entries, key=lambda e: (e.start, e.end)) for vessel, entries in grouped.items()}

    def squid_only(self) -> "Plan":
        return replace(self, entries=tuple(entry for entry in self.entries if entry.activity == Activity.SQUID))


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
        """The zone of its squid fishing, or else any zone it names; empty if it names none."""
        squid_first = sorted(self.entries, key=lambda entry: entry.activity != Activity.SQUID)
        return next((entry.zone for entry in squid_first if entry.zone), "")


def _follows(earlier: Entry, later: Entry) -> bool:
    return (later.start - earlier.end).days == 1


def joined(entries: Iterable[Entry]) -> list[Entry]:
    """One vessel's entries, with neighbours that say the same made one. Transits stay apart: they end voyages."""
    found: list[Entry] = []
    for entry in entries:
        last = found[-1] if found else None
        same = last and (last.activity, last.zone, last.road) == (entry.activity, entry.zone, entry.road)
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
    """One vessel's unbroken stays on the squid ground."""
    return runs(entries, Activity.SQUID)


def voyages(entries: Iterable[Entry]) -> list[Block]:
    """One vessel's voyages. A type with no port or maintenance days may sail again on the day after it is home."""
    found = []
    for run in runs(entries, *AT_SEA):
        first = 0
        for i in range(2, len(run.entries) - 1):
            before, home, out, after = (entry.activity for entry in run.entries[i - 2 : i + 2])
            if before in FISHING and home == out == Activity.TRANSIT and after in FISHING:
                found.append(Block(run.entries[first:i]))
                first = i
        found.append(Block(run.entries[first:]))
    return found
