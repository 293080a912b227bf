"""Tabulates how many vessels are on each road, day by day and over the year."""

from collections.abc import Mapping
from datetime import date, timedelta
from functools import partial
from math import fsum
from typing import NamedTuple

from ...language import _
from ...model.case import Case
from ...model.rules.replay import Replay
from ..fisheries import Place, all_places, fishery_title
from ..palette import crowding_colour
from ..sums import bycatch_t, hauls_by_place, others_in_place, share, sums_by
from . import columns
from .table import COUNT, FINE, Column, Row, Table, Value


class _DailyCount(NamedTuple):
    """A column of the table of days, with the number of vessels that it shows on each."""

    column: Column
    vessels: Mapping[date, int]


def _daily_counts(case: Case, place: Place, ours: Mapping[date, int]) -> list[_DailyCount]:
    """Make a place's columns. The shade goes to the count that sets the crowding factor."""
    fishery, road = place
    title = fishery_title(case, fishery)
    name = _("No roads") if road is None else _("Road {road}", road=road)
    shade = None if road is None else partial(crowding_colour, capacity=len(case.factors))
    if not case.traffic:
        return [_DailyCount(Column(name, COUNT, title, shade=shade), ours)]

    group = f"{title}\n{name}"
    others = others_in_place(case, place)
    if not others:
        return [_DailyCount(Column(_("Ours"), COUNT, group, shade=shade), ours)]
    together = {day: ours.get(day, 0) + others.get(day, 0) for day in {*ours, *others}}
    return [
        _DailyCount(Column(_("Ours"), COUNT, group), ours),
        _DailyCount(Column(_("Others"), COUNT, group), others),
        _DailyCount(Column(_("In all"), COUNT, group, shade=shade), together),
    ]


def road_day_table(case: Case, replay: Replay) -> Table:
    """Make a row for each day of the season, with the vessels on every road and in every fishery without roads."""
    hauls = hauls_by_place(replay)
    counts = []
    for place in all_places(case):
        ours = {day: len(day_hauls) for day, day_hauls in hauls.get(place, {}).items()}
        counts += _daily_counts(case, place, ours)

    by_day = sums_by(replay.catches, lambda day: day.day)
    season = []
    if by_day:
        first_day = min(by_day)
        season_days = (max(by_day) - first_day).days + 1
        season = [first_day + timedelta(offset) for offset in range(season_days)]

    whole_plan = _("The whole plan") if case.other_fisheries or case.traffic else _("All roads")
    header = [
        Column(_("Date")),
        *(count.column for count in counts),
        Column(_("Vessels"), COUNT, whole_plan),
        columns.catch(whole_plan),
    ]
    rows: list[Row] = []
    for day in season:
        vessels = [count.vessels.get(day) for count in counts]
        rows.append((day, *vessels, by_day[day].ground_days, by_day[day].catch_t))
    vessel_days = [sum(count.vessels.get(day, 0) for day in season) for count in counts]
    total = columns.total(header, *vessel_days, replay.ground_days, replay.catch_t)
    return Table(_("Vessels on each road by day"), header, rows, total)


def road_table(case: Case, replay: Replay) -> Table:
    """Make a row for each road, with its use and its catch over the year."""
    hauls = hauls_by_place(replay)
    rows: list[Row] = []
    for fishery, road in all_places(case):
        daily_hauls = hauls.get((fishery, road), {}).values()
        days_in_use = len(daily_hauls)
        ground_days = sum(len(day_hauls) for day_hauls in daily_hauls)
        catch_t = fsum(haul.catch_t for day_hauls in daily_hauls for haul in day_hauls)
        crowd_sizes = [day_hauls[0].vessels_on_road for day_hauls in daily_hauls]

        row: list[Value] = [*columns.fishery_cells(case, fishery), road]
        row += [days_in_use, share(sum(crowd_sizes), days_in_use)]
        if case.traffic:
            row.append(share(sum(crowd_sizes) - ground_days, days_in_use))
        row += [max(crowd_sizes, default=0), ground_days, catch_t]
        rows.append(tuple(row))

    header = [
        *columns.fishery(case),
        Column(_("Road")),
        Column(_("Days in use"), COUNT),
        Column(_("Vessels on average"), FINE),
    ]
    note = ""
    if case.traffic:
        header.append(Column(_("Of them other companies'"), FINE))
        note = _("Vessels are counted on the days when the plan uses the road, with those of other companies.")
    header += [Column(_("Vessels at most"), COUNT), columns.ground_days(), columns.catch()]
    if replay.bycatch:
        rows.append((_("Bycatch"), *[None] * (len(header) - 2), bycatch_t(replay)))
    total = columns.total(header, replay.ground_days, replay.catch_t)
    return Table(_("Catch by road"), header, rows, total, note)
