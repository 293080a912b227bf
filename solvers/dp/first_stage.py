"""The paper's first stage: how many days each vessel gets in each fishery."""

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


def season_mean_t(case: Case, vessel: str, fishery: str) -> float:
    """The mean of the open months' rates; 0 if none is open."""
    own = case.vessels[vessel]
    rates = [rate for month in range(1, 13) if (rate := case.best_rate_t(fishery, own.type, month)) > 0]
    return fmean(min(rate * own.power, case.daily_cap_t(vessel)) for rate in rates) if rates else 0.0


def first_stage_days(case: Case, vessel: str, fishery: str, able: Iterable[str]) -> StageDays:
    """A quota is shared by rate among its owner's vessels that are ``able`` to fish it, so each gets equal days."""
    enterprise = case.vessels[vessel].enterprise
    fleet_rate_t = sum(
        season_mean_t(case, other, fishery) for other in able if case.vessels[other].enterprise == enterprise
    )
    return days_for(case.cap_t(enterprise, fishery), fleet_rate_t, case.type_of(vessel).time_loss)
