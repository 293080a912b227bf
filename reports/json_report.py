"""Writes a plan, or the outcome of checking one, as JSON. Keys and codes are the same in every language."""

import json
import math
from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from ..data.schema import FORMAT
from ..data.schema.plan_record import entry_json, plan_record
from ..data.writing.saving import save
from ..language import Language, current_language, speaking
from ..model.case import Case
from ..model.fishery import Fishery, InFishery
from ..model.plan import Plan
from ..model.result import FirstStageDays, Result, Shortfall, StageRun, Worth
from ..model.revisions import VesselChange, changes_in
from ..model.rules.approval import approved_for
from ..model.rules.replay import QuotaUse, Replay
from .assumed import assumed_json
from .tables.accounts import Account, month_accounts, vessel_accounts
from .tables.totals import quota_state
from .version import version

_DECIMALS = 6

Json = dict[str, Any]


def write_check_json(
    case: Case, plan: Plan, replay: Replay, path: str | Path, *, language: Language | None = None
) -> Path:
    """Write what the replay of ``plan`` found. Only each violation's ``message`` is translated."""
    with speaking(language or current_language()):
        violations = [
            {
                "rule": violation.rule,
                "vessels": list(dict.fromkeys(entry.vessel for entry in violation.entries)),
                "rows": violation.rows,
                "message": str(violation.message),
            }
            for violation in replay.violations
        ]
        content = {
            **heading_json(case),
            "valid": replay.valid,
            **_totals(replay),
            **_optional_figures(case, plan, replay),
            "quotas": _quotas(case, replay),
            "violations": violations,
            **assumed_json(case, None),
            "schedule": [entry_json(entry) for entry in plan.entries],
            **_changes_if_known(plan),
            **record_json(case, plan, replay),
        }
        return save_json(content, path)


def plan_json(case: Case, result: Result) -> Json:
    return {
        **heading_json(case),
        **outcome_json(result),
        **_optional_figures(case, result.plan, result.replay),
        **_proof(case, result),
        # JSON has no infinity, so an endless limit is null.
        "options": {name: None if value == math.inf else value for name, value in asdict(result.options).items()},
        "stages": [_stage(run) for run in result.stages],
        "constrained": result.constrained,
        "baseline": outcome_json(result.baseline) if result.baseline else None,
        "baseline_same_limits": outcome_json(result.baseline_same_limits) if result.baseline_same_limits else None,
        "first_stage": [_first_stage(case, days) for days in (result.baseline or result).first_stage],
        "quotas": _quotas(case, result.replay),
        "shortfalls": [_shortfall(shortfall) for shortfall in result.shortfalls],
        "worth": _worth(case, result.worth) if result.worth else None,
        **assumed_json(case, result.history),
        "schedule": [entry_json(entry) for entry in result.plan.entries],
        **_changes_if_known(result.plan),
        **record_json(case, result.plan, result.replay),
    }


def record_json(case: Case, plan: Plan, replay: Replay) -> Json:
    """Write what later plans need to know of this one. A first revision is saved as the approved plan."""
    return plan_record(replace(plan, approved=approved_for(case, plan, replay)))


def _changes_if_known(plan: Plan) -> Json:
    return {} if plan.replaces is None else changes_json(changes_in(plan))


def changes_json(changes: Sequence[VesselChange]) -> Json:
    rows = [
        {"vessel": vessel, "before": list(map(entry_json, before)), "after": list(map(entry_json, after))}
        for vessel, before, after in changes
    ]
    return {"changes": rows}


def _stage(run: StageRun) -> Json:
    stage = {
        "stage": run.stage.value,
        "solver": run.solver,
        "catch_t": rounded(run.catch_t),
        "seconds": round(run.seconds, 3),
    }
    if run.failure:
        stage["failure"] = run.failure
    return stage


def _first_stage(case: Case, days: FirstStageDays) -> Json:
    return {
        **fishery_json(case.fisheries[days.fishery]),
        "enterprise": days.enterprise,
        "type": days.vessel_type,
        "vessels": days.vessels,
        "fishing_days": days.fishing_days,
        "lost_days": days.lost_days,
        "ground_days": days.ground_days,
        "given": days.is_given,
    }


def _proof(case: Case, result: Result) -> Json:
    """Give the bounds, and what the floors and the limit on road changes have cost, where those apply."""
    margin = result.replay.margin
    proof: Json = {"bound_t": _bound(result.bound_t, result.catch_t)}
    if result.for_profit:
        proof["bound_margin"] = _bound(result.bound_margin, margin)
    if case.floors:
        proof["floors"] = _floors(result)
    if result.bound_whole_months_t is not None:
        proof["bound_whole_months_t"] = _bound(result.bound_whole_months_t, result.catch_t)
    if result.bound_whole_months_margin is not None:
        proof["bound_whole_months_margin"] = _bound(result.bound_whole_months_margin, margin)
    if result.road_change_cost is not None:
        proof["road_change_cost"] = rounded(result.road_change_cost)
    proof["bound_days"] = result.bound_days
    proof["bound_sea_days"] = result.bound_sea_days
    proof["gap"] = None if result.gap is None else rounded(result.gap)
    proof["best_on_whole_months"] = result.best_on_whole_months
    return proof


def save_json(content: Json, path: str | Path) -> Path:
    text = json.dumps(content, ensure_ascii=False, indent=1, allow_nan=False)
    # The case takes its name from its file, and that need not be valid Unicode.
    return save(Path(path), f"{text}\n".encode(errors="replace"))


def rounded(value: Any) -> float:
    return round(float(value), _DECIMALS)


def _bound(bound: float | None, reached: float) -> float | None:
    """Round a bound up, so that it stays a bound and is never under the plan's figure as written."""
    if bound is None:
        return None
    shown = rounded(bound)
    if shown < bound:
        shown = rounded(shown + 10**-_DECIMALS)
    return max(shown, rounded(reached))


def heading_json(case: Case | None) -> Json:
    heading: Json = {"format": FORMAT, "version": version()}
    if case:
        heading.update(case=case.name, year=case.year, note=case.note)
    return heading


def fishery_json(fishery: Fishery | InFishery) -> Json:
    return {"zone": fishery.zone, "species": fishery.species}


def _optional_figures(case: Case, plan: Plan, replay: Replay) -> Json:
    """Give the date of a plan made in mid-year, and the money of a case with prices."""
    figures: Json = {}
    if plan.frozen_before:
        figures["frozen_before"] = plan.frozen_before.isoformat()
    if case.has_prices:
        figures.update(_account(Account(replay.revenue, replay.cost)))
        by_vessel = vessel_accounts(case, replay).items()
        figures["by_vessel"] = [{"vessel": vessel, **_account(account)} for vessel, account in by_vessel]
        by_month = month_accounts(case, replay).items()
        figures["by_month"] = [{"month": month, **_account(account)} for month, account in by_month]
    return figures


def _account(account: Account) -> Json:
    return {"revenue": rounded(account.revenue), "cost": rounded(account.cost), "margin": rounded(account.margin)}


def _floors(result: Result) -> Json:
    cost = None if result.floor_cost is None else rounded(result.floor_cost)
    return {
        "cost": cost,
        "in_bound": result.proof_keeps_floors,
        "unmet": [_shortfall(shortfall) for shortfall in result.unmet_floors],
    }


def _totals(replay: Replay) -> Json:
    return {
        "catch_t": rounded(replay.catch_t),
        "ground_days": replay.ground_days,
        "waiting_days": replay.waiting_days,
        "sea_days": replay.sea_days,
        "road_changes": replay.road_changes,
        "spare_days": replay.spare_days,
    }


def outcome_json(result: Result) -> Json:
    """Say how a run ended and what its plan comes to, without the plan itself."""
    outcome = {
        "method": result.options.method.value,
        "status": result.status.value,
        **_totals(result.replay),
        "seconds": round(result.seconds, 3),
    }
    if result.for_profit:
        outcome["margin"] = rounded(result.replay.margin)
    return outcome


def quota_state_json(case: Case, use: QuotaUse) -> Json:
    return {
        "state": quota_state(case, use).template,
        "over_t": rounded(use.over_t),
        "taken_on": use.taken_on.isoformat() if use.taken_on else None,
        "spare_days": len(use.spare_days),
    }


def _quotas(case: Case, replay: Replay) -> list[Json]:
    return [
        {
            "enterprise": use.enterprise,
            **fishery_json(use),
            "quota_t": use.quota_t,
            "catch_t": rounded(use.catch_t),
            "ground_days": use.ground_days,
            **quota_state_json(case, use),
        }
        for use in replay.quotas
    ]


def _shortfall(shortfall: Shortfall) -> Json:
    content = {
        "enterprise": shortfall.enterprise,
        **fishery_json(shortfall),
        "missing_t": rounded(shortfall.missing_t),
        "causes_t": {cause.value: rounded(tonnes) for cause, tonnes in shortfall.causes_t.items()},
    }
    if shortfall.unpaid:
        content["if_taken"] = {
            "more_t": rounded(shortfall.unpaid.catch_t),
            "less_margin": rounded(shortfall.unpaid.loss),
        }
    return content


def _worth(case: Case, worth: Worth) -> Json:
    def gain(fishery: str, catch_t: float) -> Json:
        return {**fishery_json(case.fisheries[fishery]), "catch_t": rounded(catch_t)}

    return {
        "source": "lp_estimate",
        "vessel_day": [
            {"vessel": vessel, **gain(fishery, gain_t)} for (vessel, fishery), gain_t in worth.vessel_day_t.items()
        ],
        "quota_tonne": [
            {"enterprise": enterprise, **gain(fishery, gain_t)}
            for (enterprise, fishery), gain_t in worth.quota_tonne_t.items()
        ],
        "road": [gain(fishery, gain_t) for fishery, gain_t in worth.road_t.items()],
    }
