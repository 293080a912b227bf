"""What the road model may choose for a vessel: everything, or a neighbourhood of its present year."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..problem import Grid, Problem


class Visit(NamedTuple):
    """A visit lists the days on which stints in one fishery may start and end, in rising order."""

    fishery: int
    starts: Sequence[int]
    ends: Sequence[int]
    fixed_roads: Mapping[int, int]
    """The vessel must take these roads, by month. In any other month its road is open to choice."""


class Freedom(NamedTuple):
    """The choices that are open for one vessel."""

    visits: Sequence[Visit]
    in_order: bool
    """Each visit is one stint, and they follow one another. Or else each is any number of stints, at any time."""

    @property
    def has_free_dates(self) -> bool:
        """Say whether any date is open to choice."""
        return not self.in_order or any(len(visit.starts) > 1 or len(visit.ends) > 1 for visit in self.visits)


def full_freedom(problem: Problem, vessel: int, days: Iterable[int] | None = None) -> Freedom:
    """Let the vessel have any stints on its open days, on any roads. With ``days``, they start and end on those."""
    if days is None:
        days = problem.month_starts.tolist() if problem.whole_months else range(problem.day_count + 1)
    allowed_days = set(days)
    visits = []
    for fishery in problem.fisheries_of[vessel]:
        starts: list[int] = []
        ends: list[int] = []
        for opens, closes in problem.open_spans(vessel, fishery):
            starts.extend(day for day in range(opens, closes) if day in allowed_days)
            ends.extend(day for day in range(opens + 1, closes + 1) if day in allowed_days)
        if starts and ends:
            visits.append(Visit(fishery, starts, ends, fixed_roads={}))
    return Freedom(visits, in_order=False)


def _days_around(problem: Problem, day: int, shifts: Sequence[int]) -> list[int]:
    """List the days to which a start or an end may move."""
    days = {day, *(day + shift for shift in shifts), *(day - shift for shift in shifts)}
    return sorted(day for day in days if 0 <= day <= problem.day_count)


def freedom_near(
    problem: Problem, row: Grid, shifts: Sequence[int], fisheries: Collection[int], months: Collection[int] = ()
) -> Freedom:
    """Let the row's stints in the fisheries move each date either way by any of the shifts, in days.

    They may also take any road in the months.
    """
    visits = []
    for fishery, start, end in problem.stints(row):
        is_free = fishery in fisheries
        fixed_roads = {}
        for first_day, _end in problem.cut_at_months(start, end):
            month = int(problem.month_of[first_day])
            if not (is_free and month in months):
                fixed_roads[month] = int(row[first_day])
        starts = _days_around(problem, start, shifts if is_free else ())
        ends = _days_around(problem, end, shifts if is_free else ())
        visits.append(Visit(fishery, starts, ends, fixed_roads))
    return Freedom(visits, in_order=True)


def movable_vessels_in(problem: Problem, grid: Grid, fisheries: Collection[int]) -> list[int]:
    """List the vessels that fish there in the grid, or in a span of its days, and are not held to their days."""
    roads = [road for fishery in fisheries for road in problem.roads_of[fishery]]
    fishes_there = np.isin(grid, roads).any(axis=1)
    has_undecided_days = (problem.open[:, roads] & ~problem.pinned[:, None]).any(axis=(1, 2))
    return np.flatnonzero(fishes_there & has_undecided_days).tolist()
