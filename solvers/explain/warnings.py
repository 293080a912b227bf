"""What is odd about a case without being wrong. The rest of it can still be planned."""

from ...language import Message, msg
from ...model.case import Case
from ..encoding import Encoding


def _why_not(case: Case, vessel: str, fishery: str) -> Message:
    own, kind = case.vessels[vessel], case.type_of(vessel)
    transit, limit = case.transit(vessel, case.fisheries[fishery].zone), case.day_limit(vessel, fishery)
    if transit is None:
        return msg("Transit has no row from {port}", port=own.home_port)
    if not any(case.best_rate_t(fishery, kind.name, month) for month in range(1, 13)):
        return msg("there is no catch rate for {type}", type=kind.name)
    if limit is not None and limit < case.min_stint_days:
        return msg(
            "its vessel-days ({limit}) are under the shortest stint ({least})", limit=limit, least=case.min_stint_days
        )
    if kind.endurance_days < 2 * transit + case.min_stint_days:
        return msg("its endurance does not cover the transit and the shortest stint")
    return msg("its year has no room for a stint on the open days")


def _is_meant_for(case: Case, vessel: str, fishery: str) -> bool:
    """A type has no rates for the other species that it does not fish, and that is nothing odd."""
    has_rates = any(case.best_rate_t(fishery, case.vessels[vessel].type, month) for month in range(1, 13))
    return has_rates or case.vessel_days is not None or not case.other_fisheries


def warnings_for(case: Case) -> list[Message]:
    """Vessels that cannot sail, and quotas that nobody can fish."""
    encoding = Encoding(case)
    found, fished = [], set()
    for vessel, fisheries in zip(case.vessels.values(), encoding.problem.fisheries_of, strict=True):
        reachable = [encoding.fisheries[fishery] for fishery in fisheries]
        fished |= {(vessel.enterprise, fishery) for fishery in reachable}
        sent_to = [fishery for fishery in case.fisheries if case.day_limit(vessel.name, fishery) != 0]
        if not sent_to:
            found.append(
                msg("{vessel} will not sail: it has no vessel-days or quota in any fishery.", vessel=vessel.name)
            )
        for fishery in sent_to:
            if fishery not in reachable and not _is_meant_for(case, vessel.name, fishery):
                continue
            if fishery not in reachable:
                why = _why_not(case, vessel.name, fishery)
                found.append(msg("{vessel} cannot fish in {zone}: {why}.", vessel=vessel.name, zone=fishery, why=why))
            elif not case.cap_t(vessel.enterprise, fishery):
                found.append(
                    msg(
                        "{vessel} has vessel-days in {zone}, where {enterprise} has no quota.",
                        vessel=vessel.name,
                        zone=fishery,
                        enterprise=vessel.enterprise,
                    )
                )
    for (enterprise, fishery), tonnes in case.quotas_t.items():
        if tonnes and (enterprise, fishery) not in fished:
            found.append(
                msg(
                    "No vessel of {enterprise} can fish its quota of {tonnes:,.1f} t in {zone}.",
                    enterprise=enterprise,
                    zone=fishery,
                    tonnes=tonnes,
                )
            )
    return found
