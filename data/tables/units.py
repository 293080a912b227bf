"""The units of figures: how each is written, what converts to it, and where a text states one."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property, lru_cache

from .labels import Label

UNCONVERTIBLE = Decimal("NaN")
"""The factor of a unit that measures the same thing and is not converted, as hours are not to days."""

Spellings = Mapping[str, Decimal | int | str]
"""Factors by their spellings, which are separated by |."""

_SCALES: Spellings = {
    "тыс|тысяч|тысячи|тысячах|thousand|thousands|thousands of|thous|ths|000|000s|x1000|×1000": 1000,
    "млн|миллионов|миллионах|million|millions|millions of|mln": 1_000_000,
}
_CYRILLIC = str.maketrans("aceopxytkmhb", "асеорхуткмнв")
_SIGNS = str.maketrans({"/": "per", "$": "usd", "€": "eur", "₽": "руб"})


def _folded(text: str) -> str:
    """Its letters and digits. A Latin letter in a Russian word is taken for its look-alike."""
    words = re.findall(r"per|(?:(?!per)[^\W_])+|%", text.casefold().replace("ё", "е"))
    return "".join(word if word.isascii() else word.translate(_CYRILLIC) for word in words)


def _factors(spellings: Spellings) -> dict[str, Decimal]:
    return {_folded(name): Decimal(factor) for names, factor in spellings.items() for name in names.split("|")}


@dataclass(frozen=True, eq=False)
class Unit:
    label: Label
    kinds: Spellings
    per: Spellings = field(default_factory=dict)
    """What may follow “per”."""
    scales: bool = False
    """Whether it may come in thousands and millions."""

    def __str__(self) -> str:
        return str(self.label)

    @cached_property
    def _parts(self) -> tuple[re.Pattern[str], tuple[dict[str, Decimal], ...]]:
        parts = _factors(_SCALES if self.scales else {}), _factors(self.kinds), _factors(self.per)
        scale, kind, per = ("|".join(sorted(part, key=len, reverse=True)) or "(?!)" for part in parts)
        return re.compile(f"(?:в|in)?({scale})?({kind})?(?:(per|за|в|a)({per}))?"), parts

    def factor(self, text: str) -> Decimal | None:
        """What a figure in the unit that the whole text names must be multiplied by. None if it names none of these."""
        pattern, (scales, kinds, pers) = self._parts
        found = pattern.fullmatch(_folded(text.translate(_SIGNS)))
        if not found or not (found[1] or found[2] or (found[3] in ("per", "за") and self is MONEY)):
            return None
        return Decimal(scales.get(found[1], 1)) * kinds.get(found[2], 1) * pers.get(found[4], 1)


_A_DAY = "сут|сутки|день|day|d|судосутки|сс|сperс|сутки лова|сутки промысла|fishing day"
_A_YEAR = "год|year"
_OTHER_TIME = "ч|час|час траления|траление|трал|мес|месяц|неделю|рейс|h|hr|hour|haul|tow|month|week"
_TONNE = "т|тн|тонн|тонна|тонны|тонну|тоннах|t|mt|ton|tons|tonne|tonnes|metric tons|metric tonnes"
_KILOGRAM = "кг|килограмм|килограммы|килограммов|килограммах|kg|kgs|kilogram|kilograms"
_CENTNER = "ц|цн|цент|центн|центнер|центнеры|центнеров|центнерах|centner|centners|quintals"
_MASS: Spellings = {_TONNE: 1, _KILOGRAM: "0.001", _CENTNER: "0.1", "kt|килотонн": 1000}
_MASS = {**_MASS, "lb|lbs|pounds|фунтов|фунтах": UNCONVERTIBLE}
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
TONNES = Unit(Label("t", "т"), _MASS, {f"{_A_DAY}|{_A_YEAR}|траление|трал|haul|tow": 1, "ч|час|h|hour": "NaN"}, True)
TONNES_A_DAY = Unit(Label("t/day", "т/сут."), _MASS, {_A_DAY: 1, f"{_OTHER_TIME}|{_A_YEAR}": UNCONVERTIBLE}, True)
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
    True,
)
YEARS = Unit(Label("year", "г."), {"year|г|год": 1})
_STATED = TONNES, TONNES_A_DAY, DAYS, MILES, KNOTS, MONEY, SHARE

_WORD = re.compile(r"[^\W_]+|[%$€₽]")
_QUANTITY = re.compile(r"(?<![\d.,])(?!(19|20)\d\d\s*$)\d[\d\s.,]*(?<![.,])\s*$")
_OPENING = re.compile(r"(^|[,:;(\[—–]|\s-|\b(в|in)\s)\s*$", re.IGNORECASE)


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    return len(text) < 40 and any(unit.factor(text) is not None for unit in _STATED)


@lru_cache(maxsize=4096)
def units_in(text: str, *, in_header: bool = False) -> tuple[str, ...]:
    """The units that a text states for other figures: “Квоты, тыс. т”, but not “ОДУ 85 тыс. т”."""
    if is_unit(text) and in_header:
        return (re.sub(r"^\W*(в|in)\s+", "", text.strip(), flags=re.IGNORECASE).strip("()[]"),)
    return tuple(_units_in(text[:400], in_header))


def _units_in(text: str, in_header: bool) -> Iterator[str]:
    words, i = list(_WORD.finditer(text)), 0
    while i < len(words):
        start = words[i].start()
        last = next(
            (j for j in range(min(i + 5, len(words) - 1), i - 1, -1) if is_unit(text[start : words[j].end()])), -1
        )
        if last >= 0:
            phrase, before, after = text[start : words[last].end()], text[:start], text[words[last].end() :]
            bare = re.sub(r"^(в|in)\s+", "", phrase, flags=re.IGNORECASE)
            # One letter may be an initial or “в т.ч.”, and “тыс.” alone may go on with any unit.
            is_slight = (len(bare) == 1 and bare.isalpha()) or _folded(bare) in _factors(_SCALES)
            is_set_off = (in_header or bare != phrase or _OPENING.search(before)) and re.match(
                r"\.?\s*($|[,;)\]])", after
            )
            is_share = SHARE.factor(phrase) == 1
            if (is_set_off or not is_slight) and not is_share and (bare != phrase or not _QUANTITY.search(before)):
                yield bare
        i = max(i, last) + 1


def currency_in(text: str) -> str | None:
    words = {_folded(word) for word in _WORD.findall(text.translate(_SIGNS).replace("per", " "))}
    return next((names for names in CURRENCIES if words & _factors({names: 1}).keys()), None)
