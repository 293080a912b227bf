"""Rules on a schedule's rows as such: names, dates, and one row for each day."""

from collections.abc import Iterator
from datetime import date

from ...language import msg
from ..case import Case
from ..plan import Activity, Entry
from .year import DAY, Violation, Year, broken


def unreadable(case: Case, entry: Entry) -> Violation | None:
    """Why the entry cannot be replayed at all."""
    if entry.vessel not in case.vessels:
        return broken("names", [entry], msg("The case has no such vessel."))
    if entry.end < entry.start:
        return broken("dates", [entry], msg("It ends on {end}, before it starts.", end=entry.end))
    if entry.start.year != case.year or entry.end.year != case.year:
        text = msg("{start} to {end} is not within {year}.", start=entry.start, end=entry.end, year=case.year)
        return broken("dates", [entry], text)
    if entry.activity == Activity.SQUID and entry.species:
        text = msg("A row for {species} has the activity “other fishing”.", species=entry.species)
        return broken("names", [entry], text)
    if entry.in_stint and entry.fishery not in case.fisheries:
        return broken("names", [entry], msg("The case has no fishery “{fishery}”.", fishery=entry.fishery))
    if entry.in_stint and entry.road not in case.fisheries[entry.fishery].places:
        return broken("names", [entry], msg("{zone} has no road “{road}”.", zone=entry.fishery, road=entry.road or ""))
    return None


def overlaps(year: Year) -> Iterator[Violation]:
    """One for each run of rows that overlap, since one wrong date can reach over many."""
    runs: list[list[Entry]] = []
    for entry in year.entries:
        if runs and entry.start <= max(earlier.end for earlier in runs[-1]):
            runs[-1].append(entry)
        else:
            runs.append([entry])
    for run in (run for run in runs if len(run) > 1):
        yield broken("overlap", run, msg("Two rows cover {day}.", day=run[1].start))


def coverage(year: Year) -> Iterator[Violation]:
    ends = [date(year.case.year, 1, 1) - DAY, *(entry.end for entry in year.entries)]
    starts = [*(entry.start for entry in year.entries), date(year.case.year, 12, 31) + DAY]
    for i, (end, start) in enumerate(zip(ends, starts, strict=True)):
        if start - end > DAY:
            text = msg("No row covers {start} to {end}.", start=end + DAY, end=start - DAY)
            yield broken("coverage", year.entries[max(0, i - 1) : i + 1], text)
