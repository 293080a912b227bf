"""Where a question about the year starts from."""

from dataclasses import dataclass, replace
from datetime import date

from ..language import msg
from .calendar.layout import lay_out
from .case import Case
from .errors import NoPlanError, UsageError
from .plan import Plan
from .result import Objective
from .rules.replay import replay

_STRUCTURAL_RULES = {"names", "dates", "overlap", "coverage"}
"""A plan that breaks one of these does not say where each vessel stands."""


@dataclass(frozen=True)
class Situation:
    """A case, what it is planned for, and perhaps a plan that has been followed up to a date."""

    case: Case
    objective: Objective = Objective.CATCH
    plan_so_far: Plan | None = None
    """Its days before its ``frozen_before`` are history. Without such a plan the whole year is open."""

    def from_day(self, plan: Plan, day: date) -> "Situation":
        """Give the situation on the morning of ``day``, when the plan has been followed until then."""
        if day.year != self.case.year:
            raise UsageError(msg("{day} is not in {year}, the year of the case.", day=day, year=self.case.year))
        self._require_structure(plan)
        whole_years = lay_out(self.case, plan)
        self._require_structure(whole_years)
        return replace(self, plan_so_far=replace(whole_years, frozen_before=day))

    def _require_structure(self, plan: Plan) -> None:
        for violation in replay(self.case, replace(plan, frozen_before=None)).violations:
            if violation.rule in _STRUCTURAL_RULES:
                raise NoPlanError(msg("The plan must be mended first. {rule}", rule=violation))
