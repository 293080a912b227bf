"""Find a vessel's best year when each day on each road has a known gain.

``YearFinder`` puts the question into the arrays of ``path_tables.py``, runs the best path, and reads the answer back.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...model.calendar.tables import MOST_VOYAGES, Calendar
from ...model.problem import AWAY, Flags, Floats, Grid, Ints, Problem
from .path_tables import IMPOSSIBLE, Gains, empty_tables
from .runner import PathArguments, PathRunner

SMALL_PROBLEM = 3000
"""A problem of this size or less is solved before the compiled path would have loaded."""
_MOST_COUNTED_VOYAGES = 6
"""With more voyages than this, counting their days takes too long."""

_RUNNER = PathRunner()


class Year(NamedTuple):
    """One vessel's row of a grid, with what it gains."""

    gain: float
    """It is minus infinity if the vessel has no year at all."""
    row: Grid


class Ceilings(NamedTuple):
    """A stint in the fishery gains no more than ``once`` plus ``daily`` for each of its days."""

    fishery: Ints
    """[ceiling] in rising order."""
    once: Floats
    """[ceiling]"""
    daily: Floats
    """[ceiling, day]"""


NO_CEILINGS = Ceilings(np.zeros(0, dtype=np.int64), np.zeros(0), np.zeros((0, 1)))


class YearFinder:
    """Finds one vessel's best year at any gains, on the roads that ``open_[road, day]`` leaves it.

    The year keeps the calendar and the pinned days. Where the finder ``counts_days``, the year keeps the vessel-days
    too, except in a fishery that it leaves and comes back to. Without flexible voyages its stints may take two roads in
    one month, or one voyage may follow another too closely to be told apart. So no true year gains more.
    """

    def __init__(self, problem: Problem, vessel: int, open_: Flags | None = None) -> None:
        self.problem = problem
        self.vessel = vessel
        if open_ is None:
            open_ = problem.open[vessel]
        # The path sees only the roads and fisheries with an open day, and numbers them by their places in these lists.
        self._roads = np.flatnonzero(open_.any(axis=1))
        self._fisheries, first_road = np.unique(problem.road_fishery[self._roads], return_index=True)
        self._first_road = np.append(first_road, len(self._roads)).astype(np.int64)
        self._closed = ~open_[self._roads]
        calendar = problem.calendars[vessel].within(self._fisheries.tolist())
        self.calendar = calendar
        self._first_sailing_day, self._last_sailing_day = self._sailing_window(open_)
        self.most_voyages = int(calendar.ways[:, MOST_VOYAGES].max(initial=0))
        """No year has more voyages than this."""
        self.counts_days = (
            not calendar.flexible and calendar.afloat_until < 0 and self.most_voyages <= _MOST_COUNTED_VOYAGES
        )
        """The path can count ground days where each voyage is one stint, whose days follow from the voyage's."""
        self.most_days = self._most_days(open_)
        """[fishery] no year has more ground days there, whatever its vessel-days."""

    def _sailing_window(self, open_: Flags) -> tuple[int, int]:
        """Give the first and the last day on which it may be of use to sail."""
        calendar = self.calendar
        open_days = np.flatnonzero(open_.any(axis=0)).tolist() or [calendar.first_day]
        if calendar.afloat_until >= 0:
            return calendar.first_day, open_days[-1]
        longest_transit = int(calendar.transit[calendar.transit < self.problem.day_count].max(initial=0))
        return max(calendar.first_day, open_days[0] - longest_transit), open_days[-1]

    def _most_days(self, open_: Flags) -> Ints:
        problem = self.problem
        open_days = np.array([open_[roads].any(axis=0).sum() for roads in problem.roads_of], dtype=np.int64)
        if not self.counts_days:
            return open_days
        longest_voyage = (self.calendar.latest_home - np.arange(problem.day_count + 1)).max()
        longest_stint = longest_voyage - 2 * problem.calendars[self.vessel].transit[:-1]
        return np.minimum(self.most_voyages * longest_stint, open_days)

    @cached_property
    def most_ground_days(self) -> int:
        """No year has more ground days than this, in all fisheries together."""
        if self.counts_days and len(self._fisheries) <= 1:  # the calendar tells, without running the path
            return int(self.most_days.sum())
        longest_year = self.best(np.ones(self.problem.open.shape[1:]))
        return round(max(0.0, longest_year.gain))

    def counted(self, limit_days: Ints) -> Flags:
        """[fishery] whether the path counts its days, which it does where it can and the limit may bind."""
        return np.asarray(self.counts_days & (limit_days < self.most_days))

    def may_overstay(self) -> Flags:
        """[fishery] whether the best year may break the vessel-days there."""
        may_bind = (self.problem.limit_days[self.vessel] < self.most_days) & (self.most_days > 0)
        may_leave_and_come_back = self.most_voyages > 2 and len(self._fisheries) > 1
        if self.counts_days and not may_leave_and_come_back:
            return np.zeros_like(may_bind)
        return np.asarray(may_bind)

    def best(
        self,
        gain: Floats,
        *,
        sea_day_gain: float = 0.0,
        limit_days: Ints | None = None,
        stint: float = 0.0,
        ceilings: Ceilings = NO_CEILINGS,
        pinned: Flags | None = None,
        voyages_apart: bool = False,
    ) -> Year:
        """Find the year with the greatest gain.

        ``gain[road, day]`` is minus infinity where the vessel is not to be. On top of it, each day at sea gains
        ``sea_day_gain`` and each stint gains ``stint``. ``limit_days`` and ``pinned`` take the place of the problem's.
        ``ceilings`` are for a finder that ``counts_days``, in fisheries that are open to it.

        With ``voyages_apart``, they are kept so far apart that the year is a true one, but for its vessel-days. Its
        gain is then no bound.
        """
        if limit_days is None:
            limit_days = self.problem.limit_days[self.vessel]
        if pinned is None:
            pinned = self.problem.pinned[self.vessel]
        gain = np.where(self._closed, IMPOSSIBLE, gain[self._roads])
        bonus = 0.0
        if pinned.any():
            bonus = self._pinned_day_bonus(gain, sea_day_gain, stint, ceilings)
            gain = gain + bonus * pinned
            ceilings = ceilings._replace(daily=ceilings.daily + bonus * pinned)
        calendar = self._calendar_with_voyages_apart() if voyages_apart else self.calendar

        arguments = self.path_arguments(calendar, gain, sea_day_gain, limit_days, stint, ceilings)
        gain_with_bonus = _RUNNER.run(arguments)
        row = np.append(self._roads, AWAY)[arguments.row].astype(np.int16)  # with the problem's numbers for the roads
        if (row[pinned] == AWAY).any():
            return Year(IMPOSSIBLE, row)
        return Year(gain_with_bonus - bonus * pinned.sum(), row)

    def _pinned_day_bonus(self, gain: Floats, sea_day_gain: float, stint: float, ceilings: Ceilings) -> float:
        """Give a bonus that outweighs all other gains, so that the best year has every pinned day that it can."""
        finite_gain = np.where(gain > IMPOSSIBLE, gain, 0.0)
        largest_gain = np.abs(finite_gain).max(axis=0, initial=0.0).sum() + abs(sea_day_gain) * self.problem.day_count
        largest_gain += np.abs(ceilings.daily).sum() + np.abs(ceilings.once).sum()
        largest_gain += self.most_voyages * abs(stint)
        return 2.0 ** math.ceil(math.log2(2 * largest_gain + 1e-3))

    def _calendar_with_voyages_apart(self) -> Calendar:
        """Give the calendar with a day ashore between voyages, and with no two stints in one month."""
        problem = self.problem
        day_home = np.arange(problem.day_count + 1)
        transit = int(self.calendar.transit.min())
        last_ground_day = np.clip(day_home - transit - 1, 0, problem.day_count - 1)
        next_month_start = problem.month_starts[problem.month_of[last_ground_day] + 1]
        earliest_sailing = np.maximum(day_home + 1, next_month_start - transit)
        return self.calendar._replace(ready=np.maximum(self.calendar.ready, earliest_sailing))

    def path_arguments(
        self,
        calendar: Calendar,
        gain: Floats,
        sea_day_gain: float,
        limit_days: Ints,
        stint: float = 0.0,
        ceilings: Ceilings = NO_CEILINGS,
    ) -> PathArguments:
        """Lay out a question for ``best_path``. Here ``gain[road, day]`` has only the roads with an open day."""
        problem = self.problem

        # Each counted fishery has a counter, with an allowance for 0, 1, 2... days. Counter 0 has a single allowance.
        is_counted = self.counted(limit_days)[self._fisheries]
        counter = np.where(is_counted, np.cumsum(is_counted, dtype=np.int64), 0)
        allowance_counts = [1, *(limit_days[self._fisheries][is_counted] + 1)]
        first_allowance = np.cumsum([0, *allowance_counts], dtype=np.int64)

        sailing_days = np.arange(self._first_sailing_day, self._last_sailing_day + 1)
        tables = empty_tables(calendar, sailing_days, len(gain), first_allowance)

        padded_day_count = tables.shortest_stint.shape[1] + calendar.min_stint_days
        ground_day = np.full((len(gain), padded_day_count), IMPOSSIBLE)
        ground_day[:, : problem.day_count] = gain
        starts_month = np.zeros(padded_day_count, dtype=np.int64)
        starts_month[problem.month_starts] = 1
        stint_edge = np.where(starts_month, 0.0, IMPOSSIBLE) if problem.whole_months else np.zeros(padded_day_count)

        # A ceiling's sum over a stint's days is its running sum at the end, less that at the start.
        ceiling_at_start = np.zeros((len(ceilings.once), padded_day_count))
        ceiling_at_start[:, 1 : problem.day_count + 1] = -ceilings.daily.cumsum(axis=1)

        gains = Gains(
            ground_day=ground_day,
            after_road_change=np.where(starts_month, ground_day, IMPOSSIBLE),
            stint_edge=stint_edge,
            stint=float(stint),
            sea_day=float(sea_day_gain),
            ceiling_at_start=ceiling_at_start,
            ceiling_at_end=ceilings.once[:, None] - ceiling_at_start,
            first_ceiling=np.searchsorted(ceilings.fishery, np.append(self._fisheries, problem.fishery_count)),
            first_road=self._first_road,
            counter=counter,
            first_allowance=first_allowance,
            transit_days=np.append(0, 2 * calendar.transit[:-1][is_counted]),
            starts_month=starts_month,
            first_sailing_day=self._first_sailing_day,
        )
        return PathArguments(calendar, gains, tables, row=np.full(problem.day_count, AWAY, dtype=np.int16))


def load_compiled_path(problem: Problem, *, compiling: bool) -> None:
    """Load the compiled path into this process now. With ``compiling``, compile it if that has not been done."""
    if _RUNNER.is_loaded:
        return
    # Any question has the right types, and the quickest is that of a vessel with no open road.
    finder = YearFinder(problem, 0, np.zeros_like(problem.open[0]))
    no_gains = np.zeros((0, problem.day_count))
    _RUNNER.load(finder.path_arguments(finder.calendar, no_gains, 0.0, problem.limit_days[0]), compiling=compiling)
