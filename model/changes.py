"""A case with a scenario's changes made."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from itertools import count, islice

from ..language import msg
from .case import Case
from .errors import UsageError
from .events import Absence, Change, ChangeKind, Closure, Pin, Traffic
from .fishery import Fishery
from .plan import Activity


def _meant(case: Case, change: Change) -> dict[str, Fishery]:
    """A change without a species is for every species, so it names squid as "squid"."""
    meant = {
        name: fishery
        for name, fishery in case.fisheries.items()
        if change.zone in (None, fishery.zone) and change.species in (None, fishery.species or Activity.SQUID)
    }
    if not meant:
        raise UsageError(msg("No fishery matches the zone and species that it names."))
    return meant


def _rates(case: Case, change: Change) -> Case:
    meant = _meant(case, change)

    def scaled(fishery: str, rates: tuple[float, ...]) -> tuple[float, ...]:
        return tuple(rate * (change.factor or 0.0) for rate in rates) if fishery in meant else rates

    return replace(
        case,
        rates_t={key: scaled(key[0], rates) for key, rates in case.rates_t.items()},
        road_rates_t={key: scaled(key[0], rates) for key, rates in case.road_rates_t.items()},
    )


def _quota(case: Case, change: Change) -> Case:
    fisheries = _meant(case, change)
    meant = [key for key in case.quotas_t if change.enterprise in (None, key[0]) and key[1] in fisheries]
    if not meant:
        raise UsageError(msg("No quota matches the zone and enterprise that it names."))
    return replace(
        case, quotas_t={**case.quotas_t, **{key: case.quotas_t[key] * (change.factor or 0.0) for key in meant}}
    )


def _vessel_out(case: Case, change: Change) -> Case:
    start, end = change.start or date(case.year, 1, 1), change.end or date(case.year, 12, 31)
    return replace(case, absences=(*case.absences, Absence(vessel=change.vessel or "", start=start, end=end)))


def _roads(case: Case, change: Change) -> Case:
    """A new road has the fishery's rates, or where the fishery has none its last road's. The last roads go first.

    Traffic and closures that name no road hold on a new one too; those that name a lost road go with it.
    """
    meant = [fishery for fishery in _meant(case, change).values() if fishery.roads]
    if not meant:
        raise UsageError(msg("It changes the roads of a fishery that has none."))
    roads = {name: fishery.roads for name, fishery in case.fisheries.items()}
    road_rates_t, more = dict(case.road_rates_t), change.roads or 0
    for fishery in meant:
        names = (name for n in count(len(fishery.roads) + 1) if (name := str(n)) not in fishery.roads)
        added = tuple(islice(names, max(0, more)))
        roads[fishery.name] = (fishery.roads + added)[: max(1, len(fishery.roads) + more)]
        for (name, road, kind), rates in case.road_rates_t.items():
            if (name, road) == (fishery.name, fishery.roads[-1]) and (name, kind) not in case.rates_t:
                road_rates_t |= {(name, new, kind): rates for new in added}

    def stands(row: Pin | Closure | Traffic) -> bool:
        return row.road is None or row.road in roads[row.fishery]

    for pin in case.pins:
        if not stands(pin):
            raise UsageError(
                msg("It takes away road {road} of {zone}, which has a pinned stay.", road=pin.road, zone=pin.fishery)
            )
    return replace(
        case,
        zones={name: replace(zone, roads=roads[name]) for name, zone in case.zones.items()},
        other_fisheries=tuple(replace(fishery, roads=roads[fishery.name]) for fishery in case.other_fisheries),
        road_rates_t=road_rates_t,
        closures=tuple(filter(stands, case.closures)),
        traffic=tuple(filter(stands, case.traffic)),
    )


_MAKERS: dict[ChangeKind, Callable[[Case, Change], Case]] = {
    ChangeKind.RATES: _rates,
    ChangeKind.QUOTA: _quota,
    ChangeKind.VESSEL_OUT: _vessel_out,
    ChangeKind.ROADS: _roads,
}


def in_scenario(case: Case, name: str) -> Case:
    for change in case.changes:
        if change.scenario == name:
            case = _MAKERS[change.kind](case, change)
    return case
