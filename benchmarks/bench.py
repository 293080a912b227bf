"""Plan quality, proof, time and memory, as medians over seeds. Run nothing else beside it.

python run.py bench                      the default method, milp-only and the DP on the stored cases (about an hour)
python run.py bench --quick              with no options, with 5 s, and on whole months
python run.py bench --generated          the same methods on generated cases
python run.py bench --likes              other fleets like basin-60 at 5 s, and like open-36 at 30 s
python run.py bench --scaling            time and memory to a proven gap of 2 %, by size of fleet
python run.py bench --stages --limit 12  the default method with each stage left out

With --beside FOLDER each run is followed by the same one with the trawlplan that is installed in that folder, as by
"pip install --no-deps --target FOLDER CHECKOUT". A machine's speed drifts, so only such pairs compare two versions.
"""

import argparse
import csv
import json
import sys
import tempfile
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

from generate import company, generate, like, multiplied
from measuring import CASES, TRAWLPLAN, Cost, compile_search, measured, print_header, print_row

from trawlplan.data import write_case
from trawlplan.solvers.method.aim import LeftOut

LIMITS_S = {"kuril-8": 5, "kuril-24": 30, "kuril-40": 30, "basin-60": 30, "large-240": 120, "open-36": 30}
LIMITS_S |= {"company-3": 30, "company-9": 30, "money-9": 30, "year-36": 60, "company-9x10": 120}
FOR_PROFIT = {"money-9"}
GENERATED = {
    "easy-20": partial(generate, 3, 20, pressure=0.55),
    "crowded-35": partial(generate, 1, 35, pressure=1.1),
    "zones-50": partial(generate, 2, 50, zones=3),
    "apart-60": partial(generate, 7, 60, zones=4, shared=0.0),
    "basin-120": partial(generate, 8, 120, zones=6),
    "easy-company-6": partial(company, 1, 6, pressure=0.7),
    "company-2": partial(company, 2, 2),
    "company-14": partial(company, 3, 14),
    "year-20": partial(company, 4, 20, enterprises=5),
}
LIKE_BASIN = {
    "basin-like-1": partial(like, "basin-60", 1),
    "basin-like-2": partial(like, "basin-60", 2),
    "basin-like-3": partial(like, "basin-60", 3, pressure=0.85),
    "basin-like-4": partial(like, "basin-60", 4, pressure=1.3),
    "basin-like-5": partial(generate, 5, 60, zones=6),
    "basin-like-6": partial(generate, 6, 60, zones=6, pressure=1.2, shared=0.4),
}
LIKE_OPEN = {
    "open-like-1": partial(like, "open-36", 1),
    "open-like-2": partial(like, "open-36", 2, pressure=0.85),
    "open-like-3": partial(like, "open-36", 3, pressure=1.3),
}
SCALING = {f"fleet-{size}": partial(generate, 8, size, zones=size // 15) for size in (30, 60, 120, 240)}
RECIPES = GENERATED | LIKE_BASIN | LIKE_OPEN | SCALING | {"company-9x10": partial(multiplied, "company-9", 10)}

METHODS = ("milp", "milp-only", "dp")
STAGES = ("no-nothing", *(f"no-{stage}" for stage in LeftOut))
OPTIONS = {"milp": (), "milp-only": ("--method", "milp-only"), "dp": ("--method", "dp"), "to-2%": ("--gap", "2%")}
"""These variants run ``solve`` with the case's time limit."""
OPTIONS_WITH_LIMIT = {
    "no-limit": (),
    "5-s": ("--time-limit", 5),
    "whole-months": ("--whole-months", "--time-limit", 15),
}
"""These run it with a limit of their own, or with none. All other variants are run by variant.py."""
QUICK = {
    "no-limit": ("one-company-ru.xlsx", "company-9", "kuril-24", "kuril-40"),
    "5-s": ("basin-60", "zones-50", "apart-60", "fleet-60"),
    "whole-months": ("kuril-40", "basin-60"),
}


class Job(NamedTuple):
    name: str
    variant: str
    limit_s: float


class Run(NamedTuple):
    report: dict
    cost: Cost


def run_once(job: Job, case: Path, seed: int, folder: Path, other_install: Path | None) -> Run:
    report = folder / "plan.json"
    if job.variant in OPTIONS | OPTIONS_WITH_LIMIT:  # the real command, workbook included
        options = OPTIONS_WITH_LIMIT.get(job.variant)
        if options is None:
            options = (*OPTIONS[job.variant], "--time-limit", job.limit_s)
        if job.name in FOR_PROFIT:
            options += ("--objective", "profit")
        command = (*TRAWLPLAN, "solve", case, *options, "--seed", seed, "-o", folder / "plan.xlsx", "--json", report)
    else:
        command = (sys.executable, Path(__file__).with_name("variant.py"), case, job.variant, job.limit_s, seed, report)
    cost = measured(*command, other_install=other_install)
    return Run(json.loads(report.read_text(encoding="utf-8")), cost)


def _baseline_figure(baseline: dict | None, key: str) -> str:
    return format(baseline[key], ",.1f") if baseline and key in baseline else "–"


def print_medians(job: Job, label: str, runs: list[Run], best_known: float | None) -> None:
    def middle(key: str, form: str) -> str:
        figures = [run.report[key] for run in runs if run.report.get(key) is not None]
        return format(median(figures), form) if figures else "–"

    value_key, bound_key = "catch_t", "bound_t"
    if job.name in FOR_PROFIT:
        value_key, bound_key = "margin", "bound_margin"
    elif job.variant in ("whole-months", "plain-pyomo"):
        bound_key = "bound_whole_months_t"
    values = [run.report[value_key] for run in runs]
    print_row(
        job.name,
        label,
        "–" if job.variant in OPTIONS_WITH_LIMIT else f"{job.limit_s:g}",
        middle(value_key, ",.1f"),
        f"{(max(values) - min(values)) / median(values):.2%}",
        f"{median(values) / best_known:.2%}" if best_known else "–",
        *(middle(key, ",.0f") for key in ("ground_days", "bound_days", "sea_days", "road_changes")),
        middle(bound_key, ",.1f"),
        middle("gap", ".2%"),
        *(_baseline_figure(runs[0].report.get(key), value_key) for key in ("baseline", "baseline_same_limits")),
        f"{median(run.cost.seconds for run in runs):.1f}",
        f"{median(run.cost.peak_mb for run in runs):,.0f}",
    )


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cases", nargs="*", help="names of stored or generated cases")
    for flag in ("--quick", "--generated", "--likes", "--scaling", "--stages"):
        parser.add_argument(flag, action="store_true")
    parser.add_argument(
        "--only", nargs="+", help=f"some of {', '.join([*METHODS, 'plain-pyomo', *OPTIONS_WITH_LIMIT, *STAGES])}"
    )
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--limit", type=float, help="seconds, in place of each case's own")
    parser.add_argument("--beside", type=Path, metavar="FOLDER", help="another version, to be measured in turn")
    return parser.parse_args()


def jobs_for(asked: argparse.Namespace) -> list[Job]:
    if asked.quick:
        pairs = [(name, variant) for variant, names in QUICK.items() for name in names]
    elif asked.likes:
        pairs = [(name, "5-s") for name in LIKE_BASIN] + [(name, "milp") for name in LIKE_OPEN]
    else:
        names, variants = LIMITS_S, METHODS
        if asked.generated:
            names = GENERATED
        elif asked.stages:
            names, variants = ["kuril-40", "basin-60", "company-9", "year-36"], STAGES
        elif asked.scaling:
            names, variants = SCALING, ["to-2%"]
        pairs = [(name, variant) for name in asked.cases or names for variant in asked.only or variants]
    limits_s = LIMITS_S | dict.fromkeys(SCALING, 120)
    return [Job(name, variant, asked.limit or limits_s.get(name, 30)) for name, variant in pairs]


def main() -> None:
    asked = read_arguments()
    with (CASES / "best-known.csv").open(encoding="utf-8") as file:
        best_known = {row["case"]: float(row["margin"] or row["catch_t"]) for row in csv.DictReader(file)}
    installs = [None, asked.beside] if asked.beside else [None]
    for install in installs:
        compile_search(install)
    print_header(
        *("Case", "Method", "Limit, s", "Catch, t, or margin", "Range", "Of best known", "Ground days", "Days bound"),
        *("Days at sea", "Road changes", "Bound", "Gap", "DP", "DP, same limits", "Wall, s", "Peak, MB"),
    )
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for job in jobs_for(asked):
            case = CASES / job.name
            if job.name in RECIPES:
                case = write_case(RECIPES[job.name](), folder / f"{job.name}.xlsx")
            runs = {install: [] for install in installs}
            for seed in range(asked.seeds):
                for install in installs:
                    runs[install].append(run_once(job, case, seed, folder, install))
            for install in installs:
                label = f"{job.variant}, {install.name}" if install else job.variant
                print_medians(job, label, runs[install], best_known.get(job.name))


if __name__ == "__main__":
    main()
