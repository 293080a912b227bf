"""A vessel's calendar as constraints: one unit flows through the year, and waits in a queue wherever it may wait."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..calendar.fit import UNDER_WAY, uncharged_days
from ..calendar.tables import FEWEST_VOYAGES, FIRST_SAILING, LAST_HOME, MOST_VOYAGES, NEVER, REPAIR_BETWEEN
from .formulation import Event, Expression, Formulation, events, total
from .freedom import Freedom

_HALF_DAY = 0.5
"""A transit of no days takes half a day in the queue ashore, so that a day ashore shows where a voyage ends."""


def sailing_time(sailing_day: int, transit_days: int) -> float:
    """Give the time at which a voyage leaves the queue ashore."""
    return sailing_day if transit_days else sailing_day - _HALF_DAY


def ready_time(ready_day: int, home_day: int, transit_days: int) -> float:
    """Give the time at which a vessel joins that queue. It can make any voyage whose ``sailing_time`` is no earlier."""
    if ready_day > home_day:
        return ready_day - _HALF_DAY
    return home_day if transit_days else home_day + _HALF_DAY


class StintDates(NamedTuple):
    """For each candidate day, an indicator says whether a stint of one visit starts then, or ends then."""

    starts: Mapping[int, Expression]
    ends: Mapping[int, Expression]


class Path:
    """The variables and constraints that lead a vessel from one stint to the next.

    Making a path adds them to the model. It then has expressions for its ``sea_days`` and for whether it ``sails``.
    """

    def __init__(self, model: Formulation, vessel: int, freedom: Freedom, dates: Sequence[StintDates]) -> None:
        """``dates`` has an entry for each visit of the freedom."""
        self._model = model
        self._vessel = vessel
        self._freedom = freedom
        self._calendar = model.problem.calendars[vessel]

        # What joins and leaves each queue.
        self._passages_to: dict[int, list[Event]] = defaultdict(list)
        self._ready_to_sail: list[Event] = []
        self._sailings: list[Event] = []
        self._landings: list[Event] = []
        self._due_home: list[Event] = []
        self._last_landings: list[Event] = []

        # The terms of the year's sums. A voyage's days at sea are its day home less its sailing day.
        self._repairs: list[Expression] = []
        self._sea_days: list[Expression] = []
        self._voyages: list[Expression] = []

        if self._calendar.afloat_until >= 0:
            self._voyages.append(1)
            self._add_departure(UNDER_WAY, UNDER_WAY, self._calendar.first_day, 1)
            self._sea_days.append(-self._calendar.first_day)
        for number, visit in enumerate(freedom.visits):
            for day, ends in dates[number].ends.items():
                self._add_departure(number, visit.fishery, day, ends)
        for number, visit in enumerate(freedom.visits):
            self._add_arrivals(number, visit.fishery, dates[number])
            self._add_shortest_stint(number, visit.fishery, dates[number])
        self.sails = self._add_ways()
        self.sea_days = total(self._sea_days)

    def _add_departure(self, visit: int, place: int, day: int, ends: Expression) -> None:
        """After a stint the vessel passes on to another, comes home to sail again, or comes home for good."""
        home_day = day + int(self._calendar.transit[place])
        passes = self._add_passages(visit, place, day)
        lands = self._add_landings(visit, day, home_day)
        self._model.require("leaves", (self._vessel, visit, day), total(passes + lands) == ends)
        self._sea_days.append(home_day * total(lands))
        if visit == UNDER_WAY:  # coming home at once is never too late
            self._due_home.append(Event(self._calendar.afloat_until, total(passes)))
            self._sea_days.append(-int(uncharged_days(self._calendar, UNDER_WAY, day)) * total(lands))
        else:
            self._landings.append(Event(home_day, total(lands)))

    def _add_passages(self, visit: int, place: int, day: int) -> list[Expression]:
        """Give a flow for each visit to which the vessel can pass from a stint that ends on that day."""
        visits = self._freedom.visits
        next_visits = range(len(visits))
        if self._freedom.in_order:
            next_visits = next_visits[visit + 1 : visit + 2]
        flows = []
        for next_visit in next_visits:
            passage_days = int(self._calendar.passage[place, visits[next_visit].fishery])
            if passage_days < NEVER:
                passes = self._model.var("passes", (self._vessel, visit, day, next_visit))
                self._passages_to[next_visit].append(Event(day + passage_days, passes))
                flows.append(passes)
        return flows

    def _add_landings(self, visit: int, day: int, home_day: int) -> list[Expression]:
        """Give a flow for each way to come home from a stint: for good, or to sail again with or without the repair."""
        if home_day > self._model.problem.day_count:
            return []
        is_last_visit = visit + 1 == len(self._freedom.visits)
        may_stay_home = is_last_visit or not self._freedom.in_order
        may_sail_again = not is_last_visit or not self._freedom.in_order
        flows = []
        if may_stay_home:
            stays_home = self._model.var("stays_home", (self._vessel, visit, day))
            self._last_landings.append(Event(home_day, stays_home))
            flows.append(stays_home)
        for with_repair, ready_day in enumerate(self._calendar.ready[:, home_day].tolist()):
            if not may_sail_again or ready_day >= NEVER:
                continue
            lands = self._model.var("lands", (self._vessel, visit, day, with_repair))
            if with_repair:
                self._repairs.append(lands)
            self._ready_to_sail.append(Event(ready_time(ready_day, home_day, home_day - day), lands))
            flows.append(lands)
        return flows

    def _add_arrivals(self, visit: int, fishery: int, dates: StintDates) -> None:
        """A stint starts after a transit from port, or after a passage and perhaps a wait at sea."""
        model = self._model
        calendar = self._calendar
        transit_days = int(calendar.transit[fishery])
        may_wait = calendar.flexible or calendar.ongoing_fishery < 0
        starts_after_passage = []
        for day, starts in dates.starts.items():
            index = (self._vessel, visit, day)
            sailing_day = day - transit_days
            may_sail = sailing_day >= 0 and calendar.latest_home[sailing_day] > day
            may_pass = bool(self._passages_to[visit]) and (may_wait or day == calendar.first_day)
            if may_pass:
                sails: Expression = 0
                if may_sail:
                    sails = model.binary("sails", index)
                    self._add_sailing(sailing_day, transit_days, sails)
                model.require("sails_or_passes", index, sails <= starts)
                starts_after_passage.append(Event(day, starts - sails))
                if uncharged := int(uncharged_days(calendar, fishery, day)):
                    self._sea_days.append(-uncharged * (starts - sails))
            elif may_sail:
                self._add_sailing(sailing_day, transit_days, starts)
            else:
                model.require("cannot_start", index, starts == 0)
        model.add_queue("waiting", (self._vessel, visit), self._passages_to[visit], starts_after_passage)

    def _add_sailing(self, sailing_day: int, transit_days: int, sails: Expression) -> None:
        """A sailing starts a voyage, and sets the day by which the vessel is due home."""
        self._sailings.append(Event(sailing_time(sailing_day, transit_days), sails))
        self._due_home.append(Event(int(self._calendar.latest_home[sailing_day]), sails))
        self._sea_days.append(-sailing_day * sails)
        self._voyages.append(sails)

    def _add_shortest_stint(self, visit: int, fishery: int, dates: StintDates) -> None:
        """A stint may end only once it is long enough."""
        calendar = self._calendar
        long_enough = []
        for day, starts in dates.starts.items():
            goes_on = fishery == calendar.ongoing_fishery and day == calendar.first_day
            least_days = calendar.still_to_stay if goes_on else calendar.min_stint_days
            long_enough.append(Event(day + least_days, starts))
        self._model.add_queue("long_enough", (self._vessel, visit), long_enough, events(dates.ends))

    def _add_ways(self) -> Expression:
        """The year keeps one of the calendar's ways, which opens and closes the flow. Give whether it sails at all."""
        model = self._model
        vessel = self._vessel
        ways = self._calendar.ways.tolist()
        chosen = [model.binary("way", (vessel, number)) for number in range(len(ways))]

        def of_chosen_way(column: int) -> Expression:
            return total(is_chosen * way[column] for way, is_chosen in zip(ways, chosen, strict=True))

        model.require("one_way", vessel, total(chosen) == 1)
        model.require("fewest_voyages", vessel, total(self._voyages) >= of_chosen_way(FEWEST_VOYAGES))
        model.require("most_voyages", vessel, total(self._voyages) <= of_chosen_way(MOST_VOYAGES))
        model.require("repair_between", vessel, total(self._repairs) >= of_chosen_way(REPAIR_BETWEEN))

        first_ready = []
        last_home = []
        for way, is_chosen in zip(ways, chosen, strict=True):
            if way[MOST_VOYAGES] == 0:
                continue
            if self._calendar.afloat_until < 0:
                first_ready.append(Event(way[FIRST_SAILING] - _HALF_DAY, is_chosen))
            last_home.append(Event(way[LAST_HOME], is_chosen))
        model.add_queue("ashore", (vessel,), first_ready + self._ready_to_sail, self._sailings)
        model.add_queue("home_in_time", (vessel,), self._landings, self._due_home)
        model.add_queue("home_for_good", (vessel,), self._last_landings, last_home)
        return total(event.amount for event in last_home)
