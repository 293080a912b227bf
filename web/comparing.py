"""Lists the plans that can be compared, and sets two of them side by side."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from .. import reports
from ..language import _, msg
from ..model import Result, UsageError
from .desk import Step
from .store import Store
from .workbench import Workbench

_MOST_EARLIER_PLANS = 10


class Choice(NamedTuple):
    """A plan in the list. An earlier one is read from the store only if it is chosen."""

    name: str
    catch_t: float
    load_result: Callable[[], Result]


def _choice(name: str, result: Result) -> Choice:
    return Choice(name, result.catch_t, lambda: result)


def _dp_plans(result: Result) -> dict[str, Choice]:
    """List the better of the DP's plans first, since the page opens with that one."""
    plans = [
        ("dp", _("The paper's method"), result.baseline),
        ("dp-same-limits", _("DP with the same limits"), result.baseline_same_limits),
    ]
    plans.sort(key=lambda plan: plan[-1] is not result.best_baseline)
    return {key: _choice(name, dp) for key, name, dp in plans if dp is not None}


def _study_plans(bench: Workbench) -> dict[str, Choice]:
    plans = {}
    for kind, name in (("transfers", _("With transfers")), ("fleet", _("The smaller fleet"))):
        if study := bench.current_study(kind):
            plans[kind] = _choice(name, study.outcome.result)
    if study := bench.current_study("scenarios"):
        for number, scenario in enumerate(study.outcome):
            if scenario.result:
                plans[f"scenario-{number}"] = _choice(scenario.title, scenario.result)
    return plans


def _stored_result(store: Store, number: int) -> Result:
    return store.desk(number).result


def _earlier_plans(store: Store, case_name: str) -> dict[str, Choice]:
    """List, newest first, each plan of this case that was calculated, or was in hand when a calculation began."""
    calculations: dict[str, str] = {
        Step.PLANNED: _("Calculated"),
        Step.REPLANNED: _("Planned from a date"),
        Step.TAKEN: _("Taken from a study"),
    }
    plans = []
    for listed, following in pairwise(store.history()):
        if listed["name"] != case_name or listed["catch_t"] is None:
            continue
        if listed["step"] in calculations or following["step"] in calculations:
            origin = calculations.get(listed["step"], _("Edited by hand"))
            choice = Choice(
                f"{origin} {listed['time']}", listed["catch_t"], partial(_stored_result, store, listed["number"])
            )
            plans.append((f"desk-{listed['number']}", choice))
    return dict(reversed(plans[-_MOST_EARLIER_PLANS:]))


def choices(bench: Workbench) -> dict[str, Choice]:
    """List the plan in hand, the paper's, the studies' and the earlier ones, by the keys that the page sends."""
    desk = bench.desk
    plans = {"now": _choice(_("The plan in hand"), desk.result)}
    if desk.solved:
        plans |= _dp_plans(desk.solved)
    return plans | _study_plans(bench) | _earlier_plans(bench.store, desk.name)


def _outline(result: Result) -> tuple[int, list[str], list[str]] | None:
    """Return what two plans must share to be drawn together: the year, the vessels and the fisheries."""
    case = result.case
    return (case.year, list(case.vessels), list(case.fisheries)) if case else None


def side_by_side(one: Choice, other: Choice) -> str:
    """Draw the comparison as HTML."""
    first = replace(one.load_result(), name=one.name)
    second = replace(other.load_result(), name=other.name)
    if _outline(first) != _outline(second):
        raise UsageError(msg("These plans are for different fleets or fisheries, and cannot be set side by side."))
    pair = replace(first, baseline=second, baseline_same_limits=None)
    return reports.report(first.case, pair, compare=True).chapters("comparison")
