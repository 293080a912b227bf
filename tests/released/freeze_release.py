"""Freezes the installed trawlplan as a release, in COMMIT.json beside this file.

python tests/released/freeze_release.py COMMIT [PLAN.xlsx ...]

Each PLAN is a plan workbook in this folder that the release wrote. Its figures are frozen too.
"""

import json
import sys
from dataclasses import fields
from math import fsum
from pathlib import Path

from released_interface import describe

FOLDER = Path(__file__).parent


def plan_figures(path):
    """Open a plan workbook as both case and plan, replay it, and return what must never change."""
    from trawlplan.data import load_case, load_plan  # the first release has neither
    from trawlplan.model import replay

    loaded = load_case(path)
    case = loaded.case
    saved = load_plan(path, case)
    replayed = replay(case, saved.plan)
    tables = {field.name: getattr(case, field.name) for field in fields(case)}
    first_day = saved.plan.frozen_before
    return {
        "warnings": len(loaded.warnings) + len(saved.warnings),
        "violations": len(replayed.violations),
        "rows": {name: len(table) for name, table in tables.items() if isinstance(table, dict | tuple)},
        "entries": len(saved.plan.entries),
        "frozen_before": first_day.isoformat() if first_day else None,
        "actuals_t": fsum(actual.catch_t for actual in case.actuals),
        "saved_catch_t": saved.catch_t,
        "catch_t": replayed.catch_t,
        "margin": replayed.margin,
        "ground_days": replayed.ground_days,
        "sea_days": replayed.sea_days,
        "quota_catches_t": {f"{quota.enterprise}, {quota.fishery}": quota.catch_t for quota in replayed.quotas},
    }


def _as_text(release):
    """Write JSON with one line for each name, class, command, route and plan."""
    parts = []
    for part, items in release.items():
        lines = [f"  {json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in items.items()]
        parts.append(f' "{part}": {{\n' + ",\n".join(lines) + "\n }")
    return "{\n" + ",\n".join(parts) + "\n}\n"


def freeze(commit, plan_names):
    plans = {name: plan_figures(FOLDER / name) for name in plan_names}
    text = _as_text(describe() | {"plans": plans})
    with (FOLDER / f"{commit}.json").open("x", encoding="utf-8", newline="\n") as file:  # never over a frozen one
        file.write(text)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    freeze(sys.argv[1], [Path(plan).name for plan in sys.argv[2:]])
