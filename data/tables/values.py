"""Defines the kinds of value that a column can hold, and reads every way a planner may type one."""

import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, time, timedelta
from decimal import Decimal
from typing import NamedTuple

from ...language import Message, msg
from ..faults import Refusal
from ..formats import limits
from ..formats.grid import ErrorCell, UnsavedFormula, Value, shown
from .labels import MONTH_OF, MONTHS, NEAR, Label, joined
from .names import fold, fold_label, tidy, unmarked
from .units import Unit

FIRST_YEAR = 1990
LAST_YEAR = 2100


def is_dash(value: Value | None) -> bool:
    return isinstance(value, str) and bool(re.fullmatch(r"\s*[-‐‑‒–—―−]{1,3}\s*", value))


@dataclass(frozen=True)
class Hints:
    """Holds what the rest of the sheet says about a value."""

    factor: Decimal = Decimal(1)
    """This converts from the unit that the sheet states to the column's."""
    decimal_comma: bool = False
    """A comma is certainly the decimal mark, since the format of the file says so."""
    commas_nearby: bool = False
    """Other numbers of the column are typed with a decimal comma."""


class Kind:
    """A kind reads the cells of a column, and can say what they should hold."""

    def parse(self, value: Value, hints: Hints) -> object:
        """Return a cell's value as the case holds it, or raise Refusal."""
        if isinstance(value, ErrorCell):
            raise Refusal(msg("The cell holds an error."), msg("Correct the formula, or type the value."))
        if isinstance(value, UnsavedFormula):
            remedy = msg("Open the file in Excel and save it again, or type the value.")
            raise Refusal(msg("The formula has no saved value."), remedy)
        return self.convert(self.unmarked(value) if isinstance(value, str) else value, hints)

    def unmarked(self, text: str) -> str:
        """Drop the mark of a footnote."""
        return re.sub(r"(?<=\S)\s*(\*+\)?|\[\d\d?\])\s*$", "", unmarked(text))

    def convert(self, value: Value, hints: Hints) -> object:
        """Do the kind's part of ``parse``. The value is no error, and has no mark of a footnote."""
        raise NotImplementedError

    def resembles(self, value: Value) -> bool:
        """Tell whether the value is an attempt at this kind, be it a faulty one."""
        return True

    def expected(self) -> Message:
        """Say what to enter, as in “Enter a number from 0 to 366.”"""
        raise NotImplementedError

    def remedy(self) -> Message:
        return msg("Enter {expected}.", expected=self.expected())


class Text(Kind):
    """The cell holds any text, which may have several lines."""

    def unmarked(self, text: str) -> str:
        return text

    def convert(self, value: Value, hints: Hints) -> str:
        lines = (tidy(line) for line in shown(value).splitlines())
        return "\n".join(lines).strip()

    def expected(self) -> Message:
        return msg("any text")


class AsTyped(Text):
    """The cell is left for later: a setting's value is read by the kind of its row."""


@dataclass(frozen=True)
class Name(Kind):
    """The cell holds the name of a zone, road, vessel and so on."""

    source: tuple[str, str] | None = None
    """This sheet and column must list the name."""
    also_source: tuple[str, str] | None = None
    """This sheet lists more names, in those of its rows that fill this column."""
    within: tuple[str, ...] = ()
    """The name belongs to these columns, on both sheets: a road is listed for its zone and species."""
    shared_with: tuple[str, str] | None = None
    """This sheet and column use the same names. Either may have names that the other lacks."""

    def unmarked(self, text: str) -> str:
        return unmarked(text)

    def convert(self, value: Value, hints: Hints) -> str:
        if isinstance(value, date | time | timedelta):
            remedy = msg("Give the cell the Text format and type the name again.")
            raise Refusal(msg("This is a date; Excel may have made it out of a name."), remedy)
        name = tidy(shown(value))
        if len(name) > limits.NAME_LETTERS:
            raise Refusal(msg("The name is longer than {most} letters.", most=limits.NAME_LETTERS), msg("Shorten it."))
        if not fold(name) or is_dash(name):
            raise Refusal(msg("This is not a name."), self.remedy())
        return re.sub(r"^(\d+)[.,]0+$", r"\1", name)

    def expected(self) -> Message:
        return msg("a name")


@dataclass(frozen=True)
class Choice(Kind):
    """The cell holds the label of one of the options."""

    options: Mapping[object, Label]

    def convert(self, value: Value, hints: Hints) -> object:
        for option, label in self.options.items():
            if label.language_of(shown(value)):
                return option
        raise Refusal(msg("This is not one of the choices."), self.remedy())

    def resembles(self, value: Value) -> bool:
        text = shown(value)
        return any(label.language_of(text) or _is_near(text, label) for label in self.options.values())

    def expected(self) -> Message:
        return msg("one of: {choices}", choices=joined(list(self.options.values())))


def _is_near(text: str, label: Label) -> bool:
    """Tell whether the text is a slip for the label, and not a phrase that has the word in it."""
    return label.likeness(text) > NEAR


_NUMBER = re.compile(r"([-+]?)\s*([\d.,][\d\s.,']*?)(e[-+]?\d{1,3})?\s*([^\d\s.,].*)?")
_PLAIN_NUMBER = re.compile(r"[0-9]{1,9}(\.[0-9][0-9]?)?")
_GROUPED = r"[1-9]\d{{0,2}}(?:{0}\d{{3}})+"
_DAY_AND_MONTH = re.compile(r"\d{1,2}[-. ]([^\W\d]+)\.?|([^\W\d]+)[-. ]\d\d")
_FULL_DATE = re.compile(r"\d{1,2}([./-])\d{1,2}\1(\d\d|\d{4})|\d{4}-\d\d-\d\d.*")


@dataclass(frozen=True)
class Number(Kind):
    """The cell holds a number from ``low`` to ``high``, which may be typed as text and with a unit."""

    low: float
    high: float
    unit: Unit | None = None
    whole: bool = False
    share: bool = False
    """0.23 may be written 23 %."""
    least_likely: float = 0.0
    """Under this, a share is rather 0,23 typed into a percentage cell than 0.23 %."""

    SMALLEST = 0.0001
    """Anything nearer to zero would be a coefficient that the solver cannot tell from it."""

    def convert(self, value: Value, hints: Hints) -> float:
        is_plain = type(value) is float or (isinstance(value, str) and _PLAIN_NUMBER.fullmatch(value))
        if is_plain and hints.factor == 1:  # Nearly every figure is so, and needs none of the slow work below.
            plain = float(str(value))
            if math.isfinite(plain):
                return self._checked(plain)
        if isinstance(value, date | time | timedelta) or (isinstance(value, str) and _looks_like_date(value)):
            remedy = msg("Give the cell the Number format and type the number again.")
            raise Refusal(msg("This is a date; Excel may have made it out of a number."), remedy)
        if isinstance(value, bool) or not isinstance(value, str | int | float):
            raise self._not_a_number()
        number = self._from_text(value, hints) if isinstance(value, str) else Decimal(repr(value)) * hints.factor
        if not number.is_finite():
            raise self._not_a_number()
        return self._checked(float(number))

    def _checked(self, number: float) -> float:
        # Formulas leave noise, such as 7.000000000000001 or 1e-17.
        if math.isfinite(number) and abs(number - round(number)) < 1e-9:
            number = float(round(number))
        if not self.low <= number <= self.high:
            raise Refusal(msg("The value is out of range."), self.remedy())
        if self.whole and not number.is_integer():
            raise Refusal(msg("This is not a whole number."), self.remedy())
        if 0 < number < self.SMALLEST:
            raise Refusal(msg("The value is too small."), msg("Enter 0, or at least {least:g}.", least=self.SMALLEST))
        return int(number) if self.whole else number

    def _from_text(self, text: str, hints: Hints) -> Decimal:
        parts = number_parts(text)
        if parts is None:
            raise self._not_a_number()
        factor: Decimal | None = hints.factor
        if parts.suffix:
            factor = self.unit.factor(parts.suffix) if self.unit else None
        digits = parts.digits.strip()
        readings = _readings(digits, hints)
        if not readings or not factor or factor.is_nan():
            raise self._not_a_number()
        numbers = [Decimal(parts.sign + reading + parts.exponent) * factor for reading in readings]
        possible = [number for number in numbers if self._fits(number)]
        if len(possible) > 1:
            _as_fraction, as_thousands = readings
            raise Refusal(
                msg("This can be read as thousands or as a fraction."),
                msg("Write {thousands} or {fraction}.", thousands=as_thousands, fraction=digits + "0"),
            )
        return possible[0] if possible else numbers[0]

    def resembles(self, value: Value) -> bool:
        return bool(re.fullmatch(r"[-+]?[\d\s.,]+[^\d]*", shown(value)))

    def _fits(self, number: Decimal) -> bool:
        if self.whole and number != number.to_integral_value():
            return False
        return self.low <= number <= self.high

    def _not_a_number(self) -> Refusal:
        return Refusal(msg("This is not a number."), self.remedy())

    def expected(self) -> Message:
        if self.share:
            return msg(
                "a share from {low:g} to {high:g}, or a percentage with the % sign", low=self.low, high=self.high
            )
        if self.whole:
            return msg("a whole number from {low} to {high}", low=int(self.low), high=int(self.high))
        return msg("a number from {low:g} to {high:,.0f}", low=self.low, high=self.high)


@dataclass(frozen=True)
class Multiplier(Number):
    """The cell holds a figure near 1, which people are apt to type as a percentage."""

    def _checked(self, number: float) -> float:
        if number > self.high and self.low <= number / 100 <= self.high:
            remedy = msg("For {percent:g} % of the usual, enter {meant:g}.", percent=number, meant=number / 100)
            raise Refusal(msg("The value is out of range."), remedy)
        return super()._checked(number)

    def resembles(self, value: Value) -> bool:
        """Accept a number up to 200. More than that is rather the power of an engine."""
        try:
            return Number(-math.inf, math.inf).convert(shown(value).rstrip(" %"), Hints()) <= 200
        except Refusal:
            return False


class NumberParts(NamedTuple):
    """A number that is typed as text has these parts. Any but the digits may be empty."""

    sign: str
    digits: str
    """These include their separators."""
    exponent: str
    suffix: str
    """These words follow the number, and may be its unit."""


def number_parts(text: str) -> NumberParts | None:
    """Take a typed number apart. Return None if the text does not start as one."""
    text = unicodedata.normalize("NFKC", tidy(text)).replace("−", "-").replace("’", "'").lstrip("'").lower()
    match = _NUMBER.fullmatch(text) if len(text) < 50 else None
    return NumberParts(*match.groups("")) if match else None


def is_figure(value: Value | None) -> bool:
    """Tell whether the value is a number, or a text of nothing but digits, separators and a % sign."""
    if isinstance(value, str):
        return bool(re.fullmatch(r"[\d\s.,%]*\d[\s%]*", value))
    return isinstance(value, int | float)


def _readings(digits: str, hints: Hints) -> list[str]:
    """Return what the digits may mean, in Python's notation: nothing, one number, or a fraction and thousands."""
    if three_decimals := re.fullmatch(r"[1-9]\d{0,2}([.,])\d{3}", digits):
        mark = three_decimals[1]
        may_be_thousands = not hints.decimal_comma if mark == "," else hints.commas_nearby
        readings = [digits.replace(",", ".")]
        if may_be_thousands:
            readings.append(digits.replace(mark, ""))
        return readings
    if re.fullmatch(r"\d+[.,]?\d*|[.,]\d+", digits):
        return [digits.replace(",", ".")]
    for separator, decimal_mark in ((" ", "[.,]"), ("'", "[.,]"), (",", r"\."), (".", ",")):
        if re.fullmatch(rf"{_GROUPED.format(re.escape(separator))}({decimal_mark}\d*)?", digits):
            return [digits.replace(separator, "").replace(",", ".")]
    return []


def _looks_like_date(text: str) -> bool:
    """Tell whether the text is what a number that became a date is saved as in CSV: 07.май, Jul-13 or 01.07.2025."""
    if day_and_month := _DAY_AND_MONTH.fullmatch(text.strip()):
        month_name = day_and_month[1] or day_and_month[2]
        return fold_label(month_name) in MONTH_OF
    return bool(_FULL_DATE.fullmatch(text.strip()))


class Date(Kind):
    """The cell holds a date: as a date, as text, or as Excel's count of days."""

    _SERIAL_ZERO = date(1899, 12, 30)

    def convert(self, value: Value, hints: Hints) -> date:
        try:
            when = value if isinstance(value, date) else self._from_text(tidy(shown(value)))
        except ValueError as error:
            raise Refusal(msg("This is not a date."), self.remedy()) from error
        if not FIRST_YEAR <= when.year <= LAST_YEAR:
            raise Refusal(msg("The value is out of range."), self.remedy())
        return when

    def _from_text(self, text: str) -> date:
        if re.fullmatch(r"\d{5}([.,]\d+)?", text):  # A date cell that has lost its format.
            return self._SERIAL_ZERO + timedelta(days=int(text[:5]))
        text = re.sub(r"[T ]\d\d?:\d\d(:\d\d(\.\d+)?)?(Z|[-+]\d\d:?\d\d)?$|\s*г\.?$", "", text)
        if year_first := re.fullmatch(r"(\d{4})[-./](\d\d?)[-./](\d\d?)", text):
            return date(*map(int, year_first.groups()))
        year_last = re.fullmatch(r"(\d\d?)([-./ ])(\d\d?|[^\W\d]+)\.?\2(\d{4}|\d\d)", text)
        if not year_last:
            raise ValueError(text)
        first, separator, second, year_digits = year_last.groups()
        year = int(year_digits)
        if len(year_digits) == 2:
            year += 2000
        if separator not in "/-" or not second.isdigit():
            return date(year, MONTH_OF.get(fold_label(second), 0), int(first))
        # Americans put the month first, so only a number over 12 shows which is the day.
        day = int(first)
        month = int(second)
        if month > 12:
            day, month = month, day
        if day <= 12 and day != month:
            raise Refusal(msg("It is unclear which is the day and which the month."), self.remedy())
        return date(year, month, day)

    def resembles(self, value: Value) -> bool:
        return bool(re.search(r"\d[-./ ]\w+[-./ ]+\d|\d{5}", shown(value)))

    def expected(self) -> Message:
        return msg("a date, such as 31.07.2025 or 2025-07-31")


class Month(Kind):
    """The cell gives a month by its name or its number, with a year or without, or as a date in it."""

    def convert(self, value: Value, hints: Hints) -> Label:
        if isinstance(value, date):
            return MONTHS[value.month - 1]
        text = tidy(shown(value))
        if re.match(r"\d+[-./]\d+[-./]\d", text):
            return MONTHS[Date().convert(value, hints).month - 1]
        if with_year := re.fullmatch(r"\d{4}-(\d\d)|(\d\d?)[./]\d{4}|([^\W\d]+)[-. ]+(?:\d\d|\d{4})(?: ?г\.?)?", text):
            name = with_year[1] or with_year[2] or with_year[3]
        else:
            # Folding drops punctuation, and would make December of 1.2.
            name = re.sub(r"\d[.,]\d", "?0", fold(text))
        number = MONTH_OF.get(fold_label(name))
        if number is None:
            raise Refusal(msg("This is not a month."), self.remedy())
        return MONTHS[number - 1]

    def expected(self) -> Message:
        return msg("a month, such as July, Jul, 7 or VII")
