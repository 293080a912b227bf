"""Lays out each vessel's full year around its stints: it groups them into voyages and chooses the best outline."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from ..case import Case
from ..plan import Block, Entry, Plan, stints
from .entries import entries_of
from .outline import Outline, Voyage
from .past import Past

if TYPE_CHECKING:
    from .fit import Fit
    from .tables import Calendar


def lay_out(case: Case, plan: Plan, *, vessels: Sequence[str] | None = None) -> Plan:
    """Give a full year to every vessel that has stints only, or nothing. Stints that no year fits stay as they are."""
    entries_by_vessel = plan.by_vessel()
    entries: list[Entry] = []
    for vessel in case.vessels if vessels is None else vessels:
        given = entries_by_vessel.get(vessel, [])
        year = None
        if all(entry.fishery in case.fisheries and entry.start <= entry.end for entry in given):
            year = vessel_year(Past(case, vessel), given)
        entries += year or given
    return replace(plan, entries=tuple(entries))


def vessel_year(past: Past, stays: Sequence[Entry], calendar: "Calendar | None" = None) -> list[Entry] | None:
    """Return the past and a year around the stints after it, or None if none fits.

    Without flexible voyages it is the year with the most fishing, as the paper fills it.
    """
    voyages = _shortest_voyages(past, stints(stays), calendar)
    if voyages is None:
        return None
    outlines = sorted(_outlines(past, voyages), key=lambda outline: outline.needed_days)
    if past.case.flexible_voyages:
        best = next((outline for outline in outlines if outline.fits), None)
    else:
        candidates = [*outlines, *_outlines_with_second_voyage(past, voyages)]
        stretched = [outline.stretched() for outline in candidates if outline.fits]
        best = max(stretched, key=lambda outline: outline.fishing_days, default=None)
    fishes_no_more = all(voyage.under_way and not voyage.stints for voyage in voyages)
    if best is None and fishes_no_more and outlines:
        best = outlines[0]  # such a vessel still has a year, even if the year's end cuts its repair short
    return entries_of(best) if best else None


def fit_round(past: Past, vessel_stints: Sequence[Block], calendar: "Calendar | None" = None) -> "Fit | None":
    """Group the stints into voyages, or return None if no year fits. Passing the past's calendar only saves time."""
    from .fit import Stint, fitted  # they load NumPy, which reading a case can do without
    from .tables import calendar_of

    case = past.case
    fisheries = list(case.fisheries)
    numbered = [
        Stint(fisheries.index(stint.fishery), case.day_of(stint.start), case.day_of(stint.end) + 1)
        for stint in vessel_stints
    ]
    return fitted(calendar or calendar_of(past), numbered)


def missing_days(case: Case, vessel: str, vessel_stints: Sequence[Block]) -> list[int]:
    """Return the days lacking before each stint and after the last, in the outline that comes nearest to fitting.

    Each stint takes a voyage of its own.
    """
    past = Past(case, vessel)
    voyages = [_voyage_round(past, [stint]) for stint in vessel_stints]
    by_outline = []
    for outline in _outlines(past, voyages):
        by_outline.append([max(0, -outline.spare_days(slot)) for slot in range(len(outline.needs))])
    return min(by_outline, key=sum, default=[])


def _voyage_round(past: Past, voyage_stints: Sequence[Block]) -> Voyage:
    """Return the shortest voyage that holds these stints."""
    first, last = voyage_stints[0], voyage_stints[-1]
    leaves = past.case.day_of(first.start) - past.transit_days(first.zone)
    returns = past.case.day_of(last.end) + 1 + past.transit_days(last.zone)
    return Voyage(leaves, returns, first.zone, voyage_stints)


def _shortest_voyages(past: Past, vessel_stints: Sequence[Block], calendar: "Calendar | None") -> list[Voyage] | None:
    """Return the voyages with the fewest days at sea, beginning with any that is under way."""
    fit = fit_round(past, vessel_stints, calendar)
    if fit is None:
        return None
    voyages = [_voyage_round(past, vessel_stints[numbers.start : numbers.stop]) for numbers in fit.voyages if numbers]
    afloat = past.afloat
    if afloat and fit.voyages[0]:
        voyages[0] = replace(voyages[0], leaves=afloat.leaves, zone=afloat.zone, under_way=True)
    elif afloat:  # it has no more stints, and comes home at once
        voyages.insert(0, Voyage(afloat.leaves, afloat.earliest_return, afloat.zone, under_way=True))
    return voyages


def _outlines(past: Past, voyages: list[Voyage]) -> Iterator[Outline]:
    """Yield an outline for each place of the repair and the maintenance, whether it fits or not."""
    gaps = range(len(voyages) - 1)
    for upkeep in dict.fromkeys(past.upkeep_choices(len(voyages))):
        if not voyages:
            yield Outline(past, voyages, [upkeep.first])
            continue
        repair_gaps: Sequence[int | None] = gaps if upkeep.repair_between else [None]
        for repair_gap in repair_gaps:
            between = [past.shore.after_voyage(repair=gap == repair_gap) for gap in gaps]
            yield Outline(past, voyages, [upkeep.first, *between, upkeep.last])


def _outlines_with_second_voyage(past: Past, voyages: list[Voyage]) -> Iterator[Outline]:
    """For a year of one voyage, yield outlines with the paper's second one, which fishes other species.

    It is the shortest that is worthwhile, as late or as early as it can lie.
    """
    new_voyages = [voyage for voyage in voyages if not voyage.under_way]
    if len(past.voyages) + len(new_voyages) != 1:
        return
    zone = voyages[0].zone if voyages else past.voyages[0].zone
    days = 2 * past.transit_days(zone) + past.case.shortest_stint_days(past.vessel)
    if days > past.vessel_type.endurance_days:
        return
    choices = list(past.upkeep_choices(len(voyages) + 1))
    latest = [past.case.year_days - upkeep.last.days - days for upkeep in choices]
    earliest = [past.first_day + upkeep.first.days for upkeep in choices]
    for leaves in dict.fromkeys(latest + earliest):
        second = Voyage(leaves, leaves + days, zone)
        if past.free_until(leaves) >= second.returns:
            yield from _outlines(past, sorted([*voyages, second], key=lambda voyage: voyage.leaves))
