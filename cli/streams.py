"""Makes the standard streams take any text, whatever the console's code page."""

import codecs
import io
import sys
import unicodedata

_PLAIN = {"“": '"', "”": '"', "«": '"', "»": '"', "’": "'", "–": "-", "—": "-", "−": "-", "×": "x", "·": "-", "→": "->"}


def _plainly(error: UnicodeError) -> tuple[str | bytes, int]:
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    if "\udc80" <= letter <= "\udcff":  # a byte of a file name that the locale could not read
        return letter.encode("ascii", "surrogateescape"), error.start + 1
    plain = _PLAIN.get(letter) or unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return plain or "?", error.start + 1


def prepare_streams() -> None:
    """A code page with Cyrillic is kept. One without would turn names into question marks, so it gives way to UTF-8."""
    codecs.register_error("trawlplan", _plainly)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            has_cyrillic = bool("я".encode(stream.encoding, "ignore"))
            stream.reconfigure(encoding=stream.encoding if has_cyrillic else "utf-8", errors="trawlplan")
