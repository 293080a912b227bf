"""These rules judge where and for how long a vessel fishes."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from ...language import days_text, msg
from .year import DAY, Violation, Year, broken


def stint_count(year: Year) -> Iterator[Violation]:
    """Without flexible voyages each stint takes a voyage, so stints are few and never touch."""
    if year.case.flexible_voyages:
        return
    most = year.vessel_type.max_voyages
    # A voyage that is history may have held several stints. The rules on voyages judge the rest of such a year.
    if len(year.stints) > most and not (year.has_history and year.is_whole):
        text = msg("It has {count} stints; its year holds {most} at most.", count=len(year.stints), most=most)
        yield broken("stints", [stint.entries[0] for stint in year.stints], text)
    for first, second in pairwise(year.stints):
        if second.start - first.end == DAY and not year.has_begun(second):
            text = msg("The stint from {day} lies in two fisheries.", day=first.start)
            yield broken("one_zone", first.entries + second.entries, text)


def shortest_stint(year: Year) -> Iterator[Violation]:
    """A stint lasts at least the ``min_stint_days`` of the vessel's type, or else of the case."""
    least = year.case.shortest_stint_days(year.vessel)
    for stint in year.stints:
        if stint.days < least:
            text = msg(
                "The stint from {day} lasts {days}; the least allowed is {least}.",
                day=stint.start,
                days=days_text(stint.days),
                least=least,
            )
            yield broken("min_stint", stint.entries, text)


def season(year: Year) -> Iterator[Violation]:
    """A vessel fishes only in months that have a catch rate for its type."""
    type_name = year.vessel_type.name
    for stay in year.stays:
        start = max(stay.start, year.frozen_before)
        for month in range(start.month, stay.end.month + 1):
            if year.case.rate_t(stay.fishery, type_name, month, stay.road) <= 0:
                day = max(start, start.replace(month=month, day=1))
                text = msg("{zone} has no catch rate for {type} on {day}.", zone=stay.fishery, type=type_name, day=day)
                yield broken("season", [stay], text)
                break


def road_per_month(year: Year) -> Iterator[Violation]:
    """A vessel keeps to one road within a month. With flexible voyages, each stint does.

    Of the roads that it has taken already, only the last one binds it.
    """
    past_roads = [stay for stay in year.stays if stay.road is not None and year.has_begun(stay)]
    sharing_a_road = defaultdict(list)
    for stint_number, stint in enumerate(year.stints):
        group = stint_number if year.case.flexible_voyages else 0
        for stay in stint.entries:
            if stay.road is not None and not (year.has_begun(stay) and stay is not past_roads[-1]):
                for month in range(stay.start.month, stay.end.month + 1):
                    sharing_a_road[month, group].append(stay)
    for first, *later in sharing_a_road.values():
        for stay in later:
            if stay.fishery != first.fishery or stay.road != first.road:
                text = msg("It takes a second road within one month on {day}; roads change on the 1st.", day=stay.start)
                yield broken("road_per_month", [first, stay], text)
                break


def vessel_days(year: Year) -> Iterator[Violation]:
    """A vessel spends no more ground days in a fishery than it is allowed."""
    stays_by_fishery = defaultdict(list)
    for stay in year.stays:
        stays_by_fishery[stay.fishery].append(stay)
    for fishery, stays in stays_by_fishery.items():
        limit = year.case.day_limit(year.vessel, fishery)
        days = sum(stay.days for stay in stays)
        if limit is not None and days > limit:
            text = msg(
                "It spends {days} in {zone} and is allowed {limit}.", days=days_text(days), zone=fishery, limit=limit
            )
            yield broken("vessel_days", stays, text)
