"""Replays a plan day by day. Every figure a user sees comes from here."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from math import fsum

from ..case import Case
from ..fishery import InFishery
from ..plan import Plan
from .hauls import GroundDay, actuals_until, ground_days
from .judge import JudgedYear, judge
from .roads import capacity, occupancy_of
from .rows import unreadable
from .year import Violation, Year

TOLERANCE_T = 1e-4
"""Catches closer than this count as equal."""


@dataclass(frozen=True)
class QuotaUse(InFishery):
    """What a plan catches against one enterprise's quota in one fishery."""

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
    """What a plan catches and costs, and which rules it breaks."""

    days: tuple[GroundDay, ...]
    """They are in order of date."""
    quotas: tuple[QuotaUse, ...]
    violations: tuple[Violation, ...]
    revenue: float = 0.0
    cost: float = 0.0
    """The cost of the ground days, and of the transit and waiting that the stints take."""
    sea_days: int = 0
    """The days of the voyages, which leave out engaged days."""
    waiting_days: int = 0
    road_changes: int = 0
    """How often a vessel takes another road within a stint."""
    years: Mapping[str, JudgedYear] = field(default_factory=dict, compare=False, repr=False)
    """Each vessel's judged year, which the replay of an edited plan can reuse."""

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


def _quota_uses(case: Case, days: list[GroundDay]) -> Iterator[QuotaUse]:
    """Yield the use of every quota, and then any catch that was taken without one."""
    daily_catches_t = defaultdict(list)
    for day in days:
        daily_catches_t[case.vessels[day.vessel].enterprise, day.fishery].append(day.catch_t)
    with_catch = [quota for quota, catches_t in daily_catches_t.items() if any(catches_t)]
    for enterprise, name in dict.fromkeys([*case.quotas_t, *with_catch]):
        fishery = case.fisheries[name]
        catches_t = daily_catches_t[enterprise, name]
        yield QuotaUse(
            enterprise=enterprise,
            zone=fishery.zone,
            species=fishery.species,
            quota_t=case.quotas_t.get((enterprise, name), 0.0),
            catch_t=fsum(catches_t),
            ground_days=len(catches_t),
        )


def catch_of(case: Case, plan: Plan) -> float:
    """Replay only the catch, of a plan whose names and dates are known to be the case's."""
    return fsum(day.catch_t for day in ground_days(case, occupancy_of(plan.entries), actuals_until(case, plan)))


def replay(case: Case, plan: Plan, earlier: Replay | None = None) -> Replay:
    """Work out a plan's catch, days and broken rules. One that breaks rules is still replayed as far as it can be.

    ``earlier`` is a replay on the same case. The years that it judged already are not judged again.
    """
    frozen_before = plan.frozen_before or date.min
    violations: list[Violation] = []
    readable = []
    vessels_with_unread_rows = set()
    for entry in plan.entries:
        violation = unreadable(case, entry)
        if violation:
            violations.append(violation)
            vessels_with_unread_rows.add(entry.vessel)
        else:
            readable.append(entry)

    entries_by_vessel = Plan(tuple(readable)).by_vessel()
    judged_earlier = earlier.years if earlier else {}
    years = {}
    for vessel in case.vessels:
        year = Year(case, vessel, entries_by_vessel.get(vessel, []), frozen_before)
        all_rows_read = vessel not in vessels_with_unread_rows
        judged = judged_earlier.get(vessel)
        if not (judged and all_rows_read and judged.holds_for(year)):
            judged = judge(year, all_rows_read=all_rows_read)
        years[vessel] = judged
        violations += judged.violations or []

    occupancy = occupancy_of(readable)
    violations += capacity(case, occupancy, frozen_before)
    days = ground_days(case, occupancy, actuals_until(case, plan))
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
