"""Infers what a vessel did ashore, when it came home or sailed on other days than the plan said."""

from collections.abc import Sequence
from typing import NamedTuple

from ..case import Case
from ..events import AbsenceKind
from ..plan import Activity, Entry, runs
from .doings import Doing, days_in, runs_of


class _Work(NamedTuple):
    """A block of repair or maintenance, with the days that the plan gave it."""

    activity: Activity
    days: range


class TimeAshore:
    """Hands out the plan's repair and maintenance to a vessel's times ashore, which must be asked for in order."""

    def __init__(self, case: Case, vessel: str, planned: Sequence[Entry], reported_until: int) -> None:
        self._reported_until = reported_until
        self._port_days = case.type_of(vessel).port_days
        dock = case.dock(vessel)
        self._fixed = dict.fromkeys(days_in(case, [dock] if dock else []), Activity.REPAIR)
        self._fixed |= dict.fromkeys(
            days_in(case, case.absences_of(vessel, AbsenceKind.ENGAGED)), Activity.OTHER_FISHING
        )
        # The repair comes first, since it costs most to do again.
        activities = [Activity.MAINTENANCE] if dock else [Activity.REPAIR, Activity.MAINTENANCE]
        self._to_do = [
            _Work(activity, range(case.day_of(block.start), case.day_of(block.end) + 1))
            for activity in activities
            for block in runs(planned, activity)
        ]

    def kept_as_planned(self, days: range) -> None:
        """Note that the plan's own days stand here, so that their work is not handed out again."""
        self._to_do = [work for work in self._to_do if work.days.start not in days]

    def doings(self, days: range, *, sails: bool) -> list[Doing]:
        """Fill the days. Each block of work that is due stays as near to its planned days as it can."""
        taken = {day: self._fixed[day] for day in days if day in self._fixed}
        in_port = days[max(0, len(days) - self._port_days) :] if sails else range(0)
        placed: set[Activity] = set()
        for work in [work for work in self._to_do if work.days.start < days.stop]:
            is_overdue = work.days.stop <= days.start
            if is_overdue and work.activity in placed:
                continue
            work_days = self._days_for(work, [day for day in days if day not in taken], in_port)
            if work_days:
                taken |= dict.fromkeys(work_days, work.activity)
                placed.add(work.activity)
                self._to_do.remove(work)
        return [Doing(taken.get(day, Activity.PORT if day in in_port else Activity.IDLE)) for day in days]

    def _days_for(self, work: _Work, free_days: list[int], in_port: range) -> range:
        """Find days for the whole block, or else for as much of it as the plan had begun here."""
        if work.days.start >= self._reported_until:  # work that was still to come is not moved into the past
            free_days = [day for day in free_days if day >= self._reported_until]
        outside_port_days = list(runs_of(day for day in free_days if day not in in_port))
        choices = [outside_port_days]
        if in_port.stop <= self._reported_until:  # the vessel did sail, so it may have loaded during the work
            choices.append(list(runs_of(free_days)))
        length = len(work.days)
        for free_runs in choices:
            starts = [
                min(max(work.days.start, run.start), run.stop - length) for run in free_runs if len(run) >= length
            ]
            if starts:
                start = min(starts, key=lambda start: abs(start - work.days.start))
                return range(start, start + length)
        begun = [
            range(max(run.start, work.days.start), run.stop) for run in outside_port_days if run.start < work.days.stop
        ]
        return max(begun, key=len, default=range(0))
