"""Who should pass how much quota to whom: the most catch, then the fewest tonnes moved."""

from dataclasses import replace
from math import ceil, floor

import numpy as np

from ..model.case import Case
from ..model.problem import Goal, Grid, Problem
from ..model.problem.bounds import PROOF_T
from ..model.result import Options, Status
from ..model.studies import Transfer, TransferStudy
from ..solvers.encoding import Encoding
from ..solvers.explain.shortfalls import explained
from ..solvers.method.improve import improve
from ..solvers.runtime.budget import Budget
from ..solvers.solve import Watcher, best_of, planning

_SHARE_BEFORE = 0.4


def _with_transfers(encoding: Encoding, before: Grid, no_losers: bool) -> Problem:
    problem, case = encoding.problem, encoding.case
    given_up = np.array([case.transferable.get(key, 1.0) for key in encoding.quotas])
    landed_t = problem.quotas.landed_t(problem.hauled_t(before))
    floor_t = landed_t if no_losers else np.minimum(problem.quotas.floor_t, landed_t)
    return problem.with_quotas(keep_t=problem.quotas.cap_t * (1 - given_up), floor_t=floor_t)


def _pair_off(encoding: Encoding, problem: Problem, grid: Grid) -> list[Transfer]:
    """The largest need meets the largest offer first, which makes for few transfers. Amounts are whole kilograms."""
    hauled_t, to_kg = problem.hauled_t(grid), 1000 / encoding.case.target_high
    needs = [ceil(t * to_kg - 1e-3) for t in (problem.quotas.landed_t(hauled_t) - problem.quotas.cap_t).tolist()]
    offers = [floor(t * to_kg + 1e-6) for t in problem.quotas.spare_t(hauled_t).tolist()]
    transfers = []
    for fishery, name in enumerate(encoding.fisheries):
        owners = np.flatnonzero(problem.quotas.fishery == fishery).tolist()
        while owners:
            taker, giver = max(owners, key=needs.__getitem__), max(owners, key=offers.__getitem__)
            if (kg := min(needs[taker], offers[giver])) <= 0:
                break
            needs[taker] -= kg
            offers[giver] -= kg
            transfers.append(Transfer(name, encoding.quotas[giver][0], encoding.quotas[taker][0], kg / 1000))
    return transfers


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
    progress: Watcher | None = None,
    spare_s: float = 0.0,
) -> TransferStudy:
    """Who should pass quota to whom. With ``no_losers``, nobody catches less in any fishery than without transfers."""
    with planning(case, options or Options(), progress, spare_s, catch_only=True) as planner:
        cores, encoding = planner.cores, Encoding.under(planner.options, case)
        budget = Budget(cores.effort())
        before = planner.plan(encoding, budget.take(_SHARE_BEFORE))
        start = encoding.grid(before.plan)
        problem = _with_transfers(encoding, start, no_losers)
        if before.catch_t >= problem.quotas.cap_t.sum() - PROOF_T or Goal.TRANSFERS not in problem.goals:
            before = explained(case, before)
            return TransferStudy(transfers=(), case=case, result=before, before=before)

        watch = planner.watcher(encoding, lambda grid: _transferred(case, _pair_off(encoding, problem, grid)))
        answer = improve(cores, problem, start, budget.left, watch=watch)
        if problem.quotas.floor_t.any():  # what was proven holds only among the plans that keep those floors
            status = Status.GAP if answer.status == Status.OPTIMAL else answer.status
            answer = replace(
                answer,
                status=status,
                bound=answer.plain_bound,
                bound_days=None,
                best_on_whole_months=False,
                reach_t=None,
            )
        before = best_of(encoding, before, [encoding.plan(answer.grid)])  # what is not the transfers' doing
        transfers = _pair_off(encoding, problem, answer.grid)
        changed = _transferred(case, transfers)
        result = planner.result(encoding, answer, changed)
        return TransferStudy(transfers=tuple(transfers), case=changed, result=explained(changed, result), before=before)
