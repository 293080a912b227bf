"""A vessel's year within its vessel-days and the quota that is left.

The sweep adds up days and cannot see a quota's cut-off, so each year that it finds is cut down to size at the ends of
its stints. Where it counts days, it tries again with as few as were left. Where it does not, days in a fishery that it
overuses are charged a toll.
"""

from functools import partial

import numpy as np

from ...model.calendar.fit import fitted
from ...model.calendar.tables import NEVER
from ...model.problem import AWAY, Flags, Floats, Grid, Ints
from .best import Year, YearFinder
from .contribution import Contribution
from .voyages import NO

_TOLLS_TRIED = 6
_STINT_COST = 1e-8
"""It keeps a vessel from going to and fro between fisheries that pay the same, as they do at its daily cap."""


def _cut_down(offer: Contribution, row: Grid, fishery: int) -> float:
    """Take the fishery's poorest days off while they are too many or do not pay. Returns the last one's gain."""
    problem, calendar = offer.problem, offer.problem.calendars[offer.vessel]
    stints = [[start, end] for own, start, end in problem.stints(row) if own == fishery]
    there, every_day = problem.fishery_of(row) == fishery, np.arange(problem.day_count)
    sums = [np.where(there, table[row, every_day], 0.0) for table in (offer.haul_t, offer.day_gain, offer.gain)]
    haul_t, rest, gain, pinned = ([0, *table.cumsum().tolist()] for table in (*sums, problem.pinned[offer.vessel]))
    steps = problem.month_starts.tolist() if problem.whole_months else None
    hauled_t, over_days, last_gain = haul_t[-1], int(there.sum() - offer.limit_days[fishery]), 0.0
    kept = set()
    while True:
        cuts = []
        for start, end in stints:
            head, tail = (steps[steps.index(start) + 1], steps[steps.index(end) - 1]) if steps else (start + 1, end - 1)
            cuts += [(start, head)] * (end - head >= calendar.shortest) + [(tail, end)] * (
                tail - start >= calendar.shortest
            )
            cuts += [(start, end)] * (end - start <= max(calendar.shortest, head - start, over_days))
        cuts = [cut for cut in cuts if pinned[cut[0]] == pinned[cut[1]] and cut not in kept]
        if over_days <= 0:
            pay = offer.pay(fishery, hauled_t)
            cuts = [
                (a, b)
                for a, b in cuts
                if pay
                - offer.pay(fishery, hauled_t - haul_t[b] + haul_t[a])
                + rest[b]
                - rest[a]
                + offer.sea_day * (b - a)
                <= 0
            ]
        if not cuts:
            return last_gain
        a, b = min(cuts, key=lambda cut: (gain[cut[1]] - gain[cut[0]]) / min(cut[1] - cut[0], max(1, over_days)))
        before, row[a:b] = row[a:b].copy(), AWAY
        # A shorter stint always fits, unless it is one that goes on. A year without one may lack a passage.
        if ([a, b] in stints or a == calendar.first_day) and not fitted(calendar, problem.stints(row)):
            row[a:b] = before
            kept.add((a, b))
            continue
        stints = [
            [b if start == a else start, a if end == b else end] for start, end in stints if (start, end) != (a, b)
        ]
        hauled_t, over_days, last_gain = (
            hauled_t - haul_t[b] + haul_t[a],
            over_days - b + a,
            (gain[b] - gain[a]) / (b - a),
        )


class _Search:
    def __init__(self, offer: Contribution) -> None:
        self.offer, self.problem = offer, offer.problem
        self.finder = YearFinder(self.problem, offer.vessel, self.problem.open[offer.vessel] & (offer.gain > NO))
        self.best = Year(NO, np.full(self.problem.day_count, AWAY, dtype=np.int16))

    def sweep(self, gain: Floats, limit_days: Ints, pinned: Flags | None = None) -> Year:
        offer, problem = self.offer, self.problem
        best = partial(
            self.finder.best, gain, sea_day=offer.sea_day, limit_days=limit_days, stint=-_STINT_COST, pinned=pinned
        )
        year = best()
        if problem.flexible or (problem.keeps_one_road(year.row) and problem.sea_days(offer.vessel, year.row) < NEVER):
            return year
        return best(apart=True)

    def consider(self, year: Year) -> tuple[Grid, Floats]:
        """Cut the year down and keep it if it is the best. Returns it, and [fishery] the last cut day's gain."""
        offer, row, last_gains = self.offer, year.row.copy(), np.zeros(self.problem.fishery_count)
        if year.gain > NO:
            for fishery in np.flatnonzero(offer.overused(row)).tolist():
                last_gains[fishery] = _cut_down(offer, row, fishery)
            if (self.problem.fishery_days(row) <= offer.limit_days).all() and (
                worth := offer.worth(row)
            ) > self.best.gain:
                self.best = Year(worth, row)
        return row, last_gains

    def try_fewer_days(self) -> bool:
        """Each fishery's days are narrowed to the fewest that fill its quota. Returns whether the sweep kept them."""
        offer, limit_days = self.offer, self.offer.limit_days
        too_few, enough = np.full_like(limit_days, -1), limit_days + 1
        while self.finder.counts_days:
            year = self.sweep(offer.gain, limit_days)
            if ((days := self.problem.fishery_days(year.row)) > limit_days).any():
                break
            left, over = self.problem.fishery_days(self.consider(year)[0]), offer.overused(year.row)
            too_few = np.where(over | (enough > offer.limit_days), too_few, limit_days)
            enough = np.where(over, days, enough)
            guess = np.where(over, np.minimum(left, days - 1), (too_few + enough) // 2)
            before, limit_days = (
                limit_days,
                np.where((guess > too_few) & (enough <= offer.limit_days), guess, limit_days),
            )
            if year.gain == NO or (before == limit_days).all():
                return True
        return False

    def try_tolls(self) -> bool:
        """Each fishery's toll is narrowed between one too low and one too high. Returns whether the best is proven."""
        offer, problem = self.offer, self.problem
        toll, low, high = (
            np.zeros(problem.fishery_count),
            np.zeros(problem.fishery_count),
            np.full(problem.fishery_count, np.inf),
        )
        for _try in range(_TOLLS_TRIED):
            year = self.sweep(offer.gain - toll[problem.road_fishery, None], offer.limit_days)
            last_gains, over = self.consider(year)[1], offer.overused(year.row)
            if self.best.gain >= year.gain + toll @ offer.limit_days:
                return True
            low, high = np.where(over, toll, low), np.where(over | (toll == 0), high, toll)
            guess = last_gains + offer.sea_day
            guess = np.where(guess * (1 - 1e-9) > low, guess * (1 - 1e-9), np.maximum(guess, 1.05 * low) + 1e-9)
            toll = np.where(over & (guess < high), guess, np.where(high < np.inf, (low + high) / 2, toll))
        return False

    def fill(self) -> None:
        """Hold the fisheries that are full as they are, and spend the rest of the year on the others."""
        offer, problem, full = self.offer, self.problem, np.zeros(self.problem.fishery_count, dtype=bool)
        while self.best.gain > NO:
            row, before = self.best.row, self.best.gain
            full |= (problem.fishery_days(row) >= offer.limit_days) | (offer.hauled_t(row) >= 0.99 * offer.room_t)
            if full[problem.fisheries_of[offer.vessel]].all():
                return
            held = row == np.arange(problem.road_count)[:, None]
            pinned = (held & full[problem.road_fishery, None]).any(axis=0)
            gain = np.where(held | ~(full[problem.road_fishery, None] | pinned), offer.gain, NO)
            self.consider(self.sweep(gain, offer.limit_days, pinned | problem.pinned[offer.vessel]))
            if self.best.gain <= before + 1e-9:
                return


def best_year_within(offer: Contribution) -> Grid | None:
    """A row that keeps every rule, or None if none was found. It is the best unless a limit binds, and then near it."""
    search = _Search(offer)
    if not (search.try_fewer_days() or search.try_tolls()):
        search.fill()
    return search.best.row if search.best.gain > NO else None


def most_gain(finder: YearFinder, gain: Floats, fishery: int, pinned: Flags | None = None) -> float:
    """No year within the fishery's vessel-days gains more. The toll on its days is the one that proves the most."""
    problem, limit_days = finder.problem, finder.problem.limit_days[finder.vessel, fishery]
    there = (problem.road_fishery == fishery)[:, None]

    def at(toll: float) -> tuple[float, int]:
        """The best year's gain before the toll, and its days over the limit."""
        year = finder.best(gain - toll * there, pinned=pinned)
        days = int(problem.fishery_days(year.row)[fishery])
        return year.gain + toll * days, int(days - limit_days)

    over = at(0.0)
    bound = over[0]
    under = at(float(gain.max()) + 1.0) if over[1] > 0 and bound > NO else over
    while over[1] > 0 >= under[1]:
        toll = (over[0] - under[0]) / (over[1] - under[1])
        found = at(toll)
        bound = min(bound, found[0] - toll * found[1])
        if found[0] - toll * found[1] <= over[0] - toll * over[1] + 1e-7:
            break
        over, under = (found, under) if found[1] > 0 else (over, found)
    return bound
