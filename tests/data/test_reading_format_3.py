"""The objective, totals and bycatch on Actuals, and the record that a saved plan carries."""

import json
from datetime import date

import pytest
from openpyxl import load_workbook
from samples import plain_case, squid
from workbook_kit import company_sheets, write_xlsx

from trawlplan import reports, studies
from trawlplan.data import InputError, load_case, load_plan, read_case, write_case
from trawlplan.data.reading.log import read_log
from trawlplan.model import Method, Objective, Options, Plan

HEADER = ["date", "vessel", "zone", "species", "road", "tonnes", "until"]
SQUID = ["Алёна", "Северная", None, 1]


def load(tmp_path, *actuals, settings=(), header=HEADER):
    sheets = company_sheets()
    sheets["Settings"] += settings
    sheets["Actuals"] = [header, *actuals]
    return load_case(write_xlsx(tmp_path / "case.xlsx", sheets))


def only_fault(tmp_path, *actuals, **more):
    with pytest.raises(InputError) as refused:
        load(tmp_path, *actuals, **more)
    (fault,) = refused.value.faults
    return fault


@pytest.mark.parametrize(
    ("typed", "objective"), [("profit", "profit"), ("Маржа", "profit"), ("вылов", "catch"), (None, None)]
)
def test_the_objective_is_read_in_both_languages_and_written_back(tmp_path, typed, objective):
    case = load(tmp_path, settings=[["Цель расчёта", typed]]).case
    assert case.objective == objective == read_case(write_case(case, tmp_path / "again.xlsx", "ru")).objective


def test_an_older_workbook_may_use_the_new_names_for_its_own_notes(tmp_path):
    own_row = ["objective", "Take the squid before the storms"]
    loaded = load(tmp_path, ["04.06.2025", *SQUID, 20, "dusk"], settings=[own_row])
    assert (loaded.case.objective, loaded.case.actuals[0].until) == (None, None)
    assert sum("one of your own" in str(warning) for warning in loaded.warnings) == 2
    assert "not one of the choices" in str(only_fault(tmp_path, settings=[own_row, ["format", 3]]))


def test_a_total_needs_no_road_and_comes_back_from_a_written_case(tmp_path):
    case = load(tmp_path, ["01.06.2025", "Алёна", "Северная", None, None, 600, "30.06.2025"]).case
    assert (case.actuals[0].day, case.actuals[0].until) == (date(2025, 6, 1), date(2025, 6, 30))
    assert read_case(write_case(case, tmp_path / "again.xlsx")).actuals == case.actuals


@pytest.mark.parametrize(
    ("rows", "cell", "words"),
    [
        ([["30.06.2025", *SQUID, 600, "01.06.2025"]], "G2", "Put the first day in “date”"),
        ([["01.12.2025", *SQUID, 600, "01.01.2026"]], "G2", "not in 2025"),
        ([["10.06.2025", *SQUID, 20, None], ["01.06.2025", *SQUID, 600, "30.06.2025"]], "G3", "row 2 has too"),
        ([["01.06.2025", *SQUID, 20, None], ["01.06.2025", *SQUID, 600, "30.06.2025"]], "G3", "row 2 has too"),
        ([["01.06.2025", *SQUID, 600, "30.06.2025"], ["30.06.2025", *SQUID, 9, "09.07.2025"]], "G2", "row 3 has too"),
        ([["01.06.2025", "Чайка", "Северная", None, 1, 20, None]], "B2", "has no such name"),
        ([["01.06.2025", "Алёна", "Охотская", "минтаи", None, 20, None]], "D2", "Did you mean “минтай”"),
        ([["01.06.2025", "Алёна", "Северная", "минтай", None, 20, None]], "D2", "correct the zone"),
    ],
)
def test_a_report_that_cannot_be_meant_is_refused_by_its_cell(tmp_path, rows, cell, words):
    fault = only_fault(tmp_path, *rows)
    assert (fault.sheet, fault.cell) == ("Actuals", cell)
    assert words in str(fault)


def test_bycatch_may_bear_the_days_road_and_be_of_a_fishery_that_the_case_lacks(tmp_path):
    bycatch = [["04.06.2025", "Алёна", "Северная", species, 1, 2, None] for species in ("минтай", "скат")]
    loaded = load(tmp_path, ["04.06.2025", *SQUID, 20, None], *bycatch)
    assert [(actual.species, actual.road) for actual in loaded.case.actuals] == [
        (None, "1"),
        ("минтай", None),
        ("скат", None),
    ]
    assert [warning.cell for warning in loaded.warnings if "counts in no total" in str(warning)] == ["D3", "D4"]


def test_a_log_leaves_out_totals(tmp_path):
    rows = [HEADER, ["04.05.2025", *SQUID, 20, None], ["01.06.2025", *SQUID, 600, "30.06.2025"]]
    log = read_log([write_xlsx(tmp_path / "log.xlsx", {"Actuals": rows})])
    assert [row.catch_t for row in log.rows] == [20]
    assert any("A total says nothing" in str(warning) for warning in log.warnings)


@pytest.fixture
def replanned():
    case = plain_case("A")
    first = Plan((squid("A", "06-01", "06-20"),))
    return case, studies.replan(case, first, date(2025, 6, 11), Options(method=Method.DP)).result


@pytest.mark.parametrize(("write", "name"), [(reports.write_workbook, "plan.xlsx"), (reports.write_json, "plan.json")])
def test_a_saved_plan_carries_its_record(tmp_path, replanned, write, name):
    case, result = replanned
    plan = load_plan(write(case, result, tmp_path / name), case).plan
    assert (plan.objective, plan.revision, plan.replaces) == (Objective.CATCH, 2, result.plan.replaces)
    (quota,) = plan.approved.catches
    assert plan.approved.monthly_catch_t(quota) == [0] * 5 + [250] + [0] * 6
    assert plan.approved.catch_before_t(quota, date(2025, 6, 5)) == 50


def test_a_damaged_record_is_warned_of_and_does_not_cost_the_plan(tmp_path, replanned):
    case, result = replanned
    workbook = load_workbook(reports.write_workbook(case, result, tmp_path / "plan.xlsx"))
    workbook["Record"]["A2"] = workbook["Record"]["A2"].value[:40]
    workbook.save(tmp_path / "plan.xlsx")
    content = json.loads(reports.write_json(case, result, tmp_path / "plan.json").read_text(encoding="utf-8"))
    (tmp_path / "plan.json").write_text(json.dumps(content | {"approved": {"quotas": 7}}), encoding="utf-8")
    for name in ("plan.xlsx", "plan.json"):
        saved = load_plan(tmp_path / name, case)
        assert (saved.plan, saved.plan.approved) == (result.plan, None)
        assert "damaged" in str(saved.warnings[0])


def test_reports_count_on_a_plan_workbooks_own_sheet_or_on_one_added_beside_it(tmp_path, replanned):
    case, result = replanned
    row = [date(2025, 6, 11), "A", "North", None, 1, 9]
    for sheet in ("Input Actuals", "Actuals"):
        workbook = load_workbook(reports.write_workbook(case, result, tmp_path / "plan.xlsx"))
        if sheet == "Actuals":
            workbook.create_sheet(sheet).append(HEADER)
        for column, value in enumerate(row, 1):
            workbook[sheet].cell(2, column, value)
        workbook.save(tmp_path / "plan.xlsx")
        assert [actual.catch_t for actual in read_case(tmp_path / "plan.xlsx").actuals] == [9]
