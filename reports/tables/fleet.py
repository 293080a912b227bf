"""Where the vessels are: by month, row by row, and on each road."""

from collections import defaultdict
from datetime import timedelta
from functools import partial
from math import fsum

from ...language import _
from ...model.case import Case
from ...model.rules.replay import Replay
from ..palette import crowding_colour
from ..tally import all_roads, share, tally, vessels_on_roads
from ..words import month_names
from . import columns
from .table import COUNT, FINE, TONNES, Column, Row, Table, Value


def allocation_table(case: Case, replay: Replay) -> Table:
    """A row for each vessel and zone; road, days and tonnes under each month of the season."""
    cells = tally(replay.days, lambda day: (day.vessel, day.zone, day.day.month))
    roads = {(day.vessel, day.zone, day.day.month): day.road for day in replay.days}
    stays = tally(replay.days, lambda day: (day.vessel, day.zone))
    by_month = tally(replay.days, lambda day: day.day.month)
    months = range(min(by_month), max(by_month) + 1) if by_month else range(0)
    zones = defaultdict(list)
    for vessel, zone in stays:
        zones[vessel].append(zone)

    rows: list[Row] = []
    for name, own in case.vessels.items():
        for zone in zones[name] or [""]:
            row: list[Value] = [name, own.enterprise, own.type, zone or None, *stays[name, zone]]
            for month in months:
                key = name, zone, month
                row += (roads[key], *cells[key]) if key in roads else (None, None, None)
            rows.append(row)

    heads = [columns.vessel(), columns.enterprise(), Column(_("Type")), columns.zone()]
    heads += [columns.ground_days(_("Whole year")), columns.catch(_("Whole year"))]
    total: list[Value] = [_("Total"), None, None, None, replay.ground_days, replay.catch_t]
    for month in months:
        group = month_names()[month - 1]
        heads += [Column(_("Road"), COUNT, group), Column(_("Days"), COUNT, group), Column(_("Tonnes"), TONNES, group)]
        total += (None, *by_month[month])
    return Table(_("Vessels by month and road"), heads, rows, total)


def road_day_table(case: Case, replay: Replay) -> Table:
    """A row for each day of the season, with the number of vessels on every road."""
    roads, there = all_roads(case), vessels_on_roads(replay)
    by_day = tally(replay.days, lambda day: day.day)
    season = [min(by_day) + timedelta(n) for n in range((max(by_day) - min(by_day)).days + 1)] if by_day else []
    shade = partial(crowding_colour, capacity=len(case.factors))
    heads = [
        Column(_("Date")),
        *(Column(_("Road {road}", road=road), COUNT, zone, shade=shade) for zone, road in roads),
        Column(_("Vessels"), COUNT, _("All roads")),
        columns.catch(_("All roads")),
    ]
    per_road = [there.get(road, {}) for road in roads]
    rows = [(day, *(len(days.get(day, ())) or None for days in per_road), *by_day[day]) for day in season]
    total: Row = (_("Total"), *(sum(map(len, days.values())) for days in per_road), replay.ground_days, replay.catch_t)
    return Table(_("Vessels on each road by day"), heads, rows, total)


def road_table(case: Case, replay: Replay) -> Table:
    there = vessels_on_roads(replay)
    rows: list[Row] = []
    for road in all_roads(case):
        days = there.get(road, {}).values()
        ground_days, catch_t = sum(map(len, days)), fsum(day.catch_t for vessels in days for day in vessels)
        most = max(map(len, days), default=0)
        rows.append((*road, len(days), share(ground_days, len(days)), most, ground_days, catch_t))
    heads = [
        columns.zone(),
        Column(_("Road")),
        Column(_("Days in use"), COUNT),
        Column(_("Vessels on average"), FINE),
        Column(_("Vessels at most"), COUNT),
        columns.ground_days(),
        columns.catch(),
    ]
    total = (_("Total"), None, None, None, None, replay.ground_days, replay.catch_t)
    return Table(_("Catch by road"), heads, rows, total)
