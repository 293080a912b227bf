"""The paper's first stage: how many days each vessel gets in each zone."""

from math import floor
from statistics import fmean
from typing import NamedTuple

from ..model.case import Case


class StageDays(NamedTuple):
    fishing: int
    ground: int

    @property
    def lost(self) -> int:
        return self.ground - self.fishing


def days_for(tonnes: float, mean_rate_t: float, time_loss: float) -> StageDays:
    """Whole fishing days that stay within ``tonnes`` at the season's mean rate, and the ground days they take."""
    fishing = floor(tonnes / mean_rate_t + 1e-9)
    return StageDays(fishing, round(fishing / (1 - time_loss)))


def season_mean_t(case: Case, vessel: str, zone: str) -> float:
    """The mean of the open months' rates; 0 if none is open."""
    rates = [rate for month in range(1, 13) if (rate := case.best_rate_t(zone, case.vessels[vessel].type, month)) > 0]
    return fmean(rates) if rates else 0.0


def first_stage_days(case: Case, vessel: str, zone: str) -> StageDays:
    """The vessel's days when its enterprise's quota is shared by rate, which gives each vessel equal fishing days."""
    enterprise = case.vessels[vessel].enterprise
    fleet_rate_t = sum(
        season_mean_t(case, other.name, zone)
        for other in case.vessels.values()
        if other.enterprise == enterprise and case.day_limit(other.name, zone) != 0
    )
    if not fleet_rate_t:
        return StageDays(0, 0)
    return days_for(case.cap_t(enterprise, zone), fleet_rate_t, case.type_of(vessel).time_loss)
