"""These rules judge what a voyage is made of."""

from collections.abc import Iterable, Iterator
from datetime import date
from itertools import pairwise, takewhile

from ...language import days_text, msg
from ..plan import FISHING, Activity, Block, Entry, runs, stints
from .year import DAY, Violation, Year, broken


def _known_voyages(year: Year) -> list[Block]:
    """Return the voyages. Stints alone are a voyage each, but with flexible voyages they do not tell."""
    if year.is_whole:
        return year.voyages
    return [] if year.case.flexible_voyages else year.stints


def _transit_days_before_fishing(entries: Iterable[Entry]) -> int:
    leg = takewhile(lambda entry: entry.activity not in FISHING, entries)
    return sum(entry.days for entry in leg if entry.activity == Activity.TRANSIT)


def _has_fished(year: Year, voyage: Block) -> bool:
    """Tell whether the voyage's way out is history."""
    return any(entry.activity in FISHING and year.has_begun(entry) for entry in voyage.entries)


def _last_ground(year: Year, voyage: Block, stint: Block, before: date = date.max) -> Entry:
    """Return the stint's last entry, or any later one in which reports had the vessel after another species."""
    last = stint.entries[-1]
    if not year.case.flexible_voyages:
        return last
    reported = [entry for entry in voyage.entries if entry.activity in FISHING and entry.zone and year.has_begun(entry)]
    return max([last, *(entry for entry in reported if entry.start < before)], key=lambda entry: entry.start)


def voyage_count(year: Year) -> Iterator[Violation]:
    """A year holds at most ``max_voyages``."""
    most = year.vessel_type.max_voyages
    if len(year.voyages) > most and not year.has_begun(year.voyages[-1]):
        text = msg("It makes {count} voyages; its year holds {most} at most.", count=len(year.voyages), most=most)
        yield broken("voyages", [voyage.entries[0] for voyage in year.voyages], text)


def endurance(year: Year) -> Iterator[Violation]:
    """A voyage, with its transits, lasts no longer than the vessel's endurance."""
    most = year.vessel_type.endurance_days
    for voyage in _known_voyages(year):
        days = voyage.days
        if not year.is_whole:
            days += 2 * year.transit_days(voyage.zone)
        if days > most and not year.only_comes_home(voyage):
            text = msg("The voyage lasts {days} with transit; endurance is {most}.", days=days_text(days), most=most)
            yield broken("endurance", voyage.entries, text)


def route(year: Year) -> Iterator[Violation]:
    """The case gives a transit for each zone that a voyage begins or ends in."""
    stint_by_zone = {}
    for voyage in _known_voyages(year):
        voyage_stints = stints(voyage.entries)
        if voyage_stints:
            if not year.has_begun(voyage):
                stint_by_zone[voyage_stints[0].zone] = voyage_stints[0]
            stint_by_zone[voyage_stints[-1].zone] = voyage_stints[-1]
    for zone, stint in stint_by_zone.items():
        if year.case.transit(year.vessel, zone) is None:
            port = year.case.vessels[year.vessel].home_port
            text = msg("The case has no transit from {port} to {zone}.", port=port, zone=zone)
            yield broken("transit", stint.entries, text)


def port_days(year: Year) -> Iterator[Violation]:
    """A vessel spends its port days just before each voyage."""
    needed_days = year.vessel_type.port_days
    port_days_before = {block.end + DAY: block.days for block in runs(year.entries, Activity.PORT)}
    for voyage in year.voyages:
        if port_days_before.get(voyage.start, 0) < needed_days and not year.has_begun(voyage):
            text = msg("It needs {days} in port just before {day}.", days=days_text(needed_days), day=voyage.start)
            yield broken("port", voyage.entries[:1], text)


def transits(year: Year) -> Iterator[Violation]:
    """A voyage has the transit out to its first stint's zone, and the transit home from its last one's."""
    for voyage in year.voyages:
        legs = []
        if not _has_fished(year, voyage):
            legs.append((voyage.entries, voyage.zone))
        runs_out_of_year = voyage.end == date(year.case.year, 12, 31) and year.only_comes_home(voyage)
        if not runs_out_of_year:
            backwards = voyage.entries[::-1]  # read so, the way home is a way out
            voyage_stints = stints(voyage.entries)
            last_zone = _last_ground(year, voyage, voyage_stints[-1]).zone if voyage_stints else None
            legs.append((backwards, last_zone or Block(backwards).zone))
        for from_port, zone in legs:
            needed_days = year.transit_days(zone)
            if _transit_days_before_fishing(from_port) < needed_days:
                text = msg("Transit to and from {zone} takes {days} each way.", zone=zone, days=days_text(needed_days))
                yield broken("transit", from_port[:1], text)


def passages(year: Year) -> Iterator[Violation]:
    """With flexible voyages, the passage between each two stints of a voyage exists and is sailed in full."""
    if not year.case.flexible_voyages:
        return
    for voyage in year.voyages:
        for first, second in pairwise(stints(voyage.entries)):
            if year.has_begun(second):
                continue
            origin = _last_ground(year, voyage, first, before=second.start)
            needed_days = year.case.passage(origin.zone or "", second.zone)
            sailed_days = _transit_days_before_fishing(entry for entry in voyage.entries if entry.start > origin.end)
            zones = {"first": origin.zone, "second": second.zone}
            at_fault = [first.entries[-1], second.entries[0]]
            if needed_days is None:
                yield broken("passage", at_fault, msg("Passages has no row between {first} and {second}.", **zones))
            elif sailed_days < needed_days:
                text = msg("The passage from {first} to {second} takes {days}.", days=days_text(needed_days), **zones)
                yield broken("passage", at_fault, text)


def one_stint_a_voyage(year: Year) -> Iterator[Violation]:
    """Without flexible voyages a voyage holds one stint at most, and no waiting."""
    if year.case.flexible_voyages:
        return
    for voyage in year.voyages:
        voyage_stints = stints(voyage.entries)
        if len(voyage_stints) > 1 and not year.has_begun(voyage_stints[-1]):
            text = msg(
                "The voyage from {day} holds more than one stint. That takes flexible_voyages.", day=voyage.start
            )
            yield broken("stints", [stint.entries[0] for stint in voyage_stints], text)
        for wait in runs(voyage.entries, Activity.WAITING):
            yield broken("waiting", wait.entries, msg("Waiting at sea takes flexible_voyages."))


def nothing_invented(year: Year) -> Iterator[Violation]:
    """A flexible voyage is made for its stints, and fishes nothing else. One under way may have to turn back."""
    if not year.case.flexible_voyages:
        return
    for voyage in year.voyages:
        uncounted_fishing = [entry for entry in voyage.entries if entry.activity in FISHING and not entry.in_stint]
        if uncounted_fishing:
            text = msg("Other fishing needs a zone and a species, or a row in Unavailable that has the vessel engaged.")
            yield broken("other_fishing", uncounted_fishing, text)
        elif not voyage.fishery and voyage.start >= year.frozen_before:
            yield broken("stints", voyage.entries, msg("The voyage from {day} holds no stint.", day=voyage.start))
