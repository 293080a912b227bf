"""Finds which vessels are on each road each day, and judges the roads' capacity."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date

from ...language import msg
from ..case import Case
from ..plan import Entry
from .year import DAY, Violation, broken

RoadDay = tuple[str, str | None, date]
"""A fishery, a road and a day. It is a plain tuple, because a replay makes one for every ground day."""
Occupancy = dict[RoadDay, list[Entry]]
"""The stays that put a vessel on each road each day."""


def occupancy_of(entries: Iterable[Entry]) -> Occupancy:
    """Sort the stays by road and day. A vessel that is entered twice for a day counts once."""
    occupancy = defaultdict(list)
    counted = set()
    for entry in entries:
        fishery = entry.fishery
        if not fishery:
            continue
        for day in entry.dates():
            if (entry.vessel, day) not in counted:
                counted.add((entry.vessel, day))
                occupancy[fishery, entry.road, day].append(entry)
    return occupancy


def _overfilled_runs(case: Case, occupancy: Occupancy, frozen_before: date) -> list[list[RoadDay]]:
    """Return each run of days on which one road holds too many vessels."""
    overfilled = []
    for (fishery, road, day), stays in occupancy.items():
        if road is None or day < frozen_before:
            continue
        if len(stays) + case.others_on(fishery, road, day) > len(case.factors):
            overfilled.append((fishery, road, day))

    runs: list[list[RoadDay]] = []
    for fishery, road, day in sorted(overfilled):
        if not runs or runs[-1][-1] != (fishery, road, day - DAY):
            runs.append([])
        runs[-1].append((fishery, road, day))
    return runs


def capacity(case: Case, occupancy: Occupancy, frozen_before: date) -> Iterator[Violation]:
    """A road holds no more vessels than the case has factors, counting those of other companies."""
    for run in _overfilled_runs(case, occupancy, frozen_before):
        fishery, road, first_day = run[0]
        others = case.others_on(fishery, road, first_day)
        count = len(occupancy[fishery, road, first_day]) + others
        values = {"road": road, "zone": fishery, "count": count, "day": first_day, "most": len(case.factors)}
        if others:
            text = msg(
                "Road {road} of {zone} has {count} vessels from {day}, with {others} of other companies; "
                "it holds {most}.",
                others=others,
                **values,
            )
        else:
            text = msg("Road {road} of {zone} has {count} vessels from {day}; it holds {most}.", **values)
        stays = dict.fromkeys(stay for road_day in run for stay in occupancy[road_day])
        yield broken("capacity", list(stays), text)
