"""Plans written in format 1 must always open. Never rewrite these two files; add new ones for a new format."""

import json
from pathlib import Path

import pytest

from trawlplan.data import read_case, read_plan
from trawlplan.model import Options, Result, Status, replay
from trawlplan.reports.json_report import plan_json

WORKBOOK = Path(__file__).parent / "format-1-plan.xlsx"
JSON = WORKBOOK.with_suffix(".json")


@pytest.fixture(scope="module")
def saved():
    return json.loads(JSON.read_text(encoding="utf-8"))


@pytest.mark.parametrize("path", [WORKBOOK, JSON], ids=["workbook", "json"])
def test_a_saved_plan_opens_whole_and_gives_its_catch(saved, path):
    case = read_case(WORKBOOK)
    plan = read_plan(path, case)
    assert (case.note, case.language) == (saved["note"], "ru")
    assert [
        [entry.vessel, entry.activity, str(entry.start), str(entry.end), entry.zone, entry.road]
        for entry in plan.entries
    ] == [list(row.values()) for row in saved["schedule"]]
    assert set(plan.by_vessel()) == set(case.vessels)
    replayed = replay(case, plan)
    assert replayed.valid
    assert replayed.ground_days == saved["ground_days"]
    assert [use.catch_t for use in replayed.quotas] == pytest.approx([quota["catch_t"] for quota in saved["quotas"]])


def test_the_json_has_lost_no_key(saved):
    case = read_case(WORKBOOK)
    plan = read_plan(JSON, case)
    today = plan_json(
        case, Result(plan=plan, replay=replay(case, plan), status=Status.GAP, options=Options(), seconds=1)
    )
    assert set(today) >= set(saved)
    assert set(today["options"]) >= set(saved["options"])
    for key in ("quotas", "schedule"):
        assert set(today[key][0]) >= set(saved[key][0])
