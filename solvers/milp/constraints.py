"""A user's own constraints, as a function that adds them to a Pyomo model."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ...language import msg
from ...model.errors import UsageError
from ...model.problem import Goal, Grid, Problem
from ..runtime.budget import Effort

if TYPE_CHECKING:  # Pyomo is slow to load, so the methods import what uses it
    from ...model.milp.months import MonthModel
    from ...model.milp.roads import RoadModel

_CHECKING_EFFORT = Effort(10.0)


class Constraints:
    """The function may be one that cannot be sent to a worker, so the steps that get this run in the parent process."""

    def __init__(self, add_to_model: Callable[[Any], object], solver: str) -> None:
        if not callable(add_to_model):
            raise UsageError(msg("“constraints” must be a function that takes a Pyomo model and adds to it."))
        self._add_to_model = add_to_model
        self._solver = solver

    def add_to(self, formulation: "MonthModel | RoadModel") -> bool:
        """Call the function on the model. Say whether the entries that are fixed there leave it any chance."""
        from pyomo.core import Objective
        from pyomo.core.expr import is_fixed

        from ...model.milp.named import add_named_components, added_constraints, is_broken, is_out_of_bounds
        from ...model.milp.roads import RoadModel

        model = formulation.model
        if isinstance(formulation, RoadModel):
            add_named_components(formulation)
            formulation.maximise(formulation.problem.unit * formulation.goals[Goal.VALUE])
        entries = [entry for family in (model.x, model.ground_days, model.catch) for entry in family.values()]
        fixed_values = [(entry, entry.value) for entry in entries if entry.fixed]
        objective, objective_expression = model.objective, model.objective.expr
        components_before = dict(model.component_map())

        self._call(model)

        for name, component in components_before.items():
            if name != "objective" and model.component(name) is not component:
                raise UsageError(
                    msg("The model already has a component named “{name}”. Give yours another name.", name=name)
                )
        objectives = list(model.component_data_objects(Objective, active=True))
        if len(objectives) != 1 or objectives[0] is not objective or objective.expr is not objective_expression:
            raise UsageError(
                msg("The function given as “constraints” may not change the objective. For that, use build_model.")
            )
        for entry, value in fixed_values:
            if not entry.fixed:  # it is not in the model's own constraints, so a solver could give it any value
                entry.fix(value)
            elif abs(entry.value - value) > 1e-6:
                return False
        if any(entry.fixed and is_out_of_bounds(entry) for entry in entries):
            return False
        return not any(is_fixed(each.body) and is_broken(each) for each in added_constraints(model, components_before))

    def _call(self, model: Any) -> None:
        try:
            self._add_to_model(model)
        except Exception as error:
            raised = f"{type(error).__name__}: {error}"
            problem = msg(
                "The function given as “constraints” raised {error}. It may use the model's sets vessels, enterprises, "
                "fisheries, roads and months, and its variables x, ground_days and catch.",
                error=raised,
            )
            raise UsageError(problem) from error

    def are_kept_by(self, problem: Problem, grid: Grid) -> bool:
        """Put the whole plan into a model. A solver then has only the user's own variables to find, if any."""
        from ...model.milp.roads import RoadModel
        from .adapter import Solver

        formulation = RoadModel(problem, grid, {})
        if not self.add_to(formulation):
            return False
        formulation.maximise(0)
        return Solver(formulation, self._solver).solve(_CHECKING_EFFORT, 1.0).has_solution
