"""The work that takes a while: planning and the studies. One job runs at a time, on a thread, and can be stopped."""

import logging
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from threading import Event
from typing import Any

from .. import solvers, studies
from ..language import Message, msg
from ..model import Objective, Options, TrawlplanError
from .asked import Asked
from .desk import Desk

Watch = Callable[[solvers.Progress], None]
Work = Callable[[Watch], Any]
_log = logging.getLogger("trawlplan")


@dataclass
class Job:
    kind: str
    stop: Event = field(default_factory=Event)
    done: Event = field(default_factory=Event)
    started: float = field(default_factory=time.monotonic)
    trace: list[tuple[float, solvers.Progress]] = field(default_factory=list)
    """Each change in the best plan or the bound, with its second."""

    def _watch(self, now: solvers.Progress) -> None:
        last = self.trace[-1][1] if self.trace else None
        if last is None or (last.catch_t, last.bound_t, last.compiling) != (now.catch_t, now.bound_t, now.compiling):
            self.trace.append((time.monotonic() - self.started, now))

    def run(self, work: Work, keep: Callable[[Any], None]) -> Message | None:
        """Returns why it failed."""
        try:
            with solvers.stopped_by(self.stop):
                keep(work(self._watch))
        except TrawlplanError as error:
            return error.message
        except Exception as error:
            _log.exception("The %s failed.", self.kind)
            return msg("trawlplan met a fault of its own: {error}", error=repr(error))
        return None


def _options(asked: Asked, objective: Objective = Objective.CATCH) -> Options:
    seconds = asked.number("seconds", 0, 3600, default=0)
    return Options(time_limit_s=seconds or Options().time_limit_s, stop_early=not seconds, objective=objective)


def _objective(asked: Asked) -> Objective:
    return Objective.PROFIT if asked.text("objective") == Objective.PROFIT else Objective.CATCH


def plan(desk: Desk, asked: Asked) -> Work:
    """From the plan in hand, if there is one, so that it can only gain."""
    case, options = desk.case, _options(asked, _objective(asked))
    return lambda watch: solvers.solve(case, options, start=desk.plan, progress=watch)


def replan(desk: Desk, asked: Asked) -> Work:
    case, earlier, day, options = desk.case, desk.needed_plan(), asked.day("day", desk.case), _options(asked)
    return lambda watch: studies.replan(case, earlier, day, options, progress=watch)


def transfers(desk: Desk, asked: Asked) -> Work:
    case, options = desk.case, _options(asked)
    return lambda watch: studies.transfers(case, options, no_losers=bool(asked.text("no_losers")), progress=watch)


def fleet(desk: Desk, asked: Asked) -> Work:
    case, options, share = desk.case, _options(asked), asked.number("percent", 1, 100, default=99) / 100
    return lambda watch: studies.fleet(case, options, share=share, progress=watch)


def risk(desk: Desk, _asked: Asked) -> Work:
    case, own = desk.case, desk.needed_plan()
    return lambda _watch: studies.risk(case, own)


def scenarios(desk: Desk, asked: Asked) -> Work:
    case, options = desk.case, _options(asked, _objective(asked))
    return lambda _watch: studies.scenarios(case, options)


JOBS: dict[str, Callable[[Desk, Asked], Work]] = {
    own.__name__: own for own in (plan, replan, transfers, fleet, risk, scenarios)
}
