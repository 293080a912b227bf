"""A case's problem, with what it takes to turn the problem's grids and values back into plans, tonnes and money."""

from dataclasses import replace
from itertools import groupby

import numpy as np

from ...model.calendar.layout import vessel_year
from ...model.calendar.past import Past
from ...model.calendar.tables import calendar_of
from ...model.case import Case, Vessel, VesselType, Zone
from ...model.objective import Objective
from ...model.plan import Entry, Plan
from ...model.problem import AWAY, Floats, Grid, Ints, Names, Problem, Quotas
from ...model.result import Method, Options
from ...model.rules.replay import replay
from ...model.situation import Situation
from .indices import Indices
from .open_days import OpenDays, with_stints_finished


class Encoding(Indices):
    """With an ``earlier`` plan, the problem is what is left of the year from that plan's ``frozen_before``."""

    def __init__(
        self, case: Case, *, whole_months: bool = False, profit: bool = False, earlier: Plan | None = None
    ) -> None:
        super().__init__(case, earlier.frozen_before if earlier else None)
        self._earlier = earlier
        self.for_profit = profit
        years = earlier.by_vessel() if earlier else {}
        self.pasts = [Past.before(case, vessel, years.get(vessel, []), self.first_day) for vessel in self.vessels]
        history = tuple(entry for past in self.pasts for entry in past.entries)
        self.so_far = replay(case, Plan(history, self.frozen_before))
        caught_t = {(use.enterprise, use.fishery): use.catch_t for use in self.so_far.quotas}
        self.caught_t = np.array([caught_t.get(key, 0.0) for key in self.quotas])
        """[quota] the catch of the days that are history."""
        self.unit = max(fishery.price or 0.0 for fishery in case.fisheries.values()) if profit else 1.0
        self.problem = with_stints_finished(self._problem(whole_months), self.pasts)

    @classmethod
    def of(cls, situation: Situation, options: Options) -> "Encoding":
        return cls(
            situation.case,
            whole_months=options.whole_months or options.method == Method.DP_EXACT,
            profit=situation.objective == Objective.PROFIT,
            earlier=situation.plan_so_far,
        )

    def for_case(self, case: Case) -> "Encoding":
        """Encode another case with the same past and the same kind of stints."""
        return Encoding(case, whole_months=self.problem.whole_months, earlier=self._earlier)

    @property
    def _value_so_far(self) -> float:
        return self.so_far.margin if self.for_profit else self.so_far.catch_t

    def year_value(self, value: float) -> float:
        """Turn a value of the problem into the whole year's catch or margin, history included."""
        return self._value_so_far + value * self.unit

    def problem_value(self, year_value: float) -> float:
        """Turn the whole year's catch or margin into a value of the problem."""
        return (year_value - self._value_so_far) / self.unit

    def _limit_days(self) -> Ints:
        """[vessel, fishery] the vessel-days that are left."""
        case = self.case
        limit_days = np.full((len(self.vessels), len(self.fisheries)), case.year_days, dtype=np.int64)
        for vessel, fishery in np.ndindex(limit_days.shape):
            limit = case.day_limit(self.vessels[vessel], self.fisheries[fishery])
            if limit is not None:
                limit_days[vessel, fishery] = limit
        for day in self.so_far.days:
            limit_days[self.vessels.index(day.vessel), self.fisheries.index(day.fishery)] -= 1
        return limit_days.clip(0, case.year_days)

    def _rates_t(self) -> Floats:
        """[vessel, road, month] tonnes per ground day, with the vessel's power and its lost time counted."""
        case = self.case
        by_type = {
            name: [[case.rate_t(fishery, name, month, road) for month in range(1, 13)] for fishery, road in self.roads]
            for name in case.types
        }
        rate_t = np.zeros((len(self.vessels), len(self.roads), 12))
        for index, vessel in enumerate(case.vessels.values()):
            working_share = 1 - case.types[vessel.type].time_loss
            rate_t[index] = np.reshape(by_type[vessel.type], (-1, 12)) * vessel.power * working_share
        return rate_t

    def _traffic(self) -> Ints:
        traffic = np.zeros((len(self.roads), self.case.year_days), dtype=np.int64)
        for row in self.case.traffic:
            traffic[[row.covers(*road) for road in self.roads], self.days_to_come(row)] += row.vessels
        return np.minimum(traffic * self.has_crowding[:, None], len(self.case.factors))

    def _in_units(self, money: float) -> float:
        """Costs count only for profit."""
        return money * (1 / self.unit) if self.for_profit else 0.0

    def _price(self, fishery: str) -> float:
        return self._in_units(self.case.fisheries[fishery].price or 0.0) if self.for_profit else 1.0

    def _quota_terms(self) -> Quotas:
        case = self.case
        cap_t = np.maximum([case.cap_t(*key) for key in self.quotas] - self.caught_t, 0.0)
        fisheries = [fishery for _enterprise, fishery in self.quotas]
        return Quotas(
            fishery=np.array([self.fisheries.index(fishery) for fishery in fisheries], dtype=np.int64),
            fishery_count=len(self.fisheries),
            cap_t=cap_t,
            floor_t=np.clip([case.floor_t(*key) for key in self.quotas] - self.caught_t, 0.0, cap_t),
            keep_t=cap_t,
            monthly_price=np.tile([self._price(fishery) for fishery in fisheries], (12, 1)),
        )

    def _quota_of(self) -> Ints:
        index = {key: quota for quota, key in enumerate(self.quotas)}
        enterprises = [vessel.enterprise for vessel in self.case.vessels.values()]
        quotas = [index[enterprise, fishery] for enterprise in enterprises for fishery in self.fisheries]
        return np.array(quotas, dtype=np.int64).reshape(len(self.vessels), len(self.fisheries))

    def _change_cost(self) -> float:
        """A road change must gain the case's least tonnes, at the highest price of any fishery with roads."""
        prices = [self._price(fishery) for _enterprise, fishery in self.quotas if self.case.fisheries[fishery].roads]
        return self.case.road_change_gain_t * max(prices, default=0.0)

    def _problem(self, whole_months: bool) -> Problem:
        case = self.case
        limit_days = self._limit_days()
        traffic = self._traffic()
        calendars = tuple(calendar_of(past) for past in self.pasts)
        rate_t = np.where(limit_days[:, self.road_fishery, None] > 0, self._rates_t(), 0.0)
        in_season = np.repeat(rate_t > 0, np.diff(self.month_starts), axis=2)
        days = OpenDays(self, in_season & (traffic < len(case.factors)))
        for vessel, past in enumerate(self.pasts):
            days.close_for_vessel(vessel, past, calendars[vessel], limit_days[vessel])
        types = [case.type_of(vessel) for vessel in self.vessels]
        roads = [(fishery, road or "") for fishery, road in self.roads]
        return Problem(
            names=Names(self.vessels, self.fisheries, roads, self.quotas),
            unit=self.unit,
            month_starts=self.month_starts,
            factors=np.array([0.0, *case.factors]),
            road_fishery=self.road_fishery,
            has_crowding=self.has_crowding,
            traffic=traffic,
            rate_t=rate_t,
            day_cap_t=np.array([case.daily_cap_t(name) * (1 - case.type_of(name).time_loss) for name in self.vessels]),
            open=days.open,
            pinned=days.pinned,
            limit_days=limit_days,
            calendars=calendars,
            quotas=self._quota_terms(),
            quota_of=self._quota_of(),
            day_cost=np.array([self._in_units(vessel_type.ground_day_cost) for vessel_type in types]),
            transit_cost=np.array([self._in_units(vessel_type.transit_day_cost) for vessel_type in types]),
            most_vessels=len(self.vessels),
            change_cost=self._change_cost(),
            flexible=case.flexible_voyages,
            whole_months=whole_months,
        )

    def _stays(self, vessel: str, row: Grid) -> list[Entry]:
        """List the row's runs of days on one road as entries of a plan."""
        stays = []
        start = 0
        for road, days in groupby(row.tolist()):
            end = start + len(list(days))
            if road != AWAY:
                fishery_name, road_name = self.roads[road]
                fishery = self.case.fisheries[fishery_name]
                first, last = self.case.date_of(start), self.case.date_of(end - 1)
                stays.append(Entry.stay(vessel, first, last, fishery.zone, fishery.species, road_name))
            start = end
        return stays

    def _as_plan(self, entries: list[Entry]) -> Plan:
        """Give the entries the date, the revision and the approved figures of the plan so far."""
        objective = Objective.PROFIT if self.for_profit else Objective.CATCH
        return replace(self._earlier or Plan(), entries=tuple(entries), objective=objective)

    def year(self, vessel: int, row: Grid) -> list[Entry]:
        """Lay out a vessel's full year. Where none fits, the stints are left for the replay to find fault with."""
        past = self.pasts[vessel]
        stays = self._stays(past.vessel, row)
        return vessel_year(past, stays, self.problem.calendars[vessel]) or [*past.entries, *stays]

    def plan(self, grid: Grid) -> Plan:
        return self._as_plan([entry for vessel, row in enumerate(grid) for entry in self.year(vessel, row)])

    def stints(self, grid: Grid) -> Plan:
        """Give the history and the grid's ground days, without laying out the years around them."""
        entries: list[Entry] = []
        for past, row in zip(self.pasts, grid, strict=True):
            entries += [*past.entries, *self._stays(past.vessel, row)]
        return self._as_plan(entries)

    def grid(self, plan: Plan) -> Grid:
        """Take the plan's ground days that are not history. Vessels and roads that the case lacks are left out."""
        grid = self.problem.empty_grid()
        for entry in plan.stints_only().entries:
            if entry.vessel in self.case.vessels and (entry.fishery, entry.road) in self.roads:
                grid[self.vessels.index(entry.vessel), self.days_to_come(entry)] = self.road_of(entry)
        return grid


def any_problem() -> Problem:
    """Make a problem to compile with. Any will do, since all problems have the same types."""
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
