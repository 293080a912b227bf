"""A vessel's best year at given day prices."""

import math
import time
from contextlib import nullcontext, suppress
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...model.calendar.tables import MOST, Calendar
from ...model.problem import AWAY, Flags, Floats, Grid, Ints, Problem
from . import path
from .voyages import NO, Gains, Tables

SMALL_PROBLEM = 3000
"""A problem of this size or less is solved before the compiled path would have loaded."""
_MOST_COUNTED = 6
"""Voyages. With more, counting their days takes too long."""


class _Sweeper:
    """Runs the sweep as it stands until that has taken as long as loading the compiled one would.

    It never waits for the compiler, so a first plan is quick, and a machine on which Numba cannot load gets one too.
    """

    _LOADING_S = 0.3

    def __init__(self) -> None:
        self._compiled: Any = None
        self._spent_s = 0.0

    @property
    def is_loaded(self) -> bool:
        return self._compiled is not None

    def load(self, arguments: tuple[Any, ...], *, compiling: bool) -> None:
        try:
            from ..runtime.compiler import NotCachedError, from_cache_only
            from .compiled import best_path
        except (ImportError, OSError):
            self._spent_s = -math.inf  # so that it is not tried again
            return
        with suppress(NotCachedError, OSError), nullcontext() if compiling else from_cache_only():
            best_path(*arguments)
            self._compiled = best_path

    def __call__(self, *arguments: Any) -> float:
        if self._compiled is None and self._spent_s > self._LOADING_S:
            self._spent_s = 0.0
            self.load(arguments, compiling=False)
        started = time.monotonic()
        gain = (self._compiled or path.best_path)(*arguments)
        self._spent_s += time.monotonic() - started
        return float(gain)


_SWEEP = _Sweeper()


class Year(NamedTuple):
    gain: float
    """Minus infinity if the vessel has no year at all."""
    row: Grid


class Ceilings(NamedTuple):
    """A stint in the fishery gains no more than ``once`` plus ``daily`` for each of its days. By rising fishery."""

    fishery: Ints
    once: Floats
    daily: Floats
    """[ceiling, day]"""


NO_CEILINGS = Ceilings(np.zeros(0, dtype=np.int64), np.zeros(0), np.zeros((0, 1)))


def _tables(calendar: Calendar, roads: int, first_count: Ints, first_lane: int, last_lane: int) -> Tables:
    sailing_days = np.arange(first_lane, last_lane + 1)
    lengths = [*(calendar.latest_home[sailing_days] - sailing_days).tolist(), 0]
    if calendar.afloat_until >= 0:
        lengths += [calendar.afloat_until - first_lane, int(calendar.transit[-1])]
    fisheries, lanes, times = len(calendar.transit) - 1, len(sailing_days), max(lengths) + 1
    days, made = len(calendar.latest_home) + times, int(calendar.ways[:, MOST].max(initial=0)) + 1
    return Tables(
        head=np.empty((roads, days)),
        staying=np.empty((roads, lanes)),
        ending=np.empty((fisheries, lanes)),
        starting=np.empty((calendar.shortest + 1, fisheries, lanes)),
        ended=np.empty((times, fisheries, lanes)),
        voyage=np.empty((len(first_count) - 1, times, lanes)),
        sailing=np.empty((made, 2, first_count[-1], days)),
        home=np.empty((made, 2, first_count[-1], days)),
        going_on=np.empty(roads),
    )


class YearFinder:
    """One vessel's best year at any gains, on the roads that ``open_[road, day]`` leaves it.

    The year keeps the calendar and the pinned days. Where it ``counts_days`` it keeps vessel-days too, but for a
    fishery that it leaves and comes back to. Without flexible voyages its stints may take two roads in one month, or
    one voyage follow another too closely to be told apart. So no true year gains more.
    """

    def __init__(self, problem: Problem, vessel: int, open_: Flags | None = None) -> None:
        self.problem, self.vessel = problem, vessel
        open_ = problem.open[vessel] if open_ is None else open_
        self._roads = np.flatnonzero(open_.any(axis=1))
        self._closed = ~open_[self._roads]
        self._fisheries, first_road = np.unique(problem.road_fishery[self._roads], return_index=True)
        self._first_road = np.append(first_road, len(self._roads)).astype(np.int64)
        self.calendar = calendar = problem.calendars[vessel].within(self._fisheries.tolist())
        days = np.flatnonzero(open_.any(axis=0)).tolist() or [calendar.first_day]
        longest_transit = int(calendar.transit[calendar.transit < problem.day_count].max(initial=0))
        earliest = max(calendar.first_day, days[0] - longest_transit)
        self._lanes = calendar.first_day if calendar.afloat_until >= 0 else earliest, days[-1]
        self.voyages = int(calendar.ways[:, MOST].max(initial=0))
        self.counts_days = not calendar.flexible and calendar.afloat_until < 0 and self.voyages <= _MOST_COUNTED
        """Each voyage is one stint, whose days follow from the voyage's."""
        longest = (calendar.latest_home - np.arange(problem.day_count + 1)).max() - 2 * problem.calendars[
            vessel
        ].transit
        open_days = [open_[roads].any(axis=0).sum() for roads in problem.roads_of]
        self.most_days = np.minimum(self.voyages * longest[:-1] if self.counts_days else problem.day_count, open_days)

    @cached_property
    def most_ground_days(self) -> int:
        """In any year. Where it counts days and has one fishery, the tables tell without a sweep."""
        if self.counts_days and len(self._fisheries) <= 1:
            return int(self.most_days.sum())
        return round(max(0.0, self.best(np.ones(self.problem.open.shape[1:])).gain))

    def counted(self, limit_days: Ints) -> Flags:
        """[fishery] whether the sweep counts its days: it can, and the limit may bind."""
        return np.asarray(self.counts_days & (limit_days < self.most_days))

    def may_overstay(self) -> Flags:
        """[fishery] whether its best year may break the vessel-days."""
        binds = (self.problem.limit_days[self.vessel] < self.most_days) & (self.most_days > 0)
        return np.asarray(binds & (not self.counts_days or (self.voyages > 2 and len(self._fisheries) > 1)))

    def arguments(
        self,
        calendar: Calendar,
        gain: Floats,
        sea_day: float,
        limit_days: Ints,
        stint: float = 0.0,
        ceilings: Ceilings = NO_CEILINGS,
    ) -> tuple[Any, ...]:
        problem, counted = self.problem, self.counted(limit_days)[self._fisheries]
        first_count = np.cumsum([0, 1, *(limit_days[self._fisheries][counted] + 1)], dtype=np.int64)
        tables = _tables(calendar, len(gain), first_count, *self._lanes)
        day = np.full((len(gain), tables.head.shape[1] + calendar.shortest), NO)
        day[:, : problem.day_count] = gain
        is_first = np.zeros(day.shape[1], dtype=np.int64)
        is_first[problem.month_starts] = 1
        ceiling = np.zeros((2, len(ceilings.once), day.shape[1]))
        ceiling[0, :, 1 : problem.day_count + 1] = -ceilings.daily.cumsum(axis=1)
        ceiling[1] = ceilings.once[:, None] - ceiling[0]
        gains = Gains(
            day=day,
            on_first=np.where(is_first, day, NO),
            edge=np.where(is_first | (not problem.whole_months), 0.0, NO),
            first_road=self._first_road,
            stint=float(stint),
            ceiling=ceiling,
            first_ceiling=np.searchsorted(ceilings.fishery, np.append(self._fisheries, problem.fishery_count)),
            kind=np.cumsum(counted, dtype=np.int64) * counted,
            first_count=first_count,
            transit_days=np.append(0, 2 * calendar.transit[:-1][counted]),
            is_first=is_first,
            sea_day=float(sea_day),
            first_lane=self._lanes[0],
        )
        return calendar, gains, tables, np.full(problem.day_count, AWAY, dtype=np.int16)

    def _kept_apart(self) -> Calendar:
        """With a day ashore between voyages, and no two stints in one month."""
        problem, calendar = self.problem, self.calendar
        home, transit = np.arange(problem.day_count + 1), int(calendar.transit.min())
        next_first = problem.month_starts[problem.month_of[np.clip(home - transit - 1, 0, problem.day_count - 1)] + 1]
        return calendar._replace(ready=np.maximum(calendar.ready, np.maximum(home + 1, next_first - transit)))

    def best(
        self,
        gain: Floats,
        *,
        sea_day: float = 0.0,
        limit_days: Ints | None = None,
        stint: float = 0.0,
        ceilings: Ceilings = NO_CEILINGS,
        pinned: Flags | None = None,
        apart: bool = False,
    ) -> Year:
        """``gain[road, day]`` is minus infinity where the vessel is not to be. ``sea_day`` and ``stint`` are gained
        on top of it. ``ceilings`` are for a finder that ``counts_days``, in fisheries that are open to it.
        With ``apart`` the year is a true one, but for vessel-days, and its gain is no bound.
        """
        problem = self.problem
        gain = np.where(self._closed, NO, gain[self._roads])
        pinned, bonus = problem.pinned[self.vessel] if pinned is None else pinned, 0.0
        if pinned.any():  # a pinned day is worth more than all the rest, so the best year has every one it can
            spread = (
                np.abs(np.where(gain > NO, gain, 0.0)).max(axis=0, initial=0.0).sum() + abs(sea_day) * problem.day_count
            )
            spread += np.abs(ceilings.daily).sum() + np.abs(ceilings.once).sum()
            bonus = 2.0 ** math.ceil(math.log2(2 * (spread + self.voyages * abs(stint)) + 1e-3))
            gain, ceilings = gain + bonus * pinned, ceilings._replace(daily=ceilings.daily + bonus * pinned)
        limit_days = problem.limit_days[self.vessel] if limit_days is None else limit_days
        arguments = self.arguments(
            self._kept_apart() if apart else self.calendar, gain, sea_day, limit_days, stint, ceilings
        )
        total, row = _SWEEP(*arguments), np.append(self._roads, AWAY)[arguments[-1]].astype(np.int16)
        return Year(total - bonus * pinned.sum() if (row[pinned] != AWAY).all() else NO, row)


def load_compiled_path(problem: Problem, *, compiling: bool) -> None:
    """Load the compiled sweep into this process now. With ``compiling``, compile it if that has not been done."""
    if _SWEEP.is_loaded:
        return
    finder = YearFinder(problem, 0, np.zeros_like(problem.open[0]))
    arguments = finder.arguments(finder.calendar, np.zeros((0, problem.day_count)), 0.0, problem.limit_days[0])
    _SWEEP.load(arguments, compiling=compiling)
