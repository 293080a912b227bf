"""From a draft to a result. Nothing leaves the solvers without passing the replay."""

import math
from collections.abc import Iterable
from dataclasses import replace

from ...language import msg
from ...model.case import Case
from ...model.errors import NoPlanError
from ...model.plan import Plan
from ...model.problem import Grid, Problem, beats
from ...model.result import Method, Result, Stage, StageRun, Worth
from ...model.rules.replay import Replay, catch_of, replay
from ..encoding import Encoding
from ..method.road_changes import without_needless_road_changes
from ..runtime.cores import Cores
from ..runtime.step_result import Appraisal
from .draft import Draft
from .progress import is_compiling


def _not_under(bound: float | None, reached: float) -> float | None:
    """Take the solver's rounding out of a bound. One that is further under the plan is a fault, and is left to show."""
    if bound is not None and 0 < reached - bound < 1e-6 * abs(reached) + 0.01:
        return reached
    return bound


def _with_bounds(result: Result, draft: Draft, replayed: Replay) -> Result:
    encoding, proof = draft.encoding, draft.proof
    problem = encoding.problem
    on_whole_months = proof.bound_as_asked if problem.whole_months else None
    if encoding.for_profit:
        all_quotas_t = None if proof.bound is None else encoding.so_far.catch_t + float(problem.quotas.cap_t.sum())
        result = replace(
            result,
            bound_t=_not_under(all_quotas_t, replayed.catch_t),
            bound_margin=_not_under(proof.bound, replayed.margin),
            bound_whole_months_margin=_not_under(on_whole_months, replayed.margin),
        )
    else:
        result = replace(
            result,
            bound_t=_not_under(proof.bound, replayed.catch_t),
            bound_whole_months_t=_not_under(on_whole_months, replayed.catch_t),
        )
    if proof.reach_t:
        reach_t = proof.reach_t(draft.grid) + encoding.caught_t
        result = replace(result, reach_t=dict(zip(encoding.quotas, reach_t.tolist(), strict=True)))
    return replace(
        result,
        proof_keeps_floors=proof.bound is not None and problem.quotas.has_floors,
        bound_days=None if problem.flexible else proof.bound_days,
        bound_sea_days=proof.bound_days if problem.flexible else None,
        best_on_whole_months=proof.best_on_whole_months,
    )


def _stage_runs(draft: Draft, case: Case, replayed: Replay) -> tuple[StageRun, ...]:
    """Replay each stage's plan for its catch, unless a plan that lands the same tonnes has been replayed already."""
    encoding, problem = draft.encoding, draft.problem

    def landed_t(grid: Grid) -> float:
        return round(float(problem.quotas.landed_t(problem.hauled_t(grid)).sum()), 6)

    catches_t = {landed_t(draft.grid): replayed.catch_t}
    runs = []
    for entry in draft.stages:
        grid = draft.grid if entry.grid is None else entry.grid
        key = landed_t(grid)
        if key not in catches_t:
            catches_t[key] = catch_of(case, encoding.stints(grid))
        runs.append(
            StageRun(
                stage=entry.stage,
                solver=entry.solver,
                catch_t=catches_t[key],
                seconds=entry.seconds,
                failure=entry.failure,
            )
        )
    return tuple(runs)


def result_of(draft: Draft, cores: Cores, case: Case, plan: Plan) -> Result:
    """Replay the plan, which has the draft's ground days, on the case."""
    replayed = replay(case, plan)
    if not replayed.valid:
        raise NoPlanError(msg("The plan that was found breaks a rule. {rule}", rule=replayed.violations[0]))
    result = Result(
        case=case,
        plan=plan,
        replay=replayed,
        status=draft.proof.status,
        options=cores.options,
        seconds=cores.clock.spent_s,
        was_compiling=is_compiling(cores),
        without_search=cores.lacks_search and cores.options.method == Method.MILP,
        stages=_stage_runs(draft, case, replayed),
        too_large_for_months=draft.too_large_for_months,
    )
    return _with_bounds(result, draft, replayed)


def worth_of(encoding: Encoding, appraisal: Appraisal) -> Worth:
    """Give the LP's estimates under the case's names."""
    case = encoding.case
    vessel_day_t = {}
    for vessel, vessel_name in enumerate(encoding.vessels):
        for fishery in encoding.problem.fisheries_of[vessel]:
            key = vessel_name, encoding.fisheries[fishery]
            if case.day_limit(*key) is not None:
                vessel_day_t[key] = float(appraisal.day_t[vessel, fishery])
    return Worth(
        vessel_day_t=vessel_day_t,
        quota_tonne_t={
            key: float(appraisal.cap_t[quota]) * case.target_high for quota, key in enumerate(case.quotas_t)
        },
        road_t={
            name: float(tonnes)
            for (name, fishery), tonnes in zip(case.fisheries.items(), appraisal.road_t, strict=True)
            if fishery.roads and not math.isnan(tonnes)
        },
    )


def _keeps_the_rules(problem: Problem, grid: Grid) -> bool:
    return all(problem.allows(vessel, row) for vessel, row in enumerate(grid))


def with_best_plan(encoding: Encoding, result: Result, plans: Iterable[Plan], *, may_tidy: bool = True) -> Result:
    """Give the result the best of the plans that keep its case's rules. If none beats its own, return it as it is."""
    problem = encoding.problem
    given = encoding.grid(result.plan)
    best = given
    for plan in plans:
        grid = encoding.grid(plan)
        if problem.overfills_a_road(grid):
            continue
        if beats(problem.score(grid), problem.score(best)) and _keeps_the_rules(problem, grid):
            best = grid
    if best is given:
        return result
    plan = encoding.plan(without_needless_road_changes(problem, best) if may_tidy else best)
    replayed = replay(encoding.case, plan)
    if not replayed.valid:
        return result
    related_run = StageRun(stage=Stage.RELATED_RUN, solver=None, catch_t=replayed.catch_t, seconds=0.0)
    stages = (*(run for run in result.stages if run.stage != Stage.RELATED_RUN), related_run)
    return replace(result, plan=plan, replay=replayed, stages=stages, best_on_whole_months=False)
