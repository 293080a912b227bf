"""Who should pass how much quota to whom: the most catch or margin, then the fewest tonnes moved."""

from dataclasses import replace
from datetime import date
from math import ceil, floor

from ..model.case import Case
from ..model.plan import Plan
from ..model.problem.bounds import PROOF_T
from ..model.result import Options
from ..model.situation import Situation, options_for
from ..model.studies import Transfer, TransferStudy
from ..solvers.solve import Draft, Request, Watcher, planning

_SHARE_BEFORE = 0.4
"""The plan without transfers gets this share of the time."""


def _pooling(case: Case, before: Draft, no_losers: bool) -> Request:
    """Ask for a plan with the quotas pooled. A floor holds as far as the plan without transfers met it."""
    floors_t = {
        key: quota.landed_t if no_losers else min(quota.floor_t, quota.landed_t) for key, quota in before.quotas.items()
    }
    # What an owner will give up is a share of its whole quota, and it can give only what is not yet caught.
    pooled = {
        key: min(1.0, case.transferable.get(key, 1.0) * case.cap_t(*key) / quota.cap_t) if quota.cap_t else 0.0
        for key, quota in before.quotas.items()
    }
    return Request(before, pooled=pooled, floors_t=floors_t)


def _transfers_in(case: Case, fishery: str, draft: Draft) -> list[Transfer]:
    """The largest need meets the largest offer first, which makes for few transfers. Amounts are whole kilograms."""
    quota_kg_per_t = 1000 / case.target_high  # hauling stops short of the quota, so a tonne of catch takes more of it
    quotas = {enterprise: quota for (enterprise, name), quota in draft.quotas.items() if name == fishery}
    needs_kg = {}
    for name, quota in quotas.items():
        needs_t = quota.landed_t - quota.cap_t
        if needs_t > PROOF_T:  # before it can land more, it must cover what it has caught past its cap already
            needs_t += max(0.0, quota.caught_t - case.cap_t(name, fishery))
        needs_kg[name] = ceil(needs_t * quota_kg_per_t - 1e-3)
    offers_kg = {name: floor(quota.spare_t * quota_kg_per_t + 1e-6) for name, quota in quotas.items()}
    transfers = []
    while quotas:
        taker = max(quotas, key=lambda name: needs_kg[name])
        giver = max(quotas, key=lambda name: offers_kg[name])
        amount_kg = min(needs_kg[taker], offers_kg[giver])
        if amount_kg <= 0:
            break
        needs_kg[taker] -= amount_kg
        offers_kg[giver] -= amount_kg
        transfers.append(Transfer(fishery, giver, taker, amount_kg / 1000))
    return transfers


def _transfers_for(case: Case, draft: Draft) -> list[Transfer]:
    """List the transfers that let a plan with pooled quotas land its catch."""
    return [transfer for fishery in case.fisheries for transfer in _transfers_in(case, fishery, draft)]


def _transferred(case: Case, transfers: list[Transfer]) -> Case:
    quotas_t = dict(case.quotas_t)
    for fishery, giver, taker, tonnes in transfers:
        for enterprise, change_t in ((giver, -tonnes), (taker, tonnes)):
            quotas_t[enterprise, fishery] = max(0.0, round(quotas_t.get((enterprise, fishery), 0.0) + change_t, 9))
    return replace(case, quotas_t=quotas_t)


def transfers(
    case: Case,
    options: Options | None = None,
    *,
    no_losers: bool = False,
    plan: Plan | None = None,
    day: date | None = None,
    progress: Watcher | None = None,
    spare_s: float = 0.0,
) -> TransferStudy:
    """Find who should pass quota to whom. With ``no_losers``, nobody catches less in any fishery than without that.

    With a plan so far, only quota that is not caught before ``day`` can move.
    """
    options = options_for(case, plan, options)
    situation = Situation.of(case, options.objective, plan, day)
    with planning(situation, options, progress, spare_s) as planner:
        before = planner.spending(_SHARE_BEFORE).plan(start=situation.start)
        start = planner.draft(before.plan)
        request = _pooling(case, start, no_losers)
        takes_every_quota = sum(quota.cap_t - quota.landed_t for quota in start.quotas.values()) <= PROOF_T
        is_any_offered = any(request.pooled[key] and quota.cap_t for key, quota in start.quotas.items())
        if takes_every_quota or not is_any_offered:
            before = planner.explained(before)
            return TransferStudy(transfers=(), case=case, result=before, before=before)

        pooled = planner.improve(request, case_of=lambda draft: _transferred(case, _transfers_for(case, draft)))
        if request.floors_t and any(request.floors_t.values()):  # the case with the new quotas has other floors
            pooled = pooled.with_proof(pooled.proof.regardless_of_floors())
        before = planner.with_best_plan(before, [pooled.plan])  # what the longer search gained is not the transfers'
        transfers = _transfers_for(case, pooled)
        new_case = _transferred(case, transfers)
        result = planner.explained(planner.result(pooled, case=new_case))
        return TransferStudy(transfers=tuple(transfers), case=new_case, result=result, before=before)
