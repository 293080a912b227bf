"""The monthly MILP: which vessel fishes which trawl road in which month.

Each voyage holds one *stint*, a run of whole months in one fishery. A vessel keeps one road for a month, and hauls less
the more vessels share that road. An enterprise lands its vessels' hauls until it reaches its cap.

docs/mathematics.md prints this model under the same names and numbers. ``monthly_data.py`` fills in its sets and
parameters from a case. In the code below ``v`` is a vessel, ``e`` an enterprise, ``f`` a fishery, ``r`` a road, ``m`` a
month, and ``k`` the *level* of a road: how many of the fleet's vessels are on it.
"""

from typing import Any

from pyomo.core import (
    AbstractModel,
    Binary,
    Constraint,
    NonNegativeReals,
    Param,
    RangeSet,
    Set,
    Var,
    maximize,
    quicksum,
)

Model = Any
Relation = Any

MONTHLY = AbstractModel("trawlplan")

# Sets

MONTHLY.vessels = Set(dimen=1)
MONTHLY.enterprises = Set(dimen=1)
MONTHLY.fisheries = Set(dimen=1)
MONTHLY.roads = Set(dimen=2, doc='(fishery, road); a fishery without roads has one, named ""')
MONTHLY.months = RangeSet(1, 12)

MONTHLY.fleet_of = Set(MONTHLY.enterprises, dimen=1, doc="the enterprise's vessels")
MONTHLY.roads_of = Set(MONTHLY.fisheries, dimen=1, doc="the fishery's roads")
MONTHLY.pinned_months = Set(dimen=2, doc="(v, m) in which the vessel must fish")

MONTHLY.stints = Set(dimen=4, doc="(v, f, first month, last month) that fit the season and the vessel's endurance")
MONTHLY.stints_of = Set(MONTHLY.vessels, dimen=4, doc="the vessel's stints")
MONTHLY.stints_before_repair = Set(dimen=4, doc="the stints that the repair may follow, before another voyage")
MONTHLY.sailing_days = Set(dimen=2, doc="(v, day) on which some stint's voyage sails")

MONTHLY.layouts = Set(dimen=2, doc="(v, number) of a way to lay out the year: how many voyages, and where repair lies")
MONTHLY.layouts_of = Set(MONTHLY.vessels, dimen=2, doc="the vessel's layouts")
MONTHLY.layouts_with = Set(MONTHLY.stints, dimen=2, doc="the layouts that leave the stint's voyage its days")

MONTHLY.road_months = Set(dimen=3, doc="(f, r, m) on which some vessel can fish")
MONTHLY.open_to = Set(MONTHLY.road_months, dimen=1, doc="the vessels that can spend the whole month there")
MONTHLY.levels_of = Set(MONTHLY.road_months, dimen=1, doc="1, 2, ... up to what other companies' vessels leave")
MONTHLY.road_levels = Set(dimen=4, doc="(f, r, m, k) where vessels crowd one another")
MONTHLY.places = Set(dimen=4, doc="(v, f, r, m) that can be chosen")
MONTHLY.place_levels = Set(dimen=5, doc="(v, f, r, m, k) that can be chosen")

# Parameters

MONTHLY.days_in = Param(MONTHLY.months, doc="the length of the month")
MONTHLY.haul_t = Param(MONTHLY.place_levels, doc="the month's haul, after crowding, the daily cap and lost time")
MONTHLY.cap_t = Param(MONTHLY.enterprises, MONTHLY.fisheries, doc="target_high times the quota")
MONTHLY.most_haul_t = Param(MONTHLY.enterprises, MONTHLY.fisheries, doc="no plan hauls more")
MONTHLY.vessel_days = Param(MONTHLY.vessels, MONTHLY.fisheries, doc="the most ground days")
MONTHLY.price = Param(MONTHLY.fisheries, doc="of a tonne; 1 when the objective is the catch")
MONTHLY.cost = Param(MONTHLY.stints, doc="of its ground days and transit; 0 when the objective is the catch")

MONTHLY.sails_on = Param(MONTHLY.stints, doc="the day on which its voyage sails, counted from 0 on 1 January")
MONTHLY.ready_on = Param(MONTHLY.stints, doc="the first day to sail again, after transit, maintenance and port days")
MONTHLY.repaired_on = Param(MONTHLY.stints_before_repair, doc="the same, with the repair done too")
MONTHLY.fewest_voyages = Param(MONTHLY.layouts)
MONTHLY.most_voyages = Param(MONTHLY.layouts)
MONTHLY.repair_between = Param(MONTHLY.layouts, doc="1 if the repair lies between two voyages")

# Variables

MONTHLY.x = Var(MONTHLY.vessels, MONTHLY.roads, MONTHLY.months, domain=Binary, doc="the vessel is on the road")
MONTHLY.ground_days = Var(MONTHLY.vessels, MONTHLY.fisheries, MONTHLY.months, domain=NonNegativeReals)
MONTHLY.catch = Var(MONTHLY.enterprises, MONTHLY.fisheries, domain=NonNegativeReals, doc="the tonnes landed")

MONTHLY.stint = Var(MONTHLY.stints, domain=Binary, doc="the vessel makes this stint")
MONTHLY.repair_follows = Var(MONTHLY.stints_before_repair, domain=Binary, doc="the repair comes after this stint")
MONTHLY.layout = Var(MONTHLY.layouts, domain=Binary, doc="the vessel's year is laid out in this way")
MONTHLY.level = Var(MONTHLY.road_levels, domain=Binary, doc="k of the fleet's vessels are on the road")
MONTHLY.at_level = Var(MONTHLY.place_levels, domain=Binary, doc="the vessel is on the road as one of k")
MONTHLY.haul = Var(MONTHLY.enterprises, MONTHLY.fisheries, domain=NonNegativeReals, doc="the tonnes before the cut-off")
MONTHLY.filled = Var(MONTHLY.enterprises, MONTHLY.fisheries, domain=Binary, doc="the haul reaches the cap")

# Objective


@MONTHLY.Objective(sense=maximize)
def objective(model: Model) -> Relation:
    """(1) The catch, or with prices and costs the margin."""
    revenue = quicksum(model.price[f] * model.catch[e, f] for e, f in model.catch)
    return revenue - quicksum(model.cost[stint] * model.stint[stint] for stint in model.stints)


# Roads and catch


@MONTHLY.Constraint(MONTHLY.places)
def at_one_level(model: Model, v: str, f: str, r: str, m: int) -> Relation:
    """(2) A vessel on a road is there at exactly one level."""
    return model.x[v, f, r, m] == quicksum(model.at_level[v, f, r, m, k] for k in model.levels_of[f, r, m])


@MONTHLY.Constraint(MONTHLY.road_levels)
def head_count(model: Model, f: str, r: str, m: int, k: int) -> Relation:
    """(3) A road at level k has k vessels at that level, and a road at another level has none."""
    return quicksum(model.at_level[v, f, r, m, k] for v in model.open_to[f, r, m]) == k * model.level[f, r, m, k]


@MONTHLY.Constraint(MONTHLY.road_months)
def one_level(model: Model, f: str, r: str, m: int) -> Relation:
    """(4) A road is at one level at most. A fishery without roads holds any number of vessels."""
    if r == "":
        return Constraint.Skip
    return quicksum(model.level[f, r, m, k] for k in model.levels_of[f, r, m]) <= 1


@MONTHLY.Constraint(MONTHLY.enterprises, MONTHLY.fisheries)
def hauled(model: Model, e: str, f: str) -> Relation:
    """(5) An enterprise's haul in a fishery is the sum of its vessels' months there."""
    hauls_t = [
        model.haul_t[v, f, r, m, k] * model.at_level[v, f, r, m, k]
        for v in model.fleet_of[e]
        for r in model.roads_of[f]
        for m in model.months
        if (v, f, r, m) in model.places
        for k in model.levels_of[f, r, m]
    ]
    return model.haul[e, f] == quicksum(hauls_t)


@MONTHLY.Constraint(MONTHLY.enterprises, MONTHLY.fisheries)
def within_haul(model: Model, e: str, f: str) -> Relation:
    """(6) The catch is no more than the haul."""
    return model.catch[e, f] <= model.haul[e, f]


@MONTHLY.Constraint(MONTHLY.enterprises, MONTHLY.fisheries)
def within_cap(model: Model, e: str, f: str) -> Relation:
    """(7) The catch is no more than the cap."""
    return model.catch[e, f] <= model.cap_t[e, f]


# The objective alone would lift the catch to the lesser of (6) and (7). The next two hold it there even when an added
# constraint would rather have it lower, so that a ceiling on the catch is a ceiling on what the vessels really land.


@MONTHLY.Constraint(MONTHLY.enterprises, MONTHLY.fisheries)
def lands_haul(model: Model, e: str, f: str) -> Relation:
    """(8) A quota that is not filled lands its whole haul."""
    most_over_cap_t = max(0.0, model.most_haul_t[e, f] - model.cap_t[e, f])
    return model.catch[e, f] >= model.haul[e, f] - most_over_cap_t * model.filled[e, f]


@MONTHLY.Constraint(MONTHLY.enterprises, MONTHLY.fisheries)
def lands_cap(model: Model, e: str, f: str) -> Relation:
    """(9) A quota that is filled lands its whole cap."""
    return model.catch[e, f] >= model.cap_t[e, f] * model.filled[e, f]


# Stints


@MONTHLY.Constraint(MONTHLY.vessels, MONTHLY.fisheries, MONTHLY.months)
def on_a_road(model: Model, v: str, f: str, m: int) -> Relation:
    """(10) A vessel is on one of a fishery's roads in each month of a stint there, and in no other month."""
    roads = [model.x[v, f, r, m] for r in model.roads_of[f] if (v, f, r, m) in model.places]
    if not roads:
        return Constraint.Skip
    stints = [
        model.stint[v, f, first, last]
        for _v, there, first, last in model.stints_of[v]
        if there == f and first <= m <= last
    ]
    return quicksum(roads) == quicksum(stints)


@MONTHLY.Constraint(MONTHLY.vessels, MONTHLY.fisheries, MONTHLY.months)
def counted_days(model: Model, v: str, f: str, m: int) -> Relation:
    """(11) Every day of a month on a road is a ground day."""
    roads = [model.x[v, f, r, m] for r in model.roads_of[f] if (v, f, r, m) in model.places]
    if not roads:
        return Constraint.Skip
    return model.ground_days[v, f, m] == model.days_in[m] * quicksum(roads)


@MONTHLY.Constraint(MONTHLY.vessels, MONTHLY.fisheries)
def within_vessel_days(model: Model, v: str, f: str) -> Relation:
    """(12) A vessel's ground days in a fishery are no more than its vessel-days."""
    if model.vessel_days[v, f] == 0:
        return Constraint.Skip
    return quicksum(model.ground_days[v, f, m] for m in model.months) <= model.vessel_days[v, f]


@MONTHLY.Constraint(MONTHLY.pinned_months)
def pinned(model: Model, v: str, m: int) -> Relation:
    """(13) A vessel fishes in a month in which it is pinned. Only the pinned road is then open to it."""
    return quicksum(model.x[v, f, r, m] for f, r in model.roads) == 1


# A vessel's year


@MONTHLY.Constraint(MONTHLY.sailing_days)
def one_voyage_at_a_time(model: Model, v: str, day: float) -> Relation:
    """(14) From the day on which a vessel sails until it is ready to sail again, it makes no other voyage."""
    busy = []
    for stint in model.stints_of[v]:
        if model.sails_on[stint] <= day < model.ready_on[stint]:
            busy.append(model.stint[stint])
        elif stint in model.stints_before_repair and model.ready_on[stint] <= day < model.repaired_on[stint]:
            busy.append(model.repair_follows[stint])
    return quicksum(busy) <= 1


@MONTHLY.Constraint(MONTHLY.vessels)
def one_layout(model: Model, v: str) -> Relation:
    """(15) A vessel's year has exactly one layout."""
    return quicksum(model.layout[layout] for layout in model.layouts_of[v]) == 1


@MONTHLY.Constraint(MONTHLY.stints)
def within_layout(model: Model, *stint: Any) -> Relation:
    """(16) A voyage leaves room for what the layout puts before the first voyage and after the last."""
    return model.stint[stint] <= quicksum(model.layout[layout] for layout in model.layouts_with[stint])


def _voyages(model: Model, v: str) -> Relation:
    return quicksum(model.stint[stint] for stint in model.stints_of[v])


def _of_chosen_layout(model: Model, v: str, parameter: Any) -> Relation:
    return quicksum(parameter[layout] * model.layout[layout] for layout in model.layouts_of[v])


@MONTHLY.Constraint(MONTHLY.vessels)
def enough_voyages(model: Model, v: str) -> Relation:
    """(17) A vessel makes at least as many voyages as its layout has."""
    if not model.stints_of[v]:
        return Constraint.Skip
    return _voyages(model, v) >= _of_chosen_layout(model, v, model.fewest_voyages)


@MONTHLY.Constraint(MONTHLY.vessels)
def few_enough_voyages(model: Model, v: str) -> Relation:
    """(18) A vessel makes no more voyages than its layout has."""
    if not model.stints_of[v]:
        return Constraint.Skip
    return _voyages(model, v) <= _of_chosen_layout(model, v, model.most_voyages)


@MONTHLY.Constraint(MONTHLY.vessels)
def repaired(model: Model, v: str) -> Relation:
    """(19) Where the layout puts the repair between two voyages, it follows one of the vessel's stints."""
    repairs = [model.repair_follows[stint] for stint in model.stints_of[v] if stint in model.stints_before_repair]
    if not repairs:
        return Constraint.Skip
    return quicksum(repairs) == _of_chosen_layout(model, v, model.repair_between)


@MONTHLY.Constraint(MONTHLY.stints_before_repair)
def voyage_before_repair(model: Model, *stint: Any) -> Relation:
    """(20) The stint that the repair follows is one that the vessel makes."""
    return model.repair_follows[stint] <= model.stint[stint]


@MONTHLY.Constraint(MONTHLY.stints_before_repair)
def voyage_after_repair(model: Model, v: str, f: str, first: int, last: int) -> Relation:
    """(21) Another voyage comes after that repair."""
    repaired_on = model.repaired_on[v, f, first, last]
    later = [model.stint[other] for other in model.stints_of[v] if model.sails_on[other] >= repaired_on]
    return model.repair_follows[v, f, first, last] <= quicksum(later)
