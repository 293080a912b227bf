"""The moves for flexible voyages. Each edits a stint or two, and lets the others close up around them."""

from typing import Any

from ..runtime.compiler import compiled
from .closing_up import (
    ASHORE,
    AT_SEA,
    JOINS,
    KIND,
    TIGHT,
    Edit,
    begin_edit,
    close_up,
    close_up_around,
    close_up_from_edge,
    move_edge,
    read_gaps,
    remove_and_merge_gaps,
)
from .random_draws import (
    coin_flip,
    one_in,
    random_below,
    random_edge_of,
    random_fishery,
    random_quota_mate,
    random_shift,
    random_shift_to_a_first,
    random_sign,
    random_small_below,
    random_stint_in,
)
from .state import END, LAST_DAY, MOST_MOVED, MOST_STINTS, NONE, START, State
from .year_edits import (
    copy_stint,
    duplicate_stint,
    end_of,
    forget_roads,
    month_at,
    outward,
    set_dates,
    side_of,
    start_of,
    stint_days,
    stint_of,
)

_MOST_DAYS_MADE_GOOD = 60.0

# The parts of a stint that change_fishery chooses between.
_WHOLE_STINT, _FIRST_DAYS, _MIDDLE_DAYS, _LAST_DAYS = range(4)
# The changes that change_gap chooses between.
_BREAK_STINT, _MOVE_GAP_INTO_STINT, _CHANGE_KIND, _EXCHANGE_GAPS = range(4)


@compiled
def _edge_day_haul_t(run: Any, vessel_access: Any, year: Any, edge: int) -> float:
    """Estimate the haul of a stint's first or last day."""
    day = year.edge_day[edge] - 1 if side_of(edge) == END else year.edge_day[edge]
    return vessel_access[year.fishery[stint_of(edge)]].rate_t[month_at(run, day)]


@compiled
def _round_at_random(run: Any, days: float) -> int:
    """Round up or down so that the mean is right. The offset is there because ``int`` rounds towards zero."""
    days = max(-_MOST_DAYS_MADE_GOOD, min(days, _MOST_DAYS_MADE_GOOD))
    return int(days + 100 + random_below(run, 64) / 64) - 100


@compiled
def shift_edge(state: State, edit: Edit, vessel: int) -> None:
    """Move an edge, and the next stint's with it. Then perhaps make good that stint's tonnes elsewhere, and so on."""
    run = edit.run
    edge = random_below(run, 2 * edit.year.stint_count)
    grown_days = random_shift(run)
    while True:
        year = edit.year
        direction = outward(edge)
        if one_in(run, 16):
            grown_days = direction * random_shift_to_a_first(run, year.edge_day[edge])
        # The stint that faces the edge loses what this one gains. Without such a stint, the gain is to be offset.
        losing_edge = edge + direction
        lost_days = grown_days
        if not 0 <= losing_edge < 2 * year.stint_count:
            losing_edge = edge
            lost_days = -grown_days
        fishery = year.fishery[stint_of(losing_edge)]
        lost_t = lost_days * _edge_day_haul_t(run, edit.access, year, losing_edge)
        move_edge(edit.access, year, edge, year.edge_day[edge] + direction * grown_days)
        close_up_from_edge(edit, edge, edge_is_fixed=True)

        if run.moved_count == MOST_MOVED or coin_flip(run):
            return
        vessel = random_quota_mate(run, state.access, vessel, fishery)
        stint = random_stint_in(run, state.years[vessel], fishery)
        if stint == NONE:
            return
        edit = begin_edit(state, vessel)
        edge = random_edge_of(run, stint)
        grown_days = _round_at_random(run, lost_t / max(1e-3, _edge_day_haul_t(run, edit.access, edit.year, edge)))


@compiled
def slide(edit: Edit) -> None:
    """Move a run of stints in time, by a few days or by as long as the repair takes."""
    run = edit.run
    year = edit.year
    first = random_below(run, year.stint_count)
    eighth = random_below(run, 8)
    moves_the_repair = eighth == 0
    takes_whole_voyages = eighth < 3
    last = min(year.stint_count - 1, first + random_small_below(run, year.stint_count))
    shift = edit.limits.repair_days * random_sign(run) if moves_the_repair else random_shift(run)
    if takes_whole_voyages:
        while year.gap[first] & KIND == AT_SEA:
            first -= 1
        while year.gap[last + 1] & KIND == AT_SEA:
            last += 1
    for edge in range(2 * first, 2 * last + 2):
        year.edge_day[edge] += shift
    if moves_the_repair:
        return
    close_up(edit, last, END, 2 * last + END)
    if first < year.stint_count:
        close_up(edit, first, START, 2 * first + START)


@compiled
def _set_fishery(edit: Edit, stint: int, fishery: int) -> None:
    """Send a stint to another fishery. It keeps one run of its days that is open there."""
    year = edit.year
    access = edit.access[fishery]
    kept_day = start_of(year, stint) + random_below(edit.run, max(1, stint_days(year, stint)))
    kept_day = max(0, min(kept_day, LAST_DAY))
    start = max(start_of(year, stint), access.open_since[kept_day])
    end = min(end_of(year, stint), access.open_until[kept_day])
    set_dates(year, stint, start, end)
    year.fishery[stint] = fishery
    year.gap[stint] |= JOINS
    year.gap[stint + 1] |= JOINS
    forget_roads(year, stint)


@compiled
def _split(year: Any, stint: int, day: int) -> None:
    """Make two stints of one, which meet at sea on that day."""
    duplicate_stint(year, stint)
    year.edge_day[2 * stint + END] = day
    year.edge_day[2 * (stint + 1) + START] = day
    year.gap[stint + 1] = AT_SEA | TIGHT


@compiled
def change_fishery(edit: Edit) -> None:
    """Spend a whole stint in another fishery, or only its first, middle or last days."""
    run = edit.run
    year = edit.year
    shortest = edit.limits.min_stint_days
    stint = random_below(run, year.stint_count)
    part = random_below(run, 4)
    part_days = shortest + random_small_below(run, max(1, stint_days(year, stint) - shortest))
    if year.stint_count + 2 >= MOST_STINTS:
        return
    other_days = stint_days(year, stint) - part_days
    if part != _WHOLE_STINT and other_days > 0:
        start = start_of(year, stint)
        if part == _MIDDLE_DAYS:
            start += random_below(run, other_days)
        elif part == _LAST_DAYS:
            start += other_days
        if start > start_of(year, stint):
            _split(year, stint, start)
            stint += 1
        if start + part_days < end_of(year, stint):
            _split(year, stint, start + part_days)
    middle_day = start_of(year, stint) + stint_days(year, stint) // 2
    for _try in range(8):  # to find a fishery that is open then
        fishery = random_fishery(run, edit.access)
        if edit.access[fishery].open_until[middle_day] > middle_day:
            break
    _set_fishery(edit, stint, fishery)
    close_up_around(edit, stint)


@compiled
def drop_stint(edit: Edit) -> None:
    """Give up a stint. Mostly the one before it or the one after it takes the time."""
    run = edit.run
    year = edit.year
    stint = random_below(run, year.stint_count)
    remove_and_merge_gaps(year, stint)
    if not one_in(run, 8):
        neighbour = stint - random_below(run, 2)
        close_up_around(edit, max(0, min(neighbour, year.stint_count - 1)))


@compiled
def change_order(edit: Edit) -> None:
    """Let two stints that follow one another go the other way round, each for as long as before."""
    run = edit.run
    year = edit.year
    if year.stint_count < 2:
        return
    earlier = random_below(run, year.stint_count - 1)
    later = earlier + 1
    earlier_days = stint_days(year, earlier)
    later_days = stint_days(year, later)
    earlier_fishery = year.fishery[earlier]
    later_fishery = year.fishery[later]
    year.edge_day[2 * earlier + END] = start_of(year, earlier) + later_days
    year.edge_day[2 * later + START] = end_of(year, later) - earlier_days
    _set_fishery(edit, earlier, later_fishery)
    _set_fishery(edit, later, earlier_fishery)
    close_up_around(edit, earlier + random_below(run, 2))


@compiled
def change_gap(edit: Edit) -> None:
    """Call at port at another point of the year, or not at all; or break a stint for a day to take another road."""
    run = edit.run
    year = edit.year
    stint = random_below(run, year.stint_count)
    change = random_below(run, 4)
    can_split = year.stint_count + 1 < MOST_STINTS and stint_days(year, stint) > 1
    if can_split and change in (_BREAK_STINT, _MOVE_GAP_INTO_STINT):
        _split(year, stint, start_of(year, stint) + 1 + random_below(run, stint_days(year, stint) - 1))
        forget_roads(year, stint + random_below(run, 2))
    gap = stint + 1
    if gap == year.stint_count:
        return
    old_kind = year.gap[gap] & KIND
    nearby_gap = gap + random_sign(run) * (1 + random_below(run, 2))
    if change in (_MOVE_GAP_INTO_STINT, _EXCHANGE_GAPS) and 0 < nearby_gap < year.stint_count:
        year.gap[gap] = year.gap[nearby_gap] | TIGHT | JOINS
        year.gap[nearby_gap] = old_kind | TIGHT | JOINS
    elif change != _BREAK_STINT:
        new_kind = ASHORE if old_kind == AT_SEA and coin_flip(run) else AT_SEA
        year.gap[gap] = new_kind | TIGHT | JOINS
    close_up_around(edit, stint + random_below(run, 2))


@compiled
def new_stint(edit: Edit) -> None:
    """Start a stint on a day that is free. It joins the voyage before it or after it, or makes a new voyage."""
    run = edit.run
    year = edit.year
    fishery = random_fishery(run, edit.access)
    if fishery == NONE or year.stint_count + 1 >= MOST_STINTS:
        return
    access = edit.access[fishery]
    start = access.first_start + random_below(run, access.last_end - access.first_start)
    stint = 0
    while stint < year.stint_count and start_of(year, stint) < start:
        stint += 1
    if stint > 0 and end_of(year, stint - 1) > start:
        return
    old_kind = year.gap[stint] & KIND
    joined_side = random_below(run, 3)  # START, END or neither
    days = edit.limits.min_stint_days + random_small_below(run, access.longest_stint)
    duplicate_stint(year, stint)
    year.fishery[stint] = fishery
    year.edge_day[2 * stint + START] = start
    move_edge(edit.access, year, 2 * stint + END, start + days)
    forget_roads(year, stint)
    year.gap[stint] = old_kind
    year.gap[stint + 1] = old_kind
    if joined_side <= END and 0 < stint + joined_side < year.stint_count:
        year.gap[stint + joined_side] = AT_SEA | TIGHT
    close_up_around(edit, stint)


@compiled
def random_partner(state: State, vessel: int) -> int:
    """Pick a vessel to trade with. It is mostly one of the same enterprise, and may be the vessel itself."""
    run = state.run[0]
    mate = random_quota_mate(run, state.access, vessel, state.years[vessel].fishery[0])
    if one_in(run, 8):
        return random_below(run, len(state.vessels))
    return mate


@compiled
def trade_fisheries(edit: Edit, partner: Edit) -> None:
    """Let two stints, mostly at the same time, exchange their fisheries."""
    run = edit.run
    stint = random_below(run, edit.year.stint_count)
    partner_stint = random_below(run, partner.year.stint_count)
    is_another_vessel = run.moved_count > 1
    if is_another_vessel and not one_in(run, 4):
        day = start_of(edit.year, stint) + random_below(run, stint_days(edit.year, stint))
        partner_stint = 0
        while partner_stint + 1 < partner.year.stint_count and end_of(partner.year, partner_stint) <= day:
            partner_stint += 1
    given_fishery = edit.year.fishery[stint]
    taken_fishery = partner.year.fishery[partner_stint]
    _set_fishery(edit, stint, taken_fishery)
    _set_fishery(partner, partner_stint, given_fishery)
    close_up_around(edit, stint)
    close_up_around(partner, partner_stint)


@compiled
def _take_rest_of_year(edit: Edit, first_stint: int, source: Any, first_source_stint: int) -> None:
    """Replace the vessel's stints from ``first_stint`` on by the source year's from ``first_source_stint`` on."""
    year = edit.year
    year.stint_count = min(first_stint + source.stint_count - first_source_stint, MOST_STINTS - 1)
    for step in range(year.stint_count - first_stint):
        copy_stint(source, first_source_stint + step, year, first_stint + step)
    read_gaps(edit)
    year.gap[first_stint] = ASHORE | TIGHT if coin_flip(edit.run) else ASHORE
    close_up_around(edit, max(0, first_stint - random_below(edit.run, 2)))


@compiled
def trade_years(edit: Edit, partner: Edit) -> None:
    """Let two vessels exchange all that they do from about the same call at port on."""
    stint = random_below(edit.run, edit.year.stint_count)
    while edit.year.gap[stint] & KIND == AT_SEA:
        stint -= 1
    day = start_of(edit.year, stint)
    nearest = 0
    for candidate in range(partner.year.stint_count):
        begins_voyage = partner.year.gap[candidate] & KIND != AT_SEA
        if begins_voyage and abs(start_of(partner.year, candidate) - day) < abs(start_of(partner.year, nearest) - day):
            nearest = candidate
    _take_rest_of_year(edit, stint, partner.old_year, nearest)
    _take_rest_of_year(partner, nearest, edit.old_year, stint)
