"""The plans that can be set side by side."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from .. import reports
from ..language import _, msg
from ..model import Result, UsageError
from .desk import Step
from .workbench import Workbench

_MOST_EARLIER = 10


class Choice(NamedTuple):
    name: str
    catch_t: float
    result: Callable[[], Result]


def _of(name: str, result: Result) -> Choice:
    return Choice(name, result.catch_t, lambda: result)


def choices(bench: Workbench) -> dict[str, Choice]:
    """The plan in hand, the paper's, the studies', and the earlier ones: each that was calculated, or edited last."""
    desk, store = bench.desk, bench.store
    found = {"now": _of(_("The plan in hand"), desk.result)}
    if desk.made and desk.made.baseline:
        found["dp"] = _of(_("The paper's method"), desk.made.baseline)
    for kind, name in (("transfers", _("With transfers")), ("fleet", _("The smaller fleet"))):
        found |= {kind: _of(name, study.outcome.result)} if (study := bench.current(kind)) else {}
    for i, own in enumerate(study.outcome if (study := bench.current("scenarios")) else ()):
        found |= {f"scenario-{i}": _of(own.title, own.result)} if own.result else {}
    names = {
        Step.PLANNED: _("Calculated"),
        Step.REPLANNED: _("Planned from a date"),
        Step.TAKEN: _("Taken from a study"),
    }
    desks, earlier = store.index["desks"][: store.index["at"] + 1], {}
    for own, after in pairwise(desks):
        if own["name"] == desk.name and own["catch_t"] is not None and (own["step"] in names or after["step"] in names):
            name = " ".join([names.get(own["step"]) or _("Edited by hand"), own["time"]])
            earlier[f"desk-{own['number']}"] = Choice(
                name, own["catch_t"], partial(lambda n: store.desk(n).result, own["number"])
            )
    return found | dict(list(earlier.items())[: -_MOST_EARLIER - 1 : -1])


def side_by_side(one: Choice, other: Choice) -> str:
    first, second = (replace(own.result(), name=own.name) for own in (one, other))
    fleets = [own and (own.year, list(own.vessels), list(own.fisheries)) for own in (first.case, second.case)]
    if fleets[0] != fleets[1]:
        raise UsageError(msg("These plans are for different fleets or fisheries, and cannot be set side by side."))
    return reports.report(first.case, replace(first, baseline=second), compare=True).chapters("comparison")
