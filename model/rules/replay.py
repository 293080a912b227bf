"""Replays a plan day by day. Every figure a user sees comes from here."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from math import fsum
from typing import NamedTuple

from ..case import Case
from ..plan import Activity, Entry, Plan, stints
from .checks import Violation, check_capacity, check_entry, check_events, check_vessel

TOLERANCE_T = 1e-4
"""Catches closer than this count as equal."""


class GroundDay(NamedTuple):
    """One vessel's day on a road."""

    day: date
    vessel: str
    zone: str
    road: str
    vessels_on_road: int
    possible_t: float
    """What rule 5 gives, before the quota's cut-off."""
    catch_t: float


@dataclass(frozen=True)
class QuotaUse:
    enterprise: str
    zone: str
    quota_t: float
    catch_t: float
    ground_days: int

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
    """Of the ground days and the transits of squid voyages."""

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


_Occupancy = dict[tuple[str, str, date], list[Entry]]


def _occupancy(entries: list[Entry]) -> _Occupancy:
    """Who is on each road each day. A vessel entered twice for a day counts once."""
    on_road = defaultdict(list)
    seen = set()
    for entry in entries:
        if entry.activity == Activity.SQUID and entry.zone and entry.road:
            for day in entry.dates():
                if (entry.vessel, day) not in seen:
                    seen.add((entry.vessel, day))
                    on_road[entry.zone, entry.road, day].append(entry)
    return on_road


def actuals_until(case: Case, plan: Plan) -> date:
    """The day before which the real catch replaces the planned one: the log may end before the frozen days do."""
    logged = [actual.day for actual in case.actuals if plan.frozen_before and actual.day < plan.frozen_before]
    return max(logged) + timedelta(days=1) if logged else date.min


def _logged_days(case: Case, on_road: _Occupancy, until: date) -> list[GroundDay]:
    """A planned day without a row caught nothing, and a row counts even where the plan had the vessel elsewhere."""
    where = {
        (day, e.vessel): (zone, road, 0.0) for (zone, road, day), there in on_road.items() if day < until for e in there
    }
    where |= {(a.day, a.vessel): (a.zone, a.road, a.catch_t) for a in case.actuals if a.day < until}
    count = Counter((day, zone, road) for (day, _vessel), (zone, road, _t) in where.items())
    return [
        GroundDay(day, vessel, zone, road, count[day, zone, road], tonnes, tonnes)
        for (day, vessel), (zone, road, tonnes) in sorted(where.items())
    ]


def _haul(case: Case, on_road: _Occupancy, logged_until: date) -> list[GroundDay]:
    """Rules 5 and 6. On the day a quota fills, its vessels share what is left in proportion."""
    days = _logged_days(case, on_road, logged_until)
    caught_t: dict[tuple[str, str], float] = defaultdict(float)
    for logged in days:
        caught_t[case.vessels[logged.vessel].enterprise, logged.zone] += logged.catch_t
    by_day_and_quota = defaultdict(list)
    for (zone, road, day), there in on_road.items():
        factor = case.factors[min(len(there), len(case.factors)) - 1]
        for entry in there if day >= logged_until else ():
            possible_t = case.ground_rate_t(entry.vessel, zone, day.month, road) * factor
            enterprise = case.vessels[entry.vessel].enterprise
            by_day_and_quota[day, enterprise, zone].append((entry.vessel, road, len(there), possible_t))
    for (day, enterprise, zone), hauls in sorted(by_day_and_quota.items()):
        left_t = max(0.0, case.cap_t(enterprise, zone) - caught_t[enterprise, zone])
        total_t = fsum(haul[-1] for haul in hauls)
        share = 1.0 if total_t <= left_t else left_t / total_t
        caught_t[enterprise, zone] += total_t
        days += [GroundDay(day, vessel, zone, road, n, t, t * share) for vessel, road, n, t in hauls]
    return days


def _quota_uses(case: Case, days: list[GroundDay]) -> tuple[QuotaUse, ...]:
    hauls = defaultdict(list)
    for day in days:
        hauls[case.vessels[day.vessel].enterprise, day.zone].append(day.catch_t)
    keys = dict.fromkeys([*case.quotas_t, *(key for key, tonnes in hauls.items() if any(tonnes))])
    return tuple(QuotaUse(*key, case.quotas_t.get(key, 0.0), fsum(hauls[key]), len(hauls[key])) for key in keys)


def _cost(case: Case, years: dict[str, list[Entry]]) -> float:
    return fsum(
        stint.days * case.type_of(vessel).ground_day_cost
        + 2 * (case.transit(vessel, stint.zone) or 0) * case.type_of(vessel).transit_day_cost
        for vessel, year in years.items()
        for stint in stints(year)
    )


def replay(case: Case, plan: Plan) -> Replay:
    """Catch, ground days and every broken rule. A plan that breaks rules is still replayed as far as it can be."""
    violations = [violation for entry in plan.entries if (violation := check_entry(case, entry))]
    unreadable = {violation.entries[0] for violation in violations}
    entries = [entry for entry in plan.entries if entry not in unreadable]
    incomplete = {entry.vessel for entry in unreadable}
    since, years = plan.frozen_before or date.min, Plan(tuple(entries)).by_vessel()
    for vessel in case.vessels:
        if vessel not in incomplete:
            own = years.get(vessel, [])
            violations += [v for v in check_vessel(case, vessel, own) if any(e.end >= since for e in v.entries)]
            violations += check_events(case, vessel, own, since)
    on_road = _occupancy(entries)
    violations += check_capacity(case, {place: there for place, there in on_road.items() if place[2] >= since})

    days = _haul(case, on_road, actuals_until(case, plan))
    quotas = _quota_uses(case, days)
    revenue = fsum(use.catch_t * (case.zones[use.zone].price or 0.0) for use in quotas)
    return Replay(tuple(days), quotas, tuple(violations), revenue, _cost(case, years))
