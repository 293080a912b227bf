"""Sets the LP's estimates of worth beside what solving again gives, on kuril-40.

python benchmarks/worth.py
"""

from dataclasses import replace

from measuring import CASES, compile_search, print_header, print_row

from trawlplan.data import read_case
from trawlplan.model import Options
from trawlplan.solvers import solve

OPTIONS = Options(time_limit_s=20)
# One day or one tonne would be lost in the search's scatter, so the steps are larger.
DAYS, TONNES = 5, 100

if __name__ == "__main__":
    compile_search()
    case = read_case(CASES / "kuril-40")
    base = solve(case, OPTIONS)
    worth, (zone,) = base.worth, case.zones.values()
    vessels = sorted(worth.vessel_day_t, key=worth.vessel_day_t.get)[-5:]
    quotas = sorted(worth.quota_tonne_t, key=worth.quota_tonne_t.get)[-2:]
    trials = {
        "One more road": (worth.road_t[zone.name], {"zones": {zone.name: replace(zone, roads=(*zone.roads, "new"))}}),
        f"{DAYS} more days for each of the {len(vessels)} vessels that gain most": (
            DAYS * sum(worth.vessel_day_t[key] for key in vessels),
            {"vessel_days": case.vessel_days | {key: case.vessel_days[key] + DAYS for key in vessels}},
        ),
        f"{TONNES} t more for each of the {len(quotas)} quotas that gain most": (
            TONNES * sum(worth.quota_tonne_t[key] for key in quotas),
            {"quotas_t": case.quotas_t | {key: case.quotas_t[key] + TONNES for key in quotas}},
        ),
    }
    print_header("Change", "LP estimate, t", "Solved again, t")
    for name, (estimate_t, changes) in trials.items():
        print_row(name, f"{estimate_t:,.0f}", f"{solve(replace(case, **changes), OPTIONS).catch_t - base.catch_t:,.0f}")
