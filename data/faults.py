"""Describes what is wrong with an input, where it is, and what to do about it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..language import Language, Message, _, msg, nmsg
from ..model.errors import UsageError

_LONGEST_VALUE = 60
_MOST_PLACES = 8
_MOST_SPANS = 30


def column_letters(column: int) -> str:
    """Return the letters by which Excel knows a column: A for 1, AA for 27."""
    letters = ""
    while column:
        column, last = divmod(column - 1, 26)
        letters = chr(ord("A") + last) + letters
    return letters


def spans_of(lines: Iterable[int | str]) -> str:
    """List rows briefly, as “2–5, 9”. Rows that are known by labels and not by numbers are listed one by one."""
    names = list(dict.fromkeys(map(str, lines)))
    if not all(name.isdecimal() for name in names):
        return _list_at_most(names, _MOST_SPANS)
    runs: list[list[int]] = []
    for number in sorted({int(name) for name in names}):
        if runs and number == runs[-1][-1] + 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    spans = [str(run[0]) if len(run) == 1 else f"{run[0]}–{run[-1]}" for run in runs]
    return _list_at_most(spans, _MOST_SPANS)


def _list_at_most(texts: Sequence[str], most: int) -> str:
    listed = ", ".join(texts[:most])
    return listed + "…" if len(texts) > most else listed


class Place(NamedTuple):
    """A place is a cell, with its row and column counted from 1. Row 0 stands for the whole sheet."""

    sheet: str
    row: int = 0
    column: int = 0
    labels: tuple[str, str] | None = None
    """In a DataFrame, these are the row's index and the column's name. A header has no index."""

    @property
    def line(self) -> int | str:
        """Return the row as the user knows it: its number on a sheet, or its index in a DataFrame."""
        if self.labels:
            index, _column_name = self.labels
            return index
        return self.row

    @property
    def cell(self) -> str:
        """Return the address to show, such as “B7”. It is empty for a whole sheet."""
        if not self.labels:
            return f"{column_letters(self.column)}{self.row}" if self.row else ""
        index, column_name = self.labels
        parts = []
        if index:
            parts.append(_("row {row}", row=index))
        if column_name:
            parts.append(_("column “{name}”", name=column_name))
        return ", ".join(parts)


@dataclass(frozen=True)
class Fault:
    """A fault has one cause. In an InputError it stops the reading; in ``Loaded.warnings`` it is a warning."""

    problem: Message
    remedy: Message
    place: Place | None = None
    value: str = ""
    also: tuple[Place, ...] = ()
    """These other cells have the same cause."""

    @property
    def sheet(self) -> str:
        return self.place.sheet if self.place else ""

    @property
    def cell(self) -> str:
        return self.place.cell if self.place else ""

    def __str__(self) -> str:
        text = _printable(f"{self.problem} {self.remedy}")
        if self.also:
            cells = [self._address_of(place) for place in self.also]
            text += " " + _("Also: {cells}.", cells=_list_at_most(cells, _MOST_PLACES))
        where = self._where()
        return f"{where}: {text}" if where else text

    def _where(self) -> str:
        """Name the sheet, the cell and its value, as far as they are known."""
        is_in_frame = self.place is not None and self.place.labels is not None
        if self.cell and not is_in_frame:
            parts = [_("{sheet}, cell {cell}", sheet=self.sheet, cell=self.cell)]
        else:
            parts = [self.sheet, self.cell]
        if self.value:
            parts.append(_("“{value}”", value=_shortened(self.value)))
        return ", ".join(part for part in parts if part)

    def _address_of(self, place: Place) -> str:
        return place.cell if place.sheet == self.sheet else f"{place.sheet}!{place.cell}"


def _shortened(text: str) -> str:
    return _printable(text if len(text) <= _LONGEST_VALUE else text[:_LONGEST_VALUE] + "…")


def _printable(text: str) -> str:
    """Make one line of the text, so that a cell cannot garble the terminal."""
    return "".join(letter if letter.isprintable() or letter == "\xa0" else " " for letter in text)


class Refusal(Exception):
    """A file, sheet or value cannot be read. Whoever catches this knows the place, and makes a fault with ``at``."""

    def __init__(self, problem: Message, remedy: Message, place: Place | None = None, value: str = "") -> None:
        super().__init__(problem, remedy, place)
        self.problem = problem
        self.remedy = remedy
        self.place = place
        self.value = value

    def at(self, place: Place | None = None, value: str = "") -> Fault:
        """Make a fault at this place and value, unless the refusal already names them."""
        return Fault(self.problem, self.remedy, self.place or place, self.value or value)


def damaged() -> Refusal:
    return Refusal(
        msg("The file is damaged or is not a workbook."),
        msg("Open it in Excel and save it as .xlsx, or take an earlier copy."),
    )


def password_protected() -> Refusal:
    return Refusal(msg("The file is protected by a password."), msg("Save a copy without the password."))


class InputError(UsageError):
    """An input cannot be used. The error holds every fault found in it."""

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
    """Collects what reading one input has turned up so far."""

    faults: list[Fault] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)
    votes: list[Language] = field(default_factory=list)
    """Each sheet name and header votes for the language that it is in."""
    sheets: list[str] = field(default_factory=list)
    """The sheets are named in the order of the workbook."""
    known_format: int = 1
    """The input's author knew of this format. The names of a later one may have been taken by chance."""
    year: int | None = None
    """The case plans this year."""
    names: dict[tuple[str, str], set[str]] = field(default_factory=dict)
    """These names have been read so far. They are folded, and keyed by sheet and column."""
    currency: tuple[str, Place] | None = None
    """This currency was the first to be stated, in this cell."""

    def warn(self, problem: Message, remedy: Message, places: Sequence[Place], value: str = "") -> None:
        """Add one warning for all the places, or none if there are no places."""
        if places:
            self.warnings.append(Fault(problem, remedy, places[0], value, tuple(places[1:])))

    @property
    def language(self) -> Language:
        return "ru" if self.votes.count("ru") > self.votes.count("en") else "en"

    def error(self, source: str) -> InputError:
        """Make the error to raise, with the faults in reading order."""
        sheet_positions = {name: position for position, name in enumerate(self.sheets)}

        def reading_order(fault: Fault) -> tuple[int, str, int, int]:
            place = fault.place or Place("")
            return sheet_positions.get(place.sheet, -1), place.sheet, place.row, place.column

        return InputError(sorted(_merge_alike(self.faults), key=reading_order), self.language, source)


def _merge_alike(faults: Iterable[Fault]) -> list[Fault]:
    """Make one fault of those that differ only in their cell."""
    groups: dict[object, list[Fault]] = {}
    for fault in faults:
        whole_sheet = None if fault.cell else fault.sheet
        cause = str(fault.problem), str(fault.remedy), fault.value, whole_sheet
        groups.setdefault(cause, []).append(fault)
    merged = []
    for group in groups.values():
        first = group[0]
        places = dict.fromkeys(place for fault in group for place in (fault.place, *fault.also))
        also = tuple(place for place in places if place and place != first.place)
        merged.append(Fault(first.problem, first.remedy, first.place, first.value, also))
    return merged
