"""The moves for the paper's rules, under which each voyage is one stint.

Each move edits a few vessels' years freely. The kernel then judges the result, so a move need not keep the rules.
"""

from typing import Any

import numpy as np

from ..runtime.compiler import compiled
from .random_draws import (
    coin_flip,
    one_in,
    random_below,
    random_edge_of,
    random_fishery,
    random_other,
    random_quota_mate,
    random_shift,
    random_shift_to_a_first,
    random_small_below,
    random_stint_in,
)
from .reliefs import find_relief, offset_growth, pass_on, spare_days
from .state import CURRENT, END, LAST_DAY, NONE, START, State
from .year_edits import (
    copy_year,
    end_of,
    fishery_days,
    forget_roads,
    grow,
    month_at,
    outward,
    remove_stint,
    saved_year,
    set_dates,
    side_of,
    start_of,
    stint_days,
    stint_of,
    year_before_move,
    year_to_edit,
)

# What two vessels may exchange. The numbers 2 and 3 both stand for one whole stint, which makes that twice as likely.
_TRADE_ENDS = 0
_TRADE_STARTS = 1
_TRADE_TWO_STINTS = 4
_TRADE_KINDS = 5


@compiled
def _copy_roads(run: Any, source: Any, target: Any, stint: int, start: int, end: int) -> None:
    """Give the target's stint the roads that the source year has in that fishery, in the months of a span of days."""
    for source_stint in range(source.stint_count):
        if source.fishery[source_stint] == target.fishery[stint]:
            first_month = month_at(run, max(start, start_of(source, source_stint)))
            last_month = month_at(run, min(end, end_of(source, source_stint)) - 1)
            for month in range(first_month, last_month + 1):
                target.road[stint, month] = source.road[source_stint, month]


@compiled
def _trim_to_limits(run: Any, limits: Any, vessel_access: Any, year: Any, stint: int, use_all_days: bool) -> None:
    """Cut a changed stint, or another one, down to what the vessel may do. With ``use_all_days`` it may also grow."""
    access = vessel_access[year.fishery[stint]]
    set_dates(year, stint, max(start_of(year, stint), access.first_start), min(end_of(year, stint), access.last_end))
    if year.stint_count > 1 and coin_flip(run):
        grow(year, random_edge_of(run, stint), min(0, access.longest_stint - stint_days(year, stint)))
        stint = random_other(run, year.stint_count, stint)
    spare = spare_days(vessel_access, year, stint)
    if spare < 0 or use_all_days:
        grow(year, random_edge_of(run, stint), spare)
    if stint_days(year, stint) < limits.still_to_stay:
        remove_stint(year, stint)


@compiled
def _random_neighbour(state: State, vessel: int, fishery: int) -> int:
    """Pick another vessel that has a stint in the fishery, or give NONE if a few tries find none."""
    run = state.run[0]
    access = state.access[vessel, fishery]
    for _try in range(4):
        month = run.month_of[access.first_start + random_below(run, access.last_end - access.first_start)]
        road_month = 12 * (access.first_road + random_below(run, access.road_count)) + month
        road = state.road_months[road_month]
        other = random_below(run, len(state.vessels))  # for a fishery without crowding, which lists no stays
        if road.stay_count[CURRENT]:
            other = state.stays[road_month, CURRENT, random_below(run, road.stay_count[CURRENT])].vessel
            if other != vessel:
                return other
        elif other != vessel and not road.has_crowding and fishery_days(state.years[other], fishery):
            return other
    return NONE


@compiled
def shift_edge(state: State, vessel: int) -> None:
    """Move a stint's start or end, perhaps another edge to offset it, and the reliefs of both with them."""
    run = state.run[0]
    year = year_to_edit(run, state.years, vessel)
    edge = random_below(run, 2 * year.stint_count)
    grown_days = random_shift(run)
    if one_in(run, 8):
        grown_days = outward(edge) * random_shift_to_a_first(run, year.edge_day[edge])
    grow(year, edge, grown_days)
    offsetting_edge = offset_growth(run, state.access[vessel], year, edge, grown_days)
    for moved_edge in (edge, offsetting_edge):
        pass_on(state, vessel, moved_edge)


@compiled
def shift_gap(state: State, vessel: int) -> None:
    """Move the time between two stints, and perhaps their outer edges with it."""
    run = state.run[0]
    year = year_to_edit(run, state.years, vessel)
    shift = random_shift(run)
    moves_later_stint, moves_earlier_stint = divmod(random_below(run, 4), 2)
    earlier = random_below(run, year.stint_count - 1)
    first_edge = 2 * earlier + (START if moves_earlier_stint else END)
    last_edge = 2 * (earlier + 1) + (END if moves_later_stint else START)
    edges = range(first_edge, min(last_edge + 1, 2 * year.stint_count))
    for edge in edges:
        year.edge_day[edge] += shift
    for edge in edges:
        pass_on(state, vessel, edge)


@compiled
def _exchange_days(year: Any, stint: int, other_year: Any, other_stint: int, side: int) -> None:
    """Exchange the starts of two stints, or their ends."""
    day = year.edge_day[2 * stint + side]
    year.edge_day[2 * stint + side] = other_year.edge_day[2 * other_stint + side]
    other_year.edge_day[2 * other_stint + side] = day


@compiled
def _take_traded_roads(run: Any, year: Any, stint: int, old_year: Any, partner_old_year: Any, trade: int) -> None:
    """Give a traded stint the partner's roads. If only one edge was traded, it keeps its roads where it stays."""
    _copy_roads(run, partner_old_year, year, stint, start_of(year, stint), end_of(year, stint))
    if trade in (_TRADE_ENDS, _TRADE_STARTS):
        _copy_roads(run, old_year, year, stint, 0, LAST_DAY)


@compiled
def trade_places(state: State, vessel: int) -> None:
    """Let two vessels in a fishery exchange their stints, or only their starts or their ends, roads included."""
    run = state.run[0]
    years = state.years
    stint = random_below(run, years[vessel].stint_count)
    fishery = years[vessel].fishery[stint]
    partner = _random_neighbour(state, vessel, fishery)
    if partner == NONE:
        return
    partner_stint = random_stint_in(run, years[partner], fishery)
    year = year_to_edit(run, years, vessel)
    partner_year = year_to_edit(run, years, partner)
    old_year = year_before_move(run, years, vessel)
    partner_old_year = year_before_move(run, years, partner)
    access = state.access[vessel]
    partner_access = state.access[partner]
    was_at_limit = spare_days(access, year, stint) == 0
    partner_was_at_limit = spare_days(partner_access, partner_year, partner_stint) == 0

    trade = random_below(run, _TRADE_KINDS)
    if trade == _TRADE_TWO_STINTS and year.stint_count > 1 and partner_year.stint_count > 1:
        second = random_other(run, year.stint_count, stint)
        partner_second = random_other(run, partner_year.stint_count, partner_stint)
        given_fishery = year.fishery[second]
        taken_fishery = partner_year.fishery[partner_second]
        if access[taken_fishery].longest_stint and partner_access[given_fishery].longest_stint:
            year.fishery[second] = taken_fishery
            partner_year.fishery[partner_second] = given_fishery
            _exchange_days(year, second, partner_year, partner_second, START)
            _exchange_days(year, second, partner_year, partner_second, END)
            _copy_roads(run, partner_old_year, year, second, 0, LAST_DAY)
            _copy_roads(run, old_year, partner_year, partner_second, 0, LAST_DAY)
    if trade != _TRADE_ENDS:
        _exchange_days(year, stint, partner_year, partner_stint, START)
    if trade != _TRADE_STARTS:
        _exchange_days(year, stint, partner_year, partner_stint, END)

    _take_traded_roads(run, year, stint, old_year, partner_old_year, trade)
    _take_traded_roads(run, partner_year, partner_stint, partner_old_year, old_year, trade)
    use_all_days = was_at_limit and not one_in(run, 4)
    _trim_to_limits(run, state.vessels[vessel], access, year, stint, use_all_days)
    use_all_days = partner_was_at_limit and not one_in(run, 4)
    _trim_to_limits(run, state.vessels[partner], partner_access, partner_year, partner_stint, use_all_days)


@compiled
def _day_haul_t(run: Any, vessel_access: Any, year: Any, stint: int) -> float:
    """Estimate the haul of one of the stint's days by the rate of its middle one."""
    middle_day = (start_of(year, stint) + end_of(year, stint)) // 2
    return vessel_access[year.fishery[stint]].rate_t[month_at(run, middle_day)]


@compiled
def _fishery_haul_t(run: Any, vessel_access: Any, year: Any, fishery: int) -> float:
    haul_t = 0.0
    for stint in range(year.stint_count):
        if year.fishery[stint] == fishery:
            haul_t += stint_days(year, stint) * _day_haul_t(run, vessel_access, year, stint)
    return haul_t


@compiled
def _make_good(state: State, vessel: int, fishery: int) -> None:
    """Lengthen or shorten some stint on the vessel's quota, by about the tonnes that the move has lost or won there."""
    run = state.run[0]
    years = state.years
    lost_t = 0.0
    for place in range(run.moved_count):
        moved = run.moved_vessels[place]
        lost_t += _fishery_haul_t(run, state.access[moved], saved_year(years, place), fishery)
        lost_t -= _fishery_haul_t(run, state.access[moved], years[moved], fishery)
    for _try in range(4):
        mate = random_quota_mate(run, state.access, vessel, fishery)
        stint = random_stint_in(run, years[mate], fishery)
        if stint != NONE:
            year = year_to_edit(run, years, mate)
            days = int(lost_t / max(0.1, _day_haul_t(run, state.access[mate], year, stint)))
            days = max(-stint_days(year, stint), min(days, spare_days(state.access[mate], year, stint)))
            grow(year, random_edge_of(run, stint), days)
            _trim_to_limits(run, state.vessels[mate], state.access[mate], year, stint, False)
            return


@compiled
def trade_fisheries(state: State, vessel: int) -> None:
    """Send a stint to another fishery, mostly in exchange for one of the same enterprise. Then refill both quotas."""
    run = state.run[0]
    years = state.years
    stint = random_below(run, years[vessel].stint_count)
    given_fishery: Any = np.int64(years[vessel].fishery[stint])  # as wide as the other, to share a tuple with it
    taken_fishery = random_fishery(run, state.access[vessel])
    if taken_fishery in (given_fishery, NONE):
        return
    mate = random_quota_mate(run, state.access, vessel, given_fishery)
    mate_stint = random_stint_in(run, years[mate], taken_fishery)
    year = year_to_edit(run, years, vessel)
    year.fishery[stint] = taken_fishery
    forget_roads(year, stint)
    if mate_stint != NONE and not one_in(run, 8):
        mate_year = year_to_edit(run, years, mate)
        mate_year.fishery[mate_stint] = given_fishery
        forget_roads(mate_year, mate_stint)
        if coin_flip(run):  # each takes the other's place, so that the roads stay as crowded as they were
            _exchange_days(year, stint, mate_year, mate_stint, START)
            _exchange_days(year, stint, mate_year, mate_stint, END)
            _copy_roads(run, year_before_move(run, years, mate), year, stint, 0, LAST_DAY)
            _copy_roads(run, year_before_move(run, years, vessel), mate_year, mate_stint, 0, LAST_DAY)
        if mate != vessel:
            _trim_to_limits(run, state.vessels[mate], state.access[mate], mate_year, mate_stint, False)
    _trim_to_limits(run, state.vessels[vessel], state.access[vessel], year, stint, False)
    for fishery in (given_fishery, taken_fishery):
        if not one_in(run, 4):
            _make_good(state, vessel, fishery)


@compiled
def change_order(state: State, vessel: int) -> None:
    """Let a vessel and its relief go in the other order, each for as long as before."""
    run = state.run[0]
    years = state.years
    year = year_to_edit(run, years, vessel)
    stint = random_below(run, year.stint_count)
    relief, relief_edge = find_relief(state, vessel, 2 * stint + END)
    if relief == NONE:
        return
    relief_year = year_to_edit(run, years, relief)
    relief_stint = stint_of(relief_edge)
    start = start_of(year, stint)
    end = end_of(relief_year, relief_stint)
    changeover = end - stint_days(year, stint)
    set_dates(relief_year, relief_stint, start, changeover)
    set_dates(year, stint, changeover, end)
    # In a month in which both had a road, each takes the other's.
    old_year = year_before_move(run, years, vessel)
    old_relief_year = year_before_move(run, years, relief)
    _copy_roads(run, old_relief_year, relief_year, relief_stint, start, changeover)
    _copy_roads(run, old_year, relief_year, relief_stint, start, changeover)
    _copy_roads(run, old_year, year, stint, changeover, end)
    _copy_roads(run, old_relief_year, year, stint, changeover, end)


@compiled
def drop_stint(state: State, vessel: int) -> None:
    """Give up a stint. Its days may go to another of the vessel's stints, and its place to a relief."""
    run = state.run[0]
    year = year_to_edit(run, state.years, vessel)
    stint = random_below(run, year.stint_count)
    freed_days = stint_days(year, stint)
    relief, relief_edge = find_relief(state, vessel, random_edge_of(run, stint))
    remove_stint(year, stint)
    if year.stint_count and not one_in(run, 4):
        edge = random_below(run, 2 * year.stint_count)
        wanted_days = min(1 + random_below(run, 2 * freed_days), freed_days)  # all of them, half of the time
        grow(year, edge, min(wanted_days, spare_days(state.access[vessel], year, stint_of(edge))))
    if relief != NONE and coin_flip(run):
        relief_year = year_to_edit(run, state.years, relief)
        grow(relief_year, relief_edge, freed_days)
        pass_on(state, relief, offset_growth(run, state.access[relief], relief_year, relief_edge, freed_days))


@compiled
def new_stint(state: State, vessel: int) -> None:
    """Add a stint or move one anywhere, often next to another vessel's or in place of some or all of it."""
    run = state.run[0]
    years = state.years
    fishery = random_fishery(run, state.access[vessel])
    if fishery == NONE:
        return
    year = year_to_edit(run, years, vessel)
    access = state.access[vessel, fishery]
    limits = state.vessels[vessel]
    days = limits.min_stint_days + random_small_below(run, max(1, access.longest_stint - limits.min_stint_days + 1))
    if year.stint_count and (year.stint_count >= limits.most_voyages or coin_flip(run)):
        stint = random_below(run, year.stint_count)
        if not one_in(run, 4):
            days = stint_days(year, stint)
    else:
        stint = year.stint_count
        year.stint_count += 1
        forget_roads(year, stint)
    year.fishery[stint] = fishery

    start = access.first_start + random_below(run, max(1, access.last_end - access.first_start - days + 1))
    neighbour = NONE if one_in(run, 4) else _random_neighbour(state, vessel, fishery)
    if neighbour != NONE:
        neighbour_stint = random_stint_in(run, years[neighbour], fishery)
        edge = random_edge_of(run, neighbour_stint)
        day = years[neighbour].edge_day[edge]
        takes_over = coin_flip(run)
        if takes_over:
            neighbour_year = year_to_edit(run, years, neighbour)
            if stint_days(neighbour_year, neighbour_stint) - days < limits.min_stint_days:
                days = stint_days(neighbour_year, neighbour_stint)
                remove_stint(neighbour_year, neighbour_stint)
            else:
                grow(neighbour_year, edge, -days)
                offset_growth(run, state.access[neighbour], neighbour_year, edge, -days)
            start = day - days if side_of(edge) == END else day
            _copy_roads(run, year_before_move(run, years, neighbour), year, stint, start, start + days)
        else:
            start = day if side_of(edge) == END else day - days
            _copy_roads(run, years[neighbour], year, stint, start, start + days)
    elif coin_flip(run):  # start or end on a 1st
        start = run.month_start[month_at(run, start) + 1]
        if coin_flip(run):
            start -= days
    set_dates(year, stint, start, start + days)
    _trim_to_limits(run, limits, state.access[vessel], year, stint, one_in(run, 4))


@compiled
def hand_over(state: State, vessel: int) -> None:
    """Let a vessel that stays at home take another's whole year, as far as it can. Both sets of moves use this."""
    run = state.run[0]
    giver = random_below(run, len(state.vessels))
    if giver == vessel:
        return
    year = year_to_edit(run, state.years, vessel)
    giver_year = year_to_edit(run, state.years, giver)
    copy_year(giver_year, year)
    giver_year.stint_count = 0
    for stint in range(year.stint_count - 1, -1, -1):
        if not state.access[vessel, year.fishery[stint]].longest_stint:
            remove_stint(year, stint)
    if run.flexible:
        return
    for stint in range(year.stint_count - 1, -1, -1):
        if stint < year.stint_count:  # trimming may have removed some
            _trim_to_limits(run, state.vessels[vessel], state.access[vessel], year, stint, one_in(run, 2))
