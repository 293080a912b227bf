"""The figures that share out the default method's time. Those of the search and the LP stand in their own files."""

from dataclasses import dataclass

import numpy as np

from ...model.problem import Goal, Problem
from ..runtime.budget import LEAST_GAIN_A_SECOND, Budget, Effort, Pace


@dataclass(frozen=True)
class Tuning:
    """A share is one of the effort that is left. An amount of effort is in seconds, or in units of counted work."""

    share_before_value: float = 0.35
    share_before_transfers: float = 0.7
    share_before_days: float = 0.92
    """A goal may take one of these three shares, according to which goal comes next."""
    tidying_share: float = 0.025
    """This share of the whole effort is kept for fewer stints and road changes."""
    tidying_per_change: float = 0.02
    """Tidying gets no more than this for each stint and road change."""
    exact_milp_share: float = 0.4
    exact_milp_share_on_whole_months: float = 0.8
    exact_milp_size: int = 300
    """For a larger problem to the day, the exact MILP proves less than the season LP does."""
    least_effort: float = 0.15
    """Less than this is not worth a step."""
    polish_effort: float = 0.7
    """Each core solves neighbourhoods for this long, and then their gains are put together."""
    monthly_share: float = 0.3
    monthly_gap: float = 0.004
    """``milp-only`` gives the monthly MILP that share to come this near its bound, before it moves any dates."""
    least_monthly_share: float = 0.85
    """If the monthly plan then has under this share of the DP's value, the DP's dates are moved instead."""
    least_rebuilding: float = 2.0
    """Rebuilding years gets at least this much after each cycle."""
    overrun_s: float = 1.5
    """A step that is later than this is left behind."""

    first_heat_plain: float = 0.55
    first_heat_flexible: float = 0.22
    """The first cycle is cool, because it starts from the season LP's plan and should keep that plan's shape."""
    first_heat_roaming: float = 1.5
    """With one stint a voyage and a choice of fisheries that shape is a poor one, and it takes heat to find another."""
    season_plan_kept: float = 0.97
    """The search starts from the season LP's plan if that has this share of the value of the plan that was given."""
    skipped_by_brief_search: float = 0.3
    skipped_by_last_cycle: float = 0.6
    """These are shares of the cooling schedule, from its hot end."""
    last_cycle_ratio: float = 0.7
    """A cycle under this share of the longest one is the little that is left after the last full cycle."""
    fresh_start_ratio: float = 3.0
    """A cycle that is this many times as long as the longest one starts again from the season LP's plan."""
    many_vessels: int = 100

    fruitless_cycles: int = 6
    """A goal is given up after this many cycles in a row that gain nothing."""
    least_days_saved_a_second: float = 0.01
    """A sparing effort stops saving days once a second saves less than this share of them."""
    wide_gap_in_days: float = 0.03
    fruitless_cycles_at_wide_gap: int = 4
    """While the days are that far from their bound, a sparing effort tries this many cycles that gain nothing."""
    patience_s: float = 1.0
    """The pace of the search is judged over this long, and over longer in proportion past ``usual_gap``."""
    usual_gap: float = 0.01

    def effort_for(self, budget: Budget, goal: Goal, next_goal: Goal | None, is_provable: bool) -> Effort:
        """Give a goal its effort. One that cannot be proven has little room to move in, and gets little."""
        left = budget.left
        if next_goal is not None:
            shares = {
                Goal.VALUE: self.share_before_value,
                Goal.TRANSFERS: self.share_before_transfers,
                Goal.DAYS: self.share_before_days,
            }
            effort = left.share(shares[next_goal])
        elif goal == Goal.DAYS:
            for_tidying = self.tidying_share * budget.effort.amount
            effort = left.at_most(max(left.amount / 2, left.amount - for_tidying))
        else:
            effort = left
        if is_provable:
            return effort
        little = 0.5 + budget.spent / 4
        return effort.at_most(little / 3 if effort.sparing else little)

    def exact_milp(self, left: Effort, problem: Problem) -> Effort:
        return left.share(self.exact_milp_share_on_whole_months if problem.whole_months else self.exact_milp_share)

    def brief_search(self, left: Effort, problem: Problem) -> Effort:
        return left.share(0.05).at_most(0.05 + problem.vessel_count / 100)

    def meanwhile(self, left: Effort, problem: Problem) -> Effort:
        """Give the effort of each search while the season LP has given nothing yet."""
        return left.at_most(min(0.3, 0.02 + problem.vessel_count / 60))

    def short_cycle(self, left: Effort, problem: Problem) -> Effort:
        """A short cycle gives a good plan early. It also takes any remainder that would be too little for another."""
        amount = 0.15 + problem.vessel_count / 45
        return left.at_most(amount) if left.amount > 1.7 * amount else left

    def cycle(self, left: Effort, problem: Problem, longest_cycle: float) -> Effort:
        """A short cycle comes first, unless nobody can be waiting for it. A sparing effort has only short ones."""
        full = left.at_most(0.3 + problem.vessel_count**2 / 25)
        short = self.short_cycle(left, problem).amount
        if left.sparing:
            return full.at_most(max(short, longest_cycle))
        if longest_cycle or left.counted:
            return full
        return full.at_most(short)

    def rebuilding(self, left: Effort, cycle: Effort) -> Effort:
        if left.sparing:
            return left.at_most(cycle.amount / 2)
        return left.at_most(max(cycle.amount, self.least_rebuilding))

    def pace(self, goal: Goal, figure: float, bound: float) -> Pace:
        """Give the pace under which a sparing effort ends. A plan that is far from its bound is given longer."""
        size = abs(figure)
        if goal > Goal.VALUE:
            return Pace(self.patience_s / 3, self.least_days_saved_a_second * size)
        gap = (bound - figure) / max(size, 1e-9)
        return Pace(self.patience_s * float(np.clip(gap / self.usual_gap, 1, 4)), LEAST_GAIN_A_SECOND * size)

    def tidying(self, budget: Budget, changes: int) -> Effort:
        """Give the effort for each of the two tidying stages. They must not draw out a run that has ended early."""
        return budget.left.at_most(min(self.tidying_per_change * changes, 0.2 + budget.spent / 12)).share(0.5)

    def legs(self, cycle: Effort, problem: Problem) -> int:
        """Cut a cycle into legs. Between two of them the cores compare their plans."""
        return int(np.clip(cycle.amount / (0.5 + problem.vessel_count / 80), 4, 24))

    def first_heat(self, problem: Problem) -> float:
        if problem.flexible:
            return self.first_heat_flexible
        return self.first_heat_roaming if problem.vessels_roam else self.first_heat_plain

    def later_heat(self, problem: Problem, seed: int) -> float:
        """Draw a heat between the first cycle's and full heat."""
        return float(self.first_heat(problem) ** np.random.default_rng(seed).random())

    def skipped_by_cycle(self, cycle: Effort, problem: Problem) -> float:
        """Say how far down its schedule a cycle starts. A short one has no time to mend what heat would undo."""
        if problem.flexible:
            return 0.0
        in_between = 0.3 if problem.vessel_count > self.many_vessels else 0.1
        effort_per_vessel = cycle.amount / problem.vessel_count
        return float(np.interp(effort_per_vessel, (0.01, 0.1, 0.5), (0.3, in_between, 0.0)))


TUNING = Tuning()
