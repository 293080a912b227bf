"""This rule is for a vessel that is given by its stints alone: some whole year must fit around them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...language import days_text, msg
from ..calendar.layout import fit_round, missing_days
from ..calendar.past import Past
from ..case import Case
from ..events import AbsenceKind
from ..plan import Block, Entry
from .year import Violation, Year, broken


def room(year: Year) -> Iterator[Violation]:
    """Where no year fits, say how many days are lacking and when, or else name the fewest stints that clash."""
    stints = year.stints
    if not stints:
        return
    case = _without_past_absences(year)
    past = Past(case, year.vessel)
    if fit_round(past, stints):
        return

    lacking_days = [] if case.flexible_voyages else missing_days(case, year.vessel, stints)
    if any(lacking_days):
        for slot, days in enumerate(lacking_days):
            if days:
                yield _too_few_days(stints, slot, days)
        return

    clashing = next(run for run in _runs_shortest_first(stints) if not fit_round(past, run))
    text = msg(
        "No voyages within endurance, with their transit, port, maintenance and repair, fit round its stints "
        "from {start} to {end}.",
        start=clashing[0].start,
        end=clashing[-1].end,
    )
    yield broken("room", _entries(clashing), text)


def _without_past_absences(year: Year) -> Case:
    """Return the case without the absences that are history, as is one that a stint in the frozen days ran into."""
    frozen_stint_ends = [stint.end for stint in year.stints if stint.start < year.frozen_before]
    history_until = max([year.frozen_before, *frozen_stint_ends])
    absences = tuple(
        absence
        for absence in year.case.absences
        if absence.start > history_until or absence.kind == AbsenceKind.ENGAGED
    )
    return replace(year.case, absences=absences)


def _too_few_days(stints: Sequence[Block], slot: int, days: int) -> Violation:
    """Report days that are lacking before stint number ``slot``, or after the last stint."""
    is_after_last = slot == len(stints)
    when = msg("after {day}", day=stints[-1].end) if is_after_last else msg("before {day}", day=stints[slot].start)
    text = msg("Transit, port, maintenance and repair need {days} more {when}.", days=days_text(days), when=when)
    return broken("room", _entries(stints[max(0, slot - 1) : slot + 1]), text)


def _runs_shortest_first(stints: Sequence[Block]) -> Iterator[Sequence[Block]]:
    for length in range(1, len(stints) + 1):
        for first in range(len(stints) - length + 1):
            yield stints[first : first + length]


def _entries(stints: Sequence[Block]) -> list[Entry]:
    return [entry for stint in stints for entry in stint.entries]
