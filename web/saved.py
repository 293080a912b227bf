"""A desk as JSON, and back."""

from collections.abc import Callable
from dataclasses import fields
from datetime import date
from typing import Any

from .. import studies
from ..model import (
    Absence,
    AbsenceKind,
    Activity,
    Case,
    Closure,
    Entry,
    Method,
    Objective,
    Options,
    Pin,
    Plan,
    Result,
    Status,
    Worth,
)
from .desk import Desk, Step

Json = dict[str, Any]
_RECORDS: dict[str, Any] = {kind.__name__: kind for kind in (Pin, Closure, Absence, Entry, Options)}
_READERS: dict[str, Callable[[Any], object]] = {
    **dict.fromkeys(("start", "end"), date.fromisoformat),
    **{"kind": AbsenceKind, "activity": Activity, "method": Method, "objective": Objective},
}
_PLAIN = "time", "name", "given_file", "case_file", "catch_before_t", "planned_t"


def _record(part: Any) -> Json:
    return {"is": type(part).__name__} | {key: own for key, own in vars(part).items() if key != "row"}


def _read_record(saved: Json) -> Any:
    values = {key: _READERS[key](own) if key in _READERS else own for key, own in saved.items() if key != "is"}
    return _RECORDS[saved["is"]](**values)


def _plan(plan: Plan | None) -> Json | None:
    return None if plan is None else {"entries": list(map(_record, plan.entries)), "frozen_before": plan.frozen_before}


def _read_plan(saved: Json) -> Plan:
    first = saved["frozen_before"]
    return Plan(tuple(map(_read_record, saved["entries"])), date.fromisoformat(first) if first else None)


def _proof(result: Result) -> Json:
    """What a replay of its plan would not give again."""
    figures = {own.name: getattr(result, own.name) for own in fields(result)}
    baseline = result.baseline and {"plan": _plan(result.baseline.plan), "proof": _proof(result.baseline)}
    return {
        "figures": {name: own for name, own in figures.items() if isinstance(own, int | float | str)},
        "options": _record(result.options),
        "reach_t": [[*key, tonnes] for key, tonnes in result.reach_t.items() if tonnes < float("inf")],
        "baseline": baseline,
        "worth": result.worth and {name: list(own.items()) for name, own in vars(result.worth).items()},
    }


def _read_worth(saved: Json) -> Worth:
    by_pair = {name: {tuple(key): t for key, t in saved[name]} for name in ("vessel_day_t", "quota_tonne_t")}
    return Worth(**by_pair, road_t=dict(saved["road_t"]))


def _read_result(case: Case, plan: Plan, proof: Json, *, with_causes: bool = True) -> Result:
    other = proof["baseline"]
    known = proof["figures"] | {
        "status": Status(proof["figures"]["status"]),
        "options": _read_record(proof["options"]),
        "reach_t": {(enterprise, fishery): tonnes for enterprise, fishery, tonnes in proof["reach_t"]},
        "worth": _read_worth(proof["worth"]) if proof.get("worth") else None,
        "baseline": other and _read_result(case, _read_plan(other["plan"]), other["proof"], with_causes=False),
    }
    return studies.check(case, plan, lay_out_again=False).result(with_causes=with_causes, **known)


def to_json(desk: Desk) -> Json:
    """Dates are left for the encoder."""
    return {name: getattr(desk, name) for name in (*_PLAIN, "step", "findings")} | {
        "marks": list(map(_record, desk.marks)),
        "unpinned": list(map(_record, desk.unpinned)),
        "plan": _plan(desk.plan),
        "past": _plan(desk.past),
        "proof": desk.made and _proof(desk.made),
    }


def from_json(saved: Json, case_in: Callable[[str, str], Case]) -> Desk:
    """``case_in`` reads a file of the store under a name."""
    desk = Desk(
        **{name: saved[name] for name in _PLAIN},
        step=Step(saved["step"]),
        as_read=case_in(saved["case_file"], saved["name"]) if saved["case_file"] else None,
        findings=tuple(saved["findings"]),
        marks=tuple(map(_read_record, saved["marks"])),
        unpinned=tuple(map(_read_record, saved["unpinned"])),
        plan=saved["plan"] and _read_plan(saved["plan"]),
        past=saved["past"] and _read_plan(saved["past"]),
    )
    return (
        desk.then(desk.step, made=_read_result(desk.case, desk.needed_plan(), saved["proof"]))
        if saved["proof"]
        else desk
    )
