"""Why a quota stays short: its limits are lifted one after another, and each is charged with what that adds."""

from dataclasses import replace

import numpy as np

from ...model.case import Case
from ...model.result import Cause, Result, Shortfall
from ...model.rules.replay import TOLERANCE_T, QuotaUse
from ..encoding import Encoding
from ..years.best import Sweep

_LIFTED_IN_ORDER = (
    Cause.CROWDING,
    Cause.OTHER_ZONE,
    Cause.UNAVAILABLE,
    Cause.CLOSURES,
    Cause.VESSEL_DAYS,
    Cause.REPAIR,
    Cause.ENDURANCE,
)


def _lifted(case: Case, vessel: str, zone: str, lifted: tuple[Cause, ...]) -> Case:
    """The vessel alone in the zone and without its name, so that vessels alike give equal cases."""
    own, kind = replace(case.vessels[vessel], name="", enterprise=""), case.type_of(vessel)
    absences = (replace(absence, vessel="") for absence in case.absences if absence.vessel == vessel)
    return replace(
        case,
        zones={zone: case.zones[zone]},
        types={kind.name: replace(kind, endurance_days=case.year_days) if Cause.ENDURANCE in lifted else kind},
        vessels={"": replace(own, repair_days=0) if Cause.REPAIR in lifted else own},
        quotas_t={},
        vessel_days={("", zone): None if Cause.VESSEL_DAYS in lifted else case.day_limit(vessel, zone)},
        absences=() if Cause.UNAVAILABLE in lifted else tuple(absences),
        closures=() if Cause.CLOSURES in lifted else case.closures,
        pins=(),
    )


class _Explainer:
    def __init__(self, case: Case, result: Result) -> None:
        self._case = case
        self._fished = {(day.vessel, day.zone) for day in result.replay.days}
        self._known: dict[object, float] = {}
        self._rest = Encoding(replace(case, pins=()), earlier=result.plan) if result.plan.frozen_before else None

    def _with_the_past_t(self, rest: Encoding, use: QuotaUse, fleet: list[str]) -> float:
        """What has been caught, and the most that each vessel can still catch there alone."""
        problem, in_zone = rest.problem, np.array(rest.zones) == use.zone
        total_t = sum(
            past.catch_t for past in rest.so_far.quotas if (past.enterprise, past.zone) == (use.enterprise, use.zone)
        )
        for v in map(rest.vessels.index, fleet):
            gain = problem.rate_t[v][:, problem.month_of] * problem.factors.max() * in_zone[problem.road_zone, None]
            total_t += max(0.0, Sweep(problem, v, gain).best()[0])
        return total_t

    def _alone_t(self, vessel: str, zone: str, lifted: tuple[Cause, ...]) -> float:
        """The most that a vessel can catch in the zone with the best crowding factor on every day."""
        case = _lifted(self._case, vessel, zone, lifted)
        elsewhere = sum((vessel, other) in self._fished for other in self._case.zones if other != zone)
        voyages = 2 if Cause.OTHER_ZONE in lifted else 2 - elsewhere
        key = case.vessels[""], case.type_of(""), zone, case.day_limit("", zone), case.absences, case.closures, voyages
        if key not in self._known:
            problem = Encoding(case).problem
            patterns = tuple(pattern for pattern in problem.patterns[0] if len(pattern.slots) <= voyages)
            gain = problem.rate_t[0][:, problem.month_of] * problem.factors.max()
            self._known[key] = Sweep(replace(problem, patterns=(patterns,)), 0, gain).best()[0]
        return self._known[key]

    def shortfall(self, use: QuotaUse, wanted_t: float, first_cause: Cause) -> Shortfall:
        case, zone = self._case, use.zone
        fleet = [
            name
            for name, vessel in case.vessels.items()
            if vessel.enterprise == use.enterprise
            and case.day_limit(name, zone) != 0
            and case.transit(name, zone) is not None
        ]
        most_t = max(use.catch_t, min(wanted_t, case.cap_t(use.enterprise, zone)))
        causes_t, reached_t = {}, use.catch_t
        if self._rest:
            reached_t = float(np.clip(self._with_the_past_t(self._rest, use, fleet), reached_t, most_t))
            causes_t[first_cause], first_cause = reached_t - use.catch_t, Cause.PAST
        for i, cause in enumerate(_LIFTED_IN_ORDER):
            if reached_t < most_t:
                possible_t = sum(self._alone_t(vessel, zone, _LIFTED_IN_ORDER[: i + 1]) for vessel in fleet)
                added_t = float(np.clip(possible_t, reached_t, most_t)) - reached_t
                causes_t[cause if i else first_cause] = added_t
                reached_t += added_t
        causes_t |= {Cause.SEASON if fleet else Cause.NO_VESSEL: most_t - reached_t, Cause.TARGET: wanted_t - most_t}
        return Shortfall(use.enterprise, zone, wanted_t - use.catch_t, {c: t for c, t in causes_t.items() if t > 1e-9})


def explained(case: Case, result: Result) -> Result:
    """With the causes for each quota under target and each floor that is not met."""
    explainer, shortfalls, unmet_floors = _Explainer(case, result), [], []
    for use in result.replay.quotas:
        if use.catch_t < case.target_low * use.quota_t - TOLERANCE_T:
            shortfalls.append(
                explainer.shortfall(
                    use, case.cap_t(use.enterprise, use.zone), Cause.COST if result.for_profit else Cause.CROWDING
                )
            )
        if use.catch_t < (floor_t := case.floor_t(use.enterprise, use.zone)) - 10 * TOLERANCE_T:
            unmet_floors.append(explainer.shortfall(use, floor_t, Cause.CROWDING))  # floors come before costs
    return replace(result, shortfalls=tuple(shortfalls), unmet_floors=tuple(unmet_floors))
