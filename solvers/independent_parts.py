"""Splits a problem into parts that share no vessel, so that each is solved apart."""

from dataclasses import dataclass, replace

import numpy as np

from ..model.problem import AWAY, Grid, Ints, Pattern, Problem


@dataclass(frozen=True)
class Part:
    problem: Problem
    vessels: list[int]
    roads: Ints
    """The whole problem's index of each of the part's vessels and roads."""

    def take(self, whole: Grid) -> Grid:
        rows = whole[self.vessels]
        return np.where(rows == AWAY, AWAY, np.searchsorted(self.roads, rows)).astype(np.int16)

    def put(self, grid: Grid, whole: Grid) -> None:
        whole[self.vessels] = np.where(grid == AWAY, AWAY, self.roads[grid])


def _linked_zones(problem: Problem) -> list[set[int]]:
    groups: list[set[int]] = []
    for zones in filter(None, map(set, problem.zones_of)):
        groups = [g for g in groups if not g & zones] + [zones.union(*(g for g in groups if g & zones))]
    if groups and problem.most_vessels < problem.vessels:
        return [set().union(*groups)]
    return groups


def part_of(problem: Problem, vessels: list[int], zones: list[int]) -> Part:
    """The vessels, which fish nowhere else, in the zones."""
    roads = np.flatnonzero(np.isin(problem.road_zone, zones))
    own, on_roads = np.ix_(np.array(vessels), np.array(zones)), np.ix_(np.array(vessels), roads)
    owned = np.isin(problem.quota_zone, zones) & (problem.cap_t > 0)
    quotas = np.union1d(problem.quota[own], np.flatnonzero(owned))

    def renumbered(pattern: Pattern) -> Pattern:
        return pattern._replace(slots=tuple({zones.index(z): w for z, w in slot.items()} for slot in pattern.slots))

    part = replace(
        problem,
        road_zone=np.searchsorted(zones, problem.road_zone[roads]),
        rate_t=problem.rate_t[on_roads],
        open=problem.open[on_roads],
        pinned=problem.pinned[vessels],
        transit_days=problem.transit_days[own],
        limit_days=problem.limit_days[own],
        quota=np.searchsorted(quotas, problem.quota[own]),
        patterns=tuple(tuple(map(renumbered, problem.patterns[v])) for v in vessels),
        quota_zone=np.searchsorted(zones, problem.quota_zone[quotas]),
        cap_t=problem.cap_t[quotas],
        floor_t=problem.floor_t[quotas],
        keep_t=problem.keep_t[quotas],
        price=problem.price[quotas],
        day_cost=problem.day_cost[vessels],
        voyage_cost=problem.voyage_cost[own],
    )
    return Part(part, vessels, roads)


def split(problem: Problem) -> list[Part]:
    """The smallest part first. Vessels that can fish nowhere are in none."""
    parts = [
        part_of(problem, [v for v, own in enumerate(problem.zones_of) if zones.intersection(own)], sorted(zones))
        for zones in _linked_zones(problem)
    ]
    return sorted(parts, key=lambda part: len(part.vessels))
