"""Plans written in format 2 must always open. Never rewrite these two files; add new ones for a new format."""

import json
from pathlib import Path

import pytest

from trawlplan.data import read_case, read_plan
from trawlplan.model import Options, Result, Status, replay
from trawlplan.reports.json_report import plan_json

WORKBOOK = Path(__file__).parent / "format-2-plan.xlsx"
JSON = WORKBOOK.with_suffix(".json")


@pytest.mark.parametrize("path", [WORKBOOK, JSON], ids=["workbook", "json"])
def test_a_saved_plan_opens_whole_and_its_json_has_lost_nothing(path):
    saved, case = json.loads(JSON.read_text(encoding="utf-8")), read_case(WORKBOOK)
    plan = read_plan(path, case)
    replayed = replay(case, plan)
    assert replayed.valid
    today = plan_json(case, Result(plan=plan, replay=replayed, status=Status.GAP, options=Options(), seconds=1))
    assert set(today) >= set(saved)
    for key in ("catch_t", "ground_days", "sea_days", "waiting_days", "road_changes", "margin"):
        assert today[key] == pytest.approx(saved[key])
    for key in ("quotas", "schedule"):
        assert all(new.items() >= old.items() for new, old in zip(today[key], saved[key], strict=True))
