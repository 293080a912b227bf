"""A case with a scenario's changes made."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from itertools import count, islice

from ..language import msg
from .case import Case
from .errors import UsageError
from .events import Absence, Change, ChangeKind


def _rates(case: Case, change: Change) -> Case:
    def scaled(zone: str, rates: tuple[float, ...]) -> tuple[float, ...]:
        return tuple(rate * (change.factor or 0.0) for rate in rates) if change.zone in (None, zone) else rates

    return replace(
        case,
        rates_t={key: scaled(key[0], rates) for key, rates in case.rates_t.items()},
        road_rates_t={key: scaled(key[0], rates) for key, rates in case.road_rates_t.items()},
    )


def _quota(case: Case, change: Change) -> Case:
    meant = [key for key in case.quotas_t if change.enterprise in (None, key[0]) and change.zone in (None, key[1])]
    if not meant:
        raise UsageError(msg("No quota matches the zone and enterprise that it names."))
    return replace(
        case, quotas_t={**case.quotas_t, **{key: case.quotas_t[key] * (change.factor or 0.0) for key in meant}}
    )


def _vessel_out(case: Case, change: Change) -> Case:
    start, end = change.start or date(case.year, 1, 1), change.end or date(case.year, 12, 31)
    return replace(case, absences=(*case.absences, Absence(vessel=change.vessel or "", start=start, end=end)))


def _roads(case: Case, change: Change) -> Case:
    """A new road has the zone's rates, or where the zone has none its last road's. The last roads go first."""
    zones, road_rates_t, more = dict(case.zones), dict(case.road_rates_t), change.roads or 0
    for zone in (zone for zone in case.zones.values() if change.zone in (None, zone.name)):
        names = (name for n in count(len(zone.roads) + 1) if (name := str(n)) not in zone.roads)
        added = tuple(islice(names, max(0, more)))
        zones[zone.name] = replace(zone, roads=(zone.roads + added)[: max(1, len(zone.roads) + more)])
        for (name, road, kind), rates in case.road_rates_t.items():
            if (name, road) == (zone.name, zone.roads[-1]) and (name, kind) not in case.rates_t:
                road_rates_t |= {(name, new, kind): rates for new in added}
    for pin in case.pins:
        if pin.road not in zones[pin.zone].roads:
            raise UsageError(
                msg("It takes away road {road} of {zone}, which has a pinned stay.", road=pin.road, zone=pin.zone)
            )
    return replace(case, zones=zones, road_rates_t=road_rates_t)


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
