"""The colours of the workbook and the page, as ``RRGGBB``.

Squid days take the strong colours (Okabe and Ito's, which colour-blind readers can tell apart) and everything else
stays pale or grey. No meaning rests on colour alone: bars carry labels and tables say it in words.
"""

from ..model.case import Case
from ..model.plan import Activity

INK = "1B2A38"
MUTED = "5A6875"
NAVY = "17405E"
RULE = "D5DCE2"
WASH = "EEF3F7"
WHITE = "FFFFFF"
WARNING = "FCE3C2"
GAUGE = "8DBBDD"

ACTIVITY_COLOURS = {
    Activity.PORT: "3B3B3B",
    Activity.TRANSIT: "969696",
    Activity.SQUID: "0072B2",
    Activity.OTHER_FISHING: "D3DEE7",
    Activity.MAINTENANCE: "EBE0C6",
    Activity.REPAIR: "BDB09B",
    Activity.IDLE: "F2F3F5",
}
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


def road_colours(case: Case) -> dict[tuple[str, str], str]:
    """A hue for each zone and a shade of it for each road. A single zone has hues to spare for its roads."""
    return {
        (zone.name, road): series_colour(r) if len(case.zones) == 1 else _shade(series_colour(z), r)
        for z, zone in enumerate(case.zones.values())
        for r, road in enumerate(zone.roads)
    }


def crowding_colour(vessels: int, capacity: int) -> str:
    """From pale for a vessel alone to dark for a full road."""
    position = (min(vessels, capacity) - 1) / max(1, capacity - 1) * (len(_CROWDING) - 1)
    lower = min(int(position), len(_CROWDING) - 2)
    return _mix(_CROWDING[lower], _CROWDING[lower + 1], position - lower)


def text_on(colour: str) -> str:
    """Black or white, whichever has more contrast on ``colour``."""
    red, green, blue = ((channel / 255) ** 2.2 for channel in _channels(colour))
    return "000000" if 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.19 else WHITE
