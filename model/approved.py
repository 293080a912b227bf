"""The figures of the plan that was signed, which every later plan of the year is measured against."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from math import fsum
from typing import NamedTuple


class SteadyCatch(NamedTuple):
    """The catch of a run of days within one month, on each of which the same tonnes are caught."""

    start: date
    end: date
    catch_t: float

    def catch_before_t(self, day: date) -> float:
        days = (self.end - self.start).days + 1
        days_before = min(days, max(0, (day - self.start).days))
        return self.catch_t * days_before / days


class QuotaName(NamedTuple):
    enterprise: str
    zone: str
    species: str | None


@dataclass(frozen=True, kw_only=True)
class Approved:
    """What the approved plan was to catch and to earn."""

    catches: Mapping[QuotaName, tuple[SteadyCatch, ...]]
    margin: float | None
    """It is None if the case had no prices."""
    stints_checksum: int
    """This tells whether a plan still has the stints that gave these figures."""

    @property
    def catch_t(self) -> float:
        return fsum(self.catch_before_t(quota) for quota in self.catches)

    def catch_before_t(self, quota: QuotaName, day: date = date.max) -> float:
        """Return a quota's catch before that day, or in the whole year."""
        return fsum(run.catch_before_t(day) for run in self.catches.get(quota, ()))

    def monthly_catch_t(self, quota: QuotaName) -> list[float]:
        """Return a quota's catch from January to December."""
        runs = self.catches.get(quota, ())
        return [fsum(run.catch_t for run in runs if run.start.month == month) for month in range(1, 13)]
