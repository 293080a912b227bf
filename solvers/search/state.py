"""The arrays that the compiled kernel works on.

A vessel's days in a month are the bits of one integer, so a road's month is replayed in a few dozen operations.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.calendar.fit import new_labels
from ...model.calendar.tables import MOST, NEVER
from ...model.problem import AWAY, Flags, Goal, Grid, Ints, Problem

MOST_MOVED = 8
"""How many vessels one move may change."""
MOST_STINTS = 60
"""In one year, and one more: the last place is room to work in."""
_MOST_STAYS = MOST_STINTS + 12

CHANGES = len(Goal)
"""After the goals, the search's score has minus the stints and road changes: the orders that captains are given."""

YEAR = np.dtype(
    [
        ("stints", "i4"),
        ("stays", "i4"),  # a stay is a stint's days in one month
        ("ground_days", "i4"),
        ("sea_days", "i4"),
        ("changes", "i4"),
        ("fishery", "i2", MOST_STINTS),
        ("edge", "i2", 2 * MOST_STINTS),  # start and end of each stint in turn
        ("gap", "i2", MOST_STINTS + 1),  # what lies before each stint, while a move is being made
        ("road", "i2", (MOST_STINTS, 12)),
        ("cell", "i4", _MOST_STAYS),  # of each stay: road × 12 + month
        ("days", "u4", _MOST_STAYS),
    ],
    align=True,
)
VESSEL = np.dtype(
    [
        ("day_cap_t", "f8"),
        ("day_cost", "f8"),
        ("transit_cost", "f8"),
        ("changed", "i4"),  # since the best plan was noted
        ("endurance", "i4"),
        ("most_voyages", "i4"),
        ("shore_days", "i4"),  # the fewest between two voyages
        ("repair_days", "i4"),
        ("pinned", "u4", 12),
        *((name, "i8") for name in ("first_day", "shortest", "afloat_until", "going_on", "still_to_stay", "way_count")),
        ("ways", "i2", (16, 5)),
        ("latest_home", "i2", 367),
        ("ready", "i2", (2, 367)),
    ],
    align=True,
)
ACCESS = np.dtype(
    [
        ("quota", "i4"),
        ("limit", "i4"),
        ("first_start", "i4"),
        ("last_end", "i4"),
        ("longest", "i4"),  # of a stint; 0 where the vessel does not go
        ("first_road", "i4"),
        ("roads", "i4"),
        ("next_fishery", "i4"),  # the vessel's fisheries form a ring, which any other one points into
        ("mate", "i4"),  # so do the vessels that share a quota
        ("transit", "i4"),
        ("rate_t", "f4", 12),  # on its first road
        ("since", "i2", 367),  # [day] the run of open days that it lies in; empty on a closed day
        ("until", "i2", 367),
    ],
    align=True,
)
RATE = np.dtype([("rate_t", "f8"), ("open", "u4")], align=True)
CELL = np.dtype(
    [
        ("fishery", "i4"),
        ("crowds", "i4"),
        ("members", "i4", 2),  # now and after the move
        ("listed", "i4"),
        ("most_traffic", "i4"),
        ("traffic", "u4", 64),  # the days with n or more vessels of other companies
    ],
    align=True,
)
MEMBER = np.dtype([("vessel", "i4"), ("days", "u4"), ("haul_t", "f8")], align=True)
QUOTA = np.dtype(
    [
        ("cap_t", "f8"),
        ("floor_t", "f8"),
        ("keep_t", "f8"),
        ("price", "f8"),
        ("fishery", "i4"),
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
"""A fishery's haul over its caps and the cap that owners would give up, now and after the move."""
RUN = np.dtype(
    [
        ("random", "u8"),
        ("score", "f8", CHANGES + 1),
        ("change", "f8", CHANGES + 1),
        ("best", "f8", CHANGES + 1),
        ("weight", "f8", CHANGES + 1),  # what the search pays for each; for VALUE, only for its costs
        ("change_cost", "f8"),
        ("sailing", "i4"),
        ("more_sailing", "i4"),
        ("most_sailing", "i4"),
        ("flexible", "i4"),
        ("whole_months", "i4"),
        ("moved", "i4"),
        ("mover", "i4", MOST_MOVED),
        ("cells", "i4"),
        ("cell", "i4", MOST_MOVED * 2 * _MOST_STAYS),
        ("quotas", "i4"),
        ("month_start", "i4", 13),
        ("month_of", "i4", 367),
        ("capacity", "i4"),
        ("factor", "f8", 64),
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
    vessels: NDArray[Any]
    access: NDArray[Any]
    """[vessel, fishery] ACCESS."""
    transit: Ints
    passage: Ints
    """By vessel, as in its calendar."""
    labels: Ints
    """Room for ``fit`` to work in."""
    quotas: NDArray[Any]
    markets: NDArray[Any]
    """MARKET by fishery; empty where no quota can be transferred."""
    changed: Ints
    """The quotas that the move touches."""
    rates: NDArray[Any]
    """[vessel, cell] RATE."""
    cells: NDArray[Any]
    members: NDArray[Any]
    """[cell, now or after the move] MEMBER for each stay there. None are kept where vessels do not crowd."""


def _bits(problem: Problem, flags: Flags) -> Ints:
    """The last axis, days, as twelve integers."""
    bit = np.uint32(1) << (np.arange(problem.day_count) - problem.month_starts[problem.month_of]).astype(np.uint32)
    return np.add.reduceat(flags * bit, problem.month_starts[:-1], axis=-1, dtype=np.uint32)


def _vessels(problem: Problem) -> NDArray[Any]:
    vessels, days = np.zeros(problem.vessel_count, VESSEL), np.arange(problem.day_count + 1)
    for name in ("day_cap_t", "day_cost", "transit_cost"):
        vessels[name] = getattr(problem, name)
    vessels["pinned"], vessels["latest_home"], vessels["ready"] = _bits(problem, problem.pinned), -1, NEVER
    for own, calendar in zip(vessels, problem.calendars, strict=True):
        for name in ("first_day", "shortest", "afloat_until", "going_on", "still_to_stay"):
            own[name] = getattr(calendar, name)
        own["way_count"], own["ways"][: len(calendar.ways)] = len(calendar.ways), calendar.ways
        own["latest_home"][days], own["ready"][:, days] = calendar.latest_home, calendar.ready
        own["endurance"] = max((calendar.latest_home - days).max(), calendar.afloat_until - calendar.first_day)
        own["shore_days"], with_repair = (calendar.ready - days).min(axis=1)
        own["most_voyages"] = calendar.ways[:, MOST].max(initial=0)
        own["repair_days"] = with_repair - own["shore_days"]
    return vessels


def _access(problem: Problem, endurance: Ints) -> NDArray[Any]:
    access = np.zeros((problem.vessel_count, problem.fishery_count), ACCESS)
    access["quota"], access["limit"] = problem.quota_of, problem.limit_days
    access["first_road"] = [min(roads, default=0) for roads in problem.roads_of]
    access["roads"] = [len(roads) for roads in problem.roads_of]
    access["transit"] = [calendar.transit[:-1] for calendar in problem.calendars]
    access["rate_t"] = np.minimum(problem.rate_t[:, access["first_road"][0]], problem.day_cap_t[:, None, None])
    access["since"] = access["until"] = np.arange(367)
    sharing: dict[int, list[int]] = {}
    for v, (fisheries, calendar) in enumerate(zip(problem.fisheries_of, problem.calendars, strict=True)):
        access["next_fishery"][v] = fisheries[0] if fisheries else -1
        for f, next_fishery in zip(fisheries, fisheries[1:] + fisheries[:1], strict=True):
            own, seasons = access[v, f], problem.open_spans(v, f)
            for start, end in seasons:
                own["since"][start:end], own["until"][start:end] = start, end
            transit = calendar.transit.min() if problem.flexible or calendar.afloat_until >= 0 else calendar.transit[f]
            own["first_start"], own["last_end"], own["next_fishery"] = seasons[0][0], seasons[-1][1], next_fishery
            own["longest"] = max(1, min(endurance[v] - (1 + (calendar.afloat_until < 0)) * transit, own["limit"]))
            sharing.setdefault(problem.quota_of[v, f], []).append(v)
    for quota, vessels in sharing.items():
        for v, mate in zip(vessels, vessels[1:] + vessels[:1], strict=True):
            access["mate"][v, problem.quota_of[v] == quota] = mate
    return access


def _cells(problem: Problem) -> NDArray[Any]:
    cells = np.zeros((problem.road_count, 12), CELL)
    cells["fishery"], cells["crowds"] = problem.road_fishery[:, None], problem.has_crowding[:, None]
    cells["most_traffic"] = np.maximum.reduceat(problem.traffic, problem.month_starts[:-1], axis=1)
    for count in range(1, problem.capacity + 1):
        cells["traffic"][..., count] = _bits(problem, problem.traffic >= count)
    return cells.ravel()


def write_year(problem: Problem, year: Any, row: Grid) -> None:
    """Its stints and roads. The kernel works out the rest."""
    stints = problem.stints(row)
    year["stints"], year["road"][:] = len(stints), AWAY
    for j, (fishery, start, end) in enumerate(stints):
        year["fishery"][j], year["edge"][2 * j : 2 * j + 2] = fishery, (start, end)
        year["road"][j, problem.month_of[start:end]] = row[start:end]


def can_search(problem: Problem, grid: Grid) -> bool:
    return all(len(problem.stints(row)) < MOST_STINTS for row in grid)


def empty_state(problem: Problem, seed: int) -> State:
    """With every vessel at home, and nothing hauled."""
    run = np.zeros(1, RUN)
    run["random"] = np.random.SeedSequence(seed).generate_state(1, np.uint64)
    run["month_start"] = problem.month_starts
    run["month_of"] = np.pad(problem.month_of, (0, 367 - problem.day_count), mode="edge")
    run["capacity"], run["factor"][0, : problem.capacity + 1] = problem.capacity, problem.factors
    run["most_sailing"], run["flexible"], run["whole_months"] = (
        problem.most_vessels,
        problem.flexible,
        problem.whole_months,
    )
    run["change_cost"] = problem.change_cost
    quotas = np.zeros(len(problem.quotas), QUOTA)
    for name in ("cap_t", "floor_t", "keep_t"):
        quotas[name] = getattr(problem.quotas, name)
    quotas["price"] = problem.quotas.best_price
    quotas["fishery"] = problem.quotas.fishery
    markets = np.zeros(problem.fishery_count, MARKET)
    markets["price"] = problem.quotas.fishery_price
    rates = np.zeros(problem.rate_t.shape, RATE)
    rates["rate_t"], rates["open"] = problem.rate_t, _bits(problem, problem.open)
    vessels = _vessels(problem)
    return State(
        run=run,
        years=np.zeros(problem.vessel_count + MOST_MOVED, YEAR),
        best=np.zeros(problem.vessel_count, YEAR),
        movable=np.array(problem.movable or [0], dtype=np.int64),
        vessels=vessels,
        access=_access(problem, vessels["endurance"]),
        transit=np.array([calendar.transit for calendar in problem.calendars]),
        passage=np.array([calendar.passage for calendar in problem.calendars]),
        labels=new_labels(MOST_STINTS),
        quotas=quotas,
        markets=markets[: problem.fishery_count * (Goal.TRANSFERS in problem.goals)],
        changed=np.zeros(len(quotas), np.int32),
        rates=rates.reshape(problem.vessel_count, -1),
        cells=_cells(problem),
        members=np.zeros(
            (problem.road_count * 12, 2, min(31 * problem.capacity, 16 * problem.vessel_count) + 1), MEMBER
        ),
    )


def fill(state: State, problem: Problem, grid: Grid) -> State:
    """Put a valid grid into the state, in place of what was there."""
    run, years, cells, load = state.run, state.years, state.cells, problem.vessels_on_road(grid)
    cells["members"] = 0
    for v, row in enumerate(grid):
        year, stays = years[v], []
        write_year(problem, year, row)
        for _fishery, start, end in problem.stints(row):
            for first, last in problem.cut_at_months(start, end):
                road, month = int(row[first]), int(problem.month_of[first])
                stays.append((12 * road + month, ((1 << last - first) - 1) << first - int(problem.month_starts[month])))
                if problem.has_crowding[road]:
                    haul_t, cell = problem.day_haul_t(v, road, month, load[road, first:last]).sum(), stays[-1][0]
                    state.members[cell, 0, cells["members"][cell, 0]] = v, stays[-1][1], haul_t
                    cells["members"][cell, 0] += 1
        year["stays"], year["cell"][: len(stays)], year["days"][: len(stays)] = (
            len(stays),
            *np.reshape(stays, (-1, 2)).T,
        )
        year["ground_days"], year["sea_days"] = (row != AWAY).sum(), problem.sea_days(v, row)
        year["changes"] = problem.stints_and_road_changes(row)
    state.best[:], state.vessels["changed"] = years[: problem.vessel_count], 0
    run["score"] = run["best"] = *problem.score(grid), -problem.stints_and_road_changes(grid)
    run["sailing"], state.quotas["hauled_t"] = (grid != AWAY).any(axis=1).sum(), problem.hauled_t(grid)
    if len(state.markets):
        state.markets["over_t"], state.markets["spare_t"] = (
            t[:, None] for t in problem.quotas.market(state.quotas["hauled_t"])
        )
    return state


def grid_of(problem: Problem, years: NDArray[Any]) -> Grid:
    own, grid = years[: problem.vessel_count], problem.empty_grid()
    vessel, stay = np.nonzero(np.arange(_MOST_STAYS) < own["stays"][:, None])
    cell = own["cell"][vessel, stay]
    which, day = np.nonzero(own["days"][vessel, stay][:, None] >> np.arange(31, dtype=np.uint32) & 1)
    grid[vessel[which], problem.month_starts[cell[which] % 12] + day] = cell[which] // 12
    return grid
