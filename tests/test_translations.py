"""Nothing is untranslated, and no catalogue holds a message that the code has dropped."""

from pathlib import Path
from string import Formatter

import pytest
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po

from trawlplan.language import days_text, local, msg, speaking
from trawlplan.language.messages import LOCALE_FOLDER

ROOT = Path(__file__).parent.parent
FOLDERS = ["cli", "data", "language", "model", "reports", "solvers", "studies", "web"]
KEYWORDS = {"_": None, "msg": None, "nmsg": (1, 2)}


def used_in(folder):
    sources = [("python", path) for path in (ROOT / folder).rglob("*.py")]
    sources += [("jinja2.ext:babel_extract", path) for path in (ROOT / folder).rglob("*.html")]
    return {found[1] for method, path in sources for found in extract_from_file(method, path, KEYWORDS)}


def translated_in(folder):
    path = LOCALE_FOLDER / "ru" / f"{folder}.po"
    if not path.exists():
        return {}
    with path.open("rb") as file:
        return {tuple(m.id) if m.pluralizable else m.id: m.string for m in read_po(file, locale="ru") if m.id}


def as_tuple(text):
    return (text,) if isinstance(text, str) else tuple(text)


def placeholders(text):
    return {(name, spec) for _text, name, spec, _conversion in Formatter().parse(text) if name}


@pytest.mark.parametrize("folder", FOLDERS)
def test_catalogue_matches_the_code(folder):
    used, translated = used_in(folder), set(translated_in(folder))
    assert not used - translated, "untranslated"
    assert not translated - used, "no longer used"


@pytest.mark.parametrize("folder", FOLDERS)
def test_translations_keep_their_placeholders(folder):
    for original, translation in translated_in(folder).items():
        assert len(as_tuple(translation)) == (1 if isinstance(original, str) else 3)
        for text in as_tuple(translation):
            assert text, original
            assert placeholders(text) == placeholders(as_tuple(original)[-1]), original


def test_a_message_in_two_catalogues_has_one_translation():
    seen = {}
    for folder in FOLDERS:
        for original, translation in translated_in(folder).items():
            assert seen.setdefault(original, translation) == translation, original


def test_a_message_takes_the_language_in_force_when_shown():
    message = msg("squid")
    with speaking("ru"):
        assert str(message) == "кальмар"
        assert [str(days_text(n)) for n in (1, 3, 11)] == ["1 день", "3 дня", "11 дней"]
        assert local(1143.768, ",.1f") == "1\N{NO-BREAK SPACE}143,8"
    assert str(message) == "squid"
