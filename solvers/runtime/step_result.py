"""What a step of the default method hands back from its worker."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ...model.problem import Floats, Grid
from ...model.problem.bounds import Bound, Reach


class Prices(NamedTuple):
    """[quota] what the season LP pays for one more tonne hauled."""

    value: Floats
    days: Floats


class Appraisal(NamedTuple):
    """The tonnes that one more would add; NaN where time ran out."""

    day_t: Floats
    """[vessel, fishery]"""
    cap_t: Floats
    """[quota]"""
    road_t: Floats
    """[fishery]"""


@dataclass
class StepResult:
    grid: Grid | None = None
    """The best plan that the step saw."""
    bounds: list[Bound] = field(default_factory=list)
    reaches: list[Reach] = field(default_factory=list)
    prices: Prices | None = None
    appraisal: Appraisal | None = None
    sketch: Grid | None = None
    season_plan: Grid | None = None
    """From the season LP, first with loose years and then with true ones."""
    latest: Grid | None = None
    """Where the search stands, to go on from."""
    pay: float = 0.0
    """What the search pays for ``latest``."""
