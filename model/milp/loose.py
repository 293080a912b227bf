"""Years without a calendar, for the season model: so many days in each month, in each fishery and in all, in any order.

Every true year is such a one, so the LP with these bounds every plan too. It is solved at once, and mostly comes
within a few percent of the LP with true years.
"""

from collections.abc import Sequence

import numpy as np

from ..problem import Floats, Ints
from .season import SeasonModel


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
        month_days = np.add.reduceat(problem.open[v].any(axis=0), problem.month_starts[:-1], dtype=np.int64)
        limits, fishery = (
            np.concatenate([month_days, problem.limit_days[v], [most_days]]),
            problem.road_fishery[periods.road[period]],
        )
        own = self._next_row + np.arange(len(limits))
        self._enter(np.array([at_home, sails]), model.of_years[v], -1.0)
        self._enter(sails, model.of_sailing, -1.0)
        self._enter(sails, own, -limits)
        self._enter(days, model.of_haul[v, fishery], -day_t[period, level])
        self._enter(days, model.of_period[period], -1 / (level + 1))
        self._enter(days, model.of_cost, -problem.day_cost[v])
        for tally in (model.of_limit[v, fishery], model.of_days):
            self._enter(days, tally, -1.0)
        for limit in (own[periods.month[period]], own[12 + fishery], own[-1]):
            self._enter(days, limit, 1.0)
        self._count, self._next_row = sails + 1 + len(period), self._next_row + len(limits)
        self._days.append((slice(sails + 1, self._count), period))

    def presence(self, shares: Floats) -> Floats:
        """[vessel, fishery, day] each vessel's days in a period, spread evenly over it."""
        problem, periods = self._model.problem, self._model.periods
        at, fishery = periods.at[~periods.pooled], problem.road_fishery[~periods.pooled]
        found, lengths = np.zeros((problem.vessels, problem.fisheries, problem.days)), np.bincount(at[at >= 0])
        for own, (columns, period) in zip(found, self._days, strict=True):
            np.add.at(own, fishery, np.append(np.bincount(period, shares[columns], len(lengths)) / lengths, 0.0)[at])
        return found
