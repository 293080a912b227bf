"""Works out what the page's drawings need to know, so that the templates only arrange it."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

from ...language import _, current_language
from ...model.case import Case
from ...model.events import AbsenceKind, Closure, Span
from ...model.plan import Block, Entry, stints
from ...model.result import Result
from ...model.rules.year import Violation
from .. import legends, timeline
from ..baselines import baselines
from ..cards import Card, vessel_cards
from ..fisheries import all_fisheries, fishery_title, place_title
from ..legends import Swatch
from ..spells import Kind
from ..sums import bycatch_t, sums_by
from ..tables.table import Table
from ..timeline import Bar
from .filters import Filters
from .tooltips import Tooltips

_LETTER_PX = 7

StripKind = Literal["pin", "barred"]


class DrawnPlan(NamedTuple):
    """A plan with its bars by vessel."""

    result: Result
    bars: Mapping[str, Sequence[Bar]]


class Stay(NamedTuple):
    """A bar of a stint, with the attributes that the filters and the workbench go by."""

    bar: Bar
    attributes: tuple[tuple[str, str | None], ...]
    """Pairs of name and value. A dict could not be part of a cache's key."""


class Strip(NamedTuple):
    """Days that are pinned or barred, drawn along the edge of a lane."""

    kind: StripKind
    first_day: int
    days: int
    details: str


@dataclass
class _CachedLane:
    """A place in the cache of lanes. It is empty until the lane is first drawn."""

    svg: str | None = None


@lru_cache(maxsize=512)
def _cached_lane(*_key: Hashable) -> _CachedLane:
    return _CachedLane()


class View:
    """One plan as the templates see it.

    Drawings are placed in per cent of their width, so that they stretch while their text keeps its size.
    """

    bar_sums = staticmethod(timeline.bar_sums)

    def __init__(self, case: Case, result: Result) -> None:
        self.case = case
        self.result = result
        self.filters = Filters(case)
        self.tooltips = Tooltips(case)
        self.months = timeline.months(case)
        self.bars = timeline.vessel_bars(case, result)
        self.plan = DrawnPlan(result, self.bars)
        self.crowds = timeline.place_crowds(case, result.replay)
        self.sums_by_place = sums_by(result.replay.days, lambda day: (day.fishery, day.road))
        self.bycatch_t = bycatch_t(result.replay)
        self.crowding_legend = legends.crowding_legend(case)
        self.fisheries_by_title = {fishery_title(case, fishery.name): fishery for fishery in all_fisheries(case)}
        self.vessels_by_enterprise: dict[str, list[str]] = {}
        for vessel in self.bars:
            self.vessels_by_enterprise.setdefault(case.vessels[vessel].enterprise, []).append(vessel)

    @cached_property
    def baselines(self) -> list[DrawnPlan]:
        return [DrawnPlan(plan, timeline.vessel_bars(plan.case or self.case, plan)) for plan in baselines(self.result)]

    @cached_property
    def cards(self) -> list[Card]:
        return vessel_cards(self.case, self.result, self.bars)

    @cached_property
    def orders(self) -> list[Card]:
        return vessel_cards(self.case, self.result, self.bars, by_step=True)

    @cached_property
    def violations(self) -> dict[str, list[Violation]]:
        """Return the broken rules by vessel. Only a plan that is being edited has any."""
        by_vessel: dict[str, list[Violation]] = {}
        for violation in self.result.replay.violations:
            for vessel in dict.fromkeys(entry.vessel for entry in violation.entries):
                by_vessel.setdefault(vessel, []).append(violation)
        return by_vessel

    def stays(self, bars: Sequence[Bar], editable: bool) -> list[Stay]:
        """Pick the stints out of one vessel's bars. In an editable lane they carry what the workbench needs."""
        bar_of_entry = {bar.entry: bar for bar in bars if bar.kind == Kind.STINT}
        stays = []
        for stint in stints(bar_of_entry):
            for entry in stint.entries:
                bar = bar_of_entry[entry]
                attributes: dict[str, str | None] = {
                    "data-in-fishery": self.filters.fishery_numbers[entry.fishery],
                    "data-catch": f"{bar.catch_t:.4f}",
                }
                if editable:
                    attributes.update(self._editing_attributes(bar, stint))
                stays.append(Stay(bar, tuple(attributes.items())))
        return stays

    def _editing_attributes(self, bar: Bar, stint: Block) -> dict[str, str | None]:
        """Give a stay's days, its stint's days and its place, and say whether it is broken or pinned."""
        entry = bar.entry
        case = self.case
        classes = []
        if self._breaks_a_rule(entry):
            classes.append("broken")
        if case.pins_within(entry.vessel, stint.start, stint.end):
            classes.append("pinned")
        return {
            "data-stay": f"{bar.first_day} {entry.days} {case.day_of(stint.start)} {case.day_of(stint.end)}",
            "data-place": self.filters.place_number(entry.fishery, entry.road),
            "class": " ".join(classes) or None,
        }

    def _breaks_a_rule(self, entry: Entry) -> bool:
        """Tell whether a violation blames any of this vessel's days within the entry."""
        for violation in self.violations.get(entry.vessel, ()):
            for blamed in violation.entries:
                if blamed.vessel == entry.vessel and blamed.start <= entry.end and entry.start <= blamed.end:
                    return True
        return False

    def cached_lane(
        self,
        bars: Sequence[Bar],
        lane_px: int,
        stays: Sequence[Stay],
        strips: Sequence[Strip],
        caller: Callable[[], str],
    ) -> str:
        """Draw a lane with ``caller``, the body of Jinja's call block, unless it has been drawn before.

        An edit changes few lanes. The body must depend on nothing but these arguments, the year and the language.
        """
        lane = _cached_lane(current_language(), self.case.year, tuple(bars), lane_px, tuple(stays), tuple(strips))
        if lane.svg is None:
            lane.svg = caller()
        return lane.svg

    def vessel_strips(self, vessel: str) -> list[Strip]:
        pins = [pin for pin in self.case.pins if pin.vessel == vessel]
        absences = self.case.absences_of(vessel, AbsenceKind.ASHORE, AbsenceKind.STOPPED)
        strips = self._strips("pin", _("Pinned"), pins) + self._strips("barred", _("Vessel unavailable"), absences)
        for closure in self.case.closures:
            if closure.vessel == vessel:
                place = place_title(self.case, closure.fishery, closure.road)
                strips += self._strips("barred", _("{place}: closed", place=place), [closure])
        return strips

    @property
    def _closures_to_all(self) -> list[Closure]:
        return [closure for closure in self.case.closures if closure.vessel is None]

    def road_strips(self, fishery: str, road: str | None) -> list[Strip]:
        closures = [closure for closure in self._closures_to_all if closure.covers(fishery, road)]
        return self._strips("barred", _("Closed"), closures)

    def _strips(self, kind: StripKind, name: str, spans: Iterable[Span]) -> list[Strip]:
        """Make a strip of the part of each span that lies within the year."""
        strips = []
        for span in spans:
            first_day = max(0, self.case.day_of(span.start))
            day_after = min(self.case.year_days, self.case.day_of(span.end) + 1)
            days = day_after - first_day
            if days > 0:
                strips.append(Strip(kind, first_day, days, f"{name}\n{self.tooltips.dates(first_day, days)}"))
        return strips

    def vessel_strip_legend(self) -> dict[StripKind, str]:
        meanings: dict[StripKind, str] = {}
        if self.case.pins:
            meanings["pin"] = _("Pinned")
        if any(closure.vessel for closure in self.case.closures):
            meanings["barred"] = _("Vessel unavailable, or a ground closed to it")
        elif any(absence.kind != AbsenceKind.ENGAGED for absence in self.case.absences):
            meanings["barred"] = _("Vessel unavailable")
        return meanings

    def road_strip_legend(self) -> dict[StripKind, str]:
        return {"barred": _("Closed")} if self._closures_to_all else {}

    def place_legend(self, plans: Iterable[DrawnPlan]) -> list[Swatch]:
        return legends.place_legend(self.case, *(plan.result.replay for plan in plans))

    def kind_legend(self, plans: Iterable[Mapping[str, Sequence[Bar]]]) -> list[Swatch]:
        return legends.kind_legend(self.case, plans)

    def percent_of_year(self, days: float) -> str:
        return f"{100 * days / self.case.year_days:.2f}%"

    def fitting_label(self, labels: Iterable[str], days: int, lane_px: int) -> str:
        """Return the first label that fits its bar in a year ``lane_px`` wide, the least that the styles allow."""
        room_px = days * lane_px / self.case.year_days - 1
        return next((label for label in labels if len(label) * _LETTER_PX <= room_px), "")

    @staticmethod
    def letters_across(table: Table) -> int:
        """Count the letters across a table when its headers wrap at every word and no cell does."""
        longest_words = [max(column.header.split(), key=len, default="") for column in table.columns]
        column_texts = zip(longest_words, *table.text_rows(), strict=True)
        return sum(max(map(len, texts)) + 1 for texts in column_texts)
