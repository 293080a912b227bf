"""The parts of the pipeline, each against the replay."""

import math

import highspy
import numpy as np
import pytest
from enumeration import one_stint_years
from samples import BEST_KNOWN, CASES, odd_case, plain_case, squid, stored

from trawlplan.data import read_plan
from trawlplan.model import Options, Plan, UsageError, replay
from trawlplan.model.milp.parts import Formulation
from trawlplan.model.milp.roads import RoadModel
from trawlplan.model.milp.season import SeasonModel
from trawlplan.model.problem import Goal
from trawlplan.solvers import solve
from trawlplan.solvers.dp.vessel_by_vessel import paper_dp, paper_limits
from trawlplan.solvers.encoding import Encoding
from trawlplan.solvers.milp.adapter import Solver, is_available
from trawlplan.solvers.milp.export import exported_model
from trawlplan.solvers.milp.roads import choose_roads, polish, solve_whole, whole_model
from trawlplan.solvers.milp.season import plan_season
from trawlplan.solvers.runtime.budget import Effort
from trawlplan.solvers.runtime.workers import Task, hired
from trawlplan.solvers.search.state import grid_of, new_state
from trawlplan.solvers.years.best import Sweep

PLENTY = Effort(60, counted=True)


def go_on(_news):
    return True


def dp_of(case):
    encoding = Encoding(case)
    return encoding, encoding.problem, paper_dp(encoding.problem, paper_limits(encoding), encoding.problem.empty_grid())


def wandered(problem, grid, seed):
    from trawlplan.solvers.search.loop import try_moves

    state = new_state(problem, grid, seed)
    state.quotas["far"] = 1.0
    try_moves(state, 30_000, 200.0)
    return state, grid_of(problem, state.years)


@pytest.mark.usefixtures("compiled_search")
@pytest.mark.parametrize("seed", range(60))
def test_a_hot_search_stays_within_the_rules_and_counts_as_the_replay_does(seed):
    case = odd_case(seed, vessels=7, months=3 + seed % 10, roads=1 + seed % 3, zones=1 + seed % 3)
    encoding, problem, start = dp_of(case)
    state, grid = wandered(problem, start, seed)
    replayed = replay(case, encoding.plan(grid))
    assert (grid != start).any()
    assert replayed.valid, [str(violation) for violation in replayed.violations]
    assert state.run["score"][0] == pytest.approx((0, replayed.catch_t, 0, -replayed.ground_days), abs=1e-6)


@pytest.mark.usefixtures("compiled_search")
@pytest.mark.parametrize("seed", range(12))
def test_the_season_model_allows_every_valid_plan_at_no_less_than_its_catch(seed):
    _encoding, problem, start = dp_of(odd_case(seed, vessels=5, months=6 + seed % 7, roads=2, zones=1 + seed % 2))
    _state, grid = wandered(problem, start, seed)
    season = SeasonModel(problem)
    for v in range(problem.vessels):
        season.add_dates(v)
        for (zone, month), days in season.days[v].items():
            days.fix(int(np.isin(grid[v, problem.days_of(month)], problem.roads_of[zone]).sum()))
    season.maximise(season.goals[Goal.VALUE])
    assert Solver(season).solve(PLENTY, 1e-6).bound >= problem.score(grid)[Goal.VALUE] - 1e-6


@pytest.mark.parametrize("seed", range(6))
def test_the_sweep_finds_the_best_year_for_any_gains(seed):
    case = odd_case(seed, vessels=1, months=1, roads=3, min_stint_days=16)
    encoding = Encoding(case)
    gain = np.random.default_rng(seed).normal(size=(3, case.year_days))
    rows = [encoding.grid(Plan(tuple(y)))[0] for y in one_stint_years(case, "V0") if replay(case, Plan(tuple(y))).valid]
    gains = [gain[row[row >= 0], row >= 0].sum() for row in (*rows, Sweep(encoding.problem, 0, gain).best_row())]
    assert gains[-1] == pytest.approx(max(gains[:-1]))


def test_the_road_model_values_a_given_plan_as_the_replay_does():
    encoding = Encoding(stored("basin-60"))
    model = RoadModel(encoding.problem, encoding.grid(read_plan(CASES / "basin-60.plan.json", encoding.case)), {})
    model.maximise(model.goals[Goal.VALUE])
    assert Solver(model).solve(PLENTY, 1e-6).bound == pytest.approx(BEST_KNOWN["basin-60"][0], abs=0.01)


def test_highs_alone_makes_a_plan_and_polishes_it():
    encoding, problem, _dp = dp_of(stored("uneven-12"))
    planned = plan_season(problem, "highs", True, Effort(1, counted=True), report=go_on).grid
    polished = polish(problem, Goal.VALUE, planned, 0, "highs", Effort(0.3, counted=True), report=go_on).grid
    first, second = (replay(encoding.case, encoding.plan(grid)) for grid in (planned, polished))
    assert (first.valid, second.valid) == (True, True)
    assert second.catch_t > first.catch_t > 0.97 * BEST_KNOWN["uneven-12"][0]


def test_the_road_model_spreads_a_crowd_over_the_roads():
    encoding = Encoding(plain_case("ABCDE"))
    crowded = encoding.grid(Plan(tuple(squid(vessel, "06-01", "06-30") for vessel in "ABCDE")))
    spread = choose_roads(encoding.problem, crowded, "highs", PLENTY, go_on)
    assert replay(encoding.case, encoding.plan(spread)).catch_t == pytest.approx(300 * (2.5 + 3))


def test_a_solve_that_is_called_off_has_passed_on_its_plans():
    _encoding, problem, dp = dp_of(stored("one-road-5"))
    heard = []

    def stop(news):
        heard.append(news)
        return False

    solve_whole(problem, Goal.VALUE, dp, "highs", Effort(600), report=stop)
    assert max(problem.score(news.grid) for news in heard if news)[Goal.VALUE] >= problem.score(dp)[Goal.VALUE] - 1e-6


def test_a_time_limit_without_a_solution_proves_nothing_false():
    model = whole_model(Encoding(stored("one-road-5")).problem)
    model.maximise(model.goals[Goal.VALUE])
    assert Solver(model).solve(Effort(0.0), 1e-6).bound >= 7047


def test_a_model_without_variables_or_without_solutions():
    model = Formulation(Encoding(stored("paper-example")).problem, "bare")
    model.maximise(7)
    assert Solver(model).solve(PLENTY, 0) == (True, 7)
    model.require("impossible", 0, False)
    assert Solver(model).solve(PLENTY, 0) == (False, -math.inf)


def test_a_worker_that_fails_or_dies_is_replaced():
    with hired(1) as pool:
        tasks = [pool.submit(Task(step)) for step in ("milp.season.missing", "runtime.workers.os", "milp.season.load")]
        while not tasks[-1].done:
            pool.listen(1)
        assert len(pool.failures) == 2
        pool._workers[0].process.kill()
        tasks = [pool.submit(Task("milp.season.load")) for _ in range(2)]
        while not tasks[-1].done:
            pool.listen(1)
        assert pool.failures[2:] == ["The worker process ended unexpectedly."]


@pytest.mark.parametrize("suffix", [".mps", ".lp"])
def test_the_exported_model_solves_to_the_known_optimum(suffix, tmp_path):
    path = tmp_path / f"model{suffix}"
    path.write_bytes(exported_model(stored("one-road-5"), suffix, Options(whole_months=True)))
    highs = highspy.Highs()
    highs.setOptionValue("threads", 1)
    highs.readModel(str(path))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(6936.77, abs=0.01)


@pytest.mark.parametrize("name", ["cbc", "scip_direct"])
def test_another_solver_proves_the_same_optimum(name):
    if not is_available(name):
        pytest.skip(f"{name} is not installed")
    result = solve(stored("one-road-5"), Options(whole_months=True, solver=name, time_limit_s=120))
    assert (round(result.catch_t, 2), result.ground_days, result.best_on_whole_months) == (6936.77, 308, True)


def test_a_missing_solver_is_named():
    with pytest.raises(UsageError, match="cannot find the solver “nonesuch”"):
        solve(stored("paper-example"), Options(solver="nonesuch"))
