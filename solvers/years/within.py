"""Find a vessel's year within its vessel-days and the quota that is left.

The best path adds up days and cannot see a quota's cut-off. So each year that it finds is cut down to size, and the
path is then steered towards a year that needs less cutting:

1. Where the path counts days, it is given fewer of them, until they just fill the quota.
2. Where it does not, each day in a fishery that it overuses is charged a Lagrange multiplier.
3. If that proves no year the best, the full fisheries are held and the rest of the year is planned again.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from ...model.calendar.tables import NEVER
from ...model.problem import AWAY, Flags, Floats, Grid, Ints
from .best import Year, YearFinder
from .contribution import Contribution
from .cutting_down import cut_down
from .path_tables import IMPOSSIBLE

_MULTIPLIER_ROUNDS = 6
_STINT_COST = 1e-8
"""It keeps a vessel from going to and fro between fisheries that pay the same, as they do at its daily cap."""
_FULL_SHARE = 0.99
"""A quota counts as full once this share of its room is hauled."""


def best_year_within(contribution: Contribution) -> Grid | None:
    """Give a row that keeps every rule, or None if none was found.

    The row is the best one unless a limit binds, and then it is near the best.
    """
    search = _Search(contribution)
    is_finished = search.try_fewer_days() or search.try_multipliers()
    if not is_finished:
        search.replan_around_full_fisheries()
    return search.best.row if search.best.gain > IMPOSSIBLE else None


class _CutYear(NamedTuple):
    """A year after it was cut down to size."""

    row: Grid
    last_day_gain: Floats
    """[fishery] the gain of the last day that was cut there, or 0."""


class _Search:
    """Runs the best path on different terms, and keeps in ``best`` the year that is worth most once cut down."""

    def __init__(self, contribution: Contribution) -> None:
        problem = contribution.problem
        self._contribution = contribution
        self._problem = problem
        open_ = problem.open[contribution.vessel] & (contribution.gain > IMPOSSIBLE)
        self._finder = YearFinder(problem, contribution.vessel, open_)
        self.best = Year(IMPOSSIBLE, np.full(problem.day_count, AWAY, dtype=np.int16))

    def _best_path(self, gain: Floats, limit_days: Ints, pinned: Flags | None = None) -> Year:
        """Find the best year at these gains. If it is no true year, find the best with its voyages kept apart."""
        problem = self._problem
        sea_day_gain = self._contribution.sea_day_gain
        find_year = partial(
            self._finder.best, gain, sea_day_gain=sea_day_gain, limit_days=limit_days, stint=-_STINT_COST, pinned=pinned
        )
        year = find_year()
        if problem.flexible:
            return year
        if problem.keeps_one_road(year.row) and problem.sea_days(self._contribution.vessel, year.row) < NEVER:
            return year
        return find_year(voyages_apart=True)

    def _cut_and_keep_if_best(self, year: Year) -> _CutYear:
        contribution = self._contribution
        row = year.row.copy()
        last_day_gain = np.zeros(self._problem.fishery_count)
        if year.gain > IMPOSSIBLE:
            for fishery in np.flatnonzero(contribution.overused(row)).tolist():
                last_day_gain[fishery] = cut_down(contribution, row, fishery)
            if (self._problem.fishery_days(row) <= contribution.limit_days).all():
                worth = contribution.worth(row)
                if worth > self.best.gain:
                    self.best = Year(worth, row)
        return _CutYear(row, last_day_gain)

    def try_fewer_days(self) -> bool:
        """Narrow each fishery's days to the fewest that fill its quota. Say whether the path kept to those days.

        This is a bisection in all fisheries side by side. One whose quota is never overfilled keeps its vessel-days.
        """
        if not self._finder.counts_days:
            return False
        contribution = self._contribution
        vessel_days = contribution.limit_days
        too_few = np.full_like(vessel_days, -1)
        too_many = vessel_days + 1
        trial_days = vessel_days
        while True:
            year = self._best_path(contribution.gain, trial_days)
            days = self._problem.fishery_days(year.row)
            if (days > trial_days).any():  # it left a fishery and came back, and so lost count
                return False
            days_after_cut = self._problem.fishery_days(self._cut_and_keep_if_best(year).row)

            is_overused = contribution.overused(year.row)
            too_many = np.where(is_overused, days, too_many)
            was_ever_overused = too_many <= vessel_days
            too_few = np.where(was_ever_overused & ~is_overused, trial_days, too_few)

            # What the cut left is a better guess than the middle.
            guess = np.where(is_overused, np.minimum(days_after_cut, days - 1), (too_few + too_many) // 2)
            next_days = np.where(was_ever_overused & (guess > too_few), guess, trial_days)
            if year.gain == IMPOSSIBLE or (next_days == trial_days).all():
                return True
            trial_days = next_days

    def try_multipliers(self) -> bool:
        """Narrow each fishery's multiplier between one too low and one too high. Say whether the best is proven."""
        contribution = self._contribution
        problem = self._problem
        multiplier = np.zeros(problem.fishery_count)
        too_low = np.zeros(problem.fishery_count)
        too_high = np.full(problem.fishery_count, np.inf)
        for _round in range(_MULTIPLIER_ROUNDS):
            year = self._best_path(contribution.gain - multiplier[problem.road_fishery, None], contribution.limit_days)
            cut_year = self._cut_and_keep_if_best(year)
            lagrangian_bound = year.gain + multiplier @ contribution.limit_days
            if self.best.gain >= lagrangian_bound:
                return True

            is_overused = contribution.overused(year.row)
            too_low = np.where(is_overused, multiplier, too_low)
            too_high = np.where(~is_overused & (multiplier != 0), multiplier, too_high)

            # The last day that was cut should only just pay. Where that is known to be too low, go a little higher.
            break_even = cut_year.last_day_gain + contribution.sea_day_gain
            just_under = break_even * (1 - 1e-9)
            a_little_higher = np.maximum(break_even, 1.05 * too_low) + 1e-9
            guess = np.where(just_under > too_low, just_under, a_little_higher)
            bisected = np.where(too_high < np.inf, (too_low + too_high) / 2, multiplier)
            multiplier = np.where(is_overused & (guess < too_high), guess, bisected)
        return False

    def replan_around_full_fisheries(self) -> None:
        """Hold the full fisheries as they are and spend the rest of the year on the others, for as long as it gains."""
        contribution = self._contribution
        problem = self._problem
        is_full = np.zeros(problem.fishery_count, dtype=bool)
        while self.best.gain > IMPOSSIBLE:
            year = self.best
            is_full |= problem.fishery_days(year.row) >= contribution.limit_days
            is_full |= contribution.hauled_t(year.row) >= _FULL_SHARE * contribution.room_t
            if is_full[problem.fisheries_of[contribution.vessel]].all():
                return
            is_there = year.row == np.arange(problem.road_count)[:, None]
            in_full_fishery = is_full[problem.road_fishery, None]
            is_held_day = (is_there & in_full_fishery).any(axis=0)
            is_allowed = is_there | (~in_full_fishery & ~is_held_day)
            gain = np.where(is_allowed, contribution.gain, IMPOSSIBLE)
            pinned = is_held_day | problem.pinned[contribution.vessel]
            self._cut_and_keep_if_best(self._best_path(gain, contribution.limit_days, pinned))
            if self.best.gain <= year.gain + 1e-9:
                return
