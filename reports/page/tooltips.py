"""Writes the details that appear when the pointer is over a bar."""

from functools import cache

from ...language import _, days_text, local, nmsg
from ...model.case import Case
from ..fisheries import Place, place_title, road_name
from ..spells import Kind
from ..timeline import Bar, Crowd


class Tooltips:
    """Writes the details for one page. It keeps each date's text, since a large fleet repeats them many times."""

    def __init__(self, case: Case) -> None:
        self._case = case
        self._date_text = cache(lambda day: local(case.date_of(day)))
        self._days_text = cache(lambda days: str(days_text(days)))

    def dates(self, first_day: int, days: int) -> str:
        last_day = first_day + days - 1
        return f"{self._date_text(first_day)} – {self._date_text(last_day)}, {self._days_text(days)}"

    def for_bar(self, bar: Bar) -> str:
        entry = bar.entry
        lines = [f"{entry.vessel} · {bar.spell.name}", self.dates(bar.first_day, entry.days)]
        if bar.kind == Kind.STINT:
            lines += [road_name(bar.spell.where, entry.road), _catch_line(bar.catch_t, entry.days)]
        elif bar.spell.where:
            lines.append(bar.spell.where)
        return "\n".join(lines)

    def for_crowd(self, place: Place, crowd: Crowd) -> str:
        fishery, road = place
        factors = self._case.factors
        vessels = len(crowd.vessels) + crowd.others
        factor = 1.0 if road is None else factors[min(vessels, len(factors)) - 1]
        lines = [
            place_title(self._case, fishery, road),
            self.dates(crowd.first_day, crowd.days),
            str(nmsg("{n} vessel, factor {factor:g}", "{n} vessels, factor {factor:g}", vessels, factor=factor)),
        ]
        if crowd.others:
            lines.append(_("Of other companies: {count}", count=crowd.others))
        if crowd.vessels:
            lines += [", ".join(crowd.vessels), _catch_line(crowd.catch_t, crowd.days)]
        return "\n".join(lines)


def _catch_line(catch_t: float, days: int) -> str:
    return _("Catch {catch:,.1f} t, {rate:,.1f} t a day", catch=catch_t, rate=catch_t / days)
