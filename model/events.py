"""What happens to a case during its year, or might. Ends are inclusive; ``row`` is the sheet's row, for messages."""

from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from .fishery import InFishery


@dataclass(frozen=True, kw_only=True)
class Span:
    start: date
    end: date
    row: int | None = field(default=None, compare=False)

    def first_within(self, start: date, end: date) -> date | None:
        """Its first day from start to end, if it has one."""
        first = max(self.start, start)
        return first if first <= min(self.end, end) else None


@dataclass(frozen=True, kw_only=True)
class _OnRoads(Span, InFishery):
    zone: str
    species: str | None = None
    road: str | None = None
    """None is each road of the fishery."""

    def covers(self, fishery: str | None, road: str | None) -> bool:
        return fishery == self.fishery and self.road in (None, road)


@dataclass(frozen=True, kw_only=True)
class Closure(_OnRoads):
    def closes(self, zone: str | None, road: str | None) -> bool:
        return self.covers(zone, road)


@dataclass(frozen=True, kw_only=True)
class Traffic(_OnRoads):
    """Other companies' vessels. They crowd a road and take up its places; their catch is in no total."""

    vessels: int


class AbsenceKind(StrEnum):
    ASHORE = "ashore"
    STOPPED = "stopped"
    """It catches nothing. With flexible voyages it may stay at sea; without them it must be ashore."""
    ENGAGED = "engaged"
    """At sea on work outside the plan."""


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
    """What a vessel really caught on a day."""

    day: date
    vessel: str
    zone: str
    species: str | None = None
    road: str | None
    catch_t: float
    row: int | None = field(default=None, compare=False)


class ChangeKind(StrEnum):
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
    roads: int | None = None
    start: date | None = None
    end: date | None = None
