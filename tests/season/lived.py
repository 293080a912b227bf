"""Invented reports for a plan, and ways to look at a plan's days."""

from dataclasses import replace
from datetime import timedelta

from trawlplan.model import Actual, replay

DAY = timedelta(days=1)


def doings(plan, before):
    return {
        (entry.vessel, day): (entry.activity, entry.zone, entry.species, entry.road)
        for entry in plan.entries
        for day in entry.dates()
        if day < before
    }


def catches_before(result, day):
    return {(haul.vessel, haul.day, haul.fishery): haul.catch_t for haul in result.replay.catches if haul.day < day}


def report_of(haul, **changes):
    fields = {"day": haul.day, "vessel": haul.vessel, "zone": haul.zone, "species": haul.species, "road": haul.road}
    return Actual(**fields | {"catch_t": haul.catch_t} | changes)


def with_reports(case, plan, before, scale=1.0):
    """Every ground day before the date is reported as planned."""
    days = [haul for haul in replay(case, plan).days if haul.day < before]
    return replace(case, actuals=tuple(report_of(haul, catch_t=haul.catch_t * scale) for haul in days))


def unruly_reports(case, plan, start, end, chance):
    """Report the days from start to before end. Vessels run late, stray, carry bycatch, miss days and fall silent."""
    planned = {(haul.vessel, haul.day): haul for haul in replay(case, plan).days}
    days = [start + DAY * number for number in range((end - start).days)]
    reports = []
    for vessel in case.vessels:
        late_days = chance.choice((0, 0, 0, 1, 3, 9, -2))
        hauls = {day: planned.get((vessel, day - DAY * late_days)) for day in days}
        by_day = {
            day: report_of(haul, day=day, catch_t=haul.possible_t * chance.uniform(0.3, 1.4))
            for day, haul in hauls.items()
            if haul
        }
        fisheries = list(case.fisheries.values())
        if chance.random() < 0.25:
            fishery = chance.choice(fisheries)
            first = chance.randrange(len(days))
            for day in days[first : first + chance.choice((1, 4, 12, 31))]:
                place = {"zone": fishery.zone, "species": fishery.species, "road": chance.choice(fishery.places)}
                by_day[day] = Actual(day=day, vessel=vessel, catch_t=chance.uniform(0.1, 1.0), **place)
        if chance.random() < 0.15:
            first = chance.randrange(len(days))
            for day in days[first : first + chance.choice((5, 9, 31))]:
                by_day.pop(day, None)
        for report in by_day.values():
            if chance.random() < 0.08:
                continue
            other = chance.choice(fisheries)
            luck = chance.random()
            if luck < 0.02:
                reports.append(replace(report, species="starfish", road=None))
                continue
            reports.append(report)
            if luck > 0.9 and other.name != report.fishery:
                bycatch = {"zone": other.zone, "species": other.species, "road": None}
                reports.append(replace(report, catch_t=report.catch_t / 10, **bycatch))
    return reports
