"""Small edits of one vessel's list of stints. An *edge* is a stint's start (even numbers) or end (odd numbers)."""

from typing import Any

import numpy as np

from ..runtime.compiler import compiled

NOBODY = -1


@compiled
def below(run: Any, n: int) -> int:
    """A random whole number from 0 to n - 1."""
    run.random = run.random * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return int(np.int64(run.random >> np.uint64(33)) * n) >> 31


@compiled
def step(run: Any) -> int:
    """A number of days either way, mostly small."""
    days = 30 if run.whole_months else 1 + below(run, 1 << below(run, 6))
    return days if below(run, 2) else -days


@compiled
def month_at(run: Any, day: int) -> int:
    return run.month_of[max(0, min(np.int64(day), 366))]


@compiled
def copy_stint(source: Any, j: int, target: Any, k: int) -> None:
    target.fishery[k], target.gap[k] = source.fishery[j], source.gap[j]
    target.edge[2 * k], target.edge[2 * k + 1] = source.edge[2 * j], source.edge[2 * j + 1]
    for month in range(12):
        target.road[k, month] = source.road[j, month]


@compiled
def copy_year(source: Any, target: Any) -> None:
    target.stints, target.stays = source.stints, source.stays
    target.ground_days, target.sea_days, target.changes = source.ground_days, source.sea_days, source.changes
    for j in range(source.stints):
        copy_stint(source, j, target, j)
    for i in range(source.stays):
        target.cell[i], target.days[i] = source.cell[i], source.days[i]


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
        copy_year(years[vessel], years[len(years) - 1 - run.moved])
        run.moved += 1
    return years[vessel]


@compiled
def before(run: Any, years: Any, vessel: int) -> Any:
    """The year of a vessel that has been taken, as it was."""
    i = 0
    while run.mover[i] != vessel:
        i += 1
    return years[len(years) - 1 - i]


@compiled
def length(year: Any, j: int) -> int:
    return year.edge[2 * j + 1] - year.edge[2 * j]


@compiled
def days_in(year: Any, fishery: int) -> int:
    days = 0
    for j in range(year.stints):
        if year.fishery[j] == fishery:
            days += length(year, j)
    return days


@compiled
def grow(year: Any, edge: int, days: int) -> None:
    year.edge[edge] += days if edge & 1 else -days


@compiled
def drop(year: Any, j: int) -> None:
    year.stints -= 1
    for k in range(j, year.stints):
        copy_stint(year, k + 1, year, k)
    year.gap[year.stints] = year.gap[year.stints + 1]


@compiled
def double(year: Any, j: int) -> None:
    """Stint ``j`` stands twice afterwards. With ``j`` past the last, a place is made for one."""
    year.gap[year.stints + 1] = year.gap[year.stints]
    for k in range(year.stints, j, -1):
        copy_stint(year, k - 1, year, k)
    year.stints += 1


@compiled
def forget_roads(year: Any, j: int) -> None:
    for month in range(12):
        year.road[j, month] = NOBODY


@compiled
def stint_in(run: Any, year: Any, fishery: int) -> int:
    """One of its stints there, or NOBODY."""
    first = below(run, year.stints)
    for i in range(year.stints):
        j = first + i - year.stints * (first + i >= year.stints)
        if year.fishery[j] == fishery:
            return j
    return NOBODY


@compiled
def any_fishery(run: Any, access: Any) -> int:
    """One that the vessel goes to, or NOBODY. ``access`` is the vessel's own."""
    fishery = below(run, len(access))
    for _hop in range(1 + below(run, 2)):
        fishery = access[fishery].next_fishery
    return fishery
