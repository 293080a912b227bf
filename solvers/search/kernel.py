"""Tries a move on the search state: checks the rules, replays the road-months it touches, keeps or undoes it."""

from typing import Any

import numpy as np

from ...model.calendar import fit
from ...model.calendar.tables import Calendar
from ...model.problem import Goal
from ...model.rules.replay import TOLERANCE_T
from ..runtime.compiler import callable_when_compiled, compiled
from .state import CHANGES, MOST_STINTS, State
from .stints import NOBODY, below, copy_stint, copy_year, days_in, drop, is_moved, length, month_at

callable_when_compiled(fit)

BROKEN = -1e300
_DRIFT_T = 1e-7  # rounding that a running total may gather
_FLOORS, _VALUE, _TRANSFERS, _DAYS = map(int, Goal)


@compiled
def _count(bits: int) -> int:
    """How many bits are set. LLVM knows this loop and makes one instruction of it."""
    rest, count = np.int64(bits), 0
    while rest:
        rest &= rest - 1
        count += 1
    return count


@compiled
def _tidy(run: Any, year: Any, spare: Any) -> None:
    """Put the stints in order of time, and make one of two that meet in a fishery."""
    for edge in range(2 * year.stints * run.whole_months):
        month = month_at(run, year.edge[edge])
        year.edge[edge] = run.month_start[month + (year.edge[edge] - run.month_start[month] > 15)]
    j = 1
    while j < year.stints:
        if year.edge[2 * j] < year.edge[2 * j - 2]:
            copy_stint(year, j, spare, MOST_STINTS - 1)
            copy_stint(year, j - 1, year, j)
            copy_stint(spare, MOST_STINTS - 1, year, j - 1)
            j = max(1, j - 1)
        elif year.fishery[j] == year.fishery[j - 1] and year.edge[2 * j] == year.edge[2 * j - 1]:
            year.edge[2 * j - 1] = year.edge[2 * j + 1]
            for month in range(month_at(run, year.edge[2 * j] - 1) + 1, 12):
                year.road[j - 1, month] = year.road[j, month]
            drop(year, j)
        else:
            j += 1


@compiled
def _fits(state: State, year: Any, vessel: int) -> bool:
    own = state.vessels[vessel]
    calendar = Calendar(
        own.first_day,
        own.shortest,
        state.run[0].flexible,
        own.afloat_until,
        own.going_on,
        own.still_to_stay,
        state.transit[vessel],
        state.passage[vessel],
        own.latest_home,
        own.ready,
        own.ways[: own.way_count],
    )
    year.ground_days = 0
    for j in range(year.stints):
        access = state.access[vessel, year.fishery[j]]
        if year.edge[2 * j] < access.first_start or year.edge[2 * j + 1] > access.last_end:
            return False
        if access.limit < 365 and days_in(year, year.fishery[j]) > access.limit:
            return False
        year.ground_days += length(year, j)
    label = fit.fit(calendar, year.stints, year.fishery, year.edge, state.labels)
    year.sea_days = state.labels[label, fit.SEA_DAYS]
    return label >= 0


@compiled
def _any_road(state: State, vessel: int, access: Any, month: int, days: int) -> int:
    """Mostly the one with the least company on those days."""
    run = state.run[0]
    first = below(run, access.roads)
    chosen, least = first, 1 << 30
    for i in range(access.roads if access.roads > 1 and run.flexible and below(run, 4) else 0):
        road = (first + i) % access.roads
        cell = (access.first_road + road) * 12 + month
        company = 1 << 20 if days & ~state.rates[vessel, cell].open else 0
        for k in range(1, state.cells[cell].most_traffic + 1):
            company += _count(days & state.cells[cell].traffic[k])
        for m in range(state.cells[cell].members[0]):
            if state.members[cell, 0, m].vessel != vessel:
                company += _count(days & state.members[cell, 0, m].days)
        if company < least:
            chosen, least = road, company
    return access.first_road + chosen


@compiled
def _mark_stays(state: State, year: Any, vessel: int) -> bool:
    """Cut the stints at each 1st. A month that has no road in the stint's fishery gets one."""
    run, n, kept = state.run[0], 0, NOBODY
    year.changes = 0
    for j in range(year.stints):
        start, end, access = year.edge[2 * j], year.edge[2 * j + 1], state.access[vessel, year.fishery[j]]
        for month in range(run.month_of[start], run.month_of[end - 1] + 1):
            first, road = run.month_start[month], year.road[j, month]
            days = (1 << (min(end, run.month_start[month + 1]) - first)) - (1 << max(0, start - first))
            if not 0 <= road - access.first_road < access.roads:
                road = _any_road(state, vessel, access, month, days)
            if not run.flexible and state.cells[road * 12].crowds:  # one road a month, whatever the stint
                if kept != NOBODY and kept % 12 == month:
                    road = kept // 12
                kept = road * 12 + month
            if days & ~state.rates[vessel, road * 12 + month].open or state.cells[road * 12].fishery != year.fishery[j]:
                return False
            year.changes += start >= first or road != year.road[j, month - 1]
            year.road[j, month], year.cell[n], year.days[n] = road, road * 12 + month, days
            n += 1
    year.stays = n
    return True


@compiled
def _add_haul(run: Any, quotas: Any, changed: Any, index: int, tonnes: float) -> None:
    quota = quotas[index]
    if not quota.listed:
        quota.listed = 1
        quota.change_t = 0.0
        changed[run.quotas] = index
        run.quotas += 1
    quota.change_t += tonnes


@compiled
def _list_changes(state: State, year: Any, old: Any, vessel: int) -> bool:
    """List the road-months in which the stays differ. Where vessels do not crowd, count the haul at once."""
    run, own, i, k, pinned_days = state.run[0], state.vessels[vessel], 0, 0, 0
    while i < year.stays or k < old.stays:
        is_new = k == old.stays
        if i < year.stays and k < old.stays:
            if year.cell[i] == old.cell[k] and year.days[i] == old.days[k]:
                i, k = i + 1, k + 1
                continue
            later = year.cell[i] % 12 - old.cell[k] % 12
            is_new = later < 0 or (later == 0 and year.days[i] < old.days[k])
        cell, days, sign = (year.cell[i], year.days[i], 1) if is_new else (old.cell[k], old.days[k], -1)
        i, k = i + is_new, k + (not is_new)
        pinned_days += sign * _count(days & own.pinned[cell % 12])
        there = state.cells[cell]
        if not there.crowds:
            tonnes = sign * _count(days) * min(own.day_cap_t, state.rates[vessel, cell].rate_t)
            _add_haul(run, state.quotas, state.changed, state.access[vessel, there.fishery].quota, tonnes)
        elif not there.listed:
            there.listed, run.cell[run.cells] = 1, cell
            run.cells += 1
    return pinned_days == 0


@compiled
def _check_years(state: State) -> bool:
    """The rules on each moved vessel alone."""
    run, years = state.run[0], state.years
    for i in range(run.moved):
        _tidy(run, years[run.mover[i]], years[len(years) - 1])
        if not _fits(state, years[run.mover[i]], run.mover[i]):
            return False
    for i in range(run.moved):
        v = run.mover[i]
        year, old, own = years[v], years[len(years) - 1 - i], state.vessels[v]
        if not (_mark_stays(state, year, v) and _list_changes(state, year, old, v)):
            return False
        ground_days, sea_days = year.ground_days - old.ground_days, year.sea_days - old.sea_days
        run.more_sailing += int(year.stints > 0) - int(old.stints > 0)
        run.change[CHANGES] -= year.changes - old.changes
        run.change[_VALUE] -= run.change_cost * (year.changes - year.stints - old.changes + old.stints)
        run.change[_DAYS] -= sea_days if run.flexible else ground_days
        run.change[_VALUE] -= ground_days * own.day_cost + (sea_days - ground_days) * own.transit_cost
    return run.moved > 0 and run.sailing + run.more_sailing <= run.most_sailing


@compiled
def _replay_cell(state: State, cell: int) -> bool:
    """Crowding on one road-month."""
    run, years, there, quotas = state.run[0], state.years, state.cells[cell], state.quotas
    now, after, n = state.members[cell, 0], state.members[cell, 1], 0
    for m in range(there.members[0]):
        v = now[m].vessel
        _add_haul(run, quotas, state.changed, state.access[v, there.fishery].quota, -now[m].haul_t)
        if not is_moved(run, v):
            after[n].vessel, after[n].days = v, now[m].days
            n += 1
    for i in range(run.moved):
        year = years[run.mover[i]]
        for stay in range(year.stays):
            if year.cell[stay] == cell:
                if n == len(after):
                    return False
                after[n].vessel, after[n].days = run.mover[i], year.days[stay]
                n += 1
    there.members[1], top = n, min(n + there.most_traffic, run.capacity + 1)
    for k in range(1, top + 2):
        run.at_least[k] = there.traffic[k]
    for m in range(n):
        carry = after[m].days
        for k in range(1, min(m + 1 + there.most_traffic, top) + 1):
            earlier = run.at_least[k]
            run.at_least[k] = earlier | carry
            carry &= earlier
    if top > run.capacity and run.at_least[top]:
        return False
    for m in range(n):
        v, days, tonnes = after[m].vessel, after[m].days, 0.0
        rate_t, cap_t = state.rates[v, cell].rate_t, state.vessels[v].day_cap_t
        for k in range(1, min(top, run.capacity) + 1):
            tonnes += min(cap_t, rate_t * run.factor[k]) * _count(days & run.at_least[k] & ~run.at_least[k + 1])
        after[m].haul_t = tonnes
        _add_haul(run, quotas, state.changed, state.access[v, there.fishery].quota, tonnes)
    return True


@compiled
def _count_quota(run: Any, quota: Any, markets: Any, hauled_t: float, sign: int) -> float:
    """Adds a quota's part of the score, or takes it away, and returns what the search pays for it."""
    over_t = hauled_t - quota.cap_t
    if quota.floor_t:
        run.change[_FLOORS] += sign * min(hauled_t, quota.floor_t)
    run.change[_VALUE] += sign * quota.price * min(over_t, 0.0)
    if len(markets):
        markets[quota.fishery].over_t[1] += sign * max(over_t, 0.0)
        markets[quota.fishery].spare_t[1] += sign * max(0.0, quota.cap_t - max(hauled_t, quota.keep_t))
    near_t = max(-quota.band_t, min(over_t, quota.band_t))
    if over_t >= -_DRIFT_T:
        return sign * (quota.above * near_t + quota.full)
    return sign * (quota.below * near_t + quota.far * (over_t - near_t))


@compiled
def settle(state: State) -> float:
    """What the search pays for the move, or BROKEN."""
    run = state.run[0]
    if not _check_years(state):
        return BROKEN
    for c in range(run.cells):
        if not _replay_cell(state, run.cell[c]):
            return BROKEN
    gain = run.weight[_VALUE] * run.change[_VALUE] + run.weight[_DAYS] * run.change[_DAYS]
    for i in range(run.quotas):
        quota = state.quotas[state.changed[i]]
        gain += _count_quota(run, quota, state.markets, quota.hauled_t + quota.change_t, 1)
        gain += _count_quota(run, quota, state.markets, quota.hauled_t, -1)
    for fishery in range(len(state.markets)):
        market = state.markets[fishery]
        more_t = min(market.over_t[1], market.spare_t[1]) - min(market.over_t[0], market.spare_t[0])
        run.change[_VALUE] += market.price * more_t
        run.change[_TRANSFERS] -= more_t
        gain += run.weight[_TRANSFERS] * market.price * more_t
    return gain + run.weight[_FLOORS] * run.change[_FLOORS] + run.weight[CHANGES] * run.change[CHANGES]


@compiled
def _note_if_best(state: State) -> None:
    run = state.run[0]
    goal = 0
    while goal < CHANGES and abs(run.score[goal] - run.best[goal]) <= TOLERANCE_T:
        goal += 1
    if run.score[goal] > run.best[goal]:
        for later in range(goal, CHANGES + 1):
            run.best[later] = run.score[later]
        for v in range(len(state.best)):
            if state.vessels[v].changed:
                state.vessels[v].changed = 0
                copy_year(state.years[v], state.best[v])


@compiled
def close(state: State, keep: bool) -> None:
    """Make the settled move final, or undo it."""
    run, years = state.run[0], state.years
    for i in range(run.quotas):
        quota = state.quotas[state.changed[i]]
        quota.listed = 0
        quota.hauled_t += keep * quota.change_t
    for fishery in range(len(state.markets)):
        market = state.markets[fishery]
        market.over_t[0] = market.over_t[1] = market.over_t[int(keep)]
        market.spare_t[0] = market.spare_t[1] = market.spare_t[int(keep)]
    for goal in range(CHANGES + 1):
        run.score[goal] += keep * run.change[goal]
        run.change[goal] = 0.0
    for c in range(run.cells):
        there = state.cells[run.cell[c]]
        there.listed, there.members[0] = 0, there.members[int(keep)]
        for m in range(there.members[0] * keep):
            state.members[run.cell[c], 0, m] = state.members[run.cell[c], 1, m]
    for i in range(run.moved):
        if keep:
            state.vessels[run.mover[i]].changed = 1
        else:
            copy_year(years[len(years) - 1 - i], years[run.mover[i]])
    if keep:
        run.sailing += run.more_sailing
        _note_if_best(state)
    run.moved = run.cells = run.quotas = run.more_sailing = 0
