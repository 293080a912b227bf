"""Plan quality, proof, time and memory, as medians over seeds. Run nothing else beside it.

python run.py bench                      the default method, the DP and the peer on the stored cases (about 45 minutes)
python run.py bench --quick              with no options, with 5 s, and on whole months
python run.py bench --generated          the same on generated cases
python run.py bench --scaling            time and memory to a proven gap of 2 %, by size of fleet
python run.py bench --stages --limit 12  the default method with each stage left out
"""

import argparse
import csv
import json
import sys
import tempfile
from functools import partial
from pathlib import Path
from statistics import median

from generate import company, generate, multiplied
from measuring import CASES, TRAWLPLAN, Cost, compile_search, measured, print_header, print_row

from trawlplan.data import read_case, write_case
from trawlplan.solvers.method.aim import Stage

LIMITS_S = {"kuril-8": 5, "kuril-24": 30, "kuril-40": 30, "basin-60": 30, "large-240": 120, "open-36": 30}
LIMITS_S |= {"company-3": 30, "company-9": 30, "year-36": 60, "company-9x10": 120}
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
SCALING = {f"fleet-{n}": partial(generate, 8, n, zones=n // 15) for n in (30, 60, 120, 240)}
RECIPES = GENERATED | SCALING | {"company-9x10": partial(multiplied, "company-9", 10)}
METHODS = ("milp", "dp", "peer")
COMMANDS = {
    "milp": (),
    "dp": ("--method", "dp"),
    "to-2%": ("--gap", "2%"),
    "no-limit": (),
    "5-s": ("--time-limit", 5),
    "whole-months": ("--whole-months", "--time-limit", 15),
}
OWN_LIMIT = ("no-limit", "5-s", "whole-months")
QUICK = {
    "no-limit": ("one-company-ru.xlsx", "company-9", "kuril-24", "kuril-40"),
    "5-s": ("basin-60", "zones-50", "apart-60", "fleet-60"),
    "whole-months": ("kuril-40", "basin-60"),
}
STAGES = ("no-nothing", *(f"no-{stage}" for stage in Stage))


def run_once(case: Path, variant: str, limit_s: float, seed: int, folder: Path) -> tuple[dict, Cost]:
    out = folder / "plan.json"
    if variant in COMMANDS:  # the real command, workbook included
        limit = () if variant in OWN_LIMIT else ("--time-limit", limit_s)
        options = (*COMMANDS[variant], *limit, "--seed", seed, "-o", folder / "plan.xlsx")
        cost = measured(*TRAWLPLAN, "solve", case, *options, "--json", out)
    else:
        cost = measured(sys.executable, Path(__file__).with_name("variant.py"), case, variant, limit_s, seed, out)
    return json.loads(out.read_text(encoding="utf-8")), cost


def print_medians(name: str, variant: str, limit_s: float, runs: list[tuple[dict, Cost]], best_t: float | None) -> None:
    def middle(key: str, form: str) -> str:
        values = [plan[key] for plan, _cost in runs if plan.get(key) is not None]
        return format(median(values), form) if values else "–"

    catches_t = [plan["catch_t"] for plan, _cost in runs]
    print_row(
        *(name, variant, "–" if variant in OWN_LIMIT else f"{limit_s:g}"),
        *(middle("catch_t", ",.1f"), f"{max(catches_t) - min(catches_t):,.1f}"),
        f"{median(catches_t) / best_t:.2%}" if best_t else "–",
        *(
            middle("ground_days", ",.0f"),
            middle("bound_days", ",.0f"),
            middle("sea_days", ",.0f"),
            middle("road_changes", ",.0f"),
            middle("bound_whole_months_t" if variant == "whole-months" else "bound_t", ",.1f"),
            middle("gap", ".2%"),
        ),
        f"{median(cost.seconds for _plan, cost in runs):.1f}",
        f"{median(cost.peak_mb for _plan, cost in runs):,.0f}",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cases", nargs="*", help="names of stored or generated cases")
    parser.add_argument("--quick", action="store_true")
    parser.add_argument("--generated", action="store_true")
    parser.add_argument("--scaling", action="store_true")
    parser.add_argument("--stages", action="store_true")
    parser.add_argument("--only", nargs="+", help=f"some of {', '.join(METHODS + STAGES)}")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--limit", type=float, help="seconds, in place of each case's own")
    asked = parser.parse_args()
    with (CASES / "best-known.csv").open(encoding="utf-8") as file:
        best_t = {row["case"]: float(row["catch_t"]) for row in csv.DictReader(file)}
    names, variants = GENERATED if asked.generated else LIMITS_S, METHODS
    if asked.stages:
        names, variants = ["kuril-40", "basin-60", "company-9", "year-36"], STAGES
    elif asked.scaling:
        names, variants = SCALING, ["to-2%"]
    jobs = [(name, asked.only or variants) for name in asked.cases or names]
    if asked.quick:
        jobs = [(name, [variant]) for variant, own in QUICK.items() for name in own]

    compile_search()
    print_header(
        *("Case", "Method", "Limit, s", "Catch, t", "Range, t", "Of best known", "Ground days", "Days bound"),
        *("Days at sea", "Road changes"),
        *("Bound, t", "Gap", "Wall, s", "Peak, MB"),
    )
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name, own_variants in jobs:
            case = write_case(RECIPES[name](), folder / f"{name}.xlsx") if name in RECIPES else CASES / name
            limit_s = asked.limit or LIMITS_S.get(name, 120 if name in SCALING else 30)
            flexible = read_case(case).flexible_voyages  # the peer plans whole months
            for variant in (own for own in own_variants if not (flexible and own == "peer")):
                runs = [run_once(case, variant, limit_s, seed, folder) for seed in range(asked.seeds)]
                print_medians(name, variant, limit_s, runs, best_t.get(name))


if __name__ == "__main__":
    main()
