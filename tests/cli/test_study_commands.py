import csv
import re
from dataclasses import replace
from pathlib import Path

import pytest
from openpyxl import load_workbook
from samples import CASES, day, plain_case

from trawlplan.data import read_case, write_case
from trawlplan.model.events import Absence, Actual, Change, ChangeKind, Closure, Pin

ALL_FILES = ("--method", "dp", "--json", "out.json", "-o", "out.xlsx", "--html", "out.html")
AWKWARD = "=1+1<b>"


def full_case(**changes):
    """Invented, with something on every optional sheet."""
    case = plain_case(["A", AWKWARD, "C"], quotas_t={("E", "North"): 1000.0, ("F", "North"): 1000.0})
    fields = {
        "zones": {name: replace(zone, price=100.0) for name, zone in case.zones.items()},
        "types": {"T": replace(case.types["T"], ground_day_cost=300.0, transit_day_cost=200.0)},
        "floors": {("E", "North"): 0.7, ("F", "North"): 0.7},
        "transferable": {("F", "North"): 0.5},
        "road_rates_t": {("North", "2", "T"): (0, 0, 0, 0, 0, 25.0, 25.0, 0, 0, 0, 0, 0)},
        "closures": (Closure(zone="North", road="2", start=day("07-20"), end=day("07-31")),),
        "absences": (Absence(vessel="C", start=day("01-01"), end=day("03-31")),),
        "pins": (Pin(vessel="A", zone="North", road="2", start=day("06-01"), end=day("06-10")),),
        "storm_days": {"North": (3.0,) * 12},
        "rate_spreads": {"North": (0.2,) * 12},
        "changes": (
            Change(scenario=AWKWARD, kind=ChangeKind.QUOTA, factor=0.5),
            Change(scenario="clash", kind=ChangeKind.VESSEL_OUT, vessel="A"),
        ),
    }
    return replace(case, **fields | changes)


@pytest.fixture(params=["en", "ru"])
def language(request, run):
    write_case(full_case(), "case.xlsx", request.param)
    return request.param


def written(language, english, russian):
    """Whether the workbook has the sheet, and the page has it too and holds no markup of the user's."""
    name, page = english if language == "en" else russian, Path("out.html").read_text(encoding="utf-8")
    return (
        name in load_workbook("out.xlsx", read_only=True).sheetnames and f">{name}</a>" in page and AWKWARD not in page
    )


def test_every_optional_sheet_is_saved_and_read_back(language):
    case = full_case(actuals=(Actual(day=day("06-01"), vessel="A", zone="North", road="2", catch_t=3.5),))
    # The second file was saved in format 1 and must always open whole. Never rewrite it.
    for path in (write_case(case, "again.xlsx", language), Path(__file__).with_name("format-1-every-sheet.xlsx")):
        assert replace(read_case(path), name="", language="en") == case


@pytest.mark.slow
def test_profit_and_floors(run, language):
    solved = run("solve", "case.xlsx", "--objective", "profit", "--gap", "5%", "--json", "out.json", "-o", "out.xlsx")
    plan = solved.json
    assert plan["margin"] == pytest.approx(plan["revenue"] - plan["cost"])
    assert plan["bound_margin"] >= plan["margin"] > 0
    assert plan["floors"]["unmet"][0]["causes_t"] == {"no_vessel": 700}
    assert ("short of its floor" if language == "en" else "до минимума") in solved.out


@pytest.mark.slow
def test_transfers_and_check_on_the_written_case(run, language):
    found = run("transfers", "case.xlsx", *ALL_FILES).json
    assert found["transfers"] == [{"zone": "North", "species": None, "from": "F", "to": "E", "tonnes": 500}]
    assert (found["before"]["catch_t"], found["catch_t"]) == pytest.approx((980, 1470))
    assert written(language, "Transfers", "Передачи")
    checked = run("check", "out-case.xlsx", "out.xlsx", "--json", "out.json")
    assert (checked.status, checked.json["catch_t"]) == (0, pytest.approx(1470))


def test_fleet(run, language):
    found = run("fleet", "case.xlsx", *ALL_FILES, "--share", "95%").json
    assert (found["fleet"]["vessels"], found["fleet"]["freed"]) == (1, [AWKWARD, "C"])
    assert found["fleet"]["vessel_days"] == [
        {
            "zone": "North",
            "species": None,
            "enterprise": "E",
            "type": "T",
            "vessels": 1,
            "ground_days": found["ground_days"],
        }
    ]
    assert written(language, "Fleet", "Флот")


@pytest.mark.slow
@pytest.mark.parametrize("plan", ["out.xlsx", "out.json"])
def test_replan_then_check(run, language, plan):
    run("solve", "case.xlsx", "--method", "dp", "-o", "january.xlsx")
    actuals = tuple(Actual(day=day(f"06-0{n}"), vessel="A", zone="North", road="2", catch_t=5.0) for n in range(1, 10))
    breakdown = Absence(vessel="A", start=day("06-15"), end=day("12-31"))
    write_case(full_case(actuals=actuals, absences=(breakdown,)), "june.xlsx", language)
    found = run("replan", "june.xlsx", "january.xlsx", "--from", "11.06.2025", *ALL_FILES).json
    assert (found["frozen_before"], found["changes"][0]["vessel"]) == ("2025-06-11", "A")
    assert found["catch_t"] == pytest.approx(980)
    assert written(language, "Changes", "Изменения")
    checked = run("check", "june.xlsx", plan, "--json", "checked.json")
    assert checked.status == 0
    assert re.search(r"\+0[.,]00", checked.out)


@pytest.mark.slow
def test_risk(run, language):
    run("solve", "case.xlsx", "--method", "dp", "-o", "plan.xlsx")
    found = run("risk", "case.xlsx", "plan.xlsx", *ALL_FILES[2:]).json
    assert found["p10_t"] < found["p50_t"] <= found["p90_t"] == pytest.approx(980)
    assert 0 < found["quotas"][0]["chance_of_target"] < found["quotas"][0]["chance_of_70"] <= 1
    assert written(language, "Random years", "Случайные годы")
    at_the_cap = run("risk", "case.xlsx", "plan.xlsx", "--lang", "en").out
    assert ("no year drawn is better" in at_the_cap, "better in" in at_the_cap) == (True, False)


def test_scenarios(run, language):
    ran = run("scenarios", "case.xlsx", *ALL_FILES)
    assert [(s["scenario"], s.get("catch_t")) for s in ran.json["scenarios"]] == [
        (None, 980),
        (AWKWARD, 490),
        ("clash", None),
    ]
    assert (ran.status, AWKWARD in ran.out) == (1, True)
    assert [ran.json["scenarios"][1][key] for key in ("difference_t", "within_gaps")] == [
        -490,
        True,
    ]  # the DP proves none
    assert written(language, "Scenarios", "Сценарии")


@pytest.mark.slow
def test_calibrate_writes_sheets_that_a_case_can_take(run, language):
    with open("log.csv", "w", newline="") as file:
        rows = [(f"{n:02}.07.{year}", "A", "North", 1, 25 * (n > 6)) for n in range(1, 31) for year in (2022, 2023)]
        csv.writer(file).writerows([("date", "vessel", "zone", "road", "tonnes"), *rows])
    found = run("calibrate", "log.csv", "--case", "case.xlsx", "--lang", language, *ALL_FILES[2:6]).json
    assert found["time_loss"] == [{"type": "T", "share": pytest.approx(0.2), "ground_days": 60}]
    case, rates = load_workbook("case.xlsx"), load_workbook("out.xlsx")
    for sheet in rates.worksheets[1:3]:
        del case[sheet.title]
        copy = case.create_sheet(sheet.title)
        for row in sheet.values:
            copy.append(row)
    case.save("calibrated.xlsx")
    assert read_case("calibrated.xlsx").rates_t == {("North", "T"): (0, 0, 0, 0, 0, 0, 20, 0, 0, 0, 0, 0)}
    assert "A" in run("calibrate", "log.csv", "--json", "out.json").err
    assert run("calibrate", "log.csv", "log.csv").status == 2


def test_calibrate_into_a_case_writes_a_new_one(run, language):
    lines = [f"{n:02}.07.2024,{v},North,{r},{t}" for n in range(1, 31) for v, r, t in (("A", 1, 30), ("C", 2, 20))]
    Path("log.csv").write_text("\n".join(["date,vessel,zone,road,tonnes", *lines]))
    before = Path("case.xlsx").read_bytes()
    ran = run("calibrate", "log.csv", "--into", "case.xlsx", "--html", "out.html", "--json", "out.json")
    new = read_case("case-calibrated.xlsx")
    assert (Path("case.xlsx").read_bytes(), new.language, new.rates_t["North", "T"][6]) == (before, language, 20)
    assert [vessel.power for vessel in new.vessels.values()] == pytest.approx([1.2, 1, 0.8], abs=0.01)
    assert [vessel["power"] for vessel in ran.json["vessels"]] == pytest.approx([1.2, 0.8], abs=0.01)
    assert ran.json["back_test"]["vessel_error_without_powers"] == pytest.approx(0.2)
    assert run("calibrate", "log.csv", "--into", "case.xlsx", "-o", "case.xlsx").status == 2


def test_calibrate_keeps_species_apart(run):
    Path("log.csv").write_text(
        "date,vessel,zone,species,road,tonnes\n01.07.2023,A,North,,1,25\n01.07.2023,B,North,cod,,30\n", encoding="utf-8"
    )
    rates = run("calibrate", "log.csv", "--json", "out.json").json["rates"]
    assert [(r["zone"], r["species"], r["rate_t"][6]) for r in rates] == [("North", None, 20), ("North", "cod", 30)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sheet", "cell", "value", "words"),
    [
        ("Quotas", "E2", 70, "out of range"),
        ("Quotas", "F2", "-", "A dash may mean"),
        ("Zones", "D2", None, "has quota and no price"),
        ("VesselTypes", "G2", -1, "out of range"),
        ("CatchRates", "C4", "7", "no such name"),
        ("Closures", "E2", "01.07.2025", "before the start"),
        ("Unavailable", "A2", "Z", "no such name"),
        ("Pinned", "F2", "10.06.2026", "not in 2025"),
        ("Pinned", "E2", "soon", "not a date"),
        ("Storms", "B2", 40, "out of range"),
        ("Scenarios", "G2", None, "needs “factor”"),
        ("Scenarios", "F2", "A", "does not use “vessel”"),
    ],
)
def test_a_bad_value_is_named_with_its_cell(run, sheet, cell, value, words):
    workbook = load_workbook(write_case(full_case(), "case.xlsx"))
    workbook[sheet][cell] = value
    workbook.save("case.xlsx")
    failed = run("validate", "case.xlsx")
    assert failed.status == 2
    assert re.search(f"1 fault:\n  {sheet}, cell {cell}.*{words}", failed.err)


def test_validate_finds_pins_that_clash(run):
    write_case(full_case(absences=(Absence(vessel="A", start=day("06-05"), end=day("06-06")),)), "case.xlsx")
    failed = run("validate", "case.xlsx")
    assert (failed.status, "Pinned: 1 row cannot be kept: 2 (A)" in failed.err) == (2, True)


@pytest.fixture
def less_quota(run):
    """Five of its six vessels can take every quota."""
    case = read_case(CASES / "one-company-ru.xlsx")
    first = next(iter(case.quotas_t))
    changes = (Change(scenario="same", kind=ChangeKind.RATES, factor=1.0),)
    changes += (Change(scenario="half", kind=ChangeKind.QUOTA, factor=0.5),)
    return write_case(replace(case, quotas_t={**case.quotas_t, first: 14_000.0}, changes=changes), "less.xlsx", "en")


@pytest.mark.slow
@pytest.mark.usefixtures("compiled_search")
@pytest.mark.parametrize("hurry", [("--time-limit", "0.01"), ("--method", "dp"), ("--work-limit", "0.3")])
def test_a_hurried_fleet_study_calls_no_vessel_needed_without_proof(run, less_quota, hurry):
    ran = run("fleet", less_quota, *hurry, "--json", "out.json")
    fleet = ran.json["fleet"]
    assert fleet["vessels_at_least"] <= 5
    assert ("needed" in ran.out) == (fleet["vessels_at_least"] == fleet["vessels"])


@pytest.mark.slow
@pytest.mark.usefixtures("compiled_search")
@pytest.mark.parametrize("hurry", [("--time-limit", "0.01"), ("--work-limit", "0.3")])
def test_a_scenario_that_changes_nothing_shows_no_difference(run, less_quota, hurry):
    base, same, half = run("scenarios", less_quota, *hurry, "--json", "out.json").json["scenarios"]
    assert same["catch_t"] == pytest.approx(base["catch_t"], abs=1e-3)
    assert same["within_gaps"] == (base["bound_t"] - base["catch_t"] > 0.05)
    assert not half["within_gaps"]
