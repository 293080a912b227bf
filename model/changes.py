"""Makes a scenario's changes to a case."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date

from ..language import msg
from .case import Case
from .errors import UsageError
from .events import Absence, Actual, Change, ChangeKind, Closure, Pin, Traffic
from .fishery import Fishery
from .history.reported import reported_before
from .plan import Activity, Plan
from .rules.replay import replay


def _fisheries_named(case: Case, change: Change) -> dict[str, Fishery]:
    """Return the fisheries that a change is for. Without a species it is for all, so it names squid as "squid"."""
    named = {
        name: fishery
        for name, fishery in case.fisheries.items()
        if change.zone in (None, fishery.zone) and change.species in (None, fishery.species or Activity.SQUID)
    }
    if not named:
        raise UsageError(msg("No fishery matches the zone and species that it names."))
    return named


def _scale_rates(case: Case, change: Change) -> Case:
    fisheries = _fisheries_named(case, change)
    factor = change.factor or 0.0

    def scaled(fishery: str, rates_t: tuple[float, ...]) -> tuple[float, ...]:
        return tuple(rate_t * factor for rate_t in rates_t) if fishery in fisheries else rates_t

    return replace(
        case,
        rates_t={
            (fishery, vessel_type): scaled(fishery, rates_t) for (fishery, vessel_type), rates_t in case.rates_t.items()
        },
        road_rates_t={
            (fishery, road, vessel_type): scaled(fishery, rates_t)
            for (fishery, road, vessel_type), rates_t in case.road_rates_t.items()
        },
    )


def _scale_quotas(case: Case, change: Change) -> Case:
    fisheries = _fisheries_named(case, change)
    scaled_t = {
        (enterprise, fishery): quota_t * (change.factor or 0.0)
        for (enterprise, fishery), quota_t in case.quotas_t.items()
        if change.enterprise in (None, enterprise) and fishery in fisheries
    }
    if not scaled_t:
        raise UsageError(msg("No quota matches the zone and enterprise that it names."))
    return replace(case, quotas_t={**case.quotas_t, **scaled_t})


def _take_vessel_out(case: Case, change: Change) -> Case:
    absence = Absence(
        vessel=change.vessel or "",
        start=change.start or date(case.year, 1, 1),
        end=change.end or date(case.year, 12, 31),
    )
    return replace(case, absences=(*case.absences, absence))


def _new_road_names(fishery: Fishery, count: int) -> tuple[str, ...]:
    """Number new roads on from the fishery's last, skipping any name that is taken."""
    names: list[str] = []
    number = len(fishery.roads)
    while len(names) < count:
        number += 1
        if str(number) not in fishery.roads:
            names.append(str(number))
    return tuple(names)


def _change_roads(case: Case, change: Change) -> Case:
    """Add roads, or take the last ones away. One road always stays.

    A new road has the fishery's rates, or where the fishery has none its last road's. Traffic and closures that name
    no road hold on a new one too; those that name a lost road go with it.
    """
    fisheries = [fishery for fishery in _fisheries_named(case, change).values() if fishery.roads]
    if not fisheries:
        raise UsageError(msg("It changes the roads of a fishery that has none."))
    roads = {name: fishery.roads for name, fishery in case.fisheries.items()}
    road_rates_t = dict(case.road_rates_t)
    more_roads = change.roads or 0
    for fishery in fisheries:
        new_roads = _new_road_names(fishery, more_roads)
        road_count = max(1, len(fishery.roads) + more_roads)
        roads[fishery.name] = (fishery.roads + new_roads)[:road_count]
        for (name, road, vessel_type), rates_t in case.road_rates_t.items():
            if name == fishery.name and road == fishery.roads[-1] and (name, vessel_type) not in case.rates_t:
                for new_road in new_roads:
                    road_rates_t[name, new_road, vessel_type] = rates_t

    def keeps_its_road(row: Pin | Closure | Traffic) -> bool:
        return row.road is None or row.road in roads[row.fishery]

    for pin in case.pins:
        if not keeps_its_road(pin):
            raise UsageError(
                msg("It takes away road {road} of {zone}, which has a pinned stay.", road=pin.road, zone=pin.fishery)
            )
    return replace(
        case,
        zones={name: replace(zone, roads=roads[name]) for name, zone in case.zones.items()},
        other_fisheries=tuple(replace(fishery, roads=roads[fishery.name]) for fishery in case.other_fisheries),
        road_rates_t=road_rates_t,
        closures=tuple(filter(keeps_its_road, case.closures)),
        traffic=tuple(filter(keeps_its_road, case.traffic)),
    )


_APPLY: dict[ChangeKind, Callable[[Case, Change], Case]] = {
    ChangeKind.RATES: _scale_rates,
    ChangeKind.QUOTA: _scale_quotas,
    ChangeKind.VESSEL_OUT: _take_vessel_out,
    ChangeKind.ROADS: _change_roads,
}


def _with_past_as_reported(case: Case, plan: Plan, today: date) -> Case:
    """Enter the planned catch of the days gone by on Actuals, so that no new rate or quota alters it."""
    reported_until = reported_before(case, plan, today).until
    assumed = [
        Actual(day=day.day, vessel=day.vessel, zone=day.zone, species=day.species, road=day.road, catch_t=day.catch_t)
        for day in replay(case, plan).days
        if reported_until <= day.day < today
    ]
    return replace(case, actuals=(*case.actuals, *assumed))


def _with_roads_closed(case: Case, changed: Case, today: date) -> Case:
    """Close the roads that a change takes away, since the days gone by may lie on them."""
    closures = [
        Closure(zone=fishery.zone, species=fishery.species, road=road, start=today, end=date(case.year, 12, 31))
        for name, fishery in case.fisheries.items()
        for road in fishery.roads
        if road not in changed.fisheries[name].roads
    ]
    return replace(case, closures=(*case.closures, *closures)) if closures else changed


def in_scenario(case: Case, name: str, plan_so_far: Plan | None = None) -> Case:
    """Return the case with the changes of that scenario made, in the order of their rows.

    With a plan so far, they hold from its date on.
    """
    changes = [change for change in case.changes if change.scenario == name]
    today = plan_so_far.frozen_before if plan_so_far else None
    if changes and plan_so_far and today:
        case = _with_past_as_reported(case, plan_so_far, today)
    for change in changes:
        changed = _APPLY[change.kind](case, change)
        case = _with_roads_closed(case, changed, today) if today else changed
    return case
