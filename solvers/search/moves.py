"""The moves of the search. Each edits a few vessels' years freely; the kernel then judges the result.

An *edge* is a stint's start (even numbers) or end (odd numbers).
"""

from typing import Any

from .compiler import compiled
from .kernel import below, is_moved, take
from .state import MOST_MOVED, State

NOBODY = -1


@compiled
def _step(run: Any) -> int:
    """A number of days either way, mostly small."""
    days = 30 if run.whole_months else 1 + below(run, 1 << below(run, 6))
    return days if below(run, 2) else -days


@compiled
def _room(year: Any, access: Any, vessel: int, j: int) -> int:
    """How many days longer a stint could be; below zero if it is too long."""
    own = access[vessel, year.zone[j]]
    length = year.edge[2 * j + 1] - year.edge[2 * j]
    other = year.edge[3 - 2 * j] - year.edge[2 - 2 * j] if year.stints == 2 and year.zone[0] == year.zone[1] else 0
    return min(own.longest, own.limit - other) - length


@compiled
def _grow(year: Any, edge: int, days: int) -> None:
    year.edge[edge] += days if edge & 1 else -days


@compiled
def _month_at(run: Any, day: int) -> int:
    return run.month_of[max(0, min(day, 366))]


@compiled
def _copy_roads(run: Any, source: Any, target: Any, start: int, end: int) -> None:
    """Let the target take the source's roads in the months of a span."""
    for month in range(_month_at(run, start), _month_at(run, end - 1) + 1):
        if source.days[month]:
            target.road[month] = source.road[month]


@compiled
def _before(run: Any, years: Any, vessel: int) -> Any:
    """The year of a vessel that has been taken, as it was."""
    i = 0
    while run.mover[i] != vessel:
        i += 1
    return years[len(years) - 1 - i]


@compiled
def _relief(state: State, vessel: int, edge: int) -> int:
    """A vessel that arrives on the day when this one left, or the reverse: vessel × 4 + its edge, or NOBODY."""
    run, years = state.run[0], state.years
    old = _before(run, years, vessel)
    if edge >= 2 * old.stints:
        return NOBODY
    day, zone = old.edge[edge], old.zone[edge >> 1]
    month = _month_at(run, day if edge & 1 else day - 1)
    first, roads = state.access[vessel, zone].first_road, state.access[vessel, zone].roads
    if old.days[month] and below(run, 8):
        first, roads = old.road[month], 1
    found, seen = NOBODY, 0
    for road in range(first, first + roads):
        for i in range(1, state.members[road * 12 + month, 0, 0] + 1):
            other = state.members[road * 12 + month, 0, i]
            for other_edge in range(1 - (edge & 1), 2 * years[other].stints, 2):
                if years[other].edge[other_edge] == day and not is_moved(run, other):
                    seen += 1
                    if below(run, seen) == 0:
                        found = other * 4 + other_edge
    return found


@compiled
def _make_up(run: Any, year: Any, access: Any, vessel: int, edge: int, grown: int) -> int:
    """After one edge has moved, perhaps move another so that the vessel's days stay the same. Returns that edge."""
    room = _room(year, access, vessel, edge >> 1)
    if room >= 0 and below(run, 8) >= (7 if room + grown == 0 else 3):
        return NOBODY
    other = edge ^ (1 + below(run, 3)) if year.stints == 2 else edge ^ 1
    _grow(year, other, -grown)
    return other


@compiled
def _pass_on(state: State, vessel: int, edge: int) -> None:
    """Let a moved edge drag along the vessels that relieve one another, or take days from one with the same quota."""
    run, years = state.run[0], state.years
    while edge != NOBODY and run.moved < MOST_MOVED and below(run, 8):
        year, old = years[vessel], _before(run, years, vessel)
        shift = year.edge[edge] - old.edge[edge]
        grown = shift if edge & 1 else -shift
        found = _relief(state, vessel, edge)
        if found != NOBODY:
            vessel, edge = found >> 2, found & 3
            start = years[vessel].edge[edge] + min(shift, 0)
            other = take(run, years, vessel)
            giver, taker = (_before(run, years, vessel), year) if grown > 0 else (old, other)
            for month in range(_month_at(run, start), _month_at(run, start + abs(shift) - 1) + 1):
                if not taker.days[month]:
                    taker.road[month] = giver.road[month]
        elif below(run, 3) == 0:
            zone = year.zone[edge >> 1]
            for _hop in range(1 + below(run, 4)):
                vessel = state.access[vessel, zone].mate
            if is_moved(run, vessel) or years[vessel].stints == 0:
                return
            other = take(run, years, vessel)
            edge = below(run, 2 * other.stints)
            if below(run, 2):
                grown += below(run, 2 * abs(grown) + 1) - abs(grown)
            _grow(other, edge, -grown)
            continue
        else:
            return
        _grow(other, edge, -grown)
        edge = _make_up(run, other, state.access, vessel, edge, -grown)


@compiled
def shift_edge(state: State, vessel: int) -> None:
    run = state.run[0]
    year = take(run, state.years, vessel)
    edge, grown = below(run, 2 * year.stints), _step(run)
    if below(run, 8) == 0:  # to the nearest 1st, where the rates and the roads change
        month = _month_at(run, year.edge[edge])
        shift = run.month_start[month + below(run, 2)] - year.edge[edge]
        grown = shift if edge & 1 else -shift
    _grow(year, edge, grown)
    other = _make_up(run, year, state.access, vessel, edge, grown)
    _pass_on(state, vessel, edge)
    _pass_on(state, vessel, other)


@compiled
def shift_gap(state: State, vessel: int) -> None:
    """Move the time between two stints, and perhaps their outer edges with it."""
    run = state.run[0]
    year = take(run, state.years, vessel)
    shift, outer = _step(run), below(run, 4)
    for edge in range(2 * year.stints):
        if 0 < edge < 3 or outer >> (edge & 1) & 1:
            year.edge[edge] += shift
    for edge in range(2 * year.stints):
        if 0 < edge < 3 or outer >> (edge & 1) & 1:
            _pass_on(state, vessel, edge)


@compiled
def change_road(state: State, vessel: int) -> None:
    """For one month, exchange roads between a vessel with its reliefs and, mostly, another with its own."""
    run, years, members = state.run[0], state.years, state.members
    year = years[vessel]
    j = below(run, year.stints)
    zone = state.access[vessel, year.zone[j]]
    if zone.roads < 2:
        return
    first = run.month_of[year.edge[2 * j]]
    month = first + below(run, run.month_of[year.edge[2 * j + 1] - 1] - first + 1)
    here = year.road[month]
    there = zone.first_road + (here - zone.first_road + 1 + below(run, zone.roads - 1)) % zone.roads
    for turn in range((1, 2, 2, 2, 2, 3, 3, 4)[below(run, 8)]):
        source, target = (there, here) if turn & 1 else (here, there)
        n = members[source * 12 + month, 0, 0]
        if n == 0 or run.moved == MOST_MOVED:
            continue
        leader = members[source * 12 + month, 0, 1 + below(run, n)] if turn else vessel
        take(run, years, leader).road[month] = target
        days, offset = years[leader].days[month], below(run, n)
        if below(run, 4):
            for i in range(n):
                other = members[source * 12 + month, 0, 1 + (i + offset) % n]
                if not years[other].days[month] & days and run.moved < MOST_MOVED:
                    take(run, years, other).road[month] = target
                    days |= years[other].days[month]


@compiled
def _drop(year: Any, j: int) -> None:
    if j == 0:
        year.zone[0], year.edge[0], year.edge[1] = year.zone[1], year.edge[2], year.edge[3]
    year.stints -= 1


@compiled
def _mend(run: Any, year: Any, access: Any, vessel: int, j: int, fill: bool) -> None:
    """Cut a changed stint, or the other one, down to what the vessel may do. With ``fill``, use up its days too."""
    own = access[vessel, year.zone[j]]
    year.edge[2 * j] = max(year.edge[2 * j], own.first_start)
    year.edge[2 * j + 1] = min(year.edge[2 * j + 1], own.last_end)
    if year.stints == 2 and below(run, 2):
        length = year.edge[2 * j + 1] - year.edge[2 * j]
        _grow(year, 2 * j + below(run, 2), min(0, own.longest - length))
        j = 1 - j
    room = _room(year, access, vessel, j)
    if room < 0 or fill:
        _grow(year, 2 * j + below(run, 2), room)
    if year.edge[2 * j + 1] - year.edge[2 * j] < access[vessel, year.zone[j]].shortest:
        _drop(year, j)


@compiled
def _neighbour(state: State, vessel: int, zone: int) -> int:
    """Another vessel that fishes in the zone now, or NOBODY."""
    run, own = state.run[0], state.access[vessel, zone]
    for _try in range(4):
        month = run.month_of[own.first_start + below(run, own.last_end - own.first_start)]
        cell = (own.first_road + below(run, own.roads)) * 12 + month
        other = state.members[cell, 0, 1 + below(run, state.members[cell, 0, 0])]
        if state.members[cell, 0, 0] and other != vessel:
            return other
    return NOBODY


@compiled
def _stint_in(run: Any, year: Any, zone: int) -> int:
    j = below(run, year.stints)
    return j if year.zone[j] == zone else 1 - j


@compiled
def _exchange(one: Any, edge: int, two: Any, other_edge: int) -> None:
    one.edge[edge], two.edge[other_edge] = two.edge[other_edge], one.edge[edge]


@compiled
def trade_places(state: State, vessel: int) -> None:
    """Two vessels in a zone exchange their stints, or their starts or ends, roads included."""
    run, years, access = state.run[0], state.years, state.access
    j = below(run, years[vessel].stints)
    zone = years[vessel].zone[j]
    other = _neighbour(state, vessel, zone)
    if other == NOBODY:
        return
    k = _stint_in(run, years[other], zone)
    one, two = take(run, years, vessel), take(run, years, other)
    old_one, old_two = _before(run, years, vessel), _before(run, years, other)
    fill_one, fill_two = _room(one, access, vessel, j) == 0, _room(two, access, other, k) == 0
    sides = below(run, 5)
    whole = sides == 4 and one.stints == two.stints == 2
    if whole and access[vessel, two.zone[1 - k]].longest and access[other, one.zone[1 - j]].longest:
        one.zone[1 - j], two.zone[1 - k] = two.zone[1 - k], one.zone[1 - j]
        for side in range(2):
            _exchange(one, 2 - 2 * j + side, two, 2 - 2 * k + side)
    for side in range(2):
        if sides != side:
            _exchange(one, 2 * j + side, two, 2 * k + side)
    for year, stint, own, theirs in ((one, j, old_one, old_two), (two, k, old_two, old_one)):
        _copy_roads(run, theirs, year, 0 if whole else year.edge[2 * stint], 366 if whole else year.edge[2 * stint + 1])
        if sides < 2:  # it keeps its own roads where it stays
            _copy_roads(run, own, year, 0, 366)
    _mend(run, one, access, vessel, j, fill_one and below(run, 4) > 0)
    _mend(run, two, access, other, k, fill_two and below(run, 4) > 0)


@compiled
def change_order(state: State, vessel: int) -> None:
    """A vessel and its relief go in the other order, each for as long as before."""
    run, years = state.run[0], state.years
    one = take(run, years, vessel)
    edge = 2 * below(run, one.stints) + 1
    found = _relief(state, vessel, edge)
    if found == NOBODY:
        return
    other, start = found >> 2, found & 3
    two = take(run, years, other)
    old_one, old_two = _before(run, years, vessel), _before(run, years, other)
    first, last = one.edge[edge - 1], two.edge[start + 1]
    change = first + last - one.edge[edge]
    two.edge[start], two.edge[start + 1], one.edge[edge - 1], one.edge[edge] = first, change, change, last
    for old in (old_two, old_one):
        _copy_roads(run, old, two, first, change)
    for old in (old_one, old_two):
        _copy_roads(run, old, one, change, last)


@compiled
def drop_stint(state: State, vessel: int) -> None:
    """Give up a stint; its days may go to the vessel's other one, and its place to a relief."""
    run = state.run[0]
    year = take(run, state.years, vessel)
    j = below(run, year.stints)
    days = year.edge[2 * j + 1] - year.edge[2 * j]
    found = _relief(state, vessel, 2 * j + below(run, 2))
    _drop(year, j)
    if year.stints and below(run, 4):
        edge = below(run, 2)
        _grow(year, edge, min(1 + below(run, 2 * days), days, _room(year, state.access, vessel, 0)))
    if found != NOBODY and below(run, 2):
        other = take(run, state.years, found >> 2)
        _grow(other, found & 3, days)
        _pass_on(state, found >> 2, _make_up(run, other, state.access, found >> 2, found & 3, days))


@compiled
def new_stint(state: State, vessel: int) -> None:
    """Add a stint or move one anywhere, often by taking over the start, the end or all of another vessel's."""
    run, years, access = state.run[0], state.years, state.access
    zone = below(run, access.shape[1])
    for _hop in range(1 + below(run, 2)):
        zone = access[vessel, zone].next_zone
        if zone == NOBODY:
            return
    year, own = take(run, years, vessel), access[vessel, zone]
    days = own.shortest + below(run, 1 + below(run, own.longest - own.shortest + 1))
    if year.stints == 2 or (year.stints == 1 and below(run, 2)):
        j = below(run, year.stints)
        if below(run, 4):
            days = year.edge[2 * j + 1] - year.edge[2 * j]
    else:
        j = year.stints
        year.stints += 1
    start = own.first_start + below(run, max(1, own.last_end - own.first_start - days + 1))
    other = _neighbour(state, vessel, zone) if below(run, 4) else NOBODY
    if other != NOBODY:
        edge = 2 * _stint_in(run, years[other], zone) + below(run, 2)
        day = years[other].edge[edge]
        if below(run, 2):
            two = take(run, years, other)
            length = two.edge[edge | 1] - two.edge[edge & 2]
            if length - days < access[other, zone].shortest:
                days = length
                _drop(two, edge >> 1)
            else:
                _grow(two, edge, -days)
                _make_up(run, two, access, other, edge, -days)
            start = day - days if edge & 1 else day
        else:
            start = day if edge & 1 else day - days
        _copy_roads(run, years[other], year, start, start + days)
    elif below(run, 2):
        start = run.month_start[_month_at(run, start) + 1] - days * below(run, 2)
    year.zone[j], year.edge[2 * j], year.edge[2 * j + 1] = zone, start, start + days
    _mend(run, year, access, vessel, j, below(run, 4) == 0)


@compiled
def hand_over(state: State, vessel: int) -> None:
    """A vessel that stays at home takes another's whole year, as far as it can."""
    run, years, access = state.run[0], state.years, state.access
    other = below(run, len(state.best))
    if other == vessel:
        return
    year, giver = take(run, years, vessel), take(run, years, other)
    years[vessel] = years[other]
    giver.stints = 0
    for j in range(year.stints - 1, -1, -1):
        if not access[vessel, year.zone[j]].longest:
            _drop(year, j)
    for j in range(year.stints - 1, -1, -1):
        if j < year.stints:
            _mend(run, year, access, vessel, j, below(run, 2) == 0)
