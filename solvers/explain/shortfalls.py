"""Say why a quota stays short.

Tonnes that a better plan might take get no cause, and are called unproven. For the rest, limits are lifted one after
another, and each is charged with what the enterprise's vessels could then add, until the target is reached.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...model.case import Case
from ...model.result import Cause, Result, Shortfall
from ...model.rules.replay import TOLERANCE_T, QuotaUse
from ..encoding import Encoding
from ..runtime.workers import Report
from .possible_catch import PossibleCatch
from .unpaid import cost_of_taking, no_idle_day_pays

_LIFTED_LAST = (
    Cause.PAST,
    Cause.UNAVAILABLE,
    Cause.CLOSURES,
    Cause.VESSEL_DAYS,
    Cause.REPAIR,
    Cause.SHORTEST_STINT,
    Cause.VOYAGES,
    Cause.ENDURANCE,
)
"""These are lifted in this order, after crowding, the other fisheries and pins."""
_MOST_COSTED = 3
"""It takes a plan and a replay to say what an unpaid quota would cost, so only the largest few get that."""


def explained(case: Case, result: Result) -> Result:
    """Give the result with the causes for each quota under its target and each floor that is not met."""
    explainer = _Explainer(case, result)
    shortfalls = []
    unmet_floors = []
    for use in result.replay.quotas:
        if use.catch_t < case.target_low * use.quota_t - TOLERANCE_T:
            cap_t = case.cap_t(use.enterprise, use.fishery)
            shortfalls.append(explainer.shortfall(use, cap_t, at_any_cost=not result.for_profit))
        floor_t = case.floor_t(use.enterprise, use.fishery)
        if use.catch_t < floor_t - 10 * TOLERANCE_T:
            unmet_floors.append(explainer.shortfall(use, floor_t, at_any_cost=True))  # floors come before costs
    return replace(result, shortfalls=explainer.with_costs(shortfalls), unmet_floors=tuple(unmet_floors))


def causes_of(case: Case, result: Result, *, report: Report) -> Result:
    """Run ``explained`` as a step for a worker."""
    return explained(case, result)


class _Explainer:
    """Splits the shortfalls of one result among their causes."""

    def __init__(self, case: Case, result: Result) -> None:
        self._case = case
        self._result = result
        self._possible = PossibleCatch(case, result.plan)

    @cached_property
    def _for_profit(self) -> Encoding:
        plan = self._result.plan
        return Encoding(self._case, profit=True, earlier=plan if plan.frozen_before else None)

    def shortfall(self, use: QuotaUse, wanted_t: float, *, at_any_cost: bool) -> Shortfall:
        """Explain why the catch is under ``wanted_t``. With ``at_any_cost`` every tonne was wanted, paying or not."""
        fleet = self._fleet_for(use)
        allowed_t = max(use.catch_t, min(wanted_t, self._case.cap_t(use.enterprise, use.fishery)))
        causes_t: dict[Cause, float] = {}
        reached_t = use.catch_t
        for cause, possible_t in self._catch_as_limits_are_lifted(use, fleet, at_any_cost=at_any_cost):
            added_t = float(np.clip(possible_t, reached_t, allowed_t)) - reached_t
            causes_t[cause] = causes_t.get(cause, 0.0) + added_t
            reached_t += added_t
            if reached_t >= allowed_t - 1e-9:
                break
        last_cause = Cause.SEASON if fleet else Cause.NO_VESSEL
        causes_t[last_cause] = allowed_t - reached_t
        causes_t[Cause.TARGET] = wanted_t - allowed_t
        causes_t = {cause: tonnes for cause, tonnes in causes_t.items() if tonnes > 1e-6}
        return Shortfall(use.enterprise, use.zone, wanted_t - use.catch_t, causes_t, use.species)

    def with_costs(self, shortfalls: list[Shortfall]) -> tuple[Shortfall, ...]:
        """Add what it would cost to take the quotas that a plan for profit leaves, though it could fish them."""

        def left_t(shortfall: Shortfall) -> float:
            return shortfall.causes_t.get(Cause.COST, 0.0) + shortfall.causes_t.get(Cause.UNPROVEN, 0.0)

        unpaid = [shortfall for shortfall in shortfalls if left_t(shortfall) >= 1]
        if not unpaid or not self._result.for_profit:
            return tuple(shortfalls)
        uses = {(use.enterprise, use.fishery): use for use in self._result.replay.quotas}
        costed = list(shortfalls)
        for shortfall in sorted(unpaid, key=left_t, reverse=True)[:_MOST_COSTED]:
            use = uses[shortfall.enterprise, shortfall.fishery]
            cost = cost_of_taking(self._for_profit, self._result, use, self._fleet_for(use))
            costed[shortfalls.index(shortfall)] = replace(shortfall, unpaid=cost)
        return tuple(costed)

    def _fleet_for(self, use: QuotaUse) -> list[str]:
        """List the enterprise's vessels that may be sent to the quota's fishery."""
        case = self._case
        return [
            name
            for name, vessel in case.vessels.items()
            if vessel.enterprise == use.enterprise
            and case.day_limit(name, use.fishery) != 0
            and (case.flexible_voyages or case.transit(name, use.zone) is not None)
        ]

    def _catch_as_limits_are_lifted(
        self, use: QuotaUse, fleet: list[str], *, at_any_cost: bool
    ) -> Iterator[tuple[Cause, float]]:
        """Give each cause, with the most that could be caught without it and all those before it.

        Each figure is worked out only when it is asked for, since the first few often explain the whole shortfall.
        """
        case = self._case
        possible = self._possible
        each_alone_t = possible.from_today_t(case, use, fleet)
        proven_reach_t = self._result.reach_t.get((use.enterprise, use.fishery), math.inf)
        if (
            not at_any_cost
            and each_alone_t > use.catch_t
            and no_idle_day_pays(self._for_profit, self._result, use, fleet)
        ):
            yield Cause.COST, possible.from_today_t(case, use, fleet, keep_other_stints=True)
        yield Cause.UNPROVEN, min(proven_reach_t, each_alone_t)
        if not at_any_cost:
            yield Cause.COST, possible.from_today_t(case, use, fleet, keep_other_stints=True)
        elif self._fleet_may_crowd(use.fishery):
            yield Cause.CROWDING, possible.from_today_t(case, use, fleet, keep_other_stints=True)
        yield Cause.OTHER_ZONE, each_alone_t
        yield Cause.CROWDING, possible.from_today_t(possible.without_traffic, use, fleet)
        yield Cause.PINS, possible.from_today_t(possible.without_traffic_or_pins, use, fleet)
        for count, cause in enumerate(_LIFTED_LAST, start=1):
            if cause == Cause.PAST and not self._result.plan.frozen_before:
                continue
            yield cause, sum(possible.whole_year_t(vessel, use.fishery, _LIFTED_LAST[:count]) for vessel in fleet)

    def _fleet_may_crowd(self, fishery: str) -> bool:
        """Say whether the fishery has roads, and more than one vessel of the case may be sent there."""
        case = self._case
        vessels = [vessel for vessel in case.vessels if case.day_limit(vessel, fishery) != 0]
        return bool(case.fisheries[fishery].roads) and len(vessels) > 1
