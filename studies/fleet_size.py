"""The fewest vessels that keep a share of the best catch or margin, and what other sizes achieve."""

from dataclasses import replace
from datetime import date
from functools import reduce
from math import log2
from typing import NamedTuple

import numpy as np

from ..model.case import Case
from ..model.events import Absence
from ..model.plan import Plan
from ..model.problem import Goal
from ..model.result import Options, Result, Status
from ..model.rules.replay import TOLERANCE_T
from ..model.situation import Situation, options_for
from ..model.studies import FleetSize, FleetStudy
from ..solvers.solve import Draft, Planner, Proof, Request, Watcher, planning

_FIRST_PLAN_S = 4.0
_LEAST_FIRST_SHARE = 0.25
_MOST_FIRST_SHARE = 0.6
"""Every size is measured against the whole fleet's plan, so under a short limit that plan gets most of the time."""
_BISECTION_SHARE = 0.6
_CURVE_SHARE = 0.3
_CURVE_S_PER_VESSEL = 0.1
_CURVE_POINTS = 12
_REPLAY_S_PER_VESSEL = 0.05
"""It takes this long to replay the points of the curve."""
_RECHECKED = 4
"""Each time a vessel is sent home, the loss is worked out anew for this many of the likeliest."""


class _SizeBound(NamedTuple):
    """No fleet of this size reaches a higher value."""

    size: int
    value: float


def _thinned(draft: Draft, size: int, must_sail: set[str]) -> Draft:
    """Send home the vessels that are missed least, until that many are left."""

    def value_without(vessel: str) -> float:
        return draft.without(vessel).net_value

    least_missed_last = sorted((vessel for vessel in draft.sailing if vessel not in must_sail), key=value_without)
    while len(draft.sailing) > size:
        vessel = max(least_missed_last[-_RECHECKED:], key=value_without)
        least_missed_last.remove(vessel)
        draft = draft.without(vessel)
    return draft


class _Sizes:
    """Keeps the best plan known for each number of vessels, and the sizes that are proven too small."""

    def __init__(self, whole_fleet: Draft, share: float, must_sail: set[str]) -> None:
        self._drafts = {len(whole_fleet.sailing): whole_fleet}
        self._share = share
        self._must_sail = must_sail
        self._bounds: list[_SizeBound] = []
        self._value_of_none = reduce(
            lambda draft, vessel: draft.without(vessel), whole_fleet.sailing, whole_fleet
        ).value

    @property
    def best(self) -> Draft:
        """Give the best plan of any size, since a smaller fleet's plan is one of the whole fleet too."""
        return max(self._drafts.values(), key=lambda draft: draft.score)

    @property
    def wanted(self) -> float:
        """A fleet is enough if it reaches this value."""
        best = self.best.value
        return best - (1 - self._share) * abs(best) - TOLERANCE_T

    @property
    def enough(self) -> int:
        """Count the fewest vessels that are known to be enough."""
        wanted = self.wanted
        return min(size for size, draft in self._drafts.items() if draft.value >= wanted)

    @property
    def needed(self) -> int:
        """Count the vessels that are proven to be needed."""
        wanted = self.wanted
        too_small = [bound.size for bound in self._bounds if bound.value < wanted]
        if not self._must_sail and self._value_of_none < wanted:
            too_small.append(0)
        return max(len(self._must_sail), 1 + max(too_small, default=-1))

    def _note(self, draft: Draft) -> None:
        size = len(draft.sailing)
        if size not in self._drafts or draft.beats(self._drafts[size]):
            self._drafts[size] = draft

    def _request(self, size: int) -> Request:
        """Ask for at most that many vessels, starting from the best such plan that is known or quickly made."""
        next_larger = min((known for known in self._drafts if known >= size), default=max(self._drafts))
        self._note(_thinned(self._drafts[next_larger], size, self._must_sail))
        small_enough = [draft for known, draft in self._drafts.items() if known <= size]
        return Request(max(small_enough, key=lambda draft: draft.score), most_vessels=size)

    def send_home_unmissed(self) -> None:
        """Without any search, send vessels home for as long as the rest are enough."""
        while self.enough > len(self._must_sail):
            size = self.enough
            self._note(_thinned(self._drafts[size], size - 1, self._must_sail))
            if self.enough == size:
                return

    def bisect(self, planner: Planner) -> None:
        """Halve the range between the sizes that failed and the one that is enough."""
        low = self.needed
        while low < self.enough and not planner.stopped_because:
            size = (low + self.enough) // 2
            halvings_left = 1 + log2(self.enough - low)
            turn = planner.spending(1 / halvings_left)
            wanted = self.wanted
            draft = turn.improve(replace(self._request(size), last_goal=Goal.VALUE, stop_at=wanted))
            self._note(draft)
            if self.enough > size:
                low = size + 1
                bound = draft.proof.unconditional_bound if planner.has_floors else draft.proof.bound_as_asked
                if bound is not None:
                    self._bounds.append(_SizeBound(size, bound))

    def prove_needed(self, planner: Planner) -> None:
        """Find the largest size that the season LP proves too small."""
        high = self.enough
        wanted = self.wanted
        while planner.can_prove and self.needed < high and not planner.stopped_because:
            size = (self.needed + high) // 2
            bound = planner.bound_under(self._request(size), wanted)
            if bound is None:
                high = size
            else:
                self._bounds.append(_SizeBound(size, bound))

    def fill_curve(self, planner: Planner) -> None:
        """Search at sizes spread evenly, and again at those whose search ended as soon as it had its yes or no."""
        spread = np.linspace(max(self._drafts), len(self._must_sail), _CURVE_POINTS).round().astype(int).tolist()
        under_whole_fleet = sorted({*spread, *self._drafts})[:-1]
        for draft in planner.improve_briefly([self._request(size) for size in under_whole_fleet]):
            self._note(draft)

    def finish_smallest(self, planner: Planner) -> Draft:
        """Improve the plan of the smallest fleet that is enough, for every goal."""
        size = self.enough
        start = self._drafts[size]
        draft = planner.improve(Request(start, most_vessels=size))
        if draft.value < self.wanted:  # it gave up tonnes for a floor, or for fewer road changes
            draft = planner.tidied(Request(start, free_road_changes=True)).with_proof(draft.proof)
        self._drafts[len(draft.sailing)] = draft
        return draft

    def curve(self, planner: Planner, chosen_size: int) -> dict[int, Result]:
        """Replay each size's plan. A size at which nothing better than a smaller fleet's plan was found is left out."""
        results: dict[int, Result] = {}
        for size in sorted(self._drafts):
            result = planner.result(self._drafts[size].with_proof(Proof(Status.HEURISTIC)))
            if size == chosen_size or not results or result.value >= results[max(results)].value - TOLERANCE_T:
                results[size] = result
        return results


def _proof_for_the_case(planner: Planner, smallest: Draft, whole_fleet: Result) -> Proof:
    """What was proven for one size is no bound on the case, whose whole fleet may sail. The first plan's bound is."""
    bound = None if whole_fleet.proof_keeps_floors else whole_fleet.bound
    if planner.stopped_because == Status.INTERRUPTED:
        status = Status.INTERRUPTED
    elif bound is None:
        status = Status.HEURISTIC
    else:
        status = Status.GAP
    return Proof(status, bound, reach_t=smallest.proof.reach_t)


def _without(situation: Situation, freed: tuple[str, ...]) -> Case:
    """Give the case of the smaller fleet. From a date, the freed vessels stay in it for what they have caught."""
    case = situation.case
    if situation.day is None:
        return replace(case, vessels={name: vessel for name, vessel in case.vessels.items() if name not in freed})
    away = [Absence(vessel=name, start=situation.day, end=date(case.year, 12, 31)) for name in freed]
    return replace(case, absences=(*case.absences, *away))


def fleet(
    case: Case,
    options: Options | None = None,
    *,
    share: float = 0.99,
    plan: Plan | None = None,
    day: date | None = None,
    progress: Watcher | None = None,
    spare_s: float = 0.0,
) -> FleetStudy:
    """Look for the fewest vessels that keep ``share`` of the year's catch or margin.

    With a plan so far, it counts the vessels that fish from ``day`` on.
    """
    options = options_for(case, plan, options)
    situation = Situation.of(case, options.objective, plan, day)
    spare_s += _REPLAY_S_PER_VESSEL * len(case.vessels)
    with planning(situation, options, progress, spare_s) as planner:
        first_plan_s = max(_FIRST_PLAN_S, _LEAST_FIRST_SHARE * planner.seconds_left)
        whole_fleet = planner.spending(_MOST_FIRST_SHARE, at_most_s=first_plan_s).plan(
            start=situation.start, last_goal=Goal.VALUE
        )
        sizes = _Sizes(planner.draft(whole_fleet.plan), share, planner.must_sail)
        sizes.send_home_unmissed()
        sizes.bisect(planner.spending(_BISECTION_SHARE))
        sizes.prove_needed(planner)
        sizes.fill_curve(planner.spending(_CURVE_SHARE, at_most_s=_CURVE_S_PER_VESSEL * len(case.vessels)))
        smallest = sizes.finish_smallest(planner)

        whole_fleet = planner.with_best_plan(whole_fleet, [sizes.best.plan])
        result = planner.result(smallest.with_proof(_proof_for_the_case(planner, smallest, whole_fleet)))
        sailing = smallest.sailing
        freed = tuple(name for name in case.vessels if name not in sailing)
        curve = sizes.curve(planner, len(sailing))
        return FleetStudy(
            result=planner.explained(result, _without(situation, freed)),
            best=whole_fleet,
            share=share,
            freed=freed,
            at_least=min(sizes.needed, len(sailing)),
            curve=tuple(FleetSize(size, at_size.catch_t, at_size.ground_days) for size, at_size in curve.items()),
            margins={size: at_size.replay.margin for size, at_size in curve.items()},
        )
