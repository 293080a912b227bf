"""Every plan of a tiny case, by brute force. It uses no solver: the replay says which years are legal."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import combinations_with_replacement, groupby, pairwise, product

import numpy as np

from trawlplan.model import AbsenceKind, Activity, Entry, Plan, replay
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


def _day_by_day(case, vessel, places, days):
    """Every way to spend the days on these places or on none, with no stint too short and roads changed on a 1st."""
    shortest = case.type_of(vessel).min_stint_days or case.min_stint_days

    def extended(so_far, run):
        if len(so_far) == len(days):
            yield from [so_far] * (not run or run >= shortest)
            return
        day, last = days[len(so_far)], so_far[-1] if so_far else None
        for place in (None, *places[day]):
            same = place and last and place[:2] == last[:2]
            if (place == last or day.day == 1) if same else (not run or run >= shortest):
                yield from extended((*so_far, place), run + 1 if same else int(bool(place)))

    for choice in extended((), 0):
        runs = [
            (place, [day for day, _ in run]) for place, run in groupby(zip(days, choice, strict=True), lambda p: p[1])
        ]
        yield [Entry.stay(vessel, run[0], run[-1], *place) for place, run in runs if place]


def _sea_and_port(case, vessel, year_stints, goes_home):
    """By day, the activity and zone that the stints take if the vessel goes home after these; None if they clash."""
    doing = []
    for i, stint in enumerate(year_stints):
        start, end, transit = (
            case.day_of(stint.start),
            case.day_of(stint.end) + 1,
            case.transit(vessel, stint.zone) or 0,
        )
        if not i or goes_home[i - 1]:
            sails = start - transit
            doing += [(day, Activity.PORT) for day in range(sails - case.type_of(vessel).port_days, sails)]
            doing += [(day, Activity.TRANSIT) for day in range(sails, start)]
        else:
            since, passage = (
                case.day_of(year_stints[i - 1].end) + 1,
                case.passage(year_stints[i - 1].zone, stint.zone) or 0,
            )
            doing += [
                (day, Activity.TRANSIT if day < since + passage else Activity.WAITING) for day in range(since, start)
            ]
        doing += [(day, None) for day in range(start, end)]
        if i + 1 == len(year_stints) or goes_home[i]:
            doing += [(day, (Activity.TRANSIT, "home")) for day in range(end, end + transit)]
    fixed = [(work, Activity.OTHER_FISHING) for work in case.absences_of(vessel, AbsenceKind.ENGAGED)]
    fixed += [(dock, Activity.REPAIR) for dock in [case.dock(vessel)] if dock]
    doing += {
        day: what for span, what in fixed for day in range(case.day_of(span.start), case.day_of(span.end) + 1)
    }.items()
    return (
        dict(doing) if len(dict(doing)) == len(doing) and all(0 <= day < case.year_days for day, _ in doing) else None
    )


def whole_years(case, vessel, stays):
    """Whole years around the stays, valid or not: each choice of calls at port, with the repair in each free stretch.

    All other free days are maintenance, of which no rule forbids too much.
    """
    year_stints, repair_days = stints(stays), 0 if case.dock(vessel) else case.vessels[vessel].repair_days
    for goes_home in product((True, False)[: 1 + case.flexible_voyages], repeat=max(0, len(year_stints) - 1)):
        if (doing := _sea_and_port(case, vessel, year_stints, goes_home)) is None:
            continue
        year = [doing.get(day, Activity.MAINTENANCE) for day in range(case.year_days)]
        runs = [(what, [day for day, _ in run]) for what, run in groupby(enumerate(year), lambda pair: pair[1])]
        free = [i for i, (what, days) in enumerate(runs) if what == Activity.MAINTENANCE and len(days) >= repair_days]
        for i in free if repair_days and year_stints else [None]:
            split = (
                []
                if i is None
                else [(Activity.REPAIR, runs[i][1][:repair_days]), (runs[i][0], runs[i][1][repair_days:])]
            )
            rows = runs if i is None else [*runs[:i], *split, *runs[i + 1 :]]
            yield stays + [
                Entry(
                    vessel, what[0] if isinstance(what, tuple) else what, case.date_of(days[0]), case.date_of(days[-1])
                )
                for what, days in rows
                if what and days
            ]


def company_years(case, vessel):
    """For a season of a few days: each list of stays that a valid whole year holds, with its fewest days at sea."""
    alone = replace(
        case, vessels={vessel: case.vessels[vessel]}, pins=tuple(p for p in case.pins if p.vessel == vessel)
    )
    places = {
        day: [
            (fishery.zone, fishery.species, road)
            for fishery in case.fisheries.values()
            for road in fishery.places
            if case.rate_t(fishery.name, case.vessels[vessel].type, day.month, road)
            and not any(
                c.covers(fishery.name, road) and c.start <= day <= c.end and c.vessel in (None, vessel)
                for c in case.closures
            )
        ]
        for day in map(case.date_of, range(case.year_days))
    }
    season = [case.day_of(day) for day, open_places in places.items() if open_places] or [0]
    for stays in _day_by_day(case, vessel, places, [case.date_of(day) for day in range(season[0], season[-1] + 1)]):
        replays = (replay(alone, Plan(tuple(year))) for year in whole_years(case, vessel, stays))
        if sea_days := [replayed.sea_days for replayed in replays if replayed.valid]:
            yield stays, min(sea_days)


@dataclass
class Outcomes:
    """One row for each plan that keeps the rules."""

    hauled_t: np.ndarray
    """By quota, before the cut-off."""
    landed_t: np.ndarray
    days: np.ndarray
    cost: np.ndarray
    sailing: np.ndarray
    years: dict
    """By vessel, each of its valid years, and for each plan which of them it has."""

    def of_years(self, vessel, figure):
        """Give a figure of the vessel's year, for each plan."""
        years, picks = self.years[vessel]
        return np.array([figure(year) for year in years])[picks]

    def best(self, *figures):
        """The figures of the plan that has the most of each in turn."""
        rows = np.arange(len(self.days))
        for figure in figures:
            rows = rows[figure[rows] >= figure[rows].max() - 1e-6]
        return [float(figure[rows[0]]) for figure in figures]

    def catch_and_days(self):
        catch_t, minus_days = self.best(self.landed_t.sum(axis=1), -self.days)
        return catch_t, -minus_days


def _day_t(case, vessel, fishery, road, month, factor):
    kind = case.types[vessel.type]
    rates = case.road_rates_t.get((fishery, road, kind.name)) or case.rates_t[fishery, kind.name]
    cap_t = vessel.daily_cap_t or kind.daily_cap_t or np.inf
    return np.minimum(cap_t, rates[month - 1] * vessel.power * factor) * (1 - kind.time_loss)


def enumerate_plans(case, years_of=whole_month_years):
    """For the paper's rules, under which each stint is a voyage."""

    def valid_years(vessel):
        alone = replace(case, pins=tuple(pin for pin in case.pins if pin.vessel == vessel))
        for year in years_of(case, vessel):
            if replay(alone, Plan(tuple(year))).valid:
                yield year, sum(stint.days + 2 * case.transit(vessel, stint.zone) for stint in stints(year))

    return combined(case, {vessel: list(valid_years(vessel)) for vessel in case.vessels})


def combined(case, years):
    """Every plan from each vessel's valid years, which come with their days at sea."""
    quotas = list(case.quotas_t)
    # Days on which nothing can change are taken together.
    spans = [*(e for choices in years.values() for year, _days in choices for e in year), *case.traffic]
    firsts = [month_span(case, month)[0] for month in range(1, 13)]
    cuts = sorted({*firsts, *(day for span in spans for day in (span.start, span.end + timedelta(days=1)))})
    picks = np.indices([len(choices) for choices in years.values()]).reshape(len(years), -1)
    hauled_t, fits = np.zeros((picks.shape[1], len(quotas))), np.ones(picks.shape[1], dtype=bool)
    factors = np.array([0, *case.factors, *[0] * 99])
    places = [(name, road) for name, fishery in case.fisheries.items() for road in fishery.places]
    for (start, end), (fishery, road) in product(pairwise(cuts), places):
        there = [
            np.array(
                [
                    any(e.start <= start <= e.end and (e.fishery, e.road) == (fishery, road) for e in y)
                    for y, _ in choices
                ],
                bool,
            )
            for choices in years.values()
        ]
        if not any(map(np.any, there)):
            continue
        there = [present[pick] for present, pick in zip(there, picks, strict=True)]
        others = sum(row.vessels for row in case.traffic if row.start <= start <= row.end and row.covers(fishery, road))
        count = np.sum(there, axis=0)
        fits &= (count + others <= len(case.factors)) | (count == 0) | (road is None)
        for vessel, present in zip(case.vessels.values(), there, strict=True):
            day_t = _day_t(case, vessel, fishery, road, start.month, 1.0 if road is None else factors[count + others])
            hauled_t[:, quotas.index((vessel.enterprise, fishery))] += present * day_t * (end - start).days

    def summed(figure):
        by_vessel = [
            np.array(
                [figure(case.type_of(v), sum(entry.days for entry in year), sea_days) for year, sea_days in choices]
            )[pick]
            for (v, choices), pick in zip(years.items(), picks, strict=True)
        ]
        return np.sum(by_vessel, axis=0)[fits]

    return Outcomes(
        hauled_t=hauled_t[fits],
        landed_t=np.minimum(hauled_t[fits], [case.target_high * case.quotas_t[key] for key in quotas]),
        days=summed(lambda _kind, ground, sea: sea if case.flexible_voyages else ground),
        cost=summed(lambda kind, ground, sea: ground * kind.ground_day_cost + (sea - ground) * kind.transit_day_cost),
        sailing=summed(lambda _kind, ground, _sea: int(ground > 0)),
        years={
            vessel: ([year for year, _days in choices], pick[fits])
            for (vessel, choices), pick in zip(years.items(), picks, strict=True)
        },
    )
