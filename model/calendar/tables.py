"""The rules on a vessel's year as tables of days. Every method that makes plans reads these, and no other account.

A year is a path: sail, fish a stint, pass on to the next one or come home, stay ashore, sail again. The paper's rules
are the tables with no passage from any stint to the next.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..fishery import Fishery
from .past import Past
from .shore import Needs, Shore

NEVER = 999
"""More days than a year has."""
FEWEST, MOST, FIRST_SAILING, LAST_HOME, REPAIR_BETWEEN = range(5)
"""The columns of ``Calendar.ways``."""


class Calendar(NamedTuple):
    """Days count from 0 on 1 January. A vessel is at sea from the day it sails up to, but not on, the day it is home.

    A *place* is a fishery or, after the last of those, the spot where a voyage under way stands on ``first_day``.
    """

    first_day: int
    shortest: int
    """Of a stint."""
    flexible: bool
    afloat_until: int
    """The latest day home of a voyage under way, unless it comes home at once; -1 without one."""
    going_on: int
    """The fishery of a stint that may go on from ``first_day``, or -1."""
    still_to_stay: int
    """The fewest days by which it may go on."""
    transit: NDArray[Any]
    """[place] days to or from the home port."""
    passage: NDArray[Any]
    """[place, fishery] the fewest days from there to a stint in the same voyage."""
    latest_home: NDArray[Any]
    """[sailing day]; -1 where it cannot sail."""
    ready: NDArray[Any]
    """[with repair or not, day home] the first day on which it can sail again."""
    ways: NDArray[Any]
    """[way] so many voyages, from this day to that, with the repair between two of them or not. One must hold."""

    def within(self, fisheries: Sequence[int]) -> "Calendar":
        """With these fisheries alone, numbered anew."""
        places = [*fisheries, -1]
        return self._replace(
            going_on=fisheries.index(self.going_on) if self.going_on in fisheries else -1,
            transit=self.transit[places],
            passage=np.ascontiguousarray(self.passage[places][:, list(fisheries)]),
        )


def _days(figures: object) -> NDArray[Any]:
    return np.array(figures, dtype=np.int64)


@lru_cache(maxsize=1024)
def _first_sailing(shore: Shore, home: int, needs: Needs) -> int:
    days = range(home + needs.days * (not shore.engaged), shore.year_days)
    return next((day for day in days if shore.arrange(home, day, needs) is not None), NEVER)


@lru_cache(maxsize=1024)
def _last_home(shore: Shore, needs: Needs) -> int:
    days = range(shore.year_days, -1, -1)
    return next((day for day in days if shore.arrange(day, shore.year_days, needs) is not None), -1)


def _may_sail(shore: Shore, day: int) -> bool:
    """Its port days are free, and there is time for maintenance after any engaged days."""
    since = max((start for start, _end in shore.engaged if start < day), default=day - shore.port_days)
    return shore.arrange(since, day, Needs(port=shore.port_days)) is not None


def _last_landing(shore: Shore, day: int) -> int:
    """The last day home that leaves time for maintenance before the next engaged days."""
    until = min((start for start, _end in shore.engaged if start >= day), default=None)
    if until is None:
        return shore.year_days
    needs = Needs(maintenance=shore.maintenance_days)
    return bisect_left(range(until + 1), True, key=lambda home: shore.arrange(home, until, needs) is None) - 1


@lru_cache(maxsize=1024)
def _shore_tables(shore: Shore) -> tuple[NDArray[Any], ...]:
    """``ready``, and the two above for each day."""
    days = range(shore.year_days + 1)
    if not shore.fixed:  # as most vessels: the same without trying each day
        earliest = np.add.outer([shore.after_voyage(repair=repair).days for repair in (False, True)], days)
        ready = np.where(earliest < shore.year_days, earliest, NEVER)
        return ready, np.ones(len(days), dtype=bool), _days([shore.year_days] * len(days))
    may_sail, last_landing = [_may_sail(shore, day) for day in days], [_last_landing(shore, day) for day in days]
    ready = np.full((2, len(days)), NEVER, dtype=np.int64)
    for repair in (0, 1):
        needs, sails = shore.after_voyage(repair=bool(repair)), 0
        for home in (day for day in days if day <= last_landing[day] and shore.is_free(day - 1, day)):
            while sails < shore.year_days and shore.arrange(home, sails, needs) is None:
                sails += 1
            ready[repair, home] = sails if sails < shore.year_days else NEVER
    return ready, np.array(may_sail), _days(last_landing)


def _ways(past: Past) -> Iterator[tuple[int, ...]]:
    shore, afloat = past.shore, past.afloat
    most = past.case.type_of(past.vessel).max_voyages - len(past.voyages) + bool(afloat)
    if not afloat:
        yield 0, 0, 0, shore.year_days, 0
    for fewest in (1, 2):
        for way in past.ways(fewest):
            first = past.day if afloat else max(_first_sailing(shore, past.day, way.first), past.day + past.was_at_sea)
            last = max(_last_home(shore, way.last), afloat.earliest_return if afloat and fewest == 1 else -1)
            yield fewest, 1 if fewest == 1 else most, first, last, way.repair_between


def _needless(way: tuple[int, ...], other: tuple[int, ...]) -> bool:
    lower = all(other[column] <= way[column] for column in (FEWEST, FIRST_SAILING, REPAIR_BETWEEN))
    return other != way and lower and other[MOST] >= way[MOST] and other[LAST_HOME] >= way[LAST_HOME]


def _passage(past: Past, one: Fishery, other: Fishery) -> int:
    days = past.case.passage(one.zone, other.zone) if past.case.flexible_voyages else None
    return NEVER if days is None else max(days, one == other)  # without a break it would be one stint


def _reach(past: Past, fishery: Fishery) -> int:
    """The days until a voyage under way can have a stint there."""
    afloat, going_on = past.afloat, past.going_on
    if not afloat or afloat.homeward:
        return NEVER
    if afloat.stint and not past.case.flexible_voyages:
        return 0 if going_on and going_on.fishery == fishery.name else NEVER
    if afloat.zone == fishery.zone:
        return afloat.arrives - past.day
    days = past.case.passage(afloat.zone, fishery.zone) if afloat.stint and afloat.stint.zone == afloat.zone else None
    return NEVER if days is None else days


def calendar_of(past: Past) -> Calendar:
    """For the case's fisheries in their order."""
    case, afloat, going_on = past.case, past.afloat, past.going_on
    fisheries, endurance = list(case.fisheries.values()), case.type_of(past.vessel).endurance_days
    transit = [NEVER if days is None else days for days in (case.transit(past.vessel, own.zone) for own in fisheries)]
    passage = [[_passage(past, one, other) for other in fisheries] for one in fisheries]
    ready, may_sail, last_landing = _shore_tables(past.shore)

    days, ways = np.arange(case.year_days + 1), list(dict.fromkeys(_ways(past)))
    at_sea_until = last_landing.copy()
    for start, end in past.not_at_sea:
        at_sea_until[:end] = np.minimum(at_sea_until[:end], np.maximum(start, days[:end]))
    return Calendar(
        first_day=past.day,
        shortest=case.min_stint_days,
        flexible=case.flexible_voyages,
        afloat_until=max(past.day, min(afloat.leaves + endurance, int(at_sea_until[past.day]))) if afloat else -1,
        going_on=list(case.fisheries).index(going_on.fishery) if going_on else -1,
        still_to_stay=max(1, case.min_stint_days - going_on.days) if going_on else case.min_stint_days,
        transit=_days([*transit, afloat.earliest_return - past.day if afloat else NEVER]),
        passage=_days([*passage, [_reach(past, own) for own in fisheries]]).reshape(len(transit) + 1, len(transit)),
        latest_home=np.where(may_sail & (days >= past.day), np.minimum(days + endurance, at_sea_until), -1),
        # Only a day ashore shows where one of these voyages ends and the next begins.
        ready=np.maximum(ready, days + (case.flexible_voyages or bool(afloat))),
        ways=_days([way for way in ways if not any(_needless(way, other) for other in ways)]).reshape(-1, 5),
    )
