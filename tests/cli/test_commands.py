import json
import os
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from openpyxl import load_workbook
from samples import BEST_KNOWN, CASES, plain_case, stored

from trawlplan.data import write_case

DP = ("--method", "dp")
SAVED = Path(__file__).parent.parent / "data" / "files"


def edit(path, sheet, **cells):
    workbook = load_workbook(path)
    for cell, value in cells.items():
        workbook[sheet][cell] = value
    workbook.save(path)


@pytest.mark.slow
def test_from_the_template_to_a_checked_plan(run):
    assert run("template", "case.xlsx", "--example", "paper-example").status == 0
    assert "can be planned for 2025" in run("validate", "case.xlsx").out
    solved = run("solve", "case.xlsx")
    assert (solved.status, sorted(os.listdir())) == (0, ["case-plan.xlsx", "case.xlsx"])
    assert "proven optimal" in solved.out
    assert "Best 1,120.9 t in 28 ground days, bound 1,120.9 t" in solved.err
    checked = run("check", "case.xlsx", "case-plan.xlsx")
    assert (checked.status, checked.err) == (0, "")
    assert "since the plan was saved: +0.00 t" in checked.out
    # The plan carries its inputs; and an earlier plan, which may have been edited, is left alone.
    assert run("solve", "case-plan.xlsx", *DP, "--json", "out.json").json["catch_t"] == pytest.approx(1120.89, abs=0.01)
    assert "case-plan (2).xlsx" in run("solve", "case.xlsx", *DP).out


def test_the_json_keeps_its_contract(run):
    plan = run("solve", CASES / "paper-example", "--json", "out.json").json
    assert (plan["format"], plan["method"], plan["status"], plan["ground_days"]) == (3, "milp", "optimal", 28)
    assert plan["bound_t"] >= plan["catch_t"] == plan["quotas"][0]["catch_t"]
    assert (plan["schedule"][0]["start"], plan["schedule"][-1]["end"]) == ("2025-01-01", "2025-12-31")
    assert run("solve", CASES / "paper-example", *DP, "--json", "out.json").json["bound_t"] is None


def test_compare_shows_both_methods(run):
    compared = run("compare", CASES / "one-road-5", "--method", "dp-exact", "-o", "c.xlsx", "--html", "c.html")
    assert all(
        words in compared.out for words in ("6,936.8", "Difference by vessel", "Difference by enterprise", "Run time")
    )
    assert "Comparison" in load_workbook("c.xlsx", read_only=True).sheetnames
    assert 'id="comparison"' in Path("c.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["kuril-40", "basin-60"])
def test_check_gives_the_best_known_catch(run, name):
    checked = run("check", CASES / name, CASES / f"{name}.plan.json", "--json", "out.json")
    assert (checked.status, checked.json["valid"]) == (0, True)
    assert checked.json["catch_t"] == pytest.approx(BEST_KNOWN[name][0], abs=0.1)


def test_check_shows_a_companys_year_by_species_with_its_days_at_sea(run):
    checked = run("check", CASES / "company-9", CASES / "company-9.plan.json", "--json", "out.json")
    assert (checked.status, checked.json["ground_days"]) == (0, 2286)
    assert checked.json["catch_t"] == pytest.approx(44_104.23, abs=0.01)
    assert (
        f"Days at sea: {checked.json['sea_days']:,d}, of them waiting: {checked.json['waiting_days']}." in checked.out
    )
    assert "Catch by species" in checked.out


@pytest.mark.slow
def test_check_names_the_edited_row_and_the_change_in_catch(run):
    run("solve", CASES / "paper-example", *DP, "-o", "plan.xlsx")
    rows = list(load_workbook("plan.xlsx")["Schedule"].values)
    number, row = next((n, row) for n, row in enumerate(rows, 1) if row[1] == "squid")
    edit("plan.xlsx", "Schedule", **{f"D{number}": row[3].replace(day=row[3].day - 10)})
    checked = run("check", CASES / "paper-example", "plan.xlsx")
    assert checked.status == 1
    assert f"Rows {number}, {number + 1} (Vessel 01): No row covers" in checked.out
    assert f"saved: {18 * 42.31 * 1.25 * 0.7667 - 0.98 * 1143.768:+.2f} t" in checked.out
    for option in ("--stints-only", "--squid-only"):
        assert run("check", CASES / "paper-example", "plan.xlsx", option).status == 0

    redrawn = run("check", CASES / "paper-example", "plan.xlsx", "-o", "new.xlsx", "--html", "new.html")
    assert (redrawn.status, "laid out again around the stints of: Vessel 01" in redrawn.out) == (0, True)
    again = run("check", CASES / "paper-example", "new.xlsx", "--json", "out.json")
    assert (again.status, again.json["ground_days"]) == (0, 18)
    assert "read or edited" in Path("new.html").read_text(encoding="utf-8")


def test_a_plan_whose_stints_break_a_rule_is_not_drawn(run):
    run("solve", CASES / "paper-example", *DP, "-o", "plan.xlsx")
    rows = list(load_workbook("plan.xlsx")["Schedule"].values)
    number, row = next((n, row) for n, row in enumerate(rows, 1) if row[1] == "squid")
    edit("plan.xlsx", "Schedule", **{f"D{number}": row[2]})
    checked = run("check", CASES / "paper-example", "plan.xlsx", "-o", "new.xlsx")
    assert (checked.status, "in 1 place" in checked.out, os.path.exists("new.xlsx")) == (1, True, False)


def test_bad_input_lists_every_fault_and_touches_nothing(run):
    write_case(stored("kuril-8"), "case.xlsx")
    edit("case.xlsx", "Vessels", C2="SRTN", E3="many")
    Path("plan.xlsx").write_text("earlier")
    failed = run("solve", "case.xlsx", "-o", "plan.xlsx")
    assert (failed.status, failed.out, Path("plan.xlsx").read_text()) == (2, "", "earlier")
    assert all(words in failed.err for words in ("2 faults", "Vessels, cell C2, “SRTN”", "“SRTM”", "cell E3, “many”"))
    assert run("validate", "case.xlsx", "--annotate", "marked.xlsx").status == 2
    assert "SRTM" in load_workbook("marked.xlsx")["Vessels"]["C2"].comment.text


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        (("solve", "nowhere.xlsx"), "no such file"),
        (("solve", "case.xlsx", "-o", "case.xlsx"), "is an input"),
        (("solve", "case.xlsx", "-o", "missing/plan.xlsx"), "no folder"),
        (("solve", "case.xlsx", "-o", "plan.csv"), "must end in .xlsx"),
        (("solve", "case.xlsx", "--json", "a", "--html", "a"), "two results"),
        (("solve", "case.xlsx", "--time-limit", "nan"), "above 0"),
        (("solve", "case.xlsx", "--gap", "5"), "out of range"),
        (("solve", "case.xlsx", "--method", "dp-exact"), "too large"),
        (("solve", "case.xlsx", "--solver", "nonesuch"), "cannot find the solver"),
        (("solve", "case.xlsx", "--export-model", "m.txt"), ".mps or .lp"),
        (("solve", "case.xlsx", "--objective", "profit"), "needs a price"),
        (("fleet", "case.xlsx", "--objective", "profit"), "needs a price"),
        (("compare", "case.xlsx", *DP), "Choose milp"),
        (("check", "case.xlsx", "case.xlsx"), "Schedule"),
        (("replan", "case.xlsx", "case.xlsx", "--from", "July"), "not a date"),
        (("scenarios", "case.xlsx"), "no scenarios"),
        (("template", "case.xlsx"), "already exists"),
        (("template", "new.xlsx", "--example", "x"), "north-kuril"),
        (("plan",), "No such command"),
    ],
)
def test_bad_usage(run, words, complaint):
    before = write_case(stored("kuril-8"), "case.xlsx").read_bytes()
    failed = run(*words)
    assert (failed.status, os.listdir(), Path("case.xlsx").read_bytes()) == (2, ["case.xlsx"], before)
    assert complaint in failed.err


def test_what_cannot_be_fished_is_a_warning_and_the_rest_is_planned(run):
    case = plain_case(quotas_t={("E", "North"): 125 / 0.98, ("Far away", "North"): 50.0})
    write_case(replace(case, vessels={**case.vessels, "B": replace(case.vessels["B"], repair_days=360)}), "case.xlsx")
    solved = run("solve", "case.xlsx", *DP, "--json", "out.json")
    assert (solved.status, solved.json["catch_t"]) == (0, 125)
    assert all(words in solved.err for words in ("B cannot fish in North", "No vessel of Far away", "under 70 %"))


@pytest.mark.parametrize(
    "path", [CASES / "kuril-8-typed-ru.xlsx", *sorted(SAVED.glob("*libreoffice*"))], ids=lambda p: p.name
)
def test_a_typed_or_resaved_workbook_gives_the_same_plan(run, path):
    clean, typed = (run("solve", case, *DP, "--json", "out.json").json for case in (CASES / "kuril-8", path))
    assert (typed["catch_t"], typed["ground_days"]) == (clean["catch_t"], clean["ground_days"])


def test_the_language_follows_the_workbook_unless_one_is_asked_for(run):
    shutil.copy(CASES / "kuril-8-typed-ru.xlsx", "флот.xlsx")
    assert "Вылов, т" in run("solve", "флот.xlsx", *DP).out
    assert load_workbook("флот-plan.xlsx", read_only=True).sheetnames[0] == "Сводка"
    assert "Catch, t" in run("solve", "флот.xlsx", *DP, "--lang", "en", "--json", "out.json").out
    assert "Такого файла или папки нет" in run("validate", "nowhere.xlsx", "--lang=ru").err


@pytest.mark.parametrize("name", ["=1+1", "<b>x</b>", "$a_b$", "[red]x[/red]", ":fish:", "{0}"])
def test_names_reach_the_terminal_as_typed(run, name):
    write_case(plain_case([name], quotas_t={("E", "North"): 100.0}), "case.xlsx")
    run("solve", "case.xlsx", *DP, "--json", "out.json")
    plan = json.loads(Path("out.json").read_text(encoding="utf-8"))
    Path("broken.json").write_text(json.dumps(plan | {"schedule": plan["schedule"][1:]}))
    assert f"({name})" in run("check", "case.xlsx", "broken.json").out
    assert name in run("fleet", "case.xlsx", *DP, "--share", "0").out


def test_a_plan_that_is_open_in_excel_goes_under_another_name(run, monkeypatch):
    def locked(source, target, replace=os.replace):
        if Path(target).name == "plan.xlsx":
            raise PermissionError
        replace(source, target)

    monkeypatch.setattr(os, "replace", locked)
    solved = run("solve", CASES / "paper-example", *DP, "-o", "plan.xlsx")
    assert (solved.status, os.listdir()) == (0, ["plan (2).xlsx"])
    assert "open in another program" in solved.err
