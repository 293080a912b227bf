"""One run that no command offers: the peer, or the default method with a stage left out. bench.py calls it.

python benchmarks/variant.py CASE VARIANT SECONDS SEED OUT.json
"""

import sys
from pathlib import Path

from trawlplan.data import read_case
from trawlplan.model import Case, Options, Result
from trawlplan.model.problem import Goal
from trawlplan.model.situation import Situation
from trawlplan.reports import write_json
from trawlplan.solvers.encoding import Encoding
from trawlplan.solvers.method.aim import Stage
from trawlplan.solvers.solve import planning


def peer(case: Case, options: Options) -> Result:
    """One MILP with a binary for each vessel, road and month, handed to HiGHS cold, with its default settings."""
    from pyomo.contrib.solver.solvers.highs import Highs

    from trawlplan.solvers.milp.whole import whole_model

    with planning(Situation(case), options) as planner:
        encoding = Encoding(case, whole_months=True)
        model = whole_model(encoding.problem)
        highs = Highs()
        model.maximise(model.goals[Goal.VALUE] + 1e-4 * model.goals[Goal.DAYS])
        highs.set_instance(model.model)
        outcome = highs.solve(
            model.model,
            time_limit=max(1.0, planner.seconds_left),
            solver_options={"random_seed": options.seed},
            load_solutions=False,
            raise_exception_on_nonoptimal_result=False,
        )
        grid = encoding.problem.empty_grid()
        if outcome.incumbent_objective is not None:
            outcome.solution_loader.load_vars()
            grid = model.grid()
        # Its own bound holds for whole months only, so none is given.
        return planner.result(planner.draft(encoding.plan(grid)))


def without(case: Case, options: Options, stages: str) -> Result:
    with planning(Situation(case), options) as planner:
        return planner.plan(left_out=[Stage(stage) for stage in stages.split("+") if stage != "nothing"])


if __name__ == "__main__":
    path, variant, seconds, seed, out = sys.argv[1:]
    case, options = read_case(path), Options(time_limit_s=float(seconds), seed=int(seed))
    result = peer(case, options) if variant == "peer" else without(case, options, variant.removeprefix("no-"))
    write_json(case, result, Path(out))
