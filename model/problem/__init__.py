"""A case as arrays, the form in which every method works on it.

Days count from 0 on 1 January, months from 0, and a span of days is ``start <= day < end``. Vessels, fisheries, roads
and quotas are indices. A *grid* is a plan: ``grid[vessel, day]`` holds the road, or ``AWAY``. A *row* is one vessel's
part of a grid.
"""

from .arrays import AWAY, Flags, Floats, Grid, Ints, sailing_vessels, spans
from .goals import Goal, Score, beats
from .names import Names
from .problem import Problem, stints_in
from .quota_value import Quotas

__all__ = [
    "AWAY",
    "Flags",
    "Floats",
    "Goal",
    "Grid",
    "Ints",
    "Names",
    "Problem",
    "Quotas",
    "Score",
    "beats",
    "sailing_vessels",
    "spans",
    "stints_in",
]
