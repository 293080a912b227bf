"""Says where a vessel stands when the rest of its year is planned. For a plan of the whole year, it has no past.

A *slot* is a time ashore, numbered by how many voyages come before it.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from itertools import product
from typing import NamedTuple

from ..case import Case, RepairWhen, VesselType
from ..events import AbsenceKind, Span
from ..plan import AT_SEA, FISHING, Activity, Block, Entry, runs, stints
from ..voyages import voyages
from .shore import Days, Needs, Shore


class Afloat(NamedTuple):
    """A voyage that is under way. A vessel in transit goes on to where it is bound, or turns for home."""

    leaves: int
    """The day on which it sailed."""
    zone: str
    """Where it is, is bound for or is coming home from."""
    arrives: int
    """The first day on which it can fish there."""
    earliest_return: int
    """The first day ashore if it turns for home at once."""
    homeward: bool = False
    stint: Block | None = None
    """The voyage's last stint so far."""


class Upkeep(NamedTuple):
    """Where repair and maintenance lie among the voyages that are left. One under way counts as the first of them."""

    first: Needs
    """What lies before the first voyage."""
    repair_between: bool
    last: Needs
    """What lies after the last voyage."""


class _RepairPlace(NamedTuple):
    slot: int
    days: int


class _MaintenancePlace(NamedTuple):
    """Where maintenance lies, apart from between two voyages, where it always does."""

    before_next_voyage: bool = False
    after_last_voyage: bool = False


@dataclass(frozen=True)
class Past:
    """One vessel's entries before ``first_day``, which is the first that is still to be planned."""

    case: Case
    vessel: str
    first_day: int = 0
    entries: tuple[Entry, ...] = ()
    planned: tuple[Entry, ...] = ()
    """The whole year as it was planned, which says where a vessel in transit is bound."""

    @classmethod
    def before(cls, case: Case, vessel: str, year: Sequence[Entry], day: int) -> "Past":
        """Cut a vessel's planned year off before that day."""
        if day == 0:
            return cls(case, vessel)
        yesterday = case.date_of(day - 1)
        begun = [entry for entry in year if entry.start <= yesterday]
        entries = tuple(replace(entry, end=min(entry.end, yesterday), row=None) for entry in begun)
        return cls(case, vessel, day, entries, tuple(year))

    @property
    def vessel_type(self) -> VesselType:
        return self.case.type_of(self.vessel)

    def transit_days(self, zone: str) -> int:
        return self.case.days_home(self.vessel, zone)

    # The days ahead that are taken

    def _days_ahead(self, spans: Iterable[Span], first_day: int) -> list[Days]:
        """Return the spans' days from that one on, in order, with those that touch made one."""
        ahead: list[Days] = []
        for span in sorted(spans, key=lambda span: span.start):
            start = max(first_day, self.case.day_of(span.start))
            end = min(self.case.year_days, self.case.day_of(span.end) + 1)
            if ahead and start <= ahead[-1].end:
                ahead[-1] = Days(ahead[-1].start, max(ahead[-1].end, end))
            elif start < end:
                ahead.append(Days(start, end))
        return ahead

    @cached_property
    def shore(self) -> Shore:
        """The norms and the fixed days. A vessel that is still at sea when those begin comes late to them."""
        case = self.case
        first_day_ashore = self.afloat.earliest_return if self.afloat else self.first_day
        dock = case.dock(self.vessel)
        dock_ahead = self._days_ahead([dock], first_day_ashore) if dock else []
        engaged = self._days_ahead(case.absences_of(self.vessel, AbsenceKind.ENGAGED), first_day_ashore)
        return Shore(
            year_days=case.year_days,
            repair_days=0 if dock else case.vessels[self.vessel].repair_days,
            maintenance_days=self.vessel_type.maintenance_days,
            port_days=self.vessel_type.port_days,
            dock=dock_ahead[0] if dock_ahead else None,
            engaged=tuple(engaged),
            first_day_ashore=first_day_ashore if self.voyages and engaged else -1,
        )

    @cached_property
    def not_at_sea(self) -> list[Days]:
        """The days on which no voyage can lie."""
        held_ashore = self._days_ahead(self.case.held_ashore(self.vessel), self.first_day)
        fixed = [Days(spell.start, spell.end) for spell in self.shore.fixed]
        return sorted(held_ashore + fixed)

    def free_until(self, day: int) -> int:
        """Return the first day from ``day`` on when the vessel cannot be at sea."""
        taken_from = [max(day, taken.start) for taken in self.not_at_sea if taken.end > day]
        return min([self.case.year_days, *taken_from])

    def free_since(self, day: int) -> int:
        """Return the first day of the unbroken time before ``day`` in which the vessel could be at sea."""
        taken_until = [min(day, taken.end) for taken in self.not_at_sea if taken.start < day]
        return max([self.first_day, *taken_until])

    # The voyages so far

    @cached_property
    def voyages(self) -> list[Block]:
        """The voyages so far, with any that is under way."""
        return voyages(self.case, self.entries)

    @property
    def finished_voyages(self) -> int:
        return len(self.voyages) - 1 if self.afloat else len(self.voyages)

    @property
    def last_activity(self) -> Activity | None:
        return self.entries[-1].activity if self.entries else None

    @property
    def was_at_sea(self) -> bool:
        """Whether the vessel was on a voyage yesterday."""
        return bool(self.voyages) and self.case.day_of(self.voyages[-1].end) == self.first_day - 1

    def _bound_for(self, voyage: Block) -> str:
        """Return the zone of the next stint that was planned for the voyage, or "" if there is none."""
        for planned_voyage in voyages(self.case, self.planned):
            if planned_voyage.start == voyage.start:
                to_come = [stint for stint in stints(planned_voyage.entries) if stint.start > voyage.end]
                return to_come[0].zone if to_come else ""
        return ""

    @cached_property
    def afloat(self) -> Afloat | None:
        """The voyage that is under way, if there is one. The year's end may cut its way home short."""
        afloat = self._voyage_under_way()
        return afloat._replace(earliest_return=min(afloat.earliest_return, self.case.year_days)) if afloat else None

    def _voyage_under_way(self) -> Afloat | None:
        if self.last_activity not in AT_SEA or not self.was_at_sea:
            return None
        voyage = self.voyages[-1]
        today = self.first_day
        leaves = self.case.day_of(voyage.start)
        stints_so_far = stints(voyage.entries)
        stint = stints_so_far[-1] if stints_so_far else None

        fishing = [entry for entry in voyage.entries if entry.activity in FISHING]
        since_fishing = [entry for entry in voyage.entries if not fishing or entry.start > fishing[-1].end]
        sailed_days = sum(entry.days for entry in since_fishing if entry.activity == Activity.TRANSIT)

        bound_for = self._bound_for(voyage) if self.case.flexible_voyages else ""
        zone = stint.zone if stint else (bound_for or voyage.zone)
        if fishing and self.case.flexible_voyages:  # it may since have reported a species that the case does not know
            zone = fishing[-1].zone or zone
        transit_days = self.transit_days(zone)
        transit_left = transit_days - sailed_days

        if not fishing and transit_left >= 0:  # outward bound
            earliest_return = today + max(transit_left, sailed_days)
            return Afloat(leaves, zone, today + transit_left, earliest_return)
        if fishing and sailed_days == 0:  # on the ground
            return Afloat(leaves, zone, today, today + transit_days, stint=stint)
        if bound_for:  # on a passage
            passage_days = self.case.passage(zone, bound_for) or 0
            arrives = today + max(0, passage_days - sailed_days)
            earliest_return = max(arrives + self.transit_days(bound_for), today + transit_left)
            return Afloat(leaves, bound_for, arrives, earliest_return, stint=stint)
        # It is homeward bound. If it never fished, the days sailed include its way out.
        days_to_go = transit_left if fishing else transit_left + transit_days
        if days_to_go <= 0:
            return None
        return Afloat(leaves, zone, today, today + days_to_go, homeward=True, stint=stint)

    @property
    def ongoing_stint(self) -> Block | None:
        """The stint that the vessel was in yesterday."""
        return self.afloat.stint if self.afloat and self.entries[-1].in_stint else None

    # The repair and maintenance that are left

    def _slot_of(self, block: Block) -> int:
        return sum(voyage.start < block.start for voyage in self.voyages)

    def _days_left(self, activity: Activity, needed_days: int, blocks: Sequence[Block]) -> int:
        """Return the days still to be spent on an activity that takes one unbroken block, given the blocks so far.

        A block that was too short counts only if it is still going on, and nothing fixed would interrupt it.
        """
        if needed_days <= max((block.days for block in blocks), default=0):
            return 0
        if blocks and self.last_activity == activity and blocks[-1].entries[-1] == self.entries[-1]:
            rest_days = needed_days - blocks[-1].days
            if self.shore.is_free(self.first_day, self.first_day + rest_days):
                return rest_days
        return needed_days

    def _repair_slots(self, year_voyages: int) -> range:
        """Return the slots that ``repair_when`` allows in a year of that many voyages."""
        when = self.case.vessels[self.vessel].repair_when
        if when == RepairWhen.BEFORE:
            return range(1)
        if when == RepairWhen.AFTER:
            return range(year_voyages, year_voyages + 1)
        if when == RepairWhen.BETWEEN and year_voyages > 1:
            return range(1, year_voyages)
        return range(year_voyages + 1)

    def _repair_places(self, year_voyages: int) -> list[_RepairPlace]:
        """Return the slots ahead that the repair may take in a year of that many voyages, each with its days."""
        slots = self._repair_slots(year_voyages)
        next_slot = len(self.voyages)
        whole_days = self.shore.repair_days
        blocks = [block for block in runs(self.entries, Activity.REPAIR) if self._slot_of(block) in slots]
        days_left = self._days_left(Activity.REPAIR, whole_days, blocks)
        if days_left == 0 or slots[-1] < next_slot:  # it is done, or was missed, and history breaks no rule
            return [_RepairPlace(next_slot, 0)]
        ahead = [slot for slot in slots if slot >= next_slot]
        return [_RepairPlace(slot, days_left if slot == next_slot else whole_days) for slot in ahead]

    @cached_property
    def _last_day_at_sea(self) -> date | None:
        """The vessel's last day so far on a voyage or engaged."""
        today = self.case.date_of(self.first_day)
        ends = [work.end for work in self.case.absences_of(self.vessel, AbsenceKind.ENGAGED) if work.end < today]
        ends += [entry.end for entry in self.entries if entry.activity in AT_SEA]
        return max(ends, default=None)

    def _maintenance_places(self, year_voyages: int) -> list[_MaintenancePlace]:
        """Return where the maintenance may lie in a year of that many voyages."""
        sails_again = year_voyages > len(self.voyages)
        if sails_again and self._last_day_at_sea:
            return [_MaintenancePlace(before_next_voyage=True)]
        is_done = any(block.days >= self.shore.maintenance_days for block in runs(self.entries, Activity.MAINTENANCE))
        if year_voyages > 1 or is_done or (year_voyages == 0 and self.case.flexible_voyages):
            return [_MaintenancePlace()]
        if sails_again:
            return [_MaintenancePlace(after_last_voyage=True), _MaintenancePlace(before_next_voyage=True)]
        return [_MaintenancePlace(after_last_voyage=True)]

    def _needs_from_today(self, repair_days: int, *, maintenance: bool, sails: bool) -> Needs:
        """Return the needs of the time ashore that the vessel is in, less what it has done of them."""
        last_at_sea = self._last_day_at_sea or date.min
        blocks = [block for block in runs(self.entries, Activity.MAINTENANCE) if block.start > last_at_sea]
        maintenance_left = self._days_left(Activity.MAINTENANCE, self.shore.maintenance_days, blocks)
        maintenance_days = maintenance_left if maintenance else 0
        is_back_from_voyage = bool(self.voyages) and self.voyages[-1].end == self._last_day_at_sea

        port_days = self.shore.port_days
        if self.last_activity == Activity.PORT and not repair_days and not maintenance_days:
            port_days = max(0, port_days - runs(self.entries, Activity.PORT)[-1].days)
        return Needs(
            repair=repair_days,
            maintenance=maintenance_days,
            before_engaged=maintenance_left if is_back_from_voyage else 0,
            port=port_days if sails else None,
        )

    def upkeep_choices(self, voyages_left: int) -> Iterator[Upkeep]:
        """Yield the choices for that many more voyages. With none, ``first`` is all that is left of the year."""
        first_slot = self.finished_voyages
        year_voyages = first_slot + voyages_left
        if not len(self.voyages) <= year_voyages <= max(len(self.voyages), self.vessel_type.max_voyages):
            return
        sails = voyages_left > 0
        for maintenance, repair in product(self._maintenance_places(year_voyages), self._repair_places(year_voyages)):
            first = Needs()
            if not self.afloat:
                first = self._needs_from_today(
                    repair.days if repair.slot == first_slot else 0,
                    maintenance=maintenance.before_next_voyage if sails else maintenance.after_last_voyage,
                    sails=sails,
                )
            last = self.shore.after_voyage(
                repair=repair.days > 0 and repair.slot == year_voyages,
                maintenance=maintenance.after_last_voyage,
                sails=False,
            )
            repair_between = repair.days > 0 and first_slot < repair.slot < year_voyages
            yield Upkeep(first, repair_between, last)
