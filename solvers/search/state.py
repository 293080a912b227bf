"""The arrays that the compiled kernel works on.

A vessel's days in a month are the bits of one integer, so a road's month is replayed in a few dozen operations.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.problem import AWAY, Flags, Floats, Goal, Grid, Ints, Problem

MOST_MOVED = 8
"""How many vessels one move may change."""

YEAR = np.dtype(
    [
        ("stints", "i4"),
        ("zone", "i4", 2),
        ("edge", "i4", 4),  # start and end of the first stint, then of the second
        ("road", "i4", 12),
        ("days", "u4", 12),
    ],
    align=True,
)
ACCESS = np.dtype(
    [
        ("quota", "i4"),
        ("limit", "i4"),
        ("transit", "i4"),
        ("first_start", "i4"),
        ("last_end", "i4"),
        ("shortest", "i4"),
        ("longest", "i4"),
        ("first_road", "i4"),
        ("roads", "i4"),
        ("next_zone", "i4"),  # the vessel's zones form a ring, which any other zone points into
        ("mate", "i4"),  # so do the vessels that share a quota
        ("day_cost", "f8"),
        ("voyage_cost", "f8"),
    ],
    align=True,
)
QUOTA = np.dtype(
    [
        ("cap_t", "f8"),
        ("floor_t", "f8"),
        ("keep_t", "f8"),
        ("price", "f8"),
        ("zone", "i4"),
        ("hauled_t", "f8"),
        ("change_t", "f8"),
        ("below", "f8"),  # what the search pays for a tonne under the cap
        ("above", "f8"),  # and for one over it, which is not landed but may let a day go
        ("band_t", "f8"),  # both hold this near the cap; further down a tonne gets ``far``, further up nothing
        ("far", "f8"),
        ("full", "f8"),  # and for reaching the cap
        ("listed", "i4"),
    ],
    align=True,
)
MARKET = np.dtype([("price", "f8"), ("over_t", "f8", 2), ("spare_t", "f8", 2)], align=True)
"""A zone's haul over its caps and the cap that owners would give up, now and after the move."""
RUN = np.dtype(
    [
        ("random", "u8"),
        ("score", "f8", len(Goal)),
        ("change", "f8", len(Goal)),
        ("best", "f8", len(Goal)),
        ("weight", "f8", len(Goal)),  # what the search pays for each; for VALUE, only for its costs
        ("sailing", "i4"),
        ("more_sailing", "i4"),
        ("most_sailing", "i4"),
        ("whole_months", "i4"),
        ("moved", "i4"),
        ("mover", "i4", MOST_MOVED),
        ("cells", "i4"),
        ("cell", "i4", MOST_MOVED * 24),  # road × 12 + month
        ("quotas", "i4"),
        ("month_start", "i4", 13),
        ("month_of", "i4", 367),
        ("capacity", "i4"),
        ("step", "f8", 64),  # what the n-th vessel on a road changes in the factor
        ("at_least", "u4", 64),  # the days on which n or more vessels are on the road being replayed
    ],
    align=True,
)


class State(NamedTuple):
    run: NDArray[Any]
    """One RUN."""
    years: NDArray[Any]
    """YEAR by vessel, then the years of the vessels being moved as they were before the move."""
    best: NDArray[Any]
    movable: Ints
    access: NDArray[Any]
    """[vessel, zone] ACCESS."""
    quotas: NDArray[Any]
    markets: NDArray[Any]
    """MARKET by zone; empty where no quota can be transferred."""
    changed: Ints
    """The quotas that the move touches."""
    patterns: Ints
    """[vessel, pattern, slot, zone] the five figures of a Window, the pattern's stints and its days ashore."""
    road_zone: Ints
    rate_t: Floats
    open: Ints
    """[vessel, road, month] days as bits."""
    pinned: Ints
    """[vessel, month] days as bits."""
    members: Ints
    """[cell, now or after the move] how many vessels are there, then which."""
    hauls_t: Floats
    """Each member's catch, laid out like the members."""


def _bits(problem: Problem, flags: Flags) -> Ints:
    """The last axis, days, as twelve integers."""
    bit = np.uint32(1) << (np.arange(problem.days) - problem.month_starts[problem.month_of]).astype(np.uint32)
    return np.add.reduceat(flags * bit, problem.month_starts[:-1], axis=-1, dtype=np.uint32)


def _access(problem: Problem) -> NDArray[Any]:
    access = np.zeros((problem.vessels, problem.zones), ACCESS)
    access["quota"], access["limit"], access["transit"] = problem.quota, problem.limit_days, problem.transit_days
    access["first_road"] = [min(roads, default=0) for roads in problem.roads_of]
    access["roads"] = [len(roads) for roads in problem.roads_of]
    access["day_cost"], access["voyage_cost"] = problem.day_cost[:, None], problem.voyage_cost
    sharing: dict[int, list[int]] = {}
    for v, zones in enumerate(problem.zones_of):
        access["next_zone"][v] = zones[0] if zones else -1
        for z, next_zone in zip(zones, zones[1:] + zones[:1], strict=True):
            windows = problem.windows(v, z)
            own = access[v, z]
            own["first_start"], own["last_end"] = min(w.first_start for w in windows), max(w.last_end for w in windows)
            own["shortest"], own["longest"] = min(w.shortest for w in windows), max(w.longest for w in windows)
            own["next_zone"] = next_zone
            sharing.setdefault(problem.quota[v, z], []).append(v)
    for quota, vessels in sharing.items():
        for v, mate in zip(vessels, vessels[1:] + vessels[:1], strict=True):
            access["mate"][v, problem.quota[v] == quota] = mate
    return access


def _patterns(problem: Problem) -> Ints:
    table = np.zeros((problem.vessels, max(map(len, problem.patterns)), 2, problem.zones, 7), np.int32)
    table[..., 5] = -1
    for v, patterns in enumerate(problem.patterns):
        for p, pattern in enumerate(patterns):
            table[v, p, ..., 5:] = len(pattern.slots), pattern.ashore_days
            for j, slot in enumerate(pattern.slots):
                for z, window in slot.items():
                    table[v, p, j, z, :5] = window
    return table


def new_state(problem: Problem, grid: Grid, seed: int) -> State:
    """The kernel's state for a valid grid."""
    run = np.zeros(1, RUN)
    run["random"] = np.random.SeedSequence(seed).generate_state(1, np.uint64)
    run["month_start"] = problem.month_starts
    run["month_of"] = np.pad(problem.month_of, (0, 367 - problem.days), mode="edge")
    run["capacity"] = problem.capacity
    run["step"][0, 1 : problem.capacity + 1] = np.diff(problem.factors)
    run["score"] = run["best"] = problem.score(grid)
    run["sailing"], run["most_sailing"] = (grid != AWAY).any(axis=1).sum(), problem.most_vessels
    run["whole_months"] = problem.whole_months

    years = np.zeros(problem.vessels + MOST_MOVED, YEAR)
    years["days"][: problem.vessels] = _bits(problem, grid != AWAY)
    years["road"][: problem.vessels] = np.maximum.reduceat(grid, problem.month_starts[:-1], axis=1)
    members = np.zeros((problem.roads * 12, 2, problem.vessels + 1), np.int32)
    hauls_t, factor = np.zeros(members.shape), problem.factors[problem.load(grid)]
    for v, row in enumerate(grid):
        for j, (zone, start, end) in enumerate(problem.stints(row)):
            years["stints"][v], years["zone"][v, j], years["edge"][v, 2 * j : 2 * j + 2] = j + 1, zone, (start, end)
        for month in np.flatnonzero(years["days"][v]).tolist():
            road, days = years["road"][v, month], problem.days_of(month)
            there = members[road * 12 + month, 0]
            there[0] += 1
            there[there[0]] = v
            hauls_t[road * 12 + month, 0, there[0]] = (
                problem.rate_t[v, road, month] * factor[road, days] @ (row[days] == road)
            )

    quotas = np.zeros(len(problem.cap_t), QUOTA)
    for name in ("cap_t", "floor_t", "keep_t", "price"):
        quotas[name] = getattr(problem, name)
    quotas["zone"], quotas["hauled_t"] = problem.quota_zone, problem.hauled_t(grid)
    markets = np.zeros(problem.zones, MARKET)
    markets["price"] = problem.zone_price
    markets["over_t"], markets["spare_t"] = (t[:, None] for t in problem.over_and_spare_t(quotas["hauled_t"]))
    return State(
        run=run,
        years=years,
        best=years[: problem.vessels].copy(),
        movable=np.array(problem.movable or [0], dtype=np.int64),
        access=_access(problem),
        quotas=quotas,
        markets=markets[: problem.zones * (Goal.TRANSFERS in problem.goals)],
        changed=np.zeros(len(quotas), np.int32),
        patterns=_patterns(problem),
        road_zone=np.ascontiguousarray(problem.road_zone, dtype=np.int64),
        rate_t=np.ascontiguousarray(problem.rate_t),
        open=np.ascontiguousarray(_bits(problem, problem.open)),
        pinned=_bits(problem, problem.pinned),
        members=members,
        hauls_t=hauls_t,
    )


def grid_of(problem: Problem, years: NDArray[Any]) -> Grid:
    month = problem.month_of
    own = years[: problem.vessels]
    there = own["days"][:, month] >> (np.arange(problem.days) - problem.month_starts[month]) & 1
    return np.where(there, own["road"][:, month], AWAY).astype(np.int16)
