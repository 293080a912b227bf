"""Hands the monthly MILP to a user, who may add to it and solve it with any solver, and takes its solution back."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from ..language import msg
from ..model.case import Case
from ..model.errors import NoPlanError, UsageError
from ..model.result import USERS_SOLVER, Method, Options, Result, Stage, StageRun, Status
from ..model.rules.replay import replay
from ..model.situation import Situation, options_for
from .answers.baselines import baselines_of
from .encoding import Encoding
from .explain.shortfalls import explained
from .method.options import check_options, require_monthly_model, require_paper_voyages
from .method.pins import start_grid
from .runtime.clock import running_clock
from .runtime.cores import without_workers

if TYPE_CHECKING:  # Pyomo is slow to load, so the functions import what uses it
    from pyomo.core import ConcreteModel

Place = tuple[str, str, str, int]
"""An index of ``x``: the vessel, the fishery, the road and the month."""


@dataclass(frozen=True)
class _Origin:
    """What a model was built from. The model keeps this, and a clone of the model shares it."""

    encoding: Encoding
    options: Options
    components: frozenset[str]

    def __deepcopy__(self, _memo: object) -> "_Origin":
        return self


def build_model(case: Case, options: Options | None = None) -> "ConcreteModel":
    """Give the monthly MILP of the case as a Pyomo model. Of the options, only the objective shapes it."""
    import pyomo.environ  # noqa: F401 (it registers the solvers and the file writers)

    from ..model.milp.monthly_data import monthly_model

    require_paper_voyages(case)
    options = replace(options_for(case, None, options), method=Method.MILP_ONLY, whole_months=True)
    check_options(case, options)
    encoding = Encoding.of(Situation(case, options.objective), options)
    require_monthly_model(encoding.problem)
    start_grid(encoding)  # it names any pins that no plan of whole months can keep
    model = monthly_model(encoding.problem)
    model.trawlplan_origin = _Origin(encoding, options, frozenset(model.component_map()))
    return model


def _places_taken(model: Any) -> list[Place]:
    from ..model.milp.named import TOLERANCE

    if any(entry.value is None for entry in model.x.values()):
        raise UsageError(msg("The model has no solution. Solve it, and see that the solver has found and loaded one."))
    places: dict[tuple[str, int], Place] = {}
    for place, entry in model.x.items():
        if min(abs(entry.value), abs(entry.value - 1)) > TOLERANCE:
            raise NoPlanError(
                msg(
                    "The solution is no plan: {name} is {value:g}, and must be 0 or 1.",
                    name=entry.name,
                    value=entry.value,
                )
            )
        vessel, _fishery, _road, month = place
        if entry.value > 0.5 and places.setdefault((vessel, month), place) != place:
            raise NoPlanError(
                msg("The solution is no plan: {vessel} is on two roads in month {month}.", vessel=vessel, month=month)
            )
    return list(places.values())


def result_from(model: "ConcreteModel") -> Result:
    """Replay the solution of a model from ``build_model``, with the DP beside it. No road or date is changed."""
    from ..model.milp.named import added_constraints, grid_of_months, is_broken

    origin = getattr(model, "trawlplan_origin", None)
    if not isinstance(origin, _Origin):
        raise UsageError(msg("result_from takes a model that build_model has made."))
    encoding = origin.encoding
    plan = encoding.plan(grid_of_months(encoding.problem, _places_taken(model)))
    replayed = replay(encoding.case, plan)
    if not replayed.valid:
        raise NoPlanError(msg("The solution breaks a rule. {rule}", rule=replayed.violations[0]))
    added = added_constraints(model, origin.components)
    for constraint in added:
        if is_broken(constraint):
            raise NoPlanError(
                msg("The solution breaks the added constraint {name}. Solve it again.", name=constraint.name)
            )

    stage = StageRun(stage=Stage.MONTHLY_MILP, solver=USERS_SOLVER, catch_t=replayed.catch_t, seconds=0.0)
    result = Result(
        case=encoding.case,
        plan=plan,
        replay=replayed,
        status=Status.HEURISTIC,
        options=origin.options,
        seconds=0.0,
        stages=(stage,),
        constrained=bool(added),
    )
    with running_clock(origin.options.time_limit_s) as clock:
        baselines = baselines_of(without_workers(origin.options, clock), encoding)
    return explained(encoding.case, baselines.beside(result))
