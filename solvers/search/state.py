"""The arrays of records that the compiled search works on. ``packing.py`` fills them.

The search has four words of its own:

- An *edge* is a stint's start or end. Stint ``s`` has the edges ``2 * s + START`` and ``2 * s + END``.
- A *stay* is the part of a stint that lies in one month, and so on one road.
- A *road-month* is one road in one month. Its index is ``12 * road + month``.
- *Day bits* hold a set of days of one month as the bits of an integer, with the 1st as bit 0. With them, the crowding
  on a road-month is replayed in a few dozen operations.

The compiled code allocates nothing, so every list is an array of a fixed size with a count beside it.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.problem import Goal, Ints

NONE = -1
"""This stands for no vessel, no stint, no edge, no fishery or no road."""
START = 0
END = 1
"""These are the two sides of a stint."""
CURRENT = 0
TRIAL = 1
"""Some figures are kept twice: as they are in the current plan, and as the move being tried would leave them."""

MOST_MOVED = 8
"""One move may change the years of this many vessels."""
MOST_STINTS = 60
"""A year has places for this many stints. The last place is kept free as room to work in."""
MOST_STAYS = MOST_STINTS + 12
MOST_TIERS = 4
"""A quota's value may have this many tiers."""
MOST_SEASONS = 12
"""At most, every month is a price season."""
LAST_DAY = 366
"""Tables by day go up to this one, which is the end of a stint that lasts to the end of a leap year."""

ORDERS = len(Goal)
"""After the goals, the search's score has one more figure: minus the captains' orders, a stint or road change each."""
SCORE_SIZE = ORDERS + 1

YEAR = np.dtype(
    [
        ("stint_count", "i4"),
        ("stay_count", "i4"),
        ("ground_days", "i4"),
        ("sea_days", "i4"),
        ("orders", "i4"),
        ("fishery", "i2", MOST_STINTS),
        ("edge_day", "i2", 2 * MOST_STINTS),
        ("gap", "i2", MOST_STINTS + 1),  # what lies before each stint during a move; see closing_up.py
        ("road", "i2", (MOST_STINTS, 12)),  # [stint, month]
        ("stay_road_month", "i4", MOST_STAYS),
        ("stay_day_bits", "u4", MOST_STAYS),
    ],
    align=True,
)
"""One vessel's year. A move edits the stints and their roads, and the kernel works out the rest."""

VESSEL = np.dtype(
    [
        ("day_cap_t", "f8"),
        ("day_cost", "f8"),
        ("transit_cost", "f8"),
        ("moved_since_best", "i4"),
        ("endurance_days", "i4"),
        ("most_voyages", "i4"),
        ("shore_days", "i4"),  # the fewest between two voyages
        ("repair_days", "i4"),
        ("pinned_day_bits", "u4", 12),
        # The rest are the fields of its Calendar.
        ("first_day", "i8"),
        ("min_stint_days", "i8"),
        ("afloat_until", "i8"),
        ("ongoing_fishery", "i8"),
        ("still_to_stay", "i8"),
        ("way_count", "i8"),
        ("ways", "i2", (16, 5)),
        ("latest_home", "i2", LAST_DAY + 1),
        ("ready", "i2", (2, LAST_DAY + 1)),
    ],
    align=True,
)
"""One vessel's costs and limits."""

ACCESS = np.dtype(
    [
        ("quota", "i4"),
        ("limit_days", "i4"),
        ("first_start", "i4"),
        ("last_end", "i4"),
        ("longest_stint", "i4"),  # 0 where the vessel does not go
        ("first_road", "i4"),
        ("road_count", "i4"),
        ("next_fishery", "i4"),  # the vessel's fisheries form a ring, which any other fishery points into
        ("next_quota_mate", "i4"),  # the vessels that share a quota form a ring too
        ("transit_days", "i4"),
        ("rate_t", "f4", 12),  # on the first road
        ("open_since", "i2", LAST_DAY + 1),  # [day] the run of open days that it lies in; empty on a closed day
        ("open_until", "i2", LAST_DAY + 1),
    ],
    align=True,
)
"""What one vessel may do in one fishery."""

RATE = np.dtype([("rate_t", "f8"), ("open_day_bits", "u4")], align=True)
"""What one vessel hauls in a day on one road-month, and when it may be there."""

ROAD_MONTH = np.dtype(
    [
        ("fishery", "i4"),
        ("season", "i4"),  # the month's price season
        ("has_crowding", "i4"),
        ("stay_count", "i4", 2),  # CURRENT and TRIAL
        ("is_touched", "i4"),  # by the move being tried
        ("most_traffic", "i4"),
        ("traffic_day_bits", "u4", 64),  # [n] the days with n or more vessels of other companies
    ],
    align=True,
)

STAY = np.dtype([("vessel", "i4"), ("day_bits", "u4"), ("haul_t", "f8")], align=True)

QUOTA = np.dtype(
    [
        ("cap_t", "f8"),
        ("keep_t", "f8"),
        ("fishery", "i4"),
        ("is_touched", "i4"),  # by the move being tried
        ("near_cap_t", "f8"),  # the steering reaches this far on both sides of the cap
        ("steering_under_cap", "f8"),  # for each tonne just under the cap
        ("steering_over_cap", "f8"),  # for each tonne just over it, which is not landed but may let a day go
        ("steering_when_full", "f8"),  # for reaching the cap
        ("hauled_t", "f8", 2),  # [CURRENT or TRIAL] in the whole year
        ("tier_value", "f8", (2, MOST_TIERS)),  # [CURRENT or TRIAL, tier]
        ("tier_limit_t", "f8", MOST_TIERS),
        ("tier_pay", "f8", (MOST_TIERS, MOST_SEASONS)),
        ("hauls_t", "f8", (2, MOST_SEASONS)),  # [CURRENT or TRIAL, price season]
        ("haul_change_t", "f8", MOST_SEASONS),  # summed from zero for each move, which keeps the rounding small
    ],
    align=True,
)
"""One quota's tiers, as in ``quota_value.py``, its hauls, and its steering, as in ``pay.py``."""

MARKET = np.dtype([("price", "f8"), ("wanted_t", "f8", 2), ("offered_t", "f8", 2)], align=True)
"""One fishery's haul over its caps, and the cap that owners would give up. Each is kept as CURRENT and TRIAL."""

RUN = np.dtype(
    [
        ("random_state", "u8"),
        ("score", "f8", SCORE_SIZE),
        ("score_change", "f8", SCORE_SIZE),  # by the move being tried
        ("best_score", "f8", SCORE_SIZE),
        ("weight", "f8", SCORE_SIZE),  # what the search pays for each figure
        ("road_change_cost", "f8"),
        ("sailing", "i4"),  # how many vessels fish at all
        ("sailing_change", "i4"),
        ("most_sailing", "i4"),
        ("flexible", "i4"),
        ("whole_months", "i4"),
        ("moved_count", "i4"),
        ("moved_vessels", "i4", MOST_MOVED),
        ("touched_road_month_count", "i4"),
        ("touched_road_months", "i4", MOST_MOVED * 2 * MOST_STAYS),
        ("touched_quota_count", "i4"),
        ("season_count", "i4"),
        ("tier_count", "i4"),
        ("tier_goal", "i4", MOST_TIERS),
        ("month_start", "i4", 13),
        ("month_of", "i4", LAST_DAY + 1),
        ("capacity", "i4"),
        ("factor", "f8", 64),
        ("days_with_at_least", "u4", 64),  # [n] the day bits with n or more vessels on the road-month being replayed
    ],
    align=True,
)
"""All that there is only one of: the scores, what the move being tried has touched, and the problem's constants."""


class State(NamedTuple):
    """Everything that the compiled search reads or writes."""

    run: NDArray[Any]
    """[0] the one RUN."""
    years: NDArray[Any]
    """[vessel] YEAR. After those, from the last place backwards, come the moved vessels' years before the move."""
    best_years: NDArray[Any]
    """[vessel] its YEAR in the best plan seen."""
    movable: Ints
    """A move starts from one of these vessels."""
    vessels: NDArray[Any]
    """[vessel] VESSEL."""
    access: NDArray[Any]
    """[vessel, fishery] ACCESS."""
    transit: Ints
    """[vessel, place] as in its calendar."""
    passage: Ints
    """[vessel, place, fishery] as in its calendar."""
    labels: Ints
    """This is room for ``fit`` to work in."""
    quotas: NDArray[Any]
    """[quota] QUOTA."""
    markets: NDArray[Any]
    """[fishery] MARKET. It is empty where no quota can be transferred."""
    touched_quotas: Ints
    """The move being tried changes the hauls of these quotas."""
    rates: NDArray[Any]
    """[vessel, road-month] RATE."""
    road_months: NDArray[Any]
    """[road-month] ROAD_MONTH."""
    stays: NDArray[Any]
    """[road-month, CURRENT or TRIAL, n] each STAY there. None are kept where vessels do not crowd."""
