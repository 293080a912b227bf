"""What a cell's formatting says about its value: a unit, a percentage, a line through it, a footnote mark."""

import re
from collections.abc import Iterable
from typing import NamedTuple

_RAISED = str.maketrans("0123456789()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾")
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^]-]*)[^]]*]|\[[^]]*]|[_*].|([^\x00-\x7f])')


class Look(NamedTuple):
    struck: bool = False
    text: str = ""
    """What its number format shows beside the figure."""
    percent: bool = False
    thousands: int = 0
    """How many times the format divides the figure by 1,000."""


PLAIN = Look()


def look_of(number_format: str, struck: bool = False) -> Look:
    """For a number format as Excel stores it. Only the part for positive figures counts."""
    literals: list[str] = []

    def note(found: re.Match[str]) -> str:
        literals.append("".join(found.groups("")))
        return "\0"

    code = _LITERAL.sub(note, number_format).partition(";")[0]
    shown = iter(literals)
    text = "".join(next(shown) if letter == "\0" else letter for letter in code if letter in "\0 /")
    commas = re.search(r"[0#?](,+)(?![,0#?])", code)
    return Look(struck, text.strip(" /-().,:\xa0"), "%" in code, len(commas[1]) if commas else 0)


class Run(NamedTuple):
    """A part of a cell's text in one font."""

    text: str
    struck: bool
    raised: bool


def as_seen(runs: Iterable[Run]) -> tuple[str, bool]:
    """The text less what is struck out of it, with raised digits as ¹ and ²; and whether all of it is struck out."""
    runs = [run for run in runs if run.text]
    if len(runs) < 2:
        return (runs[0].text, runs[0].struck) if runs else ("", False)
    struck = not any(run.text.strip() for run in runs if not run.struck)
    kept = (run for run in runs if struck or not run.struck)
    return "".join(run.text.translate(_RAISED) if run.raised else run.text for run in kept), struck
