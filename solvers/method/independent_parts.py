"""Splits a problem into parts that share no vessel, so that each is solved apart."""

from dataclasses import dataclass, replace

import numpy as np

from ...model.problem import AWAY, Grid, Ints, Problem


@dataclass(frozen=True)
class Part:
    """The lists give the whole problem's index of each of the part's vessels, fisheries, roads and quotas."""

    problem: Problem
    vessels: list[int]
    fisheries: list[int]
    roads: Ints
    quotas: Ints

    def take(self, whole: Grid) -> Grid:
        """Cut the part's grid out of one of the whole problem."""
        rows = whole[self.vessels]
        return np.where(rows == AWAY, AWAY, np.searchsorted(self.roads, rows)).astype(np.int16)

    def put(self, grid: Grid, whole: Grid) -> None:
        """Write the part's grid into one of the whole problem."""
        whole[self.vessels] = np.where(grid == AWAY, AWAY, self.roads[grid])


def _linked_fisheries(problem: Problem) -> list[set[int]]:
    """Group the fisheries so that no vessel can fish in two groups. A limit on the fleet ties them all."""
    groups: list[set[int]] = []
    for fisheries in problem.fisheries_of:
        if fisheries:
            touched = [group for group in groups if group.intersection(fisheries)]
            untouched = [group for group in groups if group not in touched]
            groups = [*untouched, set(fisheries).union(*touched)]
    if groups and problem.limits_fleet:
        return [set().union(*groups)]
    return groups


def _part(problem: Problem, fisheries: list[int]) -> Part:
    vessels = [vessel for vessel, fished in enumerate(problem.fisheries_of) if set(fished).intersection(fisheries)]
    roads = np.flatnonzero(np.isin(problem.road_fishery, fisheries))
    in_fisheries = np.ix_(np.array(vessels), np.array(fisheries))
    on_roads = np.ix_(np.array(vessels), roads)
    # A quota that none of the vessels fishes still belongs to the part, since it may be transferred.
    has_tonnes_here = np.isin(problem.quotas.fishery, fisheries) & (problem.quotas.cap_t > 0)
    quotas = np.union1d(problem.quota_of[in_fisheries], np.flatnonzero(has_tonnes_here))
    part = replace(
        problem,
        names=problem.names.only(vessels, fisheries, roads.tolist(), quotas.tolist()),
        road_fishery=np.searchsorted(fisheries, problem.road_fishery[roads]),
        has_crowding=problem.has_crowding[roads],
        traffic=problem.traffic[roads],
        rate_t=problem.rate_t[on_roads],
        day_cap_t=problem.day_cap_t[vessels],
        open=problem.open[on_roads],
        pinned=problem.pinned[vessels],
        limit_days=problem.limit_days[in_fisheries],
        calendars=tuple(problem.calendars[vessel].within(fisheries) for vessel in vessels),
        quotas=problem.quotas.only(quotas, fisheries),
        quota_of=np.searchsorted(quotas, problem.quota_of[in_fisheries]),
        day_cost=problem.day_cost[vessels],
        transit_cost=problem.transit_cost[vessels],
    )
    return Part(part, vessels, fisheries, roads, quotas)


def undivided(problem: Problem) -> Part:
    vessels, fisheries = list(range(problem.vessel_count)), list(range(problem.fishery_count))
    return Part(problem, vessels, fisheries, np.arange(problem.road_count), np.arange(len(problem.quotas)))


def split(problem: Problem) -> list[Part]:
    """List the parts, the smallest first. A vessel that can fish nowhere is in none."""
    parts = [_part(problem, sorted(fisheries)) for fisheries in _linked_fisheries(problem)]
    return sorted(parts, key=lambda part: len(part.vessels))
