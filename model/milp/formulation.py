"""What the season, month and road models share: named variables and constraints, the quotas and the goals."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from pyomo.core import Any as AnyIndex
from pyomo.core import Binary, Block, ConcreteModel, Constraint, NonNegativeReals, Objective, Var, maximize, quicksum

from ..problem import Goal, Problem, Score
from ..problem.quota_value import Tier
from ..rules.replay import TOLERANCE_T

Expression = Any
"""A Pyomo expression, or a plain number."""


class Event(NamedTuple):
    """An amount that joins a queue, leaves it or waits in it at some time."""

    time: float
    amount: Expression


def events(amount_by_day: Mapping[int, Expression]) -> list[Event]:
    return [Event(day, amount) for day, amount in amount_by_day.items()]


def total(terms: Iterable[Expression]) -> Expression:
    return quicksum(terms)


def is_certain(indicator: Expression) -> bool:
    """Say whether an indicator is the plain number 1, which leaves the solver nothing to decide."""
    return isinstance(indicator, int) and indicator == 1


class Formulation:
    """A Pyomo model that grows by named families of variables and constraints.

    A subclass adds its own variables and constraints, collects the terms of its hauls, costs, days and sailing vessels,
    and then calls ``add_goals``.
    """

    def __init__(self, problem: Problem, model: ConcreteModel) -> None:
        self.problem = problem
        self.model = model
        model.trawlplan = Block()
        """The families stand in this block, so that a user may give a new component any of their names."""
        self._hauls: dict[int, dict[int, list[Expression]]] = defaultdict(dict)
        """By quota and price season, these terms add up to the haul in tonnes."""
        self.costs: list[Expression] = []
        self.days: list[Expression] = []
        """These terms add up to the days that the last goal counts."""
        self.sails: list[Expression] = []
        """These terms add up to the number of vessels that fish at all."""
        self.goals: dict[Goal, Expression] = {}
        self._families: dict[str, Any] = {}

    def _add_family(self, name: str, component: Any) -> None:
        self.model.trawlplan.add_component(name, component)
        self._families[name] = component

    def family(self, name: str) -> Mapping[Any, Any]:
        """Give the variables or constraints of that name, by index."""
        if name not in self._families:
            return {}
        return dict(self._families[name].items())

    def var(self, name: str, index: object, upper: float | None = None, domain: Any = NonNegativeReals) -> Any:
        """Give the variable ``name[index]``, which is made when it is first asked for."""
        if name not in self._families:
            self._add_family(name, Var(AnyIndex, dense=False, domain=domain))
        variable = self._families[name][index]
        if upper is not None:
            variable.setub(float(upper))
        return variable

    def binary(self, name: str, index: object) -> Any:
        return self.var(name, index, domain=Binary)

    def require(self, name: str, index: object, relation: Expression) -> Any:
        """Add the constraint ``name[index]``. A relation between plain numbers that holds needs none."""
        if relation is True:
            return None
        if relation is False:  # Pyomo refuses a constraint without variables
            relation = self.var("never", 0, upper=0) >= 1
        if name not in self._families:
            self._add_family(name, Constraint(AnyIndex))
        self._families[name][index] = relation
        return self._families[name][index]

    def add_queue(
        self, name: str, index: tuple[object, ...], arrivals: Iterable[Event], departures: Iterable[Event]
    ) -> list[Event]:
        """Require that all that arrives departs, then or later. Give what is waiting after each time.

        This is an inventory balance: waiting = waiting before + arrivals - departures >= 0, and 0 at the end.
        """
        changes = defaultdict(list)
        for time, amount in arrivals:
            changes[time].append(amount)
        for time, amount in departures:
            changes[time].append(-1 * amount)

        queue: list[Event] = []
        waiting: Expression = 0
        for step, time in enumerate(sorted(changes)):
            balance = total(changes[time]) + waiting
            if step == len(changes) - 1:
                self.require(f"{name}_empties", index, balance == 0)
                waiting = 0
            elif isinstance(balance, int):
                self.require(f"{name}_flow", (*index, step), balance >= 0)
                waiting = balance
            else:
                waiting = self.var(name, (*index, step))
                self.require(f"{name}_flow", (*index, step), waiting == balance)
            queue.append(Event(time, waiting))
        return queue

    def add_hauls(self, quota: int, month: int, tonnes: Iterable[Expression]) -> None:
        """Count these terms towards the quota's haul in that month. The months of a price season share one sum."""
        season = int(self.problem.quotas.season_of[month])
        self._hauls[quota].setdefault(season, []).extend(tonnes)

    def haul_t(self, quota: int) -> Expression:
        """Give the quota's haul in the whole year, before the cut-off."""
        return total(term for terms in self._hauls.get(quota, {}).values() for term in terms)

    def add_goals(self) -> None:
        """Add the quotas' constraints and an expression for each goal. Call it once every haul, cost and day is in.

        The constraints are written from ``Quotas.tiers``. With one price season they give a plan exactly its score.
        With several, a model may land a quota's dearest tonnes where the replay lands the earliest. Its value is then
        a bound on the plan's, and is still exact where no cap binds.
        """
        problem = self.problem
        quotas = problem.quotas
        terms: dict[Goal, list[Expression]] = defaultdict(list)
        taken_in = defaultdict(list)
        given_in = defaultdict(list)
        for quota, fishery in enumerate(quotas.fishery.tolist()):
            given: Expression = 0
            if quotas.keep_t[quota] < quotas.cap_t[quota]:
                given = self.var("given", quota, quotas.cap_t[quota] - quotas.keep_t[quota])
                given_in[fishery].append(given)
            if quota not in self._hauls:
                continue
            taken: Expression = 0
            if quotas.has_transfers:
                taken = self.var("taken", quota)
                taken_in[fishery].append(taken)
            for tier in quotas.tiers:
                limit_t = float(tier.limit_t[quota])
                if tier.goal == Goal.VALUE:
                    terms[tier.goal] += self._add_tier(tier, quota, limit_t - given + taken)
                    if quotas.has_transfers:
                        terms[tier.goal] += self._add_transfer_premiums(tier, quota, taken)
                elif limit_t > 0:
                    terms[tier.goal] += self._add_tier(tier, quota, limit_t)
        for fishery, amounts in taken_in.items():
            self.require("fishery_total", fishery, total(amounts) <= total(given_in[fishery]))
            terms[Goal.TRANSFERS] += [-amount for amount in amounts]
        if problem.limits_fleet:
            self.require("fleet_size", 0, total(self.sails) <= problem.most_vessels)
        self.goals = {goal: total(terms[goal]) for goal in Goal}
        self.goals[Goal.VALUE] -= total(self.costs)
        self.goals[Goal.DAYS] -= total(self.days)

    def _add_tier(self, tier: Tier, quota: int, limit_t: Expression) -> list[Expression]:
        """A tier takes no more than each season's haul, and no more than its limit in all. Give its pay as terms."""
        tonnes = []
        pay = []
        for season, hauls_t in self._hauls[quota].items():
            in_tier_t = self.var(tier.name, (quota, season))
            self.require(f"{tier.name}_hauled", (quota, season), in_tier_t <= total(hauls_t))
            tonnes.append(in_tier_t)
            pay.append(float(tier.pay[season, quota]) * in_tier_t)
        self.require(f"{tier.name}_limit", quota, total(tonnes) <= limit_t)
        return pay

    def _add_transfer_premiums(self, tier: Tier, quota: int, taken: Expression) -> list[Expression]:
        """Give what tonnes landed on transferred quota earn over their season's pay.

        ``Quotas.score`` pays them the fishery's best price, whenever they were hauled, and a bound may pay no less.
        """
        quotas = self.problem.quotas
        tonnes = []
        premiums = []
        for season in self._hauls[quota]:
            premium = float(quotas.fishery_price[quotas.fishery[quota]] - tier.pay[season, quota])
            if premium > 0:
                transferred_t = self.var("transferred", (quota, season))
                self.require(
                    "transferred_landed", (quota, season), transferred_t <= self.var(tier.name, (quota, season))
                )
                tonnes.append(transferred_t)
                premiums.append(premium * transferred_t)
        if tonnes:
            self.require("transferred_limit", quota, total(tonnes) <= taken)
        return premiums

    def maximise(self, expression: Expression) -> None:
        self.model.del_component("objective")
        self.model.objective = Objective(expr=expression, sense=maximize)

    def aim_at(self, goal: Goal, reached: Score) -> None:
        """Maximise one goal among the plans that do as well as ``reached`` on those before it."""
        self.model.trawlplan.del_component("keep_goal")
        self._families.pop("keep_goal", None)
        goals = self.problem.goals
        for earlier in goals[: goals.index(goal)]:
            self.require("keep_goal", int(earlier), self.goals[earlier] >= reached[earlier] - TOLERANCE_T)
        self.maximise(self.goals[goal])
