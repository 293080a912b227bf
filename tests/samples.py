"""Cases for tests: the stored ones, a plain one to vary, and seeded odd ones. All but the paper's are invented."""

import csv
import random
from datetime import date
from functools import cache
from pathlib import Path

from trawlplan.data import read_case
from trawlplan.model import Activity, Case, Entry, RepairWhen, Vessel, VesselType, Zone

CASES = Path(__file__).parent / "cases"

with (CASES / "best-known.csv").open(encoding="utf-8") as file:
    BEST_KNOWN = {row["case"]: (float(row["catch_t"]), int(row["ground_days"])) for row in csv.DictReader(file)}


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
