"""Rewrites one vessel's planned year so that it agrees with the vessel's reports.

The days on a ground are settled first: those that were reported, the lost time between them, and then the plan's own
where the vessel can reach them. What lies between two such days is the plan's if that fits, and is otherwise inferred.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from ..case import Case
from ..events import AbsenceKind
from ..plan import FISHING, Activity, Entry
from ..voyages import voyages
from .ashore import TimeAshore
from .doings import Doing, days_in, doings_of, entries_for, runs_of

LONGEST_SILENCE_DAYS = 7
"""A vessel that sends no report for up to this many days is taken to have stayed where it was."""


class LivedYear:
    """Days are counted from 0 on 1 January, and ``reported_until`` is the first that Actuals does not cover."""

    def __init__(
        self,
        case: Case,
        vessel: str,
        planned_entries: Sequence[Entry],
        reported_until: int,
        reported: Mapping[int, Doing],
        other_species_in: Mapping[int, str],
    ) -> None:
        """``other_species_in`` has the zone for each day with a report of a species that the case does not know."""
        self._case = case
        self._vessel = vessel
        self._planned_entries = planned_entries
        self._until = reported_until
        self._reported = reported
        self.planned = doings_of(planned_entries)

        self._engaged = days_in(case, case.absences_of(vessel, AbsenceKind.ENGAGED))
        self._held_ashore = {day for day in days_in(case, case.held_ashore(vessel)) if day < reported_until}
        self._stopped = days_in(case, case.absences_of(vessel, AbsenceKind.STOPPED)) - self._held_ashore
        self._unavailable = self._engaged | self._held_ashore | self._stopped
        self._planned_zone = self._planned_zones()
        self._ashore = TimeAshore(case, vessel, planned_entries, reported_until)

        self._on_ground = dict(reported)
        self._add_lost_time()
        for day, zone in other_species_in.items():
            self._on_ground.setdefault(day, Doing(Activity.OTHER_FISHING, zone))
        self.last_report = max([*reported, *other_species_in], default=None)
        self._add_stops_at_sea()
        self._stay_where_last_reported()
        self._add_planned_ground_days()
        self.doings = self._whole_year()

    @property
    def has_reported_lately(self) -> bool:
        return self.last_report is not None and self.last_report >= self._until - LONGEST_SILENCE_DAYS

    @property
    def entries(self) -> list[Entry]:
        if self.doings == self.planned:
            return list(self._planned_entries)
        # Where the plan stands its rows stay apart, since two transits in a row may end one voyage and begin the next.
        planned_starts = [self._case.day_of(entry.start) for entry in self._planned_entries[1:]]
        cuts = {day for day in planned_starts if self.doings[day - 1 : day + 1] == self.planned[day - 1 : day + 1]}
        return entries_for(self._case, self._vessel, self.doings, range(self._case.year_days), cuts)

    # Where the plan has the vessel

    def _planned_zones(self) -> dict[int, str]:
        """Give the zone for each day on which the plan has the vessel fishing or waiting on a voyage."""
        zones: dict[int, str] = {}
        for voyage in voyages(self._case, self._planned_entries):
            for entry in voyage.entries:
                if entry.activity != Activity.TRANSIT:
                    zone = entry.zone if entry.zone and self._case.flexible_voyages else voyage.zone
                    zones |= dict.fromkeys(days_in(self._case, [entry]), zone)
        return zones

    def _is_planned_fishing(self, day: int) -> bool:
        return day in self._planned_zone and self.planned[day].activity in FISHING

    def _zone_on(self, day: int) -> str:
        doing = self._on_ground[day]
        if doing == self.planned[day] and day in self._planned_zone:
            return self._planned_zone[day]
        return doing.zone or ""

    def _is_where_planned(self, day: int) -> bool:
        return self._planned_zone.get(day) == self._zone_on(day)

    def _idle_at_sea(self, zone: str) -> Doing:
        """Give a day at sea outside any stint. The paper's rules know no waiting, and call it other fishing."""
        return Doing(Activity.WAITING if self._case.flexible_voyages else Activity.OTHER_FISHING, zone)

    def _passage_days(self, from_zone: str, to_zone: str) -> int | None:
        if from_zone == to_zone:
            return 0
        return self._case.passage(from_zone, to_zone) if self._case.flexible_voyages else None

    def _days_by_way_of_port(self, from_zone: str, to_zone: str) -> int:
        return self._case.days_home(self._vessel, from_zone) + 1 + self._case.days_home(self._vessel, to_zone)

    def _travel_days(self, from_zone: str, to_zone: str) -> int:
        passage_days = self._passage_days(from_zone, to_zone)
        return self._days_by_way_of_port(from_zone, to_zone) if passage_days is None else passage_days

    # The days on a ground

    def _add_lost_time(self) -> None:
        """A short gap within one fishery is lost time. So are the last few days, if the plan has the vessel there."""
        days = sorted(self._reported)
        for before, after in pairwise(days):
            gap = range(before + 1, after)
            is_one_fishery = self._reported[before].is_in_fishery_of(self._reported[after])
            if is_one_fishery and len(gap) <= LONGEST_SILENCE_DAYS and not self._is_explained(gap):
                for day in gap:
                    self._lose(day)
        if days and days[-1] >= self._until - LONGEST_SILENCE_DAYS:
            for day in range(days[-1] + 1, self._until):
                if day in self._unavailable or not self.planned[day].is_in_fishery_of(self._reported[days[-1]]):
                    break
                self._lose(day)

    def _is_explained(self, gap: range) -> bool:
        """Tell whether the plan or Unavailable says why the vessel did not fish between two reports."""
        planned = self.planned[gap.start : gap.stop]
        if any(doing.is_ashore or doing.activity == Activity.WAITING for doing in planned):
            return True
        ends_are_planned = all(
            self.planned[day].is_in_fishery_of(self._reported[day]) for day in (gap.start - 1, gap.stop)
        )
        is_planned_break = ends_are_planned and not any(doing.in_stint for doing in planned)
        return is_planned_break or not self._unavailable.isdisjoint(gap)

    def _lose(self, day: int) -> None:
        """Keep the vessel on the road of the day before, unless it was following a plan that changes road."""
        yesterday = self._on_ground[day - 1]
        follows_plan = yesterday == self.planned[day - 1] and self.planned[day].is_in_fishery_of(yesterday)
        self._on_ground[day] = self.planned[day] if follows_plan else yesterday

    def _stay(self, last_day: int, until: int) -> None:
        """Keep the vessel in the zone of ``last_day`` up to ``until``, without a stint."""
        self._on_ground |= dict.fromkeys(range(last_day + 1, until), self._idle_at_sea(self._zone_on(last_day)))

    def _add_stops_at_sea(self) -> None:
        """A vessel that is stopped soon after a report waits there, unless the plan has allowed for the stop."""
        days = sorted(self._on_ground)
        for last_day, next_day in pairwise([*days, self._until]):
            stopped_days = [day for day in range(last_day + 1, next_day) if day in self._stopped]
            stop = next(runs_of(stopped_days), None)
            if stop is None or stop.start - last_day - 1 > LONGEST_SILENCE_DAYS:
                continue
            if self._is_where_planned(last_day) and not any(
                map(self._is_planned_fishing, range(last_day + 1, stop.stop))
            ):
                continue
            must_leave = next_day
            if next_day in self._on_ground:
                must_leave -= self._travel_days(self._zone_on(last_day), self._zone_on(next_day))
            called_away = [day for day in self._held_ashore | self._engaged if day > last_day]
            self._stay(last_day, min(stop.stop, must_leave, *called_away))

    def _stay_where_last_reported(self) -> None:
        """A vessel that has reported lately is still there, unless the plan or Unavailable says how it left."""
        if not self.has_reported_lately:
            return
        last_day = max(self._on_ground)
        days_since = range(last_day + 1, self._until)
        follows_plan = self._is_where_planned(last_day) and not any(self.planned[day].in_stint for day in days_since)
        is_called_away = any(day in self._held_ashore or day in self._engaged for day in days_since)
        if not follows_plan and not is_called_away:
            self._stay(last_day, self._until)

    def _planned_ground_day(self, day: int) -> Doing | None:
        """Give what stands of a planned day's fishing, if the vessel can be there. An unreported stint does not."""
        if day >= self._until:
            return self.planned[day]
        if day in self._held_ashore:
            return None
        if not self.planned[day].in_stint:
            return self.planned[day]
        return None if self._case.flexible_voyages else self._idle_at_sea(self._planned_zone[day])

    def _is_too_far(self, planned_day: int, settled_day: int) -> bool:
        """Tell whether the days between a planned ground day and a settled one are too few to sail between them."""
        zones = [self._planned_zone[planned_day], self._zone_on(settled_day)]
        from_zone, to_zone = zones if planned_day < settled_day else reversed(zones)
        return abs(planned_day - settled_day) <= self._travel_days(from_zone, to_zone)

    def _add_planned_ground_days(self) -> None:
        """Add the plan's days of fishing that the vessel can reach, and can leave in time for its next report."""
        reported_days = sorted(self._on_ground, reverse=True)
        last_day = None
        follows_plan = True
        for day in range(self._case.year_days):
            if reported_days and day == reported_days[-1]:
                last_day = reported_days.pop()
                follows_plan = self._is_where_planned(day)
            elif self._is_planned_fishing(day):
                doing = self._planned_ground_day(day)
                if not follows_plan and last_day is not None and self._is_too_far(day, last_day):
                    doing = None
                next_day = reported_days[-1] if reported_days else None
                if next_day is not None and not self._is_where_planned(next_day) and self._is_too_far(day, next_day):
                    doing = None
                follows_plan = doing is not None
                if doing:
                    self._on_ground[day] = doing
                    last_day = day

    # The days between

    def _whole_year(self) -> list[Doing]:
        year = dict(self._on_ground)
        for gap in runs_of(day for day in range(self._case.year_days) if day not in self._on_ground):
            if self._plan_fits(gap):
                self._ashore.kept_as_planned(gap)
                doings = self.planned[gap.start : gap.stop]
            else:
                doings = self._inferred(gap)
            year.update(zip(gap, doings, strict=True))
        return [year[day] for day in range(self._case.year_days)]

    def _plan_fits(self, gap: range) -> bool:
        ends = [day for day in (gap.start - 1, gap.stop) if day in self._on_ground]
        if not all(map(self._is_where_planned, ends)) or any(map(self._is_planned_fishing, gap)):
            return False
        return not any(day in self._held_ashore and day in self._planned_zone for day in gap)

    def _inferred(self, gap: range) -> list[Doing]:
        """Given time, the vessel went home if the plan or Unavailable has it ashore, or if there is no passage."""
        from_zone = self._zone_on(gap.start - 1) if gap.start > 0 else None
        to_zone = self._zone_on(gap.stop) if gap.stop < self._case.year_days else None
        if from_zone is None or to_zone is None:
            return self._by_way_of_port(gap, from_zone, to_zone)
        passage_days = self._passage_days(from_zone, to_zone)
        held_ashore = self._held_ashore.intersection(gap)
        is_expected_home = any(self.planned[day].is_ashore or day in self._engaged for day in gap)
        has_reason = held_ashore or is_expected_home or passage_days is None
        if has_reason and len(gap) >= self._days_by_way_of_port(from_zone, to_zone):
            return self._by_way_of_port(gap, from_zone, to_zone)

        passing = Doing(Activity.TRANSIT, to_zone)
        if held_ashore or passage_days is None:  # it went faster than the case says
            return [Doing(Activity.IDLE) if day in held_ashore else passing for day in gap]
        return [passing if day - gap.start < passage_days else self._idle_at_sea(to_zone) for day in gap]

    def _by_way_of_port(self, gap: range, from_zone: str | None, to_zone: str | None) -> list[Doing]:
        """The vessel sailed home at once, and out again at the last moment. A zone of None is an end of the year."""
        days_home = 0 if from_zone is None else min(len(gap), self._case.days_home(self._vessel, from_zone))
        days_out = 0 if to_zone is None else min(len(gap), self._case.days_home(self._vessel, to_zone))
        ashore = self._ashore.doings(range(gap.start + days_home, gap.stop - days_out), sails=to_zone is not None)
        return [Doing(Activity.TRANSIT, from_zone)] * days_home + ashore + [Doing(Activity.TRANSIT, to_zone)] * days_out
