"""The names of sheets, columns, settings and units. Both languages are read at once, so they are not in gettext."""

from dataclasses import dataclass
from functools import cached_property

from ...language import Language, current_language
from .names import fold_label, likeness

NEAR = 0.75
"""The likeness from which a name counts as a near miss."""


@dataclass(frozen=True)
class Label:
    en: str
    ru: str
    also: tuple[str, ...] = ()
    """Other spellings that are read, in either language."""

    def text(self, language: Language) -> str:
        return self.ru if language == "ru" else self.en

    def __str__(self) -> str:
        return self.text(current_language())

    @property
    def spellings(self) -> tuple[str, ...]:
        return (self.en, self.ru, *self.also)

    @cached_property
    def _languages(self) -> dict[str, Language]:
        return {fold_label(spelling): "en" if spelling.isascii() else "ru" for spelling in self.spellings}

    def language_of(self, text: str) -> Language | None:
        """The language in which the text is this label, or None if it is not."""
        return self._languages.get(fold_label(text))

    def likeness(self, text: str) -> float:
        return max(likeness(text, spelling) for spelling in self.spellings if not spelling.isdigit())


class Unit(Label):
    def matches(self, text: str) -> bool:
        key = fold_label(text)
        return any(key == fold_label(prefix + spelling) for spelling in self.spellings for prefix in ("", "в", "in"))


DAYS = Unit("days", "сут.", ("day", "d", "сутки", "суток", "сутках", "дн", "дни", "дня", "дней", "днях", "день",
                             "судосуток", "судосутки", "с/с"))  # fmt: skip
TONNES = Unit("t", "т", ("tonnes", "tons", "mt", "тн", "тонн", "тонны", "тоннах"))
TONNES_A_DAY = Unit(
    "t/day", "т/сут.", ("t/d", "tonnes/day", "tonnes per day", "т/сутки", "т в сутки", *TONNES.spellings)
)
MILES = Unit("nautical miles", "мор. миль", ("nm", "nmi", "miles", "миль", "мили", "милях", "морских миль", "м. миль"))
KNOTS = Unit("knots", "уз.", ("kn", "kt", "узлы", "узлов", "узла", "узлах"))
SHARE = Unit("%", "%", ("share", "fraction", "percent", "доля", "доли", "долях", "процентов", "процентах"))
COUNT = Unit("vessels", "ед.", ("шт", "судов"))
MONEY = Unit(
    "money",
    "ден. ед.",
    ("rub", "usd", "eur", "руб", "рублей", "рублях", "руб./т", "rub/t", "usd/t", "руб./сут.", "rub/day", "usd/day"),
)
YEARS = Unit("year", "г.", ("год",))

MONTHS = tuple(
    Label(en, ru, (*also.split(), str(number)))
    for number, (en, ru, also) in enumerate(
        [
            ("Jan", "Январь", "January янв января"),
            ("Feb", "Февраль", "February фев февр февраля"),
            ("Mar", "Март", "March мар марта"),
            ("Apr", "Апрель", "April апр апреля"),
            ("May", "Май", "мая"),
            ("Jun", "Июнь", "June июн июня"),
            ("Jul", "Июль", "July июл июля"),
            ("Aug", "Август", "August авг августа"),
            ("Sep", "Сентябрь", "September Sept сен сент сентября"),
            ("Oct", "Октябрь", "October окт октября"),
            ("Nov", "Ноябрь", "November ноя нояб ноября"),
            ("Dec", "Декабрь", "December дек декабря"),
        ],
        1,
    )
)
MONTH_OF = {fold_label(spelling): n for n, month in enumerate(MONTHS, 1) for spelling in month.spellings}

NOTES = Label("notes", "Примечание", ("note", "comment", "comments", "remark", "remarks", "description", "source",
                                      "unit", "units", "total", "no", "n", "примечания", "прим", "комментарий",
                                      "комментарии", "пояснение", "описание", "источник", "ед. изм.", "итого", "всего",
                                      "№ п/п", "п/п", "#"))  # fmt: skip
"""Headers of columns that are ignored without a warning."""

GUIDE = Label("Guide", "Инструкция")
RUN = Label("Run", "Расчёт")
SAVED_CATCH = Label("Catch when saved, t", "Вылов при сохранении, т")
FROZEN_BEFORE = Label("Planned anew from", "Перепланировано с")
"""The plan workbook's sheet about the run, and the two of its rows that are read back."""
FAULTS = Label("Faults", "Ошибки")
EMBEDDED = Label("Input", "Ввод")
"""Stands before the names of the input sheets in a plan workbook."""
