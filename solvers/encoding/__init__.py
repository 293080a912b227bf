"""From a case to a problem, and from a grid back to a plan."""

from dataclasses import replace
from datetime import date
from itertools import groupby

import numpy as np

from ...model.calendar.fit import Stint, fitted
from ...model.calendar.layout import vessel_year
from ...model.calendar.past import Past
from ...model.calendar.tables import FIRST_SAILING, LAST_HOME, MOST, NEVER, Calendar, calendar_of
from ...model.case import Case, Vessel, VesselType, Zone
from ...model.events import AbsenceKind, Span
from ...model.plan import Entry, Plan
from ...model.problem import AWAY, Flags, Floats, Grid, Ints, Problem, Quotas, spans
from ...model.result import Method, Objective, Options
from ...model.rules.replay import replay
from ..years.best import YearFinder


def _has_a_stint(calendar: Calendar, fishery: int, open_days: Flags, limit_days: int) -> bool:
    """Whether some year holds a stint there. Where a passage leads there, any open stretch will do."""
    passed_to = calendar.flexible and bool((np.delete(calendar.passage[:, fishery], fishery) < NEVER).any())
    for first, end in spans(open_days):
        for start in range(first, end):
            goes_on = (fishery, start) == (calendar.going_on, calendar.first_day)
            days = calendar.still_to_stay if goes_on else calendar.shortest
            if days <= min(end - start, limit_days) and (
                passed_to or fitted(calendar, [Stint(fishery, start, start + days)])
            ):
                return True
    return False


class Encoding:
    """The indices that a problem gives to the names of a case.

    With an ``earlier`` plan, the problem is what is left of the year from that plan's ``frozen_before``.
    """

    def __init__(
        self, case: Case, *, whole_months: bool = False, profit: bool = False, earlier: Plan | None = None
    ) -> None:
        self.case = case
        self._earlier = earlier
        self.vessels = list(case.vessels)
        self.fisheries = list(case.fisheries)
        self.roads = [(name, road) for name, fishery in case.fisheries.items() for road in fishery.places]
        fished = [(vessel.enterprise, fishery) for vessel in case.vessels.values() for fishery in self.fisheries]
        self.quotas = list(dict.fromkeys([*case.quotas_t, *fished]))
        self.frozen_before = earlier.frozen_before if earlier else None
        self.first_day = case.day_of(self.frozen_before) if self.frozen_before else 0
        years = earlier.by_vessel() if earlier else {}
        self.pasts = [Past.before(case, vessel, years.get(vessel, []), self.first_day) for vessel in self.vessels]
        self.so_far = replay(case, Plan(tuple(e for past in self.pasts for e in past.entries), self.frozen_before))
        caught = {(use.enterprise, use.fishery): use.catch_t for use in self.so_far.quotas}
        self.caught_t = np.array([caught.get(key, 0.0) for key in self.quotas])
        """[quota] in the frozen days."""
        self.money = max((own.price or 0.0 for own in case.fisheries.values()), default=0.0) if profit else 0.0
        """What one unit of the problem's value is in money; 0 where the value is the catch."""
        self._month_starts = np.array([*(case.day_of(date(case.year, m, 1)) for m in range(1, 13)), case.year_days])
        self._road_fishery = np.array([self.fisheries.index(name) for name, _road in self.roads], dtype=np.int64)
        self._crowds = np.array([road is not None for _name, road in self.roads], dtype=bool)
        self.problem = _with_stints_finished(self._problem(whole_months), self.pasts)

    @classmethod
    def under(cls, options: Options, case: Case, earlier: Plan | None = None) -> "Encoding":
        whole_months = options.whole_months or options.method == Method.DP_EXACT
        return cls(case, whole_months=whole_months, profit=options.objective == Objective.PROFIT, earlier=earlier)

    def for_case(self, case: Case) -> "Encoding":
        """Another case on the same terms."""
        return Encoding(case, whole_months=self.problem.whole_months, earlier=self._earlier)

    def _days(self, span: Span | Entry) -> slice:
        return slice(max(self.first_day, self.case.day_of(span.start)), max(0, self.case.day_of(span.end) + 1))

    def _limit_days(self) -> Ints:
        case = self.case
        limits = [case.day_limit(vessel, fishery) for vessel in self.vessels for fishery in self.fisheries]
        limit_days = np.array([case.year_days if days is None else days for days in limits], dtype=np.int64)
        limit_days = limit_days.reshape(len(self.vessels), len(self.fisheries))
        for day in self.so_far.days:
            limit_days[self.vessels.index(day.vessel), self.fisheries.index(day.fishery)] -= 1
        return limit_days.clip(0, case.year_days)

    def _rates_t(self) -> Floats:
        case = self.case
        by_type = {
            name: [[case.rate_t(fishery, name, month, road) for month in range(1, 13)] for fishery, road in self.roads]
            for name in case.types
        }
        rate_t = np.zeros((len(self.vessels), len(self.roads), 12))
        for v, vessel in enumerate(case.vessels.values()):
            rate_t[v] = (
                np.reshape(by_type[vessel.type], (-1, 12)) * vessel.power * (1 - case.types[vessel.type].time_loss)
            )
        return rate_t

    def _traffic(self) -> Ints:
        traffic = np.zeros((len(self.roads), self.case.year_days), dtype=np.int64)
        for row in self.case.traffic:
            traffic[[row.covers(*road) for road in self.roads], self._days(row)] += row.vessels
        return np.minimum(traffic * self._crowds[:, None], len(self.case.factors))

    def _keep_to_road(self, open_: Flags, road: int, days: slice) -> None:
        """Without flexible voyages, days on one road rule out the other roads for their months."""
        starts = self._month_starts
        months = slice(starts[starts <= days.start].max(), starts[starts >= days.stop].min())
        if self._crowds[road] and not self.case.flexible_voyages:
            open_[self._crowds & (np.arange(len(self.roads)) != road), months] = False

    def _close_for_the_past(self, open_: Flags, past: Past) -> None:
        today = self.first_day
        for entry in (entry for entry in past.entries if entry.in_stint):
            last, road = self.case.day_of(entry.end), self._road_of(entry)
            self._keep_to_road(open_, road, slice(last, last + 1))
            if last == today - 1 and today not in self._month_starts:  # a stint that goes on keeps its road
                open_[(self._road_fishery == self._road_fishery[road]) & (np.arange(len(open_)) != road), today] = False

    def _close_for_the_calendar(self, open_: Flags, past: Past, calendar: Calendar, limit_days: Ints) -> None:
        """The calendar forbids these days anyway. Closing them spares every method some work."""
        ways, at_sea = calendar.ways[calendar.ways[:, MOST] > 0], np.ones(self.case.year_days, dtype=bool)
        at_sea[: ways[:, FIRST_SAILING].min(initial=NEVER)] = False
        at_sea[max(0, ways[:, LAST_HOME].max(initial=0)) :] = False
        for start, end in past.not_at_sea:
            at_sea[start:end] = False
        open_ &= at_sea
        for fishery in range(len(self.fisheries)):
            roads = self._road_fishery == fishery
            if not _has_a_stint(calendar, fishery, np.asarray(open_[roads].any(axis=0)), limit_days[fishery]):
                open_[roads] = False

    def _open_and_pinned(self, open_: Flags, calendars: list[Calendar], limit_days: Ints) -> tuple[Flags, Flags]:
        case = self.case
        pinned = np.zeros((len(self.vessels), case.year_days), dtype=bool)
        open_[:, :, : self.first_day] = False
        for closure in case.closures:
            open_[:, [closure.covers(*road) for road in self.roads], self._days(closure)] = False
        for pin in case.pins:
            v, days, road = self.vessels.index(pin.vessel), self._days(pin), self.roads.index((pin.fishery, pin.road))
            if days.start < days.stop:
                pinned[v, days] = True
                open_[v, np.arange(len(self.roads)) != road, days] = False
                self._keep_to_road(open_[v], road, days)
        for v, past in enumerate(self.pasts):
            for stop in case.absences_of(past.vessel, AbsenceKind.STOPPED):
                open_[v, :, self._days(stop)] = False
            self._close_for_the_past(open_[v], past)
            self._close_for_the_calendar(open_[v], past, calendars[v], limit_days[v])
        return open_, pinned

    def _road_of(self, entry: Entry) -> int:
        return self.roads.index((entry.fishery, entry.road))

    def _problem(self, whole_months: bool) -> Problem:
        case, limit_days, traffic = self.case, self._limit_days(), self._traffic()
        rate_t, calendars = (
            self._rates_t() * (limit_days[:, self._road_fishery, None] > 0),
            list(map(calendar_of, self.pasts)),
        )
        in_season = np.repeat(rate_t > 0, np.diff(self._month_starts), axis=2)
        open_, pinned = self._open_and_pinned(in_season & (traffic < len(case.factors)), calendars, limit_days)
        index = {key: q for q, key in enumerate(self.quotas)}
        quota = [[index[vessel.enterprise, fishery] for fishery in self.fisheries] for vessel in case.vessels.values()]
        caught_t = self.caught_t
        cap_t = np.maximum([case.cap_t(*key) for key in self.quotas] - caught_t, 0.0)
        kinds = [case.type_of(vessel) for vessel in self.vessels]
        per_money = 1 / self.money if self.money else 0.0
        prices = [
            (case.fisheries[name].price or 0.0) * per_money if self.money else 1.0 for _owner, name in self.quotas
        ]
        changeable = [
            price for price, (_owner, name) in zip(prices, self.quotas, strict=True) if case.fisheries[name].roads
        ]
        return Problem(
            month_starts=self._month_starts,
            factors=np.array([0.0, *case.factors]),
            road_fishery=self._road_fishery,
            has_crowding=self._crowds,
            traffic=traffic,
            rate_t=rate_t,
            day_cap_t=np.array([case.daily_cap_t(v) * (1 - case.type_of(v).time_loss) for v in self.vessels]),
            open=open_,
            pinned=pinned,
            limit_days=limit_days,
            calendars=tuple(calendars),
            quota_of=np.array(quota, dtype=np.int64).reshape(limit_days.shape),
            quotas=Quotas(
                fishery=np.array([self.fisheries.index(name) for _owner, name in self.quotas], dtype=np.int64),
                fishery_count=len(self.fisheries),
                cap_t=cap_t,
                floor_t=np.clip([case.floor_t(*key) for key in self.quotas] - caught_t, 0.0, cap_t),
                keep_t=cap_t,
                monthly_price=np.tile(prices, (12, 1)),
            ),
            day_cost=per_money * np.array([kind.ground_day_cost for kind in kinds]),
            transit_cost=per_money * np.array([kind.transit_day_cost for kind in kinds]),
            most_vessels=len(self.vessels),
            change_cost=case.road_change_gain_t * max(changeable, default=0.0),
            flexible=case.flexible_voyages,
            whole_months=whole_months,
        )

    def _stays(self, vessel: str, row: Grid) -> list[Entry]:
        entries, day = [], 0
        for road, run in groupby(row.tolist()):
            days = len(list(run))
            if road != AWAY:
                fishery = self.case.fisheries[self.roads[road][0]]
                dates = self.case.date_of(day), self.case.date_of(day + days - 1)
                entries.append(Entry.stay(vessel, *dates, fishery.zone, fishery.species, self.roads[road][1]))
            day += days
        return entries

    def plan(self, grid: Grid) -> Plan:
        """Every vessel's full year. Where none fits, the stints are left for the replay to find fault with."""
        entries: list[Entry] = []
        for past, calendar, row in zip(self.pasts, self.problem.calendars, grid, strict=True):
            stays = self._stays(past.vessel, row)
            entries += vessel_year(past, stays, calendar) or [*past.entries, *stays]
        return Plan(tuple(entries), self.frozen_before)

    def grid(self, plan: Plan) -> Grid:
        """The plan's ground days that are not frozen, but for those of vessels and on roads that the case lacks."""
        grid = self.problem.empty_grid()
        for entry in plan.stints_only().entries:
            if entry.vessel in self.case.vessels and (entry.fishery, entry.road) in self.roads:
                grid[self.vessels.index(entry.vessel), self._days(entry)] = self._road_of(entry)
        return grid


def _with_stints_finished(problem: Problem, pasts: list[Past]) -> Problem:
    """A stint that is still under the shortest allowed is pinned until it is not, unless something forces it to end."""
    for v, (calendar, past) in enumerate(zip(problem.calendars, pasts, strict=True)):
        if past.going_on and past.going_on.days < calendar.shortest:
            days = slice(calendar.first_day, calendar.first_day + calendar.still_to_stay)
            open_, pinned = problem.open.copy(), problem.pinned.copy()
            open_[v, problem.road_fishery != calendar.going_on, days], pinned[v, days] = False, True
            held = replace(problem, open=open_, pinned=pinned)
            year = YearFinder(held, v).best(np.full(open_.shape[1:], -1.0), apart=not problem.flexible)
            problem = held if year.gain > -np.inf and held.allows(v, year.row) else problem
    return problem


def any_problem() -> Problem:
    """Something to compile with: all problems have the same types."""
    case = Case(
        year=2025,
        zones={"": Zone(name="", roads=("",))},
        types={"": VesselType(name="", endurance_days=1, port_days=0, maintenance_days=0, time_loss=0.0)},
        vessels={"": Vessel(name="", enterprise="", type="", home_port="")},
        rates_t={},
        transit_days={},
        quotas_t={},
    )
    return Encoding(case).problem
