"""Seeded invented cases, so that the methods are tuned on more than the stored ones.

python benchmarks/generate.py FILE.xlsx --vessels 50 --zones 3 --pressure 1.2 --seed 1
"""

import argparse
import random
from collections import defaultdict
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from typing import NamedTuple

from measuring import CASES

from trawlplan.data import read_case, write_case
from trawlplan.model import Case, RepairWhen, Vessel, VesselType, Zone


class TypeNorms(NamedTuple):
    mean_rate_t: float
    endurance_days: int
    port_days: int
    maintenance_days: int


# Published by Ivanko and Lisienko (2024): the SRTM's monthly rates and norms, and each type's season mean.
SRTM_RATES_T = (0, 0, 0, 7.13, 16.85, 21.18, 42.31, 36.06, 29.6, 27.86, 18.91, 16.56)
TYPES = {
    "SRTM": TypeNorms(24.1, 115, 5, 25),
    "STR": TypeNorms(12, 90, 4, 20),
    "TMS": TypeNorms(7.2, 60, 3, 15),
    "RS": TypeNorms(6, 45, 3, 12),
}
PORTS = ("Near port", "Far port")


def _season(chance: random.Random, richness: float) -> list[float]:
    """Draw a season: the published one, moved by up to a month, cut at its ends and roughened."""
    shift, first, last = chance.randint(-1, 1), chance.randint(2, 5), chance.randint(9, 11)
    rates_t = [richness * SRTM_RATES_T[(month - shift) % 12] * chance.uniform(0.85, 1.15) for month in range(12)]
    return [rate_t if first <= month <= last else 0.0 for month, rate_t in enumerate(rates_t)]


def generate(seed: int, vessels: int, zones: int = 1, pressure: float = 1.0, shared: float = 0.2) -> Case:
    """``pressure`` scales the quotas: about 0.6 lets the fleet take all, and from 1 it cannot.

    ``shared`` is the share of vessels that may fish a second zone.
    """
    chance = random.Random(seed)
    names = [f"Zone {z + 1}" for z in range(zones)]
    roads = {zone: chance.choice((2, 3, 3, 4) if z % 3 == 0 else (1, 1, 2, 3)) for z, zone in enumerate(names)}
    seasons = {zone: _season(chance, 1.0 if z == 0 else chance.uniform(0.4, 1.0)) for z, zone in enumerate(names)}
    rates_t = {
        (zone, kind): tuple(round(rate * norms.mean_rate_t / TYPES["SRTM"].mean_rate_t, 2) for rate in season)
        for zone, season in seasons.items()
        for kind, norms in TYPES.items()
    }
    fleet, vessel_days, quotas_t = {}, {}, defaultdict(float)
    for number in range(vessels):
        vessel = Vessel(
            name=f"Vessel {number + 1:02d}",
            enterprise=f"Enterprise {chance.randint(1, max(1, vessels // 3))}",
            type=chance.choices(list(TYPES), (4, 3, 2, 1))[0],
            home_port=chance.choice(PORTS),
            repair_days=chance.choice((0, 20, 35)),
            repair_when=chance.choice(list(RepairWhen)),
        )
        fleet[vessel.name] = vessel
        zone_count = 2 if chance.random() < shared else 1
        fished = dict.fromkeys(chance.choices(names, list(roads.values()), k=zone_count))
        for zone in fished:
            days = round(chance.uniform(0.4, 1.6) * TYPES[vessel.type].endurance_days / len(fished))
            vessel_days[vessel.name, zone] = None if chance.random() < 0.15 else days
            day_t = 0.6 * max(rates_t[zone, vessel.type])
            quotas_t[vessel.enterprise, zone] += pressure * days * day_t * chance.uniform(0.8, 1.2)
    return Case(
        year=2025 + seed % 4,
        zones={zone: Zone(name=zone, roads=tuple(str(r + 1) for r in range(n))) for zone, n in roads.items()},
        types={
            kind: VesselType(
                name=kind,
                endurance_days=norms.endurance_days,
                port_days=norms.port_days,
                maintenance_days=norms.maintenance_days,
                time_loss=0.2333,
            )
            for kind, norms in TYPES.items()
        },
        vessels=fleet,
        rates_t=rates_t,
        transit_days={(port, z): chance.randint(1, 3) + 3 * far for far, port in enumerate(PORTS) for z in names},
        quotas_t={key: round(tonnes, 1) for key, tonnes in sorted(quotas_t.items())},
        vessel_days=vessel_days,
        name=f"generated-{vessels}-{seed}",
        note="Invented by a seeded generator, from the published North Kuril rates.",
    )


def multiplied(name: str, times: int) -> Case:
    """Give a stored case that many times its fleet and quotas, and no traffic."""
    case = read_case(CASES / name)
    fleet = [replace(vessel, name=f"{vessel.name}/{i + 1}") for i in range(times) for vessel in case.vessels.values()]
    quotas_t = {key: round(times * tonnes, 1) for key, tonnes in case.quotas_t.items()}
    return replace(
        case, vessels={vessel.name: vessel for vessel in fleet}, quotas_t=quotas_t, traffic=(), name=f"{name}x{times}"
    )


def like(name: str, seed: int, pressure: float = 1.0) -> Case:
    """Draw another fleet of the same size for a stored case's grounds, and share out its quotas anew.

    Each new vessel takes its type and vessel-days from one stored vessel, and its port and repair from another. Each
    zone's quota is ``pressure`` times the stored one for as strong a fleet, so over 1 the roads are more crowded.
    """
    case = read_case(CASES / name)
    chance = random.Random(seed)
    stored = list(case.vessels.values())
    models = {vessel.name: chance.choice(stored) for vessel in stored}
    fleet = {
        vessel.name: replace(
            chance.choice(stored), name=vessel.name, enterprise=vessel.enterprise, type=models[vessel.name].type
        )
        for vessel in stored
    }

    def strength(vessel: Vessel, zone: str) -> float:
        days = case.day_limit(vessel.name, zone)
        norms = TYPES[vessel.type]
        if days is None:
            days = norms.endurance_days
        return norms.mean_rate_t * days

    quotas_t = defaultdict(float)
    for zone in case.zones:
        zone_t = sum(tonnes for (_owner, fishery), tonnes in case.quotas_t.items() if fishery == zone)
        per_strength_t = pressure * zone_t / sum(strength(vessel, zone) for vessel in stored)
        for vessel in fleet.values():
            quotas_t[vessel.enterprise, zone] += per_strength_t * strength(models[vessel.name], zone)
    vessel_days = None
    if case.vessel_days is not None:
        vessel_days = {
            (vessel, zone): days
            for vessel, model in models.items()
            for (owner, zone), days in case.vessel_days.items()
            if owner == model.name
        }
    return replace(
        case,
        vessels=fleet,
        quotas_t={key: round(tonnes * chance.uniform(0.65, 1.35), 1) for key, tonnes in quotas_t.items() if tonnes},
        vessel_days=vessel_days,
        name=f"{name}-like-{seed}",
        note="Invented by a seeded generator.",
    )


def company(seed: int, vessels: int, enterprises: int = 1, pressure: float = 1.0) -> Case:
    """Draw another fleet for ``company-9``. Under a ``pressure`` of about 0.85 it can take all its quotas."""
    case, chance = read_case(CASES / "company-9"), random.Random(seed)
    fleet = [
        Vessel(
            name=f"Vessel {number + 1:02d}",
            enterprise=f"Enterprise {number % enterprises + 1}",
            type=chance.choices(list(case.types), (1, 5, 3))[0],
            home_port=chance.choice(("Vladivostok", "Petropavlovsk")),
            repair_days=chance.choice((20, 30, 45)),
            repair_start=case.date_of(0) + timedelta(chance.randrange(100, 310)) if chance.random() < 0.3 else None,
            power=round(chance.uniform(0.8, 1.25), 2),
        )
        for number in range(vessels)
    ]

    def strength(vessel: Vessel) -> float:
        return case.best_rate_t("North Kuril", vessel.type, 7) * vessel.power

    quotas_t, whole = defaultdict(float), sum(map(strength, case.vessels.values()))
    for (_owner, fishery), tonnes in case.quotas_t.items():
        luck = {f"Enterprise {e + 1}": chance.uniform(0.65, 1.35) for e in range(enterprises)}
        for vessel in fleet:
            quotas_t[vessel.enterprise, fishery] += (
                pressure * luck[vessel.enterprise] * tonnes * strength(vessel) / whole
            )
    return replace(
        case,
        vessels={vessel.name: vessel for vessel in fleet},
        quotas_t={key: round(tonnes, 1) for key, tonnes in quotas_t.items()},
        traffic=case.traffic if enterprises == 1 else (),
        name=f"company-{vessels}-{seed}",
        note="Invented by a seeded generator.",
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path)
    for option, default in (("seed", 1), ("vessels", 40), ("zones", 1), ("pressure", 1.0), ("shared", 0.2)):
        parser.add_argument(f"--{option}", type=type(default), default=default)
    settings = vars(parser.parse_args())
    path = settings.pop("file")
    write_case(generate(**settings), path)
