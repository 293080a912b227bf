"""The paper's first stage says how many days each vessel gets in each fishery.

The paper takes these vessel-days from an earlier one, and calls them ``dps`` and ``dpm``. The rule here is inferred
from its worked example, where a quota of 1,143.768 t at 24.1 t a day gives 46 fishing days and 14 lost.
"""

from collections import Counter
from collections.abc import Iterable
from math import floor
from statistics import fmean
from typing import NamedTuple

from ...model.case import Case
from ...model.result import FirstStageDays
from ..encoding import Encoding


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


def _days_on_ground(case: Case, vessel: str, ground_days: int) -> StageDays:
    return StageDays(fishing=round(ground_days * (1 - case.type_of(vessel).time_loss)), ground=ground_days)


def blank_vessel_days(encoding: Encoding) -> dict[tuple[int, int], StageDays]:
    """Fill in the days by vessel and fishery, wherever a vessel can fish and the case sets it no limit."""
    case, problem = encoding.case, encoding.problem
    filled = {}
    for fishery, fishery_name in enumerate(encoding.fisheries):
        able = {name: vessel for vessel, name in enumerate(encoding.vessels) if fishery in problem.fisheries_of[vessel]}
        # As in the paper, vessel-days are the same for all of an enterprise's vessels of one type.
        days_of_group: dict[tuple[str, str], StageDays] = {}
        for name, vessel in able.items():
            if case.day_limit(name, fishery_name) is not None:
                continue
            group = (case.vessels[name].enterprise, case.vessels[name].type)
            if group not in days_of_group:
                days = first_stage_days(case, name, fishery_name, able)
                ground_days = min(max(days.ground, case.shortest_stint_days(name)), problem.day_count)
                days_of_group[group] = days if ground_days == days.ground else _days_on_ground(case, name, ground_days)
            filled[vessel, fishery] = days_of_group[group]
    return filled


def first_stage(encoding: Encoding) -> tuple[FirstStageDays, ...]:
    """List the days that the DP allows, with one row for all the vessels that are alike in them."""
    case = encoding.case
    filled = blank_vessel_days(encoding)
    vessel_counts: Counter[tuple[str, str, str, StageDays, bool]] = Counter()
    for fishery, fishery_name in enumerate(encoding.fisheries):
        for vessel, particulars in enumerate(case.vessels.values()):
            if fishery not in encoding.problem.fisheries_of[vessel]:
                continue
            limit = case.day_limit(particulars.name, fishery_name)
            days = filled[vessel, fishery] if limit is None else _days_on_ground(case, particulars.name, limit)
            vessel_counts[fishery_name, particulars.enterprise, particulars.type, days, limit is not None] += 1
    return tuple(
        FirstStageDays(
            fishery=fishery_name,
            enterprise=enterprise,
            vessel_type=vessel_type,
            vessels=count,
            fishing_days=days.fishing,
            ground_days=days.ground,
            is_given=is_given,
        )
        for (fishery_name, enterprise, vessel_type, days, is_given), count in vessel_counts.items()
    )
