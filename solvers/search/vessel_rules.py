"""Completes the years that a move has edited, and checks the rules that bind each vessel alone."""

from typing import Any

from ...model.calendar import fit
from ...model.calendar.tables import Calendar
from ..runtime.compiler import callable_when_compiled, compiled
from .hauls import count_days, note_changed_stay
from .random_draws import one_in, random_below
from .state import CURRENT, END, MOST_STINTS, NONE, State
from .year_edits import copy_stint, end_of, fishery_days, month_at, remove_stint, saved_year, start_of, stint_days

callable_when_compiled(fit)

_SPARE_PLACE = MOST_STINTS - 1
_COMPANY_ON_A_CLOSED_ROAD = 1 << 20
_MORE_THAN_ANY_COMPANY = 1 << 30


@compiled
def _tidy(run: Any, year: Any, scratch_year: Any) -> None:
    """Put the stints in order of time, and join two that meet in a fishery. For whole months, round the dates first."""
    if run.whole_months:
        for edge in range(2 * year.stint_count):
            month = month_at(run, year.edge_day[edge])
            if year.edge_day[edge] - run.month_start[month] > 15:
                month += 1
            year.edge_day[edge] = run.month_start[month]
    stint = 1
    while stint < year.stint_count:
        previous = stint - 1
        if start_of(year, stint) < start_of(year, previous):
            copy_stint(year, stint, scratch_year, _SPARE_PLACE)
            copy_stint(year, previous, year, stint)
            copy_stint(scratch_year, _SPARE_PLACE, year, previous)
            stint = max(1, previous)
        elif year.fishery[stint] == year.fishery[previous] and start_of(year, stint) == end_of(year, previous):
            year.edge_day[2 * previous + END] = end_of(year, stint)
            for month in range(month_at(run, start_of(year, stint) - 1) + 1, 12):
                year.road[previous, month] = year.road[stint, month]
            remove_stint(year, stint)
        else:
            stint += 1


@compiled
def _fit_calendar(state: State, year: Any, vessel: int) -> bool:
    """Count the year's days. Give False if a stint breaks its fishery's limits, or no voyages fit round the stints."""
    year.ground_days = 0
    for stint in range(year.stint_count):
        access = state.access[vessel, year.fishery[stint]]
        if start_of(year, stint) < access.first_start or end_of(year, stint) > access.last_end:
            return False
        if access.limit_days < 365 and fishery_days(year, year.fishery[stint]) > access.limit_days:
            return False
        year.ground_days += stint_days(year, stint)
    limits = state.vessels[vessel]
    calendar = Calendar(
        first_day=limits.first_day,
        min_stint_days=limits.min_stint_days,
        flexible=state.run[0].flexible,
        afloat_until=limits.afloat_until,
        ongoing_fishery=limits.ongoing_fishery,
        still_to_stay=limits.still_to_stay,
        transit=state.transit[vessel],
        passage=state.passage[vessel],
        latest_home=limits.latest_home,
        ready=limits.ready,
        ways=limits.ways[: limits.way_count],
    )
    label = fit.fit(calendar, year.stint_count, year.fishery, year.edge_day, state.labels)
    year.sea_days = state.labels[label, fit.SEA_DAYS]
    return label >= 0


@compiled
def _choose_road(state: State, vessel: int, access: Any, month: int, day_bits: int) -> int:
    """Pick a road of the fishery: mostly the one with the least company on those days, and else any."""
    run = state.run[0]
    offset = random_below(run, access.road_count)
    chosen_road = access.first_road + offset
    if access.road_count < 2 or one_in(run, 4):
        return chosen_road
    least_company = _MORE_THAN_ANY_COMPANY
    for step in range(access.road_count):
        road = access.first_road + (offset + step) % access.road_count
        road_month = 12 * road + month
        record = state.road_months[road_month]
        company = 0
        if day_bits & ~state.rates[vessel, road_month].open_day_bits:
            company = _COMPANY_ON_A_CLOSED_ROAD
        for level in range(1, record.most_traffic + 1):
            company += count_days(day_bits & record.traffic_day_bits[level])
        for place in range(record.stay_count[CURRENT]):
            stay = state.stays[road_month, CURRENT, place]
            if stay.vessel != vessel:
                company += count_days(day_bits & stay.day_bits)
        if company < least_company:
            chosen_road = road
            least_company = company
    return chosen_road


@compiled
def _cut_into_stays(state: State, year: Any, vessel: int) -> bool:
    """Cut the stints at each 1st, and give a road to each stay that lacks one. Give False if a road is not open."""
    run = state.run[0]
    stay_count = 0
    orders = 0
    last_month = NONE
    last_road = NONE
    for stint in range(year.stint_count):
        start = start_of(year, stint)
        end = end_of(year, stint)
        access = state.access[vessel, year.fishery[stint]]
        for month in range(run.month_of[start], run.month_of[end - 1] + 1):
            first_of_month = run.month_start[month]
            stay_end = min(end, run.month_start[month + 1])
            day_bits = (1 << (stay_end - first_of_month)) - (1 << max(0, start - first_of_month))
            road = year.road[stint, month]
            if not 0 <= road - access.first_road < access.road_count:
                road = _choose_road(state, vessel, access, month, day_bits)
            if not run.flexible and state.road_months[12 * road].has_crowding:
                # The paper's rules allow one road a month, whatever the stint.
                if month == last_month:
                    road = last_road
                last_month = month
                last_road = road
            if day_bits & ~state.rates[vessel, 12 * road + month].open_day_bits:
                return False
            if state.road_months[12 * road].fishery != year.fishery[stint]:
                return False
            if start >= first_of_month or road != year.road[stint, month - 1]:
                orders += 1
            year.road[stint, month] = road
            year.stay_road_month[stay_count] = 12 * road + month
            year.stay_day_bits[stay_count] = day_bits
            stay_count += 1
    year.stay_count = stay_count
    year.orders = orders
    return True


@compiled
def _note_changed_stays(state: State, year: Any, old_year: Any, vessel: int) -> bool:
    """Note each stay that the move adds or removes. Give False if the vessel misses a pinned day.

    Both lists of stays are in order of time, so one pass over the two finds where they differ.
    """
    pinned_day_bits = state.vessels[vessel].pinned_day_bits
    pinned_days_gained = 0
    new = 0
    old = 0
    while new < year.stay_count or old < old_year.stay_count:
        new_comes_first = old == old_year.stay_count
        if new < year.stay_count and old < old_year.stay_count:
            same_road_month = year.stay_road_month[new] == old_year.stay_road_month[old]
            if same_road_month and year.stay_day_bits[new] == old_year.stay_day_bits[old]:
                new += 1
                old += 1
                continue
            new_month = year.stay_road_month[new] % 12
            old_month = old_year.stay_road_month[old] % 12
            if new_month == old_month:
                new_comes_first = year.stay_day_bits[new] < old_year.stay_day_bits[old]
            else:
                new_comes_first = new_month < old_month
        if new_comes_first:
            road_month = year.stay_road_month[new]
            day_bits = year.stay_day_bits[new]
            sign = 1
            new += 1
        else:
            road_month = old_year.stay_road_month[old]
            day_bits = old_year.stay_day_bits[old]
            sign = -1
            old += 1
        pinned_days_gained += sign * count_days(day_bits & pinned_day_bits[road_month % 12])
        note_changed_stay(state, vessel, road_month, sign * count_days(day_bits))
    return pinned_days_gained == 0


@compiled
def complete_moved_years(state: State) -> bool:
    """Work out each moved vessel's days and stays from its stints. Give False as soon as one breaks a rule."""
    run = state.run[0]
    years = state.years
    # The calendar refuses most of the bad moves, so it is asked about every vessel before any stay is cut.
    for place in range(run.moved_count):
        vessel = run.moved_vessels[place]
        _tidy(run, years[vessel], saved_year(years, 0))
        if not _fit_calendar(state, years[vessel], vessel):
            return False
    for place in range(run.moved_count):
        vessel = run.moved_vessels[place]
        if not _cut_into_stays(state, years[vessel], vessel):
            return False
        if not _note_changed_stays(state, years[vessel], saved_year(years, place), vessel):
            return False
    return True
