"""List every year of one vessel whose stints are whole months, each with a voyage to itself."""

from collections.abc import Iterator

from ...model.calendar.fit import Stint, fitted
from ...model.calendar.tables import MOST_VOYAGES
from ...model.problem import AWAY, Problem

Months = tuple[int, ...]
"""This holds a fishery, or AWAY, for each month."""


def open_roads(problem: Problem, vessel: int, fishery: int, month: int) -> list[int]:
    """List the fishery's roads that are open to the vessel all month."""
    return [road for road in problem.roads_of[fishery] if problem.open_all_month[vessel, road, month]]


def listed_years(problem: Problem, vessel: int) -> Iterator[Months]:
    """Give the years that keep the vessel's calendar, pins and vessel-days, one at a time: there may be very many."""
    calendar = problem.calendars[vessel]
    month_starts = problem.month_starts.tolist()
    is_pinned = [bool(problem.pinned[vessel, problem.days_of(month)].any()) for month in range(12)]
    is_open = {
        fishery: [bool(open_roads(problem, vessel, fishery, month)) for month in range(12)]
        for fishery in problem.fisheries_of[vessel]
    }

    def end_months(fishery: int, first_month: int, earlier_stints: list[Stint]) -> Iterator[int]:
        """Give each month before which a stint from ``first_month`` could end."""
        used_days = sum(stint.end - stint.start for stint in earlier_stints if stint.fishery == fishery)
        days_left = problem.limit_days[vessel, fishery] - used_days
        for month in range(first_month, 12):
            if not is_open[fishery][month] or month_starts[month + 1] - month_starts[first_month] > days_left:
                return
            yield month + 1

    def years_beginning(months: Months, stints: list[Stint]) -> Iterator[Months]:
        """Give the years that begin with these months, which hold these stints and end with the last of them."""
        next_month = len(months)
        if not any(is_pinned[next_month:]) and fitted(calendar, stints):
            yield months + (AWAY,) * (12 - next_month)
        if len(stints) >= calendar.ways[:, MOST_VOYAGES].max():
            return
        for first_month in range(next_month, 12):
            months_before = months + (AWAY,) * (first_month - next_month)
            for fishery in is_open:
                if months_before and months_before[-1] == fishery:  # that would be the last stint, only longer
                    continue
                for end_month in end_months(fishery, first_month, stints):
                    stint = Stint(fishery, month_starts[first_month], month_starts[end_month])
                    yield from years_beginning(months_before + (fishery,) * (end_month - first_month), [*stints, stint])
            if is_pinned[first_month]:  # a later stint would leave this month empty
                break

    return years_beginning((), [])
