"""When two spellings are one name, and when one is probably a slip for the other."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import SequenceMatcher, get_close_matches
from functools import lru_cache

# After casefold, so that each pair looks alike as capitals: В and B, Н and H.
_LOOK_ALIKES = str.maketrans("аеёвкмнорстух", "aeebkmhopctyx")
_QUOTES_AND_SPACES = re.compile(r"""[\s"'`«»“”„‟‘’‚‹›]""")
_DASHES = re.compile("[‐‑‒–—―−]")
_MARKS = re.compile(r"(?<=\S)\s*[⁰¹²³⁴-⁹⁽⁾₀-₉①-⑳†‡]+\)?")
_YEAR = re.compile(
    r"\b((на|за|for|in)\s+)?(?<![\d.,])((19|20)\d\d)(\s*(года?|гг?)\b\.?|\b(?![.,]\d))([\s,(]*(план|факт|plan)\b\)?)?",
    re.IGNORECASE,
)
_LEGAL_FORMS = re.compile(r"\b(ооо|оао|зао|пао|ао|ип|рк|ooo|llc|ltd|jsc|pjsc|inc|co)\b\.?", re.IGNORECASE)


def tidy(text: str) -> str:
    """The text with single spaces and nothing invisible."""
    text = unicodedata.normalize("NFC", " ".join(text.split()))
    if text.isprintable():
        return text
    return " ".join("".join(letter for letter in text if letter.isprintable()).split())


def unmarked(text: str) -> str:
    """Without the marks of footnotes, which would pass for digits."""
    return text if text.isascii() else _MARKS.sub("", text)


def years_in(text: str) -> set[int]:
    return {int(found[3]) for found in _YEAR.finditer(text.replace("_", " "))}


def without_year(text: str) -> str:
    return _YEAR.sub("", text.replace("_", " ")).strip()


@lru_cache(maxsize=4096)
def fold(name: str) -> str:
    """What is left of a name without case, spaces, quotation marks, ё and the choice of alphabet for look-alikes."""
    text = unicodedata.normalize("NFKC", tidy(name)).casefold()
    text = _DASHES.sub("-", _QUOTES_AND_SPACES.sub("", text)).translate(_LOOK_ALIKES)
    # A spreadsheet turns 01 into 1, and 61,03 into a number, on one sheet and not on the next.
    if re.fullmatch(r"\d+([.,]\d+)?", text):
        return re.sub(r"^0+(?=\d)|\.0+$", "", text.replace(",", "."))
    return text


@lru_cache(maxsize=4096)
def fold_label(label: str) -> str:
    """As ``fold``, and without punctuation: for the names of sheets, columns, settings and choices."""
    return re.sub(r"[^\w%]|_", "", fold(label))


def nearest(name: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    by_key = {fold(other): other for other in known}
    found = get_close_matches(fold(name), by_key, n=1, cutoff=cutoff)
    return by_key[found[0]] if found else None


def likeness(text: str, label: str) -> float:
    """From 0 to 1: how nearly the text is the label. Holding the label among other words counts as near."""
    typed, meant = fold_label(text[:100]), fold_label(label)
    ratio = SequenceMatcher(None, typed, meant).ratio()
    if len(meant) >= 5 and len(typed) >= 4 and (meant[:-1] in typed or meant.startswith(typed)):
        return max(ratio, 0.75)
    return max(ratio, 0.75) if _one_slip(typed, meant) else ratio


def _one_slip(one: str, other: str) -> bool:
    """One letter added, dropped, changed or swapped with the next."""
    if min(len(one), len(other)) < 3 or abs(len(one) - len(other)) > 1:
        return False
    i = next((i for i, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), min(len(one), len(other)))
    swapped = one[i : i + 2] == other[i : i + 2][::-1] and one[i + 2 :] == other[i + 2 :]
    return swapped or one[i + 1 :] in (other[i + 1 :], other[i:]) or one[i:] == other[i + 1 :]


@lru_cache(maxsize=4096)
def _stem_and_tags(name: str) -> tuple[str, tuple[str, ...]]:
    """A name's words without its legal form, and the numbers and initials that tell it from its sisters."""
    words = re.findall(r"\d+|[^\W\d_]+", _LEGAL_FORMS.sub(" ", name))
    tags = [word for word in words if word.isdigit() or len(word) <= 2 or re.fullmatch("[IVX]+", word)]
    return fold("".join(word for word in words if word not in tags)), tuple(map(fold, tags))


def is_slip(name: str, other: str) -> bool:
    """Whether two different names are probably one. Океан-1 and Океан-2 are not; Океан and ООО Окаен are."""
    (stem, tags), (other_stem, other_tags) = _stem_and_tags(name), _stem_and_tags(other)
    if tags != other_tags or not stem:
        return False
    return stem == other_stem or (max(len(stem), len(other_stem)) >= 5 and _one_slip(stem, other_stem))


def is_short_form(name: str, other: str) -> bool:
    """As Petropavlovsk is of Petropavlovsk-Kamchatsky, or Владивосток of г. Владивосток."""
    (short, short_tags), (long, long_tags) = sorted(map(_stem_and_tags, (name, other)), key=lambda s: len(s[0]))
    if short_tags and long_tags and short_tags != long_tags:
        return False
    return len(short) >= 4 and (short in long or SequenceMatcher(None, short, long).ratio() >= 0.85)
