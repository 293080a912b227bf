"""Every plan of a tiny case, by brute force. It uses no solver: the replay says which years are legal."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import combinations_with_replacement, product

import numpy as np

from trawlplan.model import Activity, Entry, Plan, replay
from trawlplan.model.plan import stints


def open_months(case):
    return [
        m for m in range(1, 13) if any(case.best_rate_t(zone, kind, m) for zone in case.zones for kind in case.types)
    ]


def month_span(case, month):
    return date(case.year, month, 1), date(case.year + month // 12, month % 12 + 1, 1) - timedelta(days=1)


def roads_of(case):
    return [(zone.name, road) for zone in case.zones.values() for road in zone.roads]


def whole_month_years(case, vessel):
    months = open_months(case)
    for choice in product([None, *roads_of(case)], repeat=len(months)):
        yield [
            Entry(vessel, Activity.SQUID, *month_span(case, month), *road)
            for month, road in zip(months, choice, strict=True)
            if road
        ]


def one_stint_years(case, vessel):
    """For a season of one month, with a shortest stint of 16 days or more."""
    (month,) = open_months(case)
    assert case.min_stint_days >= 16
    days = list(Entry(vessel, Activity.SQUID, *month_span(case, month)).dates())
    yield []
    for (start, end), road in product(combinations_with_replacement(days, 2), roads_of(case)):
        if (end - start).days >= 15:
            yield [Entry(vessel, Activity.SQUID, start, end, *road)]


@dataclass
class Outcomes:
    """One row for each plan that keeps the rules."""

    hauled_t: np.ndarray
    """By quota, before the cut-off."""
    landed_t: np.ndarray
    days: np.ndarray
    cost: np.ndarray
    sailing: np.ndarray

    def best(self, *figures):
        """The figures of the plan that has the most of each in turn."""
        rows = np.arange(len(self.days))
        for figure in figures:
            rows = rows[figure[rows] >= figure[rows].max() - 1e-6]
        return [float(figure[rows[0]]) for figure in figures]

    def catch_and_days(self):
        catch_t, minus_days = self.best(self.landed_t.sum(axis=1), -self.days)
        return catch_t, -minus_days


def _cost(case, vessel, year):
    kind = case.type_of(vessel)
    return sum(
        s.days * kind.ground_day_cost + 2 * case.transit(vessel, s.zone) * kind.transit_day_cost for s in stints(year)
    )


def enumerate_plans(case, years_of=whole_month_years):
    roads, quotas = roads_of(case), list(case.quotas_t)
    years = {}
    for vessel in case.vessels:
        alone = replace(case, pins=tuple(pin for pin in case.pins if pin.vessel == vessel))
        years[vessel] = [year for year in years_of(case, vessel) if replay(alone, Plan(tuple(year))).valid]
    # Days on which nothing can change are taken together.
    spans = [(e.start, e.end + timedelta(days=1)) for own in years.values() for year in own for e in year]
    cuts = sorted({day for span in spans for day in span})
    picks = np.indices([len(own) for own in years.values()]).reshape(len(years), -1)
    hauled_t, fits = np.zeros((picks.shape[1], len(quotas))), np.ones(picks.shape[1], dtype=bool)
    factors = np.array([0, *case.factors, *[0] * len(years)])
    for (start, end), (zone, road) in product(zip(cuts, cuts[1:], strict=False), roads):  # noqa: RUF007
        there = [
            np.array(
                [any(e.start <= start <= e.end and (e.zone, e.road) == (zone, road) for e in y) for y in own], bool
            )[pick]
            for own, pick in zip(years.values(), picks, strict=True)
        ]
        count = np.sum(there, axis=0)
        fits &= count <= len(case.factors)
        for vessel, present in zip(case.vessels.values(), there, strict=True):
            kind = case.types[vessel.type]
            rates = case.road_rates_t.get((zone, road, kind.name)) or case.rates_t[zone, kind.name]
            tonnes = rates[start.month - 1] * (1 - kind.time_loss) * (end - start).days
            hauled_t[:, quotas.index((vessel.enterprise, zone))] += present * factors[count] * tonnes

    def summed(figure):
        by_vessel = [
            np.array([figure(v, y) for y in own])[pick] for (v, own), pick in zip(years.items(), picks, strict=True)
        ]
        return np.sum(by_vessel, axis=0)[fits]

    return Outcomes(
        hauled_t=hauled_t[fits],
        landed_t=np.minimum(hauled_t[fits], [case.target_high * case.quotas_t[key] for key in quotas]),
        days=summed(lambda _vessel, year: sum(entry.days for entry in year)),
        cost=summed(lambda vessel, year: _cost(case, vessel, year)),
        sailing=summed(lambda _vessel, year: int(bool(year))),
    )
