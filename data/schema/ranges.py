"""The ranges of the numbers that several columns share, or that calibration must keep its figures within."""

from ..tables import units
from ..tables.values import Multiplier, Number


def whole_days(low: int = 0) -> Number:
    """Allow a whole number of days, up to a year's."""
    return Number(low, 366, units.DAYS, whole=True)


def share(low: float, high: float, least_likely: float = 0.01) -> Number:
    """Allow a share, which may be typed as a percentage. One under ``least_likely`` is questioned."""
    return Number(low, high, units.SHARE, share=True, least_likely=least_likely)


MONEY = Number(0, 1_000_000_000, units.MONEY)

# Calibration clips its figures to these, so that a calibrated case can be read back.
MOST_VESSELS_ON_ROAD = 30
VESSELS_ON_ROAD = Number(1, MOST_VESSELS_ON_ROAD, units.COUNT, whole=True)
CROWDING_FACTOR = Number(0.01, 10)
CATCH_RATE = Number(0, 1000, units.TONNES_A_DAY)
TIME_LOSS = share(0, 0.99)
POWER = Multiplier(0.1, 5)
RATE_SPREAD = share(0, 1)
