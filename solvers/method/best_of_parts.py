"""The best plan of a whole problem, put together from those of its independent parts."""

import numpy as np

from ...model.problem import Floats, Goal, Grid, Problem, beats
from ...model.result import Stage
from ..milp.constraints import Constraints
from ..runtime.step_result import Appraisal
from .best_so_far import BestSoFar
from .independent_parts import split, undivided
from .stage_log import Entry


def _merged_order(orders: list[list[Stage]]) -> list[Stage]:
    """Merge the parts' lists of stages. One that is new goes after the stage that it followed in its part."""
    merged: list[Stage] = []
    for order in orders:
        place = 0
        for stage in order:
            if stage not in merged:
                merged.insert(place, stage)
            place = merged.index(stage) + 1
    return merged


class BestOfParts:
    """A problem's independent parts, each with its best plan."""

    def __init__(self, problem: Problem, start: Grid, constraints: Constraints | None = None) -> None:
        """A user's constraints may tie any vessels together, so with them the problem stays whole."""
        self.problem = problem
        self._parts = split(problem) if constraints is None else [undivided(problem)]
        self.bests = [BestSoFar(part.problem, part.take(start), constraints) for part in self._parts]

    @property
    def grid(self) -> Grid:
        whole = self.problem.empty_grid()
        for part, best in zip(self._parts, self.bests, strict=True):
            part.put(best.grid, whole)
        return whole

    def stages(self, start: Grid | None) -> list[Entry]:
        """Join the parts' logs. Each stage gets the best whole plan of its own, the earlier stages' and ``start``."""
        logs = [{entry.stage: entry for entry in best.log.entries} for best in self.bests]
        so_far = [None if start is None else part.take(start) for part in self._parts]
        whole = self.problem.empty_grid() if start is None else start.copy()
        joined = []
        for stage in _merged_order([list(log) for log in logs]):
            entries = [log[stage] for log in logs if stage in log]
            for number, (part, log) in enumerate(zip(self._parts, logs, strict=True)):
                grid, before = log[stage].grid if stage in log else None, so_far[number]
                if grid is not None and (before is None or not beats(*map(part.problem.score, (before, grid)))):
                    so_far[number] = grid
                    part.put(grid, whole)
            solver = next((entry.solver for entry in entries if entry.solver), None)
            failure = next((entry.failure for entry in entries if entry.failure), None)
            joined.append(Entry(stage, whole.copy(), solver, sum(entry.seconds for entry in entries), failure))
        return joined

    @property
    def appraisal(self) -> Appraisal | None:
        """Join the parts' appraisals, if every part has one."""
        if not self._parts:
            return None
        problem = self.problem
        whole = Appraisal(
            day_t=np.zeros(problem.quota_of.shape),
            cap_t=np.zeros(len(problem.quotas)),
            road_t=np.zeros(problem.fishery_count),
        )
        for part, best in zip(self._parts, self.bests, strict=True):
            if best.appraisal is None:
                return None
            whole.day_t[np.ix_(part.vessels, part.fisheries)] = best.appraisal.day_t
            whole.cap_t[part.quotas] = best.appraisal.cap_t
            whole.road_t[part.fisheries] = best.appraisal.road_t
        return whole

    def reach_t(self, grid: Grid) -> Floats:
        """[quota] join what ``BestSoFar.reach_t`` gives for each part."""
        most_t = np.full(len(self.problem.quotas), np.inf)
        for part, best in zip(self._parts, self.bests, strict=True):
            most_t[part.quotas] = best.reach_t(part.take(grid))
        return most_t

    def bound(self, goal: Goal, *, any_dates: bool) -> float:
        """Add up the parts' bounds. The sum holds once the earlier goals are proven, or parts could trade them off."""
        return sum(best.bound(goal, any_dates=any_dates) for best in self.bests)

    def unconditional_bound(self) -> float:
        return sum(best.unconditional_bound() for best in self.bests)

    def is_proven(self, last_goal: Goal, *, any_dates: bool) -> bool:
        return all(best.is_proven(last_goal, any_dates=any_dates) for best in self.bests)
