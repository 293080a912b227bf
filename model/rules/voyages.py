"""Rules on what a voyage is made of."""

from collections.abc import Iterable, Iterator
from itertools import pairwise, takewhile

from ...language import days_text, msg
from ..plan import FISHING, Activity, Block, Entry, runs, stints
from .year import DAY, Violation, Year, broken


def _voyages_of(year: Year) -> list[Block]:
    """For stints alone, each stint where that is a voyage. With flexible voyages they do not say."""
    if year.is_whole:
        return year.voyages
    return [] if year.case.flexible_voyages else year.stints


def _transit_days(entries: Iterable[Entry]) -> int:
    """Before the first day of fishing."""
    leg = takewhile(lambda entry: entry.activity not in FISHING, entries)
    return sum(entry.days for entry in leg if entry.activity == Activity.TRANSIT)


def voyage_count(year: Year) -> Iterator[Violation]:
    if len(year.voyages) > (most := year.kind.max_voyages):
        text = msg("It makes {count} voyages; its year holds {most} at most.", count=len(year.voyages), most=most)
        yield broken("voyages", [voyage.entries[0] for voyage in year.voyages], text)


def endurance(year: Year) -> Iterator[Violation]:
    for voyage in _voyages_of(year):
        days, most = voyage.days + (0 if year.is_whole else 2 * year.transit(voyage.zone)), year.kind.endurance_days
        if days > most:
            text = msg("The voyage lasts {days} with transit; endurance is {most}.", days=days_text(days), most=most)
            yield broken("endurance", voyage.entries, text)


def route(year: Year) -> Iterator[Violation]:
    """The case gives a transit for each zone that a voyage begins or ends in."""
    ends = (own[i] for voyage in _voyages_of(year) if (own := stints(voyage.entries)) for i in (0, -1))
    for zone, stint in {stint.zone: stint for stint in ends}.items():
        if year.case.transit(year.vessel, zone) is None:
            port = year.case.vessels[year.vessel].home_port
            text = msg("The case has no transit from {port} to {zone}.", port=port, zone=zone)
            yield broken("transit", stint.entries, text)


def port_days(year: Year) -> Iterator[Violation]:
    in_port = {block.end + DAY: block.days for block in runs(year.entries, Activity.PORT)}
    for voyage in year.voyages:
        if in_port.get(voyage.start, 0) < (days := year.kind.port_days):
            text = msg("It needs {days} in port just before {day}.", days=days_text(days), day=voyage.start)
            yield broken("port", voyage.entries[:1], text)


def transits(year: Year) -> Iterator[Violation]:
    """Out to the first stint's zone, and home from the last one's."""
    for voyage in year.voyages:
        for leg in (voyage.entries, voyage.entries[::-1]):
            zone = Block(leg).zone
            if _transit_days(leg) < (days := year.transit(zone)):
                text = msg("Transit to and from {zone} takes {days} each way.", zone=zone, days=days_text(days))
                yield broken("transit", leg[:1], text)


def passages(year: Year) -> Iterator[Violation]:
    for voyage in year.voyages if year.case.flexible_voyages else ():
        for first, second in pairwise(stints(voyage.entries)):
            days, zones = year.case.passage(first.zone, second.zone), {"first": first.zone, "second": second.zone}
            if days is None:
                text = msg("Passages has no row between {first} and {second}.", **zones)
            elif _transit_days(entry for entry in voyage.entries if entry.start > first.end) < days:
                text = msg("The passage from {first} to {second} takes {days}.", days=days_text(days), **zones)
            else:
                continue
            yield broken("passage", [first.entries[-1], second.entries[0]], text)


def one_stint_a_voyage(year: Year) -> Iterator[Violation]:
    """Without flexible voyages a voyage holds one stint at most, and no waiting."""
    for voyage in () if year.case.flexible_voyages else year.voyages:
        if len(own := stints(voyage.entries)) > 1:
            text = msg(
                "The voyage from {day} holds more than one stint. That takes flexible_voyages.", day=voyage.start
            )
            yield broken("stints", [stint.entries[0] for stint in own], text)
        for wait in runs(voyage.entries, Activity.WAITING):
            yield broken("waiting", wait.entries, msg("Waiting at sea takes flexible_voyages."))


def nothing_invented(year: Year) -> Iterator[Violation]:
    """A flexible voyage is made for its stints, and fishes nothing else. One under way may have to turn back."""
    for voyage in year.voyages if year.case.flexible_voyages else ():
        if fillers := [entry for entry in voyage.entries if entry.activity in FISHING and not entry.in_stint]:
            text = msg("Other fishing needs a zone and a species, or a row in Unavailable that has the vessel engaged.")
            yield broken("other_fishing", fillers, text)
        elif not voyage.fishery and voyage.start >= year.since:
            yield broken("stints", voyage.entries, msg("The voyage from {day} holds no stint.", day=voyage.start))
