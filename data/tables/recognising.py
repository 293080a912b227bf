"""Tells which column a header names, and which names a sheet read earlier has listed."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ...language import Language
from ..faults import Findings, Refusal
from ..formats.grid import Cell, Value, shown
from .declaration import Column, Table
from .labels import MONTHS, Label, language_by_alphabet
from .names import fold, fold_label, tidy, unmarked, without_year
from .species import Species, common
from .units import is_unit
from .values import Hints, Month, Name, Number

_WORDS_FOR_TOTAL = {fold_label(word) for word in ("всего", "итого", "total")}


class Match(NamedTuple):
    """A head names this column, in this language."""

    column: Column
    rank: int
    """This is 0 unless a looser word names the column."""
    language: Language


def month_in(value: Value | None) -> Label | None:
    """Return the month that the value gives, if it gives one."""
    if not value:
        return None
    try:
        month = Month().parse(value, Hints())
    except Refusal:
        return None
    assert isinstance(month, Label)
    return month


def match_column(column: Column, value: Value) -> Match | None:
    """Match a value that is the column's name alone, or with a year or a unit after it."""
    text = unmarked(tidy(shown(value)[:200]))
    language = language_by_alphabet(text)
    is_month = column.label in MONTHS
    has_letters = re.search(r"[^\W\d]", text)
    if is_month and not has_letters:
        return Match(column, 0, language) if month_in(value) == column.label else None
    text = without_year(text)
    word_ends = [gap.start() for gap in re.finditer(r"[\W_]+", text)]
    for end in [len(text), *word_ends]:
        name = text[:end]
        rank = column.label.rank(name)
        if rank is not None and _may_follow_name(column, text[end:]):
            return Match(column, rank, language_by_alphabet(name))
    return Match(column, 0, language) if is_month and month_in(text) == column.label else None


def _may_follow_name(column: Column, rest: str) -> bool:
    """Tell whether a head still names the column when this text follows the name."""
    if not fold_label(rest) or column.label.language_of(rest):
        return True
    if isinstance(column.kind, Number):
        # Anything but its unit after a number's name may change its meaning: “Квота, доля”.
        return column.kind.unit is not None and column.kind.unit.factor(rest) is not None
    return rest.lstrip().startswith(("(", "["))


@lru_cache(maxsize=4096, typed=True)
def column_named(table: Table, value: Value) -> Match | None:
    """Return the table's column that the value names most closely."""
    matches = filter(None, (match_column(column, value) for column in table.columns))
    return min(matches, key=lambda candidate: candidate.rank, default=None)


def column_under(table: Table, head: Sequence[Cell]) -> Match | None:
    """Return the column that the cells above it name together. They are given from the top.

    Such are “Ремонт” over “сут.”, “Квота” over “2025”, and “Срок” over “Начало”.
    """
    texts = [without_year(cell.text) for cell in head]
    texts = [text for text in texts if fold_label(text)]
    for first in range(len(texts) - 1):
        if named := column_named(table, " ".join(texts[first:])):
            return named
    # Only a year, a unit or “total” may stand between a column's name and its values.
    for cell in reversed(head):
        if cell.value is not None and (named := column_named(table, cell.value)):
            return named
        text = without_year(cell.text)
        if fold_label(text) and fold_label(text) not in _WORDS_FOR_TOTAL and not is_unit(text):
            break
    return None


def is_known(column: Column, value: Value | None, findings: Findings) -> bool:
    """Tell whether the value is one that the column is known to take."""
    kind = column.kind
    if isinstance(kind, Month):
        return month_in(value) is not None
    if not isinstance(kind, Name):
        return False
    text = unmarked(shown(value))
    if isinstance(kind, Species):
        return bool(common(text)) or fold(text) in findings.names.get(("CatchRates", "species"), ())
    sources = [kind.source, kind.shared_with]
    if kind.also_source:
        second_sheet, _filled_column = kind.also_source
        sources.append((second_sheet, "zone"))
    return any(fold(text) in findings.names.get(source, ()) for source in sources if source)
