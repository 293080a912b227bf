"""Tells when two spellings are one name, and when one is probably a slip for the other."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import SequenceMatcher, get_close_matches
from functools import lru_cache
from typing import NamedTuple

# After casefold, so that each pair looks alike as capitals: В and B, Н and H.
_LOOK_ALIKES = str.maketrans("аеёвкмнорстух", "aeebkmhopctyx")
_QUOTES_AND_SPACES = re.compile(r"""[\s"'`«»“”„‟‘’‚‹›]""")
_DASHES = re.compile("[‐‑‒–—―−]")
_MARKS = re.compile(r"(?<=\S)\s*[⁰¹²³⁴-⁹⁽⁾₀-₉①-⑳†‡]+\)?")
_YEAR = re.compile(
    r"\b((на|за|for|in)\s+)?(?<![\d.,])(?P<year>(19|20)\d\d)"
    r"(\s*(года?|гг?)\b\.?|\b(?![.,]\d))([\s,(]*(план|факт|plan)\b\)?)?",
    re.IGNORECASE,
)
_LEGAL_FORMS = re.compile(r"\b(ооо|оао|зао|пао|ао|ип|рк|ooo|llc|ltd|jsc|pjsc|inc|co)\b\.?", re.IGNORECASE)


def tidy(text: str) -> str:
    """Return the text with single spaces and nothing invisible."""
    text = unicodedata.normalize("NFC", " ".join(text.split()))
    if text.isprintable():
        return text
    return " ".join("".join(letter for letter in text if letter.isprintable()).split())


def unmarked(text: str) -> str:
    """Drop the marks of footnotes, which would pass for digits."""
    return text if text.isascii() else _MARKS.sub("", text)


def years_in(text: str) -> set[int]:
    """Return the years that a text names, as “Квота на 2025 г.” does."""
    return {int(match["year"]) for match in _YEAR.finditer(text.replace("_", " "))}


def without_year(text: str) -> str:
    """Drop each year from the text, with the words that go with it."""
    return _YEAR.sub("", text.replace("_", " ")).strip()


@lru_cache(maxsize=4096)
def fold(name: str) -> str:
    """Return a key to compare names by. It ignores case, spaces, quotation marks, ё and the alphabet of look-alikes."""
    text = unicodedata.normalize("NFKC", tidy(name)).casefold()
    text = _DASHES.sub("-", _QUOTES_AND_SPACES.sub("", text)).translate(_LOOK_ALIKES)
    # A spreadsheet turns 01 into 1, and 61,03 into a number, on one sheet and not on the next.
    if re.fullmatch(r"\d+([.,]\d+)?", text):
        return re.sub(r"^0+(?=\d)|\.0+$", "", text.replace(",", "."))
    return text


@lru_cache(maxsize=4096)
def fold_label(label: str) -> str:
    """Fold the name of a sheet, column, setting or choice, in which punctuation is ignored as well."""
    return re.sub(r"[^\w%]|_", "", fold(label))


def nearest(name: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """Return the known name that is most like this one, if any is like enough."""
    by_key = {fold(other): other for other in known}
    closest = get_close_matches(fold(name), by_key, n=1, cutoff=cutoff)
    return by_key[closest[0]] if closest else None


def likeness(text: str, label: str) -> float:
    """Return how nearly the text is the label, from 0 to 1. Holding the label among other words counts as near."""
    typed = fold_label(text[:100])
    meant = fold_label(label)
    ratio = SequenceMatcher(None, typed, meant).ratio()
    is_long_enough = len(meant) >= 5 and len(typed) >= 4
    overlaps = is_long_enough and (meant[:-1] in typed or meant.startswith(typed))
    if overlaps or _differ_by_one_slip(typed, meant):
        return max(ratio, 0.75)
    return ratio


def _differ_by_one_slip(one: str, other: str) -> bool:
    """Tell whether at most one letter is added, dropped, changed or swapped with the next."""
    shorter = min(len(one), len(other))
    if shorter < 3 or abs(len(one) - len(other)) > 1:
        return False
    same = 0
    while same < shorter and one[same] == other[same]:
        same += 1
    rest = one[same:]
    other_rest = other[same:]
    is_changed = rest[1:] == other_rest[1:]
    is_added_or_dropped = rest[1:] == other_rest or rest == other_rest[1:]
    is_swapped = rest[:2] == other_rest[:2][::-1] and rest[2:] == other_rest[2:]
    return is_changed or is_added_or_dropped or is_swapped


class _NameParts(NamedTuple):
    """A name is compared in two parts, both folded."""

    stem: str
    """These are its words, without its legal form."""
    tags: tuple[str, ...]
    """These numbers and initials tell it from its sisters."""


@lru_cache(maxsize=4096)
def _split_name(name: str) -> _NameParts:
    words = re.findall(r"\d+|[^\W\d_]+", _LEGAL_FORMS.sub(" ", name))
    tags = [word for word in words if word.isdigit() or len(word) <= 2 or re.fullmatch("[IVX]+", word)]
    stem = "".join(word for word in words if word not in tags)
    return _NameParts(fold(stem), tuple(map(fold, tags)))


def is_slip(name: str, other: str) -> bool:
    """Tell whether two different names are probably one. Океан-1 and Океан-2 are not; Океан and ООО Окаен are."""
    stem, tags = _split_name(name)
    other_stem, other_tags = _split_name(other)
    if tags != other_tags or not stem:
        return False
    if stem == other_stem:
        return True
    return max(len(stem), len(other_stem)) >= 5 and _differ_by_one_slip(stem, other_stem)


def is_short_form(name: str, other: str) -> bool:
    """Tell whether one name shortens the other: Petropavlovsk(-Kamchatsky), or (г.) Владивосток."""
    short, long = sorted([_split_name(name), _split_name(other)], key=lambda parts: len(parts.stem))
    if short.tags and long.tags and short.tags != long.tags:
        return False
    if len(short.stem) < 4:
        return False
    return short.stem in long.stem or SequenceMatcher(None, short.stem, long.stem).ratio() >= 0.85
