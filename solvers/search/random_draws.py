"""The search's random choices. The generator lives in the state, so a seeded run repeats exactly."""

from typing import Any

import numpy as np

from ..runtime.compiler import compiled
from .state import NONE
from .year_edits import month_at

# These are Knuth's constants for a linear congruential generator of 64 bits.
_MULTIPLIER = np.uint64(6364136223846793005)
_INCREMENT = np.uint64(1442695040888963407)


@compiled
def random_below(run: Any, limit: int) -> int:
    """Draw a whole number from 0 to ``limit - 1``, or give 0 if the limit is 0."""
    run.random_state = run.random_state * _MULTIPLIER + _INCREMENT
    top_31_bits = np.int64(run.random_state >> np.uint64(33))
    return int(top_31_bits * limit) >> 31


@compiled
def one_in(run: Any, times: int) -> bool:
    """Give True once in so many times."""
    return random_below(run, times) == 0


@compiled
def coin_flip(run: Any) -> bool:
    return random_below(run, 2) != 0


@compiled
def random_sign(run: Any) -> int:
    return 2 * random_below(run, 2) - 1


@compiled
def random_small_below(run: Any, limit: int) -> int:
    """Draw a whole number from 0 to ``limit - 1``, with the smaller ones more likely."""
    return random_below(run, 1 + random_below(run, limit))


@compiled
def random_shift(run: Any) -> int:
    """Draw a number of days either way: up to 32 but mostly few, or a month where stints are whole months."""
    days = 30 if run.whole_months else 1 + random_below(run, 1 << random_below(run, 6))
    return days if coin_flip(run) else -days


@compiled
def random_shift_to_a_first(run: Any, day: int) -> int:
    """Give the days to the 1st of this month or of the next, where the rates and the roads change."""
    return run.month_start[month_at(run, day) + random_below(run, 2)] - day


@compiled
def random_edge_of(run: Any, stint: int) -> int:
    return 2 * stint + random_below(run, 2)


@compiled
def random_other(run: Any, count: int, taken: int) -> int:
    """Draw a whole number from 0 to ``count - 1`` that is not ``taken``."""
    return (taken + 1 + random_below(run, count - 1)) % count


@compiled
def random_stint_in(run: Any, year: Any, fishery: int) -> int:
    """Pick one of the year's stints in the fishery, or give NONE."""
    stint = random_below(run, year.stint_count)
    for _step in range(year.stint_count):
        if year.fishery[stint] == fishery:
            return stint
        stint += 1
        if stint == year.stint_count:
            stint = 0
    return NONE


@compiled
def random_fishery(run: Any, vessel_access: Any) -> int:
    """Pick a fishery that the vessel goes to, or give NONE."""
    fishery = random_below(run, len(vessel_access))
    for _hop in range(1 + random_below(run, 2)):
        fishery = vessel_access[fishery].next_fishery
    return fishery


@compiled
def random_quota_mate(run: Any, access: Any, vessel: int, fishery: int) -> int:
    """Pick a vessel with the same quota, which may be the vessel itself."""
    for _hop in range(random_below(run, 9)):
        vessel = access[vessel, fishery].next_quota_mate
    return vessel
