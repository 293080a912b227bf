"""Builds the legends of the calendar and of the picture of the roads."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ..language import _
from ..model.case import Case
from ..model.rules.replay import Replay
from .fisheries import place_labels, road_name
from .palette import KIND_COLOURS, OTHERS_ALONE, UNCROWDED, crowding_colour, place_colours
from .spells import Kind, kind_name, usual_kinds
from .timeline import Bar


class Swatch(NamedTuple):
    """One item of a legend: a patch of colour with a label on it, and its meaning beside it."""

    colour: str
    label: str
    meaning: str
    kind: Kind | None = None


def kind_legend(case: Case, plans: Iterable[Mapping[str, Sequence[Bar]]]) -> list[Swatch]:
    """Explain the days outside stints. Each of ``plans`` has the bars by vessel."""
    shown = usual_kinds(case)
    for bars_by_vessel in plans:
        for bars in bars_by_vessel.values():
            shown.update(bar.kind for bar in bars)
    names = {kind: kind_name(kind) for kind in KIND_COLOURS if kind in shown}
    if Kind.PASSAGE in shown:
        names[Kind.TRANSIT] = _("Transit out or home")
        names[Kind.PASSAGE] = _("Passage between zones")
    return [Swatch(KIND_COLOURS[kind], "", name, kind) for kind, name in names.items()]


def place_legend(case: Case, *replays: Replay) -> list[Swatch]:
    """Explain the places that any of the plans uses. Where there are several species, the label names them."""
    used = {(day.fishery, day.road) for replay in replays for day in replay.days}
    labels = place_labels(case)
    legend = []
    for (fishery, road), colour in place_colours(case).items():
        if (fishery, road) in used:
            longest_label = labels[fishery, road][0]
            legend.append(Swatch(colour, longest_label, road_name(case.fisheries[fishery].zone, road)))
    return legend


def crowding_legend(case: Case) -> list[Swatch]:
    capacity = len(case.factors)
    legend = [
        Swatch(crowding_colour(vessels, capacity), str(vessels), _("factor {factor:g}", factor=factor))
        for vessels, factor in enumerate(case.factors, 1)
    ]
    if case.traffic:
        legend += [
            Swatch(crowding_colour(3, capacity), "1+2", _("ours + other companies'")),
            Swatch(OTHERS_ALONE, "+2", _("other companies' alone")),
        ]
    if not all(fishery.roads for fishery in case.fisheries.values()):
        legend.append(Swatch(UNCROWDED, "2", _("no roads, so no crowding")))
    return legend
