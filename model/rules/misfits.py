"""One wrong row can break several rules, some of them only seemingly. It is reported once, as that row."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...language import Message, msg
from ..plan import ACTIVITY_LABELS, Activity, Entry
from .year import Rule, Violation, Year, broken

_ON_THE_ROW_ITSELF = "season", "vessel_days", "closure", "pin"
"""The messages of these rules are true of a row in the wrong place, whatever lies around it."""


class _Mending(NamedTuple):
    """A year with one row replaced, and the one violation that stands for all those which this clears."""

    year: Year
    misfit: Violation


def root_causes(year: Year, rules: Sequence[Rule]) -> list[Violation]:
    """Return the year's violations, where those that replacing one row would clear together count as one."""
    broken_rules = []
    violations: list[Violation] = []
    for rule in rules:
        of_rule = year.violations_of(rule)
        if of_rule:
            broken_rules.append(rule)
            violations += of_rule
    if len(violations) < 2:
        return violations
    mending = _best_mending(year, violations, broken_rules, rules)
    if mending is None:
        return violations
    return [mending.misfit, *root_causes(mending.year, rules)]


def _best_mending(
    year: Year, violations: list[Violation], broken_rules: Sequence[Rule], rules: Sequence[Rule]
) -> _Mending | None:
    """Find the replacement of one row that clears the most violations, at least two, and brings no new one."""
    best = None
    most_left = len(violations) - 2
    for position in _suspects(year, violations):
        for replacement in _replacements(year, position):
            mended = replace(year, entries=[*year.entries[:position], replacement, *year.entries[position + 1 :]])
            # The broken rules are few, and trying them first rules out most replacements.
            if len(mended.violations_of_all(broken_rules)) > most_left:
                continue
            left = mended.violations_of_all(rules)
            if len(left) > most_left or any(violation not in violations for violation in left):
                continue
            cleared = [violation for violation in violations if violation not in left]
            best = _Mending(mended, _misfit(year.entries[position], replacement, cleared))
            if not left:
                return best
            most_left = len(left) - 1
    return best


def _suspects(year: Year, violations: list[Violation]) -> Iterator[int]:
    """Yield the positions of the rows that a violation names, and of their neighbours, unless they are history."""
    blamed = {entry for violation in violations for entry in violation.entries}
    for position, entry in enumerate(year.entries):
        with_neighbours = year.entries[max(0, position - 1) : position + 2]
        if entry.end >= year.frozen_before and blamed.intersection(with_neighbours):
            yield position


def _replacements(year: Year, position: int) -> Iterator[Entry]:
    """Yield what the row may have been meant as: a stay in the place of a row near it, or another activity."""
    entry = year.entries[position]
    nearby = year.entries[max(0, position - 2) : position + 3]
    places = [(other.zone, other.species, other.road) for other in (entry, *nearby) if other.zone]
    places += [(other.zone, entry.species, entry.road) for other in nearby if other.zone]
    for zone, species, road in dict.fromkeys(places):
        stay = replace(Entry.stay(entry.vessel, entry.start, entry.end, zone, species, road), row=entry.row)
        if stay.fishery in year.case.fisheries and road in year.case.fisheries[stay.fishery].places:
            yield stay
    for activity in Activity:
        if activity != Activity.SQUID:
            yield replace(entry, activity=activity, species=None, road=None)


def _place_name(stay: Entry) -> str:
    return f"{stay.fishery} · {stay.road}" if stay.road else stay.fishery


def _misfit(entry: Entry, replacement: Entry, cleared: list[Violation]) -> Violation:
    """Return the one violation to report for a row whose replacement clears these."""
    given: Message | str = ACTIVITY_LABELS[entry.activity]
    fitting: Message | str = ACTIVITY_LABELS[replacement.activity]
    if entry.in_stint and replacement.in_stint:
        for violation in cleared:
            if violation.rule in _ON_THE_ROW_ITSELF:
                return violation
        given = _place_name(entry)
        fitting = _place_name(replacement)
    text = msg(
        "“{given}” from {day} does not fit the rows around it; “{fitting}” would.",
        given=given,
        day=entry.start,
        fitting=fitting,
    )
    return broken("misfit", [entry], text)
