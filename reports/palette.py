"""Gives the colours of the workbook and the page, as ``RRGGBB``.

Stints take the strong colours (Okabe and Ito's, which colour-blind readers can tell apart) and what every year
has stays pale or grey. No meaning rests on colour alone: bars carry labels and tables say it in words.
"""

from typing import NamedTuple

from ..model.case import Case
from .fisheries import Place, all_species
from .spells import Kind

INK = "1B2A38"
MUTED = "5A6875"
NAVY = "17405E"
RULE = "D5DCE2"
WASH = "EEF3F7"
WHITE = "FFFFFF"
BLACK = "000000"
WARNING = "FCE3C2"
ALARM = "F5B7B1"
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


class LineStyle(NamedTuple):
    colour: str
    width: float
    is_dashed: bool


YEAR_LINE_STYLES = (
    LineStyle("E69F00", 2, is_dashed=False),
    LineStyle("0072B2", 3, is_dashed=False),
    LineStyle("0072B2", 2, is_dashed=True),
    LineStyle(MUTED, 1, is_dashed=False),
)
"""These draw the approved catch, the catch so far, the forecast and the quota."""
OTHERS_ALONE = "C9D1D8"
"""A road with only other companies' vessels on it."""
UNCROWDED = "BFE0F2"
"""A fishery without roads."""
_HUES = ("0072B2", "E69F00", "009E73", "CC79A7", "D55E00", "332288", "F0E442", "56B4E9")
_SHADES = (0.0, 0.45, -0.32, 0.22, -0.16)
"""How far each shade goes towards white, or if negative towards black."""
_CROWDING_SCALE = ("FFF3C4", "FEC95C", "EF8A2B", "B8490B", "662506")


def _channels(colour: str) -> bytes:
    return bytes.fromhex(colour)


def _mix(colour: str, other: str, part: float) -> str:
    """Return the colour that lies ``part`` of the way from ``colour`` to ``other``."""
    channels = zip(_channels(colour), _channels(other), strict=True)
    return bytes(round(start + (end - start) * part) for start, end in channels).hex().upper()


def _shade(colour: str, index: int) -> str:
    amount = _SHADES[index % len(_SHADES)]
    return _mix(colour, WHITE if amount > 0 else BLACK, abs(amount))


def series_colour(index: int) -> str:
    """Go through the hues, and then through them again in each shade."""
    shade, hue = divmod(index, len(_HUES))
    return _shade(_HUES[hue], shade)


def place_colours(case: Case) -> dict[Place, str]:
    """Give each species a hue, and each of its zones a shade of it.

    Where all is squid, the zones take the hues and their roads the shades; a single zone has hues for its roads.
    """
    colours: dict[Place, str] = {}
    for species_index, species in enumerate(all_species(case)):
        fisheries = [fishery for fishery in case.fisheries.values() if fishery.species == species]
        for zone_index, fishery in enumerate(fisheries):
            for road_index, road in enumerate(fishery.places):
                if case.other_fisheries:
                    colour = _shade(series_colour(species_index), zone_index)
                elif len(case.zones) > 1:
                    colour = _shade(series_colour(zone_index), road_index)
                else:
                    colour = series_colour(road_index)
                colours[fishery.name, road] = colour
    return colours


def crowding_colour(vessels: int, capacity: int) -> str:
    """Colour a road from pale, for a vessel alone, to dark, when it is full."""
    fullness = (min(vessels, capacity) - 1) / max(1, capacity - 1)
    position = fullness * (len(_CROWDING_SCALE) - 1)
    lower = min(int(position), len(_CROWDING_SCALE) - 2)
    return _mix(_CROWDING_SCALE[lower], _CROWDING_SCALE[lower + 1], position - lower)


def text_on(colour: str) -> str:
    """Return black or white, whichever has more contrast on ``colour``."""
    red, green, blue = ((channel / 255) ** 2.2 for channel in _channels(colour))
    luminance = 0.2126 * red + 0.7152 * green + 0.0722 * blue
    return BLACK if luminance > 0.19 else WHITE
