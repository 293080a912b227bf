"""Orders and names a case's fisheries for a reader. Where all is squid, no name says so."""

import re

from ..language import _
from ..model.case import Case
from ..model.fishery import Fishery, fishery_name
from ..model.plan import ACTIVITY_LABELS, Activity

Place = tuple[str, str | None]
"""A fishery and one of its roads, or None where it has no roads."""

_LONGEST_LABEL = 10


def all_species(case: Case) -> list[str | None]:
    """List the case's species, with None for squid."""
    return list(dict.fromkeys(fishery.species for fishery in case.fisheries.values()))


def all_zones(case: Case) -> list[str]:
    return list(dict.fromkeys(fishery.zone for fishery in case.fisheries.values()))


def all_fisheries(case: Case) -> list[Fishery]:
    """List the fisheries so that those of one species stand together."""
    order = all_species(case)
    return sorted(case.fisheries.values(), key=lambda fishery: order.index(fishery.species))


def all_places(case: Case) -> list[Place]:
    return [(fishery.name, road) for fishery in all_fisheries(case) for road in fishery.places]


def species_name(species: str | None) -> str:
    return species or str(ACTIVITY_LABELS[Activity.SQUID])


def fishery_title(case: Case, fishery: str) -> str:
    """Name a fishery. One of squid goes by its zone alone, unless the case has other species."""
    is_squid = fishery in case.zones
    if is_squid and case.other_fisheries:
        return fishery_name(fishery, species_name(None))
    return fishery


def road_name(where: str, road: str | None) -> str:
    return where if road is None else _("{zone}, road {road}", zone=where, road=road)


def place_title(case: Case, fishery: str, road: str | None) -> str:
    return road_name(fishery_title(case, fishery), road)


def _abbreviation(zone: str) -> str:
    """Return the initials of a name's first three words, or the first three letters of a single word."""
    words = re.findall(r"[^\W\d_]+", zone)  # runs of letters, in any alphabet
    if len(words) > 1:
        return "".join(word[0] for word in words[:3]).upper()
    return "".join(words)[:3]


def _zone_codes(case: Case) -> dict[str, str]:
    """Abbreviate each zone, and add its number if that leaves nothing or another zone's code."""
    codes: dict[str, str] = {}
    for number, zone in enumerate(all_zones(case), 1):
        code = _abbreviation(zone)
        if not code or code in codes.values():
            code = f"{code}{number}"
        codes[zone] = code
    return codes


def place_labels(case: Case) -> dict[Place, tuple[str, ...]]:
    """Give the labels for a stint's bar in each place, longest first.

    The longest has the species, the zone's code and the road. The others leave some of these out.
    """
    zone_codes = _zone_codes(case)
    labels_by_place: dict[Place, tuple[str, ...]] = {}
    for fishery in all_fisheries(case):
        zone_code = zone_codes[fishery.zone]
        for number, road in enumerate(fishery.places, 1):
            if road is None:
                labels = [zone_code]
            else:
                short_road = road if len(road) <= _LONGEST_LABEL else f"#{number}"
                labels = [short_road] if len(case.fisheries) == 1 else [f"{zone_code}·{short_road}", short_road]
            if case.other_fisheries:
                labels.insert(0, f"{species_name(fishery.species)} {labels[0]}")
            labels_by_place[fishery.name, road] = tuple(labels)
    return labels_by_place
