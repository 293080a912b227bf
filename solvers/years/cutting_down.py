"""Cut a year down to the vessel-days and the quota that is left, by taking days off the ends of its stints."""

import numpy as np

from ...model.calendar.fit import fitted
from ...model.problem import AWAY, Flags, Floats, Grid
from .contribution import Contribution

_Span = tuple[int, int]
"""This is a first day, and the day after the last. It is a plain tuple because the loop below makes very many."""


def cut_down(contribution: Contribution, row: Grid, fishery: int) -> float:
    """Take the row's poorest days in the fishery off, in place, while they are too many or do not pay.

    Give the gain of a day of the last cut, or 0 if nothing was cut.
    """
    cutter = _Cutter(contribution, row, fishery)
    last_day_gain = 0.0
    while cuts := cutter.cuts_worth_making():
        start, end = min(cuts, key=cutter.loss_per_day)
        if cutter.try_cut(start, end):
            last_day_gain = cutter.gain_of(start, end) / (end - start)
    return last_day_gain


def _running_sums(by_day: Floats | Flags) -> list[float]:
    """List for each day the sum of the days before it, so that a span's sum is one subtraction."""
    return [0, *by_day.cumsum().tolist()]


class _Cutter:
    """Keeps track of a row's stints in one fishery while spans of days are cut from them."""

    def __init__(self, contribution: Contribution, row: Grid, fishery: int) -> None:
        problem = contribution.problem
        self._contribution = contribution
        self._problem = problem
        self._calendar = problem.calendars[contribution.vessel]
        self._row = row
        self._fishery = fishery
        is_there = problem.fishery_of(row) == fishery
        every_day = np.arange(problem.day_count)

        def along_the_row(table: Floats) -> list[float]:
            return _running_sums(np.where(is_there, table[row, every_day], 0.0))

        self._haul_before_t = along_the_row(contribution.haul_t)
        self._day_gain_before = along_the_row(contribution.day_gain)
        self._gain_before = along_the_row(contribution.gain)
        self._pinned_before = _running_sums(problem.pinned[contribution.vessel])

        self._stints = [(stint.start, stint.end) for stint in problem.stints(row) if stint.fishery == fishery]
        self._hauled_t = self._haul_before_t[-1]
        self._excess_days = int(is_there.sum() - contribution.limit_days[fishery])
        self._refused_cuts: set[_Span] = set()

    def gain_of(self, start: int, end: int) -> float:
        """Give what the days gain as long as no limit is reached."""
        return self._gain_before[end] - self._gain_before[start]

    def loss_per_day(self, cut: _Span) -> float:
        """Share a cut's gain among the excess days that it removes, so that cutting more than is needed costs more."""
        start, end = cut
        return self.gain_of(start, end) / min(end - start, max(1, self._excess_days))

    def cuts_worth_making(self) -> list[_Span]:
        """List every allowed cut while the days are too many, and after that only those that lose nothing."""
        cuts = self._allowed_cuts()
        if self._excess_days > 0:
            return cuts
        pay = self._contribution.pay(self._fishery, self._hauled_t)
        return [(start, end) for start, end in cuts if self._true_loss(start, end, pay) <= 0]

    def _allowed_cuts(self) -> list[_Span]:
        """List for each stint its first day, its last day and the whole of it, as far as each may go.

        With whole months, a month takes the place of a day.
        """
        shortest = self._calendar.min_stint_days
        cuts = []
        for start, end in self._stints:
            later_start = start + 1
            earlier_end = end - 1
            if self._problem.whole_months:
                month_starts = self._problem.month_starts.tolist()
                later_start = month_starts[month_starts.index(start) + 1]
                earlier_end = month_starts[month_starts.index(end) - 1]
            if end - later_start >= shortest:
                cuts.append((start, later_start))
            if earlier_end - start >= shortest:
                cuts.append((earlier_end, end))
            if end - start <= max(shortest, later_start - start, self._excess_days):
                cuts.append((start, end))
        return [
            (start, end)
            for start, end in cuts
            if self._pinned_before[start] == self._pinned_before[end] and (start, end) not in self._refused_cuts
        ]

    def _hauled_without_t(self, start: int, end: int) -> float:
        return self._hauled_t - self._haul_before_t[end] + self._haul_before_t[start]

    def _true_loss(self, start: int, end: int, pay: float) -> float:
        """Give what a cut loses once the quota's cut-off is counted. The fishery's haul earns ``pay`` before it."""
        lost_pay = pay - self._contribution.pay(self._fishery, self._hauled_without_t(start, end))
        ground_loss = lost_pay + self._day_gain_before[end] - self._day_gain_before[start]
        return ground_loss + self._contribution.sea_day_gain * (end - start)

    def try_cut(self, start: int, end: int) -> bool:
        """Take the days off the row, unless no year would fit round what is left. Say whether they were taken off."""
        row = self._row
        roads = row[start:end].copy()
        row[start:end] = AWAY
        # A shorter stint always fits, unless it is one that goes on. A year that loses a stint may lack a passage.
        may_not_fit = (start, end) in self._stints or start == self._calendar.first_day
        if may_not_fit and not fitted(self._calendar, self._problem.stints(row)):
            row[start:end] = roads
            self._refused_cuts.add((start, end))
            return False
        self._stints = _stints_without(self._stints, start, end)
        self._hauled_t = self._hauled_without_t(start, end)
        self._excess_days -= end - start
        return True


def _stints_without(stints: list[_Span], cut_start: int, cut_end: int) -> list[_Span]:
    """Give what is left of the stints after a cut, which is the beginning, the end or the whole of one of them."""
    remaining = []
    for start, end in stints:
        if start == cut_start:
            start = cut_end
        elif end == cut_end:
            end = cut_start
        if start < end:
            remaining.append((start, end))
    return remaining
