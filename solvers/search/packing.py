"""Packs a problem and a plan into the search's state, and reads the plan out again."""

from collections import defaultdict
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model.calendar.fit import new_labels
from ...model.calendar.tables import MOST_VOYAGES, NEVER
from ...model.problem import AWAY, Flags, Goal, Grid, Ints, Problem, sailing_vessels
from ...model.problem.quota_value import tier_value
from .state import (
    ACCESS,
    CURRENT,
    END,
    LAST_DAY,
    MARKET,
    MOST_MOVED,
    MOST_STAYS,
    MOST_STINTS,
    MOST_TIERS,
    NONE,
    QUOTA,
    RATE,
    ROAD_MONTH,
    RUN,
    START,
    STAY,
    VESSEL,
    YEAR,
    State,
)

_CALENDAR_NUMBERS = "first_day", "min_stint_days", "afloat_until", "ongoing_fishery", "still_to_stay"


def can_search(problem: Problem, grid: Grid) -> bool:
    """Say whether the state has room for every vessel's stints."""
    return all(len(problem.stints(row)) < MOST_STINTS for row in grid)


def empty_state(problem: Problem, seed: int) -> State:
    """Make a state in which every vessel is at home and nothing is hauled."""
    if len(problem.quotas.tiers) > MOST_TIERS:
        raise ValueError(f"The search has room for {MOST_TIERS} tiers of a quota's value. Raise MOST_TIERS.")
    vessels = _vessels(problem)
    most_stays_on_a_road_month = min(31 * problem.capacity, 16 * problem.vessel_count) + 1
    return State(
        run=_run(problem, seed),
        years=np.zeros(problem.vessel_count + MOST_MOVED, YEAR),
        best_years=np.zeros(problem.vessel_count, YEAR),
        movable=np.array(problem.movable or [0], dtype=np.int64),
        vessels=vessels,
        access=_access(problem, vessels["endurance_days"]),
        transit=np.array([calendar.transit for calendar in problem.calendars]),
        passage=np.array([calendar.passage for calendar in problem.calendars]),
        labels=new_labels(MOST_STINTS),
        quotas=_quotas(problem),
        markets=_markets(problem),
        touched_quotas=np.zeros(len(problem.quotas), np.int32),
        rates=_rates(problem),
        road_months=_road_months(problem),
        stays=np.zeros((problem.road_count * 12, 2, most_stays_on_a_road_month), STAY),
    )


def _day_bits(problem: Problem, flags: Flags) -> Ints:
    """Turn a last axis of days into one of twelve months' day bits."""
    day_of_month = np.arange(problem.day_count) - problem.month_starts[problem.month_of]
    bit = np.uint32(1) << day_of_month.astype(np.uint32)
    return np.add.reduceat(flags * bit, problem.month_starts[:-1], axis=-1, dtype=np.uint32)


def _run(problem: Problem, seed: int) -> NDArray[Any]:
    run = np.zeros(1, RUN)
    run["random_state"] = np.random.SeedSequence(seed).generate_state(1, np.uint64)
    run["month_start"] = problem.month_starts
    run["month_of"] = np.pad(problem.month_of, (0, LAST_DAY + 1 - problem.day_count), mode="edge")
    run["capacity"] = problem.capacity
    run["factor"][0, : problem.capacity + 1] = problem.factors
    run["most_sailing"] = problem.most_vessels
    run["flexible"] = problem.flexible
    run["whole_months"] = problem.whole_months
    run["road_change_cost"] = problem.change_cost
    tiers = problem.quotas.tiers
    run["season_count"] = problem.quotas.season_count
    run["tier_count"] = len(tiers)
    run["tier_goal"][0, : len(tiers)] = [tier.goal for tier in tiers]
    return run


def _vessels(problem: Problem) -> NDArray[Any]:
    vessels = np.zeros(problem.vessel_count, VESSEL)
    vessels["day_cap_t"] = problem.day_cap_t
    vessels["day_cost"] = problem.day_cost
    vessels["transit_cost"] = problem.transit_cost
    vessels["pinned_day_bits"] = _day_bits(problem, problem.pinned)
    vessels["latest_home"] = -1
    vessels["ready"] = NEVER
    days = np.arange(problem.day_count + 1)
    for record, calendar in zip(vessels, problem.calendars, strict=True):
        for name in _CALENDAR_NUMBERS:
            record[name] = getattr(calendar, name)
        record["way_count"] = len(calendar.ways)
        record["ways"][: len(calendar.ways)] = calendar.ways
        record["latest_home"][days] = calendar.latest_home
        record["ready"][:, days] = calendar.ready
        longest_new_voyage = (calendar.latest_home - days).max()
        record["endurance_days"] = max(longest_new_voyage, calendar.afloat_until - calendar.first_day)
        record["most_voyages"] = calendar.ways[:, MOST_VOYAGES].max(initial=0)
        shore_days, shore_days_with_repair = (calendar.ready - days).min(axis=1)
        record["shore_days"] = shore_days
        record["repair_days"] = shore_days_with_repair - shore_days
    return vessels


def _next_in_ring(members: list[int]) -> dict[int, int]:
    """Map each member to the one after it, and the last to the first."""
    return dict(zip(members, members[1:] + members[:1], strict=True))


def _most_ground_days(problem: Problem, vessel: int, fishery: int, endurance_days: int) -> int:
    """Give the days that one voyage leaves for fishing there, after its transit."""
    calendar = problem.calendars[vessel]
    if calendar.afloat_until >= 0:  # a voyage under way has only to come home
        return int(endurance_days - calendar.transit.min())
    if problem.flexible:
        return int(endurance_days - 2 * calendar.transit.min())
    return int(endurance_days - 2 * calendar.transit[fishery])


def _access(problem: Problem, endurance_days: Ints) -> NDArray[Any]:
    access = np.zeros((problem.vessel_count, problem.fishery_count), ACCESS)
    first_roads = [min(roads, default=0) for roads in problem.roads_of]
    access["quota"] = problem.quota_of
    access["limit_days"] = problem.limit_days
    access["first_road"] = first_roads
    access["road_count"] = [len(roads) for roads in problem.roads_of]
    access["transit_days"] = [calendar.transit[:-1] for calendar in problem.calendars]
    access["rate_t"] = np.minimum(problem.rate_t[:, first_roads], problem.day_cap_t[:, None, None])
    access["open_since"] = access["open_until"] = np.arange(LAST_DAY + 1)
    vessels_of_quota: dict[int, list[int]] = defaultdict(list)
    for vessel, fisheries in enumerate(problem.fisheries_of):
        access["next_fishery"][vessel] = fisheries[0] if fisheries else NONE
        for fishery, next_fishery in _next_in_ring(fisheries).items():
            record = access[vessel, fishery]
            record["next_fishery"] = next_fishery
            open_spans = problem.open_spans(vessel, fishery)
            for start, end in open_spans:
                record["open_since"][start:end] = start
                record["open_until"][start:end] = end
            record["first_start"] = min(start for start, _end in open_spans)
            record["last_end"] = max(end for _start, end in open_spans)
            ground_days = _most_ground_days(problem, vessel, fishery, endurance_days[vessel])
            record["longest_stint"] = max(1, min(ground_days, record["limit_days"]))
            vessels_of_quota[problem.quota_of[vessel, fishery]].append(vessel)
    for quota, vessels in vessels_of_quota.items():
        for vessel, mate in _next_in_ring(vessels).items():
            access["next_quota_mate"][vessel, problem.quota_of[vessel] == quota] = mate
    return access


def _quotas(problem: Problem) -> NDArray[Any]:
    quotas = np.zeros(len(problem.quotas), QUOTA)
    quotas["cap_t"] = problem.quotas.cap_t
    quotas["keep_t"] = problem.quotas.keep_t
    quotas["fishery"] = problem.quotas.fishery
    for place, tier in enumerate(problem.quotas.tiers):
        quotas["tier_limit_t"][:, place] = tier.limit_t
        quotas["tier_pay"][:, place, : problem.quotas.season_count] = tier.pay.T
    return quotas


def _markets(problem: Problem) -> NDArray[Any]:
    if Goal.TRANSFERS not in problem.goals:
        return np.zeros(0, MARKET)
    markets = np.zeros(problem.fishery_count, MARKET)
    markets["price"] = problem.quotas.fishery_price
    return markets


def _rates(problem: Problem) -> NDArray[Any]:
    rates = np.zeros(problem.rate_t.shape, RATE)
    rates["rate_t"] = problem.rate_t
    rates["open_day_bits"] = _day_bits(problem, problem.open)
    return rates.reshape(problem.vessel_count, -1)


def _road_months(problem: Problem) -> NDArray[Any]:
    road_months = np.zeros((problem.road_count, 12), ROAD_MONTH)
    road_months["fishery"] = problem.road_fishery[:, None]
    road_months["season"] = problem.quotas.season_of
    road_months["has_crowding"] = problem.has_crowding[:, None]
    road_months["most_traffic"] = np.maximum.reduceat(problem.traffic, problem.month_starts[:-1], axis=1)
    for count in range(1, problem.capacity + 1):
        road_months["traffic_day_bits"][..., count] = _day_bits(problem, problem.traffic >= count)
    return road_months.ravel()


def put_plan(state: State, problem: Problem, grid: Grid) -> None:
    """Put a valid grid into the state as its current and its best plan, in place of what was there."""
    state.road_months["stay_count"] = 0
    vessels_on_road = problem.vessels_on_road(grid)
    for vessel, row in enumerate(grid):
        _put_stints(state.years[vessel], problem, vessel, row)
        _put_stays(state, problem, vessel, row, vessels_on_road)
    state.best_years[:] = state.years[: problem.vessel_count]
    state.vessels["moved_since_best"] = 0
    state.run["score"] = state.run["best_score"] = (*problem.score(grid), -problem.stints_and_road_changes(grid))
    state.run["sailing"] = sailing_vessels(grid).sum()
    _put_hauls(state, problem, grid)


def _put_hauls(state: State, problem: Problem, grid: Grid) -> None:
    quotas = problem.quotas
    hauls_t = quotas.by_season(problem.monthly_hauls_t(grid))
    hauled_t = hauls_t.sum(axis=0)
    state.quotas["hauls_t"][:, CURRENT, : quotas.season_count] = hauls_t.T
    state.quotas["hauled_t"][:, CURRENT] = hauled_t
    for place, tier in enumerate(quotas.tiers):
        state.quotas["tier_value"][:, CURRENT, place] = tier_value(hauls_t, tier.limit_t, tier.pay, quotas.season_count)
    if len(state.markets):
        market = quotas.market(hauled_t)
        state.markets["wanted_t"] = market.wanted_t[:, None]
        state.markets["offered_t"] = market.offered_t[:, None]


def _put_stints(year: Any, problem: Problem, vessel: int, row: Grid) -> None:
    stints = problem.stints(row)
    year["stint_count"] = len(stints)
    year["road"][:] = NONE
    for stint, (fishery, start, end) in enumerate(stints):
        year["fishery"][stint] = fishery
        year["edge_day"][2 * stint + START] = start
        year["edge_day"][2 * stint + END] = end
        year["road"][stint, problem.month_of[start:end]] = row[start:end]
    year["ground_days"] = (row != AWAY).sum()
    year["sea_days"] = problem.sea_days(vessel, row)
    year["orders"] = problem.stints_and_road_changes(row)


def _put_stays(state: State, problem: Problem, vessel: int, row: Grid, vessels_on_road: Ints) -> None:
    """List the vessel's stays in its year and, where vessels crowd, on their road-months."""
    year = state.years[vessel]
    stays_on_road = state.road_months["stay_count"][:, CURRENT]
    spans = [span for stint in problem.stints(row) for span in problem.cut_at_months(stint.start, stint.end)]
    year["stay_count"] = len(spans)
    for stay, (start, end) in enumerate(spans):
        road = int(row[start])
        month = int(problem.month_of[start])
        road_month = 12 * road + month
        first_of_month = int(problem.month_starts[month])
        day_bits = (1 << (end - first_of_month)) - (1 << (start - first_of_month))
        year["stay_road_month"][stay] = road_month
        year["stay_day_bits"][stay] = day_bits
        if problem.has_crowding[road]:
            haul_t = problem.day_haul_t(vessel, road, month, vessels_on_road[road, start:end]).sum()
            state.stays[road_month, CURRENT, stays_on_road[road_month]] = (vessel, day_bits, haul_t)
            stays_on_road[road_month] += 1


def grid_of(problem: Problem, years: NDArray[Any]) -> Grid:
    """Read a plan out of a state's ``years`` or ``best_years``."""
    years = years[: problem.vessel_count]
    vessel, stay = np.nonzero(np.arange(MOST_STAYS) < years["stay_count"][:, None])
    road, month = np.divmod(years["stay_road_month"][vessel, stay], 12)
    day_bits = years["stay_day_bits"][vessel, stay]
    is_there = (day_bits[:, None] >> np.arange(31, dtype=np.uint32)) & 1
    stay_of_day, day_of_month = np.nonzero(is_there)
    grid = problem.empty_grid()
    grid[vessel[stay_of_day], problem.month_starts[month[stay_of_day]] + day_of_month] = road[stay_of_day]
    return grid
