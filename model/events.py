"""Events are what happens to a case during its year, or might: closures, absences, pins, real catches, scenarios."""

from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from . import released_names
from .fishery import InFishery


@dataclass(frozen=True, kw_only=True)
class Span:
    """The days from ``start`` to ``end``, both included."""

    start: date
    end: date
    row: int | None = field(default=None, compare=False)
    """Where it stood in its sheet, for messages."""

    def first_within(self, start: date, end: date) -> date | None:
        """Return its first day from start to end, if it has one."""
        first = max(self.start, start)
        return first if first <= min(self.end, end) else None


@dataclass(frozen=True, kw_only=True)
class _OnRoads(Span, InFishery):
    """Days on one road of a fishery, or on all of them."""

    zone: str
    species: str | None = None
    road: str | None = None
    """None stands for each road of the fishery."""

    def covers(self, fishery: str | None, road: str | None) -> bool:
        """Tell whether it applies to that road, whatever the day."""
        return fishery == self.fishery and self.road in (None, road)


@dataclass(frozen=True, kw_only=True)
class Closure(_OnRoads):
    """Days on which a road, or a whole fishery, may not be fished."""

    vessel: str | None = None
    """It is closed to this vessel alone, as for want of an ice class. None stands for every vessel."""

    closes = released_names.closes

    def holds_for(self, vessel: str) -> bool:
        return self.vessel in (None, vessel)


@dataclass(frozen=True, kw_only=True)
class Traffic(_OnRoads):
    """Other companies' vessels. They crowd a road and take up its places; their catch is in no total."""

    vessels: int


class AbsenceKind(StrEnum):
    """Why a vessel cannot fish for the plan."""

    ASHORE = "ashore"
    STOPPED = "stopped"
    """It catches nothing. With flexible voyages it may stay at sea; without them it must be ashore."""
    ENGAGED = "engaged"
    """It is at sea on work outside the plan."""


@dataclass(frozen=True, kw_only=True)
class Absence(Span):
    """Days on which a vessel cannot fish for the plan."""

    vessel: str
    kind: AbsenceKind = AbsenceKind.ASHORE


@dataclass(frozen=True, kw_only=True)
class Pin(Span, InFishery):
    """Days on which a vessel must be on a road. Its stint may be longer."""

    vessel: str
    zone: str
    species: str | None = None
    road: str | None


@dataclass(frozen=True, kw_only=True)
class Actual(InFishery):
    """What a vessel really caught on a day, or in all the days from that one to ``until``."""

    day: date
    vessel: str
    zone: str
    species: str | None = None
    road: str | None
    catch_t: float
    until: date | None = None
    row: int | None = field(default=None, compare=False)
    """Where it stood in its sheet, for messages."""
    cell: tuple[str, str] | None = field(default=None, compare=False, repr=False)
    """The sheet and the cell of its date, for messages."""

    @property
    def last_day(self) -> date:
        return self.until or self.day


class ChangeKind(StrEnum):
    """What a row of a scenario changes."""

    RATES = "rates"
    QUOTA = "quota"
    VESSEL_OUT = "vessel_out"
    ROADS = "roads"


@dataclass(frozen=True, kw_only=True)
class Change:
    """One row of a scenario. A name left out stands for all."""

    scenario: str
    kind: ChangeKind
    zone: str | None = None
    species: str | None = None
    enterprise: str | None = None
    vessel: str | None = None
    factor: float | None = None
    """What multiplies the rates or the quota."""
    roads: int | None = None
    """How many roads are added, or taken away if it is negative."""
    start: date | None = None
    end: date | None = None
