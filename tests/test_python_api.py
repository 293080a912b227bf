"""The product from Python, with DataFrames."""

import re
import subprocess
import sys
from dataclasses import replace
from datetime import date
from pathlib import Path

import pandas as pd
import pytest
from samples import CASES, stored

from trawlplan import data, reports, studies
from trawlplan.model import Change, ChangeKind, Method, Options
from trawlplan.solvers import solve

ROOT = Path(__file__).parent.parent
DP = Options(method=Method.DP)


@pytest.mark.slow
@pytest.mark.usefixtures("compiled_search")
def test_the_page_of_the_docs_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for code in re.findall(
        r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(encoding="utf-8"), re.DOTALL
    ):
        exec(code, names)
    assert names["by_month"].sum().sum() == pytest.approx(names["result"].catch_t) == 0.98 * 2700
    assert (tmp_path / "plan.xlsx").exists()
    for result in (names["constrained"], names["on_whole_months"]):
        assert result.catch_t > 2000
        assert {day.vessels_on_road for day in result.replay.days} == {1}
        assert ("Alpha", 7) not in {(day.vessel, day.day.month) for day in result.replay.days}


@pytest.mark.parametrize("path", [CASES / "kuril-8", CASES / "company", ROOT / "tests/data/files/format-2-ru.xlsx"])
def test_a_case_comes_back_from_its_frames(path):
    case = data.read_case(path)
    frames = data.to_frames(case)
    assert data.from_frames(frames) == case
    assert data.from_frames({name: frame.convert_dtypes() for name, frame in frames.items()}).quotas_t == case.quotas_t
    assert frames["Quotas"].tonnes.sum() == pytest.approx(sum(case.quotas_t.values()))


def test_an_index_and_a_pivot_table_are_read():
    frames = data.to_frames(case := stored("basin-60"))
    frames["Vessels"] = frames["Vessels"].set_index("vessel")
    frames["Quotas"] = frames["Quotas"].pivot_table(values="tonnes", index="enterprise", columns="zone")
    assert data.from_frames(frames) == case


def test_faults_name_the_table_the_row_and_the_column():
    frames = data.to_frames(stored("kuril-8"))
    frames["Vessels"].index += 100
    frames["Vessels"].loc[102, "type"] = "SRMT"
    frames["Roads"].loc[2, "road"] = "1"
    frames["Quotas"] = frames["Quotas"].drop(columns="zone")
    frames["Crowding"] = [1, 2]
    with pytest.raises(data.InputError) as caught:
        data.from_frames(frames)
    assert [str(fault)[:52] for fault in caught.value.faults] == [
        "Roads, row 2, column “zone”, “North Kuril / 1”: Row ",
        "Crowding: This is not a DataFrame. Give a DataFrame ",
        "Vessels, row 102, column “type”, “SRMT”: The sheet “",
        "Quotas: The column “zone” is missing. Add it, or cor",
    ]
    assert "Row 2 repeats row 0" in str(caught.value)


def test_what_is_assumed_is_a_warning():
    frames = data.to_frames(stored("kuril-8"))
    frames["Vessels"]["captain"] = "x"
    with pytest.warns(data.InputWarning, match="Vessels, column “captain”"):
        data.from_frames(frames)


def test_every_table_of_a_plan_adds_up_to_its_catch():
    result = solve(case := stored("company-3"), DP)
    frames = reports.frames(case, result)
    sums = {name: frame.catch_t.sum() for name, frame in frames.items() if name != "Reasons"}
    assert sums == pytest.approx(dict.fromkeys(sums, result.catch_t))
    assert frames["Reasons"].tonnes.sum() == pytest.approx(sum(own.missing_t for own in result.shortfalls))
    assert frames["Schedule"].groupby("vessel").days.sum().tolist() == [365] * 3
    assert pd.api.types.is_datetime64_any_dtype(frames["Schedule"].start)


def test_a_result_draws_itself_in_a_notebook_and_text_stays_text():
    case = stored("paper-example")
    shown = solve(replace(case, note="<script>"), DP)._repr_html_()
    assert all(words in shown for words in ("1,120.9", 'id="calendar"', "<svg", "&lt;script&gt;"))
    assert not re.search("<script|<body|^body|:root", shown, re.MULTILINE)


def test_every_study_is_called_and_reported_from_python(tmp_path):
    case = replace(stored("kuril-8"), changes=(Change(scenario="poor", kind=ChangeKind.RATES, factor=0.5),))
    plan = solve(case, DP).plan
    outcomes = {
        "Transfers": studies.transfers(case, DP),
        "Fleet": studies.fleet(case, DP),
        "Changes": studies.replan(case, plan, date(2025, 7, 1), DP),
        "Quotas": studies.risk(case, plan, draws=10),
        "Scenarios": studies.scenarios(case, DP),
        "Schedule": studies.check(case, plan).result(),
    }
    for name, outcome in outcomes.items():
        assert name in reports.frames(case, outcome)
        assert "North Kuril" in reports.write_json(case, outcome, tmp_path / "out.json").read_text()


def test_pandas_loads_only_when_it_is_used():
    code = "import sys; from trawlplan import data, reports, solvers, studies; print('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "False\n"
