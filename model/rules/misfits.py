"""One wrong row can break several rules, some of them only seemingly. It is reported once, as that row."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from ...language import msg
from ..plan import ACTIVITY_LABELS, Activity, Entry
from .year import Rule, Violation, Year, broken

Judge = Callable[[Year, Sequence[Rule]], dict[Rule, list[Violation]]]
"""The violations of each of these rules that is broken."""

_ON_THE_ROW_ITSELF = "season", "vessel_days", "closure", "pin"
"""Their words are true of a row in the wrong place, whatever lies around it."""


def _in_its_place(year: Year, i: int) -> Iterator[Entry]:
    """The row with another activity, or in the place of a row near it."""
    entry, near = year.entries[i], year.entries[max(0, i - 2) : i + 3]
    places = [(own.zone, own.species, own.road) for own in (entry, *near) if own.zone]
    places += [(own.zone, entry.species, entry.road) for own in near if own.zone]
    for zone, species, road in dict.fromkeys(places):
        stay = replace(Entry.stay(entry.vessel, entry.start, entry.end, zone or "", species, road), row=entry.row)
        if stay.fishery in year.case.fisheries and road in year.case.fisheries[stay.fishery].places:
            yield stay
    for activity in Activity:
        if activity != Activity.SQUID:
            yield replace(entry, activity=activity, species=None, road=None)


def _misfit(entry: Entry, better: Entry, cleared: list[Violation]) -> Violation:
    if entry.in_stint and better.in_stint:
        own = [violation for violation in cleared if violation.rule in _ON_THE_ROW_ITSELF]
        if own:
            return own[0]
        names: tuple[object, ...] = tuple(" · ".join(filter(None, (e.fishery, e.road))) for e in (entry, better))
    else:
        names = ACTIVITY_LABELS[entry.activity], ACTIVITY_LABELS[better.activity]
    text = msg(
        "“{given}” from {day} does not fit the rows around it; “{fitting}” would.",
        given=names[0],
        day=entry.start,
        fitting=names[1],
    )
    return broken("misfit", [entry], text)


def _flat(found: dict[Rule, list[Violation]]) -> list[Violation]:
    return [violation for violations in found.values() for violation in violations]


def causes(year: Year, rules: Sequence[Rule], judge: Judge) -> list[Violation]:
    """The year's violations, where those that one other row would clear together count as one."""
    found = judge(year, rules)
    violations = _flat(found)
    blamed = {entry for violation in violations for entry in violation.entries} if len(violations) > 1 else set()
    suspects = (i for i in range(len(year.entries)) if blamed.intersection(year.entries[max(0, i - 1) : i + 2]))
    best, most_left = None, len(violations) - 2
    for i, better in ((row, other) for row in suspects for other in _in_its_place(year, row)):
        mended = replace(year, entries=[*year.entries[:i], better, *year.entries[i + 1 :]])
        if year.entries[i].end >= year.since and len(_flat(judge(mended, list(found)))) <= most_left:
            left = _flat(judge(mended, rules))
            if all(violation in violations for violation in left) and len(left) <= most_left:
                best = mended, _misfit(year.entries[i], better, [own for own in violations if own not in left])
                if (most_left := len(left) - 1) < 0:
                    break
    return [best[1], *causes(best[0], rules, judge)] if best else violations
