"""Sums over the replay's ground days. Every table takes its tonnes from here, so all of them add up alike."""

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


class Tally(NamedTuple):
    ground_days: int = 0
    catch_t: float = 0.0


def tally(days: Iterable[GroundDay], key: Callable[[GroundDay], Key]) -> defaultdict[Key, Tally]:
    """Ground days and catch by ``key``; a key without days gives zeros."""
    hauls = defaultdict(list)
    for day in days:
        hauls[key(day)].append(day.catch_t)
    return defaultdict(Tally, {found: Tally(len(tonnes), fsum(tonnes)) for found, tonnes in hauls.items()})


class Hauls:
    """Looks up what a vessel catches between two dates."""

    def __init__(self, replay: Replay) -> None:
        self._catch_t: dict[str, dict[int, float]] = defaultdict(dict)
        for day in replay.days:
            self._catch_t[day.vessel][day.day.toordinal()] = day.catch_t

    def catch_t(self, vessel: str, period: Entry | Block) -> float:
        own = self._catch_t[vessel]
        return fsum(own.get(day, 0.0) for day in range(period.start.toordinal(), period.end.toordinal() + 1))


def vessels_in_places(replay: Replay) -> dict[Place, dict[date, list[GroundDay]]]:
    """Place -> day -> which of the plan's vessels are there, in order of date."""
    found: dict[Place, dict[date, list[GroundDay]]] = defaultdict(lambda: defaultdict(list))
    for day in replay.days:
        found[day.fishery, day.road][day.day].append(day)
    return {place: dict(days) for place, days in found.items()}


def others_in_place(case: Case, place: Place) -> dict[date, int]:
    """Other companies' vessels, on the days when there are any."""
    if not any(row.covers(*place) for row in case.traffic):
        return {}
    return {day: count for day in map(case.date_of, range(case.year_days)) if (count := case.others_on(*place, day))}


def enterprises(case: Case) -> list[str]:
    """Owners of vessels, then those who hold only quota."""
    owners = [vessel.enterprise for vessel in case.vessels.values()]
    return list(dict.fromkeys([*owners, *(owner for owner, _fishery in case.quotas_t)]))


def share(part: float, whole: float | None) -> float | None:
    return part / whole if whole else None


def under_target(case: Case, use: QuotaUse) -> bool:
    return use.catch_t < case.target_low * use.quota_t - TOLERANCE_T
