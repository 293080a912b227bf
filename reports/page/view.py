"""What the page's drawings need to know, so that the templates only arrange it."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from math import fsum

from ...language import _, days_text, local, nmsg
from ...model.case import Case
from ...model.plan import Activity
from ...model.result import Result
from .. import timeline
from ..cards import LANES, Card, vessel_cards
from ..tables.table import Row, Table
from ..tally import Tally, enterprises, tally
from ..timeline import Bar, Crowd, Swatch
from ..words import activity_name, road_name

_LETTER_PX = 7


class View:
    """Drawings are placed in per cent of their width, so that they stretch while their text keeps its size."""

    lanes = LANES

    def __init__(self, case: Case, result: Result) -> None:
        self.case, self.result = case, result
        self.months = timeline.months(case)
        self.bars = timeline.vessel_bars(case, result)
        self.crowds = timeline.road_crowds(case, result.replay)
        self.road_tallies = tally(result.replay.days, lambda day: (day.zone, day.road))
        self.activity_legend = timeline.activity_legend()
        self.crowding_legend = timeline.crowding_legend(case)
        # The filters know names by number, so no name has to survive a trip through an attribute.
        self.numbers = {
            "enterprise": {name: str(number) for number, name in enumerate(enterprises(case))},
            "zone": {name: str(number) for number, name in enumerate(case.zones)},
            "vessel": {name: str(number) for number, name in enumerate(case.vessels)},
        }
        self.fleets: dict[str, list[str]] = {}
        for vessel in self.bars:
            self.fleets.setdefault(case.vessels[vessel].enterprise, []).append(vessel)

    @cached_property
    def baseline_bars(self) -> dict[str, list[Bar]]:
        return timeline.vessel_bars(self.case, self.result.baseline) if self.result.baseline else {}

    @cached_property
    def cards(self) -> list[Card]:
        return vessel_cards(self.case, self.result, self.bars)

    def road_legend(self, *results: Result) -> list[Swatch]:
        return timeline.road_legend(self.case, *(result.replay for result in results))

    def across(self, days: float) -> str:
        return f"{100 * days / self.case.year_days:.2f}%"

    def label(self, choices: Iterable[str], days: int, lane_px: int) -> str:
        """The first label that fits its bar when the year is ``lane_px`` wide, the least that the styles allow."""
        room_px = days * lane_px / self.case.year_days - 1
        return next((text for text in choices if len(text) * _LETTER_PX <= room_px), "")

    def tally(self, bars: Sequence[Bar]) -> Tally:
        squid = [bar for bar in bars if bar.entry.activity == Activity.SQUID]
        return Tally(sum(bar.entry.days for bar in squid), fsum(bar.catch_t for bar in bars))

    def _marks(self, role: str, names: Iterable[object]) -> str:
        return " ".join(dict.fromkeys(self.numbers[role].get(str(name), "") for name in names))

    def row_marks(self, table: Table, row: Row) -> dict[str, str]:
        """The attributes by which the filters find a row."""
        return {f"data-{c.role}": self._marks(c.role, [v]) for c, v in zip(table.columns, row, strict=True) if c.role}

    def vessel_marks(self, vessel: str, plans: Iterable[Mapping[str, Sequence[Bar]]]) -> dict[str, str]:
        """A vessel belongs to every zone where it fishes squid in any of the plans."""
        bars = [bar for plan in plans for bar in plan[vessel]]
        return {
            "data-enterprise": self._marks("enterprise", [self.case.vessels[vessel].enterprise]),
            "data-zone": self._marks("zone", (bar.entry.zone for bar in bars if bar.entry.activity == Activity.SQUID)),
        }

    def crowd_owners(self, crowd: Crowd) -> str:
        return self._marks("enterprise", (self.case.vessels[vessel].enterprise for vessel in crowd.vessels))

    def bar_details(self, bar: Bar) -> str:
        entry = bar.entry
        lines = [f"{entry.vessel} · {activity_name(entry.activity)}", self._dates(bar.first, entry.days)]
        if entry.activity == Activity.SQUID:
            catch = _("Catch {catch:,.1f} t, {rate:,.1f} t a day", catch=bar.catch_t, rate=bar.catch_t / entry.days)
            lines += [road_name(entry.zone or "", entry.road or ""), catch]
        elif entry.zone:
            lines.append(entry.zone)
        return "\n".join(lines)

    def crowd_details(self, road: tuple[str, str], crowd: Crowd) -> str:
        count = len(crowd.vessels)
        factor = self.case.factors[min(count, len(self.case.factors)) - 1]
        who = nmsg("{n} vessel, factor {factor:g}", "{n} vessels, factor {factor:g}", count, factor=factor)
        catch = _("Catch {catch:,.1f} t, {rate:,.1f} t a day", catch=crowd.catch_t, rate=crowd.catch_t / crowd.days)
        return "\n".join(
            [road_name(*road), self._dates(crowd.first, crowd.days), str(who), ", ".join(crowd.vessels), catch]
        )

    def _dates(self, first: int, days: int) -> str:
        return f"{local(self.case.date_of(first))} – {local(self.case.date_of(first + days - 1))}, {days_text(days)}"
