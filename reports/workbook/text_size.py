"""Estimates the room that text takes in a cell. A file holds fixed sizes, and Excel fits nothing when it opens one."""

import re
from functools import lru_cache

PIXELS_PER_UNIT = 7
"""Column widths count digits of the workbook's default font, Calibri 11."""
BODY_SIZE = 10
TALLEST_ROW_PT = 409
"""Excel allows no more."""

_NARROW = frozenset(" \N{NO-BREAK SPACE}.,:;'!|()-·fijlrtI")
_WIDE = frozenset("mwMW%@→—жмфшщыюЖМФШЩЫЮ")
_FIRST_EAST_ASIAN = "\u2e80"


@lru_cache(maxsize=1024)
def _character_width(character: str) -> float:
    if character in _NARROW:
        return 0.6
    if character in _WIDE or character >= _FIRST_EAST_ASIAN:
        return 1.75
    return 1.3 if character.isupper() else 1.07


def _line_width(line: str) -> float:
    return sum(map(_character_width, line))


@lru_cache(maxsize=8192)
def text_width(text: str, size: float = BODY_SIZE, bold: bool = False) -> float:
    """Return the width of the longest line in units of column width, a little on the generous side."""
    width = max(map(_line_width, text.split("\n"))) * size / 11
    return width * 1.06 if bold else width


def words(text: str) -> list[str]:
    """Split text into the pieces between which a line may break, each with its trailing space or hyphen."""
    return re.findall(r"[^ -]*[ -]|[^ -]+", text)


@lru_cache(maxsize=1024)
def line_count(text: str, width: float, size: float = BODY_SIZE, bold: bool = False) -> int:
    """Count the lines that the text takes when it wraps in a cell ``width`` units wide."""
    room = max(1.0, width - 0.7)
    lines = 0
    for paragraph in text.split("\n"):
        used = 0.0
        lines += 1
        for word in words(paragraph):
            if used and used + text_width(word.rstrip(), size, bold) > room:
                lines += 1
                used = 0.0
            used += text_width(word, size, bold)
            while used - text_width(" ", size, bold) > room:  # a word longer than the line is cut
                lines += 1
                used -= room
    return lines


def row_height(lines: int, size: float = BODY_SIZE) -> float:
    """Return the height in points of a row with that many lines."""
    return min(TALLEST_ROW_PT, lines * size * 1.3 + 3)
