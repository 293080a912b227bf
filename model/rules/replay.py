"""Replays a plan day by day. Every figure a user sees comes from here."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from math import fsum
from typing import NamedTuple

from ..calendar.layout import lay_out
from ..case import Case
from ..fishery import InFishery
from ..plan import Activity, Entry, Plan, road_changes, voyages
from . import ashore, events, rows, stints
from . import voyages as at_sea
from .hauls import GroundDay, actuals_until, capacity, haul, occupancy
from .misfits import causes
from .room import room
from .year import Rule, Violation, Year

TOLERANCE_T = 1e-4
"""Catches closer than this count as equal."""

_RULES: tuple[Rule, ...] = (
    stints.stint_count,
    stints.shortest_stint,
    stints.season,
    stints.road_per_month,
    stints.vessel_days,
    at_sea.route,
    at_sea.endurance,
    ashore.booked_dock,
    events.closures,
    events.held_ashore,
    events.stopped,
    events.engaged,
    events.pins,
)
_WHOLE_YEAR_RULES: tuple[Rule, ...] = (
    at_sea.voyage_count,
    at_sea.port_days,
    at_sea.transits,
    at_sea.passages,
    at_sea.one_stint_a_voyage,
    at_sea.nothing_invented,
    ashore.maintenance,
    ashore.repair,
)


@dataclass(frozen=True)
class QuotaUse(InFishery):
    enterprise: str
    zone: str
    quota_t: float
    catch_t: float
    ground_days: int
    species: str | None = None

    @property
    def uptake(self) -> float | None:
        return self.catch_t / self.quota_t if self.quota_t else None


@dataclass(frozen=True)
class Replay:
    days: tuple[GroundDay, ...]
    """In order of date."""
    quotas: tuple[QuotaUse, ...]
    violations: tuple[Violation, ...]
    revenue: float = 0.0
    cost: float = 0.0
    """Of the ground days, and of the transit and waiting that the stints take."""
    sea_days: int = 0
    """In voyages, so without engaged days."""
    waiting_days: int = 0
    road_changes: int = 0
    """Within stints."""
    years: Mapping[str, "_Judged"] = field(default_factory=dict, compare=False, repr=False)

    @property
    def margin(self) -> float:
        return self.revenue - self.cost

    @property
    def catch_t(self) -> float:
        return fsum(quota.catch_t for quota in self.quotas)

    @property
    def ground_days(self) -> int:
        return len(self.days)

    @property
    def valid(self) -> bool:
        return not self.violations


def _judge(year: Year, rules: Sequence[Rule]) -> dict[Rule, list[Violation]]:
    found = {rule: [v for v in rule(year) if any(entry.end >= year.since for entry in v.entries)] for rule in rules}
    return {rule: violations for rule, violations in found.items() if violations}


def _violations(year: Year) -> list[Violation]:
    """Where a day has two rows or none, the other rules would only repeat that in other words."""
    for rule in (rows.overlaps, rows.coverage)[: 1 + year.is_whole]:
        if found := _judge(year, [rule]):
            return found[rule]
    if year.is_whole:
        return causes(year, (*_RULES, *_WHOLE_YEAR_RULES), _judge)
    return [v for found in (_judge(year, _RULES) or _judge(year, [room])).values() for v in found]


def _quota_uses(case: Case, days: list[GroundDay]) -> Iterator[QuotaUse]:
    hauls = defaultdict(list)
    for day in days:
        hauls[case.vessels[day.vessel].enterprise, day.fishery].append(day.catch_t)
    for key in dict.fromkeys([*case.quotas_t, *(key for key, tonnes in hauls.items() if any(tonnes))]):
        fishery, tonnes = case.fisheries[key[1]], hauls[key]
        yield QuotaUse(key[0], fishery.zone, case.quotas_t.get(key, 0.0), fsum(tonnes), len(tonnes), fishery.species)


class _Judged(NamedTuple):
    """All that follows from one vessel's year alone."""

    entries: Sequence[Entry]
    since: date
    violations: list[Violation] | None
    """None if some of its rows could not be read."""
    cost: float
    sea_days: int
    waiting_days: int
    road_changes: int


def _judged(year: Year, *, is_complete: bool) -> _Judged:
    """Stints alone count as the shortest voyages around them."""
    case, entries, ground_days = year.case, year.entries, sum(stay.days for stay in year.stays)
    if case.flexible_voyages and year.stays and not year.is_whole:
        entries = lay_out(case, Plan(tuple(entries)), vessels=[year.vessel]).entries
    sea_days = sum(voyage.days for voyage in voyages(case, entries))
    other_days = sea_days - ground_days
    if not case.flexible_voyages:  # what else fills these voyages is outside the margin
        other_days = 2 * sum(year.transit(stint.zone) for stint in year.stints)
        sea_days = sea_days if year.is_whole else ground_days + other_days
    return _Judged(
        year.entries,
        year.since,
        _violations(year) if is_complete else None,
        ground_days * year.kind.ground_day_cost + other_days * year.kind.transit_day_cost,
        sea_days,
        sum(entry.days for entry in entries if entry.activity == Activity.WAITING),
        road_changes(year.entries),
    )


def replay(case: Case, plan: Plan, earlier: Replay | None = None) -> Replay:
    """Catch, days and every broken rule. A plan that breaks rules is still replayed as far as it can be.

    ``earlier`` is a replay on the same case. The years that it judged already are not judged again.
    """
    violations = [violation for entry in plan.entries if (violation := rows.unreadable(case, entry))]
    unreadable = {violation.entries[0] for violation in violations}
    entries = [entry for entry in plan.entries if entry not in unreadable]
    incomplete = {entry.vessel for entry in unreadable}
    since, given = plan.frozen_before or date.min, Plan(tuple(entries)).by_vessel()

    def judged(vessel: str) -> _Judged:
        own, old = given.get(vessel, []), earlier and earlier.years.get(vessel)
        if old and old[:2] == (own, since) and old.violations is not None and vessel not in incomplete:
            return old
        return _judged(Year(case, vessel, own, since), is_complete=vessel not in incomplete)

    years, on_road = {vessel: judged(vessel) for vessel in case.vessels}, occupancy(entries)
    violations += (violation for year in years.values() for violation in year.violations or ())
    violations += capacity(case, on_road, since)

    days = haul(case, on_road, actuals_until(case, plan))
    quotas = tuple(_quota_uses(case, days))
    return Replay(
        days=tuple(days),
        quotas=quotas,
        violations=tuple(violations),
        revenue=fsum(use.catch_t * (case.fisheries[use.fishery].price or 0.0) for use in quotas),
        cost=fsum(year.cost for year in years.values()),
        sea_days=sum(year.sea_days for year in years.values()),
        waiting_days=sum(year.waiting_days for year in years.values()),
        road_changes=sum(year.road_changes for year in years.values()),
        years=years,
    )
