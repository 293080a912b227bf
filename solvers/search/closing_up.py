"""The stints of flexible voyages lie end to end, so after one is edited the others must close up around it."""

from typing import Any, NamedTuple

from ...model.calendar.tables import FIRST_SAILING, LAST_HOME, NEVER
from ..runtime.compiler import compiled, pasted
from .state import State
from .stints import NOBODY, before, below, drop, grow, length, take

# What a year's ``gap`` holds: where the vessel is, and two flags.
AT_SEA, ASHORE, REPAIRED, WHERE = 0, 1, 2, 3
TIGHT = 4
"""It has no day to spare, and should have none afterwards."""
JOINS = 8
"""If it is at sea between two stints in one fishery, they should become one."""


class Edit(NamedTuple):
    """One vessel's part of the state."""

    run: Any
    vessel: Any
    access: Any
    passage: Any
    year: Any
    old: Any
    """The year before the move."""


@compiled
def _gap_days(edit: Edit, j: int, where: int) -> int:
    """The fewest days between stint ``j`` and the one before it, fixed days aside."""
    one, other, own = edit.year.fishery[j - 1], edit.year.fishery[j], edit.vessel
    if where == AT_SEA:
        return edit.passage[one, other]
    return (
        edit.access[one].transit + own.shore_days + own.repair_days * (where == REPAIRED) + edit.access[other].transit
    )


@compiled
def _port_day(access: Any, year: Any, edge: int) -> int:
    """The day on which it would sail for a start, or be home after an end."""
    return year.edge[edge] + (1 if edge & 1 else -1) * access[year.fishery[edge >> 1]].transit


@compiled
def read_gaps(edit: Edit) -> None:
    year, own = edit.year, edit.vessel
    for j in range(1, year.stints):
        spare = year.edge[2 * j] - year.edge[2 * j - 1] - _gap_days(edit, j, ASHORE)
        if spare < 0:
            year.gap[j] = AT_SEA | TIGHT
        else:
            year.gap[j] = REPAIRED | TIGHT if spare and spare == own.repair_days else ASHORE | TIGHT * (spare == 0)
    for end in range(2):
        year.gap[year.stints * end] = ASHORE
        for way in range(own.way_count if year.stints else 0):
            if (
                _port_day(edit.access, year, (2 * year.stints - 1) * end)
                == own.ways[way, LAST_HOME if end else FIRST_SAILING]
            ):
                year.gap[year.stints * end] = ASHORE | TIGHT


@pasted
def edit_of(state: State, vessel: int) -> Edit:
    """Takes the vessel's year, and reads its gaps."""
    run = state.run[0]
    year = take(run, state.years, vessel)
    old = before(run, state.years, vessel)
    edit = Edit(run, state.vessels[vessel], state.access[vessel], state.passage[vessel], year, old)
    read_gaps(edit)
    return edit


@compiled
def drop_between(year: Any, j: int) -> None:
    """Drop a stint. The gaps on its two sides become one."""
    if j == 0:
        year.gap[1] = year.gap[0] | TIGHT
    elif j + 1 < year.stints:
        year.gap[j + 1] = max(year.gap[j] & WHERE, year.gap[j + 1] & WHERE) | TIGHT | JOINS
    else:
        year.gap[j + 1] |= TIGHT
    drop(year, j)


@compiled
def move_edge(access: Any, year: Any, edge: int, day: int) -> None:
    """As far as the fishery is open without a break from the stint's other edge."""
    own, inside = access[year.fishery[edge >> 1]], max(0, min(year.edge[edge ^ 1] - 1 + (edge & 1), 366))
    year.edge[edge] = min(day, own.until[inside]) if edge & 1 else max(day, own.since[inside])


@compiled
def close_up(edit: Edit, j: int, ahead: int, moved: int) -> int:
    """Fit the stints after ``j`` to it, or those before it, and cut each voyage to its endurance.

    ``moved`` is an edge that has been set on purpose. Returns where stint ``j`` then stands, or NOBODY if it is gone.
    """
    run, own, access, _passage, year, old = edit
    way, i, first = 2 * ahead - 1, j, j
    while year.gap[first + 1 - ahead] & WHERE == AT_SEA:
        first -= way
    port_day = _port_day(access, year, 2 * first + 1 - ahead)
    while True:
        far, gap, is_last = 2 * i + ahead, year.gap[i + ahead], not 0 <= i + way < year.stints
        days = 0 if is_last else _gap_days(edit, i + ahead, gap & WHERE)
        if days == NEVER and gap & WHERE == AT_SEA:
            year.gap[i + ahead] = ASHORE | TIGHT
            continue
        if is_last and gap & TIGHT and far != moved and old.stints:
            was = _port_day(access, old, (2 * old.stints - 1) * ahead)
            move_edge(access, year, far, year.edge[far] + was - _port_day(access, year, far))
        if gap & WHERE != AT_SEA:
            grow(year, far, min(0, own.endurance - way * (_port_day(access, year, far) - port_day)))
        if length(year, i) < (own.still_to_stay if i == 0 else own.shortest):
            if i == j or below(run, 2):
                drop_between(year, i)
                if i == j:
                    return NOBODY
                i, j = (i - 1, j) if ahead else (i, j - 1)
                continue
            grow(year, far, own.shortest - length(year, i))
        if is_last:
            return j
        near = 2 * (i + way) + 1 - ahead
        joins = gap & JOINS and gap & WHERE == AT_SEA and year.fishery[i] == year.fishery[i + way]
        day, was = year.edge[far] + way * (0 if joins else days), year.edge[near]
        if way * (was - day) < 0 or (gap & TIGHT and below(run, 16)):
            move_edge(access, year, near, day)
        if gap & WHERE != AT_SEA:
            if year.edge[near] == was and i != j:
                return j
            port_day = _port_day(access, year, near)
        i += way


@compiled
def close_around(edit: Edit, edge: int, is_moved: int) -> None:
    """Around the edge's stint: first through it, away from the edge."""
    j, ahead = edge >> 1, 1 - (edge & 1)
    for turn in range(2):
        if 0 <= j < edit.year.stints:
            j = close_up(edit, j, ahead ^ turn, 2 * j + (edge & 1) if is_moved else NOBODY)


@compiled
def settle_stint(edit: Edit, j: int) -> None:
    """Close up around a stint, neither of whose edges must stay."""
    close_around(edit, 2 * j + below(edit.run, 2), 0)
