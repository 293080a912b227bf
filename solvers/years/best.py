"""One vessel's best year when each day on each road has a known gain: a forward sweep over the calendar."""

from collections.abc import Iterator
from functools import cached_property
from itertools import product

import numpy as np

from ...model.problem import AWAY, Floats, Grid, Ints, Pattern, Problem, Stint, Window

_NEVER = -np.inf
_Year = tuple[float, list[Stint]]


def _top(table: Floats) -> tuple[float, tuple[int, int]]:
    row, column = divmod(int(table.argmax()), table.shape[1])
    return float(table[row, column]), (row, column)


class _Stints:
    """Every stint in one window: ``gain[start, length]``, and the views of it that pairing stints needs."""

    def __init__(self, zone: int, gain: Floats) -> None:
        self.zone = zone
        self.gain = np.vstack([gain, np.full(gain.shape[1], _NEVER)])
        self.longest = gain.shape[1] - 1

    @cached_property
    def by_end(self) -> Floats:
        """[end, length]"""
        length = np.arange(self.longest + 1)
        return self.gain[np.maximum(np.arange(len(self.gain))[:, None] - length, -1), length]

    @cached_property
    def best_by_end(self) -> Floats:
        return self.by_end.max(axis=1)

    @cached_property
    def best_from(self) -> Floats:
        """[day] the best that starts then or later."""
        return np.maximum.accumulate(self.gain.max(axis=1)[::-1])[::-1]

    @cached_property
    def best_from_within(self) -> Floats:
        """[day, days] the same, among those that are no longer."""
        return np.maximum.accumulate(np.maximum.accumulate(self.gain[::-1], axis=0)[::-1], axis=1)

    def best(self, first_start: int, longest: int) -> _Year:
        gain, (later, days) = _top(self.gain[first_start:, : longest + 1])
        return gain, [Stint(self.zone, first_start + later, first_start + later + days)]


class Sweep:
    """``gain[road, day]`` is minus infinity where the vessel cannot be."""

    def __init__(self, problem: Problem, vessel: int, gain: Floats) -> None:
        self.problem = problem
        self.vessel = vessel
        barred = ~(np.isfinite(gain) & problem.open[vessel])
        pinned = problem.pinned[vessel]
        self._bonus = 0.0
        if pinned.any():  # a pinned day is worth more than all the rest, so the best year has every one it can
            self._bonus = (
                1
                + 2 * float(np.abs(np.where(barred, 0.0, gain)).max(axis=0).sum())
                + 2 * problem.voyage_cost[vessel].max()
            )
            gain = gain + self._bonus * pinned
        self._gained = np.pad(np.where(barred, 0.0, gain).cumsum(axis=1), ((0, 0), (1, 0)))
        self._barred = np.pad(barred.cumsum(axis=1), ((0, 0), (1, 0)))
        self._tables: dict[int, Floats] = {}
        self._windows: dict[tuple[int, Window], _Stints] = {}

    def _by_road(self, zone: int, start: Ints | int, end: Ints | int) -> Floats:
        """The gain of staying on each road of the zone from start to end."""
        roads = self.problem.roads_of[zone]
        gained, barred = self._gained[roads], self._barred[roads]
        return np.where(barred[:, end] > barred[:, start], _NEVER, gained[:, end] - gained[:, start])

    def _table(self, zone: int) -> Floats:
        """[start, length] the gain of a stint that takes the best road in each month."""
        if zone not in self._tables:
            problem = self.problem
            longest = max(window.longest for window in problem.windows(self.vessel, zone))
            start = np.arange(problem.days)[:, None]
            month_end = problem.month_starts[problem.month_of + 1]
            table = np.full((problem.days + 1, longest + 1), _NEVER)
            near = np.minimum(start + np.arange(min(longest, 31) + 1), month_end[:, None])
            in_month = self._by_road(zone, start, near).max(axis=0)
            for first, end in reversed(list(zip(problem.month_starts, problem.month_starts[1:], strict=False))):
                # A stint that crosses the month's end is its days up to there plus a stint from the next 1st.
                left = end - start[first:end]
                beyond = np.arange(longest + 1) - left
                within = in_month[first:end, np.minimum(np.arange(longest + 1), in_month.shape[1] - 1)]
                table[first:end] = within + np.where(beyond > 0, table[end, np.maximum(beyond, 0)], 0.0)
            self._tables[zone] = table[:-1]
        return self._tables[zone]

    def _within(self, zone: int, window: Window, limit_days: int) -> _Stints:
        window = window._replace(longest=min(window.longest, limit_days))
        if (zone, window) not in self._windows:
            table = self._table(zone)[:, : window.longest + 1]
            start, length = np.arange(len(table))[:, None], np.arange(table.shape[1])
            fits = (start >= window.first_start) & (start <= window.last_start) & (start + length <= window.last_end)
            if self.problem.whole_months:
                fits &= np.isin(start, self.problem.month_starts) & np.isin(start + length, self.problem.month_starts)
            self._windows[zone, window] = _Stints(zone, np.where(fits & (length >= window.shortest), table, _NEVER))
        return self._windows[zone, window]

    def _best_pair(self, pattern: Pattern, first: _Stints, second: _Stints, limit_days: int, apart: bool) -> _Year:
        """``limit_days`` is for both stints together."""
        problem = self.problem
        end = np.arange(problem.days + 1)
        next_start = end + problem.gap_days(self.vessel, pattern, first.zone, second.zone)
        if apart:
            next_start = np.maximum(next_start, problem.month_starts[problem.month_of[np.maximum(end - 1, 0)] + 1])
        next_start = np.minimum(next_start, problem.days)
        if first.longest + second.longest <= limit_days:  # the lengths are free of each other, which saves a dimension
            total = first.best_by_end + second.best_from[next_start]
            day = int(total.argmax())
            gain, days, left = total[day], int(first.by_end[day].argmax()), second.longest
        else:
            lefts = np.clip(limit_days - np.arange(first.longest + 1), 0, second.longest)
            gain, (day, days) = _top(first.by_end + second.best_from_within[next_start[:, None], lefts])
            left = int(lefts[days])
        if gain == _NEVER:
            return _NEVER, []
        return float(gain), [Stint(first.zone, day - days, day), second.best(int(next_start[day]), left)[1][0]]

    def _years(self, limits: Ints, apart: bool) -> Iterator[_Year]:
        for pattern in self.problem.patterns[self.vessel]:
            slots = [[self._within(z, w, limits[z]) for z, w in slot.items() if limits[z]] for slot in pattern.slots]
            for stints in product(*slots):
                if len(stints) == 2:
                    limit_days = limits[stints[0].zone] if stints[0].zone == stints[1].zone else 2 * self.problem.days
                    yield self._best_pair(pattern, stints[0], stints[1], limit_days, apart)
                else:
                    yield stints[0].best(0, stints[0].longest) if stints else (0.0, [])

    def best(self, limits: Ints | None = None, *, apart: bool = False) -> _Year:
        """The gain and stints of the best year within ``limits[zone]`` ground days.

        Two stints in one month may each take their own road here, which rule 2 forbids; so the gain is an upper bound
        on any year's. ``apart`` keeps them in different months instead.
        """
        limits = self.problem.limit_days[self.vessel] if limits is None else limits
        costs = self.problem.voyage_cost[self.vessel]
        years = ((gain - sum(costs[s.zone] for s in own), own) for gain, own in self._years(limits, apart))
        gain, stints = max(years, key=lambda year: year[0], default=(_NEVER, []))
        pinned = self.problem.pinned[self.vessel]
        if gain == _NEVER or sum(pinned[start:end].sum() for _zone, start, end in stints) < pinned.sum():
            return _NEVER, []
        return gain - self._bonus * pinned.sum(), stints

    def _row(self, stints: list[Stint]) -> Grid:
        problem = self.problem
        row = np.full(problem.days, AWAY, dtype=np.int16)
        for zone, start, end in stints:
            for first, last in problem.by_month(start, end):
                row[first:last] = problem.roads_of[zone][int(self._by_road(zone, first, last).argmax())]
        return row

    def best_row(self, limits: Ints | None = None) -> Grid | None:
        """The best year as a row of a grid that keeps every rule; None if the vessel has no year at all."""
        value, stints = self.best(limits)
        row = self._row(stints) if value > _NEVER else None
        if row is not None and len(stints) == 2:
            last, first = stints[0].end - 1, stints[1].start
            if self.problem.month_of[last] == self.problem.month_of[first] and row[last] != row[first]:
                value, stints = self.best(limits, apart=True)
                row = self._row(stints) if value > _NEVER else None
        return row
