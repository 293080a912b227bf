"""States the rules on a vessel's year as tables of days. Every method that makes plans reads these and nothing else.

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
FEWEST_VOYAGES, MOST_VOYAGES, FIRST_SAILING, LAST_HOME, REPAIR_BETWEEN = range(5)
"""The columns of ``Calendar.ways``, in the order of the fields of ``_Way``."""


class Calendar(NamedTuple):
    """One vessel's tables.

    Days count from 0 on 1 January. A vessel is at sea from the day it sails up to, but not on, the day it is home.
    A *place* is a fishery or, after the last of those, the spot where a voyage under way stands on ``first_day``.
    """

    first_day: int
    """The first day that is still to be planned."""
    min_stint_days: int
    flexible: bool
    afloat_until: int
    """The latest day home of a voyage under way, unless it comes home at once; -1 without one."""
    ongoing_fishery: int
    """The fishery of a stint that may go on from ``first_day``, or -1."""
    still_to_stay: int
    """The fewest days by which that stint may go on."""
    transit: NDArray[Any]
    """[place] days to or from the home port."""
    passage: NDArray[Any]
    """[place, fishery] the fewest days from there to a stint in the same voyage."""
    latest_home: NDArray[Any]
    """[sailing day] the day by which the vessel must be home; -1 where it cannot sail."""
    ready: NDArray[Any]
    """[1 with the repair and 0 without, day home] the first day on which it can sail again."""
    ways: NDArray[Any]
    """[way, column] the ways to make up a year. A year must keep to one of them."""

    def within(self, fisheries: Sequence[int]) -> "Calendar":
        """Return the calendar of these fisheries alone, numbered anew."""
        places = [*fisheries, -1]
        return self._replace(
            ongoing_fishery=fisheries.index(self.ongoing_fishery) if self.ongoing_fishery in fisheries else -1,
            transit=self.transit[places],
            passage=np.ascontiguousarray(self.passage[places][:, list(fisheries)]),
        )


class _Way(NamedTuple):
    """A row of ``Calendar.ways``: so many voyages, from this day to that, with the repair between them or not."""

    fewest_voyages: int
    most_voyages: int
    first_sailing: int
    last_home: int
    repair_between: bool

    def dominates(self, other: "_Way") -> bool:
        """Tell whether this is a different way that allows every year which the other allows."""
        return (
            self != other
            and self.fewest_voyages <= other.fewest_voyages
            and self.most_voyages >= other.most_voyages
            and self.first_sailing <= other.first_sailing
            and self.last_home >= other.last_home
            and self.repair_between <= other.repair_between
        )


class _ShoreTables(NamedTuple):
    """The tables that follow from a vessel's shore alone, so that vessels can share them."""

    ready: NDArray[Any]
    """It is laid out as ``Calendar.ready``."""
    may_sail: NDArray[Any]
    """[day] whether a voyage may begin."""
    last_landing: NDArray[Any]
    """[day at sea] the last day home that leaves time for maintenance before the next engaged days."""


def _table(days: object) -> NDArray[Any]:
    return np.array(days, dtype=np.int64)


@lru_cache(maxsize=1024)
def _first_sailing(shore: Shore, home: int, needs: Needs) -> int:
    """Return the first day on which a vessel that is ashore from ``home`` has met its needs."""
    # Engaged days change what is needed, so with them no day can be skipped.
    earliest = home if shore.engaged else home + needs.days
    for day in range(earliest, shore.year_days):
        if shore.arrange(home, day, needs) is not None:
            return day
    return NEVER


@lru_cache(maxsize=1024)
def _last_home(shore: Shore, needs: Needs) -> int:
    """Return the last day home that leaves time for the needs before the year ends, or -1."""
    for day in range(shore.year_days, -1, -1):
        if shore.arrange(day, shore.year_days, needs) is not None:
            return day
    return -1


def _may_sail(shore: Shore, day: int) -> bool:
    """Tell whether the port days before that day are free, with time for maintenance after any engaged days."""
    since = max((work.start for work in shore.engaged if work.start < day), default=day - shore.port_days)
    return shore.arrange(since, day, Needs(port=shore.port_days)) is not None


def _last_landing(shore: Shore, day: int) -> int:
    """Return the last day home that leaves time for maintenance before the next engaged days."""
    engaged_from = min((work.start for work in shore.engaged if work.start >= day), default=None)
    if engaged_from is None:
        return shore.year_days
    needs = Needs(maintenance=shore.maintenance_days)

    def is_too_late(home: int) -> bool:
        return shore.arrange(home, engaged_from, needs) is None

    last_landing = bisect_left(range(engaged_from + 1), True, key=is_too_late) - 1
    return max(last_landing, shore.first_day_ashore)


def _ready_days(shore: Shore, needs: Needs, last_landing: Sequence[int]) -> list[int]:
    """For each day home, return the first day on which the vessel can sail again."""
    ready = [NEVER] * (shore.year_days + 1)
    sails = 0  # a later day home never sails earlier, so each search goes on from the last
    for home in range(max(0, shore.first_day_ashore), shore.year_days + 1):
        if home > last_landing[home] or not shore.is_free(home - 1, home):
            continue
        while sails < shore.year_days and shore.arrange(home, sails, needs) is None:
            sails += 1
        if sails < shore.year_days:
            ready[home] = sails
    return ready


@lru_cache(maxsize=1024)
def _shore_tables(shore: Shore) -> _ShoreTables:
    days = range(shore.year_days + 1)
    both_needs = [shore.after_voyage(repair=False), shore.after_voyage(repair=True)]
    if not shore.fixed:  # most vessels have no fixed days, and get the same tables without trying each day
        earliest = np.add.outer([needs.days for needs in both_needs], days)
        return _ShoreTables(
            ready=np.where(earliest < shore.year_days, earliest, NEVER),
            may_sail=np.ones(len(days), dtype=bool),
            last_landing=_table([shore.year_days] * len(days)),
        )
    last_landing = [_last_landing(shore, day) for day in days]
    return _ShoreTables(
        ready=_table([_ready_days(shore, needs, last_landing) for needs in both_needs]),
        may_sail=np.array([_may_sail(shore, day) for day in days]),
        last_landing=_table(last_landing),
    )


def _ways(past: Past) -> Iterator[_Way]:
    """Yield the ways with no voyage, with one, and with two or more. A voyage under way counts as one."""
    shore = past.shore
    afloat = past.afloat
    voyages_left = past.vessel_type.max_voyages - past.finished_voyages
    if not afloat:
        yield _Way(fewest_voyages=0, most_voyages=0, first_sailing=0, last_home=shore.year_days, repair_between=False)
    for fewest, most in ((1, 1), (2, voyages_left)):
        for upkeep in past.upkeep_choices(fewest):
            first_sailing = past.first_day
            if not afloat:
                earliest = past.first_day + 1 if past.was_at_sea else past.first_day
                first_sailing = max(earliest, _first_sailing(shore, past.first_day, upkeep.first))
            last_home = _last_home(shore, upkeep.last)
            if afloat and fewest == 1:  # it can come home no sooner, whatever is left undone
                last_home = max(last_home, afloat.earliest_return)
            yield _Way(fewest, most, first_sailing, last_home, upkeep.repair_between)


def _ways_table(past: Past) -> NDArray[Any]:
    ways = list(dict.fromkeys(_ways(past)))
    needed = [way for way in ways if not any(other.dominates(way) for other in ways)]
    return _table(needed).reshape(-1, len(_Way._fields))


def _passage_days(past: Past, origin: Fishery, destination: Fishery) -> int:
    """Return the fewest days between two stints of one voyage."""
    if not past.case.flexible_voyages:
        return NEVER
    if origin == destination:
        return 1  # without a break it would be one stint
    days = past.case.passage(origin.zone, destination.zone)
    return NEVER if days is None else days


def _days_to_reach(past: Past, fishery: Fishery) -> int:
    """Return the days until a voyage under way can have a stint in the fishery."""
    afloat = past.afloat
    if not afloat or afloat.homeward:
        return NEVER
    if afloat.stint and not past.case.flexible_voyages:  # the voyage has had its one stint, which can only go on
        stint = past.ongoing_stint
        return 0 if stint and stint.fishery == fishery.name else NEVER
    if afloat.zone == fishery.zone:
        return afloat.arrives - past.first_day
    if not afloat.stint or afloat.stint.zone != afloat.zone:  # in transit, it goes on to where it is bound
        return NEVER
    days = past.case.passage(afloat.zone, fishery.zone)
    return NEVER if days is None else days


def _transit_table(past: Past) -> NDArray[Any]:
    transit = []
    for fishery in past.case.fisheries.values():
        days = past.case.transit(past.vessel, fishery.zone)
        transit.append(NEVER if days is None else days)
    transit.append(past.afloat.earliest_return - past.first_day if past.afloat else NEVER)
    return _table(transit)


def _passage_table(past: Past) -> NDArray[Any]:
    fisheries = list(past.case.fisheries.values())
    rows = []
    for origin in fisheries:
        rows.append([_passage_days(past, origin, destination) for destination in fisheries])
    rows.append([_days_to_reach(past, fishery) for fishery in fisheries])
    return _table(rows).reshape(len(fisheries) + 1, len(fisheries))


def calendar_of(past: Past) -> Calendar:
    """Make the vessel's tables for the rest of its year, with the case's fisheries in their order."""
    case = past.case
    endurance_days = past.vessel_type.endurance_days
    shore_tables = _shore_tables(past.shore)
    days = np.arange(case.year_days + 1)

    home_by = shore_tables.last_landing.copy()  # [day at sea], endurance aside
    for start, end in past.not_at_sea:
        home_by[:end] = np.minimum(home_by[:end], np.maximum(start, days[:end]))
    may_sail = shore_tables.may_sail & (days >= past.first_day)

    afloat_until = -1
    if past.afloat:
        afloat_until = max(past.first_day, min(past.afloat.leaves + endurance_days, int(home_by[past.first_day])))

    ongoing_fishery = -1
    min_stint_days = case.shortest_stint_days(past.vessel)
    still_to_stay = min_stint_days
    stint = past.ongoing_stint
    if stint:
        ongoing_fishery = list(case.fisheries).index(stint.fishery)
        still_to_stay = max(1, min_stint_days - stint.days)

    # Only a day ashore shows where one of these voyages ends and the next begins.
    fewest_days_ashore = 1 if case.flexible_voyages or past.afloat else 0
    return Calendar(
        first_day=past.first_day,
        min_stint_days=min_stint_days,
        flexible=case.flexible_voyages,
        afloat_until=afloat_until,
        ongoing_fishery=ongoing_fishery,
        still_to_stay=still_to_stay,
        transit=_transit_table(past),
        passage=_passage_table(past),
        latest_home=np.where(may_sail, np.minimum(days + endurance_days, home_by), -1),
        ready=np.maximum(shore_tables.ready, days + fewest_days_ashore),
        ways=_ways_table(past),
    )
