"""Why a quota stays short: its limits are lifted one after another, and each is charged with what that adds."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ...model.case import Case
from ...model.problem import AWAY, Flags, Problem
from ...model.result import Cause, Result, Shortfall
from ...model.rules.replay import TOLERANCE_T, QuotaUse
from ..encoding import Encoding
from ..years.best import YearFinder
from ..years.within import most_gain

_LIFTED_IN_ORDER = (Cause.PAST, Cause.UNAVAILABLE, Cause.CLOSURES, Cause.VESSEL_DAYS, Cause.REPAIR, Cause.ENDURANCE)
"""After crowding and the other fisheries."""


def _lifted(case: Case, vessel: str, fishery: str, lifted: tuple[Cause, ...]) -> Case:
    """The vessel alone and without its name, so that vessels alike give equal cases."""
    own, kind = replace(case.vessels[vessel], name="", enterprise=""), case.type_of(vessel)
    absences = (replace(absence, vessel="") for absence in case.absences if absence.vessel == vessel)
    # A flexible voyage may have to reach the fishery by way of another.
    limits = {("", name): case.day_limit(vessel, name) for name in case.fisheries if case.flexible_voyages}
    return replace(
        case,
        types={kind.name: replace(kind, endurance_days=case.year_days) if Cause.ENDURANCE in lifted else kind},
        vessels={"": replace(own, repair_days=0) if Cause.REPAIR in lifted else own},
        quotas_t={},
        vessel_days=limits | {("", fishery): None if Cause.VESSEL_DAYS in lifted else case.day_limit(vessel, fishery)},
        absences=() if Cause.UNAVAILABLE in lifted else tuple(absences),
        closures=() if Cause.CLOSURES in lifted else case.closures,
    )


def _most_t(problem: Problem, vessel: int, fishery: int, elsewhere: Flags | None = None) -> float:
    """What it can catch there at the best factor on every day, while it keeps to ``elsewhere[road, day]``."""
    there, open_, pinned = (problem.road_fishery == fishery)[:, None], problem.open[vessel], None
    if elsewhere is not None:
        pinned = elsewhere.any(axis=0) | problem.pinned[vessel]
        open_ = open_ & (elsewhere | (there & ~elsewhere.any(axis=0)))
    gain = problem.best_day_t(vessel) * there
    return max(0.0, most_gain(YearFinder(problem, vessel, open_), gain, fishery, pinned))


class _Explainer:
    def __init__(self, case: Case, result: Result) -> None:
        self._case, self._result = replace(case, pins=(), traffic=()), result
        self._known: dict[object, float] = {}

    @cached_property
    def _encoding(self) -> Encoding:
        """What the plan had to work with, but for pins and others' vessels."""
        plan = self._result.plan
        return Encoding(self._case, earlier=plan if plan.frozen_before else None)

    def _as_planned_t(self, use: QuotaUse, fleet: list[str], *, keep_others: bool) -> float:
        """What has been caught, and the most that each vessel can still catch there alone."""
        encoding, problem, key = self._encoding, self._encoding.problem, (use.enterprise, use.fishery)
        grid, fishery = encoding.grid(self._result.plan), encoding.fisheries.index(use.fishery)
        grid[problem.fishery_of(grid) == fishery] = AWAY
        total_t = sum(past.catch_t for past in encoding.so_far.quotas if (past.enterprise, past.fishery) == key)
        for v in map(encoding.vessels.index, fleet):
            total_t += _most_t(
                problem, v, fishery, grid[v] == np.arange(problem.roads)[:, None] if keep_others else None
            )
        return total_t

    def _alone_t(self, vessel: str, fishery: str, lifted: tuple[Cause, ...]) -> float:
        case = _lifted(self._case, vessel, fishery, lifted)
        key = (
            case.vessels[""],
            case.type_of(""),
            fishery,
            *(case.vessel_days or {}).items(),
            case.absences,
            case.closures,
        )
        if key not in self._known:
            self._known[key] = _most_t(Encoding(case).problem, 0, list(case.fisheries).index(fishery))
        return self._known[key]

    def _possible_t(self, use: QuotaUse, fleet: list[str], cause: Cause) -> float:
        """With this limit lifted, and all that come before it."""
        if cause not in _LIFTED_IN_ORDER:
            return self._as_planned_t(use, fleet, keep_others=cause != Cause.OTHER_ZONE)
        lifted = _LIFTED_IN_ORDER[: _LIFTED_IN_ORDER.index(cause) + 1]
        return sum(self._alone_t(vessel, use.fishery, lifted) for vessel in fleet)

    def shortfall(self, use: QuotaUse, wanted_t: float, *, pays: bool) -> Shortfall:
        """``pays``: every tonne was wanted, whatever it cost."""
        case, fishery = self._case, use.fishery
        fleet = [
            name
            for name, vessel in case.vessels.items()
            if vessel.enterprise == use.enterprise
            and case.day_limit(name, fishery) != 0
            and (case.flexible_voyages or case.transit(name, use.zone) is not None)
        ]
        first = Cause.COST if not pays else Cause.CROWDING if case.fisheries[fishery].roads else Cause.UNPROVEN
        most_t = max(use.catch_t, min(wanted_t, case.cap_t(use.enterprise, fishery)))
        causes_t, reached_t = {}, use.catch_t
        for cause in (first, Cause.OTHER_ZONE, *_LIFTED_IN_ORDER):
            if reached_t < most_t and (cause != Cause.PAST or self._result.plan.frozen_before):
                causes_t[cause] = float(np.clip(self._possible_t(use, fleet, cause), reached_t, most_t)) - reached_t
                reached_t += causes_t[cause]
        causes_t |= {Cause.SEASON if fleet else Cause.NO_VESSEL: most_t - reached_t, Cause.TARGET: wanted_t - most_t}
        causes_t = {cause: tonnes for cause, tonnes in causes_t.items() if tonnes > 1e-6}
        return Shortfall(use.enterprise, use.zone, wanted_t - use.catch_t, causes_t, use.species)


def explained(case: Case, result: Result) -> Result:
    """With the causes for each quota under target and each floor that is not met."""
    explainer, shortfalls, unmet_floors = _Explainer(case, result), [], []
    for use in result.replay.quotas:
        if use.catch_t < case.target_low * use.quota_t - TOLERANCE_T:
            shortfalls.append(
                explainer.shortfall(use, case.cap_t(use.enterprise, use.fishery), pays=not result.for_profit)
            )
        if use.catch_t < (floor_t := case.floor_t(use.enterprise, use.fishery)) - 10 * TOLERANCE_T:
            unmet_floors.append(explainer.shortfall(use, floor_t, pays=True))  # floors come before costs
    return replace(result, shortfalls=tuple(shortfalls), unmet_floors=tuple(unmet_floors))
