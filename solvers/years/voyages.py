"""Find the best voyage for every sailing day and length, when each day on each road has a known gain.

This is the lower level of the dynamic programme; ``path_tables.py`` explains its tables. Its stage is the number of
days elapsed since sailing, ``t``. For one departure, the recursion is:

    in_stint[t, road]         = the best of  in_stint[t - 1, road] + the day's gain
                                             in_fishery[t - 1] + the day's gain, on a 1st: a change of road
                                             free_to_start[t - shortest] + shortest_stint[road]
    in_fishery[t, fishery]    = the best in_stint[t] of its roads
    stint_ended[t, fishery]   = in_fishery[t, fishery] + the gain of a stint, if one may end on that day
    free_to_start[t, fishery] = the best of  0, if t is the transit from port
                                             stint_ended[t - passage, any fishery]
    voyage[t + transit]       = the best stint_ended[t] of the fisheries with that transit home

A stint enters ``in_stint`` only once it has the shortest length allowed, so no state has to count a stint's days.

Each step works on a whole row of departures at once, which makes it quick in plain NumPy. Numba also compiles this file
as it stands, so it allocates nothing.
"""

from ...model.calendar.fit import UNDER_WAY, uncharged_days
from ...model.calendar.tables import Calendar
from ...model.problem import Floats
from .path_tables import IMPOSSIBLE, Gains, Tables
from .rows import add, add_number, lower_to_sum, raise_to, raise_to_sum


def is_under_way(calendar: Calendar, departure: int) -> bool:
    """Say whether the departure stands for a voyage that sailed before the calendar's first day."""
    return departure == 0 and calendar.afloat_until >= 0


def refund(calendar: Calendar, gains: Gains, fishery: int, elapsed: int) -> float:
    """Every day at sea is charged, so a voyage under way gets back what is charged for those outside the margin."""
    return -gains.sea_day * uncharged_days(calendar, fishery, calendar.first_day + elapsed)


def gain_on_arrival(calendar: Calendar, gains: Gains, fishery: int, elapsed: int, under_way: bool) -> float:
    """Give the gain with which a voyage's first stint can start in the fishery after so many days, or IMPOSSIBLE."""
    if not under_way:
        return 0.0 if elapsed == calendar.transit[fishery] else IMPOSSIBLE
    days_to_reach = calendar.passage[-1, fishery]
    may_wait = calendar.flexible or calendar.ongoing_fishery < 0
    if elapsed == days_to_reach or (elapsed > days_to_reach and may_wait):
        return refund(calendar, gains, fishery, elapsed)
    return IMPOSSIBLE


def fish_one_day(gains: Gains, by_road: Floats, on_best_road: Floats, fishery: int, day: int) -> None:
    """Add a day to the stints in ``by_road[road, column]``. Column 0 fishes on ``day``, and each next a day later.

    ``on_best_road[column]`` is the best of the fishery's roads before that day, from which a stint may change on a 1st.
    """
    first_road = gains.first_road[fishery]
    end_road = gains.first_road[fishery + 1]
    end_day = day + len(on_best_road)
    for road in range(first_road, end_road):
        add(by_road[road], gains.ground_day[road, day:end_day])
        if end_road - first_road > 1:
            raise_to_sum(by_road[road], on_best_road, gains.after_road_change[road, day:end_day])


def take_best_road(gains: Gains, by_road: Floats, on_best_road: Floats, fishery: int) -> None:
    """Set ``on_best_road[column]`` to the best of ``by_road[road, column]`` among the fishery's roads."""
    on_best_road[:] = IMPOSSIBLE
    for road in range(gains.first_road[fishery], gains.first_road[fishery + 1]):
        raise_to(on_best_road, by_road[road])


def fill_shortest_stints(calendar: Calendar, gains: Gains, tables: Tables, fishery: int) -> None:
    """Fill ``shortest_stint`` and ``rest_of_stint`` for the fishery's roads."""
    stints = tables.shortest_stint
    on_best_road = tables.day_scratch
    roads = range(gains.first_road[fishery], gains.first_road[fishery + 1])
    for road in roads:
        stints[road][:] = 0.0
        add(stints[road], gains.stint_edge[: len(on_best_road)])
        tables.rest_of_stint[road] = IMPOSSIBLE
    for days_fished in range(calendar.min_stint_days):
        take_best_road(gains, stints, on_best_road, fishery)
        fish_one_day(gains, stints, on_best_road, fishery, days_fished)
        if fishery == calendar.ongoing_fishery and days_fished + 1 == calendar.still_to_stay:
            for road in roads:
                tables.rest_of_stint[road] = stints[road, calendar.first_day]


def advance_stints(calendar: Calendar, gains: Gains, tables: Tables, fishery: int, elapsed: int) -> None:
    """Bring ``in_stint`` and ``in_fishery`` forward by one day, to ``elapsed``."""
    in_stint = tables.in_stint
    in_fishery = tables.in_fishery[fishery]
    day = gains.first_sailing_day + elapsed
    if elapsed > 0:
        fish_one_day(gains, in_stint, in_fishery, fishery, day - 1)
    for road in range(gains.first_road[fishery], gains.first_road[fishery + 1]):
        if elapsed >= calendar.min_stint_days:
            at_start = tables.free_to_start[(elapsed - calendar.min_stint_days) % len(tables.free_to_start), fishery]
            start_day = day - calendar.min_stint_days
            raise_to_sum(in_stint[road], at_start, tables.shortest_stint[road, start_day : start_day + len(at_start)])
        if elapsed == calendar.still_to_stay:
            in_stint[road, 0] = max(in_stint[road, 0], tables.rest_of_stint[road])
    take_best_road(gains, in_stint, in_fishery, fishery)


def end_stints(calendar: Calendar, gains: Gains, tables: Tables, fishery: int, elapsed: int) -> None:
    """Fill ``stint_ended`` at ``elapsed``, and enter in ``voyage`` the voyages that then make for home."""
    ended = tables.stint_ended[elapsed, fishery]
    departure_count = len(ended)
    transit = calendar.transit[fishery]
    day = gains.first_sailing_day + elapsed
    ended[:] = IMPOSSIBLE
    raise_to_sum(ended, tables.in_fishery[fishery], gains.stint_edge[day : day + departure_count])
    if elapsed > transit:
        start_day = gains.first_sailing_day + transit  # a stint with a ceiling is the only one of its voyage
        for ceiling in range(gains.first_ceiling[fishery], gains.first_ceiling[fishery + 1]):
            at_start = gains.ceiling_at_start[ceiling, start_day : start_day + departure_count]
            lower_to_sum(ended, at_start, gains.ceiling_at_end[ceiling, day : day + departure_count])
    if gains.stint:
        add_number(ended, gains.stint)
    if elapsed + transit < len(tables.stint_ended):
        raise_to(tables.voyage[gains.counter[fishery], elapsed + transit], ended)
    if elapsed > 0 and calendar.flexible:  # the vessel may wait at sea before its next stint
        raise_to(ended, tables.stint_ended[elapsed - 1, fishery])


def start_stints(calendar: Calendar, gains: Gains, tables: Tables, fishery: int, elapsed: int) -> None:
    """Fill ``free_to_start`` at ``elapsed``: the vessel has come from port, or by a passage from another stint."""
    free = tables.free_to_start[elapsed % len(tables.free_to_start), fishery]
    free[:] = gain_on_arrival(calendar, gains, fishery, elapsed, under_way=False)
    if calendar.afloat_until >= 0:
        free[0] = gain_on_arrival(calendar, gains, fishery, elapsed, under_way=True)
    for origin in range(len(tables.in_fishery)):
        passage_days = calendar.passage[origin, fishery]
        if passage_days <= elapsed:
            raise_to(free, tables.stint_ended[elapsed - passage_days, origin])


def forbid_late_returns(calendar: Calendar, gains: Gains, voyage: Floats) -> None:
    """Strike out the voyages that come home later than the calendar allows for their sailing day."""
    counter_count, length_count, departure_count = voyage.shape
    for departure in range(departure_count):
        sailing_day = gains.first_sailing_day + departure
        latest_home = calendar.afloat_until if is_under_way(calendar, departure) else calendar.latest_home[sailing_day]
        too_long = latest_home - sailing_day + 1
        if too_long < length_count:
            for counter in range(counter_count):
                voyage[counter, max(0, too_long) :, departure] = IMPOSSIBLE


def fill_voyages(calendar: Calendar, gains: Gains, tables: Tables) -> None:
    """Fill ``voyage`` with the gain of the best voyage for every counter, length and departure."""
    voyage = tables.voyage
    fishery_count = len(tables.in_fishery)
    length_count = len(tables.stint_ended)
    for fishery in range(fishery_count):
        fill_shortest_stints(calendar, gains, tables, fishery)
        tables.in_fishery[fishery][:] = IMPOSSIBLE
    for road in range(len(tables.in_stint)):
        tables.in_stint[road][:] = IMPOSSIBLE
    for length in range(length_count):
        for counter in range(len(voyage)):
            voyage[counter, length][:] = IMPOSSIBLE

    for elapsed in range(length_count):
        for fishery in range(fishery_count):
            advance_stints(calendar, gains, tables, fishery, elapsed)
            end_stints(calendar, gains, tables, fishery, elapsed)
        # A passage may take no days, so all of a day's stints end before any starts.
        for fishery in range(fishery_count):
            start_stints(calendar, gains, tables, fishery, elapsed)

    forbid_late_returns(calendar, gains, voyage)
    if calendar.afloat_until >= 0:  # a voyage under way may always come straight home, with no more fishing
        days_home = calendar.transit[-1]
        voyage[0, days_home, 0] = max(refund(calendar, gains, UNDER_WAY, 0), voyage[0, days_home, 0])
    if gains.sea_day:
        for length in range(length_count):
            for counter in range(len(voyage)):
                add_number(voyage[counter, length], gains.sea_day * length)
