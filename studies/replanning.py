"""A new plan for the rest of the year that changes as few vessels as it can."""

from dataclasses import replace
from datetime import date

from ..model.case import Case
from ..model.plan import Plan
from ..model.problem import Goal
from ..model.result import Options, Status
from ..model.revisions import changes_in
from ..model.rules.replay import TOLERANCE_T, replay
from ..model.situation import Situation, options_for
from ..model.studies import Replanning
from ..solvers.solve import Draft, Planner, Proof, Request, Watcher, planning
from .redraw import at_fault

_BASE_S = 4.0
_S_PER_VESSEL = 1 / 3
"""A re-plan takes no longer than these two give, whatever the time limit."""
_FREE_PLAN_SHARE = 0.55
"""The plan in which any vessel may change gets this share of the time."""
_FREEING_SHARE = 0.7
"""Of the rest, this share goes to freeing vessels, before changes are taken back."""
_ROUND_SHARE = 0.15
_TRIAL_S_PER_VESSEL = 0.02
"""A round of trials gets that share of the time, and no more than this for each free vessel in them."""
_LEAST_ROUND_S = 0.2
_LAST_TOUCH_S = 0.5
_CANDIDATES = 16
"""A round tries to free each of this many vessels."""


class _FewestChanges:
    """Frees vessels one by one until the plan is nearly as good as the best, and then takes back what it can."""

    def __init__(self, case: Case, mended: Draft, best: Draft, forced: set[str], slack: float) -> None:
        """The ``forced`` vessels must change anyway. A plan is good if its value is within ``slack`` of the best."""
        self._case = case
        self._mended = mended
        self._best = best
        self._forced = forced
        self._least_floors_t = best.score.floors_t - TOLERANCE_T
        self._least_value = max(best.net_value - slack, min(best.net_value, mended.net_value)) - TOLERANCE_T

    def _is_good(self, draft: Draft) -> bool:
        return draft.score.floors_t >= self._least_floors_t and draft.net_value >= self._least_value

    def _changed_in(self, draft: Draft) -> set[str]:
        return self._forced.union(draft.days_changed(self._mended))

    def _freeing(self, draft: Draft, free: set[str]) -> Request:
        return Request(draft, held={vessel for vessel in self._case.vessels if vessel not in free})

    def _try(self, planner: Planner, draft: Draft, free_sets: list[set[str]]) -> list[Draft]:
        """Improve the draft once for each set of free vessels."""
        at_most_s = _TRIAL_S_PER_VESSEL * sum(len(free) + 1 for free in free_sets)
        requests = [self._freeing(draft, free) for free in free_sets]
        return planner.spending(_ROUND_SHARE, at_most_s=at_most_s).improve_briefly(requests)

    def _candidates(self, planner: Planner, draft: Draft, free: set[str]) -> list[str]:
        """List the vessels worth freeing: first those with quota left, and then those that the best plan moves most."""
        days_moved = self._best.days_changed(draft)

        def has_quota_left(vessel: str) -> bool:
            enterprise = self._case.vessels[vessel].enterprise
            quotas = [draft.quotas[enterprise, fishery] for fishery in planner.fisheries_open_to(vessel)]
            return any(quota.cap_t - quota.landed_t >= 1 for quota in quotas)

        held = [vessel for vessel in self._case.vessels if vessel not in free and planner.fisheries_open_to(vessel)]
        return sorted(held, key=lambda vessel: (not has_quota_left(vessel), -days_moved.get(vessel, 0)))[:_CANDIDATES]

    def _free_until_good(self, planner: Planner) -> Draft:
        draft = self._mended
        free = set(self._forced)
        if free:
            (draft,) = self._try(planner, draft, [free])
        while not self._is_good(draft):
            candidates = self._candidates(planner, draft, free)
            if not candidates or planner.seconds_left < _LEAST_ROUND_S or planner.stopped_because:
                return self._best
            trials = dict(
                zip(candidates, self._try(planner, draft, [free | {name} for name in candidates]), strict=True)
            )
            best_last = sorted(trials, key=lambda vessel: trials[vessel].score)
            draft = trials[best_last[-1]]
            newly_free = 1 + len(free) // 4  # the steps grow, so that a large change takes few rounds
            free.update(best_last[-newly_free:])
        return draft

    def _take_back_changes(self, planner: Planner, draft: Draft) -> Draft:
        """Give each changed vessel its old year again if the plan stays good, the smallest change first."""
        days_changed = draft.days_changed(self._mended)
        optional = [vessel for vessel in days_changed if vessel not in self._forced]
        for vessel in sorted(optional, key=lambda vessel: days_changed[vessel]):
            trial = draft.with_year_from(self._mended, vessel)
            if trial.overfills_a_road:
                continue
            free = self._changed_in(trial)
            if free and not self._is_good(trial) and planner.seconds_left > _LEAST_ROUND_S:
                (trial,) = self._try(planner, trial, [free])
            if self._is_good(trial):
                draft = trial
        return draft

    def search(self, planner: Planner, wasteful: set[str]) -> Draft:
        """The ``wasteful`` vessels may change too, but only to save days."""
        draft = self._free_until_good(planner.spending(_FREEING_SHARE))
        draft = self._take_back_changes(planner, draft)
        for goal, also_free in ((Goal.VALUE, set()), (Goal.DAYS, wasteful)):
            free = self._changed_in(draft) | also_free
            if free:
                last_touch = planner.spending(0.5, at_most_s=_LAST_TOUCH_S)
                (draft,) = last_touch.improve_briefly([self._freeing(draft, free)], goal)
        return planner.tidied(self._freeing(draft, self._changed_in(draft)))


def _with_new_spare_days(case: Case, as_given: Plan, as_lived: Plan, *, or_old_ones: bool) -> set[str]:
    """Name the vessels that would go on fishing for a quota which the reports show to be taken sooner than planned."""

    def spare_days(plan: Plan) -> set[tuple[str, date]]:
        return {(day.vessel, day.day) for quota in replay(case, plan).quotas for day in quota.spare_days}

    as_planned = set() if or_old_ones else spare_days(as_given)
    return {vessel for vessel, _day in spare_days(as_lived) - as_planned}


def _proof_from(planner: Planner, freely: Draft) -> Proof:
    """The bound on plans in which any vessel may change holds for the plan with few changes too."""
    unstopped = Status.HEURISTIC if freely.proof.bound is None else Status.GAP
    return freely.proof.for_another_plan(planner.stopped_because or unstopped)


def replan(
    case: Case,
    plan: Plan | None = None,
    day: date | None = None,
    options: Options | None = None,
    *,
    tolerance: float = 0.001,
    progress: Watcher | None = None,
    spare_s: float = 0.0,
) -> Replanning:
    """Plan from ``day`` on. Plans within ``tolerance``, a share of the year's catch or margin, count as equal.

    By default the plan is that of the case's workbook, and the day is the first after the reports.
    """
    options = options_for(case, plan, options)
    situation = Situation.of(case, options.objective, plan, day, needs_plan=True)
    plan, history, _today = situation.so_far()
    earlier = history.plan
    wasteful = _with_new_spare_days(case, plan, earlier, or_old_ones=tolerance == 0)
    with planning(situation, options, progress, spare_s) as planner:
        old = planner.draft(earlier)
        mended = planner.mended(earlier)
        planner = planner.spending(at_most_s=_BASE_S + _S_PER_VESSEL * len(case.vessels))
        freely = planner.spending(_FREE_PLAN_SHARE).improve(Request(mended, last_goal=Goal.VALUE))
        forced = set(mended.days_changed(old))
        fewest_changes = _FewestChanges(case, mended, freely, forced, slack=tolerance * abs(freely.value))
        draft = fewest_changes.search(planner, wasteful)

        # A vessel whose stints stand keeps the rest of its year too, unless that breaks a rule now.
        laid_out_anew = at_fault(case, earlier).union(draft.days_changed(old))
        new_years = draft.plan.by_vessel()
        years = earlier.by_vessel() | {vessel: new_years[vessel] for vessel in laid_out_anew}
        new_plan = replace(earlier, entries=tuple(entry for vessel in case.vessels for entry in years[vessel]))
        result = planner.result(draft.with_proof(_proof_from(planner, freely)), plan=new_plan)
        best = replay(case, freely.plan) if freely.value > draft.value else result.replay
        return Replanning(
            result=planner.explained(result),
            changes=changes_in(new_plan),
            freely_t=best.catch_t,
            freely_margin=best.margin,
            warnings=history.remarks,
        )
