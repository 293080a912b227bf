"""Times the reports: python benchmarks/reports.py [CASE ...]

Each timing is the first call in a new process, as on the command line, so it includes importing openpyxl or Jinja2.
The plan is the DP's, compared with itself, which costs as much to report as any other pair.
"""

import argparse
import importlib
import multiprocessing
import statistics
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

from trawlplan.data import read_case
from trawlplan.model import Case, Method, Options, Result
from trawlplan.reports import write_html, write_json, write_workbook

CASES = Path(__file__).parent.parent / "tests" / "cases"


def seconds_for_each(case: Case, result: Result, folder: Path) -> tuple[float, float, float]:
    importlib.import_module("numpy")  # openpyxl loads it, but on the command line the solver already has
    start = time.perf_counter()
    write_workbook(case, result, folder / "plan.xlsx", compare=True)
    workbook = time.perf_counter()
    write_html(case, result, folder / "plan.html", compare=True)
    page = time.perf_counter()
    write_json(case, result, folder / "plan.json")
    return workbook - start, page - workbook, time.perf_counter() - page


def main() -> None:
    from trawlplan.solvers import solve  # here, so that the timed processes do not load it

    parser = argparse.ArgumentParser(description="Times the workbook, the page and the JSON.")
    parser.add_argument("cases", nargs="*", type=Path, default=[CASES / "basin-60", CASES / "large-240"])
    parser.add_argument("--runs", type=int, default=3, help="the median of this many is shown")
    arguments = parser.parse_args()

    print("| Case | Workbook, s | Page, s | JSON, s | All, s |\n|---|---:|---:|---:|---:|")
    context = multiprocessing.get_context("spawn")
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1, context, max_tasks_per_child=1) as pool:
        for path in arguments.cases:
            case = read_case(path)
            result = solve(case, Options(method=Method.DP))
            job = case, replace(result, baseline=result), Path(folder)
            runs = [pool.submit(seconds_for_each, *job).result() for _ in range(arguments.runs)]
            medians = [*map(statistics.median, zip(*runs, strict=True)), statistics.median(map(sum, runs))]
            print(f"| {path.stem} | " + " | ".join(f"{seconds:.2f}" for seconds in medians) + " |")


if __name__ == "__main__":
    main()
