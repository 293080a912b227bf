"""Makes the standard streams take any text, whatever the console's code page."""

import codecs
import io
import os
import stat
import sys
import unicodedata
from contextlib import suppress

_PLAIN = {"“": '"', "”": '"', "«": '"', "»": '"', "’": "'", "–": "-", "—": "-", "−": "-", "×": "x", "·": "-", "→": "->"}


def _plainly(error: UnicodeError) -> tuple[str | bytes, int]:
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    if "\udc80" <= letter <= "\udcff":  # a byte of a file name that the locale could not read
        return letter.encode("ascii", "surrogateescape"), error.start + 1
    plain = _PLAIN.get(letter) or unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return plain or "?", error.start + 1


def _console_code_page() -> str | None:
    """On Windows, the one in which the console shows what a pipe carries. Python would send another."""
    if sys.platform != "win32" or sys.flags.utf8_mode or os.environ.get("PYTHONIOENCODING"):
        return None
    import ctypes

    page = ctypes.windll.kernel32.GetConsoleOutputCP()
    return f"cp{page}" if page else "utf-8"


def encoding_for(stream: io.TextIOWrapper, console: str | None) -> str:
    """A code page with Cyrillic is kept. One without would turn names into question marks, so it gives way to UTF-8."""
    encoding = stream.encoding
    if console and not stream.isatty():
        encoding = "utf-8" if stream.seekable() and stat.S_ISREG(os.fstat(stream.fileno()).st_mode) else console
    with suppress(LookupError):
        if "я".encode(encoding, "ignore"):
            return encoding
    return "utf-8"


def prepare_streams() -> None:
    codecs.register_error("trawlplan", _plainly)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=encoding_for(stream, _console_code_page()), errors="trawlplan")
