"""The rule for a vessel that is given by its stints alone: some whole year must fit around them."""

from collections.abc import Iterator

from ...language import days_text, msg
from ..calendar.layout import missing_days
from .year import Violation, Year, broken


def room(year: Year) -> Iterator[Violation]:
    found = year.stints
    if year.case.flexible_voyages or not 1 <= len(found) <= 2:
        return
    for slot, days in enumerate(missing_days(year.case, year.vessel, found)):
        if days:
            before = msg("before {day}", day=found[slot].start) if slot < len(found) else None
            text = msg(
                "Transit, port, maintenance and repair need {days} more {when}.",
                days=days_text(days),
                when=before or msg("after {day}", day=found[-1].end),
            )
            yield broken("room", [e for stint in found[max(0, slot - 1) : slot + 1] for e in stint.entries], text)
