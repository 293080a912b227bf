"""The season model: zones and dates for every vessel, with each month's road-days shared out among crowding levels.

It does not see which vessels meet on which day, so it is a relaxation of the rules and its optimum bounds every plan.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from math import ceil, floor

import numpy as np
from pyomo.core import NonNegativeIntegers, value

from ..problem import Floats, Goal, Grid, Ints, Problem, Stint, Window
from .parts import Expression, Formulation, StintTerms, total


def _levels(problem: Problem) -> tuple[list[int], bool]:
    """The crowding levels to model, and whether one may be under-filled. It may where company never helps."""
    factors = problem.factors
    levels = list(range(1, problem.capacity + 1))
    if (np.diff(factors[1:]) > 0).any():
        return levels, False
    return [k for k in levels if k == problem.capacity or factors[k] > factors[k + 1]], True


def pools(problem: Problem, zone: int, month: int) -> list[list[int]]:
    """The zone's roads, grouped where they are alike for every vessel in the month."""
    days = problem.days_of(month)
    alike = defaultdict(list)
    for road in problem.roads_of[zone]:
        alike[problem.rate_t[:, road, month].tobytes(), problem.open[:, road, days].tobytes()].append(road)
    return list(alike.values())


def _most_days(problem: Problem, vessel: int, zones: list[int]) -> Ints:
    """[a, b] no year of the vessel has more ground days in these zones from month a up to month b."""
    first, end = problem.month_starts[:, None], problem.month_starts[None, :]

    def inside(window: Window, zone: int) -> Ints:
        days = np.minimum(end, window.last_end) - np.maximum(first, window.first_start)
        return np.clip(days, 0, window.longest * (zone in zones))

    most = np.zeros((13, 13), dtype=np.int64)
    for pattern in problem.patterns[vessel]:
        for slot in pattern.slots:
            for zone, window in slot.items():
                most = np.maximum(most, inside(window, zone))
        if len(pattern.slots) == 2:
            for (z1, w1), (z2, w2) in product(*(slot.items() for slot in pattern.slots)):
                span = np.minimum(end, w2.last_end) - np.maximum(first, w1.first_start)
                both = np.minimum(inside(w1, z1) + inside(w2, z2), span - problem.gap_days(vessel, pattern, z1, z2))
                most = np.maximum(most, np.minimum(both, problem.limit_days[vessel, z1]) if z1 == z2 else both)
    return most


def _binding_windows(most: Ints, months: list[int]) -> Iterator[tuple[int, int]]:
    """The spans of months whose limit follows neither from a longer span's nor from those of two parts."""
    first, last = months[0], months[-1] + 1
    for a in range(first, last):
        for b in range(a + 1, last + 1):
            from_longer = (a > first and most[a - 1, b] <= most[a, b]) or (b < last and most[a, b + 1] <= most[a, b])
            if not from_longer and all(most[a, c] + most[c, b] > most[a, b] for c in range(a + 1, b)):
                yield a, b


class SeasonModel(Formulation):
    """A linear programme until ``add_dates`` is called for a vessel."""

    def __init__(self, problem: Problem, *, visits: bool = True) -> None:
        """Without ``visits`` the bound is weaker, and the price of each limit stands on a single row."""
        super().__init__(problem, "season")
        self.days: list[dict[tuple[int, int], Expression]] = [{} for _vessel in range(problem.vessels)]
        """By vessel and (zone, month), its ground days."""
        self.stints: dict[int, dict[tuple[int, int], StintTerms]] = {}
        self._own_hauls: dict[tuple[int, int], list[Expression]] = defaultdict(list)
        self._add_time_shares()
        limited = problem.most_vessels < problem.vessels
        for v, zones in enumerate(problem.zones_of):
            self.sails[v] = sails = self.var("sails", v, 1) if limited else 1
            self._add_windows(v, sails)
            if visits and (limited or len(zones) > 1 or problem.voyage_cost[v].any()):
                self._add_visits(v, sails)
        for (v, zone), terms in self._own_hauls.items():
            self.hauls[int(problem.quota[v, zone])] += terms
        self.add_goals()

    def _add_time_shares(self) -> None:
        """Rule 5, over a month at a time."""
        problem = self.problem
        levels, may_underfill = _levels(problem)
        for zone, month in product(range(problem.zones), range(12)):
            on_ground = defaultdict(list)
            for roads in pools(problem, zone, month):
                road = roads[0]
                open_days = problem.open[:, road, problem.days_of(month)]
                vessels = [v for v in np.flatnonzero(open_days.any(axis=1)).tolist() if zone in problem.zones_of[v]]
                if not vessels:
                    continue
                road_days = {k: self.var("road_days", (road, month, k)) for k in levels}
                most = len(roads) * int(open_days.any(axis=0).sum())
                self.require("road_time", (road, month), total(road_days.values()) <= most)
                for k in levels:
                    shares = [self.var("share", (v, road, month, k)) for v in vessels]
                    places = total(shares) - k * road_days[k]
                    self.require("places", (road, month, k), places <= 0 if may_underfill else places == 0)
                    for v, share in zip(vessels, shares, strict=True):
                        self.require("one_place", (v, road, month, k), share <= road_days[k])
                        tonnes = float(problem.rate_t[v, road, month] * problem.factors[k])
                        self._own_hauls[v, zone].append(tonnes * share)
                        on_ground[v].append(share)
            for v, shares in on_ground.items():
                open_days = problem.open[v, problem.roads_of[zone], problem.days_of(month)]
                self.days[v][zone, month] = days = self.var("days", (v, zone, month), open_days.any(axis=0).sum())
                self.require("month_days", (v, zone, month), days == total(shares))
                self.ground_days[v, zone].append(days)
                if pinned_days := int((problem.pinned[v, problem.days_of(month)] & open_days.any(axis=0)).sum()):
                    days.setlb(pinned_days)

    def _add_windows(self, vessel: int, sails: Expression) -> None:
        """Rules 3 and 4 as limits on the days in each span of months: by zone, and over all zones."""
        problem, days = self.problem, self.days[vessel]
        zones = sorted({zone for zone, _month in days})
        for group, chosen in enumerate([[zone] for zone in zones] + [zones] * (len(zones) > 1)):
            most = _most_days(problem, vessel, chosen)
            limit = problem.limit_days[vessel, chosen].sum()
            for a, b in _binding_windows(most, sorted({month for zone, month in days if zone in chosen})):
                inside = total(d for (zone, month), d in days.items() if zone in chosen and a <= month < b)
                if most[a, b] < limit:  # or else the row below says the same, and its price must stay in one place
                    self.require("window_days", (vessel, group, a, b), inside <= int(most[a, b]) * sails)
        for zone in zones:
            there = total(self.ground_days[vessel, zone])
            self.require("zone_days", (vessel, zone), there <= int(problem.limit_days[vessel, zone]))

    def _add_visits(self, v: int, sails: Expression) -> None:
        """A zone takes a whole voyage however little is caught there, and a vessel has two."""
        problem = self.problem
        zones = sorted({zone for zone, _month in self.days[v]})
        for zone in zones:
            index, windows, q = (v, zone), problem.windows(v, zone), int(problem.quota[v, zone])
            visit, again = self.var("visit", index), self.var("second_visit", index)
            self.voyages[index] = visit + again
            longest, there = max(window.longest for window in windows), total(self.ground_days[index])
            second = min(longest, int(problem.limit_days[index]) - longest)
            self.require("visit_sails", index, visit <= sails)
            self.require("visit_first", index, again <= visit)
            self.require("visit_longest", index, there <= longest * visit + second * again)
            self.require("visit_shortest", index, there >= min(w.shortest for w in windows) * (visit + again))
            for (own, month), days in self.days[v].items():
                if own == zone:
                    self.require("visit_month", (*index, month), days <= days.ub * visit)
            if Goal.TRANSFERS not in problem.goals:
                useful = self.var("useful", index)
                self.require("useful_haul", index, useful <= total(self._own_hauls[index]))
                self.require("useful_quota", index, useful <= float(problem.cap_t[q]) * visit)
                self._own_hauls[index] = [useful]
        self.require("two_voyages", v, total(self.voyages[v, zone] for zone in zones) <= 2 * sails)

    def add_dates(self, vessel: int) -> None:
        """Make the vessel's days those of real stints: a first and a last month, less days off each end."""
        problem, v = self.problem, vessel
        starts = problem.month_starts.tolist()
        stints, month_days = {}, defaultdict(list)
        for j, zone in product(range(2), problem.zones_of[v]):
            windows = problem.windows(v, zone, j)
            if not windows:
                continue
            first_day, last_day = min(w.first_start for w in windows), max(w.last_end for w in windows) - 1
            used, start, end = [], [], []
            carried: Expression = 0
            for month in range(problem.month_of[first_day], problem.month_of[last_day] + 1):
                index, length = (v, j, zone, month), starts[month + 1] - starts[month]
                first, last = self.binary("first_month", index), self.binary("last_month", index)
                head, tail = (self.var(name, index, 0 if problem.whole_months else None) for name in ("head", "tail"))
                there = carried + first
                carried = self.var("carried", index, upper=month < problem.month_of[last_day])
                self.require("carry", index, carried == there - last)
                self.require("head_days", index, head <= (length - 1) * first)
                self.require("tail_days", index, tail <= (length - 1) * last)
                self.require("some_days", index, head + tail <= (length - 1) * there)
                month_days[zone, month].append(length * there - head - tail)
                used.append(first)
                start.append(starts[month] * first + head)
                end.append(starts[month + 1] * last - tail)
            stints[j, zone] = StintTerms(total(used), total(start), total(end))
        for key in sorted({*month_days, *self.days[v]}):
            self.require("dated_days", (v, *key), total(month_days[key]) == self.days[v].get(key, 0))
        self.add_calendar(v, stints)
        self.stints[v] = stints

    def count_whole_days(self) -> None:
        """Each quota takes a whole number of days, which lifts the bound on days."""
        by_quota: dict[int, list[Expression]] = defaultdict(list)
        for (v, zone), days in self.ground_days.items():
            by_quota[int(self.problem.quota[v, zone])] += days
        for q, days in by_quota.items():
            self.require("whole_days", q, self.var("quota_days", q, domain=NonNegativeIntegers) == total(days))

    def start_from(self, grid: Grid) -> None:
        """Give the binaries the values of a grid, as a warm start."""
        stints = {v: self.problem.stints(grid[v]) for v in self.stints}
        for name, day_of in (("first_month", lambda s: s.start), ("last_month", lambda s: s.end - 1)):
            for (v, j, zone, month), variable in self.family(name).items():
                own = stints[v][j] if j < len(stints[v]) else None
                variable.value = int(
                    own is not None and (own.zone, self.problem.month_of[day_of(own)]) == (zone, month)
                )
        for name in ("pattern", "quota_days"):
            for variable in self.family(name).values():
                variable.value = None

    def dates(self, vessel: int) -> list[Stint]:
        """The vessel's stints in the loaded solution, rounded outwards to whole days."""
        return [
            Stint(zone, floor(value(start) + 1e-3), ceil(value(end) - 1e-3))
            for (_j, zone), (used, start, end) in self.stints[vessel].items()
            if value(used) > 0.5
        ]

    def month_days(self) -> Floats:
        """[vessel, zone, month] the ground days of the loaded solution."""
        found = np.zeros((self.problem.vessels, self.problem.zones, 12))
        for v, days in enumerate(self.days):
            for key, variable in days.items():
                found[v, *key] = variable.value or 0.0
        return found
