"""Turns a desk into JSON, and back. Users hold such files, so the keys must not change."""

from collections.abc import Callable
from dataclasses import fields, replace
from datetime import date
from math import inf
from typing import Any, get_args

from .. import data, studies
from ..model import (
    Absence,
    AbsenceKind,
    Activity,
    Case,
    Closure,
    Entry,
    FirstStageDays,
    Method,
    Objective,
    Options,
    Pin,
    Plan,
    Result,
    Stage,
    StageRun,
    Status,
    Worth,
)
from .desk import Desk, Step

Json = dict[str, Any]
_Record = Pin | Closure | Absence | Entry | Options | StageRun | FirstStageDays
_RECORD_CLASSES: dict[str, Any] = {cls.__name__: cls for cls in get_args(_Record)}
_FIELD_READERS: dict[str, Callable[[Any], object]] = {
    "start": date.fromisoformat,
    "end": date.fromisoformat,
    "kind": AbsenceKind,
    "activity": Activity,
    "method": Method,
    "objective": Objective,
    "stage": Stage,
}
"""How to read those fields of a record that JSON holds as text."""
_PLAIN_DESK_FIELDS = "time", "name", "given_file", "case_file", "catch_before_t", "planned_t"


def _field_values(record: Any) -> Json:
    return {field.name: getattr(record, field.name) for field in fields(record)}


def _record_json(record: _Record) -> Json:
    """Write a record's class and fields, but not the row of the workbook that it came from."""
    values = _field_values(record)
    values.pop("row", None)
    return {"is": type(record).__name__} | values


def _read_record(saved: Json) -> Any:
    values = dict(saved)
    record_class = _RECORD_CLASSES[values.pop("is")]
    for name, read in _FIELD_READERS.items():
        if name in values:
            values[name] = read(values[name])
    return record_class(**values)


def _plan_json(plan: Plan) -> Json:
    return {"entries": [_record_json(entry) for entry in plan.entries], "frozen_before": plan.frozen_before}


def _read_plan(saved: Json) -> Plan:
    entries = tuple(_read_record(entry) for entry in saved["entries"])
    frozen_before = date.fromisoformat(saved["frozen_before"]) if saved["frozen_before"] else None
    return data.with_record(Plan(entries, frozen_before), saved.get("record", {}))


def _worth_json(worth: Worth) -> Json:
    """Write each table as a list of pairs, since a key in JSON cannot be a tuple."""
    return {name: list(table.items()) for name, table in _field_values(worth).items()}


def _read_worth(saved: Json) -> Worth:
    return Worth(
        vessel_day_t={tuple(key): tonnes for key, tonnes in saved["vessel_day_t"]},
        quota_tonne_t={tuple(key): tonnes for key, tonnes in saved["quota_tonne_t"]},
        road_t=dict(saved["road_t"]),
    )


def _proof_json(result: Result) -> Json:
    """Write the parts of a solver's result that a replay of its plan would not give again."""
    figures = {name: value for name, value in _field_values(result).items() if isinstance(value, int | float | str)}
    return {
        "figures": figures,
        "options": _record_json(result.options),
        "reach_t": [[*quota, tonnes] for quota, tonnes in result.reach_t.items() if tonnes < inf],
        "baseline": _baseline_json(result.baseline),
        "baseline_same_limits": _baseline_json(result.baseline_same_limits),
        "stages": [_record_json(run) for run in result.stages],
        "first_stage": [_record_json(days) for days in result.first_stage],
        "worth": _worth_json(result.worth) if result.worth else None,
    }


def _baseline_json(baseline: Result | None) -> Json | None:
    return {"plan": _plan_json(baseline.plan), "proof": _proof_json(baseline)} if baseline else None


def _read_baseline(case: Case, saved: Json | None) -> Result | None:
    return _read_result(case, _read_plan(saved["plan"]), saved["proof"], with_causes=False) if saved else None


def _read_result(case: Case, plan: Plan, proof: Json, *, with_causes: bool = True) -> Result:
    """Replay the plan, and add what its proof says. Work that an earlier release saved lacks some of the keys."""
    known = proof["figures"] | {
        "status": Status(proof["figures"]["status"]),
        "options": _read_record(proof["options"]),
        "reach_t": {(enterprise, fishery): tonnes for enterprise, fishery, tonnes in proof["reach_t"]},
        "worth": _read_worth(proof["worth"]) if proof.get("worth") else None,
        "baseline": _read_baseline(case, proof["baseline"]),
        "baseline_same_limits": _read_baseline(case, proof.get("baseline_same_limits")),
        "stages": tuple(_read_record(run) for run in proof.get("stages", ())),
        "first_stage": tuple(_read_record(days) for days in proof.get("first_stage", ())),
    }
    return studies.check(case, plan, lay_out_again=False).result(with_causes=with_causes, **known)


def to_json(desk: Desk) -> Json:
    """Write a desk without its case, which the store keeps as a workbook. Dates are left for the encoder."""
    return {name: getattr(desk, name) for name in (*_PLAIN_DESK_FIELDS, "margin_before", "planned_margin")} | {
        "chosen_objective": desk.chosen_objective,
        "step": desk.step,
        "findings": desk.findings,
        "marks": [_record_json(mark) for mark in desk.marks],
        "unpinned": [_record_json(pin) for pin in desk.unpinned],
        "plan": _plan_json(desk.plan) | {"record": data.plan_record(desk.plan)} if desk.plan else None,
        "past": _plan_json(desk.past) if desk.past else None,
        "proof": _proof_json(desk.solved) if desk.solved else None,
    }


def from_json(saved: Json, read_case: Callable[[str, str], Case]) -> Desk:
    """Read a desk. ``read_case`` is given the name of a file of the store, and the name to call its case."""
    desk = Desk(
        **{name: saved[name] for name in _PLAIN_DESK_FIELDS},
        margin_before=saved.get("margin_before"),
        planned_margin=saved.get("planned_margin"),
        chosen_objective=Objective(saved["chosen_objective"]) if saved.get("chosen_objective") else None,
        step=Step(saved["step"]),
        case_as_read=read_case(saved["case_file"], saved["name"]) if saved["case_file"] else None,
        findings=tuple(saved["findings"]),
        marks=tuple(_read_record(mark) for mark in saved["marks"]),
        unpinned=tuple(_read_record(pin) for pin in saved["unpinned"]),
        plan=_read_plan(saved["plan"]) if saved["plan"] else None,
        past=_read_plan(saved["past"]) if saved["past"] else None,
    )
    if not saved["proof"]:
        return desk
    # An earlier release kept the objective only among the options of the run.
    plan = replace(desk.require_plan(), objective=Objective(saved["proof"]["options"]["objective"]))
    return replace(desk, plan=plan, solved=_read_result(desk.case, plan, saved["proof"]))
