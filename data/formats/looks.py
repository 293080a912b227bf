"""Reads what a cell's formatting says about its value: a unit, a percentage, a line through it, a footnote mark."""

import re
from collections.abc import Iterable
from typing import NamedTuple

_RAISED = str.maketrans("0123456789()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾")
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^]-]*)[^]]*]|\[[^]]*]|[_*].|([^\x00-\x7f])')
"""This matches what a number format shows as it is (quoted, escaped, a currency) or not at all (a colour, padding)."""
_LITERAL_MARK = "\0"


class Look(NamedTuple):
    """A look is the part of a cell's formatting that bears on its meaning."""

    struck: bool = False
    text: str = ""
    """The number format shows this beside the figure."""
    percent: bool = False
    thousands: int = 0
    """The number format divides the figure by 1,000 this many times."""


PLAIN = Look()


def look_of(number_format: str, struck: bool = False) -> Look:
    """Read a number format as Excel stores it. Only its part for positive figures counts."""
    literals: list[str] = []

    def set_aside(literal: re.Match[str]) -> str:
        literals.append("".join(literal.groups("")))
        return _LITERAL_MARK

    # The literals go first, since a semicolon, a comma or a % sign inside one is only text.
    code = _LITERAL.sub(set_aside, number_format).partition(";")[0]
    text = ""
    for letter in code:
        if letter == _LITERAL_MARK:
            text += literals.pop(0)
        elif letter in " /":
            text += letter
    trailing_commas = re.search(r"[0#?](,+)(?![,0#?])", code)
    thousands = len(trailing_commas[1]) if trailing_commas else 0
    return Look(struck, text.strip(" /-().,:\xa0"), "%" in code, thousands)


class Run(NamedTuple):
    """A run is a part of a cell's text in one font."""

    text: str
    struck: bool
    raised: bool


class SeenText(NamedTuple):
    """This is a cell's text as a person reads it, and whether all of it is struck out."""

    text: str
    struck: bool


def as_seen(runs: Iterable[Run]) -> SeenText:
    """Join the runs, writing raised digits as ¹ and ². What is struck out is dropped, unless everything is."""
    runs = [run for run in runs if run.text]
    if not runs:
        return SeenText("", struck=False)
    if len(runs) == 1:
        return SeenText(runs[0].text, runs[0].struck)
    standing = [run for run in runs if not run.struck]
    is_all_struck = not any(run.text.strip() for run in standing)
    kept = runs if is_all_struck else standing
    text = "".join(run.text.translate(_RAISED) if run.raised else run.text for run in kept)
    return SeenText(text, is_all_struck)
