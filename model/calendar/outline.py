"""Outlines the rest of a vessel's year: the days of its voyages, and what must lie between them."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..plan import Block
from .past import Past
from .shore import Days, Needs, Spell


@dataclass(frozen=True)
class Voyage:
    """A vessel's time at sea, on the days ``leaves <= day < returns``."""

    leaves: int
    returns: int
    zone: str
    """The first zone that it goes to."""
    stints: Sequence[Block] = ()
    under_way: bool = False

    @property
    def days(self) -> int:
        return self.returns - self.leaves


@dataclass(frozen=True)
class Outline:
    """The voyages that are still to come. Slot ``i`` is the time ashore before voyage ``i``, or after the last."""

    past: Past
    voyages: list[Voyage]
    needs: list[Needs]
    """What each slot must hold."""

    @property
    def fits(self) -> bool:
        return all(self.spells_in(slot) is not None for slot in range(len(self.needs)))

    @property
    def needed_days(self) -> int:
        return sum(needs.days for needs in self.needs)

    @property
    def fishing_days(self) -> int:
        """The days at sea less the transits, as they count without flexible voyages."""
        return sum(voyage.days - 2 * self.past.transit_days(voyage.zone) for voyage in self.voyages)

    def days_of(self, slot: int) -> Days:
        start = self.voyages[slot - 1].returns if slot > 0 else self.past.first_day
        if slot == len(self.voyages):
            return Days(start, self.past.case.year_days)
        if self.voyages[slot].under_way:
            return Days(start, start)
        return Days(start, self.voyages[slot].leaves)

    def spare_days(self, slot: int) -> int:
        """Return how many days the slot has beyond its needs, fixed days aside. It is negative if it lacks some."""
        start, end = self.days_of(slot)
        return end - start - self.needs[slot].days

    def spells_in(self, slot: int) -> list[Spell] | None:
        """Return the slot's repair and maintenance, or None if its needs do not fit."""
        start, end = self.days_of(slot)
        if start == end and self._needs_day_ashore(slot):
            return None
        return self.past.shore.arrange(start, end, self.needs[slot])

    def _needs_day_ashore(self, slot: int) -> bool:
        """Tell whether nothing else would show where one voyage ends and the next begins."""
        if slot == len(self.voyages) or self.voyages[slot].under_way:
            return False
        if slot == 0:
            return self.past.was_at_sea
        transit_home = self.past.transit_days(self.voyages[slot - 1].zone)
        transit_out = self.past.transit_days(self.voyages[slot].zone)
        return self.past.afloat is not None or transit_home == 0 or transit_out == 0

    def stretched(self) -> "Outline":
        """Fill the voyages up to endurance with other fishing.

        Those with a stint go first, and each grows first towards its end of the year.
        """
        outline = self
        for number in sorted(range(len(self.voyages)), key=lambda number: not self.voyages[number].stints):
            is_first_of_several = number == 0 and len(self.voyages) > 1
            slots = (number, number + 1) if is_first_of_several else (number + 1, number)
            for slot in slots:
                outline = outline._stretched_into(number, slot)
        return outline

    def _stretched_into(self, number: int, slot: int) -> "Outline":
        """Let a voyage take all the days that it can from the slot before or after it."""
        past = self.past
        voyage = self.voyages[number]
        if slot == number:
            free_days = voyage.leaves - past.free_since(voyage.leaves)
        elif voyage.under_way and past.afloat and past.afloat.homeward:
            free_days = 0
        else:
            free_days = past.free_until(voyage.leaves) - voyage.returns
        start, end = self.days_of(slot)
        days = max(0, min(past.vessel_type.endurance_days - voyage.days, free_days, end - start))

        def is_too_many(extra_days: int) -> bool:
            return self._lengthened(number, slot, extra_days).spells_in(slot) is None

        if past.shore.fixed or self.needs[slot].days == 0:
            days = bisect_left(range(1, days + 1), True, key=is_too_many)
        else:
            days = min(days, self.spare_days(slot))
        if voyage.days + days <= 2 * past.transit_days(voyage.zone):  # it turned back, and would still not fish
            return self
        return self._lengthened(number, slot, days)

    def _lengthened(self, number: int, slot: int, days: int) -> "Outline":
        """Give a voyage so many days of the slot before or after it."""
        voyages = list(self.voyages)
        voyage = voyages[number]
        if slot == number:
            voyages[number] = replace(voyage, leaves=voyage.leaves - days)
        else:
            voyages[number] = replace(voyage, returns=voyage.returns + days)
        return Outline(self.past, voyages, self.needs)
