"""Judges one vessel's year by all the rules, and counts its days and their cost. A new rule is listed here."""

from collections.abc import Sequence
from datetime import date
from math import fsum
from typing import NamedTuple

from ..calendar.layout import lay_out
from ..plan import Activity, Block, Entry, Plan, road_changes
from ..voyages import voyages as voyages_in
from . import ashore, events, rows, stints, voyages
from .misfits import root_causes
from .room import room
from .year import Rule, Violation, Year

_RULES: tuple[Rule, ...] = (
    stints.stint_count,
    stints.shortest_stint,
    stints.season,
    stints.road_per_month,
    stints.vessel_days,
    voyages.route,
    voyages.endurance,
    ashore.booked_dock,
    events.closures,
    events.held_ashore,
    events.stopped,
    events.engaged,
    events.pins,
)
"""These hold for any vessel, even one that is given by its stints alone."""
_WHOLE_YEAR_RULES: tuple[Rule, ...] = (
    voyages.voyage_count,
    voyages.port_days,
    voyages.transits,
    voyages.passages,
    voyages.one_stint_a_voyage,
    voyages.nothing_invented,
    ashore.maintenance,
    ashore.repair,
)
"""These hold as well for a vessel that is given with all its days."""


class Charge(NamedTuple):
    """What each of the days from start to end costs."""

    start: date
    end: date
    daily_cost: float


class JudgedYear(NamedTuple):
    """All that follows from one vessel's year alone."""

    entries: Sequence[Entry]
    frozen_before: date
    violations: list[Violation] | None
    """It is None if some of the vessel's rows could not be read."""
    charges: list[Charge]
    sea_days: int
    waiting_days: int
    road_changes: int

    def cost_within(self, start: date = date.min, end: date = date.max) -> float:
        """Return the cost of the days from start to end."""
        return fsum(
            charge.daily_cost * max(0, (min(end, charge.end) - max(start, charge.start)).days + 1)
            for charge in self.charges
        )

    def holds_for(self, year: Year) -> bool:
        """Tell whether judging that year, in the same case, would give this again."""
        return self.violations is not None and self.entries == year.entries and self.frozen_before == year.frozen_before


def _violations(year: Year) -> list[Violation]:
    # Where a day has two rows or none, the other rules would only repeat that in other words.
    overlaps = year.violations_of(rows.overlaps)
    if overlaps:
        return overlaps
    if year.is_whole:
        return year.violations_of(rows.coverage) or root_causes(year, (*_RULES, *_WHOLE_YEAR_RULES))
    return year.violations_of_all(_RULES) or year.violations_of(room)


def _charges(year: Year, year_voyages: Sequence[Block]) -> list[Charge]:
    ground_day_cost = year.vessel_type.ground_day_cost
    transit_day_cost = year.vessel_type.transit_day_cost
    if year.case.flexible_voyages:
        charges = [Charge(voyage.start, voyage.end, transit_day_cost) for voyage in year_voyages]
        return charges + [Charge(stay.start, stay.end, ground_day_cost - transit_day_cost) for stay in year.stays]
    # What else fills these voyages is outside the margin, so a stint bears its transits, on its first and last day.
    charges = [Charge(stay.start, stay.end, ground_day_cost) for stay in year.stays]
    for stint in year.stints:
        one_way = year.transit_days(stint.zone) * transit_day_cost
        charges += [Charge(stint.start, stint.start, one_way), Charge(stint.end, stint.end, one_way)]
    return charges


def judge(year: Year, *, all_rows_read: bool) -> JudgedYear:
    """Judge a year, unless rows are missing from it. Stints alone count as the shortest voyages around them."""
    case = year.case
    entries = year.entries
    if case.flexible_voyages and year.stays and not year.is_whole:
        entries = lay_out(case, Plan(tuple(entries)), vessels=[year.vessel]).entries

    year_voyages = voyages_in(case, entries)
    sea_days = sum(voyage.days for voyage in year_voyages)
    if not case.flexible_voyages and not year.is_whole:
        sea_days = sum(stay.days for stay in year.stays) + 2 * sum(
            year.transit_days(stint.zone) for stint in year.stints
        )

    return JudgedYear(
        entries=year.entries,
        frozen_before=year.frozen_before,
        violations=_violations(year) if all_rows_read else None,
        charges=_charges(year, year_voyages),
        sea_days=sea_days,
        waiting_days=sum(entry.days for entry in entries if entry.activity == Activity.WAITING),
        road_changes=road_changes(year.entries),
    )
