"""Every year of one vessel whose stints are whole months, each with a voyage to itself."""

from collections.abc import Iterator

from ...model.calendar.fit import Stint, fitted
from ...model.calendar.tables import MOST
from ...model.problem import AWAY, Problem

Months = tuple[int, ...]
"""The fishery, or AWAY, in each month."""


def open_roads(problem: Problem, vessel: int, fishery: int, month: int) -> list[int]:
    """Those that are open to the vessel all month."""
    return [road for road in problem.roads_of[fishery] if problem.open[vessel, road, problem.days_of(month)].all()]


def listed_years(problem: Problem, vessel: int) -> Iterator[Months]:
    calendar, starts = problem.calendars[vessel], problem.month_starts.tolist()
    usable = {f: [bool(open_roads(problem, vessel, f, m)) for m in range(12)] for f in problem.fisheries_of[vessel]}
    pinned = [bool(problem.pinned[vessel, problem.days_of(month)].any()) for month in range(12)]

    def after(months: Months, stints: list[Stint]) -> Iterator[Months]:
        now = len(months)
        if not any(pinned[now:]) and fitted(calendar, stints):
            yield months + (AWAY,) * (12 - now)
        for first in range(now, 12) if len(stints) < calendar.ways[:, MOST].max() else ():
            for fishery, open_months in usable.items():
                left = problem.limit_days[vessel, fishery] - sum(
                    s.end - s.start for s in stints if s.fishery == fishery
                )
                for end in range(first + 1, 13) if not stints or first > now or stints[-1].fishery != fishery else ():
                    if not open_months[end - 1] or starts[end] - starts[first] > left:
                        break
                    longer = months + (AWAY,) * (first - now) + (fishery,) * (end - first)
                    yield from after(longer, [*stints, Stint(fishery, starts[first], starts[end])])
            if pinned[first]:
                break

    return after((), [])
