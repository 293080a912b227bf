"""Cases for tests: the stored ones, a plain one to vary, and seeded odd ones. All but the paper's are invented."""

import csv
import math
import os
import random
from dataclasses import replace
from datetime import date, timedelta
from functools import cache
from pathlib import Path

import pytest

from trawlplan.data import read_case
from trawlplan.model import (
    Absence,
    AbsenceKind,
    Activity,
    Case,
    Closure,
    Entry,
    Fishery,
    RepairWhen,
    Traffic,
    Vessel,
    VesselType,
    Zone,
)

CASES = Path(__file__).parent / "cases"

with (CASES / "best-known.csv").open(encoding="utf-8") as file:
    BEST_KNOWN = {
        row["case"]: (float(row["catch_t"]), int(row["ground_days"])) for row in csv.DictReader(file) if row["catch_t"]
    }


def seeds(count, first=0, quick=2):
    """All but the first few seeds are marked slow. TRAWLPLAN_SEEDS=5 tries five times as many."""
    count *= int(os.environ.get("TRAWLPLAN_SEEDS", "1"))
    return [pytest.param(first + i, marks=[] if i < quick else [pytest.mark.slow]) for i in range(count)]


@cache
def stored(name):
    return read_case(CASES / name)


def day(text, year=2025):
    return date.fromisoformat(f"{year}-{text}")


def squid(vessel, start, end, road="1", zone="North", year=2025):
    return Entry(vessel, Activity.SQUID, day(start, year), day(end, year), zone, road)


def plain_case(vessels="AB", repair_days=0, repair_when=RepairWhen.ANY, **changes):
    """10 t a ground day at factor 1, from March to November in North and all year in South."""
    fields = {
        "year": 2025,
        "zones": {"North": Zone(name="North", roads=("1", "2")), "South": Zone(name="South", roads=("1",))},
        "types": {"T": VesselType(name="T", endurance_days=100, port_days=5, maintenance_days=20, time_loss=0.2)},
        "vessels": {
            name: Vessel(
                name=name, enterprise="E", type="T", home_port="P", repair_days=repair_days, repair_when=repair_when
            )
            for name in vessels
        },
        "rates_t": {("North", "T"): (0, 0, *[12.5] * 9, 0), ("South", "T"): (12.5,) * 12},
        "transit_days": {("P", "North"): 4, ("P", "South"): 2},
        "quotas_t": {("E", "North"): 100_000.0, ("E", "South"): 100_000.0},
    }
    return Case(**fields | changes)


def odd_case(seed, vessels, months, roads, zones=1, min_stint_days=None):
    """Any factors, zero norms, holes in the season, leap years and quotas that often bind."""
    chance = random.Random(seed)
    names = [f"Z{z}" for z in range(zones)]
    first = chance.randint(0, 12 - months)
    season = range(first, first + months)
    if 2 < months < 6 and chance.random() < 0.5:  # far apart, so that two voyages pay
        season = sorted(chance.sample(range(12), months))
    types = {
        name: VesselType(
            name=name,
            endurance_days=chance.choice((40, 70, 100)),
            port_days=chance.choice((0, 3, 5)),
            maintenance_days=chance.choice((0, 10, 25)),
            time_loss=chance.choice((0.0, 0.2333)),
        )
        for name in ("big", "small")
    }
    fleet = {
        f"V{v}": Vessel(
            name=f"V{v}",
            enterprise=f"E{chance.randrange(1 + vessels // 2)}",
            type=chance.choice(list(types)),
            home_port=chance.choice("PQ"),
            repair_days=chance.choice((0, 20, 60)),
            repair_when=chance.choice(list(RepairWhen)),
        )
        for v in range(vessels)
    }
    owners = sorted({vessel.enterprise for vessel in fleet.values()})
    return Case(
        year=chance.choice((2024, 2025)),
        zones={z: Zone(name=z, roads=tuple("123"[: roads if z == "Z0" else 1])) for z in names},
        types=types,
        vessels=fleet,
        rates_t={
            (zone, kind): tuple(round(chance.uniform(0.2, 1) * top, 2) * (m in season) for m in range(12))
            for zone in names
            for kind, top in (("big", 40), ("small", 15))
        },
        transit_days={(port, zone): chance.choice((0, 1, 4)) for port in "PQ" for zone in names},
        quotas_t={(owner, z): round(chance.uniform(100, 900) * months, 1) for owner in owners for z in names},
        vessel_days={(v, zone): chance.choice((None, None, 31, 62, 75)) for v in fleet for zone in names},
        factors=tuple(round(chance.uniform(0.5, 1.4), 2) for _ in range(chance.randint(1, 4))),
        min_stint_days=min_stint_days or chance.choice((1, 7, 20)),
    )


def tiny_monthly_case(seed):
    """An odd case whose plans of whole months are few enough to enumerate."""
    roads = 1 + seed % 3
    vessels, months = {1: (4, 4), 2: (3, 3), 3: (3, 2)}[roads]
    return odd_case(seed, vessels - (seed % 5 == 0), months, roads, zones=1 + (seed % 5 == 0))


def company_case(seed, vessels, *, flexible=True, days=365, least=None):
    """An odd case with every rule of a company's year. With fewer ``days``, all else of the year is closed."""
    case, chance = odd_case(seed, vessels, months=12, roads=2, zones=2, min_stint_days=least), random.Random(seed)
    first, scale = chance.randrange(366 - days) if chance.random() < 0.6 else 0, max(days / 365, 0.08)
    if seed % 2 and days < 30:  # across a 1st
        first = case.day_of(date(case.year, chance.randint(2, 12), 1)) - days // 2

    def few(*choices):
        return math.ceil(chance.choice(choices) * scale)

    def span(longest):
        start = first + chance.randrange(days)
        return {"start": case.date_of(start), "end": case.date_of(min(364, start + chance.randrange(few(longest))))}

    others = (Fishery(zone="Z0", species="cod"), Fishery(zone="Far", species="pollock", roads=("1",) * (seed % 4 == 0)))
    names = [*case.zones, *(fishery.name for fishery in others)]
    types = {
        name: replace(
            kind,
            endurance_days=few(60, 110, 160),
            port_days=few(0, 3, 5),
            maintenance_days=few(0, 10, 25),
            max_voyages=chance.choice((1, 2, 3, 5)),
            daily_cap_t=chance.choice((None, 12.0, 30.0)),
        )
        for name, kind in case.types.items()
    }
    fleet, absences = {}, []
    for name, vessel in case.vessels.items():
        start = case.date_of(min(first + chance.randrange(days), 300)) if chance.random() < 0.35 else None
        repair_days = chance.choice(
            (few(0, 20, 60), few(20), 0 if days == 365 else max(first, 366 - first - days) - few(0, 20))
        )
        fleet[name] = replace(
            vessel,
            repair_days=few(20) if start else min(repair_days, 330),
            repair_start=start,
            power=chance.uniform(0.7, 1.3),
        )
        for kind in chance.choices(list(AbsenceKind), k=chance.randrange(3)):
            absence = Absence(vessel=name, kind=kind, **span(30))
            if not (start and kind == AbsenceKind.ENGAGED and absence.first_within(start, start + timedelta(few(20)))):
                absences.append(absence)
    shut = [(0, first - 1), (first + days, case.year_days - 1)]
    closures = [
        Closure(zone=zone, species=species, start=case.date_of(start), end=case.date_of(end))
        for zone, species in [("Z0", None), ("Z1", None), ("Z0", "cod"), ("Far", "pollock")]
        for start, end in shut
        if start <= end
    ]
    routes = [("Z0", "Z1"), ("Z1", "Z0"), ("Far", "Z0"), ("Z1", "Far")]
    return replace(
        case,
        other_fisheries=others,
        types=types,
        vessels=fleet,
        rates_t={
            (name, kind): tuple(
                round(chance.uniform(0.2, 1) * top, 2) * (chance.random() < 0.8) for _month in range(12)
            )
            for name in names
            for kind, top in (("big", 40), ("small", 15))
        },
        transit_days={
            (port, z): chance.choice((0, 1, 1, 2))
            for port in "PQ"
            for z in ("Z0", "Z1", "Far")
            if (port, z) != ("Q", "Far")
        },
        passage_days={route: chance.choice((0, 1, 2)) for route in routes if chance.random() < 0.7},
        quotas_t={
            (v.enterprise, name): round(chance.uniform(300, 4000) * scale, 1) for v in fleet.values() for name in names
        },
        vessel_days={(v, name): chance.choice((None, None, None, few(40, 90))) for v in fleet for name in names},
        flexible_voyages=flexible,
        closures=(*closures, Closure(zone="Z0", road=chance.choice(("1", None)), **span(15))),
        traffic=tuple(Traffic(zone="Z0", road=road, vessels=chance.randint(1, 2), **span(200)) for road in ("1", None)),
        absences=tuple(absences),
    )
