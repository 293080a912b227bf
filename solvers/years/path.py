"""Find the best path through a vessel's calendar, by stringing the best voyages together.

This is the upper level of the dynamic programme; ``path_tables.py`` explains its tables. Its stage is the number of
voyages made, ``n``. A state is whether the repair between voyages is done, an allowance of ground days, and a day:

    free_to_sail[0, day]                = 0, from the first day on which the vessel may sail
    home[n, allowance, day + length]    = the best of  free_to_sail[n - 1, allowance - ground days, day]
                                                       + voyage[length, day]
    free_to_sail[n, allowance, day]     = the best home[n, allowance] from which it can be ready by that day,
                                          with the repair in between or without

A vessel that turns to another counter starts that one from no days. So the path forgets the days in a fishery that it
leaves and comes back to.

The recursion runs once for each of the calendar's ``ways`` to arrange a year, and the best is traced back. Numba also
compiles this file as it stands, so it allocates nothing.
"""

from typing import NamedTuple

from ...model.calendar.tables import FEWEST_VOYAGES, FIRST_SAILING, LAST_HOME, MOST_VOYAGES, REPAIR_BETWEEN, Calendar
from ...model.problem import Grid, Ints
from .path_tables import IMPOSSIBLE, Gains, Tables
from .rows import raise_from_days, raise_to, raise_to_sum
from .voyage_trace import trace_voyage
from .voyages import fill_voyages


class Homecoming(NamedTuple):
    """One entry of ``Tables.home``: its gain, and the state that it stands for."""

    gain: float
    voyages: int
    repaired: int
    counter: int
    allowance: int
    day: int


def full_allowance(gains: Gains, counter: int) -> int:
    """Give the counter's last allowance, which is that of all its vessel-days."""
    return gains.first_allowance[counter + 1] - 1


def counted_days(gains: Gains, counter: int, length: int) -> int:
    """Count the ground days that a voyage puts on its counter. They are below zero if its transits do not fit."""
    if counter == 0:
        return 0
    return length - gains.transit_days[counter]


def fill_first_sailing(calendar: Calendar, gains: Gains, tables: Tables, way: Ints) -> None:
    """Fill ``free_to_sail`` before any voyage. Only the allowances of no days are ever read there."""
    for counter in range(len(tables.voyage)):
        free = tables.free_to_sail[0, 0, gains.first_allowance[counter]]
        # A voyage under way has to be the first, and it is departure 0.
        end_day = gains.first_sailing_day + 1 if calendar.afloat_until >= 0 else len(free)
        free[:] = IMPOSSIBLE
        free[way[FIRST_SAILING] : end_day] = 0.0


def fill_home(gains: Gains, tables: Tables, voyages: int, repaired: int, counter: int, is_last: bool) -> None:
    """Fill ``home`` for the counter's allowances. After the year's last voyage only the full allowance matters."""
    home = tables.home[voyages, repaired]
    first_day = gains.first_sailing_day
    end_day = first_day + tables.voyage.shape[2]
    free_to_sail = tables.free_to_sail[voyages - 1, repaired]
    empty = gains.first_allowance[counter]
    full = full_allowance(gains, counter)
    lowest = full if is_last else empty
    for allowance in range(lowest, full + 1):
        home[allowance][:] = IMPOSSIBLE
    for length in range(gains.transit_days[counter], len(tables.stint_ended)):
        ground_days = counted_days(gains, counter, length)
        for allowance in range(max(empty + ground_days, lowest), full + 1):
            allowance_before = empty if voyages == 1 else allowance - ground_days
            raise_to_sum(
                home[allowance, first_day + length : end_day + length],
                free_to_sail[allowance_before, first_day:end_day],
                tables.voyage[counter, length],
            )
            if voyages == 1:
                break  # a first voyage gains the same under every larger allowance, which the loop below sees to
    for allowance in range(lowest, full):
        raise_to(home[allowance + 1], home[allowance])


def fill_free_to_sail(
    calendar: Calendar, gains: Gains, tables: Tables, voyages: int, repaired: int, counter: int
) -> None:
    """Fill ``free_to_sail`` for the allowances of the counter that the next voyage will be on."""
    free = tables.free_to_sail[voyages, repaired]
    day_count = len(calendar.latest_home)
    empty = gains.first_allowance[counter]
    for allowance in range(empty, full_allowance(gains, counter) + 1):
        free[allowance][:] = IMPOSSIBLE
        if allowance > empty:
            raise_to(free[allowance], free[allowance - 1])
        for repairs_now in range(repaired + 1):
            repaired_before = repaired - repairs_now
            if repaired_before >= voyages:  # the repair lies between voyages, so it cannot precede the first
                continue
            home = tables.home[voyages, repaired_before]
            ready_days = calendar.ready[repairs_now]
            for last_counter in range(len(tables.voyage)):
                # After a voyage on another counter, this one starts from no days. Larger allowances inherit that.
                if last_counter == counter or allowance == empty:
                    last_allowance = allowance if last_counter == counter else full_allowance(gains, last_counter)
                    raise_from_days(free[allowance, :day_count], ready_days, home[last_allowance, :day_count])


def fill_year(calendar: Calendar, gains: Gains, tables: Tables, way: Ints) -> Homecoming:
    """Run the recursion for one way to arrange the year, and give the last homecoming of its best year."""
    counters = range(len(tables.voyage))
    repairs_due = way[REPAIR_BETWEEN]
    gain_at_home = 0.0 if way[FEWEST_VOYAGES] == 0 else IMPOSSIBLE
    best = Homecoming(gain_at_home, voyages=0, repaired=0, counter=0, allowance=0, day=0)
    fill_first_sailing(calendar, gains, tables, way)
    for voyages in range(1, way[MOST_VOYAGES] + 1):
        is_last = voyages == way[MOST_VOYAGES]
        for counter in counters:
            for repaired in range(min(repairs_due + 1, voyages)):
                fill_home(gains, tables, voyages, repaired, counter, is_last)
            if voyages >= way[FEWEST_VOYAGES]:
                allowance = full_allowance(gains, counter)
                home = tables.home[voyages, repairs_due, allowance]
                for day in range(way[LAST_HOME] + 1):
                    if home[day] > best.gain:
                        best = Homecoming(home[day], voyages, repairs_due, counter, allowance, day)
        if not is_last:
            for counter in counters:
                for repaired in range(repairs_due + 1):
                    fill_free_to_sail(calendar, gains, tables, voyages, repaired, counter)
    return best


def length_of_voyage(gains: Gains, tables: Tables, homecoming: Homecoming) -> int:
    """Find the length of the voyage that gives the homecoming its gain."""
    _counter_count, length_count, departure_count = tables.voyage.shape
    counter = homecoming.counter
    free_to_sail = tables.free_to_sail[homecoming.voyages - 1, homecoming.repaired]
    empty = gains.first_allowance[counter]
    longest = homecoming.day - gains.first_sailing_day
    best_gain = IMPOSSIBLE
    best_length = 0
    for length in range(max(0, longest - departure_count + 1), min(length_count, longest + 1)):
        allowance_left = homecoming.allowance - counted_days(gains, counter, length)
        if empty <= allowance_left <= homecoming.allowance:
            allowance_before = empty if homecoming.voyages == 1 else allowance_left
            sailing_day = homecoming.day - length
            departure = sailing_day - gains.first_sailing_day
            gain = free_to_sail[allowance_before, sailing_day] + tables.voyage[counter, length, departure]
            if gain > best_gain:
                best_gain = gain
                best_length = length
    return best_length


def homecoming_before(calendar: Calendar, gains: Gains, tables: Tables, later: Homecoming, length: int) -> Homecoming:
    """Find the best homecoming before a voyage of that length. Before the year's first voyage it has no voyages."""
    voyages = later.voyages - 1
    sailing_day = later.day - length
    allowance_left = later.allowance - counted_days(gains, later.counter, length)
    best = Homecoming(IMPOSSIBLE, voyages, later.repaired, later.counter, later.allowance, later.day)
    for repairs_now in range(later.repaired + 1):
        repaired = later.repaired - repairs_now
        if repaired >= voyages:
            continue
        for counter in range(len(tables.voyage)):
            allowance = allowance_left if counter == later.counter else full_allowance(gains, counter)
            home = tables.home[voyages, repaired, allowance]
            for day in range(gains.first_sailing_day, sailing_day + 1):
                if home[day] > best.gain and calendar.ready[repairs_now, day] <= sailing_day:
                    best = Homecoming(home[day], voyages, repaired, counter, allowance, day)
    return best


def trace_year(calendar: Calendar, gains: Gains, tables: Tables, row: Grid, way: Ints) -> None:
    """Write the way's best year into the row, from its last voyage to its first."""
    homecoming = fill_year(calendar, gains, tables, way)  # again, since other ways have used the tables meanwhile
    while homecoming.voyages > 0:
        length = length_of_voyage(gains, tables, homecoming)
        departure = homecoming.day - length - gains.first_sailing_day
        trace_voyage(calendar, gains, tables, row, homecoming.counter, length, departure)
        homecoming = homecoming_before(calendar, gains, tables, homecoming, length)


def best_path(calendar: Calendar, gains: Gains, tables: Tables, row: Grid) -> float:
    """Write the best year into an empty row and give its gain, which is IMPOSSIBLE if there is no year."""
    fill_voyages(calendar, gains, tables)
    best_gain = IMPOSSIBLE
    best_way = -1
    for way in range(len(calendar.ways)):
        gain = fill_year(calendar, gains, tables, calendar.ways[way]).gain
        if gain > best_gain:
            best_gain = gain
            best_way = way
    if best_way >= 0:
        trace_year(calendar, gains, tables, row, calendar.ways[best_way])
    return best_gain
