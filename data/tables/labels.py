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
    loosely: tuple[str, ...] = ()
    """Other words for a column, the likeliest first. Each counts only on a sheet that has no better one."""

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

    @cached_property
    def _ranks(self) -> dict[str, int]:
        loose = {fold_label(word): rank for rank, word in enumerate(self.loosely, 1)}
        return loose | dict.fromkeys(self._languages, 0)

    def rank(self, text: str) -> int | None:
        """0 for one of its spellings, more for a looser word, and None for any other text."""
        return self._ranks.get(fold_label(text))

    def likeness(self, text: str) -> float:
        return max(likeness(text, spelling) for spelling in self.spellings if not spelling.isdigit())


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
    fold_label(spelling): n for n, month in enumerate(MONTHS, 1) for spelling in (*month.spellings, *month.loosely)
}

NOTES = Label("notes", "Примечание", ("note", "comment", "comments", "remark", "remarks", "description", "source",
                                      "total", "no", "n", "примечания", "прим", "комментарий",
                                      "комментарии", "пояснение", "описание", "источник", "итого", "всего",
                                      "№ п/п", "п/п", "#"))  # fmt: skip
"""Headers of columns that are ignored without a warning."""
UNIT = Label("unit", "Ед. изм.", ("units", "UoM", "unit of measure", "Единица измерения", "Единицы измерения",
                                  "Единица", "Единицы", "Ед. измерения", "Ед.", "Размерность"))  # fmt: skip
YEAR = Label("year", "Год")
NAME = Label("name", "Наименование", ("Название",))
"""Headers of columns that say what a row's figures are in, which year they are for, and what the row is of."""

GUIDE = Label("Guide", "Инструкция")
RUN = Label("Run", "Расчёт")
SAVED_CATCH = Label("Catch when saved, t", "Вылов при сохранении, т")
FROZEN_BEFORE = Label("Planned anew from", "Перепланировано с")
"""The plan workbook's sheet about the run, and the two of its rows that are read back."""
FAULTS = Label("Faults", "Ошибки")
EMBEDDED = Label("Input", "Ввод")
"""Stands before the names of the input sheets in a plan workbook."""
PLAN_SHEETS = (
    *(Label("Summary", "Сводка"), Label("Comparison", "Сравнение"), Label("Calendar", "Календарь"), RUN),
    *(Label("Allocation", "Расстановка"), Label("Schedule", "График"), Label("Roads", "Дороги")),
    *(Label("Quotas", "Квоты"), Label("Reasons", "Причины"), Label("Catch", "Вылов"), Label("Cards", "Карточки")),
    *(Label("Daily rates", "Вылов за сутки"), Label("Vessel rates", "Вылов судов за сутки")),
    *(Label("Changes", "Изменения"), Label("Transfers", "Передачи"), Label("Fleet", "Флот")),
    Label("Days planned", "Сутки по плану", ("Days needed", "Потребные сутки")),
)
"""The reports in a plan workbook of any version. Any other sheet there is the user's."""
