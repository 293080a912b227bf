"""Rules on where and for how long a vessel fishes."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from ...language import days_text, msg
from .year import DAY, Violation, Year, broken


def stint_count(year: Year) -> Iterator[Violation]:
    """Without flexible voyages each stint takes a voyage."""
    if year.case.flexible_voyages:
        return
    if len(year.stints) > year.kind.max_voyages:
        text = msg(
            "It has {count} stints; its year holds {most} at most.", count=len(year.stints), most=year.kind.max_voyages
        )
        yield broken("stints", [stint.entries[0] for stint in year.stints], text)
    for first, second in pairwise(year.stints):
        if second.start - first.end == DAY:
            text = msg("The stint from {day} lies in two fisheries.", day=first.start)
            yield broken("one_zone", first.entries + second.entries, text)


def shortest_stint(year: Year) -> Iterator[Violation]:
    least = year.case.min_stint_days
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
    """Only months with a rate."""
    kind = year.kind.name
    for stay in year.stays:
        firsts = (day for day in stay.dates() if day.day == 1 or day == stay.start)
        closed = (day for day in firsts if year.case.rate_t(stay.fishery, kind, day.month, stay.road) <= 0)
        if day := next(closed, None):
            text = msg("{zone} has no catch rate for {type} on {day}.", zone=stay.fishery, type=kind, day=day)
            yield broken("season", [stay], text)


def road_per_month(year: Year) -> Iterator[Violation]:
    """One road a month: for each stint with flexible voyages, and else for the vessel."""
    by_month = defaultdict(list)
    for number, stint in enumerate(year.stints):
        for stay in stint.entries:
            for month in range(stay.start.month, stay.end.month + 1) if stay.road is not None else ():
                by_month[month, number * year.case.flexible_voyages].append(stay)
    for first, *later in by_month.values():
        if other := next((e for e in later if (e.fishery, e.road) != (first.fishery, first.road)), None):
            text = msg("It takes a second road within one month on {day}; roads change on the 1st.", day=other.start)
            yield broken("road_per_month", [first, other], text)


def vessel_days(year: Year) -> Iterator[Violation]:
    for fishery in dict.fromkeys(stay.fishery for stay in year.stays):
        there = [stay for stay in year.stays if stay.fishery == fishery]
        limit, days = year.case.day_limit(year.vessel, fishery), sum(stay.days for stay in there)
        if limit is not None and days > limit:
            text = msg(
                "It spends {days} in {zone} and is allowed {limit}.", days=days_text(days), zone=fishery, limit=limit
            )
            yield broken("vessel_days", there, text)
