"""Finds the lines of a comma-separated file that a stray comma has made longer than the header."""

import re
from collections.abc import Collection
from itertools import pairwise

from ...language import msg
from ..faults import Fault
from ..formats.grid import shown
from .header import Header


def overlong_rows(header: Header) -> set[int]:
    """Return the rows with more fields than the header. Only a comma-separated file has any."""
    width = _width_of(header)
    return {row for row, fields in header.grid.comma_widths.items() if fields > width}


def _width_of(header: Header) -> int:
    return max(header.grid.comma_widths.get(row, 0) for row in header.rows)


def split_line_fault(header: Header, row: int, name_positions: Collection[int]) -> Fault | None:
    """Return the fault for a row that is longer than the header, or None if its extra fields look harmless."""
    grid = header.grid
    width = _width_of(header)
    texts = {position: shown(value) for position, value in grid.rows[row].items()}
    figure_overflows = any(position > width and text.strip()[:1].isdigit() for position, text in texts.items())
    # Some programs end every line with a comma.
    if not figure_overflows and all(grid.comma_widths[other] == width + 1 for other in header.body):
        return None
    for position, following in pairwise(texts):
        rejoined = f"{texts[position]},{texts[following]}"
        may_be_number = following == position + 1 and position not in name_positions
        if may_be_number and re.fullmatch(r"[\d\s]+,\d[\d.\s%]*", rejoined):
            problem = msg("The line has more fields than the header; a comma may have split a number.")
            remedy = msg("Write numbers with a decimal point, or separate the fields with semicolons.")
            return Fault(problem, remedy, grid.place(row, position), rejoined)
    if not figure_overflows:
        return None
    last = max(texts)
    problem = msg("The line has more fields than the header.")
    remedy = msg("Put quotation marks around a name that has a comma.")
    return Fault(problem, remedy, grid.place(row, last), texts[last])
