"""The situation of the studies that plan for the catch alone."""

from ..language import msg
from ..model.case import Case
from ..model.errors import UsageError
from ..model.result import Objective, Options
from ..model.situation import Situation


def for_catch(case: Case, options: Options) -> Situation:
    if options.objective == Objective.PROFIT:
        raise UsageError(msg("This command plans for the catch. Leave out --objective profit."))
    return Situation(case, Objective.CATCH)
