"""Knows the units of figures: how each is written, what converts to it, and where a text states one."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import NamedTuple

from .labels import Label

UNCONVERTIBLE = Decimal("NaN")
"""This is the factor of a unit that measures the same thing and is not converted, as hours are not to days."""

Spellings = Mapping[str, Decimal | int | str]
"""Gives factors by their spellings, which are separated by |."""

_SCALES: Spellings = {
    "тыс|тысяч|тысячи|тысячах|thousand|thousands|thousands of|thous|ths|000|000s|x1000|×1000": 1000,
    "млн|миллионов|миллионах|million|millions|millions of|mln": 1_000_000,
}
_CYRILLIC = str.maketrans("aceopxytkmhb", "асеорхуткмнв")
_SIGNS = str.maketrans({"/": "per", "$": "usd", "€": "eur", "₽": "руб"})


def _folded(text: str) -> str:
    """Keep the letters and digits. A Latin letter in a Russian word is taken for its look-alike."""
    words = re.findall(r"per|(?:(?!per)[^\W_])+|%", text.casefold().replace("ё", "е"))
    return "".join(word if word.isascii() else word.translate(_CYRILLIC) for word in words)


def _factors(spellings: Spellings) -> dict[str, Decimal]:
    """Return the factor for each single spelling, folded."""
    factors = {}
    for names, factor in spellings.items():
        for name in names.split("|"):
            factors[_folded(name)] = Decimal(factor)
    return factors


def _any_of(factors: Mapping[str, Decimal]) -> str:
    """Return a pattern for any of the spellings, the longest first. With none, it matches nothing."""
    return "|".join(sorted(factors, key=len, reverse=True)) or "(?!)"


class _Grammar(NamedTuple):
    """A unit is written as a scale, a kind and a divisor, as in “тыс. т в сутки”. Each part has its factors."""

    pattern: re.Pattern[str]
    scales: dict[str, Decimal]
    kinds: dict[str, Decimal]
    divisors: dict[str, Decimal]


@dataclass(frozen=True, eq=False)
class Unit:
    """A case holds figures in this unit. It knows the other units that a sheet may give them in."""

    label: Label
    kinds: Spellings
    per: Spellings = field(default_factory=dict)
    """These may follow “per”."""
    scales: bool = False
    """It may come in thousands and millions."""

    def __str__(self) -> str:
        return str(self.label)

    @cached_property
    def _grammar(self) -> _Grammar:
        scales = _factors(_SCALES) if self.scales else {}
        kinds = _factors(self.kinds)
        divisors = _factors(self.per)
        pattern = re.compile(
            f"(?:в|in)?(?P<scale>{_any_of(scales)})?(?P<kind>{_any_of(kinds)})?"
            f"(?:(?P<per>per|за|в|a)(?P<divisor>{_any_of(divisors)}))?"
        )
        return _Grammar(pattern, scales, kinds, divisors)

    def factor(self, text: str) -> Decimal | None:
        """Return what converts a figure to this unit from the one that the whole text names. None if it names none."""
        grammar = self._grammar
        match = grammar.pattern.fullmatch(_folded(text.translate(_SIGNS)))
        if not match:
            return None
        # A price may leave out its currency: “за тонну”.
        is_bare_price = self is MONEY and match["per"] in ("per", "за")
        if not (match["scale"] or match["kind"] or is_bare_price):
            return None
        scale = Decimal(grammar.scales.get(match["scale"], 1))
        return scale * grammar.kinds.get(match["kind"], 1) * grammar.divisors.get(match["divisor"], 1)


_A_DAY = "сут|сутки|день|day|d|судосутки|сс|сperс|сутки лова|сутки промысла|fishing day"
_A_YEAR = "год|year"
_OTHER_TIME = "ч|час|час траления|траление|трал|мес|месяц|неделю|рейс|h|hr|hour|haul|tow|month|week"
_TONNE = "т|тн|тонн|тонна|тонны|тонну|тоннах|t|mt|ton|tons|tonne|tonnes|metric tons|metric tonnes"
_KILOGRAM = "кг|килограмм|килограммы|килограммов|килограммах|kg|kgs|kilogram|kilograms"
_CENTNER = "ц|цн|цент|центн|центнер|центнеры|центнеров|центнерах|centner|centners|quintals"
_MASS: Spellings = {
    _TONNE: 1,
    _KILOGRAM: "0.001",
    _CENTNER: "0.1",
    "kt|килотонн": 1000,
    "lb|lbs|pounds|фунтов|фунтах": UNCONVERTIBLE,
}
_KILOMETRE = Decimal(1) / Decimal("1.852")
CURRENCIES = ("руб|р|рубли|рублей|рублях|rub|roubles|rubles", "usd|долл|долл сша|долларов|долларах|dollars", "eur|евро")

DAYS = Unit(
    Label("days", "сут."),
    {
        "days|day|d|сут|сутки|суток|сутках|дн|дни|дня|дней|днях|день|судосуток|судосутки|судосутках|сс|сperс": 1,
        "ч|час|часы|часов|часах|hours|h|нед|недель|неделях|weeks|мес|месяцев|месяцах": UNCONVERTIBLE,
    },
    {f"мес|месяц|month|{_A_YEAR}": 1},
)
TONNES = Unit(
    Label("t", "т"),
    _MASS,
    {f"{_A_DAY}|{_A_YEAR}|траление|трал|haul|tow": 1, "ч|час|h|hour": UNCONVERTIBLE},
    scales=True,
)
TONNES_A_DAY = Unit(
    Label("t/day", "т/сут."), _MASS, {_A_DAY: 1, f"{_OTHER_TIME}|{_A_YEAR}": UNCONVERTIBLE}, scales=True
)
MILES = Unit(
    Label("nautical miles", "мор. миль"),
    {
        "nautical miles|nm|nmi|miles|мор миль|миль|мили|милях|морских миль|морских милях|м миль": 1,
        "км|km|километров|километрах|kilometres|kilometers": _KILOMETRE,
    },
)
KNOTS = Unit(Label("knots", "уз."), {"knots|kn|kt|уз|узлы|узлов|узла|узлах": 1, "км|km": _KILOMETRE}, {"ч|час|h": 1})
SHARE = Unit(
    Label("%", "%"),
    {"%|percent|per cent|процент|процента|процентов|процентах": "0.01", "share|fraction|доля|доли|долях|доли ед": 1},
)
COUNT = Unit(Label("vessels", "ед."), {"vessels|ед|шт|судов": 1})
MONEY = Unit(
    Label("money", "ден. ед."),
    dict.fromkeys(("money|ден ед", *CURRENCIES), 1),
    {f"{_TONNE}|{_A_DAY}": 1, _KILOGRAM: 1000, _CENTNER: 10, "ч|час|h|hour": UNCONVERTIBLE},
    scales=True,
)
YEARS = Unit(Label("year", "г."), {"year|г|год": 1})
_STATED = TONNES, TONNES_A_DAY, DAYS, MILES, KNOTS, MONEY, SHARE
"""A text on a sheet may state these units for the figures."""

_WORD = re.compile(r"[^\W_]+|[%$€₽]")
_QUANTITY = re.compile(r"(?<![\d.,])(?!(19|20)\d\d\s*$)\d[\d\s.,]*(?<![.,])\s*$")
"""A text that ends so gives a figure other than a year, and the unit after it is that figure's."""
_OPENING = re.compile(r"(^|[,:;(\[—–]|\s-|\b(в|in)\s)\s*$", re.IGNORECASE)
_CLOSING = re.compile(r"\.?\s*($|[,;)\]])")
_MOST_WORDS = 6
"""No unit is written in more words than this."""


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    """Tell whether the whole text is a unit."""
    return len(text) < 40 and any(unit.factor(text) is not None for unit in _STATED)


@lru_cache(maxsize=4096)
def units_in(text: str, *, in_header: bool = False) -> tuple[str, ...]:
    """Return the units that a text states for other figures: “Квоты, тыс. т”, but not “ОДУ 85 тыс. т”."""
    if is_unit(text) and in_header:
        return (re.sub(r"^\W*(в|in)\s+", "", text.strip(), flags=re.IGNORECASE).strip("()[]"),)
    return tuple(_units_in(text[:400], in_header))


def _units_in(text: str, in_header: bool) -> Iterator[str]:
    words = list(_WORD.finditer(text))
    first = 0
    while first < len(words):
        last = _last_word_of_unit(text, words, first)
        if last is None:
            first += 1
            continue
        start = words[first].start()
        end = words[last].end()
        if unit := _stated_unit(text[:start], text[start:end], text[end:], in_header):
            yield unit
        first = last + 1


def _last_word_of_unit(text: str, words: list[re.Match[str]], first: int) -> int | None:
    """Return the index of the last word of the longest unit that starts with the word ``first``, if any does."""
    for last in reversed(range(first, min(first + _MOST_WORDS, len(words)))):
        if is_unit(text[words[first].start() : words[last].end()]):
            return last
    return None


def _stated_unit(before: str, phrase: str, after: str, in_header: bool) -> str | None:
    """Return the unit in the phrase, if the text around it shows that it is stated for other figures."""
    unit = re.sub(r"^(в|in)\s+", "", phrase, flags=re.IGNORECASE)
    has_preposition = unit != phrase
    # One letter may be an initial or “в т.ч.”, and “тыс.” alone may go on with any unit.
    is_doubtful = (len(unit) == 1 and unit.isalpha()) or _folded(unit) in _factors(_SCALES)
    is_set_off = (in_header or has_preposition or _OPENING.search(before)) and _CLOSING.match(after)
    if is_doubtful and not is_set_off:
        return None
    if SHARE.factor(phrase) == 1:  # “Доля” is an everyday word.
        return None
    if _QUANTITY.search(before) and not has_preposition:
        return None
    return unit


def currency_in(text: str) -> str | None:
    """Return the entry of ``CURRENCIES`` that the text names, if it names one."""
    words = {_folded(word) for word in _WORD.findall(text.translate(_SIGNS).replace("per", " "))}
    for spellings in CURRENCIES:
        if any(_folded(spelling) in words for spelling in spellings.split("|")):
            return spellings
    return None
