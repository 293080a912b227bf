"""What the road model may choose for a vessel."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from ..problem import Grid, Problem


class Visit(NamedTuple):
    """The days on which stints in one fishery may start and end, in rising order."""

    fishery: int
    starts: Sequence[int]
    ends: Sequence[int]
    roads: Mapping[int, int]
    """By month, a road that is not open to choice."""


class Freedom(NamedTuple):
    visits: Sequence[Visit]
    in_order: bool
    """Each visit is one stint, and they follow one another. Or else each is any number of stints, at any time."""

    @property
    def has_dates(self) -> bool:
        """Whether any date is open to choice."""
        return not self.in_order or any(len(visit.starts) > 1 or len(visit.ends) > 1 for visit in self.visits)


def full_freedom(problem: Problem, vessel: int) -> Freedom:
    edges = set(problem.month_starts.tolist() if problem.whole_months else range(problem.day_count + 1))
    visits = []
    for fishery in problem.fisheries_of[vessel]:
        seasons = problem.open_spans(vessel, fishery)
        starts = [day for first, end in seasons for day in range(first, end) if day in edges]
        ends = [day for first, end in seasons for day in range(first + 1, end + 1) if day in edges]
        if starts and ends:
            visits.append(Visit(fishery, starts, ends, {}))
    return Freedom(visits, in_order=False)


def freedom_near(
    problem: Problem, row: Grid, days: int, fisheries: Collection[int], months: Collection[int] = ()
) -> Freedom:
    """Stints in the fisheries may start and end that many days earlier or later, and take any road in the months."""

    def around(day: int, fishery: int) -> list[int]:
        if fishery not in fisheries or not days:
            return [day]
        if problem.whole_months:
            return [first for first in problem.month_starts.tolist() if abs(first - day) <= 31]
        return list(range(max(0, day - days), min(problem.day_count, day + days) + 1))

    visits = []
    for fishery, start, end in problem.stints(row):
        roads = {int(problem.month_of[first]): int(row[first]) for first, _last in problem.cut_at_months(start, end)}
        kept = {month: road for month, road in roads.items() if not (month in months and fishery in fisheries)}
        visits.append(Visit(fishery, around(start, fishery), around(end, fishery), kept))
    return Freedom(visits, in_order=True)
