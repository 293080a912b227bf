"""Does a year fit round these stints, and where does the vessel go home between them?

The search compiles ``fit`` as it stands, so it keeps to loops and arrays.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .tables import FEWEST, FIRST_SAILING, LAST_HOME, MOST, REPAIR_BETWEEN, Calendar

NEXT, VOYAGES, REPAIRED, SEA_DAYS, PARENT = range(5)
"""A label is one way to have come home: before which stint, after how many voyages and so on."""
MOST_VOYAGES = 25


class Stint(NamedTuple):
    fishery: int
    start: int
    end: int


def passes(calendar: Calendar, place: int, end: int, fishery: int, start: int) -> bool:
    """Whether one voyage can leave a place and begin a stint on those days."""
    may_wait = calendar.flexible or calendar.going_on < 0
    return bool(start - end >= calendar.passage[place, fishery]) and (may_wait or start == end)


def ends_year(calendar: Calendar, voyages: int, repaired: int, sails: int, home: int) -> bool:
    ways = calendar.ways
    for w in range(len(ways)):
        counted = ways[w, FEWEST] <= voyages <= ways[w, MOST] and repaired >= ways[w, REPAIR_BETWEEN]
        if counted and sails >= ways[w, FIRST_SAILING] and home <= ways[w, LAST_HOME]:
            return True
    return False


def add_label(labels: Any, count: int, parent: int, next_stint: int, repaired: int, sea_days: int) -> int:
    """Keeps the one with the fewest days at sea among those that are otherwise alike. Returns the new count."""
    voyages, i = labels[parent, VOYAGES] + 1, 1
    while i < count and not (
        labels[i, NEXT] == next_stint and labels[i, VOYAGES] == voyages and labels[i, REPAIRED] == repaired
    ):
        i += 1
    if i == count or sea_days < labels[i, SEA_DAYS]:
        labels[i, NEXT], labels[i, VOYAGES], labels[i, REPAIRED] = next_stint, voyages, repaired
        labels[i, SEA_DAYS], labels[i, PARENT] = sea_days, parent
    return max(count, i + 1)


def fit(calendar: Calendar, stints: int, fishery: Any, edge: Any, labels: Any) -> int:
    """The label of the year with the fewest days at sea, or -1. Stint ``j`` lies from ``edge[2j]`` to ``edge[2j + 1]``.

    A voyage under way begins with stint -1, which has no days.
    """
    transit, today, days = calendar.transit, calendar.first_day, len(calendar.latest_home) - 1
    for j in range(stints):
        goes_on = fishery[j] == calendar.going_on and edge[2 * j] == today
        if edge[2 * j + 1] - edge[2 * j] < (calendar.still_to_stay if goes_on else calendar.shortest):
            return -1
    begin = -1 if calendar.afloat_until >= 0 else 0
    labels[0, NEXT], labels[0, VOYAGES], labels[0, REPAIRED], labels[0, SEA_DAYS] = begin, 0, 0, 0
    if begin == stints:
        return 0
    first_sailing = today if begin < 0 else edge[0] - transit[fishery[0]]
    count, best, first = 1, -1, begin
    while first < stints:
        sails = today if first < 0 else edge[2 * first] - transit[fishery[first]]
        latest = calendar.afloat_until if first < 0 else calendar.latest_home[sails] if 0 <= sails < days else -1
        known = count
        for last in range(first, stints):
            place, end = (len(transit) - 1, today) if last < 0 else (fishery[last], edge[2 * last + 1])
            home, more = end + transit[place], last + 1 < stints
            lands, repaired = (home <= latest or last < 0) and home <= days, 0
            if lands and more:
                out = transit[fishery[last + 1]]
                again = edge[2 * last + 2] - out
                # Without both transits, only a day ashore shows where a voyage ends.
                lands = again >= calendar.ready[0, home] and (again > home or transit[place] * out > 0)
                repaired = int(again >= calendar.ready[1, home])
            # Other fishing before the stint of a voyage under way is not the stint's doing.
            at_sea = home - (edge[0] if first < 0 <= last and not calendar.flexible else sails)
            for i in range(known if lands else 0):
                voyages, done = labels[i, VOYAGES] + 1, max(repaired, labels[i, REPAIRED])
                if labels[i, NEXT] == first and (
                    voyages < MOST_VOYAGES if more else ends_year(calendar, voyages, done, first_sailing, home)
                ):
                    count = add_label(labels, count, i, last + 1, done, labels[i, SEA_DAYS] + at_sea)
            if end > latest or not (more and passes(calendar, place, end, fishery[last + 1], edge[2 * last + 2])):
                break
        following = stints
        for i in range(count):
            if first < labels[i, NEXT] < following:
                following = labels[i, NEXT]
        first = following
    for i in range(1, count):
        if labels[i, NEXT] == stints and (best < 0 or labels[i, SEA_DAYS] < labels[best, SEA_DAYS]):
            best = i
    return best


def new_labels(stints: int) -> NDArray[Any]:
    return np.zeros((2 * MOST_VOYAGES * (stints + 2), 5), dtype=np.int64)


class Fit(NamedTuple):
    voyages: list[range]
    """The stints of each. A voyage under way comes first, and may have none."""
    sea_days: int


def fitted(calendar: Calendar, stints: Sequence[Stint]) -> Fit | None:
    """``fit`` for stints in order of time."""
    labels = new_labels(len(stints))
    fisheries, edges = [stint.fishery for stint in stints], [day for stint in stints for day in stint[1:]]
    if (best := fit(calendar, len(stints), fisheries, edges, labels)) < 0:
        return None
    voyages, label = [], best
    while label:
        parent = labels[label, PARENT]
        voyages.append(range(max(0, labels[parent, NEXT]), labels[label, NEXT]))
        label = parent
    return Fit(voyages[::-1], int(labels[best, SEA_DAYS]))
