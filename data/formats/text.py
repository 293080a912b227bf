"""Reads CSV as spreadsheets save it: any of their encodings and separators."""

import codecs
import csv
import io
import re

from ...language import msg
from ..faults import Place, Refusal
from .grid import ErrorCell, Grid, Value

SUFFIXES = (".csv", ".tsv")

_BYTE_ORDER_MARKS = {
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
    """Decode by the byte-order mark if there is one; else as UTF-16 or UTF-8; else in a Russian code page."""
    encoding = _evident_encoding(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        text = _in_russian_code_page(content)
        if encoding or _is_mostly_utf8(content) or _MISDECODED.search(text):
            raise _unknown_encoding() from error
    if "\0" in text.rstrip("\0"):
        raise _unknown_encoding()
    return text.rstrip("\0\x1a").lstrip("\ufeff")


def _evident_encoding(content: bytes) -> str | None:
    """Return the encoding that a byte-order mark shows, or that the many zeros of UTF-16 do."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    if content.count(0) * 20 > len(content):
        return "utf-16-le" if content[1::2].count(0) >= content[::2].count(0) else "utf-16-be"
    return None


def _in_russian_code_page(content: bytes) -> str:
    """Decode in the code page of Windows or of DOS, whichever gives more Russian letters."""
    readings = (content.decode(page, errors="replace") for page in ("cp1251", "cp866"))
    return max(readings, key=lambda reading: len(_RUSSIAN.findall(reading[:100_000])))


def _is_mostly_utf8(content: bytes) -> bool:
    text = content.decode("utf-8", errors="replace")
    return len(re.findall("[А-я]", text)) > text.count("\ufffd")


def _unknown_encoding() -> Refusal:
    return Refusal(
        msg("The text's encoding is not recognised."), msg("Save the file in UTF-8; in Excel, as “CSV UTF-8”.")
    )


def is_legible(content: bytes) -> bool:
    """Tell whether the content starts as text does. UTF-16 has zeros, and Cyrillic in it has the byte 4."""
    if content.startswith(tuple(_BYTE_ORDER_MARKS)):
        return True
    return not re.search(rb"[\x01-\x03\x05-\x08]|\0{4}", content[:2000])


def _guess_separator(text: str) -> str:
    """Return the separator that splits most lines. A comma comes last, since other files have it in numbers."""
    lines = [line for line in text[:100_000].splitlines() if line.strip()][:50]
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in lines]
    counts = {separator: sum(separator in line for line in unquoted) for separator in "\t;|,"}
    for separator, count in counts.items():
        if count * 2 > max(counts.values()):
            return separator
    return ","


def _check_quotes(name: str, text: str, separator: str) -> None:
    """Refuse a quotation mark that is left open, since it swallows the lines after it."""
    lines = io.StringIO(text, newline="").readlines()
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    first_line = 0
    for row, fields in enumerate(reader, 1):
        row_lines = lines[first_line : reader.line_num]
        if len(row_lines) > 1:
            try:
                next(csv.reader(row_lines, delimiter=separator, skipinitialspace=True, strict=True))
            except csv.Error as error:
                broken = (column for column, field in enumerate(fields, 1) if re.search("[\r\n]", field))
                raise _open_quote(Place(name, row, next(broken, 1))) from error
        first_line = reader.line_num


def _open_quote(place: Place) -> Refusal:
    return Refusal(msg("A quotation mark is opened and not closed."), msg("Close it or delete it."), place)


def _has_decimal_comma(text: str) -> bool:
    """Tell whether a file with semicolons has no decimal point, and a comma that cannot be marking thousands."""
    if re.search(r"(^|;)\d+\.\d+(;|\s*$)", text, re.MULTILINE):
        return False
    return bool(re.search(r"(^|;)(\d+,(\d\d?|\d{4,})|(0|\d{4,}|\d+\s\d{3}),\d+)(;|\s*$)", text, re.MULTILINE))


def read_csv(name: str, content: bytes) -> Grid:
    """Read a CSV file as one sheet. Its first line may declare the separator, as “sep=;”."""
    text = decode(content)
    if declaration := re.match(r'"?sep=([^\r\n"])"?\r?\n', text):
        separator = declaration[1]
        text = text[declaration.end() :]
    else:
        separator = _guess_separator(text)
    grid = Grid(name)
    row = 0
    try:
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
        for row, fields in enumerate(reader, 1):
            if not any(fields):
                continue
            # A look at the first letter spares nearly every field the pattern.
            values: list[Value] = [
                ErrorCell(field) if field[:1] in "#EО" and _ERROR.fullmatch(field) else field for field in fields
            ]
            grid.add_row(row, 1, values)
            if separator == ",":
                grid.comma_widths[row] = len(fields)
        if reader.line_num > row:
            _check_quotes(name, text, separator)
    except csv.Error as error:  # Only a field of over 128 kB raises this.
        raise _open_quote(Place(name, row + 1, 1)) from error
    grid.decimal_comma = separator == ";" and _has_decimal_comma(text)
    return grid
