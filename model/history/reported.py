"""Turns the rows of Actuals into days: where each vessel fished, what it caught there, and its bycatch."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import NamedTuple

from ..case import Case
from ..events import Actual
from ..plan import Entry, Plan

_DAY = timedelta(days=1)
_MOST_BEST_DAYS = 3
"""A row for one day that has more than this many of the vessel's best days must be a total."""


class Report(NamedTuple):
    """What a vessel caught in one fishery on one day."""

    day: date
    vessel: str
    fishery: str
    road: str | None
    catch_t: float


@dataclass(frozen=True)
class Reported:
    """The reports for the days before some date."""

    until: date = date.min
    """The first day that they do not cover."""
    ground_days: list[Report] = field(default_factory=list)
    """A vessel's day belongs to the fishery that gave most."""
    bycatch: list[Report] = field(default_factory=list)


def day_after_reports(case: Case) -> date | None:
    """Return the day after the last one on Actuals, if it has any rows."""
    return max((actual.last_day + _DAY for actual in case.actuals), default=None)


def uncounted(case: Case) -> list[Actual]:
    """List the rows for a species that the case does not know in their zone."""
    return [actual for actual in case.actuals if actual.fishery not in case.fisheries]


def best_day_t(case: Case, vessel: str) -> float:
    """Return the most that the case lets the vessel catch on any day, anywhere."""
    vessel_type = case.vessels[vessel].type
    rates_t = [rates for key, rates in (*case.rates_t.items(), *case.road_rates_t.items()) if key[-1] == vessel_type]
    best_rate_t = max(map(max, rates_t), default=0.0)
    return min(case.daily_cap_t(vessel), best_rate_t * case.vessels[vessel].power * max(1.0, *case.factors))


def too_large_for_a_day(case: Case) -> list[Actual]:
    """List the rows without ``until`` that cannot be one day's catch."""
    best_t = {vessel: best_day_t(case, vessel) for vessel in {actual.vessel for actual in case.actuals}}
    return [
        actual
        for actual in case.actuals
        if actual.until is None and actual.catch_t > _MOST_BEST_DAYS * best_t[actual.vessel] > 0
    ]


def days_of(actual: Actual, before: date) -> list[date]:
    """List the days of a row that lie before that date."""
    return list(map(date.fromordinal, range(actual.day.toordinal(), min(actual.last_day + _DAY, before).toordinal())))


def reported_before(case: Case, plan: Plan, before: date | None) -> Reported:
    """Share out the rows of Actuals over the days before that date. The plan says on which days a total was caught."""
    actuals = [actual for actual in case.actuals if before and actual.day < before]
    if before is None or not actuals:
        return Reported()
    until = min(before, max(actual.last_day for actual in actuals) + _DAY)
    planned = _planned_stays(case, plan.entries, until)

    shares: dict[tuple[date, str], list[_Share]] = defaultdict(list)
    for actual in actuals:
        if actual.fishery in case.fisheries:
            for share in _shares(actual, planned, before):
                shares[share.report.day, actual.vessel].append(share)

    reported = Reported(until)
    for (day, vessel), of_the_day in sorted(shares.items()):
        ground_day, bycatch = _split_day(case, of_the_day, planned.get((vessel, day)))
        reported.ground_days.append(ground_day)
        reported.bycatch.extend(bycatch)
    return reported


_Stays = dict[tuple[str, date], Entry]


def _planned_stays(case: Case, entries: Iterable[Entry], until: date) -> _Stays:
    """Give the stay that the plan has for each vessel on each of its ground days before ``until``."""
    stays: _Stays = {}
    for entry in entries:
        if entry.start < until and entry.fishery in case.fisheries:
            for day in entry.dates():
                stays.setdefault((entry.vessel, day), entry)
    return stays


class _Share(NamedTuple):
    """The part of a row that falls on one day."""

    report: Report
    is_bycatch: bool = False
    """It is part of a total for a fishery that the plan does not have the vessel in."""


def _shares(actual: Actual, planned: _Stays, before: date) -> Iterator[_Share]:
    """Spread a total over the plan's days in its fishery, or else over its other ground days, or else over all days."""
    fishery = actual.fishery
    if actual.until is None:
        yield _Share(Report(actual.day, actual.vessel, fishery, actual.road, actual.catch_t))
        return
    days = days_of(actual, before)
    # A total that runs past the date counts in proportion to its days before it.
    catch_t = actual.catch_t * len(days) / ((actual.until - actual.day).days + 1)
    ground_days = [day for day in days if (actual.vessel, day) in planned]
    days_there = [day for day in ground_days if planned[actual.vessel, day].fishery == fishery]
    if not days_there and not catch_t:
        return
    chosen_days = days_there or ground_days or days
    for day in chosen_days:
        report = Report(day, actual.vessel, fishery, actual.road, catch_t / len(chosen_days))
        yield _Share(report, is_bycatch=bool(ground_days) and not days_there)


def _split_day(case: Case, shares: list[_Share], planned: Entry | None) -> tuple[Report, list[Report]]:
    """Return the report that a vessel's day belongs to, and the bycatch of that day."""
    planned_fishery = planned.fishery if planned else ""
    main, *others = shares
    if others:
        main, *others = sorted(
            shares,
            key=lambda share: (share.is_bycatch, -share.report.catch_t, share.report.fishery != planned_fishery),
        )
    ground_day = main.report
    bycatch = [share.report for share in others]
    # Bycatch alone leaves the vessel where the plan has it, unless it comes from another zone.
    if planned and main.is_bycatch and case.fisheries[ground_day.fishery].zone == planned.zone:
        bycatch.append(ground_day)
        ground_day = ground_day._replace(fishery=planned_fishery, road=planned.road, catch_t=0.0)

    places = case.fisheries[ground_day.fishery].places
    if ground_day.road not in places:
        is_as_planned = planned is not None and planned_fishery == ground_day.fishery
        ground_day = ground_day._replace(road=planned.road if planned and is_as_planned else places[0])
    return ground_day, [report._replace(road=None) for report in bycatch if report.catch_t]
