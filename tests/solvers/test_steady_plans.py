"""No road change remains that a plain edit would save. The edits are made on the schedule, and the replay judges."""

from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pytest
from samples import company_case, odd_case, plain_case, seeds, squid, stored

from trawlplan.model import Method, Options, Plan, replay
from trawlplan.model.plan import joined, stints
from trawlplan.solvers import solve
from trawlplan.solvers.dp.vessel_by_vessel import paper_dp, paper_limits
from trawlplan.solvers.encoding import Encoding
from trawlplan.solvers.method.road_changes import without_needless_road_changes

pytestmark = pytest.mark.usefixtures("compiled_search")


def by_month(plan):
    for entry in plan.stints_only().entries:
        for month in range(entry.start.month, entry.end.month + 1):
            days = [day for day in entry.dates() if day.month == month]
            yield replace(entry, start=days[0], end=days[-1])


def edits(case, plan):
    stays = plan.stints_only().entries
    for year in plan.by_vessel().values():
        for one, other in (pair for stint in stints(year) for pair in pairwise(joined(stint.entries))):
            yield [replace(stay, road=one.road) if stay == other else stay for stay in stays]
            yield [replace(stay, road=other.road) if stay == one else stay for stay in stays]
    pieces = list(by_month(plan))
    for name, fishery in case.fisheries.items():
        for one, other in combinations(fishery.roads, 2):
            for months in (run for first in range(2, 13) for run in (range(first, 13), [first])):
                names = {one: other, other: one}
                swapped = (stay for stay in pieces if stay.fishery == name and stay.start.month in months)
                new = {stay: replace(stay, road=names.get(stay.road, stay.road)) for stay in swapped}
                yield [new.get(stay, stay) for stay in pieces]


def changes(entries):
    years = Plan(tuple(entries)).by_vessel().values()
    return sum(a.road != b.road for year in years for stint in stints(year) for a, b in pairwise(stint.entries))


def savings(case, plan):
    """The edits that keep the rules and save a change for less than it must gain."""
    now = replay(case, plan)
    for entries in edits(case, plan):
        if (saved := now.road_changes - changes(entries)) > 0:
            edited = replay(case, Plan(tuple(entries)))
            if edited.valid and edited.catch_t >= now.catch_t - saved * case.road_change_gain_t - 1e-6:
                yield entries


@pytest.mark.parametrize("seed", seeds(9))
def test_a_plan_with_its_roads_mixed_up_is_steadied(seed):
    case = company_case(seed, 4, flexible=seed % 2 > 0) if seed % 3 == 0 else odd_case(seed, 6, months=8, roads=3)
    case = replace(case, road_change_gain_t=30.0 * (seed % 4 == 1))
    encoding, chance = Encoding(case), np.random.default_rng(seed)
    problem = encoding.problem
    grid = paper_dp(problem, paper_limits(encoding), problem.empty_grid())
    for v, month in np.ndindex(problem.vessel_count, 12):
        trial, days = grid.copy(), problem.days_of(month)
        trial[v, days] = np.where(
            problem.fishery_of(grid[v, days]) == 0, chance.choice(problem.roads_of[0]), grid[v, days]
        )
        if problem.allows(v, trial[v]) and problem.vessels_on_road(trial).max() <= problem.capacity:
            grid = trial
    before, after = (replay(case, encoding.plan(each)) for each in (grid, without_needless_road_changes(problem, grid)))
    saved = before.road_changes - after.road_changes
    assert after.valid
    assert after.catch_t >= before.catch_t - saved * case.road_change_gain_t - 1e-3
    assert bool(saved) >= any(savings(case, encoding.plan(grid)))
    assert not any(savings(case, encoding.plan(without_needless_road_changes(problem, grid))))


@pytest.mark.parametrize("options", [Options(time_limit_s=0.01), Options(work_limit=0.3, time_limit_s=600)])
def test_a_solved_plan_is_steady_under_any_limit(options):
    case = stored("uneven-12")
    result = solve(case, options)
    assert any(savings(case, result.baseline.plan))
    assert not any(savings(case, result.plan))


def test_two_alike_roads_swap_names_where_neither_vessel_can_stay_alone():
    encoding = Encoding(plain_case(factors=(1.0,)))
    crossing = [squid("A", "06-01", "06-30"), squid("A", "07-01", "07-31", "2")]
    crossing += [squid("B", "06-01", "06-30", "2"), squid("B", "07-01", "07-31")]
    grid = encoding.grid(Plan(tuple(crossing)))
    assert [
        encoding.problem.road_changes(each) for each in (grid, without_needless_road_changes(encoding.problem, grid))
    ] == [2, 0]


@pytest.mark.parametrize("method", [Method.MILP, Method.DP_EXACT])
@pytest.mark.parametrize(("gain_t", "road_changes", "cost_t"), [(0, 1, None), (29, 1, 0), (31, 0, 30)])
def test_a_road_change_must_gain_what_the_setting_says(method, gain_t, road_changes, cost_t):
    # Road 1 is a tonne a ground day better in June, and road 2 two tonnes in July.
    def summer(june, july):
        return (0, 0, 0, 0, 0, june, july, 0, 0, 0, 0, 0)

    case = plain_case(
        "A",
        rates_t={("North", "T"): summer(11.25, 10.0)},
        road_rates_t={("North", "2", "T"): summer(10.0, 12.5)},
        factors=(1.0,),
        road_change_gain_t=gain_t,
    )
    result = solve(case, Options(method=method, work_limit=0.5, time_limit_s=600))
    assert (result.replay.road_changes, result.road_change_cost) == (road_changes, pytest.approx(cost_t))
    assert result.catch_t == pytest.approx(30 * 9 + 31 * 10 - (cost_t or 0))
    assert result.bound_t >= 30 * 9 + 31 * 10 - 1e-6
