"""The season model's years without dates: so many days in a run of months, in a fishery and in all, in any order.

Every true year is such a one, so the LP with these bounds every plan too. It is solved at once, and mostly comes
within a few percent of the LP with true years.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..calendar.tables import MOST_VOYAGES
from ..problem import Floats, Ints, Problem
from .periods import NO_PERIOD
from .season import NO_ROW, SeasonModel


class Entries(NamedTuple):
    """A sparse matrix, entry by entry."""

    columns: Ints
    rows: Ints
    values: Floats


class _MonthRuns(NamedTuple):
    """Runs of months, each with the most ground days that a vessel can have in it."""

    first: Ints
    last: Ints
    most_days: Ints


class _DayColumns(NamedTuple):
    """One vessel's columns of ground days, each in one period and at one level."""

    columns: Ints
    period: Ints


def _most_days_within(problem: Problem, vessel: int, length_days: Ints) -> Ints:
    """Bound the ground days in runs of these lengths: each voyage is only so long, and a gap lies between two."""
    calendar = problem.calendars[vessel]
    days = np.arange(problem.day_count + 1)
    round_trip_days = 2 * calendar.transit[problem.fisheries_of[vessel]].min()
    longest_on_ground = (calendar.latest_home - days).max() - round_trip_days
    shortest_gap = (calendar.ready[0] - days).min() + round_trip_days
    voyages = np.arange(1, calendar.ways[:, MOST_VOYAGES].max(initial=1) + 1)[:, None]
    ground_days = np.minimum(voyages * longest_on_ground, length_days - (voyages - 1) * shortest_gap)
    return np.asarray(ground_days.max(axis=0).clip(0))


def _month_runs(problem: Problem, vessel: int, most_ground_days: int) -> _MonthRuns:
    """List the runs that need a limit: each open month alone, and the longer ones that voyages could not cover."""
    first, last = np.triu_indices(12)
    open_days_before = np.append(0, problem.open[vessel].any(axis=0).cumsum())[problem.month_starts]
    open_days = open_days_before[last + 1] - open_days_before[first]
    most_days = open_days
    if problem.calendars[vessel].afloat_until < 0 and problem.fisheries_of[vessel]:
        length_days = problem.month_starts[last + 1] - problem.month_starts[first]
        most_days = np.minimum(open_days, _most_days_within(problem, vessel, length_days))

    is_open_month = np.diff(open_days_before) > 0
    most_in_year = min(most_ground_days, problem.limit_days[vessel].sum())
    can_bind = most_days < np.minimum(open_days, most_in_year)
    is_needed = is_open_month[first] & is_open_month[last] & (can_bind | (first == last))
    return _MonthRuns(first[is_needed], last[is_needed], most_days[is_needed])


class DatelessYears:
    """A block of columns for the season model, with further rows that hold these columns alone.

    A vessel has a column to stay at home, one to sail, and one for its ground days in each period at each level. The
    further rows are numbered on from the model's, and each says: ground days - limit * sails <= 0. In the model's rows
    an entry is minus the column's coefficient.
    """

    def __init__(self, model: SeasonModel, day_hauls_t: Sequence[Floats], most_ground_days: Sequence[int]) -> None:
        """Each vessel has its table from ``model.day_haul_t``, and the most ground days of any of its years."""
        self._model = model
        self._parts: list[Entries] = []
        self._day_columns: list[_DayColumns] = []
        self._column_count = 0
        self._row_count = len(model.rows)
        for vessel in range(model.problem.vessel_count):
            self._add_vessel(vessel, day_hauls_t[vessel], most_ground_days[vessel])
        columns, rows, values = map(np.concatenate, zip(*self._parts, strict=True))
        is_used = (rows != NO_ROW) & (values != 0)
        self.entries = Entries(columns[is_used], rows[is_used], values[is_used].astype(np.float64))

    def _new_columns(self, count: int) -> Ints:
        self._column_count += count
        return np.arange(self._column_count - count, self._column_count)

    def _new_rows(self, count: int) -> Ints:
        self._row_count += count
        return np.arange(self._row_count - count, self._row_count)

    def _enter(self, columns: Ints | int, rows: Ints | int, values: Floats | float) -> None:
        """Add entries to the block. The arguments are broadcast together."""
        self._parts.append(Entries(*map(np.ravel, np.broadcast_arrays(columns, rows, values))))

    def _useful_levels(self, vessel: int, day_haul_t: Floats) -> tuple[Ints, ...]:
        """Give the period and the level - 1 of each day column. A level is of no use if a higher one hauls as much."""
        open_periods = self._model.periods.at[self._model.problem.open[vessel]]
        is_open = np.isin(np.arange(len(day_haul_t)), open_periods)
        at_next_level_t = np.pad(day_haul_t[:, 1:], ((0, 0), (0, 1)))
        best_at_higher_level_t = np.fmax.accumulate(at_next_level_t[:, ::-1], axis=1)[:, ::-1]
        return np.nonzero(is_open[:, None] & (day_haul_t > best_at_higher_level_t))

    def _add_vessel(self, vessel: int, day_haul_t: Floats, most_ground_days: int) -> None:
        model = self._model
        problem = model.problem
        period, companions = self._useful_levels(vessel, day_haul_t)
        fishery = problem.road_fishery[model.periods.road[period]]
        stays_home, sails = self._new_columns(2)
        days = self._new_columns(len(period))
        self._day_columns.append(_DayColumns(days, period))

        # The season model's rows.
        self._enter(np.array([stays_home, sails]), model.convexity_row[vessel], -1.0)
        self._enter(sails, model.sailing_row[vessel], -1.0)
        self._enter(
            days, model.haul_row[vessel, model.periods.season[period], fishery], -day_haul_t[period, companions]
        )
        self._enter(days, model.period_row[period], -1 / (companions + 1))
        self._enter(days, model.cost_row, -problem.day_cost[vessel])
        self._enter(days, model.vessel_days_row[vessel, fishery], -1.0)
        self._enter(days, model.days_row, -1.0)

        # The ground days in each run of months.
        runs = _month_runs(problem, vessel, most_ground_days)
        run_rows = self._new_rows(len(runs.most_days))
        month = model.periods.month[period, None]
        column, run = np.nonzero((runs.first <= month) & (month <= runs.last))
        self._enter(days[column], run_rows[run], 1.0)
        self._enter(sails, run_rows, -runs.most_days)

        # The ground days in each fishery.
        fishery_rows = self._new_rows(problem.fishery_count)
        self._enter(days, fishery_rows[fishery], 1.0)
        self._enter(sails, fishery_rows, -problem.limit_days[vessel])

        # The ground days in all.
        year_row = self._new_rows(1)
        self._enter(days, year_row, 1.0)
        self._enter(sails, year_row, -most_ground_days)

    def presence(self, column_values: Floats) -> Floats:
        """[vessel, fishery, day] each vessel's days in a period, spread evenly over it."""
        problem = self._model.problem
        periods = self._model.periods
        period_at = periods.at[periods.is_first_road]  # [pool, day]
        pool_fishery = problem.road_fishery[periods.is_first_road]
        length_days = np.bincount(period_at[period_at != NO_PERIOD])
        presence = np.zeros((problem.vessel_count, problem.fishery_count, problem.day_count))
        for vessel, (columns, period) in enumerate(self._day_columns):
            ground_days = np.bincount(period, column_values[columns], len(length_days))
            share_of_period = np.append(ground_days / length_days, 0.0)  # the last is for NO_PERIOD
            np.add.at(presence[vessel], pool_fishery, share_of_period[period_at])
        return presence
