"""From a case to a problem, and from a grid back to a plan."""

from datetime import date
from itertools import groupby

import numpy as np

from ..model.calendar.layout import vessel_year
from ..model.calendar.past import Past
from ..model.case import Case
from ..model.events import Span
from ..model.plan import Activity, Entry, Plan
from ..model.problem import AWAY, Flags, Floats, Grid, Ints, Problem
from ..model.result import Method, Objective, Options
from ..model.rules.replay import replay
from .years.patterns import patterns_of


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
        self.zones = list(case.zones)
        self.roads = [(zone.name, road) for zone in case.zones.values() for road in zone.roads]
        fished = [(vessel.enterprise, zone) for vessel in case.vessels.values() for zone in self.zones]
        self.quotas = list(dict.fromkeys([*case.quotas_t, *fished]))
        self.frozen_before = earlier.frozen_before if earlier else None
        self.first_day = case.day_of(self.frozen_before) if self.frozen_before else 0
        years = earlier.by_vessel() if earlier else {}
        self.pasts = [Past.before(case, vessel, years.get(vessel, []), self.first_day) for vessel in self.vessels]
        self.so_far = replay(case, Plan(tuple(e for past in self.pasts for e in past.entries), self.frozen_before))
        self.money = max((zone.price or 0.0 for zone in case.zones.values()), default=0.0) if profit else 0.0
        """What one unit of the problem's value is in money; 0 where the value is the catch."""
        self._month_starts = np.array([*(case.day_of(date(case.year, m, 1)) for m in range(1, 13)), case.year_days])
        self._road_zone = np.array([self.zones.index(zone) for zone, _road in self.roads], dtype=np.int64)
        self.problem = self._problem(whole_months)

    @classmethod
    def under(cls, options: Options, case: Case, earlier: Plan | None = None) -> "Encoding":
        whole_months = options.whole_months or options.method == Method.DP_EXACT
        return cls(case, whole_months=whole_months, profit=options.objective == Objective.PROFIT, earlier=earlier)

    def for_case(self, case: Case) -> "Encoding":
        """Another case on the same terms."""
        return Encoding(case, whole_months=self.problem.whole_months, earlier=self._earlier)

    def _days(self, span: Span | Entry) -> slice:
        return slice(max(self.first_day, self.case.day_of(span.start)), max(0, self.case.day_of(span.end) + 1))

    def _limits_and_transits(self) -> tuple[Ints, Ints]:
        case = self.case
        limit_days, transit_days = (np.zeros((len(self.vessels), len(self.zones)), dtype=np.int64) for _ in range(2))
        for v, vessel in enumerate(self.vessels):
            for z, zone in enumerate(self.zones):
                if (transit := case.transit(vessel, zone)) is not None:
                    limit = case.day_limit(vessel, zone)
                    limit_days[v, z], transit_days[v, z] = case.year_days if limit is None else limit, transit
        for day in self.so_far.days:
            limit_days[self.vessels.index(day.vessel), self.zones.index(day.zone)] -= 1
        return limit_days.clip(0, case.year_days), transit_days

    def _rates_t(self, limit_days: Ints) -> Floats:
        by_type: dict[str, list[list[float]]] = {}
        rate_t = np.zeros((len(self.vessels), len(self.roads), 12))
        for v, vessel in enumerate(self.case.vessels.values()):
            if vessel.type not in by_type:
                by_type[vessel.type] = [
                    [self.case.ground_rate_t(vessel.name, zone, month, road) for month in range(1, 13)]
                    for zone, road in self.roads
                ]
            rate_t[v] = np.reshape(by_type[vessel.type], (-1, 12))
        return rate_t * (limit_days[:, self._road_zone, None] > 0)

    def _keep_to_road(self, open_: Flags, v: int, road: int, days: slice) -> None:
        """Rule 2: days on one road rule out the others for their months."""
        starts = self._month_starts
        months = slice(starts[starts <= days.start].max(), starts[starts >= days.stop].min())
        open_[v, np.arange(len(self.roads)) != road, months] = False

    def _open_and_pinned(self, rate_t: Floats, transit_days: Ints) -> tuple[Flags, Flags]:
        case = self.case
        open_ = np.repeat(rate_t > 0, np.diff(self._month_starts), axis=2)
        pinned = np.zeros((len(self.vessels), case.year_days), dtype=bool)
        open_[:, :, : self.first_day] = False
        for closure in case.closures:
            open_[:, [closure.closes(*road) for road in self.roads], self._days(closure)] = False
        for absence in case.absences:
            v, days = self.vessels.index(absence.vessel), self._days(absence)
            for road, transit in enumerate(transit_days[v, self._road_zone]) if days.start < days.stop else ():
                open_[v, road, max(0, days.start - transit) : days.stop + transit] = False
        for pin in case.pins:
            v, days = self.vessels.index(pin.vessel), self._days(pin)
            if days.start < days.stop:
                pinned[v, days] = True
                self._keep_to_road(open_, v, self.roads.index((pin.zone, pin.road)), days)
        for v, past in enumerate(self.pasts):
            for entry in past.entries:
                if entry.activity == Activity.SQUID:
                    last = case.day_of(entry.end)
                    self._keep_to_road(open_, v, self._road_of(entry), slice(last, last + 1))
        return open_, pinned

    def _road_of(self, entry: Entry) -> int:
        return self.roads.index((entry.zone or "", entry.road or ""))

    def _problem(self, whole_months: bool) -> Problem:
        case = self.case
        limit_days, transit_days = self._limits_and_transits()
        rate_t = self._rates_t(limit_days)
        open_, pinned = self._open_and_pinned(rate_t, transit_days)
        in_zone = self._road_zone == np.arange(len(self.zones))[:, None]
        patterns = [
            patterns_of(past, np.array([open_[v, roads].any(axis=0) for roads in in_zone]), limit_days[v].tolist())
            for v, past in enumerate(self.pasts)
        ]
        index = {key: q for q, key in enumerate(self.quotas)}
        quota = [[index[vessel.enterprise, zone] for zone in self.zones] for vessel in case.vessels.values()]
        caught = {(use.enterprise, use.zone): use.catch_t for use in self.so_far.quotas}
        caught_t = np.array([caught.get(key, 0.0) for key in self.quotas])
        cap_t = np.maximum([case.cap_t(*key) for key in self.quotas] - caught_t, 0.0)
        kinds = [case.type_of(vessel) for vessel in self.vessels]
        per_money = 1 / self.money if self.money else 0.0
        return Problem(
            month_starts=self._month_starts,
            factors=np.array([0.0, *case.factors]),
            road_zone=self._road_zone,
            rate_t=rate_t,
            open=open_,
            pinned=pinned,
            transit_days=transit_days,
            limit_days=limit_days,
            quota=np.array(quota, dtype=np.int64).reshape(limit_days.shape),
            cap_t=cap_t,
            patterns=tuple(patterns),
            quota_zone=np.array([self.zones.index(zone) for _enterprise, zone in self.quotas], dtype=np.int64),
            floor_t=np.clip([case.floor_t(*key) for key in self.quotas] - caught_t, 0.0, cap_t),
            keep_t=cap_t,
            price=np.array([(case.zones[z].price or 0.0) * per_money if self.money else 1.0 for _e, z in self.quotas]),
            day_cost=per_money * np.array([kind.ground_day_cost for kind in kinds]),
            voyage_cost=2 * per_money * np.array([kind.transit_day_cost for kind in kinds])[:, None] * transit_days,
            most_vessels=len(self.vessels),
            whole_months=whole_months,
        )

    def _squid(self, vessel: str, row: Grid) -> list[Entry]:
        entries, day = [], 0
        for road, run in groupby(row.tolist()):
            days = len(list(run))
            if road != AWAY:
                dates = self.case.date_of(day), self.case.date_of(day + days - 1)
                entries.append(Entry(vessel, Activity.SQUID, *dates, *self.roads[road]))
            day += days
        return entries

    def plan(self, grid: Grid) -> Plan:
        """Every vessel's full year."""
        years = (vessel_year(past, self._squid(past.vessel, row)) for past, row in zip(self.pasts, grid, strict=True))
        return Plan(tuple(entry for year in years for entry in year), self.frozen_before)

    def grid(self, plan: Plan) -> Grid:
        """The plan's squid days that are not frozen."""
        grid = self.problem.empty_grid()
        for entry in plan.squid_only().entries:
            grid[self.vessels.index(entry.vessel), self._days(entry)] = self._road_of(entry)
        return grid
