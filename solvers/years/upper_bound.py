"""Bound what a vessel can gain within one fishery's vessel-days, even where the best path cannot count them.

This is a Lagrangian relaxation. Charge each day in the fishery a multiplier, and credit it for each of the vessel-days.
At any multiplier from 0 up, the best year then gains at least as much as every year that keeps the limit.
"""

from typing import NamedTuple

from ...model.problem import Flags, Floats
from .best import YearFinder
from .path_tables import IMPOSSIBLE


class _Line(NamedTuple):
    """One year's relaxed gain, which is a straight line in the multiplier."""

    gain: float
    """The year gains this before any charge."""
    excess_days: int
    """It has this many days over the limit, or under it if they are negative."""

    def at(self, multiplier: float) -> float:
        return self.gain - multiplier * self.excess_days


def most_gain(finder: YearFinder, gain: Floats, fishery: int, pinned: Flags | None = None) -> float:
    """Give a gain that no year within the fishery's vessel-days exceeds.

    The multiplier that proves the most is found by cutting planes. One year over the limit and one within it are kept,
    and the next multiplier is where their lines cross.
    """
    problem = finder.problem
    limit_days = problem.limit_days[finder.vessel, fishery]
    is_in_fishery = (problem.road_fishery == fishery)[:, None]

    def best_line(multiplier: float) -> _Line:
        year = finder.best(gain - multiplier * is_in_fishery, pinned=pinned)
        days = int(problem.fishery_days(year.row)[fishery])
        return _Line(year.gain + multiplier * days, int(days - limit_days))

    over = best_line(0.0)
    bound = over.gain
    if over.excess_days <= 0 or bound == IMPOSSIBLE:
        return bound
    within = best_line(float(gain.max()) + 1.0)  # at this multiplier no day in the fishery pays
    if within.excess_days > 0:
        return bound
    while True:
        multiplier = (over.gain - within.gain) / (over.excess_days - within.excess_days)
        line = best_line(multiplier)
        bound = min(bound, line.at(multiplier))
        if line.at(multiplier) <= over.at(multiplier) + 1e-7:  # no year lies above the crossing
            return bound
        if line.excess_days > 0:
            over = line
        else:
            within = line
