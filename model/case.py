"""A case: the fleet, quotas and catch rates of one year."""

import calendar
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from enum import StrEnum

from ..language import Language
from .events import Absence, Actual, Change, Closure, Pin

PAPER_FACTORS = (1.25, 1.25, 1.0, 0.9, 0.75)
FORFEIT_UPTAKE = 0.7
"""An owner can lose a quota whose uptake is under this two years running."""


class RepairWhen(StrEnum):
    BEFORE = "before"
    BETWEEN = "between"
    AFTER = "after"
    ANY = "any"


@dataclass(frozen=True, kw_only=True)
class Zone:
    name: str
    roads: tuple[str, ...]
    tac_t: float | None = None
    price: float | None = None
    """Money per tonne. Any currency will do, as long as the costs are in it too."""


@dataclass(frozen=True, kw_only=True)
class VesselType:
    name: str
    endurance_days: int
    port_days: int
    maintenance_days: int
    time_loss: float
    speed_knots: float | None = None
    ground_day_cost: float = 0.0
    transit_day_cost: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Vessel:
    name: str
    enterprise: str
    type: str
    home_port: str
    repair_days: int = 0
    repair_when: RepairWhen = RepairWhen.ANY


@dataclass(frozen=True, kw_only=True)
class Case:
    """Everything a plan depends on. Mappings keep the order of the workbook's rows."""

    year: int
    zones: Mapping[str, Zone]
    types: Mapping[str, VesselType]
    vessels: Mapping[str, Vessel]
    rates_t: Mapping[tuple[str, str], tuple[float, ...]]
    """(zone, type) -> tonnes per fishing day at factor 1, January to December; 0 is closed."""
    transit_days: Mapping[tuple[str, str], int]
    """(port, zone) -> days one way."""
    distances_nm: Mapping[tuple[str, str], float] = field(default_factory=dict)
    """(port, zone) -> nautical miles one way. Used with the type's speed where ``transit_days`` has no entry."""
    quotas_t: Mapping[tuple[str, str], float]
    """(enterprise, zone) -> tonnes."""
    vessel_days: Mapping[tuple[str, str], int | None] | None = None
    """(vessel, zone) -> most ground days, None for no limit. Without the table, quotas say who may fish where."""
    factors: tuple[float, ...] = PAPER_FACTORS
    """Catch factor for 1, 2, ... vessels on a road. Its length is the road's capacity."""
    target_low: float = 0.95
    target_high: float = 0.98
    min_stint_days: int = 7
    floors: Mapping[tuple[str, str], float] = field(default_factory=dict)
    """(enterprise, zone) -> the share of the quota that is caught before anything else counts."""
    transferable: Mapping[tuple[str, str], float] = field(default_factory=dict)
    """(enterprise, zone) -> the share of the quota that its owner would give up; all of it without an entry."""
    road_rates_t: Mapping[tuple[str, str, str], tuple[float, ...]] = field(default_factory=dict)
    """(zone, road, type) -> rates that replace the zone's on that road."""
    closures: tuple[Closure, ...] = ()
    absences: tuple[Absence, ...] = ()
    pins: tuple[Pin, ...] = ()
    actuals: tuple[Actual, ...] = ()
    """They count in a plan that is frozen before some date, on the days before it."""
    storm_days: Mapping[str, tuple[float, ...]] = field(default_factory=dict)
    """Zone -> days lost to storms in an average January to December."""
    rate_spreads: Mapping[str, tuple[float, ...]] = field(default_factory=dict)
    """Zone -> each month's standard deviation of the catch rate, as a share of it."""
    changes: tuple[Change, ...] = ()
    """The rows of the scenarios."""
    name: str = ""
    note: str = ""
    """Where the figures come from; reports show it, so that invented data stays labelled."""
    language: Language = "en"

    @property
    def year_days(self) -> int:
        return 366 if calendar.isleap(self.year) else 365

    def date_of(self, day: int) -> date:
        """The date of a day counted from 0 on 1 January."""
        return date(self.year, 1, 1) + timedelta(days=day)

    def day_of(self, when: date) -> int:
        return (when - date(self.year, 1, 1)).days

    def type_of(self, vessel: str) -> VesselType:
        return self.types[self.vessels[vessel].type]

    def transit(self, vessel: str, zone: str) -> int | None:
        """Days one way from the vessel's home port, or None if the case gives none."""
        route = self.vessels[vessel].home_port, zone
        if route in self.transit_days:
            return self.transit_days[route]
        speed_knots = self.type_of(vessel).speed_knots
        if route not in self.distances_nm or not speed_knots:
            return None
        # Rounded first, so that floating-point noise on an exact number of days does not add one.
        return math.ceil(round(self.distances_nm[route] / (24 * speed_knots), 9))

    def day_limit(self, vessel: str, zone: str) -> int | None:
        """Most ground days of the vessel in the zone: 0 if it does not go there, None for no limit."""
        if self.vessel_days is None:
            return None if self.quotas_t.get((self.vessels[vessel].enterprise, zone), 0) > 0 else 0
        return self.vessel_days.get((vessel, zone), 0)

    def cap_t(self, enterprise: str, zone: str) -> float:
        """The catch at which the enterprise stops hauling in the zone."""
        return self.target_high * self.quotas_t.get((enterprise, zone), 0.0)

    def floor_t(self, enterprise: str, zone: str) -> float:
        return self.floors.get((enterprise, zone), 0.0) * self.quotas_t.get((enterprise, zone), 0.0)

    @property
    def has_prices(self) -> bool:
        return any(zone.price is not None for zone in self.zones.values())

    def rate_t(self, zone: str, vessel_type: str, month: int, road: str | None = None) -> float:
        """Tonnes per fishing day at factor 1; months run from 1."""
        rates = self.road_rates_t.get((zone, road or "", vessel_type)) or self.rates_t.get((zone, vessel_type))
        return rates[month - 1] if rates else 0.0

    def best_rate_t(self, zone: str, vessel_type: str, month: int) -> float:
        """The rate on the zone's best road in that month."""
        return max((self.rate_t(zone, vessel_type, month, road) for road in self.zones[zone].roads), default=0.0)

    def ground_rate_t(self, vessel: str, zone: str, month: int, road: str | None = None) -> float:
        """Tonnes per ground day at factor 1, that is, after lost time."""
        kind = self.type_of(vessel)
        return self.rate_t(zone, kind.name, month, road) * (1 - kind.time_loss)
