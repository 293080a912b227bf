"""Names the sheets, columns, settings and units. Both languages are read at once, so they are not in gettext."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ...language import Language, current_language
from .names import fold_label, likeness

NEAR = 0.75
"""From this likeness on, a name counts as a near miss."""


def language_by_alphabet(text: str) -> Language:
    return "en" if text.isascii() else "ru"


@dataclass(frozen=True)
class Label:
    """A label is a name in English and in Russian, with the other spellings that are read as it."""

    en: str
    ru: str
    also: tuple[str, ...] = ()
    """These other spellings are read too, in either language."""
    loosely: tuple[str, ...] = ()
    """These looser words name a column, the likeliest first. Each counts only on a sheet with no better one."""

    def text(self, language: Language) -> str:
        return self.ru if language == "ru" else self.en

    def __str__(self) -> str:
        return self.text(current_language())

    @property
    def spellings(self) -> tuple[str, ...]:
        return (self.en, self.ru, *self.also)

    @cached_property
    def _languages(self) -> dict[str, Language]:
        return {fold_label(spelling): language_by_alphabet(spelling) for spelling in self.spellings}

    def language_of(self, text: str) -> Language | None:
        """Return the language in which the text is this label, or None if it is not."""
        return self._languages.get(fold_label(text))

    @cached_property
    def _ranks(self) -> dict[str, int]:
        loose = {fold_label(word): rank for rank, word in enumerate(self.loosely, 1)}
        return loose | dict.fromkeys(self._languages, 0)

    def rank(self, text: str) -> int | None:
        """Return 0 for one of its spellings, more for a looser word, and None for any other text."""
        return self._ranks.get(fold_label(text))

    def likeness(self, text: str) -> float:
        """Return how near the text is to the nearest spelling, from 0 to 1."""
        return max(likeness(text, spelling) for spelling in self.spellings if not spelling.isdigit())


def joined(labels: Sequence[Label]) -> Label:
    """Make one label that lists these with commas, in each language."""
    return Label(", ".join(label.en for label in labels), ", ".join(label.ru for label in labels))


_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
MONTHS = tuple(
    Label(en, ru, (*also.split(), str(number)), (_ROMAN[number - 1],))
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
MONTH_OF = {
    fold_label(spelling): number
    for number, month in enumerate(MONTHS, 1)
    for spelling in (*month.spellings, *month.loosely)
}
"""This gives a month's number for each of its folded spellings."""

NOTES = Label("notes", "Примечание", ("note", "comment", "comments", "remark", "remarks", "description", "source",
                                      "total", "no", "n", "примечания", "прим", "комментарий",
                                      "комментарии", "пояснение", "описание", "источник", "итого", "всего",
                                      "№ п/п", "п/п", "#"))  # fmt: skip
"""Columns with these headers are ignored without a warning."""
UNIT = Label("unit", "Ед. изм.", ("units", "UoM", "unit of measure", "Единица измерения", "Единицы измерения",
                                  "Единица", "Единицы", "Ед. измерения", "Ед.", "Размерность"))  # fmt: skip
"""This column says what a row's figures are in."""
YEAR = Label("year", "Год")
"""This column says which year a row's figures are for."""
NAME = Label("name", "Наименование", ("Название",))
"""This column says what a row is of."""

GUIDE = Label("Guide", "Инструкция")
RUN = Label("Run", "Расчёт")
SAVED_CATCH = Label("Catch when saved, t", "Вылов при сохранении, т")
FROZEN_BEFORE = Label("Planned anew from", "Перепланировано с")
SAVED_OBJECTIVE = Label("Objective", "Цель")
"""``RUN`` is the plan workbook's sheet about the run. These three of its rows are read back."""
FOR_PROFIT = Label("the most margin", "наибольшая маржа")
"""The row of the objective says this in a plan for profit."""
RECORD = Label("Record", "Учёт")
"""This hidden sheet of a plan workbook carries what later plans need to know of this one."""
CHANGES = Label("Changes", "Изменения")
FAULTS = Label("Faults", "Ошибки")
EMBEDDED = Label("Input", "Ввод")
"""This stands before the names of the input sheets in a plan workbook."""
PLAN_SHEETS = (
    Label("Summary", "Сводка"),
    Label("Comparison", "Сравнение"),
    Label("Calendar", "Календарь"),
    RUN,
    Label("Allocation", "Расстановка"),
    Label("First stage", "Первый этап ДП"),
    Label("DP calendar", "Календарь ДП"),
    Label("DP calendar, same limits", "Календарь ДП, те же лимиты"),
    Label("DP allocation", "Расстановка ДП"),
    Label("DP allocation, same limits", "Расстановка ДП, те же лимиты"),
    Label("Schedule", "График"),
    Label("Roads", "Дороги"),
    Label("Quotas", "Квоты"),
    Label("Reasons", "Причины"),
    Label("Catch", "Вылов"),
    Label("Cards", "Карточки"),
    Label("Daily rates", "Вылов за сутки"),
    Label("Vessel rates", "Вылов судов за сутки"),
    Label("Money", "Деньги"),
    CHANGES,
    Label("Against approved", "К утверждённому плану"),
    Label("Assumed", "Допущения"),
    RECORD,
    Label("Transfers", "Передачи"),
    Label("Fleet", "Флот"),
    Label("Days planned", "Сутки по плану", ("Days needed", "Потребные сутки")),
)
"""These are the reports in a plan workbook of any version. Any other sheet there is the user's."""
