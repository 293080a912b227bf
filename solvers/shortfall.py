"""Why a quota stays under target: its limits are lifted one after another, and each is charged with what that adds."""

from dataclasses import replace

import numpy as np

from ..model.case import Case
from ..model.replay import TOLERANCE_T, Replay
from ..model.result import Cause, Shortfall
from .encoding import Encoding
from .sweep import Sweep

_LIFTED_IN_ORDER = (Cause.CROWDING, Cause.OTHER_ZONE, Cause.VESSEL_DAYS, Cause.REPAIR, Cause.ENDURANCE)


def _lifted(case: Case, vessel: str, zone: str, lifted: tuple[Cause, ...]) -> Case:
    """The vessel alone in the zone, without the limits named."""
    own, kind = case.vessels[vessel], case.type_of(vessel)
    return replace(
        case,
        zones={zone: case.zones[zone]},
        types={kind.name: replace(kind, endurance_days=case.year_days) if Cause.ENDURANCE in lifted else kind},
        vessels={vessel: replace(own, repair_days=0) if Cause.REPAIR in lifted else own},
        quotas_t={},
        vessel_days={(vessel, zone): None if Cause.VESSEL_DAYS in lifted else case.day_limit(vessel, zone)},
    )


class _Alone:
    """The most that a vessel can catch in a zone with the best crowding factor on every day."""

    def __init__(self, case: Case) -> None:
        self._case = case
        self._known: dict[object, float] = {}

    def catch_t(self, vessel: str, zone: str, lifted: tuple[Cause, ...], voyages: int) -> float:
        case = _lifted(self._case, vessel, zone, lifted)
        alike = (
            replace(case.vessels[vessel], name="", enterprise=""),
            case.type_of(vessel),
            case.day_limit(vessel, zone),
        )
        key = (*alike, zone, voyages)
        if key not in self._known:
            problem = Encoding(case).problem
            patterns = tuple(pattern for pattern in problem.patterns[0] if len(pattern.slots) <= voyages)
            gain = problem.rate_t[0][:, problem.month_of] * problem.factors.max()
            best_t, _stints = Sweep(replace(problem, patterns=(patterns,)), 0, gain).best()
            self._known[key] = float(np.maximum(best_t, 0.0))
        return self._known[key]


def shortfalls(case: Case, replay: Replay) -> tuple[Shortfall, ...]:
    alone = _Alone(case)
    fished = {(day.vessel, day.zone) for day in replay.days}
    found = []
    for use in replay.quotas:
        if use.catch_t >= case.target_low * use.quota_t - TOLERANCE_T:
            continue
        cap_t, zone = case.cap_t(use.enterprise, use.zone), use.zone
        fleet = [
            vessel.name
            for vessel in case.vessels.values()
            if vessel.enterprise == use.enterprise and case.day_limit(vessel.name, zone) != 0
            if case.transit(vessel.name, zone) is not None
        ]
        causes_t, reached_t = {}, use.catch_t
        for i, cause in enumerate(_LIFTED_IN_ORDER):
            if reached_t >= cap_t:
                break
            possible_t = 0.0
            for vessel in fleet:
                elsewhere = sum((vessel, other) in fished for other in case.zones if other != zone)
                voyages = 2 - elsewhere if cause == Cause.CROWDING else 2
                possible_t += alone.catch_t(vessel, zone, _LIFTED_IN_ORDER[: i + 1], voyages)
            causes_t[cause] = float(np.clip(possible_t, reached_t, cap_t)) - reached_t
            reached_t += causes_t[cause]
        causes_t[Cause.SEASON if fleet else Cause.NO_VESSEL] = cap_t - reached_t
        causes_t = {cause: tonnes for cause, tonnes in causes_t.items() if tonnes > 1e-9}
        found.append(Shortfall(use.enterprise, zone, cap_t - use.catch_t, causes_t))
    return tuple(found)
