"""The stints of flexible voyages lie end to end, so after one is edited the others must close up around it.

A move first reads what kind of *gap* lies before each stint, and after the last one. Closing up then moves the edges so
that each gap is again as long as its kind needs.
"""

from typing import Any, NamedTuple

from ...model.calendar.tables import FIRST_SAILING, LAST_HOME, NEVER
from ..runtime.compiler import compiled, compiled_inline
from .random_draws import coin_flip, one_in, random_edge_of
from .state import END, LAST_DAY, NONE, START, State
from .year_edits import (
    end_of,
    grow,
    outward,
    remove_stint,
    side_of,
    start_of,
    stint_days,
    stint_of,
    year_before_move,
    year_to_edit,
)

# A year's ``gap`` holds one of three kinds in its lowest bits, and two flags above them.
AT_SEA = 0
ASHORE = 1
ASHORE_WITH_REPAIR = 2
KIND = 3
"""``gap & KIND`` is one of the three above."""
TIGHT = 4
"""The gap has no day to spare, and should have none afterwards."""
JOINS = 8
"""If the gap is at sea between two stints in one fishery, they should become one."""


class Edit(NamedTuple):
    """The parts of the state that are needed to edit one vessel's year."""

    run: Any
    limits: Any
    """Its VESSEL record."""
    access: Any
    """[fishery] ACCESS."""
    passage: Any
    year: Any
    old_year: Any
    """Its year before the move."""


@compiled
def _fewest_gap_days(edit: Edit, stint: int, kind: int) -> int:
    """Give the fewest days between the stint and the one before it, fixed days aside."""
    from_fishery = edit.year.fishery[stint - 1]
    to_fishery = edit.year.fishery[stint]
    if kind == AT_SEA:
        return edit.passage[from_fishery, to_fishery]
    days = edit.access[from_fishery].transit_days + edit.limits.shore_days + edit.access[to_fishery].transit_days
    if kind == ASHORE_WITH_REPAIR:
        days += edit.limits.repair_days
    return days


@compiled
def _port_day(vessel_access: Any, year: Any, edge: int) -> int:
    """Give the day on which the vessel would sail for a start, or be home after an end."""
    return year.edge_day[edge] + outward(edge) * vessel_access[year.fishery[stint_of(edge)]].transit_days


@compiled
def _outermost_edge(year: Any, side: int) -> int:
    """Give the start of the year's first stint, or the end of its last."""
    return 2 * year.stint_count - 1 if side == END else 0


@compiled
def read_gaps(edit: Edit) -> None:
    """Tell the kind of each gap from its length."""
    year = edit.year
    limits = edit.limits
    for stint in range(1, year.stint_count):
        spare_days = start_of(year, stint) - end_of(year, stint - 1) - _fewest_gap_days(edit, stint, ASHORE)
        if spare_days < 0:
            year.gap[stint] = AT_SEA | TIGHT
        elif spare_days == 0:
            year.gap[stint] = ASHORE | TIGHT
        elif spare_days == limits.repair_days:
            year.gap[stint] = ASHORE_WITH_REPAIR | TIGHT
        else:
            year.gap[stint] = ASHORE
    year.gap[0] = ASHORE
    year.gap[year.stint_count] = ASHORE
    if year.stint_count == 0:
        return
    first_sailing = _port_day(edit.access, year, _outermost_edge(year, START))
    last_home = _port_day(edit.access, year, _outermost_edge(year, END))
    for way in range(limits.way_count):
        if first_sailing == limits.ways[way, FIRST_SAILING]:
            year.gap[0] = ASHORE | TIGHT
        if last_home == limits.ways[way, LAST_HOME]:
            year.gap[year.stint_count] = ASHORE | TIGHT


@compiled_inline
def begin_edit(state: State, vessel: int) -> Edit:
    """Make the vessel part of the move, and read its gaps."""
    run = state.run[0]
    year = year_to_edit(run, state.years, vessel)
    old_year = year_before_move(run, state.years, vessel)
    edit = Edit(run, state.vessels[vessel], state.access[vessel], state.passage[vessel], year, old_year)
    read_gaps(edit)
    return edit


@compiled
def remove_and_merge_gaps(year: Any, stint: int) -> None:
    """Remove a stint, and make one gap of those on its two sides."""
    if stint == 0:
        year.gap[1] = year.gap[0] | TIGHT
    elif stint + 1 < year.stint_count:
        longer_kind = max(year.gap[stint] & KIND, year.gap[stint + 1] & KIND)
        year.gap[stint + 1] = longer_kind | TIGHT | JOINS
    else:
        year.gap[stint + 1] |= TIGHT
    remove_stint(year, stint)


@compiled
def move_edge(vessel_access: Any, year: Any, edge: int, day: int) -> None:
    """Move the edge towards the day, as far as the fishery is open without a break from the stint's other edge."""
    stint = stint_of(edge)
    access = vessel_access[year.fishery[stint]]
    if side_of(edge) == END:
        first_day = max(0, min(start_of(year, stint), LAST_DAY))
        year.edge_day[edge] = min(day, access.open_until[first_day])
    else:
        last_day = max(0, min(end_of(year, stint) - 1, LAST_DAY))
        year.edge_day[edge] = max(day, access.open_since[last_day])


@compiled
def close_up(edit: Edit, anchor: int, side: int, fixed_edge: int) -> int:
    """Walk outwards from one side of the ``anchor`` stint, fitting each stint to the last and each voyage to endurance.

    ``fixed_edge`` has been set on purpose, or is NONE. Give the anchor's new place in the year, or NONE if it is gone.
    """
    run, limits, access, _passage, year, old_year = edit
    direction = outward(side)
    other_side = 1 - side
    # The gap on a stint's START side is gap[stint], and that on its END side gap[stint + 1].
    voyage_begins = anchor
    while year.gap[voyage_begins + other_side] & KIND == AT_SEA:
        voyage_begins -= direction
    voyage_port_day = _port_day(access, year, 2 * voyage_begins + other_side)
    stint = anchor
    while True:
        far_edge = 2 * stint + side
        gap = year.gap[stint + side]
        ends_voyage = gap & KIND != AT_SEA
        next_stint = stint + direction
        is_last = not 0 <= next_stint < year.stint_count
        gap_days = 0 if is_last else _fewest_gap_days(edit, stint + side, gap & KIND)
        if gap_days == NEVER and not ends_voyage:  # there is no such passage, so the vessel must call at port
            year.gap[stint + side] = ASHORE | TIGHT
            continue

        if is_last and gap & TIGHT and far_edge != fixed_edge and old_year.stint_count:
            # The year used all its time at this end, and goes on doing so.
            old_port_day = _port_day(access, old_year, _outermost_edge(old_year, side))
            shift = old_port_day - _port_day(access, year, far_edge)
            move_edge(access, year, far_edge, year.edge_day[far_edge] + shift)
        if ends_voyage:
            voyage_days = direction * (_port_day(access, year, far_edge) - voyage_port_day)
            grow(year, far_edge, min(0, limits.endurance_days - voyage_days))

        fewest_days = limits.still_to_stay if stint == 0 else limits.min_stint_days
        if stint_days(year, stint) < fewest_days:
            if stint == anchor:
                remove_and_merge_gaps(year, stint)
                return NONE
            if coin_flip(run):
                remove_and_merge_gaps(year, stint)
                # Go back to the stint last fitted. The later stints have all moved down by one place.
                if side == END:
                    stint -= 1
                else:
                    anchor -= 1
                continue
            grow(year, far_edge, limits.min_stint_days - stint_days(year, stint))
        if is_last:
            return anchor

        if gap & JOINS and not ends_voyage and year.fishery[stint] == year.fishery[next_stint]:
            gap_days = 0
        near_edge = 2 * next_stint + other_side
        old_day = year.edge_day[near_edge]
        closest_day = year.edge_day[far_edge] + direction * gap_days
        is_too_close = direction * (old_day - closest_day) < 0
        if is_too_close or (gap & TIGHT and not one_in(run, 16)):
            move_edge(access, year, near_edge, closest_day)
        if ends_voyage:
            if year.edge_day[near_edge] == old_day and stint != anchor:  # the next voyage is as it was
                return anchor
            voyage_port_day = _port_day(access, year, near_edge)
        stint = next_stint


@compiled
def close_up_from_edge(edit: Edit, edge: int, edge_is_fixed: bool) -> None:
    """Close up on both sides of the edge's stint, beginning with the side away from the edge."""
    stint = stint_of(edge)
    edge_side = side_of(edge)
    for side in (1 - edge_side, edge_side):
        if 0 <= stint < edit.year.stint_count:
            fixed_edge = 2 * stint + edge_side if edge_is_fixed else NONE
            stint = close_up(edit, stint, side, fixed_edge)


@compiled
def close_up_around(edit: Edit, stint: int) -> None:
    """Close up on both sides of a stint, neither of whose edges must stay."""
    close_up_from_edge(edit, random_edge_of(edit.run, stint), edge_is_fixed=False)
