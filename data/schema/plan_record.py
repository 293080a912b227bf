"""What a saved plan carries beside its schedule, as JSON: its objective, its revision and the approved figures.

The plan's JSON, its workbook's hidden sheet and the workbench's saved work all hold this. Users keep such files, so the
keys must not change.
"""

from dataclasses import replace
from datetime import date
from math import isfinite
from typing import Any

from ...model.approved import Approved, QuotaName, SteadyCatch
from ...model.objective import Objective
from ...model.plan import Activity, Entry, Plan

Json = dict[str, Any]
_DECIMALS = 6


def entry_json(entry: Entry) -> Json:
    return {
        "vessel": entry.vessel,
        "activity": entry.activity.value,
        "start": entry.start.isoformat(),
        "end": entry.end.isoformat(),
        "zone": entry.zone,
        "road": entry.road,
        "species": entry.species,
    }


def _approved_json(approved: Approved) -> Json:
    quotas = [
        {
            **quota._asdict(),
            "months_t": [round(catch_t, _DECIMALS) for catch_t in approved.monthly_catch_t(quota)],
            "days": [f"{run.start}/{run.end}/{run.catch_t:.{_DECIMALS}f}" for run in runs],
        }
        for quota, runs in approved.catches.items()
    ]
    return {
        "catch_t": round(approved.catch_t, _DECIMALS),
        "margin": None if approved.margin is None else round(approved.margin, _DECIMALS),
        "stints_checksum": approved.stints_checksum,
        "quotas": quotas,
    }


def plan_record(plan: Plan) -> Json:
    """Write all that a plan has beside its entries and its date."""
    return {
        "objective": plan.objective.value if plan.objective else None,
        "revision": plan.revision,
        "approved": _approved_json(plan.approved) if plan.approved else None,
        "replaces": None if plan.replaces is None else [entry_json(entry) for entry in plan.replaces],
    }


def _text_or_none(value: object) -> str | None:
    return None if value is None else str(value)


def _finite(value: Any) -> float:
    number = float(value)
    if not isfinite(number):
        raise ValueError(value)
    return number


def read_entry(saved: Json) -> Entry:
    start, end = date.fromisoformat(saved["start"]), date.fromisoformat(saved["end"])
    zone, road, species = (_text_or_none(saved[key]) for key in ("zone", "road", "species"))
    return Entry(str(saved["vessel"]), Activity(saved["activity"]), start, end, zone, road, species=species)


def _read_steady_catch(text: str) -> SteadyCatch:
    start, end, catch_t = text.split("/")
    run = SteadyCatch(date.fromisoformat(start), date.fromisoformat(end), _finite(catch_t))
    if run.end < run.start:
        raise ValueError(text)
    return run


def _read_approved(saved: Json) -> Approved:
    catches = {}
    for quota in saved["quotas"]:
        name = QuotaName(str(quota["enterprise"]), str(quota["zone"]), _text_or_none(quota["species"]))
        catches[name] = tuple(map(_read_steady_catch, quota["days"]))
    margin = None if saved["margin"] is None else _finite(saved["margin"])
    return Approved(catches=catches, margin=margin, stints_checksum=int(saved["stints_checksum"]))


def with_record(plan: Plan, record: Json) -> Plan:
    """Give the plan what the record says. Raises ValueError if the record is damaged.

    Earlier releases kept no record. A plan of theirs that has a date is at least the second revision.
    """
    try:
        objective, approved, replaces = (record.get(key) for key in ("objective", "approved", "replaces"))
        return replace(
            plan,
            objective=Objective(objective) if objective else None,
            revision=int(record.get("revision") or (2 if plan.frozen_before else 1)),
            approved=_read_approved(approved) if approved else None,
            replaces=None if replaces is None else tuple(map(read_entry, replaces)),
        )
    except (AttributeError, KeyError, TypeError, OverflowError) as error:
        raise ValueError(str(error)) from error
