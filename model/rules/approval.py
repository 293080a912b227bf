"""Finds the approved plan's figures: those that a plan carries, or else its own."""

import zlib
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from itertools import groupby
from math import fsum

from ..approved import Approved, QuotaName, SteadyCatch
from ..case import Case
from ..events import AbsenceKind
from ..plan import Plan, joined
from .replay import Replay, replay


def approved_for(case: Case, plan: Plan, replayed: Replay | None = None) -> Approved:
    """Return the figures that the plan is measured against. ``replayed`` is its replay, if that is at hand.

    A first revision whose stints have been edited is a new plan, and is measured against itself.
    """
    checksum = _stints_checksum(plan)
    if plan.approved and (plan.revision > 1 or plan.approved.stints_checksum == checksum):
        return plan.approved
    if replayed is None:
        # No plan is made to fish while a vessel is stopped, so any such stop has been entered since.
        absences = tuple(absence for absence in case.absences if absence.kind != AbsenceKind.STOPPED)
        replayed = replay(replace(case, absences=absences), plan)
    daily_t: dict[QuotaName, dict[date, float]] = defaultdict(lambda: defaultdict(float))
    for day in replayed.catches:
        if day.catch_t:
            daily_t[QuotaName(case.vessels[day.vessel].enterprise, day.zone, day.species)][day.day] += day.catch_t
    return Approved(
        catches={quota: tuple(_steady_catches(catches_t)) for quota, catches_t in daily_t.items()},
        margin=replayed.margin if case.has_prices else None,
        stints_checksum=checksum,
    )


def _stints_checksum(plan: Plan) -> int:
    stays = [stay for _vessel, year in sorted(plan.stints_only().by_vessel().items()) for stay in joined(year)]
    text = "\n".join(f"{stay.vessel}|{stay.fishery}|{stay.road}|{stay.start}|{stay.end}" for stay in stays)
    return zlib.crc32(text.encode(errors="replace"))


def _steady_catches(catches_t: Mapping[date, float]) -> Iterator[SteadyCatch]:
    def run_of(numbered_day: tuple[int, date]) -> tuple[int, int, float]:
        """Days in a row lie equally far from their numbers in the list."""
        number, day = numbered_day
        return day.toordinal() - number, day.month, round(catches_t[day], 9)

    for _run, numbered_days in groupby(enumerate(sorted(catches_t)), key=run_of):
        days = [day for _number, day in numbered_days]
        yield SteadyCatch(days[0], days[-1], fsum(catches_t[day] for day in days))
