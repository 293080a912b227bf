"""The paper's first stage: how many days each vessel gets in each zone."""

from collections.abc import Iterable
from math import floor
from statistics import fmean
from typing import NamedTuple

from ...model.case import Case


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


def first_stage_days(case: Case, vessel: str, zone: str, able: Iterable[str]) -> StageDays:
    """A quota is shared by rate among its owner's vessels that are ``able`` to fish it, so each gets equal days."""
    enterprise = case.vessels[vessel].enterprise
    fleet_rate_t = sum(
        season_mean_t(case, other, zone) for other in able if case.vessels[other].enterprise == enterprise
    )
    return days_for(case.cap_t(enterprise, zone), fleet_rate_t, case.type_of(vessel).time_loss)
