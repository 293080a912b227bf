"""What the season model and the road model share: named variables and constraints, the quotas and the goals."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from pyomo.core import Any as AnyIndex
from pyomo.core import Binary, ConcreteModel, Constraint, NonNegativeReals, Objective, Var, maximize, quicksum

from ..problem import Goal, Problem, Score
from ..rules.replay import TOLERANCE_T

Expression = Any
"""A Pyomo expression, or a plain number."""


Event = tuple[float, Expression]
"""A time, and how much happens then."""


def total(terms: Iterable[Expression]) -> Expression:
    return quicksum(terms)


class Formulation:
    """A Pyomo model that grows by named families of variables and constraints."""

    def __init__(self, problem: Problem, name: str) -> None:
        self.problem = problem
        self.model = ConcreteModel(name)
        self.hauls: dict[int, list[Expression]] = defaultdict(list)
        """By quota, terms in tonnes."""
        self.costs: list[Expression] = []
        self.days: list[Expression] = []
        """Terms in the days that the last goal counts."""
        self.sails: list[Expression] = []
        """Terms in vessels that fish at all."""
        self.goals: dict[Goal, Expression] = {}
        self._families: dict[str, Any] = {}

    def _family(self, name: str, component: Any) -> Any:
        self.model.add_component(name, component)
        self._families[name] = component
        return component

    def var(self, name: str, index: object, upper: float | None = None, domain: Any = NonNegativeReals) -> Any:
        family = self._families.get(name)
        if family is None:
            family = self._family(name, Var(AnyIndex, dense=False, domain=domain))
        variable = family[index]
        if upper is not None:
            variable.setub(float(upper))
        return variable

    def binary(self, name: str, index: object) -> Any:
        return self.var(name, index, domain=Binary)

    def require(self, name: str, index: object, relation: Expression) -> Any:
        """Add a constraint. A relation between plain numbers that holds needs none."""
        if relation is True:
            return None
        if relation is False:
            relation = self.var("never", 0, upper=0) >= 1
        family = self._families.get(name)
        if family is None:
            family = self._family(name, Constraint(AnyIndex))
        family[index] = relation
        return family[index]

    def add_queue(
        self, name: str, index: tuple[object, ...], arrivals: Iterable[Event], departures: Iterable[Event]
    ) -> list[Event]:
        """All that arrives departs, then or later. Returns what is waiting after each time."""
        changes = defaultdict(list)
        for sign, events in ((1, arrivals), (-1, departures)):
            for time, amount in events:
                changes[time].append(sign * amount)
        waiting: list[Event] = []
        for time in sorted(changes):
            now = total(changes[time]) + (waiting[-1][1] if waiting else 0)
            if len(waiting) + 1 == len(changes):
                self.require(f"{name}_empties", index, now == 0)
                now = 0
            elif isinstance(now, int):
                self.require(f"{name}_flow", (*index, len(waiting)), now >= 0)
            else:
                variable = self.var(name, (*index, len(waiting)))
                self.require(f"{name}_flow", (*index, len(waiting)), variable == now)
                now = variable
            waiting.append((time, now))
        return waiting

    def add_goals(self) -> None:
        """The quotas, and an expression for each goal. Call it once every haul, cost and day is in."""
        problem = self.problem
        floors, value, taken, given = [], [], defaultdict(list), defaultdict(list)
        for q, fishery in enumerate(problem.quotas.fishery.tolist()):
            cap_t, floor_t, keep_t = (
                float(problem.quotas.cap_t[q]),
                float(problem.quotas.floor_t[q]),
                float(problem.quotas.keep_t[q]),
            )
            limit: Expression = cap_t
            if keep_t < cap_t:
                given[fishery].append(self.var("given", q, cap_t - keep_t))
                limit -= given[fishery][-1]
            if q not in self.hauls:
                continue
            if Goal.TRANSFERS in problem.goals:
                taken[fishery].append(self.var("taken", q))
                limit += taken[fishery][-1]
            landed = self.var("landed", q)
            self.require("hauled", q, landed <= total(self.hauls[q]))
            self.require("quota", q, landed <= limit)
            value.append(float(problem.quotas.best_price[q]) * landed)
            if floor_t:
                floors.append(self.var("within_floor", q, floor_t))
                self.require("floor", q, floors[-1] <= landed)
        for fishery, amounts in taken.items():
            self.require("fishery_total", fishery, total(amounts) <= total(given[fishery]))
        if problem.limits_fleet:
            self.require("fleet_size", 0, total(self.sails) <= problem.most_vessels)
        self.goals = {
            Goal.FLOORS: total(floors),
            Goal.VALUE: total(value) - total(self.costs),
            Goal.TRANSFERS: -total(amount for amounts in taken.values() for amount in amounts),
            Goal.DAYS: -total(self.days),
        }

    def maximise(self, expression: Expression) -> None:
        self.model.del_component("objective")
        self.model.objective = Objective(expr=expression, sense=maximize)

    def aim_at(self, goal: Goal, reached: Score) -> None:
        """Maximise one goal among the plans that do as well as ``reached`` on those before it."""
        self.model.del_component("keep_goal")
        self._families.pop("keep_goal", None)
        for earlier in self.problem.goals[: self.problem.goals.index(goal)]:
            self.require("keep_goal", int(earlier), self.goals[earlier] >= reached[earlier] - TOLERANCE_T)
        self.maximise(self.goals[goal])

    def family(self, name: str) -> Mapping[Any, Any]:
        """The variables or constraints of that name, by index."""
        return dict(self._families[name].items()) if name in self._families else {}
