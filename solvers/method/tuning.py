"""The figures that share out the default method's time. The search's own stand at the top of its files."""

from dataclasses import dataclass

import numpy as np

from ...model.problem import Goal, Problem
from ..runtime.budget import LEAST_GAIN_A_SECOND, Budget, Effort, Pace


@dataclass(frozen=True)
class Tuning:
    """Shares are of the effort that is left. Amounts are in seconds, or in units of counted work."""

    share_before_value: float = 0.35
    share_before_transfers: float = 0.7
    share_before_days: float = 0.92
    """What a goal may take when that one comes next."""
    steadying_share: float = 0.025
    """Of all the effort."""
    steadying_each: float = 0.02
    """The most for each stint and road change."""
    whole_model_share: float = 0.4
    whole_months_share: float = 0.8
    """For the whole problem as one MILP, to the day and on whole months."""
    whole_model_places: int = 300
    """Vessel-road-days. With more, the whole road model proves less than the season LP does."""
    first_heat_plain: float = 0.55
    first_heat_flexible: float = 0.22
    """Of the first cycle, which starts from the season model's plan and should keep its shape."""
    many_vessels: int = 100
    new_years_effort: float = 2.0
    """The least for the large move after a cycle."""
    fruitless_cycles: int = 6
    """After so many in a row a goal is given up."""
    days_a_second: float = 0.01
    """A sparing effort ends once a second gains less than this share of the value, or saves less of the days."""
    patience_s: float = 1.0
    """The time over which that is judged for the search. It is longer in proportion past ``usual_gap``."""
    usual_gap: float = 0.01
    least_effort: float = 0.15
    """Less is not worth a step."""
    season_plan_kept: float = 0.97
    """The search starts from the season model's plan if that has this share of the value of the plan given."""
    turn_s: float = 1.5
    """Of HiGHS alone, while the search is being compiled."""
    overrun_s: float = 1.5
    """A step that is later than this is left behind."""

    def effort_for(self, budget: Budget, goal: Goal, following: Goal | None, provable: bool) -> Effort:
        """A goal that cannot be proven has little room to move in, and gets little."""
        if following is not None:
            shares = 1.0, self.share_before_value, self.share_before_transfers, self.share_before_days
            effort = budget.left.share(shares[following])
        else:
            kept = self.steadying_share * budget.effort.amount * (goal == Goal.DAYS)
            effort = budget.left.at_most(max(budget.left.amount / 2, budget.left.amount - kept))
        return effort if provable else effort.at_most((0.5 + budget.spent / 4) / (3 if effort.sparing else 1))

    def brief_search(self, phase: Budget, problem: Problem) -> Effort:
        """Easy goals end in it."""
        return phase.left.share(0.05).at_most(0.05 + problem.vessel_count / 100)

    def meanwhile(self, phase: Budget, problem: Problem) -> Effort:
        """Of each search while the season LP has given nothing yet."""
        return phase.left.at_most(min(0.3, 0.02 + problem.vessel_count / 60))

    def short_cycle(self, phase: Budget, problem: Problem) -> Effort:
        """For a good plan early. It takes what would be too little for another."""
        amount = 0.15 + problem.vessel_count / 45
        return phase.left.at_most(amount) if phase.left.amount > 1.7 * amount else phase.left

    def cycle(self, phase: Budget, problem: Problem, longest: float) -> Effort:
        """A short one comes first, unless nobody can be waiting for it. A sparing effort has no others."""
        full, short = phase.left.at_most(0.3 + problem.vessel_count**2 / 25), self.short_cycle(phase, problem).amount
        if phase.effort.sparing:
            return full.at_most(max(short, longest))
        return full if longest or phase.effort.counted else full.at_most(short)

    def new_years(self, phase: Budget, cycle: Effort) -> Effort:
        return phase.left.at_most(
            cycle.amount / 2 if phase.effort.sparing else max(cycle.amount, self.new_years_effort)
        )

    def pace(self, goal: Goal, size: float, gap: float) -> Pace:
        """A plan that is far from its bound is given longer."""
        if goal > Goal.VALUE:
            return Pace(self.patience_s / 3, self.days_a_second * size)
        return Pace(self.patience_s * float(np.clip(gap / self.usual_gap, 1, 4)), LEAST_GAIN_A_SECOND * size)

    def steadying(self, budget: Budget, changes: int) -> Effort:
        """A run that has ended early is not to be drawn out by it."""
        return budget.left.at_most(min(self.steadying_each * changes, 0.2 + budget.spent / 12))

    def legs(self, cycle: Effort, problem: Problem) -> int:
        """Between two legs the cores compare their plans."""
        return int(np.clip(cycle.amount / (0.5 + problem.vessel_count / 80), 4, 24))

    def first_heat(self, problem: Problem) -> float:
        return self.first_heat_flexible if problem.flexible else self.first_heat_plain

    def later_heat(self, problem: Problem, seed: int) -> float:
        """By chance, from the first one's up to full heat."""
        return float(self.first_heat(problem) ** np.random.default_rng(seed).random())

    def first_since(self, cycle: Effort, problem: Problem) -> float:
        """How far down its schedule a cycle starts. A short one has no time to mend what heat would undo."""
        if problem.flexible:
            return 0.0
        return float(
            np.interp(
                cycle.amount / problem.vessel_count,
                (0.01, 0.1, 0.5),
                (0.3, 0.3 if problem.vessel_count > self.many_vessels else 0.1, 0.0),
            )
        )


TUNING = Tuning()
