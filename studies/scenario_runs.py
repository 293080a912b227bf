"""Plans the case and each of its scenarios, side by side."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial

from ..language import Message, msg
from ..model.case import Case
from ..model.changes import in_scenario
from ..model.errors import UsageError
from ..model.plan import Plan
from ..model.result import Options, Result
from ..model.situation import Situation, options_for
from ..model.studies import ScenarioOutcome
from ..solvers.solve import solve_variants

_AS_IT_STANDS = ""
"""The case without any change has no scenario's name."""


def _in_scenario(situation: Situation, name: str) -> Situation:
    return replace(situation, case=in_scenario(situation.case, name, situation.plan_so_far))


def scenarios(
    case: Case,
    options: Options | None = None,
    *,
    plan: Plan | None = None,
    day: date | None = None,
    scheduler: str | None = None,
    on_outcome: Callable[[ScenarioOutcome], None] = lambda _outcome: None,
    spare_s: float = 0.0,
) -> list[ScenarioOutcome]:
    """Plan the case as it stands, and then its scenarios in order. The time limit is for all of them together.

    With a plan so far, the days before ``day`` are the same in every scenario.
    """
    if not case.changes:
        raise UsageError(msg("The case has no scenarios. Fill in the Scenarios sheet."))

    options = options_for(case, plan, options)
    situation = Situation.of(case, options.objective, plan, day)

    def outcome(name: str, answer: Result | Message) -> ScenarioOutcome:
        if isinstance(answer, Result):
            return ScenarioOutcome(name, answer.case or case, answer)
        return ScenarioOutcome(name, case, failure=answer)

    names = [_AS_IT_STANDS, *(change.scenario for change in case.changes)]
    answers = solve_variants(
        {name: partial(_in_scenario, situation, name) for name in names},
        options,
        scheduler=scheduler,
        on_answer=lambda name, answer: on_outcome(outcome(name, answer)),
        spare_s=spare_s,
    )
    return [outcome(name, answer) for name, answer in answers.items()]
