"""The road model: the rules exactly, to the day, with a binary for each vessel, road and month.

It decides whatever a ``Freedom`` leaves open and takes the rest from a grid. With everything open it is the whole
problem; with only the 1st of each month to start and end on, it is the paper's monthly problem.

This file has the dates and the roads. ``path.py`` adds each vessel's calendar, and ``crowding.py`` each road's hauls.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from pyomo.core import ConcreteModel, value

from ..calendar.fit import Stint, fitted
from ..problem import AWAY, Grid, Problem
from .crowding import Stay, add_road_hauls, days_of_change
from .formulation import Expression, Formulation, events, is_certain, total
from .freedom import Freedom
from .path import Path, StintDates

_ALL_VISITS = -1
"""Without flexible voyages a vessel has one road a month, so all its visits share one choice under this number."""


class _Span(NamedTuple):
    """A run of days in which nothing changes for a visit: no candidate date, 1st, closure or pin lies inside it."""

    start: int
    end: int
    on_ground: Expression
    is_inside_stint: bool
    """The span lies after the latest start and before the earliest end of a stint that must take place."""


class RoadModel(Formulation):
    """The vessels that have a freedom choose within it, and all others keep their rows of the grid.

    A ``visit`` is a number here: its place among the visits of the vessel's freedom.
    """

    def __init__(self, problem: Problem, grid: Grid, freedoms: Mapping[int, Freedom]) -> None:
        super().__init__(problem, ConcreteModel("trawlplan"))
        self._grid = grid
        self._freedoms = freedoms
        self.stays_on: dict[int, list[Stay]] = defaultdict(list)
        self._road_choices: dict[tuple[int, int, int], dict[int, Expression]] = defaultdict(dict)
        """By vessel, visit and month, an indicator for each road says whether the vessel takes it."""
        for vessel in range(problem.vessel_count):
            if vessel in freedoms:
                self._add_free_vessel(vessel)
            else:
                self._add_fixed_vessel(vessel)
        for key, takes_road in self._road_choices.items():
            self.require("one_road", key, total(takes_road.values()) <= 1)
        for road, stays in self.stays_on.items():
            add_road_hauls(self, road, stays)
        self.add_goals()

    def _add_fixed_vessel(self, vessel: int) -> None:
        row = self._grid[vessel]
        for stint in self.problem.stints(row):
            for start, end in self.problem.cut_at_months(stint.start, stint.end):
                self.stays_on[int(row[start])].append(Stay(vessel, start, end, 1))
        self._add_fixed_outlay(vessel)

    def _add_fixed_outlay(self, vessel: int) -> None:
        """Count the cost and the days of a vessel that keeps its dates."""
        row = self._grid[vessel]
        outlay = self.problem.outlay(vessel, row)
        self.costs.append(outlay.cost)
        self.days.append(outlay.days)
        self.sails.append(int((row != AWAY).any()))

    def _add_free_vessel(self, vessel: int) -> None:
        freedom = self._freedoms[vessel]
        dates = []
        for visit, candidates in enumerate(freedom.visits):
            starts = self._add_dates("starts", vessel, visit, candidates.starts)
            ends = self._add_dates("ends", vessel, visit, candidates.ends)
            dates.append(StintDates(starts, ends))
        stays = []
        for visit, visit_dates in enumerate(dates):
            stays += self._add_visit(vessel, visit, visit_dates)
        self._add_pins(vessel, stays)
        if freedom.has_free_dates:
            ground_days = self._add_vessel_days(vessel, dates)
            self._add_outlay(vessel, ground_days, Path(self, vessel, freedom, dates))
        else:
            self._add_fixed_outlay(vessel)

    def _add_dates(self, name: str, vessel: int, visit: int, days: Sequence[int]) -> dict[int, Expression]:
        """Give an indicator for each candidate start, or end. A visit that is one stint takes exactly one."""
        is_one_stint = self._freedoms[vessel].in_order
        if is_one_stint and len(days) == 1:
            return {days[0]: 1}
        indicators = {day: self.binary(name, (vessel, visit, day)) for day in days}
        if is_one_stint:
            self.require(f"{name}_once", (vessel, visit), total(indicators.values()) == 1)
        return indicators

    def _add_pins(self, vessel: int, stays: Sequence[Stay]) -> None:
        """The vessel is on some road on each of its pinned days."""
        pinned = self.problem.pinned[vessel]
        on_a_road = defaultdict(list)
        for stay in stays:
            if pinned[stay.start]:
                for day in range(stay.start, stay.end):
                    on_a_road[day].append(stay.is_there)
        for day in np.flatnonzero(pinned).tolist():
            self.require("pinned", (vessel, day), total(on_a_road[day]) >= 1)

    def _add_vessel_days(self, vessel: int, dates: Sequence[StintDates]) -> Expression:
        """Limit the ground days in each fishery, which are the ends less the starts. Give the ground days in all."""
        terms_by_fishery: dict[int, list[Expression]] = defaultdict(list)
        for candidates, visit_dates in zip(self._freedoms[vessel].visits, dates, strict=True):
            terms = terms_by_fishery[candidates.fishery]
            terms.extend(day * ends for day, ends in visit_dates.ends.items())
            terms.extend(-day * starts for day, starts in visit_dates.starts.items())
        for fishery, terms in terms_by_fishery.items():
            limit_days = int(self.problem.limit_days[vessel, fishery])
            self.require("vessel_days", (vessel, fishery), total(terms) <= limit_days)
        return total(total(terms) for terms in terms_by_fishery.values())

    def _add_outlay(self, vessel: int, ground_days: Expression, path: Path) -> None:
        """Count the cost and the days of a vessel that chooses its dates."""
        problem = self.problem
        self.days.append(path.sea_days if problem.flexible else ground_days)
        self.sails.append(path.sails)
        day_cost = float(problem.day_cost[vessel])
        transit_cost = float(problem.transit_cost[vessel])
        if day_cost or transit_cost:
            self.costs.append(day_cost * ground_days + transit_cost * (path.sea_days - ground_days))

    def _chooses_daily(self, vessel: int) -> bool:
        """Say whether each day has its own road binary, as it must where flexible stints may lie anywhere."""
        return self.problem.flexible and not self._freedoms[vessel].in_order

    def _choice_key(self, vessel: int, visit: int, month: int) -> tuple[int, int, int]:
        return vessel, visit if self.problem.flexible else _ALL_VISITS, month

    def _add_visit(self, vessel: int, visit: int, dates: StintDates) -> list[Stay]:
        """The vessel is on one road whenever it is on the ground, and keeps it for the month. Give its stays."""
        stays = []
        was_on_road: dict[int, Expression] = {}
        for span in self._add_spans(vessel, visit, dates):
            is_on_road = self._add_roads(vessel, visit, span)
            if self._chooses_daily(vessel) and span.start not in self.problem.month_starts:
                stint_ends = dates.ends.get(span.start, 0)
                for road, was_there in was_on_road.items():
                    stays_or_ends = is_on_road.get(road, 0) + stint_ends
                    self.require("keeps_its_road", (vessel, road, span.start), stays_or_ends >= was_there)
            for road, is_there in is_on_road.items():
                stay = Stay(vessel, span.start, span.end, is_there)
                self.stays_on[road].append(stay)
                stays.append(stay)
            was_on_road = is_on_road
        return stays

    def _add_spans(self, vessel: int, visit: int, dates: StintDates) -> list[_Span]:
        """Cut a visit's days into spans. The vessel is on the ground from a start until an end."""
        problem = self.problem
        freedom = self._freedoms[vessel]
        candidates = freedom.visits[visit]
        queue = self.add_queue("on_ground", (vessel, visit), events(dates.starts), events(dates.ends))
        times = [event.time for event in queue]
        cuts = {
            *times,
            *problem.month_starts.tolist(),
            *days_of_change(problem.open[vessel]),
            *days_of_change(problem.pinned[vessel]),
        }
        spans = []
        for start, end in pairwise(sorted(int(day) for day in cuts if times[0] <= day <= times[-1])):
            is_inside_stint = freedom.in_order and candidates.starts[-1] <= start < candidates.ends[0]
            on_ground = 1 if is_inside_stint else queue[bisect_right(times, start) - 1].amount
            spans.append(_Span(start, end, on_ground, is_inside_stint))
        return spans

    def _add_roads(self, vessel: int, visit: int, span: _Span) -> dict[int, Expression]:
        """Give an indicator for each road on which the vessel may spend the span. They add up to its being there."""
        problem = self.problem
        candidates = self._freedoms[vessel].visits[visit]
        month = int(problem.month_of[span.start])
        roads = problem.roads_of[candidates.fishery]
        if month in candidates.fixed_roads:
            roads = [candidates.fixed_roads[month]]
        is_on_road = {}
        for road in roads:
            if problem.open[vessel, road, span.start]:
                is_on_road[road] = self._add_presence(vessel, visit, road, span)
        indicators = list(is_on_road.values())
        holds_anyway = len(indicators) == 1 and indicators[0] is span.on_ground
        if not holds_anyway:
            self.require("on_a_road", (vessel, visit, span.start), total(indicators) == span.on_ground)
        return is_on_road

    def _add_presence(self, vessel: int, visit: int, road: int, span: _Span) -> Expression:
        """Give whether the vessel spends the span on the road. It can do so only if it has chosen that road."""
        takes_road = self._add_road_choice(vessel, visit, road, span.start)
        if is_certain(takes_road):
            return span.on_ground
        if span.is_inside_stint or self._chooses_daily(vessel):
            return takes_road
        index = (vessel, visit, road, span.start)
        is_there = self.var("there", index)
        self.require("on_its_road", index, is_there <= takes_road)
        return is_there

    def _add_road_choice(self, vessel: int, visit: int, road: int, day: int) -> Expression:
        """Give whether the road is the vessel's choice on that day."""
        if not self.problem.has_crowding[road]:
            return 1
        if self._chooses_daily(vessel):
            return self.binary("takes_road_on_day", (vessel, road, day))
        freedom = self._freedoms[vessel]
        month = int(self.problem.month_of[day])
        key = self._choice_key(vessel, visit, month)
        takes_road = self._road_choices[key]
        if freedom.in_order and month in freedom.visits[visit].fixed_roads:
            takes_road[road] = 1
        elif road not in takes_road:
            takes_road[road] = self.binary("takes_road", (*key, road))
        return takes_road[road]

    def road_changes(self, months: Collection[int]) -> Expression:
        """Count how often vessels that keep their dates take another road within a stint, on these months' 1sts."""
        month_of = self.problem.month_of
        changes = []
        for vessel, freedom in self._freedoms.items():
            for visit, candidates in enumerate(freedom.visits):
                first_month = month_of[candidates.starts[0]]
                last_month = month_of[candidates.ends[0] - 1]
                for month in range(first_month + 1, last_month + 1):
                    if month in months:
                        changes.append(self._add_road_change(vessel, visit, month))
        return total(changes)

    def _add_road_change(self, vessel: int, visit: int, month: int) -> Expression:
        """Give a variable that is at least 1 if the vessel takes a road that it did not take the month before."""
        took_road = self._road_choices.get(self._choice_key(vessel, visit, month - 1), {})
        takes_road = self._road_choices.get(self._choice_key(vessel, visit, month), {})
        changes_road = self.var("changes_road", (vessel, visit, month))
        for road, takes in takes_road.items():
            self.require("stays_put", (vessel, visit, month, road), changes_road >= takes - took_road.get(road, 0))
        return changes_road

    def start_from(self, grid: Grid) -> None:
        """Give the binaries the values of a grid that the freedoms allow, as a warm start."""
        ones: set[tuple[str, tuple[int, ...]]] = set()
        for vessel in self._freedoms:
            ones.update(self._binaries_at_one(vessel, grid[vessel]))
        for name in ("starts", "ends", "sails", "takes_road", "takes_road_on_day"):
            for index, variable in self.family(name).items():
                variable.value = int((name, index) in ones)
        vessels_on_road = self.problem.vessels_on_road(grid)
        for (road, start, level), variable in self.family("level").items():
            variable.value = int(vessels_on_road[road, start] == level)

    def _binaries_at_one(self, vessel: int, row: Grid) -> Iterator[tuple[str, tuple[int, ...]]]:
        """Give the name and the index of each binary that the row would set to 1, whether the model has it or not."""
        freedom = self._freedoms[vessel]
        fisheries = [candidates.fishery for candidates in freedom.visits]
        stints = self.problem.stints(row)
        from_port = self._stints_from_port(vessel, stints)
        for number, (fishery, start, end) in enumerate(stints):
            visit = number if freedom.in_order else fisheries.index(fishery)
            yield "starts", (vessel, visit, start)
            yield "ends", (vessel, visit, end)
            if number in from_port:
                yield "sails", (vessel, visit, start)
            for day, road in enumerate(row[start:end].tolist(), start):
                yield "takes_road", (*self._choice_key(vessel, visit, self.problem.month_of[day]), road)
                yield "takes_road_on_day", (vessel, road, day)

    def _stints_from_port(self, vessel: int, stints: list[Stint]) -> set[int]:
        """Give the numbers of the stints that follow a sailing."""
        calendar = self.problem.calendars[vessel]
        fit = fitted(calendar, stints)
        if not fit:
            return set()
        is_under_way = calendar.afloat_until >= 0
        new_voyages = fit.voyages[1:] if is_under_way else fit.voyages
        return {voyage.start for voyage in new_voyages}

    def grid(self) -> Grid:
        """Give the loaded solution as a grid."""
        grid = self._grid.copy()
        grid[list(self._freedoms)] = AWAY
        for road, stays in self.stays_on.items():
            for vessel, start, end, is_there in stays:
                if vessel in self._freedoms and value(is_there) > 0.5:
                    grid[vessel, start:end] = road
        return grid
