"""The DP's plans, which every other method's plan is set beside."""

from dataclasses import replace
from typing import NamedTuple

from ...model.problem import Grid
from ...model.result import Method, Result, Stage, Status
from ..dp.first_stage import blank_vessel_days, first_stage
from ..dp.vessel_by_vessel import paper_limits
from ..encoding import Encoding
from ..method.baseline import Baseline, run_baselines
from ..method.proof import Proof
from ..method.stage_log import Entry
from ..runtime.cores import Cores
from .draft import Draft
from .results import result_of


class Baselines(NamedTuple):
    published: Result
    """Where VesselDays leaves days open, this is held to the days of the paper's first stage."""
    same_limits: Result | None
    """This is not, just as the other methods are not. It is None where no days are open."""
    grids: list[Grid]

    @property
    def seconds(self) -> float:
        return self.published.seconds + (self.same_limits.seconds if self.same_limits else 0.0)

    @property
    def best(self) -> Result:
        return max(self.published, self.same_limits or self.published, key=lambda dp: dp.value)

    def beside(self, result: Result) -> Result:
        """Give the result both baselines. If either was cut short it gets none, since a gain would be overstated."""
        if any(dp is not None and dp.status != Status.HEURISTIC for dp in (self.published, self.same_limits)):
            return result
        return replace(result, baseline=self.published, baseline_same_limits=self.same_limits)


def _result(cores: Cores, encoding: Encoding, baseline: Baseline) -> Result:
    def replayed(draft: Draft) -> Result:
        return result_of(draft, cores, encoding.case, draft.plan)

    started_s = cores.clock.spent_s
    grid, status, seconds, without_floors = baseline
    result = replayed(Draft(encoding, encoding.problem, grid, Proof(status), (Entry(Stage.DP, grid, seconds=seconds),)))
    if without_floors is not None:
        freely = result if without_floors is grid else replayed(Draft(encoding, encoding.problem, without_floors))
        result = replace(result, floor_cost=max(0.0, freely.value - result.value))
    options = replace(cores.options, method=Method.DP)
    return replace(result, options=options, seconds=seconds + cores.clock.spent_s - started_s)


def baselines_of(cores: Cores, encoding: Encoding) -> Baselines:
    """Run the paper's DP and, for any other method to be set beside, the DP under that method's limits too."""
    limits = [paper_limits(encoding)]
    if cores.options.method != Method.DP and blank_vessel_days(encoding):
        limits.append(encoding.problem.limit_days)
    grids = []
    results = []
    for baseline in run_baselines(cores, encoding, limits):
        grids.append(baseline.grid)
        results.append(_result(cores, encoding, baseline))
    published = replace(results[0], first_stage=first_stage(encoding))
    return Baselines(published, results[1] if len(results) > 1 else None, grids)
