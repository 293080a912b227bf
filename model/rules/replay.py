"""Replays a plan day by day. Every figure a user sees comes from here."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from itertools import accumulate
from math import fsum

from ..case import Case
from ..fishery import InFishery
from ..history.reported import reported_before
from ..plan import Plan
from .hauls import GroundDay, daily_catches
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
    taken_on: date | None = None
    """The day on which its catch reaches the cap."""
    spare_days: tuple[GroundDay, ...] = field(default=(), repr=False)
    """These ground days are still planned after that day, and catch nothing."""

    @property
    def over_t(self) -> float:
        """The catch beyond the quota. Only reported catch can pass it."""
        over_t = self.catch_t - self.quota_t
        return over_t if over_t > TOLERANCE_T else 0.0

    @property
    def uptake(self) -> float | None:
        return self.catch_t / self.quota_t if self.quota_t else None


@dataclass(frozen=True)
class Replay:
    """What a plan catches and costs, and which rules it breaks."""

    days: tuple[GroundDay, ...]
    """The ground days, in order of date."""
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
    bycatch: tuple[GroundDay, ...] = field(default=(), repr=False)

    @property
    def catches(self) -> tuple[GroundDay, ...]:
        """All that is caught: the ground days, and then the bycatch."""
        return self.days + self.bycatch

    @property
    def spare_days(self) -> int:
        return sum(len(quota.spare_days) for quota in self.quotas)

    def cost_within(self, start: date = date.min, end: date = date.max) -> float:
        """Return the cost of the days from start to end."""
        return fsum(year.cost_within(start, end) for year in self.years.values())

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


def _quota_use(case: Case, enterprise: str, name: str, days: list[GroundDay], first_planned: date) -> QuotaUse:
    fishery = case.fisheries[name]
    cap_t = case.cap_t(enterprise, name)
    so_far_t = accumulate(day.catch_t for day in days)
    taken_on = next(
        (day.day for day, catch_t in zip(days, so_far_t, strict=True) if catch_t >= cap_t - TOLERANCE_T), None
    )
    ground_days = [day for day in days if not day.is_bycatch]
    # Where there is no quota, nothing is left of it from the start.
    after_taken = [day for day in ground_days if not cap_t or (taken_on and day.day > taken_on)]
    return QuotaUse(
        enterprise=enterprise,
        zone=fishery.zone,
        species=fishery.species,
        quota_t=case.quotas_t.get((enterprise, name), 0.0),
        catch_t=fsum(day.catch_t for day in days),
        ground_days=len(ground_days),
        taken_on=taken_on if cap_t else None,
        spare_days=tuple(day for day in after_taken if day.day >= first_planned),
    )


def _quota_uses(case: Case, catches: list[GroundDay], first_planned: date) -> Iterator[QuotaUse]:
    """Yield the use of every quota, and then that of any fishery where an enterprise has none."""
    days_by_quota = defaultdict(list)
    for day in catches:
        days_by_quota[case.vessels[day.vessel].enterprise, day.fishery].append(day)
    with_catch = [quota for quota, days in days_by_quota.items() if any(day.catch_t for day in days)]
    for enterprise, name in dict.fromkeys([*case.quotas_t, *with_catch]):
        yield _quota_use(case, enterprise, name, days_by_quota[enterprise, name], first_planned)


def catch_of(case: Case, plan: Plan) -> float:
    """Replay only the catch, of a plan whose names and dates are known to be the case's."""
    reported = reported_before(case, plan, plan.frozen_before)
    return fsum(day.catch_t for day in daily_catches(case, occupancy_of(plan.entries), reported))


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
    catches = daily_catches(case, occupancy, reported_before(case, Plan(tuple(readable)), plan.frozen_before))
    quotas = tuple(_quota_uses(case, catches, frozen_before))
    return Replay(
        days=tuple(day for day in catches if not day.is_bycatch),
        bycatch=tuple(day for day in catches if day.is_bycatch),
        quotas=quotas,
        violations=tuple(violations),
        revenue=fsum(use.catch_t * (case.fisheries[use.fishery].price or 0.0) for use in quotas),
        cost=fsum(year.cost_within() for year in years.values()),
        sea_days=sum(year.sea_days for year in years.values()),
        waiting_days=sum(year.waiting_days for year in years.values()),
        road_changes=sum(year.road_changes for year in years.values()),
        years=years,
    )
