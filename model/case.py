"""A case holds the fleet, quotas and catch rates of one year."""

import calendar
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from enum import StrEnum
from functools import cached_property

from ..language import Language
from .events import Absence, AbsenceKind, Actual, Change, Closure, Pin, Span, Traffic
from .fishery import Fishery
from .objective import Objective
from .plan import Plan
from .released_names import fishery_released_as_zone

PAPER_FACTORS = (1.25, 1.25, 1.0, 0.9, 0.75)
"""The paper's catch factors for 1 to 5 vessels on a road."""
FORFEIT_UPTAKE = 0.7
"""An owner can lose a quota whose uptake is under this two years running."""


class RepairWhen(StrEnum):
    """Where a vessel's repair lies among its voyages."""

    BEFORE = "before"
    BETWEEN = "between"
    AFTER = "after"
    ANY = "any"


@dataclass(frozen=True, kw_only=True)
class Zone:
    """A zone with a squid fishery."""

    name: str
    roads: tuple[str, ...]
    tac_t: float | None = None
    price: float | None = None
    """Money per tonne. Any currency will do, as long as the costs are in it too."""


@dataclass(frozen=True, kw_only=True)
class VesselType:
    """The norms and costs that vessels of one type share."""

    name: str
    endurance_days: int
    """The longest voyage, with its transits."""
    port_days: int
    """The days in port just before each voyage."""
    maintenance_days: int
    """The days of maintenance between two voyages."""
    time_loss: float
    """The share of the ground days on which it does not fish."""
    speed_knots: float | None = None
    ground_day_cost: float = 0.0
    transit_day_cost: float = 0.0
    """The cost of a day in transit or waiting at sea."""
    max_voyages: int = 2
    daily_cap_t: float | None = None
    """The most that it can freeze on a fishing day."""
    min_stint_days: int | None = None
    """It replaces the case's shortest stint."""


@dataclass(frozen=True, kw_only=True)
class Vessel:
    """One vessel of the fleet. Its catch counts against its enterprise's quotas."""

    name: str
    enterprise: str
    type: str
    home_port: str
    repair_days: int = 0
    repair_when: RepairWhen = RepairWhen.ANY
    repair_start: date | None = None
    """The first day of a booked dock. It overrides ``repair_when``."""
    power: float = 1.0
    """What multiplies its type's catch rates."""
    daily_cap_t: float | None = None
    """It replaces the type's daily cap."""


@dataclass(frozen=True, kw_only=True)
class Case:
    """Everything a plan depends on. Mappings keep the order of the workbook's rows.

    A fishery goes by its name, which for squid is its zone's.
    """

    year: int
    zones: Mapping[str, Zone]
    other_fisheries: tuple[Fishery, ...] = ()
    """The fisheries of other species than squid. Their zones need not be in ``zones``."""
    types: Mapping[str, VesselType]
    vessels: Mapping[str, Vessel]
    rates_t: Mapping[tuple[str, str], tuple[float, ...]]
    """(fishery, type) -> tonnes per fishing day at factor 1, January to December; 0 is closed."""
    transit_days: Mapping[tuple[str, str], int]
    """(port, zone) -> days one way."""
    distances_nm: Mapping[tuple[str, str], float] = field(default_factory=dict)
    """(port, zone) -> nautical miles one way. Used with the type's speed where ``transit_days`` has no entry."""
    passage_days: Mapping[tuple[str, str], int] = field(default_factory=dict)
    """(from zone, to zone) -> days. It holds the other way too, unless that has its own entry."""
    quotas_t: Mapping[tuple[str, str], float]
    """(enterprise, fishery) -> tonnes."""
    vessel_days: Mapping[tuple[str, str], int | None] | None = None
    """(vessel, fishery) -> most ground days, None for no limit. Without the table, quotas say who may fish where."""
    factors: tuple[float, ...] = PAPER_FACTORS
    """Catch factor for 1, 2, ... vessels on a road. Its length is the road's capacity."""
    target_low: float = 0.95
    """The uptake at which a quota is on target."""
    target_high: float = 0.98
    """The uptake at which hauling stops."""
    min_stint_days: int = 7
    """The shortest stint of the types that do not have their own."""
    flexible_voyages: bool = False
    """A voyage may hold any number of stints, and nothing fills it but waiting."""
    road_change_gain_t: float = 0.0
    """The tonnes that a road change must gain to be worth making."""
    floors: Mapping[tuple[str, str], float] = field(default_factory=dict)
    """(enterprise, fishery) -> the share of the quota that is caught before anything else counts."""
    transferable: Mapping[tuple[str, str], float] = field(default_factory=dict)
    """(enterprise, fishery) -> the share of the quota that its owner would give up; all of it without an entry."""
    road_rates_t: Mapping[tuple[str, str, str], tuple[float, ...]] = field(default_factory=dict)
    """(fishery, road, type) -> rates that replace the fishery's on that road."""
    closures: tuple[Closure, ...] = ()
    traffic: tuple[Traffic, ...] = ()
    absences: tuple[Absence, ...] = ()
    pins: tuple[Pin, ...] = ()
    actuals: tuple[Actual, ...] = ()
    """They count in a plan that is frozen before some date, on the days before it.

    A row whose fishery the case lacks counts in no total.
    """
    storm_days: Mapping[str, tuple[float, ...]] = field(default_factory=dict)
    """Zone -> days lost to storms in an average January to December."""
    rate_spreads: Mapping[str, tuple[float, ...]] = field(default_factory=dict)
    """Zone -> each month's standard deviation of the catch rate, as a share of it."""
    changes: tuple[Change, ...] = ()
    """The rows of the scenarios."""
    objective: Objective | None = None
    """What its plans are made for, unless a question says otherwise."""
    saved_plan: Plan | None = field(default=None, compare=False, repr=False)
    """A case that was read from a plan workbook has that workbook's plan here."""
    currency: str = ""
    """What the prices and costs are in, for the reports."""
    name: str = ""
    note: str = ""
    """Where the figures come from; reports show it, so that invented data stays labelled."""
    language: Language = "en"

    @cached_property
    def fisheries(self) -> Mapping[str, Fishery]:
        """All the fisheries by name, those of squid first."""
        squid = [
            Fishery(zone=zone.name, roads=zone.roads, tac_t=zone.tac_t, price=zone.price)
            for zone in self.zones.values()
        ]
        return {fishery.name: fishery for fishery in (*squid, *self.other_fisheries)}

    @property
    def year_days(self) -> int:
        return 366 if calendar.isleap(self.year) else 365

    def date_of(self, day: int) -> date:
        """Return the date of a day counted from 0 on 1 January."""
        return date(self.year, 1, 1) + timedelta(days=day)

    def day_of(self, when: date) -> int:
        """Return the number of a date, counted from 0 on 1 January."""
        return (when - date(self.year, 1, 1)).days

    def type_of(self, vessel: str) -> VesselType:
        return self.types[self.vessels[vessel].type]

    def shortest_stint_days(self, vessel: str) -> int:
        """Return the fewest days that a stint of the vessel may last."""
        return self.type_of(vessel).min_stint_days or self.min_stint_days

    def transit(self, vessel: str, zone: str) -> int | None:
        """Return the days one way from the vessel's home port, or None if the case gives none."""
        route = self.vessels[vessel].home_port, zone
        if route in self.transit_days:
            return self.transit_days[route]
        speed_knots = self.type_of(vessel).speed_knots
        if route not in self.distances_nm or not speed_knots:
            return None
        # Rounded first, so that floating-point noise on an exact number of days does not add one.
        return math.ceil(round(self.distances_nm[route] / (24 * speed_knots), 9))

    def days_home(self, vessel: str, zone: str) -> int:
        """Return the days that a vessel in the zone takes to get home, through another zone if there is no transit.

        Where the case gives no way at all, the answer is 0.
        """
        transit_days = self.transit(vessel, zone)
        if transit_days is not None:
            return transit_days
        ways = [
            (self.passage(zone, fishery.zone), self.transit(vessel, fishery.zone))
            for fishery in self.fisheries.values()
        ]
        return min((there + home for there, home in ways if there is not None and home is not None), default=0)

    def passage(self, from_zone: str, to_zone: str) -> int | None:
        """Return the days from one zone to another within a voyage, or None if no vessel can pass."""
        if from_zone == to_zone:
            return 0
        return self.passage_days.get((from_zone, to_zone), self.passage_days.get((to_zone, from_zone)))

    def dock(self, vessel: str) -> Span | None:
        """Return the days of the vessel's repair, if a dock is booked for it."""
        start = self.vessels[vessel].repair_start
        days = self.vessels[vessel].repair_days
        if start is None or not days:
            return None
        return Span(start=start, end=start + timedelta(days=days - 1))

    def closures_for(self, vessel: str) -> list[Closure]:
        return [closure for closure in self.closures if closure.holds_for(vessel)]

    def absences_of(self, vessel: str, *kinds: AbsenceKind) -> list[Absence]:
        return [absence for absence in self.absences if absence.vessel == vessel and absence.kind in kinds]

    def pins_within(self, vessel: str, start: date, end: date) -> list[Pin]:
        """Return the vessel's pins that have any day from start to end."""
        return [pin for pin in self.pins if pin.vessel == vessel and pin.first_within(start, end)]

    def held_ashore(self, vessel: str) -> list[Absence]:
        """Return the absences that keep the vessel from sea."""
        if self.flexible_voyages:
            return self.absences_of(vessel, AbsenceKind.ASHORE)
        return self.absences_of(vessel, AbsenceKind.ASHORE, AbsenceKind.STOPPED)

    def others_on(self, fishery: str, road: str | None, day: date) -> int:
        """Return how many vessels of other companies are on the road."""
        if road is None or not self.traffic:
            return 0
        return sum(row.vessels for row in self.traffic if row.start <= day <= row.end and row.covers(fishery, road))

    @fishery_released_as_zone
    def day_limit(self, vessel: str, fishery: str) -> int | None:
        """Return the vessel's most ground days in the fishery: 0 if it does not go there, None for no limit."""
        if self.vessel_days is None:
            has_quota = self.quotas_t.get((self.vessels[vessel].enterprise, fishery), 0) > 0
            return None if has_quota else 0
        return self.vessel_days.get((vessel, fishery), 0)

    @fishery_released_as_zone
    def cap_t(self, enterprise: str, fishery: str) -> float:
        """Return the catch at which the enterprise stops hauling in the fishery."""
        return self.target_high * self.quotas_t.get((enterprise, fishery), 0.0)

    @fishery_released_as_zone
    def floor_t(self, enterprise: str, fishery: str) -> float:
        """Return the tonnes of the quota that are caught before anything else counts."""
        return self.floors.get((enterprise, fishery), 0.0) * self.quotas_t.get((enterprise, fishery), 0.0)

    @property
    def has_prices(self) -> bool:
        return any(fishery.price is not None for fishery in self.fisheries.values())

    @fishery_released_as_zone
    def rate_t(self, fishery: str, vessel_type: str, month: int, road: str | None = None) -> float:
        """Return the tonnes per fishing day at factor 1. Months run from 1."""
        rates_t = self.road_rates_t.get((fishery, road or "", vessel_type)) or self.rates_t.get((fishery, vessel_type))
        return rates_t[month - 1] if rates_t else 0.0

    @fishery_released_as_zone
    def best_rate_t(self, fishery: str, vessel_type: str, month: int) -> float:
        """Return the rate on the fishery's best road in that month."""
        return max(self.rate_t(fishery, vessel_type, month, road) for road in self.fisheries[fishery].places)

    def daily_cap_t(self, vessel: str) -> float:
        """Return the most tonnes on a fishing day, which is infinity without a limit."""
        cap_t = self.vessels[vessel].daily_cap_t
        if cap_t is None:
            cap_t = self.type_of(vessel).daily_cap_t
        return math.inf if cap_t is None else cap_t

    @fishery_released_as_zone
    def ground_rate_t(
        self, vessel: str, fishery: str, month: int, road: str | None = None, factor: float = 1.0
    ) -> float:
        """Return the tonnes per ground day at a crowding factor, that is, after lost time."""
        vessel_type = self.type_of(vessel)
        fishing_day_t = self.rate_t(fishery, vessel_type.name, month, road) * self.vessels[vessel].power * factor
        return min(self.daily_cap_t(vessel), fishing_day_t) * (1 - vessel_type.time_loss)
