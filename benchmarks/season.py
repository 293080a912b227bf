"""The time and the outcome of the Monday routine: a re-plan for profit, and ``status``. Run nothing else beside it.

python benchmarks/season.py
"""

import json
import tempfile
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path
from statistics import median

from measuring import CASES, TRAWLPLAN, compile_search, measured, print_header, print_row

from trawlplan import reports, studies
from trawlplan.data import read_case, read_plan, write_case
from trawlplan.model import Absence, AbsenceKind, Actual, Case, Plan, replay

RUNS = 3
BREAKDOWN_DAYS = 27


def solved(name: str, folder: Path, *options: object) -> Path:
    path = folder / f"{name}.json"
    measured(*TRAWLPLAN, "solve", CASES / name, *options, "--json", path)
    return path


def breakdowns(folder: Path) -> None:
    """The vessel that earns most in the 27 days from each date is stopped for them."""
    case = read_case(CASES / "money-9")
    plan_path = solved("money-9", folder, "--objective", "profit", "--time-limit", 20)
    days = replay(case, read_plan(plan_path, case)).days
    for start in (date(2027, 2, 1), date(2027, 3, 10), date(2027, 7, 10), date(2027, 10, 20)):
        end = start + timedelta(days=BREAKDOWN_DAYS - 1)
        revenue = dict.fromkeys(case.vessels, 0.0)
        for day in days:
            if start <= day.day <= end:
                revenue[day.vessel] += day.catch_t * case.fisheries[day.fishery].price
        stop = Absence(vessel=max(revenue, key=revenue.get), kind=AbsenceKind.STOPPED, start=start, end=end)
        path = write_case(replace(case, absences=(stop,)), folder / "stopped.xlsx")
        outputs = "-o", folder / "replan.xlsx", "--json", folder / "replan.json"
        costs, results = [], []
        for seed in range(RUNS):
            command = "replan", path, plan_path, "--from", start, "--time-limit", 10, "--seed", seed
            costs.append(measured(*TRAWLPLAN, *command, *outputs))
            results.append(json.loads((folder / "replan.json").read_text(encoding="utf-8")))
        gap = median(result["gap"] for result in results)
        changes = median(len(result["changes"]) for result in results)
        print_costs(
            f"replan money-9, a vessel stopped from {start:%d %B}", costs, f"gap {gap:.2%}; vessels changed: {changes}"
        )


def repeated(case: Case, plan: Plan, times: int) -> tuple[Case, Plan]:
    """Repeat the fleet, its enterprises and its plan. The roads get room for them all."""
    copies = range(times)
    fleet = [
        replace(vessel, name=f"{vessel.name}/{copy}", enterprise=f"{vessel.enterprise}/{copy}")
        for copy in copies
        for vessel in case.vessels.values()
    ]
    quotas_t = {
        (f"{owner}/{copy}", fishery): tonnes for copy in copies for (owner, fishery), tonnes in case.quotas_t.items()
    }
    entries = [replace(entry, vessel=f"{entry.vessel}/{copy}") for copy in copies for entry in plan.entries]
    factors = tuple(factor for factor in case.factors for _copy in copies)
    larger = replace(case, vessels={vessel.name: vessel for vessel in fleet}, quotas_t=quotas_t, factors=factors)
    return larger, Plan(tuple(entries))


def half_a_year(folder: Path) -> None:
    """The reports are the plan's own days to 30 June, 5 % short, pasted into the plan's workbook."""
    stored = read_case(CASES / "year-36")
    stored_plan = read_plan(solved("year-36", folder, "--time-limit", 15), stored)
    for times in (1, 6):
        case, plan = repeated(stored, stored_plan, times)
        actuals = [
            Actual(
                day=day.day,
                vessel=day.vessel,
                zone=day.zone,
                species=day.species,
                road=day.road,
                catch_t=0.95 * day.catch_t,
            )
            for day in replay(case, plan).days
            if day.day.month <= 6
        ]
        case = replace(case, actuals=tuple(actuals))
        path = reports.write_workbook(case, studies.check(case, plan).result(with_causes=False), folder / "plan.xlsx")
        name = f"status, {len(case.vessels)} vessels, {len(actuals):,} reports"
        files = "--json", folder / "status.json", "--html", folder / "status.html", "-o", folder / "status.xlsx"
        print_costs(name, [measured(*TRAWLPLAN, "status", path, *files[:2]) for _run in range(RUNS)], "with JSON")
        print_costs(
            name,
            [measured(*TRAWLPLAN, "status", path, *files) for _run in range(RUNS)],
            "with a page and a workbook too",
        )


def print_costs(name: str, costs: list, outcome: str) -> None:
    seconds, peak_mb = (median(figures) for figures in zip(*costs, strict=True))
    print_row(name, f"{seconds:.1f}", f"{peak_mb:,.0f}", outcome)


if __name__ == "__main__":
    compile_search()
    print_header("Command", "Wall, s", "Peak, MB", "Outcome")
    with tempfile.TemporaryDirectory() as scratch:
        breakdowns(Path(scratch))
        half_a_year(Path(scratch))
