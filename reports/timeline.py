"""Turns the year into coloured bars, which the workbook paints in cells and the page draws in SVG.

Every ``first_day`` here counts from 0 on 1 January.
"""

import calendar
from collections.abc import Mapping, Sequence
from datetime import date
from itertools import groupby
from math import fsum
from typing import NamedTuple

from ..model.case import Case
from ..model.plan import Entry
from ..model.result import Result
from ..model.rules.hauls import GroundDay
from ..model.rules.replay import Replay
from .fisheries import Place, all_places, place_labels
from .palette import KIND_COLOURS, OTHERS_ALONE, UNCROWDED, crowding_colour, place_colours
from .spells import Kind, Spell, spells
from .sums import DailyCatches, Sums, enterprises, hauls_by_place, others_in_place
from .words import month_names


class Bar(NamedTuple):
    """A spell as it is drawn."""

    first_day: int
    spell: Spell
    colour: str
    labels: tuple[str, ...]
    """What to write on it, longest first."""
    catch_t: float

    @property
    def entry(self) -> Entry:
        return self.spell.entry

    @property
    def kind(self) -> Kind:
        return self.spell.kind


class Crowd(NamedTuple):
    """A run of days on which the same vessels share a road, or a fishery without roads."""

    first_day: int
    days: int
    vessels: tuple[str, ...]
    others: int
    """The number of other companies' vessels."""
    colour: str
    catch_t: float

    @property
    def labels(self) -> tuple[str, ...]:
        """Return what to write on the crowd's bar, longest first."""
        ours = len(self.vessels)
        if not self.others:
            return (str(ours),)
        if not ours:
            return (f"+{self.others}",)
        return f"{ours}+{self.others}", str(ours + self.others)


class Month(NamedTuple):
    """A month on the axis of the year."""

    first_day: int
    days: int
    name: str


def months(case: Case) -> list[Month]:
    year = []
    for number, name in enumerate(month_names(), 1):
        _weekday, days = calendar.monthrange(case.year, number)
        year.append(Month(case.day_of(date(case.year, number, 1)), days, name))
    return year


def vessel_bars(case: Case, result: Result) -> dict[str, list[Bar]]:
    """Return the bars of every vessel of the case. Vessels are grouped by enterprise, in order of first appearance."""
    colours = place_colours(case)
    labels = place_labels(case)
    catches = DailyCatches(result.replay)

    def bar(spell: Spell) -> Bar:
        entry = spell.entry
        first_day = case.day_of(entry.start)
        if entry.in_stint:
            place = (entry.fishery, entry.road)
            return Bar(first_day, spell, colours[place], labels[place], catches.catch_t(entry.vessel, entry))
        # Outside a stint, only a logged day of the past can have a catch.
        logged_t = catches.catch_t(entry.vessel, entry) if result.plan.frozen_before else 0.0
        return Bar(first_day, spell, KIND_COLOURS[spell.kind], (), logged_t)

    rank = {enterprise: index for index, enterprise in enumerate(enterprises(case))}
    entries = result.plan.by_vessel()
    bars = {}
    for vessel in sorted(case.vessels.values(), key=lambda vessel: rank[vessel.enterprise]):
        bars[vessel.name] = [bar(spell) for spell in spells(case, entries.get(vessel.name, []))]
    return bars


def bar_sums(bars: Sequence[Bar]) -> Sums:
    ground_days = sum(bar.entry.days for bar in bars if bar.kind == Kind.STINT)
    return Sums(ground_days, fsum(bar.catch_t for bar in bars))


def place_crowds(case: Case, replay: Replay) -> dict[Place, list[Crowd]]:
    """Return the crowds of every place of the case, in order of time."""
    hauls = hauls_by_place(replay)
    return {place: _crowds(case, place, hauls.get(place, {})) for place in all_places(case)}


def _crowds(case: Case, place: Place, hauls_by_date: Mapping[date, list[GroundDay]]) -> list[Crowd]:
    others_by_date = others_in_place(case, place)
    new_year = case.date_of(0).toordinal()
    year = map(date.fromordinal, range(new_year, new_year + case.year_days))

    def who_is_there(day: date) -> tuple[tuple[str, ...], int]:
        vessels = sorted([haul.vessel for haul in hauls_by_date.get(day, ())])
        return tuple(vessels), others_by_date.get(day, 0)

    crowds = []
    for (vessels, others), run in groupby(year, who_is_there):
        if vessels or others:
            days = list(run)
            catch_t = fsum(haul.catch_t for day in days for haul in hauls_by_date.get(day, ()))
            colour = _crowd_colour(case, place, len(vessels), others)
            crowds.append(Crowd(case.day_of(days[0]), len(days), vessels, others, colour, catch_t))
    return crowds


def _crowd_colour(case: Case, place: Place, ours: int, others: int) -> str:
    _fishery, road = place
    if road is None:
        return UNCROWDED
    if not ours:
        return OTHERS_ALONE
    return crowding_colour(ours + others, len(case.factors))
