"""Moves of single stints and their roads. Each edits a few vessels' years freely; the kernel then judges the result."""

from typing import Any

from ..runtime.compiler import compiled
from .state import MOST_MOVED, MOST_STINTS, State
from .stints import (
    NOBODY,
    any_fishery,
    before,
    below,
    copy_year,
    days_in,
    drop,
    forget_roads,
    grow,
    is_moved,
    length,
    month_at,
    step,
    stint_in,
    take,
)

_EDGES = 2 * MOST_STINTS


@compiled
def _room(year: Any, access: Any, vessel: int, j: int) -> int:
    """How many days longer a stint could be; below zero if it is too long."""
    own = access[vessel, year.fishery[j]]
    return min(own.longest - length(year, j), own.limit - days_in(year, year.fishery[j]))


@compiled
def _other_stint(run: Any, year: Any, j: int) -> int:
    return (j + 1 + below(run, year.stints - 1)) % year.stints


@compiled
def _copy_roads(run: Any, source: Any, target: Any, j: int, start: int, end: int) -> None:
    """Let a stint take the roads that the source has in its fishery, in the months of a span."""
    for k in range(source.stints):
        if source.fishery[k] == target.fishery[j]:
            first = max(month_at(run, start), month_at(run, source.edge[2 * k]))
            for month in range(first, min(month_at(run, end - 1), month_at(run, source.edge[2 * k + 1] - 1)) + 1):
                target.road[j, month] = source.road[k, month]


@compiled
def _covers(run: Any, year: Any, j: int, month: int) -> bool:
    return month_at(run, year.edge[2 * j]) <= month <= month_at(run, year.edge[2 * j + 1] - 1)


@compiled
def _relief(state: State, vessel: int, edge: int) -> int:
    """A vessel that arrives on the day when this one left, or the reverse: vessel × _EDGES + its edge, or NOBODY."""
    run, years = state.run[0], state.years
    old = before(run, years, vessel)
    if edge >= 2 * old.stints:
        return NOBODY
    day, access = old.edge[edge], state.access[vessel, old.fishery[edge >> 1]]
    month, first, roads = month_at(run, day if edge & 1 else day - 1), access.first_road, access.roads
    if _covers(run, old, edge >> 1, month) and below(run, 8):
        first, roads = old.road[edge >> 1, month], 1
    found, seen = NOBODY, 0
    for road in range(first, first + roads):
        for m in range(state.cells[road * 12 + month].members[0]):
            other = state.members[road * 12 + month, 0, m].vessel
            for other_edge in range(1 - (edge & 1), 2 * years[other].stints, 2):
                if years[other].edge[other_edge] == day and not is_moved(run, other):
                    seen += 1
                    if below(run, seen) == 0:
                        found = other * _EDGES + other_edge
    return found


@compiled
def _make_up(run: Any, year: Any, access: Any, vessel: int, edge: int, grown: int) -> int:
    """After one edge has moved, perhaps move another so that the vessel's days stay the same. Returns that edge."""
    room = _room(year, access, vessel, edge >> 1)
    if room >= 0 and below(run, 8) >= (7 if room + grown == 0 else 3):
        return NOBODY
    other = (edge + 1 + below(run, 2 * year.stints - 1)) % (2 * year.stints)
    grow(year, other, -grown)
    return other


@compiled
def _pass_on(state: State, vessel: int, edge: int) -> None:
    """Let a moved edge drag along the vessels that relieve one another, or take days from one with the same quota."""
    run, years = state.run[0], state.years
    while edge != NOBODY and run.moved < MOST_MOVED and below(run, 8):
        year, old, own = years[vessel], before(run, years, vessel), edge >> 1
        shift = year.edge[edge] - old.edge[edge]
        grown = shift if edge & 1 else -shift
        found = _relief(state, vessel, edge)
        if found != NOBODY:
            vessel, edge = found // _EDGES, found % _EDGES
            start = years[vessel].edge[edge] + min(shift, 0)
            other = take(run, years, vessel)
            theirs = before(run, years, vessel)
            for month in range(month_at(run, start), month_at(run, start + abs(shift) - 1) + 1):
                if grown > 0 and not _covers(run, old, own, month):
                    year.road[own, month] = theirs.road[edge >> 1, month]
                elif grown < 0 and not _covers(run, theirs, edge >> 1, month):
                    other.road[edge >> 1, month] = old.road[own, month]
        elif below(run, 3) == 0:
            for _hop in range(1 + below(run, 4)):
                vessel = state.access[vessel, year.fishery[own]].mate
            if is_moved(run, vessel) or years[vessel].stints == 0:
                return
            other = take(run, years, vessel)
            edge = below(run, 2 * other.stints)
            if below(run, 2):
                grown += below(run, 2 * abs(grown) + 1) - abs(grown)
            grow(other, edge, -grown)
            continue
        else:
            return
        grow(other, edge, -grown)
        edge = _make_up(run, other, state.access, vessel, edge, -grown)


@compiled
def shift_edge(state: State, vessel: int) -> None:
    run = state.run[0]
    year = take(run, state.years, vessel)
    edge, grown = below(run, 2 * year.stints), step(run)
    if below(run, 8) == 0:  # to the nearest 1st, where the rates and the roads change
        shift = run.month_start[month_at(run, year.edge[edge]) + below(run, 2)] - year.edge[edge]
        grown = shift if edge & 1 else -shift
    grow(year, edge, grown)
    other = _make_up(run, year, state.access, vessel, edge, grown)
    for turn in range(2):
        _pass_on(state, vessel, other if turn else edge)


@compiled
def shift_gap(state: State, vessel: int) -> None:
    """Move the time between two stints, and perhaps their outer edges with it."""
    run = state.run[0]
    year = take(run, state.years, vessel)
    shift, outer, first = step(run), below(run, 4), 2 * below(run, year.stints - 1)
    edges = range(first + 1 - (outer & 1), min(first + 3 + (outer >> 1), 2 * year.stints))
    for edge in edges:
        year.edge[edge] += shift
    for edge in edges:
        _pass_on(state, vessel, edge)


@compiled
def _put_on_road(run: Any, year: Any, month: int, days: int, road: int) -> None:
    """The stint that has these days; without flexible voyages, every stint of the month."""
    for j in range(year.stints):
        start, end = year.edge[2 * j] - run.month_start[month], year.edge[2 * j + 1] - run.month_start[month]
        if end > 0 and start < 31 and (not run.flexible or days >> max(0, start) & 1):
            year.road[j, month] = road


@compiled
def change_road(state: State, vessel: int) -> None:
    """For one month, exchange roads between a vessel with its reliefs and, mostly, another with its own."""
    run, years = state.run[0], state.years
    stay = below(run, years[vessel].stays)
    here, month = divmod(years[vessel].cell[stay], 12)
    access = state.access[vessel, state.cells[here * 12].fishery]
    if access.roads < 2:
        return
    there = access.first_road + (here - access.first_road + 1 + below(run, access.roads - 1)) % access.roads
    for turn in range((1, 2, 2, 2, 2, 3, 3, 4)[below(run, 8)]):
        source, target = (there, here) if turn & 1 else (here, there)
        n, members = state.cells[source * 12 + month].members[0], state.members[source * 12 + month, 0]
        if n == 0 or run.moved == MOST_MOVED:
            continue
        leader, offset = members[below(run, n)], below(run, n)
        days = leader.days if turn else years[vessel].days[stay]
        _put_on_road(run, take(run, years, leader.vessel if turn else vessel), month, days, target)
        for i in range(n if below(run, 4) else 0):
            other = members[(i + offset) % n]
            if not other.days & days and run.moved < MOST_MOVED:
                _put_on_road(run, take(run, years, other.vessel), month, other.days, target)
                days |= other.days


@compiled
def _mend(run: Any, access: Any, shortest: int, year: Any, vessel: int, j: int, fill: bool) -> None:
    """Cut a changed stint, or another one, down to what the vessel may do. With ``fill``, use up its days too."""
    own = access[vessel, year.fishery[j]]
    year.edge[2 * j] = max(year.edge[2 * j], own.first_start)
    year.edge[2 * j + 1] = min(year.edge[2 * j + 1], own.last_end)
    if year.stints > 1 and below(run, 2):
        grow(year, 2 * j + below(run, 2), min(0, own.longest - length(year, j)))
        j = _other_stint(run, year, j)
    room = _room(year, access, vessel, j)
    if room < 0 or fill:
        grow(year, 2 * j + below(run, 2), room)
    if length(year, j) < shortest:
        drop(year, j)


@compiled
def _neighbour(state: State, vessel: int, fishery: int) -> int:
    """Another vessel that has a stint in the fishery now, or NOBODY."""
    run, own = state.run[0], state.access[vessel, fishery]
    for _try in range(4):
        month = run.month_of[own.first_start + below(run, own.last_end - own.first_start)]
        cell = (own.first_road + below(run, own.roads)) * 12 + month
        n, other = state.cells[cell].members[0], below(run, len(state.best))
        if n:
            other = state.members[cell, 0, below(run, n)].vessel
        if other != vessel and (n or (not state.cells[cell].crowds and days_in(state.years[other], fishery))):
            return other
    return NOBODY


@compiled
def _exchange(one: Any, edge: int, two: Any, other_edge: int) -> None:
    one.edge[edge], two.edge[other_edge] = two.edge[other_edge], one.edge[edge]


@compiled
def trade_places(state: State, vessel: int) -> None:
    """Two vessels in a fishery exchange their stints, or their starts or ends, roads included."""
    run, years, access = state.run[0], state.years, state.access
    j = below(run, years[vessel].stints)
    other = _neighbour(state, vessel, years[vessel].fishery[j])
    if other == NOBODY:
        return
    k = stint_in(run, years[other], years[vessel].fishery[j])
    one, two = take(run, years, vessel), take(run, years, other)
    old_one, old_two = before(run, years, vessel), before(run, years, other)
    fill_one, fill_two = _room(one, access, vessel, j) == 0, _room(two, access, other, k) == 0
    sides = below(run, 5)
    if sides == 4 and one.stints > 1 and two.stints > 1:  # and a second stint each
        i, m = _other_stint(run, one, j), _other_stint(run, two, k)
        if access[vessel, two.fishery[m]].longest and access[other, one.fishery[i]].longest:
            one.fishery[i], two.fishery[m] = two.fishery[m], one.fishery[i]
            for side in range(2):
                _exchange(one, 2 * i + side, two, 2 * m + side)
            _copy_roads(run, old_two, one, i, 0, 366)
            _copy_roads(run, old_one, two, m, 0, 366)
    for side in range(2):
        if sides != side:
            _exchange(one, 2 * j + side, two, 2 * k + side)
    for year, v, stint, own, theirs, fill in (
        (one, vessel, j, old_one, old_two, fill_one),
        (two, other, k, old_two, old_one, fill_two),
    ):
        _copy_roads(run, theirs, year, stint, year.edge[2 * stint], year.edge[2 * stint + 1])
        if sides < 2:  # it keeps its own roads where it stays
            _copy_roads(run, own, year, stint, 0, 366)
        _mend(run, access, state.vessels[v].still_to_stay, year, v, stint, fill and below(run, 4) > 0)


@compiled
def change_order(state: State, vessel: int) -> None:
    """A vessel and its relief go in the other order, each for as long as before."""
    run, years = state.run[0], state.years
    one = take(run, years, vessel)
    edge = 2 * below(run, one.stints) + 1
    found = _relief(state, vessel, edge)
    if found == NOBODY:
        return
    other, start = found // _EDGES, found % _EDGES
    two = take(run, years, other)
    old_one, old_two = before(run, years, vessel), before(run, years, other)
    first, last = one.edge[edge - 1], two.edge[start + 1]
    change = first + last - one.edge[edge]
    two.edge[start], two.edge[start + 1], one.edge[edge - 1], one.edge[edge] = first, change, change, last
    for old in (old_two, old_one):
        _copy_roads(run, old, two, start >> 1, first, change)
    for old in (old_one, old_two):
        _copy_roads(run, old, one, edge >> 1, change, last)


@compiled
def drop_stint(state: State, vessel: int) -> None:
    """Give up a stint; its days may go to another of the vessel's, and its place to a relief."""
    run = state.run[0]
    year = take(run, state.years, vessel)
    j = below(run, year.stints)
    days, found = length(year, j), _relief(state, vessel, 2 * j + below(run, 2))
    drop(year, j)
    if year.stints and below(run, 4):
        edge = below(run, 2 * year.stints)
        grow(year, edge, min(1 + below(run, 2 * days), days, _room(year, state.access, vessel, edge >> 1)))
    if found != NOBODY and below(run, 2):
        vessel, edge = found // _EDGES, found % _EDGES
        other = take(run, state.years, vessel)
        grow(other, edge, days)
        _pass_on(state, vessel, _make_up(run, other, state.access, vessel, edge, days))


@compiled
def new_stint(state: State, vessel: int) -> None:
    """Add a stint or move one anywhere, often by taking over the start, the end or all of another vessel's."""
    run, years, access = state.run[0], state.years, state.access
    fishery = any_fishery(run, access[vessel])
    if fishery == NOBODY:
        return
    year, own, shortest = take(run, years, vessel), access[vessel, fishery], state.vessels[vessel].shortest
    days = shortest + below(run, 1 + below(run, max(1, own.longest - shortest + 1)))
    if year.stints and (year.stints >= state.vessels[vessel].most_voyages or below(run, 2)):
        j = below(run, year.stints)
        if below(run, 4):
            days = length(year, j)
    else:
        j = year.stints
        year.stints += 1
        forget_roads(year, j)
    start = own.first_start + below(run, max(1, own.last_end - own.first_start - days + 1))
    year.fishery[j], other = fishery, _neighbour(state, vessel, fishery) if below(run, 4) else NOBODY
    if other != NOBODY:
        edge = 2 * stint_in(run, years[other], fishery) + below(run, 2)
        day, takes_over = years[other].edge[edge], below(run, 2)
        two = take(run, years, other) if takes_over else years[other]
        if takes_over and length(two, edge >> 1) - days < shortest:
            days = length(two, edge >> 1)
            drop(two, edge >> 1)
        elif takes_over:
            grow(two, edge, -days)
            _make_up(run, two, access, other, edge, -days)
        start = day - days if edge & 1 == takes_over else day
        _copy_roads(run, before(run, years, other) if takes_over else two, year, j, start, start + days)
    elif below(run, 2):
        start = run.month_start[month_at(run, start) + 1] - days * below(run, 2)
    year.edge[2 * j], year.edge[2 * j + 1] = start, start + days
    _mend(run, state.access, state.vessels[vessel].still_to_stay, year, vessel, j, below(run, 4) == 0)


@compiled
def hand_over(state: State, vessel: int) -> None:
    """A vessel that stays at home takes another's whole year, as far as it can."""
    run, years = state.run[0], state.years
    other = below(run, len(state.best))
    if other == vessel:
        return
    year, giver = take(run, years, vessel), take(run, years, other)
    copy_year(giver, year)
    giver.stints = 0
    for j in range(year.stints - 1, -1, -1):
        if not state.access[vessel, year.fishery[j]].longest:
            drop(year, j)
    for j in range(year.stints - 1, -1, -1):
        if j < year.stints and not run.flexible:
            _mend(run, state.access, state.vessels[vessel].still_to_stay, year, vessel, j, below(run, 2) == 0)
