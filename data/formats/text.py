"""Reads CSV as spreadsheets save it: any of their encodings and separators."""

import codecs
import csv
import io
import re
from itertools import islice

from ...language import msg
from ..faults import Place, Refusal
from .grid import ErrorCell, Grid

SUFFIXES = (".csv", ".tsv")

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_ERROR = re.compile(r"#(N/A|Н/Д|(DIV/0|ДЕЛ/0|[A-ZА-Я_]+)[!?])|#{3,}|(Err|Ошибка):\d+")
_RUSSIAN = re.compile("[А-яЁё\xa0«»“”–—№]")
# What other encodings turn into when read as Russian: signs nobody types, or for é a Cyrillic letter in a Latin word.
_MISDECODED = re.compile("[ЂЃѓЉЊЌЋЏђљњќћџЎўЈјЅѕ¤¦¬¶‰†‡─-▓\ufffd]|[A-Za-z][бвгджзийклмнптфцчшщъыьэюя][a-z]")


def decode(content: bytes) -> str:
    """By the byte-order mark if there is one; else UTF-16 or UTF-8; else the Russian code page that fits."""
    unknown = Refusal(
        msg("The text's encoding is not recognised."), msg("Save the file in UTF-8; in Excel, as “CSV UTF-8”.")
    )
    encoding = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    if encoding is None and content.count(0) * 20 > len(content):
        encoding = "utf-16-le" if content[1::2].count(0) >= content[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        lenient = content.decode("utf-8", errors="replace")
        mostly_utf8 = len(re.findall("[А-я]", lenient)) > lenient.count("\ufffd")
        readings = (content.decode(page, errors="replace") for page in ("cp1251", "cp866"))
        text = max(readings, key=lambda reading: _RUSSIAN.subn("", reading[:100_000])[1])
        if encoding or mostly_utf8 or _MISDECODED.search(text):
            raise unknown from error
    if "\0" in text.rstrip("\0"):
        raise unknown
    return text.rstrip("\0\x1a").lstrip("\ufeff")


def is_legible(content: bytes) -> bool:
    """Whether it starts as text does. UTF-16 has zeros, and Cyrillic in it the byte 4."""
    return not re.search(rb"[\x01-\x03\x05-\x08]|\0{4}", content[:2000]) or content.startswith(tuple(_MARKS))


def _separator(text: str) -> str:
    """The one that splits most lines. A comma comes last, since the other kinds of file have it in numbers."""
    lines = list(islice((line for line in text[:100_000].splitlines() if line.strip()), 50))
    counts = {mark: sum(mark in re.sub(r'"[^"]*"', "", line) for line in lines) for mark in "\t;|,"}
    return next((mark for mark, count in counts.items() if count * 2 > max(counts.values())), ",")


def _check_quotes(name: str, text: str, separator: str) -> None:
    """A quotation mark left open swallows the lines after it."""
    lines = io.StringIO(text, newline="").readlines()
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    first = 0
    for row, fields in enumerate(reader, 1):
        if reader.line_num > first + 1:
            try:
                next(
                    csv.reader(lines[first : reader.line_num], delimiter=separator, skipinitialspace=True, strict=True)
                )
            except csv.Error as error:
                column = next((i for i, field in enumerate(fields, 1) if re.search("[\r\n]", field)), 1)
                raise _open_quote(Place(name, row, column)) from error
        first = reader.line_num


def _open_quote(place: Place) -> Refusal:
    return Refusal(msg("A quotation mark is opened and not closed."), msg("Close it or delete it."), place)


def read_csv(name: str, content: bytes) -> Grid:
    text = decode(content)
    declared = re.match(r'"?sep=([^\r\n"])"?\r?\n', text)
    text = text[declared.end() :] if declared else text
    separator = declared[1] if declared else _separator(text)
    grid = Grid(name)
    row = 0
    try:
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
        for row, fields in enumerate(reader, 1):
            if not any(fields):
                continue
            grid.add_row(
                row, 1, [ErrorCell(own) if own[:1] in "#EО" and _ERROR.fullmatch(own) else own for own in fields]
            )
            if separator == ",":
                grid.comma_widths[row] = len(fields)
        if reader.line_num > row:
            _check_quotes(name, text, separator)
    except csv.Error as error:  # Only a field of over 128 kB.
        raise _open_quote(Place(name, row + 1, 1)) from error
    if separator == ";":
        grid.decimal_comma = not re.search(r"(^|;)\d+\.\d+(;|\s*$)", text, re.MULTILINE) and bool(
            re.search(r"(^|;)(\d+,(\d\d?|\d{4,})|(0|\d{4,}|\d+\s\d{3}),\d+)(;|\s*$)", text, re.MULTILINE)
        )
    return grid
