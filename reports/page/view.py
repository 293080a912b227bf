"""What the page's drawings need to know, so that the templates only arrange it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

from ...language import _, current_language, days_text, local, nmsg
from ...model.case import Case
from ...model.events import AbsenceKind, Span
from ...model.plan import Block, stints
from ...model.result import Result
from ...model.rules.year import Violation
from .. import timeline
from ..cards import Card, vessel_cards
from ..fisheries import Place, all_fisheries, fishery_title, place_title, road_name, species_name
from ..spells import Kind
from ..tables.table import Row, Table
from ..tally import enterprises, tally
from ..timeline import Bar, Crowd, Swatch

_LETTER_PX = 7

_Bars = Mapping[str, Sequence[Bar]]


@lru_cache(maxsize=512)
def _kept(*_key: object) -> list[str]:
    return []


class Filter(NamedTuple):
    """A list at the top of the page. Each option has the numbers of the enterprises or fisheries that it keeps."""

    role: str
    name: str
    everything: str
    options: Mapping[str, Sequence[str]]


class Strip(NamedTuple):
    """Days that are pinned or barred, drawn along the edge of a lane."""

    kind: str
    first: int
    days: int
    details: str


class View:
    """Drawings are placed in per cent of their width, so that they stretch while their text keeps its size."""

    tally = staticmethod(timeline.bar_tally)

    def __init__(self, case: Case, result: Result) -> None:
        self.case, self.result = case, result
        self._day, self._days = cache(lambda n: local(case.date_of(n))), cache(lambda n: str(days_text(n)))
        self.months = timeline.months(case)
        self.bars = timeline.vessel_bars(case, result)
        self.crowds = timeline.place_crowds(case, result.replay)
        self.place_tallies = tally(result.replay.days, lambda day: (day.fishery, day.road))
        self.crowding_legend = timeline.crowding_legend(case)
        self.fisheries = {fishery_title(case, fishery.name): fishery for fishery in all_fisheries(case)}
        # The filters know names by number, so no name has to survive a trip through an attribute.
        self.numbers = {
            "enterprise": {name: str(number) for number, name in enumerate(enterprises(case))},
            "fishery": {name: str(number) for number, name in enumerate(case.fisheries)},
            "vessel": {name: str(number) for number, name in enumerate(case.vessels)},
        }
        self._fisheries_by: dict[str, dict[str, list[str]]] = {"zone": {}, "species": {}}
        for name, fishery in case.fisheries.items():
            for role, text in (("zone", fishery.zone), ("species", species_name(fishery.species))):
                self._fisheries_by[role].setdefault(text, []).append(self.numbers["fishery"][name])
        self.fleets: dict[str, list[str]] = {}
        for vessel in self.bars:
            self.fleets.setdefault(case.vessels[vessel].enterprise, []).append(vessel)

    @cached_property
    def baseline_bars(self) -> dict[str, list[Bar]]:
        baseline = self.result.baseline
        return timeline.vessel_bars(baseline.case or self.case, baseline) if baseline else {}

    @cached_property
    def cards(self) -> list[Card]:
        return vessel_cards(self.case, self.result, self.bars)

    @cached_property
    def orders(self) -> list[Card]:
        return vessel_cards(self.case, self.result, self.bars, by_step=True)

    @cached_property
    def broken(self) -> dict[str, list[Violation]]:
        """By vessel. Only a plan that is being edited has any."""
        found: dict[str, list[Violation]] = {}
        for violation in self.result.replay.violations:
            for vessel in dict.fromkeys(entry.vessel for entry in violation.entries):
                found.setdefault(vessel, []).append(violation)
        return found

    def stays(self, bars: Sequence[Bar], editable: bool) -> list[tuple[Bar, tuple[tuple[str, str | None], ...]]]:
        """One vessel's bars of stints, with the attributes that the filters and the workbench go by."""
        found, stays = [], {bar.entry: bar for bar in bars if bar.kind == Kind.STINT}
        for stint in stints(stays):
            for entry in stint.entries:
                bar, fishery = stays[entry], self.numbers["fishery"][entry.fishery]
                marks = {"data-in-fishery": fishery, "data-catch": f"{bar.catch_t:.4f}"}
                found.append((bar, tuple((marks | self._stay_marks(bar, stint) if editable else marks).items())))
        return found

    def _stay_marks(self, bar: Bar, stint: Block) -> dict[str, str | None]:
        """Its days, its stint's, and its place."""
        entry, case = bar.entry, self.case
        blamed = (
            other for own in self.broken.get(entry.vessel, ()) for other in own.entries if other.vessel == entry.vessel
        )
        is_broken = any(other.start <= entry.end and entry.start <= other.end for other in blamed)
        is_pinned = bool(case.pins_within(entry.vessel, stint.start, stint.end))
        return {
            "data-stay": f"{bar.first} {entry.days} {case.day_of(stint.start)} {case.day_of(stint.end)}",
            "data-place": self.place_number(entry.fishery, entry.road),
            "class": " ".join(["broken"] * is_broken + ["pinned"] * is_pinned) or None,
        }

    def drawn_once(self, *given: object, caller: Callable[[], str]) -> str:
        """A drawing that depends on nothing but ``given``, the year and the language. An edit changes few lanes."""
        key = (tuple(own) if isinstance(own, list) else own for own in given)
        if not (kept := _kept(current_language(), self.case.year, *key)):
            kept.append(caller())
        return kept[0]

    def place_number(self, fishery: str, road: str | None) -> str:
        return f"{self.numbers['fishery'][fishery]}.{self.case.fisheries[fishery].places.index(road)}"

    def _strips(self, kind: str, name: str, spans: Iterable[Span]) -> list[Strip]:
        days = (
            (max(0, self.case.day_of(own.start)), min(self.case.year_days, self.case.day_of(own.end) + 1))
            for own in spans
        )
        return [Strip(kind, a, b - a, f"{name}\n{self._dates(a, b - a)}") for a, b in days if a < b]

    def vessel_strips(self, vessel: str) -> list[Strip]:
        pins = (pin for pin in self.case.pins if pin.vessel == vessel)
        absences = self.case.absences_of(vessel, AbsenceKind.ASHORE, AbsenceKind.STOPPED)
        return self._strips("pin", _("Pinned"), pins) + self._strips("barred", _("Vessel unavailable"), absences)

    def road_strips(self, fishery: str, road: str | None) -> list[Strip]:
        return self._strips("barred", _("Closed"), (own for own in self.case.closures if own.covers(fishery, road)))

    @property
    def filters(self) -> list[Filter]:
        owners = {name: [number] for name, number in self.numbers["enterprise"].items()}
        species = Filter("species", _("Species"), _("All species"), self._fisheries_by["species"])
        return [
            Filter("enterprise", _("Enterprise"), _("All enterprises"), owners),
            Filter("zone", _("Zone"), _("All zones"), self._fisheries_by["zone"]),
            *([species] if self.case.other_fisheries else []),
        ]

    def place_legend(self, *results: Result) -> list[Swatch]:
        return timeline.place_legend(self.case, *(result.replay for result in results))

    def kind_legend(self, plans: Iterable[_Bars]) -> list[Swatch]:
        return timeline.kind_legend(self.case, plans)

    def across(self, days: float) -> str:
        return f"{100 * days / self.case.year_days:.2f}%"

    def label(self, choices: Iterable[str], days: int, lane_px: int) -> str:
        """The first label that fits its bar when the year is ``lane_px`` wide, the least that the styles allow."""
        room_px = days * lane_px / self.case.year_days - 1
        return next((text for text in choices if len(text) * _LETTER_PX <= room_px), "")

    def _marks(self, role: str, names: Iterable[object]) -> str:
        return " ".join(dict.fromkeys(self.numbers[role].get(str(name), "") for name in names))

    def row_marks(self, table: Table, row: Row) -> dict[str, str]:
        """The attributes by which the filters find a row."""
        cells = {column.role: str(value) for column, value in zip(table.columns, row, strict=True) if column.role}
        marks = {"data-enterprise": self._marks("enterprise", [cells["enterprise"]])} if "enterprise" in cells else {}
        if kept := [set(by.get(cells[role], ())) for role, by in self._fisheries_by.items() if role in cells]:
            marks["data-fishery"] = " ".join(sorted(set.intersection(*kept)))
        return marks

    def vessel_marks(self, vessel: str, plans: Iterable[_Bars]) -> dict[str, str]:
        """A vessel belongs to every fishery where it has a stint in any of the plans."""
        bars = [bar for plan in plans for bar in plan[vessel]]
        return {
            "data-enterprise": self._marks("enterprise", [self.case.vessels[vessel].enterprise]),
            "data-fishery": self._marks("fishery", (bar.entry.fishery for bar in bars if bar.kind == Kind.STINT)),
        }

    def crowd_owners(self, crowd: Crowd) -> str:
        return self._marks("enterprise", (self.case.vessels[vessel].enterprise for vessel in crowd.vessels))

    def bar_details(self, bar: Bar) -> str:
        entry = bar.entry
        lines = [f"{entry.vessel} · {bar.spell.name}", self._dates(bar.first, entry.days)]
        if bar.kind == Kind.STINT:
            lines += [road_name(bar.spell.where, entry.road), self._catch(bar.catch_t, entry.days)]
        elif bar.spell.where:
            lines.append(bar.spell.where)
        return "\n".join(lines)

    def crowd_details(self, place: Place, crowd: Crowd) -> str:
        count, factors = len(crowd.vessels) + crowd.others, self.case.factors
        factor = 1.0 if place[1] is None else factors[min(count, len(factors)) - 1]
        who = nmsg("{n} vessel, factor {factor:g}", "{n} vessels, factor {factor:g}", count, factor=factor)
        lines = [place_title(self.case, *place), self._dates(crowd.first, crowd.days), str(who)]
        if crowd.others:
            lines.append(_("Of other companies: {count}", count=crowd.others))
        if crowd.vessels:
            lines += [", ".join(crowd.vessels), self._catch(crowd.catch_t, crowd.days)]
        return "\n".join(lines)

    def _catch(self, catch_t: float, days: int) -> str:
        return _("Catch {catch:,.1f} t, {rate:,.1f} t a day", catch=catch_t, rate=catch_t / days)

    def _dates(self, first: int, days: int) -> str:
        return f"{self._day(first)} – {self._day(first + days - 1)}, {self._days(days)}"

    @staticmethod
    def letters_across(table: Table) -> int:
        """How wide it is with no cell wrapped."""
        heads = [max(column.header.split(), key=len, default="") for column in table.columns]
        return sum(max(map(len, cells)) + 1 for cells in zip(heads, *table.text_rows(), strict=True))
