"""The rules a plan must keep, one function each. Nothing here knows how a plan was made."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import product, takewhile

from ...language import Message, _, days_text, msg
from ..calendar.layout import missing_days
from ..case import Case, RepairWhen
from ..plan import ACTIVITY_LABELS, AT_SEA, Activity, Block, Entry, runs, stints, voyages

_DAY = timedelta(days=1)


@dataclass(frozen=True)
class Violation:
    """A broken rule, with the entries that break it."""

    rule: str
    message: Message
    entries: tuple[Entry, ...]

    @property
    def rows(self) -> list[int]:
        return sorted({entry.row for entry in self.entries if entry.row is not None})

    def __str__(self) -> str:
        vessels = ", ".join(dict.fromkeys(entry.vessel for entry in self.entries))
        rows = ", ".join(map(str, self.rows))
        if not rows:
            return f"{vessels}: {self.message}"
        where = _("Row {rows}", rows=rows) if len(self.rows) == 1 else _("Rows {rows}", rows=rows)
        return f"{where} ({vessels}): {self.message}"


def _broken(rule: str, entries: Sequence[Entry], message: Message) -> Violation:
    return Violation(rule, message, tuple(entries))


def check_entry(case: Case, entry: Entry) -> Violation | None:
    """Whether the entry can be replayed at all."""
    if entry.vessel not in case.vessels:
        return _broken("names", [entry], msg("The case has no such vessel."))
    if entry.end < entry.start:
        return _broken("dates", [entry], msg("It ends on {end}, before it starts.", end=entry.end))
    if entry.start.year != case.year or entry.end.year != case.year:
        text = msg("{start} to {end} is not within {year}.", start=entry.start, end=entry.end, year=case.year)
        return _broken("dates", [entry], text)
    if entry.activity == Activity.SQUID:
        if entry.zone is None or entry.zone not in case.zones:
            return _broken("names", [entry], msg("The case has no zone “{zone}”.", zone=entry.zone or ""))
        if entry.road not in case.zones[entry.zone].roads:
            return _broken(
                "names", [entry], msg("{zone} has no road “{road}”.", zone=entry.zone, road=entry.road or "")
            )
    return None


def check_overlaps(entries: Sequence[Entry]) -> Iterator[Violation]:
    latest = None
    for entry in entries:
        if latest and entry.start <= latest.end:
            yield _broken("overlap", [latest, entry], msg("Two rows cover {day}.", day=entry.start))
        if not latest or entry.end > latest.end:
            latest = entry


def _stint_shape(case: Case, vessel: str, entries: Sequence[Entry]) -> Iterator[Violation]:
    """Rule 1."""
    found = stints(entries)
    if len(found) > 2:
        text = msg("It has {count} stints on squid; a year holds two at most.", count=len(found))
        yield _broken("stints", [stint.entries[0] for stint in found], text)
    for stint in found:
        if len({entry.zone for entry in stint.entries}) > 1:
            yield _broken("one_zone", stint.entries, msg("The stint from {day} lies in two zones.", day=stint.start))
        if stint.days < case.min_stint_days:
            text = msg(
                "The stint from {day} lasts {days}; the least allowed is {least}.",
                day=stint.start,
                days=days_text(stint.days),
                least=case.min_stint_days,
            )
            yield _broken("min_stint", stint.entries, text)


def _season(case: Case, vessel: str, entries: Sequence[Entry]) -> Iterator[Violation]:
    """Rule 1: only months with a rate."""
    kind = case.vessels[vessel].type
    for entry in entries:
        if entry.activity == Activity.SQUID and entry.zone:
            closed = next(
                (day for day in entry.dates() if case.rate_t(entry.zone, kind, day.month, entry.road) <= 0), None
            )
            if closed:
                text = msg("{zone} has no catch rate for {type} on {day}.", zone=entry.zone, type=kind, day=closed)
                yield _broken("season", [entry], text)


def _road_per_month(case: Case, vessel: str, entries: Sequence[Entry]) -> Iterator[Violation]:
    """Rule 2."""
    by_month = defaultdict(list)
    for entry in entries:
        if entry.activity == Activity.SQUID:
            for month in range(entry.start.month, entry.end.month + 1):
                by_month[month].append(entry)
    for same_month in by_month.values():
        first = same_month[0]
        other = next((e for e in same_month if (e.zone, e.road) != (first.zone, first.road)), None)
        if other:
            text = msg("It takes a second road within one month on {day}; roads change on the 1st.", day=other.start)
            yield _broken("road_per_month", [first, other], text)


def _vessel_days(case: Case, vessel: str, entries: Sequence[Entry]) -> Iterator[Violation]:
    """Rule 4, and a way to get there."""
    by_zone = defaultdict(list)
    for entry in entries:
        if entry.activity == Activity.SQUID and entry.zone:
            by_zone[entry.zone].append(entry)
    for zone, there in by_zone.items():
        limit, days = case.day_limit(vessel, zone), sum(entry.days for entry in there)
        if limit is not None and days > limit:
            text = msg(
                "It spends {days} in {zone} and is allowed {limit}.", days=days_text(days), zone=zone, limit=limit
            )
            yield _broken("vessel_days", there, text)
        if case.transit(vessel, zone) is None:
            port = case.vessels[vessel].home_port
            yield _broken("transit", there, msg("The case has no transit from {port} to {zone}.", port=port, zone=zone))


def _endurance(case: Case, vessel: str, block: Block, days: int) -> Iterator[Violation]:
    endurance = case.type_of(vessel).endurance_days
    if days > endurance:
        text = msg("The voyage lasts {days} with transit; endurance is {most}.", days=days_text(days), most=endurance)
        yield _broken("endurance", block.entries, text)


def _year_has_room(case: Case, vessel: str, entries: Sequence[Entry]) -> Iterator[Violation]:
    """Rule 3 for squid entries alone: some full year must fit around them."""
    found = stints(entries)
    for stint in found:
        yield from _endurance(case, vessel, stint, stint.days + 2 * (case.transit(vessel, stint.zone) or 0))
    if not 1 <= len(found) <= 2:
        return
    for slot, days in enumerate(missing_days(case, vessel, found)):
        if days:
            before = msg("before {day}", day=found[slot].start) if slot < len(found) else None
            text = msg(
                "Transit, port, maintenance and repair need {days} more {when}.",
                days=days_text(days),
                when=before or msg("after {day}", day=found[-1].end),
            )
            yield _broken("room", [e for stint in found[max(0, slot - 1) : slot + 1] for e in stint.entries], text)


def _whole_year(case: Case, vessel: str, entries: Sequence[Entry]) -> Iterator[Violation]:
    ends = [date(case.year, 1, 1) - _DAY, *(entry.end for entry in entries)]
    starts = [*(entry.start for entry in entries), date(case.year, 12, 31) + _DAY]
    for i, (end, start) in enumerate(zip(ends, starts, strict=True)):
        if start - end > _DAY:
            text = msg("No row covers {start} to {end}.", start=end + _DAY, end=start - _DAY)
            yield _broken("coverage", entries[max(0, i - 1) : i + 1], text)


def _transit_days(entries: Sequence[Entry]) -> int:
    return sum(entry.days for entry in takewhile(lambda e: e.activity == Activity.TRANSIT, entries))


def _voyage_shape(case: Case, vessel: str, entries: Sequence[Entry]) -> Iterator[Violation]:
    """Rules 1 and 3: port, transit out, at most one stint, transit home, within endurance."""
    found = voyages(entries)
    if len(found) > 2:
        text = msg("It makes {count} voyages; a year holds two at most.", count=len(found))
        yield _broken("voyages", [voyage.entries[0] for voyage in found], text)
    port_days = case.type_of(vessel).port_days
    in_port = {block.end + _DAY: block.days for block in runs(entries, Activity.PORT)}
    for voyage in found:
        yield from _endurance(case, vessel, voyage, voyage.days)
        if len(own := stints(voyage.entries)) > 1:
            text = msg("The voyage from {day} holds more than one stint on squid.", day=voyage.start)
            yield _broken("stints", [stint.entries[0] for stint in own], text)
        if in_port.get(voyage.start, 0) < port_days:
            text = msg("It needs {days} in port just before {day}.", days=days_text(port_days), day=voyage.start)
            yield _broken("port", voyage.entries[:1], text)
        transit = case.transit(vessel, voyage.zone) or 0
        for leg in (voyage.entries, voyage.entries[::-1]):
            if _transit_days(leg) < transit:
                text = msg(
                    "Transit to and from {zone} takes {days} each way.", zone=voyage.zone, days=days_text(transit)
                )
                yield _broken("transit", leg[:1], text)


def _shore_blocks(case: Case, vessel: str, entries: Sequence[Entry]) -> Iterator[Violation]:
    """Rule 3: maintenance and repair, each one block in its place."""
    trips = voyages(entries)
    if not trips:
        return
    own = case.vessels[vessel]
    for activity, days, when in (
        (Activity.MAINTENANCE, case.type_of(vessel).maintenance_days, RepairWhen.BETWEEN),
        (Activity.REPAIR, own.repair_days, own.repair_when),
    ):
        blocks = runs(entries, activity)
        if when == RepairWhen.BEFORE:
            placed, where = [b for b in blocks if b.end < trips[0].start], msg("before the first voyage")
        elif when == RepairWhen.AFTER:
            placed, where = [b for b in blocks if b.start > trips[-1].end], msg("after the last voyage")
        elif when == RepairWhen.BETWEEN and len(trips) > 1:
            placed, where = [b for b in blocks if trips[0].end < b.start < trips[-1].start], msg("between the voyages")
        else:
            placed, where = blocks, msg("in the year")
        if max((block.days for block in placed), default=0) < days:
            text = msg(
                "It needs one block of {days} for {activity} {where}.",
                days=days_text(days),
                activity=ACTIVITY_LABELS[activity],
                where=where,
            )
            at_fault = [e for block in blocks for e in block.entries] or [e for e in entries if e.activity in AT_SEA][
                :1
            ]
            yield _broken(activity.value, at_fault, text)


_Rule = Callable[[Case, str, Sequence[Entry]], Iterator[Violation]]
_SQUID_RULES: tuple[_Rule, ...] = (_stint_shape, _season, _road_per_month, _vessel_days)
_YEAR_RULES: tuple[_Rule, ...] = (_whole_year, _voyage_shape, _shore_blocks)


def check_vessel(case: Case, vessel: str, entries: Sequence[Entry]) -> list[Violation]:
    """Rules 1 to 4 for one vessel's entries, in order of time."""
    if overlaps := list(check_overlaps(entries)):
        return overlaps  # the other rules would only repeat it in other words
    squid_only = all(entry.activity == Activity.SQUID for entry in entries)
    rules = (*_SQUID_RULES, *((_year_has_room,) if squid_only else _YEAR_RULES))
    return [violation for rule in rules for violation in rule(case, vessel, entries)]


def _at_sea(case: Case, vessel: str, entries: Sequence[Entry]) -> Iterator[tuple[Entry, date, date, date]]:
    """Each entry at sea, its first and last day there, and the day its voyage began."""
    if all(entry.activity == Activity.SQUID for entry in entries):
        for stint in stints(entries):
            transit = _DAY * (case.transit(vessel, stint.zone) or 0)
            yield from ((e, e.start - transit, e.end + transit, stint.start - transit) for e in stint.entries)
    else:
        yield from ((e, e.start, e.end, voyage.start) for voyage in voyages(entries) for e in voyage.entries)


def check_events(case: Case, vessel: str, entries: Sequence[Entry], since: date) -> Iterator[Violation]:
    """Closures, unavailable days and pins, from a date on."""
    squid = [entry for entry in entries if entry.activity == Activity.SQUID]
    for entry, closure in product(squid, case.closures):
        if closure.closes(entry.zone, entry.road) and (day := closure.first_within(max(since, entry.start), entry.end)):
            text = msg("Road {road} of {zone} is closed on {day}.", road=entry.road, zone=entry.zone, day=day)
            yield _broken("closure", [entry], text)
    for absence in (absence for absence in case.absences if absence.vessel == vessel):
        for entry, start, end, left in _at_sea(case, vessel, entries):
            if left < since:  # a vessel that broke down at sea must still come home
                if entry.activity == Activity.TRANSIT:
                    continue
                start, end = entry.start, entry.end
            if day := absence.first_within(max(since, start), end):
                yield _broken("unavailable", [entry], msg("It is at sea on {day}, when it is unavailable.", day=day))
                break
    for pin in (pin for pin in case.pins if pin.vessel == vessel):
        stay = Entry(vessel, Activity.SQUID, max(since, pin.start), pin.end, pin.zone, pin.road)
        there = {day for entry in squid if (entry.zone, entry.road) == (pin.zone, pin.road) for day in entry.dates()}
        if day := next((day for day in stay.dates() if day not in there), None):
            text = msg("It is pinned to road {road} of {zone} on {day}.", road=pin.road, zone=pin.zone, day=day)
            yield _broken("pin", [entry for entry in entries if entry.start <= day <= entry.end] or [stay], text)


def check_capacity(case: Case, on_road: dict[tuple[str, str, date], list[Entry]]) -> Iterator[Violation]:
    """Rule 5: one violation for each set of entries that overfills a road."""
    seen = set()
    for (zone, road, day), there in sorted(on_road.items(), key=lambda item: item[0]):
        if len(there) > len(case.factors) and (key := tuple(there)) not in seen:
            seen.add(key)
            text = msg(
                "Road {road} of {zone} has {count} vessels from {day}; it holds {most}.",
                road=road,
                zone=zone,
                count=len(there),
                day=day,
                most=len(case.factors),
            )
            yield _broken("capacity", there, text)
