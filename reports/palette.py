"""The colours of the workbook and the page, as ``RRGGBB``.

Stints take the strong colours (Okabe and Ito's, which colour-blind readers can tell apart) and what every year
has stays pale or grey. No meaning rests on colour alone: bars carry labels and tables say it in words.
"""

from ..model.case import Case
from .fisheries import Place, all_species
from .spells import Kind

INK = "1B2A38"
MUTED = "5A6875"
NAVY = "17405E"
RULE = "D5DCE2"
WASH = "EEF3F7"
WHITE = "FFFFFF"
WARNING = "FCE3C2"
GAUGE = "8DBBDD"

KIND_COLOURS = {
    Kind.PORT: "3B3B3B",
    Kind.TRANSIT: "969696",
    Kind.PASSAGE: "7B2FBE",
    Kind.OTHER_FISHING: "D3DEE7",
    Kind.WAITING: "FFF08A",
    Kind.STOPPED: "C8102E",
    Kind.ENGAGED: "B5C7C0",
    Kind.MAINTENANCE: "EBE0C6",
    Kind.REPAIR: "BDB09B",
    Kind.IDLE: "F2F3F5",
}
OTHERS_ALONE = "C9D1D8"
"""A road with only other companies' vessels on it."""
UNCROWDED = "BFE0F2"
"""A fishery without roads."""
_HUES = ("0072B2", "E69F00", "009E73", "CC79A7", "D55E00", "332288", "F0E442", "56B4E9")
_SHADES = (0.0, 0.45, -0.32, 0.22, -0.16)
_CROWDING = ("FFF3C4", "FEC95C", "EF8A2B", "B8490B", "662506")


def _channels(colour: str) -> bytes:
    return bytes.fromhex(colour)


def _mix(colour: str, other: str, part: float) -> str:
    mixed = (round(a + (b - a) * part) for a, b in zip(_channels(colour), _channels(other), strict=True))
    return bytes(mixed).hex().upper()


def _shade(colour: str, step: int) -> str:
    amount = _SHADES[step % len(_SHADES)]
    return _mix(colour, WHITE if amount > 0 else "000000", abs(amount))


def series_colour(index: int) -> str:
    return _shade(_HUES[index % len(_HUES)], index // len(_HUES))


def place_colours(case: Case) -> dict[Place, str]:
    """A hue for each species and a shade of it for each zone.

    Where all is squid, the zones take the hues and their roads the shades; a single zone has hues for its roads.
    """
    colours: dict[Place, str] = {}
    for s, species in enumerate(all_species(case)):
        for z, fishery in enumerate(f for f in case.fisheries.values() if f.species == species):
            for r, road in enumerate(fishery.places):
                hue, shade = (s, z) if case.other_fisheries else (z, r) if len(case.zones) > 1 else (r, 0)
                colours[fishery.name, road] = _shade(series_colour(hue), shade)
    return colours


def crowding_colour(vessels: int, capacity: int) -> str:
    """From pale for a vessel alone to dark for a full road."""
    position = (min(vessels, capacity) - 1) / max(1, capacity - 1) * (len(_CROWDING) - 1)
    lower = min(int(position), len(_CROWDING) - 2)
    return _mix(_CROWDING[lower], _CROWDING[lower + 1], position - lower)


def text_on(colour: str) -> str:
    """Black or white, whichever has more contrast on ``colour``."""
    red, green, blue = ((channel / 255) ** 2.2 for channel in _channels(colour))
    return "000000" if 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.19 else WHITE
