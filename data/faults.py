"""What is wrong with an input, where, and what to do about it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from ..language import Language, Message, _, msg, nmsg
from ..model.errors import UsageError

_LONGEST_VALUE = 60
_MOST_PLACES = 8


def column_letters(column: int) -> str:
    letters = ""
    while column:
        column, last = divmod(column - 1, 26)
        letters = chr(ord("A") + last) + letters
    return letters


def spans_of(lines: Iterable[int | str]) -> str:
    """As “2–5, 9”."""
    names = list(dict.fromkeys(map(str, lines)))
    if not all(map(str.isdecimal, names)):
        return ", ".join(names[:30]) + "…" * (len(names) > 30)
    numbers = map(int, names)
    runs = [[n for _i, n in run] for _gap, run in groupby(enumerate(sorted(set(numbers))), lambda own: own[1] - own[0])]
    texts = [str(run[0]) if len(run) == 1 else f"{run[0]}–{run[-1]}" for run in runs]
    return ", ".join(texts[:30]) + "…" * (len(texts) > 30)


class Place(NamedTuple):
    """A cell, counted from 1, or with row 0 a whole sheet."""

    sheet: str
    row: int = 0
    column: int = 0
    labels: tuple[str, str] | None = None
    """In a DataFrame, the row's index and the column's name. A header has no index."""

    @property
    def line(self) -> int | str:
        """The row, as its reader knows it."""
        return self.labels[0] if self.labels else self.row

    @property
    def cell(self) -> str:
        if self.labels:
            row, column = self.labels
            return ", ".join([_("row {row}", row=row)] * bool(row) + [_("column “{name}”", name=column)] * bool(column))
        return f"{column_letters(self.column)}{self.row}" if self.row else ""


@dataclass(frozen=True)
class Fault:
    """One cause. It stops the reading when in an InputError, and is a warning when in ``Loaded.warnings``."""

    problem: Message
    remedy: Message
    place: Place | None = None
    value: str = ""
    also: tuple[Place, ...] = ()
    """Other cells with the same cause."""

    @property
    def sheet(self) -> str:
        return self.place.sheet if self.place else ""

    @property
    def cell(self) -> str:
        return self.place.cell if self.place else ""

    def __str__(self) -> str:
        is_cell = self.cell and not (self.place and self.place.labels)
        where = [_("{sheet}, cell {cell}", sheet=self.sheet, cell=self.cell)] if is_cell else [self.sheet, self.cell]
        if self.value:
            where.append(_("“{value}”", value=_shortened(self.value)))
        text = _printable(f"{self.problem} {self.remedy}")
        if self.also:
            cells = [p.cell if p.sheet == self.sheet else f"{p.sheet}!{p.cell}" for p in self.also[:_MOST_PLACES]]
            more = "…" if len(self.also) > _MOST_PLACES else ""
            text += " " + _("Also: {cells}.", cells=", ".join(cells) + more)
        return ": ".join(filter(None, [", ".join(filter(None, where)), text]))


def _shortened(text: str) -> str:
    return _printable(text if len(text) <= _LONGEST_VALUE else text[:_LONGEST_VALUE] + "…")


def _printable(text: str) -> str:
    """One line, so that a cell cannot garble the terminal."""
    return "".join(letter if letter.isprintable() or letter == "\xa0" else " " for letter in text)


class Refusal(Exception):
    """A file, sheet or value that cannot be read. Whoever catches it knows the place."""

    def __init__(self, problem: Message, remedy: Message, place: Place | None = None, value: str = "") -> None:
        super().__init__(problem, remedy, place)
        self.problem, self.remedy, self.place, self.value = problem, remedy, place, value

    def at(self, place: Place | None = None, value: str = "") -> Fault:
        return Fault(self.problem, self.remedy, self.place or place, self.value or value)


def damaged() -> Refusal:
    return Refusal(
        msg("The file is damaged or is not a workbook."),
        msg("Open it in Excel and save it as .xlsx, or take an earlier copy."),
    )


def password_protected() -> Refusal:
    return Refusal(msg("The file is protected by a password."), msg("Save a copy without the password."))


class InputError(UsageError):
    """An input that cannot be used, with every fault found in it."""

    def __init__(self, faults: Iterable[Fault], language: Language = "en", source: str = "") -> None:
        self.faults = tuple(faults)
        self.language = language
        self.source = source
        count = len(self.faults)
        super().__init__(nmsg("{source} has {n} fault:", "{source} has {n} faults:", count, source=source))

    def __str__(self) -> str:
        return "\n".join([str(self.message), *(f"  {fault}" for fault in self.faults)])

    def __reduce__(self) -> tuple[object, ...]:
        return InputError, (self.faults, self.language, self.source)


@dataclass
class Findings:
    """What reading one input has turned up so far."""

    faults: list[Fault] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)
    votes: list[Language] = field(default_factory=list)
    """The language of each sheet name and header."""
    sheets: list[str] = field(default_factory=list)
    """In the order of the workbook."""
    may_be_format_1: bool = True
    """Nothing shows that its author knew of format 2, whose names may then have been taken by chance."""
    year: int | None = None
    """Of the case."""
    names: dict[tuple[str, str], set[str]] = field(default_factory=dict)
    """By sheet and column, folded: those read so far."""
    currency: tuple[str, Place] | None = None
    """The first that was stated."""

    def warn(self, problem: Message, remedy: Message, places: Sequence[Place], value: str = "") -> None:
        """Once for all the places, if there are any."""
        if places:
            self.warnings.append(Fault(problem, remedy, places[0], value, tuple(places[1:])))

    @property
    def language(self) -> Language:
        return "ru" if self.votes.count("ru") > self.votes.count("en") else "en"

    def error(self, source: str) -> InputError:
        """The faults in reading order. Those that differ only in their cell become one."""
        alike: dict[object, list[Fault]] = {}
        for fault in self.faults:
            whole_sheet = None if fault.cell else fault.sheet
            alike.setdefault((str(fault.problem), str(fault.remedy), fault.value, whole_sheet), []).append(fault)
        merged = []
        for first, *rest in alike.values():
            places = dict.fromkeys(place for fault in (first, *rest) for place in (fault.place, *fault.also))
            also = tuple(place for place in places if place and place != first.place)
            merged.append(Fault(first.problem, first.remedy, first.place, first.value, also))
        sheets = {name: position for position, name in enumerate(self.sheets)}
        merged.sort(key=lambda fault: (sheets.get(fault.sheet, -1), (fault.place or Place(""))[:3]))
        return InputError(merged, self.language, source)
