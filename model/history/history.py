"""Rewrites a plan's past from Actuals, and says what had to be assumed."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import NamedTuple

from ...language import Message, days_text, msg
from ..case import Case
from ..events import Actual
from ..plan import Activity, Entry, Plan, runs, within
from .doings import Doing, entries_for, runs_of
from .lived_year import LONGEST_SILENCE_DAYS, LivedYear
from .reported import Reported, days_of, reported_before, uncounted

_DAY = timedelta(days=1)


class LastReport(NamedTuple):
    """A vessel's last day on Actuals."""

    reported: Entry
    planned: Entry
    is_recent: bool
    """It lies within the last seven days of Actuals."""


@dataclass(frozen=True, kw_only=True)
class History:
    """A plan that has been followed up to a date, as far as the reports bear that out."""

    plan: Plan
    """After the date it has what the vessels can still reach of the plan. Those days may break rules."""
    inferred: tuple[Entry, ...] = ()
    """These days are neither reported nor as the plan had them."""
    last_reports: Mapping[str, LastReport] = field(default_factory=dict)
    silent: tuple[str, ...] = ()
    """The plan has these vessels fishing on the last day of Actuals, and they have not reported lately."""
    remarks: tuple[Message, ...] = ()


def history_of(case: Case, plan: Plan, day: date) -> History:
    """Rewrite the days before ``day``. The plan must have a whole year for every vessel."""
    reported = reported_before(case, plan, day)
    remarks = [*unused_reports_remark(case, day), *_unreported_days_remark(plan, reported, day)]
    if reported.until == date.min:
        return History(plan=Plan(plan.entries, day), remarks=tuple(remarks))

    until = case.day_of(reported.until)
    reported_days: dict[str, dict[int, Doing]] = defaultdict(dict)
    for report in reported.ground_days:
        reported_days[report.vessel][case.day_of(report.day)] = Doing.fishing(case, report.fishery, report.road)
    other_species: dict[str, dict[int, str]] = defaultdict(dict)
    for actual in uncounted(case):
        if actual.until is None:  # a total does not say on which days the vessel was there
            other_species[actual.vessel] |= dict.fromkeys(map(case.day_of, days_of(actual, day)), actual.zone)

    planned_years = plan.by_vessel()
    entries: list[Entry] = []
    inferred: list[Entry] = []
    last_reports = {}
    silent = []
    lost_days = 0
    dropped_days = 0
    for vessel in case.vessels:
        year = LivedYear(case, vessel, planned_years[vessel], until, reported_days[vessel], other_species[vessel])
        year_entries = year.entries
        entries += year_entries
        unreported = [
            number
            for number in range(case.day_of(day))
            if number not in reported_days[vessel] and number not in other_species[vessel]
        ]
        for days in runs_of(number for number in unreported if year.doings[number] != year.planned[number]):
            inferred += entries_for(case, vessel, year.doings, days)
        lost_days += sum(year.doings[number].in_stint for number in unreported if number < until)
        dropped_days += sum(year.planned[number].in_stint and not year.doings[number].in_stint for number in unreported)
        if year.last_report is not None:
            last_day = range(year.last_report, year.last_report + 1)
            (as_reported,) = entries_for(case, vessel, year.doings, last_day)
            (as_planned,) = entries_for(case, vessel, year.planned, last_day)
            last_reports[vessel] = LastReport(as_reported, as_planned, year.has_reported_lately)
        if year.planned[until - 1].in_stint and not year.has_reported_lately:
            silent.append(vessel)
            remarks.append(_silence_remark(vessel, year.planned[until - 1], reported.until - _DAY))
        remarks += _repair_remark(case, vessel, planned_years[vessel], year_entries, day)

    if lost_days:
        remarks.append(msg("Days without a row in Actuals that count as lost time: {count:,d}.", count=lost_days))
    if dropped_days:
        remarks.append(
            msg(
                "Planned ground days that are taken not to have been fished: {count:,d}. "
                "If they were, add their rows to Actuals.",
                count=dropped_days,
            )
        )
    return History(
        plan=Plan(tuple(entries), day),
        inferred=tuple(inferred),
        last_reports=last_reports,
        silent=tuple(silent),
        remarks=tuple(remarks),
    )


def place_of(actual: Actual) -> Message:
    """Name a row of Actuals as the reader of a workbook would."""
    if actual.cell is None:
        return msg("Actuals, {vessel} on {day}", vessel=actual.vessel, day=actual.day)
    sheet, cell = actual.cell
    return msg("{sheet}, cell {cell}, “{day}”", sheet=sheet, cell=cell, day=actual.day)


def unused_reports_remark(case: Case, day: date) -> Iterator[Message]:
    """Say so if Actuals has anything for that day or later."""
    unused = [actual for actual in case.actuals if actual.last_day >= day]
    if unused:
        yield msg(
            "{place}: Rows of Actuals for {day} or later are not used: {count:,d}. "
            "To count them, start from {after}, or correct their dates.",
            place=place_of(unused[0]),
            day=day,
            count=len(unused),
            after=max(actual.last_day for actual in unused) + _DAY,
        )


def _unreported_days_remark(plan: Plan, reported: Reported, day: date) -> Iterator[Message]:
    after_reports = within(plan.stints_only().entries, reported.until, day - _DAY) if reported.until < day else []
    if after_reports:
        start = min(entry.start for entry in after_reports)
        yield msg("Actuals has nothing for {start} to {end}, so the planned catch counts.", start=start, end=day - _DAY)


def _silence_remark(vessel: str, planned: Doing, last_day: date) -> Message:
    return msg(
        "{vessel} has no report for the {days} up to {day}, though the plan has it fishing in {zone}. It is taken to "
        "be there, with no catch. Add its reports, or a row on Unavailable.",
        vessel=vessel,
        days=days_text(LONGEST_SILENCE_DAYS),
        day=last_day,
        zone=planned.zone,
    )


def _repair_remark(
    case: Case, vessel: str, planned: Sequence[Entry], lived: Sequence[Entry], day: date
) -> Iterator[Message]:
    """Say so if the reports leave too few days for a repair that the plan had finished by now."""

    def longest_repair(entries: Sequence[Entry]) -> int:
        return max((block.days for block in runs(entries, Activity.REPAIR) if block.start < day), default=0)

    repair_days = case.vessels[vessel].repair_days
    if longest_repair(lived) < repair_days <= longest_repair(within(planned, end=day - _DAY)):
        yield msg(
            "The reports of {vessel} leave only {days} of the {needed} that its repair takes. If the repair is done, "
            "set its repair_days on Vessels to that number; if not, check when the plan has it.",
            vessel=vessel,
            days=longest_repair(lived),
            needed=days_text(repair_days),
        )
