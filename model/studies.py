"""The answers to questions beyond one plan: transfers, the fleet's size, a new plan in mid-year, risk and scenarios."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ..language import Language, Message, _
from .case import Case
from .fishery import Fishery
from .plan import Entry
from .result import Result
from .rules.replay import Replay


class Transfer(NamedTuple):
    fishery: str
    giver: str
    taker: str
    quota_t: float


@dataclass(frozen=True, kw_only=True)
class TransferStudy:
    transfers: tuple[Transfer, ...]
    case: Case
    """With the new quotas."""
    result: Result
    before: Result
    """The plan without transfers."""


class FleetSize(NamedTuple):
    vessels: int
    catch_t: float
    ground_days: int


@dataclass(frozen=True, kw_only=True)
class FleetStudy:
    result: Result
    """The plan of the smallest fleet found that keeps the share."""
    best: Result
    """The plan of the whole fleet."""
    share: float
    freed: tuple[str, ...]
    at_least: int
    """No fewer vessels can keep the share."""
    curve: tuple[FleetSize, ...]


class VesselChange(NamedTuple):
    """A vessel's stints, maintenance and repair from the new plan's first day on."""

    vessel: str
    before: tuple[Entry, ...]
    after: tuple[Entry, ...]


@dataclass(frozen=True, kw_only=True)
class Replanning:
    result: Result
    changes: tuple[VesselChange, ...]
    freely_t: float
    """The most catch found when any vessel may change."""
    warnings: tuple[Message, ...]


class QuotaRisk(NamedTuple):
    enterprise: str
    fishery: str
    planned_t: float
    percentiles_t: tuple[float, ...]
    """P10, P50 and P90."""
    chance_of_target: float
    chance_of_70: float


@dataclass(frozen=True, kw_only=True)
class RiskStudy:
    replay: Replay
    catches_t: tuple[float, ...]
    """One for each draw."""
    percentiles_t: tuple[float, ...]
    quotas: tuple[QuotaRisk, ...]
    seed: int
    correlation: float


class ScenarioOutcome(NamedTuple):
    """Either a result or a failure. The case as it stands has no name."""

    name: str
    case: Case
    result: Result | None = None
    failure: Message | None = None

    @property
    def title(self) -> str:
        return self.name or _("As it stands")


class Estimate(NamedTuple):
    value: float
    days: int
    """The vessel-days of the log behind it."""
    low: float | None = None
    high: float | None = None
    """Its 95 % interval, where it has one."""


class BackTest(NamedTuple):
    """Fitted on alternate weeks, and set against the fishing days of the others."""

    days: int
    vessel_error: float
    """The sum over vessels of the absolute error in their catch, as a share of the total."""
    vessel_error_without_powers: float
    fleet_error: float
    """Above 0 if the fit promises more than was caught."""


class Crowding(NamedTuple):
    offered: tuple[float, ...]
    """For 1, 2, ... vessels on a road. They never rise."""
    raw: tuple[Estimate | None, ...]
    """None where the log cannot compare that number of vessels with another."""
    falls: bool
    """Whether the log shows, at 95 %, that a vessel catches less in more company."""

    @property
    def is_measured(self) -> bool:
        return any(self.raw)


@dataclass(frozen=True, kw_only=True)
class Calibration:
    fisheries: Mapping[str, Fishery]
    types: Mapping[str, str]
    """Each vessel's."""
    rates_t: Mapping[tuple[str, str], tuple[Estimate, ...]]
    """By fishery and type, January to December: tonnes per fishing day at power 1 and factor 1."""
    powers: Mapping[str, Estimate]
    crowding: Crowding | None
    """None for a log without roads."""
    time_loss: Mapping[str, Estimate]
    """By type, the share of the days inside a stay that have no catch."""
    rate_spreads: Mapping[str, tuple[float, ...]]
    """By zone, where the log has several years."""
    back_test: BackTest | None
    warnings: tuple[object, ...]
    """What was assumed in reading the log."""
    thin: tuple[Message, ...] = ()
    """Where the log says little."""
    language: Language = "en"
