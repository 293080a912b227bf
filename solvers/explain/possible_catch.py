"""Bound what a quota's vessels could catch, each fishing alone at the best factor, with some of their limits lifted."""

import math
from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...model.case import Case
from ...model.plan import Plan
from ...model.problem import Flags, Grid, Problem
from ...model.result import Cause
from ...model.rules.replay import QuotaUse
from ...model.stint_clash import stint_clash
from ..encoding import Encoding
from ..years.best import YearFinder
from ..years.upper_bound import most_gain

_NAMELESS = ""
"""A vessel that is taken out of its case has this name, so that vessels alike give equal cases and share an answer."""


class PossibleCatch:
    """Gives the bounds for one case and its plan, and remembers each vessel's, since many are asked for again."""

    def __init__(self, case: Case, plan: Plan) -> None:
        self._case = case
        self._plan = plan
        self.without_traffic = replace(case, traffic=())
        self.without_traffic_or_pins = replace(case, pins=(), traffic=())
        self._encodings: dict[Hashable, Encoding] = {}
        self._rest_of_year_t: dict[Hashable, float] = {}
        self._whole_year_t: dict[Hashable, float] = {}

    def from_today_t(self, variant: Case, use: QuotaUse, fleet: list[str], *, keep_other_stints: bool = False) -> float:
        """Add up what has been caught of the quota, and the most that each vessel can still catch of it.

        ``variant`` is the case, ``without_traffic`` or ``without_traffic_or_pins``. With ``keep_other_stints``, each
        vessel keeps the days that the plan gives it in other fisheries.
        """
        encoding = self._encoding(variant)
        problem = encoding.problem
        fishery = encoding.fisheries.index(use.fishery)
        total_t = float(encoding.caught_t[encoding.quotas.index((use.enterprise, use.fishery))])
        for name in fleet:
            vessel = encoding.vessels.index(name)
            kept_days = _days_elsewhere(problem, self._grid[vessel], fishery) if keep_other_stints else None
            key = (_variant_key(variant), vessel, fishery, kept_days is not None)
            if key not in self._rest_of_year_t:
                self._rest_of_year_t[key] = _most_t(problem, vessel, fishery, kept_days)
            total_t += self._rest_of_year_t[key]
        return total_t

    def whole_year_t(self, vessel: str, fishery: str, lifted: tuple[Cause, ...]) -> float:
        """Bound what the vessel could catch in a whole year, free of traffic, pins and the ``lifted`` limits."""
        case = _vessel_alone(self.without_traffic_or_pins, vessel, fishery, lifted)
        vessel_days = tuple((case.vessel_days or {}).items())
        key = (case.vessels[_NAMELESS], case.type_of(_NAMELESS), fishery, vessel_days, case.absences, case.closures)
        if key not in self._whole_year_t:
            self._whole_year_t[key] = _most_t(Encoding(case).problem, 0, list(case.fisheries).index(fishery))
        return self._whole_year_t[key]

    def _encoding(self, variant: Case) -> Encoding:
        key = _variant_key(variant)
        if key not in self._encodings:
            self._encodings[key] = Encoding(variant, earlier=self._plan if self._plan.frozen_before else None)
        return self._encodings[key]

    @cached_property
    def _grid(self) -> Grid:
        return self._encoding(self._case).grid(self._plan)


def _variant_key(variant: Case) -> Hashable:
    """Tell the variants of a case apart. Where it has no traffic or no pins, some are the same and share a key."""
    return len(variant.pins), len(variant.traffic)


def _days_elsewhere(problem: Problem, row: Grid, fishery: int) -> Flags | None:
    """[road, day] where the row is in other fisheries, or None if it never is."""
    is_there = row == np.arange(problem.road_count)[:, None]
    elsewhere = is_there & (problem.road_fishery != fishery)[:, None]
    return elsewhere if elsewhere.any() else None


def _most_t(problem: Problem, vessel: int, fishery: int, kept_days: Flags | None = None) -> float:
    """Bound the vessel's catch in the fishery at each day's best factor, while it keeps to ``kept_days[road, day]``."""
    is_in_fishery = (problem.road_fishery == fishery)[:, None]
    open_ = problem.open[vessel]
    pinned = problem.pinned[vessel]
    if kept_days is not None:
        is_taken = kept_days.any(axis=0)
        open_ = open_ & (kept_days | (is_in_fishery & ~is_taken))
        pinned = pinned | is_taken
    haul_t = np.where(is_in_fishery, problem.best_day_haul_t(vessel), 0.0)
    return max(0.0, most_gain(YearFinder(problem, vessel, open_), haul_t, fishery, pinned))


def _vessel_alone(case: Case, name: str, fishery: str, lifted: tuple[Cause, ...]) -> Case:
    """Give a case with this vessel alone, nameless and without the ``lifted`` limits."""
    vessel = replace(case.vessels[name], name=_NAMELESS, enterprise=_NAMELESS)
    if Cause.REPAIR in lifted:
        vessel = replace(vessel, repair_days=0)
    vessel_type = case.type_of(name)
    if Cause.SHORTEST_STINT in lifted and stint_clash(case, name):
        vessel_type = replace(vessel_type, min_stint_days=1)
    if Cause.VOYAGES in lifted and case.flexible_voyages:
        voyages_to_fill_the_year = math.ceil(case.year_days / vessel_type.endurance_days)
        vessel_type = replace(vessel_type, max_voyages=max(vessel_type.max_voyages, voyages_to_fill_the_year))
    if Cause.ENDURANCE in lifted:
        vessel_type = replace(vessel_type, endurance_days=case.year_days)
    # A flexible voyage may have to reach the fishery by way of another.
    fisheries = list(case.fisheries) if case.flexible_voyages else [fishery]
    vessel_days = {(_NAMELESS, visited): case.day_limit(name, visited) for visited in fisheries}
    if Cause.VESSEL_DAYS in lifted:
        vessel_days[_NAMELESS, fishery] = None
    absences = tuple(replace(absence, vessel=_NAMELESS) for absence in case.absences if absence.vessel == name)
    closures = tuple(replace(closure, vessel=None) for closure in case.closures_for(name))
    return replace(
        case,
        types={vessel_type.name: vessel_type},
        vessels={_NAMELESS: vessel},
        quotas_t={},
        vessel_days=vessel_days,
        absences=() if Cause.UNAVAILABLE in lifted else absences,
        closures=() if Cause.CLOSURES in lifted else closures,
    )
