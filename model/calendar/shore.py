"""A vessel's time between voyages: where repair, maintenance and port days lie among the days that are fixed."""

from typing import NamedTuple

from ..plan import Activity

Days = tuple[int, int]
"""``start <= day < end``, counted from 0 on 1 January."""


class Needs(NamedTuple):
    """The days that one time between voyages must hold."""

    repair: int = 0
    maintenance: int = 0
    before_engaged: int = 0
    """The maintenance that comes before any engaged days, because a voyage has just ended."""
    port: int | None = None
    """None where no voyage follows."""

    @property
    def days(self) -> int:
        return self.repair + self.maintenance + (self.port or 0)


class Spell(NamedTuple):
    start: int
    end: int
    activity: Activity


class Shore(NamedTuple):
    """A vessel's norms and fixed days. A need for less than a whole block is the rest of one that has begun."""

    year_days: int
    repair_days: int
    """0 with a booked dock."""
    maintenance_days: int
    port_days: int
    dock: Days | None
    engaged: tuple[Days, ...]
    """In order, and apart."""

    @property
    def fixed(self) -> list[Spell]:
        dock = [Spell(*self.dock, Activity.REPAIR)] if self.dock else []
        return dock + [Spell(*days, Activity.OTHER_FISHING) for days in self.engaged]

    def is_free(self, start: int, end: int) -> bool:
        return all(max(start, spell.start) >= min(end, spell.end) for spell in self.fixed)

    def after_voyage(self, *, repair: bool = False, maintenance: bool = True, sails: bool = True) -> Needs:
        days = self.maintenance_days
        return Needs(repair * self.repair_days, maintenance * days, days, self.port_days if sails else None)

    def _packed(self, start: int, end: int, repair: int, maintenance: int) -> list[Spell] | None:
        """The two blocks as early as they can lie."""
        blocks = [(Activity.REPAIR, repair), (Activity.MAINTENANCE, maintenance)]
        spells = []
        for activity, days in blocks[:: -1 if maintenance < self.maintenance_days else 1]:
            if days:
                if self.dock and start < self.dock[1] and self.dock[0] < start + days:
                    start = self.dock[1]
                spells.append(Spell(start, start := start + days, activity))
        return spells if start <= end else None

    def arrange(self, start: int, end: int, needs: Needs) -> list[Spell] | None:
        """Repair and maintenance from ``start`` on, leaving port days before ``end``; None if they do not fit."""
        last = end - (needs.port or 0)
        if not self.is_free(last, end):
            return None
        cuts = [start, *(day for days in self.engaged if start < days[1] and days[0] < end for day in days), last]
        stretches = [(first, max(first, until)) for first, until in zip(cuts[::2], cuts[1::2], strict=True)]
        maintenance = [needs.maintenance]
        if len(stretches) > 1:
            before_sailing = 0 if needs.port is None else self.maintenance_days
            maintenance = [needs.before_engaged, *[0] * (len(stretches) - 2), before_sailing]
        for with_repair in range(len(stretches) if needs.repair == self.repair_days else 1):
            packed = [
                self._packed(*stretch, needs.repair * (i == with_repair), maintenance[i])
                for i, stretch in enumerate(stretches)
            ]
            if None not in packed and cuts[-2] <= last:
                return [spell for spells in packed for spell in spells or ()]
        return None
