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
    """The plan is made for the margin, which is revenue less the cost of ground days and transit."""


class Status(StrEnum):
    OPTIMAL = "optimal"
    """The catch and the days are both proven the best among plans of any dates. Flexible voyages count days at sea."""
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
    """This many processes work at once. None takes the machine's cores, up to four."""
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
    """Under the profit objective, more days would not pay once crowding is counted."""
    UNAVAILABLE = "unavailable"
    CLOSURES = "closures"
    TARGET = "target"
    """A floor lies above the point where hauling stops."""
    PAST = "past"
    """The plan was made during the year, and the days gone by caught too little or used up too much."""
    OTHER_ZONE = "other_zone"
    """The enterprise's vessels spend a voyage, or with flexible voyages their days, in other fisheries."""
    PINS = "pins"
    UNPROVEN = "unproven"
    """A better plan might still take these tonnes."""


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
    """The tonnes of catch that one more of something would add. They are the LP's estimates, and are not replayed."""

    vessel_day_t: Mapping[tuple[str, str], float]
    """The keys are (vessel, fishery), for the vessels with a limit there."""
    quota_tonne_t: Mapping[tuple[str, str], float]
    """The keys are (enterprise, fishery)."""
    road_t: Mapping[str, float]
    """The keys are the fisheries that have roads."""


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
    """No plan has a higher margin. It is given when the margin is the objective."""
    bound_days: int | None = None
    """No plan that catches as much as this one takes fewer ground days."""
    bound_sea_days: int | None = None
    """With flexible voyages, this bound on the days at sea stands in place of ``bound_days``."""
    bound_whole_months_t: float | None = None
    """No plan whose stints are whole months catches more."""
    bound_whole_months_margin: float | None = None
    best_on_whole_months: bool = False
    """The plan is proven the best, in catch and then days, among plans whose stints are whole months."""
    baseline: "Result | None" = field(default=None, repr=False)
    """Another method's result has here the paper's DP on the same case."""
    shortfalls: tuple[Shortfall, ...] = ()
    worth: Worth | None = None
    unmet_floors: tuple[Shortfall, ...] = ()
    floor_cost: float | None = None
    """The best plan found without the floors has this much more ``value``."""
    road_change_cost: float | None = None
    """The best plan found when a road change need gain nothing has this much more ``value``."""
    reach_t: Mapping[tuple[str, str], float] = field(default_factory=dict, repr=False)
    """No plan catches more of (enterprise, fishery) without giving up another quota's tonnes or, for profit, margin."""
    was_compiling: bool = False
    """The run ended before the search was compiled, as a short one does after an install."""
    without_search: bool = False
    """Numba does not load on the machine that made it."""
    case: Case | None = field(default=None, repr=False, compare=False)
    """A notebook needs the case in order to draw the plan."""
    name: str = ""
    """Beside another plan it is called by this name, or without one by its method."""
    given: bool = False
    """The plan was read from a file, so ``options`` and ``seconds`` say nothing."""

    def _repr_html_(self) -> str | None:
        """Jupyter asks the object itself, so this is the one place where the model calls on the reports."""
        if self.case is None:
            return None
        return import_module("..reports", __package__).report(self.case, self)._repr_html_()

    @property
    def for_profit(self) -> bool:
        return self.options.objective == Objective.PROFIT

    @property
    def value(self) -> float:
        """Give what the plan was made for: its catch or its margin."""
        return self.replay.margin if self.for_profit else self.catch_t

    @property
    def bound(self) -> float | None:
        return self.bound_margin if self.for_profit else self.bound_t

    @property
    def bound_whole_months(self) -> float | None:
        return self.bound_whole_months_margin if self.for_profit else self.bound_whole_months_t

    @property
    def own_bound(self) -> float | None:
        """Give the bound on the plans that were asked for: those of whole months, or else all."""
        return self.bound if self.bound_whole_months is None else self.bound_whole_months

    @property
    def catch_t(self) -> float:
        return self.replay.catch_t

    @property
    def ground_days(self) -> int:
        return self.replay.ground_days

    @property
    def gap(self) -> float | None:
        """Give the share of ``own_bound`` that the plan may be missing."""
        bound = self.own_bound
        if bound is None:
            return None
        return max(0.0, bound - self.value) / max(abs(bound), abs(self.value), 1e-9)
