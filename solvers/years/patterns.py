"""The shapes that the rest of a vessel's year may take under rules 1 and 3."""

from collections.abc import Iterator

import numpy as np

from ...model.calendar.past import Afloat, Past
from ...model.problem import Flags, Pattern, Window


def _narrowed(window: Window, start: int, end: int) -> Window | None:
    start, end = max(start, window.first_start), min(end, window.last_end)
    last_start, longest = min(window.last_start, end - window.shortest), min(window.longest, end - start)
    return (
        Window(start, last_start, end, window.shortest, longest)
        if start <= last_start and window.shortest <= longest
        else None
    )


class _Windows:
    def __init__(self, past: Past, season: Flags, limit_days: list[int]) -> None:
        self.past = past
        self.case = past.case
        self.zones = list(self.case.zones)
        self.endurance_days = self.case.type_of(past.vessel).endurance_days
        self.season = season
        self.limit_days = limit_days

    def _window(self, z: int, start: int, end: int, shortest: int, longest: int) -> dict[int, Window]:
        days = np.flatnonzero(self.season[z])
        if not len(days):
            return {}
        season = Window(int(days[0]), int(days[-1]), int(days[-1]) + 1, shortest, min(longest, self.limit_days[z]))
        return {z: window} if (window := _narrowed(season, start, end)) else {}

    def of_new_voyage(self, leaves: int, tail_days: int) -> dict[int, Window]:
        case, windows = self.case, dict[int, Window]()
        for z, zone in enumerate(self.zones):
            if self.limit_days[z]:
                transit = case.transit(self.past.vessel, zone) or 0
                end = case.year_days - tail_days - transit
                windows |= self._window(
                    z, leaves + transit, end, case.min_stint_days, self.endurance_days - 2 * transit
                )
        return windows

    def under_way(self, afloat: Afloat, tail_days: int) -> dict[int, Window]:
        past, case = self.past, self.case
        if not afloat.may_fish_squid or afloat.zone not in self.zones:
            return {}
        home = min(afloat.leaves + self.endurance_days, past.free_until(past.day), case.year_days - tail_days)
        start, shortest = (
            max(past.day, afloat.leaves + afloat.transit_days),
            max(1, case.min_stint_days - afloat.stint_days),
        )
        windows = self._window(
            self.zones.index(afloat.zone), start, home - afloat.transit_days, shortest, case.year_days
        )
        if afloat.stint_days:  # the stint goes on without a break, or is over
            return {z: w._replace(last_start=start) for z, w in windows.items() if w.first_start == start}
        return windows

    def pair(self, first: dict[int, Window], ashore_days: int, second: dict[int, Window]) -> Pattern:
        """Two stints, each with its windows narrowed to leave room for the other."""
        if not (first and second):
            return Pattern((first, second))
        transit = {z: self.case.transit(self.past.vessel, self.zones[z]) or 0 for z in first | second}
        leaves = ashore_days + min(w.first_start + w.shortest + transit[z] for z, w in first.items())
        home = max(w.last_start - transit[z] for z, w in second.items()) - ashore_days
        first = {z: fit for z, w in first.items() if (fit := _narrowed(w, 0, home - transit[z]))}
        second = {z: fit for z, w in second.items() if (fit := _narrowed(w, leaves + transit[z], w.last_end))}
        return Pattern((first, second), ashore_days)

    def must_go_on(self, afloat: Afloat) -> bool:
        """A stint that is still under the shortest allowed ends only if something forces it to."""
        lacking = self.case.min_stint_days - afloat.stint_days
        days = slice(self.past.day, self.past.day + lacking)
        ways = (sum(ashore[-1]) for ashore in self.past.ways_ashore(0))
        can = (self.season[z, days].all() for tail_days in ways for z in self.under_way(afloat, tail_days))
        return bool(afloat.stint_days) and lacking > 0 and any(can)


def _all_patterns(windows: _Windows) -> Iterator[Pattern]:
    past, afloat = windows.past, windows.past.afloat
    ashore_from = afloat.earliest_return if afloat else past.day
    one_day = int(bool(afloat) or past.just_home)  # between two voyages
    may_stop = not (afloat and windows.must_go_on(afloat))
    for new_voyages in range(3):
        for ashore in past.ways_ashore(new_voyages):
            days = [sum(slot) for slot in ashore]
            slot = windows.of_new_voyage(ashore_from + max(days[0], one_day), days[-1]) if new_voyages else {}
            if may_stop and (new_voyages or not past.voyages or ashore_from + days[0] <= past.case.year_days):
                yield windows.pair(slot, days[1], slot) if new_voyages == 2 else Pattern((slot,) * new_voyages)
            if afloat:
                now = windows.under_way(afloat, days[-1])
                yield windows.pair(now, days[0], slot) if new_voyages else Pattern((now,))


def _covers(outer: Pattern, inner: Pattern) -> bool:
    def within(window: Window, wide: Window | None) -> bool:
        return wide is not None and (
            window.first_start >= wide.first_start
            and window.last_start <= wide.last_start
            and window.last_end <= wide.last_end
            and window.shortest >= wide.shortest
            and window.longest <= wide.longest
        )

    return (
        len(outer.slots) == len(inner.slots)
        and outer.ashore_days <= inner.ashore_days
        and all(
            within(w, wide.get(z)) for wide, slot in zip(outer.slots, inner.slots, strict=True) for z, w in slot.items()
        )
    )


def patterns_of(past: Past, season: Flags, limit_days: list[int]) -> tuple[Pattern, ...]:
    """``season[zone, day]`` says when the vessel could be on the ground at all. No pattern is covered by another."""
    kept: list[Pattern] = []
    for pattern in _all_patterns(_Windows(past, season, limit_days)):
        if all(pattern.slots) and not any(_covers(other, pattern) for other in kept):
            kept = [other for other in kept if not _covers(pattern, other)] + [pattern]
    return tuple(kept) or (Pattern(()),)
