"""What a step of the default method hands back from its worker."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ...model.problem import Floats, Grid
from ...model.problem.bounds import Bound, Reach


class Prices(NamedTuple):
    """The season LP pays this much for one more tonne hauled of each quota."""

    value: Floats
    """[quota] the price when the goal is the value."""
    days: Floats
    """[quota] the days that the tonne would save, when the goal is the fewest days."""


class Appraisal(NamedTuple):
    """These are the tonnes that one more of each thing would add. They are NaN where time ran out."""

    day_t: Floats
    """[vessel, fishery] for a vessel-day."""
    cap_t: Floats
    """[quota] for a tonne of cap."""
    road_t: Floats
    """[fishery] for a road."""


@dataclass
class StepResult:
    """A step fills in what it has found."""

    grid: Grid | None = None
    """This is the best plan that the step saw."""
    bounds: list[Bound] = field(default_factory=list)
    reaches: list[Reach] = field(default_factory=list)
    prices: Prices | None = None
    appraisal: Appraisal | None = None
    rough_plan: Grid | None = None
    """This plan comes from the first LP, whose years have no dates."""
    season_plan: Grid | None = None
    """This one comes from the season LP itself."""
    latest: Grid | None = None
    """The search stands here, and its next leg goes on from here."""
    pay: float = 0.0
    """The search pays this much for ``latest``."""
    solver: str | None = None
    """This solver has been given a model."""
    has_no_plan: bool = False
    """The problem is proven to have no plan at all, as it may with a user's constraints."""

    @property
    def has_findings(self) -> bool:
        return self.grid is not None or bool(self.bounds) or self.prices is not None
