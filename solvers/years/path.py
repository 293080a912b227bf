"""The best path through a vessel's calendar: the best voyages, strung together. Numba compiles it as it stands."""

from ...model.calendar.tables import FEWEST, FIRST_SAILING, LAST_HOME, MOST, REPAIR_BETWEEN, Calendar
from ...model.problem import Grid, Ints
from .rows import lift, lift_by_sum, lift_from
from .voyages import NO, Gains, Tables, sweep_voyages, trace_voyage


def ground_days(gains: Gains, kind: int, t: int) -> int:
    """What a voyage of ``t`` days adds to its count; below zero if it is too short for its transits."""
    return t - gains.transit_days[kind] if kind else 0


def come_home(gains: Gains, tables: Tables, made: int, repaired: int, kind: int, is_last: bool) -> None:
    """After the last voyage only the full count matters, and before the first one only the empty count."""
    first, lanes, home = gains.first_lane, tables.ending.shape[1], tables.home[made, repaired]
    empty, full = gains.first_count[kind], gains.first_count[kind + 1] - 1
    for count in range(full if is_last else empty, full + 1):
        home[count][:] = NO
    for t in range(gains.transit_days[kind], len(tables.ended)):
        days = ground_days(gains, kind, t)
        for count in range(max(empty + days, full * is_last), full + 1):
            free = tables.sailing[made - 1, repaired, empty if made == 1 else count - days, first : first + lanes]
            lift_by_sum(home[count, first + t : first + t + lanes], free, tables.voyage[kind, t])
            if made == 1:
                break
    for count in range(full if is_last else empty, full):
        lift(home[count + 1], home[count])


def get_ready(calendar: Calendar, gains: Gains, tables: Tables, made: int, repaired: int, kind: int) -> None:
    sailing, days = tables.sailing[made, repaired], len(calendar.latest_home)
    empty = gains.first_count[kind]
    for count in range(empty, gains.first_count[kind + 1]):
        sailing[count][:] = NO
        if count > empty:
            lift(sailing[count], sailing[count - 1])
        for repairs in range(repaired + 1):
            for other in range(len(tables.voyage) if repaired - repairs < made else 0):
                if other == kind or count == empty:
                    before = count if other == kind else gains.first_count[other + 1] - 1
                    home = tables.home[made, repaired - repairs, before, :days]
                    lift_from(sailing[count, :days], calendar.ready[repairs], home)


def sweep_year(calendar: Calendar, gains: Gains, tables: Tables, way: Ints) -> tuple[float, int, int, int]:
    """The best gain of one way, with its number of voyages, the last one's kind and its day home."""
    kinds, done, afloat = len(tables.voyage), way[REPAIR_BETWEEN], calendar.afloat_until >= 0
    best = (0.0 if way[FEWEST] == 0 else NO), 0, 0, 0
    for kind in range(kinds):
        free = tables.sailing[0, 0, gains.first_count[kind]]
        free[:] = NO
        free[way[FIRST_SAILING] : gains.first_lane + 1 if afloat else len(free)] = 0.0
    for made in range(1, way[MOST] + 1):
        for kind in range(kinds):
            for repaired in range(min(done + 1, made)):
                come_home(gains, tables, made, repaired, kind, made == way[MOST])
            if made >= way[FEWEST] and way[LAST_HOME] >= 0:
                home = tables.home[made, done, gains.first_count[kind + 1] - 1]
                for day in range(way[LAST_HOME] + 1):
                    if home[day] > best[0]:
                        best = home[day], made, kind, day
        for kind in range(kinds if made < way[MOST] else 0):
            for repaired in range(done + 1):
                get_ready(calendar, gains, tables, made, repaired, kind)
    return best


def trace_year(calendar: Calendar, gains: Gains, tables: Tables, row: Grid, way: Ints) -> None:
    _gain, made, kind, day = sweep_year(calendar, gains, tables, way)
    repaired, count, first = way[REPAIR_BETWEEN], gains.first_count[kind + 1] - 1, gains.first_lane
    while made:
        top, length, empty = NO, 0, gains.first_count[kind]
        for t in range(max(0, day - first - tables.ending.shape[1] + 1), min(len(tables.ended), day - first + 1)):
            left = count - ground_days(gains, kind, t)
            if empty <= left <= count:
                free = tables.sailing[made - 1, repaired, empty if made == 1 else left, day - t]
                if free + tables.voyage[kind, t, day - t - first] > top:
                    top, length = free + tables.voyage[kind, t, day - t - first], t
        sails, left, later, was = day - length, count - ground_days(gains, kind, length), kind, repaired
        trace_voyage(calendar, gains, tables, row, kind, length, sails - first)
        made, top = made - 1, NO
        for repairs in range(was + 1):
            for other in range(len(tables.voyage) if was - repairs < made else 0):
                before = left if other == later else gains.first_count[other + 1] - 1
                home = tables.home[made, was - repairs, before]
                for earlier in range(first, sails + 1):
                    if home[earlier] > top and calendar.ready[repairs, earlier] <= sails:
                        top, day, repaired, kind, count = home[earlier], earlier, was - repairs, other, before


def best_path(calendar: Calendar, gains: Gains, tables: Tables, row: Grid) -> float:
    """The gain of the best year, which is written into an empty row; minus infinity if there is none."""
    sweep_voyages(calendar, gains, tables)
    best, chosen = NO, -1
    for way in range(len(calendar.ways)):
        gain = sweep_year(calendar, gains, tables, calendar.ways[way])[0]
        if gain > best:
            best, chosen = gain, way
    if chosen >= 0:
        trace_year(calendar, gains, tables, row, calendar.ways[chosen])
    return best
