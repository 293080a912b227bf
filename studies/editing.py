"""Edits of one vessel's stints, as a planner makes them on a calendar. Days are inclusive."""

from dataclasses import replace
from datetime import date
from itertools import groupby

from ..model.case import Case
from ..model.plan import Entry, Plan, joined, stints
from ..model.result import Result
from ..model.rules.replay import replay
from ..model.rules.year import DAY
from .redraw import Checked, check, laid_anew


class Stints:
    """One vessel's stints. Each edit gives new ones, and ``put_into`` makes a plan of them."""

    def __init__(self, case: Case, vessel: str, stays: list[Entry]) -> None:
        self._case, self._vessel = case, vessel
        self.stays = joined(sorted((replace(stay, row=None) for stay in stays), key=lambda stay: stay.start))

    @classmethod
    def of(cls, case: Case, plan: Plan, vessel: str) -> "Stints":
        return cls(case, vessel, [entry for entry in plan.entries if entry.vessel == vessel and entry.in_stint])

    def stint_of(self, stay: Entry) -> tuple[Entry, ...]:
        """The stays of its stint: one for each road that the stint takes."""
        return next(stint.entries for stint in stints(self.stays) if stay in stint.entries)

    def without(self, stay: Entry) -> "Stints":
        gone = self.stint_of(stay)
        return Stints(self._case, self._vessel, [own for own in self.stays if own not in gone])

    def with_place(self, stay: Entry, fishery: str, road: str | None) -> "Stints":
        """Another road is for that stay alone, and another fishery for its whole stint."""
        own, place = self.stint_of(stay) if fishery != stay.fishery else (stay,), self._case.fisheries[fishery]
        new = Entry.stay(self._vessel, own[0].start, own[-1].end, place.zone, place.species, road)
        return Stints(self._case, self._vessel, [other for other in self.stays if other not in own]).adding(new)

    def with_days(self, stay: Entry, start: date, end: date) -> "Stints":
        """Its stint moved or stretched. Each month keeps its road, since roads change only on the 1st."""
        old, new = self.stint_of(stay), []
        for _month, group in groupby(replace(stay, start=start, end=end).dates(), key=lambda day: day.month):
            days = list(group)
            like = next((own for own in old if own.end >= days[0].replace(day=1)), old[-1])
            new.append(replace(like, start=days[0], end=days[-1]))
        return self.without(stay).adding(*new)

    def adding(self, *new: Entry) -> "Stints":
        """With flexible voyages a neighbour gives way, by as much as the stint and the passage to it take."""
        start, end, zone, kept = new[0].start, new[-1].end, new[0].zone or "", []
        for stay in self.stays:
            ends_by = start - DAY * (1 + (self._case.passage(stay.zone or "", zone) or 0))
            starts_from = end + DAY * (1 + (self._case.passage(zone, stay.zone or "") or 0))
            if self._case.flexible_voyages and stay.start <= ends_by < stay.end <= end:
                stay = replace(stay, end=ends_by)
            elif self._case.flexible_voyages and start <= stay.start < starts_from <= stay.end:
                stay = replace(stay, start=starts_from)
            kept.append(stay)
        return Stints(self._case, self._vessel, [*kept, *new])

    def put_into(
        self, plan: Plan, past: Plan | None = None, case: Case | None = None, earlier: Result | None = None
    ) -> Checked:
        """The vessel's year is laid out around them, unless they break a rule themselves.

        A plan made during the year takes the vessel's other days before ``frozen_before`` from ``past``.
        ``case`` is what to judge them by, if the edit has moved a pin. ``earlier`` is as for ``check``.
        """
        case, vessel, entries = case or self._case, self._vessel, self.stays
        alone = replace(case, vessels={vessel: case.vessels[vessel]}, actuals=())
        if plan.frozen_before or replay(alone, Plan(tuple(entries))).valid:
            others = (own for own in (past or plan).entries if own.vessel == vessel and not own.in_stint)
            entries = laid_anew(case, plan, vessel, sorted([*others, *entries], key=lambda own: own.start))
        years = plan.by_vessel() | {vessel: entries}
        whole = replace(plan, entries=tuple(entry for name in case.vessels for entry in years.get(name, ())))
        return check(case, whole, lay_out_again=False, earlier=earlier)
