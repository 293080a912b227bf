"""The parts that the season model and the road model share: a vessel's calendar, the quotas and the objective."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from pyomo.core import Any as AnyIndex
from pyomo.core import Binary, ConcreteModel, Constraint, NonNegativeReals, Objective, Var, maximize, quicksum

from ..problem import Goal, Problem, Score
from ..rules.replay import TOLERANCE_T

Expression = Any
"""A Pyomo expression, or a plain number."""


def total(terms: Iterable[Expression]) -> Expression:
    return quicksum(terms)


class StintTerms(NamedTuple):
    """A stint in one zone. All three are 0 when it is not taken."""

    used: Expression
    start: Expression
    end: Expression


class Formulation:
    """A Pyomo model that grows by named families of variables and constraints."""

    def __init__(self, problem: Problem, name: str) -> None:
        self.problem = problem
        self.model = ConcreteModel(name)
        self.hauls: dict[int, list[Expression]] = defaultdict(list)
        """By quota, terms in tonnes."""
        self.ground_days: dict[tuple[int, int], list[Expression]] = defaultdict(list)
        """By vessel and zone, terms in days."""
        self.voyages: dict[tuple[int, int], Expression] = {}
        """By vessel and zone, how many stints it has there."""
        self.sails: dict[int, Expression] = {}
        """By vessel, 1 if it fishes at all."""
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

    def add_calendar(self, vessel: int, stints: Mapping[tuple[int, int], StintTerms]) -> None:
        """Rules 1, 3 and 4 for stints given by (slot, zone): the year follows one of the vessel's patterns."""
        problem, v = self.problem, vessel
        patterns = problem.patterns[v]
        chosen = [self.binary("pattern", (v, p)) for p in range(len(patterns))]
        self.require("one_pattern", v, total(chosen) == 1)
        windows = defaultdict(list)
        gap, unbound, one_day = [], [], defaultdict(list)
        for p, pattern in enumerate(patterns):
            for j, slot in enumerate(pattern.slots):
                shares = {z: self.var("window", (v, p, j, z)) for z in slot if (j, z) in stints}
                self.require("one_zone", (v, p, j), total(shares.values()) == chosen[p])
                for z, share in shares.items():
                    windows[j, z].append((slot[z], share))
                    if len(pattern.slots) == 2:
                        gap.append(int(problem.transit_days[v, z]) * share)
                        if not (pattern.ashore_days or problem.transit_days[v, z]):
                            one_day[j].append(share)
                    else:
                        unbound.append(slot[z].last_end * share)
            if len(pattern.slots) == 2:
                gap.append(pattern.ashore_days * chosen[p])
        for (j, z), (used, start, end) in stints.items():
            first_start, last_start, last_end, shortest, longest = (
                total(window[field] * share for window, share in windows[j, z]) for field in range(5)
            )
            self.require("in_window", (v, j, z), used == total(share for _window, share in windows[j, z]))
            self.require("first_start", (v, j, z), start >= first_start)
            self.require("last_start", (v, j, z), start <= last_start)
            self.require("last_end", (v, j, z), end <= last_end)
            self.require("shortest", (v, j, z), end - start >= shortest)
            self.require("endurance", (v, j, z), end - start <= longest)
            if j == 1 and (0, z) in stints:
                both = end - start + stints[0, z].end - stints[0, z].start
                self.require("vessel_days", (v, z), both <= int(problem.limit_days[v, z]))
        for z in {z for _j, z in stints}:
            count = total(stint.used for (_j, zone), stint in stints.items() if zone == z)
            if self.voyages.setdefault((v, z), count) is not count:
                self.require("count_voyages", (v, z), self.voyages[v, z] == count)
        self.sails.setdefault(v, total(stint.used for (j, _z), stint in stints.items() if j == 0))
        if gap:
            between = total(s.start if j else -s.end for (j, _z), s in stints.items()) + total(unbound)
            self.require("between_voyages", v, between >= total(gap))
            for j, without_transit in one_day.items():
                self.require("day_ashore", (v, j), between >= total(gap) + total(without_transit))

    def add_goals(self) -> None:
        """Rule 6, and an expression for each goal. Call it once every haul and ground day is in."""
        problem = self.problem
        floors, value, taken, given = [], [], defaultdict(list), defaultdict(list)
        for q, zone in enumerate(problem.quota_zone.tolist()):
            cap_t, floor_t, keep_t = float(problem.cap_t[q]), float(problem.floor_t[q]), float(problem.keep_t[q])
            limit: Expression = cap_t
            if keep_t < cap_t:
                given[zone].append(self.var("given", q, cap_t - keep_t))
                limit -= given[zone][-1]
            if q not in self.hauls:
                continue
            if Goal.TRANSFERS in problem.goals:
                taken[zone].append(self.var("taken", q))
                limit += taken[zone][-1]
            landed = self.var("landed", q)
            self.require("hauled", q, landed <= total(self.hauls[q]))
            self.require("quota", q, landed <= limit)
            value.append(float(problem.price[q]) * landed)
            if floor_t:
                floors.append(self.var("within_floor", q, floor_t))
                self.require("floor", q, floors[-1] <= landed)
        for zone, amounts in taken.items():
            self.require("zone_total", zone, total(amounts) <= total(given[zone]))
        for (v, zone), days in self.ground_days.items():
            if problem.day_cost[v]:
                value.append(-float(problem.day_cost[v]) * total(days))
            if problem.voyage_cost[v, zone] and (v, zone) in self.voyages:
                value.append(-float(problem.voyage_cost[v, zone]) * self.voyages[v, zone])
        if problem.most_vessels < problem.vessels:
            self.require("fleet_size", 0, total(self.sails.values()) <= problem.most_vessels)
        self.goals = {
            Goal.FLOORS: total(floors),
            Goal.VALUE: total(value),
            Goal.TRANSFERS: -total(amount for amounts in taken.values() for amount in amounts),
            Goal.DAYS: -total(term for days in self.ground_days.values() for term in days),
        }

    def maximise(self, expression: Expression) -> None:
        self.model.del_component("objective")
        self.model.objective = Objective(expr=expression, sense=maximize)

    def aim_at(self, goal: Goal, reached: Score) -> None:
        """Rule 7: maximise one goal among the plans that do as well as ``reached`` on those before it."""
        self.model.del_component("keep_goal")
        self._families.pop("keep_goal", None)
        for earlier in self.problem.goals[: self.problem.goals.index(goal)]:
            self.require("keep_goal", int(earlier), self.goals[earlier] >= reached[earlier] - TOLERANCE_T)
        self.maximise(self.goals[goal])

    def family(self, name: str) -> Mapping[Any, Any]:
        """The variables or constraints of that name, by index."""
        return dict(self._families[name].items()) if name in self._families else {}
