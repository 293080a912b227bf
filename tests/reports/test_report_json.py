import json
import math
import subprocess
import sys
from dataclasses import replace
from datetime import date
from importlib.metadata import version

import pytest
from report_samples import SAMPLES, basin, paper, stay

from trawlplan.data import read_plan
from trawlplan.model import Options, Plan, replay
from trawlplan.reports import write_html, write_json, write_workbook
from trawlplan.reports.json_report import plan_json, write_check_json


def loaded(path):
    return json.loads(path.read_text(encoding="utf-8"))


@pytest.mark.parametrize("sample", SAMPLES)
def test_the_plan_reads_back_and_its_quotas_add_up(sample, tmp_path):
    case, result = sample()
    path = write_json(case, result, tmp_path / "plan.json")
    assert read_plan(path, case) == result.plan
    content = loaded(path)
    assert content["catch_t"] == pytest.approx(result.catch_t, abs=1e-6)
    assert sum(quota["catch_t"] for quota in content["quotas"]) == pytest.approx(content["catch_t"], abs=1e-3)


def test_it_holds_the_outcome_and_how_it_was_made():
    content = plan_json(*paper())
    expected = {"format": 3, "method": "milp", "status": "optimal", "catch_t": 1120.89264, "ground_days": 28}
    assert content.items() >= {**expected, "bound_days": 28, "gap": 0, "version": version("trawlplan")}.items()
    assert content["options"]["seed"] == 7
    assert content["baseline"].items() >= {"method": "dp", "ground_days": 60}.items()
    squid = {"vessel": "Vessel 01", "activity": "squid", "start": "2025-07-01", "end": "2025-07-28"}
    assert {**squid, "zone": "North Kuril", "road": "1", "species": None} in content["schedule"]


def test_the_dp_has_no_bound():
    case, result = paper()
    content = plan_json(case, result.baseline)
    assert [content[key] for key in ("bound_t", "gap", "baseline", "worth")] == [None] * 4


def test_explanations_keep_their_codes():
    content = plan_json(*basin())
    assert set(content["shortfalls"][0]["causes_t"]) == {"crowding", "vessel_days", "repair"}
    assert content["worth"]["source"] == "lp_estimate"
    assert content["worth"]["vessel_day"][1] == {
        "vessel": "Vessel 02",
        "zone": "North Kuril",
        "species": None,
        "catch_t": 4.5,
    }


@pytest.mark.parametrize("above_t", [-1e-5, 0, 1e-9, 3e-7, 0.1234564])
def test_rounding_never_lowers_the_bound(above_t):
    case, result = basin()
    content = plan_json(case, replace(result, bound_t=result.catch_t + above_t))
    assert content["bound_t"] >= max(content["catch_t"], result.catch_t + above_t)


def test_an_endless_time_limit_is_still_json(tmp_path):
    case, result = paper()
    path = write_json(case, replace(result, options=Options(time_limit_s=math.inf)), tmp_path / "plan.json")
    assert loaded(path)["options"]["time_limit_s"] is None


def test_the_language_changes_nothing_and_names_stay_readable(tmp_path):
    case, result = paper()
    case = replace(case, name="Курилы")
    english, russian = (write_json(case, result, tmp_path / f"{code}.json", language=code) for code in ("en", "ru"))
    assert english.read_bytes() == russian.read_bytes()
    assert "Курилы".encode() in russian.read_bytes()


@pytest.mark.parametrize("write", [write_json, write_html, write_workbook])
def test_a_file_name_in_a_foreign_code_page_does_not_lose_the_plan(write, tmp_path):
    case, result = paper()
    assert write(replace(case, name="caf\udce9\x07"), result, tmp_path / "plan").stat().st_size > 1000


def test_a_check_names_each_broken_rule(tmp_path):
    case = paper()[0]
    plan = Plan((replace(stay("Vessel 01", "North Kuril", "1", date(2025, 7, 1), 3), row=5),))
    content = loaded(write_check_json(case, plan, replay(case, plan), tmp_path / "check.json"))
    assert (content["format"], content["valid"], content["ground_days"]) == (3, False, 3)
    assert content["catch_t"] == content["quotas"][0]["catch_t"] == pytest.approx(3 * 42.31 * 1.25 * 0.7667)
    (violation,) = content["violations"]
    assert violation.items() >= {"rule": "min_stint", "vessels": ["Vessel 01"], "rows": [5]}.items()
    assert "3 days" in violation["message"]


def test_the_terminal_tables_and_json_load_no_heavy_library():
    code = "import sys, trawlplan.reports, trawlplan.reports.tables; print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "trawlplan.reports.json_report" in modules
    assert not {"openpyxl", "jinja2", "pyomo", "numba", "trawlplan.solvers", "trawlplan.cli"} & set(modules)
