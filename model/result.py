"""What a method is asked and what it answers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from importlib import import_module

from .case import Case
from .fishery import InFishery
from .plan import Plan
from .rules.replay import Replay


class Method(StrEnum):
    MILP = "milp"
    DP = "dp"
    DP_EXACT = "dp-exact"


class Objective(StrEnum):
    CATCH = "catch"
    PROFIT = "profit"
    """The margin: revenue less the cost of ground days and transit."""


class Status(StrEnum):
    OPTIMAL = "optimal"
    """Catch and days are both proven the best, among plans of any dates. With flexible voyages, days at sea."""
    GAP = "gap"
    """The method ended before its time limit, and the bound says how much could still be gained."""
    TIME_LIMIT = "time_limit"
    INTERRUPTED = "interrupted"
    HEURISTIC = "heuristic"
    """No bound is known."""


@dataclass(frozen=True, kw_only=True)
class Options:
    method: Method = Method.MILP
    whole_months: bool = False
    time_limit_s: float = 30.0
    seed: int = 0
    threads: int | None = None
    """Processes that work at once; None takes the machine's cores, up to four."""
    gap: float = 0.0
    """Stop once the proven gap is this share or less."""
    work_limit: float | None = None
    """Count work instead of seconds, so that a seed repeats its plan. One unit takes about a second."""
    solver: str = "highs"
    objective: Objective = Objective.CATCH
    stop_early: bool = False
    """End before the time limit once more search no longer pays."""


class Cause(StrEnum):
    """Why a quota stays under target."""

    NO_VESSEL = "no_vessel"
    VESSEL_DAYS = "vessel_days"
    ENDURANCE = "endurance"
    SEASON = "season"
    REPAIR = "repair"
    CROWDING = "crowding"
    COST = "cost"
    """Under the profit objective: more days would not pay, crowding counted."""
    UNAVAILABLE = "unavailable"
    CLOSURES = "closures"
    TARGET = "target"
    """A floor lies above the point where hauling stops."""
    PAST = "past"
    """In a plan made during the year: what the days gone by caught and used up."""
    OTHER_ZONE = "other_zone"
    """The enterprise's vessels spend a voyage, or with flexible voyages their days, in other fisheries."""
    PINS = "pins"
    UNPROVEN = "unproven"
    """Tonnes that a better plan might still take."""


@dataclass(frozen=True)
class Shortfall(InFishery):
    """The causes add up to ``missing_t``: the distance to ``target_high`` for a quota under target, or to a floor."""

    enterprise: str
    zone: str
    missing_t: float
    causes_t: Mapping[Cause, float]
    species: str | None = None


@dataclass(frozen=True, kw_only=True)
class Worth:
    """Tonnes of catch that one more of something would add. Estimates from the LP, never replayed figures."""

    vessel_day_t: Mapping[tuple[str, str], float]
    """(vessel, fishery), for vessels with a limit there."""
    quota_tonne_t: Mapping[tuple[str, str], float]
    """(enterprise, fishery)."""
    road_t: Mapping[str, float]
    """By fishery, for those with roads."""


@dataclass(frozen=True, kw_only=True)
class Result:
    """A valid plan with every vessel's full year, its replay, and what is proven about it."""

    plan: Plan
    replay: Replay
    status: Status
    options: Options
    seconds: float
    bound_t: float | None = None
    """No plan catches more."""
    proof_keeps_floors: bool = False
    """The bounds and the status speak only of plans that meet the floors as well as this one."""
    bound_margin: float | None = None
    """The same for the margin, when that is the objective."""
    bound_days: int | None = None
    """No plan that catches as much as this one takes fewer ground days."""
    bound_sea_days: int | None = None
    """The same for days at sea. With flexible voyages it stands in place of ``bound_days``."""
    bound_whole_months_t: float | None = None
    """No plan whose stints are whole months catches more."""
    bound_whole_months_margin: float | None = None
    best_on_whole_months: bool = False
    """Proven the best, in catch and then days, among plans whose stints are whole months."""
    baseline: "Result | None" = field(default=None, repr=False)
    """The paper's DP on the same case, when this is another method's result."""
    shortfalls: tuple[Shortfall, ...] = ()
    worth: Worth | None = None
    unmet_floors: tuple[Shortfall, ...] = ()
    floor_cost: float | None = None
    """How much more ``value`` the best plan found without the floors has."""
    road_change_cost: float | None = None
    """The same for the best plan found when a road change need gain nothing."""
    reach_t: Mapping[tuple[str, str], float] = field(default_factory=dict, repr=False)
    """(enterprise, fishery) -> no plan catches more without giving up another quota's tonnes or, for profit, margin."""
    was_compiling: bool = False
    """The run ended before the search was compiled, as a short one does after an install."""
    without_search: bool = False
    """Numba does not load on the machine that made it."""
    case: Case | None = field(default=None, repr=False, compare=False)
    """What it is a plan of, for a notebook to draw."""
    name: str = ""
    """What it is called beside another plan, if not by its method."""
    given: bool = False
    """The plan was read from a file, so ``options`` and ``seconds`` say nothing."""

    def _repr_html_(self) -> str | None:
        """Jupyter asks the object itself, so this is the one place where the model calls on the reports."""
        return import_module("..reports", __package__).report(self.case, self)._repr_html_() if self.case else None

    @property
    def for_profit(self) -> bool:
        return self.options.objective == Objective.PROFIT

    @property
    def value(self) -> float:
        """What the plan was made for: its catch or its margin."""
        return self.replay.margin if self.for_profit else self.catch_t

    @property
    def bound(self) -> float | None:
        return self.bound_margin if self.for_profit else self.bound_t

    @property
    def bound_whole_months(self) -> float | None:
        return self.bound_whole_months_margin if self.for_profit else self.bound_whole_months_t

    @property
    def own_bound(self) -> float | None:
        """On the plans that were asked for: those of whole months, or else all."""
        return self.bound if self.bound_whole_months is None else self.bound_whole_months

    @property
    def catch_t(self) -> float:
        return self.replay.catch_t

    @property
    def ground_days(self) -> int:
        return self.replay.ground_days

    @property
    def gap(self) -> float | None:
        """The share of ``own_bound`` that the plan may be missing."""
        if (bound := self.own_bound) is None:
            return None
        return max(0.0, bound - self.value) / max(abs(bound), abs(self.value), 1e-9)
