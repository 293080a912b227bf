"""A plan says what each vessel does on which days."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum
from itertools import groupby, pairwise

from ..language import Message, msg
from . import released_names
from .approved import Approved
from .fishery import fishery_name
from .objective import Objective


class Activity(StrEnum):
    """What a vessel does on a day."""

    PORT = "port"
    TRANSIT = "transit"
    SQUID = "squid"
    OTHER_FISHING = "other_fishing"
    """With a species it is a stint. Without one it is fishing that the plan does not count."""
    MAINTENANCE = "maintenance"
    REPAIR = "repair"
    IDLE = "idle"
    WAITING = "waiting"
    """The vessel is at sea, neither fishing nor in transit."""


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
        """Make an entry for days of a stint that are spent on one road."""
        activity = Activity.OTHER_FISHING if species else Activity.SQUID
        return cls(vessel, activity, start, end, zone, road, species=species)

    @property
    def in_stint(self) -> bool:
        """Whether it is fishing that the plan counts."""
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
    """The fleet's schedule. Each vessel has entries for its whole year, or for its stints alone."""

    entries: tuple[Entry, ...] = ()
    frozen_before: date | None = None
    """For a plan made during the year: earlier days are history, with the real catch, and break no rule."""
    objective: Objective | None = field(default=None, compare=False, kw_only=True)
    """What it was made for, if that is known."""
    revision: int = field(default=1, compare=False, kw_only=True)
    """A plan of the whole year is revision 1, and each plan that is made from a date has the next number."""
    approved: Approved | None = field(default=None, compare=False, repr=False, kw_only=True)
    """The figures of revision 1, as they were when it was made."""
    replaces: tuple[Entry, ...] | None = field(default=None, compare=False, repr=False, kw_only=True)
    """The revision before this one had these entries from ``frozen_before`` on."""

    def by_vessel(self) -> dict[str, list[Entry]]:
        """Return each vessel's entries in order of time."""
        grouped = defaultdict(list)
        for entry in self.entries:
            grouped[entry.vessel].append(entry)
        for entries in grouped.values():
            entries.sort(key=lambda entry: (entry.start, entry.end))
        return dict(grouped)

    def stints_only(self) -> "Plan":
        """Return the plan without its entries outside stints."""
        return replace(self, entries=tuple(entry for entry in self.entries if entry.in_stint))

    squid_only = released_names.squid_only


@dataclass(frozen=True)
class Block:
    """Consecutive entries of one vessel, such as a stint or a voyage."""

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
        """The fishery of its first stint; empty if it has none."""
        return next((entry.fishery for entry in self.entries if entry.in_stint), "")


def _follows(earlier: Entry, later: Entry) -> bool:
    return (later.start - earlier.end).days == 1


def _continues(earlier: Entry, later: Entry) -> bool:
    """Tell whether the later entry follows at once and says the same."""
    return _follows(earlier, later) and earlier == replace(later, start=earlier.start, end=earlier.end)


def joined(entries: Iterable[Entry]) -> list[Entry]:
    """Join those of one vessel's entries that continue each other. Transits stay apart, since they end voyages."""
    merged: list[Entry] = []
    for entry in entries:
        if merged and entry.activity != Activity.TRANSIT and _continues(merged[-1], entry):
            merged[-1] = replace(merged[-1], end=entry.end)
        else:
            merged.append(entry)
    return merged


def runs(entries: Iterable[Entry], *activities: Activity) -> list[Block]:
    """Return the unbroken runs of these activities among one vessel's entries, which are in order of time."""
    groups: list[list[Entry]] = []
    for entry in entries:
        if entry.activity not in activities:
            continue
        if groups and _follows(groups[-1][-1], entry):
            groups[-1].append(entry)
        else:
            groups.append([entry])
    return [Block(tuple(group)) for group in groups]


def stints(entries: Iterable[Entry]) -> list[Block]:
    """Return one vessel's stints: its unbroken runs of days in one fishery."""
    stays = [entry for entry in entries if entry.in_stint]
    blocks = []
    for run in runs(stays, *FISHING):
        for _fishery, in_one_fishery in groupby(run.entries, key=lambda stay: stay.fishery):
            blocks.append(Block(tuple(in_one_fishery)))
    return blocks


def road_changes(entries: Iterable[Entry]) -> int:
    """Count how often one vessel takes another road within a stint."""
    return sum(earlier.road != later.road for stint in stints(entries) for earlier, later in pairwise(stint.entries))


def within(entries: Iterable[Entry], start: date = date.min, end: date = date.max) -> list[Entry]:
    """Cut entries down to their days from start to end, and leave out those that have none."""
    return [
        replace(entry, start=max(entry.start, start), end=min(entry.end, end))
        for entry in entries
        if entry.end >= start and entry.start <= end
    ]
