"""What a method is asked and what it answers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from importlib import import_module
from typing import NamedTuple

from .case import Case
from .fishery import InFishery
from .history.history import History
from .objective import Objective
from .plan import Plan
from .rules.replay import TOLERANCE_T, Replay


class Method(StrEnum):
    MILP = "milp"
    """An LP proves the bound, a local search makes the plan, and MILPs help where they can."""
    MILP_ONLY = "milp-only"
    DP = "dp"
    DP_EXACT = "dp-exact"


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


class Stage(StrEnum):
    """A part of a method. Only the annealing's stages have ``search`` in their names."""

    DP = "dp"
    GIVEN_PLAN = "given_plan"
    EXACT_DP = "exact_dp"
    MONTHLY_MILP = "monthly_milp"
    SEASON_LP = "season_lp"
    ROAD_MILP = "road_milp"
    SEARCH = "search"
    SEARCH_FOR_FEWER_CHANGES = "search_for_fewer_changes"
    ROAD_CHOICE_MILP = "road_choice_milp"
    TIDYING = "tidying"
    RELATED_RUN = "related_run"
    """A run on other terms, such as one without the floors, found a plan that is better on these terms too."""


USERS_SOLVER = "user"
"""This stands for the solver of a model that the user has solved, since the model does not say which it was."""


@dataclass(frozen=True, kw_only=True)
class StageRun:
    """A stage that really ran. Where it ran many times, they count together."""

    stage: Stage
    solver: str | None
    """This solver was given a model."""
    catch_t: float
    """The best plan of this stage and those before it catches this much in the replay."""
    seconds: float
    """Stages run side by side, so these may add up to more than the run took."""
    failure: str | None = None


@dataclass(frozen=True, kw_only=True)
class FirstStageDays:
    """The days that the paper's DP allows each of an enterprise's vessels of one type in a fishery."""

    fishery: str
    enterprise: str
    vessel_type: str
    vessels: int
    fishing_days: int
    ground_days: int
    is_given: bool
    """The ground days are those on the VesselDays sheet, and were not worked out from the quota."""

    @property
    def lost_days(self) -> int:
        return self.ground_days - self.fishing_days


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
    SHORTEST_STINT = "shortest_stint"
    """The shortest stint is longer than a vessel can stay on any ground."""
    VOYAGES = "voyages"
    """With flexible voyages, ``max_voyages`` of the longest voyages do not fill the year."""


class Unpaid(NamedTuple):
    """A plan was found that takes so many more tonnes of a quota in its vessels' idle days, and earns so much less."""

    catch_t: float
    loss: float


@dataclass(frozen=True)
class Shortfall(InFishery):
    """The causes add up to ``missing_t``: the distance to ``target_high`` for a quota under target, or to a floor."""

    enterprise: str
    zone: str
    missing_t: float
    causes_t: Mapping[Cause, float]
    species: str | None = None
    unpaid: Unpaid | None = None
    """What it would cost to take the tonnes that are left because they do not pay."""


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
    baseline_same_limits: "Result | None" = field(default=None, repr=False)
    """Where VesselDays leaves days open, this is the DP with those days as free as they are for the other methods."""
    stages: tuple[StageRun, ...] = ()
    """They are in the order in which they were started. A plan that was read from a file has none."""
    first_stage: tuple[FirstStageDays, ...] = field(default=(), repr=False)
    """The DP's own result says here how many days it allowed each vessel."""
    constrained: bool = False
    """The plan keeps a user's added constraints. A bound on whole months then speaks only of plans that do."""
    too_large_for_months: bool = False
    """The case is too large for the monthly MILP, so the road model stood in for it."""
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
    history: History | None = field(default=None, repr=False, compare=False)
    """For a plan that was just made from a date, this says what was assumed about the days before it."""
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
    def best_baseline(self) -> "Result | None":
        """Give the better of the DP's two plans. Every gain over the DP is measured from this one."""
        published, same_limits = self.baseline, self.baseline_same_limits
        if published is not None and same_limits is not None and same_limits.value > published.value + TOLERANCE_T:
            return same_limits
        return published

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
