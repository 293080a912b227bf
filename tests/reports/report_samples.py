"""Cases with ready plans, so that no report test waits for a solver."""

from dataclasses import replace
from datetime import date, timedelta
from functools import cache
from pathlib import Path

from trawlplan.data import read_case, read_plan
from trawlplan.model import Activity, Entry, Method, Options, Plan, Result, Status, Vessel, Zone, lay_out, replay
from trawlplan.model.result import Cause, Shortfall, Worth

CASES = Path(__file__).parent.parent / "cases"
NOTE = "Fleet & quotas are invented."
AWKWARD_NAMES = [
    "=1+1",
    "<b>x</b>",
    "$a_b$",
    "#N/A",
    '"><img src=x onerror=alert(1)>',
    "</script>{n}{{7*7}}",
    "A&P &[Page]",
]


def result_of(case, plan, **fields):
    plan = lay_out(case, plan)
    replayed = replay(case, plan)
    assert replayed.valid, [str(violation) for violation in replayed.violations]
    fields = {"status": Status.HEURISTIC, "options": Options(method=Method.DP), "seconds": 0.25, **fields}
    return Result(plan=plan, replay=replayed, **fields)


def stay(vessel, zone, road, start, days):
    return Entry(vessel, Activity.SQUID, start, start + timedelta(days - 1), zone, road)


def explained(case, result):
    """Made-up explanations of the right shape: reports only show them."""
    shortfalls = []
    for use in result.replay.quotas:
        if use.catch_t < case.target_low * use.quota_t:
            missing_t = case.cap_t(use.enterprise, use.zone) - use.catch_t
            causes_t = {Cause.CROWDING: missing_t / 4, Cause.VESSEL_DAYS: 3 * missing_t / 4, Cause.REPAIR: 0.0}
            shortfalls.append(Shortfall(use.enterprise, use.zone, missing_t, causes_t))
    worth = Worth(
        vessel_day_t={(vessel, next(iter(case.zones))): 4.5 * (i % 3) for i, vessel in enumerate(case.vessels)},
        quota_tonne_t=dict.fromkeys(case.quotas_t, 0.75),
        road_t=dict.fromkeys(case.zones, 0.0),
    )
    return replace(result, shortfalls=tuple(shortfalls), worth=worth)


def _compared(case, entries, **fields):
    """The baseline is the same plan without its first vessel."""
    baseline = result_of(case, Plan(tuple(entry for entry in entries if entry.vessel != entries[0].vessel)))
    return case, explained(
        case, result_of(case, Plan(tuple(entries)), options=Options(seed=7), baseline=baseline, **fields)
    )


@cache
def paper():
    """The paper's example beside its own plan of 60 ground days on road 2."""
    case = replace(read_case(CASES / "paper-example"), note=NOTE)
    baseline = result_of(case, Plan((stay("Vessel 01", "North Kuril", "2", date(2025, 7, 1), 60),)))
    plan = Plan((stay("Vessel 01", "North Kuril", "1", date(2025, 7, 1), 28),))
    proof = {"status": Status.OPTIMAL, "bound_t": 0.98 * 1143.768, "bound_days": 28}
    return case, result_of(case, plan, options=Options(seed=7), baseline=baseline, **proof)


@cache
def basin():
    case = read_case(CASES / "basin-60")
    zones = {**case.zones, "North Kuril": replace(case.zones["North Kuril"], tac_t=70_000.0)}
    case = replace(case, zones=zones, note=NOTE)
    entries = read_plan(CASES / "basin-60.plan.json", case).entries
    return _compared(case, entries, status=Status.TIME_LIMIT, bound_t=68_898.7)


def fleet_named(names, zones, year=2025, roads=("1", "2")):
    """A vessel, an enterprise and a stay for each name, dealt out over the zones and roads."""
    base = paper()[0]
    kind = replace(base.types["SRTM"], name=names[0])
    at = {name: (zones[i % len(zones)], roads[i // len(zones) % len(roads)]) for i, name in enumerate(names)}
    case = replace(
        base,
        year=year,
        name=names[-1],
        note=" ".join(names[:7]),
        zones={zone: Zone(name=zone, roads=roads) for zone in zones},
        types={kind.name: kind},
        vessels={name: Vessel(name=name, enterprise=name, type=kind.name, home_port=zones[0]) for name in names},
        rates_t={(zone, kind.name): (10.0,) * 12 for zone in zones},
        transit_days={(zones[0], zone): 2 for zone in zones},
        quotas_t={(name, at[name][0]): 200.0 * (1 + i % 3) for i, name in enumerate(names)},
        vessel_days=None,
    )
    first = date(year, 2, 10)
    return _compared(case, [stay(name, *at[name], first + timedelta(i), 45) for i, name in enumerate(names)])


@cache
def awkward():
    """Names that a spreadsheet, a browser or a template would act on, in a leap year."""
    return fleet_named(AWKWARD_NAMES, AWKWARD_NAMES[:3], year=2028, roads=("=2", "<i>"))


@cache
def long_names():
    names = [f"Рыболовецкий колхоз имени Двадцатилетия Дальневосточного морского пароходства № {n}" for n in range(3)]
    return fleet_named(
        names, ["Петропавловско-Командорская подзона Восточно-Камчатской зоны", "Щ" * 60], roads=tuple(names[:2])
    )


@cache
def large():
    """240 vessels on 30 roads."""
    return fleet_named([f"Vessel {n}" for n in range(240)], [f"Zone {z}" for z in "ABCDEF"], roads=tuple("12345"))


@cache
def empty():
    """Nobody sails, and the only quota is zero."""
    case = paper()[0]
    case = replace(case, quotas_t=dict.fromkeys(case.quotas_t, 0.0), note="")
    return case, result_of(case, Plan(), status=Status.GAP, bound_t=0.0, baseline=result_of(case, Plan()))


SAMPLES = [paper, basin, awkward, long_names, large, empty]
