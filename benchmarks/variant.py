"""One run for bench.py that no command offers: the monthly MILP in plain Pyomo, or a method with a stage left out.

python benchmarks/variant.py CASE VARIANT SECONDS SEED OUT.json
"""

import sys
from dataclasses import replace
from pathlib import Path

from trawlplan.data import read_case
from trawlplan.model import Case, Options, Result
from trawlplan.model.situation import Situation
from trawlplan.reports import write_json
from trawlplan.solvers import build_model, result_from
from trawlplan.solvers.method.aim import LeftOut
from trawlplan.solvers.solve import planning


def plain_pyomo(case: Case, options: Options) -> Result:
    """Solve the monthly MILP as a user would: cold in HiGHS, with its default settings, to a gap of 0.1 %."""
    from pyomo.contrib.solver.solvers.highs import Highs

    model = build_model(case)
    outcome = Highs().solve(
        model,
        time_limit=options.time_limit_s,
        rel_gap=0.001,
        solver_options={"random_seed": options.seed},
        raise_exception_on_nonoptimal_result=False,
    )
    return replace(result_from(model), bound_whole_months_t=outcome.objective_bound)


def without(case: Case, options: Options, stages: str) -> Result:
    with planning(Situation(case), options) as planner:
        return planner.plan(left_out=[LeftOut(stage) for stage in stages.split("+") if stage != "nothing"])


if __name__ == "__main__":
    path, variant, seconds, seed, out = sys.argv[1:]
    case, options = read_case(path), Options(time_limit_s=float(seconds), seed=int(seed))
    result = (
        plain_pyomo(case, options) if variant == "plain-pyomo" else without(case, options, variant.removeprefix("no-"))
    )
    write_json(case, result, Path(out))
