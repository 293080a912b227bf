"""Exported models, read and solved by three solvers."""

import re
import shutil
import subprocess
from dataclasses import replace

import highspy
import pytest
from samples import plain_case, stored

from trawlplan.model import Objective, Options
from trawlplan.solvers import solve
from trawlplan.solvers.solve import exported_model

AWKWARD_NAMES = ["STR 1", "STR-1", "СТР 1", "a very long name that goes on and on " * 5]


def by_highs(path):
    highspy.Highs.resetThreadScheduler(True)
    highs = highspy.Highs()
    for option, value in {"threads": 1, "mip_rel_gap": 0.0, "output_flag": False}.items():
        highs.setOptionValue(option, value)
    highs.readModel(str(path))
    highs.run()
    return highs.getObjectiveValue()


def solution_from(program, path, *arguments):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    solution = path.with_suffix(".txt")
    ran = subprocess.run([program, *arguments, solution], capture_output=True, text=True, check=True)
    assert "invalid" not in ran.stdout.lower()
    return solution.read_text()


def by_cbc(path):
    return float(re.match(r"Optimal - objective value (\S+)", solution_from("cbc", path, path, "solve", "solu"))[1])


def by_glpk(path):
    text = solution_from("glpsol", path, "--lp" if path.suffix == ".lp" else "--freemps", path, "-o")
    assert "INTEGER OPTIMAL" in text
    return float(re.search(r"Objective: +\S+ = (\S+)", text)[1])


def priced_case(vessels, rates_t):
    case = plain_case(vessels, quotas_t={("E", "North"): 1500.0}, factors=(1.25, 1.0, 0.7))
    return replace(
        case,
        zones={"North": replace(case.zones["North"], price=125_000.0)},
        types={"T": replace(case.types["T"], ground_day_cost=9e5, transit_day_cost=7e5)},
        rates_t={("North", "T"): rates_t},
    )


@pytest.mark.parametrize("solver", [by_highs, by_cbc, by_glpk])
@pytest.mark.parametrize(("suffix", "sign"), [(".lp", 1), (".mps", -1)])
@pytest.mark.parametrize("objective", Objective)
def test_the_monthly_milp_solves_to_the_products_own_figure(solver, suffix, sign, objective, tmp_path):
    case = priced_case(AWKWARD_NAMES, (0,) * 6 + (12.5, 10.0) + (0,) * 4)
    options = Options(whole_months=True, objective=objective, time_limit_s=120)
    path = tmp_path / f"model{suffix}"
    path.write_bytes(exported_model(case, suffix, options).content)
    assert sign * solver(path) == pytest.approx(solve(case, options).value, rel=1e-7)


@pytest.mark.slow
@pytest.mark.parametrize("solver", [by_highs, by_cbc])
@pytest.mark.parametrize(("suffix", "sign"), [(".lp", 1), (".mps", -1)])
def test_the_road_model_is_in_money_too(solver, suffix, sign, tmp_path):
    case = priced_case("A", (0,) * 6 + (12.5,) + (0,) * 5)
    path = tmp_path / f"model{suffix}"
    path.write_bytes(exported_model(case, suffix, Options(objective=Objective.PROFIT)).content)
    assert sign * solver(path) == pytest.approx(31 * (12.5 * 125_000 - 9e5) - 8 * 7e5)


def test_the_known_optimum_of_a_stored_case(tmp_path):
    path = tmp_path / "model.lp"
    path.write_bytes(exported_model(stored("one-road-5"), ".lp", Options(whole_months=True)).content)
    assert by_highs(path) == pytest.approx(6936.77, abs=0.01)


@pytest.mark.parametrize("whole_months", [True, False])
def test_labels_are_short_unique_ascii_and_named_after_the_workbook(whole_months):
    case = priced_case(AWKWARD_NAMES, (0,) * 6 + (12.5,) + (0,) * 5)
    text = exported_model(case, ".lp", Options(whole_months=whole_months)).content.decode("ascii")
    assert set(re.findall(r"\bx\(([^,]+),North,2,7\)", text)) == {"STR_1", "STR_1~2", "STR_1~3", "a_very_long_name_t"}
    assert max(map(len, text.split())) <= 100
