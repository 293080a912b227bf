"""Checks the values that the page sends. The page names vessels and places by number, and days by date."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any, NamedTuple, TypeVar

from ..language import msg
from ..model import Case, UsageError

_Value = TypeVar("_Value")


class Place(NamedTuple):
    """A fishery, by its name, and one of its roads or none in particular."""

    fishery: str
    road: str | None


def _numbered_places(case: Case) -> dict[str, Place]:
    """Number the places as the page does: "2" is the third fishery with all its roads, and "2.0" its first road."""
    places = {}
    for fishery_number, (name, fishery) in enumerate(case.fisheries.items()):
        places[str(fishery_number)] = Place(name, None)
        for road_number, road in enumerate(fishery.places):
            places[f"{fishery_number}.{road_number}"] = Place(name, road)
    return places


def _not_understood(name: str) -> UsageError:
    return UsageError(msg("The request is not understood ({name}). Reload the page.", name=name))


class Form:
    """The named values of one request. Each method reads one, and raises UsageError if it will not do."""

    def __init__(self, values: object) -> None:
        self._values: dict[str, Any] = values if isinstance(values, dict) else {}

    def text(self, name: str) -> str:
        return str(self._values.get(name, ""))

    def one_of(self, name: str, allowed: Iterable[str]) -> str:
        text = self.text(name)
        if text not in allowed:
            raise _not_understood(name)
        return text

    def look_up(self, name: str, choices: Mapping[str, _Value]) -> _Value:
        """Return the choice whose key was sent."""
        return choices[self.one_of(name, choices)]

    def position(self, name: str, count: int) -> int:
        """Read a position in a list of ``count`` items."""
        return int(self.one_of(name, map(str, range(count))))

    def number(self, name: str, low: float, high: float, default: float) -> float:
        try:
            number = float(self.text(name) or default)
        except ValueError:
            raise _not_understood(name) from None
        if not low <= number <= high:
            raise _not_understood(name)
        return number

    def vessel(self, case: Case) -> str:
        names = list(case.vessels)
        return names[self.position("vessel", len(names))]

    def place(self, case: Case, name: str = "place") -> Place:
        return self.look_up(name, _numbered_places(case))

    def day(self, name: str, case: Case) -> date:
        try:
            day = date.fromisoformat(self.text(name))
        except ValueError:
            raise UsageError(msg("Enter a date.")) from None
        if day.year != case.year:
            raise UsageError(msg("{day} is not in {year}, the year of the case.", day=day, year=case.year))
        return day

    def days(self, case: Case) -> tuple[date, date]:
        """Read the first and the last day of a span."""
        start = self.day("start", case)
        end = self.day("end", case)
        if end < start:
            raise UsageError(msg("The end is before the start, {start}.", start=start))
        return start, end
