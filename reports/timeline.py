"""The year as coloured bars, which the workbook paints in cells and the page draws in SVG."""

import calendar
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from itertools import groupby
from math import fsum
from typing import NamedTuple

from ..language import _
from ..model.case import Case
from ..model.plan import Entry
from ..model.result import Result
from ..model.rules.hauls import GroundDay
from ..model.rules.replay import Replay
from .fisheries import Place, all_places, place_labels, road_name
from .palette import KIND_COLOURS, OTHERS_ALONE, UNCROWDED, crowding_colour, place_colours
from .spells import Kind, Spell, kind_name, spells, usual_kinds
from .tally import Hauls, Tally, enterprises, others_in_place, vessels_in_places
from .words import month_names


class Bar(NamedTuple):
    """A spell as it is drawn. ``first`` counts from 0 on 1 January."""

    first: int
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
    """Days on which the same vessels share a road, or a fishery without roads."""

    first: int
    days: int
    vessels: tuple[str, ...]
    others: int
    """Other companies' vessels."""
    colour: str
    catch_t: float

    @property
    def labels(self) -> tuple[str, ...]:
        ours = len(self.vessels)
        if not self.others:
            return (str(ours),)
        return (f"{ours}+{self.others}", str(ours + self.others)) if ours else (f"+{self.others}",)


class Swatch(NamedTuple):
    """One item of a legend."""

    colour: str
    label: str
    meaning: str
    kind: Kind | None = None


class Month(NamedTuple):
    first: int
    days: int
    name: str


def months(case: Case) -> list[Month]:
    return [
        Month(case.day_of(date(case.year, month, 1)), calendar.monthrange(case.year, month)[1], name)
        for month, name in enumerate(month_names(), 1)
    ]


def vessel_bars(case: Case, result: Result) -> dict[str, list[Bar]]:
    """Every vessel of the case, grouped by enterprise in the order in which enterprises first appear."""
    colours, labels, hauls = place_colours(case), place_labels(case), Hauls(result.replay)

    def bar(spell: Spell) -> Bar:
        entry = spell.entry
        first, place = case.day_of(entry.start), (entry.fishery, entry.road)
        if entry.in_stint:
            return Bar(first, spell, colours[place], labels[place], hauls.catch_t(entry.vessel, entry))
        logged_t = hauls.catch_t(entry.vessel, entry) if result.plan.frozen_before else 0.0
        return Bar(first, spell, KIND_COLOURS[spell.kind], (), logged_t)

    rank = {name: i for i, name in enumerate(enterprises(case))}
    entries = result.plan.by_vessel()
    return {
        vessel.name: [bar(spell) for spell in spells(case, entries.get(vessel.name, []))]
        for vessel in sorted(case.vessels.values(), key=lambda vessel: rank[vessel.enterprise])
    }


def bar_tally(bars: Sequence[Bar]) -> Tally:
    return Tally(sum(bar.entry.days for bar in bars if bar.kind == Kind.STINT), fsum(bar.catch_t for bar in bars))


def _crowds(case: Case, place: Place, ours: Mapping[date, list[GroundDay]]) -> list[Crowd]:
    others, found, first = others_in_place(case, place), [], case.date_of(0).toordinal()
    year = map(date.fromordinal, range(first, first + case.year_days))

    def who(day: date) -> tuple[tuple[str, ...], int]:
        return tuple(sorted([haul.vessel for haul in ours.get(day, ())])), others.get(day, 0)

    for (vessels, count), days in groupby(year, who):
        if vessels or count:
            run = list(days)
            catch_t = fsum(haul.catch_t for day in run for haul in ours.get(day, ()))
            crowded = crowding_colour(len(vessels) + count, len(case.factors))
            colour = UNCROWDED if place[1] is None else crowded if vessels else OTHERS_ALONE
            found.append(Crowd(case.day_of(run[0]), len(run), vessels, count, colour, catch_t))
    return found


def place_crowds(case: Case, replay: Replay) -> dict[Place, list[Crowd]]:
    there = vessels_in_places(replay)
    return {place: _crowds(case, place, there.get(place, {})) for place in all_places(case)}


def kind_legend(case: Case, plans: Iterable[Mapping[str, Sequence[Bar]]]) -> list[Swatch]:
    shown = usual_kinds(case) | {bar.kind for plan in plans for bars in plan.values() for bar in bars}
    names = {kind: kind_name(kind) for kind in KIND_COLOURS if kind in shown}
    if Kind.PASSAGE in shown:
        names |= {Kind.TRANSIT: _("Transit out or home"), Kind.PASSAGE: _("Passage between zones")}
    return [Swatch(KIND_COLOURS[kind], "", name, kind) for kind, name in names.items()]


def place_legend(case: Case, *replays: Replay) -> list[Swatch]:
    """The places that any of the plans uses. Where there are several species, the label names them."""
    used = {(day.fishery, day.road) for replay in replays for day in replay.days}
    labels = place_labels(case)
    return [
        Swatch(colour, labels[fishery, road][0], road_name(case.fisheries[fishery].zone, road))
        for (fishery, road), colour in place_colours(case).items()
        if (fishery, road) in used
    ]


def crowding_legend(case: Case) -> list[Swatch]:
    legend = [
        Swatch(crowding_colour(vessels, len(case.factors)), str(vessels), _("factor {factor:g}", factor=factor))
        for vessels, factor in enumerate(case.factors, 1)
    ]
    if case.traffic:
        legend += [
            Swatch(crowding_colour(3, len(case.factors)), "1+2", _("ours + other companies'")),
            Swatch(OTHERS_ALONE, "+2", _("other companies' alone")),
        ]
    if not all(fishery.roads for fishery in case.fisheries.values()):
        legend.append(Swatch(UNCROWDED, "2", _("no roads, so no crowding")))
    return legend
