"""Each of the company's files gives the answer that its planner would expect."""

import json
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest
from lived import DAY, catches_before, doings
from openpyxl import load_workbook

from trawlplan import reports, studies
from trawlplan.data import read_case, write_case
from trawlplan.model import Activity, Change, ChangeKind, Method, Objective, ObjectiveWarning, Options, replay
from trawlplan.model.plan import within
from trawlplan.solvers import solve

pytestmark = pytest.mark.usefixtures("compiled_search")

HERE = Path(__file__).parent
SIGNED = HERE.parent / "released" / "signed-plan.xlsx"
JULY = HERE.parent / "released" / "july-plan.xlsx"
SIGNED_MARGIN = 3_478_348_430
WORK = Options(objective=Objective.PROFIT, work_limit=3, time_limit_s=600)
MID_JULY = date(2027, 7, 15)


def text_of(path, sheet):
    return " ".join(str(value) for row in load_workbook(path)[sheet].values for value in row if value is not None)


def test_a_call_inherits_the_plans_objective_and_warns_if_its_options_say_otherwise():
    case = read_case(SIGNED)
    assert studies.status(case).objective == Objective.PROFIT
    assert studies.status(replace(case, objective=Objective.CATCH)).objective == Objective.CATCH
    with pytest.warns(ObjectiveWarning, match="profit"):
        assert not solve(case, Options(method=Method.DP)).for_profit


def test_the_signed_plan_says_that_sardine_does_not_pay_and_what_it_would_cost():
    case = read_case(SIGNED)
    (sardine,) = studies.check(case, case.saved_plan).result().shortfalls
    assert (sardine.species, max(sardine.causes_t, key=sardine.causes_t.get)) == ("сардина", "cost")
    assert sardine.unpaid.catch_t > 4000
    assert 0 < sardine.unpaid.loss < 0.1 * SIGNED_MARGIN


@pytest.mark.slow
@pytest.mark.parametrize("first_day", ["01.01.2027", "10.03.2027", "15.07.2027", "30.11.2027"])
def test_with_nothing_new_the_signed_plan_is_left_alone(run, first_day):
    ran = run("replan", SIGNED, "--from", first_day, "--work-limit", 3, "--tolerance", "0,5%", "--json", "out.json")
    assert (ran.status, ran.json["changes"], ran.json["objective"]) == (0, [], "profit")
    assert ran.json["margin"] == pytest.approx(SIGNED_MARGIN) == ran.json["approved"]["margin"]
    assert ran.json["margin"] <= ran.json["bound_margin"]


def test_a_day_with_two_species_counts_both(run):
    case = read_case(HERE / "two-species-a-day.xlsx")
    assert run("status", HERE / "two-species-a-day.xlsx", "--json", "out.json").status == 0
    quotas = json.loads(Path("out.json").read_text(encoding="utf-8"))["quotas"]
    caught_t = {(quota["zone"], quota["species"]): quota["caught_t"] for quota in quotas if quota["caught_t"]}
    assert caught_t == {(actual.zone, actual.species): actual.catch_t for actual in case.actuals}
    assert len(caught_t) == 2


@pytest.mark.parametrize("command", ["status", "replan", "risk", "fleet", "validate"])
def test_monthly_totals_without_until_are_refused_by_their_cells(run, command):
    ran = run(command, HERE / "monthly-totals.xlsx")
    assert ran.status == 2
    assert "Факт, ячейка F" in ran.err
    assert "По дату" in ran.err


@pytest.mark.slow
def test_monthly_totals_with_until_give_the_same_tonnes_as_the_daily_rows(tmp_path):
    workbook = load_workbook(HERE / "monthly-totals.xlsx")
    sheet = workbook["Факт"]
    until = sheet.max_column + 1
    sheet.cell(1, until, "По дату")
    for (first_cell,) in sheet.iter_rows(min_row=2, max_col=1):
        if first_cell.value:
            sheet.cell(first_cell.row, until, first_cell.value)
            first_cell.value = first_cell.value.replace(day=1)
    workbook.save(tmp_path / "totals.xlsx")
    totals = studies.status(read_case(tmp_path / "totals.xlsx"))
    daily = studies.status(read_case(HERE / "july-actuals.xlsx"), day=date(2027, 7, 1))
    assert totals.day == daily.day
    assert [quota.caught_t for quota in totals.quotas] == pytest.approx(
        [quota.caught_t for quota in daily.quotas], abs=0.5
    )


def test_julys_status_adds_up_the_reports_and_writes_a_chart_for_each_quota(run):
    case = read_case(HERE / "july-actuals.xlsx")
    ran = run(
        "status",
        HERE / "july-actuals.xlsx",
        "--json",
        "out.json",
        "-o",
        "out.xlsx",
        "--html",
        "out.html",
        "--lang",
        "en",
    )
    assert (ran.status, ran.json["date"]) == (0, "2027-07-15")
    assert ran.json["caught_t"] == pytest.approx(sum(actual.catch_t for actual in case.actuals))
    assert len(load_workbook("out.xlsx")["Charts"]._charts) == len(case.quotas_t)
    assert Path("out.html").read_text(encoding="utf-8").count('class="chart year-lines"') == len(case.quotas_t)


@pytest.mark.slow
def test_a_ship_that_reports_from_the_bering_sea_gets_its_orders_from_there():
    case = read_case(HERE / "vessel-elsewhere.xlsx")
    (ship,) = [vessel for vessel in studies.status(case).vessels if vessel.vessel == "Топорок"]
    assert (ship.whereabouts, ship.can_follow_plan) == ("elsewhere", False)
    study = studies.replan(case, options=Options(method=Method.DP))
    year = study.result.plan.by_vessel()["Топорок"]
    assert {entry.zone for entry in within(year, date(2027, 6, 10), MID_JULY - DAY)} == {"Западно-Беринговоморская"}
    assert within(year, MID_JULY)[0].activity not in (Activity.PORT, Activity.IDLE, Activity.MAINTENANCE)


@pytest.mark.slow
def test_a_quota_caught_to_126_percent_is_the_first_thing_said(run):
    case = read_case(JULY)
    quota = max(studies.status(case).quotas, key=lambda quota: quota.caught_t)
    key = quota.use.enterprise, quota.use.fishery
    write_case(replace(case, quotas_t={**case.quotas_t, key: quota.caught_t / 1.26}), "case.xlsx")
    ran = run("replan", "case.xlsx", JULY, "--method", "dp", "--json", "out.json", "-o", "out.xlsx", "--lang", "en")
    over_t = {
        row["state"]: row["over_t"]
        for row in ran.json["quotas"]
        if row["quota_t"] < quota.caught_t <= row["catch_t"] + 1e-3
    }
    assert over_t == {"over quota": pytest.approx(quota.caught_t * 0.26 / 1.26)}
    first_lines = [row[0] for row in load_workbook("out.xlsx")["Summary"].values if row[0]]
    assert first_lines[1].startswith("The reported catch is over quota")
    assert "Ввод Квоты, cell" in ran.err
    assert "only CASE's counts" in ran.err


@pytest.mark.slow
def test_septembers_new_quota_is_fished_and_the_approved_plan_travels(run):
    path = HERE / "september-quota.xlsx"
    forecast_t = studies.status(read_case(path)).forecast.catch_t
    flags = "--work-limit", 3, "--lang", "en", "--json", "out.json"
    first = run("replan", path, *flags, "-o", "first.xlsx", "--changed-orders", "orders.html").json
    assert (first["frozen_before"], first["revision"]) == ("2027-09-15", 3)
    assert first["catch_t"] > forecast_t + 500
    orders = Path("orders.html").read_text(encoding="utf-8")
    assert (
        orders.count('class="order"')
        == orders.count("Revision 3, in force from 2027-09-15")
        == len(first["changes"])
        > 0
    )

    assert run("check", "first.xlsx", "-o", "checked.xlsx", "--lang", "en").status == 0
    assert (
        text_of("first.xlsx", "Changes").split("Stints,")[1] == text_of("checked.xlsx", "Changes").split("Stints,")[1]
    )
    second = run("replan", "checked.xlsx", *flags, "--tolerance", "1%").json
    assert (second["revision"], second["changes"], second["approved"]) == (4, [], first["approved"])


@pytest.mark.slow
@pytest.mark.parametrize("objective", list(Objective))
def test_no_study_touches_a_day_before_its_date(objective):
    case = read_case(JULY)
    changes = (
        Change(scenario="Poor", kind=ChangeKind.RATES, factor=0.7),
        Change(scenario="Cut", kind=ChangeKind.QUOTA, factor=0.5),
        Change(scenario="Fewer roads", kind=ChangeKind.ROADS, roads=-1),
    )
    newcomer = {("Another", "Северо-Курильская"): 900.0}
    case = replace(case, changes=changes, quotas_t={**case.quotas_t, **newcomer}, objective=objective)
    options, today = replace(WORK, objective=objective), date(2027, 8, 1)
    standing = studies.status(case, day=today)
    in_hand = studies.check(case, standing.history.plan, lay_out_again=False)

    fleet = studies.fleet(case, options, day=today)
    outcomes = studies.scenarios(case, options, day=today)
    results = [fleet.result, fleet.best, studies.transfers(case, options, day=today).result]
    for result in [*results, *(outcome.result for outcome in outcomes)]:
        assert doings(result.plan, today) == doings(in_hand.plan, today)
        assert catches_before(result, today) == pytest.approx(catches_before(in_hand, today))
    in_hand_value = standing.forecast.margin if objective == Objective.PROFIT else standing.forecast.catch_t
    assert outcomes[0].result.value >= in_hand_value - 1e-3
    assert fleet.result.value >= 0.99 * fleet.best.value >= 0.99 * in_hand_value - 1e-3
    assert not {haul.vessel for haul in fleet.result.replay.days if haul.day >= today} & set(fleet.freed)
    assert min(studies.risk(case, day=today).catches_t) >= standing.caught_t
    for outcome in (fleet, outcomes):
        assert reports.report(case, outcome).workbook()


def test_the_accounts_by_vessel_and_by_month_add_up_to_the_margin(run):
    report = run("check", JULY, "--json", "out.json").json
    for part in ("by_vessel", "by_month"):
        for figure in ("revenue", "cost", "margin"):
            assert sum(row[figure] for row in report[part]) == pytest.approx(report[figure])
    case = read_case(JULY)
    january = replay(
        case, replace(case.saved_plan, entries=tuple(within(case.saved_plan.entries, end=date(2027, 1, 31))))
    )
    assert report["by_month"][0]["cost"] == pytest.approx(january.cost)


@pytest.mark.slow
def test_check_and_solve_say_that_they_leave_reports_unused_and_replan_names_their_cell(run):
    path = HERE / "july-actuals.xlsx"
    assert "replayed as it was saved" in run("check", path, "--lang", "en").err
    assert "use replan" in run("solve", path, "--method", "dp", "--json", "out.json", "--lang", "en").err
    ran = run("replan", path, "--from", "01.07.2027", "--method", "dp", "--json", "out.json", "--lang", "en")
    assert "Факт, cell A" in ran.out
    assert "start from 2027-07-15" in ran.out


def test_a_plain_case_needs_a_plan(run):
    ran = run("status", HERE / "case.xlsx", "--lang", "en")
    assert (ran.status, "holds no plan" in ran.err) == (2, True)


@pytest.mark.parametrize("saved", ["format-2-replan.xlsx", "format-2-replan.json"])
@pytest.mark.slow
def test_an_earlier_releases_replan_keeps_its_changes_when_it_is_saved_again(run, saved):
    def changed_rows(path):
        return [row[:5] for row in load_workbook(path)["Изменения"].values if row[0] in read_case(JULY).vessels]

    workbook = HERE / "format-2-replan.xlsx"
    assert run("check", workbook, HERE / saved, "-o", "again.xlsx").status == 0
    assert changed_rows("again.xlsx") == changed_rows(workbook) != []
