"""Moves within flexible voyages. Stints there lie end to end, so after an edit the others close up around it."""

from typing import Any

from ...model.calendar.tables import FIRST_SAILING, LAST_HOME, NEVER
from ..runtime.compiler import compiled
from .state import MOST_MOVED, MOST_STINTS, State
from .stints import (
    NOBODY,
    any_fishery,
    before,
    below,
    copy_stint,
    double,
    drop,
    forget_roads,
    grow,
    length,
    month_at,
    step,
    stint_in,
    take,
)

# What ``gap`` holds: where the vessel is, and flags.
_AT_SEA, _ASHORE, _REPAIRED, _WHERE = 0, 1, 2, 3
_TIGHT = 4
"""It has no day to spare, and should have none afterwards."""
_JOINS = 8
"""If it is at sea between two stints in one fishery, they should become one."""


@compiled
def _gap_days(state: State, year: Any, vessel: int, j: int, where: int) -> int:
    """The fewest days between stint ``j`` and the one before it, fixed days aside."""
    one, other, own = year.fishery[j - 1], year.fishery[j], state.vessels[vessel]
    if where == _AT_SEA:
        return state.passage[vessel, one, other]
    transit = state.transit[vessel]
    return transit[one] + own.shore_days + own.repair_days * (where == _REPAIRED) + transit[other]


@compiled
def _port_day(state: State, year: Any, vessel: int, edge: int) -> int:
    """The day on which it would sail for a start, or be home after an end."""
    return year.edge[edge] + (1 if edge & 1 else -1) * state.transit[vessel, year.fishery[edge >> 1]]


@compiled
def _taken(state: State, vessel: int) -> Any:
    """The vessel's year, to be changed, with its gaps read."""
    run, own = state.run[0], state.vessels[vessel]
    year = take(run, state.years, vessel)
    for j in range(1, year.stints):
        spare = year.edge[2 * j] - year.edge[2 * j - 1] - _gap_days(state, year, vessel, j, _ASHORE)
        if spare < 0:
            year.gap[j] = _AT_SEA | _TIGHT
        else:
            year.gap[j] = _REPAIRED | _TIGHT if spare and spare == own.repair_days else _ASHORE | _TIGHT * (spare == 0)
    year.gap[0] = year.gap[year.stints] = _ASHORE
    for way in range(own.way_count if year.stints else 0):
        if _port_day(state, year, vessel, 0) == own.ways[way, FIRST_SAILING]:
            year.gap[0] = _ASHORE | _TIGHT
        if _port_day(state, year, vessel, 2 * year.stints - 1) == own.ways[way, LAST_HOME]:
            year.gap[year.stints] = _ASHORE | _TIGHT
    return year


@compiled
def _drop(year: Any, j: int) -> None:
    """The gaps on its two sides become one."""
    if j == 0:
        year.gap[1] = year.gap[0] | _TIGHT
    elif j + 1 < year.stints:
        year.gap[j + 1] = max(year.gap[j] & _WHERE, year.gap[j + 1] & _WHERE) | _TIGHT | _JOINS
    else:
        year.gap[j + 1] |= _TIGHT
    drop(year, j)


@compiled
def _move_edge(state: State, year: Any, vessel: int, edge: int, day: int) -> None:
    """As far as the fishery is open without a break from the stint's other edge."""
    own, inside = state.access[vessel, year.fishery[edge >> 1]], max(0, min(year.edge[edge ^ 1] - 1 + (edge & 1), 366))
    year.edge[edge] = min(day, own.until[inside]) if edge & 1 else max(day, own.since[inside])


@compiled
def _close_up(state: State, year: Any, vessel: int, j: int, ahead: int, moved: int) -> int:
    """Fit the stints after ``j`` to it, or those before it, and cut each voyage to its endurance.

    ``moved`` is an edge that has been set on purpose. Returns where stint ``j`` then stands, or NOBODY if it is gone.
    """
    run, own, old = state.run[0], state.vessels[vessel], before(state.run[0], state.years, vessel)
    way, i, first = 2 * ahead - 1, j, j
    while year.gap[first + 1 - ahead] & _WHERE == _AT_SEA:
        first -= way
    port_day = _port_day(state, year, vessel, 2 * first + 1 - ahead)
    while True:
        far, gap, is_last = 2 * i + ahead, year.gap[i + ahead], not 0 <= i + way < year.stints
        if not is_last and gap & _WHERE == _AT_SEA and _gap_days(state, year, vessel, i + ahead, _AT_SEA) == NEVER:
            gap = year.gap[i + ahead] = _ASHORE | _TIGHT
        if is_last and gap & _TIGHT and far != moved and old.stints:
            was = _port_day(state, old, vessel, (2 * old.stints - 1) * ahead)
            _move_edge(state, year, vessel, far, year.edge[far] + was - _port_day(state, year, vessel, far))
        if gap & _WHERE != _AT_SEA:
            grow(year, far, min(0, own.endurance - way * (_port_day(state, year, vessel, far) - port_day)))
        if length(year, i) < (own.still_to_stay if i == 0 else own.shortest):
            if i == j or below(run, 2):
                was_anchor = i == j
                _drop(year, i)
                if was_anchor:
                    return NOBODY
                i, j = (i - 1, j) if ahead else (i, j - 1)
                continue
            grow(year, far, own.shortest - length(year, i))
        if is_last:
            return j
        near = 2 * (i + way) + 1 - ahead
        days = _gap_days(state, year, vessel, i + ahead, gap & _WHERE)
        joins = gap & _JOINS and gap & _WHERE == _AT_SEA and year.fishery[i] == year.fishery[i + way]
        day = year.edge[far] + way * (0 if joins else days)
        if way * (year.edge[near] - day) < 0 or (gap & _TIGHT and below(run, 16)):
            changes = year.edge[near] != day
            _move_edge(state, year, vessel, near, day)
        else:
            changes = False
        if gap & _WHERE != _AT_SEA:
            if not changes and i != j:
                return j
            port_day = _port_day(state, year, vessel, near)
        i += way


@compiled
def _close_around(state: State, year: Any, vessel: int, j: int, moved: int) -> None:
    """First through the stint, away from the edge that was moved."""
    ahead = below(state.run[0], 2) if moved == NOBODY else 1 - (moved & 1)
    for turn in range(2):
        if j != NOBODY:
            j = _close_up(state, year, vessel, j, ahead ^ turn, NOBODY if moved == NOBODY else 2 * j + (moved & 1))


@compiled
def _day_t(state: State, year: Any, vessel: int, edge: int) -> float:
    """About what the day at an edge hauls."""
    month = month_at(state.run[0], year.edge[edge] - (edge & 1))
    return state.rates[vessel, state.access[vessel, year.fishery[edge >> 1]].first_road * 12 + month].rate_t


@compiled
def _mate(state: State, vessel: int, fishery: int) -> int:
    """A vessel with the same quota, perhaps itself."""
    for _hop in range(below(state.run[0], 9)):
        vessel = state.access[vessel, fishery].mate
    return vessel


@compiled
def shift_edge(state: State, vessel: int) -> None:
    """Move an edge, and its neighbour's with it. Then perhaps make good the neighbour's tonnes elsewhere, and so on."""
    run = state.run[0]
    edge, grown = below(run, 2 * state.years[vessel].stints), step(run)
    while True:
        year = _taken(state, vessel)
        if below(run, 16) == 0:  # to the nearest 1st, where the rates and the roads change
            grown = (2 * (edge & 1) - 1) * (
                run.month_start[month_at(run, year.edge[edge]) + below(run, 2)] - year.edge[edge]
            )
        facing = edge + 2 * (edge & 1) - 1
        has_neighbour = 0 <= facing < 2 * year.stints
        fishery = year.fishery[facing >> 1 if has_neighbour else edge >> 1]
        lacking_t = grown * (
            _day_t(state, year, vessel, facing) if has_neighbour else -_day_t(state, year, vessel, edge)
        )
        _move_edge(state, year, vessel, edge, year.edge[edge] + (grown if edge & 1 else -grown))
        _close_around(state, year, vessel, edge >> 1, edge)
        if run.moved == MOST_MOVED or below(run, 2):
            return
        vessel = _mate(state, vessel, fishery)
        j = stint_in(run, state.years[vessel], fishery)
        if j == NOBODY:
            return
        edge = 2 * j + below(run, 2)
        days = lacking_t / max(1e-3, _day_t(state, state.years[vessel], vessel, edge))
        grown = int(max(-60.0, min(days, 60.0)) + 100 + below(run, 64) / 64) - 100


@compiled
def slide(state: State, vessel: int) -> None:
    """Move a run of stints in time, by a few days or by as long as a repair or a call at port takes."""
    run, own, year = state.run[0], state.vessels[vessel], _taken(state, vessel)
    first, lot = below(run, year.stints), below(run, 8)
    last = min(year.stints - 1, first + below(run, 1 + below(run, year.stints)))
    shift = step(run) if lot else own.repair_days * (2 * below(run, 2) - 1)
    if lot < 3:  # whole voyages
        while year.gap[first] & _WHERE == _AT_SEA:
            first -= 1
        while year.gap[last + 1] & _WHERE == _AT_SEA:
            last += 1
    for edge in range(2 * first, 2 * last + 2):
        year.edge[edge] += shift
    if lot:
        _close_up(state, year, vessel, last, 1, 2 * last + 1)
        if first < year.stints:
            _close_up(state, year, vessel, first, 0, 2 * first)


@compiled
def _set_fishery(state: State, year: Any, vessel: int, j: int, fishery: int) -> None:
    """The stint keeps those of its days that are open there."""
    own = state.access[vessel, fishery]
    day = max(0, min(year.edge[2 * j] + below(state.run[0], max(1, length(year, j))), 366))
    year.edge[2 * j], year.edge[2 * j + 1] = (
        max(year.edge[2 * j], own.since[day]),
        min(year.edge[2 * j + 1], own.until[day]),
    )
    year.fishery[j] = fishery
    year.gap[j] |= _JOINS
    year.gap[j + 1] |= _JOINS
    forget_roads(year, j)


@compiled
def _split(year: Any, j: int, day: int) -> None:
    double(year, j)
    year.edge[2 * j + 1] = year.edge[2 * j + 2] = day
    year.gap[j + 1] = _AT_SEA | _TIGHT


@compiled
def _open_fishery(state: State, vessel: int, day: int) -> int:
    for _try in range(8):
        fishery = any_fishery(state.run[0], state.access, vessel)
        if state.access[vessel, fishery].until[max(0, min(day, 366))] > day:
            break
    return fishery


@compiled
def change_fishery(state: State, vessel: int) -> None:
    """For a whole stint, or for its first, last or middle days."""
    run, year = state.run[0], _taken(state, vessel)
    j, shortest, part = below(run, year.stints), state.vessels[vessel].shortest, below(run, 8)
    days = shortest + below(run, 1 + below(run, max(1, length(year, j) - shortest)))
    if year.stints + 2 >= MOST_STINTS:
        return
    if part >= 2 and days < length(year, j):
        start = year.edge[2 * j] + (
            0 if part < 4 else below(run, length(year, j) - days) if part < 6 else length(year, j) - days
        )
        if start > year.edge[2 * j]:
            _split(year, j, start)
            j += 1
        if start + days < year.edge[2 * j + 1]:
            _split(year, j, start + days)
    _set_fishery(state, year, vessel, j, _open_fishery(state, vessel, year.edge[2 * j] + length(year, j) // 2))
    _close_around(state, year, vessel, j, NOBODY)


@compiled
def drop_stint(state: State, vessel: int) -> None:
    """One of its neighbours mostly takes the time."""
    run, year = state.run[0], _taken(state, vessel)
    j = below(run, year.stints)
    _drop(year, j)
    if year.stints and below(run, 8):
        _close_around(state, year, vessel, max(0, min(j - below(run, 2), year.stints - 1)), NOBODY)


@compiled
def change_order(state: State, vessel: int) -> None:
    """Two stints that follow one another go the other way round, each for as long as before."""
    run, year = state.run[0], _taken(state, vessel)
    if year.stints < 2:
        return
    j = below(run, year.stints - 1)
    start, end, first, second = year.edge[2 * j], year.edge[2 * j + 3], length(year, j + 1), length(year, j)
    one, other = year.fishery[j], year.fishery[j + 1]
    year.edge[2 * j + 1], year.edge[2 * j + 2] = start + first, end - second
    _set_fishery(state, year, vessel, j, other)
    _set_fishery(state, year, vessel, j + 1, one)
    _close_around(state, year, vessel, j + below(run, 2), NOBODY)


@compiled
def change_gap(state: State, vessel: int) -> None:
    """Call at port in another place, or not at all; or break a stint for a day to take another road."""
    run, year = state.run[0], _taken(state, vessel)
    j, lot = below(run, year.stints), below(run, 4)
    if lot < 2 and year.stints + 1 < MOST_STINTS and length(year, j) > 1:
        _split(year, j, year.edge[2 * j] + 1 + below(run, length(year, j) - 1))
        forget_roads(year, j + below(run, 2))
    if j + 1 == year.stints:
        return
    was, other = year.gap[j + 1] & _WHERE, j + 1 + (2 * below(run, 2) - 1) * (1 + below(run, 2))
    if lot & 1 and 0 < other < year.stints:
        year.gap[j + 1], year.gap[other] = year.gap[other] | _TIGHT | _JOINS, was | _TIGHT | _JOINS
    elif lot:
        year.gap[j + 1] = (_ASHORE if was == _AT_SEA and below(run, 2) else _AT_SEA) | _TIGHT | _JOINS
    _close_around(state, year, vessel, j + below(run, 2), NOBODY)


@compiled
def new_voyage(state: State, vessel: int) -> None:
    """A stint on any open day. The others make room for it."""
    run, year = state.run[0], _taken(state, vessel)
    fishery = any_fishery(run, state.access, vessel)
    if fishery == NOBODY or year.stints + 1 >= MOST_STINTS:
        return
    own = state.access[vessel, fishery]
    start, j = own.first_start + below(run, own.last_end - own.first_start), 0
    while j < year.stints and year.edge[2 * j] < start:
        j += 1
    if j and year.edge[2 * j - 1] > start:
        return
    was = year.gap[j] & _WHERE
    double(year, j)
    year.fishery[j], year.edge[2 * j] = fishery, start
    _move_edge(
        state, year, vessel, 2 * j + 1, start + state.vessels[vessel].shortest + below(run, 1 + below(run, own.longest))
    )
    forget_roads(year, j)
    year.gap[j] = year.gap[j + 1] = was
    side = below(run, 3)
    if side < 2 and 0 < j + side < year.stints:
        year.gap[j + side] = _AT_SEA | _TIGHT
    _close_around(state, year, vessel, j, NOBODY)


@compiled
def trade_fisheries(state: State, vessel: int) -> None:
    """Two vessels, mostly of one enterprise, exchange the fisheries of two stints, mostly at the same time."""
    run, years = state.run[0], state.years
    j = below(run, years[vessel].stints)
    other = _mate(state, vessel, years[vessel].fishery[j]) if below(run, 8) else below(run, len(state.best))
    if not years[other].stints:
        return
    k, day = below(run, years[other].stints), years[vessel].edge[2 * j] + below(run, length(years[vessel], j))
    if other != vessel and below(run, 4):
        k = 0
        while k + 1 < years[other].stints and years[other].edge[2 * k + 1] <= day:
            k += 1
    mine, theirs = years[vessel].fishery[j], years[other].fishery[k]
    if mine == theirs:
        return
    one, two = _taken(state, vessel), _taken(state, other)
    _set_fishery(state, one, vessel, j, theirs)
    _set_fishery(state, two, other, k, mine)
    _close_around(state, one, vessel, j, NOBODY)
    if k < two.stints:
        _close_around(state, two, other, k, NOBODY)


@compiled
def trade_years(state: State, vessel: int) -> None:
    """Two vessels exchange all that they do after a call at port, or before it."""
    run, years = state.run[0], state.years
    other = _mate(state, vessel, years[vessel].fishery[0])
    if other == vessel or not years[other].stints:
        return
    one, two = _taken(state, vessel), _taken(state, other)
    j, k = below(run, one.stints), 0
    while one.gap[j] & _WHERE == _AT_SEA:
        j -= 1
    for i in range(two.stints):
        if two.gap[i] & _WHERE != _AT_SEA and abs(two.edge[2 * i] - one.edge[2 * j]) < abs(
            two.edge[2 * k] - one.edge[2 * j]
        ):
            k = i
    if j + two.stints - k >= MOST_STINTS or k + one.stints - j >= MOST_STINTS:
        return
    for year, v, at, source, since in (
        (one, vessel, j, before(run, years, other), k),
        (two, other, k, before(run, years, vessel), j),
    ):
        for i in range(since, source.stints):
            copy_stint(source, i, year, at + i - since)
        year.stints = at + source.stints - since
        _taken(state, v)
        year.gap[at] = _ASHORE | _TIGHT * below(run, 2)
        _close_around(state, year, v, max(0, at - below(run, 2)), NOBODY)
