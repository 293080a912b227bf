"""These classes hold the answers of the studies: transfers, fleet size, replanning, risk, scenarios and calibration."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ..language import Language, Message, _
from .case import Case
from .fishery import Fishery
from .history.history import History
from .objective import Objective
from .result import Result
from .revisions import VesselChange
from .rules.replay import Replay


class Transfer(NamedTuple):
    """Quota that one enterprise gives to another."""

    fishery: str
    giver: str
    taker: str
    quota_t: float


@dataclass(frozen=True, kw_only=True)
class TransferStudy:
    """The transfers of quota that pay, and the plans with and without them."""

    transfers: tuple[Transfer, ...]
    case: Case
    """The case with the new quotas."""
    result: Result
    before: Result
    """The plan without transfers."""


class FleetSize(NamedTuple):
    """What the best plan found with so many vessels catches."""

    vessels: int
    catch_t: float
    ground_days: int


@dataclass(frozen=True, kw_only=True)
class FleetStudy:
    """How few vessels can keep a share of what the whole fleet achieves."""

    result: Result
    """The plan of the smallest fleet found that keeps the share."""
    best: Result
    """The plan of the whole fleet."""
    share: float
    freed: tuple[str, ...]
    """The vessels that the smaller fleet does without."""
    at_least: int
    """No fewer vessels can keep the share."""
    curve: tuple[FleetSize, ...]
    margins: Mapping[int, float] = field(default_factory=dict)
    """The margin at each number of vessels on the curve."""


@dataclass(frozen=True, kw_only=True)
class Replanning:
    """A new plan for the rest of the year, and how it differs from the old one."""

    result: Result
    changes: tuple[VesselChange, ...]
    freely_t: float
    """The catch of the best plan found when any vessel may change."""
    freely_margin: float = 0.0
    """That plan's margin."""
    warnings: tuple[Message, ...]


class QuotaRisk(NamedTuple):
    """How the catch against one quota varies over random years."""

    enterprise: str
    fishery: str
    planned_t: float
    percentiles_t: tuple[float, ...]
    """P10, P50 and P90."""
    chance_of_target: float
    chance_of_70: float
    """The chance of an uptake of at least 70 %, under which a quota can be lost."""


@dataclass(frozen=True, kw_only=True)
class RiskStudy:
    """How a plan's catch varies over random years."""

    replay: Replay
    catches_t: tuple[float, ...]
    """The fleet's catch in each draw."""
    percentiles_t: tuple[float, ...]
    quotas: tuple[QuotaRisk, ...]
    seed: int
    correlation: float
    objective: Objective = Objective.CATCH
    margins: tuple[float, ...] = ()
    """The margin in each draw, if the case has prices."""
    margin_percentiles: tuple[float, ...] = ()
    history: History | None = None


class ScenarioOutcome(NamedTuple):
    """A scenario's result, or why it has none. The case as it stands has no name."""

    name: str
    case: Case
    result: Result | None = None
    failure: Message | None = None

    @property
    def title(self) -> str:
        return self.name or _("As it stands")


class Estimate(NamedTuple):
    """A figure that was fitted to a catch log."""

    value: float
    days: int
    """The vessel-days of the log behind it."""
    low: float | None = None
    high: float | None = None
    """Its 95 % interval, where it has one."""


class BackTest(NamedTuple):
    """How well a fit on alternate weeks predicts the fishing days of the other weeks."""

    days: int
    vessel_error: float
    """The sum over vessels of the absolute error in their catch, as a share of the total."""
    vessel_error_without_powers: float
    fleet_error: float
    """It is above 0 if the fit promises more than was caught."""


class Crowding(NamedTuple):
    """The catch factors that a log gives."""

    offered: tuple[float, ...]
    """The factors to use for 1, 2, ... vessels on a road. They never rise."""
    raw: tuple[Estimate | None, ...]
    """The factors as fitted. One is None where the log cannot compare that number of vessels with another."""
    falls: bool
    """Whether the log shows, at 95 %, that a vessel catches less in more company."""

    @property
    def is_measured(self) -> bool:
        return any(self.raw)


@dataclass(frozen=True, kw_only=True)
class Calibration:
    """The figures for a case that were fitted to a catch log."""

    fisheries: Mapping[str, Fishery]
    types: Mapping[str, str]
    """Each vessel's type."""
    rates_t: Mapping[tuple[str, str], tuple[Estimate, ...]]
    """By fishery and type, January to December: tonnes per fishing day at power 1 and factor 1."""
    powers: Mapping[str, Estimate]
    crowding: Crowding | None
    """It is None for a log without roads."""
    time_loss: Mapping[str, Estimate]
    """By type, the share of the days inside a stay that have no catch."""
    rate_spreads: Mapping[str, tuple[float, ...]]
    """By zone, each month's spread of the catch rate, where the log has several years."""
    back_test: BackTest | None
    warnings: tuple[object, ...]
    """What was assumed in reading the log."""
    thin: tuple[Message, ...] = ()
    """Where the log says little."""
    language: Language = "en"
