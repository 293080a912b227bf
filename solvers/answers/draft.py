"""A plan in the making, which is quick to score and to change. It speaks in the case's own names and units."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from ...model.plan import Plan
from ...model.problem import AWAY, Grid, Problem, Score, beats, sailing_vessels
from ...model.result import Status
from ..encoding import Encoding
from ..encoding.indices import QuotaKey
from ..method.proof import Proof
from ..method.stage_log import Entry


class QuotaBalance(NamedTuple):
    """How one quota stands over the days that are not history."""

    cap_t: float
    floor_t: float
    landed_t: float
    """It is over the cap if quota is transferred to this owner."""
    spare_t: float
    """The owner leaves this part of the cap unused, and is willing to transfer it."""
    caught_t: float
    """The catch of the days that are history."""


@dataclass(frozen=True, eq=False)
class Draft:
    """Its figures are the solvers' own, for choosing between plans. What a user sees comes from a result instead.

    ``encoding``, ``problem`` and ``grid`` are for the solvers alone.
    """

    encoding: Encoding = field(repr=False)
    problem: Problem = field(repr=False)
    grid: Grid = field(repr=False)
    proof: Proof = Proof(Status.HEURISTIC)  # noqa: RUF009 (frozen)
    """Its bounds are on the whole year's catch or margin, under the request that the draft answers."""
    stages: tuple[Entry, ...] = field(default=(), repr=False)
    """These have made it, as far as this planner knows."""
    too_large_for_months: bool = False

    @cached_property
    def plan(self) -> Plan:
        return self.encoding.plan(self.grid)

    @cached_property
    def score(self) -> Score:
        """Give a key by which drafts sort, the best last."""
        return self.problem.score(self.grid)

    def beats(self, other: "Draft") -> bool:
        return beats(self.score, other.score)

    @cached_property
    def value(self) -> float:
        """Give the whole year's catch or margin."""
        charge = self.problem.change_cost * self.problem.road_changes(self.grid)
        return self.encoding.year_value(self.score.value + charge)

    @property
    def net_value(self) -> float:
        """Give the value less what the case charges for its road changes. The solvers maximise this."""
        return self.encoding.year_value(self.score.value)

    @cached_property
    def sailing(self) -> list[str]:
        """List the vessels that fish on any day that is not history."""
        return [name for name, sails in zip(self.encoding.vessels, sailing_vessels(self.grid), strict=True) if sails]

    @cached_property
    def quotas(self) -> dict[QuotaKey, QuotaBalance]:
        terms = self.problem.quotas
        hauled_t = self.problem.hauled_t(self.grid)
        columns = terms.cap_t, terms.floor_t, terms.landed_t(hauled_t), terms.spare_t(hauled_t), self.encoding.caught_t
        balances = map(QuotaBalance, *(column.tolist() for column in columns))
        return dict(zip(self.encoding.quotas, balances, strict=True))

    @property
    def overfills_a_road(self) -> bool:
        return self.problem.overfills_a_road(self.grid)

    def days_changed(self, other: "Draft") -> dict[str, int]:
        """Count each vessel's days that differ in the other draft. A vessel without any is left out."""
        counts = (self.grid != other.grid).sum(axis=1).tolist()
        return {name: count for name, count in zip(self.encoding.vessels, counts, strict=True) if count}

    def without(self, vessel: str) -> "Draft":
        """Give the draft with that vessel at home."""
        return self._with_row(vessel, AWAY)

    def with_year_from(self, other: "Draft", vessel: str) -> "Draft":
        """Give the draft with that vessel's days taken from the other. This may overfill a road."""
        return self._with_row(vessel, other.grid[self.encoding.vessels.index(vessel)])

    def _with_row(self, vessel: str, row: Grid | int) -> "Draft":
        grid = self.grid.copy()
        grid[self.encoding.vessels.index(vessel)] = row
        return Draft(self.encoding, self.problem, grid, stages=self.stages)

    def with_proof(self, proof: Proof) -> "Draft":
        return replace(self, proof=proof)
