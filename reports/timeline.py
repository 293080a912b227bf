"""The year as coloured bars, which the workbook paints in cells and the page draws in SVG."""

import calendar
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import groupby
from math import fsum
from typing import NamedTuple

from ..language import _
from ..model.case import Case
from ..model.plan import Activity, Entry
from ..model.result import Result
from ..model.rules.replay import Replay
from .palette import ACTIVITY_COLOURS, crowding_colour, road_colours
from .tally import Hauls, all_roads, enterprises, vessels_on_roads
from .words import activity_name, month_names, road_name

_LONGEST_LABEL = 10


class Bar(NamedTuple):
    """Days of one vessel at one activity. ``first`` counts from 0 on 1 January."""

    first: int
    entry: Entry
    colour: str
    labels: tuple[str, ...]
    """What to write on it, longest first."""
    catch_t: float


class Crowd(NamedTuple):
    """Days on which the same vessels share a road."""

    first: int
    days: int
    vessels: tuple[str, ...]
    colour: str
    catch_t: float


class Swatch(NamedTuple):
    """One item of a legend."""

    colour: str
    label: str
    meaning: str
    activity: Activity | None = None


class Month(NamedTuple):
    first: int
    days: int
    name: str


def months(case: Case) -> list[Month]:
    return [
        Month(case.day_of(date(case.year, month, 1)), calendar.monthrange(case.year, month)[1], name)
        for month, name in enumerate(month_names(), 1)
    ]


def road_labels(case: Case) -> dict[tuple[str, str], tuple[str, ...]]:
    """What to write on a road's bars, longest first: the zone's initials and the road, then the road alone."""
    codes: set[str] = set()
    labels: dict[tuple[str, str], tuple[str, ...]] = {}
    for number, zone in enumerate(case.zones.values(), 1):
        words = re.findall(r"[^\W\d_]+", zone.name)
        code = "".join(word[0] for word in words[:3]).upper() if len(words) > 1 else "".join(words)[:3]
        code = code if code and code not in codes else f"{code}{number}"
        codes.add(code)
        for place, road in enumerate(zone.roads, 1):
            short = road if len(road) <= _LONGEST_LABEL else f"#{place}"
            labels[zone.name, road] = (short,) if len(case.zones) == 1 else (f"{code}·{short}", short)
    return labels


def _joined(entries: Sequence[Entry]) -> Iterator[Entry]:
    """A stay on one road is one bar, even where the schedule has a row for each month."""
    current = None
    for entry in entries:
        same = current and (current.activity, current.zone, current.road) == (entry.activity, entry.zone, entry.road)
        if current and same and entry.activity == Activity.SQUID and entry.start == current.end + timedelta(1):
            current = replace(current, end=entry.end)
            continue
        if current:
            yield current
        current = entry
    if current:
        yield current


def vessel_bars(case: Case, result: Result) -> dict[str, list[Bar]]:
    """Every vessel of the case, grouped by enterprise in the order in which enterprises first appear."""
    colours, labels, hauls = road_colours(case), road_labels(case), Hauls(result.replay)

    def bar(entry: Entry) -> Bar:
        first = case.day_of(entry.start)
        if entry.activity != Activity.SQUID:
            return Bar(
                first,
                entry,
                ACTIVITY_COLOURS[entry.activity],
                (),
                hauls.catch_t(entry.vessel, entry) if result.plan.frozen_before else 0.0,
            )
        road = entry.zone or "", entry.road or ""
        return Bar(first, entry, colours[road], labels[road], hauls.catch_t(entry.vessel, entry))

    rank = {name: i for i, name in enumerate(enterprises(case))}
    entries = result.plan.by_vessel()
    return {
        vessel.name: [bar(entry) for entry in _joined(entries.get(vessel.name, []))]
        for vessel in sorted(case.vessels.values(), key=lambda vessel: rank[vessel.enterprise])
    }


def road_crowds(case: Case, replay: Replay) -> dict[tuple[str, str], list[Crowd]]:
    there = vessels_on_roads(replay)
    crowds: dict[tuple[str, str], list[Crowd]] = {}
    for road in all_roads(case):
        days = there.get(road, {})
        # A date less its place in the list stays the same for as long as the dates follow one another.
        marks = [(case.day_of(day) - i, tuple(sorted(d.vessel for d in days[day]))) for i, day in enumerate(days)]
        crowds[road] = []
        for (_offset, vessels), pairs in groupby(zip(marks, days, strict=True), key=lambda pair: pair[0]):
            run = [day for _mark, day in pairs]
            catch_t = fsum(haul.catch_t for day in run for haul in days[day])
            colour = crowding_colour(len(vessels), len(case.factors))
            crowds[road].append(Crowd(case.day_of(run[0]), len(run), vessels, colour, catch_t))
    return crowds


def activity_legend() -> list[Swatch]:
    return [Swatch(c, "", activity_name(a), a) for a, c in ACTIVITY_COLOURS.items() if a != Activity.SQUID]


def road_legend(case: Case, *replays: Replay) -> list[Swatch]:
    """The roads that any of the plans uses."""
    used = {(day.zone, day.road) for replay in replays for day in replay.days}
    labels = road_labels(case)
    return [Swatch(c, labels[road][0], road_name(*road)) for road, c in road_colours(case).items() if road in used]


def crowding_legend(case: Case) -> list[Swatch]:
    return [
        Swatch(crowding_colour(vessels, len(case.factors)), str(vessels), _("factor {factor:g}", factor=factor))
        for vessels, factor in enumerate(case.factors, 1)
    ]
