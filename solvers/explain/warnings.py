"""Find what is odd about a case without being wrong. The rest of the case can still be planned."""

from collections.abc import Iterator

from ...language import Message, days_text, msg
from ...model.case import Case, Vessel
from ...model.stint_clash import stint_clash
from ..encoding import Encoding


def warnings_for(case: Case) -> list[Message]:
    """Warn of vessels that cannot fish where they are sent, and of quotas that nobody can fish."""
    encoding = Encoding(case)
    warnings: list[Message] = []
    fishable_quotas: set[tuple[str, str]] = set()
    for vessel, fisheries in zip(case.vessels.values(), encoding.problem.fisheries_of, strict=True):
        if clash := stint_clash(case, vessel.name):
            warnings.append(clash.message)
            continue
        reachable = [encoding.fisheries[fishery] for fishery in fisheries]
        warnings.extend(_vessel_warnings(case, vessel, reachable))
        fishable_quotas.update((vessel.enterprise, fishery) for fishery in reachable)
    for (enterprise, fishery), tonnes in case.quotas_t.items():
        if tonnes and (enterprise, fishery) not in fishable_quotas:
            warnings.append(
                msg(
                    "No vessel of {enterprise} can fish its quota of {tonnes:,.1f} t in {zone}.",
                    enterprise=enterprise,
                    zone=fishery,
                    tonnes=tonnes,
                )
            )
    return warnings


def _vessel_warnings(case: Case, vessel: Vessel, reachable: list[str]) -> Iterator[Message]:
    """Give the warnings about one vessel, which can have a stint in the ``reachable`` fisheries only."""
    sent_to = [fishery for fishery in case.fisheries if case.day_limit(vessel.name, fishery) != 0]
    if not sent_to:
        yield msg("{vessel} will not sail: it has no vessel-days or quota in any fishery.", vessel=vessel.name)
    for fishery in sent_to:
        if fishery not in reachable:
            if _is_meant_for(case, vessel, fishery):
                why = _why_unreachable(case, vessel, fishery)
                yield msg("{vessel} cannot fish in {zone}: {why}.", vessel=vessel.name, zone=fishery, why=why)
        elif not case.cap_t(vessel.enterprise, fishery):
            yield msg(
                "{vessel} has vessel-days in {zone}, where {enterprise} has no quota.",
                vessel=vessel.name,
                zone=fishery,
                enterprise=vessel.enterprise,
            )


def _has_rates(case: Case, vessel: Vessel, fishery: str) -> bool:
    return any(case.best_rate_t(fishery, vessel.type, month) for month in range(1, 13))


def _is_meant_for(case: Case, vessel: Vessel, fishery: str) -> bool:
    """Say whether the case seems to want the vessel in the fishery.

    A type has no rates for the other species that it does not fish, and that is nothing odd.
    """
    return _has_rates(case, vessel, fishery) or case.vessel_days is not None or not case.other_fisheries


def _why_unreachable(case: Case, vessel: Vessel, fishery: str) -> Message:
    """Give the first reason found why the vessel can have no stint in the fishery."""
    vessel_type = case.type_of(vessel.name)
    transit_days = case.transit(vessel.name, case.fisheries[fishery].zone)
    limit_days = case.day_limit(vessel.name, fishery)
    if transit_days is None:
        return msg("Transit has no row from {port}", port=vessel.home_port)
    if not _has_rates(case, vessel, fishery):
        return msg("there is no catch rate for {type}", type=vessel_type.name)
    stint_days = case.shortest_stint_days(vessel.name)
    if limit_days is not None and limit_days < stint_days:
        return msg(
            "its vessel-days ({limit}) are under the shortest stint ({least})", limit=limit_days, least=stint_days
        )
    if vessel_type.endurance_days < 2 * transit_days + stint_days:
        return msg(
            "its endurance ({endurance}) does not cover the transits ({transits}) and the shortest stint ({least})",
            endurance=days_text(vessel_type.endurance_days),
            transits=days_text(2 * transit_days),
            least=days_text(stint_days),
        )
    return msg("its year has no room for a stint on the open days")
