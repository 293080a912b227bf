"""What is odd about a case without being wrong. The rest of it can still be planned."""

from ...language import Message, msg
from ...model.case import Case
from ..encoding import Encoding


def _why_not(case: Case, vessel: str, zone: str) -> Message:
    own, kind = case.vessels[vessel], case.type_of(vessel)
    transit, limit = case.transit(vessel, zone), case.day_limit(vessel, zone)
    if transit is None:
        return msg("Transit has no row from {port}", port=own.home_port)
    if not any(case.best_rate_t(zone, kind.name, month) for month in range(1, 13)):
        return msg("there is no catch rate for {type}", type=kind.name)
    if limit is not None and limit < case.min_stint_days:
        return msg(
            "its vessel-days ({limit}) are under the shortest stint ({least})", limit=limit, least=case.min_stint_days
        )
    if kind.endurance_days < 2 * transit + case.min_stint_days:
        return msg("its endurance does not cover the transit and the shortest stint")
    return msg("its year has no room for a stint on the open days")


def warnings_for(case: Case) -> list[Message]:
    """Vessels that cannot sail, and quotas that nobody can fish."""
    encoding = Encoding(case)
    found, fished = [], set()
    for vessel, zones in zip(case.vessels.values(), encoding.problem.zones_of, strict=True):
        reachable = [encoding.zones[zone] for zone in zones]
        fished |= {(vessel.enterprise, zone) for zone in reachable}
        sent_to = [zone for zone in case.zones if case.day_limit(vessel.name, zone) != 0]
        if not sent_to:
            found.append(msg("{vessel} will not sail: it has no vessel-days or quota in any zone.", vessel=vessel.name))
        for zone in sent_to:
            if zone not in reachable:
                why = _why_not(case, vessel.name, zone)
                found.append(msg("{vessel} cannot fish in {zone}: {why}.", vessel=vessel.name, zone=zone, why=why))
            elif not case.cap_t(vessel.enterprise, zone):
                found.append(
                    msg(
                        "{vessel} has vessel-days in {zone}, where {enterprise} has no quota.",
                        vessel=vessel.name,
                        zone=zone,
                        enterprise=vessel.enterprise,
                    )
                )
    for (enterprise, zone), tonnes in case.quotas_t.items():
        if tonnes and (enterprise, zone) not in fished:
            found.append(
                msg(
                    "No vessel of {enterprise} can fish its quota of {tonnes:,.1f} t in {zone}.",
                    enterprise=enterprise,
                    zone=zone,
                    tonnes=tonnes,
                )
            )
    return found
