"""Why a quota stays short. What a better plan might take has no cause; for the rest, limits are lifted in turn."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from ...model.case import Case
from ...model.problem import AWAY, Flags, Grid, Problem
from ...model.result import Cause, Result, Shortfall
from ...model.rules.replay import TOLERANCE_T, QuotaUse
from ..encoding import Encoding
from ..runtime.workers import Report
from ..years.best import YearFinder
from ..years.within import most_gain

_LIFTED_IN_ORDER = (Cause.PAST, Cause.UNAVAILABLE, Cause.CLOSURES, Cause.VESSEL_DAYS, Cause.REPAIR, Cause.ENDURANCE)
"""After crowding, the other fisheries and pins."""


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
    gain = problem.best_day_haul_t(vessel) * there
    return max(0.0, most_gain(YearFinder(problem, vessel, open_), gain, fishery, pinned))


class _Explainer:
    def __init__(self, case: Case, result: Result) -> None:
        self._case, self._result, self._bare = case, result, replace(case, pins=(), traffic=())
        self._known: dict[object, float] = {}
        self._encodings: dict[tuple[int, int], Encoding] = {}

    def _as_planned_t(self, case: Case, use: QuotaUse, fleet: list[str], *, keep_others: bool = False) -> float:
        """What has been caught, and the most that each vessel can still catch there without the rest of the fleet."""
        plan, kind, key = self._result.plan, (len(case.pins), len(case.traffic)), (use.enterprise, use.fishery)
        if kind not in self._encodings:
            self._encodings[kind] = Encoding(case, earlier=plan if plan.frozen_before else None)
        encoding = self._encodings[kind]
        problem, fishery = encoding.problem, encoding.fisheries.index(use.fishery)
        total_t = float(encoding.caught_t[encoding.quotas.index(key)])
        for v in map(encoding.vessels.index, fleet):
            row = self._grid[v] if keep_others else np.full(problem.day_count, AWAY)
            elsewhere = (row == np.arange(problem.road_count)[:, None]) & (problem.road_fishery != fishery)[:, None]
            known = kind, v, fishery, elsewhere.any()
            if known not in self._known:
                self._known[known] = _most_t(problem, v, fishery, elsewhere if elsewhere.any() else None)
            total_t += self._known[known]
        return total_t

    @cached_property
    def _grid(self) -> Grid:
        return next(iter(self._encodings.values())).grid(self._result.plan)

    def _alone_t(self, vessel: str, fishery: str, lifted: tuple[Cause, ...]) -> float:
        case = _lifted(self._bare, vessel, fishery, lifted)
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

    def _ladder(self, use: QuotaUse, fleet: list[str], *, pays: bool) -> Iterator[tuple[Cause, float]]:
        """Each cause, with the most that could be caught without it and all those before it."""
        case, result = self._case, self._result
        as_planned_t = partial(self._as_planned_t, use=use, fleet=fleet)
        yield Cause.UNPROVEN, min(result.reach_t.get((use.enterprise, use.fishery), math.inf), as_planned_t(case))
        if not pays or self._shares_roads(use.fishery):
            yield Cause.CROWDING if pays else Cause.COST, as_planned_t(case, keep_others=True)
        yield Cause.OTHER_ZONE, as_planned_t(case)
        yield Cause.CROWDING, as_planned_t(replace(case, traffic=()))
        yield Cause.PINS, as_planned_t(self._bare)
        for i, cause in enumerate(_LIFTED_IN_ORDER):
            if cause != Cause.PAST or result.plan.frozen_before:
                yield cause, sum(self._alone_t(vessel, use.fishery, _LIFTED_IN_ORDER[: i + 1]) for vessel in fleet)

    def _shares_roads(self, fishery: str) -> bool:
        able = sum(self._case.day_limit(vessel, fishery) != 0 for vessel in self._case.vessels)
        return bool(self._case.fisheries[fishery].roads) and able > 1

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
        most_t = max(use.catch_t, min(wanted_t, case.cap_t(use.enterprise, fishery)))
        causes_t: dict[Cause, float] = {}
        reached_t = use.catch_t
        for cause, possible_t in self._ladder(use, fleet, pays=pays):
            causes_t[cause] = causes_t.get(cause, 0.0) + (
                more_t := float(np.clip(possible_t, reached_t, most_t)) - reached_t
            )
            if (reached_t := reached_t + more_t) >= most_t - 1e-9:
                break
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


def causes_of(case: Case, result: Result, *, report: Report) -> Result:
    """The same as a step, for a worker."""
    return explained(case, result)
