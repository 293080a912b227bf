"""The dynamic programme of the best path reads ``Gains`` and fills ``Tables``.

Their axes use these words:

- A *departure* is a sailing day, counted from the earliest one. If a voyage is under way, it is departure 0.
- *Elapsed* days are counted from the day of sailing. A voyage's *length* is the days elapsed when it is home.
- A *counter* adds up ground days against one fishery's vessel-days. Counter 0 counts nothing, and takes the voyages
  of all the fisheries whose days are not counted.
- An *allowance* is a counter with a number of days: the latest voyages in a row that are on that counter have used at
  most so many. Each counter has one for 0, 1, 2... days, up to the vessel-days. They all lie along one axis, counter
  after counter.

Roads and fisheries are only those that are open to the vessel, numbered from 0.
"""

from typing import NamedTuple

import numpy as np

from ...model.calendar.tables import MOST_VOYAGES, Calendar
from ...model.problem import Floats, Ints

IMPOSSIBLE = -np.inf
"""This is the gain of whatever the rules forbid. It stays so in every sum, and loses every comparison."""


class Gains(NamedTuple):
    """What each part of a year gains, and how roads and allowances are numbered.

    Rows of days run on past the year's end, where fishing is impossible, so that no slice of them comes out short.
    """

    ground_day: Floats
    """[road, day] the gain of fishing there on that day."""
    after_road_change: Floats
    """[road, day] the same on each 1st, when a stint may change to that road. On other days it is impossible."""
    stint_edge: Floats
    """[day] 0 where a stint may start or end, and impossible elsewhere."""
    stint: float
    """Each stint gains this, however long it is."""
    sea_day: float
    """Each day at sea gains this, fishing or not."""
    ceiling_at_start: Floats
    """[ceiling, day] A stint gains no more than this on the day it starts, plus ``ceiling_at_end`` when it ends."""
    ceiling_at_end: Floats
    first_ceiling: Ints
    """[fishery] and then the number of ceilings. There are none unless each stint has a voyage to itself."""
    first_road: Ints
    """[fishery] and then the number of roads."""
    counter: Ints
    """[fishery] the counter of a voyage that ends there."""
    first_allowance: Ints
    """[counter] its allowance of no days, and then the number of allowances."""
    transit_days: Ints
    """[counter] the days out and home, which it does not count."""
    starts_month: Ints
    """[day] 1 on each 1st, and 0 on other days."""
    first_sailing_day: int
    """This is the day of departure 0."""


class Tables(NamedTuple):
    """Each table holds the best gain with which a state can be reached. Those of a voyage count from its sailing."""

    shortest_stint: Floats
    """[road, day] a stint of the shortest length starts on that day and ends on that road."""
    rest_of_stint: Floats
    """[road] the stint that is under way goes on for the fewest days that it may, and ends on that road."""
    in_stint: Floats
    """[road, departure] the vessel is there, in a stint that is long enough to end. Only the latest day is kept."""
    in_fishery: Floats
    """[fishery, departure] the same, on the best of the fishery's roads."""
    free_to_start: Floats
    """[elapsed, fishery, departure] it may start a stint there. The first axis is a ring of the latest days."""
    stint_ended: Floats
    """[elapsed, fishery, departure] it has just ended a stint there, or with flexible voyages at any time so far."""
    voyage: Floats
    """[counter, length, departure] it comes home."""
    free_to_sail: Floats
    """[voyages made, repaired or not, allowance, day] it may sail again."""
    home: Floats
    """[voyages made, repaired or not, allowance, day] it comes home from the last of those voyages."""
    day_scratch: Floats
    """[day] room to work in, since compiled code may not allocate."""
    road_scratch: Floats
    """[road] room to work in."""


def _longest_voyage(calendar: Calendar, sailing_days: Ints) -> int:
    longest = int((calendar.latest_home[sailing_days] - sailing_days).max(initial=0))
    if calendar.afloat_until >= 0:
        return max(longest, calendar.afloat_until - calendar.first_day, int(calendar.transit[-1]))
    return longest


def empty_tables(calendar: Calendar, sailing_days: Ints, road_count: int, first_allowance: Ints) -> Tables:
    """Allocate the tables, and leave them unset: the programme writes each entry before it reads it."""
    fishery_count = len(calendar.transit) - 1
    departure_count = len(sailing_days)
    length_count = _longest_voyage(calendar, sailing_days) + 1
    day_count = len(calendar.latest_home) + length_count
    most_voyages = int(calendar.ways[:, MOST_VOYAGES].max(initial=0))
    year_shape = (most_voyages + 1, 2, first_allowance[-1], day_count)
    return Tables(
        shortest_stint=np.empty((road_count, day_count)),
        rest_of_stint=np.empty(road_count),
        in_stint=np.empty((road_count, departure_count)),
        in_fishery=np.empty((fishery_count, departure_count)),
        free_to_start=np.empty((calendar.min_stint_days + 1, fishery_count, departure_count)),
        stint_ended=np.empty((length_count, fishery_count, departure_count)),
        voyage=np.empty((len(first_allowance) - 1, length_count, departure_count)),
        free_to_sail=np.empty(year_shape),
        home=np.empty(year_shape),
        day_scratch=np.empty(day_count),
        road_scratch=np.empty(road_count),
    )
