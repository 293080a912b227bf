"""The best voyage for every sailing day and length, when each day on each road has a known gain.

It is one sweep over the days since sailing, with all sailing days side by side. Numba compiles it as it stands.
"""

from typing import NamedTuple

import numpy as np

from ...model.calendar.tables import Calendar
from ...model.problem import Floats, Grid, Ints
from .rows import add, add_number, lift, lift_by_sum, lower_by_sum

NO = -np.inf


class Gains(NamedTuple):
    """Rows of days run on past the year's end, with gains of minus infinity."""

    day: Floats
    """[road, day]"""
    on_first: Floats
    """[road, day] the same on each 1st, when a stint may change to that road, and else minus infinity."""
    edge: Floats
    """[day] 0 where a stint may start or end."""
    first_road: Ints
    """By fishery, and then the number of roads."""
    stint: float
    """The gain of each stint, however long."""
    ceiling: Floats
    """[start or end, ceiling, day]. A stint gains no more than its start's figure plus its end's."""
    first_ceiling: Ints
    """By fishery, and then the number of ceilings. There are none unless each stint has a voyage to itself."""
    kind: Ints
    """[fishery] the kind of a voyage that ends there. Kind 0 has no limit on its days; any other is one fishery."""
    first_count: Ints
    """By kind, and then the number of counts. A *count* is a kind with at most 0, 1, 2... ground days used, up to its
    limit, by the voyages of that kind that came last."""
    transit_days: Ints
    """[kind] the days of a voyage that are not counted."""
    is_first: Ints
    """[day] whether it is a 1st."""
    sea_day: float
    """The gain of each day at sea, fishing or not."""
    first_lane: int
    """The earliest sailing day. Each day from it on has a lane in the tables."""


class Tables(NamedTuple):
    """The best gains so far. ``t`` counts days since sailing."""

    head: Floats
    """[road, day] of a shortest stint that starts then and ends on that road."""
    staying: Floats
    """[road, lane] of being in a stint that is long enough to end."""
    ending: Floats
    """[fishery, lane] the best of those."""
    starting: Floats
    """[t in a ring, fishery, lane] of being free to start a stint."""
    ended: Floats
    """[t, fishery, lane] of having ended a stint there; with flexible voyages, at any time up to t."""
    voyage: Floats
    """[kind, t, lane] of coming home."""
    sailing: Floats
    """[voyages made, repaired or not, count, day] of being free to sail."""
    home: Floats
    """[voyages made, repaired or not, count, day] of coming home from the last of them."""
    going_on: Floats
    """[road] as ``head``, for the fewest days by which a stint can go on."""


def stay_a_day(gains: Gains, staying: Floats, ending: Floats, fishery: int, day: int) -> None:
    """The first lane fishes on ``day``, the next on the day after, and so on."""
    first, last, end = gains.first_road[fishery], gains.first_road[fishery + 1], day + len(ending)
    for road in range(first, last):
        add(staying[road], gains.day[road, day:end])
        if last - first > 1:
            lift_by_sum(staying[road], ending, gains.on_first[road, day:end])


def best_road(gains: Gains, staying: Floats, ending: Floats, fishery: int) -> None:
    ending[:] = NO
    for road in range(gains.first_road[fishery], gains.first_road[fishery + 1]):
        lift(ending, staying[road])


def sweep_heads(calendar: Calendar, gains: Gains, tables: Tables) -> None:
    head, ending = tables.head, tables.sailing[0, 0, 0]
    for fishery in range(len(gains.kind)):
        roads = range(gains.first_road[fishery], gains.first_road[fishery + 1])
        for road in roads:
            head[road][:] = 0.0
            add(head[road], gains.edge[: len(ending)])
            tables.going_on[road] = NO
        for day in range(calendar.shortest):
            best_road(gains, head, ending, fishery)
            stay_a_day(gains, head, ending, fishery, day)
            if fishery == calendar.going_on and day + 1 == calendar.still_to_stay:
                for road in roads:
                    tables.going_on[road] = head[road, calendar.first_day]


def arrives(calendar: Calendar, fishery: int, t: int, under_way: bool) -> bool:
    """Whether a voyage's first stint can start there, that many days after sailing."""
    if not under_way:
        return bool(t == calendar.transit[fishery])
    days = calendar.passage[-1, fishery]
    return bool(t == days or (t > days and (calendar.flexible or calendar.going_on < 0)))


def end_stints(calendar: Calendar, gains: Gains, tables: Tables, fishery: int, t: int) -> None:
    staying, ending, ended = tables.staying, tables.ending[fishery], tables.ended[t, fishery]
    day, lanes, since = gains.first_lane + t, len(ending), t - calendar.shortest
    if t:
        stay_a_day(gains, staying, ending, fishery, day - 1)
    for road in range(gains.first_road[fishery], gains.first_road[fishery + 1]):
        if since >= 0:
            started = tables.starting[since % len(tables.starting), fishery]
            lift_by_sum(staying[road], started, tables.head[road, day - calendar.shortest :][:lanes])
        if t == calendar.still_to_stay:
            staying[road, 0] = max(staying[road, 0], tables.going_on[road])
    best_road(gains, staying, ending, fishery)
    ended[:] = NO
    lift_by_sum(ended, ending, gains.edge[day : day + lanes])
    for own in range(
        gains.first_ceiling[fishery], gains.first_ceiling[fishery + 1] if t > calendar.transit[fishery] else 0
    ):
        start = gains.first_lane + calendar.transit[fishery]
        lower_by_sum(ended, gains.ceiling[0, own, start : start + lanes], gains.ceiling[1, own, day : day + lanes])
    if gains.stint:
        add_number(ended, gains.stint)
    if t + calendar.transit[fishery] < len(tables.ended):
        lift(tables.voyage[gains.kind[fishery], t + calendar.transit[fishery]], ended)
    if t and calendar.flexible:
        lift(ended, tables.ended[t - 1, fishery])


def start_stints(calendar: Calendar, tables: Tables, fishery: int, t: int) -> None:
    starting = tables.starting[t % len(tables.starting), fishery]
    starting[:] = 0.0 if arrives(calendar, fishery, t, False) else NO
    if calendar.afloat_until >= 0:
        starting[0] = 0.0 if arrives(calendar, fishery, t, True) else NO
    for other in range(len(tables.ending)):
        if calendar.passage[other, fishery] <= t:
            lift(starting, tables.ended[t - calendar.passage[other, fishery], other])


def sweep_voyages(calendar: Calendar, gains: Gains, tables: Tables) -> None:
    voyage, times, lanes = tables.voyage, len(tables.ended), tables.ending.shape[1]
    sweep_heads(calendar, gains, tables)
    for fishery in range(len(tables.ending)):
        tables.ending[fishery][:] = NO
    for road in range(len(tables.staying)):
        tables.staying[road][:] = NO
    for t in range(times):
        for kind in range(len(voyage)):
            voyage[kind, t][:] = NO
    for t in range(times):
        for fishery in range(len(gains.kind)):
            end_stints(calendar, gains, tables, fishery, t)
        for fishery in range(len(gains.kind)):
            start_stints(calendar, tables, fishery, t)
    for lane in range(lanes):
        sails = gains.first_lane + lane
        latest = calendar.afloat_until if lane == 0 and calendar.afloat_until >= 0 else calendar.latest_home[sails]
        for kind in range(len(voyage) if latest - sails + 1 < times else 0):
            voyage[kind, max(0, latest - sails + 1) :, lane] = NO
    if calendar.afloat_until >= 0:
        voyage[0, calendar.transit[-1], 0] = max(0.0, voyage[0, calendar.transit[-1], 0])
    for t in range(times if gains.sea_day else 0):
        for kind in range(len(voyage)):
            add_number(voyage[kind, t], gains.sea_day * t)


def came_from(calendar: Calendar, tables: Tables, fishery: int, t: int, lane: int) -> tuple[float, int]:
    """The gain before a stint that starts at ``t``, and the fishery of the stint before it, or -1."""
    under_way = lane == 0 and calendar.afloat_until >= 0
    best, before = (0.0 if arrives(calendar, fishery, t, under_way) else NO), -1
    for other in range(len(tables.ending) if calendar.flexible else 0):
        days = calendar.passage[other, fishery]
        if days <= t and tables.ended[t - days, other, lane] > best:
            best, before = tables.ended[t - days, other, lane], other
    return best, before


def trace_stint(calendar: Calendar, gains: Gains, tables: Tables, row: Grid, fishery: int, t: int, lane: int) -> int:
    """Write down the stint that ends at ``t``, and return when it starts."""
    first, last, sails = gains.first_road[fishery], gains.first_road[fishery + 1], gains.first_lane + lane
    month, later, best, start = tables.going_on[first:last], 0.0, NO, 0
    month[:] = 0.0
    for s in range(t - 1, -1, -1):
        top = NO
        for road in range(first, last):
            month[road - first] += gains.day[road, sails + s]
            top = max(top, month[road - first])
        goes_on = fishery == calendar.going_on and lane == s == 0
        if t - s >= (calendar.still_to_stay if goes_on else calendar.shortest):
            gain = later + top + gains.edge[sails + s] + came_from(calendar, tables, fishery, s, lane)[0]
            if gain > best:
                best, start = gain, s
        if gains.is_first[sails + s]:
            later += top
            month[:] = 0.0
    day = sails + start
    while day < sails + t:
        end, top = day + 1, NO
        while end < sails + t and not gains.is_first[end]:
            end += 1
        for road in range(first, last):
            gain = 0.0
            for d in range(day, end):
                gain += gains.day[road, d]
            if gain > top:
                top, row[day:end] = gain, road
        day = end
    return start


def trace_voyage(
    calendar: Calendar, gains: Gains, tables: Tables, row: Grid, kind: int, length: int, lane: int
) -> None:
    at_once = lane == 0 and calendar.afloat_until >= 0 and length == calendar.transit[-1]
    best, fishery = (0.0 if at_once else NO), -1
    in_time = not at_once or gains.first_lane + length <= calendar.afloat_until
    for last in range(len(tables.ending) if in_time else 0):
        t = length - calendar.transit[last]
        if t >= 0 and gains.kind[last] == kind and tables.ended[t, last, lane] > best:
            best, fishery = tables.ended[t, last, lane], last
    t = length - calendar.transit[fishery]
    while fishery >= 0:
        while calendar.flexible and t and tables.ended[t - 1, fishery, lane] == tables.ended[t, fishery, lane]:
            t -= 1
        start = trace_stint(calendar, gains, tables, row, fishery, t, lane)
        before = came_from(calendar, tables, fishery, start, lane)[1]
        fishery, t = before, start - calendar.passage[before, fishery]
