"""The work that takes a while: planning and the studies. One job runs at a time, on a thread, and can be stopped."""

import logging
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from threading import Event
from typing import Any, NamedTuple

from .. import solvers, studies
from ..language import Message, msg
from ..model import Objective, Options, TrawlplanError
from .desk import Desk
from .form import Form

OnProgress = Callable[[solvers.Progress], None]
Work = Callable[[OnProgress], Any]
"""A calculation that is ready to run. It returns a result or a study."""
_log = logging.getLogger("trawlplan")


class TracePoint(NamedTuple):
    """A job's progress at some second after its start."""

    second: float
    progress: solvers.Progress


def _looks_the_same(one: solvers.Progress, other: solvers.Progress) -> bool:
    return (one.value, one.bound, one.compiling) == (other.value, other.bound, other.compiling)


@dataclass
class Job:
    """One run of a calculation."""

    kind: str
    stop: Event = field(default_factory=Event)
    done: Event = field(default_factory=Event)
    started: float = field(default_factory=time.monotonic)
    trace: list[TracePoint] = field(default_factory=list)
    """Each change in the best plan or the bound."""

    def _record(self, progress: solvers.Progress) -> None:
        if not self.trace or not _looks_the_same(self.trace[-1].progress, progress):
            self.trace.append(TracePoint(time.monotonic() - self.started, progress))

    def run(self, work: Work, keep: Callable[[Any], None]) -> Message | None:
        """Do the work and hand its outcome to ``keep``. Return why that failed, if it did."""
        try:
            with solvers.stopped_by(self.stop):
                keep(work(self._record))
        except TrawlplanError as error:
            return error.message
        except Exception as error:
            _log.exception("The %s failed.", self.kind)
            return msg("trawlplan met a fault of its own: {error}", error=repr(error))
        return None


def _options(desk: Desk, form: Form) -> Options:
    """Read the objective, and the time to calculate. With no time, the search stops once it no longer pays."""
    objective = Objective(form.text("objective")) if form.text("objective") in list(Objective) else desk.objective
    seconds = form.number("seconds", 0, 3600, default=0)
    if seconds:
        return Options(time_limit_s=seconds, objective=objective)
    return Options(stop_early=True, objective=objective)


# Each function below reads the desk and the form at once, so that a bad request is refused before a job starts.


def plan(desk: Desk, form: Form) -> Work:
    """Start from the plan in hand, if there is one, so that planning again can only gain."""
    case = desk.case
    options = _options(desk, form)
    return lambda on_progress: solvers.solve(case, options, start=desk.plan, progress=on_progress)


def replan(desk: Desk, form: Form) -> Work:
    case = desk.case
    earlier_plan = desk.require_plan()
    first_day = form.day("day", case) if form.text("day") else desk.replan_day
    options = _options(desk, form)
    return lambda on_progress: studies.replan(case, earlier_plan, first_day, options, progress=on_progress)


def transfers(desk: Desk, form: Form) -> Work:
    case = desk.case
    options = _options(desk, form)
    no_losers = bool(form.text("no_losers"))
    return lambda on_progress: studies.transfers(
        case, options, no_losers=no_losers, plan=desk.plan, progress=on_progress
    )


def fleet(desk: Desk, form: Form) -> Work:
    case = desk.case
    options = _options(desk, form)
    share = form.number("percent", 1, 100, default=99) / 100
    return lambda on_progress: studies.fleet(case, options, share=share, plan=desk.plan, progress=on_progress)


def risk(desk: Desk, _form: Form) -> Work:
    case = desk.case
    plan_in_hand = desk.require_plan()
    return lambda _on_progress: studies.risk(case, plan_in_hand, objective=desk.objective)


def scenarios(desk: Desk, form: Form) -> Work:
    case = desk.case
    options = _options(desk, form)
    return lambda _on_progress: studies.scenarios(case, options, plan=desk.plan)


JOBS: dict[str, Callable[[Desk, Form], Work]] = {
    "plan": plan,
    "replan": replan,
    "transfers": transfers,
    "fleet": fleet,
    "risk": risk,
    "scenarios": scenarios,
}
