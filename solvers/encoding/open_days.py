"""On which days each vessel may be on each road, and on which it must be on the ground."""

from dataclasses import replace

import numpy as np

from ...model.calendar.fit import Stint, fitted
from ...model.calendar.past import Past
from ...model.calendar.tables import FIRST_SAILING, LAST_HOME, MOST_VOYAGES, NEVER, Calendar
from ...model.events import AbsenceKind
from ...model.problem import Flags, Ints, Problem, spans
from ..years.best import YearFinder
from ..years.contribution import pinned_days_only
from .indices import Indices


def _has_a_stint(calendar: Calendar, fishery: int, open_days: Flags, limit_days: int) -> bool:
    """Say whether some year holds a stint in the fishery. Where a passage leads there, any open stretch will do."""
    passages_there = np.delete(calendar.passage[:, fishery], fishery)
    is_passed_to = calendar.flexible and bool((passages_there < NEVER).any())
    for first, end in spans(open_days):
        for start in range(first, end):
            goes_on = fishery == calendar.ongoing_fishery and start == calendar.first_day
            days = calendar.still_to_stay if goes_on else calendar.min_stint_days
            if days > min(end - start, limit_days):
                continue
            if is_passed_to or fitted(calendar, [Stint(fishery, start, start + days)]):
                return True
    return False


class OpenDays:
    """Starts from the days in season, and closes those that the case and each vessel's own year rule out."""

    def __init__(self, indices: Indices, in_season: Flags) -> None:
        self._indices = indices
        self._case = indices.case
        self.open = in_season
        """[vessel, road, day]"""
        self.pinned = np.zeros((len(indices.vessels), indices.case.year_days), dtype=bool)
        """[vessel, day]"""
        self.open[:, :, : indices.first_day] = False
        for closure in self._case.closures:
            closed_roads = [closure.covers(*road) for road in indices.roads]
            barred_vessels = [closure.holds_for(vessel) for vessel in indices.vessels]
            is_closed = np.logical_and.outer(barred_vessels, closed_roads)  # [vessel, road]
            self.open[is_closed, indices.days_to_come(closure)] = False
        self._hold_pins()

    def _all_roads_but(self, road: int) -> Flags:
        return np.asarray(np.arange(len(self._indices.roads)) != road)

    def _hold_pins(self) -> None:
        indices = self._indices
        for pin in self._case.pins:
            vessel = indices.vessels.index(pin.vessel)
            road = indices.roads.index((pin.fishery, pin.road))
            days = indices.days_to_come(pin)
            if days.start < days.stop:
                self.pinned[vessel, days] = True
                self.open[vessel, self._all_roads_but(road), days] = False
                self._keep_to_road(vessel, road, days)

    def _keep_to_road(self, vessel: int, road: int, days: slice) -> None:
        """Without flexible voyages, days on one road rule out the other roads for their whole months."""
        has_crowding, firsts = self._indices.has_crowding, self._indices.month_starts
        if has_crowding[road] and not self._case.flexible_voyages:
            whole_months = slice(firsts[firsts <= days.start].max(), firsts[firsts >= days.stop].min())
            self.open[vessel, has_crowding & self._all_roads_but(road), whole_months] = False

    def close_for_vessel(self, vessel: int, past: Past, calendar: Calendar, limit_days: Ints) -> None:
        for stop in self._case.absences_of(past.vessel, AbsenceKind.STOPPED):
            self.open[vessel, :, self._indices.days_to_come(stop)] = False
        self._close_for_the_past(vessel, past)
        self._close_for_the_calendar(vessel, past, calendar, limit_days)

    def _close_for_the_past(self, vessel: int, past: Past) -> None:
        indices, today = self._indices, self._indices.first_day
        stays_on_roads = [entry for entry in past.entries if entry.in_stint and entry.road is not None]
        if not stays_on_roads:
            return
        last_day = self._case.day_of(stays_on_roads[-1].end)
        road = indices.road_of(stays_on_roads[-1])
        self._keep_to_road(vessel, road, slice(last_day, last_day + 1))
        if last_day == today - 1 and today not in indices.month_starts:  # a stint that goes on keeps its road
            same_fishery = indices.road_fishery == indices.road_fishery[road]
            self.open[vessel, same_fishery & self._all_roads_but(road), today] = False

    def _close_for_the_calendar(self, vessel: int, past: Past, calendar: Calendar, limit_days: Ints) -> None:
        """The calendar forbids these days anyway. Closing them spares every method some work."""
        ways = calendar.ways[calendar.ways[:, MOST_VOYAGES] > 0]
        may_be_at_sea = np.ones(self._case.year_days, dtype=bool)
        may_be_at_sea[: ways[:, FIRST_SAILING].min(initial=NEVER)] = False
        may_be_at_sea[max(0, ways[:, LAST_HOME].max(initial=0)) :] = False
        for start, end in past.not_at_sea:
            may_be_at_sea[start:end] = False
        self.open[vessel] &= may_be_at_sea
        for fishery in range(len(self._indices.fisheries)):
            roads = self._indices.road_fishery == fishery
            open_days = np.asarray(self.open[vessel, roads].any(axis=0))
            if not _has_a_stint(calendar, fishery, open_days, limit_days[fishery]):
                self.open[vessel, roads] = False


def with_stints_finished(problem: Problem, pasts: list[Past]) -> Problem:
    """Pin each stint that is under way until it is as long as a stint must be, unless something forces it to end."""
    for vessel, (calendar, past) in enumerate(zip(problem.calendars, pasts, strict=True)):
        if not past.ongoing_stint or past.ongoing_stint.days >= calendar.min_stint_days:
            continue
        days = slice(calendar.first_day, calendar.first_day + calendar.still_to_stay)
        held = replace(problem, open=problem.open.copy(), pinned=problem.pinned.copy())
        held.open[vessel, problem.road_fishery != calendar.ongoing_fishery, days] = False
        held.pinned[vessel, days] = True
        if held.overfills_a_road(pinned_days_only(held)):  # reports may have more vessels on a road than it holds
            continue
        every_day_costs = np.full((problem.road_count, problem.day_count), -1.0)
        shortest_year = YearFinder(held, vessel).best(every_day_costs, voyages_apart=not problem.flexible)
        if shortest_year.gain > -np.inf and held.allows(vessel, shortest_year.row):
            problem = held
    return problem
