"""Moves within flexible voyages. Each edits a stint or two, and lets the others close up around them."""

from typing import Any

from ..runtime.compiler import compiled
from .closing_up import (
    ASHORE,
    AT_SEA,
    JOINS,
    TIGHT,
    WHERE,
    Edit,
    close_around,
    close_up,
    drop_between,
    edit_of,
    move_edge,
    read_gaps,
    settle_stint,
)
from .state import MOST_MOVED, MOST_STINTS, State
from .stints import NOBODY, any_fishery, below, copy_stint, double, forget_roads, length, month_at, step, stint_in


@compiled
def _day_t(run: Any, access: Any, year: Any, edge: int) -> float:
    """About what the day at an edge hauls."""
    return access[year.fishery[edge >> 1]].rate_t[month_at(run, year.edge[edge] - (edge & 1))]


@compiled
def _mate(run: Any, access: Any, vessel: int, fishery: int) -> int:
    """A vessel with the same quota, perhaps itself."""
    for _hop in range(below(run, 9)):
        vessel = access[vessel, fishery].mate
    return vessel


@compiled
def shift_edge(state: State, edit: Edit, vessel: int) -> None:
    """Move an edge, and its neighbour's with it. Then perhaps make good the neighbour's tonnes elsewhere, and so on."""
    run = edit.run
    edge, grown = below(run, 2 * edit.year.stints), step(run)
    while True:
        year, way = edit.year, 2 * (edge & 1) - 1
        if below(run, 16) == 0:  # to the nearest 1st, where the rates and the roads change
            grown = way * (run.month_start[month_at(run, year.edge[edge]) + below(run, 2)] - year.edge[edge])
        facing, sign = (edge + way, 1) if 0 <= edge + way < 2 * year.stints else (edge, -1)
        fishery, lacking_t = year.fishery[facing >> 1], sign * grown * _day_t(run, edit.access, year, facing)
        move_edge(edit.access, year, edge, year.edge[edge] + way * grown)
        close_around(edit, edge, 1)
        if run.moved == MOST_MOVED or below(run, 2):
            return
        vessel = _mate(run, state.access, vessel, fishery)
        j = stint_in(run, state.years[vessel], fishery)
        if j == NOBODY:
            return
        edit, edge = edit_of(state, vessel), 2 * j + below(run, 2)
        days = lacking_t / max(1e-3, _day_t(run, edit.access, edit.year, edge))
        grown = int(max(-60.0, min(days, 60.0)) + 100 + below(run, 64) / 64) - 100


@compiled
def slide(edit: Edit) -> None:
    """Move a run of stints in time, by a few days or by as long as the repair takes."""
    run, year = edit.run, edit.year
    first, lot = below(run, year.stints), below(run, 8)
    last = min(year.stints - 1, first + below(run, 1 + below(run, year.stints)))
    shift = step(run) if lot else edit.vessel.repair_days * (2 * below(run, 2) - 1)
    if lot < 3:  # whole voyages
        while year.gap[first] & WHERE == AT_SEA:
            first -= 1
        while year.gap[last + 1] & WHERE == AT_SEA:
            last += 1
    for edge in range(2 * first, 2 * last + 2):
        year.edge[edge] += shift
    for turn in range(2 if lot else 0):
        j = first if turn else last
        if j < year.stints:
            close_up(edit, j, 1 - turn, 2 * j + 1 - turn)


@compiled
def _set_fishery(edit: Edit, j: int, fishery: int) -> None:
    """The stint keeps those of its days that are open there."""
    year, own = edit.year, edit.access[fishery]
    day = max(0, min(year.edge[2 * j] + below(edit.run, max(1, length(year, j))), 366))
    year.edge[2 * j] = max(year.edge[2 * j], own.since[day])
    year.edge[2 * j + 1] = min(year.edge[2 * j + 1], own.until[day])
    year.fishery[j] = fishery
    year.gap[j] |= JOINS
    year.gap[j + 1] |= JOINS
    forget_roads(year, j)


@compiled
def _split(year: Any, j: int, day: int) -> None:
    double(year, j)
    year.edge[2 * j + 1] = year.edge[2 * j + 2] = day
    year.gap[j + 1] = AT_SEA | TIGHT


@compiled
def change_fishery(edit: Edit) -> None:
    """For a whole stint, or for its first, middle or last days."""
    run, year, shortest = edit.run, edit.year, edit.vessel.shortest
    j, part = below(run, year.stints), below(run, 4)
    days = shortest + below(run, 1 + below(run, max(1, length(year, j) - shortest)))
    if year.stints + 2 >= MOST_STINTS:
        return
    if part and days < length(year, j):
        spare = length(year, j) - days
        start = year.edge[2 * j] + (0 if part == 1 else below(run, spare) if part == 2 else spare)
        if start > year.edge[2 * j]:
            _split(year, j, start)
            j += 1
        if start + days < year.edge[2 * j + 1]:
            _split(year, j, start + days)
    middle = year.edge[2 * j] + length(year, j) // 2
    for _try in range(8):
        fishery = any_fishery(run, edit.access)
        if edit.access[fishery].until[middle] > middle:
            break
    _set_fishery(edit, j, fishery)
    settle_stint(edit, j)


@compiled
def drop_stint(edit: Edit) -> None:
    """One of its neighbours mostly takes the time."""
    run, year = edit.run, edit.year
    j = below(run, year.stints)
    drop_between(year, j)
    if below(run, 8):
        settle_stint(edit, max(0, min(j - below(run, 2), year.stints - 1)))


@compiled
def change_order(edit: Edit) -> None:
    """Two stints that follow one another go the other way round, each for as long as before."""
    run, year = edit.run, edit.year
    if year.stints < 2:
        return
    j = below(run, year.stints - 1)
    first, second, one, other = length(year, j + 1), length(year, j), year.fishery[j], year.fishery[j + 1]
    year.edge[2 * j + 1], year.edge[2 * j + 2] = year.edge[2 * j] + first, year.edge[2 * j + 3] - second
    _set_fishery(edit, j, other)
    _set_fishery(edit, j + 1, one)
    settle_stint(edit, j + below(run, 2))


@compiled
def change_gap(edit: Edit) -> None:
    """Call at port in another place, or not at all; or break a stint for a day to take another road."""
    run, year = edit.run, edit.year
    j, lot = below(run, year.stints), below(run, 4)
    if lot < 2 and year.stints + 1 < MOST_STINTS and length(year, j) > 1:
        _split(year, j, year.edge[2 * j] + 1 + below(run, length(year, j) - 1))
        forget_roads(year, j + below(run, 2))
    if j + 1 == year.stints:
        return
    was, other = year.gap[j + 1] & WHERE, j + 1 + (2 * below(run, 2) - 1) * (1 + below(run, 2))
    if lot & 1 and 0 < other < year.stints:
        year.gap[j + 1], year.gap[other] = year.gap[other] | TIGHT | JOINS, was | TIGHT | JOINS
    elif lot:
        year.gap[j + 1] = (ASHORE if was == AT_SEA and below(run, 2) else AT_SEA) | TIGHT | JOINS
    settle_stint(edit, j + below(run, 2))


@compiled
def new_stint(edit: Edit) -> None:
    """On a day that is free. It joins the voyage before it or after it, or makes one of its own."""
    run, year = edit.run, edit.year
    fishery = any_fishery(run, edit.access)
    if fishery == NOBODY or year.stints + 1 >= MOST_STINTS:
        return
    own = edit.access[fishery]
    start, j = own.first_start + below(run, own.last_end - own.first_start), 0
    while j < year.stints and year.edge[2 * j] < start:
        j += 1
    if j and year.edge[2 * j - 1] > start:
        return
    was, side = year.gap[j] & WHERE, below(run, 3)
    double(year, j)
    year.fishery[j], year.edge[2 * j] = fishery, start
    move_edge(edit.access, year, 2 * j + 1, start + edit.vessel.shortest + below(run, 1 + below(run, own.longest)))
    forget_roads(year, j)
    year.gap[j] = year.gap[j + 1] = was
    if side < 2 and 0 < j + side < year.stints:
        year.gap[j + side] = AT_SEA | TIGHT
    settle_stint(edit, j)


@compiled
def partner(state: State, vessel: int) -> int:
    """Mostly a vessel of the same enterprise, perhaps itself."""
    run = state.run[0]
    mate = _mate(run, state.access, vessel, state.years[vessel].fishery[0])
    return mate if below(run, 8) else below(run, len(state.best))


@compiled
def trade_fisheries(one: Edit, two: Edit) -> None:
    """Two stints, mostly at the same time, exchange their fisheries."""
    run = one.run
    j, k = below(run, one.year.stints), below(run, two.year.stints)
    if run.moved > 1 and below(run, 4):
        k, day = 0, one.year.edge[2 * j] + below(run, length(one.year, j))
        while k + 1 < two.year.stints and two.year.edge[2 * k + 1] <= day:
            k += 1
    mine, theirs = one.year.fishery[j], two.year.fishery[k]
    _set_fishery(one, j, theirs)
    _set_fishery(two, k, mine)
    settle_stint(one, j)
    settle_stint(two, k)


@compiled
def _take_over(edit: Edit, j: int, source: Any, k: int) -> None:
    """The source's stints from ``k`` on, in place of its own from ``j`` on."""
    year = edit.year
    year.stints = min(j + source.stints - k, MOST_STINTS - 1)
    for i in range(j, year.stints):
        copy_stint(source, k + i - j, year, i)
    read_gaps(edit)
    year.gap[j] = ASHORE | TIGHT * below(edit.run, 2)
    settle_stint(edit, max(0, j - below(edit.run, 2)))


@compiled
def trade_years(one: Edit, two: Edit) -> None:
    """Two vessels exchange all that they do from about the same call at port on."""
    j, k = below(one.run, one.year.stints), 0
    while one.year.gap[j] & WHERE == AT_SEA:
        j -= 1
    day, edge = one.year.edge[2 * j], two.year.edge
    for i in range(two.year.stints):
        if two.year.gap[i] & WHERE != AT_SEA and abs(edge[2 * i] - day) < abs(edge[2 * k] - day):
            k = i
    _take_over(one, j, two.old, k)
    _take_over(two, k, one.old, j)
