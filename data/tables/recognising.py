"""Which column a header names, and which names a sheet read earlier has listed."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from ...language import Language
from ..faults import Findings, Refusal
from ..formats.grid import Cell, Value, shown
from .declaration import Column, Table
from .labels import MONTHS
from .names import fold, fold_label, tidy, unmarked, without_year
from .species import Species, common
from .units import is_unit
from .values import Hints, Month, Name, Number


class Match(NamedTuple):
    column: Column
    rank: int
    """0 unless a looser word names it."""
    language: Language


def month_in(value: Value | None) -> object:
    with suppress(Refusal):
        return value and Month().parse(value, Hints())
    return None


def match(column: Column, value: Value) -> Match | None:
    """The column's name alone, or with a year or a unit after it."""
    text = unmarked(tidy(shown(value)[:200]))
    language: Language = "en" if text.isascii() else "ru"
    if column.label in MONTHS and not re.search(r"[^\W\d]", text):
        return Match(column, 0, language) if month_in(value) == column.label else None
    text, unit = without_year(text), column.kind.unit if isinstance(column.kind, Number) else None
    for cut in [len(text), *(found.start() for found in re.finditer(r"[\W_]+", text))]:
        name, rest = text[:cut], text[cut:]
        if (rank := column.label.rank(name)) is None:
            continue
        # Anything else after a number's name may change its meaning: “Квота, доля”.
        remark = not isinstance(column.kind, Number) and rest.lstrip().startswith(("(", "["))
        if remark or not fold_label(rest) or column.label.language_of(rest) or (unit and unit.factor(rest) is not None):
            return Match(column, rank, "en" if name.isascii() else "ru")
    return Match(column, 0, language) if column.label in MONTHS and month_in(text) == column.label else None


@lru_cache(maxsize=4096, typed=True)
def column_named(table: Table, value: Value) -> Match | None:
    return min(filter(None, (match(column, value) for column in table.columns)), key=lambda m: m.rank, default=None)


def column_under(table: Table, head: Sequence[Cell]) -> Match | None:
    """For the cells above one column, from the top: “Ремонт” over “сут.”, “Квота” over “2025”, “Срок” over “Начало”."""
    texts = [text for cell in head if fold_label(text := without_year(cell.text))]
    for first in range(len(texts) - 1):
        if found := column_named(table, " ".join(texts[first:])):
            return found
    for cell in reversed(head):
        if cell.value is not None and (found := column_named(table, cell.value)):
            return found
        text = without_year(cell.text)
        if fold_label(text) not in ("", *map(fold_label, ("всего", "итого", "total"))) and not is_unit(text):
            break
    return None


def is_known(column: Column, value: Value | None, findings: Findings) -> bool:
    """Whether the value is one that the column is known to take."""
    kind, text = column.kind, unmarked(shown(value))
    if isinstance(kind, Month):
        return bool(month_in(value))
    if isinstance(kind, Species):
        return bool(common(text)) or fold(text) in findings.names.get(("CatchRates", "species"), ())
    if not isinstance(kind, Name):
        return False
    sources = kind.source, kind.shared_with, kind.also_source and (kind.also_source[0], "zone")
    return any(fold(text) in findings.names.get(source, ()) for source in sources if source)
