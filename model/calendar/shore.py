"""Arranges a vessel's time between voyages: its repair, maintenance and port days, among the days that are fixed."""

from typing import NamedTuple

from ..plan import Activity


class Days(NamedTuple):
    """The days ``start <= day < end``, counted from 0 on 1 January."""

    start: int
    end: int


class Spell(NamedTuple):
    """The days ``start <= day < end``, spent on one activity."""

    start: int
    end: int
    activity: Activity


class Needs(NamedTuple):
    """The days that one time between voyages must hold. Less than a whole block is the rest of one that has begun."""

    repair: int = 0
    maintenance: int = 0
    before_engaged: int = 0
    """The maintenance that comes before any engaged days, because a voyage has just ended."""
    port: int | None = None
    """It is None where no voyage follows."""

    @property
    def days(self) -> int:
        return self.repair + self.maintenance + (self.port or 0)


class Shore(NamedTuple):
    """A vessel's norms for its time ashore, and the days that are fixed beforehand."""

    year_days: int
    repair_days: int
    """It is 0 with a booked dock."""
    maintenance_days: int
    port_days: int
    dock: Days | None
    engaged: tuple[Days, ...]
    """They are in order, and do not touch."""
    first_day_ashore: int = -1
    """The vessel can be home no sooner, even if that leaves no time for maintenance before its engaged days."""

    @property
    def fixed(self) -> list[Spell]:
        """The booked dock and the engaged days."""
        dock = [Spell(*self.dock, Activity.REPAIR)] if self.dock else []
        return dock + [Spell(*work, Activity.OTHER_FISHING) for work in self.engaged]

    def is_free(self, start: int, end: int) -> bool:
        """Tell whether none of these days is fixed."""
        return all(max(start, spell.start) >= min(end, spell.end) for spell in self.fixed)

    def after_voyage(self, *, repair: bool = False, maintenance: bool = True, sails: bool = True) -> Needs:
        """Return the needs of a vessel that has just come home."""
        return Needs(
            repair=self.repair_days if repair else 0,
            maintenance=self.maintenance_days if maintenance else 0,
            before_engaged=self.maintenance_days,
            port=self.port_days if sails else None,
        )

    def arrange(self, start: int, end: int, needs: Needs) -> list[Spell] | None:
        """Place repair and maintenance from ``start`` on, leaving the port days before ``end``.

        Return None if they do not fit. The repair takes the first stretch between engaged days that has room for it.
        """
        port_days = needs.port or 0
        if needs.port is not None and not self.is_free(start, end):  # fixed days break off any that have begun
            port_days = self.port_days
        in_port_from = end - port_days
        if not self.is_free(in_port_from, end):
            return None

        stretches = []
        free_from = start
        for work in self.engaged:
            if start < work.end and work.start < end:
                stretches.append((free_from, max(free_from, work.start)))
                free_from = work.end
        if free_from > in_port_from:
            return None
        stretches.append((free_from, in_port_from))

        maintenance_days = self._maintenance_by_stretch(needs, len(stretches))
        could_not_come_sooner = start == self.first_day_ashore and len(stretches) > 1
        if could_not_come_sooner and self._packed(*stretches[0], 0, maintenance_days[0]) is None:
            maintenance_days[0] = 0
        # A repair that has begun must go on at once.
        places_for_repair = len(stretches) if needs.repair == self.repair_days else 1
        for repair_stretch in range(places_for_repair):
            spells: list[Spell] = []
            for stretch, (first_day, end_day) in enumerate(stretches):
                repair_days = needs.repair if stretch == repair_stretch else 0
                packed = self._packed(first_day, end_day, repair_days, maintenance_days[stretch])
                if packed is None:
                    break
                spells += packed
            else:
                return spells
        return None

    def _maintenance_by_stretch(self, needs: Needs, stretches: int) -> list[int]:
        """Engaged days count as a voyage, so maintenance lies both before the first of them and after the last."""
        if stretches == 1:
            return [needs.maintenance]
        days = [0] * stretches
        days[0] = needs.before_engaged
        if needs.port is not None:
            days[-1] = self.maintenance_days
        return days

    def _packed(self, start: int, end: int, repair_days: int, maintenance_days: int) -> list[Spell] | None:
        """Place the two blocks as early as the dock allows, or return None if they run past ``end``."""
        blocks = [(Activity.REPAIR, repair_days), (Activity.MAINTENANCE, maintenance_days)]
        if maintenance_days < self.maintenance_days:  # maintenance that has begun goes on first
            blocks.reverse()
        spells = []
        for activity, days in blocks:
            if not days:
                continue
            if self.dock and start < self.dock.end and self.dock.start < start + days:
                start = self.dock.end
            spells.append(Spell(start, start + days, activity))
            start += days
        return spells if start <= end else None
