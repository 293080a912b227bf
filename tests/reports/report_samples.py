"""Cases with ready plans, so that no report test waits for a solver."""

from dataclasses import replace
from datetime import date, timedelta
from functools import cache
from pathlib import Path

from trawlplan.data import read_case, read_plan
from trawlplan.model import (
    Absence,
    AbsenceKind,
    Activity,
    Entry,
    Fishery,
    Method,
    Options,
    Plan,
    Result,
    Status,
    Traffic,
    Vessel,
    Zone,
    lay_out,
    replay,
)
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
    plan = plan if case.flexible_voyages else lay_out(case, plan)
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
            missing_t = case.cap_t(use.enterprise, use.fishery) - use.catch_t
            causes_t = {Cause.CROWDING: missing_t / 4, Cause.VESSEL_DAYS: 3 * missing_t / 4, Cause.REPAIR: 0.0}
            shortfalls.append(Shortfall(use.enterprise, use.zone, missing_t, causes_t, use.species))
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


def _whole_years(case, entries):
    """The baseline leaves its last vessel idle."""
    last = entries[-1].vessel
    dock = [e for e in entries if e.vessel == last and e.activity == Activity.REPAIR and case.dock(last)]
    first, end, day = date(case.year, 1, 1), date(case.year, 12, 31), timedelta(1)
    gaps = [(first, dock[0].start - day), (dock[0].end + day, end)] if dock else [(first, end)]
    idle = sorted([*dock, *(Entry(last, Activity.IDLE, *gap) for gap in gaps)], key=lambda entry: entry.start)
    baseline = result_of(case, Plan((*(entry for entry in entries if entry.vessel != last), *idle)))
    result = result_of(case, Plan(tuple(entries)), options=Options(seed=7), baseline=baseline)
    return case, explained(case, replace(result, status=Status.TIME_LIMIT, bound_t=1.01 * result.catch_t))


@cache
def company():
    """Nine vessels on four species, beside other companies' vessels."""
    case = replace(read_case(CASES / "company-9"), note=NOTE)
    return _whole_years(case, read_plan(CASES / "company-9.plan.json", case).entries)


def _year(vessel, *steps):
    """Each step is an activity and its days, or for a stint its days, zone, species and road."""
    start = date(2025, 1, 1)
    for step in steps:
        days = step[0] if isinstance(step[0], int) else step[1]
        end = start + timedelta(days - 1)
        yield (
            Entry.stay(vessel, start, end, *step[1:])
            if step[0] == days
            else Entry(vessel, Activity(step[0]), start, end)
        )
        start = end + timedelta(1)
    yield Entry(vessel, Activity.IDLE, start, date(2025, 12, 31))


@cache
def eventful():
    """A passage, waiting, a breakdown, engaged days, a dock, traffic, prices, and a species named like a formula."""
    base, species = paper()[0], "=cod<b>"
    kind = replace(base.types["SRTM"], port_days=5, maintenance_days=10, time_loss=0.2, daily_cap_t=20.0)
    ship = {"enterprise": "E", "type": "SRTM", "home_port": "Port"}
    fisheries = "North", f"North · {species}", f"Far East · {species}"
    case = replace(
        base,
        name="eventful",
        flexible_voyages=True,
        zones={"North": Zone(name="North", roads=("1", "2"), price=100.0)},
        other_fisheries=(
            Fishery(zone="North", species=species, roads=("1",), price=50.0),
            Fishery(zone="Far East", species=species, tac_t=1000.0, price=40.0),
        ),
        types={"SRTM": kind},
        vessels={
            "A": Vessel(name="A", power=1.9, **ship),
            "B": Vessel(name="B", repair_days=20, repair_start=date(2025, 2, 1), **ship),
        },
        rates_t={(name, "SRTM"): (10.0,) * 12 for name in fisheries},
        transit_days={("Port", "North"): 2, ("Port", "Far East"): 4},
        passage_days={("North", "Far East"): 3},
        quotas_t={("E", name): 1000.0 for name in fisheries},
        vessel_days=None,
        traffic=(Traffic(zone="North", road="1", start=date(2025, 1, 1), end=date(2025, 1, 12), vessels=3),),
        absences=(
            Absence(vessel="A", kind=AbsenceKind.STOPPED, start=date(2025, 1, 18), end=date(2025, 1, 20)),
            Absence(vessel="A", kind=AbsenceKind.ENGAGED, start=date(2025, 4, 1), end=date(2025, 5, 30)),
        ),
    )
    first = _year(
        "A",
        *(("port", 5), ("transit", 2), (10, "North", None, "1"), ("waiting", 5), (7, "North", None, "2")),
        *((10, "North", species, "1"), ("transit", 3), (30, "Far East", species, None), ("transit", 4)),
        *(("maintenance", 10), ("idle", 4), ("other_fishing", 60)),
    )
    second = _year(
        "B",
        *(("idle", 31), ("repair", 20), ("port", 5), ("transit", 2), (40, "North", None, "1"), ("transit", 2)),
        ("maintenance", 10),
    )
    return _whole_years(case, [*first, *second])


SQUID_SAMPLES = [paper, basin, awkward, long_names, large, empty]
SAMPLES = [*SQUID_SAMPLES, company, eventful]
