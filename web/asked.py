"""What the page asks for, checked. The page names vessels and places by number, and days by date."""

from datetime import date
from typing import Any

from ..language import msg
from ..model import Case, UsageError


class Asked:
    def __init__(self, values: object) -> None:
        self._values: dict[str, Any] = values if isinstance(values, dict) else {}

    def text(self, name: str) -> str:
        return str(self._values.get(name, ""))

    def one_of(self, name: str, choices: Any) -> Any:
        """From a mapping by text."""
        if self.text(name) not in choices:
            raise self._not_understood(name)
        return choices[self.text(name)]

    def number(self, name: str, low: float, high: float, default: float | None = None) -> float:
        try:
            number = float(self.text(name) or str(default))
        except ValueError:
            raise self._not_understood(name) from None
        if not low <= number <= high:
            raise self._not_understood(name)
        return number

    def vessel(self, case: Case) -> str:
        return str(self.one_of("vessel", {str(i): name for i, name in enumerate(case.vessels)}))

    def place(self, case: Case, name: str = "place") -> tuple[str, str | None]:
        """A fishery and a road. A fishery's number alone stands for all its roads."""
        places: dict[str, tuple[str, str | None]] = {}
        for i, (own, fishery) in enumerate(case.fisheries.items()):
            places |= {str(i): (own, None)} | {f"{i}.{n}": (own, road) for n, road in enumerate(fishery.places)}
        fishery, road = self.one_of(name, places)
        return fishery, road

    def day(self, name: str, case: Case) -> date:
        try:
            day = date.fromisoformat(self.text(name))
        except ValueError:
            raise UsageError(msg("Enter a date.")) from None
        if day.year != case.year:
            raise UsageError(msg("{day} is not in {year}, the year of the case.", day=day, year=case.year))
        return day

    def days(self, case: Case) -> tuple[date, date]:
        start, end = self.day("start", case), self.day("end", case)
        if end < start:
            raise UsageError(msg("The end is before the start, {start}.", start=start))
        return start, end

    def _not_understood(self, name: str) -> UsageError:
        return UsageError(msg("The request is not understood ({name}). Reload the page.", name=name))
