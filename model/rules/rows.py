"""These rules judge a schedule's rows as such: names, dates, and one row for each day."""

from collections.abc import Iterator
from datetime import date

from ...language import msg
from ..case import Case
from ..plan import Activity, Entry
from .year import DAY, Violation, Year, broken


def unreadable(case: Case, entry: Entry) -> Violation | None:
    """Say why the entry cannot be replayed at all, or return None if it can."""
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
    """No day has two rows. A run of rows that overlap is reported once, since one wrong date can reach over many."""
    runs: list[list[Entry]] = []
    for entry in year.entries:
        if runs and entry.start <= max(earlier.end for earlier in runs[-1]):
            runs[-1].append(entry)
        else:
            runs.append([entry])
    for run in runs:
        if len(run) > 1:
            yield broken("overlap", run, msg("Two rows cover {day}.", day=run[1].start))


def coverage(year: Year) -> Iterator[Violation]:
    """Every day of a whole year has a row."""
    # There is a gap, mostly of no days, before each row and after the last.
    gap_starts = [date(year.case.year, 1, 1), *(entry.end + DAY for entry in year.entries)]
    gap_ends = [*(entry.start - DAY for entry in year.entries), date(year.case.year, 12, 31)]
    for position, (start, end) in enumerate(zip(gap_starts, gap_ends, strict=True)):
        if start <= end:
            neighbours = year.entries[max(0, position - 1) : position + 1]
            yield broken("coverage", neighbours, msg("No row covers {start} to {end}.", start=start, end=end))
