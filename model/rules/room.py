"""The rule for a vessel that is given by its stints alone: some whole year must fit around them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...language import days_text, msg
from ..calendar.layout import fit_round, missing_days
from ..calendar.past import Past
from ..events import AbsenceKind
from ..plan import Block, Entry
from .year import Violation, Year, broken


def _entries(stints: Sequence[Block]) -> list[Entry]:
    return [entry for stint in stints for entry in stint.entries]


def room(year: Year) -> Iterator[Violation]:
    found = year.stints
    # An absence that a stint in the frozen days, or its transit, ran into is history.
    since = max([year.since, *(stint.end for stint in found if stint.start < year.since)])
    absences = (a for a in year.case.absences if a.start > since or a.kind == AbsenceKind.ENGAGED)
    case = replace(year.case, absences=tuple(absences))
    past = Past(case, year.vessel)
    if not found or fit_round(past, found):
        return
    lacking = [] if case.flexible_voyages else missing_days(case, year.vessel, found)
    for slot, days in enumerate(lacking):
        if days:
            before = msg("before {day}", day=found[slot].start) if slot < len(found) else None
            text = msg(
                "Transit, port, maintenance and repair need {days} more {when}.",
                days=days_text(days),
                when=before or msg("after {day}", day=found[-1].end),
            )
            yield broken("room", _entries(found[max(0, slot - 1) : slot + 1]), text)
    if not any(lacking):
        runs = (found[i : i + size] for size in range(1, len(found) + 1) for i in range(len(found) - size + 1))
        fewest = next(run for run in runs if not fit_round(past, run))
        text = msg(
            "No voyages within endurance, with their transit, port, maintenance and repair, fit round its stints "
            "from {start} to {end}.",
            start=fewest[0].start,
            end=fewest[-1].end,
        )
        yield broken("room", _entries(fewest), text)
