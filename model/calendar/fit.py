"""Finds whether a year fits round a vessel's stints, and where the vessel goes home between them.

It is a labelling algorithm. A *label* is one way to have come home: before which stint, after how many voyages, with
the repair done or not, and after how many days at sea. Each voyage that can follow a label makes a new one.

Stint ``j`` lies in ``fishery[j]`` on the days ``edge[2j] <= day < edge[2j + 1]``. The search compiles ``fit`` and all
that it calls as they stand, so they keep to loops and arrays.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .tables import FEWEST_VOYAGES, FIRST_SAILING, LAST_HOME, MOST_VOYAGES, REPAIR_BETWEEN, Calendar

NEXT, VOYAGES, REPAIRED, SEA_DAYS, PARENT = range(5)
"""The columns of a label. Label 0 is the start, before any voyage."""
_VOYAGE_LIMIT = 25
UNDER_WAY = -1
"""A voyage under way begins with this stint, which has no days."""


class Stint(NamedTuple):
    """A stay in one fishery on the days ``start <= day < end``."""

    fishery: int
    start: int
    end: int


def _has_short_stint(calendar: Calendar, stints: int, fishery: Any, edge: Any) -> bool:
    """Tell whether any stint is too short. One that goes on from the past has served some of its days."""
    for j in range(stints):
        goes_on = fishery[j] == calendar.ongoing_fishery and edge[2 * j] == calendar.first_day
        fewest_days = calendar.still_to_stay if goes_on else calendar.min_stint_days
        if edge[2 * j + 1] - edge[2 * j] < fewest_days:
            return True
    return False


def _sailing_day(calendar: Calendar, fishery: Any, edge: Any, stint: int) -> int:
    """Return the day on which a voyage sails to begin with that stint."""
    if stint == UNDER_WAY:
        return calendar.first_day
    return edge[2 * stint] - calendar.transit[fishery[stint]]


def _latest_home(calendar: Calendar, first_stint: int, sails: int) -> int:
    """Return the day by which the voyage must be home, or -1 if it cannot sail."""
    if first_stint == UNDER_WAY:
        return calendar.afloat_until
    if 0 <= sails < len(calendar.latest_home) - 1:
        return calendar.latest_home[sails]
    return -1


def _can_pass(calendar: Calendar, place: int, end: int, fishery: int, start: int) -> bool:
    """Tell whether one voyage can leave a place on day ``end`` and begin a stint on day ``start``."""
    may_wait = calendar.flexible or calendar.ongoing_fishery < 0
    return bool(start - end >= calendar.passage[place, fishery]) and (may_wait or start == end)


def uncharged_days(calendar: Calendar, fishery: int, start: int) -> int:
    """Count the days of a voyage under way that the margin leaves out, if its stint begins there on day ``start``.

    Without flexible voyages the margin has a stint's ground days and both its transits, and nothing else. So the count
    is below zero for a stint that begins at once, whose way out is history. A fishery of UNDER_WAY means no stint.
    """
    if calendar.flexible:
        return 0
    if fishery == UNDER_WAY:
        return calendar.transit[len(calendar.transit) - 1]
    if fishery == calendar.ongoing_fishery:  # its transits are counted with its past days
        return calendar.transit[fishery]
    return start - calendar.first_day - calendar.transit[fishery]


def _can_end_year(calendar: Calendar, voyages: int, repaired: int, first_sailing: int, home: int) -> bool:
    """Tell whether these voyages make a whole year in one of the calendar's ways."""
    ways = calendar.ways
    for way in range(len(ways)):
        if (
            ways[way, FEWEST_VOYAGES] <= voyages <= ways[way, MOST_VOYAGES]
            and repaired >= ways[way, REPAIR_BETWEEN]
            and first_sailing >= ways[way, FIRST_SAILING]
            and home <= ways[way, LAST_HOME]
        ):
            return True
    return False


def _add_label(labels: Any, count: int, parent: int, next_stint: int, repaired: int, sea_days: int) -> int:
    """Add a label and return the new count. Of two that are otherwise alike, the fewer days at sea are kept."""
    voyages = labels[parent, VOYAGES] + 1
    label = 1
    while label < count:
        if (
            labels[label, NEXT] == next_stint
            and labels[label, VOYAGES] == voyages
            and labels[label, REPAIRED] == repaired
        ):
            break
        label += 1
    if label == count or sea_days < labels[label, SEA_DAYS]:
        labels[label, NEXT] = next_stint
        labels[label, VOYAGES] = voyages
        labels[label, REPAIRED] = repaired
        labels[label, SEA_DAYS] = sea_days
        labels[label, PARENT] = parent
    return max(count, label + 1)


def _add_voyages(
    calendar: Calendar, stints: int, fishery: Any, edge: Any, labels: Any, count: int, first: int, first_sailing: int
) -> int:
    """Extend the labels that wait for stint ``first`` by each voyage that begins with it. Return the new count."""
    transit = calendar.transit
    year_days = len(calendar.latest_home) - 1
    sails = _sailing_day(calendar, fishery, edge, first)
    latest_home = _latest_home(calendar, first, sails)
    parents = count
    for last in range(first, stints):
        if last == UNDER_WAY:
            place = len(transit) - 1
            end = calendar.first_day
        else:
            place = fishery[last]
            end = edge[2 * last + 1]
        home = end + transit[place]
        following = last + 1

        can_go_home = (home <= latest_home or last == UNDER_WAY) and home <= year_days
        repair_fits = 0
        if can_go_home and following < stints:
            transit_out = transit[fishery[following]]
            sails_again = edge[2 * following] - transit_out
            # Without both transits, only a day ashore shows where a voyage ends.
            end_shows = sails_again > home or (transit[place] > 0 and transit_out > 0)
            can_go_home = end_shows and sails_again >= calendar.ready[0, home]
            repair_fits = int(sails_again >= calendar.ready[1, home])

        if can_go_home:
            sea_days = home - sails
            if last == UNDER_WAY:
                sea_days -= uncharged_days(calendar, UNDER_WAY, end)
            elif first == UNDER_WAY:
                sea_days -= uncharged_days(calendar, fishery[0], edge[0])
            for parent in range(parents):
                if labels[parent, NEXT] != first:
                    continue
                voyages = labels[parent, VOYAGES] + 1
                repaired = max(repair_fits, labels[parent, REPAIRED])
                if following < stints:
                    is_allowed = voyages < _VOYAGE_LIMIT
                else:
                    is_allowed = _can_end_year(calendar, voyages, repaired, first_sailing, home)
                if is_allowed:
                    count = _add_label(labels, count, parent, following, repaired, labels[parent, SEA_DAYS] + sea_days)

        if end > latest_home or following == stints:
            break
        if not _can_pass(calendar, place, end, fishery[following], edge[2 * following]):
            break
    return count


def _next_awaited(labels: Any, count: int, after: int, stints: int) -> int:
    """Return the first stint after that one which some label waits for, or ``stints`` if there is none."""
    awaited = stints
    for label in range(count):
        if after < labels[label, NEXT] < awaited:
            awaited = labels[label, NEXT]
    return awaited


def fit(calendar: Calendar, stints: int, fishery: Any, edge: Any, labels: Any) -> int:
    """Return the label of the year with the fewest days at sea, or -1 if none fits. ``labels`` is overwritten."""
    if _has_short_stint(calendar, stints, fishery, edge):
        return -1
    first = UNDER_WAY if calendar.afloat_until >= 0 else 0
    labels[0, NEXT] = first
    labels[0, VOYAGES] = 0
    labels[0, REPAIRED] = 0
    labels[0, SEA_DAYS] = 0
    if first == stints:
        return 0

    first_sailing = _sailing_day(calendar, fishery, edge, first)
    count = 1
    while first < stints:
        count = _add_voyages(calendar, stints, fishery, edge, labels, count, first, first_sailing)
        first = _next_awaited(labels, count, first, stints)

    best = -1
    for label in range(1, count):
        if labels[label, NEXT] == stints and (best < 0 or labels[label, SEA_DAYS] < labels[best, SEA_DAYS]):
            best = label
    return best


def new_labels(stints: int) -> NDArray[Any]:
    """Return room for all the labels that ``fit`` can make for so many stints."""
    return np.zeros((2 * _VOYAGE_LIMIT * (stints + 2), 5), dtype=np.int64)


class Fit(NamedTuple):
    """The stints grouped into voyages, with the fewest days at sea."""

    voyages: list[range]
    """The numbers of each voyage's stints. A voyage under way comes first, and may have none."""
    sea_days: int


def fitted(calendar: Calendar, stints: Sequence[Stint]) -> Fit | None:
    """Group stints, given in order of time, into voyages. Return None if no year fits round them."""
    labels = new_labels(len(stints))
    fisheries = [stint.fishery for stint in stints]
    edges = [day for stint in stints for day in (stint.start, stint.end)]
    best = fit(calendar, len(stints), fisheries, edges, labels)
    if best < 0:
        return None
    voyages = []
    label = best
    while label != 0:
        parent = labels[label, PARENT]
        voyages.append(range(max(0, labels[parent, NEXT]), labels[label, NEXT]))
        label = parent
    return Fit(voyages[::-1], int(labels[best, SEA_DAYS]))
