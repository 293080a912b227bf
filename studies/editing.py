"""Edits one vessel's stints, as a planner does on a calendar. Days are inclusive."""

from dataclasses import replace
from datetime import date, timedelta
from itertools import groupby

from ..model.case import Case
from ..model.plan import Block, Entry, Plan, joined, stints
from ..model.result import Result
from ..model.rules.replay import replay
from .redraw import Checked, check, laid_anew


class Stints:
    """One vessel's stints. Each edit gives new ones, and ``put_into`` makes a plan of them."""

    def __init__(self, case: Case, vessel: str, stays: list[Entry]) -> None:
        self._case = case
        self._vessel = vessel
        self.stays = joined(sorted((replace(stay, row=None) for stay in stays), key=lambda stay: stay.start))

    @classmethod
    def of(cls, case: Case, plan: Plan, vessel: str) -> "Stints":
        """Take a vessel's stints from a plan."""
        return cls(case, vessel, [entry for entry in plan.entries if entry.vessel == vessel and entry.in_stint])

    def stint_of(self, stay: Entry) -> tuple[Entry, ...]:
        """Return the stays of its stint: one for each road that the stint takes."""
        return next(stint.entries for stint in stints(self.stays) if stay in stint.entries)

    def without(self, stay: Entry) -> "Stints":
        """Remove the whole stint that the stay belongs to."""
        return self._without_stays(self.stint_of(stay))

    def _without_stays(self, removed: tuple[Entry, ...]) -> "Stints":
        return Stints(self._case, self._vessel, [stay for stay in self.stays if stay not in removed])

    def with_place(self, stay: Entry, fishery: str, road: str | None) -> "Stints":
        """Move a stay. Another road is for that stay alone, and another fishery for its whole stint."""
        moved = (stay,) if fishery == stay.fishery else self.stint_of(stay)
        destination = self._case.fisheries[fishery]
        new_stay = Entry.stay(self._vessel, moved[0].start, moved[-1].end, destination.zone, destination.species, road)
        return self._without_stays(moved).adding(new_stay)

    def with_days(self, stay: Entry, start: date, end: date) -> "Stints":
        """Move or stretch the stay's stint. Each month keeps its road, since roads change only on the 1st."""
        old_stays = self.stint_of(stay)
        new_stays = []
        for _month, dates in groupby(replace(stay, start=start, end=end).dates(), key=lambda day: day.month):
            days = list(dates)
            first_of_month = days[0].replace(day=1)
            stay_that_month = next((old for old in old_stays if old.end >= first_of_month), old_stays[-1])
            new_stays.append(replace(stay_that_month, start=days[0], end=days[-1]))
        return self.without(stay).adding(*new_stays)

    def adding(self, *new: Entry) -> "Stints":
        """Add the stays of a stint. With flexible voyages a neighbour gives way, by what it and the passage take."""
        stint = Block(new)
        kept = self.stays
        if self._case.flexible_voyages:
            kept = [self._giving_way(stay, stint) for stay in kept]
        return Stints(self._case, self._vessel, [*kept, *new])

    def _giving_way(self, stay: Entry, stint: Block) -> Entry:
        """Shorten a stay that runs into the stint or its passage. One that would vanish or split is left as it is."""
        stay_zone = stay.zone or ""
        passage_to_stint = self._case.passage(stay_zone, stint.zone) or 0
        passage_from_stint = self._case.passage(stint.zone, stay_zone) or 0
        latest_end = stint.start - timedelta(days=1 + passage_to_stint)
        earliest_start = stint.end + timedelta(days=1 + passage_from_stint)
        if stay.start <= latest_end < stay.end <= stint.end:
            return replace(stay, end=latest_end)
        if stint.start <= stay.start < earliest_start <= stay.end:
            return replace(stay, start=earliest_start)
        return stay

    def put_into(
        self, plan: Plan, past: Plan | None = None, case: Case | None = None, earlier: Result | None = None
    ) -> Checked:
        """Put these stints into a plan, with the vessel's year laid out around them unless they break a rule.

        A plan made during the year takes the vessel's other days before ``frozen_before`` from ``past``.
        ``case`` is what to judge them by, if the edit has moved a pin. ``earlier`` is as for ``check``.
        """
        case = case or self._case
        vessel = self._vessel
        year = self.stays
        vessel_alone = replace(case, vessels={vessel: case.vessels[vessel]}, actuals=())
        if plan.frozen_before or replay(vessel_alone, Plan(tuple(self.stays))).valid:
            other_days = [entry for entry in (past or plan).entries if entry.vessel == vessel and not entry.in_stint]
            year = laid_anew(case, plan, vessel, sorted(other_days + self.stays, key=lambda entry: entry.start))
        years = plan.by_vessel() | {vessel: year}
        edited = replace(plan, entries=tuple(entry for name in case.vessels for entry in years.get(name, ())))
        return check(case, edited, lay_out_again=False, earlier=earlier)
