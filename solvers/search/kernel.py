"""Tries a move on the search state: checks the rules, replays the road-months it touches, keeps or undoes it."""

from typing import Any

import numpy as np

from ...model.problem import Goal
from ...model.rules.replay import TOLERANCE_T
from .compiler import compiled
from .state import State

BROKEN = -1e300
_DRIFT_T = 1e-7  # rounding that a running total may gather
_FLOORS, _VALUE, _TRANSFERS, _DAYS = map(int, Goal)


@compiled
def below(run: Any, n: int) -> int:
    """A random whole number from 0 to n - 1."""
    run.random = run.random * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return int(np.int64(run.random >> np.uint64(33)) * n) >> 31


@compiled
def _count(bits: int) -> int:
    """How many bits are set. LLVM knows this loop and makes one instruction of it."""
    rest, count = np.int64(bits), 0
    while rest:
        rest &= rest - 1
        count += 1
    return count


@compiled
def is_moved(run: Any, vessel: int) -> bool:
    for i in range(run.moved):  # noqa: SIM110 (Numba compiles no generator expression)
        if run.mover[i] == vessel:
            return True
    return False


@compiled
def take(run: Any, years: Any, vessel: int) -> Any:
    """The vessel's year, to be changed. A copy is kept for undoing."""
    if not is_moved(run, vessel):
        run.mover[run.moved] = vessel
        years[len(years) - 1 - run.moved] = years[vessel]
        run.moved += 1
    return years[vessel]


@compiled
def _fits(year: Any, access: Any, patterns: Any, vessel: int) -> bool:
    """Rules 1, 3 and 4."""
    edge = year.edge
    if year.stints == 2:
        same = year.zone[0] == year.zone[1]
        if same and edge[1] - edge[0] + edge[3] - edge[2] > access[vessel, year.zone[0]].limit:
            return False
    for p in range(patterns.shape[1]):
        fits = patterns[vessel, p, 0, 0, 5] == year.stints
        j = 0
        while fits and j < year.stints:
            z, start, end = year.zone[j], edge[2 * j], edge[2 * j + 1]
            fits = (
                patterns[vessel, p, j, z, 0] <= start <= patterns[vessel, p, j, z, 1]
                and end <= patterns[vessel, p, j, z, 2]
                and max(1, patterns[vessel, p, j, z, 3]) <= end - start <= patterns[vessel, p, j, z, 4]
            )
            j += 1
        if fits and year.stints == 2:
            home, out = access[vessel, year.zone[0]].transit, access[vessel, year.zone[1]].transit
            fits = edge[2] - edge[1] >= home + max(patterns[vessel, p, 0, 0, 6], int(home * out == 0)) + out
        if fits:
            return True
    return False


@compiled
def _mark_days(run: Any, year: Any, access: Any, vessel: int) -> bool:
    """Turn stints into days by month. A month that has no road in the stint's zone gets one by chance."""
    for month in range(12):
        year.days[month] = 0
    for j in range(year.stints):
        start, end = year.edge[2 * j], year.edge[2 * j + 1]
        zone = access[vessel, year.zone[j]]
        for month in range(run.month_of[start], run.month_of[end - 1] + 1):
            if not 0 <= year.road[month] - zone.first_road < zone.roads:
                if year.days[month]:
                    return False
                year.road[month] = zone.first_road + below(run, zone.roads)
            first = run.month_start[month]
            year.days[month] |= (1 << (min(end, run.month_start[month + 1]) - first)) - (1 << max(0, start - first))
    return True


@compiled
def _touch_cell(run: Any, cell: int) -> None:
    for i in range(run.cells):
        if run.cell[i] == cell:
            return
    run.cell[run.cells] = cell
    run.cells += 1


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
def _snap(run: Any, year: Any) -> None:
    """Move every edge to the nearest 1st."""
    for edge in range(2 * year.stints):
        month = run.month_of[max(0, min(year.edge[edge], 366))]
        year.edge[edge] = run.month_start[month + (year.edge[edge] - run.month_start[month] > 15)]


@compiled
def _count_stints(run: Any, year: Any, access: Any, vessel: int, sign: int) -> None:
    run.more_sailing += sign * (year.stints > 0)
    for j in range(year.stints):
        days, own = year.edge[2 * j + 1] - year.edge[2 * j], access[vessel, year.zone[j]]
        run.change[_DAYS] -= sign * days
        run.change[_VALUE] -= sign * (days * own.day_cost + own.voyage_cost)


@compiled
def _check_years(state: State) -> bool:
    """Rules 1 to 4 for the moved vessels. Lists the road-months that they change."""
    run, years, access = state.run[0], state.years, state.access
    for i in range(run.moved):
        v = run.mover[i]
        year, old = years[v], years[len(years) - 1 - i]
        if year.stints == 2 and year.edge[2] < year.edge[0]:
            year.zone[0], year.zone[1] = year.zone[1], year.zone[0]
            year.edge[0], year.edge[2] = year.edge[2], year.edge[0]
            year.edge[1], year.edge[3] = year.edge[3], year.edge[1]
        if run.whole_months:
            _snap(run, year)
        if not (_fits(year, access, state.patterns, v) and _mark_days(run, year, access, v)):
            return False
        for month in range(12):
            now, before = year.days[month], old.days[month]
            if now == before and (now == 0 or year.road[month] == old.road[month]):
                continue
            if before:
                _touch_cell(run, old.road[month] * 12 + month)
            if now:
                if now & ~state.open[v, year.road[month], month]:
                    return False
                _touch_cell(run, year.road[month] * 12 + month)
            if state.pinned[v, month] & ~now:
                return False
        _count_stints(run, year, access, v, 1)
        _count_stints(run, old, access, v, -1)
    return run.sailing + run.more_sailing <= run.most_sailing


@compiled
def _replay_cells(state: State) -> bool:
    """Rule 5 on each listed road-month."""
    run, years, access, members, quotas = state.run[0], state.years, state.access, state.members, state.quotas
    for c in range(run.cells):
        cell = run.cell[c]
        road, month = cell // 12, cell % 12
        zone = state.road_zone[road]
        n = 0
        for i in range(1, members[cell, 0, 0] + 1):
            v = members[cell, 0, i]
            _add_haul(run, quotas, state.changed, access[v, zone].quota, -state.hauls_t[cell, 0, i])
            if not is_moved(run, v):
                n += 1
                members[cell, 1, n] = v
        for i in range(run.moved):
            v = run.mover[i]
            if years[v].days[month] and years[v].road[month] == road:
                n += 1
                members[cell, 1, n] = v
        members[cell, 1, 0] = n
        top = min(n, run.capacity + 1)
        for i in range(1, n + 1):
            carry = years[members[cell, 1, i]].days[month]
            for k in range(1, min(i, top + 1)):
                before = run.at_least[k]
                run.at_least[k] = before | carry
                carry &= before
            if i <= top:
                run.at_least[i] = carry
        if top > run.capacity:
            if run.at_least[top]:
                return False
            top -= 1
        for i in range(1, n + 1):
            v = members[cell, 1, i]
            days = years[v].days[month]
            factor_days = 0.0
            for k in range(1, top + 1):
                factor_days += run.step[k] * _count(days & run.at_least[k])
            state.hauls_t[cell, 1, i] = tonnes = factor_days * state.rate_t[v, road, month]
            _add_haul(run, quotas, state.changed, access[v, zone].quota, tonnes)
    return True


@compiled
def _count_quota(run: Any, quota: Any, markets: Any, hauled_t: float, sign: int) -> float:
    """Rule 6. Adds a quota's part of the score, or takes it away, and returns what the search pays for it."""
    over_t = hauled_t - quota.cap_t
    if quota.floor_t:
        run.change[_FLOORS] += sign * min(hauled_t, quota.floor_t)
    run.change[_VALUE] += sign * quota.price * min(over_t, 0.0)
    if len(markets):
        markets[quota.zone].over_t[1] += sign * max(over_t, 0.0)
        markets[quota.zone].spare_t[1] += sign * max(0.0, quota.cap_t - max(hauled_t, quota.keep_t))
    near_t = max(-quota.band_t, min(over_t, quota.band_t))
    if over_t >= -_DRIFT_T:
        return sign * (quota.above * near_t + quota.full)
    return sign * (quota.below * near_t + quota.far * (over_t - near_t))


@compiled
def settle(state: State) -> float:
    """What the search pays for the move, or BROKEN."""
    run = state.run[0]
    if not (_check_years(state) and _replay_cells(state)):
        return BROKEN
    gain = run.weight[_VALUE] * run.change[_VALUE] + run.weight[_DAYS] * run.change[_DAYS]
    for i in range(run.quotas):
        quota = state.quotas[state.changed[i]]
        gain += _count_quota(run, quota, state.markets, quota.hauled_t + quota.change_t, 1)
        gain += _count_quota(run, quota, state.markets, quota.hauled_t, -1)
    for zone in range(len(state.markets)):
        market = state.markets[zone]
        more_t = min(market.over_t[1], market.spare_t[1]) - min(market.over_t[0], market.spare_t[0])
        run.change[_VALUE] += market.price * more_t
        run.change[_TRANSFERS] -= more_t
        gain += run.weight[_TRANSFERS] * market.price * more_t
    return gain + run.weight[_FLOORS] * run.change[_FLOORS]


@compiled
def _note_if_best(state: State) -> None:
    run = state.run[0]
    goal = 0
    while goal < _DAYS and abs(run.score[goal] - run.best[goal]) <= TOLERANCE_T:
        goal += 1
    if run.score[goal] > run.best[goal]:
        for later in range(goal, _DAYS + 1):
            run.best[later] = run.score[later]
        for v in range(len(state.best)):
            state.best[v] = state.years[v]


@compiled
def close(state: State, keep: bool) -> None:
    """Make the settled move final, or undo it."""
    run, years = state.run[0], state.years
    for i in range(run.quotas):
        quota = state.quotas[state.changed[i]]
        quota.listed = 0
        quota.hauled_t += keep * quota.change_t
    for zone in range(len(state.markets)):
        market = state.markets[zone]
        market.over_t[0] = market.over_t[1] = market.over_t[int(keep)]
        market.spare_t[0] = market.spare_t[1] = market.spare_t[int(keep)]
    for goal in range(_DAYS + 1):
        run.score[goal] += keep * run.change[goal]
        run.change[goal] = 0.0
    if keep:
        run.sailing += run.more_sailing
        for c in range(run.cells):
            cell = run.cell[c]
            for i in range(state.members[cell, 1, 0] + 1):
                state.members[cell, 0, i] = state.members[cell, 1, i]
                state.hauls_t[cell, 0, i] = state.hauls_t[cell, 1, i]
        _note_if_best(state)
    else:
        for i in range(run.moved):
            years[run.mover[i]] = years[len(years) - 1 - i]
    run.moved = run.cells = run.quotas = run.more_sailing = 0
