"""Refuses the options that cannot work for a case, before any time is spent on it."""

from dataclasses import replace

from ...language import msg
from ...model.case import Case
from ...model.errors import UsageError
from ...model.objective import Objective
from ...model.problem import Problem
from ...model.result import Method, Options
from ..milp.whole import MOST_MONTHLY_VARIABLES, is_too_large_for_monthly_model, monthly_variable_count


def check_options(case: Case, options: Options) -> None:
    if options.objective == Objective.PROFIT and not any(fishery.price for fishery in case.fisheries.values()):
        raise UsageError(msg("--objective profit needs a price for each fishery. Fill in “price” on the Zones sheet."))
    if case.flexible_voyages and (options.whole_months or options.method == Method.DP_EXACT):
        raise UsageError(
            msg(
                "{option} plans whole months with one stint a voyage, and this case has flexible voyages. "
                "Leave the option out, or set flexible_voyages to no on the Settings sheet.",
                option="--method dp-exact" if options.method == Method.DP_EXACT else "--whole-months",
            )
        )
    if options.solver != "highs":
        from ..milp.adapter import is_available  # Pyomo is slow to load

        if not is_available(options.solver):
            raise UsageError(
                msg(
                    "Pyomo cannot find the solver “{name}”. Install it (for CBC, put cbc on the PATH; for scip_direct, "
                    "pip install pyscipopt), or leave out --solver to use the built-in HiGHS.",
                    name=options.solver,
                )
            )


def require_paper_voyages(case: Case) -> None:
    if case.flexible_voyages:
        raise UsageError(
            msg(
                "The monthly MILP plans whole months with one stint a voyage, and this case has flexible voyages. "
                "Set flexible_voyages to no on the Settings sheet."
            )
        )


def require_monthly_model(problem: Problem) -> None:
    if is_too_large_for_monthly_model(problem):
        raise UsageError(
            msg(
                "This case is too large for the monthly MILP: it would have about {count:,d} variables, and the most "
                "is {most:,d}. Plan fewer vessels or fisheries at a time.",
                count=monthly_variable_count(problem),
                most=MOST_MONTHLY_VARIABLES,
            )
        )


def options_for_constraints(case: Case, options: Options) -> Options:
    """Only the MILPs can keep a user's constraints, and they start from the monthly one."""
    if options.method in (Method.DP, Method.DP_EXACT):
        raise UsageError(
            msg("The method {method} cannot keep added constraints. Choose milp-only.", method=options.method.value)
        )
    require_paper_voyages(case)
    return replace(options, method=Method.MILP_ONLY)
