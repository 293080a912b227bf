"""A result says what really ran, ``milp-only`` is only MILPs, and the DP stands beside it on fair terms."""

import json
import os
import subprocess
import sys
from dataclasses import replace

import pytest
from samples import BEST_KNOWN, CASES, company_case, day, odd_case, plain_case, seeds, stored

from trawlplan.model import Method, Objective, Options, Pin, Stage
from trawlplan.model.problem import Goal
from trawlplan.reports.stages import failure_warnings, how_it_was_made
from trawlplan.solvers import solve
from trawlplan.solvers.encoding import Encoding
from trawlplan.solvers.milp.adapter import Solver, is_available
from trawlplan.solvers.milp.whole import whole_model
from trawlplan.solvers.runtime.budget import Effort

pytestmark = pytest.mark.usefixtures("compiled_search")

DP = Options(method=Method.DP)
WORK = Options(work_limit=0.5, time_limit_s=600)
MILP_ONLY = replace(WORK, method=Method.MILP_ONLY, work_limit=2)


def names(result):
    return [run.stage for run in result.stages]


def any_case(seed, vessels):
    if seed % 3:
        return company_case(seed, vessels, flexible=seed % 3 == 2)
    return odd_case(seed, vessels, months=4 + seed % 8, roads=2, zones=1 + seed % 2)


@pytest.mark.parametrize("seed", seeds(12, quick=1))
def test_milp_only_never_searches_and_its_stages_end_on_its_plan(seed):
    case = any_case(seed, vessels=3)
    result = solve(case, MILP_ONLY)
    assert not any("search" in stage for stage in names(result))
    assert names(result)[0] == (Stage.DP if case.flexible_voyages else Stage.MONTHLY_MILP)
    catches_t = [round(run.catch_t, 3) for run in result.stages]
    assert catches_t == sorted(catches_t)
    assert result.stages[-1].catch_t == result.catch_t
    assert result.best_baseline.catch_t - 1e-6 <= result.catch_t <= result.bound_t


@pytest.mark.slow
def test_milp_only_moves_the_monthly_plans_dates_or_stops_after_it():
    case = stored("one-road-5")
    on_months = solve(case, replace(MILP_ONLY, whole_months=True, work_limit=8))
    assert (round(on_months.catch_t, 2), on_months.best_on_whole_months) == (6936.77, True)
    assert Stage.ROAD_MILP not in names(on_months)
    to_the_day = solve(case, replace(MILP_ONLY, work_limit=6))
    monthly, _season_lp, road = to_the_day.stages[:3]
    assert (monthly.stage, road.stage, road.solver) == (Stage.MONTHLY_MILP, Stage.ROAD_MILP, "highs")
    assert 0.99 * 6936.77 < monthly.catch_t <= 6936.78 < road.catch_t


@pytest.mark.slow
def test_milp_only_comes_near_the_best_known_plan():
    result = solve(stored("kuril-24"), replace(MILP_ONLY, work_limit=4))
    assert result.catch_t > max(0.99 * BEST_KNOWN["kuril-24"][0], result.best_baseline.catch_t)


def test_pins_that_fit_no_whole_months_are_reported_and_still_planned():
    pin = Pin(vessel="A", zone="North", road="1", start=day("03-31"), end=day("06-01"))
    result = solve(plain_case("A", pins=(pin,)), MILP_ONLY)
    assert names(result)[0] == Stage.MONTHLY_MILP
    assert "pinned stays" in failure_warnings(result)[0]
    assert Stage.DP in names(result)


@pytest.mark.slow
def test_a_solver_is_named_only_where_it_got_a_model():
    if not is_available("scip_direct"):
        pytest.skip("SCIP is not installed")
    options = replace(WORK, solver="scip_direct")
    by_search = solve(stored("paper-example"), options)
    assert {run.stage: run.solver for run in by_search.stages if run.solver} == {Stage.SEASON_LP: "highs"}
    assert "No MILP was solved for this plan. The solver scip_direct was given no model" in how_it_was_made(by_search)
    by_milp = solve(stored("one-road-5"), replace(options, whole_months=True, work_limit=20))
    assert "the monthly MILP (scip_direct)" in how_it_was_made(by_milp)
    assert "no model" not in how_it_was_made(by_milp)


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="the stand-in is a shell script")
def test_a_solver_that_fails_is_reported_with_its_own_words(tmp_path):
    (tmp_path / "cbc").write_text(
        '#!/bin/sh\ncase "$*" in *-import*) echo "licence has expired" >&2; exit 1;; esac\necho "Version: 2.10.13"\n'
    )
    (tmp_path / "cbc").chmod(0o755)
    options = ["--whole-months", "--solver", "cbc", "--work-limit", "0.5", "--json", "plan.json"]
    ran = subprocess.run(
        [sys.executable, "-m", "trawlplan.cli", "solve", CASES / "one-road-5", *options],
        env=os.environ | {"PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}"},
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    stages = json.loads((tmp_path / "plan.json").read_text(encoding="utf-8"))["stages"]
    assert {stage["stage"]: stage["failure"] for stage in stages if "failure" in stage} == {
        "monthly_milp": "cbc: licence has expired"
    }
    assert ("licence has expired" in " ".join(ran.stderr.split()), "Traceback" in ran.stderr) == (True, False)


@pytest.mark.parametrize("seed", seeds(9, quick=1))
def test_the_second_baseline_is_the_dp_with_its_open_days_set_to_the_year(seed):
    case = any_case(seed, vessels=5)
    whole_year = {key: case.year_days if days is None else days for key, days in case.vessel_days.items()}
    unlimited = solve(replace(case, vessel_days=whole_year), replace(WORK, work_limit=0.1))
    result = solve(case, replace(WORK, work_limit=0.1))
    assert result.baseline.plan == solve(case, DP).plan
    assert result.baseline_same_limits.plan == unlimited.baseline.plan
    assert unlimited.baseline_same_limits is None
    assert result.catch_t >= max(result.baseline.catch_t, result.baseline_same_limits.catch_t) - 1e-6


@pytest.mark.slow
def test_both_baselines_of_a_companys_year():
    result = solve(stored("company-9"), replace(WORK, work_limit=0.1))
    assert (round(result.baseline.catch_t), round(result.baseline_same_limits.catch_t)) == (38_342, 41_776)
    assert result.best_baseline is result.baseline_same_limits


@pytest.mark.parametrize("vessel_days", [{("Vessel 01", "North Kuril"): 60}, None])
def test_the_first_stage_has_the_papers_days(vessel_days):
    (days,) = solve(replace(stored("paper-example"), vessel_days=vessel_days), DP).first_stage
    assert (days.ground_days, days.fishing_days, days.lost_days) == (60, 46, 14)
    assert days.is_given == (vessel_days is not None)


@pytest.mark.parametrize("seed", seeds(12, quick=1))
def test_the_default_methods_plan_is_a_solution_of_the_road_model_with_the_same_objective(seed):
    case = any_case(seed, vessels=2)
    case = replace(
        case,
        zones={name: replace(zone, price=90.0) for name, zone in case.zones.items()},
        other_fisheries=tuple(replace(fishery, price=60.0) for fishery in case.other_fisheries),
        types={name: replace(kind, ground_day_cost=200.0, transit_day_cost=150.0) for name, kind in case.types.items()},
    )
    for_profit = seed % 2 == 1
    result = solve(case, replace(WORK, objective=Objective.PROFIT if for_profit else Objective.CATCH))
    encoding = Encoding(case, profit=for_profit)
    model = whole_model(encoding.problem)
    model.start_from(encoding.grid(result.plan))
    for family in ("starts", "ends", "takes_road", "takes_road_on_day"):
        for variable in model.family(family).values():
            variable.fix()
    model.maximise(encoding.unit * model.goals[Goal.VALUE])
    outcome = Solver(model).solve(Effort(120), 1e-6)
    assert outcome.has_solution
    assert outcome.bound == pytest.approx(result.value, rel=1e-6)
