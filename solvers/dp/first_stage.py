"""The paper's first stage says how many days each vessel gets in each fishery.

The paper takes these vessel-days from an earlier one, and calls them ``dps`` and ``dpm``. The rule here is inferred
from its worked example, where a quota of 1,143.768 t at 24.1 t a day gives 46 fishing days and 14 lost.
"""

from collections.abc import Iterable
from math import floor
from statistics import fmean
from typing import NamedTuple

from ...model.case import Case


class StageDays(NamedTuple):
    """A vessel's days on the ground, and those of them on which it fishes."""

    fishing: int
    ground: int

    @property
    def lost(self) -> int:
        return self.ground - self.fishing


def days_for(tonnes: float, mean_rate_t: float, time_loss: float) -> StageDays:
    """Count the whole fishing days that stay within ``tonnes`` at the mean rate, and the ground days that they take."""
    fishing_days = floor(tonnes / mean_rate_t + 1e-9)
    return StageDays(fishing=fishing_days, ground=round(fishing_days / (1 - time_loss)))


def season_mean_t(case: Case, vessel: str, fishery: str) -> float:
    """Give the mean of the vessel's daily catch over the open months, or 0 if none is open."""
    particulars = case.vessels[vessel]
    type_rates_t = [case.best_rate_t(fishery, particulars.type, month) for month in range(1, 13)]
    rates_t = [min(rate_t * particulars.power, case.daily_cap_t(vessel)) for rate_t in type_rates_t if rate_t > 0]
    return fmean(rates_t) if rates_t else 0.0


def first_stage_days(case: Case, vessel: str, fishery: str, able: Iterable[str]) -> StageDays:
    """Share a quota by rate among its owner's vessels that are ``able`` to fish it, so that each gets equal days."""
    enterprise = case.vessels[vessel].enterprise
    fleet = [name for name in able if case.vessels[name].enterprise == enterprise]
    fleet_rate_t = sum(season_mean_t(case, name, fishery) for name in fleet)
    return days_for(case.cap_t(enterprise, fishery), fleet_rate_t, case.type_of(vessel).time_loss)
