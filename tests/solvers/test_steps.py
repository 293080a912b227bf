"""The steps of the default method, each against the replay."""

import math
from functools import partial

import numpy as np
import pytest
from pyomo.core import ConcreteModel
from samples import BEST_KNOWN, CASES, company_case, odd_case, plain_case, seeds, squid, stored

from trawlplan.data import read_plan
from trawlplan.model import Options, Plan, UsageError, replay
from trawlplan.model.milp.formulation import Formulation
from trawlplan.model.milp.freedom import freedom_near
from trawlplan.model.milp.roads import RoadModel
from trawlplan.model.plan import stints
from trawlplan.model.problem import Goal
from trawlplan.solvers import solve
from trawlplan.solvers.dp.vessel_by_vessel import paper_dp, paper_limits
from trawlplan.solvers.encoding import Encoding
from trawlplan.solvers.milp.adapter import Solver, is_available
from trawlplan.solvers.milp.columns import ColumnGeneration
from trawlplan.solvers.milp.loading import load
from trawlplan.solvers.milp.polishing import polish
from trawlplan.solvers.milp.roads import choose_roads
from trawlplan.solvers.milp.season import plan_season
from trawlplan.solvers.milp.whole import solve_whole, whole_model
from trawlplan.solvers.runtime.budget import Effort
from trawlplan.solvers.runtime.workers import Task, hired
from trawlplan.solvers.search.annealing import move_loop
from trawlplan.solvers.search.packing import empty_state, grid_of, put_plan
from trawlplan.solvers.years.best import Ceilings, YearFinder

PLENTY = Effort(60, counted=True)


def go_on(_news):
    return True


def dp_of(case):
    encoding = Encoding(case)
    return encoding, encoding.problem, paper_dp(encoding.problem, paper_limits(encoding), encoding.problem.empty_grid())


def wandered(problem, grid, seed, temperature=200.0):
    state = empty_state(problem, seed)
    put_plan(state, problem, grid)
    state.run["weight"][0, Goal.VALUE] = 1.0
    move_loop(flexible=problem.flexible)(state, 30_000, temperature)
    return state, grid_of(problem, state.years)


def any_case(seed, vessels):
    """In turn with the paper's rules, with a company's, and with flexible voyages too."""
    if seed % 3:
        return company_case(seed, vessels, flexible=seed % 3 == 2)
    return odd_case(seed, vessels, months=3 + seed % 10, roads=1 + seed // 3 % 3, zones=1 + seed % 4 // 2)


@pytest.mark.usefixtures("compiled_search")
@pytest.mark.parametrize("seed", seeds(120))
def test_a_hot_search_stays_within_the_rules_and_counts_as_the_replay_does(seed):
    encoding, problem, start = dp_of(case := any_case(seed, vessels=7))
    state, grid = wandered(problem, start, seed)
    replayed = replay(case, plan := encoding.plan(grid))
    assert (grid != start).any()
    assert replayed.valid, [str(violation) for violation in replayed.violations]
    days = replayed.sea_days if case.flexible_voyages else replayed.ground_days
    changes = replayed.road_changes + sum(len(stints(year)) for year in plan.by_vessel().values())
    assert state.run["score"][0] == pytest.approx((0, replayed.catch_t, 0, -days, -changes), abs=1e-6)
    assert state.run["best_score"][0, :-1] == pytest.approx(problem.score(grid_of(problem, state.best_years)), abs=1e-3)


@pytest.mark.usefixtures("compiled_search")
@pytest.mark.parametrize("seed", seeds(24))
def test_every_round_of_the_season_model_bounds_a_good_plan_and_the_last_meets_its_lp(seed):
    _encoding, problem, start = dp_of(any_case(seed, vessels=4))
    state, _grid = wandered(problem, start, seed, temperature=5.0)
    season = ColumnGeneration(problem, start)
    season.aim_at(Goal.VALUE, {})
    assert season.bound >= state.run["best_score"][0, Goal.VALUE] - 1e-4
    for value in season.rounds(lambda: True):
        assert season.bound >= max(value, state.run["best_score"][0, Goal.VALUE]) - 1e-4
    assert season.bound == pytest.approx(value, rel=5e-3)


@pytest.mark.usefixtures("compiled_search")
@pytest.mark.parametrize("seed", seeds(24))
def test_the_road_model_moves_dates_within_the_rules_and_counts_as_the_replay_does(seed):
    encoding, problem, start = dp_of(case := any_case(seed, vessels=2))
    _state, grid = wandered(problem, start, seed, temperature=30.0)
    everywhere = range(problem.fishery_count)
    model = RoadModel(problem, grid, {v: freedom_near(problem, grid[v], (1, 2), everywhere, range(12)) for v in (0, 1)})
    model.maximise(model.goals[Goal.VALUE] + model.goals[Goal.DAYS])
    model.start_from(grid)
    outcome = Solver(model).solve(PLENTY, 1e-6)
    replayed = replay(case, encoding.plan(model.grid()))
    assert replayed.valid, [str(violation) for violation in replayed.violations]
    days = replayed.sea_days if case.flexible_voyages else replayed.ground_days
    assert replayed.catch_t - days == pytest.approx(outcome.bound, abs=1e-3)
    assert outcome.bound >= sum(problem.score(grid)) - 1e-6


def test_a_road_change_that_gains_nothing_is_dropped():
    encoding = Encoding(plain_case("ABC"))
    stays = [squid("A", "06-01", "06-30"), squid("A", "07-01", "07-31", "2"), squid("B", "06-01", "07-31", "2")]
    needed = [squid("C", "06-01", "06-30"), squid("C", "07-01", "07-31")]
    grid = encoding.grid(Plan((*stays, *needed)))
    steady = choose_roads(encoding.problem, grid, "highs", PLENTY, report=go_on).grid
    before, after = (replay(encoding.case, encoding.plan(each)) for each in (grid, steady))
    assert (before.road_changes, after.road_changes, after.catch_t) == (1, 0, pytest.approx(before.catch_t))


def test_the_road_model_values_a_given_plan_as_the_replay_does():
    encoding = Encoding(stored("basin-60"))
    model = RoadModel(encoding.problem, encoding.grid(read_plan(CASES / "basin-60.plan.json", encoding.case)), {})
    model.maximise(model.goals[Goal.VALUE])
    assert Solver(model).solve(PLENTY, 1e-6).bound == pytest.approx(BEST_KNOWN["basin-60"][0], abs=0.01)


def test_highs_alone_makes_a_plan_and_polishes_it():
    encoding, problem, dp = dp_of(stored("uneven-12"))
    planned = plan_season(problem, dp, Effort(20, counted=True), report=go_on).grid
    polished = polish(problem, Goal.VALUE, planned, 0, "highs", Effort(0.3, counted=True), report=go_on).grid
    first, second = (replay(encoding.case, encoding.plan(grid)) for grid in (planned, polished))
    assert (first.valid, second.valid) == (True, True)
    assert second.catch_t > first.catch_t > 0.95 * BEST_KNOWN["uneven-12"][0]


def test_the_road_model_spreads_a_crowd_over_the_roads():
    encoding = Encoding(plain_case("ABCDE"))
    stays = [squid(vessel, "06-01", "06-30") for vessel in "ABCDE"] + [squid("A", "07-01", "07-10", "2")]
    spread = choose_roads(encoding.problem, encoding.grid(Plan(tuple(stays))), "highs", PLENTY, report=go_on).grid
    assert replay(encoding.case, encoding.plan(spread)).catch_t == pytest.approx(300 * (2.5 + 3) + 125)


@pytest.mark.slow
def test_a_solve_that_is_called_off_has_passed_on_its_plans():
    _encoding, problem, dp = dp_of(stored("one-road-5"))
    heard = []

    def stop(news):
        heard.append(news)
        return False

    solve_whole(problem, Goal.VALUE, dp, "highs", Effort(600), report=stop)
    plans = [news.grid for news in heard if news and news.grid is not None]
    assert max(map(problem.score, plans))[Goal.VALUE] >= problem.score(dp)[Goal.VALUE] - 1e-6


@pytest.mark.slow
def test_a_time_limit_without_a_solution_proves_nothing_false():
    model = whole_model(Encoding(stored("one-road-5")).problem)
    model.maximise(model.goals[Goal.VALUE])
    assert Solver(model).solve(Effort(0.0), 1e-6).bound >= 7047


def test_a_model_without_variables_or_without_solutions():
    model = Formulation(Encoding(stored("paper-example")).problem, ConcreteModel())
    model.maximise(7)
    assert Solver(model).solve(PLENTY, 0) == (True, 7)
    model.require("impossible", 0, False)
    assert Solver(model).solve(PLENTY, 0) == (False, -math.inf)


@pytest.mark.slow
def test_a_worker_that_fails_or_dies_is_replaced():
    with hired(1) as pool:
        tasks = [pool.submit(Task(step)) for step in (math.sqrt, partial(load, 1), load)]
        while not tasks[-1].done:
            pool.listen(1)
        assert len(pool.failures) == 2
        pool._workers[0].process.kill()
        tasks = [pool.submit(Task(load)) for _ in range(2)]
        while not tasks[-1].done:
            pool.listen(1)
        assert pool.failures[2:] == ["The worker process ended unexpectedly."]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["cbc", "scip_direct"])
def test_another_solver_proves_the_same_optimum(name):
    if not is_available(name):
        pytest.skip(f"{name} is not installed")
    result = solve(stored("one-road-5"), Options(whole_months=True, solver=name, time_limit_s=120))
    assert (round(result.catch_t, 2), result.ground_days, result.best_on_whole_months) == (6936.77, 308, True)


def test_a_missing_solver_is_named():
    with pytest.raises(UsageError, match="cannot find the solver “nonesuch”"):
        solve(stored("paper-example"), Options(solver="nonesuch"))


@pytest.mark.usefixtures("compiled_search")
@pytest.mark.parametrize("seed", seeds(9))
def test_the_compiled_best_path_gives_the_same_year_to_the_last_bit(seed):
    from trawlplan.solvers.years import compiled, path

    problem = Encoding(any_case(seed, vessels=1)).problem
    finder, chance = YearFinder(problem, 0), np.random.default_rng(seed)
    gain = chance.normal(1.0, size=problem.open.shape[1:])
    gain = np.where(problem.open[0], gain, -np.inf)[problem.open[0].any(axis=1)]
    capped = np.array(problem.fisheries_of[0][:1] if finder.counts_days else [], dtype=np.int64)
    ceilings = Ceilings(capped, np.full(len(capped), 10.0), np.full((len(capped), problem.day_count), 0.3))
    found = []
    for best_path in (path.best_path, compiled.best_path):
        arguments = finder.path_arguments(finder.calendar, gain, -0.2, problem.limit_days[0], 0.1, ceilings)
        found.append((best_path(*arguments), arguments[-1].tolist()))
    assert found[0] == found[1]
