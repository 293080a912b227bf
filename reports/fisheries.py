"""How a case's fisheries are ordered and named for a reader. Where all is squid, no name says so."""

import re

from ..language import _
from ..model.case import Case
from ..model.fishery import Fishery, fishery_name
from ..model.plan import ACTIVITY_LABELS, Activity

Place = tuple[str, str | None]
"""A fishery and one of its roads, or None where it has no roads."""

_LONGEST_LABEL = 10


def all_species(case: Case) -> list[str | None]:
    return list(dict.fromkeys(fishery.species for fishery in case.fisheries.values()))


def all_zones(case: Case) -> list[str]:
    return list(dict.fromkeys(fishery.zone for fishery in case.fisheries.values()))


def all_fisheries(case: Case) -> list[Fishery]:
    """Those of one species stand together."""
    order = all_species(case)
    return sorted(case.fisheries.values(), key=lambda fishery: order.index(fishery.species))


def all_places(case: Case) -> list[Place]:
    return [(fishery.name, road) for fishery in all_fisheries(case) for road in fishery.places]


def species_name(species: str | None) -> str:
    return species or str(ACTIVITY_LABELS[Activity.SQUID])


def fishery_title(case: Case, fishery: str) -> str:
    """Beside other species, squid is named too."""
    is_squid = case.other_fisheries and fishery in case.zones
    return fishery_name(fishery, species_name(None)) if is_squid else fishery


def road_name(where: str, road: str | None) -> str:
    return where if road is None else _("{zone}, road {road}", zone=where, road=road)


def place_title(case: Case, fishery: str, road: str | None) -> str:
    return road_name(fishery_title(case, fishery), road)


def _zone_codes(case: Case) -> dict[str, str]:
    codes: dict[str, str] = {}
    for number, zone in enumerate(all_zones(case), 1):
        words = re.findall(r"[^\W\d_]+", zone)
        code = "".join(word[0] for word in words[:3]).upper() if len(words) > 1 else "".join(words)[:3]
        codes[zone] = code if code and code not in codes.values() else f"{code}{number}"
    return codes


def place_labels(case: Case) -> dict[Place, tuple[str, ...]]:
    """What to write on a stint's bar, longest first: the species, the zone's initials and the road, then fewer."""
    codes = _zone_codes(case)
    labels: dict[Place, tuple[str, ...]] = {}
    for fishery in all_fisheries(case):
        code, species = codes[fishery.zone], species_name(fishery.species)
        for number, road in enumerate(fishery.places, 1):
            short = road if road is None or len(road) <= _LONGEST_LABEL else f"#{number}"
            where = (code,) if short is None else (short,) if len(case.fisheries) == 1 else (f"{code}·{short}", short)
            named = (f"{species} {where[0]}",) if case.other_fisheries else ()
            labels[fishery.name, road] = (*named, *where)
    return labels
