"""The season model's years without dates: so many days in a run of months, in a fishery and in all, in any order.

Every true year is such a one, so the LP with these bounds every plan too. It is solved at once, and mostly comes
within a few percent of the LP with true years.
"""

from collections.abc import Sequence

import numpy as np

from ..calendar.tables import MOST
from ..problem import Floats, Ints, Problem
from .season import SeasonModel


def _month_limits(problem: Problem, vessel: int, most_days: int) -> tuple[Ints, Ints, Ints]:
    """The most ground days from one month to another: for each alone, and where voyages would not cover the run."""
    calendar, days = problem.calendars[vessel], np.arange(problem.day_count + 1)
    open_days = np.append(0, problem.open[vessel].any(axis=0).cumsum())[problem.month_starts]
    first, last = np.triu_indices(12)
    most = is_open = open_days[last + 1] - open_days[first]
    if calendar.afloat_until < 0 and problem.fisheries_of[vessel]:
        transits = 2 * calendar.transit[problem.fisheries_of[vessel]].min()
        longest, between = (calendar.latest_home - days).max() - transits, (calendar.ready[0] - days).min() + transits
        voyages = np.arange(1, calendar.ways[:, MOST].max(initial=1) + 1)[:, None]
        length = problem.month_starts[last + 1] - problem.month_starts[first]
        most = np.minimum(is_open, np.minimum(voyages * longest, length - (voyages - 1) * between).max(axis=0).clip(0))
    is_fished = np.diff(open_days) > 0
    binds = most < np.minimum(is_open, min(most_days, problem.limit_days[vessel].sum()))
    kept = is_fished[first] & is_fished[last] & (binds | (first == last))
    return first[kept], last[kept], most[kept]


class LooseYears:
    """Columns, entry by entry. A vessel has one to stay at home, one to sail, and one for each period and level.

    Rows past the model's tallies are each vessel's limits on its days, in proportion to its sailing.
    """

    def __init__(self, model: SeasonModel, vessels: Sequence[tuple[Floats, int]]) -> None:
        """For each vessel its ``day_t`` and the most ground days of any year."""
        self._model, self._parts = model, list[tuple[Ints, ...]]()
        self._days: list[tuple[slice, Ints]] = []
        """By vessel, its columns of days and their periods."""
        self._count, self._next_row = 0, len(model.rows)
        for vessel, (day_t, most_days) in enumerate(vessels):
            self._add_vessel(vessel, day_t, most_days)
        columns, rows, entries = map(np.concatenate, zip(*self._parts, strict=True))
        used = (rows >= 0) & (entries != 0)
        self.columns, self.rows, self.entries = columns[used], rows[used], entries[used].astype(np.float64)

    def _enter(self, columns: Ints | int, rows: Ints | int, entries: Floats | float) -> None:
        self._parts.append(tuple(map(np.ravel, np.broadcast_arrays(columns, rows, entries))))

    def _add_vessel(self, v: int, day_t: Floats, most_days: int) -> None:
        model, problem, periods = self._model, self._model.problem, self._model.periods
        is_open = np.isin(np.arange(len(day_t)), periods.at[problem.open[v]])
        # A level is of no use if more company catches as much.
        with_more_t = np.fmax.accumulate(np.pad(day_t, ((0, 0), (0, 1)))[:, :0:-1], axis=1)[:, ::-1]
        period, level = np.nonzero(is_open[:, None] & (day_t > with_more_t))
        at_home, sails, days = self._count, self._count + 1, self._count + 2 + np.arange(len(period))
        fishery = problem.road_fishery[periods.road[period]]
        first, last, in_months = _month_limits(problem, v, most_days)
        limits = np.concatenate([in_months, problem.limit_days[v], [most_days]])
        own = self._next_row + np.arange(len(limits))
        self._enter(np.array([at_home, sails]), model.of_years[v], -1.0)
        self._enter(sails, model.of_sailing[v], -1.0)
        self._enter(sails, own, -limits)
        self._enter(days, model.of_haul[v, fishery], -day_t[period, level])
        self._enter(days, model.of_period[period], -1 / (level + 1))
        self._enter(days, model.of_cost, -problem.day_cost[v])
        for tally in (model.of_limit[v, fishery], model.of_days):
            self._enter(days, tally, -1.0)
        column, run = np.nonzero((first <= periods.month[period, None]) & (periods.month[period, None] <= last))
        self._enter(days[column], own[run], 1.0)
        self._enter(days, own[len(in_months) + fishery], 1.0)
        self._enter(days, own[-1], 1.0)
        self._count, self._next_row = sails + 1 + len(period), self._next_row + len(limits)
        self._days.append((slice(sails + 1, self._count), period))

    def presence(self, shares: Floats) -> Floats:
        """[vessel, fishery, day] each vessel's days in a period, spread evenly over it."""
        problem, periods = self._model.problem, self._model.periods
        at, fishery = periods.at[~periods.pooled], problem.road_fishery[~periods.pooled]
        found, lengths = (
            np.zeros((problem.vessel_count, problem.fishery_count, problem.day_count)),
            np.bincount(at[at >= 0]),
        )
        for own, (columns, period) in zip(found, self._days, strict=True):
            np.add.at(own, fishery, np.append(np.bincount(period, shares[columns], len(lengths)) / lengths, 0.0)[at])
        return found
