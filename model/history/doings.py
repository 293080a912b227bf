"""A vessel's year as a list with one item for each day, in which single days are easy to change."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from ..case import Case
from ..events import Span
from ..plan import AT_SEA, FISHING, Activity, Entry


class Doing(NamedTuple):
    """What a vessel does on one day."""

    activity: Activity
    zone: str | None = None
    species: str | None = None
    road: str | None = None

    @classmethod
    def fishing(cls, case: Case, fishery: str, road: str | None) -> "Doing":
        species = case.fisheries[fishery].species
        return cls(Activity.OTHER_FISHING if species else Activity.SQUID, case.fisheries[fishery].zone, species, road)

    @property
    def in_stint(self) -> bool:
        return self.activity == Activity.SQUID or (self.activity in FISHING and bool(self.species))

    @property
    def is_ashore(self) -> bool:
        return self.activity not in AT_SEA

    def is_in_fishery_of(self, other: "Doing") -> bool:
        return self.in_stint and other.in_stint and (self.zone, self.species) == (other.zone, other.species)


def doings_of(entries: Iterable[Entry]) -> list[Doing]:
    """List the days of a whole year, whose entries are in order of time."""
    doings: list[Doing] = []
    for entry in entries:
        doings += [Doing(entry.activity, entry.zone, entry.species, entry.road)] * entry.days
    return doings


def days_in(case: Case, spans: Iterable[Span | Entry]) -> set[int]:
    """Return the numbers of the days that any of the spans holds."""
    days: set[int] = set()
    for span in spans:
        days.update(range(max(0, case.day_of(span.start)), min(case.year_days, case.day_of(span.end) + 1)))
    return days


def runs_of(days: Iterable[int]) -> Iterator[range]:
    """Yield the unbroken runs among days that are in order."""
    run = range(0)
    for day in days:
        if run and day == run.stop:
            run = range(run.start, day + 1)
            continue
        if run:
            yield run
        run = range(day, day + 1)
    if run:
        yield run


def entries_for(
    case: Case, vessel: str, doings: Sequence[Doing], days: range, cuts: Collection[int] = ()
) -> list[Entry]:
    """Write these days as entries. One starts wherever the vessel does something else, and on each of ``cuts``."""
    starts = [day for day in days if day == days.start or day in cuts or doings[day] != doings[day - 1]]
    entries = []
    for start, end in zip(starts, [*starts[1:], days.stop], strict=True):
        activity, zone, species, road = doings[start]
        entries.append(Entry(vessel, activity, case.date_of(start), case.date_of(end - 1), zone, road, species=species))
    return entries
