"""Where the vessels are: by month, row by row, and on each road."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from functools import partial
from math import fsum

from ...language import _
from ...model.case import Case
from ...model.rules.replay import Replay
from ..fisheries import Place, all_places, fishery_title
from ..palette import crowding_colour
from ..tally import others_in_place, share, tally, vessels_in_places
from ..words import month_names
from . import columns
from .table import COUNT, FINE, TONNES, Column, Row, Table, Value


def allocation_table(case: Case, replay: Replay) -> Table:
    """A row for each vessel and fishery; roads, days and tonnes under each month of the season."""
    cells = tally(replay.days, lambda day: (day.vessel, day.fishery, day.day.month))
    stays = tally(replay.days, lambda day: (day.vessel, day.fishery))
    by_month = tally(replay.days, lambda day: day.day.month)
    months = range(min(by_month), max(by_month) + 1) if by_month else range(0)
    fisheries, roads = defaultdict(list), defaultdict(list)
    for vessel, fishery in stays:
        fisheries[vessel].append(fishery)
    for vessel, fishery, month, road in dict.fromkeys((d.vessel, d.fishery, d.day.month, d.road) for d in replay.days):
        roads[vessel, fishery, month].append(road or "")

    rows: list[Row] = []
    for name, own in case.vessels.items():
        for fishery in fisheries[name] or [""]:
            row: list[Value] = [name, own.enterprise, own.type, *columns.fishery_cells(case, fishery)]
            row += stays[name, fishery]
            for month in months:
                key = name, fishery, month
                row += (", ".join(roads[key]) or None, *cells[key]) if key in roads else (None, None, None)
            rows.append(row)

    heads = [columns.vessel(), columns.enterprise(), Column(_("Type")), *columns.fishery(case)]
    naming = len(heads) if case.other_fisheries or case.flexible_voyages else 1
    heads += [columns.ground_days(_("Whole year")), columns.catch(_("Whole year"))]
    total = list(columns.total(heads, replay.ground_days, replay.catch_t))
    for month in months:
        group = month_names()[month - 1]
        heads += [Column(_("Road"), COUNT, group), Column(_("Days"), COUNT, group), Column(_("Tonnes"), TONNES, group)]
        total += (None, *by_month[month])
    return Table(_("Vessels by month and road"), heads, rows, total, naming=naming)


def _loads(case: Case, place: Place, ours: Mapping[date, int]) -> Iterator[tuple[Column, Mapping[date, int]]]:
    """A place's columns with their counts by day. The shade goes to the count that sets the factor."""
    (fishery, road), others = place, others_in_place(case, place)
    shade = None if road is None else partial(crowding_colour, capacity=len(case.factors))
    title, name = fishery_title(case, fishery), _("No roads") if road is None else _("Road {road}", road=road)
    if not case.traffic:
        yield Column(name, COUNT, title, shade=shade), ours
        return
    group = f"{title}\n{name}"
    yield Column(_("Ours"), COUNT, group, shade=None if others else shade), ours
    if others:
        yield Column(_("Others"), COUNT, group), others
        together = {day: ours.get(day, 0) + others.get(day, 0) for day in {*ours, *others}}
        yield Column(_("In all"), COUNT, group, shade=shade), together


def road_day_table(case: Case, replay: Replay) -> Table:
    """A row for each day of the season, with the number of vessels on every road and in every fishery without."""
    there, by_day = vessels_in_places(replay), tally(replay.days, lambda day: day.day)
    season = [min(by_day) + timedelta(n) for n in range((max(by_day) - min(by_day)).days + 1)] if by_day else []
    loads = [
        load
        for place in all_places(case)
        for load in _loads(case, place, {day: len(hauls) for day, hauls in there.get(place, {}).items()})
    ]
    whole = _("The whole plan") if case.other_fisheries or case.traffic else _("All roads")
    heads = [Column(_("Date")), *(head for head, _days in loads), Column(_("Vessels"), COUNT, whole)]
    rows = [(day, *(days.get(day) for _head, days in loads), *by_day[day]) for day in season]
    sums = (sum(days.get(day, 0) for day in season) for _head, days in loads)
    total: Row = (_("Total"), *sums, replay.ground_days, replay.catch_t)
    return Table(_("Vessels on each road by day"), [*heads, columns.catch(whole)], rows, total)


def road_table(case: Case, replay: Replay) -> Table:
    there = vessels_in_places(replay)
    rows: list[Row] = []
    for fishery, road in all_places(case):
        days = there.get((fishery, road), {}).values()
        ground_days, catch_t = sum(map(len, days)), fsum(day.catch_t for vessels in days for day in vessels)
        counts = [hauls[0].vessels_on_road for hauls in days]
        others = [share(sum(counts) - ground_days, len(days))] if case.traffic else []
        load = len(days), share(sum(counts), len(days)), *others, max(counts, default=0)
        rows.append((*columns.fishery_cells(case, fishery), road, *load, ground_days, catch_t))
    heads = [
        *columns.fishery(case),
        Column(_("Road")),
        Column(_("Days in use"), COUNT),
        Column(_("Vessels on average"), FINE),
        *([Column(_("Of them other companies'"), FINE)] if case.traffic else []),
        Column(_("Vessels at most"), COUNT),
        columns.ground_days(),
        columns.catch(),
    ]
    note = _("Vessels are counted on the days when the plan uses the road, with those of other companies.")
    total = columns.total(heads, replay.ground_days, replay.catch_t)
    return Table(_("Catch by road"), heads, rows, total, note if case.traffic else "")
