"""Where a vessel stands when the rest of its year is planned. For a plan of the whole year, it has no past."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from ..case import Case
from ..plan import AT_SEA, FISHING, Activity, Block, Entry, runs, stints, voyages
from .shore import ShorePattern, shore_patterns


class Afloat(NamedTuple):
    """A voyage that is under way."""

    leaves: int
    zone: str
    transit_days: int
    earliest_return: int
    """The first day ashore if it turns for home at once."""
    homeward: bool
    may_fish_squid: bool
    """Its one stint is still to come, or is going on."""
    stint_days: int
    """How long the stint that is going on has lasted."""


class Ashore(NamedTuple):
    """The days that one time ashore must still hold."""

    repair: int
    maintenance: int
    port: int


@dataclass(frozen=True)
class Past:
    """One vessel's entries before ``day``."""

    case: Case
    vessel: str
    day: int = 0
    entries: tuple[Entry, ...] = ()

    @classmethod
    def before(cls, case: Case, vessel: str, year: Sequence[Entry], day: int) -> "Past":
        if not day:
            return cls(case, vessel)
        last = case.date_of(day - 1)
        return cls(
            case, vessel, day, tuple(replace(e, end=min(e.end, last), row=None) for e in year if e.start <= last)
        )

    @cached_property
    def voyages(self) -> list[Block]:
        return voyages(self.case, self.entries)

    @property
    def doing(self) -> Activity | None:
        return self.entries[-1].activity if self.entries else None

    @property
    def just_home(self) -> bool:
        return self.doing in AT_SEA and self.afloat is None

    @cached_property
    def afloat(self) -> Afloat | None:
        if self.doing not in AT_SEA:
            return None
        voyage = self.voyages[-1]
        leaves, transit = self.case.day_of(voyage.start), self.case.transit(self.vessel, voyage.zone) or 0
        fished = any(entry.activity in FISHING for entry in voyage.entries)
        homeward = self.doing == Activity.TRANSIT and (fished or voyage.days > transit)
        if homeward:
            sailed = runs(voyage.entries, Activity.TRANSIT)[-1].days - (0 if fished else transit)
            if sailed >= transit:
                return None
            returns = self.day + transit - sailed
        else:
            returns = max(leaves + transit, self.day + min(voyage.days, transit))
        own = stints(voyage.entries)
        on_ground = self.doing == Activity.SQUID
        may_fish = on_ground or not (own or homeward)
        return Afloat(leaves, voyage.zone, transit, returns, homeward, may_fish, own[-1].days if on_ground else 0)

    def _left_of(self, activity: Activity, slot: int, days: int) -> int | None:
        """How much of a block is still to be done in a slot; None if the slot has passed without it."""
        trips = self.voyages
        blocks = [b for b in runs(self.entries, activity) if sum(trip.start < b.start for trip in trips) == slot]
        if days <= max((block.days for block in blocks), default=0):
            return 0
        if slot < len(trips):
            return None
        return days - blocks[-1].days if blocks and self.doing == activity else days

    def ashore(self, pattern: ShorePattern) -> list[Ashore] | None:
        """The times ashore from now on under a pattern, or None if the past rules it out."""
        kind, begun = self.case.type_of(self.vessel), len(self.voyages)
        repair = self._left_of(Activity.REPAIR, pattern.repair_slot, self.case.vessels[self.vessel].repair_days)
        maintenance = self._left_of(Activity.MAINTENANCE, pattern.maintenance_slot, kind.maintenance_days)
        if repair is None or maintenance is None or pattern.voyages < begun:
            return None
        slots = [
            Ashore(
                repair * (slot == pattern.repair_slot),
                maintenance * (slot == pattern.maintenance_slot),
                kind.port_days * (slot < pattern.voyages),
            )
            for slot in range(begun, pattern.voyages + 1)
        ]
        if self.doing == Activity.PORT and not (slots[0].repair or slots[0].maintenance):
            slots[0] = Ashore(0, 0, max(0, slots[0].port - runs(self.entries, Activity.PORT)[-1].days))
        return slots

    def ways_ashore(self, new_voyages: int) -> list[list[Ashore]]:
        """Every allowed way to spend the times ashore that are left, with that many voyages still to begin."""
        count = len(self.voyages) + new_voyages
        patterns = shore_patterns(self.case, self.vessel, count) if count <= 2 else []
        return [slots for pattern in patterns if (slots := self.ashore(pattern)) is not None]

    def free_until(self, day: int) -> int:
        """The first day from ``day`` on when the vessel cannot be at sea."""
        case, day = self.case, max(day, self.day)
        absences = [a for a in case.absences if a.vessel == self.vessel and case.day_of(a.end) >= day]
        return min([case.year_days, *(max(day, case.day_of(absence.start)) for absence in absences)])

    def free_since(self, day: int) -> int:
        """The first day of the unbroken time before ``day`` in which it could be at sea."""
        case = self.case
        absences = [a for a in case.absences if a.vessel == self.vessel and case.day_of(a.start) < day]
        return max([self.day, *(min(day, case.day_of(absence.end) + 1) for absence in absences)])
