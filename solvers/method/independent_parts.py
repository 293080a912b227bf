"""Splits a problem into parts that share no vessel, so that each is solved apart."""

from dataclasses import dataclass, replace

import numpy as np

from ...model.problem import AWAY, Grid, Ints, Problem


@dataclass(frozen=True)
class Part:
    problem: Problem
    vessels: list[int]
    """The whole problem's index of each of the part's vessels, and so on."""
    fisheries: list[int]
    roads: Ints
    quotas: Ints

    def take(self, whole: Grid) -> Grid:
        rows = whole[self.vessels]
        return np.where(rows == AWAY, AWAY, np.searchsorted(self.roads, rows)).astype(np.int16)

    def put(self, grid: Grid, whole: Grid) -> None:
        whole[self.vessels] = np.where(grid == AWAY, AWAY, self.roads[grid])


def _linked_fisheries(problem: Problem) -> list[set[int]]:
    groups: list[set[int]] = []
    for own in filter(None, map(set, problem.fisheries_of)):
        groups = [g for g in groups if not g & own] + [own.union(*(g for g in groups if g & own))]
    if groups and problem.limits_fleet:
        return [set().union(*groups)]
    return groups


def part_of(problem: Problem, vessels: list[int], fisheries: list[int]) -> Part:
    """The vessels, which fish nowhere else, in the fisheries."""
    roads = np.flatnonzero(np.isin(problem.road_fishery, fisheries))
    own, on_roads = np.ix_(np.array(vessels), np.array(fisheries)), np.ix_(np.array(vessels), roads)
    owned = np.isin(problem.quotas.fishery, fisheries) & (problem.quotas.cap_t > 0)
    quotas = np.union1d(problem.quota_of[own], np.flatnonzero(owned))
    part = replace(
        problem,
        road_fishery=np.searchsorted(fisheries, problem.road_fishery[roads]),
        has_crowding=problem.has_crowding[roads],
        traffic=problem.traffic[roads],
        rate_t=problem.rate_t[on_roads],
        day_cap_t=problem.day_cap_t[vessels],
        open=problem.open[on_roads],
        pinned=problem.pinned[vessels],
        limit_days=problem.limit_days[own],
        calendars=tuple(problem.calendars[v].within(fisheries) for v in vessels),
        quota_of=np.searchsorted(quotas, problem.quota_of[own]),
        quotas=problem.quotas.only(quotas, fisheries),
        day_cost=problem.day_cost[vessels],
        transit_cost=problem.transit_cost[vessels],
    )
    return Part(part, vessels, fisheries, roads, quotas)


def split(problem: Problem) -> list[Part]:
    """The smallest part first. Vessels that can fish nowhere are in none."""
    parts = [
        part_of(problem, [v for v, own in enumerate(problem.fisheries_of) if linked.intersection(own)], sorted(linked))
        for linked in _linked_fisheries(problem)
    ]
    return sorted(parts, key=lambda part: len(part.vessels))
