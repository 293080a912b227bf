"""Sums the replay's ground days. Every table takes its tonnes from here, so all of them add up alike."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from datetime import date
from math import fsum
from typing import NamedTuple, TypeVar

from ..model.case import Case
from ..model.plan import Block, Entry
from ..model.rules.hauls import GroundDay
from ..model.rules.replay import TOLERANCE_T, QuotaUse, Replay
from .fisheries import Place

Key = TypeVar("Key", bound=Hashable)


class Sums(NamedTuple):
    """The ground days and the catch of some part of a plan."""

    ground_days: int = 0
    catch_t: float = 0.0


def sums_by(days: Iterable[GroundDay], key_of: Callable[[GroundDay], Key]) -> defaultdict[Key, Sums]:
    """Group the days by ``key_of`` and sum each group. Bycatch adds no day. A key without days gives zeros."""
    days_by_key = defaultdict(list)
    for day in days:
        days_by_key[key_of(day)].append(day)
    sums: defaultdict[Key, Sums] = defaultdict(Sums)
    for key, group in days_by_key.items():
        bycatch_days = sum([day.is_bycatch for day in group])
        sums[key] = Sums(ground_days=len(group) - bycatch_days, catch_t=fsum([day.catch_t for day in group]))
    return sums


def plan_sums(replay: Replay) -> Sums:
    return Sums(replay.ground_days, replay.catch_t)


class DailyCatches:
    """Looks up what a vessel catches between two dates, its bycatch included."""

    def __init__(self, replay: Replay) -> None:
        self._by_vessel: dict[str, dict[int, float]] = defaultdict(dict)
        for day in replay.days:
            self._by_vessel[day.vessel][day.day.toordinal()] = day.catch_t
        for bycatch in replay.bycatch:
            self._by_vessel[bycatch.vessel][bycatch.day.toordinal()] += bycatch.catch_t

    def catch_t(self, vessel: str, period: Entry | Block) -> float:
        catch_by_day = self._by_vessel[vessel]
        days = range(period.start.toordinal(), period.end.toordinal() + 1)
        return fsum(catch_by_day.get(day, 0.0) for day in days)


def hauls_by_place(replay: Replay) -> dict[Place, dict[date, list[GroundDay]]]:
    """Return the ground days of the plan's vessels by place, and then by date in order."""
    hauls: dict[Place, dict[date, list[GroundDay]]] = defaultdict(lambda: defaultdict(list))
    for haul in replay.days:
        hauls[haul.fishery, haul.road][haul.day].append(haul)
    return {place: dict(by_date) for place, by_date in hauls.items()}


def others_in_place(case: Case, place: Place) -> dict[date, int]:
    """Count other companies' vessels in a place, for the days when there are any."""
    fishery, road = place
    if not any(traffic.covers(fishery, road) for traffic in case.traffic):
        return {}
    counts = {}
    for day in map(case.date_of, range(case.year_days)):
        count = case.others_on(fishery, road, day)
        if count:
            counts[day] = count
    return counts


def enterprises(case: Case) -> list[str]:
    """List the owners of vessels, and then the enterprises that hold only quota."""
    owners = [vessel.enterprise for vessel in case.vessels.values()]
    quota_holders = [enterprise for enterprise, _fishery in case.quotas_t]
    return list(dict.fromkeys(owners + quota_holders))


def share(part: float, whole: float | None) -> float | None:
    """Divide, or return None, which leaves a cell empty, if there is nothing to divide by."""
    return part / whole if whole else None


def under_target(case: Case, use: QuotaUse) -> bool:
    return use.catch_t < case.target_low * use.quota_t - TOLERANCE_T


def on_target(case: Case, use: QuotaUse) -> bool:
    return bool(use.quota_t) and not use.over_t and not under_target(case, use)


def bycatch_t(replay: Replay) -> float:
    return fsum(day.catch_t for day in replay.bycatch)
