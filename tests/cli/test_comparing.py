"""What a researcher who sets the MILP beside the DP sees."""

from pathlib import Path

import pytest
from openpyxl import load_workbook
from samples import CASES, stored

from trawlplan.data import read_case

pytestmark = pytest.mark.usefixtures("compiled_search")


def rows(sheet):
    return [[value for value in row if value is not None] for row in sheet.iter_rows(values_only=True)]


@pytest.mark.slow
def test_compare_gives_both_baselines_and_measures_from_the_better(run):
    options = "--work-limit", 0.3, "-o", "out.xlsx", "--json", "out.json", "--html", "out.html"
    ran = run("compare", CASES / "company-3", *options)
    plan, published, same_limits = (
        each["catch_t"] for each in (ran.json, *map(ran.json.get, ["baseline", "baseline_same_limits"]))
    )
    assert published + 1 < same_limits < plan
    assert [stage["stage"] for stage in ran.json["stages"]][:3] == ["dp", "season_lp", "search"]

    workbook = load_workbook("out.xlsx")
    catch_row = next(row for row in rows(workbook["Comparison"]) if row[:1] == ["Catch, t"])
    assert catch_row[1:] == pytest.approx([plan, published, same_limits, plan - same_limits])
    assert ["Gain over the DP, t", pytest.approx(plan - same_limits)] in rows(workbook["Run"])
    for suffix, catch_t in (("", published), (", same limits", same_limits)):
        for sheet in ("DP calendar", "DP allocation"):
            total = next(row for row in rows(workbook[sheet + suffix]) if row[:1] == ["Total"])
            assert total[2] == pytest.approx(catch_t)
    for text in (" ".join(ran.out.split()), Path("out.html").read_text(encoding="utf-8")):
        assert "measured from the better of the two" in text
        assert "Ivanko and Lisienko (2024)" in text
    assert "ignored" not in run("check", "out.xlsx", "out.xlsx").err


def test_the_dps_report_shows_the_papers_days(run):
    ran = run("solve", CASES / "paper-example", "--method", "dp", "-o", "out.xlsx", "--json", "out.json")
    row = ["North Kuril", "Enterprise 1", "SRTM", 1, 46, 14, 60, "the vessel-days given"]
    assert row in rows(load_workbook("out.xlsx")["First stage"])
    assert [ran.json["first_stage"][0][key] for key in ("ground_days", "fishing_days", "lost_days")] == [60, 46, 14]
    assert (ran.json["baseline_same_limits"], ran.json["stages"][0]["solver"]) == (None, None)


@pytest.mark.parametrize(("language", "sheets"), [("en", ("Vessels", "Quotas")), ("ru", ("Суда", "Квоты"))])
def test_the_papers_template_needs_only_a_vessel_and_a_quota(run, language, sheets):
    assert run("template", "paper.xlsx", "--rules", "paper", "--lang", language).status == 0
    names = {"en": ("SRTM", "Vladivostok", "North Kuril"), "ru": ("СРТМ", "Владивосток", "Северо-Курильская")}
    vessel_type, port, zone = names[language]
    workbook = load_workbook("paper.xlsx")
    for column, value in enumerate(("A", "E", vessel_type, port), 1):
        workbook[sheets[0]].cell(2, column, value)
    for column, value in enumerate(("E", zone, None, 1143.768), 1):
        workbook[sheets[1]].cell(2, column, value)
    workbook.save("paper.xlsx")

    case, example = read_case("paper.xlsx"), stored("paper-example")
    assert case.rates_t == {(zone, vessel_type): example.rates_t["North Kuril", "SRTM"]}
    assert (case.flexible_voyages, case.factors, case.types[vessel_type].endurance_days) == (
        False,
        example.factors,
        115,
    )
    ran = run("solve", "paper.xlsx", "--method", "dp", "--whole-months", "--json", "out.json")
    assert ran.json["catch_t"] == pytest.approx(0.98 * 1143.768)


def test_the_blank_template_says_that_it_has_flexible_voyages(run):
    run("template", "blank.xlsx")
    assert any("--rules paper" in str(row) for row in rows(load_workbook("blank.xlsx")["Guide"]))
    assert run("template", "both.xlsx", "--rules", "paper", "--example", "basin").status == 2
