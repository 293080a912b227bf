"""How the year stands on a date, beside the approved plan."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from math import fsum

from .approved import Approved, QuotaName
from .history.history import History, LastReport
from .objective import Objective
from .plan import Entry, Plan
from .rules.replay import QuotaUse, Replay


@dataclass(frozen=True, kw_only=True)
class QuotaStanding:
    """One quota's catch so far, and by the end of the year if the plan is followed."""

    use: QuotaUse
    """The quota in the replay of the whole year."""
    approved_t: float
    """What the approved plan had caught by the date."""
    caught_t: float
    floor_t: float
    still_to_haul_t: float
    """What the days that are still planned would haul if nobody stopped at the cap."""
    daily_t: Mapping[date, float]
    """The catch of each day, in order."""

    @property
    def name(self) -> QuotaName:
        return QuotaName(self.use.enterprise, self.use.zone, self.use.species)

    @property
    def forecast_t(self) -> float:
        return self.use.catch_t

    @property
    def taken_on(self) -> date | None:
        return self.use.taken_on

    @property
    def overrun_t(self) -> float:
        """How far the catch would pass the quota if every planned day were fished in full."""
        return max(0.0, self.caught_t + self.still_to_haul_t - self.use.quota_t)

    @property
    def slack_over_floor(self) -> float | None:
        """The share by which the hauls to come may fall short before a floor that is still to be caught is missed."""
        if self.caught_t >= self.floor_t or not self.still_to_haul_t:
            return None
        return 1 - (self.floor_t - self.caught_t) / self.still_to_haul_t


class Whereabouts(StrEnum):
    """How a vessel's last report compares with the plan."""

    AS_PLANNED = "as_planned"
    ELSEWHERE = "elsewhere"
    """It has lately reported from a fishery where the plan does not have it."""
    SILENT = "silent"
    """The plan has it fishing, and it has not reported lately."""


@dataclass(frozen=True, kw_only=True)
class VesselStanding:
    vessel: str
    last_report: LastReport | None
    planned: Entry
    """Where the plan has it on the date."""
    whereabouts: Whereabouts
    can_follow_plan: bool
    """The rest of its year keeps the rules, and it can reach every planned ground day."""


@dataclass(frozen=True, kw_only=True)
class Standing:
    """The year so far, and the forecast if the plan is followed."""

    day: date
    """The first day that is still to come."""
    objective: Objective
    plan: Plan
    """The plan in force, as it was given."""
    approved: Approved
    history: History
    forecast: Replay
    """The replay of the days gone by and of the rest of the plan."""
    quotas: tuple[QuotaStanding, ...]
    vessels: tuple[VesselStanding, ...]
    revenue_so_far: float
    cost_so_far: float

    @property
    def caught_t(self) -> float:
        return fsum(quota.caught_t for quota in self.quotas)

    @property
    def approved_t(self) -> float:
        """What the approved plan had caught by the date."""
        return fsum(self.approved.catch_before_t(quota, self.day) for quota in self.approved.catches)

    @property
    def margin_so_far(self) -> float:
        return self.revenue_so_far - self.cost_so_far
