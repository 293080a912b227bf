"""The wall time and the outcome of the commands other than a long solve. Run nothing else beside it.

python benchmarks/commands.py
"""

import json
import tempfile
from dataclasses import replace
from datetime import date
from pathlib import Path

from measuring import CASES, TRAWLPLAN, compile_search, measured, print_header, print_row

from trawlplan.data import read_case, read_plan, write_case
from trawlplan.model import replay
from trawlplan.model.events import Absence, AbsenceKind, Actual


def timed(name: str, folder: Path, *arguments: object, outcome=lambda _report: "", output: bool = True) -> None:
    out = folder / f"{name.split()[0]}.json"
    if output:
        arguments += ("--json", out, "-o", folder / "out.xlsx")
    cost = measured(*TRAWLPLAN, *arguments)
    print_row(name, f"{cost.seconds:.1f}", outcome(json.loads(out.read_text(encoding="utf-8"))) if output else "")


def replanning(folder: Path) -> None:
    """The log is the plan's own replay. The vessel that breaks down has the best catch on 5 July."""
    case, first, plan_path = read_case(CASES / "kuril-24"), date(2025, 7, 1), folder / "january.json"
    measured(*TRAWLPLAN, "solve", CASES / "kuril-24", "--time-limit", 10, "--json", plan_path)
    replayed = replay(case, read_plan(plan_path, case))
    past = (day for day in replayed.days if day.day < first)
    log = (Actual(day=d.day, vessel=d.vessel, zone=d.zone, road=d.road, catch_t=d.catch_t) for d in past)
    case = replace(case, actuals=tuple(log))
    broken = max((day for day in replayed.days if day.day == date(2025, 7, 5)), key=lambda day: day.catch_t).vessel
    breakdown = replace(case, absences=(Absence(vessel=broken, start=first, end=date(2025, 7, 31)),))

    def outcome(report: dict) -> str:
        catch = f"{report['catch_t']:,.1f} t of the {replayed.catch_t:,.1f} planned, bound {report['bound_t']:,.1f}"
        return f"{len(report['changes'])} vessels change; {catch}"

    for name, variant in (("as planned", case), ("a vessel out for July", breakdown)):
        path = write_case(variant, folder / "july.xlsx")
        timed(
            f"replan kuril-24 from 1 July, {name}", folder, "replan", path, plan_path, "--from", first, outcome=outcome
        )


def stop_at_sea(folder: Path) -> None:
    """The vessel with the best catch on 10 July stops for six days."""
    case, first, plan_path = read_case(CASES / "company-9"), date(2027, 7, 10), CASES / "company-9.plan.json"
    replayed = replay(case, read_plan(plan_path, case))
    vessel = max((day for day in replayed.days if day.day == first), key=lambda day: day.catch_t).vessel
    stop = Absence(vessel=vessel, kind=AbsenceKind.STOPPED, start=first, end=date(2027, 7, 15))
    days_t = sum(day.catch_t for day in replayed.days if day.vessel == vessel and stop.start <= day.day <= stop.end)

    def outcome(report: dict) -> str:
        lost_t = replayed.catch_t - report["catch_t"]
        return f"{len(report['changes'])} vessels change; {lost_t:,.1f} t lost, where those days held {days_t:,.1f}"

    path = write_case(replace(case, absences=(stop,)), folder / "stopped.xlsx")
    timed(
        "replan company-9, a vessel stopped for 6 days",
        folder,
        "replan",
        path,
        plan_path,
        "--from",
        first,
        outcome=outcome,
    )


def transferred(report: dict) -> str:
    moved_t = sum(transfer["tonnes"] for transfer in report["transfers"])
    return f"{report['before']['catch_t']:,.1f} t to {report['catch_t']:,.1f} t, moving {moved_t:,.1f} t"


def fleet_size(report: dict) -> str:
    return f"{report['fleet']['vessels']} vessels; proven to need {report['fleet']['vessels_at_least']}"


def main(folder: Path) -> None:
    basin = read_case(CASES / "basin-60")
    invented = {
        "storm_days": dict.fromkeys(basin.zones, (4,) * 12),
        "rate_spreads": dict.fromkeys(basin.zones, (0.25,) * 12),
    }
    stormy = write_case(replace(basin, **invented), folder / "stormy.xlsx")
    print_header("Command", "Wall, s", "Outcome")
    timed("--help", folder, "--help", output=False)
    timed("validate basin-60", folder, "validate", CASES / "basin-60", output=False)
    timed("solve paper-example", folder, "solve", CASES / "paper-example", outcome=lambda report: report["status"])
    timed("solve basin-60 --method dp", folder, "solve", CASES / "basin-60", "--method", "dp")
    timed("risk basin-60, 1,000 draws", folder, "risk", stormy, CASES / "basin-60.plan.json")
    replanning(folder)
    stop_at_sea(folder)
    timed("transfers uneven-12", folder, "transfers", CASES / "uneven-12", outcome=transferred)
    for name in ("kuril-24", "basin-60"):
        timed(
            f"fleet {name}",
            folder,
            "fleet",
            CASES / name,
            outcome=fleet_size,
        )


if __name__ == "__main__":
    compile_search()
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
