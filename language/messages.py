"""Puts messages in the reader's language, from the gettext catalogues in ``locale/``."""

import gettext
import io
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any, Literal, get_args

Language = Literal["en", "ru"]
LOCALE_FOLDER = Path(__file__).parent / "locale"

_current: ContextVar[Language] = ContextVar("language", default="en")


def current_language() -> Language:
    return _current.get()


def set_language(language: Language) -> None:
    _current.set(language)


@contextmanager
def speaking(language: Language) -> Iterator[None]:
    """Render every message inside the block in ``language``."""
    token = _current.set(language)
    try:
        yield
    finally:
        _current.reset(token)


@cache
def _catalogue(language: Language) -> gettext.NullTranslations:
    """Compile the .po files in memory, so that no stale .mo file can ship."""
    merged = gettext.NullTranslations()
    for path in sorted((LOCALE_FOLDER / language).glob("*.po")):
        # English has no catalogue, and so never waits for Babel to load.
        from babel.messages.mofile import write_mo
        from babel.messages.pofile import read_po

        compiled = io.BytesIO()
        with path.open("rb") as source:
            write_mo(compiled, read_po(source, locale=language))
        compiled.seek(0)
        merged.add_fallback(gettext.GNUTranslations(compiled))
    return merged


class _LocalFormatter(Formatter):
    """Writes dates, and numbers that have a format, the way the current language does."""

    def format_field(self, value: Any, format_spec: str) -> str:
        russian = current_language() == "ru"
        if isinstance(value, date) and not format_spec:
            return value.strftime("%d.%m.%Y") if russian else value.isoformat()
        text = format(value, format_spec)
        if russian and isinstance(value, int | float):
            return text.replace(",", "\N{NO-BREAK SPACE}").replace(".", ",").replace("%", "\N{NO-BREAK SPACE}%")
        return text


def local(value: object, format_spec: str = "") -> str:
    """Write a number or a date as the current language does: ``local(1143.8, ",.1f")``."""
    return _LocalFormatter().format_field(value, format_spec)


@dataclass(frozen=True)
class Message:
    """Text that is translated when it is shown, since the language is known only once the workbook is read."""

    template: str
    values: Mapping[str, object] = field(default_factory=dict)
    plural: str | None = None

    def __str__(self) -> str:
        catalogue = _catalogue(current_language())
        if self.plural is None:
            text = catalogue.gettext(self.template)
        else:
            text = catalogue.ngettext(self.template, self.plural, int(str(self.values["n"])))
        return _LocalFormatter().vformat(text, (), self.values)


def msg(template: str, /, **values: object) -> Message:
    """Make a message to translate later. Values may be messages themselves."""
    return Message(template, values)


def nmsg(singular: str, plural: str, n: int, /, **values: object) -> Message:
    """Make a message whose wording follows the count ``{n}``."""
    return Message(singular, {**values, "n": n}, plural)


def _(template: str, /, **values: object) -> str:
    """Translate a message now."""
    return str(Message(template, values))


def in_each_language(text: object) -> dict[str, str]:
    """Render a message, or anything else that is translated when it is shown, in every language."""
    texts = {}
    for language in get_args(Language):
        with speaking(language):
            texts[language] = str(text)
    return texts


def days_text(n: int) -> Message:
    return nmsg("{n} day", "{n} days", n)
