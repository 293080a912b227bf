"""Sets sizes well above any real case. Past them an input is refused before it can exhaust time or memory."""

from ...language import msg
from ..faults import Refusal

MB = 1_000_000

FILE_BYTES = 50 * MB
UNPACKED_BYTES = 1000 * MB
"""A sheet formatted down to its last row unpacks to hundreds of megabytes of empty cells, which are only skimmed."""
HELD_BYTES = 40 * MB
"""This bounds what is held whole: the texts and styles of an .xlsx, the content of an .ods, a sheet's filled rows."""
TEXT_BYTES = 10 * MB
"""This bounds a CSV or JSON file."""
ROWS = 50_000
COLUMNS = 256
CELLS = 320_000
"""This bounds the filled cells on one sheet."""
AREA = 2_000_000
"""This bounds the rectangle around a sheet's filled cells, which the .xlsx library holds in full."""
NAME_LETTERS = 200


def check_size(size_bytes: int, most_bytes: int) -> None:
    if size_bytes > most_bytes:
        raise Refusal(
            msg("The file is larger than the limit of {most:,} MB.", most=most_bytes // MB),
            msg("Copy only the tables into a new workbook."),
        )


def check_unpacked(size_bytes: int, most_bytes: int) -> None:
    if size_bytes > most_bytes:
        raise Refusal(
            msg("Unpacked, the contents are larger than the limit of {most:,} MB.", most=most_bytes // MB),
            msg("Copy only the tables into a new workbook."),
        )
