"""What happens to a case during its year, or might. Ends are inclusive; ``row`` is the sheet's row, for messages."""

from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum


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
class Closure(Span):
    zone: str
    road: str | None = None
    """None closes every road."""

    def closes(self, zone: str | None, road: str | None) -> bool:
        return zone == self.zone and self.road in (None, road)


@dataclass(frozen=True, kw_only=True)
class Absence(Span):
    """Days on which a vessel cannot be at sea."""

    vessel: str


@dataclass(frozen=True, kw_only=True)
class Pin(Span):
    """Days on which a vessel must be on a road. Its stint may be longer."""

    vessel: str
    zone: str
    road: str


@dataclass(frozen=True, kw_only=True)
class Actual:
    """What a vessel really caught on a day."""

    day: date
    vessel: str
    zone: str
    road: str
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
    enterprise: str | None = None
    vessel: str | None = None
    factor: float | None = None
    roads: int | None = None
    start: date | None = None
    end: date | None = None
