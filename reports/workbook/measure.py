"""How much room text takes in a cell. A file holds fixed sizes, and Excel fits nothing when it opens one."""

import re
from functools import lru_cache

PIXELS_PER_UNIT = 7
"""Column widths count digits of the workbook's default font, Calibri 11."""
BODY_SIZE = 10

_NARROW = frozenset(" \N{NO-BREAK SPACE}.,:;'!|()-·fijlrtI")
_WIDE = frozenset("mwMW%@→—жмфшщыюЖМФШЩЫЮ")


def _line_width(text: str) -> float:
    return sum(
        0.6 if c in _NARROW else 1.75 if c in _WIDE or c > "\u2e7f" else 1.3 if c.isupper() else 1.07 for c in text
    )


@lru_cache(maxsize=8192)
def text_width(text: str, size: float = BODY_SIZE, bold: bool = False) -> float:
    """In units of column width, a little on the generous side."""
    return max(map(_line_width, text.split("\n"))) * size / 11 * (1.06 if bold else 1.0)


def words(text: str) -> list[str]:
    """The pieces between which a line may break, each with its trailing space or hyphen."""
    return re.findall(r"[^ -]*[ -]|[^ -]+", text)


@lru_cache(maxsize=1024)
def line_count(text: str, width: float, size: float = BODY_SIZE, bold: bool = False) -> int:
    """Lines that the text takes when it wraps in a cell ``width`` units wide."""
    room, lines = max(1.0, width - 0.7), 0
    for paragraph in text.split("\n"):
        used = 0.0
        lines += 1
        for word in words(paragraph):
            if used and used + text_width(word.rstrip(), size, bold) > room:
                lines, used = lines + 1, 0.0
            used += text_width(word, size, bold)
            while used - text_width(" ", size, bold) > room:  # a word longer than the line is cut
                lines, used = lines + 1, used - room
    return lines


def row_height(lines: int, size: float = BODY_SIZE) -> float:
    """In points; Excel allows no more than 409."""
    return min(409.0, lines * size * 1.3 + 3)
