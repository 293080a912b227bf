"""Makes the standard streams take any text, whatever the console's code page."""

import codecs
import io
import os
import stat
import sys
import unicodedata
from contextlib import suppress

_ASCII_SIGNS = {
    "“": '"',
    "”": '"',
    "«": '"',
    "»": '"',
    "’": "'",
    "–": "-",
    "—": "-",
    "−": "-",
    "×": "x",
    "·": "-",
    "→": "->",
}


def _replace_with_ascii(error: UnicodeError) -> tuple[str | bytes, int]:
    """Handle a letter that the stream cannot encode: give its nearest in ASCII, and where to go on."""
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    if "\udc80" <= letter <= "\udcff":  # a byte of a file name that the locale could not read
        return letter.encode("ascii", "surrogateescape"), error.start + 1
    plain = _ASCII_SIGNS.get(letter) or unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return plain or "?", error.start + 1


def _console_code_page() -> str | None:
    """On Windows, return the code page in which the console shows what a pipe carries. Python would send another."""
    if sys.platform != "win32" or sys.flags.utf8_mode or os.environ.get("PYTHONIOENCODING"):
        return None
    import ctypes

    page = ctypes.windll.kernel32.GetConsoleOutputCP()
    return f"cp{page}" if page else "utf-8"


def encoding_for(stream: io.TextIOWrapper, console_code_page: str | None) -> str:
    """Choose the stream's encoding.

    A code page with Cyrillic is kept. One without would turn names into question marks, so it gives way to UTF-8.
    """
    encoding = stream.encoding
    if console_code_page and not stream.isatty():
        is_file = stream.seekable() and stat.S_ISREG(os.fstat(stream.fileno()).st_mode)
        encoding = "utf-8" if is_file else console_code_page
    with suppress(LookupError):
        if "я".encode(encoding, "ignore"):
            return encoding
    return "utf-8"


def prepare_streams() -> None:
    codecs.register_error("trawlplan", _replace_with_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=encoding_for(stream, _console_code_page()), errors="trawlplan")
