"""Replays a plan day by day. Every figure a user sees comes from here."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from math import fsum
from typing import NamedTuple

from .case import Case
from .plan import Activity, Entry, Plan
from .rules import Violation, check_capacity, check_entry, check_vessel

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

    @property
    def catch_t(self) -> float:
        return fsum(quota.catch_t for quota in self.quotas)

    @property
    def ground_days(self) -> int:
        return len(self.days)

    @property
    def valid(self) -> bool:
        return not self.violations


def _occupancy(entries: list[Entry]) -> dict[tuple[str, str, date], list[Entry]]:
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


def _haul(case: Case, on_road: dict[tuple[str, str, date], list[Entry]]) -> list[GroundDay]:
    """Rules 5 and 6. On the day a quota fills, its vessels share what is left in proportion."""
    by_day_and_quota = defaultdict(list)
    for (zone, road, day), there in on_road.items():
        factor = case.factors[min(len(there), len(case.factors)) - 1]
        for entry in there:
            possible_t = case.ground_rate_t(entry.vessel, zone, day.month) * factor
            enterprise = case.vessels[entry.vessel].enterprise
            by_day_and_quota[day, enterprise, zone].append((entry.vessel, road, len(there), possible_t))
    left_t: dict[tuple[str, str], float] = {}
    days = []
    for (day, enterprise, zone), hauls in sorted(by_day_and_quota.items()):
        left = left_t.get((enterprise, zone), case.cap_t(enterprise, zone))
        total_t = fsum(haul[-1] for haul in hauls)
        share = 1.0 if total_t <= left else left / total_t
        left_t[enterprise, zone] = max(0.0, left - total_t)
        days += [GroundDay(day, vessel, zone, road, n, t, t * share) for vessel, road, n, t in hauls]
    return days


def replay(case: Case, plan: Plan) -> Replay:
    """Catch, ground days and every broken rule. A plan that breaks rules is still replayed as far as it can be."""
    violations = [violation for entry in plan.entries if (violation := check_entry(case, entry))]
    unreadable = {violation.entries[0] for violation in violations}
    entries = [entry for entry in plan.entries if entry not in unreadable]
    incomplete = {entry.vessel for entry in unreadable}
    for vessel, own in Plan(tuple(entries)).by_vessel().items():
        if vessel not in incomplete:
            violations += check_vessel(case, vessel, own)
    on_road = _occupancy(entries)
    violations += check_capacity(case, on_road)

    days = _haul(case, on_road)
    hauls = defaultdict(list)
    for day in days:
        hauls[case.vessels[day.vessel].enterprise, day.zone].append(day.catch_t)
    quotas = [QuotaUse(*key, quota_t, fsum(hauls[key]), len(hauls[key])) for key, quota_t in case.quotas_t.items()]
    return Replay(tuple(days), tuple(quotas), tuple(violations))
