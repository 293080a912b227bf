"""Refuses the options that cannot work for a case, before any time is spent on it."""

from ...language import msg
from ...model.case import Case
from ...model.errors import UsageError
from ...model.result import Method, Objective, Options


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
