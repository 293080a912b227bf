"""A vessel's calendar as constraints: one unit flows through the year, and waits in a queue wherever it may wait."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..calendar.tables import NEVER
from .formulation import Event, Expression, Formulation, total
from .freedom import Freedom


class Edges(NamedTuple):
    """By day, whether a stint of one visit starts or ends then."""

    starts: Mapping[int, Expression]
    ends: Mapping[int, Expression]


class Path:
    """The variables and constraints that lead a vessel from one stint to the next."""

    def __init__(self, model: Formulation, vessel: int, freedom: Freedom, edges: Sequence[Edges]) -> None:
        self._model, self._vessel, self._freedom = model, vessel, freedom
        self._calendar = calendar = model.problem.calendars[vessel]
        self._passages: dict[int, list[Event]] = defaultdict(list)
        self._ready: list[Event] = []
        self._sailings: list[Event] = []
        self._due_home: list[Event] = []
        self._landings: list[Event] = []
        self._last_landings: list[Event] = []
        self._repairs: list[Expression] = []
        self._sea_days: list[Expression] = []
        self._voyages: list[Expression] = []
        if calendar.afloat_until >= 0:
            self._voyages.append(1)
            self._leave(-1, -1, calendar.first_day, 1)
            self._sea_days.append(-calendar.first_day)
        for j, (visit, own) in enumerate(zip(freedom.visits, edges, strict=True)):
            for day, ends in own.ends.items():
                self._leave(j, visit.fishery, day, ends)
        for j, (visit, own) in enumerate(zip(freedom.visits, edges, strict=True)):
            self._arrive(j, visit.fishery, own)
        self._add_ways()
        self.sea_days = total(self._sea_days)

    def _leave(self, j: int, place: int, day: int, ends: Expression) -> None:
        """After a stint it passes on to another, comes home to sail again, or comes home for good."""
        model, calendar, visits, index = self._model, self._calendar, self._freedom.visits, (self._vessel, j, day)
        passes, lands = [], []
        for k in range(j + 1, min(j + 2, len(visits))) if self._freedom.in_order else range(len(visits)):
            if (days := int(calendar.passage[place, visits[k].fishery])) < NEVER:
                passes.append(model.var("passes", (*index, k)))
                self._passages[k].append((day + days, passes[-1]))
        transit = int(calendar.transit[place])
        if (home := day + transit) <= model.problem.day_count:
            is_last = j + 1 == len(visits) or not self._freedom.in_order
            if is_last:
                lands.append(model.var("stays_home", index))
                self._last_landings.append((home, lands[-1]))
            for repair, ready in enumerate(calendar.ready[:, home].tolist()):
                if ready < NEVER and not (is_last and self._freedom.in_order):
                    lands.append(model.var("lands", (*index, repair)))
                    self._repairs += lands[-1:] * repair
                    # A transit of no days takes half a day here, so that a day ashore shows where a voyage ends.
                    self._ready.append((ready - 0.5 if ready > home else home + 0.5 * (not transit), lands[-1]))
        model.require("leaves", index, total(passes + lands) == ends)
        self._sea_days.append(home * total(lands))
        if j < 0:  # coming home at once is never too late
            self._due_home.append((calendar.afloat_until, total(passes)))
        else:
            self._landings.append((home, total(lands)))

    def _arrive(self, j: int, fishery: int, edges: Edges) -> None:
        model, calendar, v = self._model, self._calendar, self._vessel
        transit, passed, staying = int(calendar.transit[fishery]), [], []
        may_wait = calendar.flexible or calendar.going_on < 0
        for day, starts in edges.starts.items():
            by_passage = self._passages[j] and (may_wait or day == calendar.first_day)
            sails: Expression = 0
            if (latest := int(calendar.latest_home[day - transit]) if day >= transit else -1) > day:
                sails = model.binary("sails", (v, j, day)) if by_passage else starts
                self._sailings.append((day - transit - 0.5 * (not transit), sails))
                self._due_home.append((latest, sails))
                self._sea_days.append((transit - day) * sails)
                self._voyages.append(sails)
            if by_passage:
                model.require("sails_or_passes", (v, j, day), sails <= starts)
                passed.append((day, starts - sails))
            elif sails is not starts:
                model.require("cannot_start", (v, j, day), starts == 0)
            goes_on = (fishery, day) == (calendar.going_on, calendar.first_day)
            staying.append((day + (calendar.still_to_stay if goes_on else calendar.shortest), starts))
        model.add_queue("waiting", (v, j), self._passages[j], passed)
        model.add_queue("long_enough", (v, j), staying, edges.ends.items())

    def _add_ways(self) -> None:
        model, calendar, v = self._model, self._calendar, self._vessel
        ways = [(model.binary("way", (v, w)), *way) for w, way in enumerate(calendar.ways.tolist())]
        model.require("one_way", v, total(way[0] for way in ways) == 1)
        fewest, most, repair = (total(way[0] * way[column] for way in ways) for column in (1, 2, 5))
        model.require("fewest_voyages", v, total(self._voyages) >= fewest)
        model.require("most_voyages", v, total(self._voyages) <= most)
        model.require("repair_between", v, total(self._repairs) >= repair)
        sailing = [way for way in ways if way[2]]
        first = [(way[3] - 0.5, way[0]) for way in sailing if calendar.afloat_until < 0]
        model.add_queue("ashore", (v,), first + self._ready, self._sailings)
        model.add_queue("home_in_time", (v,), self._landings, self._due_home)
        model.add_queue("home_for_good", (v,), self._last_landings, [(way[4], way[0]) for way in sailing])
        self.sails = total(way[0] for way in sailing)
