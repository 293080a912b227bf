"""The part of a MILP that a user's constraints speak of: ``x``, ``ground_days`` and ``catch``, by the workbook's names.

The monthly MILP has these by itself. This file gives the road model the same, and checks a solution of either.
"""

from collections import defaultdict
from collections.abc import Container, Iterable
from typing import Any

import numpy as np
from pyomo.core import Binary, Block, Constraint, NonNegativeReals, RangeSet, Set, Var, value
from pyomo.core.expr import identify_variables

from ..problem import AWAY, Grid, Problem
from .crowding import Stay
from .formulation import Expression, is_certain, total
from .roads import RoadModel

TOLERANCE = 1e-4
"""A solver's figure may be this far from a whole number, or past a limit."""


def fix_at_zero(variables: Any, but_for: Container[Any]) -> None:
    """Fix the entries that cannot be chosen. The bound makes Pyomo warn a user who fixes one at another value."""
    for index, variable in variables.items():
        if index not in but_for:
            variable.setub(0)
            variable.fix(0)


def _set_equal(roads: RoadModel, name: str, index: tuple[Any, ...], expression: Expression) -> None:
    variable = roads.model.component(name)[index]
    if isinstance(expression, int | float):
        variable.fix(expression)
    else:
        roads.require(f"{name}_defined", index, variable == expression)


def _add_x_and_ground_days(roads: RoadModel) -> None:
    """``x`` is 1 if any of the month's stays on the road takes place, and 0 if none does."""
    problem, model = roads.problem, roads.model
    stays_at: dict[tuple[str, str, str, int], list[Stay]] = defaultdict(list)
    for road, stays in roads.stays_on.items():
        for stay in stays:
            month = int(problem.month_of[stay.start]) + 1
            stays_at[problem.names.vessels[stay.vessel], *problem.names.roads[road], month].append(stay)

    days: dict[tuple[str, str, int], list[Expression]] = defaultdict(list)
    for place, stays in stays_at.items():
        vessel, fishery, _road, month = place
        days[vessel, fishery, month] += [(stay.end - stay.start) * stay.is_there for stay in stays]
        if any(is_certain(stay.is_there) for stay in stays):
            model.x[place].fix(1)
            continue
        roads.require("x_needs_a_stay", place, model.x[place] <= total(stay.is_there for stay in stays))
        for number, stay in enumerate(stays):
            roads.require("a_stay_needs_x", (*place, number), stay.is_there <= model.x[place])
    for index, terms in days.items():
        _set_equal(roads, "ground_days", index, total(terms))
    fix_at_zero(model.x, but_for=stays_at)
    fix_at_zero(model.ground_days, but_for=days)


def _add_catch(roads: RoadModel) -> None:
    """``catch`` is the lesser of the haul and the cap, as in constraints (6) to (9) of the monthly MILP."""
    problem, model = roads.problem, roads.model
    most_haul_t = np.zeros(len(problem.quotas))
    for vessel in range(problem.vessel_count):
        best_day_t = problem.best_day_haul_t(vessel) * problem.open[vessel]
        for fishery in problem.fisheries_of[vessel]:
            most_haul_t[problem.quota_of[vessel, fishery]] += best_day_t[problem.roads_of[fishery]].max(axis=0).sum()

    for quota, index in enumerate(problem.names.quotas):
        haul_t = roads.haul_t(quota)
        cap_t = float(problem.quotas.cap_t[quota])
        catch = model.catch[index]
        if isinstance(haul_t, int | float):
            catch.fix(min(float(haul_t), cap_t))
            continue
        filled = roads.binary("filled", quota)
        most_over_cap_t = max(0.0, float(most_haul_t[quota]) - cap_t)
        roads.require("within_haul", quota, catch <= haul_t)
        roads.require("within_cap", quota, catch <= cap_t)
        roads.require("lands_haul", quota, catch >= haul_t - most_over_cap_t * filled)
        roads.require("lands_cap", quota, catch >= cap_t * filled)
    fix_at_zero(model.catch, but_for=set(problem.names.quotas))


def add_named_components(roads: RoadModel) -> None:
    """Give a road model the monthly MILP's sets, and its ``x``, ``ground_days`` and ``catch``."""
    model = roads.model
    names = roads.problem.names
    model.vessels = Set(dimen=1, initialize=names.vessels)
    model.enterprises = Set(dimen=1, initialize=names.enterprises)
    model.fisheries = Set(dimen=1, initialize=names.fisheries)
    model.roads = Set(dimen=2, initialize=names.roads)
    model.months = RangeSet(1, 12)
    model.x = Var(model.vessels, model.roads, model.months, domain=Binary)
    model.ground_days = Var(model.vessels, model.fisheries, model.months, domain=NonNegativeReals)
    model.catch = Var(model.enterprises, model.fisheries, domain=NonNegativeReals)
    _add_x_and_ground_days(roads)
    _add_catch(roads)


def grid_of_months(problem: Problem, places: Iterable[tuple[str, str, str, int]]) -> Grid:
    """Turn the indices at which the monthly MILP's ``x`` is 1 into a grid."""
    vessel_number = {name: vessel for vessel, name in enumerate(problem.names.vessels)}
    road_number = {name: road for road, name in enumerate(problem.names.roads)}
    road_of = np.full((problem.vessel_count, 12), AWAY, dtype=np.int16)
    for vessel, fishery, road, month in places:
        road_of[vessel_number[vessel], month - 1] = road_number[fishery, road]
    return np.ascontiguousarray(road_of[:, problem.month_of])


def added_constraints(model: Any, names_before: Container[str]) -> list[Any]:
    """List the active constraints that a user has added since the model had only components of those names."""
    added = []
    for name, component in model.component_map(active=True).items():
        if name in names_before:
            continue
        if component.ctype is Constraint:
            added += [constraint for constraint in component.values() if constraint.active]
        elif component.ctype is Block:
            for block in component.values():
                added += block.component_data_objects(Constraint, active=True)
    return added


def _is_outside(figure: float, lower: float | None, upper: float | None) -> bool:
    return (lower is not None and figure < lower - TOLERANCE) or (upper is not None and figure > upper + TOLERANCE)


def is_out_of_bounds(variable: Any) -> bool:
    return _is_outside(variable.value, variable.lb, variable.ub)


def is_broken(constraint: Any) -> bool:
    """Say whether the variables' values break a constraint. One with a variable that has no value is not broken."""
    if any(variable.value is None for variable in identify_variables(constraint.body)):
        return False
    return _is_outside(value(constraint.body), constraint.lb, constraint.ub)
